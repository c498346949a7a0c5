package thermo

import (
	"errors"
	"math"
	"slices"
)

const (
	virialTolerance  = 1e-14 // on each ln PHI
	virialIterations = 100
)

// Virial is a real vapor with second virial coefficients, over a liquid with the Poynting factor:
//
//	yi PHIi P = xi γi Psat,i     ln PHIi = ln φi − Bii Psat,i/(RT) − Vi (P − Psat,i)/(RT)
//	ln φi = (2 Σj yj Bij − Σj Σk yj yk Bjk) P/(RT)
//
// Acids dimerize as in DimerVapor, and have no B. It holds to about 1500 kPa, below every critical temperature.
type Virial struct {
	Gases []Gas `json:"gases"`
	// K12 corrects the critical temperature of each pair: [i][j], symmetric.
	K12 [][]float64 `json:"k12"`
}

// Validate checks a stored vapor of so many components.
func (v *Virial) Validate(components int) error {
	if len(v.Gases) != components || len(v.K12) != components || slices.ContainsFunc(v.K12, func(row []float64) bool { return len(row) != components }) {
		return errors.New("its virial vapor does not match its components")
	}
	return nil
}

// virialAt is a Virial at one temperature, with every volume divided by RT.
type virialAt struct {
	n         int
	b, volume []float64
	// atSaturation is the part of ln PHI that depends on T alone.
	atSaturation []float64
}

func (v *Virial) at(pure []Pure, t float64, buffer []float64) virialAt {
	n, perRT := len(v.Gases), 1/(gasConstantKPa*t)
	memory := scratch(buffer, n*n+2*n)
	at := virialAt{n: n, b: memory[:n*n], volume: memory[n*n : n*n+n], atSaturation: memory[n*n+n:]}
	for i, gas := range v.Gases {
		at.b[i*n+i], at.volume[i] = gas.SecondVirial(t)*perRT, gas.LiquidVolume(t)*perRT
		at.atSaturation[i] = (at.volume[i] - at.b[i*n+i]) * pure[i].Psat.At(t)
		for j, other := range v.Gases[:i] {
			at.b[i*n+j] = Cross(gas, other, v.K12[i][j]).SecondVirial(t) * perRT
			at.b[j*n+i] = at.b[i*n+j]
		}
	}
	return at
}

// lnPHI writes ln PHI into out, and returns the mean of its derivative in ln P.
func (v *virialAt) lnPHI(p float64, y, out []float64) (slope float64) {
	mixture := 0.0
	for i := range out {
		out[i] = dot(y, v.b[i*v.n:])
		mixture += y[i] * out[i]
	}
	for i := range out {
		out[i] = (2*out[i]-mixture-v.volume[i])*p + v.atSaturation[i]
	}
	return (mixture - dot(y, v.volume)) * p
}

// Bubble implements Vapor. It returns NaN where the pressure is so high that the series has no vapor.
func (v *Virial) Bubble(pure []Pure, t float64, x, k []float64) float64 {
	var volumes [15]float64
	var buffer [15]float64
	n, at := len(k), v.at(pure, t, volumes[:])
	memory := scratch(buffer[:], 5*n)
	uncorrected, roots, y, lnPHI, next := memory[:n], memory[n:2*n], memory[2*n:3*n], memory[3*n:4*n], memory[4*n:]
	monomerTerms(pure, t, k, roots)
	copy(uncorrected, k)
	for range virialIterations {
		for i := range k {
			k[i] = uncorrected[i] * Exp(-lnPHI[i])
		}
		p := associate(x, k, roots)
		for i := range y {
			y[i] = x[i] * k[i]
		}
		slope, mean, largest := at.lnPHI(p, y, next), 0.0, 0.0
		for i := range next {
			mean += y[i] * (next[i] - lnPHI[i])
			largest = max(largest, math.Abs(next[i]-lnPHI[i]))
		}
		if largest < virialTolerance {
			return p
		}
		if !(slope > -1) {
			break
		}
		// The change in PHI moves P, which changes PHI again; this adds the whole of that series.
		for i := range next {
			lnPHI[i] = next[i] - mean*slope/(1+slope)
		}
	}
	for i := range k {
		k[i] = math.NaN()
	}
	return math.NaN()
}

// ImpliedLnGamma implements Vapor.
func (v *Virial) ImpliedLnGamma(pure []Pure, t, p float64, x, y, out []float64) {
	LowPressureVapor(pure).ImpliedLnGamma(pure, t, p, x, y, out)
	at, lnPHI := v.at(pure, t, nil), make([]float64, len(out))
	at.lnPHI(p, y, lnPHI)
	for i := range out {
		out[i] += lnPHI[i]
	}
}
