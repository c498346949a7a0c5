package objective

import (
	"math"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// A restraint is one more residual: a quantity's distance from its expected value, over a spread. A distance of one
// spread thus costs as much as one usual error of a point. The spreads of binary and ternary fits were chosen on the
// binaries of Jaubert et al. (2020), doi:10.1021/acs.iecr.0c01734; docs/fitting.md has the table and the results.
const (
	// pointsPerRestraint is the number of points up to which a restraint has its stated strength.
	// More points meet a stronger restraint, since their errors are shared and do not average out.
	pointsPerRestraint = 20.0

	// lnNonRandomnessSpread is the spread of ln(c/0.3).
	lnNonRandomnessSpread = 0.33
	// slopeSpread is the spread of AT/R, in units of the model's usual θ.
	slopeSpread = 0.7
	// measuredSlopeWidening multiplies slopeSpread for data that measure the slopes more directly than VLE does.
	// The slopes of mixtures with water are large.
	measuredSlopeWidening = 4.0
)

// RestraintStrength returns the factor on the residuals of a regression's restraints: √(n/20) for n points, and at least 1.
func RestraintStrength(regression *fit.Regression) float64 {
	points := 0
	for _, block := range regression.Blocks {
		points += len(block.Points)
	}
	return max(1, math.Sqrt(float64(points)/pointsPerRestraint))
}

// shapeRestraint holds each free c near 0.3, and each free slope near 0.
func shapeRestraint(s Setup, strength float64) fit.Restraint {
	form, liquid := s.Liquid, &s.Liquid.Mixture.Liquid
	// Each restrained parameter has one row, whose only derivative is in the parameter's own column.
	var columns []int
	for k, slot := range form.Free {
		if slot.Field != fit.Energy {
			columns = append(columns, k)
		}
	}
	slopeWeight := strength / (slopeSpread * form.Traits().UsualTheta * liquid.R)
	write := func(r, jac []float64) {
		clear(jac)
		for row, k := range columns {
			slot := form.Free[k]
			value := slot.Get(liquid)
			var derivative float64
			if slot.Field == fit.NonRandomness {
				r[row] = math.Log(value/thermo.DefaultNonRandomness) * strength / lnNonRandomnessSpread
				derivative = strength / (lnNonRandomnessSpread * value)
			} else {
				derivative = slopeWeight
				if s.measuresSlope(slot) {
					derivative /= measuredSlopeWidening
				}
				r[row] = value * derivative
			}
			if jac != nil {
				jac[row*len(form.Free)+k] = derivative
			}
		}
	}
	return fit.Restraint{Rows: len(columns), Residuals: fit.Residuals{Write: write}}
}

// measuresSlope reports whether the data of a slot's pair measure its slopes in T more directly than VLE does.
func (s *Setup) measuresSlope(slot fit.Slot) bool {
	// A trace solute, component 0, may have binary data with the solvent, which is the slot's other component.
	evidence, hasBinary := s.Binaries[fit.Pair{I: 0, J: max(slot.I, slot.J)}]
	if !hasBinary {
		evidence = s.Evidence
	}
	return evidence.Enthalpies || evidence.TwoLiquids || evidence.LimitingGammas
}

// overshoot returns how far a value lies outside a range: 0 within the range, and a negative distance below it.
func overshoot(value float64, within vle.Interval) float64 {
	return value - min(max(value, within.Min), within.Max)
}

// freeEnergies lists the energies among a form's free parameters.
func freeEnergies(form *fit.Liquid) []fit.Slot {
	return lists.Filter(form.Free, func(slot fit.Slot) bool { return slot.Field == fit.Energy })
}
