package sources

import "testing"

func TestStatedConditions(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "with its uncertainty",
			content:  lines("T = 350 ± 0.1 K", "P/kPa,x1", "100,0.1"),
			readings: []string{"T=350±0.1 P=100 x1=0.1"},
		},
		{
			name:     "value and unit in the next cells",
			content:  lines("P =,1,bar", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "a value alone",
			content:  lines("1 bar", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "a header and a value",
			content:  lines("P/bar,1", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "a word after the value is no unit",
			content:  lines("P/kPa = 100 for all", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "with no unit",
			content:  lines("P = 760", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=760 x1=0.1 bareP"},
		},
		{
			name:     "with the configured unit",
			rule:     "units: {P: bar}",
			content:  lines("P = 1", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "a statement wins over the configuration",
			rule:     "P_kPa: 50",
			content:  lines("P = 100 kPa", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "the nearest statement counts",
			content:  lines("P = 50 kPa", "P = 100 kPa", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "the same value twice",
			content:  lines("P = 100 kPa,P = 100 kPa", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:      "a value that is no number",
			content:   lines("P/kPa =,high", "T/K,x1", "350,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{`^error row 1, column P/kPa: "high" is not a number`, "^error row 2: .*does not give its pressure"},
			omissions: []string{"P_kPa"},
		},
		{
			name:     "enthalpies may be at an unknown pressure",
			content:  lines("T = 298 K", "P/kPa =,unknown", "x1,hE/(J/mol)", "0.1,5"),
			readings: []string{"T=298 x1=0.1 hE=5 mixing"},
		},
		{
			name:     "an uncertainty is no condition",
			rule:     "P_kPa: 100",
			content:  lines("Accuracy: P = 1 kPa", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "nor is a range",
			rule:     "P_kPa: 100",
			content:  lines("P = 50 to 60 kPa", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "a sentence does not fill the empty cells of a column",
			content:  lines("The still was cleaned and dried before each of the runs at P = 5 kPa", "T/K,P/kPa,x1", "350,,0.1"),
			readings: []string{"T=350 x1=0.1"},
		},
		{
			name:     "a configured value does not either",
			rule:     "P_kPa: 100",
			content:  lines("T/K,P/kPa,x1", "350,,0.1"),
			readings: []string{"T=350 x1=0.1"},
		},
		{
			name:     "a comma is decimal where grouping would be absurd",
			rule:     "delimiter: semicolon",
			content:  lines("P = 101,325 kPa", "T/K;x1", "350;0.1"),
			readings: []string{"T=350 P=101.325 x1=0.1"},
		},
		{
			name:     "and groups where it would not",
			rule:     "delimiter: semicolon",
			content:  lines("P = 99,325 Pa", "T/K;x1", "350;0.1"),
			readings: []string{"T=350 P=99.325 x1=0.1"},
		},
		{
			name:     "or where the configuration says so",
			rule:     "delimiter: semicolon, decimal: point",
			content:  lines("P = 101,325 kPa", "T/K;x1", "350;0.1"),
			readings: []string{"T=350 P=101325 x1=0.1"},
		},
		{
			name:     "further numbers in the row are accounted for",
			content:  lines("P = 100 kPa,7.5,8.5", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{"^info row 1: passed over 1 row: notes"},
		},
	})
}

func TestConditionsOfLaterBlocks(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "within a table, one is restated and the other holds",
			content:  lines("T = 300 K", "P = 100 kPa", "x1,y1", "0.1,0.4", "T = 310 K", "0.2,0.5"),
			readings: []string{"T=300 P=100 x1=0.1 y1=0.4", "T=310 P=100 x1=0.2 y1=0.5"},
		},
		{
			name:     "a new table takes over the old one with a warning",
			content:  lines("P = 100 kPa", "T/K,x1", "350,0.1", "x1,T/K", "0.2,351"),
			readings: []string{"T=350 P=100 x1=0.1", "T=351 P=100 x1=0.2"},
			problems: []string{"^warning row 4: this table states no P, so the 100 kPa of row 1 is taken"},
		},
		{
			name:     "unless one is configured",
			rule:     "P_kPa: 50",
			content:  lines("P = 100 kPa", "T/K,x1", "350,0.1", "x1,T/K", "0.2,351"),
			readings: []string{"T=350 P=100 x1=0.1", "T=351 P=50 x1=0.2"},
		},
		{
			name:     "or it has a column of its own",
			content:  lines("P = 100 kPa", "T/K,x1", "350,0.1", "x1,T/K,P/kPa", "0.2,351,"),
			readings: []string{"T=350 P=100 x1=0.1", "T=351 x1=0.2"},
		},
		{
			name:     "or it states anything itself",
			content:  lines("P = 100 kPa", "T/K,x1", "350,0.1", "T = 300 K", "x1,y1", "0.2,0.5"),
			readings: []string{"T=350 P=100 x1=0.1", "T=300 x1=0.2 y1=0.5"},
		},
		{
			name:     "a mention between rows replaces a statement",
			content:  lines("P = 100 kPa", "T/K,x1", "350,0.1", "second run at 50 kPa", "340,0.1"),
			readings: []string{"T=350 P=100 x1=0.1", "[second run at 50 kPa] T=340 P=50 x1=0.1"},
			problems: []string{"^warning row 2: .*the 50 kPa of row 4 is taken"},
		},
		{
			name:     "a mention of what a column gives is a remark",
			content:  lines("P = 100 kPa", "T/K,x1", "350,0.1", "bumping near 345 K", "340,0.1"),
			readings: []string{"T=350 P=100 x1=0.1", "T=340 P=100 x1=0.1"},
			problems: []string{"^info row 4: passed over 1 row: notes"},
		},
	})
}

func TestMentionedConditions(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "a T in the title",
			content:  lines("Measured at 25 °C", "P/kPa,x1", "100,0.1"),
			readings: []string{"T=298.15 P=100 x1=0.1"},
			problems: []string{
				"^warning row 2: the table states no temperature, so the 25 °C of row 1 is taken; confirm it with files.T_K",
			},
		},
		{
			name:     "one P in two units",
			content:  lines("Measured at 1 atm (760 mmHg)", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=101.325 x1=0.1"},
			problems: []string{"the 760 mmHg of row 1"},
		},
		{
			name:      "two pressures",
			content:   lines("Measured at 50 kPa / 60 kPa", "T/K,x1", "350,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{"does not give its pressure"},
			omissions: []string{"P_kPa"},
		},
		{
			name:      "the temperature of a density",
			content:   lines("Density measured by us in the lab at 25 °C", "P/kPa,x1", "100,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{"does not give its temperature"},
			omissions: []string{"T_K"},
		},
		{
			name:      "a table's number",
			content:   lines("See 3c", "P/kPa,x1", "100,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{"does not give its temperature"},
			omissions: []string{"T_K"},
		},
		{
			name:     "the title wins over the name",
			file:     "50kPa.csv",
			content:  lines("Measured at 100 kPa", "T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{"the 100 kPa of row 1"},
		},
		{
			name:     "a name with p for the point",
			file:     "run_101p3kPa.csv",
			content:  lines("T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=101.3 x1=0.1"},
			problems: []string{"the 101.3 kPa of the file's name is taken; confirm it with files.P_kPa"},
		},
		{
			name:     "a name with a decimal comma",
			file:     "run 1,013kPa.csv",
			content:  lines("T/K,x1", "350,0.1"),
			readings: []string{"T=350 P=1.013 x1=0.1"},
			problems: []string{"of the file's name"},
		},
		{
			name:      "a name whose number may be two",
			file:      "run_101_3kPa.csv",
			content:   lines("T/K,x1", "350,0.1"),
			readings:  []string{"unreadable"},
			problems:  []string{"does not give its pressure"},
			omissions: []string{"P_kPa"},
		},
		{
			name:     "of T and P in a name, P is taken",
			file:     "350K 100kPa.csv",
			content:  lines("x1,y1", "0.1,0.4"),
			readings: []string{"P=100 x1=0.1 y1=0.4"},
			problems: []string{"the 100 kPa of"},
		},
		{
			name:     "an isotherm takes no P from its name",
			file:     "100kPa.csv",
			content:  lines("T = 350 K", "x1,y1", "0.1,0.4"),
			readings: []string{"T=350 x1=0.1 y1=0.4"},
		},
		{
			name:     "nor an isobar a T",
			file:     "350K.csv",
			content:  lines("P = 100 kPa", "x1,y1", "0.1,0.4"),
			readings: []string{"P=100 x1=0.1 y1=0.4"},
		},
	})
}
