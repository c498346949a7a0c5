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
	return 7.5 * math.Exp(math.Ln10*(d.L+d.M/t))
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
	psat := math.Exp(lnP)
	if !p.Dimer.Associates() {
		return psat, slope
	}
	// (√(1+4q) − 1)/(2q) is rewritten so that it does not cancel at small q.
	root := math.Sqrt(1 + 4*p.Dimer.Constant(t)*psat)
	dLnQ := slope - math.Ln10*p.Dimer.M/(t*t)
	return psat * 2 / (1 + root), slope - (root-1)/(2*root)*dLnQ
}
