package regress

import (
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/objective"
	"congener/internal/vle"
)

// judgeSplits decides from the restrained fits of some sets whether their data demand two liquids. If they
// do, a model that cannot split is flagged; if not, each fit that splits is. With no restrained fit, nothing is known.
func judgeSplits(pool *vle.Pool, fits []*vle.Fit) {
	bySets := map[string][]*vle.Fit{}
	for _, f := range fits {
		if f.FittedHere() && f.Mixture() != nil {
			bySets[f.DatasetID] = append(bySets[f.DatasetID], f)
		}
	}
	for id, same := range bySets {
		restrained := slices.DeleteFunc(slices.Clone(same), func(f *vle.Fit) bool { return !f.Restrained || f.OwnKindOnly })
		if len(restrained) == 0 {
			continue
		}
		measured := slices.ContainsFunc(pool.Sets, func(set *vle.Dataset) bool {
			return kinds.Of(set.Kind).NeedsSplit && (set.ID == id || id == "" && set.Excluded == "") && set.Count(vle.Accepted) > 0
		})
		demanded := measured || splitIsDemanded(pool, restrained)
		for _, f := range same {
			f.Flag(vle.FlagCannotSplit, demanded && neverSplits(f))
			f.Flag(vle.FlagUnphysicalPair, !demanded && f.Has(vle.FlagLiquidSplit))
		}
	}
}

func neverSplits(f *vle.Fit) bool { return f.Mixture().Liquid.Model.Formula().Traits().NeverSplits }

// splitIsDemanded reports whether a fit that splits, and has resisted being made one liquid, is better than every fit that could
// split and does not. Wilson's flat curve can mimic the plateau of two liquids, so it counts only where the estimate mixes too.
func splitIsDemanded(pool *vle.Pool, restrained []*vle.Fit) bool {
	estimateMixes := len(pool.Compounds) == 2 && pool.Known.Estimate != nil && !objective.MaySplit(pool.Known.Estimate, restrained[0].Domain.TK)
	split, oneLiquid := math.Inf(1), math.Inf(1)
	for _, f := range restrained {
		switch {
		case f.Has(vle.FlagLiquidSplit):
			split = min(split, f.ObjectiveValue.V)
		case !neverSplits(f) || estimateMixes:
			oneLiquid = min(oneLiquid, f.ObjectiveValue.V)
		}
	}
	return split < oneLiquid
}
