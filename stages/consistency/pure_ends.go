package consistency

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/vle"
)

const (
	// endNeighbors is how many mixtures are extrapolated to a pure end. More would average out more scatter, but lie farther off.
	endNeighbors = 4
	// leastSpanForSlope is the ratio of the largest abscissa to the smallest, below which the points give no safe slope.
	leastSpanForSlope = 2
)

// pureEnds compares the pressure of each pure component, measured or extrapolated,
// with its vapor-pressure equation; after Kang et al. (2010), doi:10.1021/je1002169.
func pureEnds(s *subject) vle.Verdict {
	var details []string
	worstPercent := 0.0
	anyJudged := false
	for i, c := range s.pool.Compounds {
		lnGap, how := s.pureGap(i)
		if !lnGap.OK {
			details = append(details, fmt.Sprintf("no data near pure %s", c.Name))
			continue
		}
		anyJudged = true
		percent := 100 * math.Expm1(lnGap.V)
		worstPercent = max(worstPercent, math.Abs(percent))
		details = append(details, fmt.Sprintf("%s %+.2f%% (%s)", c.Name, percent, how))
	}
	detail := strings.Join(details, "; ")
	if !anyJudged {
		return notApplicable("%s", detail)
	}
	return passIfUnder(worstPercent, s.rules.Limits.PureEndsPercent, "%s", detail)
}

// pureGap returns the logarithm of the set's pressure of pure component i over the catalog's, and a word for how it was found.
func (s *subject) pureGap(i int) (lnGap vle.Opt, how string) {
	if measured := s.measuredPureGap(i); measured.OK {
		return measured, "measured"
	}
	return s.extrapolatedPureGap(i), "extrapolated"
}

// measuredPureGap returns the mean of ln(P/Psat) over the points of pure component i. It is missing if there are none.
func (s *subject) measuredPureGap(i int) vle.Opt {
	var sum, count float64
	for _, p := range s.points {
		if p.x[i] == 1 {
			sum += math.Log(p.pKPa / s.catalogPure[i].Psat.At(p.tK))
			count++
		}
	}
	if count == 0 {
		return vle.Opt{}
	}
	return vle.Some(sum / count)
}

// extrapolatedPureGap follows ln γ of component i to its pure state, where any value but 0 is an error in the pressure.
// What it extrapolates is the residual of ln γ from the set's own fit, which varies more slowly than ln γ itself.
func (s *subject) extrapolatedPureGap(i int) vle.Opt {
	other := 1 - i
	// A y of 0 has no logarithm.
	nearest := lists.Filter(s.mixtures(), func(p point) bool { return !p.hasY || p.y[i] != 0 })
	slices.SortStableFunc(nearest, func(a, b point) int { return cmp.Compare(a.x[other], b.x[other]) })
	if len(nearest) < fewestPoints || nearest[0].x[other] > endReach || s.plainFit().Failure != nil {
		return vle.Opt{}
	}
	nearest = nearest[:endNeighbors]

	// The residual of ln γ is that of the partial pressure. Where y was not measured, the fit's y serves.
	k := make([]float64, 2)
	residuals := column(nearest, func(p *point) float64 {
		residual := math.Log(p.pKPa / s.plainFit().Mixture().BubblePressure(p.tK, p.x[:2], k))
		if p.hasY {
			residual += math.Log(p.y[i] / (k[i] * p.x[i]))
		}
		return residual
	})

	// By the Gibbs-Duhem equation, ln γ leaves 0 with the square of the other component's fraction.
	squares := column(nearest, func(p *point) float64 { return p.x[other] * p.x[other] })
	degree := 1
	if squares[len(squares)-1] < leastSpanForSlope*squares[0] {
		degree = 0
	}
	line, err := lsq.FitPolynomial(squares, residuals, degree)
	if err != nil {
		return vle.Opt{}
	}
	return vle.Some(line.At(0))
}
