package catalog_test

import (
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// only returns a catalog of just these synthetic files.
func only(files map[string]string) *catalog.Catalog {
	return testkit.Must(catalog.Load(folder("data/mine", files)))
}

func TestEachColumnReachesItsField(t *testing.T) {
	c := only(map[string]string{
		"compounds.csv": "cas,name,synonyms,inchikey,formula,family,molar_mass_g_mol,tb_K,dhvap_tb_J_mol,tc_K,pc_kPa,omega,dipole_D," +
			"uniquac_r,uniquac_q,unifac_groups,dortmund_groups,psrk_groups,lcvm_groups,ws_groups," +
			"source_identity,source_tb,source_critical,source_omega,source_dipole,source_dhvap,source_uniquac,source_unifac,source_dortmund\n" +
			"0071-43-2,x,y; z,KEY,C6H6,aromatic,1,2,3,4,5,-6,0,0.7,8,1:2;3:1,4:5,6:7,8:9,10:11,a,b,c,d,e,f,g,h,\n",
		"dimerization.csv": "cas,L,M/K\n71-43-2,-10,3000\n",
	})
	expect.Equal(t, "compound", testkit.Must(c.Resolve("z")), &vle.Compound{
		Component: vle.Component{Name: "x", CAS: "71-43-2"}, Synonyms: []string{"y", "z"}, InChIKey: "KEY", Formula: "C6H6", Family: "aromatic",
		MolarMassGMol: vle.Some(1), BoilingK: vle.Some(2), VaporizationJPerMol: vle.Some(3),
		CriticalK: vle.Some(4), CriticalKPa: vle.Some(5), Acentric: vle.Some(-6), DipoleDebye: vle.Some(0),
		Size:  thermo.Size{R: 0.7, Q: 8, QPrime: 8},
		Dimer: thermo.Dimer{L: -10, M: 3000},
		Groups: map[string][]vle.GroupCount{
			"original": {{ID: 1, Count: 2}, {ID: 3, Count: 1}}, "dortmund": {{ID: 4, Count: 5}},
			"psrk": {{ID: 6, Count: 7}}, "lcvm": {{ID: 8, Count: 9}}, "ws": {{ID: 10, Count: 11}},
		},
		Origins: vle.Origins{
			Identity: "mine: a", MolarMass: "mine: a", Boiling: "mine: b", Critical: "mine: c", Acentric: "mine: d",
			Dipole: "mine: e", Vaporization: "mine: f", Size: "mine: g", UNIFAC: "mine: h", Dortmund: "mine",
		},
	})
}

func TestEmptyCellsOverrideNothing(t *testing.T) {
	c := testkit.Must(load(map[string]string{"compounds.csv": "cas,name,formula,omega,uniquac_r,unifac_groups\n64-17-5,,,,9,\n"}))
	got, want := *testkit.Must(c.Resolve("ethanol")), *testkit.Compound("ethanol")
	// The r without a q is not taken. Synonyms and origins are not compared.
	expect.Equal(t, "origin of Tb", got.Origins.Boiling, want.Origins.Boiling)
	got.Synonyms, got.Origins = want.Synonyms, want.Origins
	expect.Equal(t, "ethanol", got, want)
}

func TestPreferredVaporPressure(t *testing.T) {
	const header = "cas,form,coefficients,t_min_K,t_max_K,source,preferred\n"
	const first = "71-43-2,antoine_ln,1;2;3,280,380,first,1\n"
	for preferred, want := range map[string]string{"0": "first", "1": "second", "": "second"} {
		c := only(map[string]string{
			"compounds.csv":      "cas,name\n71-43-2,benzene\n",
			"vapor_pressure.csv": header + first + "71-43-2,antoine_ln,4;5;6,,,second," + preferred,
		})
		got := testkit.Must(c.Resolve("benzene"))
		expect.Equal(t, "with preferred = "+preferred, got.Psat.Source, want)
		expect.Equal(t, "equations", got.Equations, []thermo.VaporPressure{
			{Form: thermo.AntoineLn, Coefficients: []float64{1, 2, 3}, TMinK: 280, TMaxK: 380, Source: "first"},
			{Form: thermo.AntoineLn, Coefficients: []float64{4, 5, 6}, Source: "second"},
		})
	}
}

func TestWhichAcidsGetAnEstimatedDimer(t *testing.T) {
	for _, c := range []struct {
		name, formula, family, stated string
		want                          thermo.Dimer
	}{
		{name: "four carbons", formula: "C4H8O2", family: vle.CarboxylicAcid, want: thermo.DimerOfChain(4)},
		{name: "three carbons", formula: "C3H6O2", family: vle.CarboxylicAcid},
		{name: "a further group", formula: "C4H8O3", family: vle.CarboxylicAcid},
		{name: "an ester", formula: "C4H8O2", family: "ester"},
		{name: "stated constants", formula: "C4H8O2", family: vle.CarboxylicAcid, stated: "71-43-2,-9,2000", want: thermo.Dimer{L: -9, M: 2000}},
	} {
		got := only(map[string]string{
			"compounds.csv":    "cas,name,formula,family\n71-43-2,x," + c.formula + "," + c.family,
			"dimerization.csv": "cas,L,M/K\n" + c.stated,
		})
		expect.Equal(t, c.name, testkit.Must(got.Resolve("x")).Dimer, c.want)
	}
}

func TestFaultyRows(t *testing.T) {
	const cubicHeader = "cas,model,tc_K,pc_kPa,omega,coefficients\n"
	for _, c := range []struct{ file, content, want string }{
		{file: "compounds.csv", content: "cas,name\n71-43-2,", want: "column name is empty"},
		{file: "compounds.csv", content: "cas,name,tb_K\n71-43-2,x,0", want: "column tb_K: 0 is not positive"},
		{file: "compounds.csv", content: "cas,name,unifac_groups\n71-43-2,x,1:0", want: `"1:0" is not subgroup:count`},
		{file: "compounds.csv", content: "cas,name,unifac_groups\n71-43-2,x,CH3:1", want: `"CH3:1" is not subgroup:count`},
		{file: "compounds.csv", content: "cas,name,unifac_groups\n71-43-2,x,1", want: `"1" is not subgroup:count`},
		{file: "dimerization.csv", content: "cas,L,M/K\n71-43-2,1,2", want: "CAS number 71-43-2 is in no compounds.csv"},
		{file: "dimerization.csv", content: "cas,L,M/K\nbenzene,1,2", want: `"benzene" is not a CAS number`},
		{file: "cubic.csv", content: cubicHeader + "64-17-5,psrk,0,1,0.1,", want: "must be positive"},
		{file: "cubic.csv", content: cubicHeader + "64-17-5,psrk,1,0,0.1,", want: "must be positive"},
		{file: "cubic.csv", content: cubicHeader + "64-17-5,psrk,1,1,0.1,1;2;3;4", want: "at most 3 coefficients"},
		{file: "unifac_interactions.csv", content: "variant,main_m,main_n,a\noriginal,1.5,2,3", want: `main_m: "1.5" is not a whole number`},
		{file: "vocabulary.csv", content: "means,pl\n,woda", want: "column means is empty"},
		{file: "vocabulary.csv", content: "means,cas,pl\nwater,7732-18-4,woda", want: "mistyped"},
	} {
		ethanol := folder("first", map[string]string{"compounds.csv": "cas,name\n64-17-5,ethanol\n"})
		_, err := catalog.Load(ethanol, folder("mine", map[string]string{c.file: c.content}))
		expect.Error(t, err, "catalog mine: "+c.file+", row 2: ")
		expect.Error(t, err, c.want)
	}
}

func TestIsTable(t *testing.T) {
	for _, c := range []struct {
		file, content string
		want          bool
	}{
		{file: "compounds.csv", content: "name,cas\n", want: true},
		{file: "compounds.csv", content: "x1,y1\n"},
		{file: "data.csv", content: "name,cas\n"},
	} {
		expect.Equal(t, c.file+" with "+c.content, catalog.IsTable(c.file, []byte(c.content)), c.want)
	}
	expect.Equal(t, "files", catalog.Files(), []string{
		"compounds.csv", "vapor_pressure.csv", "dimerization.csv", "cubic.csv", "unifac_subgroups.csv", "unifac_interactions.csv", "vocabulary.csv",
	})
}

func TestHalfASizeIsReportedAndNotCredited(t *testing.T) {
	want := testkit.Compound("ethanol")
	for _, column := range []string{"uniquac_r", "uniquac_q"} {
		c := testkit.Must(load(map[string]string{"compounds.csv": "cas,name," + column + "\n64-17-5,ethanol,9\n"}))
		got := testkit.Must(c.Resolve("ethanol"))
		expect.Same(t, "size", got.Size, want.Size)
		expect.Same(t, "origin", got.Origins.Size, want.Origins.Size)
		if p := c.Problems(); len(p) != 1 || p[0].Severity != vle.Warning || !strings.Contains(p[0].String(), column+" of ethanol is not used") {
			t.Errorf("%s: got the problems %v", column, p)
		}
	}
	whole := testkit.Must(load(map[string]string{"compounds.csv": "cas,name,uniquac_r,uniquac_q\n64-17-5,ethanol,9,8\n"}))
	expect.Equal(t, "problems of a whole size", whole.Problems(), nil)
}

func TestTcAndPcHaveTheirOwnOrigins(t *testing.T) {
	builtIn := testkit.Compound("ethanol").Origins.Critical
	origins := func(c *catalog.Catalog) []string {
		o := testkit.Must(c.Resolve("ethanol")).Origins
		return []string{o.Critical, o.OfCriticalPressure()}
	}
	with := func(column string) *catalog.Catalog {
		mine := folder("mine", map[string]string{"compounds.csv": "cas,name," + column + "\n64-17-5,ethanol,5000\n"})
		return testkit.Must(catalog.Load(builtInFolder(), mine))
	}
	expect.List(t, "Tc alone", origins(with("tc_K")), "mine", builtIn)
	c := with("pc_kPa")
	expect.List(t, "Pc alone", origins(c), builtIn, "mine")
	testkit.Check(t, define(t, c, "{name: ethanol, tc_K: 500, source: Smith}"))
	expect.List(t, "and Tc defined", origins(c), "Smith", "mine")
}
