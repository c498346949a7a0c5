package thermo_test

import (
	"math"
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/thermo"
)

// Each slope is checked against a central difference.
func TestVaporPressureSlopes(t *testing.T) {
	for _, pure := range []thermo.Pure{
		testkit.Compound("water").Pure(), testkit.Compound("acetic acid").Pure(),
		testkit.Compound("citral").Pure(), testkit.Compound("linalool oxide").Pure(),
		{Psat: thermo.VaporPressure{Form: thermo.AntoineLog10, Coefficients: []float64{10.3, 1650, -42}}},
		{Psat: thermo.VaporPressure{Form: thermo.Wagner25, Coefficients: []float64{-8.7, 1.2, -4.9, 1.6, 514, 6.1e6}}},
		{Psat: thermo.VaporPressure{Form: thermo.Wagner36, Coefficients: []float64{-7.8, 1.5, -2.8, -1.2, 647, 2.2e7}}},
	} {
		_, slope := pure.Fugacity(350)
		up, _ := pure.Fugacity(350.001)
		down, _ := pure.Fugacity(349.999)
		testkit.Close(t, string(pure.Psat.Form), slope, math.Log(up/down)/0.002, 1e-7)
	}
}

func TestEveryFormOfVaporPressureScales(t *testing.T) {
	wagner := []float64{-8.5, 0.7, -3, 1, 514, 6.1e6}
	for form, coefficients := range map[thermo.Form][]float64{
		thermo.DIPPR101: {73.304, -7122.3, -7.1424, 2.8853e-06, 2}, thermo.AntoineLn: {23.8, 3803.98, -41.68},
		thermo.AntoineLog10: {10.3, 1648.2, -42.2}, thermo.Wagner25: wagner, thermo.Wagner36: wagner,
	} {
		v := thermo.VaporPressure{Form: form, Coefficients: coefficients}
		scaled := v.Times(1.05)
		testkit.Close(t, string(form), scaled.At(340)/v.At(340), 1.05, 1e-12)
	}
}

// The coefficients are synthetic, and chosen so that each value can be worked by hand.
func TestEachFormOfVaporPressure(t *testing.T) {
	// At 300 K with Tc = 400 K, Wagner's u is 1/4.
	wagner := []float64{-8, 2, -4, 16, 400, 5e6}
	for _, c := range []struct {
		name         string
		form         thermo.Form
		coefficients []float64
		wantPa       float64
	}{
		{name: "DIPPR with E = 2", form: thermo.DIPPR101, coefficients: []float64{25, -3000, -1, 1e-5, 2}, wantPa: math.Exp(15.9) / 300},
		{name: "DIPPR with E = 3", form: thermo.DIPPR101, coefficients: []float64{25, -3000, -1, 1e-8, 3}, wantPa: math.Exp(15.27) / 300},
		{name: "Antoine, ln", form: thermo.AntoineLn, coefficients: []float64{22, 3000, -50}, wantPa: math.Exp(10)},
		{name: "Antoine, log10", form: thermo.AntoineLog10, coefficients: []float64{10, 1500, -50}, wantPa: 1e4},
		{name: "Wagner 2.5-5", form: thermo.Wagner25, coefficients: wagner, wantPa: 5e6 * math.Exp((-2+0.25-0.125+1.0/64)/0.75)},
		{name: "Wagner 3-6", form: thermo.Wagner36, coefficients: wagner, wantPa: 5e6 * math.Exp((-2+0.25-0.0625+1.0/256)/0.75)},
	} {
		v := thermo.VaporPressure{Form: c.form, Coefficients: c.coefficients}
		testkit.Check(t, v.Validate())
		v.Times(2) // must leave v as it is
		testkit.Close(t, c.name, v.At(300), c.wantPa/1000, 1e-13)
		_, slope := v.Ln(300)
		testkit.Close(t, c.name+" slope", slope, derivative(func(change float64) float64 { return math.Log(v.At(300 + change)) }), 1e-7)

		for _, count := range []int{len(c.coefficients) - 1, len(c.coefficients) + 1} {
			if v.Coefficients = make([]float64, count); v.Validate() == nil {
				t.Errorf("%s accepts %d coefficients", c.name, count)
			}
		}
	}
	if unknown := (thermo.VaporPressure{Form: "riedel"}); unknown.Validate() == nil {
		t.Error("an unknown form is accepted")
	}
}

func TestVaporPressureIsNaNWhereItsEquationEnds(t *testing.T) {
	withPole := thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{22, 3000, -50}}
	wagner := thermo.VaporPressure{Form: thermo.Wagner25, Coefficients: []float64{-8, 2, -4, 16, 400, 5e6}}
	if lnP, _ := withPole.Ln(50.5); math.IsNaN(lnP) {
		t.Error("no value just above the pole")
	}
	testkit.Close(t, "at the critical point", wagner.At(400), 5000, 1e-13)
	if got := []float64{withPole.At(50), withPole.At(49), wagner.At(400.1)}; !lists.All(got, math.IsNaN) {
		t.Errorf("got %v", got)
	}
}

func TestBoilingPoint(t *testing.T) {
	// Antoine's equation can be solved for T.
	v := thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{22, 3000, -50}}
	hot := thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{22, 3000, -400}, TMinK: 600, TMaxK: 700}
	for name, v := range map[string]thermo.VaporPressure{"without a range": v, "with no value at room temperature": hot} {
		tK, ok := v.BoilingPoint()
		testkit.Close(t, name, tK, 3000/(22-math.Log(101325))-v.Coefficients[2], 1e-12)
		if !ok {
			t.Errorf("%s: no boiling point", name)
		}
	}
	subatmospheric := thermo.VaporPressure{Form: thermo.Wagner25, Coefficients: []float64{-8, 2, -4, 16, 400, 9e4}}
	if tK, ok := subatmospheric.BoilingPoint(); ok {
		t.Errorf("a liquid whose critical pressure is 90 kPa boils at %g K", tK)
	}
}

func TestTheRangeOfAVaporPressure(t *testing.T) {
	stated := thermo.VaporPressure{TMinK: 300, TMaxK: 320}
	confined := func(minK, maxK float64) func(float64) bool {
		return (&thermo.VaporPressure{TMinK: minK, TMaxK: maxK, Confined: true}).Reaches
	}
	for _, c := range []struct {
		name            string
		holds           func(t float64) bool
		inside, outside []float64
	}{
		{name: "covered", holds: stated.Covers, inside: []float64{300, 320}, outside: []float64{299.9, 320.1}},
		{name: "covered, with no upper end", holds: (&thermo.VaporPressure{TMinK: 300}).Covers, inside: []float64{900}, outside: []float64{299}},
		{name: "not confined", holds: stated.Reaches, inside: []float64{100, 900}},
		{name: "half the range", holds: confined(300, 320), inside: []float64{290, 330}, outside: []float64{289.9, 330.1}},
		{name: "at most 30 K", holds: confined(300, 400), inside: []float64{270, 430}, outside: []float64{269.9, 430.1}},
		{name: "at least 0.5 K", holds: confined(300, 300), inside: []float64{299.5, 300.5}, outside: []float64{299.4, 300.6}},
	} {
		if !lists.All(c.inside, c.holds) || slices.ContainsFunc(c.outside, c.holds) {
			t.Errorf("%s: want %v inside and %v outside", c.name, c.inside, c.outside)
		}
	}
}
