package consistency

import (
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// poolOf returns a synthetic set of a compound + water: an isotherm at tK or, if that is 0, an isobar at 101.3 kPa.
func poolOf(name string, tK float64, rows []fixture.Row) *vle.Pool {
	// The compounds are copies, which a test may change.
	compounds := []*vle.Compound{new(*testkit.Compound(name)), new(*testkit.Compound("water"))}
	set := &vle.Dataset{ID: "set", Source: "synthetic", Kind: kinds.Binary, Condition: vle.Isothermal, Held: tK, Components: vle.ComponentsOf(compounds)}
	if tK == 0 {
		set.Condition, set.Held = vle.Isobaric, 101.3
	}
	for _, r := range rows {
		v := vle.Values{
			TK: vle.Exact(r.TK), PkPa: vle.Exact(r.PkPa),
			X: vle.Fractions{vle.Exact(r.X1), vle.Exact(1 - r.X1)},
			Y: vle.Fractions{vle.Exact(r.Y1), vle.Exact(1 - r.Y1)},
		}
		set.Points = append(set.Points, vle.Point{Values: v, Stated: vle.Stated{Values: v}, Status: vle.Accepted, AtMeasuredT: tK > 0})
	}
	return &vle.Pool{Kind: kinds.Binary, Compounds: compounds, Sets: []*vle.Dataset{set}}
}

func methanolWater() *thermo.Mixture {
	return fixture.Binary(thermo.NRTL, "methanol", "water", -97.4, 674.4)
}

// subjectOf returns the first set of a pool under the default settings.
func subjectOf(t *testing.T, pool *vle.Pool) *subject {
	t.Helper()
	return newSubject(t.Context(), pool, pool.Sets[0], &testkit.Settings(t, "").Method)
}

// tenths are nine compositions, from x1 = 0.1 to 0.9.
var tenths = []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9}

// pointsWith returns synthetic points whose gE/RT and ln(γ1/γ2) are the given functions of x1, be they consistent or not.
// Their T falls in a line from 370 K at x1 = 0 to 350 K at x1 = 1.
func pointsWith(x1 []float64, gibbs, lnRatio func(x1 float64) float64) []point {
	return lists.Map(x1, func(x float64) point {
		return point{tK: 370 - 20*x, x: [3]float64{x, 1 - x}, lnGamma: [3]float64{gibbs(x) + (1-x)*lnRatio(x), gibbs(x) - x*lnRatio(x)}}
	})
}

// margules returns points of gE/RT = a x1 x2, with a constant error added to ln(γ1/γ2) = a (1 − 2 x1).
func margules(a, offset float64) []point {
	return pointsWith(tenths, func(x float64) float64 { return a * x * (1 - x) }, func(x float64) float64 { return a*(1-2*x) + offset })
}

// subjectWith returns a set of ethanol + water with the given activity coefficients, for the tests that need no fit.
func subjectWith(condition vle.Condition, points []point) *subject {
	pool := poolOf("ethanol", 0, nil)
	pool.Sets[0].Condition = condition
	rules := &settings.Consistency{Limits: settings.Limits{Area: 10, Herington: 10, Kurihara: 3, InfiniteDilutionPercent: 30}}
	return &subject{pool: pool, set: pool.Sets[0], kind: kinds.Of(kinds.Binary), rules: rules, points: points, withGammas: points}
}

// expectVerdict checks the outcome, the value to six digits, and the detail by a regular expression.
func expectVerdict(t *testing.T, got vle.Verdict, outcome vle.Outcome, value float64, detail string) {
	t.Helper()
	testkit.Close(t, detail, got.Value.V, value, 1e-6)
	if got.Outcome != outcome || !testkit.Matches(detail, got.Detail) {
		t.Errorf("got %s with %q, want %s with %q", got.Outcome, got.Detail, outcome, detail)
	}
}
