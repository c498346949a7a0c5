package consistency

import (
	"math"
	"testing"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// For ln(γ1/γ2) = 1 − 2 x1 + d, two triangles give the net area d and the absolute area (1 + d²)/2.
func TestAreaAndHeringtonOfAStraightLine(t *testing.T) {
	expectVerdict(t, area(subjectWith(vle.Isothermal, margules(1, 0.05))), vle.Pass, 10/1.0025, "^D = 9.975 from a polynomial of order 3$")
	expectVerdict(t, area(subjectWith(vle.Isothermal, margules(1, -0.1))), vle.Fail, 20/1.01, "^D = 19.802")

	// T runs from 352 to 368 K.
	isobar := subjectWith(vle.Isobaric, margules(1, 0.1))
	const dMinusJ = 20/1.01 - 150*16.0/352
	expectVerdict(t, herington(isobar), vle.Fail, dMinusJ, "^D = 19.802, J = 6.818")
	testkit.Close(t, "the factor of an isobar", heringtonFactor(isobar).V, 10/dMinusJ, 1e-9)
	testkit.Close(t, "the factor of an isotherm", heringtonFactor(subjectWith(vle.Isothermal, margules(1, 0.1))).V, 5/(20/1.01), 1e-9)
	testkit.Close(t, "the factor of a small area", heringtonFactor(subjectWith(vle.Isothermal, margules(0.1, 0.029))).V, 1, 0)

	plot := isobar.areaPlot(isobar.cachedRatio)
	if len(plot.Fitted) != 41 || len(plot.Measured) != len(tenths) {
		t.Fatalf("got %+v", plot)
	}
	testkit.Close(t, "the curve at x1 = 0.25", plot.Fitted[10], 0.6, 1e-9)
}

func TestANearlyIdealMixtureIsNotJudged(t *testing.T) {
	// The absolute area is a/2, with a limit of 0.03; and each limiting ln γ is a.
	for a, want := range map[float64]vle.Outcome{0.059: vle.NotApplicable, 0.061: vle.Pass} {
		s := subjectWith(vle.Isobaric, margules(a, 0))
		for name, v := range map[string]vle.Verdict{"area": area(s), "herington": herington(s), "infinite-dilution": infiniteDilution(s)} {
			if v.Outcome != want {
				t.Errorf("%s, with a = %g: %+v", name, a, v)
			}
		}
	}
}

func TestOrderOfTheRatioCurve(t *testing.T) {
	power := func(n float64) func(float64) float64 {
		return func(x float64) float64 { return math.Pow(2*x-1, n) }
	}
	zigzag := func(x float64) float64 { return math.Cos(10 * math.Pi * x) }
	for _, c := range []struct {
		name    string
		x1      []float64
		lnRatio func(float64) float64
		want    int
	}{
		{name: "a cubic", x1: tenths, lnRatio: power(3), want: 3},
		{name: "a quartic", x1: tenths, lnRatio: power(4), want: 4},
		{name: "scatter", x1: tenths, lnRatio: zigzag, want: 5},
		{name: "scatter in six points", x1: tenths[:6], lnRatio: zigzag, want: 4},
		{name: "scatter in five points", x1: tenths[:5], lnRatio: zigzag, want: 3},
	} {
		if got := testkit.Must(fitRatioCurve(pointsWith(c.x1, power(0), c.lnRatio))).order; got != c.want {
			t.Errorf("%s: order %d, want %d", c.name, got, c.want)
		}
	}
	if v := area(subjectWith(vle.Isothermal, margules(1, 0)[:3])); v.Outcome != vle.NotApplicable {
		t.Errorf("three points: %+v", v)
	}
}

func TestInfiniteDilutionByHand(t *testing.T) {
	// From gE/RT both limits are 1. From the ratio they are 1.25 and 0.75.
	s := subjectWith(vle.Isothermal, margules(1, 0.25))
	expectVerdict(t, infiniteDilution(s), vle.Fail, 100.0/3, "by 20.0% for dilute ethanol and by 33.3% for dilute water")
	testkit.Close(t, "factor", infiniteDilutionFactor(s).V, 60/(30+100.0/3), 1e-9)

	// It is enough that one of the two routes is far from ideal: here 0.05 against 0.25, and against −0.15.
	expectVerdict(t, infiniteDilution(subjectWith(vle.Isothermal, margules(0.05, 0.2))), vle.Fail, 400.0/3, "by 80.0% for dilute ethanol")
}

func TestPointFactorByHand(t *testing.T) {
	// The slope of gE/RT misses ln(γ1/γ2) by 0.2 everywhere: a statistic of 20 against the limit of 5.
	testkit.Close(t, "factor", pointFactor(margules(1, 0.2)[:6]).V, 0.25, 1e-6)
	if got := pointFactor(margules(1, 0.2)[:5]); got.OK {
		t.Errorf("five points give %v", got)
	}
}

// The second route writes out the Legendre polynomials, and differentiates gE/RT numerically.
func TestLegendreSeries(t *testing.T) {
	series := []float64{1, -0.5, 0.3, 0.2, -0.1}
	gibbs := func(x float64) float64 {
		u := 2*x - 1
		return x * (1 - x) * (1 - 0.5*u + 0.3*(3*u*u-1)/2 + 0.2*(5*u*u*u-3*u)/2 - 0.1*(35*u*u*u*u-30*u*u+3)/8)
	}
	slope := func(x float64) float64 { return (gibbs(x+1e-6) - gibbs(x-1e-6)) / 2e-6 }
	points := pointsWith(tenths, gibbs, slope)
	got := make([]float64, 2)
	for _, p := range points {
		legendreLnGamma(series, p.x[0], got)
		testkit.Near(t, "ln γ1", got[0], p.lnGamma[0], 1e-8)
		testkit.Near(t, "ln γ2", got[1], p.lnGamma[1], 1e-8)
	}
	for i, coefficient := range testkit.Must(fitLegendreToGibbs(points, 4)) {
		testkit.Close(t, "coefficient", coefficient, series[i], 1e-9)
	}
	starts := legendreStarts(margules(2, 0))
	testkit.Close(t, "the start from the measured gE", starts[len(starts)-1][0], 2, 1e-9)
}

// heatTermOf integrates −hE/(R T²) dT along the boiling curve of pointsWith, by the midpoint rule.
func heatTermOf(hE func(x1, tK float64) float64) float64 {
	const steps = 2000
	sum := 0.0
	for i := range steps {
		x := (float64(i) + 0.5) / steps
		tK := 370 - 20*x
		sum += hE(x, tK) / (cubic.R * tK * tK) * 20 / steps
	}
	return sum
}

func TestKuriharaOfAnIsotherm(t *testing.T) {
	expectVerdict(t, kurihara(subjectWith(vle.Isothermal, margules(1, -0.029))), vle.Pass, 2.9, "is -0.0290 and that of the heat term 0.0000$")
	expectVerdict(t, kurihara(subjectWith(vle.Isothermal, margules(1, 0.031))), vle.Fail, 3.1, "^A = 3.100")
}

func TestKuriharaWithAConfiguredEnthalpy(t *testing.T) {
	ethanol, water := settings.Compound(vle.EthanolCAS), settings.Compound(vle.WaterCAS)
	// The isobar runs from 352 to 368 K, and the correlation may be used 10 K beyond its range.
	for _, c := range []struct {
		name         string
		components   []settings.Compound
		tMinK, tMaxK float64
		hE           func(x1, tK float64) float64
		refusal      string
	}{
		{name: "no range", components: []settings.Compound{ethanol, water}, hE: func(x, _ float64) float64 { return 8000 * x * x * (1 - x) }},
		{
			name: "water first", components: []settings.Compound{water, ethanol}, tMinK: 361, tMaxK: 359,
			hE: func(x, _ float64) float64 { return 8000 * x * (1 - x) * (1 - x) },
		},
		{name: "too cold", components: []settings.Compound{ethanol, water}, tMinK: 363, tMaxK: 400, refusal: "known only from 363 to 400 K"},
		{name: "too hot", components: []settings.Compound{ethanol, water}, tMaxK: 357, refusal: "known only from 0 to 357 K"},
		{name: "another pair", components: []settings.Compound{vle.MethanolCAS, water}, refusal: "needs the excess enthalpy"},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := subjectWith(vle.Isobaric, margules(1, 0.01))
			s.rules.ExcessEnthalpies = []settings.ExcessEnthalpy{
				{Components: c.components, TMinK: c.tMinK, TMaxK: c.tMaxK, Terms: []settings.EnthalpyTerm{{N: 1, B: 8000}}},
			}
			if c.refusal != "" {
				expectVerdict(t, kurihara(s), vle.NotApplicable, 0, c.refusal)
				return
			}
			expectVerdict(t, kurihara(s), vle.Pass, 100*(0.01+heatTermOf(c.hE)), `heat term 0\.01\d\d$`)
		})
	}
}

// enthalpySet returns synthetic excess enthalpies of the subject's compounds at one temperature.
func enthalpySet(s *subject, tK float64, x1 []float64, hE func(x1, tK float64) float64) *vle.Dataset {
	return &vle.Dataset{Components: s.set.Components, Points: lists.Map(x1, func(x float64) vle.Point {
		v := vle.Values{TK: vle.Exact(tK), X: vle.Fractions{vle.Exact(x), vle.Exact(1 - x)}, HEJMol: vle.Exact(hE(x, tK))}
		return vle.Point{Values: v, Status: vle.Accepted}
	})}
}

func TestMeasuredEnthalpies(t *testing.T) {
	isobarK := vle.Interval{Min: 352, Max: 368}
	// This has all six terms of the series.
	hE := func(x, tK float64) float64 { return x * (1 - x) * (1000 + 3000*x*x*x + (tK-300)*(20-10*x)) }
	wrong := func(_, _ float64) float64 { return 5000 }
	s := subjectWith(vle.Isobaric, nil)
	s.enthalpySets = []*vle.Dataset{
		enthalpySet(s, 340, tenths, hE),
		enthalpySet(s, 310, tenths, hE),
		enthalpySet(s, 309, tenths, wrong),          // over 30 K farther than the nearest
		enthalpySet(s, 360, []float64{0, 1}, wrong), // pure liquids
	}
	got := testkit.Must(s.measuredEnthalpy(isobarK))
	testkit.Close(t, "hE", got.valueJMol(0.25, 360), hE(0.25, 360), 1e-9)
	testkit.Close(t, "its uncertainty", got.uncertaintyJMol(0.25, 360), 0.75*10*20, 1e-12)
	if got.note != ", by the enthalpies measured from 310 to 340 K" {
		t.Errorf("got %q", got.note)
	}

	// Under 10 K give no slope, and so the value at the mean temperature.
	s.enthalpySets = []*vle.Dataset{enthalpySet(s, 340, tenths, hE), enthalpySet(s, 332, tenths, hE)}
	testkit.Close(t, "hE without a slope", testkit.Must(s.measuredEnthalpy(isobarK)).valueJMol(0.25, 360), hE(0.25, 336), 1e-9)

	for _, c := range []struct {
		x1     []float64
		serves bool
	}{{x1: tenths[2:7], serves: true}, {x1: tenths[3:]}, {x1: tenths[:6]}, {x1: []float64{0.1, 0.4, 0.6, 0.9}}} {
		s.enthalpySets = []*vle.Dataset{enthalpySet(s, 340, c.x1, hE)}
		if _, err := s.measuredEnthalpy(isobarK); (err == nil) != c.serves {
			t.Errorf("at x1 = %v: %v", c.x1, err)
		}
	}
}

func TestKuriharaGivesNoVerdictThatAnExtrapolationCouldTurn(t *testing.T) {
	// hE = 0 at 300 K may be off by 4 x1 x2 × 10 J/(mol K) × (T − 300 K), which is 0.74 in A.
	for offset, want := range map[float64]vle.Outcome{0.022: vle.Pass, 0.023: vle.NotApplicable, 0.037: vle.NotApplicable, 0.038: vle.Fail} {
		s := subjectWith(vle.Isobaric, margules(1, offset))
		s.enthalpySets = []*vle.Dataset{enthalpySet(s, 300, tenths, func(_, _ float64) float64 { return 0 })}
		// A correlation that does not cover the isobar gives way to the measurements.
		s.rules.ExcessEnthalpies = []settings.ExcessEnthalpy{{Components: []settings.Compound{vle.EthanolCAS, vle.WaterCAS}, TMaxK: 300}}
		if got := kurihara(s); got.Outcome != want {
			t.Errorf("A = %g: %+v", 100*offset, got)
		}
	}
}
