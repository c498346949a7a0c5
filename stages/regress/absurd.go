package regress

import (
	"cmp"
	"context"
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/slip"
	"congener/internal/vle"
)

// diagnosis is what is wrong with the data of some fits, whatever their model.
type diagnosis struct {
	// slip explains why no fit describes them, and impossibility why none could. Either may be "".
	slip, impossibility string
}

// failAbsurd fails each fit that is absurd. Where the data themselves cannot be right, it fails them all.
func (g *regression) failAbsurd(ctx context.Context, attempts []attempt) {
	diagnoses := map[*vle.Dataset]diagnosis{}
	for _, a := range attempts {
		if _, done := diagnoses[a.Only]; !done {
			same := slices.DeleteFunc(slices.Clone(attempts), func(other attempt) bool { return other.Only != a.Only })
			diagnoses[a.Only] = g.diagnose(ctx, same)
		}
	}
	for i := range attempts {
		a := &attempts[i]
		d := diagnoses[a.Only]
		symptom := cmp.Or(d.impossibility, fit.Absurdity(a.fit))
		switch {
		case a.fit.Failure != nil && d.slip != "":
			a.fit = a.fit.Failed(vle.Failf(a.fit.Failure.Cause, "%s; %s", a.fit.Failure, d.slip))
		case a.fit.Failure != nil:
		case d.slip != "":
			a.fit = a.fit.Failed(vle.Failf(vle.Absurd, "the data cannot be right as they were read: %s", d.slip))
		case symptom != "":
			a.fit = a.fit.Failed(vle.Failf(vle.Absurd, "it is absurd, since %s; %s", symptom, slip.Usual))
		}
	}
}

// diagnose examines the sets that the attempts have in common.
func (g *regression) diagnose(ctx context.Context, attempts []attempt) diagnosis {
	kind := kinds.Of(g.pool.Kind)
	attempts = slices.DeleteFunc(attempts, func(a attempt) bool { return a.fit.Failure != nil && a.fit.Failure.Cause != vle.NoSolution })
	if kind.Trace || kind.Block == nil || len(attempts) == 0 {
		return diagnosis{}
	}
	best := slices.MinFunc(attempts, func(a, b attempt) int { return cmp.Compare(slip.MissOf(a.fit), slip.MissOf(b.fit)) })
	sets := best.Pool.Used()
	if best.Only != nil {
		sets = []*vle.Dataset{best.Only.Excluding("")}
	}
	sets = kinds.OnlyVLE(sets)
	if len(sets) == 0 {
		return diagnosis{}
	}
	d := diagnosis{impossibility: slip.Impossibility(sets, g.pool.Compounds)}
	if d.impossibility == "" && slip.MissOf(best.fit) <= 1 {
		return d
	}

	// The sets as they are and as corrected meet the same fit, or its freedom would pass for the correction's merit.
	restrainedMiss := func(sets []*vle.Dataset) float64 {
		r := best.Request
		r.Pool, r.Only = r.Pool.WithSets(sets), nil
		r.Objective, r.Virial, r.Bare, r.Rough = vle.ObjectiveScaled, nil, true, true
		return slip.MissOf(g.try(ctx, r).fit)
	}
	asRead := math.Inf(1)
	if d.impossibility == "" {
		asRead = min(slip.MissOf(best.fit), restrainedMiss(sets))
	}
	d.slip = slip.ByOwnFit(sets, g.pool.Compounds, asRead, restrainedMiss)
	return d
}
