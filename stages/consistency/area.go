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
	lowestOrder, highestOrder = 3, 5
	goodRSquared              = 0.99
	// nearlyIdeal is the size of ln(γ1/γ2) below which a ratio to it is noise.
	nearlyIdeal = 0.03
)

// ratioCurve is a least-squares polynomial of ln(γ1/γ2) in x1.
type ratioCurve struct {
	lsq.Polynomial
	order int
	// net is its integral from 0 to 1; gross, that of its absolute value.
	net, gross float64
}

// fitRatio raises the order while the fit is poor, as long as it does not come to interpolate the points.
func fitRatio(s *subject) (c ratioCurve, err error) {
	if s.ratio != nil {
		return *s.ratio, nil
	}
	x, f := column(s.mixed, x1), column(s.mixed, (*point).lnRatio)
	for c.order = lowestOrder; ; c.order++ {
		c.Polynomial, err = lsq.FitPolynomial(x, f, c.order)
		if err != nil {
			return c, err
		}
		fitted := column(s.mixed, func(p *point) float64 { return c.At(p.x[0]) })
		if c.order == highestOrder || c.order+3 > lsq.Distinct(x) || stat.RSquaredFrom(fitted, f, nil) >= goodRSquared {
			break
		}
	}
	from := 0.0
	for _, to := range append(thermo.Roots(c.At, 100), 1) {
		part := quad.Fixed(c.At, from, to, highestOrder, nil, 0)
		c.net, c.gross, from = c.net+part, c.gross+math.Abs(part), to
	}
	s.ratio = &c
	return c, nil
}

// activityRatio returns what the area plot shows.
func (s *subject) activityRatio() vle.ActivityRatio {
	const steps = 40
	r := vle.ActivityRatio{DatasetID: s.set.ID, Component1: s.pool.Compounds[0].Name, X1: column(s.mixed, x1), Measured: column(s.mixed, (*point).lnRatio)}
	for i := range steps + 1 {
		r.Fitted = append(r.Fitted, s.ratio.At(float64(i)/steps))
	}
	return r
}

// areaDeviation returns Redlich and Kister's D, or why it means nothing.
func areaDeviation(s *subject) (d float64, c ratioCurve, reason string) {
	c, err := fitRatio(s)
	switch {
	case err != nil:
		return 0, c, err.Error()
	case c.gross < nearlyIdeal:
		return 0, c, fmt.Sprintf("nearly ideal: the area of |ln(γ1/γ2)| is only %.3f, so D would be noise", c.gross)
	}
	return c.deviation(), c, ""
}

func (c *ratioCurve) deviation() float64 { return 100 * math.Abs(c.net) / c.gross }

// area is the test of Redlich and Kister (1948), doi:10.1021/ie50458a036.
func area(s *subject) vle.Verdict {
	d, c, reason := areaDeviation(s)
	if reason != "" {
		return notApplicable("%s", reason)
	}
	return under(d, s.rules.Limits.Area, "D = %.3f from a polynomial of order %d", d, c.order)
}

// herington allows for the heat of mixing of an isobar by its range of boiling points (J. Inst. Pet. 37 (1951) 457).
// D − J keeps its sign, since the unsigned form rejects perfect data.
func herington(s *subject) vle.Verdict {
	d, _, reason := areaDeviation(s)
	if reason != "" {
		return notApplicable("%s", reason)
	}
	j := heringtonJ(s)
	return under(d-j, s.rules.Limits.Herington, "D = %.3f, J = %.3f; advisory only", d, j)
}

func heringtonJ(s *subject) float64 {
	t := vle.Span(s.all, func(p point) float64 { return p.t })
	return 150 * t.Width() / t.Min
}
