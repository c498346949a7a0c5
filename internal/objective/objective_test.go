package objective_test

import (
	"fmt"
	"math"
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
	var compounds []*vle.Compound
	for _, name := range rapid.Permutation([]string{"water", "ethanol", "ethyl acetate", "1-propanol", "acetic acid", "propanoic acid"}).Draw(t, "compounds")[:n] {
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

func values(block fit.Block) []float64 {
	var r []float64
	for _, p := range block.Points {
		r = append(r, make([]float64, p.Rows)...)
	}
	block.Residuals.Write(r, nil)
	return r
}

func expectSame(t *rapid.T, name string, fast, general fit.Block) {
	want := values(general)
	for i, got := range values(fast) {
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
		if rapid.Bool().Draw(t, "virial") {
			gases := []thermo.Gas{{CriticalK: 514, CriticalKPa: 6137, Acentric: 0.644}, {CriticalK: 647.1, CriticalKPa: 22064, Acentric: 0.344}}
			m.Virial = &thermo.Virial{Gases: gases, K12: [][]float64{{0, 0.05}, {0.05, 0}}}
		}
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
				expectSame(t, fmt.Sprint(o.Name, " in ", vle.Names(sets[0].Components)), fast, mustBuild(o.Trace(fit.NewLiquid(m, compounds, nil), sets)))
				if fast.Residuals.Numeric {
					t.Fatal("the closed form was not taken")
				}
			}
		}
	})
}
