package consistency

import (
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

var gibbsDuhemTests = []vle.Test{"area", "kurihara", "van-ness", "van-ness-nist", "fredenslund", "infinite-dilution"}

// expectExact checks that every Gibbs-Duhem test finds next to nothing, and says what it assumed.
func expectExact(t *testing.T, found map[vle.Test]vle.Verdict, assumed string) {
	t.Helper()
	for _, test := range gibbsDuhemTests {
		if v := found[test]; v.Outcome != vle.Pass || v.Value.V > 0.05*v.Threshold.V || !strings.Contains(v.Detail, assumed) {
			t.Errorf("want %q, got %+v", assumed, v)
		}
	}
}

func TestASetAtPressureIsTestedWithTheVirialVapor(t *testing.T) {
	m := fixture.Binary(thermo.NRTL, "acetone", "water", 400, 700)
	m.Virial = testkit.Must(catalog.Virial([]*vle.Compound{testkit.Compound("acetone"), testkit.Compound("water")}, nil))
	for _, tK := range []float64{400, 425} { // the second is over 1000 kPa
		expectExact(t, verdicts(t, acetonePool(t, fixture.Exact(m, tK, 20)), ""), "Assumes a virial vapor")
	}
	if v := verdicts(t, distorted("acetone", m, 400, exact), "vapor: ideal")["kurihara"]; v.Outcome != vle.Fail || !strings.Contains(v.Detail, "Assumes an ideal vapor") {
		t.Errorf("got %+v", v)
	}
	expectExact(t, verdicts(t, distorted("acetone", m, 330, exact), "vapor: virial"), "Assumes a virial vapor")
	m.Virial = nil
	expectExact(t, verdicts(t, distorted("acetone", m, 330, exact), ""), "Assumes an ideal vapor and the catalog's")
}

// acetonePool passes over a pool that has only guests.
func acetonePool(t *testing.T, rows []fixture.Row) *vle.Pool {
	t.Helper()
	for _, pool := range fixture.Text(t, fixture.Header+fixture.Lines("synthetic", "acetone", "water", rows)) {
		if len(pool.Sets) > 0 {
			return pool
		}
	}
	return nil
}

func TestAnIsothermIsTestedWithItsOwnPurePressures(t *testing.T) {
	const tK = 320.0
	m := fixture.Binary(thermo.NRTL, "acetone", "water", 400, 700)
	m.Pure[0].Psat = *m.Pure[0].Psat.Times(1.05)
	rows := fixture.Exact(m, tK, 20)
	if v := verdicts(t, acetonePool(t, rows), "")["kurihara"]; v.Outcome != vle.Fail {
		t.Errorf("with no pure point: %+v", v)
	}
	rows = append(rows, fixture.Row{TK: tK, PkPa: m.Pure[0].Psat.At(tK), X1: 1, Y1: 1})
	expectExact(t, verdicts(t, acetonePool(t, rows), ""), "the set's own pressure of pure acetone")

	pool := acetonePool(t, append(rows, fixture.Row{TK: tK, PkPa: m.Pure[1].Psat.At(tK)}))
	found := verdicts(t, pool, "")
	expectExact(t, found, "the set's own pure pressures")
	if v := found["pure-ends"]; v.Outcome != vle.Fail || !strings.Contains(v.Detail, "acetone +5.00% (measured)") {
		t.Errorf("got %+v", v)
	}
	testkit.Close(t, "quality", pool.Sets[0].Quality.Overall.V, 2.0/(5+1), 1e-5)
}
