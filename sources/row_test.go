package sources

import "testing"

func TestUncertainties(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "an uncertainty in °C gains no offset",
			content:  lines("t/°C,u(t)/°C,P/kPa,x1", "80,0.1,100,0.5"),
			readings: []string{"T=353.15±0.1 P=100 x1=0.5"},
		},
		{
			name:     "nor does one that takes °C from its values",
			content:  lines("t/°C,u(t),P/kPa,x1", "80,0.1,100,0.5"),
			readings: []string{"T=353.15±0.1 P=100 x1=0.5"},
		},
		{
			name:     "nor one within the cell",
			content:  lines("t/°C,P/kPa,x1", "80 ± 0.1,100,0.5"),
			readings: []string{"T=353.15±0.1 P=100 x1=0.5"},
		},
		{
			name:     "a degree Fahrenheit is 5/9 K",
			content:  lines("T/°F,u(T),P/kPa,x1", "212,0.9,100,0.5"),
			readings: []string{"T=373.15±0.5 P=100 x1=0.5"},
		},
		{
			name:     "an expanded uncertainty is halved, wherever its column stands",
			content:  lines("U(x1),T/K,P/kPa,x1", "0.02,350,100,0.5"),
			readings: []string{"T=350 P=100 x1=0.5±0.01"},
		},
		{
			name:     "relative, as a fraction and in percent",
			content:  lines("u_r(T),T/K,P/bar,U(P)/%,x1,u_r(x1)", "0.001,350,2,3,0.5,4%"),
			readings: []string{"T=350±0.35 P=200±3 x1=0.5±0.02"},
		},
		{
			name:     "its own unit wins over that of its values",
			content:  lines("T/K,P/bar,u(P)/Pa,x1", "350,1,50,0.5"),
			readings: []string{"T=350 P=100±0.05 x1=0.5"},
		},
		{
			name:     "each takes the scale of its own component",
			content:  lines("T/K,P/kPa,10^4 x1,x2 (%),u(x2),u(x1)", "350,100,3,20,1,0.2"),
			readings: []string{"T=350 P=100 x1=0.0003±2e-05 x2=0.2±0.01"},
		},
		{
			name:     "scale and unit apply within a cell",
			content:  lines("T/K,P/10^2 bar,x1", "350,0.02 ± 0.001,0.5"),
			readings: []string{"T=350 P=200±10 x1=0.5"},
		},
		{
			name:     "percent beside values in percent is absolute",
			content:  lines("T/K,P/kPa,x1/%,u(x1)/%", "350,100,50,1"),
			readings: []string{"T=350 P=100 x1=0.5±0.01"},
		},
		{
			name:     "percent beside fractions is ambiguous",
			content:  lines("T/K,P/kPa,x1,u(x1)/%", "350,100,0.5,1"),
			readings: []string{"T=350 P=100 x1=0.5"},
			problems: []string{`^warning row 1, column u\(x1\)/%: not used: its percent`, "^info row 1: columns not used"},
		},
		{
			name:     "of a constant, and of a fraction with no column",
			content:  lines("P = 100 kPa", "T/K,u(P)/kPa,x1,u(y1)", "350,0.2,0.5,0.01"),
			readings: []string{"T=350 P=100±0.2 x1=0.5"},
			problems: []string{`^info row 2: columns not used: "u\(y1\)"$`},
		},
		{
			name:     "zero, missing and negative",
			content:  lines("T/K,P/kPa,x1,u(x1)", "350,100,0.5,0", "350,100,0.5,-", "350,100,0.5,-0.1"),
			readings: []string{"T=350 P=100 x1=0.5±0", "T=350 P=100 x1=0.5", "unreadable"},
			problems: []string{"^error row 4.*cannot be negative"},
		},
		{
			name:     "U among capitals",
			content:  lines("T/K,P/KPA,X1,U(X1)", "350,100,0.5,0.02"),
			readings: []string{"T=350 P=100 x1=0.5±0.01"},
			problems: []string{`^warning row 1, column U\(X1\): the header is all capitals`},
		},
		{
			// e = 2.71828, and e² = 7.38906.
			name:     "an error of ln γ is a share of γ",
			content:  lines("T/K,ln γ1∞,u(ln γ1∞),ln γ2∞", "298,1,0.1,2 ± 0.1"),
			readings: []string{"T=298 x1=0 gamma=2.71828±0.271828 dilution", "T=298 x1=1 gamma=7.38906±0.738906 dilution"},
		},
		{
			name:     "relative, of a negative enthalpy",
			content:  lines("T/K,x1,hE/(kJ/mol),u_r(hE)/%", "298,0.1,-0.7,2"),
			readings: []string{"T=298 x1=0.1 hE=-700±14 mixing"},
		},
		{
			name:     "of an enthalpy, in the unit of its values",
			content:  lines("T/K,x1,hE/(kJ/mol),u(hE)", "298,0.1,-0.7,0.01"),
			readings: []string{"T=298 x1=0.1 hE=-700±10 mixing"},
		},
	})
}

func TestCells(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "mass fractions, by phase",
			content:  lines("T/K,P/kPa,w1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4 massX"},
		},
		{
			name:     "mass fractions of the vapor",
			content:  lines("T/K,P/kPa,x1,wy1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4 massY"},
		},
		{
			name:     "volatilities",
			content:  lines("T/K,P/kPa,x2,K1,alpha12", "350,100,0.2,3,1.5"),
			readings: []string{"T=350 P=100 x2=0.2 K1=3 alpha12=1.5"},
		},
		{
			name:     "T and P with no unit stay as written, unless the cell has one",
			content:  lines("T,P,x1", "80,760,0.1", "80 °C,760,0.1", "80,1 bar,0.1"),
			readings: []string{"T=80 P=760 x1=0.1 bareT bareP", "T=353.15 P=760 x1=0.1 bareP", "T=80 P=100 x1=0.1 bareT"},
		},
		{
			name:     "a unit of another quantity",
			content:  lines("T/K,P/kPa,x1,y1", "350 kPa,100,0.1,0.4"),
			readings: []string{"unreadable"},
			problems: []string{`^error row 2, column T/K: "350 kPa" has a unit that does not suit`},
		},
		{
			name:     "no value is never zero",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,n.d.", "350,100,0.1,", "350,100,0.1,#N/A"),
			readings: []string{`T=350 P=100 x1=0.1 (y1 is "n.d.")`, "T=350 P=100 x1=0.1", `T=350 P=100 x1=0.1 (y1 is "#N/A")`},
			problems: []string{"^warning row 4, column y1: #N/A is taken for no value"},
		},
		{
			name:     "a spreadsheet's error costs its row, and is reported once",
			content:  lines("T/K,P/kPa,x1,y1", "#REF!,100,#REF!,0.4", "350,Err:502,0.1,0.4", "350,100,0.1,0.4"),
			readings: []string{"unreadable", "unreadable", "T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^error row 2, column T/K: .*error #REF!", "^error row 3, column P/kPa: .*error Err:502"},
		},
		{
			name:     "two different faults of one row",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,oops,b0"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 2, column x1", `^error row 2, column y1: "b0" is not a number`},
		},
		{
			name:     "two columns of P may differ by 0.5%",
			content:  lines("T/K,P/kPa,P/bar,x1", "350,200,2.009,0.1", "350,200,1.989,0.1"),
			readings: []string{"T=350 P=200 x1=0.1", "unreadable"},
			problems: []string{"^error row 3, column P/bar: 1.989 contradicts"},
		},
		{
			name:     "a second column with no unit contradicts nothing",
			content:  lines("T/K,t,P/kPa,x1", "350,77,100,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "two columns of an enthalpy must agree",
			content:  lines("T/K,x1,hE/(J/mol),hE/(kJ/mol)", "298,0.1,-700,-0.7", "298,0.1,-700,-0.8"),
			readings: []string{"T=298 x1=0.1 hE=-700 mixing", "unreadable"},
			problems: []string{"^error row 3.*contradicts"},
		},
		{
			name:     "a component that the row lacks may only be 0",
			content:  lines("T/K,P/kPa,x1,x3", "350,100,0.1,0", "350,100,0.1,1", "350,100,0.1,-"),
			readings: []string{"T=350 P=100 x1=0.1", "unreadable", "T=350 P=100 x1=0.1"},
			problems: []string{`^error row 3, column x3: .*not among the components \(ethanol, water\)`},
		},
		{
			name:     "a pure compound may have a fraction of 1",
			rule:     "components: [water]",
			content:  lines("T/K,P/kPa,x2", "350,100,1", "350,100,0.5"),
			readings: []string{"water T=350 P=100", "unreadable"},
			problems: []string{"^error row 3.*not among the components"},
		},
		{
			name:     "the first source counts, and an empty cell leaves the configured one",
			rule:     "source: Smith, dataset: run",
			content:  lines("source,DOI,set,T/K,P/kPa,x1", "A,B,one,350,100,0.1", ",,,350,100,0.2", "#NAME?,C,two,350,100,0.3"),
			readings: []string{"[A] label=one T=350 P=100 x1=0.1", "[Smith] label=run T=350 P=100 x1=0.2", "unreadable"},
			problems: []string{"^error row 4, column source"},
		},
		{
			// 40 and 70 % vol are from testdata/alcoholometry_check_values.csv.
			name: "a basis for each row",
			content: lines(
				"basis,T/K,P/kPa,x1,y1",
				"mole,350,100,0.1,0.4",
				"Mass fraction,350,100,0.1,0.4",
				"volume,350,100,0.4,0.7",
				"molal,350,100,0.1,0.4",
			),
			readings: []string{
				"T=350 P=100 x1=0.1 y1=0.4",
				"T=350 P=100 x1=0.1 y1=0.4 massX massY",
				"T=350 P=100 x1=0.163342 y1=0.393425",
				"unreadable",
			},
			problems: []string{`^error row 5, column basis: "molal" is neither`},
		},
		{
			name:     "more numbers than columns, but not more text",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4,7", "350,100,0.1,0.4,good"),
			readings: []string{"unreadable", "T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^error row 2: .*more numbers.*stray comma"},
		},
		{
			name:      "a comma that could be either mark",
			rule:      "delimiter: semicolon",
			content:   lines("T/K;P/kPa", "373;101,325"),
			readings:  []string{"unreadable"},
			problems:  []string{"^error row 2.*decimal mark"},
			omissions: []string{"decimal"},
		},
		{
			name:     "a configured decimal comma",
			rule:     "delimiter: semicolon, decimal: comma",
			content:  lines("T/K;P/kPa;x1", "373;101,325;1"),
			readings: []string{"T=373 P=101.325 x1=1"},
		},
		{
			name:     "a configured decimal point",
			rule:     "delimiter: semicolon, decimal: point",
			content:  lines("T/K;P/Pa;x1", "373;101,325;1"),
			readings: []string{"T=373 P=101.325 x1=1"},
		},
		{
			name:     "text proves no decimal mark",
			rule:     "delimiter: semicolon",
			content:  lines("set;T/K;P/Pa;x1", "1.5;373;101.325;0,5"),
			readings: []string{"label=1.5 T=373 P=101.325 x1=0.5"},
		},
	})
}
