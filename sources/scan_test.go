package sources

import "testing"

func TestWhatIsADataRow(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "comments and totals are none",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4", "# 350,100,0.1,0.4", "//,100,0.1,0.4", "Mean,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^info row 3 to 5: passed over 3 rows: notes"},
		},
		{
			name:     "a label may begin with #",
			content:  lines("set,T/K,P/kPa,x1,y1", "#3,350,100,0.1,0.4", "#4,350,100,0.1,x"),
			readings: []string{"label=#3 T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^info row 3: passed over 1 row: notes"},
		},
		{
			name:     "half of the cells are numbers",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,-,-"),
			readings: []string{`T=350 P=100 (x1 is "-")`},
		},
		{
			name:     "fewer are",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4", "350,-,-,-"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^info row 3: passed over 1 row: notes"},
		},
		{
			name:     "a long note beside a number",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4", "The thermometer was replaced before the next run began,2"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^info row 3: passed over 1 row: notes"},
		},
		{
			name:     "a condition between rows",
			content:  lines("P/kPa,x1", "T/K,350", "100,0.1", "T/K =,360", "100,0.1", "370 K", "100,0.1"),
			readings: []string{"T=350 P=100 x1=0.1", "T=360 P=100 x1=0.1", "T=370 P=100 x1=0.1"},
		},
		{
			name:     "ruled lines are nothing",
			content:  lines("=====", "T/K,P/kPa,x1,y1", "---,---,---,---", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
		},
	})
}

func TestWhereATableEnds(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "at words over all its numbers",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4", "a,b,c,d", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{
				"^warning row 4: passed over 1 row: it does not fit .*: 350, 100, 0.1, 0.4$",
				"^info row 3: passed over 1 row: notes",
			},
		},
		{
			name:     "not at words over only some",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4", "a,b,c", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4", "T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^info row 3: passed over 1 row: notes"},
		},
		{
			name:     "between spaces, not at a longer remark",
			rule:     "delimiter: space",
			content:  lines("T/K P/kPa x1", "350 100 0.1", "the cell was cleaned", "350 100 0.1"),
			readings: []string{"T=350 P=100 x1=0.1", "T=350 P=100 x1=0.1"},
			problems: []string{"^info row 3: passed over 1 row: notes"},
		},
		{
			name:     "unless it has a symbol",
			rule:     "delimiter: space",
			content:  lines("T/K P/kPa x1", "350 100 0.1", "the model gave x1", "350 100 0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{"^warning row 4", "^info row 3: passed over 1 row: notes"},
		},
		{
			name:     "or one word for each number",
			rule:     "delimiter: space",
			content:  lines("T/K P/kPa x1", "350 100 0.1", "the model gave", "350 100 0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{"^warning row 4", "^info row 3: passed over 1 row: notes"},
		},
	})
}

func TestCaptions(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "that of a lone table is a title",
			content:  lines("Run of 2019", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "unless it has a year and stands with a condition",
			rule:     "source: Jones",
			content:  lines("Smith 1962", "P = 100 kPa", "T/K,x1", "350,0.1"),
			readings: []string{"[Smith 1962] T=350 P=100 x1=0.1"},
		},
		{
			name:     "a reference wins over a later line, and over the configuration",
			rule:     "source: Jones",
			content:  lines("Source: Smith", "first run", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"[Smith] T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "captions tell two tables apart",
			content:  lines("first", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4", "second", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"[first] T=350 P=100 x1=0.1 y1=0.4", "[second] T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "but yield to the configuration",
			rule:     "source: Jones",
			content:  lines("first", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4", "second", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"[Jones] T=350 P=100 x1=0.1 y1=0.4", "[Jones] T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "a year in a short condition is no reference",
			content:  lines("Smith 1962", "P = 2000 kPa", "T/K,x1", "350,0.1"),
			readings: []string{"[Smith 1962] T=350 P=2000 x1=0.1"},
		},
		{
			name:     "a long line with a condition and a year is one",
			content:  lines("Smith (1962) Boiling points of spirits at P = 100 kPa", "T/K,x1", "350,0.1"),
			readings: []string{"[Smith (1962) Boiling points of spirits at P = 100 kPa] T=350 P=100 x1=0.1"},
		},
		{
			name: "measured and calculated values together",
			content: lines(
				"first",
				"T/K,P/kPa,x1,y1",
				"350,100,0.1,0.4",
				"Calculated and measured",
				"T/K,P/kPa,x1,y1",
				"350,100,0.1,0.4",
			),
			readings: []string{"[first] T=350 P=100 x1=0.1 y1=0.4", "[Calculated and measured] T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "a number beside a heading is accounted for",
			content:  lines("Isobaric data,3", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^info row 1: passed over 1 row: notes"},
		},
	})
}

func TestLeftovers(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "constants above the table are notes",
			content:  lines("Tc/K,514,647", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^info row 1: passed over 1 row: notes"},
		},
		{
			name:     "other numbers there deserve a warning",
			content:  lines("1,2", "3,4", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^warning row 1 to 2: passed over 2 rows: it does not fit"},
		},
		{
			name:     "three rows of them are a table",
			content:  lines("a,1,2,3", "b,1,2,3", "c,1,2,3", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^warning row 1 to 3: passed over 3 rows: .*no header that is understood"},
		},
		{
			name:     "a row with another delimiter",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4", "350;100;0.1;0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^warning row 3: passed over 1 row: it does not fit"},
		},
		{
			name:     "one column with no header may count the rows",
			content:  lines(",T/K,P/kPa,x1,y1", "1,350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^info row 2: numbers with no header are not used, in column A;"},
		},
		{
			name:     "two may be a table",
			content:  lines(",,T/K,P/kPa,x1,y1", "1,2,350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^warning row 2: numbers with no header are not used, in column A, B;"},
		},
	})
}

func TestRuleSuggestedForAFileWithNoTable(t *testing.T) {
	runCases(t, commas, []readCase{
		{
			name:      "nothing is said",
			content:   lines("350,0.1,0.4", "351,0.2,0.5"),
			problems:  []string{"^error no table was found"},
			omissions: []string{"columns.A", "columns.B", "columns.C", "components", "P_kPa"},
		},
		{
			name:      "headers that are letters are the keys themselves",
			content:   lines("T/K,a,b,c", "350,100,0.1,0.4"),
			problems:  []string{"^error no table"},
			omissions: []string{"columns.a", "columns.b", "columns.c", "components", "P_kPa"},
		},
		{
			name:      "a column of text that names no known compound",
			content:   lines("foo,350,0.1"),
			problems:  []string{"^error no table"},
			omissions: []string{"columns.B", "columns.C", "components", "P_kPa"},
		},
		{
			name:      "the rows say the rest",
			content:   lines("ethanol + water", "P = 1 atm", "350,0.1"),
			problems:  []string{"^error no table"},
			omissions: []string{"columns.A", "columns.B"},
		},
		{
			name:      "the name gives P, and only suggests the compounds",
			file:      "ethanol_water_1atm.csv",
			content:   lines("350,0.1"),
			problems:  []string{"^error no table"},
			omissions: []string{"columns.A", "columns.B", "components"},
		},
		{
			name:      "the configuration says the rest",
			rule:      "components: [ethanol, water], T_K: 300",
			content:   lines("350,0.1"),
			problems:  []string{"^error no table"},
			omissions: []string{"columns.A", "columns.B"},
		},
		{
			name:     "prose in a .txt file",
			file:     "README.txt",
			content:  lines("Read me first."),
			problems: []string{"^info passed over: prose"},
		},
		{
			name:      "numbers in a .txt file",
			file:      "run.txt",
			content:   lines("350,0.1"),
			problems:  []string{"^error no table"},
			omissions: []string{"columns.A", "columns.B", "components", "P_kPa"},
		},
		{
			name:     "a list of materials",
			file:     "compounds.csv",
			content:  lines("name,supplier", "water,tap"),
			problems: []string{"^info passed over: a list of compounds"},
		},
	})
}

func TestLetteredColumns(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "a row of constants above the table",
			rule:     "columns: {A: T/K, B: P/kPa, C: x1}",
			content:  lines("limits,100,0.1", "350,100,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{"^info row 1: passed over 1 row: notes"},
		},
		{
			name:      "a letter beyond the data means nothing, and further cells go unused",
			rule:      "columns: {A: T/K, B: P/kPa, C: x1, E: y1}",
			content:   lines("350,100,0.1,7"),
			readings:  []string{"T=350 P=100 x1=0.1"},
			problems:  []string{`columns not used: "D"$`},
			omissions: []string{"columns.D"},
		},
		{
			name:     "a letter fills a gap in the header",
			rule:     "columns: {B: P/kPa}",
			content:  lines("T/K,,x1", "350,100,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
	})
}

func TestRanges(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "cells and rows outside are left out, and the rows accounted for",
			rule:     `range: "B2:D4"`,
			content:  lines("9,9", "9,T/K,P/kPa,x1,y1", "9,350,100,0.1,0.4", "9,,,,9", "9,350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{
				"^info row 1 to 2: passed over 2 rows: outside the range",
				"^info row 4 to 5: passed over 2 rows: outside the range",
			},
		},
	})
}
