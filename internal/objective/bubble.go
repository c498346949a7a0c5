package objective

import (
	"math"

	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// The error after a Newton step is of the order of its square, so a step this small is the last.
	lastStepK        = 1e-5
	maxStepK         = 40.0
	bubbleIterations = 40
)

// bubble is Σ (calc/exp − 1)² over the bubble temperature of an isobar, or else the bubble pressure, and over
// each K. Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857, eq 34.
//
// Its guide replaces each bubble temperature by one Newton step from the measured T.
var bubble = &Objective{Name: vle.ObjectiveBubble, byDefault: true, finite: &finiteResiduals{
	rows: func(pt *finitePoint) int {
		if pt.hasY {
			return 1 + pt.n
		}
		return 1
	},
	indirect:   true,
	exact:      finiteFormula{general: bubbleResiduals, binary: binaryBubble, leavesT: true},
	guide:      finiteFormula{general: bubbleAtMeasuredT, binary: binaryBubbleAtMeasuredT},
	needsGuide: (*finiteBlock).hasIsobar,
}}

func bubbleResiduals(m *thermo.Mixture, pt *finitePoint, k, r []float64) {
	if pt.sample.AtMeasuredT {
		bubbleAtMeasuredT(m, pt, k, r)
		return
	}
	t, _ := m.Bubble(false, pt.tK, pt.pKPa, pt.liquid(), k)
	r[0] = t/pt.tK - 1
	relativeK(pt, k, r[1:])
}

func bubbleAtMeasuredT(m *thermo.Mixture, pt *finitePoint, k, r []float64) {
	ratio := m.BubblePressure(pt.tK, pt.liquid(), k) / pt.pKPa
	r[0] = ratio - 1
	if !pt.sample.AtMeasuredT {
		slope := 0.0 // about that of ln P in T
		for i := range k {
			slope += pt.x[i] * k[i] * pt.slope[i]
		}
		r[0] = -math.Log(ratio) / (slope * pt.tK)
	}
	relativeK(pt, k, r[1:])
}

func relativeK(pt *finitePoint, k, r []float64) {
	for i := range r {
		r[i] = k[i]*pt.x[i]/pt.y[i] - 1
	}
}

func binaryBubble(b *binaryKernel, pt *finitePoint, rows *responses) {
	if pt.sample.AtMeasuredT {
		binaryBubbleAtMeasuredT(b, pt, rows)
	} else {
		binaryBubbleAtMeasuredP(b, pt, rows)
	}
}

func binaryBubbleAtMeasuredT(b *binaryKernel, pt *finitePoint, rows *responses) {
	p1, p2 := b.partialPressures(pt)
	inverse, ratio := 1/(p1+p2), (p1+p2)/pt.pKPa
	y1, y2 := p1*inverse, p2*inverse
	if pt.sample.AtMeasuredT {
		rows[0] = response{ratio - 1, ratio * y1, ratio * y2}
	} else {
		// This is only a guide, so a slope that does not depend on the parameters will do.
		scale := -1 / (pt.tK * (pt.x[0]*pt.slope[0] + pt.x[1]*pt.slope[1]))
		rows[0] = response{scale * math.Log(ratio), scale * y1, scale * y2}
	}
	k1, k2 := y1/pt.y[0], y2/pt.y[1]
	rows[1] = response{k1 - 1, k1 * y2, -k1 * y2}
	rows[2] = response{k2 - 1, -k2 * y1, k2 * y1}
}

// binaryBubbleAtMeasuredP finds the bubble temperature by Newton's method. Its derivatives follow from the implicit function theorem.
func binaryBubbleAtMeasuredP(b *binaryKernel, pt *finitePoint, rows *responses) {
	liquid, t := &b.mixture.Liquid, pt.tK
	fugacity, slope := [2]float64(pt.fugacity[:2]), [2]float64(pt.slope[:2])
	for range bubbleIterations {
		b.evaluate(t, pt)
		theta12 := (liquid.Pairs[0][1].AT/liquid.R - b.terms.Theta[0]) / t
		theta21 := (liquid.Pairs[1][0].AT/liquid.R - b.terms.Theta[1]) / t
		var partial, byT [2]float64 // each partial pressure, and its logarithmic slope in T
		for i := range 2 {
			partial[i] = pt.x[i] * fugacity[i] * thermo.Exp(b.gamma.Ln[i])
			byT[i] = slope[i] + b.gamma.DTheta[i][0]*theta12 + b.gamma.DTheta[i][1]*theta21
		}
		total := partial[0] + partial[1]
		y1, y2 := partial[0]/total, partial[1]/total
		mean, gap := y1*byT[0]+y2*byT[1], math.Log(total/pt.pKPa)
		// The step is taken in 1/T, in which ln P is nearly straight.
		step := -gap / (mean + gap/t)
		if math.Abs(step) < lastStepK {
			k1, k2 := y1/pt.y[0]*(1+(byT[0]-mean)*step), y2/pt.y[1]*(1+(byT[1]-mean)*step)
			t1, t2 := -y1/mean, -y2/mean
			rows[0] = response{(t+step)/pt.tK - 1, t1 / pt.tK, t2 / pt.tK}
			rows[1] = response{k1 - 1, k1 * (1 + byT[0]*t1), k1 * byT[0] * t2}
			rows[2] = response{k2 - 1, k2 * byT[1] * t1, k2 * (1 + byT[1]*t2)}
			return
		}
		if !(mean > 0) {
			break
		}
		t -= math.Copysign(min(math.Abs(step), maxStepK), gap)
		for i := range 2 {
			fugacity[i], slope[i] = b.mixture.Pure[i].Fugacity(t)
		}
	}
	rows[0].value = math.NaN()
}
