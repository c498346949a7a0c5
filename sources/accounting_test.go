package sources

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"congener/internal/testkit"
	"congener/internal/vle"
)

// accountedFor reports whether a row became a point, or lies within what some problem says was not used.
func accountedFor(f *File, sheet string, row int) bool {
	if slices.ContainsFunc(f.Readings, func(r vle.Reading) bool { return r.Sheet == sheet && r.Row == row }) {
		return true
	}
	return slices.ContainsFunc(f.Problems, func(p vle.Problem) bool {
		if p.Row == 0 {
			coversSheet := p.Sheet == "" || p.Sheet == sheet
			saysUnused := p.Severity == vle.Error || strings.HasPrefix(p.Message, "passed over: ")
			return coversSheet && saysUnused
		}
		coversRow := p.Sheet == sheet && p.Row <= row && row <= max(p.Row, p.LastRow)
		return coversRow && strings.HasPrefix(p.Message, "passed over")
	})
}

// Lines of all sorts are thrown together. Conditions are the only rows with numbers that are used in another way.
func TestEveryRowWithNumbersIsAccountedFor(t *testing.T) {
	texts := []string{
		"T/K,P/kPa,x1,y1", "source,component1,component2,T/K,P/kPa,x1,y1", "x1,y1", "T/K,x1,y1,,T/K,x1,y1", "hE/(J/mol),x1", "T/K,x1',x1''",
		"a,b,c", ",K,kPa",
		"ethanol + water", "methanol-water at 1 atm", "Smith et al.", "Azeotropic point", "Mass fractions", "", "-----",
		"Name,ethanol,water", "T = 313.15 K", "P = 1 atm",
	}
	numbers := []string{
		"350,101.3,0.1,0.4", "350,101.3", "0.5", ",,,,7,8", "A,ethanol,water,350,101.3,0.1,0.4", "A,foo,bar,x,y,z,0.4",
		"# 350,101.3,0.1,0.4", "#REF!,101.3,0.1,0.4", "Mean,1,2,3",
		"Tc/K,514,647", "350;101.3;0.1;0.4", "350,n.d.,oops,0.4", "1,2,3,4,5,6,7,8,9", "Name,1,2", "ethanol + water,7",
		"T = 300 K,5.2,0.1,0.3,x,y,z", "A,ethanol,water,,,,,9", "Isobaric data,3",
	}
	rules := []string{"[]", `{match: "*", range: "B3:E9"}`, `{match: "*", columns: {A: T/K, B: P/kPa, C: x1}}`, `{match: "*", hidden: skip}`}
	rapid.Check(t, func(rt *rapid.T) {
		lines := rapid.SliceOfN(rapid.SampledFrom(slices.Concat(texts, numbers)), 1, 25).Draw(rt, "lines")
		content, sheet := strings.Join(lines, "\n"), ""
		if rapid.Bool().Draw(rt, "workbook") {
			book := excelize.NewFile()
			for i, line := range lines {
				testkit.Check(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), new(strings.Split(line, ","))))
				testkit.Check(t, book.SetRowVisible("Sheet1", i+1, rapid.IntRange(0, 9).Draw(rt, "shown") > 0))
			}
			content, sheet = testkit.Must(book.WriteToBuffer()).String(), "Sheet1"
		}
		f := read(t, content, rapid.SampledFrom(rules).Draw(rt, "rules"))
		for i, line := range lines {
			if slices.Contains(numbers, line) && !accountedFor(f, sheet, i+1) {
				rt.Fatalf("row %d is lost; %s\n%s\n%v", i+1, f.Format, digest(f), f.Problems)
			}
		}
	})
}

var rowOfNumbers = regexp.MustCompile(`^\d+\.\d+(?:[,;\t]\d+\.\d+)+$`)

func FuzzTable(f *testing.F) {
	for _, seed := range []string{
		clean, "Name,a,b\nT / K =,300\nP/bar,x₁,y₁\n1.0,0.1,0.2\n",
		"T/°C\tethanol\t\tlinalool\t\n\tx\ty\tx\ty\n80\t0.5\t0.6\t1e-5\t2e-5 ± 1e-6\n",
		"T = 1 K,,T = 2 K\nP/kPa,x1,P/kPa,x1\n1.0,2.0,3.0,4.0\n",
		"этанол (1) - вода (2) at 1 atm\n% vol\nt/°C;x;y;w1\n80.0;40.0;70.0\na;b\n1.0;2.0\n",
		"methanol + ethanol + water\nT/K,x2 (% vol),x1 (mg/L),p1/Pa\n300.0,40.0,5.0,1.0\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file := Read("water_ethanol_1atm.csv", data, nil, builtIn)
		checkReadings(t, file)
		if !utf8.Valid(data) || bytes.ContainsAny(data, "\"\r\x00") || file.Format == "ThermoML" {
			return // their lines are not their rows
		}
		for i, line := range strings.Split(string(data), "\n") {
			if rowOfNumbers.MatchString(line) && !accountedFor(file, "", i+1) {
				t.Errorf("row %d is lost: %v", i+1, file.Problems)
			}
		}
	})
}

func checkReadings(t *testing.T, file *File) {
	t.Helper()
	if len(file.Readings) == 0 && len(file.Problems) == 0 {
		t.Error("neither a reading nor a problem")
	}
	for _, r := range file.Readings {
		infinite := slices.ContainsFunc(new(r.All())[:], func(v vle.Opt) bool { return v.OK && !vle.Some(v.V).OK })
		passesInfinite := infinite && r.Unreadable == ""
		if r.Row < 1 || len(r.Components) > vle.MaxComponents || passesInfinite {
			t.Errorf("got %+v", r)
		}
	}
}

func FuzzThermoML(f *testing.F) {
	f.Add([]byte(thermoMLSample))
	for _, name := range []string{"archive.json", "partial.xml"} {
		f.Add([]byte(strings.Join(strings.Fields(testkit.ReadText(f, testkit.Root("testdata", "faults", "thermoml", name))), " ")))
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkReadings(t, Read("a.xml", data, nil, builtIn)) })
}

// FuzzSheet puts its text among the rows of a workbook.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="5" hidden="1"><c r="D5" s="1"><f>A1</f><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><r><t>x_x0031_</t></r></is></c></row><mergeCell ref="A2:B5"/><col min="1" max="2" hidden="1"/>`)
	plain := testkit.ReadText(f, testkit.Root("testdata", "faults", "workbooks", "plain.xlsx"))
	f.Fuzz(func(t *testing.T, rows string) {
		checkReadings(t, Read("a.xlsx", []byte(withRows(t, plain, rows)), nil, builtIn))
	})
}
