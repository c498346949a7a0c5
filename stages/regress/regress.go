// Package regress makes the fits that a pool's kind plans, scores the given models beside them, and recommends one.
package regress

import (
	"context"
	"slices"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/settings"
	"congener/internal/vle"
	"congener/internal/work"
)

// regression collects the fits and problems of one pool.
type regression struct {
	vle.Results
	pool   *vle.Pool
	method *settings.Method
	clock  *work.Clock
}

// Outcome is a pool after its fits, with them and their problems.
type Outcome struct {
	// Pool has its sets excluded if no model could use them.
	Pool *vle.Pool
	vle.Results
}

// Run fits the curated pools of one system, and returns their outcomes in the same order.
func Run(ctx context.Context, pools []*vle.Pool, method *settings.Method, clock *work.Clock) []Outcome {
	var curated, hosted []*vle.Dataset
	for _, pool := range pools {
		curated = append(curated, pool.Sets...)
	}
	outcomes := make([]Outcome, len(pools))
	var earlier library.Fitted
	for i, pool := range pools {
		if pool.HighPressure {
			continue
		}
		guests := vle.Updated(pool.Guests, curated)
		whole := kinds.Admit(earlier.WithAlternatives(pool).WithSets(slices.Concat(pool.Sets, guests)), method)
		pool = pool.WithSets(whole.Sets[:len(pool.Sets)])
		g := &regression{pool: whole, method: method, clock: clock}
		g.fitActivity(ctx)
		if len(pool.Sets) == 0 && len(guests) > 0 {
			g.softenErrors()
		}
		earlier.Add(pool.Compounds, g.Fits, method)
		if slices.ContainsFunc(g.Fits, func(f *vle.Fit) bool { return f.PooledFit() && f.Restrained }) {
			hosted = append(hosted, guests...)
		}
		outcomes[i] = g.outcome(pool)
	}
	for i, pool := range pools {
		if pool.HighPressure {
			g := &regression{pool: pool, method: method, clock: clock}
			outcomes[i] = g.compareEquationsOfState(ctx, hosted)
		}
	}
	return outcomes
}

// fitActivity makes and scores the models of a pool at low pressure, and recommends one.
func (g *regression) fitActivity(ctx context.Context) {
	g.report(g.pool.Known.Problems...)
	if !g.hasWork() {
		return
	}
	g.makeFits(ctx)
	g.scoreGivenModels()
	judgeSplits(g.pool, g.Fits)
	fit.Recommend(g.Fits)
	for _, f := range g.Fits {
		flagBoilingPoints(f, g.pool.Compounds)
		g.confine(f)
		f.Export = export(f)
	}
	chooseStandIns(g.Fits)
}

// softenErrors is for a pool of guests alone. Their own pool uses them, or says why it cannot.
func (g *regression) softenErrors() {
	for i, p := range g.Problems {
		if p.Severity == vle.Error {
			g.Problems[i].Severity = vle.Warning
		}
	}
}

// hasWork warns if the tests or a curator have left nothing to pool. Each set's own fit can still be made.
func (g *regression) hasWork() bool {
	if len(g.pool.Sets) > 0 && len(g.pool.Used()) == 0 {
		g.report(g.pool.Problem(vle.Warning, "no pooled fit, since every set is excluded"))
		return g.method.PerDataset
	}
	if used := g.pool.Used(); len(used) > 0 && !slices.ContainsFunc(used, func(set *vle.Dataset) bool { return !withdrawn(set) }) {
		g.report(g.pool.Problem(vle.Warning, "no fit, since a curator rejected every point"))
		return false
	}
	return true
}

// withdrawn reports whether a curator's decision left a set without points.
func withdrawn(set *vle.Dataset) bool {
	return set.Count(vle.Accepted) == 0 && slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.Rule == vle.RuleCurator })
}

func (g *regression) report(problems ...vle.Problem) { g.Problems = append(g.Problems, problems...) }

// makeFits makes each planned fit of the sets in use and, if they are wanted, of each set alone.
func (g *regression) makeFits(ctx context.Context) {
	if len(g.pool.Sets) == 0 {
		return
	}
	requests, problems := kinds.Of(g.pool.Kind).Plan(g.pool, g.method)
	g.report(problems...)
	var attempts []attempt
	for _, r := range requests {
		if len(r.Pool.Used()) > 0 {
			attempts = append(attempts, g.tryPooled(ctx, r)...)
		}
		for _, set := range r.Pool.Sets {
			if g.method.PerDataset && r.Takes(set) {
				r.Only = set
				attempts = append(attempts, g.try(ctx, r))
			}
		}
	}
	g.failAbsurd(ctx, attempts)
	for _, a := range attempts {
		g.record(a, attempts)
	}
}

// attempt is a request with what came of it.
type attempt struct {
	kinds.Request
	fit *vle.Fit
}

// try keeps to the time limit.
func (g *regression) try(ctx context.Context, r kinds.Request) attempt {
	a := attempt{Request: r}
	g.clock.Run(ctx, func(ctx context.Context) { a.fit = kinds.Of(g.pool.Kind).Fit(ctx, r) })
	a.fit.Failure = a.fit.Failure.Explained(r.Sets())
	return a
}

// record adds a fit, and reports its failure. That of a set's own fit is only a warning, since its points still serve the pooled one.
func (g *regression) record(a attempt, all []attempt) {
	f := a.fit
	if a.Optional && f.Failure != nil && f.Failure.Cause == vle.TooFewPoints {
		if a.Only == nil {
			g.report(g.pool.Problem(vle.Info, "no %s fit: %s", g.pool.Kind, f.Failure))
		}
		return
	}
	g.Fits = append(g.Fits, f)
	switch {
	case f.Failure == nil:
	case a.Only != nil:
		g.report(noOwnFit(a.Only, f))
	case (f.Failure.Cause == vle.Absurd || hasJoined(all)) && slices.ContainsFunc(all, func(other attempt) bool { return other.fit.PooledFit() }):
		g.report(g.pool.Problem(vle.Warning, "no %s fit by the objective %s: %s", f.Name, f.Objective, f.Failure))
	default:
		g.report(g.pool.Problem(vle.Error, "no %s fit: %s", f.Name, f.Failure))
	}
}

func noOwnFit(set *vle.Dataset, f *vle.Fit) vle.Problem {
	return set.Problem(vle.Warning, "%s: no %s fit of this set alone: %s", vle.Names(set.Components), f.Name, f.Failure)
}

func (g *regression) scoreGivenModels() {
	score := kinds.Of(g.pool.Kind).Score
	if score == nil {
		return
	}
	for _, f := range score(g.pool, g.method) {
		g.Fits = append(g.Fits, f)
		if f.Failure != nil {
			g.report(g.pool.Problem(vle.Warning, "%s cannot be compared: %s", f.ParameterSet, f.Failure))
		}
	}
}

// outcome excludes the pool's own sets if no model could use them.
func (g *regression) outcome(pool *vle.Pool) Outcome {
	if reason := g.reasonToExclude(); reason != "" {
		pool = pool.Excluding(reason)
	}
	return Outcome{Pool: pool, Results: g.Results}
}

// reasonToExclude is "" unless every pooled fit failed, or no model was fitted to the sets or compared with them.
func (g *regression) reasonToExclude() string {
	// Pure points that are too few for a fit may still have given their compound its equation.
	psat := g.pool.Compounds[0].Psat
	if slices.ContainsFunc(g.Fits, (*vle.Fit).PooledFit) || len(g.pool.Compounds) == 1 && psat != nil && psat.Confined {
		return ""
	}
	for _, f := range slices.Backward(g.Fits) {
		if f.ParameterSet == vle.Fitted && f.DatasetID == "" && !g.pool.HighPressure {
			return f.Failure.Reason
		}
	}
	if slices.ContainsFunc(g.Fits, func(f *vle.Fit) bool { return !f.FittedHere() && f.Failure == nil }) {
		return ""
	}
	return "no model could be fitted; see the problems table"
}
