package vle

import (
	"slices"
	"strings"
	"testing"

	"congener/internal/testkit/expect"
)

func TestAProblemNamesItsPlace(t *testing.T) {
	sheet := Origin{File: "a.xlsx", Sheet: "B"}
	for want, p := range map[string]Problem{
		"bad":                         Origin{}.Problem(Error, "bad"),
		"a.xlsx, sheet B: bad":        sheet.Problem(Error, "bad"),
		"a.xlsx, sheet B, row 1: bad": sheet.At(1).Problem(Error, "bad").Through(1),
		"a.xlsx, sheet B, row 3 to 4, column x1: bad": sheet.At(3).Problem(Error, "bad").Through(4).In("x1"),
	} {
		expect.Equal(t, "text", p.String(), want)
	}
}

func TestLinesKeepsOnlyItsOwnBreaks(t *testing.T) {
	got := Origin{}.Problem(Error, "cell \x1b[2J\nx%sadvice", NextLine).Lines()
	if strings.Contains(got, "\x1b") || strings.Count(got, "\n") != 1 || !strings.HasSuffix(got, "x"+NextLine+"advice") {
		t.Errorf("got %q", got)
	}
}

func TestProblemsAreSortedByPlaceWithoutRepeats(t *testing.T) {
	want := []Problem{
		{Origin: Origin{File: "a", Sheet: "1", Row: 9}, Severity: Error},
		{Origin: Origin{File: "a", Sheet: "2", Row: 2}, Column: "y1"},
		{Origin: Origin{File: "a", Sheet: "2", Row: 10}, Column: "x1", Message: "z"},
		{Origin: Origin{File: "a", Sheet: "2", Row: 10}, Column: "y1", Message: "a"},
		{Origin: Origin{File: "a", Sheet: "2", Row: 10}, Column: "y1", Message: "b"},
		{Origin: Origin{File: "b"}},
	}
	results := Results{Problems: slices.Concat(want, want[:2])}
	slices.Reverse(results.Problems)
	results.SortProblems()
	expect.Equal(t, "problems", results.Problems, want)
	expect.Equal(t, "errors", results.CountProblems(Error), 1)
}

func TestCount(t *testing.T) {
	expect.Equal(t, "counts", []string{Count(0, "row"), Count(1, "row"), Count(2, "row")}, []string{"0 rows", "1 row", "2 rows"})
}

func TestOmissions(t *testing.T) {
	at := Origin{File: "a.xlsx", Sheet: "B", Row: 3}
	expect.Equal(t, "components", at.OmitsComponents(2, "hint"),
		Omission{File: "a.xlsx", Sheet: "B", Setting: SetComponents, Blank: "[COMPOUND, COMPOUND]", Hint: "hint"})
	expect.Equal(t, "unit", at.OmitsUnit("T", TemperatureUnits),
		Omission{File: "a.xlsx", Sheet: "B", Setting: SetUnits, Key: "T", Blank: "UNIT", Hint: "K, °C, °F"})
}

func TestSlug(t *testing.T) {
	for name, want := range map[string]string{
		"α-Pinene (Z), a 90":           "pinene-z-a-90",
		"../`{:李":                      "set",
		strings.Repeat("b", 40):        strings.Repeat("b", 32),
		strings.Repeat("b", 31) + " c": strings.Repeat("b", 31),
	} {
		expect.Equal(t, name, Slug(name), want)
	}
}

func TestNewID(t *testing.T) {
	// The SHA-256 of "abc" begins with ba7816bf8f (FIPS 180-2).
	expect.Equal(t, "id", NewID("Ethyl lactate", "abc"), "ethyl-lactate-ba7816bf8f")
	expect.Equal(t, "parts run together", NewID("x", "a", "bc") == NewID("x", "ab", "c"), false)
}
