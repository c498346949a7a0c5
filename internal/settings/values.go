package settings

import (
	"slices"
	"strings"

	"congener/internal/lists"

	"congener/internal/suggest"
)

// Compound is a compound as the user names it or, after Settings.ResolveCompounds, its CAS number.
type Compound string

// emptyOrOneOf is oneOf for a value that may be left out.
func emptyOrOneOf(what, value string, known ...string) error {
	if value == "" {
		return nil
	}
	return oneOf(what, value, known...)
}

// oneOf checks that a value is exactly one of the known ones. The argument what names the value in the error.
func oneOf[S ~string](what string, value S, known ...S) error {
	if slices.Contains(known, value) {
		return nil
	}
	return suggest.Unknown(what, string(value), known)
}

// Choose checks each name against the known ones, in any case of letters. It returns the names in the order and the
// spelling of the known ones, without repeats. The argument what says in an error what they are names of.
func Choose[S ~string](what string, names, known []S) ([]S, error) {
	has := func(list []S, name S) bool {
		return slices.ContainsFunc(list, func(s S) bool {
			return strings.EqualFold(strings.TrimSpace(string(s)), strings.TrimSpace(string(name)))
		})
	}
	for _, name := range names {
		if !has(known, name) {
			return nil, suggest.Unknown(what, string(name), known)
		}
	}
	// No names give an empty list, and not nil, which JSON would write as null.
	chosen := lists.Filter(known, func(k S) bool { return has(names, k) })
	return append([]S{}, chosen...), nil
}
