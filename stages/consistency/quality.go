package consistency

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"congener/internal/lsq"
	"congener/internal/vle"
)

// The limits up to which a factor of the quality is 1. They are part of its definition, and no settings.
const (
	fullArea, fullHerington        = 5.0, 10.0
	fullVanNess, fullPoint         = 1.0, 5.0
	fullInfiniteDilution, fullPure = 30.0, 1.0
	// untested is what a Gibbs-Duhem test counts for if it cannot run.
	untested = 0.5
)

// quality sums up the tests of a binary set, after Kang et al. (2010), doi:10.1021/je1002169.
// Only parts of their formula could be confirmed, so it is not NIST's figure.
func quality(s *subject) vle.Quality {
	if s.set.Correlation || !s.meets(binary, activities) {
		return vle.Quality{}
	}
	q := vle.Quality{Pure: pureFactor(s)}
	if s.meets(vaporMeasured) {
		q.VanNess = vanNessFactor(s)
	}
	if s.meets(oneCondition, vaporMeasured, wholeRange) {
		q.Herington, q.InfiniteDilution = heringtonFactor(s), infiniteDilutionFactor(s)
	}
	if s.meets(isothermal, vaporMeasured) {
		q.Point = pointFactor(s)
	}
	return withOverall(q)
}

func withOverall(q vle.Quality) vle.Quality {
	if q.Pure.OK {
		sum := q.Herington.Or(untested) + q.VanNess.Or(untested) + q.Point.Or(untested) + q.InfiniteDilution.Or(untested)
		q.Overall = vle.Some(q.Pure.V * sum / 4)
	}
	return q
}

// factor is 1 if every statistic is within the limit, and falls to 0.1 as they reach ten times that.
func factor(limit float64, statistics ...float64) vle.Opt {
	sum := 0.0
	for _, v := range statistics {
		sum += min(max(math.Abs(v), limit), 10*limit)
	}
	return vle.Some(limit * float64(len(statistics)) / sum)
}

func heringtonFactor(s *subject) vle.Opt {
	c, err := fitRatio(s)
	switch {
	case err != nil:
		return vle.Opt{}
	case math.Abs(c.net) < nearlyIdeal:
		return vle.Some(1)
	case s.set.Condition == vle.Isobaric:
		return factor(fullHerington, c.deviation()-heringtonJ(s))
	}
	return factor(fullArea, c.deviation())
}

func vanNessFactor(s *subject) vle.Opt {
	if s.flexibleFit().Failure != nil {
		return vle.Opt{}
	}
	inP, inY := s.missPercent(s.mixed)
	return factor(fullVanNess, inP, inY)
}

func infiniteDilutionFactor(s *subject) vle.Opt {
	gaps, reason := limitGaps(s)
	if reason != "" {
		return vle.Opt{}
	}
	return factor(fullInfiniteDilution, gaps[0], gaps[1])
}

// pureFactor takes the mean miss in P of the set's own fit for an end that the data do not reach.
func pureFactor(s *subject) vle.Opt {
	var gaps []float64
	for i := range s.pure {
		lnGap, _ := s.end(i)
		switch {
		case lnGap.OK:
			gaps = append(gaps, 100*math.Expm1(lnGap.V))
		case s.flexibleFit().Failure == nil:
			inP, _ := s.missPercent(s.all)
			gaps = append(gaps, inP)
		default:
			return vle.Opt{}
		}
	}
	return factor(fullPure, gaps...)
}

// pointFactor compares the slope of gE/RT with ln(γ1/γ2), which Gibbs-Duhem makes equal on an isotherm.
func pointFactor(s *subject) vle.Opt {
	const h = 1e-6
	gibbs := fitPade(s.mixed)
	if gibbs == nil {
		return vle.Opt{}
	}
	mean := 0.0
	for _, p := range s.mixed {
		slope := (gibbs(p.x[0]+h) - gibbs(p.x[0]-h)) / (2 * h)
		mean += math.Abs(slope-p.lnRatio()) / float64(len(s.mixed))
	}
	return factor(fullPoint, 100*mean)
}

// fitPade returns the curve gE/RT = x1 x2 (a0 + a1 z + a2 z² + a3 z³)/(1 + b z), with z = 2 x1 − 1, that fits
// best; or nil. It is linear but for b, which is tried on a grid that keeps the pole outside the mixtures.
func fitPade(points []point) func(x1 float64) float64 {
	const terms, steps = 4, 20
	if lsq.Distinct(column(points, x1)) <= terms+1 {
		return nil
	}
	basis := func(x, b float64) []float64 {
		z := 2*x - 1
		first := x * (1 - x) / (1 + b*z)
		return []float64{first, first * z, first * z * z, first * z * z * z}
	}
	var best func(float64) float64
	measured, least := column(points, (*point).gibbs), math.Inf(1)
	for step := 1 - steps; step < steps; step++ {
		b := float64(step) / steps
		var rows [][]float64
		for _, p := range points {
			rows = append(rows, basis(p.x[0], b))
		}
		a, err := lsq.Linear(slices.Concat(rows...), measured)
		if err != nil {
			continue
		}
		curve := func(x float64) float64 { return floats.Dot(a, basis(x, b)) }
		miss := floats.Distance(column(points, func(p *point) float64 { return curve(p.x[0]) }), measured, 2)
		if miss < least {
			best, least = curve, miss
		}
	}
	return best
}
