package sources

import (
	"os"
	"strings"
	"testing"

	"congener/internal/grid/gridtest"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/vle"
)

// readSample reads a synthetic file under a name that does not tell its format.
func readSample(name string) *File {
	return Read("sample", testkit.Must(os.ReadFile("../testdata/faults/workbooks/"+name)), nil, builtIn)
}

func TestSampleWorkbooksAndDocuments(t *testing.T) {
	const methanol = "methanol+water T=333.15 P=27.683 x1=0.05 y1=0.3112"
	const ternary = "methanol+water+ethanol T=333.15 P=27.683 x1=0.05 x2=0.95 x3=0 y1=0.3112"
	const ethanol = "T=333.15 P=26.4 x1=0.03 y1=0.2655"
	for name, want := range map[string]struct {
		points, complaints int
		among              string
	}{
		"superscript_footnote.xlsx":            {points: 10, among: "x1=0.13 y1=0.498"},
		"inline_with_value.xlsx":               {points: 18, among: methanol},
		"inline_with_value_whole.xlsx":         {points: 18, among: "P=27.7311 x1=0.05"},
		"thousands_format.xlsx":                {points: 18, among: methanol},
		"padded_percent.xlsx":                  {points: 18, among: methanol},
		"true_zeros.xlsx":                      {points: 18, among: ternary},
		"true_zeros_saved_by_libreoffice.xlsx": {points: 18, among: ternary},
		"two_false_zeros.xlsx":                 {points: 18, complaints: 2, among: "P=27.683 x1=0.05 (y1 is"},
		"macro_module.xlsm":                    {points: 18, among: methanol},
		"macro_modules.xlsm":                   {points: 18, among: methanol},
		"old.xls":                              {points: 10, among: ethanol},
		"old.ods":                              {points: 10, among: ethanol},
		"supplement.docx":                      {points: 10, among: ethanol},
	} {
		f := readSample(name)
		points := lists.Map(lists.Filter(f.Readings, func(r vle.Reading) bool { return r.Unreadable == "" }), showReading)
		if len(points) != want.points || len(complaints(f)) != want.complaints || !strings.Contains(strings.Join(points, "\n"), want.among) {
			t.Errorf("%s: got %q and %q", name, points, complaints(f))
		}
	}
	if xls, ods := digest(readSample("old.xls")), digest(readSample("old.ods")); xls != ods {
		t.Errorf("the same table gives\n%s\nand\n%s", xls, ods)
	}
}

func zipOf(part, content string) string {
	return string(gridtest.Zip(map[string]string{part: content}))
}

func TestOfficeFormatsAreToldByContent(t *testing.T) {
	withMain := func(part string) string {
		return zipOf("_rels/.rels", `<Relationship Type="a/officeDocument" Target="`+part+`"/>`)
	}
	runCases(t, ethanolAndWater, []readCase{
		{name: "text under the name .ods", file: "a.ODS", content: lines("T/K,P/kPa,x1", "350,100,0.1"), readings: []string{"T=350 P=100 x1=0.1"}},
		{name: ".xlsb", content: withMain("xl/workbook.bin"), problems: []string{"^error an .xlsb workbook cannot be read.*--convert-to xlsx"}},
		{name: ".pptx", content: withMain("ppt/presentation.xml"), problems: []string{"^error a presentation cannot be read"}},
		{name: ".odt", content: zipOf("content.xml", "<text/>"), problems: []string{"^error .*--convert-to docx"}},
		{name: "another archive", content: zipOf("a.csv", "1"), problems: []string{"^error .*unpack it"}},
		{name: "a damaged document", file: "a.docx", content: "PK\x03\x04", problems: []string{"^error the document is damaged"}},
		{
			name:     "a password",
			content:  string(gridtest.Zip(map[string]string{"content.xml": "?", "META-INF/manifest.xml": "<encryption-data/>"})),
			problems: []string{"^error the file is encrypted.*remove its password"},
		},
	})
}

// wordTable returns a caption and a table, whose rows have commas between their cells.
func wordTable(caption string, rows ...string) string {
	const begin, end = "<tc><p><r><t>", "</t></r></p></tc>"
	xml := "<p><r><t>" + caption + "</t></r></p><tbl>"
	for _, row := range rows {
		xml += "<tr>" + begin + strings.ReplaceAll(row, ",", end+begin) + end + "</tr>"
	}
	return xml + "</tbl>"
}

func TestOtherTablesOfADocument(t *testing.T) {
	equilibria := wordTable("Table 1. ethanol (1) + water (2)", "T/K,P/kPa,x1", "350,100,0.1")
	calibration := wordTable("Table 2. Calibration", "x1,T/K,area", "0.1,298,5", "0.2,298,7")
	document := zipOf("word/document.xml", equilibria+calibration)
	for rule, wantsError := range map[string]bool{"[]": false, `{match: "*", sheet: Table 2}`: true} {
		f := read(t, document, rule)
		got := strings.Join(lists.Map(f.Problems, showProblem), "\n")
		isSetAside := strings.Contains(got, "warning sheet Table 2, row 2: passed over 2 rows") && len(f.Readings) == 1
		if strings.Contains(got, "error ") != wantsError || isSetAside == wantsError {
			t.Errorf("%s: got %s", rule, got)
		}
	}
}

func TestFittedParametersAreNoEquilibria(t *testing.T) {
	equilibria := wordTable("Table 1. ethanol (1) + water (2)", "T/K,P/kPa,x1", "350,100,0.1")
	parameters := wordTable("Table 2. NRTL parameters for ethanol (1) + water (2)", "T/K,A12,A21,α", "350,-456.2,5612.1,0.3")
	f := read(t, zipOf("word/document.xml", equilibria+parameters), "[]")
	got := strings.Join(lists.Map(f.Problems, showProblem), "\n")
	if strings.Contains(got, "error ") || len(f.Readings) != 1 {
		t.Errorf("got %d readings, and %s", len(f.Readings), got)
	}
}

func TestNumbersOfADocumentAreAsTyped(t *testing.T) {
	table := strings.ReplaceAll(wordTable("ethanol (1) + water (2)", "T/K,P/Pa,x1", "350;5,101.325,0;1"), ";", ",")
	want := readCase{readings: []string{"T=350.5 P=101.325 x1=0.1"}}
	want.check(t, read(t, zipOf("word/document.xml", table), "[]"))
}
