package objective

import (
	"congener/internal/fit"
	"congener/internal/thermo"
)

// binaryKernel is the fast path for two components: ln γ in closed form, with its derivatives.
type binaryKernel struct {
	mixture *thermo.Mixture
	kernels thermo.Kernels
	// referenceK is the temperature from which the model counts the slopes of its energies.
	referenceK float64

	// tK, terms and gamma describe the liquid as it was last evaluated.
	tK    float64
	terms *thermo.BinaryTerms
	gamma thermo.BinaryGamma
	// underRealVapor means that the last evaluation went through a real vapor.
	// Then partialSlopes[i][j] is the derivative of the logarithm of partial pressure i in ln γj.
	underRealVapor bool
	partialSlopes  [2][2]float64

	// isotherms holds the terms at each distinct measured temperature, and offIsotherm the terms at any other.
	isotherms   []thermo.BinaryTerms
	offIsotherm thermo.BinaryTerms
}

// binaryRow is one residual with its derivatives in ln γ1 and ln γ2. If the residual comes from partialPressures,
// the derivatives are in the logarithms of the two partial pressures, which is the same under an ideal vapor.
type binaryRow struct{ value, by1, by2 float64 }

// binaryRows has room for the residuals of any binary point: T or P, y1 and y2.
type binaryRows [3]binaryRow

// evaluate computes ln γ of a point's liquid at a temperature, which is usually the point's own.
func (b *binaryKernel) evaluate(tK float64, pt *finitePoint) {
	b.tK = tK
	b.underRealVapor = false
	b.terms = &b.isotherms[pt.isotherm]
	if tK != pt.tK {
		b.terms = &b.offIsotherm
		b.kernels.PrepareBinary(&b.mixture.Liquid, tK, b.terms)
	}
	b.kernels.Binary(b.terms, pt.x[0], &b.gamma)
}

// lnGammaSlopes returns the derivatives of ln γ1 and ln γ2 in a parameter, for the liquid that was last evaluated.
func (b *binaryKernel) lnGammaSlopes(slot fit.Slot, inverseRT float64) (slope1, slope2 float64) {
	if slot.Field == fit.NonRandomness {
		return b.gamma.DC[0], b.gamma.DC[1]
	}
	// The model sees an energy and its slope only through θ = (A + AT (T − T0))/(R T).
	thetaSlope := inverseRT
	if slot.Field == fit.EnergySlope {
		thetaSlope *= b.tK - b.referenceK
	}
	// The slot's I is 0 for θ12, and 1 for θ21.
	return thetaSlope * b.gamma.DTheta[0][slot.I], thetaSlope * b.gamma.DTheta[1][slot.I]
}

// partialPressures evaluates the liquid at a point's T and x, and returns y1 P and y2 P in kPa.
func (b *binaryKernel) partialPressures(pt *finitePoint) (p1, p2 float64) {
	b.evaluate(pt.tK, pt)
	kPa := [2]float64{
		pt.x[0] * pt.fugacityKPa[0] * thermo.Exp(b.gamma.Ln[0]),
		pt.x[1] * pt.fugacityKPa[1] * thermo.Exp(b.gamma.Ln[1]),
	}
	if pt.vapor != nil {
		kPa, b.partialSlopes = pt.vapor.Partials(kPa)
		b.underRealVapor = true
	}
	return kPa[0], kPa[1]
}

// writeJacobian writes the derivatives of the rows of the point that was last evaluated, by the chain rule.
// jac starts at the point's first row.
func (b *binaryKernel) writeJacobian(rows []binaryRow, free []fit.Slot, jac []float64) {
	inverseRT := 1 / (b.mixture.Liquid.R * b.tK)
	for k, slot := range free {
		d1, d2 := b.lnGammaSlopes(slot, inverseRT)
		if b.underRealVapor {
			m := &b.partialSlopes
			d1, d2 = m[0][0]*d1+m[0][1]*d2, m[1][0]*d1+m[1][1]*d2
		}
		for j := range rows {
			jac[j*len(free)+k] = rows[j].by1*d1 + rows[j].by2*d2
		}
	}
}

// closedForm returns the residuals of a binary, with exact derivatives, by the formula's fast path.
func (b *finiteBlock) closedForm(formula finiteFormula) fit.Residuals {
	mixture := b.liquid.Mixture
	temperaturesK := b.numberIsotherms()
	kernel := &binaryKernel{
		mixture:    mixture,
		kernels:    mixture.Liquid.Model.Kernels(),
		referenceK: b.liquid.Traits().ReferenceK,
		isotherms:  make([]thermo.BinaryTerms, len(temperaturesK)),
	}
	rows := &binaryRows{}
	return fit.Residuals{Write: func(r, jac []float64) {
		// The terms that depend on T alone are the costly ones, and all points of an isotherm share them.
		for i, tK := range temperaturesK {
			kernel.kernels.PrepareBinary(&mixture.Liquid, tK, &kernel.isotherms[i])
		}
		free := b.liquid.Free
		first := 0
		for i := range b.fittedCount {
			pt := &b.points[i]
			formula.binary(kernel, pt, rows)
			used := rows[:pt.rows]
			for j := range used {
				r[first+j] = used[j].value
			}
			if jac != nil {
				kernel.writeJacobian(used, free, jac[first*len(free):])
			}
			first += pt.rows
		}
	}}
}

// numberIsotherms returns the distinct temperatures of the fitted points, and gives each point the index of its own.
func (b *finiteBlock) numberIsotherms() (temperaturesK []float64) {
	indexOf := map[float64]int{}
	for i := range b.fittedCount {
		pt := &b.points[i]
		if _, seen := indexOf[pt.tK]; !seen {
			indexOf[pt.tK] = len(temperaturesK)
			temperaturesK = append(temperaturesK, pt.tK)
		}
		pt.isotherm = indexOf[pt.tK]
	}
	return temperaturesK
}
