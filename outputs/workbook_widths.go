package outputs

import (
	"strings"
	"unicode/utf8"
)

// Excel does not fit the columns and rows of a file to their contents, so this file estimates them. Widths are in characters.
const (
	narrowestColumn = 9
	// A text wraps at widestColumn. A column that has a text of over twice that length is prose, and may be wider.
	widestColumn      = 44
	widestProseColumn = 90

	// cellPadding is the indent of a text, and some room to spare. A header needs more, for the button of its filter.
	cellPadding   = 3
	headerPadding = 5

	// printedPageWidth is the width beyond which a sheet, shrunk to one page, would print too small to read.
	printedPageWidth = 190
	// narrowestWrapped is the width below which a column is never narrowed for printing.
	narrowestWrapped = 24
)

const (
	// sampledRows is about how many rows are measured, so that a long sheet need not be formatted twice.
	sampledRows = 400
	// mostLines keeps one very long text from filling the screen.
	mostLines = 14
)

// columnWidths fits each column to its header and to a sample of its cells.
func (v *view) columnWidths() []int {
	widths := make([]int, len(v.headings))
	stride := 1 + v.rows/sampledRows
	for c := range v.headings {
		widths[c] = headerWidth(v.headings[c].name)
		limit := widestColumn
		for row := 0; row < v.rows; row += stride {
			needed := utf8.RuneCountInString(v.shown(row, c)) + cellPadding
			if needed > 2*widestColumn {
				limit = widestProseColumn
			}
			widths[c] = max(widths[c], min(needed, limit))
		}
	}
	narrowForPrint(widths)
	return widths
}

// headerWidth is the width at which a header fits on two lines, with no word broken.
func headerWidth(name string) int {
	longestLine := utf8.RuneCountInString(name)/2 + 1
	for word := range strings.FieldsSeq(name) {
		longestLine = max(longestLine, utf8.RuneCountInString(word))
	}
	return max(narrowestColumn, longestLine+headerPadding)
}

// narrowForPrint lets long texts wrap sooner on a sheet that is wider than printedPageWidth. Each keeps at least half its width.
func narrowForPrint(widths []int) {
	spareOf := func(width int) int { return max(0, width-max(narrowestWrapped, width/2)) }
	total, spare := 0, 0
	for _, width := range widths {
		total += width
		spare += spareOf(width)
	}
	if total <= printedPageWidth || spare == 0 {
		return
	}
	// Each column gives up the same share of what it can spare.
	cut := min(total-printedPageWidth, spare)
	for c, width := range widths {
		widths[c] -= spareOf(width) * cut / spare
	}
}

// wrappedLines is how many lines a text takes in a column, up to mostLines.
func wrappedLines(s string, columnWidth int) int {
	perLine := columnWidth - cellPadding
	return min(1+(utf8.RuneCountInString(s)-1)/perLine, mostLines)
}
