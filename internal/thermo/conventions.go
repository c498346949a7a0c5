package thermo

import (
	"math"
	"slices"
)

// TauForm is a pair's a + b/T: NRTL's τ, or the logarithm of UNIQUAC's τ or of Wilson's Λ.
// It is the form of Aspen Plus, thermo and Clapeyron.
type TauForm struct{ A, BK float64 }

// TauForm converts an ordered pair.
func (l *Liquid) TauForm(i, j int) TauForm {
	p := l.Pairs[i][j]
	if l.Model == NRTL {
		return TauForm{A: p.AT / l.R, BK: (p.A - ZeroCelsiusK*p.AT) / l.R}
	}
	return TauForm{A: p.Offset - p.AT/l.R, BK: -p.A / l.R}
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
