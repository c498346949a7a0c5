// Package cubic holds the cubic equations of state for binaries, in SI units:
//
//	P = RT/(v − b) − a/((v + c1 b)(v + c2 b))     α = a/(bRT)     B = bP/(RT)
//	ln φi = (b̄i/b)(Z − 1) − ln(Z − B) − ᾱi/(c1 − c2) · ln((Z + c1 B)/(Z + c2 B))
//
// A model is a mixing rule that supplies b, α and their partial molar values b̄i and ᾱi.
//
// Start with Isotherm in this file, which turns a mixing rule into fugacities. Binary (binary.go) and KwakMansoori
// (prkm.go) make an Isotherm from parameters; bubble.go and flash.go find its equilibria.
package cubic

import (
	"math"

	"congener/internal/thermo"
)

// R is the gas constant in J/(mol K).
const R = 8.314462618

const (
	rootIterations = 100
	// lastRootStep is relative to Z − B. Convergence is quadratic, so the error after such a step is below rounding.
	lastRootStep = 1e-9
)

// Family is the pair of constants c1 and c2 in the attractive term.
type Family struct{ C1, C2 float64 }

// The families of Peng and Robinson, and of Soave, Redlich and Kwong.
var (
	PR  = Family{C1: 1 + math.Sqrt2, C2: 1 - math.Sqrt2}
	SRK = Family{C1: 1, C2: 0}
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

// fromLogit returns the composition with the given ln(x1/x2). Both fractions keep their digits, and nothing overflows.
func fromLogit(logit float64) Composition {
	minorOverMajor := thermo.Exp(-math.Abs(logit))
	minor, major := minorOverMajor/(1+minorOverMajor), 1/(1+minorOverMajor)
	if logit < 0 {
		return Composition{minor, major}
	}
	return Composition{major, minor}
}

// logit returns ln(x1/x2).
func (x Composition) logit() float64 { return math.Log(x[0] / x[1]) }

// Mix is a mixing rule's result at one composition.
type Mix struct {
	B        float64    // the covolume b, in m³/mol
	Alpha    float64    // a/(bRT)
	BBar     [2]float64 // ∂(nb)/∂ni
	AlphaBar [2]float64 // ∂(nα)/∂ni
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

// The liquid takes the smallest volume, and the vapor the largest.
const (
	Liquid Root = iota
	Vapor
)

// Phase is a fluid at a given pressure and composition.
type Phase struct {
	Z      float64    // Pv/(RT)
	Volume float64    // v/b
	LnPhi  [2]float64 // ln of each fugacity coefficient
}

// Phase evaluates a fluid of the given mix at the pressure p. Where the cubic has one root, it takes that one.
func (e *Isotherm) Phase(m *Mix, p float64, root Root) Phase {
	b := m.B * p / (R * e.TK)
	return e.phaseAt(m, b, e.compressibility(m.Alpha, b, root))
}

// phaseAt evaluates a fluid whose Z is known. Its b is the dimensionless B = bP/(RT).
func (e *Isotherm) phaseAt(m *Mix, b, z float64) Phase {
	repulsion := math.Log(z - b)
	attraction := math.Log((z+e.C1*b)/(z+e.C2*b)) / (e.C1 - e.C2)
	perCovolume := (z - 1) / m.B
	return Phase{Z: z, Volume: z / b, LnPhi: [2]float64{
		m.BBar[0]*perCovolume - repulsion - m.AlphaBar[0]*attraction,
		m.BBar[1]*perCovolume - repulsion - m.AlphaBar[1]*attraction,
	}}
}

// compressibility returns the smallest or the largest root Z above the dimensionless B. Newton's method
// from outside the roots cannot overshoot, and unlike Cardano's formula it keeps
// every digit of a liquid's Z, which is near 1e-4 at low pressure.
func (f Family) compressibility(alpha, b float64, root Root) float64 {
	// The equation of state is Z³ + a2 Z² + a1 Z + a0 = 0.
	sum, product := f.C1+f.C2, f.C1*f.C2
	a2 := (sum-1)*b - 1
	a1 := b * (alpha + product*b - sum*(b+1))
	a0 := -b * b * (alpha + product*(b+1))
	cubic := func(z float64) float64 { return ((z+a2)*z+a1)*z + a0 }

	// The signs at the turning points tell which roots exist. If there are none, both are the inflection.
	spread := math.Sqrt(max(a2*a2-3*a1, 0))
	atMaximum, atMinimum := (-a2-spread)/3, (-a2+spread)/3
	hasDenseRoot := atMaximum > b && cubic(atMaximum) >= 0
	takesLightRoot := root == Vapor && cubic(atMinimum) <= 0

	// Start at B, below the dense root, or else above every root.
	z := b
	if takesLightRoot || !hasDenseRoot {
		z = 1 + b
		for i := 0; i < rootIterations && cubic(z) < 0; i++ {
			z *= 2
		}
	}
	for range rootIterations {
		step := cubic(z) / ((3*z+2*a2)*z + a1)
		z -= step
		if !(math.Abs(step) > lastRootStep*(z-b)) { // true of NaN too
			break
		}
	}
	return z
}
