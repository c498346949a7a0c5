package library_test

import (
	"testing"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

func atHighPressure(system *vle.System) *vle.System {
	system.Sets[0].HighPressure = true
	return system
}

func TestGasComesFirst(t *testing.T) {
	l, s := newLibrary(t, ""), testkit.Settings(t, "")
	methane := &vle.Compound{Component: vle.Component{Name: "methane", CAS: "74-82-8"}, BoilingK: vle.Some(111.7)}
	co2 := testkit.Compound("CO2")
	for _, c := range []struct {
		given []*vle.Compound
		want  string
	}{
		{given: []*vle.Compound{methane, co2}, want: "carbon dioxide + methane"},
		{given: []*vle.Compound{co2, methane}, want: "carbon dioxide + methane"},
		{given: compounds("decane", "propane"), want: "propane + decane"},
		{given: compounds("propane", "decane"), want: "propane + decane"},
	} {
		pool := onlyPool(t, l, atHighPressure(systemOf(kinds.Binary, c.given)), &library.Fitted{}, s)
		if got := namesOf(pool.Compounds); got != c.want || pool.Known.Estimate != nil {
			t.Errorf("got %s, want %s without an estimate", got, c.want)
		}
	}
	ternary := onlyPool(t, l, atHighPressure(system(kinds.Ternary, "ethanol", "water", "CO2")), &library.Fitted{}, s)
	if known := ternary.Known; known.Solvents != nil || known.Alternatives != nil || known.Problems != nil {
		t.Errorf("a ternary at high pressure has %+v", known)
	}
}

// In configs/constants/unifac_interactions.csv, PSRK and LCVM have revised pairs of CO2 with OH, but none with CH2.
func TestSetsOfGroupParameters(t *testing.T) {
	const syntheticRefit = "variant,main_m,main_n,a\npsrk-refitted,56,5,100\n"
	l := newLibrary(t, "", catalog.Folder{Name: "refit", FS: oneFile("unifac_interactions.csv", syntheticRefit)})
	for _, c := range []struct {
		name, compound, settings string
		want                     []string
	}{
		{name: "each set that differs", compound: "ethanol", want: []string{"published/psrk", "revised/psrk", "refitted/psrk"}},
		{name: "no set that is the same", compound: "hexane", want: []string{"published/psrk"}},
		{name: "no old refit beside a new one", compound: "ethanol", settings: "eos: {refit: [A]}", want: []string{"published/psrk", "revised/psrk"}},
		{name: "the models asked for", compound: "ethanol", settings: "models: [ws, lcvm]", want: []string{"published/lcvm", "revised/lcvm", "published/ws"}},
	} {
		binary := atHighPressure(system(kinds.Binary, c.compound, "CO2"))
		known := onlyPool(t, l, binary, &library.Fitted{}, testkit.Settings(t, c.settings)).Known
		expect.List(t, c.name, labels(known.Alternatives), c.want...)
		expect.List(t, c.name+", problems", known.Problems)
	}

	withoutGroups := *testkit.Compound("ethanol")
	withoutGroups.Groups = nil
	binary := atHighPressure(systemOf(kinds.Binary, []*vle.Compound{testkit.Compound("CO2"), &withoutGroups}))
	known := onlyPool(t, l, binary, &library.Fitted{}, testkit.Settings(t, "")).Known
	expect.List(t, "alternatives without groups", labels(known.Alternatives))
	wantProblem(t, known.Problems, vle.Error, "no psrk prediction")
}

func TestGasModel(t *testing.T) {
	l := newLibrary(t, "", withBenzene)
	m := testkit.Must(l.GasModel("ethanol", cubic.LCVM, catalog.Revised))
	expect.List(t, "model", labels([]vle.Model{m}), "revised/lcvm")
	if vle.Names(m.Components) != "carbon dioxide + ethanol" || m.Family() != "alcohol" || m.Flags != nil {
		t.Errorf("got %+v", m)
	}
	testkit.Check(t, library.Validate(&m))

	// The paper's constants of 1-pentanol have a caution in configs/constants/cubic.csv.
	suspect := testkit.Must(l.GasModel("1-pentanol", cubic.PSRK, catalog.Published))
	if !suspect.Has(vle.FlagSuspect) || len(suspect.Cautions) != 1 {
		t.Errorf("got %+v", suspect)
	}

	for name, want := range map[string]string{
		"hexane":  "psrk has no revised parameters for hexane",
		"CO2":     "name the compound that is mixed with CO2",
		"hexan3":  "unknown compound",
		"benzene": "no psrk prediction",
	} {
		_, err := l.GasModel(name, cubic.PSRK, catalog.Revised)
		expect.Error(t, err, want)
	}
}
