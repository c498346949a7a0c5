package alcohol_test

import (
	"fmt"
	"testing"

	"congener/internal/alcohol"
	"congener/internal/testkit"
)

func TestAgainstAnIndependentImplementation(t *testing.T) {
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "alcoholometry_check_values.csv")) {
		s := alcohol.FromStrength(row.Number("abv_pct") / 100)
		testkit.Near(t, "w2", float64(s), row.Number("w2"), 1e-9)
		testkit.Near(t, "x2", s.MoleFraction(), row.Number("x2"), 1e-9)
		testkit.Close(t, "density", s.DensityKgM3(), row.Number("rho20_kg_m3"), 1e-9)
		testkit.Close(t, "x1", s.TraceMoleFraction(0.1, 32.0419), row.Number("x1_of_100_mg_L_methanol"), 1e-5)
		testkit.Near(t, "strength", 100*alcohol.FromMoleFraction(row.Number("x2")).Strength(), row.Number("abv_pct"), 1e-7)
	}
}

// The densities are those of Lange's Handbook of Chemistry, 10th edition, at 20 °C.
func TestAgainstMeasuredDensities(t *testing.T) {
	for w, density := range map[alcohol.Spirit]float64{
		0: 998.2, 0.2: 968.61, 0.3: 953.79, 0.4: 935.15, 0.5: 913.81, 0.6: 891.11, 0.7: 867.64, 0.8: 843.42, 0.9: 817.95, 1: 789.32,
	} {
		testkit.Near(t, fmt.Sprint("w = ", w), w.DensityKgM3(), density, 0.09)
	}
}

func TestMolarMass(t *testing.T) {
	// Equal amounts have the mean of 46.0684 and 18.0153 g/mol.
	testkit.Near(t, "x = 0.5", alcohol.FromMoleFraction(0.5).MolarMassGMol(), 32.04185, 1e-9)
}

func TestPureEndsAreExact(t *testing.T) {
	if water, ethanol := alcohol.FromStrength(0), alcohol.FromStrength(1); water != 0 || ethanol != alcohol.Ethanol {
		t.Errorf("got %g and %g", water, ethanol)
	}
}
