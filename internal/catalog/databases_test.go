package catalog_test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// syntheticChemSep has made-up constants in ChemSep's layout.
const syntheticChemSep = `<compounds library="ChemSep v0.1, synthetic">
<compound><CompoundID value="Ethanol"/><CAS value="64-17-5"/><NormalBoilingPointTemperature value="300"/><DipoleMoment value="6.67128E-30"/>
 <VaporPressure><eqno value="101"/><A value="20"/><B value="-3000"/></VaporPressure></compound>
<compound><CompoundID value="N-valeric acid"/><CAS value="109-52-4"/><StructureFormula value="CH3(CH2)3COOH"/><Family value="50"/><MolecularWeight value="102"/>
 <CriticalPressure value="3600000"/><VaporPressure><eqno value="200"/><A value="-8"/><B value="1"/></VaporPressure>
 <AntoineVaporPressure><eqno value="10"/><A value="22"/><B value="3800"/><C value="-100"/><D value="7"/></AntoineVaporPressure>
 <UnifacVLE><group id="1" value="1"/><group id="2" value="3"/><group id="43" value="1"/></UnifacVLE></compound>
</compounds>`

// withDatabase returns the built-in catalog with a database: the named XML file or, for "", the package chemicals.
func withDatabase(files map[string]string, file string) (*catalog.Catalog, error) {
	database := folder("theirs", files)
	database.File = file
	return catalog.Load(builtInFolder(), database)
}

func TestChemSepFillsGapsAndOverridesNothing(t *testing.T) {
	c := testkit.Must(withDatabase(map[string]string{"a.xml": syntheticChemSep}, "a.xml"))
	ethanol, builtIn := testkit.Must(c.Resolve("ethanol")), testkit.Compound("ethanol")
	if ethanol.BoilingK != builtIn.BoilingK || ethanol.Psat.At(350) != builtIn.Psat.At(350) || ethanol.OpenChoice {
		t.Errorf("got %+v", ethanol)
	}
	testkit.Close(t, "dipole", ethanol.DipoleDebye.V, 2, 1e-9)
	acid := testkit.Must(c.Resolve("Valeric acid"))
	if acid.Formula != "C5H10O2" || !acid.Dimer.Associates() || acid.CriticalKPa.V != 3600 {
		t.Errorf("got %+v", acid)
	}
	expect.Equal(t, "groups", fmt.Sprint(acid.Groups[catalog.Original]), "[{1 1} {2 3} {42 1}]")
	testkit.Close(t, "Psat", acid.Psat.At(400), math.Exp(22-3800.0/300)/1000, 1e-12)
}

// The values are from an independent reading of release 8.32, at 350 K.
func TestChemSepCheckValues(t *testing.T) {
	name := testkit.Outside(t, "chemicals/Misc/ChemSep8.32.xml")
	c := testkit.Must(catalog.Load(catalog.Folder{FS: os.DirFS(filepath.Dir(name)), File: filepath.Base(name)}))
	for _, row := range testkit.ReadCSV(t, testkit.Outside(t, "../checks/chemsep_import.csv")) {
		got := testkit.Must(c.Resolve(row["name"]))
		testkit.Close(t, got.Name, 1000*got.Equations[0].At(350), row.Number("vapor_pressure_Pa"), 1e-8)
		testkit.Close(t, got.Name+", Antoine", 1000*got.Equations[1].At(350), row.Number("antoine_Pa"), 1e-8)
		testkit.Close(t, got.Name+", dipole", got.DipoleDebye.V, row.Number("dipole_D"), 1e-8)
		// Watson's rule carries the enthalpy from the boiling point to 350 K.
		watson := math.Pow((got.CriticalK.V-350)/(got.CriticalK.V-got.BoilingK.V), 0.38)
		testkit.Close(t, got.Name+", enthalpy", got.VaporizationJPerMol.V*watson, row.Number("dhvap_J_mol"), 0.02)
		if own := testkit.Compound(row["cas"]); own.Name != "furfural" && !slices.Equal(own.Groups[catalog.Original], got.Groups[catalog.Original]) {
			t.Errorf("%s has the groups %v, and not %v", got.Name, got.Groups[catalog.Original], own.Groups[catalog.Original])
		}
	}
}

// syntheticChemicals has made-up constants in the package's layout. Of the three equations of CAS 111-65-9, one is 20% too high.
var syntheticChemicals = map[string]string{
	"Misc/ChemSep1.xml": `<compounds><compound><CompoundID value="N-octane"/><CAS value="111-65-9"/>
		<MolecularWeight value="114"/><NormalBoilingPointTemperature value="400"/>
		<VaporPressure><eqno value="101"/><A value="22.7085"/><B value="-4400"/><Tmin value="200"/><Tmax value="560"/></VaporPressure>
		</compound></compounds>`,
	"Vapor Pressure/Landolt_antoine_V20.tsv": tabs(
		"CAS|Name|A|B|C|Tmin|Tmax",
		"111-65-9|Octane|22.526|4400|0|280|340",
		"111-65-9|Octane|22.527|4400|0|340|430",
		"95-47-6|o-Xylene |21|3400|-60|300|440",
		"106-42-3|p-Xylene|21|3300|-60|300|440"),
	"Identifiers/chemical identifiers a.tsv": tabs(
		"1|95-47-6|C8H10|106.165|CC1=CC=CC=C1C|i|CTQNGGLPUBDAKN-UHFFFAOYSA-N|1,2-dimethylbenzene|o-xylene|xylene|ox",
		"2|106-24-1|C10H18O|154.25|CC|i|GLZPCOQZEFWAFX-JXMROGBWSA-N|geranyl alcohol|geraniol|lemonol|pa"),
}

func TestChemicalsFolder(t *testing.T) {
	c := testkit.Must(withDatabase(syntheticChemicals, ""))
	octane := testkit.Must(c.Resolve("octane"))
	for tK, from := range map[float64]float64{300: 280, 380: 340} {
		if got := catalog.BestEquation(octane, []float64{tK, tK + 20}); got.TMinK != from {
			t.Errorf("at %g K: got %+v", tK, got)
		}
	}
	if len(c.DatabaseFiles()) != 2 {
		t.Errorf("the identifiers were not needed, but got %v", c.DatabaseFiles())
	}
	for name, want := range map[string]float64{
		"Lemonol": 154.25, "1,2-Dimethylbenzene": 106.165, "CTQNGGLPUBDAKN-UHFFFAOYSA-N": 106.165, "106-24-1": 154.25,
	} {
		if got, err := c.Resolve(name); err != nil || got.MolarMassGMol.V != want {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
	if _, err := c.Resolve("xylene"); err == nil || c.Knows("Pa") || len(c.DatabaseFiles()) != 3 {
		t.Errorf("got %v, %v", err, c.DatabaseFiles())
	}
}

func TestDamagedOrForeignDatabase(t *testing.T) {
	for want, content := range map[string]string{
		"root is <html>": "<html></html>", "not ChemSep's XML": "cas,name\n", "damaged, from line 4": syntheticChemSep[:400],
		`"2O" is not a number`: strings.Replace(syntheticChemSep, `"20"`, `"2O"`, 1),
	} {
		if _, err := withDatabase(map[string]string{"a.xml": content}, "a.xml"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	for name, want := range map[string]string{
		"Vapor Pressure/Landolt_antoine_V20.tsv": "Landolt_antoine_V20.tsv, row 2: column B", "Identifiers/chemical identifiers a.tsv": "a.tsv, row 1",
	} {
		files := maps.Clone(syntheticChemicals)
		files[name] = "CAS\tName\tA\tB\tC\n111-65-9\tOctane\t22\n"
		if _, err := withDatabase(files, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestNearMissIsNoNewCompound(t *testing.T) {
	c := testkit.Catalog()
	for isNew, names := range map[bool][]string{
		false: {"ethanl", "watr", "etahnol", "linalol", "isoproponal", "ethyl acteate", "H20", "xylene", "C4H10O", "methanoll", "1-propanl", "3"},
		true: {
			"geraniol", "hexanal", "octanal", "2-hexanol", "2-pentanol", "methyl lactate", "propene", "heptanal", "decanol", "SO2", "beta-pinene", "toluene",
			"butyl acetate", "1-heptanol", "pentanoic acid", "108-88-3", "ethane", "methane", "butene", "ethyl butyrate", "methyl propionate", "octane",
		},
	} {
		for _, name := range names {
			_, err := c.Resolve(name)
			if unknown, ok := errors.AsType[*catalog.UnknownError](err); !ok || (unknown.Unlisted("") != nil) != isNew {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

// chemSep loads synthetic compounds in ChemSep's layout, with no other source.
func chemSep(compounds string) (*catalog.Catalog, error) {
	database := folder("theirs.xml", map[string]string{
		"a.xml": `<?xml version="1.0"?><compounds version="1" library="ChemSep v9.9 data">` + compounds + `</compounds>`,
	})
	database.File = "a.xml"
	return catalog.Load(database)
}

// chemSepEntry loads one synthetic compound with the given elements.
func chemSepEntry(elements string) *vle.Compound {
	c := testkit.Must(chemSep(`<compound><CAS value=" 71-43-2 "/>` + elements + `</compound>`))
	return testkit.Must(c.Resolve("71-43-2"))
}

func TestChemSepUnits(t *testing.T) {
	got := chemSepEntry(`<CompoundID value=" Benzene"/><StructureFormula value="(CH)6"/><MolecularWeight value="78"/>
		<NormalBoilingPointTemperature value="300"/><CriticalTemperature value="400"/><CriticalPressure value="4900000"/>
		<AcentricityFactor value="-0.2"/><DipoleMoment value="0"/><UniquacR value="3.2"/><UniquacQ value="2.4"/>
		<HeatOfVaporization><eqno value="106"/><A value="6.4e7"/><B value="0.125"/><C value="1"/><D value="2"/>
			<E value="-2.370370370370370"/></HeatOfVaporization>
		<VaporPressure><eqno value="101"/><A value="1"/><B value="2"/><C value="3"/><D value="4"/><E value="5"/>
			<Tmin value="6"/><Tmax value="7"/></VaporPressure>
		<AntoineVaporPressure><eqno value="10"/><A value="20"/><B value="2500"/></AntoineVaporPressure>`)
	expect.Equal(t, "texts", []string{got.Name, got.Formula, got.Origins.Critical}, []string{"benzene", "C6H6", "ChemSep v9.9"})
	expect.Equal(t, "constants", []vle.Opt{got.MolarMassGMol, got.BoilingK, got.CriticalK, got.CriticalKPa, got.Acentric, got.DipoleDebye},
		[]vle.Opt{vle.Some(78), vle.Some(300), vle.Some(400), vle.Some(4900), vle.Some(-0.2), vle.Some(0)})
	expect.Equal(t, "size", got.Size, thermo.Size{R: 3.2, Q: 2.4, QPrime: 2.4})
	expect.Equal(t, "equations", got.Equations, []thermo.VaporPressure{
		{Form: thermo.DIPPR101, Coefficients: []float64{1, 2, 3, 4, 5}, TMinK: 6, TMaxK: 7, Source: "ChemSep v9.9"},
		{Form: thermo.AntoineLn, Coefficients: []float64{20, 2500, 0}, Source: "ChemSep v9.9, Antoine"},
	})
	// At Tr = 3/4 the exponent is 1/8 + 3/4 + 9/8 − 1 = 1, so the enthalpy is a quarter of 64000 J/mol.
	testkit.Close(t, "enthalpy", got.VaporizationJPerMol.V, 16000, 1e-12)
}

func TestChemSepValuesThatCountAsMissing(t *testing.T) {
	const enthalpy = `<HeatOfVaporization><eqno value="106"/><A value="4e7"/><B value="0.4"/></HeatOfVaporization>`
	const tb, tc = `<NormalBoilingPointTemperature value="300"/>`, `<CriticalTemperature value="400"/>`
	for name, elements := range map[string]string{
		"no Tb":            enthalpy + tc,
		"no Tc":            enthalpy + tb,
		"Tb at Tc":         enthalpy + tb + `<CriticalTemperature value="300"/>`,
		"another equation": strings.Replace(enthalpy, "106", "105", 1) + tb + tc,
	} {
		expect.Equal(t, name, chemSepEntry(elements).VaporizationJPerMol, vle.Opt{})
	}
	got := chemSepEntry(`<MolecularWeight value="0"/><CriticalPressure value="-1"/><UniquacR value="3"/>
		<VaporPressure><eqno value="101"/><A value="20"/></VaporPressure>`)
	expect.Equal(t, "constants", []vle.Opt{got.MolarMassGMol, got.CriticalKPa, got.Acentric, got.DipoleDebye}, make([]vle.Opt, 4))
	if got.Name != "71-43-2" || got.Size != (thermo.Size{}) || got.Psat != nil || got.OpenChoice {
		t.Errorf("got %+v", got)
	}
	_, err := chemSep(`<compound><CAS value="pseudo"/></compound>`)
	expect.Error(t, err, "it has no compound with a CAS number")
	_, err = chemSep(`<compound><CAS value="71-43-2"/><UniquacR value="NaN"/></compound>`)
	expect.Error(t, err, `"NaN" is not a number`)
}

// The rule is: ids 1 to 8 stay, 10 to 70 fall by one, a few higher ones stay, and any other leaves the compound without groups.
func TestChemSepGroupNumbers(t *testing.T) {
	for theirs, standard := range map[int]int{0: 0, 1: 1, 8: 8, 9: 0, 10: 9, 15: 14, 70: 69, 71: 0, 72: 72, 118: 118, 119: 0} {
		var want []vle.GroupCount
		if standard > 0 {
			want = []vle.GroupCount{{ID: 2, Count: 3}, {ID: standard, Count: 1}}
		}
		got := chemSepEntry(fmt.Sprintf(`<UnifacVLE><group id="2" value="3"/><group id="%d" value="1"/></UnifacVLE>`, theirs))
		expect.Equal(t, fmt.Sprint("group ", theirs), got.Groups[catalog.Original], want)
	}
	expect.Equal(t, "a count of 0", len(chemSepEntry(`<UnifacVLE><group id="2" value="0"/></UnifacVLE>`).Groups), 0)

	const dortmund = `<ModifiedUnifac><group id="14" value="1"/></ModifiedUnifac>`
	expect.Equal(t, "a straight alcohol", chemSepEntry(`<Family value="27"/>`+dortmund).Groups,
		map[string][]vle.GroupCount{catalog.Dortmund: {{ID: 14, Count: 1}}})
	expect.Equal(t, "a branched alcohol", len(chemSepEntry(`<Family value="46"/>`+dortmund).Groups), 0)
}

func TestChemSepFamilies(t *testing.T) {
	for _, c := range []struct{ code, formula, want string }{
		{code: "46", formula: "C3H8O", want: "alcohol"},
		{code: "55", formula: "HCOOCH3", want: "ester"},
		{code: "55", formula: "SF6"},
		{code: "38", formula: "CH3CN", want: "nitrile"},
		{code: "1", formula: "CH4"},
	} {
		got := chemSepEntry(`<Family value="` + c.code + `"/><StructureFormula value="` + c.formula + `"/>`)
		expect.Equal(t, c.formula, got.Family, c.want)
	}
}

func TestDatabaseFillsEachGap(t *testing.T) {
	const entry = `<compound><CompoundID value="%s"/><CAS value="%s"/><StructureFormula value="C6H6"/><Family value="26"/>
		<MolecularWeight value="1"/><NormalBoilingPointTemperature value="2"/><CriticalTemperature value="4"/><CriticalPressure value="5000"/>
		<AcentricityFactor value="6"/><DipoleMoment value="0"/><UniquacR value="7"/><UniquacQ value="8"/>
		<HeatOfVaporization><eqno value="106"/><A value="9000"/></HeatOfVaporization>
		<UnifacVLE><group id="1" value="2"/></UnifacVLE><ModifiedUnifac><group id="1" value="3"/></ModifiedUnifac></compound>`
	database := folder("theirs.xml", map[string]string{"a.xml": `<compounds library="theirs">` +
		fmt.Sprintf(entry, "benzol", "71-43-2") + fmt.Sprintf(entry, "spirit", vle.EthanolCAS) + `</compounds>`})
	database.File = "a.xml"
	c := testkit.Must(catalog.Load(builtInFolder(), database, folder("mine", map[string]string{"compounds.csv": "cas,name\n71-43-2,benzene\n"})))

	expect.Equal(t, "a compound with only a name", testkit.Must(c.Resolve("benzene")), &vle.Compound{
		Component: vle.Component{Name: "benzene", CAS: "71-43-2"}, Formula: "C6H6", Family: "ketone",
		MolarMassGMol: vle.Some(1), BoilingK: vle.Some(2), CriticalK: vle.Some(4), CriticalKPa: vle.Some(5),
		Acentric: vle.Some(6), DipoleDebye: vle.Some(0), VaporizationJPerMol: vle.Some(9),
		Size:   thermo.Size{R: 7, Q: 8, QPrime: 8},
		Groups: map[string][]vle.GroupCount{catalog.Original: {{ID: 1, Count: 2}}, catalog.Dortmund: {{ID: 1, Count: 3}}},
		Origins: vle.Origins{
			Identity: "mine", MolarMass: "theirs", Boiling: "theirs", Critical: "theirs", Acentric: "theirs",
			Dipole: "theirs", Vaporization: "theirs", Size: "theirs", UNIFAC: "theirs", Dortmund: "theirs",
		},
	})
	// Built-in ethanol lacks only its dipole.
	want := *testkit.Compound("ethanol")
	want.DipoleDebye, want.Origins.Dipole = vle.Some(0), "theirs"
	expect.Equal(t, "a complete compound", testkit.Must(c.Resolve("spirit")), &want)
	if testkit.Must(c.Resolve("spirit")) != testkit.Must(c.Resolve("ethanol")) {
		t.Error("one compound is two objects")
	}
	expect.Equal(t, "the file", c.DatabaseFiles(), []catalog.UsedFile{
		{Name: "theirs.xml", SHA256: fmt.Sprintf("%x", sha256.Sum256(testkit.Must(fs.ReadFile(database.FS, "a.xml"))))},
	})
}

func TestLaterDatabaseGoesFirst(t *testing.T) {
	release := func(boilingK string) string {
		return `<compounds><compound><CAS value="71-43-2"/><NormalBoilingPointTemperature value="` + boilingK + `"/></compound></compounds>`
	}
	older := folder("older", map[string]string{"a.xml": release("350")})
	older.File = "a.xml"
	newer := folder("newer", map[string]string{
		"chemicals/Misc/ChemSep7.xml":                      release("351"),
		"chemicals/Misc/ChemSep8.xml":                      release("352"),
		"chemicals/Vapor Pressure/Landolt_antoine_V20.tsv": "CAS\tA\tB\tC\n",
	})
	got := testkit.Must(testkit.Must(catalog.Load(older, newer)).Resolve("71-43-2"))
	if got.BoilingK.V != 352 || got.Origins.Boiling != "ChemSep" {
		t.Errorf("got %g K from %s", got.BoilingK.V, got.Origins.Boiling)
	}
}
