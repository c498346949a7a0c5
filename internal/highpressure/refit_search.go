package highpressure

import (
	"cmp"
	"context"
	"slices"

	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/work"
)

const (
	// leftOutStarts is how many of the whole family's minima start each search without one compound.
	leftOutStarts = 2
	// Two minima count as the same one if the ratio of their costs is under sameCostRatio.
	sameCostRatio = 1.001
)

// familyMinima is what the search of a GroupRegression finds.
type familyMinima struct {
	// ofAll is the lowest minimum of the whole family.
	ofAll lsq.Minimum
	// withoutMember holds the best parameters without each member in turn; nil where that leaves too few points.
	withoutMember [][]float64
}

// descent is one local search of a GroupRegression.
type descent struct {
	start []float64
	// leftOut is the index of a member, or noneLeftOut.
	leftOut int
}

// searchFamily finds the best parameters for a whole family, and for the family without each of its members.
func searchFamily(ctx context.Context, regression *GroupRegression, workers int) (familyMinima, error) {
	starts := regression.Starts()
	minima, err := descendAll(ctx, regression, descentsFrom(starts, noneLeftOut), workers)
	if err != nil {
		return familyMinima{}, err
	}
	slices.SortStableFunc(minima, byCost)
	result := familyMinima{ofAll: minima[0]}

	// A search without one compound also starts from the unchanged values, which owe nothing to that compound.
	foldStarts := append([][]float64{starts[0]}, lowestDistinct(minima)...)
	var descents []descent
	for member := range regression.Members {
		descents = append(descents, descentsFrom(foldStarts, member)...)
	}
	ends, err := descendAll(ctx, regression, descents, workers)
	if err != nil {
		return familyMinima{}, err
	}
	for ofMember := range slices.Chunk(ends, len(foldStarts)) {
		result.withoutMember = append(result.withoutMember, slices.MinFunc(ofMember, byCost).P)
	}
	return result, nil
}

func byCost(a, b lsq.Minimum) int { return cmp.Compare(a.Cost, b.Cost) }

func descentsFrom(starts [][]float64, leftOut int) []descent {
	return lists.Map(starts, func(start []float64) descent { return descent{start: start, leftOut: leftOut} })
}

// lowestDistinct returns the parameters of the first leftOutStarts distinct ones among minima that are ordered by cost.
func lowestDistinct(minima []lsq.Minimum) [][]float64 {
	areSame := func(a, b lsq.Minimum) bool { return max(a.Cost, b.Cost) < sameCostRatio*min(a.Cost, b.Cost) }
	distinct := slices.CompactFunc(slices.Clone(minima), areSame)
	lowest := distinct[:min(len(distinct), leftOutStarts)]
	return lists.Map(lowest, func(m lsq.Minimum) []float64 { return m.P })
}

// descendAll makes the descents in parallel, and returns their minima in the same order.
// It is no error if leaving out a member leaves too few points: that descent's minimum is zero.
func descendAll(ctx context.Context, regression *GroupRegression, descents []descent, workers int) ([]lsq.Minimum, error) {
	minima := make([]lsq.Minimum, len(descents))
	descend := func(i int) error {
		var err error
		minima[i], err = regression.Minimize(ctx, descents[i].start, descents[i].leftOut)
		if descents[i].leftOut != noneLeftOut {
			return nil
		}
		return err
	}
	err := work.ForEach(ctx, workers, len(descents), func(i int) error {
		return work.Guard(func() error { return descend(i) })
	})
	return minima, err
}
