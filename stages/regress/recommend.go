package regress

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/vle"
)

// A fit is poor if it misses its data by over poorPercent, and by poorFactor times
// what another fit does. An absolute objective can do that to small volatilities.
const (
	poorPercent = 20.0
	poorFactor  = 2.0
)

// Recommend marks one pooled fit of a system: the sound one that best predicts a point left out of it, or the best of all if none is sound.
func Recommend(fits []*vle.Fit) {
	candidates := slices.DeleteFunc(slices.Clone(fits), func(f *vle.Fit) bool { return !f.PooledFit() })
	if len(candidates) == 0 {
		return
	}
	slices.SortStableFunc(candidates, func(a, b *vle.Fit) int { return cmp.Compare(score(a), score(b)) })
	missed := func(f *vle.Fit) float64 {
		_, s := f.Headline()
		return s.AADPercent.V
	}
	least := vle.Span(candidates, missed).Min
	for _, f := range candidates {
		f.Flag(vle.FlagPoorFit, missed(f) > max(poorPercent, poorFactor*least))
	}
	candidates[max(0, slices.IndexFunc(candidates, (*vle.Fit).Sound))].Recommended = true
}

func score(f *vle.Fit) float64 { return f.LeftOutPercent().Or(math.Inf(1)) }
