package coherence

import (
	"math"

	"congener/internal/lsq"
	"congener/internal/vle"
)

// The trend curve is a line from 2 distinct x2, a quadratic from 4 and a cubic from 8.
const (
	quadraticFrom = 4
	cubicFrom     = 8
)

// trendCurve is a least-squares polynomial of ln alpha12 in the solvent model's ln K2.
type trendCurve struct {
	polynomial lsq.Polynomial
	span       vle.Interval // of x2
	ok         bool
}

func fitTrendCurve(samples []vle.Sample) trendCurve {
	var x2, lnK2, lnAlpha []float64
	for _, s := range samples {
		x2, lnK2, lnAlpha = append(x2, s.Solvent.X2), append(lnK2, math.Log(s.Solvent.K2)), append(lnAlpha, math.Log(s.Alpha12.V))
	}
	degree := 3
	switch distinct := lsq.Distinct(x2); {
	case distinct == 0:
		return trendCurve{}
	case distinct < quadraticFrom:
		degree = min(1, distinct-1)
	case distinct < cubicFrom:
		degree = 2
	}
	polynomial, err := lsq.FitPolynomial(lnK2, lnAlpha, degree)
	return trendCurve{polynomial: polynomial, span: vle.Span(x2, func(v float64) float64 { return v }), ok: err == nil}
}

// distance is how far a point lies from the curve, in ln alpha12; 0 if there is no curve.
func (c trendCurve) distance(s vle.Sample) float64 {
	if !c.ok {
		return 0
	}
	return math.Abs(math.Log(s.Alpha12.V) - c.polynomial.At(math.Log(s.Solvent.K2)))
}
