// Package cubic holds the cubic equations of state for binaries, in SI units:
//
//	P = RT/(v − b) − a/((v + c1 b)(v + c2 b))     α = a/(bRT)     B = bP/(RT)
//	ln φi = (b̄i/b)(Z − 1) − ln(Z − B) − ᾱi/(c1 − c2) · ln((Z + c1 B)/(Z + c2 B))
//
// A model is a mixing rule that supplies b, α and their partial molar values.
package cubic

import (
	"math"

	"congener/internal/thermo"
)

// R is the gas constant in J/(mol K).
const R = 8.314462618

const rootIterations = 100

// Family is the pair of constants c1, c2.
type Family struct{ C1, C2 float64 }

// The families of Peng and Robinson, and of Soave, Redlich and Kwong.
var (
	PR  = Family{1 + math.Sqrt2, 1 - math.Sqrt2}
	SRK = Family{1, 0}
)

// Critical holds a compound's critical point and acentric factor.
type Critical struct {
	TK    float64 `json:"Tc_K"`
	PPa   float64 `json:"Pc_Pa"`
	Omega float64 `json:"omega"`
}

// Composition is the mole fractions of a binary. Both are kept, since 1 − x1 loses a trace of component 2.
type Composition [2]float64

// Of returns the composition with the given x1.
func Of(x1 float64) Composition { return Composition{x1, 1 - x1} }

func fromLogit(u float64) Composition {
	e := thermo.Exp(-math.Abs(u))
	if u < 0 {
		return Composition{e / (1 + e), 1 / (1 + e)}
	}
	return Composition{1 / (1 + e), e / (1 + e)}
}

func (x Composition) logit() float64 { return math.Log(x[0] / x[1]) }

// Mix is a mixing rule's result at one composition: b in m³/mol, α, ∂(nb)/∂ni and ∂(nα)/∂ni.
type Mix struct {
	B, Alpha       float64
	BBar, AlphaBar [2]float64
}

// Rule is a mixing rule at one temperature. Where it has no value, its result is NaN.
type Rule interface {
	Mix(x Composition) Mix
}

// Isotherm is an equation of state at one temperature.
type Isotherm struct {
	Family
	TK   float64
	Rule Rule
}

// Root says which volume to take where the cubic has three.
type Root uint8

// The roots.
const (
	Liquid Root = iota
	Vapor
)

// Phase is a fluid at a given pressure and composition.
type Phase struct {
	Z      float64
	Volume float64 // v/b
	LnPhi  [2]float64
}

// Phase evaluates a fluid of the given mix at the pressure p.
func (e *Isotherm) Phase(m *Mix, p float64, root Root) Phase {
	b := m.B * p / (R * e.TK)
	return e.phaseAt(m, b, e.compressibility(m.Alpha, b, root))
}

func (e *Isotherm) phaseAt(m *Mix, b, z float64) Phase {
	repulsion, attraction := math.Log(z-b), math.Log((z+e.C1*b)/(z+e.C2*b))/(e.C1-e.C2)
	perB := (z - 1) / m.B
	return Phase{Z: z, Volume: z / b, LnPhi: [2]float64{
		m.BBar[0]*perB - repulsion - m.AlphaBar[0]*attraction,
		m.BBar[1]*perB - repulsion - m.AlphaBar[1]*attraction,
	}}
}

// compressibility returns the smallest or the largest root above B. Newton's method
// from outside the roots cannot overshoot, and unlike Cardano's formula it keeps
// every digit of a liquid's Z, which is near 1e-4 at low pressure.
func (f Family) compressibility(alpha, b float64, root Root) float64 {
	s, p := f.C1+f.C2, f.C1*f.C2
	a2, a1, a0 := (s-1)*b-1, b*(alpha+p*b-s*(b+1)), -b*b*(alpha+p*(b+1))
	cubic := func(z float64) float64 { return ((z+a2)*z+a1)*z + a0 }
	// The turning points, or twice the inflection if there are none.
	spread := math.Sqrt(max(a2*a2-3*a1, 0))
	low, high := (-a2-spread)/3, (-a2+spread)/3
	fromBelow := low > b && cubic(low) >= 0
	if root == Vapor && cubic(high) <= 0 {
		fromBelow = false
	}
	z := b
	if !fromBelow {
		z = 1 + b
		for range rootIterations {
			if !(cubic(z) < 0) {
				break
			}
			z *= 2
		}
	}
	for range rootIterations {
		step := cubic(z) / ((3*z+2*a2)*z + a1)
		// Convergence is quadratic, so the error after such a step is below rounding.
		z -= step
		if !(math.Abs(step) > 1e-9*(z-b)) {
			break
		}
	}
	return z
}
