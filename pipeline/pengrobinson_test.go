package pipeline

import (
	"path/filepath"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo/cubic"
	"congener/outputs"
)

// tieLinesOf writes exact isotherms of CO2 with a compound, from a known Peng-Robinson model.
func tieLinesOf(name string, pair cubic.Pair, temperaturesK ...float64) string {
	model := cubic.Binary{Model: cubic.PengRobinson, Pair: &pair}
	for i, c := range []string{"CO2", name} {
		model.Fluids[i].Critical = testkit.Must(testkit.Compound(c).Critical())
	}
	var rows []fixture.Row
	for _, tK := range temperaturesK {
		flasher := cubic.NewFlasher(testkit.Must(model.At(tK)))
		for pKPa := 1500.0; pKPa < 7100; pKPa += 700 {
			tie := flasher.TieLines(1000 * pKPa)[0]
			rows = append(rows, fixture.Row{TK: tK, PkPa: pKPa, X1: tie.X[0], Y1: tie.Y[0]})
		}
	}
	return fixture.Header + fixture.Lines("synthetic", "CO2", name, rows)
}

func TestPengRobinsonFindsItsParameters(t *testing.T) {
	t.Parallel()
	truth := cubic.Pair{K12: 0.11, K12TPerK: 2e-4, ReferenceK: 345, L12: -0.02}
	dir := write(t, "a.csv", tieLinesOf("hexane", truth, 315, 345, 375))
	results := run(t, Options{Paths: []string{dir}, PerDataset: true, Formats: outputs.DefaultFormats()}, false)
	best := results.row("fits", "recommended", "true")
	if best["model"] != "pr" || best["dataset_id"] != "" || best["flags"] != "" || len(results.rows("fits", "model", "psrk")) == 0 {
		t.Fatal(results.text("fits"))
	}
	for name, want := range map[string]float64{"k12": 0.11, "l12": -0.02, "k12T": 2e-4} {
		p := results.row("parameters", "fit_id", best["fit_id"], "name", name)
		testkit.Close(t, name, p.Number("value"), want, 0.1) // the slope is restrained
		if !(p.Number("ci_low") < want && want < p.Number("ci_high")) {
			t.Errorf("got %v", p)
		}
	}
	for _, set := range results.rows("datasets") {
		own := results.row("fits", "model", "pr", "dataset_id", set["dataset_id"])
		testkit.Near(t, "an isotherm's k12", results.row("parameters", "fit_id", own["fit_id"], "name", "k12").Number("value"),
			truth.K12At(set.Number("T_K")), 1e-4)
	}
	tables := results.file("publication/tables.md")
	if !strings.Contains(tables, "Parameters of Peng-Robinson") || !strings.Contains(tables, "Critical constants") {
		t.Error(tables)
	}

	// The simulator's file alone gives its check value back, and so does predict.
	file := testkit.ReadCSV(t, filepath.Join(results.dir, "simulator", "peng_robinson.csv"))[0]
	model := cubic.Binary{Model: cubic.PengRobinson,
		Pair: &cubic.Pair{K12: file.Number("k12_a"), K12TPerK: file.Number("k12_b_per_K"), L12: file.Number("l12")}}
	for i, n := range []string{"1", "2"} {
		model.Fluids[i].Critical = cubic.Critical{TK: file.Number("Tc" + n + "_K"), PPa: 1000 * file.Number("Pc"+n+"_kPa"),
			Omega: file.Number("omega" + n)}
	}
	tK, pKPa := file.Number("check_T_K"), file.Number("check_P_kPa")
	testkit.Near(t, "x1", cubic.NewFlasher(testkit.Must(model.At(tK))).TieLines(1000 * pKPa)[0].X[0], file.Number("check_x1"), 1e-9)
	var out strings.Builder
	testkit.Check(t, Predict(Question{Results: results.dir, Compounds: []string{"hexane"}, TK: []float64{tK}, PkPa: []float64{pKPa},
		Format: "csv"}, &out))
	testkit.Near(t, "y1", parseCSV(t, out.String())[0].Number("y1"), file.Number("check_y1"), 1e-9)
}

func TestPengRobinsonNeedsNoGroups(t *testing.T) {
	t.Parallel()
	dir := write(t, "a.csv", tieLinesOf("ethyl lactate", cubic.Pair{K12: 0.03}, 320))
	results := run(t, Options{Paths: []string{dir}, Strict: true}, false)
	if best := results.row("fits", "recommended", "true"); best["model"] != "pr" || len(results.rows("parameters", "name", "k12T")) > 0 {
		t.Errorf("got %v", best)
	}
}

func TestPengRobinsonBeatsThePredictions(t *testing.T) {
	t.Parallel()
	o := corpus(t, "co2.csv")
	o.Models, o.Formats = []string{"pr", "psrk", "lcvm", "ws"}, []string{"csv", "markdown"}
	results := run(t, o, false)
	if tables := results.file("publication/tables.md"); testkit.Matches(`\.\d{8,} ±`, tables) {
		t.Errorf("parameters are not rounded:\n%.3000s", tables)
	}
	epsilons := map[string][]float64{}
	points, unsolved := 0.0, 0.0
	for _, d := range results.rows("deviations", "level", "system") {
		if d["parameter_set"] != "revised" {
			epsilons[d["model"]] = append(epsilons[d["model"]], d.Number("epsilon"))
		}
		if d["model"] == "pr" {
			points, unsolved = points+d.Number("n_points"), unsolved+d.Number("n_no_solution")
		}
	}
	median := func(model string) float64 {
		if len(epsilons[model]) == 0 {
			t.Fatalf("%s has no deviations", model)
		}
		return lists.Median(epsilons[model])
	}
	best := min(median("psrk"), median("lcvm"), median("ws"))
	t.Logf("the median is %.4f against %.4f, with %g of %g points unsolved", median("pr"), best, unsolved, points)
	if median("pr") > 0.55*best || unsolved > 0.04*points {
		t.Fail()
	}
}
