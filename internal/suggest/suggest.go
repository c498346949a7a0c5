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

// Within reports whether two names differ by at most so many edits.
func Within(a, b string, most int) bool {
	first, second := []rune(a), []rune(b)
	return max(len(first)-len(second), len(second)-len(first)) <= most && len(first) <= longest && edits(first, second) <= most
}

// edits counts insertions, deletions, substitutions and exchanges of two neighbors.
func edits(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i, ra := range a {
		row[0] = i + 1
		for j, rb := range b {
			substitution := last[j]
			if ra != rb {
				substitution++
			}
			row[j+1] = min(substitution, row[j]+1, last[j+1]+1)
			if i > 0 && j > 0 && ra == b[j-1] && rb == a[i-1] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}
