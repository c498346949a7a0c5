package catalog_test

import (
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
	"testing/fstest"

	"congener/configs"
	"congener/internal/catalog"
	"congener/internal/testkit"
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

func withDatabase(files map[string]string, file string) (*catalog.Catalog, error) {
	folder := fstest.MapFS{}
	for name, content := range files {
		folder[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return catalog.Load(catalog.Folder{FS: testkit.Must(fs.Sub(configs.FS(), "constants"))}, catalog.Folder{Name: "theirs", FS: folder, File: file})
}

func TestChemSepFillsGapsAndOverridesNothing(t *testing.T) {
	c := testkit.Must(withDatabase(map[string]string{"a.xml": syntheticChemSep}, "a.xml"))
	ethanol, builtIn := testkit.Must(c.Resolve("ethanol")), testkit.Compound("ethanol")
	if ethanol.BoilingK != builtIn.BoilingK || ethanol.Psat.At(350) != builtIn.Psat.At(350) || ethanol.OpenChoice {
		t.Errorf("got %+v", ethanol)
	}
	testkit.Close(t, "dipole", ethanol.DipoleDebye.V, 2, 1e-9)
	acid := testkit.Must(c.Resolve("Valeric acid"))
	if acid.Formula != "C5H10O2" || !acid.Dimer.Associates() || acid.CriticalKPa.V != 3600 || fmt.Sprint(acid.Groups[catalog.Original]) != "[{1 1} {2 3} {42 1}]" {
		t.Errorf("got %+v", acid)
	}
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
	"Misc/ChemSep1.xml": `<compounds><compound><CompoundID value="N-octane"/><CAS value="111-65-9"/><MolecularWeight value="114"/><NormalBoilingPointTemperature value="400"/>
		<VaporPressure><eqno value="101"/><A value="22.7085"/><B value="-4400"/><Tmin value="200"/><Tmax value="560"/></VaporPressure></compound></compounds>`,
	"Vapor Pressure/Landolt_antoine_V20.tsv": "CAS\tName\tA\tB\tC\tTmin\tTmax\n111-65-9\tOctane\t22.526\t4400\t0\t280\t340\n111-65-9\tOctane\t22.527\t4400\t0\t340\t430\n" +
		"95-47-6\to-Xylene \t21\t3400\t-60\t300\t440\n106-42-3\tp-Xylene\t21\t3300\t-60\t300\t440\n",
	"Identifiers/chemical identifiers a.tsv": "1\t95-47-6\tC8H10\t106.165\tCC1=CC=CC=C1C\ti\tCTQNGGLPUBDAKN-UHFFFAOYSA-N\t1,2-dimethylbenzene\to-xylene\txylene\tox\n" +
		"2\t106-24-1\tC10H18O\t154.25\tCC\ti\tGLZPCOQZEFWAFX-JXMROGBWSA-N\tgeranyl alcohol\tgeraniol\tlemonol\tpa\n",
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
	for name, want := range map[string]float64{"Lemonol": 154.25, "1,2-Dimethylbenzene": 106.165, "CTQNGGLPUBDAKN-UHFFFAOYSA-N": 106.165, "106-24-1": 154.25} {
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
	for isNew, names := range map[bool][]string{
		false: {"ethanl", "watr", "etahnol", "linalol", "isoproponal", "ethyl acteate", "H20", "xylene", "C4H10O", "methanoll", "1-propanl", "3"},
		true: {
			"geraniol", "hexanal", "octanal", "2-hexanol", "2-pentanol", "methyl lactate", "propene", "heptanal", "decanol", "SO2", "beta-pinene", "toluene",
			"butyl acetate", "1-heptanol", "pentanoic acid", "108-88-3", "ethane", "methane", "butene", "ethyl butyrate", "methyl propionate", "octane",
		},
	} {
		for _, name := range names {
			_, err := testkit.Catalog().Resolve(name)
			if unknown, ok := errors.AsType[*catalog.UnknownError](err); !ok || (unknown.Unlisted("") != nil) != isNew {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
