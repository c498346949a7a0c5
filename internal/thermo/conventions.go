package thermo

import (
	"math"
	"slices"
)

// Convention is how a model's parameters are written down.
type Convention struct {
	// Title is the model's name within a sentence.
	Title string
	// Paper defines the parameters under a table for publication.
	Paper string
	// TauFormula and EnergyFormula define the two forms of the simulator files, TauForm and StandardPair.
	TauFormula, EnergyFormula string
	// TauForm converts a pair that was fitted with the gas constant r.
	TauForm func(p Pair, r float64) TauForm
	// ChemSepFormula is empty if ChemSep's model of this name is not ours.
	ChemSepFormula string
}

// TauForm is a pair's a + b/T, the form of Aspen Plus, thermo and Clapeyron.
type TauForm struct{ A, BK float64 }

// boltzmannTauForm suits a model whose a + b/T is the logarithm of a Boltzmann factor.
func boltzmannTauForm(p Pair, r float64) TauForm {
	return TauForm{A: p.Offset - p.AT/r, BK: -p.A / r}
}

// TauForm converts an ordered pair.
func (l *Liquid) TauForm(i, j int) TauForm {
	return l.Model.Formula().Convention().TauForm(l.Pairs[i][j], l.R)
}

// StandardPair returns an ordered pair for the usual gas constant, with Wilson's a taken into AT.
func (l *Liquid) StandardPair(i, j int) Pair {
	p, scale := l.Pairs[i][j], GasConstantCal/l.R
	p.A, p.AT, p.Offset = p.A*scale, p.AT*scale-GasConstantCal*p.Offset, 0
	return p
}

// EquimolarGamma returns the activity coefficients at equal mole fractions, as a check value for other programs.
func (m *Mixture) EquimolarGamma(t float64) []float64 {
	gamma := make([]float64, len(m.Pure))
	m.Liquid.LnGamma(t, slices.Repeat([]float64{1 / float64(len(gamma))}, len(gamma)), gamma)
	for i, ln := range gamma {
		gamma[i] = math.Exp(ln)
	}
	return gamma
}

// EnergyAt returns the constant energy, for the usual gas constant, that gives an ordered pair the θ that it has at t.
func (l *Liquid) EnergyAt(i, j int, t float64) float64 {
	return (l.Theta(i, j, t) - l.Pairs[i][j].Offset) * GasConstantCal * t
}
