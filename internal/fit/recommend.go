package fit

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// Best returns the fit to prefer, or nil if there are no fits. The first of these that tells two fits apart decides:
//
//  1. a physical fit;
//  2. a sound one, which is physical and not poor;
//  3. one that was not worsened by joined data;
//  4. the one that used more points, since costs compare only on the same points;
//  5. a restrained one;
//  6. the lower cost.
//
// Of equal fits, Best takes the first.
func Best(fits []*vle.Fit, cost func(*vle.Fit) float64) *vle.Fit {
	if len(fits) == 0 {
		return nil
	}
	return slices.MinFunc(fits, func(a, b *vle.Fit) int {
		return cmp.Or(
			trueFirst(a.Physical(), b.Physical()),
			trueFirst(a.Sound(), b.Sound()),
			trueFirst(!a.WorsenedByJoinedData, !b.WorsenedByJoinedData),
			cmp.Compare(b.NPoints, a.NPoints),
			trueFirst(a.Restrained, b.Restrained),
			cmp.Compare(cost(a), cost(b)),
		)
	})
}

// trueFirst is a comparison that sorts true before false.
func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

// Recommend marks one of a pool's fits as Recommended, and one of each model as BestOfModel. Only this run's
// successful fits to the pooled sets compete. Best chooses among them, with the leave-one-out deviation as the cost.
func Recommend(fits []*vle.Fit) {
	candidates := lists.Filter(fits, (*vle.Fit).PooledFit)
	if len(candidates) == 0 {
		return
	}
	Best(candidates, leftOutPercent).Recommended = true

	byModel := map[string][]*vle.Fit{}
	for _, f := range candidates {
		byModel[f.Name] = append(byModel[f.Name], f)
	}
	for _, ofModel := range byModel {
		Best(ofModel, leftOutPercent).BestOfModel = true
	}
}

// leftOutPercent returns a fit's leave-one-out deviation, or +Inf if it has none, so that such a fit comes last.
func leftOutPercent(f *vle.Fit) float64 { return f.LeftOutPercent.Or(math.Inf(1)) }
