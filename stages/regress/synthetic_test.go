package regress

// These tests use synthetic compounds with ln Psat = constant − 4000 K/T, whose equilibria can be worked by hand.

import (
	"math"
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/internal/work"
)

func syntheticCompound(name string, kPaAt350K float64) *vle.Compound {
	a := math.Log(1000*kPaAt350K) + 4000.0/350
	return &vle.Compound{
		Component: vle.Component{Name: name, CAS: name},
		Psat:      &thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{a, -4000, 0, 0, 2}},
	}
}

var (
	solute = syntheticCompound("solute", 20)
	light  = syntheticCompound("light", 100)
	heavy  = syntheticCompound("heavy", 50)
	exact  = vle.Exact
)

func withoutPsat(c *vle.Compound) *vle.Compound { return &vle.Compound{Component: c.Component} }

// idealMixture returns a mixture whose energies are all zero.
func idealMixture(model thermo.Model, compounds ...*vle.Compound) *thermo.Mixture {
	return &thermo.Mixture{Liquid: thermo.NewLiquid(model, len(compounds)), Pure: lists.Map(compounds, (*vle.Compound).Pure)}
}

// fitOf returns a pooled fit of an ideal mixture.
func fitOf(model thermo.Model, compounds ...*vle.Compound) *vle.Fit {
	return &vle.Fit{Model: vle.Model{
		Name: string(model), ParameterSet: vle.Fitted,
		Equation: vle.Activity{Mixture: idealMixture(model, compounds...)},
		Domain:   vle.Domain{TK: vle.Interval{Min: 340, Max: 361}},
	}}
}

func failedFit(cause vle.Cause) *vle.Fit {
	return &vle.Fit{Model: vle.Model{Name: "nrtl", ParameterSet: vle.Fitted, Objective: vle.ObjectiveBubble}, Failure: vle.Failf(cause, "why")}
}

func addPoint(set *vle.Dataset, phenomenon vle.Phenomenon, v vle.Values) {
	set.Points = append(set.Points, vle.Point{
		Origin: vle.Origin{Row: len(set.Points) + 1},
		Status: vle.Accepted, AtMeasuredT: v.TK.OK, Values: v, Stated: vle.Stated{Values: v, Phenomenon: phenomenon},
	})
}

func binaryX(x1 float64) vle.Fractions { return vle.Fractions{exact(x1), exact(1 - x1)} }

func emptySet(id string, kind vle.Kind) *vle.Dataset {
	return &vle.Dataset{ID: id, Source: id, Kind: kind, Components: []vle.Component{light.Component, heavy.Component}}
}

// raoultSet returns light + heavy at 350 K by Raoult's law, with each pressure multiplied by a factor.
func raoultSet(id string, factorOnP float64) *vle.Dataset {
	set := emptySet(id, kinds.Binary)
	set.Condition, set.Held = vle.Isothermal, 350
	for _, x1 := range []float64{0.1, 0.25, 0.4, 0.6, 0.75, 0.9} {
		values := vle.Values{TK: exact(350), PkPa: exact(factorOnP * (50 + 50*x1)), X: binaryX(x1), Y: binaryX(2 * x1 / (1 + x1))}
		addPoint(set, vle.Boiling, values)
	}
	return set
}

func binaryPool(sets ...*vle.Dataset) *vle.Pool {
	return &vle.Pool{Kind: kinds.Binary, Compounds: []*vle.Compound{light, heavy}, Sets: sets}
}

// dilutePool returns an ideal solute over an ideal solvent at 75 kPa, so that alpha12 is 20/100.
func dilutePool() *vle.Pool {
	solvent := idealMixture(thermo.NRTL, light, heavy)
	pool := &vle.Pool{Kind: kinds.Dilute, Compounds: []*vle.Compound{solute, light, heavy}}
	pool.Known.Solvents = []vle.Solvent{{Mixture: solvent}}
	set := &vle.Dataset{ID: "dilute", Kind: kinds.Dilute, Components: pool.Components()}
	for i, x2 := range []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8} {
		x := vle.Fractions{{}, exact(x2), exact(1 - x2)}
		addPoint(set, vle.Boiling, vle.Values{PkPa: exact(75), X: x, K1: exact(20 / (50 + 50*x2)), Alpha12: exact(0.2)})
		set.Points[i].Solvent = testkit.Must(set.Points[i].Boil(solvent))
	}
	pool.Sets = []*vle.Dataset{set}
	return pool
}

// methodWith returns settings with the given models, an ideal vapor and the default objectives.
func methodWith(models ...string) *settings.Method {
	return &settings.Method{Models: models, Vapor: settings.VaporIdeal}
}

func fitterOf(pool *vle.Pool, method *settings.Method) *poolFitter {
	return &poolFitter{pool: pool, method: method, clock: &work.Clock{}}
}

// expectProblems compares each problem, as "severity: message", with a regular expression.
func expectProblems(t *testing.T, name string, problems []vle.Problem, patterns ...string) {
	t.Helper()
	got := lists.Map(problems, func(p vle.Problem) string { return string(p.Severity) + ": " + p.Message })
	if !slices.EqualFunc(patterns, got, testkit.Matches) {
		t.Errorf("%s: got %q, want %q", name, got, patterns)
	}
}
