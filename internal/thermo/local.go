package thermo

import "math"

// Wilson's model and the residual parts of UNIQUAC and UNIFAC share one local-composition form. It pictures each
// molecule (or group) as a host, surrounded by guests. With shares s that sum to 1, which are mole or area fractions,
// and factor(k, j) the Boltzmann factor of a guest k around a host j:
//
//	Sj = Σk sk factor(k, j)     term_i = 1 − ln Si − Σj sj factor(i, j)/Sj

// localTerms writes every component's term into out. The factor of a guest around its own kind is 1, and is not asked for.
func localTerms(shares, out []float64, factor func(guest, host int) float64) {
	var buffer [4]float64
	factors := scratch(buffer[:], len(shares)) // around one host, so that each is computed once
	clear(out)
	for host, hostShare := range shares {
		sum := 0.0
		for guest := range shares {
			factors[guest] = 1
			if guest != host {
				factors[guest] = factor(guest, host)
			}
			sum += shares[guest] * factors[guest]
		}
		out[host] += 1 - math.Log(sum)
		for guest := range shares {
			out[guest] -= hostShare * factors[guest] / sum
		}
	}
}

// localBinary returns both terms of a binary, where factor[k] is that of component k around the other one.
// slope[i][k] is the derivative of term i in −ln factor[k].
func localBinary(share1 float64, factor [2]float64) (term [2]float64, slope [2][2]float64) {
	shares := [2]float64{share1, 1 - share1}
	for guest := range 2 {
		host := 1 - guest
		sum := shares[host] + shares[guest]*factor[guest]
		ownShare := shares[host] / sum // the host's local share around itself
		term[host] += 1 - math.Log(sum) - ownShare
		term[guest] -= ownShare * factor[guest]
		slope[host][guest] = (1 - ownShare) * (1 - ownShare)
		slope[guest][guest] = ownShare * ownShare * factor[guest]
	}
	return term, slope
}

// prepareLocalTrace returns the terms of two solvents, where around[j] is the factor of the other solvent around j.
func prepareLocalTrace(share2 float64, around [2]float64) TraceTerms {
	terms := TraceTerms{share: [2]float64{share2, 1 - share2}, area: 1}
	for j := range 2 {
		terms.ownShare[j] = terms.share[j] / (terms.share[j] + terms.share[1-j]*around[j])
	}
	return terms
}

// The models differ in which θ of a pair belongs to the solute, component 1, as a guest of the solvent j.
const (
	guestIsTheta1j = 0 // UNIQUAC
	guestIsThetaj1 = 1 // Wilson
)

// localTrace implements Kernels.Trace for this form. asGuest is guestIsTheta1j or guestIsThetaj1.
func localTrace(terms *TraceTerms, theta, dTheta *[4]float64, asGuest int) float64 {
	asHost := 1 - asGuest
	var aroundSolute [2]float64 // sj factor(j, 1), whose sum is S1
	aroundSolvents := 0.0       // Σj sj factor(1, j)/Sj
	for j := range 2 {
		aroundSolvent := terms.ownShare[j] * Exp(terms.guestOffset[j]-theta[2*j+asGuest])
		aroundSolvents += aroundSolvent
		dTheta[2*j+asGuest] = terms.area * aroundSolvent
		aroundSolute[j] = terms.share[j] * Exp(terms.hostOffset[j]-theta[2*j+asHost])
	}
	sum := aroundSolute[0] + aroundSolute[1]
	dTheta[asHost] = terms.area * aroundSolute[0] / sum
	dTheta[2+asHost] = terms.area * aroundSolute[1] / sum
	return terms.combinatorial + terms.area*(1-math.Log(sum)-aroundSolvents)
}
