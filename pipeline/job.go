package pipeline

import (
	"context"
	"slices"

	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/stages/coherence"
	"congener/stages/consistency"
	"congener/stages/regress"
)

// job is one system with everything that its results depend on. All of it goes into the key of the cache.
type job struct {
	System *vle.System
	Method *settings.Method
	// Solvents holds, for a dilute or ternary system, one set for each model that has any.
	// The first one completes a dilute system's points.
	Solvents []namedSolvent
	// Rivals are scored beside a dilute system's own fits; Estimate gives their search one more start.
	Rivals   []vle.Model
	Estimate *thermo.Mixture
	// Notes are the problems met while the job was put together.
	Notes []vle.Problem

	clock clock
	found vle.Results
}

type namedSolvent struct {
	Name    string
	Mixture *thermo.Mixture
}

func (j *job) solvent(model thermo.Model) *thermo.Mixture {
	for _, s := range j.Solvents {
		if s.Mixture.Liquid.Model == model {
			return s.Mixture
		}
	}
	return nil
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
	j.report(j.Notes...)
	coherence.Range(j.System)
	switch j.System.Kind {
	case vle.Dilute:
		j.dilute(ctx)
	case vle.VaporPressure:
		j.vaporPressure(ctx)
	case vle.Binary, vle.Ternary:
		j.finite(ctx)
	}
	regress.Recommend(j.found.Fits)
}

// hasVaporPressures reports each compound that has no equation.
func (j *job) hasVaporPressures() bool {
	all := true
	for _, c := range j.System.Compounds {
		if c.Psat == nil {
			all = false
			j.report(j.System.Problem(vle.Error, "the catalog has no vapor pressure for %s; add measured points, or an equation with --catalog", c.Name))
		}
	}
	return all
}

func (j *job) finite(ctx context.Context) {
	j.found.Add(coherence.Curate(j.System, &j.Method.Curation))
	j.test(ctx)
	if j.System.HighPressure {
		j.highPressure()
		return
	}
	if j.hasVaporPressures() && j.hasSetsInUse() {
		for _, model := range j.Method.ActivityModels(j.System.Kind) {
			for _, r := range j.requests(j.objectives([]vle.Objective{vle.ObjectiveBubble}, vle.ObjectiveGamma)) {
				j.fit(ctx, r, func(ctx context.Context) *vle.Fit { return regress.Finite(ctx, r, model, j.solvent(model)) })
			}
		}
	}
	j.excludeIfUnfitted()
}

// vaporPressure fits an equation to a pure compound's points. Too few of them are no error unless that equation is needed.
func (j *job) vaporPressure(ctx context.Context) {
	j.found.Add(coherence.Curate(j.System, &j.Method.Curation))
	compound := j.System.Compounds[0]
	if compound.Psat != nil {
		if fit := regress.ScoreVaporPressure(j.System); fit != nil {
			j.found.Fits = append(j.found.Fits, fit)
		}
	}
	for _, r := range j.requests([]vle.Objective{vle.ObjectiveP}) {
		var fit *vle.Fit
		j.clock.run(ctx, func(ctx context.Context) { fit = regress.VaporPressure(ctx, r) })
		if fit.Failure == "" || prefersMeasured(j.Method, compound) && r.Only == nil {
			j.add(fit, r)
		} else if r.Only == nil {
			j.report(j.System.Problem(vle.Info, "no vapor-pressure fit: %s", fit.Failure))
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
		return regress.Dilute(ctx, r, j.Solvents[0].Mixture)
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
		r := regress.Request{System: j.System, Objective: objective, Options: j.Method.Fit, Estimate: j.Estimate}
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

// fit makes a fit within the time limit, and records it.
func (j *job) fit(ctx context.Context, r regress.Request, search func(context.Context) *vle.Fit) {
	j.clock.run(ctx, func(ctx context.Context) { j.add(search(ctx), r) })
}

// add records a fit. A set's own fit that fails is only a warning, since its points still serve the pooled one.
func (j *job) add(fit *vle.Fit, r regress.Request) {
	j.found.Fits = append(j.found.Fits, fit)
	if i := slices.IndexFunc(j.Solvents, func(s namedSolvent) bool {
		return string(s.Mixture.Liquid.Model) == fit.Name || fit.Name == vle.Henry && s.Mixture.Liquid.Model == thermo.NRTL
	}); i >= 0 {
		fit.Solvent = j.Solvents[i].Name
	}
	switch {
	case fit.Failure == "":
	case r.Only != nil:
		j.report(r.Only.Problem(vle.Warning, "%s: no %s fit of this set alone: %s", vle.Names(r.Only.Components), fit.Name, fit.Failure))
	default:
		j.report(j.System.Problem(vle.Error, "no %s fit: %s", fit.Name, fit.Failure))
	}
}

// excludeIfUnfitted marks the sets as excluded if no model was fitted to them or compared with them.
func (j *job) excludeIfUnfitted() {
	reason := "no model could be fitted; see the problems table"
	scored, tried := false, false
	for _, fit := range j.found.Fits {
		switch {
		case fit.DatasetID != "":
		case fit.ParameterSet != vle.Fitted:
			scored = scored || fit.Failure == ""
		case fit.Failure == "":
			return
		default:
			reason, tried = fit.Failure, true
		}
	}
	if tried || !scored {
		j.System.Exclude("%s", reason)
	}
}
