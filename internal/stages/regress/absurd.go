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

// failAbsurd fails each fit that is absurd. Where no fit describes the data and one slip in the table explains why, it fails them all.
func (g *regression) failAbsurd(ctx context.Context, attempts []attempt) {
	causes := map[*vle.Dataset]string{}
	for _, a := range attempts {
		if _, done := causes[a.Only]; !done {
			same := slices.DeleteFunc(slices.Clone(attempts), func(other attempt) bool { return other.Only != a.Only })
			causes[a.Only] = g.diagnose(ctx, same)
		}
	}
	for i := range attempts {
		a := &attempts[i]
		cause, symptom := causes[a.Only], fit.Absurdity(a.fit)
		switch {
		case a.fit.Failure != nil && cause != "":
			a.fit = a.fit.Failed(vle.Failf(a.fit.Failure.Cause, "%s; %s", a.fit.Failure, cause))
		case cause != "":
			a.fit = a.fit.Failed(vle.Failf(vle.Absurd, "the data cannot be right as they were read: %s", cause))
		case symptom != "":
			a.fit = a.fit.Failed(vle.Failf(vle.Absurd, "it is absurd, since %s; %s", symptom, usualSlips))
		}
	}
}

// diagnose returns the slip that explains why none of the fits of the same sets describes them, or "".
func (g *regression) diagnose(ctx context.Context, attempts []attempt) string {
	kind := kinds.Of(g.pool.Kind)
	if kind.Trace || kind.Block == nil {
		return ""
	}
	// A model that has no value at the data misses them by more than any that has.
	miss := func(f *vle.Fit) float64 {
		if f.Failure != nil {
			return math.Inf(1)
		}
		return f.Miss
	}
	attempts = slices.DeleteFunc(attempts, func(a attempt) bool { return a.fit.Failure != nil && a.fit.Failure.Cause != vle.NoSolution })
	if len(attempts) == 0 {
		return ""
	}
	best := slices.MinFunc(attempts, func(a, b attempt) int { return cmp.Compare(miss(a.fit), miss(b.fit)) })
	if miss(best.fit) <= 1 {
		return ""
	}
	// The restrained fit is the one that cannot bend itself around a wrong correction.
	r := best.Request
	r.Objective, r.Bare, r.Virial = vle.ObjectiveScaled, true, nil
	sets := r.Pool.Used()
	if r.Only != nil {
		sets, r.Only = []*vle.Dataset{r.Only.Excluding("")}, nil
	}
	cause, least := "", min(explainedMiss, explainedShare*miss(best.fit))
	for _, s := range slip.Candidates(sets, g.pool.Compounds) {
		corrected := make([]*vle.Dataset, len(sets))
		for i, set := range sets {
			corrected[i] = s.Corrected(set, g.pool.Compounds)
		}
		r.Pool = r.Pool.WithSets(corrected)
		if left := miss(g.try(ctx, r).fit); left < least {
			cause, least = s.String(), left
		}
	}
	return cause
}
