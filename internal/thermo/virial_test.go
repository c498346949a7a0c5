package thermo_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/testkit"
	"congener/internal/thermo"
)

func checkedGases(t *testing.T) map[string]thermo.Gas {
	t.Helper()
	classes := map[string]thermo.Polarity{
		"normal": thermo.Nonpolar, "water": thermo.Water, "methanol": thermo.Methanol, "alkanol": thermo.Alkanol, "carbonyl": thermo.Carbonyl, "halide": thermo.Halide,
	}
	gases := map[string]thermo.Gas{}
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "virial_pure.csv")) {
		gas := thermo.Gas{CriticalK: row.Number("tc_K"), CriticalKPa: row.Number("pc_kPa"), Acentric: row.Number("omega")}
		gas = gas.WithPolarity(classes[row["kind"]], row.Number("dipole_D"))
		testkit.Close(t, "B of "+row["compound"], gas.SecondVirial(row.Number("T_K")), row.Number("B_cm3_mol"), 1e-8)
		testkit.Close(t, "V of "+row["compound"], gas.LiquidVolume(row.Number("T_K")), row.Number("V_cm3_mol"), 1e-8)
		gases[row["compound"]] = gas
	}
	return gases
}

func TestVirialCheckValues(t *testing.T) {
	gases, rows := checkedGases(t), testkit.ReadCSV(t, testkit.Root("testdata", "virial_ethanol_water.csv"))
	for _, row := range rows {
		m, k12 := testkit.Solvent(t, thermo.NRTL), row.Number("k12")
		m.Virial = &thermo.Virial{Gases: []thermo.Gas{gases["ethanol"], gases["water"]}, K12: [][]float64{{0, k12}, {k12, 0}}}
		b := testkit.Must(m.BoilAtPressure(row.Number("P_kPa"), row.Number("x1")))
		testkit.Close(t, "T", b.TK, row.Number("T_K"), 1e-8)
		testkit.Close(t, "y1", b.K2*b.X2, row.Number("y1"), 1e-8)
		testkit.Close(t, "B12", thermo.Cross(gases["ethanol"], gases["water"], k12).SecondVirial(b.TK), row.Number("B12"), 1e-8)
		ln := lnGamma(&m.Liquid, b.TK, b.X2, 1-b.X2)
		for i, k := range []float64{b.K2, b.K3} {
			testkit.Near(t, "ln PHI", ln[i]+math.Log(m.Pure[i].Psat.At(b.TK)/(k*b.PkPa)), row.Number([]string{"ln_PHI1", "ln_PHI2"}[i]), 1e-8)
		}
	}
	if len(gases) != 7 || len(rows) < 10 {
		t.Errorf("%d gases and %d states", len(gases), len(rows))
	}
}

func TestVirialVaporWithAnAcid(t *testing.T) {
	gases := checkedGases(t)
	rapid.Check(t, func(t *rapid.T) {
		m := thermo.Mixture{
			Liquid: thermo.NewLiquid(thermo.NRTL, 3),
			Pure:   []thermo.Pure{testkit.Compound("ethanol").Pure(), testkit.Compound("acetic acid").Pure(), testkit.Compound("water").Pure()},
			Virial: &thermo.Virial{Gases: []thermo.Gas{gases["ethanol"], {}, gases["water"]}, K12: [][]float64{{0, 0, 0.05}, {0, 0, 0}, {0.05, 0, 0}}},
		}
		m.Liquid.Pairs[2][0].A = rapid.Float64Range(-300, 1000).Draw(t, "A")
		tK, x, k, got := rapid.Float64Range(330, 440).Draw(t, "T"), []float64{0.2, 0.5, 0.3}, make([]float64, 3), make([]float64, 3)
		p := m.BubblePressure(tK, x, k)
		m.Vapor().ImpliedLnGamma(m.Pure, tK, p, x, []float64{x[0] * k[0], x[1] * k[1], x[2] * k[2]}, got)
		for i, want := range lnGamma(&m.Liquid, tK, x...) {
			pure := make([]float64, 3)
			pure[i] = 1
			if saturation := m.BubblePressure(tK, pure, k); !(math.Abs(got[i]-want) < 1e-9 && math.Abs(saturation/m.Pure[i].Psat.At(tK)-1) < 1e-12) {
				t.Fatalf("component %d: ln gamma %g for %g, and %g kPa over the pure liquid", i+1, got[i], want, saturation)
			}
		}
	})
}
