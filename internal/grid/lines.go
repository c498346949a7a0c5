package grid

import (
	"regexp"
	"strings"

	"congener/internal/lists"
)

var (
	numberLike = regexp.MustCompile(`^[-+−–(<≤~]* ?[.,]?\d(?:\PL*\pL{0,4}){0,2}\PL*$`)
	loneDash   = regexp.MustCompile(`^[-−–—‐‑]$`)
)

// IsNumberLike reports whether a text begins as a number does, and has no word in it.
func IsNumberLike(text string) bool { return numberLike.MatchString(text) }

// isBareNumber leaves out a number in brackets, which is likelier a remark on the number above it.
func isBareNumber(line string) bool { return IsNumberLike(line) && line[0] != '(' }

// StackedRows returns how many rows an author has typed into one, given the lines of its cells. That is n if several
// cells have n lines of numbers or dashes each, and the others one line at most. For any other row it is 1.
func StackedRows(cells [][]string) int {
	isValue := func(line string) bool { return loneDash.MatchString(line) || isBareNumber(line) }
	stacks := lists.Filter(cells, func(lines []string) bool { return len(lines) > 1 })
	matchesFirst := func(lines []string) bool { return len(lines) == len(stacks[0]) && lists.All(lines, isValue) }
	if len(stacks) < 2 || !lists.All(stacks, matchesFirst) {
		return 1
	}
	return len(stacks[0])
}

// JoinLines writes the lines of a cell as one. Numbers get a semicolon between them, lest 101 and 325 pass for 101 325.
func JoinLines(lines []string) string {
	if lists.Count(lines, isBareNumber) > 1 {
		return strings.Join(lines, "; ")
	}
	return strings.Join(lines, " ")
}
