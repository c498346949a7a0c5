package catalog_test

import (
	"io/fs"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"congener/configs"
	"congener/internal/catalog"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestResolve(t *testing.T) {
	c := testkit.Catalog()
	for name, want := range map[string]string{
		"Ethanol": "64-17-5", " ethyl  alcohol ": "64-17-5", "000064-17-5": "64-17-5", "64–17–5": "64-17-5", "H₂O": "7732-18-5",
		"α-Pinene": "80-56-8", "alpha pinene": "80-56-8", "Propan-1-ol": "71-23-8", "InChIKey=LFQSCWFLJHTTHZ-UHFFFAOYSA-N": "64-17-5",
		"limonene": "5989-27-5", "C2H5OH": "64-17-5", "ÁGUA": "7732-18-5", "acetate d’ethyle": "141-78-6", "Пропанол-2": "67-63-0", "乙醇": "64-17-5",
		"LZCLXQDLBQLTDK-BYPYZUCNSA-N": "97-64-3", // an enantiomer of the racemate
	} {
		if got, err := c.Resolve(name); err != nil || got.CAS != want {
			t.Errorf("%q: got %v, %v; want %s", name, got, err, want)
		}
	}
	for name, want := range map[string]string{
		"linalol": `nearest is "linalool"`, "64-17-6": "check digit should be 5", "71-43-2": "not in the catalog",
		"C2H6O": "or of an isomer", "xylene": "unknown compound", "(-)-limonene": "unknown compound", "Benzol": "which is benzene",
		"UFLHIIWVXFIJGU-ONEGZZNKSA-N": "not in the catalog", // the trans isomer of cis-3-hexen-1-ol
	} {
		if _, err := c.Resolve(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", name, err, want)
		}
	}
}

// load returns the built-in catalog with a folder of files over it.
func load(files map[string]string) (*catalog.Catalog, error) {
	return catalog.Load(builtInFolder(), folder("mine", files))
}

func builtInFolder() catalog.Folder {
	return catalog.Folder{FS: testkit.Must(fs.Sub(configs.FS(), "constants"))}
}

func folder(name string, files map[string]string) catalog.Folder {
	content := fstest.MapFS{}
	for file, text := range files {
		content[file] = &fstest.MapFile{Data: []byte(text)}
	}
	return catalog.Folder{Name: name, FS: content}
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
		"compounds.csv, row 3: CAS number 71-43-3":  {"compounds.csv": "cas,name\n\n71-43-3,benzene\n"},
		`row 2: column tb_K: "hot" is not a number`: {"compounds.csv": "cas,name,tb_K\n71-43-2,benzene,hot\n"},
		"row 2: the form antoine_ln takes 3":        {"vapor_pressure.csv": "cas,form,coefficients\n64-17-5,antoine_ln,1;2\n"},
		"catalog mine: no such file or folder":      {},
	} {
		if _, err := load(files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestUNIFACMatchesThermo(t *testing.T) {
	type inputs struct {
		TK     float64 `json:"T_K"`
		X      []float64
		Groups []string
	}
	c := testkit.Catalog(testkit.Outside(t, "catalog"))
	cases := testkit.ThermoCases[inputs, struct{ Gamma []float64 }](t, "unifac_original", "unifac_dortmund", "unifac_psrk")
	for _, check := range cases {
		var compounds []*vle.Compound
		for _, cas := range check.CAS {
			compounds = append(compounds, testkit.Must(c.Resolve(cas)))
		}
		ln := make([]float64, len(compounds))
		groups := testkit.Must(c.UNIFAC(strings.TrimPrefix(check.Model, "unifac_"), compounds...))
		groups.At(check.Inputs.TK).LnGamma(check.Inputs.X, ln)
		for i := range ln {
			testkit.Close(t, check.Name, math.Exp(ln[i]), check.Expected.Gamma[i], 1e-9)
		}
	}
	if len(cases) != 15 {
		t.Errorf("%d cases", len(cases))
	}
}

// The textbook case of acetone + pentane at 307 K, which needs no third-party file.
func TestUNIFACTextbookExample(t *testing.T) {
	ln := make([]float64, 2)
	groups := testkit.Must(testkit.Catalog().UNIFAC(catalog.Original, testkit.Compound("acetone"), testkit.Compound("pentane")))
	groups.At(307).LnGamma([]float64{0.047, 0.953}, ln)
	testkit.Near(t, "acetone", math.Exp(ln[0]), 4.99, 0.005)
	testkit.Near(t, "pentane", math.Exp(ln[1]), 1.005, 0.0005)
}

func TestMissingGroupPairIsAnError(t *testing.T) {
	c := testkit.Must(load(map[string]string{
		"compounds.csv":        "cas,name,unifac_groups\n75-18-3,dimethyl sulfide,1:1;901:1\n",
		"unifac_subgroups.csv": "variant,subgroup_id,main_group_id,main_group,R,Q\noriginal,901,90,CH2S,1.6,1.4\n",
	}))
	_, err := c.UNIFAC(catalog.Original, testkit.Must(c.Resolve("75-18-3")), testkit.Compound("water"))
	expect.Error(t, err, "groups CH2 (1) and CH2S (90)")
}

// A term with two meanings would take the later one in silence.
func TestVocabularyAgreesWithItselfAndTheCatalog(t *testing.T) {
	c := testkit.Catalog()
	for _, row := range testkit.ReadCSV(t, testkit.Root("configs", "constants", "vocabulary.csv")) {
		if known, err := c.Resolve(row["cas"]); err == nil && known.Name != row["means"] {
			t.Errorf("%s is %s, and not %s", row["cas"], known.Name, row["means"])
		}
		for language, terms := range row {
			for term := range strings.SplitSeq(terms, ";") {
				if language == "means" || language == "cas" || term == "" || term[0] == '(' {
					continue
				}
				if got := c.Translate(strings.TrimSuffix(term, "*")); got != row["means"] {
					t.Errorf("%q means %q, and not %q", term, got, row["means"])
				}
			}
		}
	}
}

func TestUserExtendsTheVocabulary(t *testing.T) {
	c := testkit.Must(load(map[string]string{"vocabulary.csv": "means,pl\nwater,woda\nliquid,ciecz*\n"}))
	if water, err := c.Resolve("Woda"); err != nil || water.Name != "water" || c.Translate("x (cieczy)") != "x (liquid)" {
		t.Errorf("got %v, %v, %q", water, err, c.Translate("x (cieczy)"))
	}
}
