package docx

import (
	"slices"
	"strings"

	"congener/internal/grid"
	"congener/internal/lists"
)

// longestLine is the length in bytes from which a paragraph is prose, and no line of a caption.
const longestLine = 100

// surroundings are the paragraphs that belong to a table.
type surroundings struct{ caption, notes []string }

// isLabeled reports whether a paragraph begins a table's caption.
func (b block) isLabeled() bool { return grid.LabelOf(b.text) != "" }

// isMarkedNote reports whether a paragraph says that it is a note.
func (b block) isMarkedNote() bool { return b.beginsRaised || grid.IsNote(b.text) }

func isTable(b block) bool { return b.table != nil }

// before returns the paragraphs between the table at i and the one before it, and after those up to the next.
func before(blocks []block, i int) []block {
	first := i
	for first > 0 && !isTable(blocks[first-1]) {
		first--
	}
	return blocks[first:i]
}

func after(blocks []block, i int) []block {
	rest := blocks[i+1:]
	if next := slices.IndexFunc(rest, isTable); next >= 0 {
		return rest[:next]
	}
	return rest
}

// hasCaptionsBelow reports whether the captions stand under their tables. Between two tables that cannot be told,
// so the first label decides: it follows a table directly, and the last label is not followed by a table of its own.
func hasCaptionsBelow(blocks []block) bool {
	followsTable := func(i int) bool { return i > 0 && isTable(blocks[i-1]) }
	var labeled []int
	for i, b := range blocks {
		if b.isLabeled() {
			labeled = append(labeled, i)
		}
	}
	if labeled == nil || !lists.All(labeled, followsTable) {
		return false
	}
	final := labeled[len(labeled)-1]
	following := after(blocks, final)
	headsTable := final+1+len(following) < len(blocks) && len(following) < grid.MostCaptionLines
	return !headsTable
}

// surroundingsOf finds the caption and the notes of the table at i.
func surroundingsOf(blocks []block, i int, captionsBelow bool) surroundings {
	above, below := before(blocks, i), after(blocks, i)
	followsTable, precedesTable := len(above) < i, i+1+len(below) < len(blocks)
	if captionsBelow {
		if len(below) > 0 && below[0].isLabeled() {
			return surroundings{caption: textsOf(below[:1]), notes: textsOf(notesIn(below[1:]))}
		}
		// What stands above is not this table's, if it is the caption of the one before.
		if followsTable && len(above) > 0 && above[0].isLabeled() {
			above = above[1:]
		}
	}
	if precedesTable {
		below = below[:len(below)-len(captionIn(below, blocks[i+1+len(below)], true))]
	}
	return surroundings{caption: textsOf(captionIn(above, blocks[i], followsTable)), notes: textsOf(notesIn(below))}
}

// captionIn returns those of the paragraphs above a table that are its caption.
// followsTable means that the first of them stands under another table, whose note it may be.
func captionIn(above []block, table block, followsTable bool) []block {
	// A label marks the beginning.
	nearest := max(0, len(above)-grid.MostCaptionLines)
	for first := len(above) - 1; first >= nearest; first-- {
		if above[first].isLabeled() {
			return above[first:]
		}
	}
	// Without one, the caption is the last paragraph, with the short lines right above it.
	first := len(above)
	for first > nearest {
		b, next := above[first-1], table
		if first < len(above) {
			next = above[first]
		}
		isForeign := b.isMarkedNote() || grid.IsFigureCaption(b.text)
		mayBeNote := first == 1 && followsTable && !b.afterBlank && !b.isHeading
		// The last paragraph is the other table's only if it touches that one, and not this one.
		isApart := mayBeNote && next.afterBlank
		if !isTable(next) {
			isApart = mayBeNote || next.afterBlank || next.isHeading || len(b.text) >= longestLine
		}
		if isForeign || isApart {
			break
		}
		first--
	}
	return above[first:]
}

// notesIn returns those of the paragraphs under a table that are its notes: marked ones, legends,
// and a short one right under it.
func notesIn(below []block) []block {
	for count, b := range below {
		isClose := count == 0 && !b.afterBlank && len(b.text) < grid.LongestRemark
		beginsOther := b.isHeading || grid.CitesTable(b.text) || grid.IsFigureCaption(b.text)
		isNote := isClose || b.isMarkedNote() || grid.IsLegend(b.text)
		if !isNote || beginsOther || count == grid.MostNotes {
			return below[:count]
		}
	}
	return below
}

// textsOf returns the texts of paragraphs, each on one line, and nil for none.
func textsOf(paragraphs []block) (texts []string) {
	for _, b := range paragraphs {
		texts = append(texts, strings.Join(strings.Fields(b.text), " "))
	}
	return texts
}
