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

// Roots returns where f changes sign on [0, 1], scanned in equal steps and then bisected.
func Roots(f func(float64) float64, steps int) []float64 {
	var roots []float64
	last := f(0)
	for i := 1; i <= steps; i++ {
		lo, hi := float64(i-1)/float64(steps), float64(i)/float64(steps)
		next := f(hi)
		if last < 0 && next >= 0 || last >= 0 && next < 0 {
			for range 45 {
				if mid := (lo + hi) / 2; (f(mid) < 0) == (last < 0) {
					lo = mid
				} else {
					hi = mid
				}
			}
			roots = append(roots, (lo+hi)/2)
		}
		last = next
	}
	return roots
}

// WithSolute returns the ternary of a solute, as component 1, in this binary
// solvent. The solute's energies are zero.
func (m *Mixture) WithSolute(solute Pure, size Size) *Mixture {
	l := NewLiquid(m.Liquid.Model, 3)
	l.R = m.Liquid.R
	l.Pairs[1][2], l.Pairs[2][1] = m.Liquid.Pairs[0][1], m.Liquid.Pairs[1][0]
	if l.Sizes != nil {
		l.Sizes = []Size{size, m.Liquid.Sizes[0], m.Liquid.Sizes[1]}
	}
	return &Mixture{Liquid: l, Pure: []Pure{solute, m.Pure[0], m.Pure[1]}}
}

// Select returns the mixture of the listed components, in that order.
func (m *Mixture) Select(components ...int) *Mixture {
	l := m.Liquid
	l.Pairs = pick(l.Pairs, components)
	if l.Groups != nil {
		groups := *l.Groups
		groups.Molecules, l.Groups = pick(groups.Molecules, components), &groups
	}
	for i := range l.Pairs {
		l.Pairs[i] = pick(l.Pairs[i], components)
	}
	l.Sizes = pick(l.Sizes, components)
	return &Mixture{Liquid: l, Pure: pick(m.Pure, components)}
}

func pick[T any](items []T, indexes []int) []T {
	if items == nil {
		return nil
	}
	picked := make([]T, len(indexes))
	for i, from := range indexes {
		picked[i] = items[from]
	}
	return picked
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
	gamma := math.Exp(k[0])
	m.BubblePressure(b.TK, x, k)
	return Volatility{Boiling: b, Gamma1: gamma, K1: k[0], Alpha12: k[0] / b.K2, Alpha13: k[0] / b.K3}
}
