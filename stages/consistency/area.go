package consistency

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat"

	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// The polynomial of ln(γ1/γ2) is a cubic, whose order rises while R² is under goodRSquared.
	// A higher order follows the points better, and extrapolates worse to the pure ends.
	lowestOrder, highestOrder = 3, 5
	goodRSquared              = 0.99
	// nearlyIdeal is the size of ln(γ1/γ2) below which a ratio to it is noise.
	nearlyIdeal = 0.03
	// rootSearchSteps is the number of intervals of x1 in which a change of the polynomial's sign is sought.
	rootSearchSteps = 100
	// plotSteps is the number of intervals in which the polynomial is drawn.
	plotSteps = 40
	// heringtonConstant is the empirical factor of J in Herington's test.
	heringtonConstant = 150
)

// ratioCurve is a least-squares polynomial of ln(γ1/γ2) in x1.
type ratioCurve struct {
	lsq.Polynomial
	order int
	// netArea is its integral from 0 to 1, and absoluteArea that of its absolute value.
	netArea, absoluteArea float64
}

// ratioCurve returns the set's curve of ln(γ1/γ2), which is fitted only once.
func (s *subject) ratioCurve() (*ratioCurve, error) {
	if s.cachedRatio != nil {
		return s.cachedRatio, nil
	}
	curve, err := fitRatioCurve(s.withGammas)
	s.cachedRatio = curve
	return curve, err
}

func fitRatioCurve(points []point) (*ratioCurve, error) {
	x := column(points, (*point).x1)
	measured := column(points, (*point).lnGammaRatio)
	curve := &ratioCurve{}
	for curve.order = lowestOrder; ; curve.order++ {
		polynomial, err := lsq.FitPolynomial(x, measured, curve.order)
		if err != nil {
			return nil, err
		}
		curve.Polynomial = polynomial
		fitted := column(points, func(p *point) float64 { return polynomial.At(p.x[0]) })
		isGood := stat.RSquaredFrom(fitted, measured, nil) >= goodRSquared
		// The next order has order + 2 coefficients. With no more compositions than that, it would just interpolate.
		nextWouldInterpolate := lsq.CountDistinct(x) <= curve.order+2
		if isGood || nextWouldInterpolate || curve.order == highestOrder {
			break
		}
	}

	// Between two roots the curve keeps its sign. A Gauss rule with highestOrder nodes is exact for it.
	from := 0.0
	for _, to := range append(thermo.Roots(curve.At, rootSearchSteps), 1) {
		part := quad.Fixed(curve.At, from, to, highestOrder, nil, 0)
		curve.netArea += part
		curve.absoluteArea += math.Abs(part)
		from = to
	}
	return curve, nil
}

// areaDeviation returns Redlich and Kister's D = 100 |∫ ln(γ1/γ2)|/∫ |ln(γ1/γ2)|.
func (c *ratioCurve) areaDeviation() float64 { return 100 * math.Abs(c.netArea) / c.absoluteArea }

// areaPlot returns the measured ln(γ1/γ2) of the set with their curve, for the figure.
func (s *subject) areaPlot(curve *ratioCurve) vle.ActivityRatio {
	plot := vle.ActivityRatio{
		DatasetID:  s.set.ID,
		Component1: s.pool.Compounds[0].Name,
		X1:         column(s.withGammas, (*point).x1),
		Measured:   column(s.withGammas, (*point).lnGammaRatio),
	}
	for i := range plotSteps + 1 {
		plot.Fitted = append(plot.Fitted, curve.At(float64(i)/plotSteps))
	}
	return plot
}

// nonIdealRatioCurve returns the set's curve of ln(γ1/γ2), or an error if its area deviation would mean nothing.
func (s *subject) nonIdealRatioCurve() (*ratioCurve, error) {
	curve, err := s.ratioCurve()
	if err != nil {
		return nil, err
	}
	if curve.absoluteArea < nearlyIdeal {
		return nil, fmt.Errorf("nearly ideal: the area of |ln(γ1/γ2)| is only %.3f, so D would be noise", curve.absoluteArea)
	}
	return curve, nil
}

// area is the test of Redlich and Kister (1948), doi:10.1021/ie50458a036.
// By the Gibbs-Duhem equation, ln(γ1/γ2) integrates to 0 over x1 at constant T and P.
func area(s *subject) vle.Verdict {
	curve, err := s.nonIdealRatioCurve()
	if err != nil {
		return notApplicable("%v", err)
	}
	d := curve.areaDeviation()
	return passIfUnder(d, s.rules.Limits.Area, "D = %.3f from a polynomial of order %d", d, curve.order)
}

// herington is the area test with an allowance J for the heat of mixing along an isobar (Herington, J. Inst. Pet. 37
// (1951) 457). D − J keeps its sign, since the unsigned form rejects perfect data.
func herington(s *subject) vle.Verdict {
	curve, err := s.nonIdealRatioCurve()
	if err != nil {
		return notApplicable("%v", err)
	}
	d, j := curve.areaDeviation(), heringtonJ(s.temperaturesK())
	return passIfUnder(d-j, s.rules.Limits.Herington, "D = %.3f, J = %.3f; advisory only", d, j)
}

// heringtonJ returns J = 150 (Tmax − Tmin)/Tmin for a range of boiling points.
func heringtonJ(boilingK vle.Interval) float64 {
	return heringtonConstant * boilingK.Width() / boilingK.Min
}
