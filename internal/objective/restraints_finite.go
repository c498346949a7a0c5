package objective

import (
	"slices"

	"congener/internal/fit"
	"congener/internal/vle"
)

// An energy over RT is called θ. Here it is counted in units of the model's usual θ, thermo.Traits.UsualTheta.
const (
	// θ is free of cost from lowestTheta to highestTheta, and restrained with thetaSpread beyond.
	lowestTheta  = -3.0
	highestTheta = 4.0
	thetaSpread  = 0.5

	// The starts of the search have a θ from lowestStartTheta to highestStartTheta.
	lowestStartTheta  = -2
	highestStartTheta = 4
	// A binary that is allowed to split gets further starts, from lowestSplitStartTheta up, since a split needs positive energies.
	lowestSplitStartTheta = 0.25
)

const (
	// restrainedStarts is the number of starts for one pair. It grows with the square of the number of pairs.
	restrainedStarts = 8
	// restrainedSlopeRangeK is the least range of temperature for which a restrained fit frees the slopes unasked.
	restrainedSlopeRangeK = 10.0
)

// restrainFinite sets up the restrained fit of binary or ternary data. It frees NRTL's non-randomness c and, where the
// data allow, the slopes in T, which then move only as far as the data ask.
// It also keeps the energies from false minima, and the liquid from false splits.
func restrainFinite(s Setup) {
	regression, liquid := s.Regression, s.Liquid
	rangeK := regression.Domain().TK
	middleK := middle(rangeK)

	// An excess enthalpy measures the change with T even at a single temperature.
	slopesRequested := s.Options.FreeAT && rangeK.Width() >= slopeRangeK
	freeSlopes := s.Evidence.Enthalpies || rangeK.Width() >= restrainedSlopeRangeK || slopesRequested
	liquid.Release(fit.Freedom{NonRandomness: true, Slopes: freeSlopes})
	liquid.Restrain()

	usualEnergy := liquid.Traits().UsualTheta * liquid.Mixture.Liquid.R * middleK // cal/mol
	startEnergies := vle.Interval{Min: lowestStartTheta * usualEnergy, Max: highestStartTheta * usualEnergy}
	liquid.StartPoints = liquid.SpreadStarts(restrainedStarts*len(liquid.Pairs)*len(liquid.Pairs), startEnergies)

	strength := RestraintStrength(regression)
	regression.Loss = fit.Robust{}
	regression.Restraints = []fit.Restraint{
		shapeRestraint(s, strength),
		thetaRestraint(s, middleK, strength),
		unseenEndRestraint(s, middleK, strength),
	}
	if !s.Evidence.VLE {
		regression.Restraints = append(regression.Restraints, unmeasuredEndRestraint(s, middleK))
	}

	// Only a liquid that is allowed to split has a solver for its stable phases.
	if liquid.Stable != nil {
		allowSplit(s, rangeK, usualEnergy)
	} else {
		preferOneLiquid(s, rangeK, strength)
	}
}

// preferOneLiquid makes a split a fault, and adds the remedies that are tried against it.
func preferOneLiquid(s Setup, tK vle.Interval, strength float64) {
	regression, liquid := s.Regression, s.Liquid
	regression.Remedies = []fit.Remedy{oneLiquidRemedy(liquid, liquid.Pairs, tK, strength)}
	// A binary's data can show that it splits. A ternary's seldom show which pair does, so there the estimate has a say:
	// if the data demand a split, a second remedy keeps it from the pairs that should mix.
	var miscible []fit.Pair
	if len(liquid.Compounds) > 2 {
		miscible = misciblePairs(s, tK)
		regression.Remedies = append(regression.Remedies, oneLiquidRemedy(liquid, miscible, tK, strength))
	}
	regression.Faults = func() []vle.Flag {
		return slices.Concat(
			flagIf(fit.SplitsWithin(liquid.Mixture, tK), vle.FlagLiquidSplit),
			flagIf(anyPairSplits(liquid, miscible, tK), vle.FlagUnphysicalPair),
		)
	}
}

// allowSplit sets up a binary that is allowed two liquids. A split is then only a caution.
// The faults are to have two separate gaps, or to have none although two liquids were measured.
func allowSplit(s Setup, tK vle.Interval, usualEnergy float64) {
	regression, liquid := s.Regression, s.Liquid
	splittingEnergies := vle.Interval{
		Min: lowestSplitStartTheta * usualEnergy,
		Max: max(highestTheta, s.Evidence.LargestLnGamma) * usualEnergy,
	}
	liquid.StartPoints = append(liquid.StartPoints, liquid.SpreadStarts(restrainedStarts, splittingEnergies)...)

	hasTwoGapsAt := func(t float64) bool { return len(liquid.Stable.Gaps(t)) > 1 }
	regression.Faults = func() []vle.Flag {
		hasTwoGaps := slices.ContainsFunc([]float64{tK.Min, middle(tK), tK.Max}, hasTwoGapsAt)
		lacksMeasuredSplit := s.Evidence.TwoLiquids && !fit.SplitsWithin(liquid.Mixture, tK)
		return slices.Concat(flagIf(hasTwoGaps, vle.FlagUnphysicalPair), flagIf(lacksMeasuredSplit, vle.FlagCannotSplit))
	}
	// Every regression of a liquid has its Cautions set already.
	otherCautions := regression.Cautions
	regression.Cautions = func() []vle.Flag {
		return append(otherCautions(), flagIf(fit.SplitsWithin(liquid.Mixture, tK), vle.FlagLiquidSplit)...)
	}
}

// thetaRestraint holds θ of each free energy, at tK, within its usual range, and costs nothing there.
func thetaRestraint(s Setup, tK, strength float64) fit.Restraint {
	form := s.Liquid
	liquid, traits := &form.Mixture.Liquid, form.Traits()
	energies := freeEnergies(form)
	usualRanges := make([]vle.Interval, len(energies))
	for row, slot := range energies {
		// ln γ at infinite dilution is roughly θ in these units.
		// The range grows where the data or the estimate expect a larger γ at infinite dilution, as for water with a hydrocarbon.
		highest := max(highestTheta, s.Evidence.LargestLnGamma)
		if s.Estimate != nil {
			estimate := &s.Estimate.Liquid
			highest = max(highest, estimate.LnGammaOfTrace(slot.I, slot.J, tK), estimate.LnGammaOfTrace(slot.J, slot.I, tK))
		}
		usualRanges[row] = vle.Interval{Min: lowestTheta * traits.UsualTheta, Max: highest * traits.UsualTheta}
	}

	weight := strength / (thetaSpread * traits.UsualTheta)
	write := func(r, jac []float64) {
		clear(jac)
		for row, slot := range energies {
			r[row] = weight * overshoot(liquid.Theta(slot.I, slot.J, tK), usualRanges[row])
			if r[row] == 0 || jac == nil {
				continue
			}
			// θ = (A + AT (T − T0))/(R T) depends on the energy and, if that is free too, on its slope.
			derivatives := jac[row*len(form.Free):]
			byEnergy := weight / (liquid.R * tK)
			derivatives[slices.Index(form.Free, slot)] = byEnergy
			if k := slices.Index(form.Free, fit.Slot{I: slot.I, J: slot.J, Field: fit.EnergySlope}); k >= 0 {
				derivatives[k] = byEnergy * (tK - traits.ReferenceK)
			}
		}
	}
	return fit.Restraint{Rows: len(energies), Residuals: fit.Residuals{Write: write}}
}
