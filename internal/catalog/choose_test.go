package catalog

import (
	"math"
	"testing"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// equation returns a synthetic vapor pressure, ln(P/atm) = 4000 (1/400 − 1/T) + lnOffset, which boils at 400 K if that is 0.
func equation(lnOffset, fromK, toK float64) thermo.VaporPressure {
	a := math.Log(101325) + 10 + lnOffset
	return thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{a, -4000, 0, 0, 0}, TMinK: fromK, TMaxK: toK}
}

// asAntoine returns the same curve in Antoine's form, with its pole at poleK.
func asAntoine(v thermo.VaporPressure, poleK float64) thermo.VaporPressure {
	v.Form, v.Coefficients = thermo.AntoineLn, []float64{v.Coefficients[0], 4000, -poleK}
	return v
}

// Each penalty is worked by hand from the constants of choose.go. It is that of the first equation.
func TestPenalty(t *testing.T) {
	type equations = []thermo.VaporPressure
	good := equation(0, 300, 450)
	log10 := thermo.VaporPressure{Form: thermo.AntoineLog10, Coefficients: []float64{10, 2000, 0}}
	undefined := asAntoine(equation(0, 0, 0), 420)
	for _, c := range []struct {
		name      string
		equations equations
		boilingK  vle.Opt
		atK       []float64
		want      float64
	}{
		{name: "no fault", equations: equations{good}, boilingK: vle.Some(400), atK: []float64{300, 450}, want: 0},
		{name: "no stated range", equations: equations{equation(0, 0, 0)}, atK: []float64{900}, want: 0},
		{name: "Antoine in ln", equations: equations{asAntoine(good, 0)}, atK: []float64{350}, want: 0.004},
		{name: "Antoine in log10", equations: equations{log10}, atK: []float64{350}, want: 0.004},
		{name: "10 K below and 30 K above", equations: equations{good}, atK: []float64{290, 480}, want: 1 + (0.01+0.03)/2},
		{name: "1.9% off at Tb", equations: equations{equation(0.019, 300, 450)}, boilingK: vle.Some(400), atK: []float64{350}, want: 0},
		{name: "5% low at Tb", equations: equations{equation(-0.05, 300, 450)}, boilingK: vle.Some(400), atK: []float64{350}, want: 1.03},
		{name: "5% high at Tb, 20 K away", equations: equations{equation(0.05, 300, 380)}, boilingK: vle.Some(400), atK: []float64{350}, want: 1.01},
		{name: "2.9% from the median", equations: equations{equation(0.029, 300, 450), good, good}, atK: []float64{350}, want: 0},
		{name: "10% from the median", equations: equations{equation(-0.1, 300, 450), good, good}, atK: []float64{350}, want: 1.07},
		{name: "two are no majority", equations: equations{equation(-0.1, 300, 450), good}, atK: []float64{350}, want: 0},
		{name: "one out of range has no vote", equations: equations{equation(-0.1, 300, 450), good, equation(0, 360, 450)}, atK: []float64{350}, want: 0},
		{name: "one without a value has no vote", equations: equations{equation(-0.1, 300, 450), good, undefined}, atK: []float64{350}, want: 0},
		{name: "no value at one of two", equations: equations{undefined}, atK: []float64{350, 500}, want: 1 + 10.0/2 + 0.004},
		{name: "no value at Tb", equations: equations{undefined}, boilingK: vle.Some(400), atK: []float64{500}, want: 1 + 10 + 0.004},
	} {
		compound := &vle.Compound{Equations: c.equations, BoilingK: c.boilingK}
		if got := penaltyOf(compound, &c.equations[0], c.atK); !(math.Abs(got-c.want) < 1e-12) {
			t.Errorf("%s: got %g, want %g", c.name, got, c.want)
		}
	}
}

func TestBestEquation(t *testing.T) {
	type equations = []thermo.VaporPressure
	cold, hot := equation(0, 250, 340), equation(0, 340, 450)
	for _, c := range []struct {
		name     string
		compound vle.Compound
		atK      []float64
		want     int
	}{
		{name: "the one that covers", compound: vle.Compound{Equations: equations{cold, hot}}, atK: []float64{360, 350}, want: 1},
		{name: "the first of equals", compound: vle.Compound{Equations: equations{hot, hot}}, atK: []float64{350}, want: 0},
		{name: "Antoine's form last", compound: vle.Compound{Equations: equations{asAntoine(hot, 0), hot}}, atK: []float64{350}, want: 1},
		{name: "but before extrapolation", compound: vle.Compound{Equations: equations{cold, asAntoine(hot, 0)}}, atK: []float64{341}, want: 1},
		{name: "0.1 K is less than a rank", compound: vle.Compound{Equations: equations{cold, equation(0, 250, 340.1)}}, atK: []float64{350}, want: 0},
		{name: "0.3 K is more", compound: vle.Compound{Equations: equations{cold, equation(0, 250, 340.3)}}, atK: []float64{350}, want: 1},
		{name: "Tb for no temperatures", compound: vle.Compound{Equations: equations{cold, hot}, BoilingK: vle.Some(400)}, want: 1},
		{name: "else the first one's end", compound: vle.Compound{Equations: equations{asAntoine(hot, 0), cold, hot}}, want: 2},
		{
			name:     "Tc does not count",
			compound: vle.Compound{Equations: equations{hot, cold}, CriticalK: vle.Some(450)}, atK: []float64{330, 450}, want: 1,
		},
	} {
		if got := BestEquation(&c.compound, c.atK); got != &c.compound.Equations[c.want] {
			t.Errorf("%s: got %+v, want equation %d", c.name, got, c.want)
		}
	}
}

func TestInferBoilingPoint(t *testing.T) {
	// With the offset 0.1, the equation boils at 4000/10.1 = 396.0396 K.
	near, far := equation(0.1, 300, 390), equation(0, 300, 380)
	near.Source = "Smith"
	for _, c := range []struct {
		name       string
		compound   vle.Compound
		want       vle.Opt
		wantOrigin string
	}{
		{
			name: "the nearest", compound: vle.Compound{Equations: []thermo.VaporPressure{far, near, far}},
			want: vle.Some(396.04), wantOrigin: "the vapor pressure of Smith",
		},
		{
			name: "49 K beyond the range", compound: vle.Compound{Equations: []thermo.VaporPressure{equation(0, 300, 351)}},
			want: vle.Some(400), wantOrigin: "the vapor pressure of ",
		},
		{name: "51 K beyond the range", compound: vle.Compound{Equations: []thermo.VaporPressure{equation(0, 300, 349)}}},
		{name: "known already", compound: vle.Compound{Equations: []thermo.VaporPressure{near}, BoilingK: vle.Some(390)}, want: vle.Some(390)},
	} {
		inferBoilingPoint(&c.compound)
		if c.compound.BoilingK != c.want || c.compound.Origins.Boiling != c.wantOrigin {
			t.Errorf("%s: got %v from %q", c.name, c.compound.BoilingK, c.compound.Origins.Boiling)
		}
	}
}
