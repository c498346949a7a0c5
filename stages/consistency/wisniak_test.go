package consistency

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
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
	pool := distorted(t, "ethanol", m, 0, exact)
	want := verdicts(t, pool, "")[vle.Wisniak]
	withoutY := distorted(t, "ethanol", m, 0, func(_ int, r *fixture.Row) { r.Y1 = math.NaN() })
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
	acid := distorted(t, "acetic acid", fixture.Binary(thermo.NRTL, "acetic acid", "water", -256.8, 1000.8), 0, exact)
	if v := verdicts(t, acid, "")[vle.Wisniak]; v.Outcome != vle.NotApplicable || !strings.Contains(v.Detail, "acid") {
		t.Errorf("got %+v", v)
	}
}
