// Package thermo holds the thermodynamic models as pure functions. Unless a name
// says otherwise, T is in K, P in kPa and interaction energies in cal/mol.
package thermo

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Form names a vapor-pressure equation. Coefficients give P in Pa from T in K.
type Form string

// The vapor-pressure equations.
const (
	DIPPR101     Form = "dippr101"      // ln P = A + B/T + C ln T + D T^E
	AntoineLn    Form = "antoine_ln"    // ln P = A − B/(T + C)
	AntoineLog10 Form = "antoine_log10" // log10 P = A − B/(T + C)
	Wagner25     Form = "wagner25"      // ln(P/Pc) = (A t + B t^1.5 + C t^2.5 + D t^5)/(1 − t), t = 1 − T/Tc
	Wagner36     Form = "wagner36"      // the same with the exponents 1, 1.5, 3 and 6
)

// AtmosphereKPa is the pressure at a normal boiling point.
const AtmosphereKPa = 101.325

var lnPaPerKPa = math.Log(1000)

// VaporPressure is a pure compound's saturation pressure.
type VaporPressure struct {
	Form         Form      `json:"form"`
	Coefficients []float64 `json:"coefficients"`
	// TMinK and TMaxK bound the stated range; each is 0 where the source gives none.
	TMinK  float64 `json:"t_min_K,omitzero"`
	TMaxK  float64 `json:"t_max_K,omitzero"`
	Source string  `json:"source"`
	// Confined means that it rests on the input's own pure points alone, and may not be used far from them.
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
	c := v.Coefficients
	switch v.Form {
	case DIPPR101:
		lnT := math.Log(t)
		last := c[3] * t * t
		if c[4] != 2 {
			last = c[3] * Exp(c[4]*lnT)
		}
		return c[0] + c[1]/t + c[2]*lnT + last - lnPaPerKPa, (c[2] - c[1]/t + c[4]*last) / t
	case AntoineLn, AntoineLog10:
		base, shifted := 1.0, t+c[2]
		if v.Form == AntoineLog10 {
			base = math.Ln10
		}
		if shifted > 0 {
			return base*(c[0]-c[1]/shifted) - lnPaPerKPa, base * c[1] / (shifted * shifted)
		}
	case Wagner25, Wagner36:
		reduced := t / c[4]
		u := 1 - reduced
		root := math.Sqrt(u)
		// third and fourth are u to the last two exponents, m and n, less one.
		m, n, third, fourth := 2.5, 5.0, u*root, u*u*u*u
		if v.Form == Wagner36 {
			m, n, third, fourth = 3, 6, u*u, fourth*u
		}
		f := u * (c[0] + c[1]*root + c[2]*third + c[3]*fourth) / reduced
		df := c[0] + 1.5*c[1]*root + m*c[2]*third + n*c[3]*fourth
		return math.Log(c[5]) + f - lnPaPerKPa, -(df + f) / t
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
	const roomK = 300
	t, err := temperatureAt(AtmosphereKPa, cmp.Or((v.TMinK+v.TMaxK)/2, roomK), v.At)
	return t, err == nil && math.Abs(v.At(t)/AtmosphereKPa-1) < 1e-6
}

// Covers reports whether t lies within the stated range, as far as one is stated.
func (v *VaporPressure) Covers(t float64) bool {
	return t >= v.TMinK && (v.TMaxK == 0 || t <= v.TMaxK)
}

// SameTemperatureK is how near two temperatures must be for one pure pressure to serve both.
const SameTemperatureK = 0.5

// Reaches reports whether the equation may be used at t. A confined one may be extrapolated by half its range, and at most 30 K.
func (v *VaporPressure) Reaches(t float64) bool {
	const farthestK = 30
	margin := min(max((v.TMaxK-v.TMinK)/2, SameTemperatureK), farthestK)
	return !v.Confined || t >= v.TMinK-margin && t <= v.TMaxK+margin
}

// Times returns the equation whose pressures are so many times higher.
func (v *VaporPressure) Times(factor float64) *VaporPressure {
	scaled := *v
	scaled.Coefficients = slices.Clone(v.Coefficients)
	switch v.Form {
	case DIPPR101, AntoineLn:
		scaled.Coefficients[0] += math.Log(factor)
	case AntoineLog10:
		scaled.Coefficients[0] += math.Log10(factor)
	case Wagner25, Wagner36:
		scaled.Coefficients[5] *= factor
	}
	return &scaled
}
