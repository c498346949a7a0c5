package thermo

import (
	"fmt"
	"math"
	"slices"
)

// Form names a vapor-pressure equation. Its coefficients, in the order A, B, C and so on, give P in Pa from T in K.
// Wagner's equations have Tc and Pc as their fifth and sixth.
type Form string

// The vapor-pressure equations.
const (
	DIPPR101     Form = "dippr101"      // ln P = A + B/T + C ln T + D T^E
	AntoineLn    Form = "antoine_ln"    // ln P = A − B/(T + C)
	AntoineLog10 Form = "antoine_log10" // log10 P = A − B/(T + C)
	Wagner25     Form = "wagner25"      // ln(P/Pc) = (A u + B u^1.5 + C u^2.5 + D u^5)/(1 − u), u = 1 − T/Tc
	Wagner36     Form = "wagner36"      // as Wagner25, with the exponents 1, 1.5, 3 and 6
)

// The places of the critical point among the coefficients of Wagner's equations.
const (
	wagnerTc = 4
	wagnerPc = 5
)

var lnPaPerKPa = math.Log(1000)

// VaporPressure is a pure compound's saturation pressure.
type VaporPressure struct {
	Form         Form      `json:"form"`
	Coefficients []float64 `json:"coefficients"`
	// TMinK and TMaxK bound the stated range; each is 0 where the source gives none.
	TMinK  float64 `json:"t_min_K,omitzero"`
	TMaxK  float64 `json:"t_max_K,omitzero"`
	Source string  `json:"source"`
	// Confined means that the equation rests on the input's own pure points alone, and may not be used far from them.
	Confined bool `json:"confined,omitzero"`
}

// Validate checks that the form is known and has its number of coefficients.
func (v *VaporPressure) Validate() error {
	var want int
	switch v.Form {
	case DIPPR101:
		want = 5
	case AntoineLn, AntoineLog10:
		want = 3
	case Wagner25, Wagner36:
		want = 6
	default:
		return fmt.Errorf("unknown form %q; use %s, %s, %s, %s or %s", v.Form, DIPPR101, AntoineLn, AntoineLog10, Wagner25, Wagner36)
	}
	if len(v.Coefficients) != want {
		return fmt.Errorf("the form %s takes %d coefficients, not %d", v.Form, want, len(v.Coefficients))
	}
	return nil
}

// Ln returns ln(Psat/kPa) and its derivative in T. Both are NaN where the
// equation has no value: above Wagner's Tc, or below Antoine's pole.
func (v *VaporPressure) Ln(t float64) (lnP, slope float64) {
	// The forms are written out here, and not called, since every bubble point passes through this function.
	c := v.Coefficients
	switch v.Form {
	case DIPPR101:
		lnT := math.Log(t)
		// The last term is D T^E. The usual E = 2 needs no exponential.
		powerTerm := c[3] * t * t
		if c[4] != 2 {
			powerTerm = c[3] * Exp(c[4]*lnT)
		}
		lnPa := c[0] + c[1]/t + c[2]*lnT + powerTerm
		return lnPa - lnPaPerKPa, (c[2] - c[1]/t + c[4]*powerTerm) / t

	case AntoineLn, AntoineLog10:
		lnBase := 1.0
		if v.Form == AntoineLog10 {
			lnBase = math.Ln10
		}
		if abovePole := t + c[2]; abovePole > 0 {
			lnPa := lnBase * (c[0] - c[1]/abovePole)
			return lnPa - lnPaPerKPa, lnBase * c[1] / (abovePole * abovePole)
		}

	case Wagner25, Wagner36:
		reducedT := t / c[wagnerTc]
		u := 1 - reducedT
		rootU := math.Sqrt(u)
		// Each power is u to its term's exponent less one, which serves both the value and the derivative.
		exponentC, powerC := 2.5, u*rootU
		exponentD, powerD := 5.0, u*u*u*u
		if v.Form == Wagner36 {
			exponentC, powerC = 3, u*u
			exponentD, powerD = 6, powerD*u
		}
		lnReducedP := u * (c[0] + c[1]*rootU + c[2]*powerC + c[3]*powerD) / reducedT
		numeratorSlope := c[0] + 1.5*c[1]*rootU + exponentC*c[2]*powerC + exponentD*c[3]*powerD // in u
		return math.Log(c[wagnerPc]) + lnReducedP - lnPaPerKPa, -(numeratorSlope + lnReducedP) / t
	}
	return math.NaN(), math.NaN()
}

// At returns Psat in kPa.
func (v *VaporPressure) At(t float64) float64 {
	lnP, _ := v.Ln(t)
	return Exp(lnP)
}

// BoilingPoint returns the temperature at which the equation gives one atmosphere, if it ever does.
func (v *VaporPressure) BoilingPoint() (float64, bool) {
	const (
		roomK     = 300
		tolerance = 1e-6 // relative, on P
	)
	guessK := (v.TMinK + v.TMaxK) / 2
	if guessK == 0 {
		guessK = roomK
	}
	t, err := temperatureAt(AtmosphereKPa, guessK, v.At)
	// The search also ends where it can no longer move, so confirm the pressure.
	return t, err == nil && math.Abs(v.At(t)/AtmosphereKPa-1) < tolerance
}

// Covers reports whether t lies within the stated range, as far as one is stated.
func (v *VaporPressure) Covers(t float64) bool {
	notTooHot := v.TMaxK == 0 || t <= v.TMaxK
	return t >= v.TMinK && notTooHot
}

// SameTemperatureK is how near two temperatures must be for one pure pressure to serve both.
const SameTemperatureK = 0.5

// maxExtrapolationK limits the use of a confined equation outside its points, however wide their range.
const maxExtrapolationK = 30

// Reaches reports whether the equation may be used at t. One that is not confined always may. A confined one may be
// extrapolated by half the width of its range, but by no less than SameTemperatureK and no more than 30 K.
func (v *VaporPressure) Reaches(t float64) bool {
	if !v.Confined {
		return true
	}
	marginK := min(max((v.TMaxK-v.TMinK)/2, SameTemperatureK), maxExtrapolationK)
	return t >= v.TMinK-marginK && t <= v.TMaxK+marginK
}

// Times returns a copy of the equation whose pressures are multiplied by factor.
func (v *VaporPressure) Times(factor float64) *VaporPressure {
	scaled := *v
	scaled.Coefficients = slices.Clone(v.Coefficients)
	switch v.Form {
	case DIPPR101, AntoineLn:
		scaled.Coefficients[0] += math.Log(factor)
	case AntoineLog10:
		scaled.Coefficients[0] += math.Log10(factor)
	case Wagner25, Wagner36:
		scaled.Coefficients[wagnerPc] *= factor
	}
	return &scaled
}
