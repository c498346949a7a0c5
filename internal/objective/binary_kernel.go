package objective

import (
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
	terms *thermo.BinaryTerms
	gamma thermo.BinaryGamma
	// byLnGamma holds the derivatives of ln of each partial pressure, if real says that these have passed through a real vapor.
	byLnGamma [2][2]float64
	real      bool
	// isotherms holds the terms at each measured temperature, and elsewhere those at any other.
	isotherms []thermo.BinaryTerms
	elsewhere thermo.BinaryTerms
}

// response is a residual with its derivatives in ln γ1 and ln γ2 or, if it comes from partialPressures, in their logarithms.
type response struct{ value, by1, by2 float64 }

// responses has room for the residuals of any binary point.
type responses [3]response

// evaluate takes a point's liquid to a temperature, which is usually its own.
func (b *binaryKernel) evaluate(tK float64, pt *finitePoint) {
	b.tK, b.terms, b.real = tK, &b.isotherms[pt.isotherm], false
	if tK != pt.tK {
		b.terms = &b.elsewhere
		b.kernels.PrepareBinary(&b.mixture.Liquid, tK, b.terms)
	}
	b.kernels.Binary(b.terms, pt.x[0], &b.gamma)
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
	b.evaluate(pt.tK, pt)
	kPa := [2]float64{pt.x[0] * pt.fugacity[0] * thermo.Exp(b.gamma.Ln[0]), pt.x[1] * pt.fugacity[1] * thermo.Exp(b.gamma.Ln[1])}
	if pt.vapor != nil {
		kPa, b.byLnGamma = pt.vapor.Partials(kPa)
		b.real = true
	}
	return kPa[0], kPa[1]
}

// closedForm chains each point's responses with the derivatives of ln γ.
func (b *finiteBlock) closedForm(formula finiteFormula) fit.Residuals {
	m := b.liquid.Mixture
	kernel := &binaryKernel{mixture: m, kernels: m.Liquid.Model.Kernels(), referenceK: b.liquid.Traits().ReferenceK}
	var temperaturesK []float64
	places := map[float64]int{}
	for i := range b.fitted {
		pt := &b.points[i]
		if _, seen := places[pt.tK]; !seen {
			places[pt.tK], temperaturesK = len(temperaturesK), append(temperaturesK, pt.tK)
		}
		pt.isotherm = places[pt.tK]
	}
	kernel.isotherms = make([]thermo.BinaryTerms, len(temperaturesK))
	rows := &responses{}
	return fit.Residuals{Write: func(r, jac []float64) {
		for i, tK := range temperaturesK {
			kernel.kernels.PrepareBinary(&m.Liquid, tK, &kernel.isotherms[i])
		}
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
					if by := &kernel.byLnGamma; kernel.real {
						d1, d2 = by[0][0]*d1+by[0][1]*d2, by[1][0]*d1+by[1][1]*d2
					}
					for j := range own {
						jac[(first+j)*len(free)+k] = own[j].by1*d1 + own[j].by2*d2
					}
				}
			}
			first += pt.rows
		}
	}}
}
