package objective

import (
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// alpha minimizes Σ w (alpha12 calculated − alpha12 measured)² for a trace solute.
// Puentes et al. (2018), doi:10.1021/acs.jced.7b00770, eq 9.
var alpha = &Objective{
	Name:      vle.ObjectiveAlpha,
	byDefault: true,
	trace:     &traceDefinition{weights: weightsByUncertainty},
}

// k1 minimizes Σ w (K1 calculated − K1 measured)² for a trace solute.
// Puentes et al. (2018), doi:10.1021/acs.jced.7b00770, eq 10.
var k1 = &Objective{
	Name:  vle.ObjectiveK,
	trace: &traceDefinition{inK1: true, weights: weightsByUncertainty},
}

// lnAlpha minimizes Σ w ln²(alpha12 calculated/alpha12 measured), in which small volatilities count as much as large ones.
var lnAlpha = &Objective{
	Name:      vle.ObjectiveLnAlpha,
	byDefault: true,
	trace:     &traceDefinition{logarithmic: true, weights: weightsByRelativeUncertainty},
}

// weightsByUncertainty returns weights that go as 1/u, as in the paper, and not as 1/u².
func weightsByUncertainty(measured []vle.Measure) []float64 {
	return normalizedWeights(measured, func(m vle.Measure) float64 { return 1 / m.U.V })
}

// weightsByRelativeUncertainty returns weights that go as the inverse of the uncertainty of the logarithm.
func weightsByRelativeUncertainty(measured []vle.Measure) []float64 {
	return normalizedWeights(measured, func(m vle.Measure) float64 { return m.V / m.U.V })
}

// unitWeights gives every point the weight 1.
func unitWeights(measured []vle.Measure) []float64 { return slices.Repeat([]float64{1}, len(measured)) }

// normalizedWeights returns weights that sum to 1. They go as weightOf if every point has an uncertainty, and are else equal.
func normalizedWeights(measured []vle.Measure, weightOf func(vle.Measure) float64) []float64 {
	weights := unitWeights(measured)
	if lists.All(measured, func(m vle.Measure) bool { return m.U.Or(0) > 0 }) {
		weights = lists.Map(measured, weightOf)
	}
	sum := 0.0
	for _, weight := range weights {
		sum += weight
	}
	for i := range weights {
		weights[i] /= sum
	}
	return weights
}
