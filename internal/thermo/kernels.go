package thermo

// Kernels are closed forms of ln γ with its derivatives, which make fits several times faster.
// A Formula may implement them; one that does not is fitted through LnGamma alone.
type Kernels interface {
	// PrepareBinary computes the terms of a binary that depend on t but not on its composition.
	PrepareBinary(l *Liquid, t float64, p *BinaryTerms)
	// Binary writes that binary's ln γ at x1, with its derivatives, into out.
	Binary(p *BinaryTerms, x1 float64, out *BinaryGamma)
	// PrepareTrace computes the terms of ln γ1 at x1 = 0, in a ternary, that do not depend on the solute's energies.
	PrepareTrace(l *Liquid, t, x2 float64) TraceTerms
	// Trace returns that ln γ1 and writes its derivatives in θ12, θ21, θ13 and θ31 into d.
	Trace(p *TraceTerms, theta, d *[4]float64) float64
}

// Kernels returns the model's closed forms, or nil if it has none.
func (m Model) Kernels() Kernels {
	kernels, _ := m.Formula().(Kernels)
	return kernels
}

// BinaryTerms are a binary liquid at one temperature.
type BinaryTerms struct {
	Theta  [2]float64 // θ12 and θ21
	factor [2]float64 // the Boltzmann factor of each
	c      float64
	sizes  []Size
}

// BinaryGamma holds ln γ of both components, and its derivatives.
type BinaryGamma struct {
	Ln     [2]float64
	DTheta [2][2]float64 // [component][θ12, θ21]
	DC     [2]float64    // in the non-randomness
}

// TraceTerms are the solvent's part of a trace solute's activity coefficient.
// Their meaning is the model's own.
type TraceTerms struct {
	constant, weight       float64
	share, reach, shift    [2]float64 // for the two solvents
	c, offsetOut, offsetIn [2]float64
}

// SetNonRandomness gives the solute's pairs with the two solvents other values of c, in a model that has them.
func (p *TraceTerms) SetNonRandomness(c12, c13 float64) { p.c = [2]float64{c12, c13} }
