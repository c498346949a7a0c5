package pipeline

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
)

func TestBinaryExample(t *testing.T) {
	t.Parallel()
	results := example(t, "binary")
	exact, mistyped := results.row("datasets", "label", "synthetic: exact"), results.row("datasets", "label", "synthetic: one mistyped point")
	if failed := results.rows("consistency", "dataset_id", exact["dataset_id"], "verdict", "fail"); len(failed) > 0 || exact["n_accepted"] != "19" {
		t.Errorf("the exact set: %v %v", exact, failed)
	}
	if p := results.row("points", "dataset_id", mistyped["dataset_id"], "status", "rejected"); p["x1"] != "0.35" || mistyped["status"] != "used" {
		t.Errorf("the mistyped set: %v", p)
	}
	if set := results.row("datasets", "status", "excluded"); set["label"] != "synthetic: inconsistent" {
		t.Errorf("excluded: %v", set)
	}
	// Without the bad point and the bad set, the pooled fit gives back the generating model.
	fit := results.row("fits", "component1", "methanol", "model", "nrtl", "objective", "bubble")
	if fit["n_points"] != "37" || fit.Number("objective_value") > 1e-4 {
		t.Errorf("the pooled fit: %v", fit)
	}
}

func TestOrderOfComponentsAndUnitsChangeNothing(t *testing.T) {
	t.Parallel()
	plain, other := "dataset,component1,component2,T/K,P/kPa,x1,y1\n", "dataset,component1,component2,t/°F,P/mmHg,x1,y1\n"
	add := func(label, name string, p testkit.Record) {
		tK, pKPa, x, y := p.Number("T_K"), p.Number("P_kPa"), p.Number("x1"), p.Number("y1")
		plain += fmt.Sprintf("%s,%s,water,%v,%v,%v,%v\n", label, name, tK, pKPa, x, y)
		other += fmt.Sprintf("%s,water,%s,%v,%v,%v,%v\n", label, name, tK*1.8-459.67, pKPa*760/101.325, 1-x, 1-y)
	}
	original := example(t, "binary")
	for _, set := range original.rows("datasets") {
		for _, p := range original.rows("points", "dataset_id", set["dataset_id"]) {
			add(set["dataset_id"], set["component1"], p)
		}
	}
	options := Options{PerDataset: true, Models: []string{"nrtl", "uniquac", "wilson"}}
	var both [2]folder
	for i, table := range []string{plain, other} {
		options.Paths = []string{write(t, "a.csv", table)}
		both[i] = run(t, options, false)
	}
	curves := [2][]testkit.Record{both[0].rows("curves"), both[1].rows("curves")}
	withFit := func(rows []testkit.Record, fit testkit.Record) []testkit.Record {
		return lists.Filter(rows, func(r testkit.Record) bool { return r["fit_id"] == fit["fit_id"] })
	}
	for _, set := range both[0].rows("datasets") {
		id, twin := set["dataset_id"], both[1].row("datasets", "label", set["label"])["dataset_id"]
		for _, v := range both[0].rows("consistency", "dataset_id", id) {
			if w := both[1].row("consistency", "dataset_id", twin, "test", v["test"]); v["verdict"] != w["verdict"] || v["grade"] != w["grade"] {
				t.Errorf("%v\nbecomes %v", v, w)
			}
		}
		for _, fit := range both[0].rows("fits", "dataset_id", id) {
			a := withFit(curves[0], fit)
			twinFit := both[1].row("fits", "dataset_id", twin, "model", fit["model"], "objective", fit["objective"])
			b := withFit(curves[1], twinFit)
			for i := range a {
				mirrored := b[len(a)-1-i]
				testkit.Near(t, "y1", a[i].Number("y1"), mirrored.Number("y2"), 1e-6)
				testkit.Close(t, "P·T", a[i].Number("P_kPa")*a[i].Number("T_K"), mirrored.Number("P_kPa")*mirrored.Number("T_K"), 1e-6)
			}
		}
	}
}

// VLizard gives the same D and J.
func TestKamihama(t *testing.T) {
	t.Parallel()
	table := testkit.Outside(t, "tables/vlizard_Kamihama2012.tsv")
	results := run(t, Options{Paths: []string{table}, Components: []string{"ethanol", "water"}}, false)
	value := func(test string) float64 { return results.row("consistency", "test", test).Number("value") }
	testkit.Near(t, "D", value("area"), 1.652, 0.0005)
	testkit.Near(t, "J", value("area")-value("herington"), 7.225, 0.0005)
	testkit.Near(t, "A", value("kurihara"), 1.07, 0.005)
}

func TestCorpusReachesTheLowestObjectives(t *testing.T) {
	t.Parallel()
	o := corpus(t, "low_pressure.csv")
	o.NoCuration, o.PerDataset, o.Tests, o.Objectives = true, true, []string{"none"}, []string{"bubble"}
	results := run(t, o, false)
	ids, fits := map[string]string{}, map[string]testkit.Record{}
	for _, set := range results.rows("datasets") {
		ids[set["label"]] = set["dataset_id"]
	}
	for _, fit := range results.rows("fits") {
		fits[fit["dataset_id"]] = fit
	}
	reached, sounder, optima := 0, 0, testkit.ReadCSV(t, testkit.Outside(t, "corpus/low_pressure_nrtl_optimum.csv"))
	for _, want := range optima {
		fit := fits[ids[want["dataset"]]]
		if fit["n_points"] == want["n_points"] && fit.Number("objective_lowest") <= 1.001*want.Number("objective") {
			reached++
		}
		if fit.Number("objective_value") > fit.Number("objective_lowest") {
			sounder++
			if strings.Contains(fit["flags"], "on-bound") || strings.Contains(fit["flags"], "split") {
				t.Errorf("a higher minimum was chosen that is not sound: %v", fit)
			}
		}
	}
	t.Logf("%d of %d reached; a sounder minimum chosen for %d", reached, len(optima), sounder)
	if float64(reached) < math.Ceil(0.99*526) || sounder == 0 {
		t.Fail()
	}
}

func TestWholeCorpusRunsCleanly(t *testing.T) {
	t.Parallel()
	lowPressureCorpus(t)
	o := corpus(t, "low_pressure.csv", "ternary.csv")
	o.Cache = corpusCache()
	results := run(t, o, false)
	if n := len(results.rows("consistency")); n != 11*(532+6) {
		t.Errorf("%d verdicts", n)
	}
	if left := results.rows("datasets", "status", "excluded"); 100*len(left) > 3*532 {
		t.Errorf("%d untouched sets leave", len(left))
	}
	for _, table := range []string{"datasets", "points", "consistency", "prkm_areas", "fits", "parameters", "statistics", "residuals", "curves"} {
		// The plain search is only there because it is much quicker.
		text := results.text(table)
		mayMatch := strings.Contains(text, "NaN") || strings.Contains(text, "Inf")
		if mayMatch && testkit.Matches(`\b(NaN|Inf)\b`, text) {
			t.Errorf("%s holds a value that is not finite", table)
		}
	}
	if !strings.Contains(results.text("fits"), "extrapolated-vapor-pressure") {
		t.Error("no fit is flagged for leaving an equation's range")
	}
}
