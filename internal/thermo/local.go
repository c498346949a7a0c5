package thermo

import "math"

// Wilson's model and the residual part of UNIQUAC share one form. With shares s that sum
// to 1, and factor(k, j) the Boltzmann factor of a guest k around a host j:
//
//	Sj = Σk sk factor(k, j)     term_i = 1 − ln Si − Σj sj factor(i, j)/Sj

// localTerms writes every component's term into out.
func localTerms(shares, out []float64, factor func(guest, host int) float64) {
	var buffer [4]float64
	column := scratch(buffer[:], len(shares))
	clear(out)
	for j, share := range shares {
		s := 0.0
		for k := range shares {
			column[k] = 1
			if k != j {
				column[k] = factor(k, j)
			}
			s += shares[k] * column[k]
		}
		out[j] += 1 - math.Log(s)
		for i := range shares {
			out[i] -= share * column[i] / s
		}
	}
}

// localBinary returns both terms of a binary, where guest[k] is the factor of k around the
// other component, and d[i][k], the derivative of term i in −ln guest[k].
func localBinary(share1 float64, guest [2]float64) (term [2]float64, d [2][2]float64) {
	s := [2]float64{share1, 1 - share1}
	for k := range 2 {
		host := 1 - k
		sum := s[host] + s[k]*guest[k]
		own := s[host] / sum // the host's local share around itself
		term[host] += 1 - math.Log(sum) - own
		term[k] -= own * guest[k]
		d[host][k], d[k][k] = (1-own)*(1-own), own*own*guest[k]
	}
	return term, d
}

// prepareLocalTrace keeps, for each solvent j, sj and sj/Sj. around[j] is the factor of the other solvent around j.
func prepareLocalTrace(share2 float64, around [2]float64) TraceTerms {
	p := TraceTerms{share: [2]float64{share2, 1 - share2}, weight: 1}
	for j := range 2 {
		p.reach[j] = p.share[j] / (p.share[j] + p.share[1-j]*around[j])
	}
	return p
}

// localTrace returns a trace solute's ln γ. Its θ as a guest of solvent j is theta[2j+asGuest], and as a host the other of that pair.
func localTrace(p *TraceTerms, theta, d *[4]float64, asGuest int) float64 {
	var in [2]float64
	out := 0.0
	for j := range 2 {
		guest := p.reach[j] * Exp(p.offsetOut[j]-theta[2*j+asGuest])
		out, d[2*j+asGuest] = out+guest, p.weight*guest
		in[j] = p.share[j] * Exp(p.offsetIn[j]-theta[2*j+1-asGuest])
	}
	sum := in[0] + in[1]
	d[1-asGuest], d[3-asGuest] = p.weight*in[0]/sum, p.weight*in[1]/sum
	return p.constant + p.weight*(1-math.Log(sum)-out)
}
