package thermo

import "math"

// NRTL is the non-random two-liquid model, with the parameters A, AT, C and CT:
//
//	τij = (Aij + ATij (T − 273.15))/(R T)     Gij = exp(−cij τij)
//	Sj = Σk xk Gkj     Cj = Σk xk τkj Gkj / Sj
//	ln γi = Ci + Σj xj Gij (τij − Cj)/Sj
//
// Renon and Prausnitz (1968), doi:10.1002/aic.690140124.
const NRTL Model = "nrtl"

// DefaultNonRandomness is NRTL's c where it is neither given nor fitted.
const DefaultNonRandomness = 0.3

type nrtl struct{}

func (nrtl) Traits() Traits {
	return Traits{ReferenceK: ZeroCelsiusK, Lower: -3000, Upper: 12000, HasNonRandomness: true}
}

func (nrtl) pair(l *Liquid, i, j int, t float64) (tau, g float64) {
	if i == j {
		return 0, 1
	}
	tau = l.theta(i, j, t, ZeroCelsiusK)
	return tau, math.Exp(-l.Pairs[i][j].NonRandomness(t) * tau)
}

func (m nrtl) LnGamma(l *Liquid, t float64, x, out []float64) {
	var buffer [8]float64
	column := scratch(buffer[:], 2*len(x))
	tau, g := column[:len(x)], column[len(x):]
	clear(out)
	for j, xj := range x {
		s, c := 0.0, 0.0
		for k, xk := range x {
			tau[k], g[k] = m.pair(l, k, j, t)
			s += xk * g[k]
			c += xk * tau[k] * g[k]
		}
		c /= s
		out[j] += c
		for i := range x {
			out[i] += xj * g[i] * (tau[i] - c) / s
		}
	}
}

// PrepareTrace keeps, for each solvent j, xj, xj/Sj, Cj and c1j.
func (m nrtl) PrepareTrace(l *Liquid, t, x2 float64) TraceTerms {
	p := TraceTerms{share: [2]float64{x2, 1 - x2}}
	for j := range 2 {
		tau, g := m.pair(l, 2-j, 1+j, t)
		s := p.share[j] + p.share[1-j]*g
		p.reach[j], p.shift[j] = p.share[j]/s, p.share[1-j]*tau*g/s
		p.c[j] = l.Pairs[0][1+j].NonRandomness(t)
	}
	return p
}

func (nrtl) Trace(p *TraceTerms, tau, d *[4]float64) float64 {
	c2, c3 := p.c[0], p.c[1]
	out2, in2 := p.reach[0]*math.Exp(-c2*tau[0]), p.share[0]*math.Exp(-c2*tau[1])
	out3, in3 := p.reach[1]*math.Exp(-c3*tau[2]), p.share[1]*math.Exp(-c3*tau[3])
	inverse := 1 / (in2 + in3)
	mean := (in2*tau[1] + in3*tau[3]) * inverse
	gap2, gap3 := tau[0]-p.shift[0], tau[2]-p.shift[1]
	d[0], d[1] = out2*(1-c2*gap2), in2*inverse*(1-c2*(tau[1]-mean))
	d[2], d[3] = out3*(1-c3*gap3), in3*inverse*(1-c3*(tau[3]-mean))
	return mean + out2*gap2 + out3*gap3
}
