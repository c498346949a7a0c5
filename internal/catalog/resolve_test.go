package catalog_test

import (
	"errors"
	"testing"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestFold(t *testing.T) {
	for name, want := range map[string]string{
		"Ethyl_Acetate.": "ethylacetate", "1,1-Di x": "1,1dix", "β–Pinene.": "betapinene", "γ_δ −x": "gammadeltax",
		"H₂O": "h2o", "eth\u00adanol": "ethanol",
	} {
		expect.Equal(t, name, catalog.Fold(name), want)
	}
}

func TestCheckCAS(t *testing.T) {
	// For water, 8·1 + 1·2 + 2·3 + 3·4 + 7·5 + 7·6 = 105.
	expect.Equal(t, "water", testkit.Must(catalog.CheckCAS("007732-18-5")), "7732-18-5")
	for cas, want := range map[string]string{"7732-18-0": "should be 5", "7732-185": "is not a CAS number", "": "is not a CAS number"} {
		_, err := catalog.CheckCAS(cas)
		expect.Error(t, err, want)
	}
}

// overlapping has synthetic names and keys that compete with each other.
func overlapping() *catalog.Catalog {
	return only(map[string]string{
		"compounds.csv": "cas,name,synonyms,inchikey\n" +
			"71-43-2,Zeta,shared;alpha;twice;Twice,AAAAAAAAAAAAAA-UHFFFAOYSA-N\n" +
			"108-88-3,alpha,shared,AAAAAAAAAAAAAA-BBBBBBBBBB-N\n" +
			"64-17-5,gamma,,CCCCCCCCCCCCCC-BBBBBBBBBB-N\n",
		"vocabulary.csv": "means,cas,pl\nother,64-17-5,alpha;numer\nZeta,,dzeta\nshared,,wspolny\nwater,7732-18-5,woda\n",
	})
}

func TestWhichNameCounts(t *testing.T) {
	c := overlapping()
	for _, test := range []struct{ why, name, want string }{
		{why: "a name before a synonym or a term", name: "alpha", want: "alpha"},
		{why: "a synonym that is listed twice", name: "twice", want: "Zeta"},
		{why: "a term with a number", name: "numer", want: "gamma"},
		{why: "a term with only a meaning", name: "dzeta", want: "Zeta"},
		{why: "a number with a label", name: "cas 71−43−2", want: "Zeta"},
		{why: "an exact key before the skeleton", name: "AAAAAAAAAAAAAA-BBBBBBBBBB-N", want: "alpha"},
		{why: "the known key leaves the stereochemistry open", name: "AAAAAAAAAAAAAA-DDDDDDDDDD-N", want: "Zeta"},
		{why: "the given key does", name: "cccccccccccccc-uhfffaoysa-n", want: "gamma"},
	} {
		if got, err := c.Resolve(test.name); err != nil || got.Name != test.want {
			t.Errorf("%s: got %v, %v", test.why, got, err)
		}
	}
	for name, want := range map[string]string{
		"shared":                      `"shared" may be alpha (108-88-3) or Zeta (71-43-2)`,
		"CCCCCCCCCCCCCD-UHFFFAOYSA-N": "InChIKey CCCCCCCCCCCCCD-UHFFFAOYSA-N is not in the catalog",
		"50-00-0":                     "CAS number 50-00-0 is not in the catalog",
		"name:omega":                  `unknown compound "omega"; the nearest is "Zeta"`,
		"pl":                          catalog.UnknownCompoundAdvice,
	} {
		_, err := c.Resolve(name)
		expect.Error(t, err, want)
	}
	for name, want := range map[string]bool{
		"alpha": true, "71-43-2": true, "numer": true, "dzeta": true, "shared": false, "wspolny": false, "woda": false, "other": false,
	} {
		expect.Equal(t, "knows "+name, c.Knows(name), want)
	}
	expect.Equal(t, "all", lists.Map(testkit.Must(c.All()), func(c *vle.Compound) string { return c.Name }), []string{"alpha", "gamma", "Zeta"})
	expect.Equal(t, "files of databases", len(c.DatabaseFiles()), 0)
	expect.Equal(t, "the columns that hold no terms", c.Translate("64-17-5 Other"), "64-17-5 Other")
}

func unknown(t *testing.T, c *catalog.Catalog, name string) *catalog.UnknownError {
	t.Helper()
	_, err := c.Resolve(name)
	e, ok := errors.AsType[*catalog.UnknownError](err)
	if !ok {
		t.Fatalf("%s: got %v", name, err)
	}
	return e
}

func TestUnlistedCompound(t *testing.T) {
	c := overlapping()
	expect.Equal(t, "by a term", unknown(t, c, "woda").Unlisted("").Component, vle.Component{Name: "water", CAS: vle.WaterCAS})
	expect.Equal(t, "by a number", unknown(t, c, "50-00-0").Unlisted("").Component, vle.Component{Name: "50-00-0", CAS: "50-00-0"})

	acid := unknown(t, c, "Valeric Acid").Unlisted("CH3(CH2)3COOH")
	expect.Equal(t, "texts", []string{acid.CAS, acid.Formula, acid.Origins.MolarMass}, []string{"name:valericacid", "C5H10O2", "the input"})
	testkit.Near(t, "molar mass", acid.MolarMassGMol.V, 102.133, 1e-9)
	if !acid.Unlisted || acid.Dimer != thermo.DimerOfChain(5) {
		t.Errorf("got %+v", acid)
	}
	if unknown(t, c, "sulfuric acid").Unlisted("").IsAcid() {
		t.Error("sulfuric acid is taken for a carboxylic one")
	}
}

func TestLimitsOfANearMiss(t *testing.T) {
	c := only(map[string]string{"compounds.csv": "cas,name,synonyms\n71-43-2,qrsw,qrswqrswqr;jkvjkvjkv;xx yyzzxxy;H2O\n"})
	for _, test := range []struct {
		name, formula string
		wantNew       bool
	}{
		{name: "qrs", wantNew: true}, // three letters are too few to tell
		{name: "qrsx"},
		{name: "qrsx", formula: "CH4", wantNew: true},
		{name: "qrxx", wantNew: true},
		{name: "qrswqrswxx"},                // ten letters may be two edits off
		{name: "qrswqrsxxx", wantNew: true}, // but not three
		{name: "jkvjkvjxx", wantNew: true},  // nine letters may not
		{name: "xx yyzzxqq", wantNew: true}, // nor may several words
		{name: "H20"},
		{name: "C2H4"},                  // a formula that may have isomers
		{name: "CH4", wantNew: true},    // one that cannot
		{name: "CH3CH3", wantNew: true}, // one that shows the structure
	} {
		if isNew := unknown(t, c, test.name).Unlisted(test.formula) != nil; isNew != test.wantNew {
			t.Errorf("%s: new is %t", test.name, isNew)
		}
	}
	expect.Error(t, unknown(t, c, "H20"), `the nearest is "qrsw"`)
}

func TestFormulas(t *testing.T) {
	for formula, want := range map[string]string{
		"CH3(CH2)2OH": "C3H8O", "C(C(CH3)3)2Cl2": "C9H18Cl2", "BrCH3": "CH3Br", "HCl": "ClH", "H2O": "H2O", "(((H)2)3)4": "H24",
		"((((H))))": "", "C(H": "", "CH)": "", "()": "", "": "", "water": "", "C2 H6": "",
	} {
		atoms := catalog.ParseFormula(formula)
		if got := atoms.Hill(); got != want || (atoms == nil) != (want == "") {
			t.Errorf("%q: got %v, want %q", formula, atoms, want)
		}
	}
	// These are the usual molar masses of the handbooks.
	for formula, want := range map[string]float64{
		"C2H5OH": 46.07, "CHCl3": 119.38, "SF6": 146.06, "CH3I": 141.94, "C2H5Br": 108.97, "NH3": 17.03, "D2O": 20.03, "Si(CH3)4": 88.22,
	} {
		testkit.Near(t, formula, catalog.ParseFormula(formula).MolarMassGMol().V, want, 0.015)
	}
	for _, formula := range []string{"", "CXx"} {
		expect.Equal(t, "molar mass of "+formula, catalog.ParseFormula(formula).MolarMassGMol(), vle.Opt{})
	}
}
