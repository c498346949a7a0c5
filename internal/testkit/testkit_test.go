package testkit

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"congener/internal/thermo"
)

// recorder notes a failure in the place of failing the test.
type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Errorf(string, ...any) { r.failed = true }

func TestComparisonsFailBeyondTheirTolerance(t *testing.T) {
	// Both allow 0.5 around −10.
	for got, fails := range map[float64]bool{-10.6: true, -10.5: false, -9.5: false, -9.4: true, math.NaN(): true} {
		relative, absolute := &recorder{TB: t}, &recorder{TB: t}
		Close(relative, "value", got, -10, 0.05)
		Near(absolute, "value", got, -10, 0.5)
		if relative.failed != fails || absolute.failed != fails {
			t.Errorf("%g: Close fails is %v, and Near fails is %v", got, relative.failed, absolute.failed)
		}
	}
}

func TestReadCSV(t *testing.T) {
	name := filepath.Join(t.TempDir(), "a.csv")
	Check(t, os.WriteFile(name, []byte("x,y\n1.5,\n"), 0o600))
	if rows := ReadCSV(t, name); len(rows) != 1 || rows[0].Number("x") != 1.5 || !math.IsNaN(rows[0].Number("y")) {
		t.Errorf("got %v", rows)
	}
}

func TestSoluteTakesItsEnergiesInOrder(t *testing.T) {
	liquid := Solute(t, thermo.UNIQUAC, "methanol", [4]float64{12, 21, 13, 31}).Liquid
	p := liquid.Pairs
	if got := [4]float64{p[0][1].A, p[1][0].A, p[0][2].A, p[2][0].A}; got != [4]float64{12, 21, 13, 31} || liquid.Model != thermo.UNIQUAC {
		t.Errorf("got %v of %s", got, liquid.Model)
	}
}
