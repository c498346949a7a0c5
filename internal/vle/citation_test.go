package vle

import "testing"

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
