package consistency

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"congener/internal/lsq"
	"congener/internal/vle"
)

// The limits of the statistics up to which a factor of the quality is 1. They are part of its definition, and not settings.
const (
	qualityAreaLimit             = 5.0
	qualityHeringtonLimit        = 10.0
	qualityVanNessLimit          = 1.0
	qualityPointLimit            = 5.0
	qualityInfiniteDilutionLimit = 30.0
	qualityPureLimit             = 1.0
)

const (
	// A statistic counts up to worstMultiple times its limit, so that no factor is under 0.1.
	worstMultiple = 10
	// untestedFactor is what a Gibbs-Duhem test counts for if it cannot run.
	untestedFactor = 0.5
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
		q.Herington = heringtonFactor(s)
		q.InfiniteDilution = infiniteDilutionFactor(s)
	}
	if s.meets(isothermal, vaporMeasured) {
		q.Point = pointFactor(s.withGammas)
	}
	q.Overall = overallQuality(q)
	return q
}

// overallQuality returns the factor of the pure ends times the mean of the other four. It is missing if the first is.
func overallQuality(q vle.Quality) vle.Opt {
	if !q.Pure.OK {
		return vle.Opt{}
	}
	sum := q.Herington.Or(untestedFactor) + q.VanNess.Or(untestedFactor) + q.Point.Or(untestedFactor) + q.InfiniteDilution.Or(untestedFactor)
	return vle.Some(q.Pure.V * sum / 4)
}

// qualityFactor is the limit over the mean size of the statistics, each of which is first held between the limit and
// ten times that. So it is 1 if every statistic is within the limit, and never under 0.1.
func qualityFactor(limit float64, statistics ...float64) vle.Opt {
	sum := 0.0
	for _, statistic := range statistics {
		sum += min(max(math.Abs(statistic), limit), worstMultiple*limit)
	}
	return vle.Some(limit * float64(len(statistics)) / sum)
}

// heringtonFactor rates the area deviation D of an isotherm, or D − J of an isobar.
func heringtonFactor(s *subject) vle.Opt {
	curve, err := s.ratioCurve()
	switch {
	case err != nil:
		return vle.Opt{}
	case math.Abs(curve.netArea) < nearlyIdeal:
		return vle.Some(1) // so small an area is no fault, however large a share of the whole it is
	case s.set.Condition == vle.Isobaric:
		return qualityFactor(qualityHeringtonLimit, curve.areaDeviation()-heringtonJ(s.temperaturesK()))
	default:
		return qualityFactor(qualityAreaLimit, curve.areaDeviation())
	}
}

// vanNessFactor rates the two deviations of the test van-ness-nist.
func vanNessFactor(s *subject) vle.Opt {
	fit := s.flexibleFit()
	if fit.Failure != nil {
		return vle.Opt{}
	}
	inP, inY := meanDeviationsPercent(fit, s.withGammas)
	return qualityFactor(qualityVanNessLimit, inP, inY)
}

// infiniteDilutionFactor rates the two gaps of the test infinite-dilution.
func infiniteDilutionFactor(s *subject) vle.Opt {
	gaps, err := s.dilutionGapsPercent()
	if err != nil {
		return vle.Opt{}
	}
	return qualityFactor(qualityInfiniteDilutionLimit, gaps[0], gaps[1])
}

// pureFactor rates the two gaps of the test pure-ends. For an end that the data do not reach,
// it takes the mean deviation in P of the set's own fit, which rests on that vapor pressure.
func pureFactor(s *subject) vle.Opt {
	var gapsPercent []float64
	for i := range s.pure {
		lnGap, _ := s.pureGap(i)
		switch {
		case lnGap.OK:
			gapsPercent = append(gapsPercent, 100*math.Expm1(lnGap.V))
		case s.flexibleFit().Failure == nil:
			inP, _ := meanDeviationsPercent(s.flexibleFit(), s.points)
			gapsPercent = append(gapsPercent, inP)
		default:
			return vle.Opt{}
		}
	}
	return qualityFactor(qualityPureLimit, gapsPercent...)
}

// pointFactor rates how far the slope of gE/RT is from ln(γ1/γ2). The Gibbs-Duhem equation makes them equal on an isotherm.
func pointFactor(points []point) vle.Opt {
	const step = 1e-6
	gibbs := fitPade(points)
	if gibbs == nil {
		return vle.Opt{}
	}
	meanGap := 0.0
	for _, p := range points {
		slope := (gibbs(p.x[0]+step) - gibbs(p.x[0]-step)) / (2 * step)
		meanGap += math.Abs(slope-p.lnGammaRatio()) / float64(len(points))
	}
	return qualityFactor(qualityPointLimit, 100*meanGap)
}

const (
	// padeParameters counts a0 to a3, and b.
	padeParameters = 5
	// padeGridSteps is the number of steps in which b goes from 0 toward 1, and toward −1.
	padeGridSteps = 20
)

// fitPade returns the curve gE/RT = x1 x2 (a0 + a1 z + a2 z² + a3 z³)/(1 + b z), with z = 2 x1 − 1, that fits
// the points best. It returns nil unless they have more compositions than the curve has parameters.
func fitPade(points []point) func(x1 float64) float64 {
	if lsq.CountDistinct(column(points, (*point).x1)) <= padeParameters {
		return nil
	}
	measured := column(points, (*point).excessGibbs)
	var best func(float64) float64
	leastDistance := math.Inf(1)

	// The curve is linear in all but b. So b is tried on a grid, with |b| < 1 to keep the pole outside the mixtures.
	for step := 1 - padeGridSteps; step < padeGridSteps; step++ {
		b := float64(step) / padeGridSteps
		var design []float64
		for _, p := range points {
			design = append(design, padeTerms(p.x[0], b)...)
		}
		a, err := lsq.Linear(design, measured)
		if err != nil {
			continue
		}
		curve := func(x1 float64) float64 { return floats.Dot(a, padeTerms(x1, b)) }
		fitted := column(points, func(p *point) float64 { return curve(p.x[0]) })
		if distance := floats.Distance(fitted, measured, 2); distance < leastDistance {
			best, leastDistance = curve, distance
		}
	}
	return best
}

// padeTerms returns what a0 to a3 are multiplied by.
func padeTerms(x1, b float64) []float64 {
	z := 2*x1 - 1
	first := x1 * (1 - x1) / (1 + b*z)
	return []float64{first, first * z, first * z * z, first * z * z * z}
}
