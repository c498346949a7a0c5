package sources

import (
	"strings"
	"testing"
)

func TestFormats(t *testing.T) {
	runCases(t, "components: [ethanol, water]", []readCase{
		{
			name:     "text that speaks of OpenDocument",
			content:  lines("from an opendocument file", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "text under the name .xls",
			file:     "a.xls",
			content:  lines("T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "HTML under the name .xls",
			file:     "a.xls",
			content:  lines("<html></html>"),
			problems: []string{"^error this .xls file cannot be read"},
		},
		{
			name:     "other JSON",
			file:     "a.json",
			content:  lines(`{"a": 1}`),
			problems: []string{"^info passed over: JSON, but not ThermoML"},
		},
		{
			name:     "a title in braces",
			content:  lines("{ethanol + water}", "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
		},
	})
}

func TestDelimiters(t *testing.T) {
	runCases(t, "components: [ethanol, water]", []readCase{
		{
			name:     "Excel's line wins over the configuration, and keeps the rows' numbers",
			rule:     "delimiter: comma",
			content:  lines("sep=|", "T/K|P/kPa|x1", "350|100|oops"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 3, column x1"},
		},
		{
			name:     "a configured delimiter is the only one tried",
			rule:     "delimiter: bar",
			content:  lines("T/K;P/kPa", "350;100"),
			problems: []string{"^error no table"},
		},
		{
			name:     "a table under a long preamble",
			content:  strings.Repeat("-\n", 30) + lines("T/K;P/kPa;x1", "350;100;0,1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "aligned cells with spaces in them",
			content:  lines("source     T in K   P in kPa   x1", "de Vries   350      100        0.1"),
			readings: []string{"[de Vries] T=350 P=100 x1=0.1"},
		},
		{
			name:     "single spaces around operators",
			content:  lines("T / K P (kPa) x1", "350 100 0.1 ± 0.01"),
			readings: []string{"T=350 P=100 x1=0.1±0.01"},
		},
		{
			name:      "with no header, decimal commas are no delimiter",
			content:   lines("350,5;0,1;0,4"),
			problems:  []string{"^error no table"},
			omissions: []string{"columns.A", "columns.B", "columns.C", "P_kPa"},
		},
	})
}

func TestEncodings(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "Western text is read with a note",
			content:  lines("Source: M\xfcller", "T/K,P/kPa,x1", "350,100,0.1"),
			readings: []string{"[Müller] T=350 P=100 x1=0.1"},
			problems: []string{"^info not UTF-8, so read as Windows-1252"},
		},
		{
			name:     "a stated code page needs none",
			rule:     "encoding: windows-1251",
			content:  lines("Source: \xc8\xe2\xe0\xed", "T/K,P/kPa,x1", "350,100,0.1"),
			readings: []string{"[Иван] T=350 P=100 x1=0.1"},
		},
		{
			name:      "unknown words in another code page look garbled",
			content:   lines("Source: \xc8\xe2\xe0\xed", "T/K,P/kPa,x1", "350,100,0.1"),
			readings:  []string{"[Èâàí] T=350 P=100 x1=0.1"},
			problems:  []string{"^warning the file is not Unicode, and looks garbled"},
			omissions: []string{"encoding"},
		},
		{
			name:     "one Cyrillic letter is no evidence",
			content:  lines("T/K,P/kPa,x1,\xca", "350,100,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{`columns not used: "Ê"`, "read as Windows-1252"},
		},
	})
}
