package vle

import (
	"testing"

	"congener/internal/testkit/expect"
)

func TestShortCitations(t *testing.T) {
	cases := []struct{ source, want string }{
		{"Smith 1962", "Smith 1962"},
		{"Puentes, C. et al., J. Chem. Eng. Data 63 (2018) 365", "Puentes 2018"},
		{"J. D. van der Waals, Leiden thesis on continuity, 1873", "van der Waals 1873"},
		{"Deterre 2012 (10.1021/je3004854)", "Deterre 2012 [4]"},
		{"Deterre, S., a second table in the same year, 2012", "Deterre 2012 [5]"},
		{"10.1016/j.fluid.2005.01.1999", "[6]"},
		{"a long note from the laboratory that names nobody", "[7]"},
		{"Smith 1962", "Smith 1962"},
		{"Kang, Fluid Phase Equilib. 1999, 12 (2001)", "Kang 2001"},
		{"Müller, 28 letters long 1970", "Müller, 28 letters long 1970"},
		{"Müller, 29 letters long, 1971", "Müller 1971 [10]"},
		{"Müller 1971", "Müller 1971"},
	}
	var sets []*Dataset
	for _, c := range cases {
		sets = append(sets, &Dataset{Source: c.source})
	}
	for i, set := range Cited(sets) {
		if set.Cite() != cases[i].want || set.Source != cases[i].source {
			t.Errorf("%q is cited as %q, want %q", set.Source, set.Cite(), cases[i].want)
		}
	}
}

func TestDOI(t *testing.T) {
	for citation, want := range map[string]string{
		"Deterre 2012, doi:10.1021/je3004854.": "10.1021/je3004854",
		"A (10.1000/0378(85)90), p. 3":         "10.1000/0378(85)90",
		"Smith 1962":                           "",
	} {
		expect.Equal(t, citation, DOI(citation), want)
	}
}
