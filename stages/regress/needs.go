package regress

import (
	"slices"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Needs lists the constants and parameters that a pool lacks for its fits, and that no data of the run can supply.
// It makes no fit. systems holds all the systems of the run.
func Needs(pool *vle.Pool, method *settings.Method, systems []*vle.System) []vle.Problem {
	kind := kinds.Of(pool.Kind)
	if kind.Block == nil || pool.HighPressure {
		return nil // no activity model is fitted
	}

	// A vapor pressure that the catalog lacks can be fitted, if the run has points of the pure compound.
	lacksPsat := func(c *vle.Compound) bool { return c.Psat == nil && !hasSystem(systems, c) }
	var problems []vle.Problem
	models := kind.ActivityModels(method)
	if models == nil {
		return nil
	}
	if kind.Trace && lacksPsat(pool.Compounds[0]) {
		models = []thermo.Model{thermo.NRTL} // the solute gets the Henry-type fit, which needs only an NRTL solvent
	} else if slices.ContainsFunc(pool.Compounds, lacksPsat) {
		problems = kinds.MissingVaporPressures(pool)
	}

	for _, model := range models {
		// Likewise, a solvent set can be fitted to the run's binary data.
		if kind.Trace && pool.Known.Solvent(model).Mixture == nil && !hasSystem(systems, pool.Compounds[1:]...) {
			problems = append(problems, kinds.MissingSolvent(pool, model))
		}
		for _, c := range pool.Compounds {
			if _, err := method.Fit.Sizes.Of(model, c); err != nil {
				problems = append(problems, pool.Problem(vle.Error, "%v", err))
			}
		}
	}
	return problems
}

// hasSystem reports whether one of the systems has exactly these compounds, in any order.
func hasSystem(systems []*vle.System, compounds ...*vle.Compound) bool {
	for _, system := range systems {
		inSystem := func(c *vle.Compound) bool { return slices.Contains(system.Compounds, c) }
		if len(system.Compounds) == len(compounds) && lists.All(compounds, inSystem) {
			return true
		}
	}
	return false
}
