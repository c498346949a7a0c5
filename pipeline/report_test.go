package pipeline

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
)

// question is a row of the workbook's sheet "To decide".
type question struct{ system, finding, under, line string }

func (f folder) questions() (all []question) {
	book := testkit.Must(excelize.OpenFile(filepath.Join(f.dir, "report.xlsx")))
	defer func() { testkit.Check(f.t, book.Close()) }()
	rows := testkit.Must(book.GetRows("To decide"))
	for _, row := range rows[3:] {
		if len(row) == len(rows[2]) {
			cell := func(name string) string {
				if c := slices.Index(rows[2], name); c >= 0 {
					return row[c]
				}
				return "" // an empty column is left out
			}
			all = append(all, question{cell("System"), cell("Finding"), cell("Under"), cell("Line")})
		}
	}
	return all
}

// troubledStudy has a system whose only set is inconsistent, and one with a set whose components are swapped.
func troubledStudy() string {
	good, table := fixture.Binary(thermo.NRTL, "methanol", "water", -97.4, 674.4), fixture.Header
	for i, source := range []string{"synthetic a", "synthetic b", "synthetic c"} {
		table += fixture.Lines(source, "methanol", "water", fixture.Exact(good, 313.15+10*float64(i), 12))
	}
	table += fixture.Lines("synthetic d", "water", "methanol", fixture.Exact(good, 328.15, 12))
	rows := fixture.Exact(fixture.Binary(thermo.NRTL, "ethanol", "water", -60, 1300), 333.15, 12)
	for i := range rows {
		rows[i].Y1 *= 0.85
	}
	return table + fixture.Lines("synthetic e", "ethanol", "water", rows)
}

// expectLinesSettleQuestions pastes the curator's lines of a run into a configuration, once as they are and once with
// each action reversed. Either way, none of their questions may be asked again.
func expectLinesSettleQuestions(t *testing.T, o Options, undecided folder) {
	t.Helper()
	asked, lines := undecided.questions(), ""
	for _, q := range asked {
		if q.under == "curation.decisions" {
			lines += "    " + q.line + "\n"
		}
	}
	if strings.Count(lines, "\n") < 2 {
		t.Fatalf("only %v are asked", asked)
	}
	reversed := strings.NewReplacer("action: keep", "action: reject", "action: reject", "action: keep").Replace(lines)
	for _, decisions := range []string{lines, reversed} {
		decided := o
		decided.Paths = []string{write(t, "pipeline.yaml", "inputs: ['"+o.Paths[0]+"']\ncuration:\n  decisions:\n"+decisions)}
		decided.Formats = []string{"xlsx"}
		for _, q := range run(t, decided, false).questions() {
			if q.under == "curation.decisions" && strings.Contains(lines, q.line) {
				t.Errorf("%v is asked again", q)
			}
		}
	}
}

func TestEachLineSettlesItsQuestionEitherWay(t *testing.T) {
	t.Parallel()
	for name, path := range map[string]string{
		"synthetic binaries": write(t, "a.csv", troubledStudy()),
		"trace solutes":      testkit.Root("configs", "examples", "aroma", "data"),
	} {
		t.Run(name, func(t *testing.T) {
			o := Options{Paths: []string{path}, Formats: []string{"xlsx"}}
			expectLinesSettleQuestions(t, o, run(t, o, false))
		})
	}
}

func TestEachLineSettlesItsQuestionInTheCorpus(t *testing.T) {
	t.Parallel()
	o := corpus(t, "low_pressure.csv")
	o.Tests = excludingTests(t) // no other test leads to a question
	expectLinesSettleQuestions(t, o, lowPressureCorpus(t))
}

func TestThePageLeadsWithWhatMatters(t *testing.T) {
	t.Parallel()
	binaries := run(t, Options{Paths: []string{write(t, "a.csv", troubledStudy())}, Formats: []string{"xlsx", "html"}}, false)
	if asked := binaries.questions(); len(asked) != 2 || asked[0].system != "ethanol + water" || !strings.Contains(asked[1].finding, "swapped") {
		t.Errorf("want first the system with no fit, and then the swapped set; got %v", asked)
	}
	page := binaries.file("report.html")
	_, system, _ := strings.Cut(page, `<details class="system" id="methanol-water-`)
	unfolded, _, _ := strings.Cut(system, "<details")
	figures := regexp.MustCompile(`src="figures/methanol-water-\w+-([\w-]+)\.svg"`).FindAllStringSubmatch(unfolded, -1)
	if len(figures) != 2 || figures[0][1] != "all-pxy" || figures[1][1] != "all-xy" ||
		strings.Index(page, "To decide") > strings.Index(page, "<table") {
		t.Errorf("the page does not open with the questions, or a system opens with %v", figures)
	}

	aroma := example(t, "aroma")
	opening, _, _ := strings.Cut(aroma.file("report.html"), "<h2")
	overview := aroma.file(regexp.MustCompile(`src="([^"]+)"`).FindStringSubmatch(opening)[1])
	for _, f := range aroma.rows("fits", "recommended", "true") {
		if !strings.Contains(overview, ">"+f["component1"]) || !strings.Contains(overview, "% vol") {
			t.Errorf("the first chart lacks %s against strength", f["component1"])
		}
	}
}

func TestTheAzeotropeOfEthanolAndWaterIsDrawn(t *testing.T) {
	t.Parallel()
	results := example(t, "binary")
	name := testkit.Must(filepath.Glob(filepath.Join(results.dir, "figures", "ethanol-water-*-all-xy.svg")))[0]
	// It is measured at x1 = 0.894 and 351.3 K.
	if !testkit.Matches(`azeotrope: x₁ = 0\.(8[6-9]|9[0-2])\d at 351\.\d K`, testkit.ReadText(t, name)) {
		t.Error(regexp.MustCompile(`azeotrope[^<]*`).FindString(testkit.ReadText(t, name)))
	}
}

func TestAValueAndItsIntervalAreRoundedAlike(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"aroma", "binary", "joint"} {
		tables := example(t, name).file("publication/tables.md")
		pairs := regexp.MustCompile(`\d(\.\d+)? ± \d+(\.\d+)? `).FindAllStringSubmatch(tables, -1)
		if len(pairs) == 0 || slices.ContainsFunc(pairs, func(pair []string) bool { return len(pair[1]) != len(pair[2]) }) {
			t.Errorf("%s: %q", name, pairs)
		}
	}
}
