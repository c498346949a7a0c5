// Package regress is the stage that fits models. For each pool of a system it makes the fits that the pool's kind
// plans, scores the given models beside them, and recommends one fit.
//
// Start with [Run]. A pool at low pressure then goes through fitActivity, and one at high pressure through
// compareEquationsOfState. How a single fit is made is the matter of the packages kinds and fit.
package regress

import (
	"context"
	"slices"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
	"congener/internal/work"
)

// poolFitter makes the fits of one pool, and collects them and their problems.
type poolFitter struct {
	vle.Results
	pool   *vle.Pool
	method *settings.Method
	clock  *work.Clock
	// onlyGuests means that every set of the pool belongs to another pool, which uses it or says why it cannot.
	onlyGuests bool
}

// Outcome is a pool after its regression, with its fits and their problems.
type Outcome struct {
	// Pool has its sets excluded if no model could use them.
	Pool *vle.Pool
	vle.Results
}

// Run fits the curated pools of one system, and returns their outcomes in the same order.
func Run(ctx context.Context, pools []*vle.Pool, method *settings.Method, clock *work.Clock) []Outcome {
	var curated []*vle.Dataset
	for _, pool := range pools {
		curated = append(curated, pool.Sets...)
	}
	outcomes := make([]Outcome, len(pools))

	// The pools at low pressure go first, since they may also fit sets of a pool at high pressure, as their guests.
	var earlier library.Fitted
	var fittedGuests []*vle.Dataset
	for i, pool := range pools {
		if pool.HighPressure {
			continue
		}
		// The guests were curated in their own pool, so their newest version is there.
		guests := vle.Updated(pool.Guests, curated)
		// A trace solute is also compared with the fit of its concentrated data, which this loop has just made.
		withGuests := earlier.WithAlternatives(pool).WithSets(slices.Concat(pool.Sets, guests))
		withGuests = kinds.Admit(withGuests, method)

		onlyGuests := len(pool.Sets) == 0 && len(guests) > 0
		pf := &poolFitter{pool: withGuests, method: method, clock: clock, onlyGuests: onlyGuests}
		pf.fitActivity(ctx)
		earlier.Add(pool.Compounds, pf.Fits, method)

		// Only a restrained fit takes the guests. The outcome lists only the pool's own sets, which still come first.
		if slices.ContainsFunc(pf.Fits, func(f *vle.Fit) bool { return f.PooledFit() && f.Restrained }) {
			fittedGuests = append(fittedGuests, guests...)
		}
		outcomes[i] = pf.outcome(pool.WithSets(withGuests.Sets[:len(pool.Sets)]))
	}

	for i, pool := range pools {
		if pool.HighPressure {
			pf := &poolFitter{pool: pool, method: method, clock: clock}
			outcomes[i] = pf.compareEquationsOfState(ctx, fittedGuests)
		}
	}
	return outcomes
}

// fitActivity makes and scores the models of a pool at low pressure, and recommends one.
func (pf *poolFitter) fitActivity(ctx context.Context) {
	pf.report(pf.pool.Known.Problems...)
	if !pf.checkUsableSets() {
		return
	}
	pf.makeFits(ctx)
	pf.scoreGivenModels()

	// The flags about two liquids decide which fits are physical, so they come before the recommendation.
	judgeSplits(pf.pool, pf.Fits)
	fit.Recommend(pf.Fits)

	for _, f := range pf.Fits {
		flagBoilingPoints(f, pf.pool.Compounds)
		pf.limitTemperatures(f)
		f.Export = checkValues(f)
	}
	chooseStandIns(pf.Fits)
}

// checkUsableSets warns if the tests or a curator have left nothing to pool, and reports whether to go on.
func (pf *poolFitter) checkUsableSets() bool {
	used := pf.pool.Used()
	if len(pf.pool.Sets) > 0 && len(used) == 0 {
		pf.report(pf.pool.Problem(vle.Warning, "no pooled fit, since every set is excluded"))
		return pf.method.PerDataset // an excluded set can still have its own fit
	}
	if len(used) > 0 && lists.All(used, emptiedByCurator) {
		pf.report(pf.pool.Problem(vle.Warning, "no fit, since a curator rejected every point"))
		return false
	}
	return true
}

// emptiedByCurator reports whether a curator's decision left a set without accepted points.
func emptiedByCurator(set *vle.Dataset) bool {
	byCurator := func(p vle.Point) bool { return p.Rule == vle.RuleCurator }
	return set.Count(vle.Accepted) == 0 && slices.ContainsFunc(set.Points, byCurator)
}

// report adds problems to the results. In a pool that has only guests an error becomes a warning, since it loses no data.
func (pf *poolFitter) report(problems ...vle.Problem) {
	for _, p := range problems {
		if pf.onlyGuests && p.Severity == vle.Error {
			p.Severity = vle.Warning
		}
		pf.Problems = append(pf.Problems, p)
	}
}

// reportLate reports a fit that ran out of time. only is the set that it took alone, or nil.
// This is an error whatever the fit was for, since the results are not those that a faster machine would give.
func (pf *poolFitter) reportLate(f *vle.Fit, only *vle.Dataset) {
	var p vle.Problem
	switch {
	case only != nil:
		p = noOwnFit(only, f)
	case f.OwnKindOnly:
		p = pf.pool.Problem(vle.Error, "no %s fit without the joined data (%s), which shows whether the kinds of data conflict: %s",
			f.Name, f.ParameterSet, f.Failure)
	default:
		p = pf.pool.Problem(vle.Error, "no %s fit: %s", f.Name, f.Failure)
	}
	p.Severity = vle.Error
	pf.Problems = append(pf.Problems, p)
}

// makeFits makes each planned fit of the sets in use and, if the settings ask for that, of each set alone.
func (pf *poolFitter) makeFits(ctx context.Context) {
	if len(pf.pool.Sets) == 0 {
		return
	}
	requests, problems := kinds.Of(pf.pool.Kind).Plan(pf.pool, pf.method)
	pf.report(problems...)

	var attempts []attempt
	for _, r := range requests {
		if len(r.Pool.Used()) > 0 {
			attempts = append(attempts, pf.tryPooled(ctx, r)...)
		}
		for _, set := range r.Pool.Sets {
			if pf.method.PerDataset && r.Takes(set) {
				r.Only = set
				attempts = append(attempts, pf.try(ctx, r))
			}
		}
	}

	// Whether the data were misread, and how grave a failure is, shows only in all the attempts together.
	pf.failAbsurd(ctx, attempts)
	for _, a := range attempts {
		pf.record(a, attempts)
	}
}

// attempt is a request with the fit that came of it, which may have failed.
type attempt struct {
	kinds.Request
	fit *vle.Fit
}

// try makes one fit within the time limit.
func (pf *poolFitter) try(ctx context.Context, r kinds.Request) attempt {
	a := attempt{Request: r}
	pf.clock.Run(ctx, func(ctx context.Context) { a.fit = kinds.Of(pf.pool.Kind).Fit(ctx, r) })
	a.fit.Failure = a.fit.Failure.Explained(r.Sets())
	return a
}

// record adds the fit of an attempt to the results, and reports its failure, if any. all holds the pool's attempts.
func (pf *poolFitter) record(a attempt, all []attempt) {
	f := a.fit
	if f.Failure == nil {
		pf.Fits = append(pf.Fits, f)
		return
	}

	// An optional fit with too few points is passed over, and leaves no failed fit in the results.
	if a.Optional && f.Failure.Cause == vle.TooFewPoints {
		if a.Only == nil {
			pf.report(pf.pool.Problem(vle.Info, "no %s fit: %s", pf.pool.Kind, f.Failure))
		}
		return
	}

	pf.Fits = append(pf.Fits, f)
	// One objective may fail where another does not. Its minimum may be absurd. And only the restrained objective takes
	// further kinds of data, which may either break its fit or be what makes it possible.
	dependsOnObjective := f.Failure.Cause == vle.Absurd || anyJoint(all)
	anotherSucceeded := slices.ContainsFunc(all, func(other attempt) bool { return other.fit.PooledFit() })
	switch {
	case fit.IsLate(f):
		pf.reportLate(f, a.Only)
	case a.Only != nil:
		pf.report(noOwnFit(a.Only, f))
	case dependsOnObjective && anotherSucceeded:
		pf.report(pf.pool.Problem(vle.Warning, "no %s fit by the objective %s: %s", f.Name, f.Objective, f.Failure))
	default:
		pf.report(pf.pool.Problem(vle.Error, "no %s fit: %s", f.Name, f.Failure))
	}
}

// noOwnFit returns the problem that the fit of a single set failed.
// It is only a warning, since the set's points can still serve the pooled fit.
func noOwnFit(set *vle.Dataset, f *vle.Fit) vle.Problem {
	return set.Problem(vle.Warning, "%s: no %s fit of this set alone: %s", vle.Names(set.Components), f.Name, f.Failure)
}

// scoreGivenModels compares the models that this run has not fitted to the pool, such as published ones, with its points.
func (pf *poolFitter) scoreGivenModels() {
	score := kinds.Of(pf.pool.Kind).Score
	if score == nil {
		return
	}
	for _, f := range score(pf.pool, pf.method) {
		pf.Fits = append(pf.Fits, f)
		if f.Failure != nil {
			pf.report(pf.pool.Problem(vle.Warning, "%s cannot be compared: %s", f.ParameterSet, f.Failure))
		}
	}
}

const noModel = "no model could be fitted"

// outcome returns the results with the given pool, whose sets it excludes if no model could use them.
func (pf *poolFitter) outcome(pool *vle.Pool) Outcome {
	if reason := pf.reasonToExclude(); reason != "" {
		excluded := lists.Map(pool.Used(), func(set *vle.Dataset) *vle.Dataset {
			other := set.Excluding(reason)
			other.ExcludedInBrief = noModel
			return other
		})
		pool = pool.WithSets(vle.Updated(pool.Sets, excluded))
	}
	return Outcome{Pool: pool, Results: pf.Results}
}

// reasonToExclude says why the pool's sets count as unused. It returns "" if some model has used them.
func (pf *poolFitter) reasonToExclude() string {
	if slices.ContainsFunc(pf.Fits, (*vle.Fit).PooledFit) {
		return ""
	}

	// Pure points that are too few for a fit may still have given their compound an equation, confined to their range.
	if psat := pf.pool.Compounds[0].Psat; len(pf.pool.Compounds) == 1 && psat != nil && psat.Confined {
		return ""
	}

	// PooledFit is true only of a success, so every pooled fit has failed.
	// At low pressure the fit is what the data are for, so the last failure is the reason.
	for _, f := range slices.Backward(pf.Fits) {
		if f.ParameterSet == vle.Fitted && f.DatasetID == "" && !pf.pool.HighPressure {
			return f.Failure.Reason
		}
	}

	// Otherwise it is enough that a given model was compared with the sets.
	if slices.ContainsFunc(pf.Fits, func(f *vle.Fit) bool { return !f.FittedHere() && f.Failure == nil }) {
		return ""
	}
	return noModel + "; see the problems table"
}
