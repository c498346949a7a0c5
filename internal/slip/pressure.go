package slip

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

const (
	// pressureSlipsTried is how many ratios of two units are tried. Each one costs a fit.
	pressureSlipsTried = 3
	// sameRatio is the share within which two ratios of units count as one. Bar and atm cannot be told apart by their data.
	sameRatio = 0.02
	// roundingError is more than the arithmetic can leave between two ways to compute the same ratio.
	roundingError = 1e-9
)

// roundRatios stand for the ratios that lie near them, such as 100 for atm/kPa.
var roundRatios = []float64{10, 100, 1e3, 1e4, 1e5, 1e6, 760}

// duplicateUnits are other names of hPa and mmHg, which would only lengthen a message.
var duplicateUnits = []string{"mbar", "Torr"}

// pressureSlips returns the few confusions of two units that come nearest to explaining
// why the pressures are too low by the factor exp(lnShortfall). The nearest is first.
func pressureSlips(lnShortfall float64) []Slip {
	if math.IsNaN(lnShortfall) || math.IsInf(lnShortfall, 0) {
		return nil
	}
	distance := func(factor float64) float64 { return math.Abs(math.Log(factor) - lnShortfall) }
	factors := unitRatios()
	slices.SortStableFunc(factors, func(a, b float64) int { return cmp.Compare(distance(a), distance(b)) })
	return lists.Map(factors[:pressureSlipsTried], pressureSlip)
}

// pressureSlip returns the slip that is corrected by multiplying P by a factor.
func pressureSlip(factor float64) Slip {
	symptom := fmt.Sprintf("P is about %.4g times too low", factor)
	if factor < 1 {
		symptom = fmt.Sprintf("P is about %.4g times too high", 1/factor)
	}
	return Slip{
		Cause:   symptom + ", as if " + confusionsWithRatio(factor),
		Remedy:  correctTheUnit,
		correct: func(s *vle.Stated) { s.PkPa.V *= factor },
	}
}

// unitRatios lists the distinct ratios of two units of pressure: those above 1, the round ones first, and then their inverses.
func unitRatios() []float64 {
	ratios := slices.Clone(roundRatios)
	for _, larger := range vle.PressureUnits {
		for _, smaller := range vle.PressureUnits {
			ratio := larger.Factor / smaller.Factor
			isListed := slices.ContainsFunc(ratios, func(listed float64) bool { return math.Abs(listed/ratio-1) < sameRatio })
			if ratio > 1+sameRatio && !isListed {
				ratios = append(ratios, ratio)
			}
		}
	}
	inverses := lists.Map(ratios, func(ratio float64) float64 { return 1 / ratio })
	return append(ratios, inverses...)
}

// confusionsWithRatio names each confusion of two units that leaves P too low by a factor, as in "bar were labeled kPa".
func confusionsWithRatio(factor float64) string {
	units := lists.Filter(vle.PressureUnits, func(u vle.Unit) bool { return !slices.Contains(duplicateUnits, u.Name) })
	var confusions []string
	for _, meant := range units {
		for _, written := range units {
			if math.Abs(meant.Factor/written.Factor/factor-1) < roundingError {
				confusions = append(confusions, meant.Name+" were labeled "+written.Name)
			}
		}
	}
	return strings.Join(confusions, ", or ")
}
