package settings

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"congener/internal/suggest"
	"congener/internal/vle"
)

// Compound is a compound as the user names it; after Resolve, its CAS number.
type Compound string

// Range is an interval of mole fractions, written [from, to]. A single number
// stands for everything that rounds to it, and at least three decimals count.
type Range struct{ vle.Interval }

// UnmarshalYAML reads either form.
func (r *Range) UnmarshalYAML(node *yaml.Node) error {
	if v, err := strconv.ParseFloat(node.Value, 64); err == nil && node.Kind == yaml.ScalarNode {
		digits, _, _ := strings.Cut(strings.ToLower(node.Value), "e")
		_, written, _ := strings.Cut(digits, ".")
		_, needed, _ := strings.Cut(strconv.FormatFloat(v, 'f', -1, 64), ".")
		half := 0.5 * math.Pow10(-max(3, len(written), len(needed)))
		r.Interval = vle.Interval{Min: vle.Tidy(v - half), Max: vle.Tidy(v + half)}
		return nil
	}
	var ends []float64
	if err := node.Decode(&ends); err != nil || len(ends) != 2 || !(ends[0] <= ends[1]) {
		return fmt.Errorf("line %d: give a number, or a range as [from, to]", node.Line)
	}
	r.Interval = vle.Interval{Min: ends[0], Max: ends[1]}
	return nil
}

func oneOf[S ~string](what string, value S, known ...S) error {
	if slices.Contains(known, value) {
		return nil
	}
	return suggest.Unknown(what, string(value), known)
}

// Choose checks each name against the known ones, and returns the list in their
// order and spelling, without repeats.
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
	return slices.DeleteFunc(slices.Clone(known), func(k S) bool { return !has(names, k) }), nil
}
