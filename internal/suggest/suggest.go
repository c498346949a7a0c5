// Package suggest finds the known name nearest to a mistyped one. Start with Nearest.
package suggest

import (
	"fmt"
	"math"
	"strings"

	"congener/internal/lists"
)

// longestName bounds the work of a comparison, which grows with the product of the lengths. No known name comes near it.
const longestName = 200

// Nearest returns the known name with the fewest edits from name, ignoring case; the first among equals.
// It returns "" if no name is known.
func Nearest[S ~string](name string, known []S) S {
	typed := []rune(strings.ToLower(name))
	typed = typed[:min(len(typed), longestName)]
	var nearest S
	fewest := math.MaxInt
	for _, candidate := range known {
		if count := edits(typed, []rune(strings.ToLower(string(candidate)))); count < fewest {
			nearest, fewest = candidate, count
		}
	}
	return nearest
}

// Unknown returns the error for a name that is not among a short list of known ones.
// The argument what says what it is the name of, such as "model".
func Unknown[S ~string](what, name string, known []S) error {
	names := lists.Map(known, func(s S) string { return string(s) })
	return fmt.Errorf("unknown %s %q; the nearest is %q (known: %s)", what, name, Nearest(name, known), strings.Join(names, ", "))
}

// Within reports whether two names differ by at most so many edits. Case counts.
func Within(a, b string, most int) bool {
	first, second := []rune(a), []rune(b)
	// It takes at least as many edits as the lengths differ by, which rules out most pairs at no cost.
	lengthGap := max(len(first)-len(second), len(second)-len(first))
	if lengthGap > most || len(first) > longestName {
		return false
	}
	return edits(first, second) <= most
}

// edits returns the fewest insertions, deletions, substitutions and exchanges of two neighbors that turn a into b,
// where no letter is edited twice. This is known as the optimal string alignment distance.
func edits(a, b []rune) int {
	// Item j of a row is the distance from the letters of a so far to the first j letters of b. Three rows are enough.
	beforePrevious := make([]int, len(b)+1)
	previous := make([]int, len(b)+1)
	current := make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := range a {
		current[0] = i + 1
		for j := range b {
			substitution := previous[j]
			if a[i] != b[j] {
				substitution++
			}
			insertion := current[j] + 1
			deletion := previous[j+1] + 1
			current[j+1] = min(substitution, insertion, deletion)
			if isExchange := i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j]; isExchange {
				current[j+1] = min(current[j+1], beforePrevious[j-1]+1)
			}
		}
		beforePrevious, previous, current = previous, current, beforePrevious
	}
	return previous[len(b)]
}
