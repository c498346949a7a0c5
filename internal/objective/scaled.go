package objective

import (
	"math"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The usual errors of ln P and of a vapor's mole fraction, which include the differences between laboratories.
const (
	usualErrorLnP = 0.01
	usualErrorY   = 0.01
)

// scaled is the recommended objective. It measures each residual in units of its usual error, under a robust loss,
// and restrains the parameters. Binary and ternary points are compared at their T and x, on isobars too:
//
//	ln(P calculated/P measured)/0.01     (y calculated − y measured)/0.01
//
// A trace solute's residual is ln(alpha12 calculated/alpha12 measured), which restrainTrace divides by the scatter.
//
// Where the vapor has no closed form, the guide holds its departure from an ideal vapor at the value in the measured state.
var scaled = &Objective{
	Name:       vle.ObjectiveScaled,
	Restrained: true,
	byDefault:  true,
	finite: &finiteDefinition{
		rows:          func(pt *finitePoint) int { return 1 + len(pt.comparedVapors()) },
		takesEdges:    true,
		takesIndirect: true,
		prepare:       prepareScaled,
		exact:         finiteFormula{general: scaledResiduals, binary: binaryScaled},
		guide:         finiteFormula{general: scaledUnderHeldVapor, binary: binaryScaled, ignoresVapor: true},
		needsGuide: func(b *finiteBlock) bool {
			first := &b.points[0]
			return first.n > 2 || needsHeldVapor(b.liquid.Mixture, first)
		},
		restrain: restrainFinite,
	},
	trace: &traceDefinition{logarithmic: true, weights: unitWeights, restrain: restrainTrace},
}

// componentIndexes is sliced by comparedVapors, which runs in a hot loop and must not allocate.
var componentIndexes = [vle.MaxComponents]int{0, 1, 2}

// comparedVapors lists the components whose y is a residual.
func (pt *finitePoint) comparedVapors() []int {
	if pt.hasY && pt.n == 2 {
		return componentIndexes[:1] // y2 = 1 − y1 says nothing new
	}
	if pt.hasY {
		return componentIndexes[:pt.n]
	}
	// A ternary's vapor may be known for one component only. Two would have given the third.
	for i := range pt.n {
		if pt.values.Y[i].OK {
			return componentIndexes[i : i+1]
		}
	}
	return nil
}

// prepareScaled sets the weights of a point's residuals. A stated uncertainty can widen the usual error
// but never narrow it, since laboratories differ by more than they state.
func prepareScaled(m *thermo.Mixture, pt *finitePoint) {
	// The point is compared at its measured T, so an error in T shows as one in ln P, through about this slope.
	lnPSlope := 0.0
	for i := range pt.n {
		lnPSlope += pt.x[i] * pt.lnFugacitySlope[i]
	}
	statedErrorLnP := math.Hypot(pt.values.PkPa.U.V/pt.pKPa, pt.values.TK.U.V*lnPSlope)
	pt.weightLnP = 1 / max(usualErrorLnP, statedErrorLnP)

	for i := range pt.n {
		pt.weightY[i] = 1 / max(usualErrorY, pt.values.Y[i].U.V)
		// A ternary's three y sum to 1, so an error in one shows in another too. The √2 keeps it from counting twice.
		if len(pt.comparedVapors()) > 2 {
			pt.weightY[i] /= math.Sqrt2
		}
	}
	if needsHeldVapor(m, pt) {
		holdVapor(m, pt)
	}
}

// needsHeldVapor reports whether the vapor is real and has no closed form.
func needsHeldVapor(m *thermo.Mixture, pt *finitePoint) bool {
	return !m.HasIdealVapor() && pt.vapor == nil
}

// holdVapor replaces the point's fugacities by the values f with which yi P = xi γi fi holds in the measured state.
// They then include all that the real vapor adds to Raoult's law, and the guide can treat the vapor as ideal.
func holdVapor(m *thermo.Mixture, pt *finitePoint) {
	raoultKPa := 0.0
	for i := range pt.n {
		raoultKPa += pt.x[i] * m.Pure[i].Psat.At(pt.tK)
	}
	// A trace keeps an absent component's logarithm finite. Raoult's law stands in for a vapor that was not measured.
	x, y := make([]float64, pt.n), make([]float64, pt.n)
	for i := range pt.n {
		x[i] = pt.x[i] + traceX
		if pt.hasY {
			y[i] = pt.y[i] + traceX
		} else {
			y[i] = x[i] * m.Pure[i].Psat.At(pt.tK) / raoultKPa
		}
	}
	lnGamma := make([]float64, pt.n)
	m.Vapor().ImpliedLnGamma(m.Pure, pt.tK, pt.pKPa, x, y, lnGamma)
	for i := range pt.n {
		pt.fugacityKPa[i] = y[i] * pt.pKPa / (x[i] * thermo.Exp(lnGamma[i]))
	}
}

// scaledResiduals writes the residuals of a point as one liquid under the mixture's own vapor.
func scaledResiduals(m *thermo.Mixture, pt *finitePoint, k, r []float64) {
	pKPa := m.BubblePressure(pt.tK, pt.liquid(), k)
	pt.writeScaled(pKPa, k, r)
}

// scaledWithSplit returns the formula for a binary that may have two liquids. It has no closed form.
func scaledWithSplit(liquid *fit.Liquid) finiteFormula {
	return finiteFormula{general: func(_ *thermo.Mixture, pt *finitePoint, k, r []float64) {
		pKPa := liquid.Stable.BubblePressure(pt.tK, pt.liquid(), k)
		pt.writeScaled(pKPa, k, r)
	}}
}

// scaledUnderHeldVapor writes the guide's residuals, from yi P = xi γi fi with the point's own fugacities.
func scaledUnderHeldVapor(m *thermo.Mixture, pt *finitePoint, k, r []float64) {
	// k holds first ln γ, then γ f, and at last y/x.
	m.Liquid.LnGamma(pt.tK, pt.liquid(), k)
	pKPa := 0.0
	for i := range k {
		k[i] = thermo.Exp(k[i]) * pt.fugacityKPa[i]
		pKPa += pt.x[i] * k[i]
	}
	for i := range k {
		k[i] /= pKPa
	}
	pt.writeScaled(pKPa, k, r)
}

// writeScaled writes the point's residuals for a model's bubble pressure and its y/x of each component.
func (pt *finitePoint) writeScaled(pKPa float64, k, r []float64) {
	r[0] = math.Log(pKPa/pt.pKPa) * pt.weightLnP
	for row, i := range pt.comparedVapors() {
		r[1+row] = (k[i]*pt.x[i] - pt.y[i]) * pt.weightY[i]
	}
}

// binaryScaled is the closed form of scaledResiduals and of scaledUnderHeldVapor. Its derivatives follow from
//
//	d ln P = y1 d ln p1 + y2 d ln p2     d y1 = y1 y2 (d ln p1 − d ln p2)
func binaryScaled(b *binaryKernel, pt *finitePoint, rows *binaryRows) {
	p1, p2 := b.partialPressures(pt)
	y1 := p1 / (p1 + p2)
	y2 := 1 - y1
	rows[0] = binaryRow{value: math.Log((p1+p2)/pt.pKPa) * pt.weightLnP, by1: y1 * pt.weightLnP, by2: y2 * pt.weightLnP}
	slope := y1 * y2 * pt.weightY[0]
	rows[1] = binaryRow{value: (y1 - pt.y[0]) * pt.weightY[0], by1: slope, by2: -slope}
}
