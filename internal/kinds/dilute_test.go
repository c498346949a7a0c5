package kinds_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

var diluteObjectives = []vle.Objective{vle.ObjectiveAlpha, vle.ObjectiveK, vle.ObjectiveLnAlpha}

func ethylLactate(tb testing.TB) *vle.Pool {
	tb.Helper()
	return fixture.Aroma(tb, "puentes2018_ethyl_lactate.xlsx", "ethyl lactate")
}

func inSolvent(r kinds.Request, solvent *thermo.Mixture) kinds.Request {
	r.Model, r.Solvent = string(solvent.Liquid.Model), vle.Solvent{Mixture: solvent}
	return r
}

func fitDilute(ctx context.Context, r kinds.Request, solvent *thermo.Mixture) *vle.Fit {
	return kinds.Of(kinds.Dilute).Fit(ctx, inSolvent(r, solvent))
}

func fitHenry(ctx context.Context, r kinds.Request, solvent *thermo.Mixture) *vle.Fit {
	r.Model, r.Objective, r.Solvent = vle.Henry, vle.ObjectiveLnH, vle.Solvent{Mixture: solvent}
	return kinds.Of(kinds.Dilute).Fit(ctx, r)
}

func diluteSquares(tb testing.TB, pool *vle.Pool, model thermo.Model, objective vle.Objective) *lsq.SumOfSquares {
	tb.Helper()
	return kinds.RegressionOf(tb, inSolvent(kinds.Request{Pool: pool, Objective: objective}, testkit.Solvent(tb, model))).LeastSquares()
}

// The published energies are those of Puentes et al. (2018), doi:10.1021/acs.jced.7b00770. The fit must do better.
func TestEthylLactate(t *testing.T) {
	pool := ethylLactate(t)
	published := diluteSquares(t, pool, thermo.NRTL, vle.ObjectiveAlpha).Cost([]float64{455.52, -343.55, -349.32, 2758.14})
	testkit.Near(t, "objective of the published parameters", published, 2.953e-4, 0.0005e-4)

	fit := fitDilute(t.Context(), kinds.Request{Pool: pool, Objective: vle.ObjectiveAlpha}, testkit.Solvent(t, thermo.NRTL))
	aad := fit.AAD(vle.VarAlpha12)
	isGood := fit.ObjectiveValue.Or(1) <= 2.3650e-4 && aad.Or(100) < 9.59
	if !isGood || fit.Has(vle.FlagOnBound) || fit.Has(vle.FlagPoorFit) {
		t.Errorf("objective %v, AAD %v, flags %v", fit.ObjectiveValue, aad, fit.Flags)
	}
}

// The residuals are evaluated by the general formula, the objective by the closed form at x1 = 0.
func TestObjectiveFollowsFromTheResiduals(t *testing.T) {
	pool := fixture.Text(t, testkit.ReadText(t, testkit.Root("testdata", "synthetic_40_solutes.csv")))
	acid := pool[slices.IndexFunc(pool, func(s *vle.Pool) bool { return s.Compounds[0].IsAcid() })]
	for _, objective := range diluteObjectives {
		fit := fitDilute(t.Context(), kinds.Request{Pool: acid, Objective: objective}, testkit.Solvent(t, thermo.NRTL))
		sum := 0.0
		for _, r := range fit.Residuals {
			switch {
			case r.Variable == vle.VarAlpha12 && objective == vle.ObjectiveLnAlpha:
				sum += math.Pow(math.Log(r.Calculated.V/r.Measured), 2)
			case r.Variable == vle.VarAlpha12 && objective == vle.ObjectiveAlpha, r.Variable == vle.VarK1 && objective == vle.ObjectiveK:
				sum += (r.Calculated.V - r.Measured) * (r.Calculated.V - r.Measured)
			}
		}
		testkit.Close(t, string(objective), fit.ObjectiveValue.V, sum/float64(fit.NPoints), 1e-9)
	}
}

func TestSyntheticSolutesReachSciPysOptimum(t *testing.T) {
	optimum := map[string]float64{}
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "synthetic_40_solutes_optimum.csv")) {
		optimum[row["cas"]] = row.Number("objective")
	}
	pools := fixture.File(t, testkit.Root("testdata", "synthetic_40_solutes.csv"))
	for _, pool := range pools {
		pool.Compounds[0].Dimer = thermo.Dimer{} // SciPy's fit has an ideal vapor
		fit := fitDilute(t.Context(), kinds.Request{Pool: pool, Objective: vle.ObjectiveAlpha}, testkit.Solvent(t, thermo.NRTL))
		if want := optimum[pool.Compounds[0].CAS]; !(fit.ObjectiveLowest.Or(math.NaN()) <= want*(1+1e-6)) {
			t.Errorf("%s: %v, SciPy reaches %g", pool.Compounds[0].Name, fit.ObjectiveLowest, want)
		}
	}
	if len(pools) != 40 {
		t.Errorf("%d solutes", len(pools))
	}
}

// checkJacobian compares a regression's Jacobian with central differences at random parameters.
func checkJacobian(t *testing.T, pr *lsq.SumOfSquares) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) {
		n := len(pr.Scale)
		p := make([]float64, n)
		for j := range p {
			p[j] = rapid.Float64Range(max(2*pr.Lower[j], -pr.Scale[j]/2), 2*pr.Scale[j]).Draw(t, "p")
		}
		r, jac := pr.Linearize(p)
		for j := range p {
			h := 1e-5 * pr.Scale[j]
			up, down := slices.Clone(p), slices.Clone(p)
			up[j], down[j] = p[j]+h, p[j]-h
			above, _ := pr.Linearize(up)
			below, _ := pr.Linearize(down)
			for i := range r {
				got, want := jac[i*n+j]*pr.Scale[j], (above[i]-below[i])/(2*h)*pr.Scale[j]
				if !(math.Abs(got-want) <= 1e-5*(math.Abs(want)+math.Abs(r[i]))+1e-7) {
					t.Fatalf("row %d, parameter %d: %g, by differences %g", i, j, got, want)
				}
			}
		}
	})
}

func expectNoAllocation(t *testing.T, pr *lsq.SumOfSquares) {
	t.Helper()
	p := slices.Clone(pr.Scale)
	r, jac := pr.Linearize(p)
	if n := testing.AllocsPerRun(10, func() { pr.Eval(p, r, jac) }); n != 0 {
		t.Errorf("%g allocations in the residual loop", n)
	}
}

func TestDiluteJacobians(t *testing.T) {
	for _, objective := range append(diluteObjectives, vle.ObjectiveScaled) {
		for _, model := range thermo.Models() {
			solvent := fixture.Binary(model, "ethanol", "water", 100, 500)
			r := kinds.Request{Pool: ethylLactate(t), Objective: objective, Options: settings.Fit{FreeAT: model == thermo.NRTL}}
			pr := kinds.RegressionOf(t, inSolvent(r, solvent)).LeastSquares()
			checkJacobian(t, pr)
			expectNoAllocation(t, pr)
		}
	}
}

func TestTooFewPoints(t *testing.T) {
	pool := ethylLactate(t)
	pool.Sets[0].Points = pool.Sets[0].Points[:4]
	fit := fitDilute(t.Context(), kinds.Request{Pool: pool, Objective: vle.ObjectiveAlpha}, testkit.Solvent(t, thermo.NRTL))
	if !strings.Contains(fit.Failure.String(), "too few points: 4") || fit.Failure.Cause != vle.TooFewPoints || fit.Parameters != nil {
		t.Errorf("got %+v", fit)
	}
}

// BenchmarkDiluteFit is one solute's global fit, averaged over the 40 synthetic solutes.
func BenchmarkDiluteFit(b *testing.B) {
	pools, solvent := fixture.File(b, testkit.Root("testdata", "synthetic_40_solutes.csv")), testkit.Solvent(b, thermo.NRTL)
	for b.Loop() {
		for _, pool := range pools {
			fitDilute(b.Context(), kinds.Request{Pool: pool, Objective: vle.ObjectiveAlpha}, solvent)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N*len(pools)), "ms/fit")
}

func TestUNIQUACBeatsThePublishedParameters(t *testing.T) {
	pool := ethylLactate(t)
	published := diluteSquares(t, pool, thermo.UNIQUAC, vle.ObjectiveAlpha).Cost([]float64{458.2, -213.76, -184.94, 575.61})
	testkit.Near(t, "objective of the published parameters", published, 2.84e-4, 0.005e-4)
	fit := fitDilute(t.Context(), kinds.Request{Pool: pool, Objective: vle.ObjectiveAlpha}, testkit.Solvent(t, thermo.UNIQUAC))
	if !(fit.ObjectiveValue.Or(1) < published) {
		t.Errorf("objective %v", fit.ObjectiveValue)
	}
}

func TestFreeSlopesAndFixedEnergies(t *testing.T) {
	objective := func(options string) (float64, []vle.Parameter) {
		r := kinds.Request{Pool: ethylLactate(t), Objective: vle.ObjectiveAlpha, Options: testkit.Settings(t, "fit: "+options).Fit}
		fit := fitDilute(t.Context(), r, testkit.Solvent(t, thermo.NRTL))
		return fit.ObjectiveLowest.V, fit.Parameters
	}
	plain, _ := objective("{}")
	if sloped, parameters := objective("{free_AT: true}"); !(sloped < plain) || parameters[7].Name != "AT31" || parameters[7].Fixed {
		t.Errorf("with slopes: %g against %g, %v", sloped, plain, parameters)
	}
	held, parameters := objective("{fixed: {model: nrtl, pair: [water, ethyl lactate], A12: 2758.14}}")
	// Held at its published value, A31 gives an objective between that of the free fit and that of the published set.
	a31 := parameters[slices.IndexFunc(parameters, func(p vle.Parameter) bool { return p.Name == "A31" })]
	if !a31.Fixed || a31.Value != 2758.14 || held <= plain || held > 2.953e-4 {
		t.Errorf("with A31 held: %g, %v", held, parameters)
	}
}

func TestUNIFACStartFollowsItsPrediction(t *testing.T) {
	pool := fixture.Aroma(t, "puentes2018_two_source_alcohols.csv", "1-propanol")
	estimate := testkit.Must(testkit.Catalog().Predictive(thermo.UNIFACDortmund, pool.Compounds...))
	pool.Known.Estimate = estimate
	regression := kinds.RegressionOf(t, inSolvent(kinds.Request{Pool: pool, Objective: vle.ObjectiveK}, testkit.Solvent(t, thermo.NRTL)))
	liquid := regression.Form.(*fit.Liquid)
	liquid.Set(liquid.StartPoints[len(liquid.StartPoints)-1])
	for _, p := range pool.Sets[0].Points {
		testkit.Close(t, "gamma1", liquid.Mixture.Trace(p.Solvent).Gamma1, estimate.Trace(p.Solvent).Gamma1, 0.05)
	}
}
