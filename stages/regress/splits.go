package regress

import (
	"math"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/objective"
	"congener/internal/vle"
)

// judgeSplits decides whether the data demand two liquids: once for the pooled sets, and once for each set that has
// fits of its own. If they do, each fit of a model that cannot split is flagged. If not, each fit that splits is.
// Data without a restrained fit are not judged. No flag that a fit already has is removed.
func judgeSplits(pool *vle.Pool, fits []*vle.Fit) {
	// The pooled fits have the id "".
	byDatasetID := map[string][]*vle.Fit{}
	for _, f := range fits {
		if f.FittedHere() && f.Mixture() != nil {
			byDatasetID[f.DatasetID] = append(byDatasetID[f.DatasetID], f)
		}
	}

	for id, ofSameData := range byDatasetID {
		// Only a restrained fit avoids a split that its data do not need, so that its split means something.
		// Of those, only the fits of all the data have costs that can be compared.
		restrained := lists.Filter(ofSameData, func(f *vle.Fit) bool { return f.Restrained && !f.OwnKindOnly })
		if len(restrained) == 0 {
			continue
		}
		demanded := splitIsMeasured(pool, id) || splitFitsBest(pool, restrained)
		for _, f := range ofSameData {
			f.Flag(vle.FlagCannotSplit, demanded && neverSplits(f))
			f.Flag(vle.FlagUnphysicalPair, !demanded && f.Has(vle.FlagLiquidSplit))
		}
	}
}

func neverSplits(f *vle.Fit) bool { return f.Mixture().Liquid.Model.Formula().Traits().NeverSplits }

// splitIsMeasured reports whether two liquids were observed in the set with that id or, for "", in any set in use.
func splitIsMeasured(pool *vle.Pool, datasetID string) bool {
	for _, set := range pool.Sets {
		inPooledFit := datasetID == "" && set.Excluded == ""
		isFitted := inPooledFit || set.ID == datasetID
		if isFitted && kinds.Of(set.Kind).NeedsSplit && set.Count(vle.Accepted) > 0 {
			return true
		}
	}
	return false
}

// splitFitsBest reports whether some restrained fit splits, and has a lower cost than every fit with one liquid.
// It needs no margin, since the search has already preferred one liquid wherever that fits about as well.
//
// A model that never splits, such as Wilson's, can mimic the plateau of two liquids with a flat curve. So its fit
// counts against a split only for a binary that the group-contribution estimate expects to mix.
func splitFitsBest(pool *vle.Pool, restrained []*vle.Fit) bool {
	estimate := pool.Known.Estimate
	expectedToMix := len(pool.Compounds) == 2 && estimate != nil && !objective.MaySplit(estimate, restrained[0].Domain.TK)

	splitCost, oneLiquidCost := math.Inf(1), math.Inf(1)
	for _, f := range restrained {
		switch {
		case f.Has(vle.FlagLiquidSplit):
			splitCost = min(splitCost, f.ObjectiveValue.V)
		case !neverSplits(f) || expectedToMix:
			oneLiquidCost = min(oneLiquidCost, f.ObjectiveValue.V)
		}
	}
	return splitCost < oneLiquidCost
}
