package sources

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/vle"
)

// read reads a file under the rules given as the value of the key "files".
func read(t *testing.T, content, rules string) *File {
	t.Helper()
	return Read("data/table.csv", []byte(content), parseRules(t, rules), builtIn)
}

// digest writes the readings as "source|components|T P x1 x2 y1 y2", with ? for a missing value.
func digest(f *File) string {
	var rows []string
	for _, r := range f.Readings {
		line := r.Source + "|" + strings.Join(lists.Map(r.Components, catalogName), "+") + "|"
		for _, m := range []vle.Measure{r.TK, r.PkPa, r.X[0], r.X[1], r.Y[0], r.Y[1]} {
			if m.OK {
				line += fmt.Sprintf("%.10g ", m.V)
			} else {
				line += "? "
			}
		}
		line = strings.TrimRight(line, " ?") + phenomenonOf(&r)
		if r.Unreadable != "" {
			line += " unreadable"
		}
		rows = append(rows, line)
	}
	return strings.Join(rows, "\n")
}

// complaints returns the warnings and errors.
func complaints(f *File) (messages []string) {
	for _, p := range f.Problems {
		if p.Severity != vle.Info {
			messages = append(messages, p.String())
		}
	}
	return messages
}

// expect checks the digest of a file that must give no warning or error.
func expect(t *testing.T, name string, f *File, want string) {
	t.Helper()
	if got := digest(f); got != want || complaints(f) != nil {
		t.Errorf("%s:\n got %s\nwant %s\n%s", name, got, want, complaints(f))
	}
}

const (
	clean    = "source,component1,component2,t/°C,P/kPa,x1,y1\nMüller,ethanol,water,86.5,101.3,0.1,0.44\nMüller,ethanol,water,80,101.3,0.5,0.655\n"
	cleanRun = "Müller|ethanol+water|359.65 101.3 0.1 ? 0.44\nMüller|ethanol+water|353.15 101.3 0.5 ? 0.655"
)

func TestOrdinaryFilesReadLikeTheirCleanTwin(t *testing.T) {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, content := range map[string]string{
		"mark": "\ufeff" + clean,
		"UTF-16": testkit.Must(unicode.UTF16(unicode.LittleEndian,
			unicode.UseBOM).NewEncoder().String(replace(",", "\t", "\n", "\r\n"))),
		"UTF-16, no mark": testkit.Must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)),
		"Windows-1252":    testkit.Must(charmap.Windows1252.NewEncoder().String(clean)),
		"old Mac":         replace("\n", "\r"),
		"decimal commas":  replace(",", ";", ".", ","),
		"quoted commas":   replace("0.44", `"0,44"`, "86.5", `"86,5"`),
		"sep line":        "sep=;\n" + replace(",", ";"),
		"aligned":         replace(",", "   ", "P/kPa", "P / kPa"),
		"single spaces":   replace(",", " ", "P/kPa", "P (kPa)", "t/°C", "t / °C"),
		"Markdown":        "|" + replace(",", " | ", "y1\n", "y1|\n|---|---|\n|", "\n", "|\n|"),
		"title and notes": "Table 3. Results, revised 2019\n# T, P and x by hand\n\n" + replace("0.44\n",
			"0.44\n\n,,,\nsecond day\n") + "Standard uncertainties: u(T) = 0.1 K, u(x) = 0.002\nMean,,,83.25,101.3,0.3,0.55\n",
		"empty columns":    replace("source,", ",source,,", "Müller,", ",Müller,,", "\n", ",,\n"),
		"units row":        replace("t/°C,P/kPa,x1,y1\n", "t,P,x1,y1\n,,,°C,[kPa],-,-\n"),
		"units in cells":   replace("t/°C", "t", "86.5", "86.5 °C", ",80,", ",353.15 K,"),
		"percent":          replace("x1,y1", "x1 (mol%),100 y1", "0.1,0.44", "10,44", "0.5,0.655", "50,65.5"),
		"named fractions":  replace("x1,y1", "x_EtOH,y(ethanol)"),
		"repeated header":  replace("0.44\n", "0.44\nsource,component1,component2,t/°C,P/kPa,x1,y1\n"),
		"two pressures":    replace("y1", "y1,P/mmHg,y1 calc", "0.44", "0.44,760,0.45", "0.655", "0.655,760,0.66"),
		"side by side":     "Source: Müller\nethanol (1) + water (2)\nP = 101.3 kPa\nt/°C,x1,y1,,t/°C,x1,y1\n86.5,0.1,0.44,,80,0.5,0.655\n",
		"facts at the top": "Reference:,Müller\nComponent 2,water\nComponent 1,ethanol\np / bar =,1.013\nt/°C,x1,y1\n86.5,0.1,0.44\n80,0.5,0.655\n",
	} {
		expect(t, name, read(t, content, "[]"), cleanRun)
	}
}

func TestConfigurationSuppliesWhatAFileOmits(t *testing.T) {
	const content = "Siede,Fl,Dampf,,T/K,x1,y1\n86.5,10,44,,300,0.1,0.2\n80,50,65.5\n70,1,1\n"
	expect(t, "rules", read(t, content, `[
  {match: "*.csv", components: [methanol, water], source: Müller, P_kPa: 101.3},
  {match: "data/TABLE.*", components: [ethanol, water], range: "A1:C3", units: {T: C, fractions: "%"},
	columns: {siede: T, Fl: x1, Dampf: y1}},
  {match: other.csv, source: Smith}]`), cleanRun)
	expect(t, "the file wins", read(t, clean, `{match: "*", components: [methanol, water], source: Smith, P_kPa: 50, units: {T: K}}`),
		cleanRun)
	expect(t, "encoding", read(t, "source,component1,T/K,P/kPa\n\xc8\xe2\xe0\xed,water,373,101\n",
		`{match: "*", encoding: windows-1251}`), "Иван|water|373 101")
}

func TestStackedBlocks(t *testing.T) {
	f := read(t, `Name;ETHANOL;WATER
CAS;64-17-5;7732-18-5
Critical temperature / K;514;647.1
-----
Isothermal phase equilibrium data
Adams, J. Chem. 12, 1970
T / K = ;303.15
P / bar;x₁;y₁
0.06;0.1;0.4
0.09;0.9;0.9;AZEO
T / K = ;313.15
0.11;0.1;-

Baker, Boiling points at P = 101.325 kPa (1981)
P / bar = ;1.013
T / K;x₁;y₁
359.6;0.1;0.44
Enthalpy of mixing
Clark 1975
T / K = ;298.15
hᴹ / J.mol⁻¹;x₁
-700;0.1
Azeotropic point
Davis 1990
T / K;P / bar;x₁
351.3;1.013;0.894
Critical point
Evans 1995
T / K;P / bar;x₁
560;110;0.5
`, "[]")
	expect(t, "blocks", f, `Adams, J. Chem. 12, 1970|ethanol+water|303.15 6 0.1 ? 0.4
Adams, J. Chem. 12, 1970|ethanol+water|303.15 9 0.9 ? 0.9
Adams, J. Chem. 12, 1970|ethanol+water|313.15 11 0.1
Baker, Boiling points at P = 101.325 kPa (1981)|ethanol+water|359.6 101.3 0.1 ? 0.44
Clark 1975|ethanol+water|298.15 ? 0.1 mixing -700
Davis 1990|ethanol+water|351.3 101.3 0.894 azeotrope`)
	if got := fmt.Sprint(f.Problems); !strings.Contains(got, `row 30: passed over 1 row: they stand under "Critical point"`) {
		t.Errorf("got %s", got)
	}
}

func TestOtherShapes(t *testing.T) {
	const both = `{match: "*", components: [ethanol, water]}`
	expect(t, "isotherms side by side", read(t, "T = 313.15 K,,T = 333.15 K\nP/kPa,x1,P/kPa,x1\n11,0.1,32,0.1\n15,0.5\n", both),
		"|ethanol+water|313.15 11 0.1\n|ethanol+water|313.15 15 0.5\n|ethanol+water|333.15 32 0.1")
	expect(t, "T once for each group", read(t, "T/K,P/kPa,x1\n313,11,0.1\n,13,0.2\n,15,0.5\n333,32,0.1\n,37,0.2\n,44,0.5\n", both),
		"|ethanol+water|313 11 0.1\n|ethanol+water|313 13 0.2\n|ethanol+water|313 15 0.5\n|ethanol+water|333 32 0.1\n|ethanol+water|333 37 0.2\n|ethanol+water|333 44 0.5")
	expect(t, "wide", read(t, "P/kPa,x(ethanol),10^6 x(linalool),10^6 y(linalool),x(geraniol),y(geraniol)\n101.3,0.2,3,9,n.d.,2e-6\n", both),
		"|linalool+ethanol+water|? 101.3 3e-06 0.2 9e-06\n|geraniol+ethanol+water|? 101.3 ? 0.2 2e-06")
	expect(t, "solute column", read(t, "solute,P/kPa,x2,K1\nlinalool,101.3,0.2,3\n", both), "|linalool+ethanol+water|? 101.3 ? 0.2")
}

func TestAmbiguityNamesItsCauseAndSetting(t *testing.T) {
	const head = "component1,component2,T/K,P/kPa,x1,y1\n"
	for want, content := range map[string]string{
		"row 2, column P/kPa: \"101,325\" may have a decimal mark.*files.decimal": "component1;T/K;P/kPa\nwater;373;101,325\n",
		"row 2: the row has more numbers than the header":                         head + "ethanol,water,359,101,0,1,0,44\n",
		"row 2: the row has fewer cells":                                          "component1 component2 T/K P/kPa x1 y1\nethanol water 359 0.1 0.44\n",
		"row 1: the header \"P/psix\".*files.columns": strings.Replace(head, "kPa", "psix",
			1) + "ethanol,water,359,1,0.1,0.44\n",
		"row 1: most values of \"x1\" are above 1.*files.units.fractions":  head + "ethanol,water,359,101,10,44\n",
		"row 1: \"ethanol liquid\" does not say.*files.basis":              "component1,component2,T/K,P/kPa,ethanol liquid\nethanol,water,359,101,0.1\n",
		"row 1: the headers name ethanol, but not the whole.*--components": "T/K,P/kPa,x_EtOH,y_EtOH\n359,101,0.1,0.44\n",
		"row 2, column P/bar: 2 contradicts":                               "component1,T/K,P/kPa,P/bar\nwater,373,101,2\n",
		"row 2: \"ethanol\" and \"67-56-1\" are different":                 "component1,cas1,T/K,P/kPa\nethanol,67-56-1,351,101\n",
		"row 2: \"1975-05-07\" looks like a CAS number.*date":              "component1,T/K,P/kPa\n1975-05-07,351,101\n",
		"row 1: several values of T stand over one table":                  "T = 300 K, T = 310 K\ncomponent1,component2,P/kPa,x1\nethanol,water,5,0.1\n",
		"no table was found": "a,b\n1,2\n",
		"not a text file":    "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x01",
		"save it as .xlsx":   "\xd0\xcf\x11\xe0\xa1\xb1",
		"the file is empty":  " \n",
	} {
		f := read(t, content, "[]")
		givesPoint := slices.ContainsFunc(f.Readings, func(r vle.Reading) bool { return r.Unreadable == "" && r.TK.OK })
		if !testkit.Matches(want, strings.Join(complaints(f), "\n")) || givesPoint {
			t.Errorf("want %s\n got %s\n%s", want, complaints(f), digest(f))
		}
	}
}

func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds files of 20 MB")
	}
	for want, content := range map[string]string{
		"limit of 1000000 rows":          "T/K,P/kPa" + strings.Repeat("\n1", maxRows+1),
		"limit of 4096 columns":          "T/K,P/kPa\n1" + strings.Repeat(",1", maxColumns),
		"limit of 10000000 cells; split": "T/K|P/kPa\n" + strings.Repeat(strings.Repeat("1|", 19)+"1\n", maxCells/20+1),
		"limit of 10000000 cells":        "T/K P/kPa\n" + strings.Repeat(strings.Repeat("1 ", 19)+"1\n", maxCells/20+1),
		"limit of 64":                    "<DataReport>" + strings.Repeat("<a>", 100),
	} {
		if got := complaints(read(t, content, "[]")); len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestColumnOrderAndDialectChangeNothing(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		order := rapid.Permutation([]int{0, 1, 2, 3, 4, 5, 6}).Draw(rt, "order")
		delimiter := rapid.SampledFrom([]string{",", ";", "\t", " ", "   ", ", "}).Draw(rt, "delimiter")
		comma := rapid.Bool().Draw(rt, "comma") && delimiter[0] != ','
		upper := rapid.Bool().Draw(rt, "upper")
		end := rapid.SampledFrom([]string{"\n", "\r\n", "\r", "\n\n"}).Draw(rt, "end")
		content := rapid.SampledFrom([]string{"", "Results" + end, "# made by hand; see notes, p. 3" + end}).Draw(rt, "title")
		for i, line := range strings.Fields(clean) {
			var cells []string
			for _, j := range order {
				cells = append(cells, strings.Split(line, ",")[j])
			}
			line = strings.Join(cells, delimiter)
			if comma {
				line = strings.ReplaceAll(line, ".", ",")
			}
			if i == 0 && upper {
				line = strings.ToUpper(line)
			}
			content += line + end
		}
		if f := read(t, content, "[]"); digest(f) != cleanRun {
			rt.Fatalf("%q gives\n%s\n%s", content, digest(f), complaints(f))
		}
	})
}

// BenchmarkRead shows that time and memory for each row stay the same at ten times the size.
func BenchmarkRead(b *testing.B) {
	header, rows, _ := strings.Cut(testkit.ReadText(b, testkit.Outside(b, "corpus/low_pressure.csv")), "\n")
	for _, times := range []int{1, 10} {
		b.Run(fmt.Sprint(times, "x"), func(b *testing.B) {
			data := []byte(header + "\n" + strings.Repeat(rows, times))
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				Read("a.csv", data, nil, builtIn)
			}
		})
	}
}

func TestRecognizes(t *testing.T) {
	for name, want := range map[string]bool{"a/b.CSV": true, "b.xlsx": true, "b.ods": true, "b.pdf": true, "b.HTM": true, "b.parquet": true, "b.docx": true, "b.png": false, "csv": false} {
		if got := Recognizes(name); got != want {
			t.Errorf("%s: got %t", name, got)
		}
	}
}

func TestRulesForPartsOfAFile(t *testing.T) {
	f := read(t, lines("T/K,x1,T/K,x1", "350,0.1,340,0.2"), `[
  {match: "*", range: "A1:B2", P_kPa: 1},
  {match: "*", range: "C1:D2"},
  {match: "*", range: "A1:B2", P_kPa: 100},
  {match: "*", components: [ethanol, water], P_kPa: 50}]`)
	// The later rule for a range replaces the earlier, and the rule for the whole file yields to both.
	want := readCase{readings: []string{"T=350 P=100 x1=0.1", "T=340 P=50 x1=0.2"}}
	want.check(t, f)
}

func TestRowsBlocksAndLayouts(t *testing.T) {
	f := read(t, lines("P = 1 bar", "T/K,x1,note", "350,0.1", "", "351,0.2", "P = 2 bar", "370,0.1"), ofEthanolAndWater)
	type place struct{ row, block int }
	places := lists.Map(f.Readings, func(r vle.Reading) place { return place{row: r.Row, block: r.Block} })
	if want := []place{{row: 3, block: 1}, {row: 5, block: 1}, {row: 7, block: 2}}; !slices.Equal(places, want) {
		t.Errorf("got %v, want %v", places, want)
	}
	columns := []vle.ColumnMeaning{
		{Header: "T/K", Meaning: "temperature, in K"},
		{Header: "x1", Meaning: "liquid mole fraction of component 1"},
		{Header: "note", Meaning: "not used"},
	}
	if first := f.Layouts[0]; len(f.Layouts) != 2 || first.Row != 2 || first.Rows != 2 || !slices.Equal(first.Columns, columns) {
		t.Errorf("got %+v", f.Layouts)
	}
	if want := "text, UTF-8, cells split at each comma"; f.Format != want {
		t.Errorf("got %q, want %q", f.Format, want)
	}
}

func TestColumnLetters(t *testing.T) {
	for position, want := range map[int]string{0: "A", 25: "Z", 26: "AA", 51: "AZ", 52: "BA", letteredColumns - 1: "ZZ"} {
		if got := columnLetter(position); got != want {
			t.Errorf("%d: got %s, want %s", position, got, want)
		}
	}
}

func TestLimitsOfColumnsAndDepth(t *testing.T) {
	row := func(columns int) string { return "350,100,0.1" + strings.Repeat(",", columns-3) }
	nested := func(depth int) string {
		return "<DataReport>" + strings.Repeat("<a>", depth-1) + strings.Repeat("</a>", depth-1) + "</DataReport>"
	}
	runCases(t, ethanolAndWater, []readCase{
		{name: "4096 columns", content: lines("T/K,P/kPa,x1", row(4096)), readings: []string{"T=350 P=100 x1=0.1"}},
		{name: "4097 columns", content: lines("T/K,P/kPa,x1", row(4096)+",1"), problems: []string{"^error .*limit of 4096 columns"}},
		{name: "64 levels", content: nested(64), problems: []string{mlNothingRead}},
		{name: "65 levels", content: nested(65), problems: []string{"^error .*limit of 64"}},
	})
}
