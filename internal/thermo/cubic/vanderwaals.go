package cubic

import "math"

// PengRobinson is the equation of Peng and Robinson (1976), doi:10.1021/i160057a011, with van der Waals mixing and fitted parameters:
//
//	a = Σ xi xj aij     a12 = √(a1 a2) (1 − k12 − k12T (T − T0))
//	b = Σ xi xj bij     b12 = (b1 + b2)/2 (1 − l12)
const PengRobinson Name = "pr"

// Pair holds those parameters.
type Pair struct {
	K12        float64 `json:"k12"`
	K12TPerK   float64 `json:"k12T_per_K,omitzero"`
	L12        float64 `json:"l12"`
	ReferenceK float64 `json:"T0_K,omitzero"`
}

// K12At returns the whole correction of a12 at t.
func (p *Pair) K12At(t float64) float64 { return p.K12 + p.K12TPerK*(t-p.ReferenceK) }

// vanDerWaals holds a/RT and b, each of the pure fluids and then of the pair.
type vanDerWaals struct{ a, b [3]float64 }

func newVanDerWaals(b, alpha [2]float64, pair *Pair, t float64) *vanDerWaals {
	a1, a2 := alpha[0]*b[0], alpha[1]*b[1]
	return &vanDerWaals{
		a: [3]float64{a1, a2, math.Sqrt(a1*a2) * (1 - pair.K12At(t))},
		b: [3]float64{b[0], b[1], (b[0] + b[1]) / 2 * (1 - pair.L12)},
	}
}

// quadratic returns Σj xj vij for each i, and Σ xi xj vij.
func quadratic(x Composition, first, second, cross float64) (rows [2]float64, mean float64) {
	rows = [2]float64{x[0]*first + x[1]*cross, x[0]*cross + x[1]*second}
	return rows, x[0]*rows[0] + x[1]*rows[1]
}

func (r *vanDerWaals) Mix(x Composition) Mix {
	as, a := quadratic(x, r.a[0], r.a[1], r.a[2])
	bs, b := quadratic(x, r.b[0], r.b[1], r.b[2])
	m := Mix{B: b, Alpha: a / b}
	for i := range 2 {
		m.BBar[i] = 2*bs[i] - b
		m.AlphaBar[i] = (2*as[i] - m.Alpha*m.BBar[i]) / b
	}
	return m
}
