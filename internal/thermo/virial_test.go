package thermo_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/testkit"
	"congener/internal/thermo"
)

// checkedGases returns the gases of the check values, which come from an independent implementation, after checking each B and V.
func checkedGases(t *testing.T) map[string]thermo.Gas {
	t.Helper()
	classes := map[string]thermo.Polarity{
		"normal": thermo.Nonpolar, "water": thermo.Water, "methanol": thermo.Methanol,
		"alkanol": thermo.Alkanol, "carbonyl": thermo.Carbonyl, "halide": thermo.Halide,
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

func TestVirialValidate(t *testing.T) {
	two, row := make([]thermo.Gas, 2), make([]float64, 2)
	for _, c := range []struct {
		name   string
		virial thermo.Virial
		valid  bool
	}{
		{name: "complete", virial: thermo.Virial{Gases: two, K12: [][]float64{row, row}}, valid: true},
		{name: "a gas is missing", virial: thermo.Virial{Gases: two[:1], K12: [][]float64{row, row}}},
		{name: "a row is missing", virial: thermo.Virial{Gases: two, K12: [][]float64{row}}},
		{name: "a row is short", virial: thermo.Virial{Gases: two, K12: [][]float64{row, row[:1]}}},
	} {
		if err := c.virial.Validate(2); (err == nil) != c.valid {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}

func TestCross(t *testing.T) {
	polar := syntheticVirial().Gases[0]
	nonpolar := thermo.Gas{CriticalK: 500, CriticalKPa: 3000, Acentric: 0.3}
	testkit.Close(t, "B of a gas with itself", thermo.Cross(polar, polar, 0).SecondVirial(350), polar.SecondVirial(350), 1e-13)
	for _, cross := range []thermo.Gas{thermo.Cross(polar, nonpolar, 0), thermo.Cross(nonpolar, polar, 0)} {
		if cross.PolarA != 0 || cross.PolarB != 0 {
			t.Errorf("a pair with a nonpolar gas has polar terms: %+v", cross)
		}
	}
	if thermo.Cross(polar, thermo.Gas{}, 0) != (thermo.Gas{}) || thermo.Cross(thermo.Gas{}, polar, 0) != (thermo.Gas{}) {
		t.Error("a pair with an acid has a virial coefficient")
	}
	testkit.Close(t, "the liquid's volume above Tc", polar.LiquidVolume(600), polar.CriticalVolume(), 1e-14)
}

// With Tc = 500 K and Pc = 50 atm, 3 D is a reduced dipole of 180. The terms are worked by hand from Tsonopoulos's equations.
func TestPolarTermsOfAStrongDipole(t *testing.T) {
	const to4, to8 = 1.04976e9, 1.1019960576e18
	gas := thermo.Gas{CriticalK: 500, CriticalKPa: 50 * 101.325}
	testkit.Close(t, "the reduced dipole", gas.ReducedDipole(3), 180, 1e-14)
	testkit.Close(t, "a of a ketone", gas.WithPolarity(thermo.Carbonyl, 3).PolarA, -0.03852-4.308e-21*to8, 1e-12)
	testkit.Close(t, "a of a halide", gas.WithPolarity(thermo.Halide, 3).PolarA, -2.188e-11*to4-7.831e-21*to8, 1e-12)
}
