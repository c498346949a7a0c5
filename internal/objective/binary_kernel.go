package objective

import (
	"math"

	"congener/internal/fit"
	"congener/internal/thermo"
)

// binaryKernel is the fast path for two components: ln γ in closed form, with its derivatives.
type binaryKernel struct {
	mixture    *thermo.Mixture
	kernels    thermo.Kernels
	referenceK float64
	// The liquid as it was last evaluated.
	tK    float64
	terms thermo.BinaryTerms
	gamma thermo.BinaryGamma
}

// response is a residual with its derivatives in ln γ1 and ln γ2.
type response struct{ value, by1, by2 float64 }

// responses has room for the residuals of any binary point.
type responses [3]response

func (b *binaryKernel) evaluate(tK, x1 float64) {
	if tK != b.tK {
		b.tK = tK
		b.kernels.PrepareBinary(&b.mixture.Liquid, tK, &b.terms)
	}
	b.kernels.Binary(&b.terms, x1, &b.gamma)
}

// slopes returns the derivatives of both ln γ in a parameter.
func (b *binaryKernel) slopes(s fit.Slot, perRT float64) (float64, float64) {
	if s.Field == fit.NonRandomness {
		return b.gamma.DC[0], b.gamma.DC[1]
	}
	if s.Field == fit.EnergySlope {
		perRT *= b.tK - b.referenceK
	}
	return perRT * b.gamma.DTheta[0][s.I], perRT * b.gamma.DTheta[1][s.I]
}

// partialPressures evaluates the liquid at a point's T and x.
func (b *binaryKernel) partialPressures(pt *finitePoint) (p1, p2 float64) {
	b.evaluate(pt.tK, pt.x[0])
	return pt.x[0] * pt.fugacity[0] * math.Exp(b.gamma.Ln[0]), pt.x[1] * pt.fugacity[1] * math.Exp(b.gamma.Ln[1])
}

// closedForm chains each point's responses with the derivatives of ln γ.
func (b *finiteBlock) closedForm(formula finiteFormula) fit.Residuals {
	m := b.liquid.Mixture
	kernel := &binaryKernel{mixture: m, kernels: m.Liquid.Model.Kernels(), referenceK: b.liquid.Traits().ReferenceK}
	rows := &responses{}
	return fit.Residuals{Write: func(r, jac []float64) {
		kernel.tK = math.NaN() // the parameters have changed
		first, free := 0, b.liquid.Free
		for i := range b.fitted {
			pt := &b.points[i]
			formula.binary(kernel, pt, rows)
			own := rows[:pt.rows]
			for j := range own {
				r[first+j] = own[j].value
			}
			if jac != nil {
				perRT := 1 / (m.Liquid.R * kernel.tK)
				for k, slot := range free {
					d1, d2 := kernel.slopes(slot, perRT)
					for j := range own {
						jac[(first+j)*len(free)+k] = own[j].by1*d1 + own[j].by2*d2
					}
				}
			}
			first += pt.rows
		}
	}}
}
