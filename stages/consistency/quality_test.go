package consistency

import (
	"math"
	"testing"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestQualityArithmetic(t *testing.T) {
	overall := overallQuality(vle.Quality{
		Herington: qualityFactor(qualityHeringtonLimit, -20), VanNess: qualityFactor(qualityVanNessLimit, 0.5, 3),
		InfiniteDilution: qualityFactor(qualityInfiniteDilutionLimit, 10, 90), Pure: qualityFactor(qualityPureLimit, 1, 3),
	})
	testkit.Close(t, "quality", overall.V, 0.25, 1e-12)
	testkit.Close(t, "the least factor", qualityFactor(qualityPointLimit, 1000).V, 0.1, 1e-12)
}

func TestQualityOfSyntheticSets(t *testing.T) {
	m := fixture.Binary(thermo.NRTL, "methanol", "water", -97.4, 674.4)
	of := func(tK float64, distort func(int, *fixture.Row)) vle.Quality {
		pool := distorted("methanol", m, tK, distort)
		verdicts(t, pool, "tests: area")
		return pool.Sets[0].Quality
	}
	testkit.Close(t, "an exact isotherm", of(333.15, exact).Overall.V, 1, 1e-12)
	testkit.Close(t, "an exact isobar", of(0, exact).Overall.V, 0.875, 1e-12)
	testkit.Close(t, "without y", of(333.15, func(_ int, r *fixture.Row) { r.Y1 = math.NaN() }).Overall.V, 0.5, 1e-12)

	biased := of(333.15, volatility(func(float64) float64 { return 0.7 }))
	for name, f := range map[string]vle.Opt{"area": biased.Herington, "fit": biased.VanNess, "point": biased.Point, "dilute": biased.InfiniteDilution} {
		if !f.OK || f.V < 0.1 || f.V > 0.9 {
			t.Errorf("with a volatility 30%% low, the factor %s is %v", name, f)
		}
	}
	if dilute := fixture.Aroma(t, "puentes2018_ethyl_lactate.xlsx", "ethyl lactate"); len(verdicts(t, dilute, "")) == 0 || dilute.Sets[0].Quality.Overall.OK {
		t.Errorf("a dilute set has %+v", dilute.Sets[0].Quality)
	}
}

// Van Laar's equation is a Padé form, and has a slope in closed form.
func TestPadeFollowsVanLaar(t *testing.T) {
	const a, b = 3.0, 1.0
	var points []point
	for x := 0.05; x < 1; x += 0.1 {
		p, sum := point{x: [3]float64{x, 1 - x}}, a*x+b*(1-x)
		p.lnGamma[0], p.lnGamma[1] = a*b*b*(1-x)*(1-x)/(sum*sum), b*a*a*x*x/(sum*sum)
		points = append(points, p)
	}
	testkit.Close(t, "gE", fitPade(points)(0.01), 0.01*0.99*a*b/(a*0.01+b*0.99), 1e-9)
}
