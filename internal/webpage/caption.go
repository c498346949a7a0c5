package webpage

import (
	"regexp"
	"slices"

	"congener/internal/lists"
)

const (
	// mostCaptionParts allows for a label, a title, a mixture and a condition, each in a paragraph of its own.
	mostCaptionParts = 4
	// mostNotes bounds the notes under a table.
	mostNotes = 20
	// longestRemark is the length in bytes of a line or two. A longer paragraph is the article's prose.
	longestRemark = 200
)

var (
	// tableLabel matches the start of a caption, such as "Table S3", "Tabelle 2" or "表 1". Its group is the label.
	tableLabel = regexp.MustCompile(`^((?i:supplementary |supporting )?(?i:table|tab\.|tabelle|tableau|tabla|tabela|tabella|таблица|表|표)` +
		` ?(?:[A-Z]{0,2}[.-]?\d+(?:[.-]\d+)?[a-z]?|[IVX]+)\b)`)
	// sentenceGoesOn matches what follows the label in prose, as in "Table 2 lists" and "Table 2, which".
	sentenceGoesOn = regexp.MustCompile(`^(?:,| (?:and|also|is|has|\pL+s)\b)`)
	figureLabel    = regexp.MustCompile(`(?i)^(?:fig(?:ure|\.)?|scheme) ?S?\d`)
	// noteOpening matches the start of a footnote whose mark is not raised.
	noteOpening = regexp.MustCompile(`^(?:[*†‡§ᵃᵇᶜ]|[(\[]?[a-h][)\]]|(?i:notes?|source|standard uncertaint\w+)\b)`)
)

// captioned is a table with the paragraphs that belong to it.
type captioned struct {
	part
	above, below []string
}

// ownName returns the label that the caption gives the table, or "".
func (t *captioned) ownName() string {
	for _, text := range slices.Backward(t.above) {
		if label := labelOf(text); label != "" {
			return label
		}
	}
	return ""
}

// labelOf returns the label with which a caption begins, and "" for any other text.
func labelOf(text string) string {
	label := tableLabel.FindString(text)
	rest := text[len(label):]
	isProse := sentenceGoesOn.MatchString(rest) && !startsInCapital.MatchString(rest)
	if isProse {
		return ""
	}
	return label
}

var startsInCapital = regexp.MustCompile(`^ \p{Lu}`)

func isLabeled(p part) bool { return labelOf(p.text) != "" }

func isFootnote(p part) bool {
	isMarked := p.isNote || noteOpening.MatchString(p.text)
	return isMarked && !p.isHeading && !isLabeled(p)
}

// isRemark reports whether a paragraph is short, and begins nothing new.
func isRemark(p part) bool {
	return len(p.text) <= longestRemark && !p.isHeading && !isLabeled(p) && !figureLabel.MatchString(p.text)
}

func textsOf(parts []part) []string { return lists.Map(parts, func(p part) string { return p.text }) }

// withCaptions returns the tables, and shares out among them the paragraphs next to them. None goes to two tables.
func withCaptions(parts []part) []*captioned {
	// gaps[i] holds the paragraphs above tables[i], and the last gap those under the last table.
	var tables []*captioned
	gaps := [][]part{nil}
	for _, p := range parts {
		if p.table != nil {
			tables, gaps = append(tables, &captioned{part: p}), append(gaps, nil)
		} else {
			gaps[len(tables)] = append(gaps[len(tables)], p)
		}
	}
	for i := range gaps {
		besideHidden := slices.ContainsFunc(tables[max(i-1, 0):min(i+1, len(tables))], func(t *captioned) bool { return t.hidden })
		gaps[i] = lists.Filter(gaps[i], func(p part) bool { return besideHidden || !p.hidden })
	}

	// What plainly belongs to the table above goes first, then the captions, and last a remark that no caption has taken.
	labelsAreBelow := areLabelsBelow(tables, gaps)
	for i, t := range tables {
		gaps[i+1] = t.takeBelow(gaps[i+1], labelsAreBelow)
	}
	for i, t := range tables {
		gaps[i] = t.takeAbove(gaps[i])
	}
	for i, t := range tables {
		if rest := gaps[i+1]; len(rest) > 0 && isRemark(rest[0]) && t.isShownWith(rest[0]) {
			t.below = append(t.below, rest[0].text)
		}
	}
	return tables
}

// isShownWith reports whether a paragraph is in the table's figure or in none, and is not hidden beside a table that is shown.
func (t *captioned) isShownWith(p part) bool {
	inOtherFigure := p.figure != nil && p.figure != t.figure
	hiddenAlone := p.hidden && !t.hidden
	return !inOtherFigure && !hiddenAlone
}

// areLabelsBelow reports whether the page sets its captions under the tables: one follows each, and none precedes the first.
func areLabelsBelow(tables []*captioned, gaps [][]part) bool {
	top := gaps[0][max(0, len(gaps[0])-mostCaptionParts):]
	beginsWithLabel := func(gap []part) bool { return len(gap) > 0 && isLabeled(gap[0]) }
	hasOwnCaption := func(t *captioned) bool { return t.ownCaption != nil }
	return !slices.ContainsFunc(top, isLabeled) && lists.All(gaps[1:], beginsWithLabel) && !slices.ContainsFunc(tables, hasOwnCaption)
}

// takeBelow takes the table's footnotes, and its caption if that stands under it. It returns the other paragraphs.
func (t *captioned) takeBelow(gap []part, labelsAreBelow bool) []part {
	for i, p := range gap {
		inOwnFigure := t.figure != nil && p.figure == t.figure
		switch {
		case i >= mostNotes:
			return gap[i:]
		case p.hidden && !t.hidden:
			return gap[i:]
		case i == 0 && labelsAreBelow, inOwnFigure && p.inCaption && !isFootnote(p):
			t.ownCaption = append(t.ownCaption, p.text)
		case isFootnote(p):
			t.below = append(t.below, p.text)
		default:
			return gap[i:]
		}
	}
	return nil
}

// takeAbove takes the caption from the end of the paragraphs above the table, and returns the others.
func (t *captioned) takeAbove(gap []part) []part {
	from := len(gap)
	for from > 0 && len(gap)-from < mostCaptionParts && t.isShownWith(gap[from-1]) && !figureLabel.MatchString(gap[from-1].text) {
		from--
	}
	near := gap[from:]
	taken := near[t.captionStart(near):]
	t.above = append(textsOf(taken), t.ownCaption...)
	return gap[:len(gap)-len(taken)]
}

// captionStart returns where the caption begins among the paragraphs near the table. It goes on to their end.
func (t *captioned) captionStart(near []part) int {
	// A caption that has the table's number is whole, so what stands before it is about something else.
	if slices.ContainsFunc(t.ownCaption, func(text string) bool { return labelOf(text) != "" }) {
		return len(near)
	}
	for i, p := range slices.Backward(near) {
		if isLabeled(p) {
			return i
		}
	}
	// Otherwise it is the short lines up to a heading, or else the one paragraph above.
	start := len(near)
	for start > 0 && isRemark(near[start-1]) {
		start--
	}
	isFirstChance := start == len(near) && t.ownCaption == nil
	if start > 0 && near[start-1].isHeading {
		return start - 1
	}
	if start > 0 && isFirstChance {
		return start - 1
	}
	return start
}
