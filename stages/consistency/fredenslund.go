package consistency

import (
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/vle"
)

const legendreTerms = 5 // order 4

// legendreLnGamma writes ln γ for gE/RT = x1 x2 Σ aₖ Lₖ(2 x1 − 1) into out.
func legendreLnGamma(a []float64, x1 float64, out []float64) {
	u, x2 := 2*x1-1, 1-x1
	var sum, slope, previous, dl float64
	l := 1.0
	for k, coefficient := range a {
		sum, slope = sum+coefficient*l, slope+2*coefficient*dl
		n := float64(k + 1)
		previous, l, dl = l, ((2*n-1)*u*l-(n-1)*previous)/n, n*l+u*dl
	}
	g, dg := x1*x2*sum, (x2-x1)*sum+x1*x2*slope
	out[0], out[1] = g+x2*dg, g-x1*dg
}

// fredenslund fits a Legendre series to P, T and x alone, and compares the vapor that it
// implies with the measured one (Fredenslund, Gmehling and Rasmussen 1977, "Vapor-Liquid Equilibria Using UNIFAC").
func fredenslund(s *subject) vle.Verdict {
	points := slices.DeleteFunc(slices.Clone(s.all), func(p point) bool { return p.x[0] == 0 || p.x[1] == 0 })
	if distinct := lsq.Distinct(column(points, x1)); distinct <= legendreTerms {
		return notApplicable("needs %d different compositions for its series, and has %d", legendreTerms+1, distinct)
	}
	k := make([]float64, 2)
	pressure := func(a []float64, p *point) float64 {
		legendreLnGamma(a, p.x[0], k)
		return s.vapor.Bubble(s.pure, p.t, p.x[:2], k)
	}
	problem := lsq.SumOfSquares{
		Rows: len(points), Numeric: true, Scale: slices.Repeat([]float64{0.5}, legendreTerms),
		Lower: slices.Repeat([]float64{-50}, legendreTerms), Upper: slices.Repeat([]float64{50}, legendreTerms),
		Eval: func(a, r, _ []float64) {
			for i := range points {
				r[i] = math.Log(pressure(a, &points[i]) / points[i].p)
			}
		},
	}
	// P can have more than one minimum; a start from the measured gE finds the one that favors the data.
	starts := [][]float64{make([]float64, legendreTerms)}
	if a, err := fitGibbs(s.mixed, lowestOrder); err == nil {
		starts = append(starts, append(a, make([]float64, legendreTerms-len(a))...))
	}
	minima, err := lsq.Search(s.ctx, &problem, nil, starts)
	if err != nil {
		return notApplicable("the series could not be fitted: %v", err)
	}
	mean := 0.0
	for i := range s.mixed {
		p := &s.mixed[i]
		pressure(minima[0].P, p)
		mean += math.Abs(k[0]*p.x[0]-p.y[0]) / float64(len(s.mixed))
	}
	return under(mean, s.rules.Limits.Fredenslund, "mean |Δy| = %.4f; the series meets P within %.2g%% rms", mean, 100*math.Sqrt(minima[0].Cost/float64(len(points))))
}

// fitGibbs returns the coefficients of the Legendre series of the given order that best fits the measured gE/RT.
func fitGibbs(points []point, order int) ([]float64, error) {
	var design []float64
	unit, ln := make([]float64, order+1), make([]float64, 2)
	for _, p := range points {
		for k := range unit {
			clear(unit)
			unit[k] = 1
			legendreLnGamma(unit, p.x[0], ln)
			design = append(design, p.x[0]*ln[0]+p.x[1]*ln[1])
		}
	}
	return lsq.Linear(design, column(points, (*point).gibbs))
}
