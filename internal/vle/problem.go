package vle

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/text"
)

// Origin is a place in the user's files. Rows count from 1, as editors do; 0 means the whole sheet or file.
type Origin struct {
	File, Sheet string
	// Row is left out of the cache's keys, so that a system is not fitted again when its rows merely move.
	Row int `cache:"-"`
}

// At returns a row of the same sheet.
func (o Origin) At(row int) Origin { return Origin{File: o.File, Sheet: o.Sheet, Row: row} }

// Compare orders places by file, sheet and row.
func (o Origin) Compare(other Origin) int {
	return cmp.Or(cmp.Compare(o.File, other.File), cmp.Compare(o.Sheet, other.Sheet), cmp.Compare(o.Row, other.Row))
}

// String writes the place for a message, as in "a.xlsx, sheet B, row 3".
func (o Origin) String() string {
	var parts []string
	if o.File != "" {
		parts = append(parts, o.File)
	}
	if o.Sheet != "" {
		parts = append(parts, "sheet "+o.Sheet)
	}
	if o.Row > 0 {
		parts = append(parts, fmt.Sprint("row ", o.Row))
	}
	return strings.Join(parts, ", ")
}

// Severity grades a problem.
type Severity string

// The severities.
const (
	Error   Severity = "error"   // some input or fit could not be used
	Warning Severity = "warning" // it was used, but deserves a look
	Info    Severity = "info"    // something was passed over on purpose
)

// NextLine begins a further line of a message.
const NextLine = "\n    - "

// Problem is something that the user should know about the input or a fit.
type Problem struct {
	Origin
	// LastRow ends the run of rows that the problem is about; it is 0 for one row.
	LastRow int
	// Column is the header of the column concerned, if there is one.
	Column   string
	Severity Severity
	Message  string
	// QuotesRow means that Message names a row of the input, and is outdated if that row moves.
	QuotesRow bool
}

// Problem returns a problem at this place.
func (o Origin) Problem(severity Severity, format string, args ...any) Problem {
	return Problem{Origin: o, Severity: severity, Message: fmt.Sprintf(format, args...), QuotesRow: QuotesRow(args)}
}

// QuotesRow reports whether a message that is formatted from these arguments names a row of the input.
func QuotesRow(args []any) bool {
	return slices.ContainsFunc(args, func(arg any) bool {
		switch arg := arg.(type) {
		case Origin:
			return arg.Row > 0
		case *Failure:
			return arg != nil && arg.QuotesRow
		}
		return false
	})
}

// In returns the problem with its column named.
func (p Problem) In(column string) Problem {
	p.Column = column
	return p
}

// Through returns the problem as that of all rows down to the last.
func (p Problem) Through(last int) Problem {
	if last > p.Row {
		p.LastRow = last
	}
	return p
}

// String writes the problem's place, and then its message.
func (p Problem) String() string {
	place := p.Origin.String()
	if p.LastRow > 0 {
		place += fmt.Sprint(" to ", p.LastRow)
	}
	if p.Column != "" {
		place += ", column " + p.Column
	}
	if place == "" {
		return p.Message
	}
	return place + ": " + p.Message
}

// Lines returns the problem for a terminal: with its own line breaks, and with no control character of users' text.
func (p Problem) Lines() string {
	lines := strings.Split(p.String(), NextLine)
	for i, line := range lines {
		lines[i] = text.Printable(line)
	}
	return strings.Join(lines, NextLine)
}

func compareProblems(a, b Problem) int {
	return cmp.Or(a.Compare(b.Origin), cmp.Compare(a.Column, b.Column), cmp.Compare(a.Message, b.Message))
}

// Count returns "1 row" or "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprint(n, " ", noun, "s")
}
