package thermo

import (
	"math"
	"slices"
)

// Convention is how a model's parameters are written down, in papers and for other programs.
type Convention struct {
	// Title is the model's name within a sentence.
	Title string
	// Paper defines the parameters under a table for publication.
	Paper string
	// TauFormula defines the numbers of Liquid.TauForm, in the files for simulators.
	TauFormula string
	// EnergyFormula defines the numbers of Liquid.StandardPair, in the files for simulators.
	EnergyFormula string
	// TauForm converts a pair whose energies go with the gas constant r.
	TauForm func(p Pair, r float64) TauForm
	// ChemSepFormula defines the energies in a file for ChemSep. It is empty if ChemSep's model of this name is not ours.
	ChemSepFormula string
}

// TauForm is a pair's a + b/T, the form of Aspen Plus, thermo and Clapeyron.
// That sum is τ in NRTL, ln τ in UNIQUAC, ln Λ in Wilson's model.
type TauForm struct{ A, BK float64 }

// boltzmannTauForm suits a model whose a + b/T is the logarithm of a Boltzmann factor, Offset − θ, with T0 = 0.
func boltzmannTauForm(p Pair, r float64) TauForm {
	return TauForm{A: p.Offset - p.AT/r, BK: -p.A / r}
}

// TauForm returns the ordered pair ij as a + b/T.
func (l *Liquid) TauForm(i, j int) TauForm {
	return l.Model.Formula().Convention().TauForm(l.Pairs[i][j], l.R)
}

// StandardPair returns an equivalent of the ordered pair ij that goes with GasConstantCal and has no Offset.
func (l *Liquid) StandardPair(i, j int) Pair {
	p := l.Pairs[i][j]
	scale := GasConstantCal / l.R
	p.A *= scale
	// Wilson's a and −AT/R are both constant terms of ln Λ, so AT can stand for both.
	p.AT = p.AT*scale - GasConstantCal*p.Offset
	p.Offset = 0
	return p
}

// EnergyAt returns the one energy that is equivalent at t to the ordered pair ij, for a program that knows neither AT
// nor Offset. It goes with GasConstantCal.
func (l *Liquid) EnergyAt(i, j int, t float64) float64 {
	return (l.Theta(i, j, t) - l.Pairs[i][j].Offset) * GasConstantCal * t
}

// EquimolarGamma returns the activity coefficients at equal mole fractions, as a check value for other programs.
func (m *Mixture) EquimolarGamma(t float64) []float64 {
	n := len(m.Pure)
	x := slices.Repeat([]float64{1 / float64(n)}, n)
	gamma := make([]float64, n)
	m.Liquid.LnGamma(t, x, gamma)
	for i, lnGamma := range gamma {
		gamma[i] = math.Exp(lnGamma)
	}
	return gamma
}
