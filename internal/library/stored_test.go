package library_test

import (
	"testing"

	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

func ids(models []vle.Model) []string {
	return lists.Map(models, func(m vle.Model) string { return m.ID })
}

func TestValidate(t *testing.T) {
	for _, c := range []struct {
		name   string
		change func(*vle.Model)
		want   string
	}{
		{name: "unknown kind", change: func(m *vle.Model) { m.Kind = "quaternary" }, want: `the kind of data "quaternary" is unknown`},
		{name: "no equation", change: func(m *vle.Model) { m.Equation = nil }, want: "do not match"},
		{name: "too few components for the kind", change: func(m *vle.Model) { m.Kind = kinds.Ternary }, want: "do not match"},
		{name: "damaged equation", change: func(m *vle.Model) { m.Mixture().Pure[0].Psat.Coefficients = nil }, want: "dippr101"},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := &syntheticFit(thermo.NRTL, 100, "ethanol", "water").Model
			testkit.Check(t, library.Validate(m))
			c.change(m)
			expect.Error(t, library.Validate(m), c.want)
		})
	}
}

func TestChoiceAmongStoredModels(t *testing.T) {
	spirit, wood := vle.ComponentsOf(compounds("ethanol", "water")), vle.ComponentsOf(compounds("methanol", "water"))
	stored := []vle.Model{
		{ID: "one set", Components: spirit, Name: "nrtl", ParameterSet: "fitted", DatasetID: "a"},
		{ID: "first", Components: spirit, Name: "nrtl", ParameterSet: "fitted"},
		{ID: "recommended", Components: spirit, Name: "wilson", ParameterSet: "fitted", Recommended: true},
		{ID: "scored", Components: spirit, Name: "nrtl", ParameterSet: "Smith"},
		{ID: "unsuited", Components: wood, Name: "nrtl", ParameterSet: "fitted", Recommended: true},
		{ID: "other pair", Components: wood, Name: "nrtl", ParameterSet: "fitted"},
	}
	suits := func(m *vle.Model) bool { return m.ID != "unsuited" }
	for _, c := range []struct {
		name   string
		choice library.Choice
		want   []string
	}{
		{name: "no choice", want: []string{"recommended", "other pair"}},
		{name: "a model", choice: library.Choice{Model: "NRTL"}, want: []string{"first", "other pair"}},
		{name: "a set", choice: library.Choice{Set: "smith"}, want: []string{"scored"}},
		{name: "a model that the set lacks", choice: library.Choice{Model: "wilson", Set: "Smith"}},
		{name: "an id overrules the rest", choice: library.Choice{FitID: "one set", Model: "wilson"}, want: []string{"one set"}},
	} {
		expect.List(t, c.name, ids(c.choice.Among(stored, suits)), c.want...)
	}
}

func TestModelsOfCompounds(t *testing.T) {
	model := func(id string, kind vle.Kind, equation vle.Equation, names ...string) vle.Model {
		return vle.Model{ID: id, Kind: kind, Equation: equation, Components: vle.ComponentsOf(compounds(names...))}
	}
	stored := testkit.Must(library.New()).Open([]vle.Model{
		model("cubic", kinds.Binary, vle.EquationOfState{Cubic: &cubic.Binary{}}, "ethanol", "water"),
		model("trace", kinds.Dilute, vle.Activity{}, "methanol", "ethanol", "water"),
		model("binary", kinds.Binary, vle.Activity{}, "ethanol", "water"),
		model("ternary", kinds.Ternary, vle.Activity{}, "methanol", "ethanol", "water"),
		model("other binary", kinds.Binary, vle.Activity{}, "methanol", "water"),
	}, nil)
	expect.List(t, "two compounds", ids(stored.Of(compounds("water", "ethanol"), library.Choice{})), "binary", "cubic")
	expect.List(t, "three compounds", ids(stored.Of(compounds("water", "methanol", "ethanol"), library.Choice{})), "ternary", "trace")
	expect.List(t, "by id", ids(stored.Of(compounds("water", "ethanol"), library.Choice{FitID: "cubic"})), "cubic")
	expect.List(t, "no such pair", ids(stored.Of(compounds("methanol", "ethanol"), library.Choice{})))
}

func TestStoredCompoundsAreFoundByAnyName(t *testing.T) {
	// The constants are synthetic. The synonym of the first compound is the name of the second.
	used := []vle.UsedCompound{
		{Compound: &vle.Compound{
			Component: vle.Component{Name: "benzene", CAS: "71-43-2"}, Synonyms: []string{"phene", "spirit"},
			InChIKey: "UHOVQNZJYSORNB-UHFFFAOYSA-N", MolarMassGMol: vle.Some(78),
		}},
		{Compound: &vle.Compound{Component: vle.Component{Name: "spirit", CAS: vle.EthanolCAS}, MolarMassGMol: vle.Some(46)}},
		{Compound: &vle.Compound{Component: vle.Component{Name: "x", CAS: "name:x"}}},
	}
	kept := library.StoredCompounds(used)
	expect.List(t, "synonyms without an InChIKey", kept[1].Synonyms)
	// Only a model names the last compound, as in a folder of format 1.
	models := []vle.Model{{Components: []vle.Component{{Name: "spirit", CAS: vle.EthanolCAS}, {Name: "aqua", CAS: vle.WaterCAS}}}}
	stored := testkit.Must(library.New()).Open(models, kept)
	for _, c := range []struct {
		asked, want string
		wantMass    vle.Opt
	}{
		{asked: "Benzene", want: "benzene", wantMass: vle.Some(78)},
		{asked: "phene", want: "benzene", wantMass: vle.Some(78)},
		{asked: "71-43-2", want: "benzene", wantMass: vle.Some(78)},
		{asked: "UHOVQNZJYSORNB-UHFFFAOYSA-N", want: "benzene", wantMass: vle.Some(78)},
		{asked: "spirit", want: "spirit", wantMass: vle.Some(46)},
		{asked: vle.EthanolCAS, want: "spirit", wantMass: vle.Some(46)},
		{asked: "x", want: "x"},
		{asked: "aqua", want: "aqua", wantMass: testkit.Compound("water").MolarMassGMol},
		{asked: "acetone", want: "acetone", wantMass: testkit.Compound("acetone").MolarMassGMol},
	} {
		if got := testkit.Must(stored.Resolve(c.asked)); got.Name != c.want || got.MolarMassGMol != c.wantMass {
			t.Errorf("%s is %s, of the molar mass %v", c.asked, got.Name, got.MolarMassGMol)
		}
	}
	_, err := stored.Resolve("toluene")
	expect.Error(t, err, "unknown compound")
}

func TestSolventSetAsAModel(t *testing.T) {
	l := newLibrary(t, "")
	for _, c := range []struct {
		name      string
		compounds []*vle.Compound
		choice    library.Choice
		want      string
	}{
		{name: "the first", compounds: compounds("water", "ethanol"), want: "kadir2009"},
		{name: "by model", compounds: compounds("ethanol", "water"), choice: library.Choice{Model: "uniquac"}, want: "delgado2007"},
		{name: "by name", compounds: compounds("ethanol", "water"), choice: library.Choice{Set: "deterre2012"}, want: "deterre2012"},
		{name: "another pair", compounds: compounds("methanol", "water")},
		{name: "one compound", compounds: compounds("water")},
	} {
		m, found := l.SolventModel(c.compounds, c.choice)
		if m.ID != c.want || found != (c.want != "") {
			t.Errorf("%s: got %q, %t", c.name, m.ID, found)
		}
		if found {
			expect.List(t, "components", m.Components, vle.ComponentsOf(compounds("ethanol", "water"))...)
			testkit.Check(t, library.Validate(&m))
		}
	}
}
