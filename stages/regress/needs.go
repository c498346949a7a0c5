package regress

import (
	"slices"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Needs lists the constants and parameters that a pool lacks for its fits, and that no data of the run can supply.
func Needs(pool *vle.Pool, method *settings.Method, systems []*vle.System) []vle.Problem {
	kind := kinds.Of(pool.Kind)
	if kind.Block == nil || pool.HighPressure {
		return nil
	}
	hasData := func(compounds ...*vle.Compound) bool {
		return slices.ContainsFunc(systems, func(s *vle.System) bool {
			return len(s.Compounds) == len(compounds) && !slices.ContainsFunc(compounds, func(c *vle.Compound) bool { return !slices.Contains(s.Compounds, c) })
		})
	}
	var problems []vle.Problem
	models := kind.ActivityModels(method)
	if kind.Trace && models != nil && pool.Compounds[0].Psat == nil && !hasData(pool.Compounds[0]) {
		models = []thermo.Model{thermo.NRTL} // the Henry-type fit needs only that solvent
	} else if models != nil && slices.ContainsFunc(pool.Compounds, func(c *vle.Compound) bool { return c.Psat == nil && !hasData(c) }) {
		problems = kinds.MissingVaporPressures(pool)
	}
	for _, model := range models {
		if kind.Trace && pool.Known.Solvent(model).Mixture == nil && !hasData(pool.Compounds[1:]...) {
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
