package kinds

import (
	"slices"

	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// ActivityModels returns the activity models among the models that the settings choose. If the settings choose
// nothing that suits the kind, it returns NRTL. It returns nil for a trace solute for which they choose only the
// Henry-type model or predictive models.
func (k *Kind) ActivityModels(method *settings.Method) []thermo.Model {
	var models []thermo.Model
	for _, name := range method.Models {
		if model := thermo.Model(name); model.Formula() != nil {
			models = append(models, model)
		}
	}
	hasOtherModel := k.Trace && slices.ContainsFunc(method.Models, isForTraceOnly)
	if models == nil && !hasOtherModel {
		return []thermo.Model{thermo.NRTL}
	}
	return models
}

// isForTraceOnly reports whether the named model is one that only a trace solute can have.
func isForTraceOnly(name string) bool {
	return name == vle.Henry || slices.Contains(thermo.PredictiveModels(), thermo.Model(name))
}

// MissingVaporPressures returns an error for each compound of a pool that has no vapor pressure. It returns none for
// a pool whose data involve no vapor, such as enthalpies.
func MissingVaporPressures(pool *vle.Pool) []vle.Problem {
	hasVapor := func(set *vle.Dataset) bool {
		return slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.Stated.Phenomenon.HasVapor() })
	}
	if len(pool.Sets) > 0 && !slices.ContainsFunc(slices.Concat(pool.Sets, pool.Guests), hasVapor) {
		return nil
	}
	var problems []vle.Problem
	for _, c := range pool.Compounds {
		if c.Psat == nil {
			problems = append(problems, pool.Problem(vle.Error,
				"the catalog has no vapor pressure for %s; add measured points, its constants under \"compounds\", or a --catalog", c.Name))
		}
	}
	return problems
}

// MissingSolvent returns the error that a pool has no solvent set for a model.
func MissingSolvent(pool *vle.Pool, model thermo.Model) vle.Problem {
	return pool.Problem(vle.Error, "no %s parameters for the solvent %s; add binary data for it, or a set under \"solvents\"",
		model, vle.Names(pool.Components()[1:]))
}
