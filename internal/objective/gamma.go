package objective

import (
	"congener/internal/thermo"
	"congener/internal/vle"
)

// gamma minimizes Σ (γ calculated − γ measured)² over the components, at the measured T.
// The measured γ follows from T, P, x and y, so a point without y has no residuals.
var gamma = &Objective{
	Name: vle.ObjectiveGamma,
	finite: &finiteDefinition{
		rows: func(pt *finitePoint) int {
			if pt.hasY {
				return pt.n
			}
			return 0
		},
		prepare: prepareMeasuredLnGamma,
		exact:   finiteFormula{general: gammaResiduals, binary: binaryGamma, ignoresVapor: true},
	},
}

// gibbs minimizes Σ (gE/RT calculated − gE/RT measured)² at the measured T, as the direct test of consistency needs it.
var gibbs = &Objective{
	Name:            vle.ObjectiveGibbs,
	consistencyOnly: true,
	finite: &finiteDefinition{
		rows: func(pt *finitePoint) int {
			if pt.hasY {
				return 1
			}
			return 0
		},
		prepare: prepareMeasuredLnGamma,
		exact:   finiteFormula{general: gibbsResidual, binary: binaryGibbs, ignoresVapor: true},
	},
}

// prepareMeasuredLnGamma stores the ln γ that a point implies under the mixture's vapor.
func prepareMeasuredLnGamma(m *thermo.Mixture, pt *finitePoint) {
	m.Vapor().ImpliedLnGamma(m.Pure, pt.tK, pt.pKPa, pt.liquid(), pt.y[:pt.n], pt.measuredLnGamma[:pt.n])
}

func gammaResiduals(m *thermo.Mixture, pt *finitePoint, lnGamma, r []float64) {
	m.Liquid.LnGamma(pt.tK, pt.liquid(), lnGamma)
	for i, ln := range lnGamma {
		r[i] = thermo.Exp(ln) - thermo.Exp(pt.measuredLnGamma[i])
	}
}

// binaryGamma is the closed form of gammaResiduals.
func binaryGamma(b *binaryKernel, pt *finitePoint, rows *binaryRows) {
	b.evaluate(pt.tK, pt)
	gamma1, gamma2 := thermo.Exp(b.gamma.Ln[0]), thermo.Exp(b.gamma.Ln[1])
	rows[0] = binaryRow{value: gamma1 - thermo.Exp(pt.measuredLnGamma[0]), by1: gamma1}
	rows[1] = binaryRow{value: gamma2 - thermo.Exp(pt.measuredLnGamma[1]), by2: gamma2}
}

func gibbsResidual(m *thermo.Mixture, pt *finitePoint, lnGamma, r []float64) {
	m.Liquid.LnGamma(pt.tK, pt.liquid(), lnGamma)
	r[0] = gibbsDeviation(pt, lnGamma)
}

// binaryGibbs is the closed form of gibbsResidual.
func binaryGibbs(b *binaryKernel, pt *finitePoint, rows *binaryRows) {
	b.evaluate(pt.tK, pt)
	rows[0] = binaryRow{value: gibbsDeviation(pt, b.gamma.Ln[:]), by1: pt.x[0], by2: pt.x[1]}
}

// gibbsDeviation returns calculated − measured of gE/RT = Σ xi ln γi.
func gibbsDeviation(pt *finitePoint, lnGamma []float64) float64 {
	deviation := 0.0
	for i, ln := range lnGamma {
		deviation += pt.x[i] * (ln - pt.measuredLnGamma[i])
	}
	return deviation
}
