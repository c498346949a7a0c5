package consistency

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

func TestWisniakCheckValues(t *testing.T) {
	lines := strings.Split(strings.TrimSpace(testkit.ReadText(t, testkit.Outside(t, "tables/vlizard_Kamihama2012.tsv"))), "\n")[1:]
	for _, c := range []struct {
		change              func(*fixture.Row)
		tabulated, bySlopes float64
	}{
		{func(*fixture.Row) {}, 1.08179751, 0.3970570816},
		{func(r *fixture.Row) { r.Y1 = 0.5 }, 1.08179751, 0.3970570816},
		{func(r *fixture.Row) { r.TK++ }, 0.9701034425, 0.4107518747},
	} {
		rows := make([]fixture.Row, len(lines))
		for i, line := range lines {
			testkit.Must(fmt.Sscan(line, &rows[i].PkPa, &rows[i].TK, &rows[i].X1, &rows[i].Y1))
			c.change(&rows[i])
		}
		pool := fixture.Text(t, fixture.Header+fixture.Lines("Kamihama", "ethanol", "water", rows))[0]
		testkit.Close(t, "D", verdicts(t, pool, "tests: wisniak")[vle.Wisniak].Value.V, c.tabulated, 1e-6)
		pool.Compounds[0] = new(*pool.Compounds[0])
		pool.Compounds[0].VaporizationJPerMol = vle.Opt{}
		testkit.Close(t, "D by slopes", verdicts(t, pool, "tests: wisniak")[vle.Wisniak].Value.V, c.bySlopes, 1e-6)
	}
}

func TestWisniakSeesTheEnthalpiesAndNotTheVapor(t *testing.T) {
	m := testkit.Solvent(t, thermo.NRTL)
	pool := distorted("ethanol", m, 0, exact)
	want := verdicts(t, pool, "")[vle.Wisniak]
	withoutY := distorted("ethanol", m, 0, func(_ int, r *fixture.Row) { r.Y1 = math.NaN() })
	if got := verdicts(t, withoutY, "")[vle.Wisniak]; got.Value != want.Value || got.Outcome != vle.Pass || !strings.Contains(got.Detail, "cannot see y") {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for i, c := range pool.Compounds {
		pool.Compounds[i] = new(*c)
		pool.Compounds[i].VaporizationJPerMol.V *= 0.8
	}
	if v := verdicts(t, pool, "")[vle.Wisniak]; v.Outcome != vle.Fail || pool.Sets[0].Excluded != "" {
		t.Errorf("with enthalpies 20%% low: %+v", v)
	}
	acid := distorted("acetic acid", fixture.Binary(thermo.NRTL, "acetic acid", "water", -256.8, 1000.8), 0, exact)
	if v := verdicts(t, acid, "")[vle.Wisniak]; v.Outcome != vle.NotApplicable || !strings.Contains(v.Detail, "acid") {
		t.Errorf("got %+v", v)
	}
}

func TestLWDeviationByHand(t *testing.T) {
	// One mixture makes both areas triangles of the same base. The vapor pressures are constant, at 100/e and 100 kPa.
	constant := func(pKPa float64) thermo.Pure {
		return thermo.Pure{Psat: thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{math.Log(1000 * pKPa), 0, 0, 0, 2}}}
	}
	mixture := point{tK: 360, pKPa: 100, x: [3]float64{0.25, 0.75}}
	// S = 0.25 × 80 + 0.75 × 120 = 110 J/(mol K).
	l, w := (20*340+90*380)/110.0-360, cubic.R*360/110*0.25
	got := lwDeviation([]point{mixture}, []thermo.Pure{constant(100 / math.E), constant(100)}, [2]float64{340, 380}, [2]float64{80, 120})
	testkit.Close(t, "D", got, 100*(l-w)/(l+w), 1e-12)
}

// Steam tables give water at 20 kPa a boiling point of 333.21 K, and an enthalpy of vaporization of 42.47 kJ/mol.
func TestEntropyOfVaporizationOfWater(t *testing.T) {
	s := subjectWith(vle.Isobaric, margules(1, 0))
	s.set.Held = 20
	water := s.pureBoiling(1)
	testkit.Near(t, "boiling point", water.tK, 333.21, 0.1)
	testkit.Close(t, "by the slope", water.entropyFromSlope.V, 42470/333.21, 0.01)
	testkit.Close(t, "by Watson's rule", water.entropyFromCatalog.V, 42470/333.21, 0.01)
}

func TestWisniakFallsBackOnTheSlopes(t *testing.T) {
	s := subjectOf(t, distorted("methanol", methanolWater(), 0, exact))
	withCatalog := wisniak(s)
	s.pool.Compounds[1].VaporizationJPerMol = vle.Opt{}
	bySlopes := wisniak(s)
	if !strings.Contains(withCatalog.Detail, fmt.Sprintf("and %.3f with those from the slopes", bySlopes.Value.V)) || bySlopes.Value == withCatalog.Value {
		t.Errorf("got %q, and without one enthalpy %q", withCatalog.Detail, bySlopes.Detail)
	}
}
