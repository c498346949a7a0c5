package sources

import "testing"

func TestStatedComponents(t *testing.T) {
	runCases(t, commas, []readCase{
		{
			name:     "none",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"unnamed T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "the sheet wins over the configuration",
			rule:     "components: [ethanol, water]",
			content:  lines("methanol + water", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"methanol+water T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "a numbered title",
			content:  lines("water (2) - methanol (1)", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"methanol+water T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "a numbered title yields to the configuration",
			rule:     "components: [ethanol, water]",
			content:  lines("water (1) - ethanol (2)", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{`^warning row 1: the title says water \+ ethanol, but the configured`},
		},
		{
			name:     "and is silent if they agree",
			rule:     "components: [ethanol, water]",
			content:  lines("EtOH (1) - water (2)", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "three in one row",
			content:  lines("Name,methanol,ethanol,water", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"methanol+ethanol+water T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "a gap in the numbers",
			content:  lines("Component 2,water", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 2: component 1 is not named"},
		},
		{
			name:     "a known identifier wins over an unknown one",
			content:  lines("Name,spirit of wine,water", "CAS,64-17-5", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "two identifiers outvote one",
			content:  lines("Component 1,methanol,ethanol,64-17-5", "Component 2,water", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{`^warning row 1: "methanol" is not ethanol`},
		},
		{
			name:     "one against one",
			content:  lines("Component 1,methanol,ethanol", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"unreadable"},
			problems: []string{`^error row 2: "methanol" and "ethanol" are different`},
		},
		{
			name:     "each block has its own",
			content:  lines("ethanol + water", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4", "methanol + water", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4", "methanol+water T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name: "a reference changes no stated mixture",
			content: lines(
				"ethanol + water",
				"T/K,P/kPa,x1,y1",
				"350,100,0.1,0.4",
				"Smith et al.: methanol + water",
				"350,100,0.1,0.4",
			),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4", "[Smith et al.: methanol + water] T=350 P=100 x1=0.1 y1=0.4"},
		},
	})
}

func TestComponentsOfARow(t *testing.T) {
	runCases(t, commas, []readCase{
		{
			name:     "a dash names none",
			content:  lines("component1,component2,T/K,P/kPa", "water,-,350,100"),
			readings: []string{"water T=350 P=100"},
		},
		{
			name:     "a gap",
			content:  lines("component1,component2,T/K,P/kPa", ",water,350,100"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 2: component 1 is not named"},
		},
		{
			name:     "three, but not four",
			content:  lines("component1,component2,component3,component4,T/K,P/kPa", "a,b,c,,350,100", "a,b,c,d,350,100"),
			readings: []string{"a+b+c T=350 P=100", "unreadable"},
			problems: []string{"^error row 3: .*at most 3 components"},
		},
		{
			name:     "a spreadsheet's error",
			content:  lines("T/K,P/kPa,compound", "350,100,#REF!"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 2: compound: .*#REF!"},
		},
		{
			name:     "one of the solvents is no solute",
			rule:     "components: [ethanol, water]",
			content:  lines("solute,T/K,P/kPa,x1", "water,350,100,1"),
			readings: []string{"water T=350 P=100 x1=1"},
		},
		{
			name:     "nor is a compound without compositions",
			rule:     "components: [ethanol, water]",
			content:  lines("compound,T/K,P/kPa", "methanol,350,100"),
			readings: []string{"methanol T=350 P=100"},
		},
		{
			name:     "a known compound makes a row of unreadable numbers a point",
			content:  lines("compound,T/K,P/kPa", "water,350,100", "water,hot,high", "foo,hot,high"),
			readings: []string{"water T=350 P=100", "unreadable"},
			problems: []string{"^error row 3, column T/K", "^error row 3, column P/kPa", "^info row 4: passed over 1 row: notes"},
		},
		{
			// The check digit of 75-05 is (4·7 + 3·5 + 2·0 + 1·5) mod 10 = 8.
			name:     "a CAS number as a date in each order, reported once",
			content:  lines("CAS,T/K,P/kPa", "1975-07-00,350,100", "5/8/1975,350,100", "08.05.75,350,100", "08.05.75,350,100"),
			readings: []string{"acetaldehyde T=350 P=100", "75-05-8 T=350 P=100", "75-05-8 T=350 P=100", "75-05-8 T=350 P=100"},
			problems: []string{
				"^warning row 2: .*CAS number 75-07-0",
				"^warning row 3: .*CAS number 75-05-8",
				"^warning row 4: .*CAS number 75-05-8",
			},
		},
		{
			name:     "an intact CAS number that the catalog lacks",
			content:  lines("CAS,T/K,P/kPa", "75-05-8,350,100"),
			readings: []string{"75-05-8 T=350 P=100"},
		},
	})
}

func TestComponentsFromHeaders(t *testing.T) {
	runCases(t, commas, []readCase{
		{
			name:     "numbered and named, even if the catalog lacks one",
			content:  lines("T/K,P/kPa,x1 (ethanol),x2 (foo)", "350,100,0.1,0.9"),
			readings: []string{"ethanol+foo T=350 P=100 x1=0.1 x2=0.9"},
		},
		{
			name:     "names beside the table",
			content:  lines("T/K,P/kPa,x1,methanol (1),foo (2)", "350,100,0.1"),
			readings: []string{"methanol+foo T=350 P=100 x1=0.1"},
			problems: []string{"columns not used"},
		},
		{
			name:     "fractions that sum to 1 within 0.02",
			content:  lines("T/K,P/kPa,x(ethanol),x(water)", "350,100,0.1,0.881", "350,100,0.1,0.919"),
			readings: []string{"T=350 P=100 x1=0.1 x2=0.881", "T=350 P=100 x1=0.1 x2=0.919"},
		},
		{
			name: "fractions that do so in only half of the rows",
			content: lines(
				"T/K,P/kPa,x(ethanol),x(water)",
				"350,100,0.1,0.9",
				"350,100,0.1,0.9",
				"350,100,0.1,0.879",
				"350,100,0.1,0.921",
			),
			readings:  []string{"unreadable", "unreadable", "unreadable", "unreadable"},
			problems:  []string{"^error row 1: the headers name ethanol, water, but not the whole"},
			omissions: []string{"components"},
		},
		{
			name:     "three major compounds",
			content:  lines("T/K,P/kPa,x(methanol),x(ethanol),x(water)", "350,100,0.006,0.1,0.894"),
			readings: []string{"methanol+ethanol+water T=350 P=100 x1=0.006 x2=0.1 x3=0.894"},
		},
		{
			name:     "a trace beside ethanol implies water",
			content:  lines("P/kPa,x(ethanol),x(methanol)", "100,0.1,0.005"),
			readings: []string{"methanol+ethanol+water P=100 x1=0.005 x2=0.1"},
			problems: []string{"^warning row 1: the rest of the solvent is taken to be water"},
		},
		{
			// 40 % vol is from testdata/alcoholometry_check_values.csv.
			name:     "and so does a strength",
			content:  lines("T/K,P/kPa,liquid ABV", "350,100,40"),
			readings: []string{"T=350 P=100 x1=0.163342"},
			problems: []string{"taken to be water"},
		},
		{
			name:      "a trace beside another solvent does not",
			content:   lines("T/K,P/kPa,x(methanol),x(linalool)", "350,100,0.1,0.001"),
			readings:  []string{"unreadable"},
			problems:  []string{"the headers name methanol, linalool, but"},
			omissions: []string{"components"},
		},
		{
			name:     "an unknown solute over both phases",
			rule:     "components: [ethanol, water]",
			content:  lines("P/kPa,x(ethanol),x(foo),y(foo)", "100,0.1,0.001,0.002"),
			readings: []string{"foo+ethanol+water P=100 x1=0.001 x2=0.1 y1=0.002"},
		},
		{
			name:      "unknown words over one phase",
			rule:      "components: [ethanol, water]",
			content:   lines("T/K,P/kPa,x(ethanol),x(foo)", "350,100,0.1,0.001"),
			readings:  []string{"T=350 P=100 x1=0.1"},
			problems:  []string{`columns not used: "x\(foo\)"`, `^warning .*fraction of a further component`},
			omissions: []string{"columns.x(foo)"},
		},
		{
			name:     "a solute beside numbered columns",
			rule:     "components: [ethanol, water]",
			content:  lines("P/kPa,x2,x(linalool)", "100,0.1,0.001"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 1: linalool is not among the components"},
		},
	})
}

func TestGuessedComponents(t *testing.T) {
	runCases(t, commas, []readCase{
		{
			name:     "a plain title",
			file:     "ethanol_water.csv",
			content:  lines("methanol-water", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"methanol+water T=350 P=100 x1=0.1 y1=0.4 from the title plain"},
		},
		{
			name:     "the file's name, whose numbers fix no order",
			file:     "methanol (1) water (2).csv",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"methanol+water T=350 P=100 x1=0.1 y1=0.4 from the file's name"},
		},
		{
			name:     "glued words",
			file:     "MethanolWater2.csv",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"methanol+water T=350 P=100 x1=0.1 y1=0.4 from the file's name"},
		},
		{
			name:     "a header that names a compound",
			file:     "water_ethanol.csv",
			content:  lines("T/K,P/kPa,x(ethanol)", "350,100,0.1"),
			readings: []string{"water+ethanol T=350 P=100 x2=0.1 from the file's name ordered"},
		},
		{
			name:     "a strength puts ethanol in its place",
			file:     "water_ethanol.csv",
			content:  lines("T/K,P/kPa,x1 (% vol)", "350,100,100"),
			readings: []string{"T=350 P=100 x1=1 from the file's name ordered"},
		},
		{
			name:      "a name that lacks the compound of a header",
			file:      "water_ethanol.csv",
			content:   lines("T/K,P/kPa,x(methanol)", "350,100,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{"the headers name methanol"},
			omissions: []string{"components"},
		},
		{
			name:     "one compound for a table without compositions",
			file:     "water.csv",
			content:  lines("T/K,P/kPa", "350,100"),
			readings: []string{"water T=350 P=100 from the file's name"},
		},
		{
			name:     "but not two",
			file:     "water_ethanol.csv",
			content:  lines("T/K,P/kPa", "350,100"),
			readings: []string{"unnamed T=350 P=100"},
		},
		{
			name:     "too few for x1",
			file:     "water.csv",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"unnamed T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "too few for x3",
			file:     "water_ethanol.csv",
			content:  lines("T/K,P/kPa,x3", "350,100,0.1"),
			readings: []string{"unnamed T=350 P=100 x3=0.1"},
		},
		{
			name:     "too few for a volatility",
			file:     "water_ethanol.csv",
			content:  lines("T/K,P/kPa,K1", "350,100,3"),
			readings: []string{"unnamed T=350 P=100 K1=3"},
		},
		{
			name:     "a reference is never plain",
			content:  lines("Smith 1962: methanol + water", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"methanol+water T=350 P=100 x1=0.1 y1=0.4 from the title"},
		},
	})
}
