package objective

import (
	"congener/internal/fit"
	"congener/internal/thermo"
)

// nonRandomnessStep is the step of the forward difference in c, for which the closed form has no derivative.
const nonRandomnessStep = 1e-8

// solventTerms is what the closed form needs of the solvent at one point.
type solventTerms struct {
	thermo.TraceTerms
	inverseRT float64
	// aboveReferenceK is T − T0, by which the slope of an energy is multiplied.
	aboveReferenceK float64
}

// The closed form lists the solute's four ordered pairs in this order.
const (
	pair12 = iota
	pair21
	pair13
	pair31
	solutePairs
)

// solutePairOf returns the place of a slot's ordered pair in that list. One of the slot's components is the solute, 0.
func solutePairOf(slot fit.Slot) int {
	solvent := slot.I + slot.J
	solventComesFirst := min(slot.I, 1)
	return 2*(solvent-1) + solventComesFirst
}

// closedForm returns the residuals, with their derivatives, from the model's closed form of ln γ1 at x1 = 0.
// Only the solute's parameters may be free.
func (d *traceData) closedForm(logarithmic bool) fit.Residuals {
	liquid := &d.liquid.Mixture.Liquid
	kernels, referenceK := liquid.Model.Kernels(), d.liquid.Traits().ReferenceK
	// The solvent's parameters are fixed, so its terms are computed once.
	terms := make([]solventTerms, len(d.points))
	for i, pt := range d.points {
		tK := pt.boiling.TK
		terms[i] = solventTerms{
			TraceTerms:      kernels.PrepareTrace(liquid, tK, pt.boiling.X2),
			inverseRT:       1 / (liquid.R * tK),
			aboveReferenceK: tK - referenceK,
		}
	}
	// Arrays that are passed to an interface's method escape to the heap, so they are allocated once, outside the hot loop.
	theta, lnGammaByTheta, unused := new([solutePairs]float64), new([solutePairs]float64), new([solutePairs]float64)

	return fit.Residuals{Write: func(r, jac []float64) {
		free := d.liquid.Free
		pairs := [solutePairs]thermo.Pair{
			pair12: liquid.Pairs[0][1], pair21: liquid.Pairs[1][0],
			pair13: liquid.Pairs[0][2], pair31: liquid.Pairs[2][0],
		}
		for i := range d.points {
			pt, solvent := &d.points[i], &terms[i]
			for k := range pairs {
				theta[k] = (pairs[k].A + pairs[k].AT*solvent.aboveReferenceK) * solvent.inverseRT
			}
			solvent.SetNonRandomness(pairs[pair12].C, pairs[pair13].C)
			lnGamma := kernels.Trace(&solvent.TraceTerms, theta, lnGammaByTheta)

			// chainFactor is the residual's derivative in ln γ1, times the derivative of θ in an energy, 1/(R T).
			deviation := lnGamma + pt.lnIdealRatio
			chainFactor := pt.weight * solvent.inverseRT
			if !logarithmic {
				ratio := thermo.Exp(deviation)
				deviation = ratio - 1
				chainFactor *= ratio
			}
			r[i] = pt.weight * deviation
			if jac == nil {
				continue
			}

			for k, slot := range free {
				var derivative float64
				if slot.Field == fit.NonRandomness {
					// The slot's J is the solvent, 1 or 2. As c is not over RT, that part of the factor is taken out again.
					c := [2]float64{pairs[pair12].C, pairs[pair13].C}
					c[slot.J-1] += nonRandomnessStep
					solvent.SetNonRandomness(c[0], c[1])
					change := kernels.Trace(&solvent.TraceTerms, theta, unused) - lnGamma
					derivative = chainFactor / solvent.inverseRT * change / nonRandomnessStep
				} else {
					derivative = chainFactor * lnGammaByTheta[solutePairOf(slot)]
					if slot.Field == fit.EnergySlope {
						derivative *= solvent.aboveReferenceK
					}
				}
				jac[i*len(free)+k] = derivative
			}
		}
	}}
}
