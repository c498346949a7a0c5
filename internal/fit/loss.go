package fit

import "math"

// wildCost is the cost, that of some 50 usual errors, beyond which a residual loses its pull.
const wildCost = 100.0

// Robust is the loss K ln(1 + s/K) of s = 2 (√(1 + r²) − 1), with K = 100. It is the square of a small residual and
// twice the size of a large one, which thus cannot pull a whole fit; a wild one hardly counts at all.
type Robust struct{}

// Root implements Loss.
func (Robust) Root(r float64) (value, slope float64) {
	if r == 0 {
		return 0, 1
	}
	hypotenuse := math.Sqrt(1 + r*r)
	s := 2 * r * r / (1 + hypotenuse) // this form does not cancel at small r
	value = math.Copysign(math.Sqrt(wildCost*math.Log1p(s/wildCost)), r)
	return value, r / (hypotenuse * (1 + s/wildCost) * value)
}
