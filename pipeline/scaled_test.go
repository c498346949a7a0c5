package pipeline

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestTheAromaExampleIsPlausible(t *testing.T) {
	t.Parallel()
	results := example(t, "aroma")
	recommended := lists.Filter(testkit.Must(readModels(results.dir)), func(m vle.Model) bool { return m.Recommended })
	for _, m := range recommended {
		solute, liquid := m.Components[0].Name, &m.Mixture().Liquid
		if m.Objective != vle.ObjectiveScaled || m.Has(vle.FlagOnBound) || m.Has(vle.FlagUnphysicalPair) || m.Mixture().Select(0, 1).Splits(360) {
			t.Errorf("%s: %s, %v", solute, m.Objective, m.Flags)
		}
		// Ethanol mixes with all of these, and water poorly with the terpene hydrocarbons.
		ethanol, water := math.Exp(liquid.LnGammaOfTrace(1, 0, 360)), math.Exp(liquid.LnGammaOfTrace(2, 0, 360))
		if ethanol < 0.8 || ethanol > 10 || water < 2 || water > 200 {
			t.Errorf("%s: gamma is %.3g for ethanol and %.3g for water in it", solute, ethanol, water)
		}
		leftOut := func(objective string) float64 {
			return results.row("fits", "component1", solute, "parameter_set", "fitted", "objective", objective).Number("loo_percent")
		}
		if free := min(leftOut("alpha"), leftOut("ln-alpha")); !(leftOut("scaled") <= 1.4*free) {
			t.Errorf("%s: %.1f%% left out, against %.1f%% with no restraints", solute, leftOut("scaled"), free)
		}
	}
	free := results.row("fits", "component1", "isobutanol", "objective", "ln-alpha", "parameter_set", "fitted")
	if len(recommended) != 9 || !strings.Contains(free["flags"], "unphysical-pair") {
		t.Errorf("%d are recommended, and isobutanol's free fit has the flags %q", len(recommended), free["flags"])
	}

	// Limonene was measured from x2 = 0.012 only, and 1-propanol from 0.
	class := func(solute string) testkit.Record {
		return results.row("classification", "fit_id", results.row("fits", "component1", solute, "recommended", "true")["fit_id"])
	}
	if class("D-limonene")["K1_max_extrapolated"] != "true" || class("1-propanol")["K1_max_extrapolated"] != "false" ||
		class("alpha-pinene")["uncertain"] != "true" || class("1-propanol")["uncertain"] != "false" {
		t.Error(results.text("classification"))
	}
	tables := results.file("publication/tables.md")
	if !testkit.Matches(`D-limonene \| nrtl \|[^|]*\|[^|]*\| [\d.]+† `, tables) ||
		!testkit.Matches(`(?m)^\| linalool \| scaled .*poor fit`, tables) {
		t.Error(tables)
	}
}

func TestASplitThatTheDataDemandIsNoFault(t *testing.T) {
	t.Parallel()
	// Only liquids that exist are measured: none between the two that split.
	m := fixture.Binary(thermo.NRTL, "1-butanol", "water", -100, 2900)
	rows := slices.DeleteFunc(fixture.Exact(m, 343.15, 60), func(r fixture.Row) bool { return splitsAt(m, r.TK, r.X1) })
	o := Options{Paths: []string{write(t, "a.csv", fixture.Header+fixture.Lines("synthetic", "1-butanol", "water", rows))},
		Models: []string{"nrtl", "wilson"}, NoCuration: true}
	results := run(t, o, false)
	best := results.row("fits", "recommended", "true")
	if len(rows) > 50 || best["model"] != "nrtl" || best["objective"] != "scaled" || best["flags"] != "liquid-split" {
		t.Errorf("of %d points: %v", len(rows), best)
	}
	for _, fit := range results.rows("fits", "model", "wilson") {
		if !strings.Contains(fit["flags"], "cannot-split") {
			t.Errorf("got %v", fit)
		}
	}
	notes := results.at("1-butanol,water,343.15,,0.2", "1-butanol,water,343.15,,0.9")
	if !strings.Contains(notes[0]["note"], "splits in two") || strings.Contains(notes[1]["note"], "splits in two") {
		t.Errorf("got %v", notes)
	}
}

// withVirial returns ethanol + water under a real vapor.
func withVirial() *thermo.Mixture {
	m := fixture.Binary(thermo.NRTL, "ethanol", "water", -100, 1400)
	m.Virial = testkit.Must(catalog.Virial([]*vle.Compound{testkit.Compound("ethanol"), testkit.Compound("water")}, nil))
	return m
}

func TestTheVaporThatEachFitGets(t *testing.T) {
	t.Parallel()
	study := func(tK float64, o Options) folder {
		o.Paths = []string{write(t, "a.csv", fixture.Header+fixture.Lines("synthetic", "ethanol", "water", fixture.Exact(withVirial(), tK, 12)))}
		o.NoCuration, o.Formats = true, []string{"csv", "simulator"}
		return run(t, o, false)
	}
	for _, c := range []struct {
		tK   float64
		o    Options
		want string
	}{
		{343, Options{}, "bubble ideal, scaled ideal"},
		{413, Options{}, "bubble ideal, scaled virial"},
		{413, Options{Vapor: "ideal"}, "bubble ideal, scaled ideal"},
		{343, Options{Vapor: "virial"}, "bubble ideal, scaled virial"},
		{343, Options{Vapor: "virial", Objectives: []string{"bubble"}}, "bubble virial"},
	} {
		results := study(c.tK, c.o)
		var got []string
		for _, fit := range results.rows("fits") {
			got = append(got, fit["objective"]+" "+fit["vapor"])
			// The data are exact, and only the right vapor can meet them.
			if exact := results.aad(fit, "P")+results.aad(fit, "y1") < 1e-4; exact != (fit["vapor"] == "virial") {
				t.Errorf("%g K, %s: %g%% in P", c.tK, fit["vapor"], results.aad(fit, "P"))
			}
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("%g K with %q: %v, want %s", c.tK, c.o.Vapor, got, c.want)
		}
	}

	// A simulator with the right liquid and an ideal vapor must fail the check.
	row := testkit.ReadCSV(t, filepath.Join(study(413, Options{}).dir, "simulator", "tau.csv"))[0]
	m, k, half := withVirial(), make([]float64, 2), []float64{0.5, 0.5}
	testkit.Close(t, "check P", row.Number("check_P_kPa"), m.BubblePressure(row.Number("check_T_K"), half, k), 1e-6)
	testkit.Close(t, "check y", row.Number("check_y_i"), k[0]/2, 1e-6)
	m.Virial = nil
	ideal := m.BubblePressure(row.Number("check_T_K"), half, k)
	if math.Abs(ideal/row.Number("check_P_kPa")-1) < 0.005 || row["vapor_k_ij"] != "0.05" {
		t.Errorf("an ideal vapor gives %g kPa for %v", ideal, row)
	}
}

func TestAVirialVaporWithoutConstantsIsFlagged(t *testing.T) {
	t.Parallel()
	psat := withVirial().Pure[0].Psat
	dir := write(t, "a.csv", fixture.Header+fixture.Lines("synthetic", "newol", "water", fixture.Exact(withVirial(), 413, 12)),
		"catalog/compounds.csv", "cas,name\n584-02-1,newol\n",
		"catalog/vapor_pressure.csv", "cas,form,coefficients\n584-02-1,dippr101,"+strings.ReplaceAll(strings.Trim(fmt.Sprint(psat.Coefficients), "[]"), " ", ";")+"\n")
	fit := run(t, Options{Paths: []string{dir}, Catalogs: []string{filepath.Join(dir, "catalog")}}, false).row("fits", "objective", "scaled")
	if fit["vapor"] != "ideal" || !strings.Contains(fit["flags"], "ideal-vapor-at-pressure") {
		t.Errorf("got %v", fit)
	}
}

func TestASolventSetKeepsItsBoilingCurveUnderAnotherVapor(t *testing.T) {
	t.Parallel()
	o := Options{Paths: []string{ethylLactate}, Vapor: "virial"}
	results, solvent := run(t, o, false), testkit.Solvent(t, thermo.NRTL)
	best := results.row("fits", "vapor", "virial")
	for _, node := range results.rows("curves", "fit_id", best["fit_id"]) {
		want := testkit.Must(solvent.BoilAtPressure(node.Number("P_kPa"), node.Number("x2")))
		testkit.Near(t, "T", node.Number("T_K"), want.TK, 0.1)
		testkit.Near(t, "y2", node.Number("y2"), want.K2*want.X2, 0.005)
	}
	if best["objective"] != "scaled" || results.aad(best, "alpha12") > 9.59 {
		t.Errorf("got %v", best)
	}
}

func TestNoRecommendedFitOfTheCorpusExplodes(t *testing.T) {
	t.Parallel()
	results := lowPressureCorpus(t)
	checked, k := 0, make([]float64, 2)
	for _, model := range testkit.Must(readModels(results.dir)) {
		if !model.Recommended {
			continue
		}
		checked++
		m, tK := model.Mixture(), (model.Domain.TK.Min+model.Domain.TK.Max)/2
		for pure, last := range map[float64]float64{0: model.Domain.X.Min, 1: model.Domain.X.Max} {
			at := func(x1 float64) float64 { return m.BubblePressure(tK, []float64{x1, 1 - x1}, k) }
			lowest, highest := min(at(pure), at(last)), max(at(pure), at(last))
			for share := 1e-6; share < 1; share *= 2 {
				// A liquid that would split does not exist, and has no pressure to judge.
				x1 := pure + share*(last-pure)
				if p := at(x1); !(p > 0.9*lowest && p < 1.1*highest) && !splitsAt(m, tK, x1) {
					t.Errorf("%s: %g kPa between %g and %g", vle.Names(model.Components), p, lowest, highest)
				}
			}
		}
		if model.Has(vle.FlagUnphysicalPair) || model.Has(vle.FlagOnBound) {
			t.Errorf("%s: %v", vle.Names(model.Components), model.Flags)
		}
	}
	if checked < 125 {
		t.Errorf("only %d systems", checked)
	}
}

func splitsAt(m *thermo.Mixture, tK, x1 float64) bool {
	_, splits := thermo.NewStable(m).GapAround(tK, x1)
	return splits
}
