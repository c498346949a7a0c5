package objective

import (
	"math"
	"slices"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// The usual errors of a measurement, with the differences between laboratories.
const usualLnP, usualY = 0.01, 0.01

// scaled measures each residual in units of its usual error, under a robust loss, and restrains the parameters
// (restraints.go, scaled_trace.go). Binary and ternary points are compared at their T and x, on isobars too:
//
//	ln(Pcalc/P)/0.01     (ycalc − y)/0.01
//
// Where there is no closed form, its guide holds the vapor's departure from an ideal one at its value in the measured state.
var scaled = &Objective{
	Name: vle.ObjectiveScaled, Restrained: true, byDefault: true,
	finite: &finiteResiduals{
		takesEdges: true,
		indirect:   true,
		rows:       func(pt *finitePoint) int { return 1 + len(pt.comparedVapors()) },
		prepare:    prepareScaled,
		exact:      finiteFormula{general: scaledResiduals, binary: binaryScaled},
		guide:      finiteFormula{general: scaledUnderHeldVapor, binary: binaryScaled, anyVapor: true},
		needsGuide: func(b *finiteBlock) bool { return len(b.k) > 2 || needsHeldVapor(b.liquid.Mixture, &b.points[0]) },
		setUp:      restrainFinite,
	},
	trace: &traceResiduals{
		logarithmic: true,
		weights:     func(measured []vle.Measure) []float64 { return slices.Repeat([]float64{1}, len(measured)) },
		setUp:       restrainTrace,
	},
}

var componentIndexes = [...]int{0, 1, 2}

// comparedVapors lists the components whose y is a residual. A binary's second says nothing new.
func (pt *finitePoint) comparedVapors() []int {
	if pt.hasY && pt.n == 2 {
		return componentIndexes[:1]
	}
	if pt.hasY {
		return componentIndexes[:pt.n]
	}
	for i := range pt.n {
		if pt.values.Y[i].OK {
			return componentIndexes[i : i+1]
		}
	}
	return nil
}

// prepareScaled lets a stated uncertainty widen a scale but never narrow it, since laboratories differ by more than they state.
func prepareScaled(m *thermo.Mixture, pt *finitePoint) {
	slope := 0.0 // about that of ln P in T
	for i := range pt.n {
		slope += pt.x[i] * pt.slope[i]
	}
	pt.perLnP = 1 / max(usualLnP, math.Hypot(pt.values.PkPa.U.V/pt.pKPa, pt.values.TK.U.V*slope))
	for i := range pt.n {
		pt.perY[i] = 1 / max(usualY, pt.values.Y[i].U.V)
		if len(pt.comparedVapors()) > 2 {
			pt.perY[i] /= math.Sqrt2 // an error in one y shows in another too
		}
	}
	if needsHeldVapor(m, pt) {
		holdVapor(m, pt)
	}
}

func needsHeldVapor(m *thermo.Mixture, pt *finitePoint) bool {
	return !m.HasIdealVapor() && pt.vapor == nil
}

// holdVapor takes into the point's fugacities all that the vapor adds to Raoult's law in the measured state.
func holdVapor(m *thermo.Mixture, pt *finitePoint) {
	const trace = 1e-9 // keeps an absent component's logarithm finite
	x, y, lnGamma := make([]float64, pt.n), make([]float64, pt.n), make([]float64, pt.n)
	raoult := 0.0
	for i := range x {
		raoult += pt.x[i] * m.Pure[i].Psat.At(pt.tK)
	}
	for i := range x {
		x[i], y[i] = pt.x[i]+trace, pt.y[i]+trace
		if !pt.hasY {
			y[i] = x[i] * m.Pure[i].Psat.At(pt.tK) / raoult
		}
	}
	m.Vapor().ImpliedLnGamma(m.Pure, pt.tK, pt.pKPa, x, y, lnGamma)
	for i := range x {
		pt.fugacity[i] = y[i] * pt.pKPa / (x[i] * thermo.Exp(lnGamma[i]))
	}
}

func scaledResiduals(m *thermo.Mixture, pt *finitePoint, k, r []float64) {
	pt.scale(m.BubblePressure(pt.tK, pt.liquid(), k), k, r)
}

func scaledUnderHeldVapor(m *thermo.Mixture, pt *finitePoint, k, r []float64) {
	m.Liquid.LnGamma(pt.tK, pt.liquid(), k)
	p := 0.0
	for i := range k {
		k[i] = thermo.Exp(k[i]) * pt.fugacity[i]
		p += pt.x[i] * k[i]
	}
	for i := range k {
		k[i] /= p
	}
	pt.scale(p, k, r)
}

func (pt *finitePoint) scale(pKPa float64, k, r []float64) {
	r[0] = math.Log(pKPa/pt.pKPa) * pt.perLnP
	for row, i := range pt.comparedVapors() {
		r[1+row] = (k[i]*pt.x[i] - pt.y[i]) * pt.perY[i]
	}
}

func binaryScaled(b *binaryKernel, pt *finitePoint, rows *responses) {
	p1, p2 := b.partialPressures(pt)
	y1 := p1 / (p1 + p2)
	rows[0] = response{math.Log((p1+p2)/pt.pKPa) * pt.perLnP, y1 * pt.perLnP, (1 - y1) * pt.perLnP}
	slope := y1 * (1 - y1) * pt.perY[0]
	rows[1] = response{(y1 - pt.y[0]) * pt.perY[0], slope, -slope}
}
