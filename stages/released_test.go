// Package stages_test holds the released names of the stages to their signatures and their behavior.
package stages_test

import (
	"os"
	"testing"

	"congener/internal/catalog"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/sources"
	"congener/stages/classify"
	"congener/stages/coherence"
	"congener/stages/consistency"
	"congener/stages/normalize"
	"congener/stages/regress"
)

func systemOf(t *testing.T, table []byte) *vle.System {
	t.Helper()
	readings := sources.Read("table.csv", table, nil, testkit.Catalog()).Readings
	return normalize.Datasets(readings, testkit.Catalog(), &testkit.Settings(t, "").Method).Systems[0]
}

func example(t *testing.T, name, file string) *vle.System {
	t.Helper()
	return systemOf(t, testkit.Must(os.ReadFile(testkit.Root("configs", "examples", name, "data", file))))
}

func TestATraceSoluteThroughTheStages(t *testing.T) {
	system, solvent := example(t, "aroma", "puentes2018_two_source_alcohols.csv"), testkit.Solvent(t, thermo.NRTL)
	s := testkit.Settings(t, `
tests: van-ness
curation:
  decisions:
    - {action: reject, source: upper, reason: a test}
    - {action: reject, source: nobody, reason: idle}
`)

	// The first decision empties the second set, and the other matches nothing.
	coherence.Range(system)
	if problems := normalize.Dilute(system, solvent); len(problems) > 0 {
		t.Fatal(problems)
	}
	coherence.Curate(system, &s.Curation)
	if system.Sets[1].Count(vle.Accepted) != 0 || len(coherence.IdleDecisions(system.Sets, &s.Curation, "")) != 1 {
		t.Errorf("%s keeps %d points", system.Sets[1].Source, system.Sets[1].Count(vle.Accepted))
	}

	fitAlone := func(system *vle.System, set *vle.Dataset, objective vle.Objective, _ bool) *vle.Fit {
		return regress.Dilute(t.Context(), regress.Request{System: system, Only: set, Objective: objective, Bare: true}, solvent)
	}
	if verdict := consistency.Run(t.Context(), system, &s.Method, fitAlone).Verdicts[0]; verdict.Outcome != vle.Pass {
		t.Errorf("got %+v", verdict)
	}

	// A restrained fit is preferred to the Henry-type one.
	r := regress.Request{System: system, Objective: vle.ObjectiveLnAlpha}
	henry := regress.Henry(t.Context(), r, solvent)
	scaled := regress.Dilute(t.Context(), regress.Request{System: system, Objective: vle.ObjectiveScaled}, solvent)
	regress.Recommend([]*vle.Fit{henry, scaled})
	if !scaled.Recommended || testkit.Must(classify.Solute(&scaled.Model)).Category != vle.Intermediary {
		t.Errorf("got %+v", scaled.Model)
	}
	if henry.Name != vle.Henry || henry.Objective != vle.ObjectiveLnH || henry.Failure != nil {
		t.Errorf("got %+v, %s", henry.Model, henry.Failure)
	}

	// Scoring a fit's own parameters gives back its objective.
	free := regress.Dilute(t.Context(), r, solvent)
	testkit.Close(t, "the fit's own score", regress.Score(r, free.Model).ObjectiveValue.V, free.ObjectiveValue.V, 1e-9)
}

func TestABinaryThroughTheStages(t *testing.T) {
	system, s := example(t, "binary", "synthetic_isotherms.csv"), testkit.Settings(t, "")
	s.Tests = consistency.Tests()
	coherence.Curate(system, &s.Curation)
	consistency.Run(t.Context(), system, &s.Method, nil)
	// One point of 38 is rejected, and the third set excluded.
	fit := regress.Finite(t.Context(), regress.Request{System: system, Objective: vle.ObjectiveBubble}, thermo.NRTL, nil)
	if fit.NPoints != 37 || !fit.Sound() {
		t.Errorf("%d points, flags %v, %s", fit.NPoints, fit.Flags, fit.Failure)
	}
}

// The points are those of the steam tables, so the fit and the catalog's equation should both meet them.
func TestVaporPressures(t *testing.T) {
	system := systemOf(t, []byte("component1,T/K,P/kPa\nwater,300,3.54\nwater,320,10.55\nwater,340,27.19\nwater,360,62.19\n"))
	for _, fit := range []*vle.Fit{regress.VaporPressure(t.Context(), regress.Request{System: system}), regress.ScoreVaporPressure(system)} {
		testkit.Near(t, fit.ParameterSet, fit.AAD(vle.VarP).Or(100), 0, 0.2)
	}
}

// The points are synthetic. A refit of the group interaction must describe them better than the published one does.
func TestCarbonDioxide(t *testing.T) {
	system := systemOf(t, []byte(`component1,component2,T/K,P/kPa,x1,y1
CO2,ethanol,313,2000,0.12,0.99
CO2,ethanol,313,4000,0.25,0.99
CO2,ethanol,313,6000,0.42,0.99
`))
	equation, _, err := testkit.Catalog().EquationOfState(cubic.PSRK, catalog.Published, false, system.Compounds...)
	testkit.Check(t, err)
	model := vle.Model{Components: vle.ComponentsOf(system.Compounds), Equation: vle.EquationOfState{Cubic: equation}}
	fits := []*vle.Fit{regress.Flash(system, model)}
	regress.RecommendEquations(fits)

	const hydroxyl = 5 // the id of UNIFAC's main group OH
	problem := regress.GroupProblem{Members: []regress.Member{{System: system, Model: equation}}, Group: hydroxyl, Terms: []settings.Term{"A"}}
	best := testkit.Must(problem.Minimize(t.Context(), problem.Starts()[0], -1))
	parameters, _ := problem.Parameters(t.Context(), best)
	if !fits[0].Recommended || best.Cost >= regress.Families(fits)[0].Squares || parameters[0].Value != problem.Interactions(equation, best.P)[0].A {
		t.Errorf("got %+v and %+v", best, parameters)
	}
}
