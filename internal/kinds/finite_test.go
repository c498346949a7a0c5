package kinds_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// synthetic returns an isotherm, an isobar and an isotherm without y of a compound + water.
func synthetic(t *testing.T, m *thermo.Mixture, name string) *vle.Pool {
	t.Helper()
	withoutY := fixture.Exact(m, 343.15, 6)
	for i := range withoutY {
		withoutY[i].Y1 = math.NaN()
	}
	return fixture.Text(t, fixture.Header+fixture.Lines("a", name, "water", fixture.Exact(m, 323.15, 8))+
		fixture.Lines("b", name, "water", fixture.Exact(m, 0, 8))+fixture.Lines("c", name, "water", withoutY))[0]
}

func fitFinite(ctx context.Context, r kinds.Request, model thermo.Model, solvent *thermo.Mixture) *vle.Fit {
	r.Model, r.Solvent = string(model), vle.Solvent{Mixture: solvent}
	return kinds.Of(r.Pool.Kind).Fit(ctx, r)
}

func TestExactDataAreRecovered(t *testing.T) {
	for _, name := range []string{"methanol", "acetic acid"} {
		for _, model := range thermo.Models() {
			pool := synthetic(t, fixture.Binary(model, name, "water", -120, 560), name)
			for _, objective := range []vle.Objective{vle.ObjectiveBubble, vle.ObjectiveGamma, vle.ObjectiveScaled} {
				for _, only := range []*vle.Dataset{nil, pool.Sets[0], pool.Sets[1]} {
					fit := fitFinite(t.Context(), kinds.Request{Pool: pool, Only: only, Objective: objective}, model, nil)
					if !fit.Sound() || fit.ObjectiveValue.V > 1e-14 || !(fit.AAD(vle.VarY1).Or(1) < 1e-5) || len(fit.Curve) == 0 {
						t.Errorf("%s %s %s: %v %v %s", name, model, objective, fit.ObjectiveValue, fit.Flags, fit.Failure)
					}
				}
			}
		}
	}
}

func TestBinaryJacobians(t *testing.T) {
	for _, c := range []struct {
		name   string
		virial bool
	}{{"methanol", false}, {"methanol", true}, {"acetic acid", false}} {
		pool := synthetic(t, fixture.Binary(thermo.NRTL, c.name, "water", -97.4, 674.4), c.name)
		for _, model := range thermo.Models() {
			for _, objective := range []vle.Objective{vle.ObjectiveBubble, vle.ObjectiveGamma, vle.ObjectiveGibbs, vle.ObjectiveScaled} {
				r := kinds.Request{Pool: pool, Model: string(model), Objective: objective, Options: settings.Fit{FreeC: true, FreeAT: model == thermo.NRTL}}
				if c.virial {
					gases := []thermo.Gas{{CriticalK: 512.6, CriticalKPa: 8097, Acentric: 0.565}, {CriticalK: 647.1, CriticalKPa: 22064, Acentric: 0.344}}
					r.Only, r.Virial = pool.Sets[0], &thermo.Virial{Gases: gases, K12: [][]float64{{0, 0.05}, {0.05, 0}}}
				}
				squares := kinds.RegressionOf(t, r).LeastSquares()
				checkJacobian(t, squares)
				if c.name == "methanol" && !c.virial {
					expectNoAllocation(t, squares)
				}
			}
		}
	}
}

func TestFreeAndFixedParameters(t *testing.T) {
	m := fixture.Binary(thermo.NRTL, "methanol", "water", -200, 700)
	m.Liquid.Pairs[0][1].C, m.Liquid.Pairs[1][0].C, m.Liquid.Pairs[1][0].AT = 0.45, 0.45, 2
	pool := synthetic(t, m, "methanol")
	for configuration, exact := range map[string]bool{
		"{}":                            false,
		"{free_c: true, free_AT: true}": true,
		"{fixed: {model: nrtl, pair: [water, methanol], AT12: 2, c: 0.45}}":                      true,
		"{fixed: {model: nrtl, pair: [methanol, water], AT12: 2, c: 0.45}}":                      false,
		"{fixed: {model: nrtl, pair: [methanol, water], AT21: 2, c: 0.45, A12: -200, A21: 700}}": true,
	} {
		r := kinds.Request{Pool: pool, Objective: vle.ObjectiveBubble, Options: testkit.Settings(t, "fit: "+configuration).Fit}
		fit := fitFinite(t.Context(), r, thermo.NRTL, nil)
		if fit.Failure != nil || (fit.ObjectiveValue.V < 1e-12) != exact {
			t.Errorf("%s: %v %s", configuration, fit.ObjectiveValue, fit.Failure)
		}
	}
}

func TestRealSplitIsFlaggedNotForbidden(t *testing.T) {
	pool := synthetic(t, fixture.Binary(thermo.NRTL, "ethyl acetate", "water", 715, 2560), "ethyl acetate")
	fit := fitFinite(t.Context(), kinds.Request{Pool: pool, Objective: vle.ObjectiveBubble}, thermo.NRTL, nil)
	if !slices.Contains(fit.Flags, vle.FlagLiquidSplit) || fit.ObjectiveValue.V > 1e-12 {
		t.Errorf("got %v, %v", fit.Flags, fit.ObjectiveValue)
	}
}

func TestTernary(t *testing.T) {
	m := testkit.Solute(t, thermo.NRTL, "1-propanol", [4]float64{-430.8, 455.9, 73.1, 1500})
	table, k := "component1,component2,component3,T/K,P/kPa,x1,x2,y1,y2\n", make([]float64, 3)
	for i := range 15 {
		x := []float64{0.05 + 0.1*float64(i%5), 0.1 + 0.15*float64(i/5), 0}
		x[2] = 1 - x[0] - x[1]
		tK := testkit.Must(m.BubbleTemperature(101.3, x, k, 355))
		table += fmt.Sprintf("1-propanol,ethanol,water,%v,101.3,%v,%v,%v,%v\n", tK, x[0], x[1], k[0]*x[0], k[1]*x[1])
	}
	r := kinds.Request{Pool: fixture.Text(t, table)[0], Objective: vle.ObjectiveBubble}
	fit := fitFinite(t.Context(), r, thermo.NRTL, testkit.Solvent(t, thermo.NRTL))
	if fit.Failure != nil || fit.ObjectiveValue.V > 1e-12 || !fit.Parameters[4].Fixed {
		t.Errorf("with the solvent fixed: %v %s", fit.ObjectiveValue, fit.Failure)
	}
	// The data have x2 of 0.1, 0.25 and 0.4.
	testkit.Near(t, "the least x2", fit.Domain.X2.Min, 0.1, 1e-12)
	testkit.Near(t, "the greatest x2", fit.Domain.X2.Max, 0.4, 1e-12)
	if fit := fitFinite(t.Context(), r, thermo.NRTL, nil); !(fit.AAD(vle.VarY1).Or(1) < 0.1) || fit.Parameters[5].Fixed {
		t.Errorf("with three pairs free: %v %s", fit.AAD(vle.VarY1), fit.Failure)
	}
}

// BenchmarkBinaryFit times the global scaled fit of each set of the corpus.
func BenchmarkBinaryFit(b *testing.B) {
	pools := fixture.Corpus(b, "low_pressure.csv")
	for name, bare := range map[string]bool{"parameters": true, "assessed": false} {
		b.Run(name, func(b *testing.B) {
			fits := 0
			for b.Loop() {
				for _, pool := range pools {
					for _, set := range pool.Sets {
						fitFinite(b.Context(), kinds.Request{Pool: pool, Only: set, Objective: vle.ObjectiveScaled, Bare: bare}, thermo.NRTL, nil)
						fits++
					}
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(fits), "ms/fit")
		})
	}
}
