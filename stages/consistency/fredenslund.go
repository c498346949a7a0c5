package consistency

import (
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/vle"
)

const (
	// legendreTerms is the number of coefficients in the test's series, which is of order 4.
	legendreTerms = 5
	// The search takes legendreScale as a coefficient's typical size. legendreBound only keeps γ finite.
	legendreScale, legendreBound = 0.5, 50
)

// fredenslund fits a Legendre series of gE/RT to P, T and x alone, and compares the vapor that the series implies
// with the measured one (Fredenslund, Gmehling and Rasmussen 1977, "Vapor-Liquid Equilibria Using UNIFAC").
func fredenslund(s *subject) vle.Verdict {
	mixtures := s.mixtures()
	if distinct := lsq.CountDistinct(column(mixtures, (*point).x1)); distinct <= legendreTerms {
		return notApplicable("needs %d different compositions for its series, and has %d", legendreTerms+1, distinct)
	}

	// bubblePressure leaves the point's K-values in k, where Bubble finds ln γ on entry.
	k := make([]float64, 2)
	bubblePressure := func(series []float64, p *point) float64 {
		legendreLnGamma(series, p.x[0], k)
		return s.vapor.Bubble(s.pure, p.tK, p.x[:2], k)
	}
	problem := lsq.SumOfSquares{
		Rows:    len(mixtures),
		Numeric: true,
		Scale:   slices.Repeat([]float64{legendreScale}, legendreTerms),
		Lower:   slices.Repeat([]float64{-legendreBound}, legendreTerms),
		Upper:   slices.Repeat([]float64{legendreBound}, legendreTerms),
		Eval: func(series, residuals, _ []float64) {
			for i := range mixtures {
				residuals[i] = math.Log(bubblePressure(series, &mixtures[i]) / mixtures[i].pKPa)
			}
		},
	}
	minima, err := lsq.Search(s.ctx, &problem, nil, legendreStarts(s.withGammas))
	if err != nil {
		return notApplicable("the series could not be fitted: %v", err)
	}
	best := minima[0]

	meanInY := 0.0
	for i := range s.withGammas {
		p := &s.withGammas[i]
		bubblePressure(best.P, p)
		meanInY += math.Abs(k[0]*p.x[0]-p.y[0]) / float64(len(s.withGammas))
	}
	rmsInPPercent := 100 * math.Sqrt(best.Cost/float64(len(mixtures)))
	return passIfUnder(meanInY, s.rules.Limits.Fredenslund, "mean |Δy| = %.4f; the series meets P within %.2g%% rms", meanInY, rmsInPPercent)
}

// legendreStarts returns the series of an ideal mixture, and that of the measured gE. The fit to P can have
// more than one minimum, and the second start finds the one that favors the data.
func legendreStarts(points []point) [][]float64 {
	starts := [][]float64{make([]float64, legendreTerms)}
	if measured, err := fitLegendreToGibbs(points, lowestOrder); err == nil {
		padded := make([]float64, legendreTerms)
		copy(padded, measured)
		starts = append(starts, padded)
	}
	return starts
}

// legendreLnGamma writes ln γ1 and ln γ2 into out, for gE/RT = x1 x2 Σ aₖ Lₖ(u), with u = 2 x1 − 1 and the series aₖ.
func legendreLnGamma(series []float64, x1 float64, out []float64) {
	x2 := 1 - x1
	u := 2*x1 - 1

	// Sum the series and its slope in x1. The polynomials and their slopes in u follow from
	// n Lₙ = (2n − 1) u Lₙ₋₁ − (n − 1) Lₙ₋₂ and L′ₙ = n Lₙ₋₁ + u L′ₙ₋₁.
	var sum, sumSlope float64
	previous, current, currentSlope := 0.0, 1.0, 0.0
	for k, coefficient := range series {
		sum += coefficient * current
		sumSlope += 2 * coefficient * currentSlope
		n := float64(k + 1)
		next := ((2*n-1)*u*current - (n-1)*previous) / n
		currentSlope = n*current + u*currentSlope
		previous, current = current, next
	}

	// Each ln γ is where the tangent to gE/RT meets the pure component.
	gibbs := x1 * x2 * sum
	gibbsSlope := (x2-x1)*sum + x1*x2*sumSlope
	out[0] = gibbs + x2*gibbsSlope
	out[1] = gibbs - x1*gibbsSlope
}

// fitLegendreToGibbs returns the Legendre series of the given order that best fits the measured gE/RT.
func fitLegendreToGibbs(points []point, order int) ([]float64, error) {
	// gE/RT is linear in the coefficients, so column k of the design is gE/RT of the series that has only term k.
	var design []float64
	oneTerm := make([]float64, order+1)
	lnGamma := make([]float64, 2)
	for _, p := range points {
		for k := range oneTerm {
			clear(oneTerm)
			oneTerm[k] = 1
			legendreLnGamma(oneTerm, p.x[0], lnGamma)
			design = append(design, p.x[0]*lnGamma[0]+p.x[1]*lnGamma[1])
		}
	}
	return lsq.Linear(design, column(points, (*point).excessGibbs))
}
