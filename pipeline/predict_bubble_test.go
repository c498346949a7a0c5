package pipeline

import (
	"bytes"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
)

// answer asks a question of a results folder. It checks that the error says whether some row has no answer.
func (f folder) answer(q Question) []testkit.Record {
	f.t.Helper()
	var out bytes.Buffer
	q.Results, q.Format = f.dir, "csv"
	err := Predict(q, &out)
	if err != nil && !errors.Is(err, ErrIncomplete) {
		f.t.Fatal(err)
	}
	rows := parseCSV(f.t, out.String())
	if slices.ContainsFunc(rows, func(r testkit.Record) bool { return r["fit_id"] == "" }) != (err != nil) {
		f.t.Errorf("got %v with\n%s", err, out.String())
	}
	return rows
}

func (f folder) atTable(table string) []testkit.Record {
	f.t.Helper()
	return f.answer(Question{At: filepath.Join(write(f.t, "at.csv", table), "at.csv")})
}

// at asks for binary liquids, each as "component1,component2,T/K,P/kPa,x1".
func (f folder) at(lines ...string) []testkit.Record {
	f.t.Helper()
	return f.atTable("component1,component2,T/K,P/kPa,x1\n" + strings.Join(lines, "\n") + "\n")
}

func ethanolAndWater(t *testing.T) (folder, *thermo.Mixture) {
	t.Helper()
	m := fixture.Binary(thermo.NRTL, "ethanol", "water", -100, 1330)
	table := fixture.Header + fixture.Lines("a", "ethanol", "water", fixture.Exact(m, 343.15, 10)) +
		fixture.Lines("b", "ethanol", "water", fixture.Exact(m, 0, 10))
	return run(t, Options{Paths: []string{write(t, "a.csv", table)}, NoCuration: true}, false), m
}

func TestPredictAt(t *testing.T) {
	t.Parallel()
	results, m := ethanolAndWater(t)
	got := results.at(
		"ethanol,water,350,,0.3", "H2O,64-17-5,,80,0.7", "ethanol,water,,50,0.3", "ethanol,water,350,5,0.3", "ethanol,water,420,,0.3",
		"methanol,water,350,,0.3", "ethanl,water,350,,0.3", "ethanol,water,350,,1.3", "ethanol,water,,,0.3", "ethanol,water,warm,,0.3")
	atT, atP := testkit.Must(m.BoilAtTemperature(350, 0.3)), testkit.Must(m.BoilAtPressure(80, 0.3))
	testkit.Close(t, "P", got[0].Number("P_kPa"), atT.PkPa, 1e-6)
	testkit.Close(t, "y1", got[0].Number("y1"), atT.K2*0.3, 1e-6)
	testkit.Close(t, "gamma1", got[0].Number("gamma1"), atT.K2*atT.PkPa/m.Pure[0].Psat.At(350), 1e-6)
	testkit.Close(t, "T", got[1].Number("T_K"), atP.TK, 1e-6)
	testkit.Close(t, "y1 of water", got[1].Number("y1"), atP.K3*0.7, 1e-6)
	testkit.Close(t, "gamma1 of water", got[1].Number("gamma1"), atP.K3*80/m.Pure[1].Psat.At(atP.TK), 1e-6)
	testkit.Close(t, "P where both are given", got[3].Number("P_kPa"), atT.PkPa, 1e-6)

	inside := func(r testkit.Record, low, value, high string) bool {
		return r.Number(low) < r.Number(value) && r.Number(value) < r.Number(high)
	}
	if !inside(got[0], "P_pred_low_kPa", "P_kPa", "P_pred_high_kPa") || !inside(got[0], "y1_pred_low", "y1", "y1_pred_high") ||
		got[0]["T_pred_low_K"] != "" ||
		!inside(got[2], "T_pred_low_K", "T_K", "T_pred_high_K") || got[2]["P_pred_low_kPa"] != "" {
		t.Errorf("intervals: %v and %v", got[0], got[2])
	}
	width := func(r testkit.Record) float64 { return r.Number("P_pred_high_kPa") / r.Number("P_kPa") }
	if got[0]["extrapolated"] != "false" || got[4]["extrapolated"] != "true" || width(got[4]) <= width(got[0]) {
		t.Errorf("within the data: %v\nbeyond them: %v", got[0], got[4])
	}
	for i, note := range []string{"no such fit of methanol + water", `nearest is "ethanol"`, "within 0 and 1", "neither T nor P", `"warm"`} {
		if r := got[5+i]; r["row"] != sprint(7+i) || r["fit_id"]+r["T_K"]+r["P_kPa"]+r["y1"] != "" || !strings.Contains(r["note"], note) {
			t.Errorf("want %q: %v", note, r)
		}
	}
	other := results.atTable("component1;component2;t/°C;w1\nethanol;water;76,85;0,52288\n")[0]
	testkit.Close(t, "in other units", other.Number("P_kPa"), atT.PkPa, 1e-5)
}

func TestPredictAtUsesAnyFit(t *testing.T) {
	t.Parallel()
	dilute := example(t, "aroma")
	want := ask(t, Question{Results: dilute.dir, Compounds: []string{"ethyl lactate"}, X2: []float64{0.2}})[0]
	got := dilute.atTable("component1,component2,component3,P/kPa,x1,x2\nethyl lactate,ethanol,water,101.3,1e-7,0.2\nwater,ethyl lactate,ethanol,101.3,0.7,0.1\n")
	testkit.Close(t, "K1 of a trace", got[0].Number("y1")/1e-7, want.K1, 1e-5)
	if got[0]["extrapolated"] != "false" || !(got[0].Number("y1_pred_low") > got[0].Number("y1")/2) ||
		!strings.Contains(got[1]["note"], "x of ethyl lactate is outside") {
		t.Errorf("got %v", got)
	}

	// The state is a check value of PSRK.
	gas := run(t, Options{Paths: []string{write(t, "pipeline.yaml", "predictions: [{set: psrk, compounds: [ethanol], T_K: [313.15]}]")}}, false)
	got = gas.at("CO2,ethanol,313.15,,0.2", "ethanol,CO2,,3522.414634,0.8")
	testkit.Close(t, "P", got[0].Number("P_kPa"), 3522.414634, 1e-7)
	testkit.Close(t, "T", got[1].Number("T_K"), 313.15, 1e-6)
	testkit.Close(t, "y", got[0].Number("y1"), 1-got[1].Number("y1"), 1e-6)
}

func TestPredictAtKnowsTheRunsOwnCompounds(t *testing.T) {
	t.Parallel()
	m := fixture.Binary(thermo.NRTL, "methanol", "water", -97, 674)
	dir := write(t, "a.csv", fixture.Header+fixture.Lines("s", "wood spirit", "water", fixture.Exact(m, 333.15, 10)),
		"catalog/compounds.csv", "cas,name,synonyms\n67-56-1,carbinol,wood spirit\n")
	results := run(t, Options{Paths: []string{dir}, Catalogs: []string{filepath.Join(dir, "catalog")}}, false)
	for _, got := range results.at("Wood Spirit,water,333.15,,0.5", "carbinol,water,333.15,,0.5", "methanol,water,333.15,,0.5") {
		testkit.Close(t, "P", got.Number("P_kPa"), testkit.Must(m.BoilAtTemperature(333.15, 0.5)).PkPa, 1e-6)
	}
}

func TestBinaryTableWithItsAzeotrope(t *testing.T) {
	t.Parallel()
	results, m := ethanolAndWater(t)
	for _, q := range []Question{
		{Compounds: []string{"ethanol", "water"}, PkPa: []float64{101.3}},
		{Compounds: []string{"water", "ethanol"}, TK: []float64{343.15}},
	} {
		rows := results.answer(q)
		i := slices.IndexFunc(rows, func(r testkit.Record) bool { return r["azeotrope"] == "true" })
		if len(rows) != 21+1 || i < 0 || rows[i-1].Number("x1") > rows[i].Number("x1") || rows[i].Number("x1") > rows[i+1].Number("x1") {
			t.Fatalf("got %v", rows)
		}
		x := rows[i].Number("x1")
		testkit.Near(t, "y1 at the azeotrope", rows[i].Number("y1"), x, 1e-9)
		if q.Compounds[0] == "water" {
			x = 1 - x
		}
		truth := testkit.Must(m.BoilAtTemperature(rows[i].Number("T_K"), x))
		testkit.Near(t, "K at the azeotrope", truth.K2, 1, 1e-6)
		testkit.Close(t, "its pressure", rows[i].Number("P_kPa"), truth.PkPa, 1e-6)
	}
}
