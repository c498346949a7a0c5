package consistency

import (
	"fmt"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// fewestPoints is how many mixtures a test needs: one more than the coefficients of the cubic that most tests fit.
	fewestPoints = 5
	// endReach is how near each pure component a test that extrapolates to the ends needs a point.
	endReach = 0.2
)

// requirement returns why a test cannot be applied to a subject, or "" if this requirement is met.
type requirement func(*subject) string

// firstUnmet returns the reason of the first requirement that the subject does not meet, or "".
func (s *subject) firstUnmet(requirements []requirement) string {
	for _, whyNot := range requirements {
		if reason := whyNot(s); reason != "" {
			return reason
		}
	}
	return ""
}

func (s *subject) meets(requirements ...requirement) bool { return s.firstUnmet(requirements) == "" }

func binary(s *subject) string {
	if s.set.Kind != kinds.Binary {
		return "for binary sets only"
	}
	return ""
}

func isothermal(s *subject) string {
	if s.set.Condition != vle.Isothermal {
		return "for isothermal sets only"
	}
	return ""
}

func isobaric(s *subject) string {
	if s.set.Condition != vle.Isobaric {
		return "for isobaric sets only"
	}
	return ""
}

func oneCondition(s *subject) string {
	if s.set.Condition == vle.Mixed {
		return "neither T nor P is constant"
	}
	return ""
}

// activities requires a vapor model and vapor pressures, which turn measurements into activity coefficients.
func activities(s *subject) string {
	virialServes := s.set.VirialRange && s.virial != nil
	if s.set.HighPressure && !virialServes {
		return "the vapor is far from ideal at this pressure or temperature"
	}
	if s.pure == nil {
		return "a vapor pressure is missing from the catalog"
	}
	for _, p := range s.points {
		for i := range s.pure {
			psat := s.pure[i].Psat.At(p.tK)
			if psat <= 0 || math.IsNaN(psat) || math.IsInf(psat, 0) {
				return fmt.Sprintf("the vapor-pressure equation of %s has no value at %.2f K", s.pool.Compounds[i].Name, p.tK)
			}
		}
	}
	return ""
}

// vaporMeasured requires enough mixtures with y. A dilute set has volatilities instead.
func vaporMeasured(s *subject) string {
	if n := len(s.withGammas); !s.kind.Trace && n < fewestPoints {
		return fmt.Sprintf("needs %d mixtures with a measured vapor composition, and has %d", fewestPoints, n)
	}
	return ""
}

// wholeRange requires that the mixtures with y span nearly all of x1.
func wholeRange(s *subject) string { return whyNotSpanning(s.withGammas) }

// wholeLiquidRange requires that the mixtures, with or without y, span nearly all of x1.
func wholeLiquidRange(s *subject) string { return whyNotSpanning(s.mixtures()) }

// whyNotSpanning says why binary points, by rising x1, are too few or too far from an end; or returns "".
func whyNotSpanning(points []point) string {
	if lsq.CountDistinct(column(points, (*point).x1)) < fewestPoints {
		return fmt.Sprintf("needs %d different compositions", fewestPoints)
	}
	first, last := points[0], points[len(points)-1]
	if first.x[0] > endReach || last.x[1] > endReach {
		return fmt.Sprintf("needs a point within %g of each pure component", endReach)
	}
	return ""
}

// independentPure keeps a set's pure ends from being compared with an equation that was drawn through them.
func independentPure(s *subject) string {
	if slices.ContainsFunc(s.catalogPure, func(p thermo.Pure) bool { return p.Psat.Confined }) {
		return "a vapor pressure comes from the input's own pure points"
	}
	return ""
}
