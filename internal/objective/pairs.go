package objective

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// An end is unseen if its component is never below seenBelow. It is extrapolated from the nearest point, or from farthestSeen if that is nearer.
	seenBelow, farthestSeen = 0.02, 0.3
	// ln γ at an end may differ from its Margules extrapolation by endLeeway plus a share of it, or exceed the estimate
	// by estimateLeeway. Beyond that a restrained fit pays in units of endSpread, and at twice as much any fit is unphysical.
	endLeeway, endLeewayShare, estimateLeeway = 1.0, 0.25, 0.75
	endSpread                                 = 0.25

	// nearlySplits is the stability below which an estimate cannot rule out two liquids.
	nearlySplits = 0.1
)

// end is one component at infinite dilution in another.
type end struct {
	solute, solvent int
	// seenAt is the fraction from which the end is extrapolated.
	seenAt float64
	// measured means that some point gives the solute's γ, at whatever fraction.
	measured bool
	// estimate is its ln γ by group contributions.
	estimate vle.Opt
	// fractions and lnGamma are working memory, since a search asks for an end at every step.
	fractions, lnGamma []float64
}

// lnGammaAt returns ln γ of the solute at the fraction x in the solvent alone.
func (e end) lnGammaAt(l *thermo.Liquid, tK, x float64) float64 {
	e.fractions[e.solute], e.fractions[e.solvent] = x, 1-x
	l.LnGamma(tK, e.fractions, e.lnGamma)
	return e.lnGamma[e.solute]
}

// endsOf lists both ends of each fitted pair.
func endsOf(s Setup, tK float64) []end {
	least := []float64{1, 1, 1}
	for _, block := range s.Problem.Blocks {
		for _, pt := range block.Points {
			for i, x := range pt.Setting {
				if pt.Rows > 0 && x > 0 && !pt.Aside {
					least[i] = min(least[i], x)
				}
			}
		}
	}
	var ends []end
	for _, p := range s.Liquid.Pairs {
		for _, e := range []end{{solute: p.I, solvent: p.J}, {solute: p.J, solvent: p.I}} {
			e.fractions, e.lnGamma = make([]float64, len(s.Liquid.Compounds)), make([]float64, len(s.Liquid.Compounds))
			e.seenAt, e.measured = min(least[e.solute], farthestSeen), least[e.solute] < 1
			if len(s.Liquid.Compounds) > 2 {
				e.seenAt = max(e.seenAt, seenBelow) // few ternary points lie near any one edge
			}
			if s.Estimate != nil {
				e.estimate = vle.Some(e.lnGammaAt(&s.Estimate.Liquid, tK, 0))
			}
			ends = append(ends, e)
		}
	}
	return ends
}

// excess returns how far ln γ at the end lies outside its plausible range, widened by a factor. A false minimum of NRTL
// hides a large energy behind a tiny G, so that γ is ordinary wherever it was measured and explodes beyond.
func (e end) excess(l *thermo.Liquid, tK, widening float64) float64 {
	smooth := e.lnGammaAt(l, tK, e.seenAt) / ((1 - e.seenAt) * (1 - e.seenAt))
	leeway := widening * (endLeeway + endLeewayShare*math.Abs(smooth))
	plausible := vle.Interval{Min: smooth - leeway, Max: smooth + leeway}
	if e.estimate.OK {
		plausible.Max = max(plausible.Max, e.estimate.V+widening*estimateLeeway)
	}
	return excess(e.lnGammaAt(l, tK, 0), plausible)
}

// explodes reports whether a fitted pair of binary or ternary data has an implausible end.
func explodes(s Setup, tK float64) bool {
	return slices.ContainsFunc(endsOf(s, tK), func(e end) bool { return e.excess(&s.Liquid.Mixture.Liquid, tK, 2) != 0 })
}

// endRestraint holds each end that the data do not see within its plausible range.
func endRestraint(s Setup, tK, strength float64) fit.Restraint {
	ends := slices.DeleteFunc(endsOf(s, tK), func(e end) bool { return e.seenAt < seenBelow })
	write := func(r, _ []float64) {
		for i, e := range ends {
			r[i] = strength * e.excess(&s.Liquid.Mixture.Liquid, tK, 1) / endSpread
		}
	}
	return fit.Restraint{Rows: len(ends), Residuals: fit.Residuals{Write: write, Numeric: len(ends) > 0}}
}

// unmeasuredEndRestraint serves a binary whose data leave a γ open, as enthalpies do.
// It holds that end near the estimate or, without one, near the other end, and both near an ideal liquid.
func unmeasuredEndRestraint(s Setup, tK float64) fit.Restraint {
	const estimateSpread, guessSpread = 0.5, 1.0
	ends, liquid := endsOf(s, tK), &s.Liquid.Mixture.Liquid
	write := func(r, _ []float64) {
		for i, e := range ends {
			switch own, other := e.lnGammaAt(liquid, tK, 0), ends[1-i]; {
			case e.measured:
				r[i] = 0
			case e.estimate.OK:
				r[i] = (own - e.estimate.V) / estimateSpread
			case other.measured:
				r[i] = (own - other.lnGammaAt(liquid, tK, 0)) / guessSpread
			default:
				r[i] = own / guessSpread
			}
		}
	}
	return fit.Restraint{Rows: len(ends), Residuals: fit.Residuals{Write: write, Numeric: true}}
}

// mixingPairs lists the fitted pairs that are not expected to split: by their own data, by the estimate or, without one, because neither is water.
// It serves data that cannot show by themselves whether one pair splits.
func mixingPairs(s Setup, tK vle.Interval) []fit.Pair {
	return slices.DeleteFunc(slices.Clone(s.Liquid.Pairs), func(p fit.Pair) bool {
		if binary, measured := s.Binaries[p]; measured && (binary.TwoLiquids || binary.VLE) {
			return binary.TwoLiquids
		}
		if s.Estimate == nil {
			return s.Liquid.Compounds[p.I].CAS == vle.WaterCAS || s.Liquid.Compounds[p.J].CAS == vle.WaterCAS
		}
		return MaySplit(s.Estimate.Select(p.I, p.J), tK)
	})
}

// MaySplit reports whether an estimate of a binary splits, or comes near it, within a range of temperature.
func MaySplit(estimate *thermo.Mixture, tK vle.Interval) bool {
	return min(estimate.LeastStability(tK.Min), estimate.LeastStability(tK.Max)) < nearlySplits
}

func anySplits(l *fit.Liquid, pairs []fit.Pair, tK vle.Interval) bool {
	return slices.ContainsFunc(pairs, func(p fit.Pair) bool { return fit.SplitsWithin(l.Mixture.Select(p.I, p.J), tK) })
}

func flagIf(condition bool, flag vle.Flag) []vle.Flag {
	if condition {
		return []vle.Flag{flag}
	}
	return nil
}
