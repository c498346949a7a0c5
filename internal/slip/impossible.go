package slip

import (
	"fmt"
	"math"

	"congener/internal/lists"
	"congener/internal/vle"
)

const (
	// Since no activity exceeds 1, no liquid boils above the sum of the pure vapor pressures, which two liquids that do not mix
	// reach. This factor on the sum leaves room for a real vapor, and for a vapor pressure that is somewhat off.
	highestShareOfSum = 1.3
	// A gas does not lower the pressure of its solvent by much. This factor on the
	// lowest vapor pressure leaves room for a gas that binds its solvent.
	lowestShareOfLeast = 0.1
)

// Impossibility says why no liquid could give most of the accepted points that have T and P. It is "" if some liquid could.
func Impossibility(sets []*vle.Dataset, compounds []*vle.Compound) string {
	samples := lists.Filter(vle.AcceptedPoints(sets...), func(s vle.Sample) bool { return s.TK.OK && s.PkPa.OK })
	var tooHigh, tooLow int
	for _, s := range samples {
		pure := vaporPressuresAt(s.TK.V, compounds)
		// A gas can be dissolved at any pressure, so with a gas there is no upper limit.
		switch {
		case !pure.hasGas && s.PkPa.V > highestShareOfSum*pure.sumKPa:
			tooHigh++
		case pure.hasGas && s.PkPa.V < lowestShareOfLeast*pure.leastKPa:
			tooLow++
		}
	}
	switch {
	case 2*tooHigh > len(samples):
		return fmt.Sprintf("most pressures are over %g times the sum of the pure vapor pressures", highestShareOfSum)
	case 2*tooLow > len(samples):
		return "most pressures are far too low for a liquid at these temperatures"
	}
	return ""
}

// vaporPressures sums up the vapor pressures of some compounds at one temperature.
type vaporPressures struct {
	sumKPa, leastKPa float64
	// hasGas means that some compound is at or above its critical temperature. It counts with its vapor pressure at Tc.
	hasGas bool
}

func vaporPressuresAt(tK float64, compounds []*vle.Compound) vaporPressures {
	pure := vaporPressures{leastKPa: math.Inf(1)}
	for _, c := range compounds {
		psatKPa := c.Psat.At(tK)
		if c.CriticalK.OK && tK >= c.CriticalK.V {
			pure.hasGas = true
			psatKPa = c.Psat.At(c.CriticalK.V)
		}
		pure.sumKPa += psatKPa
		pure.leastKPa = min(pure.leastKPa, psatKPa)
	}
	return pure
}
