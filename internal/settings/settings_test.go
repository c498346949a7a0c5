package settings_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// read returns the settings of a document alone, without the defaults.
func read(t *testing.T, document string) *settings.Settings {
	t.Helper()
	var s settings.Settings
	testkit.Check(t, s.Overlay([]byte(document)))
	return &s
}

func TestOverlayReplacesListsAndSkipsEmptyKeys(t *testing.T) {
	s := read(t, "{out: a, inputs: [b, c], cache: &name d, formats: [*name]}")
	testkit.Check(t, s.Overlay([]byte("out:\ninputs: [e]")))
	expect.Equal(t, "settings", s, &settings.Settings{Out: "a", Inputs: []string{"e"}, Cache: "d", Formats: []string{"d"}})

	merged := read(t, "files: [&a {match: a, source: A}, {<<: *a, match: b}]").Files[1]
	expect.Equal(t, "a single merge", merged, settings.FileRule{Match: "b", Source: "A"})
}

func TestResolveCompounds(t *testing.T) {
	s := read(t, `{components: [plain], fit: {fixed: [{model: nrtl, pair: [a, b]}]},
		curation: {decisions: [{action: keep, reason: r, compound: c}, {action: keep, reason: r, source: s}]}}`)
	testkit.Check(t, s.ResolveCompounds(func(name string) (string, error) { return "cas of " + name, nil }))
	expect.Equal(t, "a list", s.Fit.Fixed[0].Pair, []settings.Compound{"cas of a", "cas of b"})
	expect.Equal(t, "a field, and an empty one", []settings.Compound{s.Curation.Decisions[0].Compound, s.Curation.Decisions[1].Compound},
		[]settings.Compound{"cas of c", ""})
	expect.Equal(t, "plain text", s.Components, []string{"plain"})

	err := s.ResolveCompounds(func(name string) (string, error) { return "", errors.New(name) })
	expect.Equal(t, "all errors", err.Error(), "cas of a\ncas of b\ncas of c")
}

func TestRangeOfASingleNumber(t *testing.T) {
	for written, want := range map[string]vle.Interval{
		"0.2":        {Min: 0.1995, Max: 0.2005},
		"0.2071":     {Min: 0.20705, Max: 0.20715},
		"0.20000":    {Min: 0.199995, Max: 0.200005},
		"2.5E-5":     {Min: 2.45e-5, Max: 2.55e-5},
		"2.5E-01":    {Min: 0.2495, Max: 0.2505},
		"[0.1, 0.3]": {Min: 0.1, Max: 0.3},
		"[0.1, 0.1]": {Min: 0.1, Max: 0.1},
	} {
		s := read(t, "curation: {decisions: {action: keep, reason: r, source: s, x1: "+written+"}}")
		expect.Equal(t, written, s.Curation.Decisions[0].X1.Interval, want)
	}
}

func TestChoose(t *testing.T) {
	known := []string{"nrtl", "K", "wilson"}
	expect.Equal(t, "names", testkit.Must(settings.Choose("model", []string{" WILSON ", "k", "K"}, known)), []string{"K", "wilson"})
	expect.Equal(t, "no names", testkit.Must(settings.Choose("model", nil, known)), []string{})
	if _, err := settings.Choose("model", []string{"K", "ntrl"}, known); err == nil || !strings.Contains(err.Error(), `unknown model "ntrl"`) {
		t.Errorf("got %v", err)
	}
}

func TestFlatten(t *testing.T) {
	s := read(t, `{out: here, inputs: [], models: [nrtl, pr], fit: {weights: {binary: 2, azeotrope: 3}}, predictions: [{set: a}, {set: b}]}`)
	pairs := testkit.Must(s.Flatten())
	under := func(prefix string) (lines []string) {
		for _, pair := range pairs {
			if strings.HasPrefix(pair[0], prefix) {
				lines = append(lines, pair[0]+" = "+pair[1])
			}
		}
		return lines
	}
	for prefix, want := range map[string][]string{
		"out":         {`out = "here"`},
		"models":      {`models = ["nrtl","pr"]`},
		"fit.weights": {"fit.weights.azeotrope = 3", "fit.weights.binary = 2"},
		"predictions": {`predictions = {"set":"a"}`, `predictions = {"set":"b"}`},
		"jobs":        {"jobs = 0"},
		"inputs":      nil,
		"catalogs":    nil,
		"cache":       nil,
	} {
		expect.Equal(t, prefix, under(prefix), want)
	}
}

func TestModelNames(t *testing.T) {
	// These are the names that configs/defaults.yaml documents.
	for _, name := range []string{"nrtl", "uniquac", "wilson", "henry", "unifac", "unifac-dortmund", "pr", "psrk", "lcvm", "ws"} {
		if !slices.Contains(settings.ModelNames(), name) {
			t.Errorf("%s is missing", name)
		}
	}
}

func TestEquationsOfState(t *testing.T) {
	for _, c := range []struct {
		models         []string
		wantPredictive []cubic.Name
		wantFitted     bool
	}{
		{models: []string{"nrtl"}, wantPredictive: []cubic.Name{cubic.PSRK}, wantFitted: true},
		{models: []string{"pr"}, wantFitted: true},
		{models: []string{"lcvm"}, wantPredictive: []cubic.Name{cubic.LCVM}},
		{models: []string{"ws", "pr", "psrk"}, wantPredictive: []cubic.Name{cubic.PSRK, cubic.WongSandler}, wantFitted: true},
	} {
		predictive, fitted := (&settings.Method{Models: c.models}).EquationsOfState()
		if !slices.Equal(predictive, c.wantPredictive) || fitted != c.wantFitted {
			t.Errorf("%v: got %v, %t", c.models, predictive, fitted)
		}
	}
}

func TestWantsVirial(t *testing.T) {
	for _, c := range []struct {
		vapor settings.VaporChoice
		pKPa  float64
		want  bool
	}{
		{vapor: settings.VaporAuto, pKPa: 250},
		{vapor: settings.VaporAuto, pKPa: 251, want: true},
		{vapor: settings.VaporIdeal, pKPa: 251},
		{vapor: settings.VaporVirial, pKPa: 1, want: true},
	} {
		method := settings.Method{Vapor: c.vapor, Virial: settings.Virial{AboveKPa: 250}}
		if got := method.WantsVirial(c.pKPa); got != c.want {
			t.Errorf("%s at %g kPa: got %t", c.vapor, c.pKPa, got)
		}
	}
}

func TestPrefersMeasured(t *testing.T) {
	water := testkit.Compound("water")
	for document, want := range map[string]bool{
		"{}": false, "{prefer_measured: true}": true, "{prefer_measured_for: [7732-18-5]}": true, "{prefer_measured_for: [64-17-5]}": false,
	} {
		expect.Equal(t, document, read(t, "vapor_pressure: "+document).PrefersMeasured(water), want)
	}
	expect.Equal(t, "no equation in the catalog", read(t, "").PrefersMeasured(&vle.Compound{}), true)
}

func TestWeight(t *testing.T) {
	fit := read(t, "fit: {weights: {azeotrope: 0, binary: 2}}").Fit
	expect.Equal(t, "weights", []float64{fit.Weight("azeotrope"), fit.Weight("binary"), fit.Weight("ternary")}, []float64{0, 2, 1})
}

func TestSizes(t *testing.T) {
	compound := &vle.Compound{Component: vle.Component{Name: "x", CAS: "x"}, Size: thermo.Size{R: 1, Q: 2, QPrime: 3}}
	for _, c := range []struct {
		name string
		list settings.Sizes
		want thermo.Size
	}{
		{name: "another compound", list: settings.Sizes{{Compound: "y", R: 9}}, want: thermo.Size{R: 1, Q: 2, QPrime: 3}},
		{name: "r alone", list: settings.Sizes{{Compound: "x", R: 9}}, want: thermo.Size{R: 9, Q: 2, QPrime: 3}},
		{name: "q brings q′", list: settings.Sizes{{Compound: "x", Q: 9}}, want: thermo.Size{R: 1, Q: 9, QPrime: 9}},
		{name: "q and q′", list: settings.Sizes{{Compound: "x", Q: 9, QPrime: 8}}, want: thermo.Size{R: 1, Q: 9, QPrime: 8}},
		{name: "the later entry", list: settings.Sizes{{Compound: "x", R: 9}, {Compound: "x", R: 8}}, want: thermo.Size{R: 8, Q: 2, QPrime: 3}},
	} {
		expect.Equal(t, c.name, testkit.Must(c.list.Of(thermo.UNIQUAC, compound)), c.want)
	}
	expect.Equal(t, "a model without sizes", testkit.Must(settings.Sizes{}.Of(thermo.NRTL, compound)), thermo.Size{})
	for _, half := range []thermo.Size{{R: 1}, {Q: 1}} {
		if _, err := (settings.Sizes{}).Mixture(thermo.UNIQUAC, &vle.Compound{Size: half}); err == nil {
			t.Errorf("the size %+v is taken for complete", half)
		}
	}
}

func TestSolventAsAMixture(t *testing.T) {
	ethanol, water := testkit.Compound("ethanol"), testkit.Compound("water")
	mixture := func(keys string) *thermo.Mixture {
		s := read(t, "solvents: [{name: a, components: [ethanol, water], A23: 23, A32: 32, "+keys+"}]")
		return testkit.Must(s.Solvents[0].Mixture(ethanol, water))
	}
	all := mixture("model: nrtl, AT23: 2.3, AT32: 3.2, c: 0, cT: 0.01, a23: 4, a32: 5, R: 2")
	expect.Equal(t, "pairs", all.Liquid.Pairs, [][]thermo.Pair{
		{{}, {A: 23, AT: 2.3, CT: 0.01, Offset: 4}},
		{{A: 32, AT: 3.2, CT: 0.01, Offset: 5}, {}},
	})
	expect.Equal(t, "stated R", all.Liquid.R, 2.0)
	expect.Equal(t, "vapor pressures", all.Pure, []thermo.Pure{ethanol.Pure(), water.Pure()})

	plain := mixture("model: nrtl").Liquid
	expect.Equal(t, "defaults", []float64{plain.Pairs[0][1].C, plain.Pairs[1][0].C, plain.R}, []float64{0.3, 0.3, thermo.GasConstantCal})
	expect.Equal(t, "sizes", mixture("model: uniquac, sizes: [{compound: 7732-18-5, r: 7, q: 8}]").Liquid.Sizes,
		[]thermo.Size{ethanol.Size, {R: 7, Q: 8, QPrime: 8}})
}

func TestPrintedEquation(t *testing.T) {
	s := read(t, `compounds:
  - {name: a, antoine: {A: 1, B: 2, C: 3, log: log10, P: bar, T: °C}}
  - {name: b, dippr: {A: 1, B: 2, D: 4, E: 5}}
  - {name: c}`)
	expect.Equal(t, "Antoine", s.Compounds[0].Printed(), &vle.PrintedEquation{
		Antoine: true, Log10: true, A: 1, B: 2, C: 3,
		P: vle.Unit{Name: "bar", Factor: 100}, T: vle.Unit{Name: "°C", Factor: 1, Offset: 273.15},
	})
	expect.Equal(t, "DIPPR", s.Compounds[1].Printed(), &vle.PrintedEquation{
		A: 1, B: 2, D: 4, E: 5, P: vle.Unit{Name: "Pa", Factor: 0.001}, T: vle.Unit{Name: "K", Factor: 1},
	})
	if got := s.Compounds[2].Printed(); got != nil {
		t.Errorf("got %+v", got)
	}
}

func TestExcessEnthalpy(t *testing.T) {
	h := settings.ExcessEnthalpy{Terms: []settings.EnthalpyTerm{{N: 0, B: 100}, {N: 0.5, B: 10, C: 2, D: 0.001}}}
	// At x = 1/4 and 300 K: 3/16 · (100 + (10 + 600 + 90)/2).
	testkit.Close(t, "hE", h.JoulesPerMole(0.25, 300), 84.375, 1e-14)
}

func TestFormula(t *testing.T) {
	for formula, want := range map[settings.Formula]float64{
		"1 + 2*x2 - x2^2": -7, "exp(x2)": math.Exp(4), "ln(x2)": 2 * math.Ln2, "log10(25*x2)": 2, "sqrt(x2)": 2, "3": 3, "1/2": 0.5,
	} {
		testkit.Close(t, string(formula), testkit.Must(formula.Compile())(4), want, 1e-14)
	}
	for _, undefined := range []settings.Formula{"sqrt(-x2)", "[1.0][x2 > 0 ? 5 : 0]"} {
		if got := testkit.Must(undefined.Compile())(4); !math.IsNaN(got) {
			t.Errorf("%s = %g", undefined, got)
		}
	}
}

func TestCellRangeBounds(t *testing.T) {
	for cells, want := range map[settings.CellRange][4]int{
		"B3:F40": {2, 3, 6, 40}, "$z$1:$ab$102": {26, 1, 28, 102}, "A:C": {1, 0, 3, 0}, "5:": {0, 5, 0, 0}, "": {},
	} {
		expect.Equal(t, string(cells), cells.Bounds(), want)
	}
}

func TestFileRuleMatches(t *testing.T) {
	for _, c := range []struct {
		pattern, path string
		want          bool
	}{
		{pattern: "Smith*.csv", path: "data/old/SMITH62.csv", want: true},
		{pattern: "./old/*.csv", path: "data/old/a.csv", want: true},
		{pattern: "a[1].csv", path: "data/a[1].csv", want: true},
		{pattern: "data/*.csv", path: "data/old/a.csv"},
		{pattern: "smith.csv", path: "goldsmith.csv"},
		{pattern: "old", path: "old/a.csv"},
	} {
		expect.Equal(t, c.pattern+" on "+c.path, (&settings.FileRule{Match: c.pattern}).Matches(c.path), c.want)
	}
}

func TestFileRuleOverAnother(t *testing.T) {
	// full returns a rule in which every field that can be inherited is set, and shows the rule's name.
	full := func(name string, number float64) settings.FileRule {
		return settings.FileRule{
			Components: []string{name}, Source: name + "1", Dataset: name + "2", TK: number, PkPa: 2 * number,
			Units: settings.Units{T: name + "3", P: name + "4", Fractions: name + "5"}, Basis: name + "6",
			Columns: map[string]string{"A": name}, Hidden: name + "7", Decimal: name + "8", Delimiter: name + "9", Encoding: name + "0",
			States: true,
		}
	}
	base, own := full("base", 1), full("own", 3)
	expect.Equal(t, "an empty rule over a full one", settings.FileRule{}.Over(base), base)
	expect.Equal(t, "a full rule over an empty one", own.Over(settings.FileRule{}), own)
	expect.Equal(t, "a full rule over another", own.Over(base), own)

	merged := settings.FileRule{Columns: map[string]string{"B": "own"}}.Over(settings.FileRule{Match: "*", Columns: base.Columns})
	expect.Equal(t, "columns", merged, settings.FileRule{Columns: map[string]string{"A": "base", "B": "own"}})
	expect.Equal(t, "the columns of the base", base.Columns, map[string]string{"A": "base"})
}
