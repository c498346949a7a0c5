package thermo

import (
	"errors"
	"math"
)

const (
	// typicalBoilingK starts the search for a solvent's boiling point. It lies between those of ethanol and water.
	typicalBoilingK = 360
	// compositionSteps is the grid in x2 on which the compositions that boil at a given T and P are sought.
	compositionSteps = 200
	// minBoilingSlopeK is the least |dT/dx2| from which x2 is inferred: there, 0.1 K is 0.05 in x2.
	minBoilingSlopeK = 2.0
	// boilingSlopeStep is the step in x2, to each side, over which that slope is taken.
	boilingSlopeStep = 1e-4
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
	if p <= 0 || math.IsNaN(p) || math.IsInf(p, 0) {
		return Boiling{}, ErrNoBubblePoint
	}
	return Boiling{TK: t, PkPa: p, X2: x2, K2: k[0], K3: k[1]}, nil
}

// CompositionBoilingAt returns the x2 of the binary solvent that boils at t and p. It fails with ErrNotBoiling if
// there is none, and with ErrNearAzeotrope if there are several or if T hardly changes with x2.
func (m *Mixture) CompositionBoilingAt(t, p float64) (float64, error) {
	x, k := make([]float64, 2), make([]float64, 2)
	excessKPa := func(x2 float64) float64 {
		x[0], x[1] = x2, 1-x2
		return m.BubblePressure(t, x, k) - p
	}
	roots := Roots(excessKPa, compositionSteps)
	switch {
	case len(roots) == 0:
		return 0, ErrNotBoiling
	case len(roots) > 1:
		return 0, ErrNearAzeotrope
	}
	x2 := roots[0]

	// Where the boiling curve is flat, a small error in T would be a large one in x2.
	leaner, errLeaner := m.BoilAtPressure(p, max(0, x2-boilingSlopeStep))
	richer, errRicher := m.BoilAtPressure(p, min(1, x2+boilingSlopeStep))
	if err := errors.Join(errLeaner, errRicher); err != nil {
		return 0, err
	}
	if math.Abs(richer.TK-leaner.TK) < minBoilingSlopeK*(richer.X2-leaner.X2) {
		return 0, ErrNearAzeotrope
	}
	return x2, nil
}

// Volatility is the behavior of a trace solute over a boiling solvent.
type Volatility struct {
	Boiling
	Gamma1  float64 // at infinite dilution
	K1      float64 // y1/x1
	Alpha12 float64 // K1/K2
	Alpha13 float64 // K1/K3
}

// Trace returns the volatility of component 1 of a ternary at x1 = 0, over the boiling solvent b.
func (m *Mixture) Trace(b Boiling) Volatility {
	x := []float64{0, b.X2, 1 - b.X2}
	k := make([]float64, 3)
	m.Liquid.LnGamma(b.TK, x, k) // k holds ln γ until the bubble point replaces it
	gamma1 := Exp(k[0])
	m.BubblePressure(b.TK, x, k)
	return Volatility{Boiling: b, Gamma1: gamma1, K1: k[0], Alpha12: k[0] / b.K2, Alpha13: k[0] / b.K3}
}

// TraceVaporFactor returns K1 P/(γ1 Psat,1 φsat,1) of component 1 of a ternary at x1 = 0, over the boiling
// solvent b: what the vapor adds to Raoult's law. It does not depend on the solute's energies.
func (m *Mixture) TraceVaporFactor(b Boiling) float64 {
	// A trace of an acid finds no partner for a dimer, unless a solvent is an acid too.
	if m.Virial == nil && !anyAssociates(m.Pure[1:]) {
		return 1
	}
	v := m.Trace(b)
	fugacity, _ := m.Pure[0].Fugacity(b.TK)
	return v.K1 * b.PkPa / (v.Gamma1 * fugacity)
}
