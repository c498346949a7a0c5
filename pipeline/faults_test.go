package pipeline

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestSoluteInASolventThatDimerizes(t *testing.T) {
	t.Parallel()
	o := fault("acid_solvent")
	o.Objectives, o.Formats = []string{"alpha", "K", "ln-alpha"}, []string{"csv", "html", "markdown"}
	results := run(t, o, false)
	for _, objective := range o.Objectives {
		testkit.Near(t, objective, results.aad(results.row("fits", "parameter_set", "fitted", "objective", objective), "K1"), 0, 0.1)
	}
	// The activity coefficient that a point implies is that of the model which made it.
	predicted := ask(t, Question{Results: results.dir, Set: "mine", X2: []float64{0.09}})[0]
	testkit.Close(t, "gamma1", results.row("points", "x2", "0.09").Number("gamma1"), predicted.Gamma1, 1e-9)
	for _, name := range []string{"report.html", "publication/tables.md"} {
		if strings.Contains(results.file(name), "ethanol") {
			t.Errorf("%s speaks of ethanol", name)
		}
	}
}

func TestHenrysLawInASolventThatDimerizes(t *testing.T) {
	t.Parallel()
	law := vle.NewHenryLaw(fixture.Binary(thermo.NRTL, "water", "acetic acid", 1000.8, -256.8), 22, -3500)
	results := run(t, Options{Paths: []string{write(t, "a.csv", diluteTable(law.Mixture, "ethyl acetate,water,acetic acid", 101.3), "pipeline.yaml",
		"inputs: a.csv\nmodels: henry\nsolvents: {name: vinegar, model: nrtl, components: [water, acetic acid], A23: 1000.8, A32: -256.8}")}}, false)
	testkit.Near(t, "deviation in K1", results.aad(results.row("fits", "model", "henry"), "K1"), 0, 1e-6)
}

func TestFitsAreComparedOnTheSamePoints(t *testing.T) {
	t.Parallel()
	o := fault("mostly_without_y.csv")
	o.Objectives = []string{"bubble", "gamma"}
	results := run(t, o, false)
	best, other := results.row("fits", "recommended", "true"), results.row("fits", "recommended", "false")
	if best["n_points"] != "45" || other["n_points"] != "7" {
		t.Errorf("%v is recommended over %v", best, other)
	}
}

func TestEveryKindOfFitKeepsToItsTimeLimit(t *testing.T) {
	t.Parallel()
	water := write(t, "p.csv", "component1,T/K,P/kPa\nwater,300,3.5\nwater,320,10.5\nwater,340,27\nwater,360,62\n")
	results := run(t, Options{
		Paths:  []string{water, testkit.Root("configs", "examples", "aroma", "data", "deterre2012_terpenes.csv")},
		Models: []string{"henry"}, Bootstrap: 10, TimeLimit: time.Nanosecond,
	}, true)
	fits := results.rows("fits", "parameter_set", "fitted")
	for _, fit := range fits {
		if fit["status"] != "failed" || !strings.Contains(fit["reason"], "time limit") ||
			len(results.rows("parameters", "fit_id", fit["fit_id"])) > 0 {
			t.Errorf("got %v", fit)
		}
	}
	if len(fits) != 1+4 {
		t.Errorf("%d fits", len(fits))
	}
}

func TestAFalseMinimumIsMarkedAndNotRecommended(t *testing.T) {
	t.Parallel()
	o := fault("wild_minimum.csv")
	o.Formats = []string{"csv", "simulator"}
	results := run(t, o, false)
	got := results.at("acetone,water,,101.325,0.9988")[0]
	testkit.Near(t, "T", got.Number("T_K"), 329.2, 0.15)
	testkit.Near(t, "y1", got.Number("y1"), 0.998, 0.001)
	best, wild := results.row("fits", "recommended", "true"), results.row("fits", "objective", "bubble")
	if best["objective"] != "scaled" || strings.Contains(best["flags"], "split") || !strings.Contains(wild["flags"], "unphysical-pair") {
		t.Errorf("got %v and %v", best, wild)
	}
	for _, name := range []string{"tau.csv", "energies.csv"} {
		for _, row := range testkit.ReadCSV(t, filepath.Join(results.dir, "simulator", name)) {
			if row["flags"] != results.row("fits", "fit_id", row["fit_id"])["flags"] {
				t.Errorf("%s has the flags %q for %s", name, row["flags"], row["fit_id"])
			}
		}
	}
	if ipd := results.file("simulator/nrtl.ipd"); strings.Contains(ipd, wild["fit_id"]) || !strings.Contains(ipd, "\nUnits=cal/mol\n") {
		t.Error(ipd)
	}
}

// expectAbsurd checks that a run fails with the cause, and lets no parameters out.
func expectAbsurd(t *testing.T, o Options, cause string) {
	t.Helper()
	o.Formats, o.Tests = []string{"csv", "simulator", "markdown"}, []string{"none"}
	results := run(t, o, true)
	if !slices.ContainsFunc(results.rows("problems", "severity", "error"),
		func(p testkit.Record) bool { return strings.Contains(p["message"], cause) }) {
		t.Errorf("want %q in\n%s", cause, results.text("problems"))
	}
	if len(results.rows("fits", "status", "ok"))+len(results.rows("parameters")) > 0 ||
		strings.Contains(results.file("simulator/tau.csv"), "nrtl") {
		t.Errorf("%s: parameters are published", cause)
	}
}

func TestAnAbsurdFitNamesItsCause(t *testing.T) {
	t.Parallel()
	expectAbsurd(t, fault("hpa_labelled_pa.csv"), "P is about 100 times too low")
	unexplained := "component1,component2,T/K,P/kPa,x1\n"
	for i := range 8 {
		unexplained += fmt.Sprintf("acetone,water,323.15,%d,0.%d\n", 900-100*i, i+1)
	}
	expectAbsurd(t, Options{Paths: []string{write(t, "a.csv", unexplained)}}, "check the units")
	byMass := func(x float64) float64 { return x * 58.08 / (x*58.08 + (1-x)*18.015) }
	for cause, slip := range map[string]func(*fixture.Row){
		"7.501 times too high": func(r *fixture.Row) { r.PkPa *= 760 / 101.325 },
		"1.333 times too low":  func(r *fixture.Row) { r.PkPa *= 760 / 1013.25 },
		"in °C":                func(r *fixture.Row) { r.TK -= 273.15 },
		"seem to be swapped":   func(r *fixture.Row) { r.X1, r.Y1 = 1-r.X1, 1-r.Y1 },
		"x and y":              func(r *fixture.Row) { r.X1, r.Y1 = r.Y1, r.X1 },
		"by mass":              func(r *fixture.Row) { r.X1, r.Y1 = byMass(r.X1), byMass(r.Y1) },
	} {
		for _, tK := range []float64{323.15, 0} {
			rows := fixture.Exact(fixture.Binary(thermo.NRTL, "acetone", "water", 630, 1200), tK, 12)
			for i := range rows {
				slip(&rows[i])
			}
			expectAbsurd(t, Options{Paths: []string{write(t, "a.csv", fixture.Header+fixture.Lines("synthetic", "acetone", "water", rows))}}, cause)
		}
	}
}

func TestASetInAnotherUnitLeavesWhicheverTestsRun(t *testing.T) {
	t.Parallel()
	for _, tests := range [][]string{nil, {"none"}} {
		o := fault("one_set_in_atm.csv")
		o.Tests = tests
		results := run(t, o, false)
		set, warning := results.row("datasets", "status", "excluded"), results.row("problems", "severity", "warning")
		if set["n_points"] != "5" || !strings.Contains(warning["message"], "760 times too low") || warning["row"] != "38" {
			t.Errorf("got %v and %v", set, warning)
		}
		if best := results.row("fits", "recommended", "true"); !(results.aad(best, "y1") < 0.2) {
			t.Errorf("%g%% in y1", results.aad(best, "y1"))
		}
	}
}

func TestASetThatLeavesCostsNoOtherItsPoints(t *testing.T) {
	t.Parallel()
	m, table := fixture.Binary(thermo.NRTL, "methanol", "water", -97, 674), fixture.Header
	table += fixture.Lines("a", "methanol", "water", fixture.Exact(m, 333.15, 10)) +
		fixture.Lines("b", "methanol", "water", fixture.Exact(m, 0, 10))
	table += fixture.Lines("swapped", "water", "methanol", fixture.Exact(m, 333.15, 30))
	results := run(t, Options{Paths: []string{write(t, "a.csv", table)}}, false)
	if set := results.row("datasets", "status", "excluded"); set["source"] != "swapped" || len(results.rows("points", "status", "rejected")) > 0 {
		t.Errorf("got %v, and %v", set, results.rows("points", "status", "rejected"))
	}
}

func TestSetsInDoubtAreMarkedInEveryOutput(t *testing.T) {
	t.Parallel()
	table := fixture.Header + fixture.Lines("a", "acetone", "water",
		fixture.Exact(fixture.Binary(thermo.NRTL, "acetone", "water", 630, 1200), 323.15, 10)) +
		fixture.Lines("b", "acetone", "water", fixture.Exact(fixture.Binary(thermo.NRTL, "acetone", "water", 100, 100), 323.15, 9))
	results := run(t, Options{Paths: []string{write(t, "a.csv", table)}, Formats: []string{"csv", "html", "markdown"}}, false)
	if len(results.rows("datasets", "status", "used", "needs_review", "true")) != 2 ||
		!strings.Contains(results.row("fits", "recommended", "true")["flags"], "needs-review") {
		t.Error(results.text("datasets"))
	}
	for _, name := range []string{"report.html", "publication/tables.md"} {
		if text := results.file(name); !strings.Contains(text, "needs review") || !strings.Contains(text, "after Kang") {
			t.Errorf("%s has no mark, or no quality", name)
		}
	}
}

func TestTheLWTestMayNotExcludeASet(t *testing.T) {
	t.Parallel()
	study := write(t, "pipeline.yaml", "inputs: [a.csv]\nconsistency: {exclude_when: [[area, wisniak]]}\n", "a.csv", fixture.Header)
	if _, err := newSetup(&Options{Paths: []string{study}}); err == nil || !strings.Contains(err.Error(), "wisniak cannot see y") {
		t.Errorf("got %v", err)
	}
}

func TestAPoorFitNeedsNoSecondFit(t *testing.T) {
	t.Parallel()
	m := fixture.Binary(thermo.NRTL, "methanol", "water", -97, 674)
	for name, c := range map[string]struct {
		tK      float64
		scatter func(r *fixture.Row, by float64)
	}{
		"P": {333.15, func(r *fixture.Row, by float64) { r.PkPa *= 1 + 0.05*by }},
		"T": {0, func(r *fixture.Row, by float64) { r.TK += 2 * by }},
		"y": {333.15, func(r *fixture.Row, by float64) { r.Y1 += 0.03 * by }},
	} {
		for size, want := range map[float64]bool{0.8: false, 1.25: true} {
			rows := fixture.Exact(m, c.tK, 20)[:16]
			for i := range rows {
				c.scatter(&rows[i], size*float64(1-2*(i%2)))
			}
			table := fixture.Header + fixture.Lines("synthetic", "methanol", "water", rows)
			fit := run(t, Options{Paths: []string{write(t, "a.csv", table)}, NoCuration: true, Objectives: []string{"scaled"}}, false).row("fits")
			if strings.Contains(fit["flags"], "poor-fit") != want {
				t.Errorf("%s off by %g of its limit: flags %q", name, size, fit["flags"])
			}
		}
	}
}

func TestSubcriticalDataJustOverTheLimitGetAnActivityFit(t *testing.T) {
	t.Parallel()
	results := run(t, fault("just_over_1000kPa.csv"), false)
	best := results.row("fits", "recommended", "true")
	if best["model"] != "nrtl" || best["vapor"] != "virial" || results.aad(best, "P") > 0.5 ||
		results.row("fits", "model", "psrk")["status"] != "ok" {
		t.Error(results.text("fits"))
	}
	if set := results.row("datasets"); set["status"] != "used" {
		t.Errorf("got %v", set)
	}
}

func TestAFractionByDifferenceThatIsOnlyRoundingIsZero(t *testing.T) {
	t.Parallel()
	p := fixture.Text(t, "component1,component2,component3,T/K,P/kPa,x2,x3,y2,y3\n1-butanol,ethanol,water,355,101.3,0.3,0.4,0.7,0.3\n")[0].Sets[0].Points[0]
	if rest := 1 - p.Y[1].V - p.Y[2].V; rest == 0 || p.Y[0].V != 0 {
		t.Errorf("a rest of %g gives y1 = %g", rest, p.Y[0].V)
	}
}
