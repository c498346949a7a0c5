package regress

import (
	"context"
	"slices"

	"congener/internal/lists"

	"congener/internal/fit"
	"congener/internal/highpressure"
	"congener/internal/vle"
)

// compareEquationsOfState fits and scores the equations of state of a pool at high pressure.
// fittedGuests are the sets that a pool at low pressure has fitted with an activity model already.
func (g *poolFitter) compareEquationsOfState(ctx context.Context, fittedGuests []*vle.Dataset) Outcome {
	// Where the activity model covers every set, nothing depends on the equations of state.
	isFittedGuest := func(set *vle.Dataset) bool { return slices.Contains(fittedGuests, set) }
	forComparisonOnly := len(g.pool.Sets) > 0 && lists.All(g.pool.Sets, isFittedGuest)

	var outcome Outcome
	if len(g.pool.Compounds) == 2 {
		g.modelBinary(ctx, forComparisonOnly)
		outcome = g.outcome(g.pool)
	} else {
		const reason = "at high pressure, only binaries can be modeled"
		if !forComparisonOnly {
			g.report(g.pool.Problem(vle.Error, reason))
		}
		outcome = Outcome{Pool: g.pool.Excluding(reason), Results: g.Results}
	}

	// A set that the activity model has used is not excluded, whatever became of it here.
	outcome.Pool = outcome.Pool.WithSets(vle.Updated(outcome.Pool.Sets, fittedGuests))
	return outcome
}

// modelBinary fits Peng-Robinson, scores the predictive equations, and reports each model that fails.
func (g *poolFitter) modelBinary(ctx context.Context, forComparisonOnly bool) {
	failures := slices.Clone(g.pool.Known.Problems)
	if g.checkUsableSets() {
		failures = append(failures, g.fitPengRobinson(ctx)...)
		failures = append(failures, g.scorePredictiveEquations()...)
	}

	severity := vle.Error
	if forComparisonOnly {
		severity = vle.Info
	}
	// If the settings name no equation of state, Peng-Robinson and PSRK both run, and one that succeeds is enough.
	predictive, _ := g.method.EquationsOfState()
	byDefault := len(predictive) > 0 && !slices.Contains(g.method.Models, string(predictive[0]))
	if byDefault && slices.ContainsFunc(g.Fits, func(f *vle.Fit) bool { return f.Failure == nil }) {
		severity = vle.Info
		g.Fits = slices.DeleteFunc(g.Fits, func(f *vle.Fit) bool { return f.Failure != nil && f.FittedHere() })
	}
	for _, p := range failures {
		p.Severity = severity
		g.report(p)
	}

	for _, f := range g.Fits {
		f.ForComparisonOnly = forComparisonOnly
	}
}

// fitPengRobinson makes the pooled fit and, on request, each set's own. It returns the failure of the pooled fit
// without reporting it, since its severity is not yet known.
func (g *poolFitter) fitPengRobinson(ctx context.Context) (failures []vle.Problem) {
	if _, wanted := g.method.EquationsOfState(); !wanted || len(g.pool.Sets) == 0 {
		return nil
	}
	options := fit.Options{Bootstrap: g.method.Fit.Bootstrap, Seed: g.method.Fit.Seed}
	addFit := func(only *vle.Dataset) *vle.Fit {
		var f *vle.Fit
		g.clock.Run(ctx, func(ctx context.Context) { f = highpressure.FitPengRobinson(ctx, g.pool, only, options) })
		g.Fits = append(g.Fits, f)
		return f
	}
	if f := addFit(nil); f.Failure != nil {
		failures = append(failures, g.pool.Problem(vle.Error, "no %s fit: %s", f.Name, f.Failure))
	}
	if !g.method.PerDataset {
		return failures
	}
	for _, set := range g.pool.Sets {
		// Missing constants have failed the pooled fit too, and need not be repeated for each set.
		if f := addFit(set); f.Failure != nil && f.Failure.Cause != vle.MissingConstants {
			g.report(noOwnFit(set, f))
		}
	}
	return failures
}

// scorePredictiveEquations compares each given equation of state with the pool's points.
// It reports their cautions, and returns their failures without reporting them.
func (g *poolFitter) scorePredictiveEquations() (failures []vle.Problem) {
	for _, model := range g.pool.Known.Alternatives {
		f := highpressure.Compare(g.pool, model)
		g.Fits = append(g.Fits, f)
		if f.Failure != nil {
			failures = append(failures, g.pool.Problem(vle.Error, "no %s prediction: %s", f.Name, f.Failure))
		}
		for _, caution := range f.Cautions {
			g.report(g.pool.Problem(vle.Warning, "%s: %s", f.Name, caution))
		}
	}
	return failures
}
