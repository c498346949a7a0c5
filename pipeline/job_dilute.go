package pipeline

import (
	"context"
	"slices"

	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/stages/classify"
	"congener/stages/coherence"
	"congener/stages/normalize"
	"congener/stages/regress"
)

func (j *job) dilute(ctx context.Context) {
	objectives := j.objectives([]vle.Objective{vle.ObjectiveAlpha, vle.ObjectiveLnAlpha}, vle.ObjectiveK)
	if len(j.System.Sets) > 0 {
		if len(j.Solvents) > 0 {
			j.report(normalize.Dilute(j.System, j.Solvents[0].Mixture)...)
			j.found.Add(coherence.Curate(j.System, &j.Method.Curation))
		}
		j.test(ctx)
		if j.hasSetsInUse() {
			j.fitDilute(ctx, objectives)
		}
	}
	// Without a solvent the points are not complete, and without points there is nothing to compare with.
	if len(j.System.Sets) == 0 || len(j.Solvents) > 0 && len(vle.AcceptedPoints(j.System.Used()...)) > 0 {
		for _, rival := range j.Rivals {
			fit := regress.Score(regress.Request{System: j.System, Objective: objectives[0]}, rival)
			j.found.Fits = append(j.found.Fits, fit)
			if fit.Failure != "" {
				j.report(j.System.Problem(vle.Warning, "%s cannot be compared: %s", fit.ParameterSet, fit.Failure))
			}
		}
	}
	for _, fit := range j.found.Fits {
		var err error
		if fit.Failure != "" {
			continue
		}
		fit.Class, err = classify.Solute(&fit.Model)
		if err != nil {
			j.report(j.System.Problem(vle.Warning, "the %s model cannot be classified: %v", fit.Name, err))
		} else if fit.Class != nil {
			fit.Category = fit.Class.Category
		}
	}
	j.excludeIfUnfitted()
}

func (j *job) fitDilute(ctx context.Context, objectives []vle.Objective) {
	if len(j.Solvents) == 0 {
		j.requireSolvent(thermo.NRTL)
		return
	}
	if models := j.Method.ActivityModels(vle.Dilute); models != nil && j.hasVaporPressures() {
		for _, model := range models {
			if solvent := j.requireSolvent(model); solvent != nil {
				for _, r := range j.requests(objectives) {
					j.fit(ctx, r, func(ctx context.Context) *vle.Fit { return regress.Dilute(ctx, r, solvent) })
				}
			}
		}
	}
	if slices.Contains(j.Method.Models, vle.Henry) {
		if solvent := j.requireSolvent(thermo.NRTL); solvent != nil {
			for _, r := range j.requests([]vle.Objective{vle.ObjectiveLnH}) {
				j.fit(ctx, r, func(ctx context.Context) *vle.Fit { return regress.Henry(ctx, r, solvent) })
			}
		}
	}
}

// requireSolvent reports it if a dilute system has no solvent set for a model.
func (j *job) requireSolvent(model thermo.Model) *thermo.Mixture {
	solvent := j.solvent(model)
	if solvent == nil {
		j.report(j.System.Problem(vle.Error, "no %s parameters for the solvent %s; add binary data for it, or a set under \"solvents\"",
			model, vle.Names(j.System.Components()[1:])))
	}
	return solvent
}
