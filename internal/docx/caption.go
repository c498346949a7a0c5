package docx

import (
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
)

const (
	// mostCaptionLines is enough for a label, a title, a mixture and a condition, each on its own line.
	mostCaptionLines = 4
	// mostNotes bounds the paragraphs under a table that are taken for its notes.
	mostNotes = 12
	// longestLine is the length in bytes from which a paragraph is prose, and no line of a caption.
	longestLine = 100
	// longestUnmarkedNote is the length in bytes from which a paragraph under a table is the text going on.
	longestUnmarkedNote = 240
)

var (
	// labelPattern matches the beginning of a caption, in the languages that papers are written in. Its group is the label.
	labelPattern = regexp.MustCompile(`^(?i:(?:supplement\pL*|supporting|appendix)[\s\x{a0}]+)?` +
		`((?i:tab(?:le|leau|la|ela|elle|ella|el|ell|ulka|lo|\.)|таблица|таблиця|табл\.|表|표)[\s\x{a0}]*` +
		`(?:(?:[A-Z]{1,3}[-. ]?)?\d+(?:[.-]\d+)*[a-z]?|[IVXL]+|[A-Z])\b)`)
	// sentenceAfterLabel matches what follows the label in a sentence about a table, such as "Table 2 shows".
	sentenceAfterLabel = regexp.MustCompile(`^[\s\x{a0}]+(?:\p{Ll}+s|and|to|of|shown?|lists?|gives?|zeigt|montre|muestra|mostra)\b`)
	// notePattern matches the beginning of a note whose mark is not raised.
	notePattern = regexp.MustCompile(`^(?:[*†‡§¶ᵃᵇᶜᵈᵉ¹²³⁴]|[(\[]?[a-h][)\]]|[a-h]\.? +\p{Lu}|` +
		`(?i:notes?|nota|notas|remarks?|anm\pL*|примечани\pL|注|source|quelle|fuente|fonte)\.? ?[:.：]|` +
		`(?i:(?:the )?(?:standard|expanded|combined) uncertaint))`)
	// legendPattern matches the beginning of a paragraph that explains the columns, such as "Here x1 and y1 are".
	legendPattern = regexp.MustCompile(`^(?i:(?:where|here|all|the|with),? )*` +
		`(?:[xywTtPp]\d?(?:[ ,:=]|$)|(?i:compositions|concentrations|values) (?:are|in)\b)`)
	// figurePattern matches the beginning of a figure's caption.
	figurePattern = regexp.MustCompile(`^(?i:fig(?:ure|ura)?|abb(?:ildung)?|scheme|рис(?:унок)?|图)\.? ?[A-Z]?\d`)
)

// surroundings are the paragraphs that belong to a table.
type surroundings struct{ caption, notes []string }

// isLabeled reports whether a paragraph begins a table's caption.
func (b block) isLabeled() bool {
	label := labelPattern.FindString(b.text)
	return label != "" && !sentenceAfterLabel.MatchString(b.text[len(label):])
}

// isMarkedNote reports whether a paragraph says that it is a note.
func (b block) isMarkedNote() bool { return b.beginsRaised || notePattern.MatchString(b.text) }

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
	headsTable := final+1+len(following) < len(blocks) && len(following) < mostCaptionLines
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
	nearest := max(0, len(above)-mostCaptionLines)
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
		isForeign := b.isMarkedNote() || figurePattern.MatchString(b.text)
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
		isClose := count == 0 && !b.afterBlank && len(b.text) < longestUnmarkedNote
		beginsOther := b.isHeading || labelPattern.MatchString(b.text) || figurePattern.MatchString(b.text)
		isNote := isClose || b.isMarkedNote() || legendPattern.MatchString(b.text)
		if !isNote || beginsOther || count == mostNotes {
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
