package settings

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"congener/internal/lists"

	"go.yaml.in/yaml/v3"

	"congener/internal/suggest"
	"congener/internal/vle"
)

// Compound is a compound as the user names it or, after Settings.ResolveCompounds, its CAS number.
type Compound string

// Range is an interval of mole fractions, written [from, to]. A single number stands for everything that rounds to it.
type Range struct{ vle.Interval }

// fewestDecimals is the precision of a single number that is written with fewer, so that 0.2 does not take in 0.15 to 0.25.
const fewestDecimals = 3

// UnmarshalYAML reads a single number, or a list of two.
func (r *Range) UnmarshalYAML(node *yaml.Node) error {
	if v, err := strconv.ParseFloat(node.Value, 64); err == nil && node.Kind == yaml.ScalarNode {
		half := 0.5 * math.Pow10(-decimalsOf(node.Value, v))
		r.Interval = vle.Interval{Min: vle.Tidy(v - half), Max: vle.Tidy(v + half)}
		return nil
	}
	var ends []float64
	err := node.Decode(&ends)
	isRange := err == nil && len(ends) == 2 && ends[0] <= ends[1]
	if !isRange {
		return fmt.Errorf("line %d: give a number, or a range as [from, to]", node.Line)
	}
	r.Interval = vle.Interval{Min: ends[0], Max: ends[1]}
	return nil
}

// decimalsOf returns to how many decimals the number v is given by the text in which it was written.
func decimalsOf(text string, v float64) int {
	// The text shows trailing zeros, as in 0.2000.
	mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
	_, written, _ := strings.Cut(mantissa, ".")
	// The value shows the decimals that an exponent adds, as in 2e-5.
	_, needed, _ := strings.Cut(strconv.FormatFloat(v, 'f', -1, 64), ".")
	return max(fewestDecimals, len(written), len(needed))
}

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
