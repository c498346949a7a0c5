package objective

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// pointsPerRestraint is the number of points against which a restraint has its stated strength. More
	// points meet a stronger restraint, since their errors are shared and do not average out.
	pointsPerRestraint = 20.0
	// restrainedSlopeRangeK is the least range of temperature for which slopes are freed.
	restrainedSlopeRangeK = 10.0

	// The spreads that are allowed: of ln(c/0.3), and of AT/R in units of the model's usual θ.
	lnCSpread   = 0.33
	slopeSpread = 0.7
	// shownSlopeWidening is for data that measure the slopes more directly than VLE does. Those of mixtures with water are large.
	shownSlopeWidening = 4.0
	// θ is free from lowestTheta to highestTheta, in the same units, and restrained by thetaSpread beyond.
	lowestTheta, highestTheta, thetaSpread = -3.0, 4.0, 0.5

	// restrainedStarts is for one pair, and grows with the square of their number.
	restrainedStarts = 8
	// A liquid that must not split is kept so far from it, in thermo's LeastStability.
	stabilityMargin, stabilitySpread = 0.02, 0.002
	// splitAllowance is the share by which one liquid may fit worse, beyond chance, before the data count as demanding two.
	// Close to a split the models are stiff, and would otherwise split ethanol from heptane.
	splitAllowance = 0.25
)

// restrainFinite frees c and the slopes, which then move only as far as the data ask, and keeps
// the energies from the false minima at which G is nearly 0, and invisible at the data.
func restrainFinite(s Setup) {
	l, domain := s.Liquid, s.Problem.Domain()
	span := domain.TK.Width()
	l.Release(fit.Freedom{NonRandomness: true, Slopes: s.Evidence.Enthalpies || span >= restrainedSlopeRangeK || s.Options.FreeAT && span >= slopeRangeK})
	l.Restrain()
	tK := middle(domain.TK)
	unit := l.Traits().UsualTheta * l.Mixture.Liquid.R * tK
	l.From = l.Spread(restrainedStarts*len(l.Pairs)*len(l.Pairs), vle.Interval{Min: -2 * unit, Max: 4 * unit})

	strength := RestraintStrength(s.Problem)
	s.Problem.Loss = fit.Robust{}
	s.Problem.Restraints = []fit.Restraint{shapeRestraint(s, strength), thetaRestraint(s, tK, strength), endRestraint(s, tK, strength)}
	if !s.Evidence.VLE {
		s.Problem.Restraints = append(s.Problem.Restraints, unmeasuredEndRestraint(s, tK))
	}
	if l.Stable != nil {
		expectSplit(s, domain.TK, unit)
		return
	}

	s.Problem.Remedies = []fit.Remedy{oneLiquid(l, l.Pairs, domain.TK, strength)}
	// A binary's data can show that it splits. A ternary's seldom show which pair does, so there the estimate has a say.
	var mixing []fit.Pair
	if len(l.Compounds) > 2 {
		mixing = mixingPairs(s, domain.TK)
		s.Problem.Remedies = append(s.Problem.Remedies, oneLiquid(l, mixing, domain.TK, strength))
	}
	s.Problem.Faults = func() []vle.Flag {
		return slices.Concat(flagIf(fit.SplitsWithin(l.Mixture, domain.TK), vle.FlagLiquidSplit), flagIf(anySplits(l, mixing, domain.TK), vle.FlagUnphysicalPair))
	}
}

// expectSplit is for a binary that is known to have two liquids. The fault is then to have none, or two gaps.
func expectSplit(s Setup, tK vle.Interval, unit float64) {
	l := s.Liquid
	l.From = append(l.From, l.Spread(restrainedStarts, vle.Interval{Min: unit / 4, Max: max(highestTheta, s.Evidence.LargestLnGamma) * unit})...)
	s.Problem.Faults = func() []vle.Flag {
		twoGaps := slices.ContainsFunc([]float64{tK.Min, middle(tK), tK.Max}, func(t float64) bool { return len(l.Stable.Gaps(t)) > 1 })
		return slices.Concat(flagIf(twoGaps, vle.FlagUnphysicalPair), flagIf(s.Evidence.TwoLiquids && !fit.SplitsWithin(l.Mixture, tK), vle.FlagCannotSplit))
	}
	cautions := s.Problem.Cautions
	s.Problem.Cautions = func() []vle.Flag {
		return append(cautions(), flagIf(fit.SplitsWithin(l.Mixture, tK), vle.FlagLiquidSplit)...)
	}
}

func middle(i vle.Interval) float64 { return (i.Min + i.Max) / 2 }

// RestraintStrength is the factor by which a restraint grows with the number of points.
func RestraintStrength(problem *fit.Regression) float64 {
	points := 0
	for _, block := range problem.Blocks {
		points += len(block.Points)
	}
	return max(1, math.Sqrt(float64(points)/pointsPerRestraint))
}

// shapeRestraint holds each free c near 0.3, and each free slope near 0.
func shapeRestraint(s Setup, strength float64) fit.Restraint {
	l, liquid := s.Liquid, &s.Liquid.Mixture.Liquid
	var columns []int
	for k, slot := range l.Free {
		if slot.Field != fit.Energy {
			columns = append(columns, k)
		}
	}
	perSlope := strength / (slopeSpread * l.Traits().UsualTheta * liquid.R)
	write := func(r, jac []float64) {
		clear(jac)
		for row, k := range columns {
			value := l.Free[k].Get(liquid)
			derivative := perSlope
			if s.showsSlopes(l.Free[k]) {
				derivative /= shownSlopeWidening
			}
			residual := value * derivative
			if l.Free[k].Field == fit.NonRandomness {
				residual = math.Log(value/thermo.DefaultNonRandomness) * strength / lnCSpread
				derivative = strength / (lnCSpread * value)
			}
			r[row] = residual
			if jac != nil {
				jac[row*len(l.Free)+k] = derivative
			}
		}
	}
	return fit.Restraint{Rows: len(columns), Residuals: fit.Residuals{Write: write}}
}

func (s *Setup) showsSlopes(slot fit.Slot) bool {
	e, ofSolute := s.Binaries[fit.Pair{J: max(slot.I, slot.J)}]
	if !ofSolute {
		e = s.Evidence
	}
	return e.Enthalpies || e.TwoLiquids || e.LimitingGammas
}

// thetaRestraint costs nothing within the usual range of θ. That range grows where the estimate
// or the data expect a larger γ at infinite dilution, as for water with a hydrocarbon.
func thetaRestraint(s Setup, tK, strength float64) fit.Restraint {
	l := s.Liquid
	liquid, traits := &l.Mixture.Liquid, l.Traits()
	var energies []fit.Slot
	var ranges []vle.Interval
	for _, slot := range l.Free {
		if slot.Field != fit.Energy {
			continue
		}
		highest := max(highestTheta, s.Evidence.LargestLnGamma)
		if s.Estimate != nil {
			highest = max(highest, s.Estimate.Liquid.LnGammaOfTrace(slot.I, slot.J, tK), s.Estimate.Liquid.LnGammaOfTrace(slot.J, slot.I, tK))
		}
		energies = append(energies, slot)
		ranges = append(ranges, vle.Interval{Min: lowestTheta * traits.UsualTheta, Max: highest * traits.UsualTheta})
	}
	weight := strength / (thetaSpread * traits.UsualTheta)
	write := func(r, jac []float64) {
		clear(jac)
		for row, slot := range energies {
			r[row] = weight * excess(liquid.Theta(slot.I, slot.J, tK), ranges[row])
			if r[row] == 0 || jac == nil {
				continue
			}
			own, perEnergy := jac[row*len(l.Free):], weight/(liquid.R*tK)
			own[slices.Index(l.Free, slot)] = perEnergy
			if k := slices.Index(l.Free, fit.Slot{I: slot.I, J: slot.J, Field: fit.EnergySlope}); k >= 0 {
				own[k] = perEnergy * (tK - traits.ReferenceK)
			}
		}
	}
	return fit.Restraint{Rows: len(energies), Residuals: fit.Residuals{Write: write}}
}

// excess is how far a value lies outside a range, with its sign.
func excess(v float64, within vle.Interval) float64 { return v - min(max(v, within.Min), within.Max) }

// oneLiquid keeps each of the pairs from splitting, at both ends of a range of temperature.
func oneLiquid(l *fit.Liquid, pairs []fit.Pair, tK vle.Interval, strength float64) fit.Remedy {
	write := func(r, _ []float64) {
		for i, p := range pairs {
			binary := l.Mixture.Select(p.I, p.J)
			for j, t := range []float64{tK.Min, tK.Max} {
				r[2*i+j] = strength * max(0, stabilityMargin-binary.LeastStability(t)) / stabilitySpread
			}
		}
	}
	return fit.Remedy{Restraint: fit.Restraint{Rows: 2 * len(pairs), Residuals: fit.Residuals{Write: write, Numeric: true}}, Allowance: splitAllowance}
}
