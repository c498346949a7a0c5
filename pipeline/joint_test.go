package pipeline

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/outputs"
)

const evidenceHeader = "source,component1,component2,T/K,P/kPa,x1,y1,hE/(J/mol),x1',x1'',gamma1_inf,gamma2_inf\n"

// synthetic writes tables of a binary's data from a known model, with noise.
type synthetic struct {
	*thermo.Mixture
	names  string
	random *rand.Rand
}

// newSynthetic takes NRTL's energies A in cal/mol, their slopes AT in cal/(mol K), and the non-randomness c.
func newSynthetic(first, second string, a12, at12, a21, at21, c float64) synthetic {
	m := fixture.Binary(thermo.NRTL, first, second, a12, a21)
	out, back := &m.Liquid.Pairs[0][1], &m.Liquid.Pairs[1][0]
	out.AT, back.AT, out.C, back.C = at12, at21, c, c
	return synthetic{m, first + "," + second, rand.New(rand.NewPCG(1, 2))}
}

func ester() synthetic   { return newSynthetic("ethyl acetate", "ethanol", 420, -2, 520, -3, 0.3) }
func butanol() synthetic { return newSynthetic("1-butanol", "water", 480, -2.5, 1850, 9.5, 0.42) }

// noisy returns a value with a normal error, whose standard deviation is the given share of it.
func (s synthetic) noisy(v, share float64) float64 { return v * (1 + share*s.random.NormFloat64()) }

// boiling writes an isotherm or, if tK is 0, an isobar, with any two liquids under their overall composition.
func (s synthetic) boiling(tK float64) (text string) {
	k := make([]float64, 2)
	for x := 0.01; x < 1; x += 0.07 {
		t, p := thermo.NewStable(s.Mixture).Bubble(tK > 0, cmp.Or(tK, 350), 101.3, []float64{x, 1 - x}, k)
		if tK > 0 {
			p = s.noisy(p, 0.002)
		}
		text += fmt.Sprintf("vle,%s,%g,%g,%g,%g,,,,,\n", s.names, t, p, x, s.noisy(k[0]*x, 0.001))
	}
	return text
}

// enthalpies writes excess enthalpies that are the model's times a factor, so that any factor but 1 conflicts with its VLE.
func (s synthetic) enthalpies(tK, factor float64) (text string) {
	for x := 0.1; x < 0.95; x += 0.1 {
		text += fmt.Sprintf("calorimeter,%s,%g,,%g,,%g,,,,\n", s.names, tK, x, s.noisy(factor*s.Liquid.ExcessEnthalpy(tK)(x), 0.01))
	}
	return text
}

func (s synthetic) tieLines(temperaturesK ...float64) (text string) {
	for _, t := range temperaturesK {
		gap := s.Liquid.Gaps(t)[0]
		text += fmt.Sprintf("cell,%s,%g,,,,,%g,%g,,\n", s.names, t, s.noisy(thermo.Logistic(gap.Lean), 0.01),
			s.noisy(thermo.Logistic(gap.Rich), 0.01))
	}
	return text
}

func (s synthetic) limitingGammas(temperaturesK ...float64) (text string) {
	for _, t := range temperaturesK {
		text += fmt.Sprintf("column,%s,%g,,,,,,,%g,%g\n", s.names, t,
			s.noisy(math.Exp(s.Liquid.LnGammaOfTrace(0, 1, t)), 0.02), s.noisy(math.Exp(s.Liquid.LnGammaOfTrace(1, 0, t)), 0.02))
	}
	return text
}

// worstPressure is the largest share by which the recommended fit misses the true bubble pressure at tK.
func (s synthetic) worstPressure(results folder, tK float64) (worst float64) {
	models := testkit.Must(readModels(results.dir))
	fitted := thermo.NewStable(models[slices.IndexFunc(models, func(m vle.Model) bool { return m.Recommended })].Mixture())
	k := make([]float64, 2)
	for x1 := 0.005; x1 < 1; x1 += 0.01 {
		x := []float64{x1, 1 - x1}
		worst = max(worst, math.Abs(fitted.BubblePressure(tK, x, k)/thermo.NewStable(s.Mixture).BubblePressure(tK, x, k)-1))
	}
	return worst
}

// runEvidence runs rows of any kinds of data under evidenceHeader, with further lines of configuration.
func runEvidence(t *testing.T, configuration, rows string) folder {
	t.Helper()
	dir := write(t, "a.csv", evidenceHeader+rows, "pipeline.yaml", "inputs: [a.csv]\n"+configuration)
	return run(t, Options{Paths: []string{filepath.Join(dir, "pipeline.yaml")}, Formats: outputs.DefaultFormats()}, false)
}

func TestEnthalpiesCarryAnIsothermToOtherTemperatures(t *testing.T) {
	t.Parallel()
	s := ester()
	rows := s.boiling(303.15) + s.enthalpies(298.15, 1) + s.enthalpies(318.15, 1)
	joint, alone := runEvidence(t, "", rows), runEvidence(t, "fit: {weights: {excess-enthalpy: 0}}", rows)
	with, without := s.worstPressure(joint, 373.15), s.worstPressure(alone, 373.15)
	t.Logf("70 K higher, P is off by at most %.2f%% with enthalpies, and %.2f%% without", 100*with, 100*without)
	if with > 0.02 || without < 0.03 {
		t.Error("the enthalpies do not carry the fit")
	}
	set := alone.rows("datasets", "kind", "excess-enthalpy", "status", "excluded")
	if len(set) != 2 || !strings.Contains(set[0]["reason"], "fit.weights") {
		t.Errorf("got %v", set)
	}
	// The papers' objective has no use for enthalpies.
	if a, b := joint.row("fits", "objective", "bubble"), alone.row("fits", "objective", "bubble"); a["objective_value"] != b["objective_value"] {
		t.Errorf("got %v and %v", a, b)
	}
	if n := len(joint.rows("residuals", "variable", "hE")); n != 18 {
		t.Errorf("%d residuals in hE", n)
	}
}

func TestTieLinesAndLimitingGammasGiveBubblePressures(t *testing.T) {
	t.Parallel()
	s := butanol()
	results := runEvidence(t, "models: [nrtl, wilson]", s.tieLines(298, 313, 333, 353)+s.limitingGammas(303, 343))
	worst := s.worstPressure(results, 343.15)
	t.Logf("P is off by at most %.2f%%", 100*worst)
	if best := results.row("fits", "recommended", "true"); worst > 0.03 || best["model"] != "nrtl" || best["flags"] != "liquid-split;no-vle-data" {
		t.Errorf("got %v", best)
	}
	if wilson := results.row("fits", "model", "wilson"); wilson["n_points"] != "4" || !strings.Contains(wilson["flags"], "cannot-split") {
		t.Errorf("got %v", wilson)
	}
}

func TestAnyKindMayStandAlone(t *testing.T) {
	t.Parallel()
	const unlisted = "perfluorodecalin,squalane"
	e, b := ester(), butanol()
	cloudPoints := regexp.MustCompile(`(?m),[\d.]+,,$`).ReplaceAllString(b.tieLines(300, 320, 340), ",,,") +
		regexp.MustCompile(`,,,,,[\d.]+`).ReplaceAllString(b.tieLines(310, 330, 350), ",,,,,")
	for _, c := range []struct{ kind, variable, rows string }{
		{"excess-enthalpy", "hE", e.enthalpies(298.15, 1)},
		{"excess-enthalpy", "hE", strings.ReplaceAll(e.enthalpies(298.15, 1), e.names, unlisted)},
		{"infinite-dilution", "gamma_inf", e.limitingGammas(320)},
		{"infinite-dilution", "gamma_inf", "column,1-hexanol,ethanol,298,,,,,,,1.3,\n"},
		{"liquid-liquid", "x1_two_liquids", b.tieLines(298.15)},
		{"liquid-liquid", "x1_two_liquids", strings.ReplaceAll(cloudPoints, b.names, unlisted)},
		{"azeotrope", "x1_azeotrope", "handbook,ethanol,water,351.3,101.325,0.894,0.894,,,,,\n"},
	} {
		results := runEvidence(t, "objectives: [bubble]", c.rows)
		best := results.row("fits", "recommended", "true")
		miss := results.row("statistics", "variable", c.variable).Number("aad_percent")
		if results.row("datasets")["kind"] != c.kind || !(miss < 3) || !strings.Contains(best["flags"], "no-vle-data") ||
			strings.Contains(best["flags"], "unphysical") {
			t.Errorf("%s: off by %g%%: %v", c.kind, miss, best)
		}
		row, err := predictAtT(t, results, best["component1"], best["component2"], 300)
		if (err != nil) != strings.Contains(c.rows, unlisted) || row["y1_pred_low"] != "" {
			t.Errorf("%s: got %v and %v", c.kind, row, err)
		}
	}
}

func TestConflictingKindsAreReported(t *testing.T) {
	t.Parallel()
	s := ester()
	vle := s.boiling(303.15) + s.boiling(333.15) + s.boiling(363.15)
	if results := runEvidence(t, "", vle+s.enthalpies(298.15, 1)); len(results.rows("problems", "severity", "warning")) > 0 {
		t.Error(results.text("problems"))
	}
	results := runEvidence(t, "", vle+s.enthalpies(298.15, -2)+s.enthalpies(313.15, -2)+s.enthalpies(333.15, -2))
	joint := results.row("fits", "objective", "scaled", "parameter_set", "fitted")
	if !strings.Contains(joint["flags"], "conflicting-data") || !testkit.Matches("conflict.*fit.weights", results.text("problems")) ||
		s.worstPressure(results, 363.15) > 0.02 {
		t.Errorf("got %s", results.text("fits"))
	}
}

func TestWeightsShiftTheCompromise(t *testing.T) {
	t.Parallel()
	s := ester()
	rows := s.boiling(303.15) + s.boiling(363.15) + s.enthalpies(298.15, 1.6) + s.enthalpies(340, 1.6)
	miss := func(weight string) float64 {
		results := runEvidence(t, "fit: {weights: {excess-enthalpy: "+weight+"}}", rows)
		return results.row("statistics", "variable", "hE").Number("aad_percent")
	}
	if light, heavy := miss("0.05"), miss("20"); heavy > light/3 {
		t.Errorf("hE is off by %g%% and %g%%", light, heavy)
	}
	for _, weights := range []string{"{enthalpy: 1}", "{azeotrope: -1}"} {
		err := Run(t.Context(), Options{Paths: []string{filepath.Join(write(t, "pipeline.yaml",
			"inputs: [.]\nfit: {weights: "+weights+"}"), "pipeline.yaml")}}, io.Discard)
		if err == nil || !strings.Contains(err.Error(), "fit.weights") {
			t.Errorf("%s: got %v", weights, err)
		}
	}
}

func TestOtherDataAreScreened(t *testing.T) {
	t.Parallel()
	s := ester()
	good := s.enthalpies(298.15, 1)
	again, _, _ := strings.Cut(good, "\n")
	results := runEvidence(t, "", good+again+"\n"+strings.ReplaceAll(`calorimeter,%,298.15,,0.55,,1e6,,,,
column,%,300,,,,,,,-2,
cell,%,300,,,,,0.2,-0.5,,
hot,%,500,,0.5,,900,,,,
`, "%", s.names))
	var got []string
	for _, p := range results.rows("points", "status", "rejected") {
		got = append(got, p["row"]+" "+p["rule"])
	}
	if slices.Sort(got); fmt.Sprint(got) != "[11 duplicate 12 range 13 range 14 range 15 range]" {
		t.Errorf("got %v", got)
	}
}

func TestMeasuredEnthalpiesServeKuriharasTest(t *testing.T) {
	t.Parallel()
	s := newSynthetic("methanol", "1-butanol", 900, -8, 300, -4, 0.3)
	verdict := func(rows string) testkit.Record {
		return runEvidence(t, "", s.boiling(0)+rows).row("consistency", "test", "kurihara")
	}
	none, right, wrong := verdict(""), verdict(s.enthalpies(340, 1)+s.enthalpies(385, 1)), verdict(s.enthalpies(340, -1)+s.enthalpies(385, -1))
	if none["verdict"] != "not-applicable" || right["verdict"] != "pass" || right.Number("value") > 0.5 || wrong["verdict"] != "fail" {
		t.Errorf("got %v, %v and %v", none, right, wrong)
	}
}

func TestALiquidThatSplitsBoilsAtTheThreePhasePoint(t *testing.T) {
	t.Parallel()
	s := butanol()
	results := runEvidence(t, "curation: {enabled: false}", s.boiling(343.15)+s.boiling(0))
	if worst := s.worstPressure(results, 350); worst > 0.01 {
		t.Errorf("P is off by %g", worst)
	}
	gap := s.Liquid.Gaps(343.15)[0]
	pKPa, y1 := s.ThreePhases(343.15, gap)
	row := testkit.Must(predictAtT(t, results, "1-butanol", "water", 343.15))
	testkit.Close(t, "P", row.Number("P_kPa"), pKPa, 0.005)
	testkit.Near(t, "y1", row.Number("y1"), y1, 0.003)
	testkit.Close(t, "the rich liquid", row.Number("x1_rich_liquid"), thermo.Logistic(gap.Rich), 0.05)
	flat := results.rows("curves", "fit_id", row["fit_id"], "T_K", "343.15", "two_liquids", "true")
	if len(flat) < 10 || slices.ContainsFunc(flat, func(c testkit.Record) bool { return c["P_kPa"] != row["P_kPa"] }) {
		t.Errorf("got %v", flat)
	}

	var out strings.Builder
	testkit.Check(t, Predict(Question{Results: results.dir, Compounds: []string{"water", "1-butanol"}, TK: []float64{343.15}, Format: "csv"}, &out))
	diagram := parseCSV(t, out.String())
	azeotropes := lists.Filter(diagram, func(r testkit.Record) bool { return r["azeotrope"] == "true" })
	if len(azeotropes) != 1 || !strings.HasPrefix(azeotropes[0]["note"], "heterogeneous azeotrope") {
		t.Fatal(out.String())
	}
	testkit.Near(t, "the azeotrope", azeotropes[0].Number("x1"), 1-row.Number("y1"), 1e-9)
	testkit.Near(t, "the liquid rich in water", azeotropes[0].Number("x1_rich_liquid"), 1-row.Number("x1_lean_liquid"), 1e-9)
}

func TestTheJointExampleFindsItsParameters(t *testing.T) {
	t.Parallel()
	results := run(t, Options{Example: "joint", Formats: outputs.DefaultFormats(), Strict: true}, false)
	solute := results.row("fits", "kind", "dilute", "recommended", "true")
	separate := results.row("fits", "parameter_set", "fitted-dilute")
	miss := results.aad
	if solute["parameter_set"] != "fitted" || miss(solute, "alpha12") > 4 || miss(solute, "gamma_inf") > 4 ||
		miss(separate, "gamma_inf") < 3*miss(solute, "gamma_inf") {
		t.Error(results.text("statistics"))
	}
	for name, want := range map[string]float64{"A13": 480, "A31": 1850, "c13": 0.42} {
		testkit.Close(t, name, results.row("parameters", "fit_id", solute["fit_id"], "name", name).Number("value"), want, 0.1)
	}
	page := results.file("report.html")
	for _, part := range []string{"One set for all data", "-enthalpy.svg", "-two-liquids.svg", "-gamma2-inf.svg", "-azeotrope.svg"} {
		if !strings.Contains(page, part) {
			t.Errorf("the page lacks %s", part)
		}
	}
}

func TestEnthalpiesOfTheJaubertWorkbook(t *testing.T) {
	t.Parallel()
	if testing.Short() {
		t.Skip("long")
	}
	fits := func(weight string) map[string]testkit.Record {
		configuration := fmt.Sprintf("inputs: [%q]\ncatalogs: [%q]\nobjectives: [scaled]\ntests: [none]\nmodels: [nrtl, lcvm]\nfit: {weights: {excess-enthalpy: %s}}",
			testkit.Outside(t, "tables/jaubert2020.xlsx"), testkit.Outside(t, "catalog"), weight)
		results := run(t, Options{Paths: []string{filepath.Join(write(t, "pipeline.yaml", configuration), "pipeline.yaml")}}, true)
		values := map[string]testkit.Record{}
		for _, f := range results.rows("fits", "objective", "scaled", "parameter_set", "fitted") {
			values[f["fit_id"]] = f
		}
		for _, s := range results.rows("statistics") {
			if f := values[s["fit_id"]]; f != nil {
				f[s["variable"]+"%"], f[s["variable"]] = s["aad_percent"], s["mean_abs"]
			}
		}
		return values
	}
	joint, alone := fits("1"), fits("0")
	median := func(of map[string]testkit.Record, column string) float64 {
		var values []float64
		for id, f := range of {
			if joint[id]["hE%"] != "" && alone[id]["y1"] != "" && f[column] != "" {
				values = append(values, f.Number(column))
			}
		}
		return lists.UpperMedian(values)
	}
	t.Logf("hE: %.2f%%", median(joint, "hE%"))
	if median(joint, "hE%") > 6 {
		t.Error("the enthalpies are missed")
	}
	for _, column := range []string{"P%", "T", "y1", "left_out_source_percent"} {
		with, without := median(joint, column), median(alone, column)
		t.Logf("%s: %.4g with enthalpies, %.4g without", column, with, without)
		if with > without*4/3 {
			t.Errorf("%s rises too far", column)
		}
	}
}
