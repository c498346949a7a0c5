package objective

import "congener/internal/vle"

var (
	// alpha is Σ w (alpha12 calc − exp)². Puentes et al. (2018), doi:10.1021/acs.jced.7b00770, eq 9.
	alpha = &Objective{Name: vle.ObjectiveAlpha, byDefault: true, trace: &traceResiduals{weights: byUncertainty}}
	// k1 is the same in K1: eq 10 of that paper.
	k1 = &Objective{Name: vle.ObjectiveK, trace: &traceResiduals{inK1: true, weights: byUncertainty}}
	// lnAlpha is Σ w ln²(alpha12 calc/exp), in which small volatilities count too.
	lnAlpha = &Objective{Name: vle.ObjectiveLnAlpha, byDefault: true, trace: &traceResiduals{logarithmic: true, weights: byRelativeUncertainty}}
)

func byUncertainty(measured []vle.Measure) []float64 {
	return normalized(measured, func(m vle.Measure) float64 { return 1 / m.U.V })
}

func byRelativeUncertainty(measured []vle.Measure) []float64 {
	return normalized(measured, func(m vle.Measure) float64 { return m.V / m.U.V })
}

// normalized returns weights that sum to 1. They are equal unless every point has an uncertainty.
func normalized(measured []vle.Measure, weightOf func(vle.Measure) float64) []float64 {
	allStated := true
	for _, m := range measured {
		allStated = allStated && m.U.Or(0) > 0
	}
	weights, sum := make([]float64, len(measured)), 0.0
	for i, m := range measured {
		weights[i] = 1
		if allStated {
			weights[i] = weightOf(m)
		}
		sum += weights[i]
	}
	for i := range weights {
		weights[i] /= sum
	}
	return weights
}
