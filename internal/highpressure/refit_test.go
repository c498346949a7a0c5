package highpressure

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"congener/internal/catalog"
	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/internal/work"
)

var builtIn = testkit.Catalog()

// published returns a predictive model of CO2 and another compound.
func published(model cubic.Name, other *vle.Compound) *cubic.Binary {
	equation, _, err := builtIn.EquationOfState(model, catalog.Published, false, carbonDioxide, other)
	return testkit.Must(equation, err)
}

func energyAt(e thermo.Interaction, tK float64) float64 { return e.A + e.B*tK + e.C*tK*tK }

// groupRegressionOf returns a regression of CO2/CH2, whose interactions start as A + B T + C T² with simple terms.
func groupRegressionOf(terms ...settings.Term) *GroupRegression {
	simple := [2]thermo.Interaction{{A: 10, B: 1, C: 0.001}, {A: 20}}
	model := published(cubic.PSRK, pentane).WithGasPair(alkylGroup, simple)
	return &GroupRegression{Members: []Member{{Model: model}}, Group: alkylGroup, Terms: terms}
}

func TestChangesOfTheInteractions(t *testing.T) {
	g := groupRegressionOf("C", "A", "B")
	changes := []float64{0.01, 0.02, 100, 200, 3, 4}
	pair := g.Interactions(g.Members[0].Model, changes)
	for _, tK := range []float64{250, 320, 400} {
		d := tK - 320
		expectNear(t, "energies", []float64{energyAt(pair[0], tK), energyAt(pair[1], tK)},
			[]float64{10 + tK + 0.001*tK*tK + 100 + 3*d + 0.01*d*d, 20 + 200 + 4*d + 0.02*d*d}, 1e-9)
	}

	// At 320 K, the first energy starts as 432.4 K with a slope of 1.64.
	form := &groupForm{GroupRegression: g}
	form.Set(changes)
	parameters := form.Parameters()
	expectNear(t, "reported values", lists.Map(parameters, func(p vle.Parameter) float64 { return p.Value }),
		[]float64{0.011, 0.02, 532.4, 220, 4.64, 4}, 1e-9)
	expect.Equal(t, "names and units", lists.Map(parameters, func(p vle.Parameter) string { return p.Name + " " + p.Unit }),
		[]string{"C(CO2,CH2) 1/K", "C(CH2,CO2) 1/K", "A(CO2,CH2) K", "A(CH2,CO2) K", "B(CO2,CH2) ", "B(CH2,CO2) "})
	ofA := fit.Range{Lower: -1e5, Upper: 1e5, Scale: 100}
	ofB := fit.Range{Lower: -2000, Upper: 2000, Scale: 2}
	ofC := fit.Range{Lower: -40, Upper: 40, Scale: 0.04}
	expect.Equal(t, "ranges", form.Ranges(), []fit.Range{ofC, ofC, ofA, ofA, ofB, ofB})
}

func TestStartsOfAGroupRegression(t *testing.T) {
	expect.Equal(t, "starts without A", groupRegressionOf("B").Starts(), [][]float64{{0, 0}})
	for _, g := range []*GroupRegression{groupRegressionOf("A"), groupRegressionOf("B", "A")} {
		var energies []float64
		for _, start := range g.Starts() {
			pair := g.Interactions(g.Members[0].Model, start)
			energies = append(energies, energyAt(pair[0], 320), energyAt(pair[1], 320))
		}
		expectNear(t, "energies at the starts", energies,
			[]float64{432.4, 20, 0, 0, 100, 700, 700, 100, -200, 700, 700, -200, 700, 700}, 1e-9)
	}
}

// binaryOf returns a compound's PSRK model, with points of a model whose CO2/CH2 interactions have the given changes of B.
func binaryOf(name string, changes []float64, x1 ...float64) Binary {
	other := testkit.Compound(name)
	model := published(cubic.PSRK, other)
	g := &GroupRegression{Group: alkylGroup, Terms: []settings.Term{"B"}}
	rows := bubblePoints(model.WithGasPair(alkylGroup, g.Interactions(model, changes)), 350, x1...)
	return Binary{Pool: poolOf(other, setOf(name, other, rows...)), Published: modelOf(model, other, catalog.Published)}
}

// trueChanges of B raise the energies at 350 K by 30 K, and lower them by 15 K.
var trueChanges = []float64{1, -0.5}

func TestRefitGivesBackTheTrueInteractions(t *testing.T) {
	// The alkanes leave too few points without hexane. The alcohol has too few of its own, but has CH2 too.
	refit := &Refit{Terms: []settings.Term{"B"}, Binaries: []Binary{
		binaryOf("ethanol", trueChanges, 0.1), binaryOf("pentane", trueChanges, 0.3), binaryOf("hexane", trueChanges, 0.1, 0.3, 0.5),
	}}
	results := refit.Run(t.Context(), 1, &work.Clock{})

	expect.Equal(t, "groups and problems", []int{len(results.Groups), len(results.Problems)}, []int{1, 1})
	group, before := results.Groups[0], refit.Binaries[1].Published.Cubic().Groups.Interactions
	expect.Equal(t, "refitted pair", []string{string(group.Model), group.Gas.Name, group.Group.Name}, []string{"psrk", "CO2", "CH2"})
	expectNear(t, "changes", []float64{group.Pair[0].B - before[0][1].B, group.Pair[1].B - before[1][0].B}, trueChanges, 1e-3)
	expect.Equal(t, "problem", results.Problems[0].Message,
		"carbon dioxide + ethanol: no psrk refit of its family: too few points: 1 usable, for 2 parameters")

	// Two compounds cannot give intervals to two parameters.
	describe := func(f *vle.Fit) string {
		return fmt.Sprint(f.Components[1].Name, " ", f.ParameterSet, " ", len(f.Parameters), f.Flags)
	}
	expect.Equal(t, "fits", lists.Map(results.Fits, describe), []string{
		"ethanol refitted 0 []", "pentane refitted 2 [undetermined-parameters]", "pentane refitted-left-out 0 []",
		"hexane refitted 2 [undetermined-parameters]",
	})
	for _, f := range results.Fits {
		testkit.Near(t, describe(f)+": ε", f.Deviations[0].Epsilon().Or(missing), 0, 1e-4)
		expect.Equal(t, "family", f.Family(), testkit.Compound(f.Components[1].Name).Family)
	}
}

func regressionOfBinaries(binaries ...Binary) *GroupRegression {
	members := lists.Map(binaries, func(b Binary) Member { return Member{Pool: b.Pool, Model: b.Published.Cubic()} })
	return &GroupRegression{Members: members, Group: alkylGroup, Terms: []settings.Term{"B"}}
}

// The two compounds have different true changes, and a search without one finds those of the other.
func TestSearchWithoutEachMember(t *testing.T) {
	g := regressionOfBinaries(binaryOf("pentane", trueChanges, 0.1, 0.3, 0.5), binaryOf("hexane", []float64{0, 0}, 0.1, 0.3, 0.5))
	minima := testkit.Must(searchFamily(t.Context(), g, 1))
	expectNear(t, "changes without each", slices.Concat(minima.withoutMember...), slices.Concat([]float64{0, 0}, trueChanges), 1e-3)
	expect.Equal(t, "the whole family is met exactly", minima.ofAll.Cost < 1e-8, false)

	_, err := regressionOfBinaries(binaryOf("pentane", trueChanges, 0.1, 0.3)).Minimize(t.Context(), []float64{0, 0}, noneLeftOut)
	expect.Equal(t, "error of two points", fmt.Sprint(err), "too few points: 2 usable, for 2 parameters")
}

func TestIntervalsOfAGroupRegression(t *testing.T) {
	g := regressionOfBinaries(binaryOf("pentane", trueChanges, 0.1, 0.5), binaryOf("hexane", trueChanges, 0.1, 0.5),
		binaryOf("heptane", trueChanges, 0.1, 0.5))
	undetermined := func(at lsq.Minimum) []bool {
		parameters, correlations := g.Parameters(t.Context(), at)
		expect.Equal(t, "correlations", len(correlations), 1)
		return lists.Map(parameters, func(p vle.Parameter) bool { return p.Undetermined && !p.CIHigh.OK })
	}
	expect.Equal(t, "undetermined by exact data", undetermined(lsq.Minimum{P: trueChanges}), []bool{false, false})

	// At 320 K a change in B changes nothing, so only the bounds limit it.
	for _, member := range g.Members {
		member.Pool.Sets = []*vle.Dataset{setOf("at the pivot", member.Pool.Compounds[1], bubblePoints(member.Model, 320, 0.3)...)}
	}
	expect.Equal(t, "undetermined at the pivot", undetermined(lsq.Minimum{P: trueChanges, Cost: 1}), []bool{true, true})
}

func TestRefitThatIsStopped(t *testing.T) {
	refit := &Refit{Terms: []settings.Term{"B"}, Binaries: []Binary{binaryOf("hexane", trueChanges, 0.1, 0.3, 0.5)}}
	stopped, stop := context.WithCancelCause(t.Context())
	cause := errors.New("stopped")
	stop(cause)
	expect.Equal(t, "results", refit.Run(stopped, 1, &work.Clock{}), &vle.Results{})

	_, err := regressionOfBinaries(refit.Binaries...).Minimize(stopped, []float64{0, 0}, noneLeftOut)
	expect.Equal(t, "error of a descent", err, cause)
	family := []*refittedBinary{{Binary: refit.Binaries[0], model: refit.Binaries[0].Published.Cubic()}}
	_, err = refit.refitGroup(stopped, alkylGroup, family, 1, &work.Clock{})
	expect.Equal(t, "error of a group", err, cause)

	tooFew := &Refit{Terms: refit.Terms, Binaries: []Binary{binaryOf("hexane", trueChanges, 0.1)}}
	expect.Equal(t, "fits where no group was refitted", tooFew.Run(t.Context(), 1, &work.Clock{}).Fits, nil)
}

func TestLowestDistinct(t *testing.T) {
	minimaAt := func(costs ...float64) []lsq.Minimum {
		return lists.Map(costs, func(cost float64) lsq.Minimum { return lsq.Minimum{P: []float64{cost}, Cost: cost} })
	}
	expect.Equal(t, "within 0.1%", lowestDistinct(minimaAt(2, 2.001, 3, 4)), [][]float64{{2}, {3}})
	expect.Equal(t, "beyond 0.1%", lowestDistinct(minimaAt(2, 2.003, 3)), [][]float64{{2}, {2.003}})
}

func TestGroupsByFamily(t *testing.T) {
	const gas = 56
	withGroups := func(family string, ids ...int) Binary {
		groups := &thermo.Groups{Main: lists.Map(append([]int{gas}, ids...),
			func(id int) thermo.MainGroup { return thermo.MainGroup{ID: id} })}
		return Binary{Published: vle.Model{Equation: vle.EquationOfState{Family: family, Cubic: &cubic.Binary{Groups: groups}}}}
	}
	refit := &Refit{Binaries: []Binary{
		withGroups("alkane", 1),
		withGroups("ester", 1, 11), withGroups("ester", 11), withGroups("ester", 1, 5),
		withGroups("tied", 9), withGroups("tied", 7),
	}}
	expect.Equal(t, "groups", refit.groupsByFamily(), map[string]int{"alkane": 1, "ester": 11, "tied": 7})
}

func TestRefits(t *testing.T) {
	psrk := modelOf(&cubic.Binary{Model: cubic.PSRK}, pentane, catalog.Published)
	poolWith := func(alternatives ...vle.Model) *vle.Pool {
		pool := pentanePool(onePhase)
		pool.Known.Alternatives = alternatives
		return pool
	}
	revised := modelOf(psrk.Cubic(), pentane, catalog.Revised)
	covered, alsoCovered, ofAnotherGas := poolWith(psrk), poolWith(vle.Model{}, revised, psrk), poolWith(psrk)
	ofAnotherGas.Compounds[0] = pentane
	pools := []*vle.Pool{poolWith(revised), covered, ofAnotherGas, covered.Excluding("a reason"), alsoCovered}

	method := &settings.Method{Models: []string{"psrk", "lcvm"}}
	expect.Equal(t, "refits that were not asked for", Refits(pools, method), nil)
	method.EOS.Refit = []settings.Term{"A"}
	refits := Refits(pools, method)
	expect.Equal(t, "refits", refits, []*Refit{{Terms: method.EOS.Refit,
		Binaries: []Binary{{Pool: covered, Published: psrk}, {Pool: alsoCovered, Published: psrk}}}})
	expect.Equal(t, "pools", refits[0].Pools(), []*vle.Pool{covered, alsoCovered})
	expect.Equal(t, "refits of one pool", len(Refits([]*vle.Pool{covered}, method)), 1)
}
