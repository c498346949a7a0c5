package objective

import (
	"congener/internal/thermo"
	"congener/internal/vle"
)

// gamma is Σ (γ calc − exp)² over the components, at the measured T.
var gamma = &Objective{Name: vle.ObjectiveGamma, finite: &finiteResiduals{
	prepare: implyLnGamma,
	rows: func(pt *finitePoint) int {
		if pt.hasY {
			return pt.n
		}
		return 0
	},
	exact: finiteFormula{
		anyVapor: true,
		general: func(m *thermo.Mixture, pt *finitePoint, lnGamma, r []float64) {
			m.Liquid.LnGamma(pt.tK, pt.liquid(), lnGamma)
			for i, ln := range lnGamma {
				r[i] = thermo.Exp(ln) - thermo.Exp(pt.lnGamma[i])
			}
		},
		binary: func(b *binaryKernel, pt *finitePoint, rows *responses) {
			b.evaluate(pt.tK, pt)
			gamma1, gamma2 := thermo.Exp(b.gamma.Ln[0]), thermo.Exp(b.gamma.Ln[1])
			rows[0] = response{gamma1 - thermo.Exp(pt.lnGamma[0]), gamma1, 0}
			rows[1] = response{gamma2 - thermo.Exp(pt.lnGamma[1]), 0, gamma2}
		},
	},
}}

// gibbs is Σ (gE/RT calc − exp)² at the measured T, as the direct test needs it.
var gibbs = &Objective{Name: vle.ObjectiveGibbs, testsOnly: true, finite: &finiteResiduals{
	prepare: implyLnGamma,
	rows: func(pt *finitePoint) int {
		if pt.hasY {
			return 1
		}
		return 0
	},
	exact: finiteFormula{
		anyVapor: true,
		general: func(m *thermo.Mixture, pt *finitePoint, lnGamma, r []float64) {
			m.Liquid.LnGamma(pt.tK, pt.liquid(), lnGamma)
			r[0] = gibbsGap(pt, lnGamma)
		},
		binary: func(b *binaryKernel, pt *finitePoint, rows *responses) {
			b.evaluate(pt.tK, pt)
			rows[0] = response{gibbsGap(pt, b.gamma.Ln[:]), pt.x[0], pt.x[1]}
		},
	},
}}

func gibbsGap(pt *finitePoint, lnGamma []float64) float64 {
	gap := 0.0
	for i, ln := range lnGamma {
		gap += pt.x[i] * (ln - pt.lnGamma[i])
	}
	return gap
}

func implyLnGamma(m *thermo.Mixture, pt *finitePoint) {
	m.Vapor().ImpliedLnGamma(m.Pure, pt.tK, pt.pKPa, pt.liquid(), pt.y[:pt.n], pt.lnGamma[:pt.n])
}
