package thermo

// NRTL is the non-random two-liquid model, with the parameters A, AT, C and CT:
//
//	τij = (Aij + ATij (T − 273.15))/(R T)     Gij = exp(−cij τij)     cij = C + CT (T − 273.15)
//	Sj = Σk xk Gkj     Cj = Σk xk τkj Gkj / Sj
//	ln γi = Ci + Σj xj Gij (τij − Cj)/Sj
//
// Renon and Prausnitz (1968), doi:10.1002/aic.690140124.
const NRTL Model = "nrtl"

// DefaultNonRandomness is NRTL's c where it is neither given nor fitted.
const DefaultNonRandomness = 0.3

// nrtl is the Formula and the Kernels of NRTL. Its τ is θ itself.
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

// tauAndG returns τij and Gij.
func (nrtl) tauAndG(l *Liquid, i, j int, t float64) (tau, g float64) {
	if i == j {
		return 0, 1
	}
	tau = l.theta(i, j, t, ZeroCelsiusK)
	return tau, Exp(-l.Pairs[i][j].NonRandomness(t) * tau)
}

// LnGamma takes the cell around each molecule j in turn, so that each exponential is computed once.
func (m nrtl) LnGamma(l *Liquid, t float64, x, out []float64) {
	var buffer [8]float64
	memory := scratch(buffer[:], 2*len(x))
	tau, g := memory[:len(x)], memory[len(x):] // τkj and Gkj of one j
	clear(out)
	for j, xj := range x {
		var sum, meanTau float64 // Sj and Cj
		for k, xk := range x {
			tau[k], g[k] = m.tauAndG(l, k, j, t)
			sum += xk * g[k]
			meanTau += xk * tau[k] * g[k]
		}
		meanTau /= sum
		out[j] += meanTau
		for i := range x {
			out[i] += xj * g[i] * (tau[i] - meanTau) / sum
		}
	}
}

func (m nrtl) PrepareBinary(l *Liquid, t float64, terms *BinaryTerms) {
	terms.nonRandomness = l.Pairs[0][1].NonRandomness(t)
	terms.Theta[0], terms.factor[0] = m.tauAndG(l, 0, 1, t)
	terms.Theta[1], terms.factor[1] = m.tauAndG(l, 1, 0, t)
}

// Binary adds up the two cells: that of the guest 1 around the host 2, with τ12, and the reverse, with τ21.
func (nrtl) Binary(terms *BinaryTerms, x1 float64, out *BinaryGamma) {
	x := [2]float64{x1, 1 - x1}
	out.Ln, out.DC = [2]float64{}, [2]float64{}
	for guest := range 2 {
		host := 1 - guest
		tau, g := terms.Theta[guest], terms.factor[guest]
		perSum := 1 / (x[host] + x[guest]*g)
		localX := x[guest] * g * perSum // the guest's mole fraction around the host

		// The cell adds τ times a function of G to the ln γ of each component.
		ofGuest := x[host] * x[host] * g * perSum * perSum
		ofHost := localX * localX
		out.Ln[guest] += tau * ofGuest
		out.Ln[host] += tau * ofHost

		// The derivatives follow from the slope of each function's logarithm in ln G = −c τ.
		guestSlope := 1 - 2*localX
		hostSlope := 2 - 2*localX
		out.DTheta[guest][guest] = ofGuest * (1 - terms.nonRandomness*tau*guestSlope)
		out.DTheta[host][guest] = ofHost * (1 - terms.nonRandomness*tau*hostSlope)
		out.DC[guest] -= tau * tau * ofGuest * guestSlope
		out.DC[host] -= tau * tau * ofHost * hostSlope
	}
}

func (m nrtl) PrepareTrace(l *Liquid, t, x2 float64) TraceTerms {
	terms := TraceTerms{share: [2]float64{x2, 1 - x2}}
	for j := range 2 {
		// The liquid counts the solute first, so its index of a solvent is one higher than that of the terms.
		other := 1 - j
		tau, g := m.tauAndG(l, 1+other, 1+j, t)
		sum := terms.share[j] + terms.share[other]*g
		terms.ownShare[j] = terms.share[j] / sum
		terms.meanTau[j] = terms.share[other] * tau * g / sum
		terms.nonRandomness[j] = l.Pairs[0][1+j].NonRandomness(t)
	}
	return terms
}

// Trace is ln γ1 = C1 + Σj xj G1j (τ1j − Cj)/Sj over the two solvents j.
func (nrtl) Trace(terms *TraceTerms, tau, dTau *[4]float64) float64 {
	const i12, i21, i13, i31 = 0, 1, 2, 3 // the order of tau and dTau
	c12, c13 := terms.nonRandomness[0], terms.nonRandomness[1]

	// The solute as a guest of each solvent: xj G1j/Sj.
	guestOf2 := terms.ownShare[0] * Exp(-c12*tau[i12])
	guestOf3 := terms.ownShare[1] * Exp(-c13*tau[i13])
	// The solute as the host of each solvent: xj Gj1, from which come S1 and C1.
	hostOf2 := terms.share[0] * Exp(-c12*tau[i21])
	hostOf3 := terms.share[1] * Exp(-c13*tau[i31])
	perSum := 1 / (hostOf2 + hostOf3)
	meanTau := (hostOf2*tau[i21] + hostOf3*tau[i31]) * perSum

	excess2 := tau[i12] - terms.meanTau[0]
	excess3 := tau[i13] - terms.meanTau[1]
	dTau[i12] = guestOf2 * (1 - c12*excess2)
	dTau[i21] = hostOf2 * perSum * (1 - c12*(tau[i21]-meanTau))
	dTau[i13] = guestOf3 * (1 - c13*excess3)
	dTau[i31] = hostOf3 * perSum * (1 - c13*(tau[i31]-meanTau))
	return meanTau + guestOf2*excess2 + guestOf3*excess3
}
