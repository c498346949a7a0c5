package text

import (
	"fmt"
	"strings"
	"text/tabwriter"
	"unicode"

	"congener/internal/lists"
)

// columnGap is the number of spaces between two columns.
const columnGap = 2

// Align sets cells in columns, for a terminal. A line with fewer cells than its neighbors ends the columns that it lacks.
func Align(lines [][]string) string {
	var padded strings.Builder
	columns := tabwriter.NewWriter(&padded, 0, 0, columnGap, ' ', 0)
	for _, cells := range lines {
		_, _ = fmt.Fprintln(columns, strings.Join(lists.Map(cells, Printable), "\t")) // a Builder never fails
	}
	_ = columns.Flush()

	// Empty cells at the end of a line leave their padding behind.
	var out strings.Builder
	for line := range strings.Lines(padded.String()) {
		out.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return out.String()
}

// Printable replaces each control character by a space, so that users' text cannot steer a terminal.
// It does the same with the two other characters that XML forbids.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == '\ufffe' || r == '\uffff' {
			return ' '
		}
		return r
	}, s)
}
