package objective

import (
	"slices"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Stability, in this file, is thermo.Mixture.LeastStability: 1 for an ideal liquid, and negative for one that splits.
const (
	// nearlySplits is the stability below which an estimate cannot rule out two liquids.
	nearlySplits = 0.1
	// stabilityMargin is the least stability that is free of cost for a liquid that must not split.
	stabilityMargin = 0.02
	// stabilitySpread is the shortfall from that margin which costs as much as one usual error.
	stabilitySpread = 0.002
	// splitAllowance is the share by which one liquid may fit worse, beyond chance, before the data count as demanding two.
	// Close to a split the models are stiff, and would otherwise split ethanol from heptane.
	splitAllowance = 0.25
)

// misciblePairs lists the fitted pairs that are not expected to split within a range of temperature.
// It serves ternary and dilute data, which cannot show by themselves whether one pair splits.
func misciblePairs(s Setup, tK vle.Interval) []fit.Pair {
	return lists.Filter(s.Liquid.Pairs, func(pair fit.Pair) bool {
		// The pair's own binary data decide first, and then the estimate. With neither, only a pair with water may split.
		binary := s.Binaries[pair]
		switch {
		case binary.TwoLiquids:
			return false
		case binary.VLE:
			return true
		case s.Estimate != nil:
			return !MaySplit(s.Estimate.Select(pair.I, pair.J), tK)
		}
		return !s.isWater(pair.I) && !s.isWater(pair.J)
	})
}

func (s *Setup) isWater(component int) bool { return s.Liquid.Compounds[component].CAS == vle.WaterCAS }

// MaySplit reports whether an estimate of a binary splits, or comes near a split, at either end of a range of temperature.
func MaySplit(estimate *thermo.Mixture, tK vle.Interval) bool {
	return min(estimate.LeastStability(tK.Min), estimate.LeastStability(tK.Max)) < nearlySplits
}

// anyPairSplits reports whether the current model splits one of the pairs within a range of temperature.
func anyPairSplits(liquid *fit.Liquid, pairs []fit.Pair, tK vle.Interval) bool {
	return slices.ContainsFunc(pairs, func(pair fit.Pair) bool {
		return fit.SplitsWithin(liquid.Mixture.Select(pair.I, pair.J), tK)
	})
}

// oneLiquidRemedy keeps each of the pairs from splitting, at both ends of a range of temperature.
func oneLiquidRemedy(liquid *fit.Liquid, pairs []fit.Pair, tK vle.Interval, strength float64) fit.Remedy {
	write := func(r, _ []float64) {
		for i, pair := range pairs {
			binary := liquid.Mixture.Select(pair.I, pair.J)
			for j, endK := range []float64{tK.Min, tK.Max} {
				shortfall := max(0, stabilityMargin-binary.LeastStability(endK))
				r[2*i+j] = strength * shortfall / stabilitySpread
			}
		}
	}
	return fit.Remedy{
		Restraint: fit.Restraint{Rows: 2 * len(pairs), Residuals: fit.Residuals{Write: write, Numeric: true}},
		Allowance: splitAllowance,
	}
}
