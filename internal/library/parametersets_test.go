package library_test

import (
	"math"
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// withBenzene adds a compound of which nothing but the name is known.
var withBenzene = catalog.Folder{Name: "mine", FS: oneFile("compounds.csv", "cas,name\n71-43-2,benzene\n")}

// readSet adds a synthetic table with the set "mine", and returns its model of a solute in ethanol + water.
func readSet(t *testing.T, solute, table string) vle.Model {
	t.Helper()
	l := newLibrary(t, "", withBenzene)
	testkit.Check(t, l.AddSets(oneFile("sets.csv", table), "sets.csv"))
	mixture := append([]*vle.Compound{testkit.Must(l.Catalog.Resolve(solute))}, compounds("ethanol", "water")...)
	m := testkit.Must(l.Model("mine", mixture))
	testkit.Check(t, library.Validate(&m))
	return m
}

func TestEachColumnReachesItsParameter(t *testing.T) {
	m := readSet(t, "linalool",
		"set,source,model,solvent,component1,vapor_pressure,A12,A21,A13,A31,AT12,AT21,AT13,AT31,c12,c13,P_kPa,x2_min,x2_max,doubtful\n"+
			"mine,Smith,NRTL,kadir2009,linalool,Deterre,12,21,13,31,1.2,2.1,1.3,3.1,0.2,0.4,60,0.1,0.7,A12;A31\n")
	pairs := m.Mixture().Liquid.Pairs
	expect.List(t, "pairs of the solute", []thermo.Pair{pairs[0][1], pairs[1][0], pairs[0][2], pairs[2][0]},
		thermo.Pair{A: 12, AT: 1.2, C: 0.2}, thermo.Pair{A: 21, AT: 2.1, C: 0.2},
		thermo.Pair{A: 13, AT: 1.3, C: 0.4}, thermo.Pair{A: 31, AT: 3.1, C: 0.4})
	// The solvent's values are those of configs/builtin.yaml.
	expect.List(t, "pairs of the solvent", []thermo.Pair{pairs[1][2], pairs[2][1]},
		thermo.Pair{A: 34.02, AT: -1.8, C: 0.3}, thermo.Pair{A: 850.12, AT: 5.65, C: 0.3})

	wantDomain := vle.Domain{X: vle.Interval{Min: 0.1, Max: 0.7}, PkPa: vle.Interval{Min: 60, Max: 60}, TypicalPkPa: 60}
	if m.Domain != wantDomain || m.Name != "nrtl" || m.Source != "Smith" || m.Kind != kinds.Dilute {
		t.Errorf("got %+v", m)
	}
	expect.List(t, "doubtful values", m.Doubtful, "A12", "A31")
	expect.List(t, "flags", m.Flags, vle.FlagDoubtful)
	if source := m.Mixture().Pure[0].Psat.Source; !strings.Contains(source, "Deterre") {
		t.Errorf("the solute's vapor pressure is from %s", source)
	}
}

func TestOptionalColumnsHaveDefaults(t *testing.T) {
	m := readSet(t, "methanol", "set,model,solvent,component1,A12,A21,A13,A31\nmine,nrtl,kadir2009,methanol,12,21,13,31\n")
	if got := m.Mixture().Liquid.Pairs[2][0]; got != (thermo.Pair{A: 31, C: thermo.DefaultNonRandomness}) {
		t.Errorf("got the pair %+v", got)
	}
	if m.Domain != (vle.Domain{}) || m.Flags != nil {
		t.Errorf("got %+v", m)
	}
}

func TestSizesOfASet(t *testing.T) {
	m := readSet(t, "methanol", "set,model,solvent,component1,A12,A21,A13,A31,r,q,q_prime\nmine,uniquac,delgado2007,methanol,1,2,3,4,5,6,7\n")
	expect.List(t, "sizes", m.Mixture().Liquid.Sizes,
		thermo.Size{R: 5, Q: 6, QPrime: 7}, thermo.Size{R: 2.1055, Q: 1.972, QPrime: 1.972}, thermo.Size{R: 0.92, Q: 1.4, QPrime: 1.4})
}

func TestHenrySetNeedsNoVaporPressure(t *testing.T) {
	for solute, hasVaporPressure := range map[string]bool{"linalool": true, "benzene": false} {
		m := readSet(t, solute, "set,model,solvent,component1,henry_A,henry_B\nmine,henry,kadir2009,"+solute+",25,-4200\n")
		law := m.Equation.(vle.HenryLaw)
		// ln(H/Pa) = 25 − 4200/350 = 13.
		testkit.Close(t, "H/kPa", law.Mixture.Pure[0].Psat.At(350), math.Exp(13)/1000, 1e-12)
		if (law.Solute != nil) != hasVaporPressure {
			t.Errorf("%s has the vapor pressure %+v", solute, law.Solute)
		}
	}
}

func TestFaultyParameterSets(t *testing.T) {
	l := newLibrary(t, "", withBenzene)
	const header = "set,model,solvent,component1,A12,A21,A13,A31,x2_max\n"
	const good = "mine,nrtl,kadir2009,methanol,1,2,3,4\n"
	for _, c := range []struct{ name, rows, want string }{
		{name: "no name", rows: ",nrtl,kadir2009,methanol,1,2,3,4", want: "row 2: a set needs a name"},
		{name: "a run's name", rows: "Fitted-2,nrtl,kadir2009,methanol,1,2,3,4", want: `does not begin with "fitted"`},
		{name: "a published name", rows: "nrtl-0,nrtl,kadir2009,methanol,1,2,3,4", want: "sets.csv: there is a set named nrtl-0 already"},
		{name: "unknown solvent", rows: "mine,nrtl,kadir,methanol,1,2,3,4", want: `unknown solvent set "kadir"; the nearest is "kadir2009"`},
		{name: "unknown solute", rows: "mine,nrtl,kadir2009,methanl,1,2,3,4", want: "unknown compound"},
		{name: "another model", rows: "mine,wilson,kadir2009,methanol,1,2,3,4", want: "the solvent set kadir2009 is for nrtl"},
		{name: "Henry without NRTL", rows: "mine,henry,delgado2007,methanol", want: "the solvent set delgado2007 is for uniquac"},
		{name: "no vapor pressure", rows: "mine,nrtl,kadir2009,benzene,1,2,3,4", want: "no vapor pressure for benzene"},
		{name: "missing energy", rows: "mine,nrtl,kadir2009,methanol,1,2,,4", want: "column A13 is empty"},
		{name: "half a range", rows: "mine,nrtl,kadir2009,methanol,1,2,3,4,0.5", want: "column x2_min is empty"},
		{name: "solute twice", rows: good + "MINE,nrtl,kadir2009,67-56-1,5,6,7,8", want: "row 3: the set MINE has this solute twice"},
	} {
		t.Run(c.name, func(t *testing.T) { expect.Error(t, l.AddSets(oneFile("sets.csv", header+c.rows), "sets.csv"), c.want) })
	}
	const noRepeats = good + "mine,nrtl,kadir2009,acetone,1,2,3,4\nother,nrtl,kadir2009,methanol,1,2,3,4\n"
	testkit.Check(t, l.AddSets(oneFile("sets.csv", header+noRepeats), "sets.csv"))
}

func TestANonRandomnessOfZeroStays(t *testing.T) {
	m := readSet(t, "methanol", "set,model,solvent,component1,A12,A21,A13,A31,c12,c13\nmine,nrtl,kadir2009,methanol,100,200,3,4,0,\n")
	liquid := m.Mixture().Liquid
	pairs := liquid.Pairs
	expect.List(t, "c", []float64{pairs[0][1].C, pairs[1][0].C, pairs[0][2].C, pairs[2][0].C}, 0, 0, 0.3, 0.3)
	// With c = 0, ln γ at infinite dilution is τ12 + τ21.
	lnGamma := make([]float64, 3)
	liquid.LnGamma(350, []float64{0, 1, 0}, lnGamma)
	testkit.Close(t, "ln γ1", lnGamma[0], 300/(liquid.R*350), 1e-12)
}

func TestALowerLimitAloneCounts(t *testing.T) {
	m := readSet(t, "methanol", "set,model,solvent,component1,A12,A21,A13,A31,x2_min\nmine,nrtl,kadir2009,methanol,1,2,3,4,0.2\n")
	expect.Same(t, "range of x2", m.Domain.X, vle.Interval{Min: 0.2, Max: 1})
}
