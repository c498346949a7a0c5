package library_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"congener/internal/catalog"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// newLibrary returns the built-in library, with the solvent sets of a YAML document as the user's own.
func newLibrary(t *testing.T, ownSolvents string, folders ...catalog.Folder) *library.Library {
	t.Helper()
	var own settings.Settings
	testkit.Check(t, own.Overlay([]byte(ownSolvents)))
	l := testkit.Must(library.New(folders...))
	testkit.Check(t, l.LoadBuiltInSets(own.Solvents, testkit.Settings(t, "").Solvents))
	return l
}

func oneFile(name, content string) fstest.MapFS {
	return fstest.MapFS{name: &fstest.MapFile{Data: []byte(content)}}
}

func compounds(names ...string) []*vle.Compound { return lists.Map(names, testkit.Compound) }

func namesOf(compounds []*vle.Compound) string { return vle.Names(vle.ComponentsOf(compounds)) }

// labels names each model by its set and its equation, as in "NRTL-0/nrtl".
func labels(models []vle.Model) []string {
	return lists.Map(models, func(m vle.Model) string { return m.ParameterSet + "/" + m.Name })
}

func TestNamesOfSets(t *testing.T) {
	l := newLibrary(t, "solvents: [{name: mine, model: nrtl, components: [methanol, water], A23: 1, A32: 2}]")
	expect.List(t, "solvent sets", l.SolventNames(), "fitted", "mine", "kadir2009", "deterre2012", "delgado2007")
	// These are the values of the column "set" in configs/published, file by file.
	expect.List(t, "parameter sets", l.SetNames(), "deterre2012-nrtl", "deterre2012-henry",
		"puentes2018-nrtl-alpha", "puentes2018-nrtl-K", "puentes2018-uniquac-alpha", "puentes2018-uniquac-K",
		"puentes2018-uniquac-binary", "NRTL-0", "NRTL-B", "NRTL-T", "unifac", "unifac-dortmund")
}

func TestPublishedSetsKeepTheirOwnConstants(t *testing.T) {
	const synthetic = "cas,form,coefficients,source\n64-17-5,antoine_ln,23;3800;-42,mine\n67-56-1,antoine_ln,23;3600;-34,mine\n"
	const ownSolvent = "solvents: [{name: kadir2009, model: nrtl, components: [ethanol, water], A23: 1, A32: 2}]"
	byTable := newLibrary(t, ownSolvent, catalog.Folder{Name: "mine", FS: oneFile("vapor_pressure.csv", synthetic)})

	byDefinition := testkit.Must(library.New())
	s := testkit.Settings(t, "compounds: [{name: ethanol, source: mine, dippr: {A: 73.3, B: -7122.3, C: -7.1424, D: 2.8853e-6, E: 2}}]")
	testkit.Check(t, byDefinition.Define(s.Compounds, "pipeline.yaml"))
	testkit.Check(t, byDefinition.LoadBuiltInSets(nil, s.Solvents))

	for name, l := range map[string]*library.Library{"a table": byTable, "a definition": byDefinition} {
		if got := testkit.Must(l.Catalog.Resolve("ethanol")).Psat.Source; got != "mine" {
			t.Errorf("after %s, the catalog has ethanol from %q", name, got)
		}
		published := testkit.Must(l.Model("NRTL-0", compounds("methanol", "ethanol", "water")))
		m := published.Mixture()
		if m.Pure[0].Psat.Source == "mine" || m.Pure[1].Psat.Source == "mine" {
			t.Errorf("after %s, NRTL-0 has the user's vapor pressures", name)
		}
		testkit.Near(t, "A23 of Kadir", m.Liquid.Pairs[1][2].A, 34.02, 0)
	}
	own, _ := byTable.SolventModel(compounds("ethanol", "water"), library.Choice{})
	if got := own.Mixture().Pure[0].Psat.Source; got != "mine" {
		t.Errorf("the user's solvent set has ethanol from %q", got)
	}
}

func TestDefinitionsAddToTheUsersTables(t *testing.T) {
	l := testkit.Must(library.New(withBenzene))
	testkit.Check(t, l.Define([]settings.OwnCompound{{Name: "toluene"}}, "pipeline.yaml"))
	for _, name := range []string{"benzene", "toluene", "water"} {
		if !l.Catalog.Knows(name) {
			t.Errorf("%s is lost", name)
		}
	}
	expect.Error(t, l.Define([]settings.OwnCompound{{Name: "x", Formula: "?"}}, "pipeline.yaml"), "pipeline.yaml: x:")
	_, err := library.New(catalog.Folder{Name: "empty", FS: fstest.MapFS{}})
	expect.Error(t, err, "catalog empty")
}

func TestFaultySolventSet(t *testing.T) {
	l := testkit.Must(library.New(catalog.Folder{Name: "mine", FS: fstest.MapFS{
		"compounds.csv":      {Data: []byte("cas,name\n71-43-2,benzene\n")},
		"vapor_pressure.csv": {Data: []byte("cas,form,coefficients\n71-43-2,antoine_ln,21;2800;-52\n")},
	}}))
	for entry, want := range map[string]string{
		"model: nrtl, components: [toluol2, water]":                        "solvent set a: unknown compound",
		"model: nrtl, components: [ethanol, water], vapor_pressure: Smith": "solvent set a: the catalog has no vapor pressure for ethanol from Smith",
		"model: uniquac, components: [benzene, water]":                     "solvent set a: the catalog has no UNIQUAC r and q for benzene",
	} {
		var s settings.Settings
		testkit.Check(t, s.Overlay([]byte("solvents: [{name: a, A23: 1, A32: 2, "+entry+"}]")))
		expect.Error(t, l.LoadBuiltInSets(s.Solvents, nil), want)
	}
}

func TestModelOfASet(t *testing.T) {
	l := newLibrary(t, "")
	renamed := *testkit.Compound("methanol")
	renamed.Name = "wood spirit"
	m := testkit.Must(l.Model("NRTL-0", append([]*vle.Compound{&renamed}, compounds("ethanol", "water")...)))
	if got := vle.Names(m.Components); got != "wood spirit + ethanol + water" {
		t.Errorf("the model is of %s", got)
	}
	// The value is that of methanol in configs/published/puentes2018_review.csv.
	testkit.Near(t, "A31", m.Mixture().Liquid.Pairs[2][0].A, 517.2, 0)

	_, err := l.Model("NRTL-0", compounds("methanol", "water", "ethanol"))
	expect.Error(t, err, "not in the set: NRTL-0 has no methanol + water + ethanol")
	_, err = l.Model("deterre2012-nrtl", compounds("methanol", "ethanol", "water"))
	expect.Error(t, err, "not in the set")

	for _, model := range thermo.PredictiveModels() {
		m := testkit.Must(l.Model(string(model), compounds("acetone", "methanol", "water")))
		if m.Mixture().Liquid.Model != model || m.Name != string(model) || m.ParameterSet != string(model) || library.Validate(&m) != nil {
			t.Errorf("%s gives %+v", model, m)
		}
	}
}

func TestRejoin(t *testing.T) {
	l := testkit.Must(library.New())
	testkit.Check(t, l.Define([]settings.OwnCompound{{Name: "N,N-dimethylformamide"}}, "pipeline.yaml"))
	for list, want := range map[string][]string{
		"ethanol, water":                    {"ethanol", "water"},
		"water":                             {"water"},
		"1,1-diethoxyethane,ethanol,water":  {"1,1-diethoxyethane", "ethanol", "water"},
		"water,N,N-dimethylformamide":       {"water", "N,N-dimethylformamide"},
		"N,N-dimethylformamide,water":       {"N,N-dimethylformamide", "water"},
		"water, 1,2,4-trimethylbenzene,foo": {"water", "1,2,4-trimethylbenzene", "foo"},
		"64-17-5,water":                     {"64-17-5", "water"},
		"water,3":                           {"water", "3"},
	} {
		expect.List(t, list, l.RejoinNames(strings.Split(list, ",")), want...)
	}
}
