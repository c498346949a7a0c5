package normalize

// Units and compounds that a table does not state are both checked against Raoult's law, y P = x Psat.

import (
	"math"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// These bounds must admit strongly non-ideal mixtures; the wider they are, the fewer tables they can identify.
const (
	// largestMargules bounds an activity coefficient, as in Margules's equation: |ln γ| ≤ largestMargules (1 − x)².
	largestMargules = 3.0
	// largestMinorK bounds K = y/x of the minor components. Where y is not measured, they can raise P
	// by a factor of 1 + largestMinorK (1 − x).
	largestMinorK = 12.0
)

// raoultBand returns the range that ln(y P/(x Psat)) of a component may have, with y = 1 if it is not measured.
// rest is 1 − x, and pureLnP the tolerance that remains for the pure liquid.
func raoultBand(pureLnP, rest float64, hasY bool) vle.Interval {
	halfWidth := pureLnP + largestMargules*rest*rest
	band := vle.Interval{Min: -halfWidth, Max: halfWidth}
	if !hasY {
		band.Max += math.Log1p(largestMinorK * rest)
	}
	return band
}

// idealBinary returns the mixture of two compounds whose activity coefficients are all 1.
func idealBinary(first, second *vle.Compound) *thermo.Mixture {
	return &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 2), Pure: []thermo.Pure{first.Pure(), second.Pure()}}
}
