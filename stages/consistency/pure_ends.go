package consistency

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const endNeighbors = 4

// infiniteDilution compares the two routes to each limiting ln γ: Kojima, Moon and
// Ochi (1990), doi:10.1016/0378-3812(90)85108-M.
func infiniteDilution(s *subject) vle.Verdict {
	gaps, reason := limitGaps(s)
	if reason != "" {
		return notApplicable("%s", reason)
	}
	return under(max(gaps[0], gaps[1]), s.rules.Limits.InfiniteDilutionPercent, "the limits differ by %.1f%% for dilute %s and by %.1f%% for dilute %s",
		gaps[0], s.pool.Compounds[0].Name, gaps[1], s.pool.Compounds[1].Name)
}

// limitGaps returns by how many percent the routes differ for each component, or why that means nothing.
func limitGaps(s *subject) (gaps [2]float64, reason string) {
	ratio, err := fitRatio(s)
	if err != nil {
		return gaps, err.Error()
	}
	// A series of this order implies a ratio of the same order as the fitted one.
	series, err := fitGibbs(s.mixed, ratio.order-1)
	if err != nil {
		return gaps, err.Error()
	}
	ln := make([]float64, 2)
	for i := range gaps {
		legendreLnGamma(series, float64(i), ln)
		fromRatio := ratio.At(float64(i)) * float64(1-2*i)
		if max(math.Abs(fromRatio), math.Abs(ln[i])) < 2*nearlyIdeal {
			return gaps, fmt.Sprintf("nearly ideal: the limiting ln γ of %s is only %.3f, so a ratio to it would be noise", s.pool.Compounds[i].Name, fromRatio)
		}
		gaps[i] = 100 * math.Abs(ln[i]/fromRatio-1)
	}
	return gaps, ""
}

// pureEnds compares the pressure of each pure component, measured or extrapolated,
// with its vapor-pressure equation; after Kang et al. (2010), doi:10.1021/je1002169.
func pureEnds(s *subject) vle.Verdict {
	var details []string
	worst, judged := 0.0, false
	for i, c := range s.pool.Compounds {
		lnGap, how := s.end(i)
		if !lnGap.OK {
			details = append(details, fmt.Sprintf("no data near pure %s", c.Name))
			continue
		}
		gap := 100 * math.Expm1(lnGap.V)
		worst, judged = max(worst, math.Abs(gap)), true
		details = append(details, fmt.Sprintf("%s %+.2f%% (%s)", c.Name, gap, how))
	}
	if !judged {
		return notApplicable("%s", strings.Join(details, "; "))
	}
	return under(worst, s.rules.Limits.PureEndsPercent, "%s", strings.Join(details, "; "))
}

// end returns the logarithm of a component's pure pressure over the catalog's, and how that was found.
func (s *subject) end(i int) (lnGap vle.Opt, how string) {
	if measured := s.measuredEnd(i); measured.OK {
		return measured, "measured"
	}
	return s.extrapolatedEnd(i), "extrapolated"
}

func (s *subject) measuredEnd(i int) (lnGap vle.Opt) {
	sum, n := 0.0, 0.0
	for _, p := range s.all {
		if p.x[i] == 1 {
			sum, n = sum+math.Log(p.p/s.catalog[i].Psat.At(p.t)), n+1
		}
	}
	if n == 0 {
		return vle.Opt{}
	}
	return vle.Some(sum / n)
}

// extrapolatedEnd follows ln γ of the abundant component to its pure state, where any value
// but 0 is an error in the pressure. It does so on the gap between the data and their own
// fit, which varies slowly. Where y was not measured, the fit's y serves.
func (s *subject) extrapolatedEnd(i int) (lnGap vle.Opt) {
	near := slices.DeleteFunc(slices.Clone(s.all), func(p point) bool { return p.x[0] == 0 || p.x[1] == 0 || p.hasY && p.y[i] == 0 })
	slices.SortStableFunc(near, func(a, b point) int { return cmp.Compare(a.x[1-i], b.x[1-i]) })
	if len(near) < fewestPoints || near[0].x[1-i] > endReach || s.ownFit().Failure != nil {
		return vle.Opt{}
	}
	near, k := near[:endNeighbors], make([]float64, 2)
	gaps := column(near, func(p *point) float64 {
		gap := math.Log(p.p / s.ownFit().Mixture().BubblePressure(p.t, p.x[:2], k))
		if p.hasY {
			gap += math.Log(p.y[i] / (k[i] * p.x[i]))
		}
		return gap
	})
	// By Gibbs-Duhem, ln γ leaves 0 with the square of the other component's fraction.
	squares := column(near, func(p *point) float64 { return p.x[1-i] * p.x[1-i] })
	degree := 1
	if squares[len(squares)-1] < 2*squares[0] {
		degree = 0 // the points are too close together to give a slope
	}
	line, err := lsq.FitPolynomial(squares, gaps, degree)
	if err != nil {
		return vle.Opt{}
	}
	return vle.Some(line.At(0))
}

// independentPure keeps a set's pure ends from being compared with themselves.
func independentPure(s *subject) string {
	return unless(!slices.ContainsFunc(s.catalog, func(p thermo.Pure) bool { return p.Psat.Confined }), "a vapor pressure comes from the input's own pure points")
}
