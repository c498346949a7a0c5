package objective

import (
	"math"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// The limits of Newton's method for a binary's bubble temperature.
const (
	// lastStepK ends the iteration: the error after a step is of the order of the step's square.
	lastStepK = 1e-5
	// longestStepK keeps a poor model from throwing T out of the range of the vapor pressures.
	longestStepK     = 40.0
	bubbleIterations = 40
)

// bubble minimizes Σ (calculated/measured − 1)² over the bubble temperature of an isobar, or else
// the bubble pressure, and over each K. Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857, eq 34.
//
// Its guide replaces each bubble temperature by one Newton step from the measured T.
var bubble = &Objective{
	Name:      vle.ObjectiveBubble,
	byDefault: true,
	finite: &finiteDefinition{
		rows: func(pt *finitePoint) int {
			if pt.hasY {
				return 1 + pt.n
			}
			return 1
		},
		takesIndirect: true,
		exact:         finiteFormula{general: bubbleResiduals, binary: binaryBubble, solvesForT: true},
		guide:         finiteFormula{general: bubbleAtMeasuredT, binary: binaryBubbleAtMeasuredT},
		needsGuide:    (*finiteBlock).hasIsobar,
	},
}

// bubbleResiduals writes the deviation of the bubble point in T or P, and then in each K.
func bubbleResiduals(m *thermo.Mixture, pt *finitePoint, k, r []float64) {
	if pt.sample.AtMeasuredT {
		bubbleAtMeasuredT(m, pt, k, r)
		return
	}
	tK, _ := m.Bubble(false, pt.tK, pt.pKPa, pt.liquid(), k)
	r[0] = tK/pt.tK - 1
	writeRelativeK(pt, k, r[1:])
}

// bubbleAtMeasuredT is exact for a point of an isotherm. For a point of an isobar it is the guide:
// it turns the deviation in P at the measured T into a deviation in T, to first order.
func bubbleAtMeasuredT(m *thermo.Mixture, pt *finitePoint, k, r []float64) {
	pressureRatio := m.BubblePressure(pt.tK, pt.liquid(), k) / pt.pKPa
	if pt.sample.AtMeasuredT {
		r[0] = pressureRatio - 1
	} else {
		// The slope of ln P in T is about the mean of the pure liquids' slopes, weighted by y.
		lnPSlope := 0.0
		for i := range k {
			lnPSlope += pt.x[i] * k[i] * pt.lnFugacitySlope[i]
		}
		r[0] = -math.Log(pressureRatio) / (lnPSlope * pt.tK)
	}
	writeRelativeK(pt, k, r[1:])
}

// writeRelativeK writes calculated/measured − 1 of each K. For a point without y, r is empty.
func writeRelativeK(pt *finitePoint, k, r []float64) {
	for i := range r {
		r[i] = k[i]*pt.x[i]/pt.y[i] - 1
	}
}

// binaryBubble is the closed form of bubbleResiduals.
func binaryBubble(b *binaryKernel, pt *finitePoint, rows *binaryRows) {
	if pt.sample.AtMeasuredT {
		binaryBubbleAtMeasuredT(b, pt, rows)
	} else {
		binaryBubbleAtMeasuredP(b, pt, rows)
	}
}

// binaryBubbleAtMeasuredT is the closed form of bubbleAtMeasuredT. Its derivatives follow from
//
//	d ln P = y1 d ln p1 + y2 d ln p2     d ln yi = d ln pi − d ln P
func binaryBubbleAtMeasuredT(b *binaryKernel, pt *finitePoint, rows *binaryRows) {
	p1, p2 := b.partialPressures(pt)
	inverseP := 1 / (p1 + p2)
	y1, y2 := p1*inverseP, p2*inverseP
	pressureRatio := (p1 + p2) / pt.pKPa
	if pt.sample.AtMeasuredT {
		rows[0] = binaryRow{value: pressureRatio - 1, by1: pressureRatio * y1, by2: pressureRatio * y2}
	} else {
		// This is only a guide, so a slope of ln P in T that does not depend on the parameters will do.
		perLnP := -1 / (pt.tK * (pt.x[0]*pt.lnFugacitySlope[0] + pt.x[1]*pt.lnFugacitySlope[1]))
		rows[0] = binaryRow{value: perLnP * math.Log(pressureRatio), by1: perLnP * y1, by2: perLnP * y2}
	}
	// At the measured x, the ratio of the calculated to the measured K is that of the y.
	ratio1, ratio2 := y1/pt.y[0], y2/pt.y[1]
	rows[1] = binaryRow{value: ratio1 - 1, by1: ratio1 * y2, by2: -ratio1 * y2}
	rows[2] = binaryRow{value: ratio2 - 1, by1: -ratio2 * y1, by2: ratio2 * y1}
}

// binaryBubbleAtMeasuredP finds the bubble temperature under an ideal vapor by Newton's method.
// If it finds none, the first residual is NaN, which marks the parameters as infeasible.
func binaryBubbleAtMeasuredP(b *binaryKernel, pt *finitePoint, rows *binaryRows) {
	liquid := &b.mixture.Liquid
	tK := pt.tK
	fugacityKPa := [2]float64(pt.fugacityKPa[:2])
	lnFugacitySlope := [2]float64(pt.lnFugacitySlope[:2])
	for range bubbleIterations {
		// Each partial pressure changes with T through the pure liquid's fugacity, and through θ12 and θ21 in γ.
		b.evaluate(tK, pt)
		theta12Slope := (liquid.Pairs[0][1].AT/liquid.R - b.terms.Theta[0]) / tK
		theta21Slope := (liquid.Pairs[1][0].AT/liquid.R - b.terms.Theta[1]) / tK
		var partialKPa, lnPartialSlope [2]float64
		for i := range 2 {
			partialKPa[i] = pt.x[i] * fugacityKPa[i] * thermo.Exp(b.gamma.Ln[i])
			lnPartialSlope[i] = lnFugacitySlope[i] + b.gamma.DTheta[i][0]*theta12Slope + b.gamma.DTheta[i][1]*theta21Slope
		}
		totalKPa := partialKPa[0] + partialKPa[1]
		y1, y2 := partialKPa[0]/totalKPa, partialKPa[1]/totalKPa
		lnPSlope := y1*lnPartialSlope[0] + y2*lnPartialSlope[1]
		lnPExcess := math.Log(totalKPa / pt.pKPa)

		// The step is taken in 1/T, in which ln P is nearly straight.
		stepK := -lnPExcess / (lnPSlope + lnPExcess/tK)
		if math.Abs(stepK) < lastStepK {
			// The last step is applied to y to first order, which saves an evaluation.
			ratio1 := y1 / pt.y[0] * (1 + (lnPartialSlope[0]-lnPSlope)*stepK)
			ratio2 := y2 / pt.y[1] * (1 + (lnPartialSlope[1]-lnPSlope)*stepK)
			// At constant P, the implicit function theorem gives the derivatives of T in ln γ1 and ln γ2.
			tBy1, tBy2 := -y1/lnPSlope, -y2/lnPSlope
			rows[0] = binaryRow{value: (tK+stepK)/pt.tK - 1, by1: tBy1 / pt.tK, by2: tBy2 / pt.tK}
			rows[1] = binaryRow{value: ratio1 - 1, by1: ratio1 * (1 + lnPartialSlope[0]*tBy1), by2: ratio1 * lnPartialSlope[0] * tBy2}
			rows[2] = binaryRow{value: ratio2 - 1, by1: ratio2 * lnPartialSlope[1] * tBy1, by2: ratio2 * (1 + lnPartialSlope[1]*tBy2)}
			return
		}
		// Newton's method cannot go on where P falls with T, or has no value.
		if !(lnPSlope > 0) {
			break
		}
		// A pressure that is too high always calls for a lower T, whatever the sign of a wild step.
		tK -= math.Copysign(min(math.Abs(stepK), longestStepK), lnPExcess)
		for i := range 2 {
			fugacityKPa[i], lnFugacitySlope[i] = b.mixture.Pure[i].Fugacity(tK)
		}
	}
	rows[0].value = math.NaN()
}
