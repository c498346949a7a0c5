package sources

import (
	"slices"
	"strings"
	"testing"
)

func TestFillDown(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "a source and a P over two empty cells each",
			content:  lines("source,P/kPa,T/K,x1", "A,100,350,0.1", ",,351,0.2", ",,352,0.3"),
			readings: []string{"[A] T=350 P=100 x1=0.1", "[A] T=351 P=100 x1=0.2", "[A] T=352 P=100 x1=0.3"},
			problems: []string{"^info row 2, column source: empty cells", "^info row 2, column P/kPa: empty cells"},
		},
		{
			name:     "one empty cell is a missing value",
			content:  lines("T/K,P/kPa,x1", "350,100,0.1", "351,,0.2", "352,90,0.3", "353,,0.4", "354,,0.5"),
			readings: []string{"T=350 P=100 x1=0.1", "T=351 x1=0.2", "T=352 P=90 x1=0.3", "T=353 x1=0.4", "T=354 x1=0.5"},
		},
		{
			name:     "a column that starts empty",
			content:  lines("T/K,P/kPa,x1", "350,,0.1", "351,90,0.2", "352,,0.3", "353,,0.4"),
			readings: []string{"T=350 x1=0.1", "T=351 P=90 x1=0.2", "T=352 x1=0.3", "T=353 x1=0.4"},
		},
		{
			name:     "neither a fraction nor an uncertainty",
			content:  lines("T/K,P/kPa,x1,y1,u(T)", "350,100,0.1,0.4,1", "351,100,0.2", "352,100,0.3"),
			readings: []string{"T=350±1 P=100 x1=0.1 y1=0.4", "T=351 P=100 x1=0.2", "T=352 P=100 x1=0.3"},
		},
		{
			name:     "a stated constant fills the empty cells instead",
			content:  lines("P = 90 kPa", "T/K,x1,P/kPa", "350,0.1,100", "351,0.2", "352,0.3"),
			readings: []string{"T=350 P=100 x1=0.1", "T=351 P=90 x1=0.2", "T=352 P=90 x1=0.3"},
		},
		{
			name:     "states to predict keep their empty cells",
			states:   true,
			content:  lines("T/K,P/kPa,x1", "350,,0.1", ",90,0.2", ",80,0.3"),
			readings: []string{"T=350 x1=0.1", "P=90 x1=0.2", "P=80 x1=0.3"},
		},
		{
			name:    "components that are written once together",
			content: lines("component1,component2,T/K,P/kPa,x1", "methanol,water,350,100,0.1", ",,350,100,0.2", ",,350,100,0.3"),
			readings: []string{
				"methanol+water T=350 P=100 x1=0.1",
				"methanol+water T=350 P=100 x1=0.2",
				"methanol+water T=350 P=100 x1=0.3",
			},
			problems: []string{"column component1: empty cells", "column component2: empty cells"},
		},
		{
			name:     "a second component that only one row has",
			content:  lines("component1,component2,T/K,P/kPa", "ethanol,water,350,100", "water,,350,100", "water,,350,100"),
			readings: []string{"T=350 P=100", "water T=350 P=100", "water T=350 P=100"},
		},
	})
}

func TestPanels(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "the halves share the first text, and one may end early",
			rule:     "P_kPa: 100",
			content:  lines("source,T/K,x1,T/K,x1", "A,350,0.1,360,0.5", "B,351,0.2"),
			readings: []string{"[A] T=350 P=100 x1=0.1", "[B] T=351 P=100 x1=0.2", "[A] T=360 P=100 x1=0.5"},
		},
		{
			name:     "each half with its own text",
			rule:     "P_kPa: 100",
			content:  lines("source,T/K,x1,source,T/K,x1", "A,350,0.1,B,360,0.5"),
			readings: []string{"[A] T=350 P=100 x1=0.1", "[B] T=360 P=100 x1=0.5"},
		},
		{
			name:     "T and P in two units each are one panel",
			rule:     "components: [water]",
			content:  lines("T/K,t/°C,P/kPa,P/bar", "373.15,100,100,1"),
			readings: []string{"water T=373.15 P=100"},
		},
		{
			name:     "vapor pressures in two halves",
			rule:     "components: [water]",
			content:  lines("T/K,P/kPa,T/K,P/kPa", "350,42,373,101"),
			readings: []string{"water T=350 P=42", "water T=373 P=101"},
		},
		{
			name:     "a T over the last column of each panel",
			content:  lines(",T = 300 K,,T = 310 K", "P/kPa,x1,P/kPa,x1", "5,0.1,9,0.2"),
			readings: []string{"T=300 P=5 x1=0.1", "T=310 P=9 x1=0.2"},
		},
		{
			name:     "one T for both panels",
			content:  lines("T = 300 K", "P/kPa,x1,P/kPa,x1", "5,0.1,9,0.2"),
			readings: []string{"T=300 P=5 x1=0.1", "T=300 P=9 x1=0.2"},
		},
	})
}

func TestColumnsAreSettledTogether(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "components counted from 0",
			content:  lines("T/K,P/kPa,x0,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y2=0.4"},
		},
		{
			name:     "P0 is a vapor pressure, and no sign of counting from 0",
			content:  lines("T/K,P/kPa,x1,P0/kPa", "350,100,0.1,95"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{`columns not used: "P0/kPa"`},
		},
		{
			name:     "a component's pressure with no unit",
			content:  lines("T/K,P/kPa,x1,P1", "350,100,0.1,95"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{`columns not used: "P1"`},
		},
		{
			name:     "numbered pressures without compositions",
			content:  lines("T/K,P/kPa,P1/kPa", "350,100,95"),
			readings: []string{"T=350 P=100"},
			problems: []string{`columns not used: "P1/kPa"`},
		},
		{
			name:     "a dew point beside the liquid",
			content:  lines("T/K,Tdew/K,P/kPa,x1", "350,360,100,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{`columns not used: "Tdew/K"`},
		},
		{
			name:     "a dew point beside the vapor",
			content:  lines("dew T/K,P/kPa,y1", "350,100,0.4"),
			readings: []string{"T=350 P=100 y1=0.4"},
		},
		{
			name:     "K beside another temperature",
			content:  lines("t/°C,K,P/kPa,x1", "80,3,100,0.1"),
			readings: []string{"T=353.15 P=100 x1=0.1"},
			problems: []string{`columns not used: "K"`},
		},
		{
			name:     "K alone",
			content:  lines("K,P/kPa,x1", "350,100,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "configured units yield to the header, and reach uncertainties through their values",
			rule:     "units: {T: C, P: bar, fractions: percent}",
			content:  lines("T,u(T),P/kPa,x1,y1 (ppm)", "80,1,100,10,5"),
			readings: []string{"T=353.15±1 P=100 x1=0.1 y1=5e-06"},
		},
		{
			name:     "a configured basis yields to the header",
			rule:     "basis: mass, units: {P: bar}",
			content:  lines("T/K,P,x1,y1 (mol/mol)", "350,1,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4 massX"},
		},
		{
			name:     "an explanation that is not understood",
			rule:     "columns: {a: foo, b: ignore}",
			content:  lines("T/K,P/kPa,x1,a,b", "350,100,0.1,1,2"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{`^warning row 1, column a: files.columns makes it "foo"`, `columns not used: "a", "b"`},
		},
		{
			name:     "a number as a header",
			rule:     `columns: {"1": x1}`,
			content:  lines("T/K,P/kPa,1", "350,100,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "a phase spread over two columns",
			content:  lines("T/K,P/kPa,liquid,,vapor", ",,mole ethanol,mole water,mole ethanol", "350,100,0.1,0.9,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 x2=0.9 y1=0.4"},
		},
		{
			name:     "three rows of header",
			content:  lines("T,P,ethanol,ethanol", ",,x,y", "K,kPa,%,%", "350,100,10,40"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
		},
	})
}

func TestColumnsInDoubt(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:      "an unclear T that nothing replaces",
			content:   lines("T foo,P/kPa,x1", "350,100,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{`^error row 1: the header "T foo" cannot be read.*\(1 row\)`, "columns not used"},
			omissions: []string{"columns.T foo", "T_K"},
		},
		{
			name:     "an unclear T beside a clear one",
			content:  lines("T foo/K,T/K,P/kPa,x1", "1,350,100,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{`columns not used: "T foo/K"`},
		},
		{
			name:     "a calculated y is no fault",
			content:  lines("T/K,P/kPa,x1,y1 calc", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{`columns not used: "y1 calc"`},
		},
		{
			name:     "a unit alone tells P",
			content:  lines("T/K,foo (bar),x1", "350,1,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{`^warning row 1, column foo \(bar\): "foo" is not understood, so`},
		},
		{
			name:      "two such columns tell nothing",
			content:   lines("T/K,foo (bar),baz (bar),x1", "350,1,2,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{`^error row 1: the header "foo`, "columns not used"},
			omissions: []string{"columns.foo (bar)", "columns.baz (bar)", "P_kPa"},
		},
		{
			name:     "mole and mass fractions in one phase",
			content:  lines("T/K,P/kPa,x1,w2", "350,100,0.1,0.4"),
			readings: []string{"unreadable"},
			problems: []string{`^error row 1: the phase of "w2" has both`},
		},
		{
			name:     "two liquids by volume",
			content:  lines("T/K,x1' (% vol),x1'' (% vol)", "298,2,50"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 1: .*two liquids are read in mole or mass"},
		},
		{
			name:      "a fraction with no basis",
			content:   lines("T/K,P/kPa,liquid", "350,100,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{`^error row 1: "liquid" does not say`},
			omissions: []string{"basis"},
		},
		{
			name:     "half of the fractions above 1 are slips",
			content:  lines("T/K,P/kPa,x1", "350,100,1", "350,100,2"),
			readings: []string{"T=350 P=100 x1=1", "T=350 P=100 x1=2"},
		},
		{
			name:      "most fractions above 1 need a unit",
			content:   lines("T/K,P/kPa,x1", "350,100,1", "350,100,2", "350,100,3"),
			readings:  []string{"unreadable", "unreadable", "unreadable"},
			problems:  []string{`^error row 1: most values of "x1".*\(3 rows\)`},
			omissions: []string{"units.fractions"},
		},
	})
}

// At x1 = 0.5, the mass fraction of ethanol in water is 46.068/(46.068 + 18.015) = 0.7189.
func TestCompositionInTwoBases(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "w agrees with x within 0.02",
			content:  lines("T/K,P/kPa,w1,x1", "350,100,0.738,0.5", "350,100,0.738,0.5"),
			readings: []string{"T=350 P=100 x1=0.5", "T=350 P=100 x1=0.5"},
			problems: []string{`columns not used: "w1"`},
		},
		{
			name:     "w is too high",
			content:  lines("T/K,P/kPa,x1,w1", "350,100,0.5,0.74"),
			readings: []string{"T=350 P=100 x1=0.5"},
			problems: []string{"^warning row 1, column w1: w1 contradicts x1", "columns not used"},
		},
		{
			name:     "w is just high enough",
			content:  lines("T/K,P/kPa,x1,w1", "350,100,0.5,0.70"),
			readings: []string{"T=350 P=100 x1=0.5"},
			problems: []string{"columns not used"},
		},
		{
			name:     "w is too low, and an empty cell does not count",
			content:  lines("T/K,P/kPa,x1,w1", "350,100,0.5,0.698", "350,100,0.5,"),
			readings: []string{"T=350 P=100 x1=0.5", "T=350 P=100 x1=0.5"},
			problems: []string{"w1 contradicts x1", "columns not used"},
		},
		{
			name:     "half of the rows contradict",
			content:  lines("T/K,P/kPa,x2,w2", "350,100,0.5,0.28", "350,100,0.5,0.5"),
			readings: []string{"T=350 P=100 x2=0.5", "T=350 P=100 x2=0.5"},
			problems: []string{"columns not used"},
		},
		{
			name:     "no molar mass to judge by",
			content:  lines("Name,foo,water", "T/K,P/kPa,x1,w1", "350,100,0.5,0.1"),
			readings: []string{"foo+water T=350 P=100 x1=0.5"},
			problems: []string{"columns not used"},
		},
		{
			name:     "a mass goes before a volume",
			content:  lines("T/K,P/kPa,x1 (% vol),w1", "350,100,40,0.333"),
			readings: []string{"T=350 P=100 x1=0.333 massX"},
			problems: []string{`columns not used: "x1 \(% vol\)"`},
		},
	})
}

func TestTAndPThatATableNeeds(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:      "T and x alone",
			content:   lines("T/K,x1", "350,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{`^error row 1: the table does not give its pressure; .*"P = 101.325 kPa".*files.P_kPa in`},
			omissions: []string{"P_kPa"},
		},
		{
			name:      "P and x alone",
			content:   lines("P/kPa,x1", "100,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{`^error row 1: the table does not give its temperature; .*"T = 313.15 K".*files.T_K in`},
			omissions: []string{"T_K"},
		},
		{
			name:      "x and y alone",
			content:   lines("x1,y1", "0.1,0.4"),
			readings:  []string{"unreadable"},
			problems:  []string{"^error row 1: .*its pressure or temperature; .*files.P_kPa or files.T_K"},
			omissions: []string{"P_kPa"},
		},
		{
			name:     "x and y at a T that drifts in its fourth digit",
			content:  lines("T/K,x1,y1", "350.1,0.1,0.4", "350.2,0.2,0.5"),
			readings: []string{"T=350.1 x1=0.1 y1=0.4", "T=350.2 x1=0.2 y1=0.5"},
		},
		{
			name:      "x and y at a T that varies",
			content:   lines("T/K,x1,y1", "351,0.1,0.4", "350,0.2,0.5"),
			readings:  []string{"T=351 x1=0.1 y1=0.4", "T=350 x1=0.2 y1=0.5"},
			problems:  []string{"^warning row 1: the table does not give its pressure, so only x and y"},
			omissions: []string{"P_kPa"},
		},
		{
			name:     "two isotherms of four rows each",
			content:  "T/K,x1,y1\n" + strings.Repeat("300,0.1,0.4\n310,0.1,0.4\n", 4),
			readings: slices.Repeat([]string{"T=300 x1=0.1 y1=0.4", "T=310 x1=0.1 y1=0.4"}, 4),
		},
		{
			name:      "an unused column of decimals may be P, but not one that counts",
			rule:      "columns: {old: ignore}",
			content:   lines("T/K,x1,y1,foo,no,old", "350,0.1,0.4,99.5,1,0.5"),
			readings:  []string{"T=350 x1=0.1 y1=0.4"},
			problems:  []string{"^warning row 1, column foo: the table gives no pressure", "columns not used"},
			omissions: []string{"columns.foo"},
		},
		{
			name:     "a ternary needs only one of them",
			rule:     "components: [methanol, ethanol, water]",
			content:  lines("T/K,x2,y1", "350,0.1,0.4", "360,0.1,0.4"),
			readings: []string{"methanol+ethanol+water T=350 x2=0.1 y1=0.4", "methanol+ethanol+water T=360 x2=0.1 y1=0.4"},
		},
		{
			name:     "and so does a table of volatilities",
			content:  lines("T/K,K1", "350,3"),
			readings: []string{"T=350 K1=3"},
		},
		{
			name:     "and one of solutes",
			content:  lines("solute,T/K,x2", "methanol,350,0.1"),
			readings: []string{"methanol+ethanol+water T=350 x2=0.1"},
		},
		{
			name:     "and an azeotrope",
			content:  lines("T_az/K,x1", "351,0.9"),
			readings: []string{"T=351 x1=0.9 azeotrope"},
		},
		{
			name:     "and a state to predict",
			states:   true,
			content:  lines("P/kPa,x1", "100,0.1"),
			readings: []string{"P=100 x1=0.1"},
		},
	})
}
