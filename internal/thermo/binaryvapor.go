package thermo

import "math"

// BinaryVapor is the fast path for a binary's real vapor at one temperature.
type BinaryVapor interface {
	// Partials returns each yi P over a liquid whose fugacities are xi γi Psat,i φsat,i.
	// slopes[i][j] is the derivative of ln(yi P) in ln γj. The pressures are NaN if there is no such vapor.
	Partials(fugacity [2]float64) (kPa [2]float64, slopes [2][2]float64)
}

// BinaryVaporAt returns the fast path for the mixture's vapor at t. It is nil where there is none: for a mixture that
// is not a binary, for an ideal vapor, and for a vapor with both virial coefficients and dimers.
func (m *Mixture) BinaryVaporAt(t float64) BinaryVapor {
	if len(m.Pure) != 2 {
		return nil
	}
	hasDimers := anyAssociates(m.Pure)
	hasVirial := m.Virial != nil
	switch {
	case hasDimers && !hasVirial:
		return binaryDimers{math.Sqrt(m.Pure[0].Dimer.Constant(t)), math.Sqrt(m.Pure[1].Dimer.Constant(t))}
	case hasVirial && !hasDimers:
		at := m.Virial.at(m.Pure, t, nil)
		b11, b12, b22 := at.b[0], at.b[1], at.b[3]
		return &binaryVirial{
			atSaturation: [2]float64(at.atSaturation),
			own:          [2]float64{b11 - at.volume[0], b22 - at.volume[1]},
			cross:        2*b12 - b11 - b22,
		}
	}
	return nil
}

// binaryDimers is DimerVapor for a binary. It holds √KD of each component.
type binaryDimers [2]float64

// Partials implements BinaryVapor. In this vapor, a fugacity is the pressure of the monomer.
func (rootKD binaryDimers) Partials(monomerKPa [2]float64) (kPa [2]float64, slopes [2][2]float64) {
	monomers := monomerKPa[0] + monomerKPa[1]
	rootDimers := monomerKPa[0]*rootKD[0] + monomerKPa[1]*rootKD[1]
	pressure := monomers + rootDimers*rootDimers
	molecules := monomers + 2*rootDimers*rootDimers // a dimer counts twice in y
	for i := range 2 {
		moleculesPerMonomer := 1 + 2*rootDimers*rootKD[i]
		kPa[i] = monomerKPa[i] * moleculesPerMonomer * pressure / molecules
		// Each factor of that product adds its own logarithmic slope; the monomer's is 1, in its own γ only.
		for j := range 2 {
			ofOwnMolecules := 2 * rootKD[i] * rootKD[j] / moleculesPerMonomer
			ofPressure := (1 + 2*rootDimers*rootKD[j]) / pressure
			ofAllMolecules := (1 + 4*rootDimers*rootKD[j]) / molecules
			slopes[i][j] = monomerKPa[j] * (ofOwnMolecules + ofPressure - ofAllMolecules)
		}
		slopes[i][i]++
	}
	return kPa, slopes
}

// binaryVirial is Virial for a binary, for which
//
//	ln PHIi = atSaturation_i + P (own_i + cross (1 − yi)²)
type binaryVirial struct {
	atSaturation [2]float64
	own          [2]float64 // (Bii − Vi)/RT
	cross        float64    // (2 B12 − B11 − B22)/RT
}

// Partials implements BinaryVapor. It solves ln(yi P) + ln PHIi = ln fugacity_i by Newton's method, from an ideal vapor.
func (v *binaryVirial) Partials(fugacity [2]float64) (kPa [2]float64, slopes [2][2]float64) {
	const lastStep = 1e-8 // the step after it would be about its square, which is lost in rounding
	var lnPHI [2]float64
	kPa = fugacity
	for range virialIterations {
		p := kPa[0] + kPa[1]
		y1, y2 := kPa[0]/p, kPa[1]/p
		residual1 := v.atSaturation[0] + p*(v.own[0]+v.cross*y2*y2) - lnPHI[0]
		residual2 := v.atSaturation[1] + p*(v.own[1]+v.cross*y1*y1) - lnPHI[1]

		// jik is the derivative of equation i in ln(yk P).
		j11 := 1 + kPa[0]*(v.own[0]-v.cross*y2*y2)
		j12 := kPa[1] * (v.own[0] + v.cross*y2*(1+y1))
		j21 := kPa[0] * (v.own[1] + v.cross*y1*(1+y2))
		j22 := 1 + kPa[1]*(v.own[1]-v.cross*y1*y1)
		determinant := j11*j22 - j12*j21
		if !(determinant > 0) {
			break // the pressure is so high that the series has no vapor
		}

		// The inverse Jacobian gives the step, and at the solution it is also the slopes that the caller wants.
		slopes = [2][2]float64{{j22 / determinant, -j12 / determinant}, {-j21 / determinant, j11 / determinant}}
		step1 := slopes[0][0]*residual1 + slopes[0][1]*residual2
		step2 := slopes[1][0]*residual1 + slopes[1][1]*residual2
		if max(math.Abs(step1), math.Abs(step2)) < lastStep {
			// For so small a step, exp(−step) is 1 − step.
			return [2]float64{kPa[0] * (1 - step1), kPa[1] * (1 - step2)}, slopes
		}
		lnPHI[0] += step1
		lnPHI[1] += step2
		kPa = [2]float64{fugacity[0] * Exp(-lnPHI[0]), fugacity[1] * Exp(-lnPHI[1])}
	}
	return [2]float64{math.NaN(), math.NaN()}, slopes
}
