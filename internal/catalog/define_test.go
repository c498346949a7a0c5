package catalog_test

import (
	"testing"

	"congener/internal/catalog"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// tolueneAntoine is the example of docs/catalog.md. Toluene boils at 383.8 K.
const tolueneAntoine = "antoine: {A: 6.95464, B: 1344.8, C: 219.48, log: log10, P: mmHg, T: °C, range: [6, 137]}"

// define adds the compounds of a YAML list, given without its brackets.
func define(t *testing.T, c *catalog.Catalog, compounds string) error {
	t.Helper()
	var s settings.Settings
	testkit.Check(t, s.Overlay([]byte("compounds: ["+compounds+"]")))
	return c.Define(s.Compounds, "pipeline.yaml")
}

func TestDefineANewCompound(t *testing.T) {
	c := overlapping()
	testkit.Check(t, define(t, c, `{name: " Foo Bar", synonyms: [baz], formula: CH3CH3, molar_mass_g_mol: 0.5, tb_K: 2, tc_K: 3, pc_kPa: 4,
		omega: 0, uniquac_r: 0.5, uniquac_q: 6, source: Smith}, {name: valeric acid, formula: C5H10O2}`))
	expect.Equal(t, "compound", testkit.Must(c.Resolve("baz")), &vle.Compound{
		Component: vle.Component{Name: "Foo Bar", CAS: "name:foobar"}, Synonyms: []string{"baz"}, Formula: "C2H6",
		MolarMassGMol: vle.Some(0.5), BoilingK: vle.Some(2), CriticalK: vle.Some(3), CriticalKPa: vle.Some(4), Acentric: vle.Some(0),
		Size:    thermo.Size{R: 0.5, Q: 6, QPrime: 6},
		Origins: vle.Origins{Identity: "Smith", MolarMass: "Smith", Boiling: "Smith", Critical: "Smith", Acentric: "Smith", Size: "Smith"},
	})
	acid := testkit.Must(c.Resolve("name:valericacid"))
	testkit.Near(t, "molar mass from the formula", acid.MolarMassGMol.V, 102.133, 1e-9)
	if acid.Dimer != thermo.DimerOfChain(5) || acid.Origins.MolarMass != "pipeline.yaml" || acid.BoilingK.OK || acid.Origins.Size != "" {
		t.Errorf("got %+v", acid)
	}
}

func TestDefineOverridesOnlyWhatItStates(t *testing.T) {
	c := testkit.Catalog()
	before := testkit.Must(c.Resolve("ethanol"))
	testkit.Check(t, define(t, c, "{name: spirit, cas: 64-17-5, tb_K: 351}, {name: spirit, cas: 64-17-5, tc_K: 500}"))
	got := testkit.Must(c.Resolve("spirit"))
	expect.Equal(t, "stated", []float64{got.BoilingK.V, got.CriticalK.V}, []float64{351, 500})
	if got.Name != "ethanol" || got.CriticalKPa != before.CriticalKPa || got.Size != before.Size || got.Origins.Identity != before.Origins.Identity {
		t.Errorf("got %+v", got)
	}
	expect.Equal(t, "the earlier entry", before, testkit.Compound("ethanol"))
}

func TestDefineOverADatabase(t *testing.T) {
	c := withIdentifiers()
	testkit.Check(t, define(t, c, "{name: toluene, tb_K: 383.8, "+tolueneAntoine+"}, {name: octane, cas: 50-00-0}"))
	got := testkit.Must(c.Resolve("108-88-3"))
	testkit.Close(t, "Psat at Tb", got.Psat.At(383.8), thermo.AtmosphereKPa, 0.002)
	expect.Equal(t, "range", []float64{got.Psat.TMinK, got.Psat.TMaxK}, []float64{279.15, 410.15})
	if got.OpenChoice || got.Psat.Source != "pipeline.yaml" || got.Equations[len(got.Equations)-1].Source != "pipeline.yaml" {
		t.Errorf("got %+v", got)
	}
	expect.Equal(t, "a stated number overrules a database", testkit.Must(c.Resolve("octane")).CAS, "50-00-0")
}

func TestFaultyDefinitions(t *testing.T) {
	for compound, want := range map[string]string{
		"{name: x, cas: 71-43-3}":                      "pipeline.yaml: x: CAS number 71-43-3 is mistyped",
		"{name: gamma, cas: 71-43-2}":                  "the catalog has this name for CAS number 64-17-5, and not 71-43-2",
		"{name: x, formula: c6}":                       `"c6" is no formula`,
		"{name: x, tb_K: 300, " + tolueneAntoine + "}": "at the boiling point, 300 K, its vapor pressure",
	} {
		expect.Error(t, define(t, overlapping(), compound), want)
	}
	// Without a boiling point there is nothing to check the equation by.
	testkit.Check(t, define(t, overlapping(), "{name: x, "+tolueneAntoine+"}"))
}
