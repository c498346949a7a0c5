package conclude

import (
	"math"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// All results in these tests are synthetic.
var ethanolWater = []vle.Component{{Name: "ethanol", CAS: vle.EthanolCAS}, {Name: "water", CAS: vle.WaterCAS}}

func TestWhichFitsAreInTheSummary(t *testing.T) {
	fit := func(parameterSet string, change func(*vle.Fit)) *vle.Fit {
		f := &vle.Fit{Model: vle.Model{Kind: kinds.Binary, Components: ethanolWater, ParameterSet: parameterSet}, NPoints: 1}
		if change != nil {
			change(f)
		}
		return f
	}
	recommended := func(f *vle.Fit) { f.Recommended = true }
	failed := func(f *vle.Fit) { f.Failure = vle.Failf(vle.Absurd, "why") }
	forComparison := func(f *vle.Fit) { f.ForComparisonOnly = true }
	for _, c := range []struct {
		name  string
		first *vle.Fit
		// want says whether the first fit is in the summary, and whether a published set of the same system is.
		want []bool
	}{
		{"a recommended fit", fit(vle.Fitted, recommended), []bool{true, false}},
		{"a recommended prediction", fit("psrk", recommended), []bool{true, false}},
		{"another prediction", fit("unifac", nil), []bool{true, true}},
		{"a failed prediction", fit("unifac", failed), []bool{false, true}},
		{"a failed fit", fit(vle.Fitted, failed), []bool{false, false}},
		{"a fit for comparison only", fit(vle.Fitted, forComparison), []bool{false, true}},
		{"a score of one set", fit("unifac", func(f *vle.Fit) { f.DatasetID = "a" }), []bool{false, true}},
		{"a recommended curve without data", fit(vle.Fitted, func(f *vle.Fit) { f.Recommended, f.NPoints = true, 0 }), []bool{true, true}},
		{"a fit of another kind", fit(vle.Fitted, func(f *vle.Fit) { f.Recommended, f.Kind = true, kinds.Dilute }), []bool{true, true}},
	} {
		fits := []*vle.Fit{c.first, fit("published", nil)}
		markForSummary(fits)
		expect.List(t, c.name, []bool{fits[0].InSummary, fits[1].InSummary}, c.want...)
	}
}

// compoundOffBy returns a compound whose vapor pressure is a constant that misses 1 atm by so many percent.
func compoundOffBy(name string, percent float64) *vle.Compound {
	lnPa := math.Log(101325 * (1 + percent/100))
	return &vle.Compound{
		Component: vle.Component{Name: name, CAS: "name:" + name},
		BoilingK:  vle.Some(350),
		Psat:      &thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{lnPa, 0, 0, 0, 2}, Source: "synthetic"},
	}
}

func TestRunConcludesACopy(t *testing.T) {
	// A fit with deviations is an equation of state.
	equation := &vle.Fit{Model: vle.Model{Kind: kinds.Binary, Components: ethanolWater, Name: "psrk"}, NPoints: 1, Deviations: []vle.Deviation{{}}}
	set := setOf("a", 1)
	set.Source, set.Doubt = "Smith 1990", "it is odd"
	results := &vle.Results{Fits: []*vle.Fit{equation}, Datasets: []*vle.Dataset{set}, Problems: []vle.Problem{{Message: "earlier"}}}
	noEquation := &vle.Compound{Component: vle.Component{Name: "c", CAS: "0"}}

	got := Run(results, []*vle.Compound{compoundOffBy("b", -11), noEquation, compoundOffBy("a", 9), compoundOffBy("b", -11)})
	expect.List(t, "marks of the copy", []bool{got.Fits[0].Recommended, got.Fits[0].InSummary}, true, true)
	expect.List(t, "marks of the original", []bool{equation.Recommended, equation.InSummary}, false, false)
	expect.List(t, "compounds", lists.Map(got.Compounds, func(c vle.UsedCompound) string { return c.Name }), "a", "b", "c")
	testkit.Near(t, "miss at the boiling point", got.Compounds[0].MissAtBoilingPercent.V, 9, 1e-9)
	expect.List(t, "problems", got.Problems, results.Problems[0],
		vle.Problem{Severity: vle.Warning, Message: "the vapor pressure of b (synthetic) is off by -11% at its boiling point, 350 K"})
	expect.List(t, "the sets asked about", lists.Map(got.Questions, func(q vle.Question) string { return q.Set.Citation }), "Smith 1990")
}
