package outputs

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

var update = flag.Bool("update", false, "rewrite the generated part of docs/results.md")

const referenceMark = "<!-- The rest is generated: go test ./outputs -update -->\n"

func TestReferencePageIsCurrent(t *testing.T) {
	path := testkit.Root("docs", "results.md")
	page := testkit.ReadText(t, path)
	introduction, _, _ := strings.Cut(page, referenceMark)
	var want strings.Builder
	want.WriteString(introduction + referenceMark)
	for _, table := range tables() {
		fmt.Fprintf(&want, "\n### `%s`\n\n%s\n\n| Column | Type | Meaning |\n|---|---|---|\n", table.name, table.doc)
		for _, h := range table.headings {
			fmt.Fprintf(&want, "| `%s` | %s | %s |\n", h.name, h.dataType, h.doc)
		}
	}
	if *update {
		testkit.Check(t, os.WriteFile(path, []byte(want.String()), 0o600))
	} else if page != want.String() {
		t.Error("docs/results.md is out of date; run: go test ./outputs -update")
	}
}

func TestCSVKeepsTextInert(t *testing.T) {
	var out bytes.Buffer
	problem := vle.Problem{Origin: vle.Origin{File: "=cmd|' /C calc'!A0", Sheet: "a;=1"}, Message: "a \"b\",\nc"}
	results := &vle.Results{Problems: []vle.Problem{problem}}
	testkit.Check(t, writeCSV(&out, problemsTable(), problemsTable().pieces(results)))
	const want = `file,sheet,row,column,severity,message,last_row
'=cmd|' /C calc'!A0,"a;=1",,,,"a ""b"",
c",
`
	if out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestEveryFormatReportsAWriteError(t *testing.T) {
	for _, file := range Files(&Report{Results: &vle.Results{}}, Formats()) {
		if err := file.Write(fullDisk{}); !errors.Is(err, errFull) {
			t.Errorf("%s: got %v", file.Name, err)
		}
	}
}

func TestEveryFlagHasWords(t *testing.T) {
	// The flags are read from the source of the package that declares them, so that a new one cannot be forgotten.
	declaration := regexp.MustCompile(`\bFlag = "(.+)"`)
	var declared []vle.Flag
	for _, path := range testkit.Must(filepath.Glob(testkit.Root("internal", "vle", "*.go"))) {
		for _, match := range declaration.FindAllStringSubmatch(testkit.ReadText(t, path), -1) {
			declared = append(declared, vle.Flag(match[1]))
		}
	}
	for _, name := range declared {
		if flagsInWords([]vle.Flag{name}) == "" {
			t.Errorf("the report would leave out the flag %s", name)
		}
	}
	if len(declared) != len(flagMeanings) {
		t.Errorf("%d flags have %d meanings", len(declared), len(flagMeanings))
	}
}

func fileNames(r *vle.Results, formats ...string) []string {
	return lists.Map(Files(&Report{Results: r}, formats), func(f File) string { return f.Name })
}

func TestEachFormatHasItsFiles(t *testing.T) {
	expect.Equal(t, "defaults", DefaultFormats(), []string{"xlsx", "parquet", "csv", "html", "svg", "latex", "markdown", "simulator"})
	r := &vle.Results{Datasets: []*vle.Dataset{enthalpies()}}
	figure := "figures/ethanol-water-" + digestPattern.FindString(sectionsOf(r)[0].id) + "-enthalpy"
	expect.Equal(t, "the page brings its figures", fileNames(r, "html"), []string{"report.html", figure + ".svg"})
	expect.Equal(t, "figures alone", fileNames(r, "pdf"), []string{figure + ".pdf"})
	expect.Equal(t, "for people", fileNames(r, "markdown", "latex", "xlsx"), []string{"report.xlsx", "publication/tables.tex", "publication/tables.md"})
	expect.Equal(t, "long tables first", fileNames(r, "csv")[:4], []string{"csv/curves.csv", "csv/residuals.csv", "csv/pairs.csv", "csv/datasets.csv"})
	expect.Equal(t, "refitted groups", fileNames(&vle.Results{Groups: make([]vle.GroupFit, 1)}), []string{"catalog/unifac_interactions.csv"})
	contains(t, written(t, r, "svg", figure+".svg"), "<svg", "298.15 K, Clark")
}
