package thermo

import "math"

const (
	expStepBits = 8
	expSteps    = 1 << expStepBits
)

// expTable holds 2^(i/expSteps).
var expTable = func() (table [expSteps]float64) {
	for i := range table {
		table[i] = math.Exp2(float64(i) / expSteps)
	}
	return table
}()

// Exp is math.Exp to within two units in the last place, in under half its time. A run spends more on it than on any
// other function. It takes e^x = 2^(k/expSteps) e^r, where k is whole and r so small that a short series is
// exact. Tang (1989), doi:10.1145/63522.214389.
func Exp(x float64) float64 {
	const (
		// The step ln 2/expSteps is split in two. The high part has so few bits that its multiples are exact.
		stepHigh = 0x1.62e42fep-1 / expSteps
		stepLow  = math.Ln2/expSteps - stepHigh
		// Adding rounder rounds a number to a whole one, which is left in the low bits of the sum.
		rounder      = 0x1.8p52
		mantissaBits = 52
		// Within ±limit, e^x neither overflows nor underflows.
		limit = 700
	)
	if !(x > -limit && x < limit) { // true of NaN too
		return math.Exp(x)
	}

	// Split x into k steps and the remainder r.
	shifted := x*(expSteps/math.Ln2) + rounder
	k := int64(int32(math.Float64bits(shifted)))
	steps := shifted - rounder // k as a float
	r := x - steps*stepHigh - steps*stepLow

	// The low bits of k choose from the table, and the others add to the binary exponent.
	fromTable := math.Float64bits(expTable[k&(expSteps-1)])
	power := math.Float64frombits(fromTable + uint64(k>>expStepBits)<<mantissaBits)

	// The series is that of e^r − 1, whose leading 1 is added last so that it costs no digits.
	square := r * r
	return power + power*(r+square*(0.5+r*(1.0/6)+square*(1.0/24)))
}
