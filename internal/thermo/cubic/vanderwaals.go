package cubic

import "math"

// PengRobinson is the Peng-Robinson equation with van der Waals mixing, whose parameters k12, k12T and l12 are fitted:
//
//	a = Σ xi xj aij     a12 = √(a1 a2) (1 − k12 − k12T (T − T0))
//	b = Σ xi xj bij     b12 = (b1 + b2)/2 (1 − l12)
//
// Peng and Robinson (1976), doi:10.1021/i160057a011.
const PengRobinson Name = "pr"

// Pair holds the binary parameters of PengRobinson.
type Pair struct {
	K12        float64 `json:"k12"`
	K12TPerK   float64 `json:"k12T_per_K,omitzero"`
	L12        float64 `json:"l12"`
	ReferenceK float64 `json:"T0_K,omitzero"`
}

// K12At returns the whole correction of a12 at t.
func (p *Pair) K12At(t float64) float64 { return p.K12 + p.K12TPerK*(t-p.ReferenceK) }

// vanDerWaals is the Rule of PengRobinson. Each a is divided by RT.
type vanDerWaals struct {
	a1, a2, a12 float64
	b1, b2, b12 float64
}

// newVanDerWaals returns the rule at t, from b and α of the pure fluids.
func newVanDerWaals(b, alpha [2]float64, pair *Pair, t float64) *vanDerWaals {
	a1, a2 := alpha[0]*b[0], alpha[1]*b[1]
	return &vanDerWaals{
		a1: a1, a2: a2, a12: math.Sqrt(a1*a2) * (1 - pair.K12At(t)),
		b1: b[0], b2: b[1], b12: (b[0] + b[1]) / 2 * (1 - pair.L12),
	}
}

// quadratic mixes a property v. It returns rows, which is Σj xj vij for each i, and the mixture's Σ xi xj vij.
func quadratic(x Composition, v11, v22, v12 float64) (rows [2]float64, mean float64) {
	rows = [2]float64{x[0]*v11 + x[1]*v12, x[0]*v12 + x[1]*v22}
	return rows, x[0]*rows[0] + x[1]*rows[1]
}

// Mix implements Rule.
func (r *vanDerWaals) Mix(x Composition) Mix {
	aRows, a := quadratic(x, r.a1, r.a2, r.a12)
	bRows, b := quadratic(x, r.b1, r.b2, r.b12)
	m := Mix{B: b, Alpha: a / b}
	for i := range 2 {
		m.BBar[i] = 2*bRows[i] - b
		m.AlphaBar[i] = (2*aRows[i] - m.Alpha*m.BBar[i]) / b
	}
	return m
}
