package fit

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/vle"
)

// Best returns the fit to prefer, or nil if there is none. A physical fit goes first, then one that is not poor or spoiled, then one that
// used more of the points, and then a restrained one: cost decides only between fits of the same points. Of equals it takes the first.
func Best(fits []*vle.Fit, cost func(*vle.Fit) float64) *vle.Fit {
	if len(fits) == 0 {
		return nil
	}
	return slices.MinFunc(fits, func(a, b *vle.Fit) int {
		return cmp.Or(
			trueFirst(a.Physical(), b.Physical()), trueFirst(a.Sound(), b.Sound()), trueFirst(!a.WorsenedByJoinedData, !b.WorsenedByJoinedData), b.NPoints-a.NPoints,
			trueFirst(a.Restrained, b.Restrained), cmp.Compare(cost(a), cost(b)))
	})
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// Recommend marks, among the fits of one pool, the pooled one that best predicts a point left out of it, and the best of each model.
func Recommend(fits []*vle.Fit) {
	candidates := slices.DeleteFunc(slices.Clone(fits), func(f *vle.Fit) bool { return !f.PooledFit() })
	if len(candidates) == 0 {
		return
	}
	Best(candidates, leftOut).Recommended = true

	byModel := map[string][]*vle.Fit{}
	for _, f := range candidates {
		byModel[f.Name] = append(byModel[f.Name], f)
	}
	for _, own := range byModel {
		Best(own, leftOut).BestOfModel = true
	}
}

func leftOut(f *vle.Fit) float64 { return f.LeftOutPercent.Or(math.Inf(1)) }
