package library_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// system returns built-in compounds with one set, which has no points.
func system(kind vle.Kind, names ...string) *vle.System { return systemOf(kind, compounds(names...)) }

func systemOf(kind vle.Kind, compounds []*vle.Compound) *vle.System {
	return &vle.System{Compounds: compounds, Sets: []*vle.Dataset{{Kind: kind, Components: vle.ComponentsOf(compounds)}}}
}

// inSpirits returns a system of a solute as a trace in ethanol + water.
func inSpirits(solute *vle.Compound) *vle.System {
	return systemOf(kinds.Dilute, append([]*vle.Compound{solute}, compounds("ethanol", "water")...))
}

func onlyPool(t *testing.T, l *library.Library, system *vle.System, earlier *library.Fitted, s *settings.Settings) *vle.Pool {
	t.Helper()
	pools := l.Pools(system, earlier, s)
	if len(pools) != 1 {
		t.Fatalf("got %d pools", len(pools))
	}
	return pools[0]
}

// solventsOf describes each solvent set of a pool by its name and its A23.
func solventsOf(pool *vle.Pool) []string {
	return lists.Map(pool.Known.Solvents, func(s vle.Solvent) string { return fmt.Sprint(s.Name, " ", s.Mixture.Liquid.Pairs[0][1].A) })
}

func wantProblem(t *testing.T, problems []vle.Problem, severity vle.Severity, part string) {
	t.Helper()
	if len(problems) != 1 || problems[0].Severity != severity || !strings.Contains(problems[0].Message, part) {
		t.Errorf("got %v, want one %s with %q", problems, severity, part)
	}
}

// The energies of the built-in sets are those of configs/builtin.yaml; the others are synthetic.
func TestChoiceOfSolventSets(t *testing.T) {
	l := newLibrary(t, `solvents:
  - {name: own-wilson, model: wilson, components: [methanol, water], A23: 23, A32: 32}
  - {name: own-uniquac, model: uniquac, components: [acetone, water], A23: 45, A32: 54}`)
	earlier := fittedWith(syntheticFit(thermo.NRTL, 100, "ethanol", "water"), syntheticFit(thermo.NRTL, 200, "hexane", "heptane"))
	for _, c := range []struct {
		name      string
		system    *vle.System
		prefer    string
		wantOrder string
		want      []string
	}{
		{
			name: "the first of each model", system: system(kinds.Dilute, "linalool", "ethanol", "water"),
			wantOrder: "linalool + ethanol + water", want: []string{"kadir2009 34.02", "delgado2007 1448.61"},
		},
		{
			name: "preferred sets in their order", system: system(kinds.Dilute, "linalool", "ethanol", "water"),
			prefer:    "delgado2007, deterre2012",
			wantOrder: "linalool + ethanol + water", want: []string{"delgado2007 1448.61", "deterre2012 -635.56"},
		},
		{
			name: "the run's fit on request", system: system(kinds.Dilute, "linalool", "ethanol", "water"), prefer: "fitted",
			wantOrder: "linalool + ethanol + water", want: []string{"fitted 112", "delgado2007 1448.61"},
		},
		{
			name: "the run's fit for want of another", system: system(kinds.Dilute, "linalool", "heptane", "hexane"),
			wantOrder: "linalool + heptane + hexane", want: []string{"fitted 221"},
		},
		{
			name: "a solvent in reverse order", system: system(kinds.Dilute, "linalool", "water", "ethanol"),
			wantOrder: "linalool + water + ethanol", want: []string{"kadir2009 850.12", "delgado2007 -1504.21"},
		},
		{
			name: "no set that holds the solute", system: system(kinds.Dilute, "methanol", "ethanol", "water"),
			wantOrder: "methanol + ethanol + water", want: []string{"kadir2009 34.02", "delgado2007 1448.61"},
		},
		{
			name: "a ternary takes the order of its set", system: system(kinds.Ternary, "water", "linalool", "ethanol"),
			wantOrder: "linalool + ethanol + water", want: []string{"kadir2009 34.02", "delgado2007 1448.61"},
		},
		{
			name: "the first set chooses a ternary's solute", system: system(kinds.Ternary, "methanol", "ethanol", "water"),
			wantOrder: "ethanol + methanol + water", want: []string{"own-wilson 23"},
		},
		{
			name: "a ternary takes no fit unasked", system: system(kinds.Ternary, "linalool", "hexane", "heptane"),
			wantOrder: "linalool + hexane + heptane",
		},
		{
			name: "a ternary takes a fit on request", system: system(kinds.Ternary, "linalool", "hexane", "heptane"), prefer: "fitted",
			wantOrder: "linalool + hexane + heptane", want: []string{"fitted 212"},
		},
		{name: "a binary has no solvent", system: system(kinds.Binary, "water", "ethanol"), wantOrder: "water + ethanol"},
	} {
		t.Run(c.name, func(t *testing.T) {
			pool := onlyPool(t, l, c.system, earlier, testkit.Settings(t, "use_solvents: ["+c.prefer+"]\ncompare: [none]"))
			expect.List(t, "solvents", solventsOf(pool), c.want...)
			if got := namesOf(pool.Compounds); got != c.wantOrder || pool.Known.Problems != nil {
				t.Errorf("got %s, with the problems %v", got, pool.Known.Problems)
			}
		})
	}
}

func TestFittedSolvent(t *testing.T) {
	l := newLibrary(t, "")
	s := testkit.Settings(t, "use_solvents: [fitted]\ncompare: [none]")
	unrestrained, best := syntheticFit(thermo.NRTL, 100, "water", "ethanol"), syntheticFit(thermo.NRTL, 200, "water", "ethanol")
	unrestrained.BestOfModel = false
	best.Restrained = true
	solvent := onlyPool(t, l, inSpirits(testkit.Compound("linalool")), fittedWith(best, unrestrained), s).Known.Solvents[0]
	testkit.Near(t, "A23 for the papers' objectives", solvent.Mixture.Liquid.Pairs[0][1].A, 121, 0)
	testkit.Near(t, "A23 for the restrained fits", solvent.Recommended.Liquid.Pairs[0][1].A, 221, 0)

	// Without such a fit, a trace solute gets no other set in its place. A concentrated ternary does.
	trace := onlyPool(t, l, inSpirits(testkit.Compound("linalool")), &library.Fitted{}, s)
	expect.List(t, "solvents of the trace", solventsOf(trace))
	wantProblem(t, trace.Known.Problems, vle.Error, "this run has no fit of binary data")
	ternary := onlyPool(t, l, system(kinds.Ternary, "linalool", "ethanol", "water"), &library.Fitted{}, s)
	expect.List(t, "solvents of the ternary", solventsOf(ternary), "kadir2009 34.02", "delgado2007 1448.61")
}

func TestSetsToCompare(t *testing.T) {
	l := newLibrary(t, "")
	methanol := testkit.Compound("methanol")
	withoutGroups := *methanol
	withoutGroups.Groups = nil
	for _, c := range []struct {
		name, settings string
		solute         *vle.Compound
		want           []string
		wantProblem    vle.Severity
	}{
		{
			name: "all that cover it", solute: methanol,
			want: []string{"NRTL-0/nrtl", "NRTL-B/nrtl", "NRTL-T/nrtl", "unifac/unifac", "unifac-dortmund/unifac-dortmund"},
		},
		{name: "those named", solute: methanol, settings: "compare: [NRTL-0, deterre2012-nrtl]", want: []string{"NRTL-0/nrtl"}},
		{name: "a model in any case", solute: methanol, settings: "{compare: [none], models: [unifac]}", want: []string{"unifac/unifac"}},
		{name: "no groups to compare", solute: &withoutGroups, settings: "compare: [unifac]", wantProblem: vle.Info},
		{name: "no groups for a model", solute: &withoutGroups, settings: "{compare: [none], models: [unifac]}", wantProblem: vle.Error},
	} {
		t.Run(c.name, func(t *testing.T) {
			known := onlyPool(t, l, inSpirits(c.solute), &library.Fitted{}, testkit.Settings(t, c.settings)).Known
			expect.List(t, "alternatives", labels(known.Alternatives), c.want...)
			if c.want == nil {
				wantProblem(t, known.Problems, c.wantProblem, "no unifac prediction: the catalog has no unifac_groups for methanol")
			} else if known.Problems != nil {
				t.Errorf("got %v", known.Problems)
			}
		})
	}

	earlier := fittedWith(syntheticFit(thermo.NRTL, 100, "methanol", "ethanol", "water"))
	s := testkit.Settings(t, "compare: [NRTL-0]")
	expect.List(t, "after a ternary fit", labels(onlyPool(t, l, inSpirits(methanol), earlier, s).Known.Alternatives),
		"NRTL-0/nrtl", "fitted-ternary/nrtl")
	expect.List(t, "of a ternary", labels(onlyPool(t, l, system(kinds.Ternary, "methanol", "ethanol", "water"), earlier, s).Known.Alternatives))
}

func TestEstimateByGroups(t *testing.T) {
	l, s := newLibrary(t, ""), testkit.Settings(t, "")
	methanol := testkit.Compound("methanol")
	for _, c := range []struct {
		name   string
		tables []string
		want   thermo.Model
	}{
		{name: "both tables", tables: []string{catalog.Original, catalog.Dortmund}, want: thermo.UNIFACDortmund},
		{name: "the original alone", tables: []string{catalog.Original}, want: thermo.UNIFAC},
		{name: "neither"},
	} {
		solute := *methanol
		solute.Groups = map[string][]vle.GroupCount{}
		for _, table := range c.tables {
			solute.Groups[table] = methanol.Groups[table]
		}
		binary := systemOf(kinds.Binary, []*vle.Compound{&solute, testkit.Compound("water")})
		var got thermo.Model
		if estimate := onlyPool(t, l, binary, &library.Fitted{}, s).Known.Estimate; estimate != nil {
			got = estimate.Liquid.Model
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
	if onlyPool(t, l, system(kinds.VaporPressure, "water"), &library.Fitted{}, s).Known.Estimate != nil {
		t.Error("a pure compound has an estimate")
	}
}

// The solute's equation is fitted from 330 to 350 K, and so reaches from 320 to 360 K. At 101.3 kPa, ethanol + water
// boils near 353 K at x2 = 0.5, and near 370 K at x2 = 0.01.
func TestVaporPressureIsDroppedBeyondItsReach(t *testing.T) {
	l, s := newLibrary(t, ""), testkit.Settings(t, "vapor_pressure: {prefer_measured: true}")
	point := func(tK vle.Measure, pKPa, x2 float64, status vle.PointStatus) vle.Point {
		return vle.Point{Status: status, Values: vle.Values{TK: tK, PkPa: vle.Exact(pKPa), X: vle.Fractions{1: vle.Exact(x2)}}}
	}
	var noT vle.Measure
	for _, c := range []struct {
		name     string
		point    vle.Point
		listed   bool
		wantKept bool
	}{
		{name: "measured within", point: point(vle.Exact(359.9), 101.3, 0.01, vle.Accepted), wantKept: true},
		{name: "measured beyond", point: point(vle.Exact(360.1), 101.3, 0.5, vle.Accepted)},
		{name: "boils within", point: point(noT, 101.3, 0.5, vle.Accepted), wantKept: true},
		{name: "boils beyond", point: point(noT, 101.3, 0.01, vle.Accepted)},
		{name: "does not boil", point: point(noT, -1, 0.5, vle.Accepted), wantKept: true},
		{name: "rejected", point: point(vle.Exact(400), 101.3, 0.5, vle.Rejected), wantKept: true},
		{name: "a listed compound", point: point(vle.Exact(400), 101.3, 0.5, vle.Accepted), listed: true, wantKept: true},
	} {
		solute := &vle.Compound{Component: vle.Component{Name: "x", CAS: "name:x"}, Unlisted: !c.listed}
		var earlier library.Fitted
		earlier.Add([]*vle.Compound{solute}, []*vle.Fit{vaporPressureFit(330, 350)}, &s.Method)
		system := inSpirits(solute)
		system.Sets[0].Points = []vle.Point{c.point}
		pool := onlyPool(t, l, system, &earlier, s)
		if kept := pool.Compounds[0].Psat != nil; kept != c.wantKept || namesOf(pool.Compounds) != "x + ethanol + water" {
			t.Errorf("%s: kept is %t, for %s", c.name, kept, namesOf(pool.Compounds))
		}
		if earlier.Compounds(system.Compounds)[0].Psat == nil {
			t.Errorf("%s: other pools have lost the vapor pressure too", c.name)
		}
	}
}

func TestSoluteWithNoVaporPressureOrNoSolvent(t *testing.T) {
	l, s := newLibrary(t, ""), testkit.Settings(t, "")
	solute := &vle.Compound{Component: vle.Component{Name: "x", CAS: "name:x"}, Unlisted: true}
	farPoint := []vle.Point{{Status: vle.Accepted, Values: vle.Values{TK: vle.Exact(400)}}}
	inWater := inSpirits(solute)
	inWater.Sets[0].Points = farPoint
	if psat := onlyPool(t, l, inWater, &library.Fitted{}, s).Compounds[0].Psat; psat != nil {
		t.Errorf("got %+v", psat)
	}

	var earlier library.Fitted
	earlier.Add([]*vle.Compound{solute}, []*vle.Fit{vaporPressureFit(330, 350)}, &s.Method)
	inAlkanes := systemOf(kinds.Dilute, slices.Concat([]*vle.Compound{solute}, compounds("hexane", "heptane")))
	inAlkanes.Sets[0].Points = farPoint
	if pool := onlyPool(t, l, inAlkanes, &earlier, s); pool.Known.Solvents != nil || pool.Compounds[0].Psat == nil {
		t.Errorf("got %+v", pool)
	}
}
