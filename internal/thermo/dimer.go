package thermo

import "math"

// Dimer describes the association of a carboxylic acid in the vapor:
//
//	KD/(1/kPa) = 7.5 · 10^(L + M/T)
//
// Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857, Table 3, with L negative.
// The zero value is a compound that does not associate.
type Dimer struct {
	L float64 `json:"L"`
	M float64 `json:"M_K"`
}

// DimerOfChain estimates the constants of an acid with four or more carbon atoms (same paper).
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

// Fugacity returns Psat·φsat in kPa, the monomer's pressure over the pure
// liquid, and the derivative of its logarithm in T.
func (p *Pure) Fugacity(t float64) (kPa, slope float64) {
	lnP, slope := p.Psat.Ln(t)
	psat := Exp(lnP)
	if !p.Dimer.Associates() {
		return psat, slope
	}
	// (√(1+4q) − 1)/(2q) is rewritten so that it does not cancel at small q.
	root := math.Sqrt(1 + 4*p.Dimer.Constant(t)*psat)
	dLnQ := slope - math.Ln10*p.Dimer.M/(t*t)
	return psat * 2 / (1 + root), slope - (root-1)/(2*root)*dLnQ
}

// DimerVapor is an ideal mixture of monomers and of the dimers of acids. A monomer has the pressure
// pi = xi γi Psat,i φsat,i and its dimer KDi pi², and y counts a dimer twice. Unlike acids pair with
// the constant 2√(KDi KDj), so all dimers together exert (Σ √KDi pi)²; the code calls that sum "paired".
type DimerVapor struct{}

// Bubble implements Vapor.
func (DimerVapor) Bubble(pure []Pure, t float64, x, k []float64) float64 {
	var buffer [4]float64
	roots := scratch(buffer[:], len(k))
	monomerTerms(pure, t, k, roots)
	return associate(x, k, roots)
}

// monomerTerms turns each ln γ in k into the monomer's pressure over xi, and writes each √KD into roots.
func monomerTerms(pure []Pure, t float64, k, roots []float64) {
	for i := range k {
		fugacity, _ := pure[i].Fugacity(t)
		k[i], roots[i] = Exp(k[i])*fugacity, math.Sqrt(pure[i].Dimer.Constant(t))
	}
}

// associate turns those terms into each yi/xi, and returns the pressure of all species.
func associate(x, k, roots []float64) float64 {
	monomers, paired := 0.0, 0.0
	for i := range k {
		monomers += x[i] * k[i]
		paired += x[i] * k[i] * roots[i]
	}
	molecules := monomers + 2*paired*paired
	for i := range k {
		if paired > 0 {
			k[i] *= 1 + 2*paired*roots[i]
		}
		k[i] /= molecules
	}
	return monomers + paired*paired
}

// ImpliedLnGamma implements Vapor.
func (DimerVapor) ImpliedLnGamma(pure []Pure, t, p float64, x, y, out []float64) {
	// monomers writes into out the monomer pressures that a guess of paired implies, and returns the paired that they give.
	monomers := func(paired float64) (sum float64) {
		for i := range out {
			root := math.Sqrt(pure[i].Dimer.Constant(t))
			out[i] = y[i] * (p + paired*paired) / (1 + 2*paired*root)
			sum += root * out[i]
		}
		return sum
	}
	if monomers(0) > 0 {
		top := math.Sqrt(p)
		for _, u := range Roots(func(u float64) float64 { return monomers(u*top) - u*top }, 1) {
			monomers(u * top)
		}
	}
	for i := range out {
		fugacity, _ := pure[i].Fugacity(t)
		out[i] = math.Log(out[i] / (x[i] * fugacity))
	}
}
