package fit

import "math"

// outlierCost is the K of Robust. A residual of some 50 usual errors has s = K, and beyond that it loses its pull.
const outlierCost = 100.0

// Robust is a Loss for residuals that are in units of their usual errors. A residual r costs
//
//	K ln(1 + s/K)     s = 2 (√(1 + r²) − 1)     K = 100
//
// That is the square of a small residual, and about twice the size of a large one, which thus cannot pull a whole fit.
// The cost of a gross outlier grows only as its logarithm.
type Robust struct{}

// Root implements Loss.
func (Robust) Root(r float64) (value, slope float64) {
	if r == 0 {
		return 0, 1 // the limit, where the formula for the slope gives 0/0
	}
	hypotenuse := math.Sqrt(1 + r*r)
	s := 2 * r * r / (1 + hypotenuse) // equal to 2 (hypotenuse − 1), which would cancel at small r
	value = math.Copysign(math.Sqrt(outlierCost*math.Log1p(s/outlierCost)), r)
	slope = r / (hypotenuse * (1 + s/outlierCost) * value)
	return value, slope
}
