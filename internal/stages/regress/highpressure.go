package regress

import (
	"slices"

	"congener/internal/highpressure"
	"congener/internal/vle"
)

// compareEquationsOfState scores a pool at high pressure. The hosted sets have an activity model already,
// so they are never excluded here; where that covers all the sets, the equations only stand beside it.
func (g *regression) compareEquationsOfState(hosted []*vle.Dataset) Outcome {
	covered := len(g.pool.Sets) > 0 && !slices.ContainsFunc(g.pool.Sets, func(set *vle.Dataset) bool { return !slices.Contains(hosted, set) })
	severity := vle.Error
	if covered {
		severity = vle.Info
	}
	for _, p := range g.pool.Known.Problems {
		p.Severity = severity
		g.report(p)
	}
	var outcome Outcome
	if len(g.pool.Compounds) == 2 {
		if g.hasWork() {
			g.compareEach(severity, covered)
		}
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

func (g *regression) compareEach(ofFailure vle.Severity, beside bool) {
	for _, model := range g.pool.Known.Alternatives {
		f := highpressure.Compare(g.pool, model)
		f.Beside = beside
		g.Fits = append(g.Fits, f)
		if f.Failure != nil {
			g.report(g.pool.Problem(ofFailure, "no %s prediction: %s", f.Name, f.Failure))
		}
		for _, caution := range f.Cautions {
			g.report(g.pool.Problem(vle.Warning, "%s: %s", f.Name, caution))
		}
	}
}
