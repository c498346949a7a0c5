package thermo

import "math"

// Dimer describes the association of a carboxylic acid in the vapor, with the parameters L and M:
//
//	KD/(1/kPa) = 7.5 · 10^(L + M/T)
//
// Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857, Table 3, with L negative. The 7.5 is mmHg per kPa.
// The zero value is a compound that does not associate.
type Dimer struct {
	L float64 `json:"L"`
	M float64 `json:"M_K"`
}

// DimerOfChain estimates the constants of an acid with four or more carbon atoms, as Puentes et al. (2018) do.
func DimerOfChain(carbons int) Dimer {
	n := float64(carbons)
	return Dimer{L: 0.100*n - 10.501, M: 3229.2 - 47.341*n}
}

// Associates reports whether the compound forms dimers.
func (d Dimer) Associates() bool { return d != Dimer{} }

// Constant returns KD in 1/kPa.
func (d Dimer) Constant(t float64) float64 {
	if !d.Associates() {
		return 0
	}
	return 7.5 * Exp(math.Ln10*(d.L+d.M/t))
}

// Pure is what the low-pressure equilibrium needs to know of one component.
type Pure struct {
	Psat  VaporPressure `json:"vapor_pressure"`
	Dimer Dimer         `json:"dimer,omitzero"`
}

// Fugacity returns Psat·φsat in kPa, which is the monomer's pressure over the pure liquid, and the derivative of its
// logarithm in T.
func (p *Pure) Fugacity(t float64) (kPa, slope float64) {
	lnPsat, slope := p.Psat.Ln(t)
	psat := Exp(lnPsat)
	if !p.Dimer.Associates() {
		return psat, slope
	}
	// With q = KD Psat, φsat = (√(1+4q) − 1)/(2q). As 2/(1 + √(1+4q)) it does not cancel at small q.
	root := math.Sqrt(1 + 4*p.Dimer.Constant(t)*psat)
	lnQSlope := slope - math.Ln10*p.Dimer.M/(t*t)
	return psat * 2 / (1 + root), slope - (root-1)/(2*root)*lnQSlope
}

// anyAssociates reports whether one of the components forms dimers.
func anyAssociates(pure []Pure) bool {
	for i := range pure {
		if pure[i].Dimer.Associates() {
			return true
		}
	}
	return false
}

// DimerVapor is an ideal mixture of monomers and of the dimers of acids. A monomer has the pressure
// pi = xi γi Psat,i φsat,i and its dimer KDi pi², and y counts a dimer twice. Unlike acids pair with the constant
// 2√(KDi KDj), so all dimers together exert (Σ √KDi pi)². The code calls that sum rootDimers.
type DimerVapor struct{}

// Bubble implements Vapor.
func (DimerVapor) Bubble(pure []Pure, t float64, x, k []float64) float64 {
	var buffer [4]float64
	rootKD := scratch(buffer[:], len(k))
	monomerTerms(pure, t, k, rootKD)
	return associate(x, k, rootKD)
}

// monomerTerms turns each ln γi in k into pi/xi, the monomer's pressure over its mole fraction, and fills rootKD.
func monomerTerms(pure []Pure, t float64, k, rootKD []float64) {
	for i := range k {
		fugacity, _ := pure[i].Fugacity(t)
		k[i] = Exp(k[i]) * fugacity
		rootKD[i] = math.Sqrt(pure[i].Dimer.Constant(t))
	}
}

// associate turns each pi/xi in k into yi/xi, and returns the pressure of monomers and dimers together.
func associate(x, k, rootKD []float64) float64 {
	var monomers, rootDimers float64
	for i := range k {
		monomers += x[i] * k[i]
		rootDimers += x[i] * k[i] * rootKD[i]
	}
	molecules := monomers + 2*rootDimers*rootDimers
	for i := range k {
		// Add the molecules of i that are bound in dimers.
		if rootDimers > 0 {
			k[i] *= 1 + 2*rootDimers*rootKD[i]
		}
		k[i] /= molecules
	}
	return monomers + rootDimers*rootDimers
}

// ImpliedLnGamma implements Vapor.
func (DimerVapor) ImpliedLnGamma(pure []Pure, t, p float64, x, y, out []float64) {
	// setMonomers takes a guess of rootDimers, and writes the monomer pressures that y then implies into out.
	// It returns the rootDimers that those pressures give, which at the solution is the guess.
	setMonomers := func(guess float64) (rootDimers float64) {
		for i := range out {
			rootKD := math.Sqrt(pure[i].Dimer.Constant(t))
			out[i] = y[i] * (p + guess*guess) / (1 + 2*guess*rootKD)
			rootDimers += rootKD * out[i]
		}
		return rootDimers
	}
	hasAcid := setMonomers(0) > 0
	if hasAcid {
		// The dimers cannot exert more than the whole pressure, which brackets the solution.
		highest := math.Sqrt(p)
		mismatch := func(share float64) float64 { return setMonomers(share*highest) - share*highest }
		for _, share := range Roots(mismatch, 1) {
			setMonomers(share * highest)
		}
	}
	for i, monomerKPa := range out {
		fugacity, _ := pure[i].Fugacity(t)
		out[i] = math.Log(monomerKPa / (x[i] * fugacity))
	}
}
