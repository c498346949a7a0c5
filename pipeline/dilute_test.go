package pipeline

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
)

func TestPublishedSetsAndHenryOnTheAromaExample(t *testing.T) {
	t.Parallel()
	results := run(t, Options{Example: "aroma", NoCuration: true, Models: []string{"henry"}, Tests: []string{"none"}}, false)
	for _, published := range results.rows("fits", "parameter_set", "deterre2012-henry") {
		own := results.row("fits", "cas1", published["cas1"], "parameter_set", "fitted")
		for _, name := range []string{"A", "B"} {
			value := func(fit testkit.Record) float64 {
				return results.row("parameters", "fit_id", fit["fit_id"], "name", name).Number("value")
			}
			testkit.Close(t, published["component1"]+" "+name, value(own), value(published), 0.04)
		}
	}
	if n := len(results.rows("fits", "model", "henry")); n != 9+5 {
		t.Errorf("%d Henry-type fits", n)
	}
	// The paper's Tables 8 and 9 were computed from unrounded data.
	for set, want := range map[string]float64{
		"puentes2018-nrtl-alpha": 9.59, "puentes2018-nrtl-K": 15.49,
		"puentes2018-uniquac-alpha": 8.98, "puentes2018-uniquac-K": 14.37, "puentes2018-uniquac-binary": 23.34,
	} {
		testkit.Near(t, set, results.aad(results.row("fits", "parameter_set", set), "alpha12"), want, 0.3)
	}
	testkit.Near(t, "objective", results.row("fits", "parameter_set", "puentes2018-nrtl-alpha").Number("objective_value"), 2.953e-4, 0.0005e-4)
	results.row("problems", "severity", "warning", "file", "") // linalool oxide's vapor pressure
}

func TestDerivedEthylLactateValues(t *testing.T) {
	t.Parallel()
	points := example(t, "aroma").rows("points", "sheet", "ethyl lactate")
	paper := testkit.ReadCSV(t, testkit.Root("testdata", "puentes2018_ethyl_lactate_derived.csv"))
	// The paper seems to swap gamma and H between near-replicate rows, so each column is compared as a set.
	sorted := func(rows []testkit.Record, column string) (values []float64) {
		for _, row := range rows {
			values = append(values, row.Number(column))
		}
		return slices.Sorted(slices.Values(values))
	}
	for ours, theirs := range map[string]string{"K1": "K1", "gamma1": "gamma1_inf", "H1_kPa": "H1/kPa"} {
		got := sorted(points, ours)
		for i, want := range sorted(paper, theirs) {
			testkit.Near(t, ours, got[i], want, 0.005+0.01*want) // the printed x1 and y1 have three digits
		}
	}
	unswapped := 0
	for i, row := range paper {
		p := points[i]
		if math.Abs(p.Number("gamma1")/row.Number("gamma1_inf")-1) > 0.005 {
			continue
		}
		unswapped++
		relative := func(r testkit.Record, u, value string) float64 { return r.Number(u) / r.Number(value) }
		// Beyond K1 and P, U(gamma1) holds only the effect of T on the vapor pressure, about 4% for each kelvin.
		// The paper prints u(T) to 0.1 K, so the two may differ by that of 0.05 K, and by the rounding of U itself.
		fromT := func(all float64) float64 {
			return math.Sqrt(max(0, all*all-math.Pow(relative(p, "U_H1_kPa", "H1_kPa"), 2)))
		}
		ours := fromT(relative(p, "U_gamma1", "gamma1"))
		theirs := relative(row, "U(gamma1_inf)", "gamma1_inf")
		rounding := 0.005 / row.Number("gamma1_inf")
		if allowed := 2 * 0.05 * 0.042; ours < fromT(theirs-rounding)-allowed || ours > fromT(theirs+rounding)+allowed {
			t.Errorf("x2 = %s: T adds %.4f to U(gamma1), and %.4f in the paper", p["x2"], ours, fromT(theirs))
		}
		// H1 = K1 P does not depend on T. The paper's U(H1) is larger, as if from gamma1 and Psat taken as independent.
		if u := relative(p, "U_H1_kPa", "H1_kPa"); u <= relative(p, "U_K1", "K1") || u > relative(row, "U(H1)/kPa", "H1/kPa")*1.05 {
			t.Errorf("x2 = %s: U(H1)/H1 = %g", p["x2"], u)
		}
	}
	if unswapped != 17-2*4 {
		t.Errorf("only %d rows have the paper's gamma1", unswapped)
	}
}

func TestNRTL0ClassifiesAsThePaperDoes(t *testing.T) {
	t.Parallel()
	results, near := example(t, "nrtl0"), 0
	paper := testkit.ReadCSV(t, testkit.Root("testdata", "puentes2018_review_nrtl0.csv"))
	for _, want := range paper {
		got := results.row("classification", "cas1", want["cas"])
		if got["category"] != want["category"] {
			t.Errorf("%s: %s, the paper has %s", want["name"], got["category"], want["category"])
		}
		if math.Abs(got.Number("K1_max")/want.Number("K1_max")-1) < 0.115 {
			near++
		}
	}
	if doubtful := len(results.rows("parameters", "doubtful", "true")); len(paper) != 44 || near < 42 || doubtful != 4 {
		t.Errorf("%d solutes, %d with the paper's largest K1, %d doubtful values", len(paper), near, doubtful)
	}
}

func TestVaporPressuresFromRealPoints(t *testing.T) {
	t.Parallel()
	results := run(t, Options{Paths: []string{testkit.Outside(t, "corpus/vapor_pressure_points.csv")}, NoCuration: true}, false)
	for name, want := range map[string]float64{
		"cis-3-hexen-1-ol": 0.12, "ethyl hexanoate": 2.08, "ethyl octanoate": 1.45, "ethyl decanoate": 1.43, "linalool": 1.12,
	} {
		testkit.Near(t, name, results.aad(results.row("fits", "component1", name, "parameter_set", "fitted"), "P"), want, 0.005)
	}
}

// diluteTable returns exact volatilities of a mixture's solute, under the given names.
func diluteTable(m *thermo.Mixture, names string, pKPa float64) string {
	table := "component1,component2,component3,P/kPa,x2,K1\n"
	for i := range 10 {
		v := m.Trace(testkit.Must(m.Select(1, 2).BoilAtPressure(pKPa, 0.1*float64(i))))
		table += fmt.Sprintf("%s,%v,%v,%v\n", names, pKPa, v.X2, v.K1)
	}
	return table
}

func TestMeasuredVaporPressureServesTheRestOfTheRun(t *testing.T) {
	t.Parallel()
	m := testkit.Solute(t, thermo.NRTL, "1-butanol", [4]float64{-200, 400, 300, 2200})
	points := "component1,T/K,P/kPa\n"
	for tK := 340.0; tK < 400; tK += 8 {
		points += fmt.Sprintf("newol,%v,%v\n1-butanol,%v,%v\n", tK, m.Pure[0].Psat.At(tK), tK, 2*m.Pure[0].Psat.At(tK))
	}
	dir := write(t, "p.csv", points, "a.csv", diluteTable(m, "newol,ethanol,water", 101.3), "b.csv",
		diluteTable(m, "1-butanol,ethanol,water", 101.3),
		"catalog/compounds.csv", "cas,name,tb_K\n584-02-1,newol,390.8\n")
	gamma := func(results folder, file string) float64 {
		return results.row("points", "file", filepath.Join(dir, file), "row", "2").Number("gamma1")
	}
	want := m.Trace(testkit.Must(m.Select(1, 2).BoilAtPressure(101.3, 0))).Gamma1
	o := Options{Paths: []string{dir}, Catalogs: []string{filepath.Join(dir, "catalog")}}
	results := run(t, o, false)
	testkit.Close(t, "with no equation in the catalog", gamma(results, "a.csv"), want, 1e-3)
	testkit.Close(t, "with one", gamma(results, "b.csv"), want, 1e-9)

	o.MeasuredVaporPressures = true
	results = run(t, o, false)
	testkit.Close(t, "on request", gamma(results, "b.csv"), want/2, 1e-3)
	testkit.Near(t, "at the boiling point", results.row("compounds", "name", "1-butanol").Number("dev_at_tb_percent"), 100, 2)
	// The published set keeps the equation that it was fitted with.
	if flags := results.row("fits", "component1", "1-butanol", "parameter_set", "NRTL-0")["flags"]; strings.Contains(flags, "boiling-point") {
		t.Errorf("flags %q", flags)
	}
}

// The solvent is methanol + water at 50 kPa, for which nothing is built in.
func TestSolventAndRivalsFittedInTheSameRun(t *testing.T) {
	t.Parallel()
	solvent := fixture.Binary(thermo.NRTL, "methanol", "water", -97, 674)
	m := solvent.WithSolute(testkit.Compound("1-propanol").Pure(), thermo.Size{})
	m.Liquid.Pairs[0][1].A, m.Liquid.Pairs[1][0].A, m.Liquid.Pairs[0][2].A, m.Liquid.Pairs[2][0].A = 50, 30, 20, 1400
	binaries := fixture.Header + fixture.Lines("s", "water", "methanol", fixture.Exact(m.Select(2, 1), 330, 9)) +
		fixture.Lines("s", "1-propanol", "methanol", fixture.Exact(m.Select(0, 1), 330, 9)) +
		fixture.Lines("s", "water", "1-propanol", fixture.Exact(m.Select(2, 0), 330, 9))
	ternary, k := "component1,component2,component3,T/K,P/kPa,x1,x2,y1,y2\n", make([]float64, 3)
	for i := range 12 {
		x := []float64{0.1 + 0.15*float64(i%4), 0.05 + 0.15*float64(i/4), 0}
		x[2] = 1 - x[0] - x[1]
		p := m.BubblePressure(330, x, k)
		ternary += fmt.Sprintf("water,1-propanol,methanol,330,%v,%v,%v,%v,%v\n", p, x[2], x[0], k[2]*x[2], k[0]*x[0])
	}
	dilute := diluteTable(m, "1-propanol,methanol,water", 50)
	results := run(t, Options{Paths: []string{write(t, "a.csv", binaries, "b.csv", ternary, "c.csv", dilute)}, Tests: []string{"none"}}, false)
	for _, set := range []string{"fitted", "fitted-binary", "fitted-ternary"} {
		testkit.Near(t, set, results.aad(results.row("fits", "kind", "dilute", "parameter_set", set, "objective", "alpha"), "K1"), 0, 1e-3)
	}

	alone := run(t, Options{Paths: []string{write(t, "c.csv", dilute)}}, true)
	if !strings.Contains(alone.text("problems"), "no nrtl parameters for the solvent methanol + water") {
		t.Error(alone.text("problems"))
	}
	own := run(t, Options{Paths: []string{write(t, "c.csv", dilute,
		"sets.csv", "set,model,solvent,component1,A12,A21,A13,A31\nmine,nrtl,wood,1-propanol,50,30,20,1400\n",
		"pipeline.yaml", "inputs: c.csv\nparameter_sets: sets.csv\nsolvents: {name: wood, model: nrtl, components: [methanol, water], A23: -97, A32: 674}")}}, false)
	testkit.Near(t, "the user's own set", own.aad(own.row("fits", "parameter_set", "mine"), "K1"), 0, 1e-9)
}

func TestNamedSolventSet(t *testing.T) {
	t.Parallel()
	deviation := func(name string) float64 {
		o := Options{Paths: []string{ethylLactate}, Solvents: []string{name}, Objectives: []string{"K"}, Tests: []string{"none"}}
		results := run(t, o, false)
		return results.aad(results.row("fits", "component1", "ethyl lactate", "solvent_set", name), "y2")
	}
	if a, b := deviation("kadir2009"), deviation("deterre2012"); a == b || max(a, b) > 5 {
		t.Errorf("deviations in y2: %g and %g", a, b)
	}
}

func TestCorrelationAndPredictionWithoutData(t *testing.T) {
	t.Parallel()
	results := run(t, Options{Paths: []string{write(t, "pipeline.yaml", `
correlations: {source: synthetic, components: [methanol, ethanol, water], P_kPa: 101.3, alpha12: "exp(-0.55 + 1.8*x2 - x2^2)", x2: [0, 0.8], points: 9}
predictions: [{set: UNIFAC, compounds: [diacetyl, acetone], P_kPa: 60}]`)}}, false)
	testkit.Close(t, "alpha12", results.row("points", "x2", "0.5").Number("alpha12"), math.Exp(0.1), 1e-12)
	if set := results.row("datasets", "correlation", "true"); set["n_accepted"] != "9" || len(results.rows("consistency", "verdict", "pass")) > 0 {
		t.Errorf("got %v", set)
	}
	if class := results.row("classification", "component1", "acetone"); class["category"] != "I" || class["P_kPa"] != "60" {
		t.Errorf("got %v", class)
	}
}

type answer struct {
	X2, W2, K1, Gamma1 float64
	TK                 float64 `json:"T_K"`
	Extrapolated       bool
}

func ask(t *testing.T, q Question) (answers []answer) {
	t.Helper()
	var out bytes.Buffer
	q.Format = "json"
	testkit.Check(t, Predict(q, &out))
	testkit.Check(t, json.Unmarshal(out.Bytes(), &answers))
	return answers
}

func TestPredict(t *testing.T) {
	t.Parallel()
	// The expected values are check values.
	got := ask(t, Question{Compounds: []string{"butyric acid"}, Set: "nrtl-0", X2: []float64{0.2},
		W2: []float64{0.2 * 46.0684 / (0.2*46.0684 + 0.8*18.0153)}})
	for _, a := range got {
		testkit.Close(t, "T", a.TK, 356.3187327, 1e-8)
		testkit.Close(t, "K1", a.K1, 0.1529417126, 1e-8)
		testkit.Close(t, "gamma1", a.Gamma1, 5.73886531, 1e-8)
	}
	// Every stored model must give back the curve of its run.
	results := run(t, Options{Paths: []string{ethylLactate}, Models: []string{"uniquac", "henry"}, Tests: []string{"none"}}, false)
	for _, fit := range results.rows("fits", "component1", "ethyl lactate") {
		got = ask(t, Question{Results: results.dir, FitID: fit["fit_id"], X2: []float64{0.25, 0.9}})
		testkit.Close(t, fit["parameter_set"], got[0].K1, results.row("curves", "fit_id", fit["fit_id"], "x2", "0.25").Number("K1"), 1e-12)
		if got[0].Extrapolated || !got[1].Extrapolated {
			t.Errorf("%s: %+v", fit["parameter_set"], got)
		}
	}
	got = ask(t, Question{Results: results.dir, Compounds: []string{"97-64-3"}, Grid: 5, PkPa: []float64{50}})
	if len(got) != 5 || !got[1].Extrapolated {
		t.Errorf("at another pressure: %+v", got)
	}
}
