package crosscheck

import (
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/cache"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func acetoneWater() *thermo.Mixture {
	return fixture.Binary(thermo.NRTL, "acetone", "water", 630, 1200)
}

// lines returns a synthetic set of a source, on an isotherm or, if tK is 0, an isobar. Each point passes through the changes.
func lines(source string, m *thermo.Mixture, tK float64, n int, changes ...func(*fixture.Row)) string {
	rows := fixture.Exact(m, tK, n)
	for i := range rows {
		for _, change := range changes {
			change(&rows[i])
		}
	}
	return fixture.Lines(source, "acetone", "water", rows)
}

func noY(r *fixture.Row) { r.Y1 = math.NaN() }

// checked returns the sets by their sources.
func checked(t *testing.T, configuration string, tables ...string) (map[string]*vle.Dataset, []vle.Problem) {
	t.Helper()
	pools := fixture.Text(t, fixture.Header+strings.Join(tables, ""))
	before := cache.KeyOf(pools)
	after, problems := Run(t.Context(), pools, &testkit.Settings(t, configuration).Curation)
	if cache.KeyOf(pools) != before {
		t.Error("the check has altered its input")
	}
	sets := map[string]*vle.Dataset{}
	for _, pool := range after {
		for _, set := range pool.Sets {
			sets[set.Source] = set
		}
	}
	return sets, problems
}

func TestEachSlipIsNamed(t *testing.T) {
	t.Parallel()
	m := acetoneWater()
	// The set at fault is an isotherm or an isobar, and may have more points than the others together.
	shapes := []struct {
		tK     float64
		points int
	}{{tK: 323.15, points: 3}, {tK: 0, points: 3}, {tK: 323.15, points: 12}, {tK: 0, points: 12}}
	if testing.Short() {
		shapes = shapes[:1]
	}
	byMass := func(x float64) float64 { return x * 58.08 / (x*58.08 + (1-x)*18.015) }
	for cause, slip := range map[string]func(*fixture.Row){
		"760 times too low":    func(r *fixture.Row) { r.PkPa /= 760 },
		"1.333 times too low":  func(r *fixture.Row) { r.PkPa *= mmHgPerHPa },
		"7.501 times too high": func(r *fixture.Row) { r.PkPa *= 760 / 101.325 },
		"1000 times too high":  func(r *fixture.Row) { r.PkPa *= 1000 },
		"in °C and not":        func(r *fixture.Row) { r.TK -= 273.15 },
		"in K and not":         func(r *fixture.Row) { r.TK += 273.15 },
		"seem to be swapped":   func(r *fixture.Row) { r.X1, r.Y1 = 1-r.X1, 1-r.Y1 },
		"x and y":              func(r *fixture.Row) { r.X1, r.Y1 = r.Y1, r.X1 },
		"by mass":              func(r *fixture.Row) { r.X1, r.Y1 = byMass(r.X1), byMass(r.Y1) },
		"check the units":      func(r *fixture.Row) { r.PkPa *= 0.45 },
	} {
		t.Run(cause, func(t *testing.T) {
			t.Parallel()
			for _, shape := range shapes {
				sets, problems := checked(t, "", lines("a", m, 308.15, 5), lines("b", m, 333.15, 6), lines("bad", m, shape.tK, shape.points, slip))
				warnsOnce := len(problems) == 1 && problems[0].Severity == vle.Warning && strings.Contains(problems[0].Message, cause)
				if !strings.Contains(sets["bad"].Excluded, cause) || !warnsOnce {
					t.Errorf("%+v: %q, %v", shape, sets["bad"].Excluded, problems)
				}
			}
		})
	}
}

func TestOnePointIsEnoughToLeave(t *testing.T) {
	t.Parallel()
	m := acetoneWater()
	sets, _ := checked(t, "", lines("a", m, 308.15, 8), lines("b", m, 333.15, 8), lines("bad", m, 320, 1, noY, func(r *fixture.Row) { r.PkPa /= 10 }))
	if !strings.Contains(sets["bad"].Excluded, "10 times too low") {
		t.Errorf("got %q", sets["bad"].Excluded)
	}
}

func TestTwoSetsWithOneSlipDoNotOutvoteAGoodOne(t *testing.T) {
	t.Parallel()
	m, low := acetoneWater(), func(r *fixture.Row) { r.PkPa *= mmHgPerHPa }
	sets, _ := checked(t, "", lines("a", m, 308.15, 12, low), lines("b", m, 333.15, 12, low), lines("good", m, 320, 8))
	if sets["a"].Excluded == "" || sets["b"].Excluded == "" || sets["good"].Excluded+sets["good"].Doubt != "" {
		t.Errorf("got %q, %q and %q", sets["a"].Excluded, sets["b"].Excluded, sets["good"].Excluded)
	}
}

func TestTwoSetsThatOnlyContradictEachOtherNeedReview(t *testing.T) {
	t.Parallel()
	// Each is exact, for a liquid of its own.
	sets, problems := checked(t, "", lines("a", acetoneWater(), 323.15, 10), lines("b", fixture.Binary(thermo.NRTL, "acetone", "water", 100, 100), 323.15, 10))
	if !sets["a"].NeedsReview() || !sets["b"].NeedsReview() || len(problems) != 2 {
		t.Errorf("got %v", problems)
	}
	// An impossible third leaves, though it leaves no set beyond doubt.
	sets, _ = checked(t, "", lines("a", acetoneWater(), 323.15, 10), lines("b", fixture.Binary(thermo.NRTL, "acetone", "water", 100, 100), 323.15, 10),
		lines("c", acetoneWater(), 313.15, 10, func(r *fixture.Row) { r.PkPa *= 10 }))
	if !sets["a"].NeedsReview() || sets["c"].Excluded == "" {
		t.Errorf("got %q and %q", sets["a"].Doubt, sets["c"].Excluded)
	}
	// One that also contradicts the pure pressures leaves.
	sets, _ = checked(t, "", lines("a", acetoneWater(), 323.15, 10), lines("b", acetoneWater(), 313.15, 10, func(r *fixture.Row) { r.PkPa *= 0.45 }))
	if sets["a"].Doubt != "" || !strings.Contains(sets["b"].Excluded, "contradicts the pure vapor pressures") {
		t.Errorf("got %q and %q", sets["a"].Doubt, sets["b"].Excluded)
	}
}

func TestSetsThatAgreeAreNotBlamedForTheCatalog(t *testing.T) {
	t.Parallel()
	for _, factor := range []float64{0.7, 1.25} {
		m := acetoneWater()
		m.Pure[0].Psat = *m.Pure[0].Psat.Times(factor)
		if _, problems := checked(t, "", lines("a", m, 308.15, 10), lines("b", m, 333.15, 10), lines("c", m, 0, 10), lines("d", m, 320, 10, noY)); problems != nil {
			t.Errorf("with a vapor pressure %g times the catalog's: %v", factor, problems)
		}
	}
}

func TestSettingsAndTheCuratorOverruleTheCheck(t *testing.T) {
	t.Parallel()
	m := acetoneWater()
	tables := []string{lines("a", m, 308.15, 8), lines("b", m, 333.15, 8), lines("bad", m, 320, 8, func(r *fixture.Row) { r.PkPa *= 0.45 })}
	for _, configuration := range []string{
		"curation: {enabled: false}", "curation: {cross_check: {enabled: false}}", "curation: {cross_check: {min_P: 2}}",
		"curation: {decisions: {action: keep, source: bad, reason: measured twice}}",
	} {
		if sets, problems := checked(t, configuration, tables...); sets["bad"].Excluded != "" || problems != nil {
			t.Errorf("%s: %v", configuration, problems)
		}
	}
}

func TestAnImpossibleSetAtHighPressureIsAnErrorIfItIsTheOnlyOne(t *testing.T) {
	t.Parallel()
	_, problems := checked(t, "", lines("a", acetoneWater(), 323.15, 10, func(r *fixture.Row) { r.PkPa *= 1000 }))
	if !slices.ContainsFunc(problems, func(p vle.Problem) bool {
		return p.Severity == vle.Error && strings.Contains(p.Message, "1000 times too high")
	}) {
		t.Errorf("got %v", problems)
	}
}
