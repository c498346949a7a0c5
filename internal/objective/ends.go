package objective

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// A false minimum of NRTL hides a large energy behind a tiny G, so that γ is ordinary wherever it was measured and
// explodes beyond. This file finds and restrains such values at the ends of the range of composition.

const (
	// The data see an end if some point has less of the solute than seenBelowX.
	seenBelowX = 0.02
	// An end is extrapolated from the nearest point, or from farthestAnchorX if every point has more of the solute.
	farthestAnchorX = 0.3

	// At an end, ln γ is plausible within ±(endLeeway + endLeewayShare |ln γ|) of its Margules extrapolation.
	endLeeway      = 1.0
	endLeewayShare = 0.25
	// It is also plausible up to estimateLeeway above the group-contribution estimate.
	estimateLeeway = 0.75
	// endSpread is the distance outside the plausible range that costs as much as one usual error.
	endSpread = 0.25
	// unphysicalWidening multiplies the leeways for the test that flags a fit, whether it is restrained or not.
	unphysicalWidening = 2

	// The spreads within which an unmeasured ln γ is held to the estimate or, without an estimate, to a guess.
	estimateSpread = 0.5
	guessSpread    = 1.0
)

// diluteEnd is one component, the solute, at infinite dilution in another.
type diluteEnd struct {
	solute, solvent int
	// anchorX is the solute's mole fraction from which the end is extrapolated.
	anchorX float64
	// measured means that some point gives the solute's γ, at whatever fraction.
	measured bool
	// estimate is ln γ at the end by group contributions. It is missing if there is no estimate.
	estimate vle.Opt
	// fractions and lnGamma are working memory, since a search asks for an end at every step.
	fractions, lnGamma []float64
}

// lnGammaAt returns ln γ of the solute at the mole fraction x in the solvent alone.
func (e diluteEnd) lnGammaAt(l *thermo.Liquid, tK, x float64) float64 {
	e.fractions[e.solute], e.fractions[e.solvent] = x, 1-x
	l.LnGamma(tK, e.fractions, e.lnGamma)
	return e.lnGamma[e.solute]
}

// diluteEnds lists both ends of each fitted pair, with their estimates at tK.
func diluteEnds(s Setup, tK float64) []diluteEnd {
	leastX := leastMeasuredFractions(s.Regression)
	components := len(s.Liquid.Compounds)
	newEnd := func(solute, solvent int) diluteEnd {
		end := diluteEnd{
			solute:    solute,
			solvent:   solvent,
			anchorX:   min(leastX[solute], farthestAnchorX),
			measured:  leastX[solute] < 1,
			fractions: make([]float64, components),
			lnGamma:   make([]float64, components),
		}
		// Few points of a ternary lie near any one edge, so none of its ends counts as seen.
		if components > 2 {
			end.anchorX = max(end.anchorX, seenBelowX)
		}
		if s.Estimate != nil {
			end.estimate = vle.Some(end.lnGammaAt(&s.Estimate.Liquid, tK, 0))
		}
		return end
	}
	var ends []diluteEnd
	for _, pair := range s.Liquid.Pairs {
		ends = append(ends, newEnd(pair.I, pair.J), newEnd(pair.J, pair.I))
	}
	return ends
}

// leastMeasuredFractions returns the least mole fraction at which a fitted point gives each component's γ; 1 if none does.
func leastMeasuredFractions(regression *fit.Regression) [vle.MaxComponents]float64 {
	least := [vle.MaxComponents]float64{1, 1, 1}
	for _, block := range regression.Blocks {
		for _, pt := range block.Points {
			if pt.Rows == 0 || pt.OutsideDomain {
				continue
			}
			for i, x := range pt.Setting {
				if x > 0 {
					least[i] = min(least[i], x)
				}
			}
		}
	}
	return least
}

// implausibility returns how far ln γ at the end lies outside its plausible range, with the leeways multiplied by widening.
// It is 0 within that range, and negative below it.
func (e diluteEnd) implausibility(l *thermo.Liquid, tK, widening float64) float64 {
	// The one-constant Margules equation has ln γ = A (1 − x)², where A is the value at the end.
	margules := e.lnGammaAt(l, tK, e.anchorX) / ((1 - e.anchorX) * (1 - e.anchorX))
	leeway := widening * (endLeeway + endLeewayShare*math.Abs(margules))
	plausible := vle.Interval{Min: margules - leeway, Max: margules + leeway}
	if e.estimate.OK {
		plausible.Max = max(plausible.Max, e.estimate.V+widening*estimateLeeway)
	}
	return overshoot(e.lnGammaAt(l, tK, 0), plausible)
}

// hasImplausibleEnd reports whether some end of a fitted pair lies so far outside its plausible range that it is unphysical.
func hasImplausibleEnd(s Setup, tK float64) bool {
	return slices.ContainsFunc(diluteEnds(s, tK), func(end diluteEnd) bool {
		return end.implausibility(&s.Liquid.Mixture.Liquid, tK, unphysicalWidening) != 0
	})
}

// unseenEndRestraint holds each end that the data do not see within its plausible range.
func unseenEndRestraint(s Setup, tK, strength float64) fit.Restraint {
	unseen := lists.Filter(diluteEnds(s, tK), func(end diluteEnd) bool { return end.anchorX >= seenBelowX })
	write := func(r, _ []float64) {
		for i, end := range unseen {
			r[i] = strength * end.implausibility(&s.Liquid.Mixture.Liquid, tK, 1) / endSpread
		}
	}
	// Without rows there is nothing to differentiate, and differences would only cost time.
	return fit.Restraint{Rows: len(unseen), Residuals: fit.Residuals{Write: write, Numeric: len(unseen) > 0}}
}

// unmeasuredEndRestraint serves a binary whose data leave some component's γ wholly open, as enthalpies do.
// It holds that component's end near the estimate; without an estimate, near the other end;
// and if the other end is not measured either, near an ideal liquid.
func unmeasuredEndRestraint(s Setup, tK float64) fit.Restraint {
	ends, liquid := diluteEnds(s, tK), &s.Liquid.Mixture.Liquid
	write := func(r, _ []float64) {
		for i, end := range ends {
			lnGamma := end.lnGammaAt(liquid, tK, 0)
			otherEnd := ends[1-i]
			switch {
			case end.measured:
				r[i] = 0
			case end.estimate.OK:
				r[i] = (lnGamma - end.estimate.V) / estimateSpread
			case otherEnd.measured:
				r[i] = (lnGamma - otherEnd.lnGammaAt(liquid, tK, 0)) / guessSpread
			default:
				r[i] = lnGamma / guessSpread
			}
		}
	}
	return fit.Restraint{Rows: len(ends), Residuals: fit.Residuals{Write: write, Numeric: true}}
}
