package coherence

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"congener/internal/vle"
)

const (
	// typicalGrossSize is the size of a typical typing error; see [quantity.errorSize].
	typicalGrossSize = 2.5
	// grossDegreesOfFreedom gives the distribution of typing errors very heavy tails, since any digit may be the wrong one.
	grossDegreesOfFreedom = 2
	// At an end of a set, a smoother that suits the other points may still extrapolate badly. So there the likelihood
	// that weights a smoother is raised to edgeExponent, which makes the weights more even.
	edgeExponent = 0.15
	// For the same reason the odds are divided by endDivisor at an end of a binary set,
	// and by ternaryDivisor throughout a ternary one, in which nearly every point is at some edge.
	endDivisor, ternaryDivisor = 2, 50
	// negligibleWeight, relative to that of the best smoother, saves the cost of those that do not matter.
	negligibleWeight = 1e-6
)

// likeliestOutlier returns the point with the highest odds of a gross error in the quantity.
// It reports false if no point has odds over leastOdds, and an error that is large enough to count.
func (q *quantity) likeliestOutlier(leastOdds float64) (suspect, bool) {
	n := len(q.observations)
	if n < fewestToScreen {
		return suspect{}, false
	}
	degreesOfFreedom := n - 2
	var predictions [][]prediction // [smoother][observation]
	for _, s := range q.smoothers {
		predictions = append(predictions, s.predictAll(q.noiseFloor, degreesOfFreedom)...)
	}

	likeliest := suspect{odds: leastOdds}
	for i := range q.observations {
		o := &q.observations[i]
		mayBeCritical := q.lastMayBeCritical && i == n-1
		if o.isConfirmedPure || mayBeCritical {
			continue
		}
		exponent, divisor := q.edgeAllowance(i)
		mean := averagePrediction(predictions, i, exponent, degreesOfFreedom)
		size := q.errorSize(o, mean.residual)
		odds := mean.oddsOfGrossError(size) / divisor
		if size >= 1 && odds > likeliest.odds {
			likeliest = suspect{
				point:        o.Point,
				odds:         odds,
				finding:      q.describe(o, mean.residual),
				signedSize:   math.Copysign(size, mean.residual),
				sizeByModels: q.sizeByModels(i),
			}
		}
	}
	return likeliest, likeliest.point != nil
}

// edgeAllowance returns the exponent of the smoothers' weights at observation i, and the divisor of its odds.
func (q *quantity) edgeAllowance(i int) (exponent, divisor float64) {
	switch {
	case q.isTernary:
		return edgeExponent, ternaryDivisor
	case q.isEnd(i):
		return edgeExponent, endDivisor
	default:
		return 1, 1
	}
}

// isEnd reports whether observation i is at an end of a binary set. The mixture next to a pure liquid
// counts too, since the curve may do anything between the two.
func (q *quantity) isEnd(i int) bool {
	if i == 0 || i == len(q.observations)-1 {
		return true
	}
	followsPureHeavy := q.observations[i-1].x[1] == 1
	precedesPureLight := q.observations[i+1].x[0] == 1
	return followsPureHeavy || precedesPureLight
}

// meanPrediction is the weighted mean of what all the smoothers say of one observation.
type meanPrediction struct {
	residual, scale float64
	// scatterDensity is the probability density of the measured value, if it is off only by the set's scatter.
	scatterDensity float64
}

// averagePrediction weights each smoother by its likelihood for the observations other than i, raised to the exponent.
func averagePrediction(predictions [][]prediction, i int, exponent float64, degreesOfFreedom int) meanPrediction {
	// The weights are relative to the best smoother's, so that they cannot overflow.
	bestLnLikelihood := math.Inf(-1)
	for _, bySmoother := range predictions {
		bestLnLikelihood = max(bestLnLikelihood, bySmoother[i].lnLikelihood)
	}
	scatter := distuv.StudentsT{Sigma: 1, Nu: float64(degreesOfFreedom)}
	var weights, residual, scale, density float64
	for _, bySmoother := range predictions {
		p := bySmoother[i]
		if weight := math.Exp(exponent * (p.lnLikelihood - bestLnLikelihood)); weight > negligibleWeight {
			weights += weight
			residual += weight * p.residual
			scale += weight * p.scale
			density += weight * scatter.Prob(p.residual/p.scale) / p.scale
		}
	}
	return meanPrediction{residual: residual / weights, scale: scale / weights, scatterDensity: density / weights}
}

// oddsOfGrossError returns the density of the residual as a typing error over its density as scatter.
// size is the residual in units of the least error that counts.
func (m meanPrediction) oddsOfGrossError(size float64) float64 {
	// A mistyped value has the scatter too, so the two widths add in quadrature.
	typicalGrossResidual := typicalGrossSize * m.residual / size
	width := math.Hypot(typicalGrossResidual, m.scale)
	gross := distuv.StudentsT{Sigma: 1, Nu: grossDegreesOfFreedom}
	grossDensity := gross.Prob(m.residual/width) / width
	return grossDensity / m.scatterDensity
}

// sizeByModels returns the size of observation i's error by the model that is nearest to it. It is missing without a model.
func (q *quantity) sizeByModels(i int) vle.Opt {
	o := &q.observations[i]
	isInterior := !q.isTernary && !q.isEnd(i)
	least := math.Inf(1)
	for _, residuals := range q.modelResiduals {
		size := q.errorSize(o, residuals[i])
		// A model that misses both neighbors on one side is biased here, and would meet the point only by chance.
		// So the step from the neighbors counts as well.
		if isInterior && residuals[i-1]*residuals[i+1] > 0 {
			before, after := residuals[i-1], residuals[i+1]
			bias := math.Copysign(min(math.Abs(before), math.Abs(after)), before)
			size = max(size, q.errorSize(o, residuals[i]-bias))
		}
		least = min(least, size)
	}
	return vle.Some(least)
}
