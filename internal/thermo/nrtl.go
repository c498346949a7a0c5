package thermo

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
	return Traits{ReferenceK: ZeroCelsiusK, Lower: -3000, Upper: 12000, UsualTheta: 1, HasNonRandomness: true}
}

func (nrtl) Convention() Convention {
	return Convention{
		Title:          "NRTL",
		Paper:          "τij = (Aij + ATij (T − 273.15 K))/(RT) and Gij = exp(−cij τij)",
		TauFormula:     "tau_ij = a + b_K/T; G_ij = exp(-(alpha + alpha_T_per_K (T - 273.15)) tau_ij); T in K",
		EnergyFormula:  "tau_ij = (A + AT (T - 273.15))/(R T); G_ij = exp(-(c + cT (T - 273.15)) tau_ij); R = 1.9872 cal/(mol K); T in K",
		ChemSepFormula: "tau_ij = Aij/(R T), G_ij = exp(-alpha12 tau_ij)",
		TauForm: func(p Pair, r float64) TauForm {
			return TauForm{A: p.AT / r, BK: (p.A - ZeroCelsiusK*p.AT) / r}
		},
	}
}

func (nrtl) pair(l *Liquid, i, j int, t float64) (tau, g float64) {
	if i == j {
		return 0, 1
	}
	tau = l.theta(i, j, t, ZeroCelsiusK)
	return tau, Exp(-l.Pairs[i][j].NonRandomness(t) * tau)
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

func (m nrtl) PrepareBinary(l *Liquid, t float64, p *BinaryTerms) {
	p.c = l.Pairs[0][1].NonRandomness(t)
	p.Theta[0], p.factor[0] = m.pair(l, 0, 1, t)
	p.Theta[1], p.factor[1] = m.pair(l, 1, 0, t)
}

// Binary adds up the two cells, around molecule 2 (θ12) and around molecule 1 (θ21).
func (nrtl) Binary(p *BinaryTerms, x1 float64, out *BinaryGamma) {
	x := [2]float64{x1, 1 - x1}
	out.Ln, out.DC = [2]float64{}, [2]float64{}
	for guest := range 2 {
		host, tau, g := 1-guest, p.Theta[guest], p.factor[guest]
		inverse := 1 / (x[host] + x[guest]*g)
		local := x[guest] * g * inverse
		// Each term is τ times a function of G; the second factor of each pair is its logarithmic slope in G.
		ofGuest, guestSlope := x[host]*x[host]*g*inverse*inverse, 1-2*local
		ofHost, hostSlope := local*local, 2-2*local
		out.Ln[guest] += tau * ofGuest
		out.Ln[host] += tau * ofHost
		out.DTheta[guest][guest] = ofGuest * (1 - p.c*tau*guestSlope)
		out.DTheta[host][guest] = ofHost * (1 - p.c*tau*hostSlope)
		out.DC[guest] -= tau * tau * ofGuest * guestSlope
		out.DC[host] -= tau * tau * ofHost * hostSlope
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
	out2, in2 := p.reach[0]*Exp(-c2*tau[0]), p.share[0]*Exp(-c2*tau[1])
	out3, in3 := p.reach[1]*Exp(-c3*tau[2]), p.share[1]*Exp(-c3*tau[3])
	inverse := 1 / (in2 + in3)
	mean := (in2*tau[1] + in3*tau[3]) * inverse
	gap2, gap3 := tau[0]-p.shift[0], tau[2]-p.shift[1]
	d[0], d[1] = out2*(1-c2*gap2), in2*inverse*(1-c2*(tau[1]-mean))
	d[2], d[3] = out3*(1-c3*gap3), in3*inverse*(1-c3*(tau[3]-mean))
	return mean + out2*gap2 + out3*gap3
}
