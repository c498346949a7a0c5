package classify

import (
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/kinds"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The energies and categories are those of Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857.
func TestCategories(t *testing.T) {
	for _, c := range []struct {
		name      string
		energies  [4]float64
		want      vle.Category
		crossings int
	}{
		{"ethyl acetate", [4]float64{1601.5, -433.2, 715.2, 2560.2}, vle.Light, 0},
		{"1-butanol", [4]float64{-1059.5, 1792.1, -490.7, 3423.3}, vle.Intermediary, 1},
		{"acetic acid", [4]float64{926.0, -397.0, -492.8, 1590.0}, vle.Heavy, 0},
	} {
		m := testkit.Solute(t, thermo.NRTL, c.name, c.energies)
		domain := vle.Domain{TypicalPkPa: 101.3, X: vle.Interval{Max: 0.02}}
		got := testkit.Must(Solute(&vle.Model{Equation: vle.Activity{Mixture: m}, Domain: domain}))
		// 1-Butanol looks light in the little ethanol that was "measured" here.
		if got.Category != c.want || len(got.Crossings) != c.crossings || got.Extrapolated != (c.crossings > 0) {
			t.Errorf("%s: %+v", c.name, got)
		}
		for _, x2 := range got.Crossings {
			testkit.Near(t, "alpha12 at the crossing", m.Trace(testkit.Must(m.Select(1, 2).BoilAtPressure(101.3, x2))).Alpha12, 1, 1e-9)
		}
	}
}

// syntheticModel returns a solute with alpha12 = r exp(1 − x2) and alpha13 = 2 alpha12, whose data span the given x2.
//
// The solvent is ideal. The vapor pressures have the constant ratios r : 1 : 1/2. NRTL with c = 0 is the Margules
// equation, and τ13 = 1 gives ln γ1 = x3. The slope in T keeps τ13 the same at every temperature.
func syntheticModel(r float64, measuredX2 vle.Interval) *vle.Model {
	mixture := &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 3)}
	for _, ratio := range []float64{r, 1, 0.5} {
		psat := thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{23 + math.Log(ratio), -4000, 0, 0, 2}}
		mixture.Pure = append(mixture.Pure, thermo.Pure{Psat: psat})
	}
	mixture.Liquid.Pairs[0][2] = thermo.Pair{A: thermo.GasConstantCal * thermo.ZeroCelsiusK, AT: thermo.GasConstantCal}
	return &vle.Model{Name: "nrtl", Equation: vle.Activity{Mixture: mixture}, Domain: vle.Domain{TypicalPkPa: 90, X: measuredX2}}
}

func TestCategoriesAtTheirLimits(t *testing.T) {
	for _, c := range []struct {
		name         string
		r            float64
		measuredX2   vle.Interval
		want         vle.Category
		extrapolated bool
	}{
		{name: "the least alpha12 is 1.01", r: 1.01, want: vle.Light},
		{name: "the least alpha12 is 0.99", r: 0.99, want: vle.Intermediary},
		{name: "the greatest alpha13 is 1.01", r: 1.01 / (2 * math.E), want: vle.Intermediary},
		{name: "the greatest alpha13 is 0.99", r: 0.99 / (2 * math.E), want: vle.Heavy},
		// With r = 0.5, alpha12 is 1 at x2 = 1 − ln 2 = 0.307.
		{name: "measured beyond the crossing", r: 0.5, measuredX2: vle.Interval{Max: 0.32}, want: vle.Intermediary},
		{name: "measured short of it", r: 0.5, measuredX2: vle.Interval{Max: 0.3}, want: vle.Intermediary, extrapolated: true},
		{name: "measured between two nodes", r: 2, measuredX2: vle.Interval{Min: 0.251, Max: 0.252}, want: vle.Light, extrapolated: true},
	} {
		if got := testkit.Must(Solute(syntheticModel(c.r, c.measuredX2))); got.Category != c.want || got.Extrapolated != c.extrapolated {
			t.Errorf("%s: %+v", c.name, got)
		}
	}
}

// Every volatility falls with x2. K1 is alpha13 in pure heavy solvent, and alpha12 in pure light solvent.
func TestRangesOfTheVolatilities(t *testing.T) {
	got := testkit.Must(Solute(syntheticModel(0.5, vle.Interval{Max: 0.5})))
	for name, c := range map[string]struct {
		got       vle.Interval
		beyond    vle.Ends
		low, high float64
	}{
		"K1":      {got: got.K1, beyond: got.K1Beyond, low: 0.5, high: math.E},
		"alpha12": {got: got.Alpha12, beyond: got.Alpha12Beyond, low: 0.5, high: math.E / 2},
		"alpha13": {got: got.Alpha13, beyond: got.Alpha13Beyond, low: 1, high: math.E},
	} {
		testkit.Close(t, "the least "+name, c.got.Min, c.low, 1e-9)
		testkit.Close(t, "the greatest "+name, c.got.Max, c.high, 1e-9)
		if c.beyond != (vle.Ends{Min: true}) {
			t.Errorf("%s: only the least value lies beyond the data, got %+v", name, c.beyond)
		}
	}
	testkit.Near(t, "crossing", got.Crossings[0], 1-math.Ln2, 1e-9)
	testkit.Near(t, "pressure", got.PkPa, 90, 0)
}

// Each curve is one node with alpha13 = 2 alpha12.
func TestABandThatAllowsAnotherCategory(t *testing.T) {
	for _, c := range []struct {
		name     string
		category vle.Category
		alpha12  float64
		band     vle.Interval
		want     bool
	}{
		{name: "light throughout", category: vle.Light, alpha12: 2, band: vle.Interval{Min: 1.01, Max: 3}},
		{name: "the lower edge is not light", category: vle.Light, alpha12: 2, band: vle.Interval{Min: 1, Max: 3}, want: true},
		{name: "heavy throughout", category: vle.Heavy, alpha12: 0.3, band: vle.Interval{Min: 0.2, Max: 0.49}},
		{name: "the upper edge is not heavy", category: vle.Heavy, alpha12: 0.25, band: vle.Interval{Min: 0.2, Max: 0.5}, want: true},
		{name: "intermediary throughout", category: vle.Intermediary, alpha12: 0.7, band: vle.Interval{Min: 0.51, Max: 0.9}},
		{name: "no band", category: vle.Light, alpha12: 2},
	} {
		node := vle.CurvePoint{Alpha12: vle.Some(c.alpha12), Alpha13: vle.Some(2 * c.alpha12)}
		node.Bands[vle.BandAlpha12] = c.band
		if got := bandAllowsOtherCategory(c.category, []vle.CurvePoint{node}); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
	if bandAllowsOtherCategory(vle.Heavy, nil) {
		t.Error("a fit without a curve has a band")
	}
}

func TestFitsOfAPool(t *testing.T) {
	light := &vle.Fit{Model: *syntheticModel(2, vle.Interval{}), Curve: []vle.CurvePoint{{Alpha12: vle.Some(2), Alpha13: vle.Some(4)}}}
	light.Curve[0].Bands[vle.BandAlpha12] = vle.Interval{Min: 0.9, Max: 3}
	noPsat, noBoiling := syntheticModel(2, vle.Interval{}), syntheticModel(2, vle.Interval{})
	noPsat.Mixture().Pure[0], noBoiling.Domain.TypicalPkPa = thermo.Pure{}, 1e12
	fits := []*vle.Fit{
		{Failure: vle.Failf(vle.Absurd, "why")},
		{Model: *noPsat},
		{Model: *noBoiling},
		{Model: vle.Model{Equation: vle.Saturation{}}},
		light,
	}

	got, problems := Fits(&vle.Pool{Kind: kinds.Dilute}, fits)
	if last := got[4]; last.Category != vle.Light || !last.Class.Open || fits[4].Class != nil || !slices.Equal(got[:4], fits[:4]) {
		t.Errorf("got %+v, and the given fit has %+v", last.Class, fits[4].Class)
	}
	warns := func(p vle.Problem, why string) bool {
		return p.Severity == vle.Warning && strings.Contains(p.Message, why)
	}
	if !slices.EqualFunc(problems, []string{"no bubble point", "no bubble point", "no model of a trace solute"}, warns) {
		t.Errorf("got %v", problems)
	}
	if got, problems := Fits(&vle.Pool{Kind: kinds.Ternary}, fits); !slices.Equal(got, fits) || problems != nil {
		t.Errorf("a ternary is classified: %v", problems)
	}
}
