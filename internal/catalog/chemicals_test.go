package catalog_test

import (
	"math"
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// tabs turns a table with bars into one with tabs.
func tabs(lines ...string) string {
	return strings.ReplaceAll(strings.Join(lines, "\n"), "|", "\t") + "\n"
}

// The tables are synthetic, with the columns in the order that the package has.
func TestEachTableOfChemicals(t *testing.T) {
	c := testkit.Must(catalog.Load(folder("theirs", map[string]string{
		"Vapor Pressure/Wagner Collection Poling.tsv": tabs("CAS|Name|A|B|C|D|Tc|Pc|Tmin|Tmax", "71-43-2|Benzene|-7|0|0|0|560|4900000|280|550"),
		"Vapor Pressure/VDI PPDS Boiling temperatures at different pressures.tsv": tabs(
			"CAS|Chemical|Tm|Tc|Pc|A|B|C|D", "71-43-2|Benzol|279|561|4800000|-7|1|2|3"),
		"Vapor Pressure/Table 2-8 Vapor Pressure of Inorganic and Organic Liquids.tsv": tabs(
			"CAS|Chemical|C1|C2|C3|C4|C5|Tmin|Tmax", "71-43-2|Benzol|1|2|3|4|5|278|562", "none|Air|1|2|3|4|5|6|7"),
		"Vapor Pressure/Wagner Original McGarry.tsv": tabs(
			"CAS|Name|A|B|C|D|Pc|Tc|Tmin", "71-43-2|benzene|-7|4|5|6|4700000|563|277", "108-88-3|toluene|-7|0|0|0|4100000|590|300"),
		"Vapor Pressure/Antoine Collection Poling.tsv": tabs("CAS|Chemical|A|B|C|Tmin|Tmax", "71-43-2|benzene|9|1200|-50|276|377"),
		"Vapor Pressure/Landolt_antoine_V20.tsv": tabs(
			"CAS|Name|A|B|C|Tmin|Tmax", "71-43-2|benzene|21|2800|-52|275|376", "109-52-4|Pentanoic acid|22|3800|-100|350|470"),
	})))
	benzene := testkit.Must(c.Resolve("benzol"))
	equation := func(form thermo.Form, source string, fromK, toK float64, coefficients ...float64) thermo.VaporPressure {
		return thermo.VaporPressure{Form: form, Source: source + ", in chemicals", TMinK: fromK, TMaxK: toK, Coefficients: coefficients}
	}
	expect.Equal(t, "equations", benzene.Equations, []thermo.VaporPressure{
		equation(thermo.Wagner25, "Poling's Wagner constants", 280, 550, -7, 0, 0, 0, 560, 4900000),
		equation(thermo.Wagner25, "VDI Heat Atlas", 279, 561, -7, 1, 2, 3, 561, 4800000),
		equation(thermo.DIPPR101, "Perry's Table 2-8", 278, 562, 1, 2, 3, 4, 5),
		equation(thermo.Wagner36, "McGarry's Wagner constants", 277, 563, -7, 4, 5, 6, 563, 4700000),
		equation(thermo.AntoineLog10, "Poling's Antoine constants", 276, 377, 9, 1200, -50),
		equation(thermo.AntoineLn, "Landolt-Börnstein", 275, 376, 21, 2800, -52),
	})
	expect.Equal(t, "synonyms", benzene.Synonyms, []string{"benzol"})
	expect.Equal(t, "critical point", []float64{benzene.CriticalK.V, benzene.CriticalKPa.V}, []float64{560, 4900})
	// At 0.7 Tc, ln(P/Pc) = −7 · 0.3/0.7 = −3.
	testkit.Close(t, "omega", benzene.Acentric.V, 3/math.Ln10-1, 1e-12)
	testkit.Near(t, "Tc from McGarry", testkit.Must(c.Resolve("toluene")).CriticalK.V, 590, 0)

	// Antoine's equation gives 1 atm at 100 + 3800/(22 − ln 101325) = 462.806 K.
	acid := testkit.Must(c.Resolve("pentanoic acid"))
	if acid.BoilingK != vle.Some(462.81) || !acid.IsAcid() || acid.CriticalK.OK || !acid.OpenChoice || acid.Psat == nil {
		t.Errorf("got %+v", acid)
	}
	names := lists.Map(testkit.Must(c.All()), func(c *vle.Compound) string { return c.Name })
	expect.Equal(t, "all compounds", names, []string{"benzene", "pentanoic acid", "toluene"})
	expect.Equal(t, "the first file", c.DatabaseFiles()[0].Name, "theirs/Vapor Pressure/Wagner Collection Poling.tsv")
}

func TestFaultyChemicalsFolder(t *testing.T) {
	const landolt = "Vapor Pressure/Landolt_antoine_V20.tsv"
	for want, files := range map[string]map[string]string{
		"has none of the tables":   {"Vapor Pressure/other.tsv": ""},
		"is no ordinary file":      {landolt + "/file": ""},
		"Misc/ChemSep1.xml: this":  {landolt: tabs("CAS|A|B|C"), "Misc/ChemSep1.xml": "<html/>"},
		"Inorganic db.tsv, row 1":  {landolt: tabs("CAS|A|B|C"), "Identifiers/Inorganic db.tsv": tabs("1|no number|f|1|s|i|k|name")},
		"identifiers a.tsv, row 1": {landolt: tabs("CAS|A|B|C"), "Identifiers/chemical identifiers a.tsv": tabs("1|71-43-2|f|1|s|i|k")},
	} {
		_, err := catalog.Load(folder("theirs", files))
		expect.Error(t, err, want)
	}
}

// withIdentifiers has synthetic names, which overlap in every way that a search must settle.
func withIdentifiers() *catalog.Catalog {
	return testkit.Must(catalog.Load(folder("theirs", map[string]string{
		"Vapor Pressure/Landolt_antoine_V20.tsv": tabs("CAS|Name|A|B|C",
			"95-47-6|o-xylene|21|3400|-60", "106-42-3|p-xylene|21|3300|-60", "95-48-7|o-cresol|21|3300|-60",
			"107-87-9|2-foo|21|3300|-60", "96-22-0|3-foo|21|3300|-60", "111-65-9|n-octane|21|3300|-60",
			"71-43-2|twin|21|3300|-60", "108-88-3|twin|21|3300|-60", "71-43-2|pair|21|3300|-60", "108-88-3|pair|21|3300|-60",
			"71-43-2|couple|21|3300|-60", "108-88-3|couple|21|3300|-60"),
		"Identifiers/Inorganic db.tsv": "",
		"Identifiers/chemical identifiers a.tsv": tabs(
			"1|109-52-4|C5H10O2|102.13|CCCCC(=O)O|i|NQPDZGIKBAWPEJ-UHFFFAOYSA-N|pentanoic acid|valeric acid|geraniol|shared|106-24-1|cresol",
			"2|106-24-1|C10H18O|154.25|CCO|i|k|iupac name|geraniol|shared|β-lemonol|az09",
			"3|108-88-3|C7H8|92.14|CC|i|k|twin|toluene",
			"4|107-87-9|C5H10O|0|CC(=O)OC|i|k|foo",
			"5|124-18-5|C10H22|142|CC|i|k|couple|octane",
			"6|124-18-5|C10H22|142|CC|i|k|couple|octane",
			"7|71-43-3|C6H6|78|CC|i|k|mistyped|mistyped",
			"8|64-17-5|C2H6O|46|CC|i|cut short",
			"9|74-82-8|CH4|16|C|i|k|last"),
	})))
}

func TestNamesInDatabases(t *testing.T) {
	c := withIdentifiers()
	for _, test := range []struct{ why, name, want string }{
		{why: "the tables go first", name: "octane", want: "111-65-9"},
		{why: "an own name goes before a synonym", name: "Geraniol", want: "106-24-1"},
		{why: "the IUPAC name", name: "IUPAC-name", want: "106-24-1"},
		{why: "a Greek letter spelled out", name: "beta lemonol", want: "106-24-1"},
		{why: "the ends of the alphabet and the digits", name: "AZ-09", want: "106-24-1"},
		{why: "a number only in its own field", name: "106-24-1", want: "106-24-1"},
		{why: "an InChIKey", name: "NQPDZGIKBAWPEJ-UHFFFAOYSA-N", want: "109-52-4"},
		{why: "the identifiers settle the tables' tie", name: "twin", want: "108-88-3"},
		{why: "a line without a common name", name: "last", want: "74-82-8"},
	} {
		if got, err := c.Resolve(test.name); err != nil || got.CAS != test.want {
			t.Errorf("%s: got %v, %v", test.why, got, err)
		}
	}
	for name, want := range map[string]string{
		"shared":    "may be valeric acid (109-52-4) or geraniol (106-24-1)",
		"pair":      "may be twin (71-43-2) or twin (108-88-3)",
		"couple":    "may be twin (71-43-2) or twin (108-88-3)",
		"foo":       "may be 2-foo (107-87-9) or 3-foo (96-22-0)",
		"xylene":    "may be o-xylene (95-47-6) or p-xylene (106-42-3)",
		"cresol":    "any of several isomers",
		"mistyped":  "unknown compound",
		"cut short": "unknown compound",
		"(last)":    "unknown compound",
		"50-00-0":   "not in the catalog",
		"o-xylenne": `the nearest is "o-xylene"`,
	} {
		_, err := c.Resolve(name)
		expect.Error(t, err, want)
	}
	for name, want := range map[string]bool{"octane": true, "95-47-6": true, "twin": false, "geraniol": false} {
		expect.Equal(t, "knows "+name, c.Knows(name), want)
	}
}

func TestConstantsFromIdentifiers(t *testing.T) {
	c := withIdentifiers()
	acid := testkit.Must(c.Resolve("pentanoic acid"))
	expect.Equal(t, "texts", []string{acid.Name, acid.Formula, acid.InChIKey, acid.Family},
		[]string{"valeric acid", "C5H10O2", "NQPDZGIKBAWPEJ-UHFFFAOYSA-N", vle.CarboxylicAcid})
	expect.Equal(t, "dimer", acid.Dimer, thermo.DimerOfChain(5))
	expect.Equal(t, "the only name", testkit.Must(c.Resolve("74-82-8")).Name, "last")

	toluene := testkit.Must(c.Resolve("toluene"))
	if toluene.MolarMassGMol != vle.Some(92.14) || toluene.Origins.MolarMass != "the identifiers of chemicals" || toluene.InChIKey != "k" {
		t.Errorf("got %+v", toluene)
	}
	// Its molar mass is written as 0, and its SMILES is that of an ester.
	if ester := testkit.Must(c.Resolve("2-foo")); ester.MolarMassGMol.OK || ester.IsAcid() || ester.Formula != "C5H10O" {
		t.Errorf("got %+v", ester)
	}
}
