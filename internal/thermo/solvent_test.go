package thermo_test

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/testkit"
	"congener/internal/thermo"
)

// The values come from an independent implementation.
func TestDiluteCheckValues(t *testing.T) {
	checked := 0
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "dilute_check_values.csv")) {
		model := thermo.Model(row["model"])
		m := testkit.Solute(t, model, row["component1"], [4]float64{row.Number("A12"), row.Number("A21"), row.Number("A13"), row.Number("A31")})
		v := m.Trace(testkit.Must(m.Select(1, 2).BoilAtPressure(row.Number("P/kPa"), row.Number("x2"))))
		psat := m.Pure[0].Psat.At(v.TK)
		fugacity, _ := m.Pure[0].Fugacity(v.TK)
		for column, got := range map[string]float64{
			"T/K": v.TK, "K2": v.K2, "K3": v.K3, "Psat1/kPa": psat, "phi_sat1": fugacity / psat, "gamma1": v.Gamma1, "K1": v.K1,
		} {
			testkit.Close(t, row["component1"]+" "+row["model"]+" x2="+row["x2"]+" "+column, got, row.Number(column), 1e-8)
		}
		checked++
	}
	if checked != 20 {
		t.Errorf("checked %d rows, want 20", checked)
	}
}

func TestCompositionFromBoilingPoint(t *testing.T) {
	solvent := testkit.Solvent(t, thermo.NRTL)
	for _, x2 := range []float64{0.002, 0.05, 0.4, 0.7} {
		b := testkit.Must(solvent.BoilAtPressure(101.3, x2))
		testkit.Near(t, "x2", testkit.Must(solvent.CompositionBoilingAt(b.TK, 101.3)), x2, 1e-9)
	}
	for tK, want := range map[float64]error{351.38: thermo.ErrNearAzeotrope, 380: thermo.ErrNotBoiling, 340: thermo.ErrNotBoiling} {
		if x2, err := solvent.CompositionBoilingAt(tK, 101.3); !errors.Is(err, want) {
			t.Errorf("%g K: got %g, %v; want %v", tK, x2, err, want)
		}
	}
}

func TestTraceVaporFactorAgreesWithTheGeneralRoute(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := thermo.Mixture{Liquid: drawLiquid(t, 3), Pure: drawPure(t, 3)}
		b := testkit.Must(m.Select(1, 2).BoilAtTemperature(360, rapid.Float64Range(0, 1).Draw(t, "x2")))
		fugacity, _ := m.Pure[0].Fugacity(b.TK)
		want := m.Trace(b)
		// The factor is taken with other energies of the solute.
		other := m.Select(1, 2).WithSolute(m.Pure[0], thermo.Size{R: 2, Q: 2, QPrime: 2})
		if got := want.Gamma1 * fugacity * other.TraceVaporFactor(b) / b.PkPa; !(math.Abs(got/want.K1-1) < 1e-12) {
			t.Fatalf("K1 = %g, want %g", got, want.K1)
		}
	})
}

// An ideal binary of close boilers has dT/dx2 equal to the difference of their boiling points. The limit is 2 K.
func TestCompositionNeedsASlopingBoilingCurve(t *testing.T) {
	for differenceK, want := range map[float64]error{1.9: thermo.ErrNearAzeotrope, 2.1: nil} {
		for _, x2 := range []float64{5e-5, 0.5, 1 - 5e-5} {
			m := idealBinary(350, 350+differenceK)
			b := testkit.Must(m.BoilAtPressure(100, x2))
			if _, err := m.CompositionBoilingAt(b.TK, 100); !errors.Is(err, want) {
				t.Errorf("%g K apart, x2 = %g: got %v, want %v", differenceK, x2, err, want)
			}
		}
	}
}

func TestCompositionIsAmbiguousOnBothSidesOfAnAzeotrope(t *testing.T) {
	if x2, err := margules(1.5).CompositionBoilingAt(margulesK, 120); !errors.Is(err, thermo.ErrNearAzeotrope) {
		t.Errorf("got %g, %v", x2, err)
	}
}

// In an ideal liquid, each volatility is a ratio of vapor pressures. At 400 K they are 100 kPa times e^2.5, e^0 and e^−2.
func TestTraceInAnIdealSolvent(t *testing.T) {
	solvent := idealBinary(400, 500)
	p := 100 * (0.25 + 0.75*math.Exp(-2))
	v := solvent.WithSolute(antoine(320), thermo.Size{}).Trace(testkit.Must(solvent.BoilAtTemperature(400, 0.25)))
	closeAll(t, "T, P, x2, gamma1, K1, alpha12, alpha13",
		[]float64{v.TK, v.PkPa, v.X2, v.Gamma1, v.K1, v.Alpha12, v.Alpha13},
		[]float64{400, p, 0.25, 1, 100 * math.Exp(2.5) / p, math.Exp(2.5), math.Exp(4.5)}, 1e-12)
}

// With no other effect, the factor is 1/PHI of the solute, which ImpliedLnGamma finds by another route.
func TestTraceVaporFactorOfAVirialVapor(t *testing.T) {
	m := idealBinary(350, 370).WithSolute(antoine(330), thermo.Size{})
	gases := syntheticVirial().Gases
	m.Virial = &thermo.Virial{Gases: []thermo.Gas{gases[0], gases[0], gases[1]}, K12: [][]float64{{0, 0, 0}, {0, 0, 0}, {0, 0, 0}}}
	b := testkit.Must(m.Select(1, 2).BoilAtTemperature(380, 0.4))
	const trace = 1e-12
	x, y := []float64{trace, 0.4, 0.6}, []float64{trace * m.Pure[0].Psat.At(380) / b.PkPa, 0.4 * b.K2, 0.6 * b.K3}
	lnPHI := make([]float64, 3)
	m.Vapor().ImpliedLnGamma(m.Pure, 380, b.PkPa, x, y, lnPHI)
	testkit.Close(t, "the factor", m.TraceVaporFactor(b), math.Exp(-lnPHI[0]), 1e-10)
}
