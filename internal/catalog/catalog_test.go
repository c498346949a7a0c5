package catalog_test

import (
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"congener/configs"
	"congener/internal/catalog"
	"congener/internal/testkit"
	"congener/internal/thermo"
)

func TestResolve(t *testing.T) {
	c := testkit.Catalog()
	for name, want := range map[string]string{
		"Ethanol": "64-17-5", " ethyl  alcohol ": "64-17-5", "000064-17-5": "64-17-5", "64–17–5": "64-17-5", "H₂O": "7732-18-5",
		"α-Pinene": "80-56-8", "alpha pinene": "80-56-8", "Propan-1-ol": "71-23-8", "InChIKey=LFQSCWFLJHTTHZ-UHFFFAOYSA-N": "64-17-5",
		"LZCLXQDLBQLTDK-BYPYZUCNSA-N": "97-64-3", // an enantiomer of the racemate
	} {
		if got, err := c.Resolve(name); err != nil || got.CAS != want {
			t.Errorf("%q: got %v, %v; want %s", name, got, err, want)
		}
	}
	for name, want := range map[string]string{
		"linalol": `nearest is "linalool"`, "64-17-6": "check digit should be 5", "71-43-2": "not in the catalog",
		"UFLHIIWVXFIJGU-ONEGZZNKSA-N": "not in the catalog", // the trans isomer of cis-3-hexen-1-ol
	} {
		if _, err := c.Resolve(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", name, err, want)
		}
	}
}

func load(files map[string]string) (*catalog.Catalog, error) {
	folder := fstest.MapFS{}
	for name, content := range files {
		folder[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return catalog.Load(catalog.Folder{FS: testkit.Must(fs.Sub(configs.FS(), "constants"))}, catalog.Folder{Name: "mine", FS: folder})
}

func TestLaterCatalogAddsAndOverrides(t *testing.T) {
	c := testkit.Must(load(map[string]string{
		"compounds.csv": "\ufeffcas;name;formula;family;molar_mass_g_mol\r\n109-52-4;valeric acid;C5H10O2;carboxylic acid;\r\n64-17-5;spirit;;;46,1\r\n",
	}))
	acid, ethanol := testkit.Must(c.Resolve("valeric acid")), testkit.Must(c.Resolve("ethanol"))
	if acid.MolarMassGMol.OK || acid.Psat != nil || acid.Dimer != thermo.DimerOfChain(5) {
		t.Errorf("missing constants must stay missing, and the dimer be estimated: %+v", acid)
	}
	if ethanol.Name != "spirit" || ethanol.MolarMassGMol.V != 46.1 || !ethanol.BoilingK.OK {
		t.Errorf("got %+v", ethanol)
	}
}

func TestFaultsNameFileAndRow(t *testing.T) {
	for want, files := range map[string]map[string]string{
		"compounds.csv, row 3: CAS number 71-43-3":     {"compounds.csv": "cas,name\n\n71-43-3,benzene\n"},
		`row 2: column tb_K: "hot" is not a number`:    {"compounds.csv": "cas,name,tb_K\n71-43-2,benzene,hot\n"},
		"row 2: the form antoine_ln takes 3":           {"vapor_pressure.csv": "cas,form,coefficients\n64-17-5,antoine_ln,1;2\n"},
		"catalog mine: no such folder, or it holds no": {},
	} {
		if _, err := load(files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
