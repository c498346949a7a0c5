package classify

import (
	"testing"

	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The energies and categories are those of Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857.
func TestCategories(t *testing.T) {
	for _, c := range []struct {
		name      string
		energies  [4]float64
		want      vle.Category
		crossings int
	}{
		{"ethyl acetate", [4]float64{1601.5, -433.2, 715.2, 2560.2}, vle.Light, 0},
		{"1-butanol", [4]float64{-1059.5, 1792.1, -490.7, 3423.3}, vle.Intermediary, 1},
		{"acetic acid", [4]float64{926.0, -397.0, -492.8, 1590.0}, vle.Heavy, 0},
	} {
		m := testkit.Solute(t, thermo.NRTL, c.name, c.energies)
		got := testkit.Must(Solute(&vle.Model{Equation: vle.Activity{Mixture: m}, Domain: vle.Domain{TypicalPkPa: 101.3, X: vle.Interval{Max: 0.02}}}))
		// 1-Butanol looks light in the little ethanol that was "measured" here.
		if got.Category != c.want || len(got.Crossings) != c.crossings || got.Extrapolated != (c.crossings > 0) {
			t.Errorf("%s: %+v", c.name, got)
		}
		for _, x2 := range got.Crossings {
			testkit.Near(t, "alpha12 at the crossing", m.Trace(testkit.Must(m.Select(1, 2).BoilAtPressure(101.3, x2))).Alpha12, 1, 1e-9)
		}
	}
}
