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

// Recommend marks one pooled fit of a system: the best of the sound ones, or of all if none is sound.
func Recommend(fits []*vle.Fit) {
	candidates := slices.DeleteFunc(slices.Clone(fits), func(f *vle.Fit) bool {
		return f.Failure != "" || f.DatasetID != "" || f.ParameterSet != vle.Fitted
	})
	if len(candidates) == 0 {
		return
	}
	slices.SortStableFunc(candidates, func(a, b *vle.Fit) int { return cmp.Compare(score(a), score(b)) })
	for _, f := range candidates {
		f.Flag(vle.FlagPoorFit, score(f) > max(poorPercent, poorFactor*score(candidates[0])))
	}
	candidates[max(0, slices.IndexFunc(candidates, (*vle.Fit).Sound))].Recommended = true
}

// score is a fit's mean deviation in percent: that of alpha12 for a dilute fit, else the sum over T, P and y1.
func score(f *vle.Fit) float64 {
	if f.Kind == vle.Dilute {
		return f.AAD(vle.VarAlpha12).Or(math.Inf(1))
	}
	return f.AAD(vle.VarT).Or(0) + f.AAD(vle.VarP).Or(0) + f.AAD(vle.VarY1).Or(0)
}
