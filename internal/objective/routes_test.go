package objective_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// drawMixture returns a random model of so many compounds, acids among them.
func drawMixture(t *rapid.T, n int) (*thermo.Mixture, []*vle.Compound) {
	names := []string{"water", "ethanol", "ethyl acetate", "1-propanol", "acetic acid", "propanoic acid"}
	var compounds []*vle.Compound
	for _, name := range rapid.Permutation(names).Draw(t, "compounds")[:n] {
		compounds = append(compounds, testkit.Compound(name))
	}
	m := testkit.Must(settings.Sizes{}.Mixture(rapid.SampledFrom(thermo.Models()).Draw(t, "model"), compounds...))
	for i, row := range m.Liquid.Pairs {
		for j := range row {
			if i != j {
				row[j].A, row[j].AT = rapid.Float64Range(-200, 700).Draw(t, "A"), rapid.Float64Range(-0.3, 0.3).Draw(t, "AT")
			}
		}
	}
	return m, compounds
}

// drawVapor may give a binary a virial vapor.
func drawVapor(t *rapid.T, m *thermo.Mixture) {
	if rapid.Bool().Draw(t, "virial") {
		gases := []thermo.Gas{{CriticalK: 514, CriticalKPa: 6137, Acentric: 0.644}, {CriticalK: 647.1, CriticalKPa: 22064, Acentric: 0.344}}
		m.Virial = &thermo.Virial{Gases: gases, K12: [][]float64{{0, 0.05}, {0.05, 0}}}
	}
}

// drawSet returns synthetic points that owe nothing to any model. Component 1 or else 2 has the fraction x.
func drawSet(t *rapid.T, compounds []*vle.Compound) *vle.Dataset {
	set := &vle.Dataset{Components: vle.ComponentsOf(compounds)}
	for range 6 {
		p := vle.Point{Status: vle.Accepted, AtMeasuredT: rapid.Bool().Draw(t, "at T")}
		p.TK, p.PkPa = vle.Exact(rapid.Float64Range(345, 375).Draw(t, "T")), vle.Exact(rapid.Float64Range(60, 120).Draw(t, "P"))
		x, y := rapid.Float64Range(0.01, 0.99).Draw(t, "x"), rapid.Float64Range(0.05, 0.95).Draw(t, "y")
		first := len(compounds) - 2
		p.X[first], p.X[first+1] = vle.Exact(x), vle.Exact(1-x)
		if len(set.Points) == 0 || rapid.Bool().Draw(t, "with y") {
			p.Y[first], p.Y[first+1] = vle.Exact(y), vle.Exact(1-y)
		}
		p.K1, p.Alpha12 = vle.Exact(4*y), vle.Exact(2*y)
		set.Points = append(set.Points, p)
	}
	return set
}

// residualsOf returns a block's residuals for the model as it stands.
func residualsOf(block fit.Block) []float64 {
	var r []float64
	for _, p := range block.Points {
		r = append(r, make([]float64, p.Rows)...)
	}
	block.Residuals.Write(r, nil)
	return r
}

func expectSame(t *rapid.T, name string, fast, general fit.Block) {
	want := residualsOf(general)
	for i, got := range residualsOf(fast) {
		if !(math.Abs(got-want[i]) <= 1e-9*(1+math.Abs(want[i]))) {
			t.Fatalf("%s, residual %d: %g, by the general route %g", name, i, got, want[i])
		}
	}
	if !general.Residuals.Numeric || len(want) == 0 {
		t.Fatalf("%s: nothing went by the general route", name)
	}
}

func mustBuild(block fit.Block, failure *vle.Failure) fit.Block {
	if failure != nil {
		panic(failure)
	}
	return block
}

func TestBinaryFastPathsAgreeWithTheGeneralRoute(t *testing.T) {
	closed := 0
	rapid.Check(t, func(t *rapid.T) {
		m, compounds := drawMixture(t, 2)
		drawVapor(t, m)
		liquid, sets := fit.NewLiquid(m, compounds, nil, fit.Pair{I: 0, J: 1}), []*vle.Dataset{drawSet(t, compounds)}
		for _, o := range objective.All() {
			if o.SuitsFinite() {
				fast := mustBuild(o.Finite(liquid, sets))
				expectSame(t, string(o.Name), fast, mustBuild(o.WithoutClosedForm().Finite(liquid, sets)))
				if !fast.Residuals.Numeric {
					closed++
				}
			}
		}
	})
	if closed == 0 {
		t.Error("no case took a closed form")
	}
}

func TestTraceFastPathAgreesWithTheGeneralRoute(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, compounds := drawMixture(t, 3)
		sets := []*vle.Dataset{drawSet(t, compounds)}
		for _, o := range objective.All() {
			if o.SuitsTrace() {
				// With nothing to fit, a block takes the general route.
				fast := mustBuild(o.Trace(fit.NewLiquid(m, compounds, nil, fit.Pair{I: 0, J: 1}, fit.Pair{I: 0, J: 2}), sets))
				general := mustBuild(o.Trace(fit.NewLiquid(m, compounds, nil), sets))
				expectSame(t, fmt.Sprint(o.Name, " in ", vle.Names(sets[0].Components)), fast, general)
				if fast.Residuals.Numeric {
					t.Fatal("the closed form was not taken")
				}
			}
		}
	})
}

// expectExactDerivatives compares the derivatives of a closed form, if the residuals have one, with central differences.
func expectExactDerivatives(t *rapid.T, name vle.Objective, liquid *fit.Liquid, block fit.Block, residuals fit.Residuals) {
	if residuals.Write == nil || residuals.Numeric {
		return
	}
	block.Residuals = residuals
	squares := (&fit.Regression{Form: liquid, Blocks: []fit.Block{block}}).LeastSquares()
	p := liquid.Values(liquid.Mixture)
	defer liquid.Set(p)
	r, jac := squares.Linearize(p)
	for k, scale := range squares.Scale {
		const step = 1e-5 // of the parameter's scale
		shifted := func(steps float64) []float64 {
			other := slices.Clone(p)
			other[k] += steps * step * scale
			liquid.Set(other)
			return residualsOf(block)
		}
		above, below := shifted(1), shifted(-1)
		for row := range r {
			got, want := jac[row*len(p)+k]*scale, (above[row]-below[row])/(2*step)
			if !(math.Abs(got-want) <= 1e-4*math.Abs(want)+1e-6*(1+math.Abs(r[row]))) {
				t.Fatalf("%s, row %d, %+v: derivative %g, by differences %g", name, row, liquid.Free[k], got, want)
			}
		}
	}
}

func TestBinaryDerivativesAgreeWithDifferences(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, compounds := drawMixture(t, 2)
		drawVapor(t, m)
		liquid, sets := fit.NewLiquid(m, compounds, nil, fit.Pair{I: 0, J: 1}), []*vle.Dataset{drawSet(t, compounds)}
		liquid.Release(fit.Freedom{Slopes: true, NonRandomness: true})
		for _, o := range objective.All() {
			if o.SuitsFinite() {
				block := mustBuild(o.Finite(liquid, sets))
				expectExactDerivatives(t, o.Name, liquid, block, block.Residuals)
				expectExactDerivatives(t, o.Name, liquid, block, block.Guide)
			}
		}
	})
}

func TestTraceDerivativesAgreeWithDifferences(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m, compounds := drawMixture(t, 3)
		liquid, sets := fit.NewLiquid(m, compounds, nil, fit.Pair{I: 0, J: 1}, fit.Pair{I: 0, J: 2}), []*vle.Dataset{drawSet(t, compounds)}
		liquid.Release(fit.Freedom{Slopes: true, NonRandomness: true})
		for _, o := range objective.All() {
			if o.SuitsTrace() {
				block := mustBuild(o.Trace(liquid, sets))
				expectExactDerivatives(t, o.Name, liquid, block, block.Residuals)
			}
		}
	})
}
