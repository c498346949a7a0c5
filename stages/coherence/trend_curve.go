package coherence

import (
	"math"

	"congener/internal/lsq"
	"congener/internal/vle"
)

// The trend curve is a line from 2 distinct x2, a quadratic from 4 and a cubic from 8.
// A higher degree on fewer points would bend to the very points that it is to judge.
const (
	quadraticFrom = 4
	cubicFrom     = 8
)

// trendCurve is a least-squares polynomial of ln alpha12 in the solvent model's ln K2.
// The trend rule and the pair rule use it to choose which of two dilute points to keep.
type trendCurve struct {
	polynomial lsq.Polynomial
	spanOfX2   vle.Interval
	// isFitted is false if there were no points, or if the fit failed.
	isFitted bool
}

func fitTrendCurve(samples []vle.Sample) trendCurve {
	if len(samples) == 0 {
		return trendCurve{}
	}
	var x2, lnK2, lnAlpha12 []float64
	for _, s := range samples {
		x2 = append(x2, s.Solvent.X2)
		lnK2 = append(lnK2, math.Log(s.Solvent.K2))
		lnAlpha12 = append(lnAlpha12, math.Log(s.Alpha12.V))
	}
	polynomial, err := lsq.FitPolynomial(lnK2, lnAlpha12, trendDegree(lsq.CountDistinct(x2)))
	return trendCurve{
		polynomial: polynomial,
		spanOfX2:   vle.Span(samples, func(s vle.Sample) float64 { return s.Solvent.X2 }),
		isFitted:   err == nil,
	}
}

func trendDegree(distinctX2 int) int {
	switch {
	case distinctX2 >= cubicFrom:
		return 3
	case distinctX2 >= quadraticFrom:
		return 2
	default:
		return min(1, distinctX2-1)
	}
}

// distance returns how far a point lies from the curve, in ln alpha12; or 0 if there is no curve.
func (c trendCurve) distance(s vle.Sample) float64 {
	if !c.isFitted {
		return 0
	}
	return math.Abs(math.Log(s.Alpha12.V) - c.polynomial.At(math.Log(s.Solvent.K2)))
}

// interpolates reports whether the curve was fitted to points on both sides of a sample.
func (c trendCurve) interpolates(s vle.Sample) bool {
	return c.isFitted && c.spanOfX2.Min < s.Solvent.X2 && s.Solvent.X2 < c.spanOfX2.Max
}
