package webpage

import (
	"slices"

	"congener/internal/grid"
	"congener/internal/lists"
)

// captioned is a table with the paragraphs that belong to it.
type captioned struct {
	part
	above, below []string
}

func isLabeled(p part) bool { return grid.LabelOf(p.text) != "" }

func isFootnote(p part) bool {
	isMarked := p.isNote || grid.IsNote(p.text)
	return isMarked && !p.isHeading && !isLabeled(p)
}

// isRemark reports whether a paragraph is short, and begins nothing new.
func isRemark(p part) bool {
	return len(p.text) < grid.LongestRemark && !p.isHeading && !isLabeled(p) && !grid.IsFigureCaption(p.text)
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

	// What plainly belongs to the table above goes first, then the captions, and last the remarks that no caption has taken.
	labelsAreBelow := areLabelsBelow(tables, gaps)
	for i, t := range tables {
		gaps[i+1] = t.takeBelow(gaps[i+1], labelsAreBelow)
	}
	for i, t := range tables {
		gaps[i] = t.takeAbove(gaps[i])
	}
	for i, t := range tables {
		t.takeRemarks(gaps[i+1])
	}
	return tables
}

// takeRemarks takes a short paragraph right under the table, and the legends and notes that follow.
func (t *captioned) takeRemarks(gap []part) {
	for i, p := range gap[:min(len(gap), grid.MostNotes)] {
		isClose := i == 0 && isRemark(p) && !grid.CitesTable(p.text)
		isNote := isClose || isFootnote(p) || grid.IsLegend(p.text)
		if !isNote || p.isHeading || !t.isShownWith(p) {
			return
		}
		t.below = append(t.below, p.text)
	}
}

// isShownWith reports whether a paragraph is in the table's figure or in none, and is not hidden beside a table that is shown.
func (t *captioned) isShownWith(p part) bool {
	inOtherFigure := p.figure != nil && p.figure != t.figure
	hiddenAlone := p.hidden && !t.hidden
	return !inOtherFigure && !hiddenAlone
}

// areLabelsBelow reports whether the page sets its captions under the tables: one follows each, and none precedes the first.
func areLabelsBelow(tables []*captioned, gaps [][]part) bool {
	top := gaps[0][max(0, len(gaps[0])-grid.MostCaptionLines):]
	beginsWithLabel := func(gap []part) bool { return len(gap) > 0 && isLabeled(gap[0]) }
	hasOwnCaption := func(t *captioned) bool { return t.ownCaption != nil }
	return !slices.ContainsFunc(top, isLabeled) && lists.All(gaps[1:], beginsWithLabel) && !slices.ContainsFunc(tables, hasOwnCaption)
}

// takeBelow takes the table's footnotes, and its caption if that stands under it. It returns the other paragraphs.
func (t *captioned) takeBelow(gap []part, labelsAreBelow bool) []part {
	for i, p := range gap {
		inOwnFigure := t.figure != nil && p.figure == t.figure
		switch {
		case i >= grid.MostNotes:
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
	for from > 0 && len(gap)-from < grid.MostCaptionLines && t.isShownWith(gap[from-1]) && !grid.IsFigureCaption(gap[from-1].text) {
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
	if slices.ContainsFunc(t.ownCaption, func(text string) bool { return grid.LabelOf(text) != "" }) {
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
