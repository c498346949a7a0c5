package regress

import (
	"context"
	"slices"

	"congener/internal/fit"
	"congener/internal/highpressure"
	"congener/internal/lists"
	"congener/internal/vle"
)

// compareEquationsOfState fits and scores the equations of state of a pool at high pressure.
// fittedGuests are the sets that a pool at low pressure has fitted with an activity model already.
func (pf *poolFitter) compareEquationsOfState(ctx context.Context, fittedGuests []*vle.Dataset) Outcome {
	// Where the activity model covers every set, nothing depends on the equations of state.
	isFittedGuest := func(set *vle.Dataset) bool { return slices.Contains(fittedGuests, set) }
	forComparisonOnly := len(pf.pool.Sets) > 0 && lists.All(pf.pool.Sets, isFittedGuest)

	var outcome Outcome
	if len(pf.pool.Compounds) == 2 {
		pf.modelBinary(ctx, forComparisonOnly)
		outcome = pf.outcome(pf.pool)
	} else {
		const reason = "at high pressure, only binaries can be modeled"
		if !forComparisonOnly {
			pf.report(pf.pool.Problem(vle.Error, reason))
		}
		outcome = Outcome{Pool: pf.pool.Excluding(reason), Results: pf.Results}
	}

	// A set that the activity model has used is not excluded, whatever became of it here.
	outcome.Pool = outcome.Pool.WithSets(vle.Updated(outcome.Pool.Sets, fittedGuests))
	return outcome
}

// modelBinary fits Peng-Robinson, scores the predictive equations, and reports each model that fails.
func (pf *poolFitter) modelBinary(ctx context.Context, forComparisonOnly bool) {
	failures := slices.Clone(pf.pool.Known.Problems)
	if pf.checkUsableSets() {
		failures = append(failures, pf.fitPengRobinson(ctx)...)
		failures = append(failures, pf.scorePredictiveEquations()...)
	}

	severity := vle.Error
	if forComparisonOnly {
		severity = vle.Info
	}
	// If the settings name no equation of state, Peng-Robinson and PSRK both run, and one that succeeds is enough.
	predictive, _ := pf.method.EquationsOfState()
	byDefault := len(predictive) > 0 && !slices.Contains(pf.method.Models, string(predictive[0]))
	if byDefault && slices.ContainsFunc(pf.Fits, func(f *vle.Fit) bool { return f.Failure == nil }) {
		severity = vle.Info
		// A late fit stays, since it keeps a prediction from being recommended in its place.
		isNeedless := func(f *vle.Fit) bool { return f.Failure != nil && f.FittedHere() && !fit.IsLate(f) }
		pf.Fits = slices.DeleteFunc(pf.Fits, isNeedless)
	}
	for _, p := range failures {
		p.Severity = severity
		pf.report(p)
	}

	for _, f := range pf.Fits {
		f.ForComparisonOnly = forComparisonOnly
	}
}

// fitPengRobinson makes the pooled fit and, on request, each set's own. It returns the failure of the pooled fit
// without reporting it, since its severity is not yet known. A late fit is reported at once.
func (pf *poolFitter) fitPengRobinson(ctx context.Context) (failures []vle.Problem) {
	if _, wanted := pf.method.EquationsOfState(); !wanted || len(pf.pool.Sets) == 0 {
		return nil
	}
	options := fit.Options{Bootstrap: pf.method.Fit.Bootstrap, Seed: pf.method.Fit.Seed}
	addFit := func(only *vle.Dataset) (f *vle.Fit, hasUnreportedFailure bool) {
		pf.clock.Run(ctx, func(ctx context.Context) { f = highpressure.FitPengRobinson(ctx, pf.pool, only, options) })
		pf.Fits = append(pf.Fits, f)
		if fit.IsLate(f) {
			pf.reportLate(f, only)
			return f, false
		}
		return f, f.Failure != nil
	}
	if f, failed := addFit(nil); failed {
		failures = append(failures, pf.pool.Problem(vle.Error, "no %s fit: %s", f.Name, f.Failure))
	}
	if !pf.method.PerDataset {
		return failures
	}
	for _, set := range pf.pool.Sets {
		// Missing constants have failed the pooled fit too, and need not be repeated for each set.
		if f, failed := addFit(set); failed && f.Failure.Cause != vle.MissingConstants {
			pf.report(noOwnFit(set, f))
		}
	}
	return failures
}

// scorePredictiveEquations compares each given equation of state with the pool's points.
// It reports their cautions, and returns their failures without reporting them.
func (pf *poolFitter) scorePredictiveEquations() (failures []vle.Problem) {
	for _, model := range pf.pool.Known.Alternatives {
		f := highpressure.Compare(pf.pool, model)
		pf.Fits = append(pf.Fits, f)
		if f.Failure != nil {
			failures = append(failures, pf.pool.Problem(vle.Error, "no %s prediction: %s", f.Name, f.Failure))
		}
		for _, caution := range f.Cautions {
			pf.report(pf.pool.Problem(vle.Warning, "%s: %s", f.Name, caution))
		}
	}
	return failures
}
