// Package suggest finds the known name nearest to a mistyped one.
package suggest

import (
	"fmt"
	"strings"
)

// longest bounds the quadratic comparison; no known name comes near it.
const longest = 200

// Nearest returns the known name with the fewest edits from name, ignoring case; the first among equals.
func Nearest[S ~string](name string, known []S) S {
	typed := []rune(strings.ToLower(name))
	typed = typed[:min(len(typed), longest)]
	var best S
	fewest := -1
	for _, k := range known {
		if d := edits(typed, []rune(strings.ToLower(string(k)))); fewest < 0 || d < fewest {
			best, fewest = k, d
		}
	}
	return best
}

// Unknown returns the error for a name that is not among a short list of known ones.
func Unknown[S ~string](what, name string, known []S) error {
	names := make([]string, len(known))
	for i, k := range known {
		names[i] = string(k)
	}
	return fmt.Errorf("unknown %s %q; the nearest is %q (known: %s)", what, name, Nearest(name, known), strings.Join(names, ", "))
}

// edits is the Levenshtein distance.
func edits(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i, ra := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j, rb := range b {
			if ra != rb {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
