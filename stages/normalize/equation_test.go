package normalize

import (
	"math"
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/vle"
)

// curvedKPa and straightKPa are synthetic vapor pressures: with a term in ln T, and as a line in 1/T.
func curvedKPa(tK float64) float64   { return math.Exp(50 - 6000/tK - 4.8*math.Log(tK)) }
func straightKPa(tK float64) float64 { return math.Exp(17 - 4400/tK) }

func purePoints(pKPa func(float64) float64, temperaturesK ...float64) []vle.PurePoint {
	return lists.Map(temperaturesK, func(tK float64) vle.PurePoint { return vle.PurePoint{TK: tK, PkPa: pKPa(tK)} })
}

func TestEquationRecoversThreeCoefficients(t *testing.T) {
	equation := equationThrough(purePoints(curvedKPa, 330, 300, 315, 315))
	for i, want := range []float64{50 + math.Log(1000), -6000, -4.8} {
		testkit.Close(t, "coefficient", equation.Coefficients[i], want, 1e-8)
	}
	if equation.TMinK != 300 || equation.TMaxK != 330 || !equation.Confined || equation.Source != "through 4 pure points of the input" {
		t.Errorf("got %+v", equation)
	}
}

func TestEquationHasOnlyTheTermsThatItsRangeFixes(t *testing.T) {
	if c := equationThrough(purePoints(curvedKPa, 300, 315, 329)).Coefficients; c[2] != 0 {
		t.Errorf("29 K give a curvature of %g", c[2])
	}
	testkit.Close(t, "slope over 5 K", equationThrough(purePoints(straightKPa, 300, 305)).Coefficients[1], -4400, 1e-9)

	// By Trouton's rule, B = −T (10.6 − ln(P/atm)). Here P is 1/e atm.
	single := equationThrough([]vle.PurePoint{{TK: 350, PkPa: 101.325 / math.E}})
	testkit.Close(t, "slope of one point", single.Coefficients[1], -350*11.6, 1e-12)
	testkit.Close(t, "pressure at that point", single.At(350), 101.325/math.E, 1e-9)
	narrow := equationThrough([]vle.PurePoint{{TK: 350, PkPa: 101.325}, {TK: 354.9, PkPa: 120}})
	testkit.Close(t, "slope over 4.9 K", narrow.Coefficients[1], -350*10.6, 1e-12)
}

func TestAMistypedPurePointIsLeftOut(t *testing.T) {
	// In the middle of five points, the line takes up about a fifth of an error; the limit of 0.2 is for the rest.
	for lnError, want := range map[float64]int{0.23: 5, 0.27: 4, -0.27: 4, 2: 4} {
		points := purePoints(straightKPa, 300, 310, 320, 330, 340)
		points[2].PkPa *= math.Exp(lnError)
		kept := withoutOutliers(slices.Clone(points))
		if len(kept) != want || slices.Contains(kept, points[2]) != (want == 5) {
			t.Errorf("with an error of %g in ln P: kept %v", lnError, kept)
		}
	}
}

func TestAnImplausibleSlopeGivesNoEquation(t *testing.T) {
	for timesTrouton, wantEquation := range map[float64]bool{-1: false, 0.32: false, 0.35: true, 2.9: true, 3.1: false} {
		pKPa := func(tK float64) float64 { return 101.325 * math.Exp(timesTrouton*10.6*(1-350/tK)) }
		if got := equationThrough(purePoints(pKPa, 350, 370)); (got != nil) != wantEquation {
			t.Errorf("%g times Trouton's slope: got %+v", timesTrouton, got)
		}
	}
	if got := equationThrough(nil); got != nil {
		t.Errorf("without points: %+v", got)
	}
}

func TestMediansByTemperature(t *testing.T) {
	got := mediansByTemperature([]vle.PurePoint{
		{TK: 320, PkPa: 100}, {TK: 320, PkPa: 121}, // ln 1.21 = 0.19, and the geometric mean is 110
		{TK: 310, PkPa: 50}, {TK: 310, PkPa: 62}, // ln 1.24 = 0.215, a contradiction
		{TK: 300, PkPa: 300}, {TK: 300, PkPa: 29}, {TK: 300, PkPa: 30},
	})
	if want := []vle.PurePoint{{TK: 300, PkPa: 30}, {TK: 320, PkPa: 110}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
