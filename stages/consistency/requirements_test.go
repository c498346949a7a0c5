package consistency

import (
	"errors"
	"math"
	"strings"
	"testing"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestRequirements(t *testing.T) {
	unchanged := func(*subject) {}
	withX := func(x1 ...float64) func(*subject) {
		return func(s *subject) {
			s.points = pointsWith(x1, math.Abs, math.Abs)
			s.withGammas = s.points
		}
	}
	inVirialRange := func(s *subject) { s.set.HighPressure, s.set.VirialRange = true, true }
	for _, c := range []struct {
		name        string
		requirement requirement
		change      func(*subject)
		want        string
	}{
		{name: "a ternary", requirement: binary, change: func(s *subject) { s.set.Kind = kinds.Ternary }, want: "binary sets only"},
		{name: "an isobar", requirement: isothermal, change: unchanged, want: "isothermal sets only"},
		{name: "no isobar", requirement: isobaric, change: func(s *subject) { s.set.Condition = vle.Mixed }, want: "isobaric sets only"},
		{name: "mixed", requirement: oneCondition, change: func(s *subject) { s.set.Condition = vle.Mixed }, want: "neither T nor P"},
		{name: "a virial vapor", requirement: activities, change: func(s *subject) { inVirialRange(s); s.virial = &thermo.Virial{} }},
		{name: "no virial coefficients", requirement: activities, change: inVirialRange, want: "far from ideal"},
		{
			name: "beyond the virial vapor", requirement: activities, want: "far from ideal",
			change: func(s *subject) { s.set.HighPressure, s.virial = true, &thermo.Virial{} },
		},
		{name: "no equation", requirement: activities, change: func(s *subject) { s.pure = nil }, want: "missing from the catalog"},
		{name: "no value", requirement: activities, change: func(s *subject) { s.points[3].tK = -1 }, want: "of ethanol has no value at -1.00 K"},
		{name: "five mixtures", requirement: vaporMeasured, change: withX(tenths[:5]...)},
		{name: "four mixtures", requirement: vaporMeasured, change: withX(tenths[:4]...), want: "and has 4"},
		{name: "just the whole range", requirement: wholeRange, change: withX(0.2, 0.3, 0.4, 0.5, 0.8)},
		{name: "no lean end", requirement: wholeRange, change: withX(0.21, 0.3, 0.4, 0.5, 0.8), want: "within 0.2 of each"},
		{name: "no rich end", requirement: wholeRange, change: withX(0.2, 0.3, 0.4, 0.5, 0.79), want: "within 0.2 of each"},
		{name: "a repeat", requirement: wholeRange, change: withX(0.2, 0.3, 0.3, 0.5, 0.8), want: "5 different compositions"},
		{name: "pure ends do not count", requirement: wholeLiquidRange, change: withX(0, 0.2, 0.3, 0.5, 0.8, 1), want: "5 different compositions"},
		{name: "own pure points", requirement: independentPure, change: func(s *subject) { s.pure[1].Psat.Confined = true }, want: "own pure points"},
	} {
		s := subjectWith(vle.Isobaric, margules(1, 0))
		s.pure = s.pool.Pure()
		s.catalogPure = s.pure
		c.change(s)
		if got := c.requirement(s); (got == "") != (c.want == "") || !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestScopeComesBeforeNeeds(t *testing.T) {
	run := func(*subject) vle.Verdict { return passIfUnder(1, 2, "Fine.") }
	s := subjectWith(vle.Isobaric, nil)
	for _, c := range []struct {
		test       test
		detail     string
		outOfScope bool
	}{
		{test: test{run: run, assumes: wisniakAssumptions}, detail: "Fine. Assumes an ideal vapor and the catalog's vapor pressures"},
		{test: test{scope: []requirement{isothermal}, needs: []requirement{activities}}, detail: "for isothermal sets only", outOfScope: true},
		{test: test{scope: []requirement{binary}, needs: []requirement{isothermal}}, detail: "for isothermal sets only"},
	} {
		if got := c.test.apply(s); got.Detail != c.detail || got.OutOfScope != c.outOfScope {
			t.Errorf("got %+v, want %q", got, c.detail)
		}
	}
	s.set.Correlation = true
	expectVerdict(t, (&test{run: run}).apply(s), vle.NotApplicable, 0, "from a formula")
}

func TestAStatisticMustBeUnderItsLimit(t *testing.T) {
	expectVerdict(t, passIfUnder(10, 10, "at"), vle.Fail, 10, "at")
	expectVerdict(t, passIfUnder(math.NaN(), 10, "none"), vle.NotApplicable, 0, "no finite value")
}

func TestReasonToExclude(t *testing.T) {
	groups := [][]vle.Test{{}, {"a", "b"}, {"c"}}
	for want, failed := range map[string][]vle.Test{"": {"a", "d"}, "fails a and b": {"c", "b", "a"}, "fails c": {"b", "c"}} {
		if got := reasonToExclude(failed, groups); got != want {
			t.Errorf("%v: got %q, want %q", failed, got, want)
		}
	}
}

func TestWhatCheckSetsReturns(t *testing.T) {
	pool := distorted("methanol", methanolWater(), 333.15, volatility(func(float64) float64 { return 0.5 }))
	pool.Sets[0].Excluded = "an earlier reason"
	pool.Sets = append(pool.Sets, &vle.Dataset{Kind: kinds.ExcessEnthalpy})
	method := testkit.Settings(t, "{tests: [area, pr-km], consistency: {exclude_when: [[area]]}}").Method
	tested, results := CheckSets(t.Context(), pool, &method)
	if set := tested.Sets[0]; set.Excluded != "fails area, and an earlier reason" || !set.Dismissed {
		t.Errorf("excluded for %q", set.Excluded)
	}
	if len(results.Verdicts) != 2 || len(results.Ratios) != 1 || len(results.Areas) != 19 || results.Areas[0].DatasetID != "set" {
		t.Errorf("%d verdicts, %d ratios and %d intervals", len(results.Verdicts), len(results.Ratios), len(results.Areas))
	}
	if untested, _ := CheckSets(t.Context(), pool, &settings.Method{}); untested.Sets[0].Quality.Overall.OK {
		t.Error("a set has a quality without tests")
	}
}

func TestWhichPointsGiveActivityCoefficients(t *testing.T) {
	const tK = 333.15
	pool := poolOf("methanol", tK, []fixture.Row{
		{TK: tK, PkPa: 50, X1: 0.25, Y1: 0.75},
		{TK: tK, PkPa: 50, X1: 0.3, Y1: math.NaN()},
		{TK: tK, PkPa: 50, X1: 0.001, Y1: 0},
		{TK: tK, PkPa: 50, X1: 0.999, Y1: 1},
	})
	pool.Sets = append(pool.Sets, &vle.Dataset{Kind: kinds.ExcessEnthalpy})
	s := subjectOf(t, pool)
	if len(s.points) != 4 || len(s.withGammas) != 1 || len(s.enthalpySets) != 1 || s.enthalpySets[0] != pool.Sets[1] {
		t.Fatalf("got %+v", s)
	}
	testkit.Close(t, "γ1", math.Exp(s.withGammas[0].lnGamma[0]), 150/pool.Compounds[0].Psat.At(tK), 1e-12)

	s.virialError = errors.New("a constant is missing")
	if got := s.describeVapor(); got != "an ideal vapor (since a constant is missing)" {
		t.Errorf("got %q", got)
	}
}

func TestRunAsksItsFitterOnlyForTheSolventOfATrace(t *testing.T) {
	method := testkit.Settings(t, "tests: area").Method
	for name, c := range map[string]struct {
		pool      *vle.Pool
		wantCalls int
	}{
		"binary": {pool: distorted("methanol", methanolWater(), 333.15, exact)},
		"dilute": {pool: fixture.Aroma(t, "deterre2012_terpenes.csv", "citral"), wantCalls: 1},
	} {
		system, calls := &vle.System{Compounds: c.pool.Compounds, Sets: c.pool.Sets[:1]}, 0
		counting := func(*vle.System, *vle.Dataset, vle.Objective, bool) *vle.Fit {
			calls++
			return &vle.Fit{}
		}
		for _, fitter := range []Fitter{counting, nil} {
			if results := Run(t.Context(), system, &method, fitter); len(results.Verdicts) != 1 || calls != c.wantCalls {
				t.Errorf("%s: %d calls, and the verdicts %+v", name, calls, results.Verdicts)
			}
		}
	}
}
