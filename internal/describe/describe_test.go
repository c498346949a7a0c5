package describe_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/describe"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

var (
	builtIn = testkit.Catalog()
	gap     = regexp.MustCompile(`  +`)
)

// linesOf splits the text into lines, with "|" for each gap between columns.
func linesOf(text string) []string { return strings.Split(gap.ReplaceAllString(text, "|"), "\n") }

func details(t *testing.T, c *vle.Compound) []string {
	t.Helper()
	var out strings.Builder
	testkit.Check(t, describe.Compound(&out, c, builtIn))
	return linesOf(out.String())
}

func wantLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	for _, line := range want {
		if !slices.Contains(got, line) {
			t.Errorf("no line %q in\n%s", line, strings.Join(got, "\n"))
		}
	}
}

func TestEveryModelIsShown(t *testing.T) {
	got := details(t, testkit.Compound("ethanol"))
	for _, use := range append(settings.ModelNames(), "virial vapor", "mass fractions") {
		wantLines(t, got, use+"|complete")
	}
}

// synthetic returns a compound whose values all differ, each with its own source.
// At its boiling point, its equations give 10^5 and 10^6 Pa, which are 1.3% below and 886.9% above 101325 Pa.
func synthetic() *vle.Compound {
	c := &vle.Compound{
		Component: vle.Component{Name: "x", CAS: "50-00-0"}, Formula: "CH2O", Family: "aldehyde", Synonyms: []string{"y", "z"},
		MolarMassGMol: vle.Some(30.02598), BoilingK: vle.Some(400), CriticalK: vle.Some(500), CriticalKPa: vle.Some(6000),
		Acentric: vle.Some(0.25), DipoleDebye: vle.Some(0), VaporizationJPerMol: vle.Some(23000),
		Size:   thermo.Size{R: 0.9, Q: 0.8},
		Dimer:  thermo.Dimer{L: -10, M: 3000},
		Groups: map[string][]vle.GroupCount{catalog.Original: {{ID: 1, Count: 2}, {ID: 14, Count: 1}}, catalog.Dortmund: {{ID: 2, Count: 3}}},
		Equations: []thermo.VaporPressure{
			{Form: thermo.AntoineLog10, Coefficients: []float64{10, 2000, 0}, TMinK: 300, TMaxK: 450, Source: "Smith"},
			{Form: thermo.AntoineLog10, Coefficients: []float64{11, 2000, 0}, Source: "Smith"},
			{Form: thermo.AntoineLog10, Coefficients: []float64{10, 2000, 0}, Source: "Jones"},
		},
		Origins: vle.Origins{
			Identity: "a", MolarMass: "b", Boiling: "c", Critical: "d", Acentric: "e",
			Dipole: "f", Vaporization: "g", Size: "h", UNIFAC: "i", Dortmund: "j",
		},
	}
	c.Psat = new(c.Equations[0])
	return c
}

func TestEachValueStandsBesideItsSource(t *testing.T) {
	want := []string{
		"name|x|a", "CAS|50-00-0", "formula|CH2O", "family|aldehyde", "molar mass/(g/mol)|30.026|b",
		"Tb/K|400|c", "Tc/K|500|d", "Pc/kPa|6000|d", "omega|0.25|e", "dipole/D|0|f", "dHvap at Tb/(J/mol)|23000|g",
		"UNIQUAC r|0.9|h", "UNIQUAC q|0.8|h", "UNIFAC groups|1:2;14:1|i", "Dortmund groups|2:3|j", "dimer L, M/K|-10, 3000",
		"",
		"Also: y; z",
		"",
		"vapor pressure|T/K|off at Tb|source|coefficients, in K and Pa",
		"* antoine_log10|300 to 450|-1.3%|Smith|[10 2000 0]",
		"|antoine_log10|-|+886.9%|Smith|[11 2000 0]",
		"|antoine_log10|-|-1.3%|Jones|[10 2000 0]",
		"* is used.",
		"",
	}
	if got := details(t, synthetic())[:len(want)]; !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestNoteOnAnOpenChoice(t *testing.T) {
	c := synthetic()
	c.OpenChoice = true
	c.Equations = c.Equations[:2]
	wantLines(t, details(t, c), "* is the best at the boiling point; a run takes the best at its own temperatures.")
	c.Equations = c.Equations[:1]
	c.BoilingK = vle.Opt{}
	c.Synonyms = c.Synonyms[:1]
	wantLines(t, details(t, c), "* is used.", "* antoine_log10|300 to 450|-|Smith|[10 2000 0]", "Also: y")
}

func TestWhatEachUseLacks(t *testing.T) {
	const noPsat = "no vapor pressure, unless the input has its pure points"
	const noCritical = "the catalog lacks Tc, Pc or the acentric factor of x"
	got := details(t, &vle.Compound{Component: vle.Component{Name: "x", CAS: "name:x"}, Origins: vle.Origins{Boiling: "c"}})
	wantLines(t, got, "CAS|-", "Tb/K|-", "UNIQUAC r|-", "No vapor pressure",
		"nrtl|"+noPsat, "wilson|"+noPsat, "uniquac|"+noPsat+"; no r and q", "henry|complete",
		"unifac|"+noPsat+"; the catalog has no unifac_groups for x",
		"unifac-dortmund|"+noPsat+"; the catalog has no dortmund_groups for x",
		"psrk|the catalog has no unifac_groups for x", "pr|"+noCritical, "virial vapor|"+noCritical, "mass fractions|no molar mass")
	if text := strings.Join(got, "\n"); strings.Contains(text, "Also") || strings.Contains(text, "dimer") {
		t.Errorf("got\n%s", text)
	}
}

func TestList(t *testing.T) {
	long := synthetic()
	long.Name = strings.Repeat("n", 51)
	long.Psat.Source = strings.Repeat("s", 41)
	long.Size = thermo.Size{}
	long.MolarMassGMol = vle.Opt{}
	withoutPsat := synthetic()
	withoutPsat.Psat = nil
	var out strings.Builder
	testkit.Check(t, describe.List(&out, []*vle.Compound{long, withoutPsat}, builtIn))
	got := linesOf(out.String())
	wantLines(t, got, "name|CAS|formula|Tb/K|vapor pressure|lacks constants for",
		strings.Repeat("n", 50)+"|50-00-0|CH2O|400|"+strings.Repeat("s", 40)+"|uniquac, mass fractions")
	if !strings.HasPrefix(got[2], "x|50-00-0|CH2O|400|none|nrtl, ") {
		t.Errorf("got %q", got[2])
	}
}
