package thermo

// ExcessEnthalpy returns hE = −R T² ∂(gE/RT)/∂T of a binary at t, in J/mol, as a function of x1.
// The derivative is a central difference, which serves any model and any dependence on T.
func (l *Liquid) ExcessEnthalpy(t float64) func(x1 float64) float64 {
	const stepK = 0.02
	colder, warmer := l.binaryAt(t-stepK), l.binaryAt(t+stepK)
	return func(x1 float64) float64 {
		cold1, cold2 := colder(x1)
		warm1, warm2 := warmer(x1)
		rise := x1*(warm1-cold1) + (1-x1)*(warm2-cold2) // of gE/RT = Σ xi ln γi
		return -JoulesPerCalorie * GasConstantCal * t * t * rise / (2 * stepK)
	}
}
