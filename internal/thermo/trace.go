package thermo

import (
	"errors"
	"math"
)

const (
	typicalBoilingK = 360
	inversionGrid   = 200
	// minBoilingSlopeK is the least |dT/dx2| from which x2 is inferred: there, 0.1 K is 0.05 in x2.
	minBoilingSlopeK = 2.0
)

// Errors of inferring a solvent's composition from its boiling point.
var (
	ErrNotBoiling    = errors.New("the solvent does not boil at this temperature and pressure")
	ErrNearAzeotrope = errors.New("too near the azeotrope for the temperature to fix the composition")
)

// Boiling is a binary solvent at its bubble point. Its components are numbered
// 2 (light) and 3 (heavy), since 1 is the solute.
type Boiling struct {
	TK, PkPa, X2, K2, K3 float64
}

// BoilAtPressure returns the bubble point of a binary solvent at p.
func (m *Mixture) BoilAtPressure(p, x2 float64) (Boiling, error) {
	k := make([]float64, 2)
	t, err := m.BubbleTemperature(p, []float64{x2, 1 - x2}, k, typicalBoilingK)
	return Boiling{TK: t, PkPa: p, X2: x2, K2: k[0], K3: k[1]}, err
}

// BoilAtTemperature returns the bubble point of a binary solvent at t.
func (m *Mixture) BoilAtTemperature(t, x2 float64) (Boiling, error) {
	k := make([]float64, 2)
	p := m.BubblePressure(t, []float64{x2, 1 - x2}, k)
	if !(p > 0) || math.IsInf(p, 0) {
		return Boiling{}, ErrNoBubblePoint
	}
	return Boiling{TK: t, PkPa: p, X2: x2, K2: k[0], K3: k[1]}, nil
}

// CompositionBoilingAt returns the x2 of the binary solvent that boils at t and p.
func (m *Mixture) CompositionBoilingAt(t, p float64) (float64, error) {
	x, k := make([]float64, 2), make([]float64, 2)
	gap := func(x2 float64) float64 {
		x[0], x[1] = x2, 1-x2
		return m.BubblePressure(t, x, k) - p
	}
	roots := Roots(gap, inversionGrid)
	switch {
	case len(roots) == 0:
		return 0, ErrNotBoiling
	case len(roots) > 1:
		return 0, ErrNearAzeotrope
	}
	lo, errLo := m.BoilAtPressure(p, max(0, roots[0]-1e-4))
	hi, errHi := m.BoilAtPressure(p, min(1, roots[0]+1e-4))
	if err := errors.Join(errLo, errHi); err != nil {
		return 0, err
	}
	if math.Abs(hi.TK-lo.TK) < minBoilingSlopeK*(hi.X2-lo.X2) {
		return 0, ErrNearAzeotrope
	}
	return roots[0], nil
}

// Volatility is the behavior of a trace solute over a boiling solvent.
type Volatility struct {
	Boiling
	Gamma1, K1, Alpha12, Alpha13 float64
}

// Trace returns the volatility of component 1 of a ternary at x1 = 0, over the boiling solvent b.
func (m *Mixture) Trace(b Boiling) Volatility {
	x, k := []float64{0, b.X2, 1 - b.X2}, make([]float64, 3)
	m.Liquid.LnGamma(b.TK, x, k)
	gamma := Exp(k[0])
	m.BubblePressure(b.TK, x, k)
	return Volatility{Boiling: b, Gamma1: gamma, K1: k[0], Alpha12: k[0] / b.K2, Alpha13: k[0] / b.K3}
}

// TraceVaporFactor returns K1 P/(γ1 Psat,1 φsat,1) of component 1 of a ternary at x1 = 0, over the boiling
// solvent b: what the vapor adds to Raoult's law. It does not depend on the solute's energies.
func (m *Mixture) TraceVaporFactor(b Boiling) float64 {
	if m.Virial == nil && LowPressureVapor(m.Pure[1:]) == (IdealVapor{}) {
		return 1
	}
	v := m.Trace(b)
	fugacity, _ := m.Pure[0].Fugacity(b.TK)
	return v.K1 * b.PkPa / (v.Gamma1 * fugacity)
}
