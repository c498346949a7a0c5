package regress

import (
	"context"
	"slices"

	"congener/internal/fit"
	"congener/internal/highpressure"
	"congener/internal/vle"
)

// compareEquationsOfState fits and scores a pool at high pressure. The hosted sets have an activity model already,
// so they are never excluded here; where that covers all the sets, the equations only stand beside it.
func (g *regression) compareEquationsOfState(ctx context.Context, hosted []*vle.Dataset) Outcome {
	covered := len(g.pool.Sets) > 0 && !slices.ContainsFunc(g.pool.Sets, func(set *vle.Dataset) bool { return !slices.Contains(hosted, set) })
	severity := vle.Error
	if covered {
		severity = vle.Info
	}
	var outcome Outcome
	if len(g.pool.Compounds) == 2 {
		g.modelBinary(ctx, severity, covered)
		outcome = g.outcome(g.pool)
	} else {
		const reason = "at high pressure, only binaries can be modeled"
		if !covered {
			g.report(g.pool.Problem(vle.Error, reason))
		}
		outcome = Outcome{Pool: g.pool.Excluding(reason), Results: g.Results}
	}
	outcome.Pool = outcome.Pool.WithSets(vle.Updated(outcome.Pool.Sets, hosted))
	return outcome
}

// modelBinary reports each model that fails. Of the two that run unasked, one is enough.
func (g *regression) modelBinary(ctx context.Context, ofFailure vle.Severity, beside bool) {
	failures := slices.Clone(g.pool.Known.Problems)
	if g.hasWork() {
		failures = slices.Concat(failures, g.fitPengRobinson(ctx), g.compareEach())
	}
	predictive, _ := g.method.EquationsOfState()
	unasked := len(predictive) > 0 && !slices.Contains(g.method.Models, string(predictive[0]))
	if unasked && slices.ContainsFunc(g.Fits, func(f *vle.Fit) bool { return f.Failure == nil }) {
		ofFailure = vle.Info
		g.Fits = slices.DeleteFunc(g.Fits, func(f *vle.Fit) bool { return f.Failure != nil && f.FittedHere() })
	}
	for _, p := range failures {
		p.Severity = ofFailure
		g.report(p)
	}
	for _, f := range g.Fits {
		f.ForComparisonOnly = beside
	}
}

func (g *regression) fitPengRobinson(ctx context.Context) (failures []vle.Problem) {
	if _, wanted := g.method.EquationsOfState(); !wanted || len(g.pool.Sets) == 0 {
		return nil
	}
	solve := func(only *vle.Dataset) (f *vle.Fit) {
		options := fit.Options{Bootstrap: g.method.Fit.Bootstrap, Seed: g.method.Fit.Seed}
		g.clock.Run(ctx, func(ctx context.Context) { f = highpressure.FitPengRobinson(ctx, g.pool, only, options) })
		g.Fits = append(g.Fits, f)
		return f
	}
	if f := solve(nil); f.Failure != nil {
		failures = append(failures, g.pool.Problem(vle.Error, "no %s fit: %s", f.Name, f.Failure))
	}
	if !g.method.PerDataset {
		return failures
	}
	for _, set := range g.pool.Sets {
		if f := solve(set); f.Failure != nil && f.Failure.Cause != vle.MissingConstants {
			g.report(noOwnFit(set, f))
		}
	}
	return failures
}

func (g *regression) compareEach() (failures []vle.Problem) {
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
