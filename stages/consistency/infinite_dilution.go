package consistency

import (
	"fmt"
	"math"

	"congener/internal/vle"
)

// infiniteDilution is the test of Kojima, Moon and Ochi (1990), doi:10.1016/0378-3812(90)85108-M.
// It compares two routes to each component's ln γ at infinite dilution: from gE/RT, and from ln(γ1/γ2).
func infiniteDilution(s *subject) vle.Verdict {
	gaps, err := s.dilutionGapsPercent()
	if err != nil {
		return notApplicable("%v", err)
	}
	return passIfUnder(max(gaps[0], gaps[1]), s.rules.Limits.InfiniteDilutionPercent,
		"the limits differ by %.1f%% for dilute %s and by %.1f%% for dilute %s",
		gaps[0], s.pool.Compounds[0].Name, gaps[1], s.pool.Compounds[1].Name)
}

// dilutionGapsPercent returns by how much the two routes differ for each component, or why that would mean nothing.
func (s *subject) dilutionGapsPercent() (gaps [2]float64, err error) {
	ratio, err := s.ratioCurve()
	if err != nil {
		return gaps, err
	}
	// A series of this order implies a curve of ln(γ1/γ2) of the same order as the fitted one.
	series, err := fitLegendreToGibbs(s.withGammas, ratio.order-1)
	if err != nil {
		return gaps, err
	}

	// Component 1 is infinitely dilute at x1 = 0, and component 2 at x1 = 1. There the other one's ln γ is 0.
	diluteAtX1 := [2]float64{0, 1}
	fromRatio := [2]float64{ratio.At(0), -ratio.At(1)}
	lnGamma := make([]float64, 2)
	for i := range gaps {
		legendreLnGamma(series, diluteAtX1[i], lnGamma)
		fromGibbs := lnGamma[i]
		// A symmetric mixture's limiting ln γ is twice its area of |ln(γ1/γ2)|, so this is the area test's limit.
		if max(math.Abs(fromRatio[i]), math.Abs(fromGibbs)) < 2*nearlyIdeal {
			return gaps, fmt.Errorf("nearly ideal: the limiting ln γ of %s is only %.3f, so a ratio to it would be noise",
				s.pool.Compounds[i].Name, fromRatio[i])
		}
		gaps[i] = 100 * math.Abs(fromGibbs/fromRatio[i]-1)
	}
	return gaps, nil
}
