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

const (
	// A slip explains a poor fit if, without it, the miss is under explainedMiss and explainedShare of what it was.
	explainedMiss, explainedShare = 0.7, 0.25

	usualSlips = "check the units of T and P, the order of the components, and the basis of the fractions"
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
			a.fit = a.fit.Failed(vle.Failf(vle.Absurd, "it is absurd, since %s; %s", symptom, usualSlips))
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
	best := slices.MinFunc(attempts, func(a, b attempt) int { return cmp.Compare(missOf(a.fit), missOf(b.fit)) })
	sets := best.Pool.Used()
	if best.Only != nil {
		sets = []*vle.Dataset{best.Only.Excluding("")}
	}
	d := diagnosis{impossibility: slip.Impossibility(sets, g.pool.Compounds)}
	if d.impossibility == "" && missOf(best.fit) <= 1 {
		return d
	}

	// The sets as they are and as corrected meet the same fit, or its freedom would pass for the correction's merit.
	restrainedMiss := func(sets []*vle.Dataset) float64 {
		r := best.Request
		r.Objective, r.Bare, r.Virial, r.Only, r.Pool = vle.ObjectiveScaled, true, nil, nil, r.Pool.WithSets(sets)
		return missOf(g.try(ctx, r).fit)
	}
	least := explainedMiss
	if d.impossibility == "" {
		asRead := min(missOf(best.fit), restrainedMiss(sets))
		if asRead <= 1 {
			return d
		}
		least = min(least, explainedShare*asRead)
	}
	for _, s := range slip.Candidates(sets, g.pool.Compounds) {
		corrected := make([]*vle.Dataset, len(sets))
		for i, set := range sets {
			corrected[i] = s.Corrected(set, g.pool.Compounds)
		}
		miss := restrainedMiss(corrected)
		if miss < least {
			d.slip, least = s.String(), miss
		}
	}
	return d
}

// missOf counts a model that has no value at the data as further from them than any that has.
func missOf(f *vle.Fit) float64 {
	if f.Failure != nil {
		return math.Inf(1)
	}
	return f.Miss
}
