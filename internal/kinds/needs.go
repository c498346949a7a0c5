package kinds

import (
	"slices"

	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// ActivityModels returns the activity models to fit to a kind: NRTL, if none of the chosen models suits it.
func (k *Kind) ActivityModels(method *settings.Method) []thermo.Model {
	var models []thermo.Model
	suited := false
	for _, name := range method.Models {
		model := thermo.Model(name)
		if model.Formula() != nil {
			models = append(models, model)
		}
		suited = suited || k.Trace && (name == vle.Henry || slices.Contains(thermo.PredictiveModels(), model))
	}
	if models == nil && !suited {
		return []thermo.Model{thermo.NRTL}
	}
	return models
}

// MissingVaporPressures reports each compound of a pool that has no equation, unless its data involve no vapor.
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
			problems = append(problems, pool.Problem(vle.Error, "the catalog has no vapor pressure for %s; add measured points, its constants under \"compounds\", or a --catalog", c.Name))
		}
	}
	return problems
}

// MissingSolvent reports that a pool has no solvent set for a model.
func MissingSolvent(pool *vle.Pool, model thermo.Model) vle.Problem {
	return pool.Problem(vle.Error, "no %s parameters for the solvent %s; add binary data for it, or a set under \"solvents\"", model, vle.Names(pool.Components()[1:]))
}
