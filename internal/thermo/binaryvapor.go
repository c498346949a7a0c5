package thermo

import "math"

// BinaryVapor is the fast path for a binary's real vapor at one temperature.
type BinaryVapor interface {
	// Partials returns each yi P over a liquid whose fugacities are xi γi Psat,i φsat,i,
	// and the derivative of each one's logarithm in each ln γ.
	Partials(fugacity [2]float64) (kPa [2]float64, slopes [2][2]float64)
}

// BinaryVaporAt returns a binary's vapor at t. It is nil if that is ideal, or has both virial coefficients and dimers.
func (m *Mixture) BinaryVaporAt(t float64) BinaryVapor {
	dimers := LowPressureVapor(m.Pure) == DimerVapor{}
	switch {
	case len(m.Pure) != 2 || dimers == (m.Virial != nil):
		return nil
	case dimers:
		return binaryDimers{math.Sqrt(m.Pure[0].Dimer.Constant(t)), math.Sqrt(m.Pure[1].Dimer.Constant(t))}
	}
	at := m.Virial.at(m.Pure, t, nil)
	return &binaryVirial{
		atSaturation: [2]float64(at.atSaturation), own: [2]float64{at.b[0] - at.volume[0], at.b[3] - at.volume[1]}, cross: 2*at.b[1] - at.b[0] - at.b[3],
	}
}

// binaryDimers holds each √KD.
type binaryDimers [2]float64

func (roots binaryDimers) Partials(monomer [2]float64) (kPa [2]float64, slopes [2][2]float64) {
	monomers, paired := monomer[0]+monomer[1], monomer[0]*roots[0]+monomer[1]*roots[1]
	pressure, molecules := monomers+paired*paired, monomers+2*paired*paired
	for i := range 2 {
		counted := 1 + 2*paired*roots[i]
		kPa[i] = monomer[i] * counted * pressure / molecules
		for j := range 2 {
			slopes[i][j] = monomer[j] * (2*roots[i]*roots[j]/counted + (1+2*paired*roots[j])/pressure - (1+4*paired*roots[j])/molecules)
		}
		slopes[i][i]++
	}
	return kPa, slopes
}

// binaryVirial has ln PHIi = atSaturation_i + P (own_i + cross (1 − yi)²).
type binaryVirial struct {
	atSaturation, own [2]float64
	cross             float64
}

// Partials solves ln pi + ln PHIi = ln fugacity_i by Newton's method. Its last matrix, inverted, gives the slopes.
func (v *binaryVirial) Partials(fugacity [2]float64) (kPa [2]float64, slopes [2][2]float64) {
	const lastStep = 1e-8 // the next would be its square
	var lnPHI [2]float64
	kPa = fugacity
	for range virialIterations {
		p := kPa[0] + kPa[1]
		y1, y2 := kPa[0]/p, kPa[1]/p
		miss1 := v.atSaturation[0] + p*(v.own[0]+v.cross*y2*y2) - lnPHI[0]
		miss2 := v.atSaturation[1] + p*(v.own[1]+v.cross*y1*y1) - lnPHI[1]
		a, b := 1+kPa[0]*(v.own[0]-v.cross*y2*y2), kPa[1]*(v.own[0]+v.cross*y2*(1+y1))
		c, d := kPa[0]*(v.own[1]+v.cross*y1*(1+y2)), 1+kPa[1]*(v.own[1]-v.cross*y1*y1)
		determinant := a*d - b*c
		if !(determinant > 0) {
			break
		}
		slopes = [2][2]float64{{d / determinant, -b / determinant}, {-c / determinant, a / determinant}}
		step1, step2 := slopes[0][0]*miss1+slopes[0][1]*miss2, slopes[1][0]*miss1+slopes[1][1]*miss2
		if max(math.Abs(step1), math.Abs(step2)) < lastStep {
			return [2]float64{kPa[0] * (1 - step1), kPa[1] * (1 - step2)}, slopes
		}
		lnPHI[0], lnPHI[1] = lnPHI[0]+step1, lnPHI[1]+step2
		kPa = [2]float64{fugacity[0] * Exp(-lnPHI[0]), fugacity[1] * Exp(-lnPHI[1])}
	}
	return [2]float64{math.NaN(), math.NaN()}, slopes
}
