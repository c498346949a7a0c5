package sources

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/vle"
)

// All data in the tests of this package are synthetic. Expected values are the cells themselves, converted by hand.

var builtIn = testkit.Catalog()

// Entries of a rule under "files", which most tables of cases start from.
const (
	commas          = "delimiter: comma"
	ethanolAndWater = commas + ", components: [ethanol, water]"
)

// readCase is a small file with all that reading it must give. A list that is left out must be empty.
type readCase struct {
	name string
	// file is the file's name, by default table.csv.
	file string
	// rule has entries of a rule for the file, in YAML.
	rule string
	// states makes the file a list of states to predict.
	states  bool
	content string

	// readings are as showReading writes them.
	readings []string
	// problems are patterns for what showProblem writes, in the order of reporting.
	problems []string
	// omissions are keys of the configuration, such as "units.fractions".
	omissions []string
}

// runCases reads each case under a rule with the shared entries, overlaid with the case's own.
func runCases(t *testing.T, shared string, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			rules := parseRules(t, fmt.Sprintf(`[{match: "*", %s}, {match: "*", %s}]`, shared, c.rule))
			rules[len(rules)-1].States = c.states
			c.check(t, Read(cmp.Or(c.file, "table.csv"), []byte(c.content), rules, builtIn))
		})
	}
}

func (c *readCase) check(t *testing.T, f *File) {
	t.Helper()
	if got := lists.Map(f.Readings, showReading); !slices.Equal(got, c.readings) {
		t.Errorf("readings:\n got %q\nwant %q", got, c.readings)
	}
	if got := lists.Map(f.Problems, showProblem); !slices.EqualFunc(c.problems, got, testkit.Matches) {
		t.Errorf("problems:\n got %q\nwant %q", got, c.problems)
	}
	showOmission := func(o vle.Omission) string { return strings.TrimSuffix(string(o.Setting)+"."+o.Key, ".") }
	if got := lists.Map(f.Omissions, showOmission); !slices.Equal(got, c.omissions) {
		t.Errorf("omissions:\n got %q\nwant %q", got, c.omissions)
	}
}

// parseRules reads the value of the key "files".
func parseRules(t *testing.T, rules string) []settings.FileRule {
	t.Helper()
	var s settings.Settings
	testkit.Check(t, s.Overlay([]byte("files: "+rules)))
	return s.Files
}

// showProblem writes such as "warning row 2 to 3, column x1: message".
func showProblem(p vle.Problem) string {
	p.File = ""
	return string(p.Severity) + " " + p.String()
}

// showReading writes all that a reading holds, as in "[Smith] methanol+water T=350±0.1 x1=0.1 massX", with six digits.
// The usual components, ethanol and water, are left out. Of an unreadable reading it says only that.
func showReading(r vle.Reading) string {
	if r.Unreadable != "" {
		return "unreadable"
	}
	var words []string
	addIf := func(condition bool, word string) {
		if condition {
			words = append(words, word)
		}
	}
	addIf(r.Source != "", "["+r.Source+"]")
	addIf(r.Label != "", "label="+r.Label)
	components := strings.Join(lists.Map(r.Components, catalogName), "+")
	addIf(components != "ethanol+water", cmp.Or(components, "unnamed"))

	addValue := func(symbol string, m vle.Measure) {
		word := fmt.Sprintf("%s=%.6g", symbol, m.V)
		if m.U.OK {
			word += fmt.Sprintf("±%.6g", m.U.V)
		}
		addIf(m.OK, word)
	}
	addValue("T", r.TK)
	addValue("P", r.PkPa)
	for i, x := range r.X {
		addValue(fmt.Sprint("x", i+1), x)
	}
	for i, x := range r.SecondX {
		addValue(fmt.Sprint("x", i+1, "''"), x)
	}
	for i, y := range r.Y {
		addValue(fmt.Sprint("y", i+1), y)
	}
	addValue("K1", r.K1)
	addValue("alpha12", r.Alpha12)
	addValue("hE", r.HEJMol)
	addValue("gamma", r.GammaInf)

	addIf(r.Phenomenon != vle.Boiling, phenomenonWord[r.Phenomenon])
	addIf(r.MassX, "massX")
	addIf(r.MassY, "massY")
	addIf(r.BareT, "bareT")
	addIf(r.BareP, "bareP")
	addIf(r.OverallX, "overallX")
	addIf(r.PartialY, "partialY")
	addIf(r.Absent != "", "("+r.Absent+")")
	if r.Guess != nil {
		words = append(words, "from "+r.Guess.From)
		addIf(r.Guess.Plain, "plain")
		addIf(r.Guess.Ordered, "ordered")
	}
	return strings.Join(words, " ")
}

var phenomenonWord = map[vle.Phenomenon]string{
	vle.Mixing:           "mixing",
	vle.InfiniteDilution: "dilution",
	vle.TwoLiquids:       "liquids",
	vle.ThreePhases:      "three",
	vle.Azeotrope:        "azeotrope",
}

// catalogName returns the catalog's name for a compound, or the name itself if it is unknown.
func catalogName(name string) string {
	if c, err := builtIn.Resolve(name); err == nil {
		return c.Name
	}
	return name
}

// lines joins the lines of a file.
func lines(rows ...string) string { return strings.Join(rows, "\n") + "\n" }
