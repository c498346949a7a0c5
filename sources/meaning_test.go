package sources

import (
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/vle"
)

// meaningCase is a table of ethanol + water, with ⏎ for its line breaks; its readings, parted by " | "; and a pattern
// for its warnings and errors, which is empty if there must be none.
type meaningCase struct{ table, readings, problems string }

func checkMeanings(t *testing.T, rule string, cases []meaningCase) {
	t.Helper()
	rules := parseRules(t, `[{match: "*", `+rule+`}]`)
	for _, c := range cases {
		f := Read("table.csv", []byte(strings.ReplaceAll(c.table, "⏎", "\n")+"\n"), rules, builtIn)
		if got := strings.Join(lists.Map(f.Readings, showReading), " | "); got != c.readings && c.readings != "*" {
			t.Errorf("%s\n got %s\nwant %s", c.table, got, c.readings)
		}
		grave := lists.Filter(f.Problems, func(p vle.Problem) bool { return p.Severity != vle.Info })
		got := strings.Join(lists.Map(grave, showProblem), " | ")
		if (got == "") != (c.problems == "") || !testkit.Matches(c.problems, got) {
			t.Errorf("%s\n got the problems %q\nwant %q", c.table, got, c.problems)
		}
	}
}

const semicolons = "delimiter: semicolon, components: [ethanol, water]"

// inEachPlace returns tables that have a pressure of 9 in the unit: in a header, in a cell, and above the table.
func inEachPlace(unit, pKPa, problems string) []meaningCase {
	want := "T=350 P=" + pKPa + " x1=0.1"
	return []meaningCase{
		{"T/K;P/" + unit + ";x1⏎350;9;0.1", want, problems},
		{"T/K;P [" + unit + "];x1⏎350;9;0.1", want, problems},
		{"T/K;P;x1⏎350;9 " + unit + ";0.1", want, problems},
		{"P = 9 " + unit + "⏎T/K;x1⏎350;0.1", want, problems},
		{"P/" + unit + " = 9⏎T/K;x1⏎350;0.1", want, problems},
	}
}

func TestPressuresThatCountFromTheAtmosphere(t *testing.T) {
	const gauge, vacuum = `^warning[^|]*gauge pressure.*101.325 kPa[^|]*$`, `^warning[^|]*count down[^|]*$`
	var cases []meaningCase
	for _, unit := range []string{"barg", "bar(g)", "bar (G)", "bar g", "bar gauge", "bar-g", "barü", "bar (rel.)", "bar above atmospheric"} {
		cases = append(cases, inEachPlace(unit, "1001.33", gauge)...)
	}
	for _, unit := range []string{"bara", "bar(a)", "bar abs.", "bar (absolute)"} {
		cases = append(cases, inEachPlace(unit, "900", "")...)
	}
	const at9Barg = "T=350 P=1001.33 x1=0.1"
	checkMeanings(t, semicolons, slices.Concat(cases,
		inEachPlace("psig", "163.378", gauge), inEachPlace("kPaG", "110.325", gauge), inEachPlace("atü", "983.923", gauge),
		inEachPlace("kg/cm2 g", "983.923", gauge), inEachPlace("in Hg vacuum", "70.8475", vacuum), inEachPlace("mm Hg", "1.1999", ""),
		[]meaningCase{
			{"T/K;Gauge pressure (bar);x1⏎350;9;0.1", at9Barg, gauge},
			{"T/K;Relative pressure (bar);x1⏎350;9;0.1", at9Barg, gauge},
			{"T/K;Überdruck/bar;x1⏎350;9;0.1", at9Barg, gauge},
			{"T/K;表压/MPa;x1⏎350;0.9;0.1", at9Barg, gauge},
			{"T/K;Vacuum (kPa);x1⏎350;-60;0.1", "T=350 P=41.325 x1=0.1", vacuum},
			{"T/K;P/barg;u(P);x1⏎350;9;0.01;0.1", "T=350 P=1001.33±1 x1=0.1", gauge},
			{"T/K;P/barg;P/bara;x1⏎350;9;9.98;0.1", "T=350 P=998 x1=0.1", ""},
			{"T/K;P gauge;x1⏎350;9;0.1", "unreadable", "needs its unit"},
			{"Gauge pressure: 9 bar⏎T/K;x1⏎350;0.1", at9Barg, gauge},
			{"P (gauge) = 9 bar⏎T/K;x1⏎350;0.1", at9Barg, gauge},
			{"P =;9;bar(g)⏎T/K;x1⏎350;0.1", at9Barg, gauge},
			{"9 bar(g)⏎T/K;x1⏎350;0.1", at9Barg, gauge},
			{"All pressures are gauge.⏎T/K;P/bar;x1⏎350;9;0.1", at9Barg, gauge},
			{"T/K;P/bar;x1⏎350;9;0.1⏎Note: pressures in barg", at9Barg, gauge},
			{"Gauge pressure = 9 bar⏎T/K;x1⏎350;0.1⏎P = 2 bar⏎360;0.2", at9Barg + " | T=360 P=200 x1=0.2", gauge},
			{"P = 9 bar (e)⏎T/K;x1⏎350;0.1", "T=350 P=900 x1=0.1", `"e" after the unit`},

			// These words say nothing of the datum.
			{"P = 9 bar, relative volatility below⏎T/K;x1⏎350;0.1", "T=350 P=900 x1=0.1", ""},
			{"P = 9 kPa vacuum still⏎T/K;x1⏎350;0.1", "T=350 P=9 x1=0.1", ""},
			{"The pressure is measured with a gauge⏎T/K;P/bar;x1⏎350;9;0.1", "T=350 P=900 x1=0.1", ""},
			{"At pressures above atmospheric⏎T/K;P/bar;x1⏎350;9;0.1", "T=350 P=900 x1=0.1", ""},
			{"Gauge pressures were converted to absolute⏎T/K;P/bar;x1⏎350;9;0.1", "T=350 P=900 x1=0.1", ""},
		}))
}

func TestConditionsKeepTheirValuesAndUnits(t *testing.T) {
	const isobar, isotherm = "⏎T/K;x1⏎350;0.1", "⏎P/kPa;x1⏎100;0.1"
	checkMeanings(t, semicolons, []meaningCase{
		{"P = 99,325 kPa" + isobar, "T=350 P=99.325 x1=0.1", ""},
		{"P = 99.325 kPa⏎T/K;x1⏎350;0,1", "T=350 P=99.325 x1=0.1", ""},
		{"P = 1,013 mbar" + isobar, "T=350 P=101.3 x1=0.1", ""},
		{"P = 13,330 Pa" + isobar, "T=350 P=13.33 x1=0.1", ""},
		{"P = 13,330 kPa" + isobar, "T=350 P=13330 x1=0.1", "may be 13.33 kPa"},
		{"P = 101 325 Pa" + isobar, "T=350 P=101.325 x1=0.1", ""},
		{"P/kPa = 1.013 × 10²" + isobar, "T=350 P=101.3 x1=0.1", ""},
		{"T = 298,150 K" + isotherm, "T=298.15 P=100 x1=0.1", ""},
		{"t = (80 ± 0.1) °C" + isotherm, "T=353.15±0.1 P=100 x1=0.1", ""},
		{"t = (80 +/- 0.1) deg C" + isotherm, "T=353.15±0.1 P=100 x1=0.1", ""},
		{"t = 80 °C ± 0.1 °C" + isotherm, "T=353.15±0.1 P=100 x1=0.1", ""},
		{"t = 80 degrees Celsius" + isotherm, "T=353.15 P=100 x1=0.1", ""},
		{"T/K = (350 ± 0.1)" + isotherm, "T=350±0.1 P=100 x1=0.1", ""},
		{"T = 350.0(1) K" + isotherm, "T=350±0.1 P=100 x1=0.1", ""},
		{"T;P/kPa;x1⏎(80 ± 0.1) °C;100;0.1", "T=353.15±0.1 P=100 x1=0.1", ""},
	})
}

func TestCellsOfOneRowAgree(t *testing.T) {
	checkMeanings(t, ethanolAndWater, []meaningCase{
		{"Azeotropes⏎T/K,P/kPa,x2,y2⏎350,100,0.1,0.4", "T=350 P=100 x2=0.1 y2=0.4", ""},
		{"Azeotropes⏎T/K,P/kPa,x1,y2⏎350,100,0.9,0.1", "T=350 P=100 x1=0.9 azeotrope", ""},
		{"basis,T/K,x1',x1''⏎volume,298,0.1,0.5", "unreadable", "mole or mass fractions only"},
		{"basis,T/K,x1',x1''⏎mass,298,0.1,0.5", "T=298 x1=0.1 x1''=0.5 liquids massX massY", ""},
		{"basis,T/K,P/kPa,w1⏎mole,350,100,0.1", "unreadable", `"mole" contradicts the header "w1"`},
		{"basis,T/K,P/kPa,x1 (mol/mol)⏎mass,350,100,0.1", "unreadable", "contradicts"},
		{"basis,T/K,P/kPa,x1 (% vol)⏎mass,350,100,10", "unreadable", "contradicts"},
		{"basis,T/K,P/kPa,x1⏎wt%,350,100,0.5", "unreadable", "says percent"},
		{"T/K,P/kPa,x1,u(x1)⏎350,100,10%,1", "T=350 P=100 x1=0.1±0.01", ""},
		{"T/K,P,u(P),x1⏎350,1 bar,0.01,0.1", "T=350 P=100±1 x1=0.1", ""},
		{"T/K,P/kPa,x1,u(x1)⏎350,100,0.1,1%", "T=350 P=100 x1=0.1", "relative or absolute"},
		{"T/K,P/kPa,x1,u(x1)⏎350,100,0.1,1", "unreadable", "cannot be uncertain by 1"},
		{"T/K,t/°C,P/kPa,x1⏎350,78.4,100,0.1", "T=350 P=100 x1=0.1", "^warning row 2, column t/°C: 78.4 differs by 1.6 K"},
		{"T/K,t/°C,P/kPa,x1⏎350.2,77.2,100,0.1⏎350.5,77,100,0.2", "*", ""},
	})
	checkMeanings(t, ethanolAndWater+", basis: mass", []meaningCase{
		{"basis,T/K,P/kPa,x1⏎mole,350,100,0.1⏎,351,100,0.2", "T=350 P=100 x1=0.1 | T=351 P=100 x1=0.2 massX massY", ""},
	})
}

func TestPlaceholdersAreNoValues(t *testing.T) {
	const head, noVapor, warning = "T/K,P/kPa,x1,y1", "T=350 P=90 x1=0.1 | T=350 P=99 x1=0.2", "^warning[^|]*was not measured[^|]*$"
	checkMeanings(t, ethanolAndWater, []meaningCase{
		{head + ",y2⏎350,90,0.1,0,0⏎350,99,0.2,0.000,0.000", noVapor, warning},
		{head + "⏎350,90,0.1,0⏎350,99,0.2,0", noVapor, warning},
		{head + "⏎350,90,0.1,0.4⏎350,99,0.2,0", "T=350 P=90 x1=0.1 y1=0.4 | T=350 P=99 x1=0.2", warning},
		{head + "⏎350,90,0.1,-999", `T=350 P=90 x1=0.1 (y1 is "-999")`, warning},
		{head + "⏎350,90,0.1,9999", `T=350 P=90 x1=0.1 (y1 is "9999")`, warning},
		{head + ",x2⏎350,90,0,0.4,0", "T=350 P=90 y1=0.4", warning},
		{head + "⏎350,90,0,0⏎350,91,0.001,0⏎350,99,0.2,0.01", "*", ""},
		{head + " (ppm)⏎350,90,0.1,999", "T=350 P=90 x1=0.1 y1=0.000999", ""},
	})
}

func TestUnusedColumnsThatMatter(t *testing.T) {
	with := func(header string, cells ...string) string {
		table := "T/K,P/kPa,x1," + header
		for i, cell := range cells {
			table += "⏎35" + string(rune('0'+i)) + ",100,0.1," + cell
		}
		return table
	}
	const divides, tells = "column Q: the column is not used.*divide rows", "column Q: .*may change what a row means"
	checkMeanings(t, ethanolAndWater, []meaningCase{
		{with("Q", "A", "A", "B", "B"), "*", divides},
		{with("Q", "", "", "with salt", "with salt"), "*", divides},
		{with("Q", "first", "", "", "second", "", ""), "*", divides},
		{with("Q", "methanol", "methanol"), "*", tells},
		{with("entrainer", "foo", "foo"), "*", "further component"},
		{with("Q", "exp", "calculated"), "*", tells},
		{with("Q", "mmHg", "mmHg"), "*", tells},
		{with("Q", "mass fraction", "mass fraction"), "*", tells},
		{with("system", "1", "1", "2", "2"), "*", "other mixtures"},
		{with("Q", "S1", "S2", "S3", "S4"), "*", ""},
		{with("Q", "ebulliometer", "ebulliometer"), "*", ""},
		{with("Q", "kPa", "kPa"), "*", ""},
		{with("note", "", "repeated", "", "foam", "", ""), "*", ""},
		{with("source,Q", "Ann,static", "Ann,static", "Bo,dynamic", "Bo,dynamic"), "*", ""},
	})
	checkMeanings(t, ethanolAndWater+", columns: {Q: ignore}", []meaningCase{{with("Q", "A", "A", "B", "B"), "*", ""}})
}

func TestCompoundsOfEachRow(t *testing.T) {
	const head, row, want = "Compound;T/K;P/kPa;x1⏎", ";350;100;0.1", "methanol+water T=350 P=100 x1=0.1"
	var cases []meaningCase
	for _, cell := range []string{"methanol+water", "Methanol + Water", "methanol/water", "methanol–water", "water (2) + methanol (1)"} {
		cases = append(cases, meaningCase{head + cell + row, want, ""})
	}
	checkMeanings(t, "delimiter: semicolon", append(cases, []meaningCase{
		{"System;T/K;P/kPa;x1⏎methanol + water" + row, want, ""},
		{"Component A;Component B;T/K;P/kPa;x1⏎methanol;water" + row, want, ""},
		{"solute;solvent1;solvent2;T/K;x2;K1⏎methanol;ethanol;water;350;0.1;5", "methanol+ethanol+water T=350 x2=0.1 K1=5", ""},
		{"solvent1;solvent2;T_K;x1_phase1;x1_phase2⏎water;1-butanol;293;0.98;0.5", "water+1-butanol T=293 x1=0.98 x1''=0.5 liquids", ""},
		{"P = 101.3 kPa⏎T/K;xEt;KIA⏎366.5;0.03;9.1⏎361.6;0.07;5.6", "*", "no table|explain \"xEt\", \"KIA\""},
	}...))
}

func TestVaporPressuresAndOtherProperties(t *testing.T) {
	var cases []meaningCase
	for _, header := range []string{"Ps/Pa", "p_s (Pa)", "Pv [Pa]", "P0/Pa", "p^s/Pa", "P1sat/Pa", "VP (Pa)"} {
		cases = append(cases, meaningCase{"T/K," + header + ",Compound⏎300,8768,ethanol", "ethanol T=300 P=8.768", ""})
	}
	const pure, binary = "compound,T/K,P/kPa,", "component1,component2,T/K,P/kPa,x1,"
	checkMeanings(t, commas, append(cases, []meaningCase{
		{pure + "Liquid density (kg/m3)⏎ethanol,300,8.768,783⏎ethanol,310,15.19,774", "ethanol T=300 P=8.768 | ethanol T=310 P=15.19", ""},
		{pure + "density⏎ethanol,300,101.3,783⏎ethanol,310,101.3,774⏎ethanol,350,101.3,739", "", ""},
		{pure + "viscosity⏎foo,300,8,1⏎foo,310,15,1⏎foo,320,25,1", "foo T=300 P=8 | foo T=310 P=15 | foo T=320 P=25", "taken for boiling"},
		{binary + "speed of sound⏎ethanol,water,298,101,0.1,1600⏎ethanol,water,298,101,0.2,1500⏎ethanol,water,298,101,0.3,1400", "", ""},
		{binary + "density⏎ethanol,water,359,101,0.1,9⏎ethanol,water,356,101,0.2,8⏎ethanol,water,354,101,0.3,7",
			"T=359 P=101 x1=0.1 | T=356 P=101 x1=0.2 | T=354 P=101 x1=0.3", "taken for boiling"},
	}...))
	checkMeanings(t, "delimiter: semicolon", []meaningCase{
		{"compound;T/K;P/kPa;density⏎ethanol;300;8,768;783,3", "ethanol T=300 P=8.768", ""},
		{"compound;T/K;P;density⏎ethanol;300;9;783⏎ethanol;310;15;774⏎ethanol;320;25;766", "*", "taken for boiling"},
	})
	cases = []meaningCase{{"T/K,x1,Ps/kPa⏎350,0.1,70⏎350,0.2,80", "T=350 P=70 x1=0.1 | T=350 P=80 x1=0.2", "that of the boiling liquid"}}
	for _, header := range []string{
		"Reference EnthalpyOfMixing Value (kJ / mol)", "excess_enthalpy_kJ_mol", "Mixing enthalpy [kJ/mol]", "Mischungsenthalpie (kJ/mol)",
	} {
		cases = append(cases, meaningCase{"T/K,x1,density," + header + "⏎298,0.1,900,-0.7", "T=298 x1=0.1 hE=-700 mixing", ""})
	}
	checkMeanings(t, ethanolAndWater, cases)
}
