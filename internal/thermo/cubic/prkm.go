package cubic

import "math"

// The places of c, b and d among the cross terms, which are also those of k12, β12 and δ12 in Set.
const (
	crossC = iota
	crossB
	crossD
)

// KwakMansoori is the Peng-Robinson equation with the mixing rules of Kwak and
// Mansoori, whose parameters are k12, β12 and δ12:
//
//	ci = ac (1 + F)²     di = ac F²/(R Tc)     a = c + RT d − 2√(RT c d)
//	c12 = √(c11 c22)(1 − k12)     b12 = ((∛b11 + ∛b22)/2)³ (1 − β12)     d12 likewise, with δ12
//
// with b, c and d quadratic in x. They do not depend on T; F is the slope of the usual temperature function.
// Faúndez, Ramírez and Valderrama (2016), J. Taiwan Inst. Chem. Eng.,
// eqs 8-17 and 25, with the corrections listed in docs/consistency.md.
type KwakMansoori struct {
	rt      float64
	b, c, d [2]float64 // of the pure fluids
	// plainCross holds c12, b12 and d12 with the three parameters zero, and cross with the parameters as last set.
	plainCross, cross [3]float64
}

// NewKwakMansoori returns the model at t, with its three parameters zero.
func NewKwakMansoori(pure [2]Critical, t float64) *KwakMansoori {
	m := &KwakMansoori{rt: R * t}
	for i, p := range pure {
		// The constants are rounded as in the paper.
		ac := 0.4572 * R * R * p.TK * p.TK / p.PPa
		f := 0.3746 + 1.5423*p.Omega - 0.2699*p.Omega*p.Omega
		m.b[i] = 0.0778 * R * p.TK / p.PPa
		m.c[i] = ac * (1 + f) * (1 + f)
		m.d[i] = ac * f * f / (R * p.TK)
	}
	m.plainCross = [3]float64{crossC: math.Sqrt(m.c[0] * m.c[1]), crossB: lorentzMean(m.b), crossD: lorentzMean(m.d)}
	m.cross = m.plainCross
	return m
}

// lorentzMean returns the volume whose diameter is the mean of those of two volumes.
func lorentzMean(volumes [2]float64) float64 {
	return math.Pow((math.Cbrt(volumes[0])+math.Cbrt(volumes[1]))/2, 3)
}

// Set sets k12, β12 and δ12.
func (m *KwakMansoori) Set(parameters [3]float64) {
	for i, p := range parameters {
		m.cross[i] = m.plainCross[i] * (1 - p)
	}
}

// Isotherm returns the equation of state, which follows later calls of Set.
func (m *KwakMansoori) Isotherm() *Isotherm { return &Isotherm{Family: PR, TK: m.rt / R, Rule: m} }

// Mix implements Rule.
func (m *KwakMansoori) Mix(x Composition) Mix {
	cRows, c := quadratic(x, m.c[0], m.c[1], m.cross[crossC])
	bRows, b := quadratic(x, m.b[0], m.b[1], m.cross[crossB])
	dRows, d := quadratic(x, m.d[0], m.d[1], m.cross[crossD])
	root := math.Sqrt(m.rt * c * d)
	perBRT := 1 / (b * m.rt)
	mix := Mix{B: b, Alpha: (c + m.rt*d - 2*root) * perBRT}
	for i := range 2 {
		aBar := 2*cRows[i] + 2*m.rt*dRows[i] - 2*m.rt/root*(c*dRows[i]+d*cRows[i]) // ∂(n²a)/∂ni over n
		mix.BBar[i] = 2*bRows[i] - b
		mix.AlphaBar[i] = (aBar - mix.Alpha*mix.BBar[i]*m.rt) * perBRT
	}
	return mix
}

// NeutralK12 returns the k12 with which α at x1 = 0.5 is the mean of the pure values, for the given β12 and δ12.
// It makes a safe start for a fit: an arbitrary k12 often has no bubble point.
func (m *KwakMansoori) NeutralK12(beta, delta float64) float64 {
	alpha := (m.Mix(Of(0)).Alpha + m.Mix(Of(1)).Alpha) / 2
	b := (m.b[0]+m.b[1])/4 + m.plainCross[crossB]*(1-beta)/2
	d := (m.d[0]+m.d[1])/4 + m.plainCross[crossD]*(1-delta)/2
	// Since a = (√c − √(RT d))², the mixture needs c = RT (√(α b) + √d)². Its cross term follows from that.
	root := math.Sqrt(alpha*b) + math.Sqrt(d)
	c12 := 2*m.rt*root*root - (m.c[0]+m.c[1])/2
	return 1 - c12/m.plainCross[crossC]
}
