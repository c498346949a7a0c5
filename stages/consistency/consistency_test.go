package consistency

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/cache"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// verdicts replaces the pool by its tested version, and returns the verdicts on its last set. All tests run unless some are chosen.
func verdicts(tb testing.TB, pool *vle.Pool, configuration string) map[vle.Test]vle.Verdict {
	tb.Helper()
	method := testkit.Settings(tb, configuration).Method
	if len(method.Tests) == 0 {
		method.Tests = Tests()
	}
	byTest := map[vle.Test]vle.Verdict{}
	before := cache.KeyOf(pool)
	tested, found := CheckSets(tb.Context(), pool, &method)
	if cache.KeyOf(pool) != before {
		tb.Error("the tests have altered their input")
	}
	*pool = *tested
	for _, v := range found.Verdicts {
		byTest[v.Test] = v
	}
	return byTest
}

// distorted returns exact data of a compound + water, passed through a distortion.
func distorted(name string, m *thermo.Mixture, tK float64, distort func(i int, r *fixture.Row)) *vle.Pool {
	rows := fixture.Exact(m, tK, 20)
	for i := range rows {
		distort(i, &rows[i])
	}
	return poolOf(name, tK, rows)
}

func exact(int, *fixture.Row) {}

// volatility multiplies the relative volatility by a function of x1.
func volatility(factor func(x1 float64) float64) func(int, *fixture.Row) {
	return func(_ int, r *fixture.Row) {
		odds := r.Y1 / (1 - r.Y1) * factor(r.X1)
		r.Y1 = odds / (1 + odds)
	}
}

func TestEveryTestCanPassAndFail(t *testing.T) {
	biased := volatility(func(float64) float64 { return 0.55 })
	methanol, ethanol := fixture.Binary(thermo.NRTL, "methanol", "water", -97.4, 674.4), testkit.Solvent(t, thermo.NRTL)
	type series struct {
		name string
		m    *thermo.Mixture
		tK   float64
	}
	isotherm, isobar := series{"methanol", methanol, 333.15}, series{"ethanol", ethanol, 0}
	cases := []struct {
		test    vle.Test
		on      []series
		distort func(int, *fixture.Row)
	}{
		{"area", []series{isotherm, isobar}, biased},
		{"kurihara", []series{isotherm, isobar}, volatility(func(float64) float64 { return 1.06 })},
		{"herington", []series{isobar}, biased},
		{"van-ness", []series{isotherm}, biased},
		{"van-ness", []series{isobar}, func(_ int, r *fixture.Row) { r.TK += 6 }},
		{"van-ness-nist", []series{isotherm, isobar}, func(i int, r *fixture.Row) { r.Y1 += 0.015 * float64(1-2*(i%2)) }},
		{"fredenslund", []series{isotherm, isobar}, volatility(func(float64) float64 { return 0.9 })},
		// Errors that cancel in the area test.
		{"direct", []series{isotherm, isobar}, volatility(func(x float64) float64 { return math.Exp(0.6 * (x - 0.5)) })},
		{"infinite-dilution", []series{isotherm, isobar}, volatility(func(x float64) float64 { return 1 + 1.5*math.Pow(x, 6) })},
		{"pure-ends", []series{isotherm, isobar}, func(_ int, r *fixture.Row) { r.PkPa *= 1.04 }},
		{"pr-km", []series{isotherm}, func(i int, r *fixture.Row) { r.PkPa *= 1 + 0.015*float64(1-2*(i%2)) }},
	}
	covered := map[vle.Test]bool{vle.Wisniak: true} // in wisniak_test.go, since no fault of the data alone fails it
	for _, c := range cases {
		covered[c.test] = true
		for _, s := range c.on {
			configuration := fmt.Sprintf("tests: [%s]", c.test)
			if v := verdicts(t, distorted(s.name, s.m, s.tK, exact), configuration)[c.test]; v.Outcome != vle.Pass {
				t.Errorf("exact %s: %+v", s.name, v)
			}
			if v := verdicts(t, distorted(s.name, s.m, s.tK, c.distort), configuration)[c.test]; v.Outcome != vle.Fail {
				t.Errorf("distorted %s: %+v", s.name, v)
			}
		}
	}
	if len(covered) != len(Tests()) {
		t.Errorf("%d of %d tests are covered", len(covered), len(Tests()))
	}
}

func TestExactAcidDataPassOnlyBecauseOfTheDimer(t *testing.T) {
	pool := distorted("acetic acid", fixture.Binary(thermo.NRTL, "acetic acid", "water", -256.8, 1000.8), 353.15, exact)
	withDimer := verdicts(t, pool, "")
	for _, test := range []vle.Test{"area", "fredenslund", "direct", "pure-ends"} {
		if v := withDimer[test]; !strings.Contains(v.Detail, "with acid dimers") || v.Outcome != vle.Pass {
			t.Errorf("%+v", v)
		}
	}
	pool.Compounds[0].Dimer = thermo.Dimer{}
	if v := verdicts(t, pool, "")["fredenslund"]; v.Outcome != vle.Fail {
		t.Errorf("with an ideal vapor: %+v", v)
	}
}

func TestATestThatCannotRunSaysWhy(t *testing.T) {
	methanol := fixture.Binary(thermo.NRTL, "methanol", "water", -97.4, 674.4)
	for want, pool := range map[string]*vle.Pool{
		"measured vapor":   distorted("methanol", methanol, 333.15, func(_ int, r *fixture.Row) { r.Y1 = math.NaN() }),
		"nearly ideal":     distorted("methanol", fixture.Binary(thermo.NRTL, "methanol", "water", 5, 5), 333.15, exact),
		"each pure":        fixture.Text(t, fixture.Header+fixture.Lines("s", "methanol", "water", fixture.Exact(methanol, 333.15, 20)[:12]))[0],
		"binary sets only": fixture.Aroma(t, "deterre2012_terpenes.csv", "citral"),
	} {
		if v := verdicts(t, pool, "")["area"]; v.Outcome != vle.NotApplicable || v.Value.OK || !strings.Contains(v.Detail, want) {
			t.Errorf("got %+v, want %q", v, want)
		}
	}
	isobar := distorted("methanol", methanol, 0, exact)
	if v := verdicts(t, isobar, "")["kurihara"]; v.Outcome != vle.NotApplicable {
		t.Errorf("without hE: %+v", v)
	}
	if v := verdicts(t, isobar, "consistency: {excess_enthalpies: {components: [water, methanol], terms: {b: 1500}}}")["kurihara"]; v.Outcome != vle.Pass {
		t.Errorf("with hE: %+v", v)
	}
}

func TestDilutePointTest(t *testing.T) {
	if v := verdicts(t, fixture.Aroma(t, "puentes2018_ethyl_lactate.xlsx", "ethyl lactate"), "")["van-ness"]; v.Outcome != vle.Pass {
		t.Errorf("ethyl lactate: %+v", v)
	}
	if v := verdicts(t, fixture.Aroma(t, "deterre2012_terpenes.csv", "linalool"), "")["van-ness"]; v.Outcome != vle.Fail {
		t.Errorf("uncurated linalool: %+v", v)
	}
}

func TestDilutePointTestTakesNRTLWhicheverSolventSetComesFirst(t *testing.T) {
	pool := fixture.Aroma(t, "puentes2018_ethyl_lactate.xlsx", "ethyl lactate")
	want := verdicts(t, pool, "")["van-ness"]
	pool.Known.Solvents = slices.Insert(pool.Known.Solvents, 0, vle.Solvent{Mixture: testkit.Solvent(t, thermo.UNIQUAC)})
	if got := verdicts(t, pool, "")["van-ness"]; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	pool.Known.Solvents = pool.Known.Solvents[:1]
	if got := verdicts(t, pool, "")["van-ness"]; got.Outcome != vle.NotApplicable || !strings.Contains(got.Detail, "no nrtl parameters") {
		t.Errorf("with no NRTL set: %+v", got)
	}
}

func TestWhatAFailureDoes(t *testing.T) {
	for _, c := range []struct {
		factor              float64
		configuration, want string
	}{
		{factor: 0.85},
		{factor: 0.55, want: "fails van-ness and area"},
		{factor: 0.55, configuration: "curation: {enabled: false}"},
		{factor: 0.55, configuration: "curation: {decisions: {action: keep, source: synthetic, reason: measured twice}}"},
		{factor: 0.85, configuration: "consistency: {exclude_when: [[fredenslund]]}", want: "fails fredenslund"},
	} {
		pool := distorted("methanol", fixture.Binary(thermo.NRTL, "methanol", "water", -97.4, 674.4), 333.15, volatility(func(float64) float64 { return c.factor }))
		verdicts(t, pool, c.configuration)
		if pool.Sets[0].Excluded != c.want {
			t.Errorf("%+v: excluded for %q", c, pool.Sets[0].Excluded)
		}
	}
}

func TestAreaExample(t *testing.T) {
	rows := testkit.ReadCSV(t, testkit.Outside(t, "corpus/prkm_area_example.csv"))
	model := cubic.NewKwakMansoori(testkit.FaundezPair(t, "methanol"), rows[0].Number("T_K"))
	model.Set([3]float64{rows[0].Number("k12"), rows[0].Number("beta12"), rows[0].Number("delta12")})
	var nodes []node
	for _, row := range rows {
		nodes = append(nodes, node{x: cubic.Of(row.Number("x1")), measuredPa: row.Number("P_exp_Pa")})
	}
	solveBubblePoints(model.Isotherm(), nodes)
	v, intervals := judgeAreas(nodes)
	for i, row := range rows[1:] {
		a := intervals[i]
		for column, got := range map[string]float64{"P_calc_Pa": 1000 * a.To.CalculatedKPa, "A_P": a.AreaP, "A_phi": a.AreaPhi, "dA_pct": a.DeviationPercent.V} {
			testkit.Close(t, fmt.Sprint("interval ", i+1, " ", column), got, row.Number(column), 1e-7)
		}
		if a.Failed != (row["interval_from_previous_point"] == "fail") {
			t.Errorf("interval %d: %+v", i+1, a)
		}
	}
	if v.Grade != rows[0]["set_verdict"] || !strings.Contains(v.Detail, "TC without the 1") {
		t.Errorf("got %+v", v)
	}
}

func TestPRKMGrades(t *testing.T) {
	pure := [2]cubic.Critical{testkit.Must(testkit.Compound("methanol").Critical()), testkit.Must(testkit.Compound("water").Critical())}
	model := cubic.NewKwakMansoori(pure, 333.15)
	model.Set([3]float64{-0.0661, -0.193, 0.2126})
	for want, factor := range map[string]float64{gradeConsistent: 1, gradeNotFullyConsistent: 1.02, gradeModelFailed: 1.3} {
		var rows []fixture.Row
		for i := range 19 {
			eq := testkit.Must(model.Isotherm().BubblePressure(cubic.Of(0.05*float64(i+1)), nil))
			// Water is listed first, and the test must put it second.
			rows = append(rows, fixture.Row{TK: 333.15, PkPa: eq.PPa / 1000, X1: eq.X[1], Y1: eq.Y[1]})
		}
		rows[9].PkPa *= factor
		v := verdicts(t, fixture.Text(t, fixture.Header+fixture.Lines("synthetic", "water", "methanol", rows))[0], "tests: pr-km")["pr-km"]
		if v.Grade != want || (v.Outcome == vle.Pass) == (want == gradeModelFailed) || !strings.Contains(v.Detail, "Component 1 is methanol") {
			t.Errorf("got %+v, want %s", v, want)
		}
	}
}

// BenchmarkPRKM is the PR/KM fit and area test of one isotherm, averaged over the corpus.
func BenchmarkPRKM(b *testing.B) {
	pools, isotherms := fixture.Corpus(b, "low_pressure.csv"), 0
	method := &settings.Method{Tests: []vle.Test{"pr-km"}}
	for b.Loop() {
		for _, pool := range pools {
			_, found := CheckSets(b.Context(), pool, method)
			isotherms += lists.Count(found.Verdicts, func(v vle.Verdict) bool { return v.Grade != "" })
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(isotherms), "ms/fit")
}
