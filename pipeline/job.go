package pipeline

import (
	"context"
	"slices"

	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/stages/classify"
	"congener/stages/coherence"
	"congener/stages/consistency"
	"congener/stages/normalize"
	"congener/stages/regress"
)

// job is one system with everything that its results depend on.
type job struct {
	System *vle.System
	Method *settings.Method
	// Solvents holds, for a dilute or ternary system, one set for each model that has any.
	// The first one completes a dilute system's points.
	Solvents []*thermo.Mixture

	found vle.Results
}

func (p *plan) newJob(system *vle.System) *job {
	j := &job{System: system, Method: &p.Method}
	if len(system.Compounds) != vle.MaxComponents {
		return j
	}
	for _, s := range p.Solvents {
		place := func(c *vle.Compound) int { return slices.Index(s.Components, settings.Compound(c.CAS)) }
		// In this order a solute comes first, and then the set's two compounds.
		ordered := j.System.Reordered(func(a, b *vle.Compound) int { return place(a) - place(b) })
		light, heavy := ordered.Compounds[1], ordered.Compounds[2]
		settled := system.Kind == vle.Dilute || len(j.Solvents) > 0
		if place(light) != 0 || light.Psat == nil || heavy.Psat == nil || j.solvent(s.Model) != nil || settled && !slices.Equal(ordered.Compounds, j.System.Compounds) {
			continue
		}
		mixture, err := s.Mixture(light, heavy)
		if err != nil {
			j.report(system.Problem(vle.Error, "solvent set %s: %v", s.Name, err))
			continue
		}
		j.System, j.Solvents = ordered, append(j.Solvents, mixture)
	}
	return j
}

func (j *job) solvent(model thermo.Model) *thermo.Mixture {
	for _, s := range j.Solvents {
		if s.Liquid.Model == model {
			return s
		}
	}
	return nil
}

// requireSolvent reports it if a dilute system has no solvent set for a model.
func (j *job) requireSolvent(model thermo.Model) *thermo.Mixture {
	solvent := j.solvent(model)
	if solvent == nil {
		j.report(j.System.Problem(vle.Error, "no %s parameters for the solvent %s; add them under \"solvents\"", model, vle.Names(j.System.Components()[1:])))
	}
	return solvent
}

// run takes the system through the stages. Whatever goes wrong costs this system only.
func (j *job) run(ctx context.Context) *vle.Results {
	if err := guard(func() error { j.stages(ctx); return nil }); err != nil {
		j.found = vle.Results{Problems: []vle.Problem{j.System.Exclude("%v", err)}}
	}
	return &j.found
}

func (j *job) report(problems ...vle.Problem) {
	j.found.Problems = append(j.found.Problems, problems...)
}

func (j *job) stages(ctx context.Context) {
	coherence.Range(j.System)
	switch {
	case j.System.Kind == vle.Dilute:
		j.dilute(ctx)
	case j.System.Kind == vle.VaporPressure:
		j.report(j.System.Exclude("%s sets cannot be fitted", j.System.Kind))
	default:
		j.finite(ctx)
	}
	regress.Recommend(j.found.Fits)
}

// hasVaporPressures excludes the system if one of its compounds has no equation.
func (j *job) hasVaporPressures() bool {
	for _, c := range j.System.Compounds {
		if c.Psat == nil {
			j.report(j.System.Exclude("the catalog has no vapor pressure for %s; add an equation with --catalog", c.Name))
			return false
		}
	}
	return true
}

func (j *job) dilute(ctx context.Context) {
	if len(j.Solvents) > 0 {
		j.report(normalize.Dilute(j.System, j.Solvents[0])...)
		j.found.Add(coherence.Curate(j.System, &j.Method.Curation))
	}
	if j.test(ctx); !j.hasVaporPressures() || !j.hasSetsInUse() {
		return
	}
	objectives := j.objectives([]vle.Objective{vle.ObjectiveAlpha, vle.ObjectiveLnAlpha}, vle.ObjectiveK)
	for _, model := range j.Method.ActivityModels() {
		solvent := j.requireSolvent(model)
		if solvent == nil {
			continue
		}
		for _, r := range j.requests(objectives) {
			j.addDilute(regress.Dilute(ctx, r, solvent), r)
		}
	}
	j.excludeIfUnfitted()
}

func (j *job) finite(ctx context.Context) {
	j.found.Add(coherence.Curate(j.System, &j.Method.Curation))
	j.test(ctx)
	if j.System.HighPressure {
		j.report(j.System.Exclude("no model for high pressure"))
		return
	}
	if !j.hasVaporPressures() || !j.hasSetsInUse() {
		return
	}
	for _, model := range j.Method.ActivityModels() {
		for _, r := range j.requests(j.objectives([]vle.Objective{vle.ObjectiveBubble}, vle.ObjectiveGamma)) {
			j.add(regress.Finite(ctx, r, model, j.solvent(model)), r)
		}
	}
	j.excludeIfUnfitted()
}

// test runs the consistency tests, which may exclude sets.
func (j *job) test(ctx context.Context) {
	fit := func(system *vle.System, set *vle.Dataset, objective vle.Objective, freeC bool) *vle.Fit {
		r := regress.Request{System: system, Only: set, Objective: objective, Options: settings.Fit{FreeC: freeC}, Bare: true}
		switch {
		case system.Kind != vle.Dilute:
			return regress.Finite(ctx, r, thermo.NRTL, nil)
		case len(j.Solvents) == 0:
			return &vle.Fit{Failure: "there are no parameters for the solvent"}
		}
		return regress.Dilute(ctx, r, j.Solvents[0])
	}
	j.found.Add(consistency.Run(ctx, j.System, j.Method, fit))
}

// hasSetsInUse warns if the tests have left nothing to pool. Each set's own fit can still be made.
func (j *job) hasSetsInUse() bool {
	if len(j.System.Used()) == 0 {
		j.report(j.System.Problem(vle.Warning, "no pooled fit, since the consistency tests exclude every set"))
		return j.Method.PerDataset
	}
	return true
}

func (j *job) addDilute(fit *vle.Fit, r regress.Request) {
	if j.add(fit, r); fit.Failure != "" {
		return
	}
	var err error
	if fit.Class, err = classify.Solute(fit); err != nil {
		j.report(j.System.Problem(vle.Warning, "not classified: %v", err))
	}
}

// objectives returns those of the chosen objectives that suit the system, or else the usual ones.
func (j *job) objectives(usual []vle.Objective, others ...vle.Objective) []vle.Objective {
	chosen := slices.DeleteFunc(slices.Clone(j.Method.Objectives), func(o vle.Objective) bool {
		return !slices.Contains(usual, o) && !slices.Contains(others, o)
	})
	if len(chosen) == 0 {
		return usual
	}
	return chosen
}

// requests lists the pooled fit for each objective and, if they are wanted, each set's own.
func (j *job) requests(objectives []vle.Objective) []regress.Request {
	var requests []regress.Request
	for _, objective := range objectives {
		r := regress.Request{System: j.System, Objective: objective, Options: j.Method.Fit}
		if len(j.System.Used()) > 0 {
			requests = append(requests, r)
		}
		for _, r.Only = range j.System.Sets {
			if j.Method.PerDataset {
				requests = append(requests, r)
			}
		}
	}
	return requests
}

// add records a fit. A set's own fit that fails is only a warning, since its points still serve the pooled one.
func (j *job) add(fit *vle.Fit, r regress.Request) {
	j.found.Fits = append(j.found.Fits, fit)
	switch {
	case fit.Failure == "":
	case r.Only != nil:
		j.report(r.Only.Problem(vle.Warning, "%s: no %s fit of this set alone: %s", vle.Names(r.Only.Components), fit.Model, fit.Failure))
	default:
		j.report(j.System.Problem(vle.Error, "no %s fit: %s", fit.Model, fit.Failure))
	}
}

func (j *job) excludeIfUnfitted() {
	reason := "no model could be fitted"
	for _, fit := range j.found.Fits {
		if fit.DatasetID == "" && fit.ParameterSet == vle.Fitted {
			if reason = fit.Failure; reason == "" {
				return
			}
		}
	}
	j.System.Exclude("%s", reason)
}
