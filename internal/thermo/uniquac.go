package thermo

import "math"

// UNIQUAC is the universal quasi-chemical model with z = 10, with the parameters
// A and AT and each compound's r, q and q′:
//
//	τij = exp(−(Aij + ATij T)/(R T))     Vi = ri/Σ x r     Fi = qi/Σ x q
//	si = q′i xi/Σ x q′     Sj = Σk sk τkj
//	ln γi = 1 − Vi + ln Vi − 5 qi (1 − Vi/Fi + ln(Vi/Fi)) + q′i (1 − ln Si − Σj sj τij/Sj)
//
// Abrams and Prausnitz (1975), doi:10.1002/aic.690210115; q′ from Anderson and
// Prausnitz (1978), doi:10.1021/i260068a028.
const UNIQUAC Model = "uniquac"

// uniquac is the Formula and the Kernels of UNIQUAC. In the form of local.go, τij is the factor of the guest i
// around the host j.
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

// tau returns τij.
func (uniquac) tau(l *Liquid, i, j int, t float64) float64 { return Exp(-l.theta(i, j, t, 0)) }

// meanSize returns the mean of each size parameter, weighted with the mole fractions x.
func meanSize(sizes []Size, x ...float64) (mean Size) {
	for i, size := range sizes {
		mean.R += x[i] * size.R
		mean.Q += x[i] * size.Q
		mean.QPrime += x[i] * size.QPrime
	}
	return mean
}

// combinatorial returns the part of ln γ that comes from a molecule's size and shape. The volume ratio is r over its
// mean, except in Dortmund UNIFAC.
func combinatorial(size, mean Size, volumeRatio float64) float64 {
	shape := size.R * mean.Q / (mean.R * size.Q) // Vi/Fi
	return 1 - volumeRatio + math.Log(volumeRatio) - 5*size.Q*(1-shape+math.Log(shape))
}

func (m uniquac) LnGamma(l *Liquid, t float64, x, out []float64) {
	mean := meanSize(l.Sizes, x...)
	var buffer [4]float64
	areaFractions := scratch(buffer[:], len(x))
	for i, size := range l.Sizes {
		areaFractions[i] = x[i] * size.QPrime / mean.QPrime
	}
	// out first holds the residual part for a unit of area.
	localTerms(areaFractions, out, func(guest, host int) float64 { return m.tau(l, guest, host, t) })
	for i, size := range l.Sizes {
		out[i] = combinatorial(size, mean, size.R/mean.R) + size.QPrime*out[i]
	}
}

func (uniquac) PrepareBinary(l *Liquid, t float64, terms *BinaryTerms) {
	terms.Theta = [2]float64{l.theta(0, 1, t, 0), l.theta(1, 0, t, 0)}
	terms.factor = [2]float64{Exp(-terms.Theta[0]), Exp(-terms.Theta[1])}
	terms.sizes = l.Sizes
}

func (uniquac) Binary(terms *BinaryTerms, x1 float64, out *BinaryGamma) {
	mean := meanSize(terms.sizes, x1, 1-x1)
	areaFraction1 := x1 * terms.sizes[0].QPrime / mean.QPrime
	residual, slope := localBinary(areaFraction1, terms.factor)
	for i, size := range terms.sizes {
		out.Ln[i] = combinatorial(size, mean, size.R/mean.R) + size.QPrime*residual[i]
		out.DTheta[i] = [2]float64{size.QPrime * slope[i][0], size.QPrime * slope[i][1]}
		out.DC[i] = 0
	}
}

func (m uniquac) PrepareTrace(l *Liquid, t, x2 float64) TraceTerms {
	mean := meanSize(l.Sizes, 0, x2, 1-x2)
	areaFraction2 := x2 * l.Sizes[1].QPrime / mean.QPrime
	terms := prepareLocalTrace(areaFraction2, [2]float64{m.tau(l, 2, 1, t), m.tau(l, 1, 2, t)})
	solute := l.Sizes[0]
	terms.combinatorial = combinatorial(solute, mean, solute.R/mean.R)
	terms.area = solute.QPrime
	return terms
}

func (uniquac) Trace(terms *TraceTerms, theta, dTheta *[4]float64) float64 {
	return localTrace(terms, theta, dTheta, guestIsTheta1j)
}
