package cubic

import "math"

// KwakMansoori is the Peng-Robinson equation with the mixing rules of Kwak and
// Mansoori, whose parameters are k12, β12 and δ12:
//
//	ci = ac (1 + F)²     di = ac F²/(R Tc)     a = c + RT d − 2√(RT c d)
//	c12 = √(c11 c22)(1 − k12)     b12 = ((∛b11 + ∛b22)/2)³ (1 − β12)     d12 likewise, with δ12
//
// with b, c and d quadratic in x. Faúndez, Ramírez and Valderrama (2016), J. Taiwan Inst.
// Chem. Eng., eqs 8-17 and 25, with the corrections listed in docs/consistency.md.
type KwakMansoori struct {
	rt      float64
	b, c, d [2]float64
	// The cross terms without their binary parameter, and with it.
	plain, cross [3]float64
}

// NewKwakMansoori returns the model at t, with its three parameters zero.
func NewKwakMansoori(pure [2]Critical, t float64) *KwakMansoori {
	m := &KwakMansoori{rt: R * t}
	for i, p := range pure {
		ac, f := 0.4572*R*R*p.TK*p.TK/p.PPa, 0.3746+1.5423*p.Omega-0.2699*p.Omega*p.Omega
		m.b[i], m.c[i], m.d[i] = 0.0778*R*p.TK/p.PPa, ac*(1+f)*(1+f), ac*f*f/(R*p.TK)
	}
	lorentz := func(v [2]float64) float64 { return math.Pow((math.Cbrt(v[0])+math.Cbrt(v[1]))/2, 3) }
	m.plain = [3]float64{math.Sqrt(m.c[0] * m.c[1]), lorentz(m.b), lorentz(m.d)}
	m.cross = m.plain
	return m
}

// Set sets k12, β12 and δ12.
func (m *KwakMansoori) Set(parameters [3]float64) {
	for i, p := range parameters {
		m.cross[i] = m.plain[i] * (1 - p)
	}
}

// Isotherm returns the equation of state, which follows later calls of Set.
func (m *KwakMansoori) Isotherm() *Isotherm { return &Isotherm{Family: PR, TK: m.rt / R, Rule: m} }

// Mix implements Rule.
func (m *KwakMansoori) Mix(x Composition) Mix {
	cs, c := quadratic(x, m.c[0], m.c[1], m.cross[0])
	bs, b := quadratic(x, m.b[0], m.b[1], m.cross[1])
	ds, d := quadratic(x, m.d[0], m.d[1], m.cross[2])
	root := math.Sqrt(m.rt * c * d)
	perBRT := 1 / (b * m.rt)
	mix := Mix{B: b, Alpha: (c + m.rt*d - 2*root) * perBRT}
	for i := range 2 {
		aBar := 2*cs[i] + 2*m.rt*ds[i] - 2*m.rt/root*(c*ds[i]+d*cs[i])
		mix.BBar[i] = 2*bs[i] - b
		mix.AlphaBar[i] = (aBar - mix.Alpha*mix.BBar[i]*m.rt) * perBRT
	}
	return mix
}

// NeutralK12 returns the k12 with which α at x1 = 0.5 is the mean of the pure values.
// It makes a safe start for a fit: an arbitrary k12 often has no bubble point.
func (m *KwakMansoori) NeutralK12(beta, delta float64) float64 {
	alpha := (m.Mix(Of(0)).Alpha + m.Mix(Of(1)).Alpha) / 2
	b, d := (m.b[0]+m.b[1])/4+m.plain[1]*(1-beta)/2, (m.d[0]+m.d[1])/4+m.plain[2]*(1-delta)/2
	root := math.Sqrt(alpha*b) + math.Sqrt(d)
	return 1 - (2*m.rt*root*root-(m.c[0]+m.c[1])/2)/m.plain[0]
}
