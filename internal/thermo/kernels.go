package thermo

// Kernels are closed forms of ln γ with its derivatives, which make fits several times faster.
// A Formula may implement them; one that does not is fitted through LnGamma alone.
type Kernels interface {
	// PrepareBinary writes into terms what depends on t, but not on the composition of the binary l.
	PrepareBinary(l *Liquid, t float64, terms *BinaryTerms)
	// Binary writes ln γ of the prepared binary at x1, with its derivatives, into out.
	Binary(terms *BinaryTerms, x1 float64, out *BinaryGamma)
	// PrepareTrace computes the terms of ln γ1 at x1 = 0, in the ternary l, that do not depend on the solute's energies.
	PrepareTrace(l *Liquid, t, x2 float64) TraceTerms
	// Trace returns ln γ1 of the prepared ternary for the solute's θ12, θ21, θ13 and θ31, which theta holds in that
	// order. It writes the derivative in each into dTheta.
	Trace(terms *TraceTerms, theta, dTheta *[4]float64) float64
}

// Kernels returns the model's closed forms, or nil if it has none.
func (m Model) Kernels() Kernels {
	kernels, _ := m.Formula().(Kernels)
	return kernels
}

// BinaryTerms are a binary liquid at one temperature.
type BinaryTerms struct {
	Theta [2]float64 // θ12 and θ21
	// factor[k] is the Boltzmann factor of component k around the other one: G12 and G21 in NRTL,
	// τ12 and τ21 in UNIQUAC, but Λ21 and Λ12 in Wilson's model.
	factor        [2]float64
	nonRandomness float64 // NRTL only
	sizes         []Size  // UNIQUAC only
}

// BinaryGamma holds ln γ of both components, and its derivatives.
type BinaryGamma struct {
	Ln     [2]float64
	DTheta [2][2]float64 // [component][θ12, θ21]
	DC     [2]float64    // in the non-randomness
}

// TraceTerms are the solvents' part of a trace solute's activity coefficient. Each array has a value for each
// of the two solvents j, and Sj is the sum of that name in the model's equation.
type TraceTerms struct {
	share    [2]float64 // xj or, in UNIQUAC, the area fraction
	ownShare [2]float64 // share/Sj, the solvent's local share around a molecule of its own

	// NRTL only.
	meanTau       [2]float64 // Cj
	nonRandomness [2]float64 // c1j

	// UNIQUAC and Wilson's model only: ln γ1 = combinatorial + area · (the term of local.go).
	combinatorial, area float64
	// Wilson's a for the solute as a guest of the solvent (aj1), and as its host (a1j).
	guestOffset, hostOffset [2]float64
}

// SetNonRandomness gives the solute's pairs with the two solvents other values of c, in a model that has them.
func (p *TraceTerms) SetNonRandomness(c12, c13 float64) { p.nonRandomness = [2]float64{c12, c13} }
