package outputs

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A view shows a number with significantDigits unless its column has fixed decimals. Outside the range from
// leastPlain to below mostPlain, where the zeros would have to be counted, it uses scientific notation.
const (
	significantDigits = 4
	leastPlain        = 1e-3
	mostPlain         = 1e7
)

// scientific takes the place of a count of decimals, for a number in scientific notation.
const scientific = -1

// extrapolatedMark follows a value from outside the measured range.
const extrapolatedMark = "†"

// view is a table laid out for people, as the workbook, the page and the tables for a paper show it.
type view struct {
	title, note string
	headings    []heading
	grid
	// folded, if it is set, says which rows a reader of the workbook sees only on request.
	folded func(row int) bool
}

// newView returns a view of the rows, with the groups of columns side by side. It leaves out each column that is
// empty in all rows, so that one declaration serves every kind of data. With no rows, it keeps all columns.
func newView[R any](title, note string, rows []R, groups ...[]column[R]) *view {
	var columns []column[R]
	for _, c := range slices.Concat(groups...) {
		hasValue := func(row R) bool { return !c.get(row).null() }
		if len(rows) == 0 || slices.ContainsFunc(rows, hasValue) {
			columns = append(columns, c)
		}
	}
	return &view{title: title, note: note, headings: headingsOf(columns), grid: newGrid(rows, columns)}
}

func (v *view) hasRows() bool { return v.rows > 0 }

// shown returns a cell as people read it.
func (v *view) shown(row, column int) string { return v.headings[column].show(v.at(row, column)) }

// headerTexts returns the names of the columns, escaped for a markup language.
func (v *view) headerTexts(escape func(string) string) []string {
	texts := make([]string, len(v.headings))
	for c, h := range v.headings {
		texts[c] = escape(h.name)
	}
	return texts
}

// rowTexts returns the cells of a row, escaped for a markup language.
func (v *view) rowTexts(row int, escape func(string) string) []string {
	texts := make([]string, len(v.headings))
	for c := range texts {
		texts[c] = escape(v.shown(row, c))
	}
	return texts
}

// tone is whether a cell's words are good or bad news. Color only repeats what the words say.
type tone uint8

const (
	neutral tone = iota
	good
	bad
	faint
)

// withDecimals returns the column with a fixed number of decimals.
func (c column[R]) withDecimals(decimals int) column[R] {
	c.decimals = new(decimals)
	return c
}

// withTone returns the column with each cell in the tone of its row.
func (c column[R]) withTone(toneOf func(R) tone) column[R] {
	get := c.get
	c.get = func(row R) cell {
		value := get(row)
		value.tone = toneOf(row)
		return value
	}
	return c
}

// extrapolatedIf returns the column with extrapolatedMark in the rows that meet the condition.
func (c column[R]) extrapolatedIf(condition func(R) bool) column[R] {
	get := c.get
	c.get = func(row R) cell {
		value := get(row)
		value.extrapolated = condition(row)
		return value
	}
	return c
}

// decimalsFor returns with how many decimals the column shows a number, or scientific.
func (h *heading) decimalsFor(v float64) int {
	magnitude := math.Abs(v)
	switch {
	case h.decimals != nil:
		return *h.decimals
	case h.dataType == integerType || magnitude == 0:
		return 0
	case magnitude < leastPlain || magnitude >= mostPlain:
		return scientific
	}
	exponent := int(math.Floor(math.Log10(magnitude)))
	return max(0, significantDigits-1-exponent)
}

// show returns a cell of the column as people read it.
func (h *heading) show(c cell) string {
	if c.extrapolated && !c.null() {
		return h.showUnmarked(c) + extrapolatedMark
	}
	return h.showUnmarked(c)
}

func (h *heading) showUnmarked(c cell) string {
	if !c.number.OK {
		return c.text
	}
	if h.dataType == booleanType {
		return yesNo(c.isTrue())
	}
	decimals := h.decimalsFor(c.number.V)
	if decimals == scientific {
		return fmt.Sprintf("%.*e", significantDigits-1, c.number.V)
	}
	return strconv.FormatFloat(c.number.V, 'f', decimals, 64)
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}
