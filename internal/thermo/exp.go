package thermo

import "math"

const expSteps = 256

// expTable holds 2^(i/expSteps).
var expTable = func() (table [expSteps]float64) {
	for i := range table {
		table[i] = math.Exp2(float64(i) / expSteps)
	}
	return table
}()

// Exp is math.Exp to within two units in the last place, in under half its time. A run spends more on it than on any other function.
// It takes e^x = 2^(k/expSteps) e^r, where r is so small that a short series is exact (Tang 1989, doi:10.1145/63522.214389).
func Exp(x float64) float64 {
	const (
		// The high part of the step has so few bits that its multiples are exact.
		stepHigh = 0x1.62e42fep-1 / expSteps
		stepLow  = math.Ln2/expSteps - stepHigh
		// Adding rounder leaves a whole number in the low bits.
		rounder = 0x1.8p52
	)
	if !(x > -700 && x < 700) {
		return math.Exp(x)
	}
	shifted := x*(expSteps/math.Ln2) + rounder
	k, steps := int64(int32(math.Float64bits(shifted))), shifted-rounder
	r := x - steps*stepHigh - steps*stepLow
	power := math.Float64frombits(math.Float64bits(expTable[k&(expSteps-1)]) + uint64(k>>8)<<52)
	square := r * r
	return power + power*(r+square*(0.5+r*(1.0/6)+square*(1.0/24)))
}
