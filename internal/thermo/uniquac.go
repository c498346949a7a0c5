package thermo

import "math"

// UNIQUAC is the universal quasi-chemical model with z = 10, with the parameters
// A and AT and each compound's r, q and q′:
//
//	τij = exp(−(Aij + ATij T)/(R T))     Vi = ri/Σ x r     Fi = qi/Σ x q
//	θi = q′i xi/Σ x q′     Sj = Σk θk τkj
//	ln γi = 1 − Vi + ln Vi − 5 qi (1 − Vi/Fi + ln(Vi/Fi)) + q′i (1 − ln Si − Σj θj τij/Sj)
//
// Abrams and Prausnitz (1975), doi:10.1002/aic.690210115; q′ from Anderson and
// Prausnitz (1978), doi:10.1021/i260068a028.
const UNIQUAC Model = "uniquac"

type uniquac struct{}

func (uniquac) Traits() Traits {
	return Traits{Lower: -1500, Upper: 6000, UsualTheta: 0.6, NeedsSizes: true}
}

func (uniquac) Convention() Convention {
	return Convention{
		Title:          "UNIQUAC",
		Paper:          "τij = exp(−(Aij + ATij T)/(RT)) and z = 10",
		TauFormula:     "tau_ij = exp(a + b_K/T); z = 10; T in K",
		EnergyFormula:  "tau_ij = exp(-(A + AT T)/(R T)); z = 10; R = 1.9872 cal/(mol K); T in K",
		ChemSepFormula: "tau_ij = exp(-Aij/(R T)), z = 10",
		TauForm:        boltzmannTauForm,
	}
}

func (uniquac) tau(l *Liquid, i, j int, t float64) float64 { return Exp(-l.theta(i, j, t, 0)) }

func meanSize(sizes []Size, x ...float64) (mean Size) {
	for i, s := range sizes {
		mean.R, mean.Q, mean.QPrime = mean.R+x[i]*s.R, mean.Q+x[i]*s.Q, mean.QPrime+x[i]*s.QPrime
	}
	return mean
}

// combinatorial is the part of ln γ that comes from size and shape. The free-volume
// ratio v is r over its mean, except in modified UNIFAC.
func combinatorial(s, mean Size, v float64) float64 {
	shape := s.R * mean.Q / (mean.R * s.Q)
	return 1 - v + math.Log(v) - 5*s.Q*(1-shape+math.Log(shape))
}

func (m uniquac) LnGamma(l *Liquid, t float64, x, out []float64) {
	var buffer [4]float64
	mean, shares := meanSize(l.Sizes, x...), scratch(buffer[:], len(x))
	for i, s := range l.Sizes {
		shares[i] = x[i] * s.QPrime / mean.QPrime
	}
	localTerms(shares, out, func(guest, host int) float64 { return m.tau(l, guest, host, t) })
	for i, s := range l.Sizes {
		out[i] = combinatorial(s, mean, s.R/mean.R) + s.QPrime*out[i]
	}
}

func (uniquac) PrepareBinary(l *Liquid, t float64, p *BinaryTerms) {
	p.Theta, p.sizes = [2]float64{l.theta(0, 1, t, 0), l.theta(1, 0, t, 0)}, l.Sizes
	p.factor = [2]float64{Exp(-p.Theta[0]), Exp(-p.Theta[1])}
}

func (uniquac) Binary(p *BinaryTerms, x1 float64, out *BinaryGamma) {
	mean := meanSize(p.sizes, x1, 1-x1)
	term, d := localBinary(x1*p.sizes[0].QPrime/mean.QPrime, p.factor)
	for i, s := range p.sizes {
		out.Ln[i] = combinatorial(s, mean, s.R/mean.R) + s.QPrime*term[i]
		out.DTheta[i], out.DC[i] = [2]float64{s.QPrime * d[i][0], s.QPrime * d[i][1]}, 0
	}
}

func (m uniquac) PrepareTrace(l *Liquid, t, x2 float64) TraceTerms {
	solute, mean := l.Sizes[0], meanSize(l.Sizes, 0, x2, 1-x2)
	p := prepareLocalTrace(x2*l.Sizes[1].QPrime/mean.QPrime, [2]float64{m.tau(l, 2, 1, t), m.tau(l, 1, 2, t)})
	p.constant, p.weight = combinatorial(solute, mean, solute.R/mean.R), solute.QPrime
	return p
}

func (uniquac) Trace(p *TraceTerms, theta, d *[4]float64) float64 { return localTrace(p, theta, d, 0) }
