package regress

import (
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// By Raoult's law at 350 K, the compounds contribute 20, 100 and 50 kPa times their fractions.
func TestCheckValues(t *testing.T) {
	f := fitOf(thermo.NRTL, solute, light, heavy)
	got := checkValues(f)
	expect.Same(t, "T, from 340 to 361 K", got.Whole.TK, 350)
	testkit.Close(t, "P of all three", got.Whole.PkPa.V, 170.0/3, 1e-9)
	testkit.Close(t, "y2", got.Whole.Y[1], 100.0/170, 1e-9)
	expect.List(t, "gammas", got.Whole.Gamma, 1, 1, 1)
	testkit.Close(t, "P of 1 and 2", got.Pairs[0][1].PkPa.V, 60, 1e-9)
	testkit.Close(t, "P of 1 and 3", got.Pairs[0][2].PkPa.V, 35, 1e-9)
	testkit.Close(t, "y of 2 with 3", got.Pairs[1][2].Y[0], 100.0/150, 1e-9)

	f.DatasetID = "one"
	expect.Same(t, "a set's own fit", checkValues(f), nil)
	expect.Same(t, "a vapor pressure", checkValues(&vle.Fit{Model: vle.Model{ParameterSet: vle.Fitted, Equation: vle.Saturation{}}}), nil)
}

func TestStandIns(t *testing.T) {
	for _, c := range []struct {
		name string
		// change alters the best fit, which has a slope, or the better of two fits without one.
		change func(best, better *vle.Fit)
		// want says whether the worse and the better of those two stand in.
		want [2]bool
	}{
		{"the lower left-out deviation", func(_, _ *vle.Fit) {}, [2]bool{false, true}},
		{"the slope is fixed", func(best, _ *vle.Fit) { best.Parameters[0].Fixed = true }, [2]bool{}},
		{"it is no slope", func(best, _ *vle.Fit) { best.Parameters[0].Slope = false }, [2]bool{}},
		{"it is not the best fit", func(best, _ *vle.Fit) { best.BestOfModel = false }, [2]bool{}},
		{"it is not exported", func(best, _ *vle.Fit) { best.Export = nil }, [2]bool{}},
		{"another model", func(_, better *vle.Fit) { better.Name = "wilson" }, [2]bool{true, false}},
		{"not physical", func(_, better *vle.Fit) { better.Flags = []vle.Flag{vle.FlagOnBound} }, [2]bool{true, false}},
		{"no left-out deviation", func(_, better *vle.Fit) { better.LeftOutPercent = vle.Opt{} }, [2]bool{true, false}},
	} {
		exported := func(leftOutPercent float64) *vle.Fit {
			return &vle.Fit{Model: vle.Model{Name: "nrtl"}, Export: &vle.Export{}, LeftOutPercent: vle.Some(leftOutPercent)}
		}
		best, worse, better := exported(1), exported(3), exported(2)
		best.BestOfModel, best.Parameters = true, []vle.Parameter{{Slope: true}}
		c.change(best, better)
		chooseStandIns([]*vle.Fit{best, worse, better})
		expect.Same(t, c.name, [2]bool{worse.Export.StandsIn, better.Export.StandsIn}, c.want)
	}
}

// The light compound reaches 1 atm at 350.4 K; at 355 K its equation is 16% too high.
func TestAnEquationThatMissesItsBoilingPointIsFlagged(t *testing.T) {
	for boilingK, want := range map[float64]bool{350.4: false, 355: true} {
		listed := *light
		listed.BoilingK = vle.Some(boilingK)
		compounds := []*vle.Compound{withoutPsat(heavy), &listed}
		f := fitOf(thermo.NRTL, compounds...)
		flagBoilingPoints(f, compounds)
		expect.Same(t, "flagged", f.Has(vle.FlagOffAtBoilingPoint), want)
	}
}

// The data of each fit reach from 340 to 361 K.
func TestTheTemperaturesAtWhichAFitHolds(t *testing.T) {
	span := func(low, high float64) vle.Interval { return vle.Interval{Min: low, Max: high} }
	measured := func(lowK, highK float64, confined bool) *vle.Compound {
		c := syntheticCompound("measured", 10)
		c.Psat.TMinK, c.Psat.TMaxK, c.Psat.Confined = lowK, highK, confined
		return c
	}
	henry := func(parameterSet string) *vle.Fit {
		f := fitOf(thermo.NRTL, light, heavy)
		f.Name, f.ParameterSet, f.Equation = vle.Henry, parameterSet, vle.NewHenryLaw(f.Mixture(), 20, -4000)
		f.Curve = []vle.CurvePoint{{TK: vle.Some(370)}, {TK: vle.Some(330)}}
		return f
	}
	noPsat, unlisted := withoutPsat(solute), withoutPsat(solute)
	unlisted.Unlisted = true

	for _, c := range []struct {
		name   string
		fit    *vle.Fit
		solute *vle.Compound
		models []string
		want   vle.Interval
	}{
		{name: "a catalog's range", fit: fitOf(thermo.NRTL, measured(300, 400, false), heavy), solute: solute},
		{name: "a confined equation", fit: fitOf(thermo.NRTL, measured(300, 400, true), heavy), solute: solute, want: span(300, 400)},
		{name: "two overlap", fit: fitOf(thermo.NRTL, measured(300, 380, true), measured(320, 400, true)), solute: solute,
			want: span(320, 380)},
		{name: "narrower than the data", fit: fitOf(thermo.NRTL, measured(345, 350, true), heavy), solute: solute, want: span(340, 361)},
		{name: "Henry in the place of NRTL", fit: henry(vle.Fitted), solute: noPsat, want: span(330, 370)},
		{name: "Henry by request", fit: henry(vle.Fitted), solute: noPsat, models: []string{vle.Henry}},
		{name: "Henry of an unlisted solute", fit: henry(vle.Fitted), solute: unlisted, models: []string{vle.Henry}, want: span(330, 370)},
		{name: "Henry beside a vapor pressure", fit: henry(vle.Fitted), solute: solute},
		{name: "a published Henry", fit: henry("published"), solute: noPsat},
		{name: "a failure", fit: failedFit(vle.Absurd), solute: noPsat},
	} {
		fitterOf(&vle.Pool{Compounds: []*vle.Compound{c.solute}}, methodWith(c.models...)).limitTemperatures(c.fit)
		expect.Same(t, c.name, c.fit.HoldsK, c.want)
		expect.Same(t, c.name+", flagged", c.fit.Has(vle.FlagLimitedTemperatures), c.want != vle.Interval{})
	}
}

func TestNeeds(t *testing.T) {
	bareSolute, bareHeavy := withoutPsat(solute), withoutPsat(heavy)
	binary := &vle.Pool{Kind: kinds.Binary, Compounds: []*vle.Compound{light, bareHeavy}}
	highPressure := *binary
	highPressure.HighPressure = true
	noSolvent := func(solute *vle.Compound) *vle.Pool {
		return &vle.Pool{Kind: kinds.Dilute, Compounds: []*vle.Compound{solute, light, heavy}}
	}
	for _, c := range []struct {
		name  string
		pool  *vle.Pool
		model string
		// other holds the compounds of another system of the run.
		other []*vle.Compound
		want  []string
	}{
		{name: "nothing", pool: binaryPool(), model: "nrtl"},
		{name: "sizes", pool: binaryPool(), model: "uniquac", want: []string{"error.*light", "error.*heavy"}},
		{name: "a vapor pressure", pool: binary, model: "nrtl", other: []*vle.Compound{light},
			want: []string{"error.*no vapor pressure for heavy"}},
		{name: "one that the run measures", pool: binary, model: "nrtl", other: []*vle.Compound{bareHeavy}},
		{name: "high pressure", pool: &highPressure, model: "nrtl"},
		{name: "a pure compound", pool: &vle.Pool{Kind: kinds.VaporPressure, Compounds: []*vle.Compound{bareHeavy}}, model: "uniquac"},
		{name: "a solvent set is there", pool: dilutePool(), model: "nrtl"},
		{name: "a solvent set", pool: noSolvent(solute), model: "wilson", other: []*vle.Compound{solute, light},
			want: []string{"no wilson parameters"}},
		{name: "one that the run measures", pool: noSolvent(solute), model: "wilson", other: []*vle.Compound{heavy, light}},
		{name: "Henry in the place of Wilson", pool: noSolvent(bareSolute), model: "wilson", want: []string{"no nrtl parameters"}},
		{name: "only UNIFAC", pool: noSolvent(bareSolute), model: "unifac"},
	} {
		systems := []*vle.System{{Compounds: slices.Concat(c.pool.Compounds, []*vle.Compound{solute})}, {Compounds: c.other}}
		expectProblems(t, c.name, Needs(c.pool, methodWith(c.model), systems), c.want...)
	}
}
