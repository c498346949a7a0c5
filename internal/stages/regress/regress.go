// Package regress makes the fits that a pool's kind plans, scores the given models beside them, and recommends one.
package regress

import (
	"context"
	"slices"

	"congener/internal/fit"
	"congener/internal/highpressure"
	"congener/internal/kinds"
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

// Run returns a pool's fits, and the pool with its sets excluded if no model could use them.
func Run(ctx context.Context, pool *vle.Pool, method *settings.Method, clock *work.Clock) (*vle.Pool, *vle.Results) {
	g := &regression{pool: pool, method: method, clock: clock}
	if pool.HighPressure && len(pool.Compounds) != 2 {
		const reason = "at high pressure, only binaries can be modeled"
		g.report(pool.Problem(vle.Error, reason))
		return pool.Excluding(reason), &g.Results
	}
	noneInUse := len(pool.Sets) > 0 && len(pool.Used()) == 0
	if noneInUse {
		g.report(pool.Problem(vle.Warning, "no pooled fit, since the consistency tests exclude every set"))
	}
	switch {
	case noneInUse && !method.PerDataset:
	case pool.HighPressure:
		g.compareEquationsOfState()
	default:
		g.makeFits(ctx)
		g.scoreGivenModels()
	}
	fit.Recommend(g.Fits)
	for _, f := range g.Fits {
		flagBoilingPoints(f, pool.Compounds)
		f.Export = export(f)
	}
	return g.poolAfterFits(), &g.Results
}

func (g *regression) report(problems ...vle.Problem) { g.Problems = append(g.Problems, problems...) }

// makeFits makes each planned fit of the sets in use and, if they are wanted, of each set alone.
func (g *regression) makeFits(ctx context.Context) {
	if len(g.pool.Sets) == 0 {
		return
	}
	requests, problems := kinds.Of(g.pool.Kind).Plan(g.pool, g.method)
	g.report(problems...)
	for _, r := range requests {
		if len(g.pool.Used()) > 0 {
			g.makeFit(ctx, r)
		}
		if g.method.PerDataset {
			for _, set := range g.pool.Sets {
				r.Only = set
				g.makeFit(ctx, r)
			}
		}
	}
}

// makeFit keeps to the time limit. A set's own fit that fails is only a warning, since its points still serve the pooled one.
func (g *regression) makeFit(ctx context.Context, r kinds.Request) {
	var f *vle.Fit
	g.clock.Run(ctx, func(ctx context.Context) { f = kinds.Of(g.pool.Kind).Fit(ctx, r) })
	if r.Optional && f.Failure != nil && f.Failure.Cause == vle.TooFewPoints {
		if r.Only == nil {
			g.report(g.pool.Problem(vle.Info, "no %s fit: %s", g.pool.Kind, f.Failure))
		}
		return
	}
	g.Fits = append(g.Fits, f)
	switch {
	case f.Failure == nil:
	case r.Only != nil:
		g.report(r.Only.Problem(vle.Warning, "%s: no %s fit of this set alone: %s", vle.Names(r.Only.Components), f.Name, f.Failure))
	default:
		g.report(g.pool.Problem(vle.Error, "no %s fit: %s", f.Name, f.Failure))
	}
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

func (g *regression) compareEquationsOfState() {
	for _, model := range g.pool.Known.Alternatives {
		f := highpressure.Compare(g.pool, model)
		g.Fits = append(g.Fits, f)
		if f.Failure != nil {
			g.report(g.pool.Problem(vle.Error, "no %s prediction: %s", f.Name, f.Failure))
		}
		for _, caution := range f.Cautions {
			g.report(g.pool.Problem(vle.Warning, "%s: %s", f.Name, caution))
		}
	}
}

// poolAfterFits excludes the sets if every pooled fit failed, or if no model was fitted to them or compared with them.
func (g *regression) poolAfterFits() *vle.Pool {
	if slices.ContainsFunc(g.Fits, (*vle.Fit).PooledFit) {
		return g.pool
	}
	for _, f := range slices.Backward(g.Fits) {
		if f.ParameterSet == vle.Fitted && f.DatasetID == "" {
			return g.pool.Excluding(f.Failure.Reason)
		}
	}
	if slices.ContainsFunc(g.Fits, func(f *vle.Fit) bool { return f.ParameterSet != vle.Fitted && f.Failure == nil }) {
		return g.pool
	}
	return g.pool.Excluding("no model could be fitted; see the problems table")
}
