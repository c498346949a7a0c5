package thermo

import (
	"errors"
	"math"

	"congener/internal/lists"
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
// PHI is thus the whole correction to Raoult's law; Gas gives B and the liquid volume V.
// Acids dimerize as in DimerVapor, and have no B. The model holds to about 1500 kPa, below every critical temperature.
type Virial struct {
	Gases []Gas `json:"gases"`
	// K12 corrects the critical temperature of each pair: [i][j], symmetric.
	K12 [][]float64 `json:"k12"`
}

// Validate checks that a stored vapor has a gas for each of so many components, and a k12 for each pair.
func (v *Virial) Validate(components int) error {
	isFullRow := func(row []float64) bool { return len(row) == components }
	isSquare := len(v.K12) == components && lists.All(v.K12, isFullRow)
	if len(v.Gases) != components || !isSquare {
		return errors.New("its virial vapor does not match its components")
	}
	return nil
}

// virialAt is a Virial of n components at one temperature.
type virialAt struct {
	n      int
	b      []float64 // Bij/RT, row by row
	volume []float64 // Vi/RT of the liquids
	// atSaturation is (Vi − Bii) Psat,i/RT, the part of ln PHI that depends on T alone.
	atSaturation []float64
}

// at does the work that depends on temperature alone. The result lives in buffer, if that is long enough.
func (v *Virial) at(pure []Pure, t float64, buffer []float64) virialAt {
	n := len(v.Gases)
	perRT := 1 / (gasConstantKPa * t)
	memory := scratch(buffer, n*n+2*n)
	at := virialAt{n: n, b: memory[:n*n], volume: memory[n*n : n*n+n], atSaturation: memory[n*n+n:]}
	for i, gas := range v.Gases {
		at.b[i*n+i] = gas.SecondVirial(t) * perRT
		at.volume[i] = gas.LiquidVolume(t) * perRT
		at.atSaturation[i] = (at.volume[i] - at.b[i*n+i]) * pure[i].Psat.At(t)
		for j, other := range v.Gases[:i] {
			at.b[i*n+j] = Cross(gas, other, v.K12[i][j]).SecondVirial(t) * perRT
			at.b[j*n+i] = at.b[i*n+j]
		}
	}
	return at
}

// lnPHI writes each ln PHI into out. It returns the derivative of Σ yi ln PHIi in ln P.
func (v *virialAt) lnPHI(p float64, y, out []float64) (slope float64) {
	// out first holds each Σj yj Bij/RT.
	mixtureB := 0.0
	for i := range out {
		out[i] = dot(y, v.b[i*v.n:])
		mixtureB += y[i] * out[i]
	}
	for i := range out {
		out[i] = (2*out[i]-mixtureB-v.volume[i])*p + v.atSaturation[i]
	}
	return (mixtureB - dot(y, v.volume)) * p
}

// Bubble implements Vapor. It returns NaN where the pressure is so high that the series has no vapor.
func (v *Virial) Bubble(pure []Pure, t float64, x, k []float64) float64 {
	n := len(k)
	var atBuffer, buffer [15]float64 // enough for a ternary
	at := v.at(pure, t, atBuffer[:])
	memory := scratch(buffer[:], 5*n)
	uncorrected, rootKD, y := memory[:n], memory[n:2*n], memory[2*n:3*n]
	lnPHI, nextLnPHI := memory[3*n:4*n], memory[4*n:]

	monomerTerms(pure, t, k, rootKD)
	copy(uncorrected, k)
	// PHI depends on P and y, which depend on PHI. Substitute, starting from PHI = 1.
	for range virialIterations {
		for i := range k {
			k[i] = uncorrected[i] * Exp(-lnPHI[i])
		}
		p := associate(x, k, rootKD)
		for i := range y {
			y[i] = x[i] * k[i]
		}
		slope := at.lnPHI(p, y, nextLnPHI)

		var meanChange, largestChange float64
		for i := range nextLnPHI {
			change := nextLnPHI[i] - lnPHI[i]
			meanChange += y[i] * change
			largestChange = max(largestChange, math.Abs(change))
		}
		if largestChange < virialTolerance {
			return p
		}
		if !(slope > -1) {
			break // the vapor's fugacity has stopped rising with P, so it cannot reach the liquid's
		}
		// The change in PHI moves P, which changes PHI again; this adds the whole of that series.
		for i := range nextLnPHI {
			lnPHI[i] = nextLnPHI[i] - meanChange*slope/(1+slope)
		}
	}
	fillWithNaN(k)
	return math.NaN()
}

// ImpliedLnGamma implements Vapor.
func (v *Virial) ImpliedLnGamma(pure []Pure, t, p float64, x, y, out []float64) {
	// With P and y measured, PHI needs no iteration, and is a plain factor on the γ that the low-pressure vapor implies.
	LowPressureVapor(pure).ImpliedLnGamma(pure, t, p, x, y, out)
	at := v.at(pure, t, nil)
	lnPHI := make([]float64, len(out))
	at.lnPHI(p, y, lnPHI)
	for i := range out {
		out[i] += lnPHI[i]
	}
}
