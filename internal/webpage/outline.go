package webpage

import (
	"regexp"
	"slices"

	"golang.org/x/net/html"

	"congener/internal/grid"
	"congener/internal/lists"
)

// part is a paragraph or a table, in the order of reading.
type part struct {
	// table is a table of data or a preformatted text. It is nil for a paragraph.
	table *html.Node
	// ownCaption holds the lines of a table's caption element.
	ownCaption []string
	text       string
	setting
}

// setting is what the elements around a part say of it.
type setting struct {
	hidden, isHeading, isNote bool
	// figure is the figure element that holds the part, if any does.
	figure *html.Node
	// inCaption means that the part is within that figure's caption.
	inCaption bool
}

// outliner walks through the tree, and collects the parts.
type outliner struct {
	*page
	parts []part
	// paragraph is the one that is being collected.
	paragraph *line
	// holdsBlock has the elements with a block somewhere under them.
	holdsBlock map[*html.Node]bool
}

var (
	headingName = regexp.MustCompile(`^h[1-6]$`)
	// noteClass matches the classes that publishers give to the notes under a table.
	noteClass = regexp.MustCompile(`(?i)footnote|(?:table|tbl|tw)[\w-]*(?:foot|note|fn)|legend|\bfn\b`)
	// rowOfNumbers matches a line with two decimal numbers in a row.
	rowOfNumbers = regexp.MustCompile(`\d[.,]\d+[\s,;|]+[-−]?\d+[.,]\d`)
)

// outline returns the paragraphs and the tables of data. A table that only arranges the page yields what it holds.
func (p *page) outline(root *html.Node) []part {
	o := &outliner{page: p, paragraph: &line{page: p}, holdsBlock: map[*html.Node]bool{}}
	o.survey(root)
	o.walk(root, setting{})
	o.endParagraph(setting{})
	return o.parts
}

// survey fills in holdsBlock and holdsGrid, in one pass.
func (o *outliner) survey(n *html.Node) {
	for child := range n.ChildNodes() {
		o.survey(child)
		if o.holdsBlock[child] || slices.Contains(blockElements, nameOf(child)) {
			o.holdsBlock[n] = true
		}
		if o.holdsGrid[child] || isGrid(child) {
			o.holdsGrid[n] = true
		}
	}
}

// isGrid reports whether a node is a table with several rows of several cells, and so more than a way to set one cell's text.
func isGrid(n *html.Node) bool {
	hasSeveralCells := func(row *html.Node) bool { return len(cellsOf(row)) > 1 }
	return nameOf(n) == "table" && lists.Count(slices.Concat(rowGroups(n)...), hasSeveralCells) > 1
}

func (o *outliner) endParagraph(at setting) {
	if len(o.paragraph.text) == 0 {
		return
	}
	if text := o.paragraph.String(); text != "" {
		at.isNote = at.isNote || o.paragraph.beginsRaised()
		o.parts = append(o.parts, part{text: text, setting: at})
	}
	o.paragraph = &line{page: o.page}
}

// walk collects the parts under a node.
func (o *outliner) walk(parent *html.Node, at setting) {
	for n := range parent.ChildNodes() {
		name := nameOf(n)
		if slices.Contains(unshownElements, name) {
			continue
		}
		if !o.holdsBlock[n] && !slices.Contains(blockElements, name) {
			o.paragraph.add(n)
			continue
		}
		o.endParagraph(at)
		within := o.settingWithin(n, at)
		switch {
		case name == "pre" && rowOfNumbers.MatchString(sourceText(n)):
			o.parts = append(o.parts, part{table: n, setting: within})
		case name == "table" && o.holdsData(n):
			o.addTable(n, within)
		default:
			o.walk(n, within)
			o.endParagraph(within)
		}
	}
}

func (o *outliner) settingWithin(n *html.Node, at setting) setting {
	name := nameOf(n)
	at.hidden = at.hidden || o.lookOf(n).hidden()
	at.isHeading = at.isHeading || headingName.MatchString(name)
	at.inCaption = at.inCaption || name == "figcaption"
	if name == "figure" {
		at.figure, at.inCaption = n, false
	}
	// A class such as "table-with-notes" may stand on what holds the table and its caption too.
	if !o.holdsGrid[n] && noteClass.MatchString(valueOf(n, "class")) {
		at.isNote = true
	}
	return at
}

// addTable adds a table of data, and after it the tables within its cells.
func (o *outliner) addTable(n *html.Node, at setting) {
	caption := &line{page: o.page}
	for _, element := range childrenNamed(n, "caption") {
		caption.addChildren(element) // even if it is hidden, as one for screen readers is
	}
	o.parts = append(o.parts, part{table: n, ownCaption: caption.lines(), setting: at})
	for _, row := range slices.Concat(rowGroups(n)...) {
		for _, cell := range lists.Filter(cellsOf(row), func(cell *html.Node) bool { return o.holdsGrid[cell] }) {
			within := o.settingWithin(cell, o.settingWithin(row, at))
			o.walk(cell, within)
			o.endParagraph(within)
		}
	}
}

// holdsData reports whether a table has numbers in cells of its own, and does not merely arrange text or other tables.
func (o *outliner) holdsData(table *html.Node) bool {
	const fewestNumbers = 2 // one alone numbers an equation or a page
	numbers := 0
	for _, row := range slices.Concat(rowGroups(table)...) {
		for _, cell := range cellsOf(row) {
			if lines := o.linesOf(cell); lines != nil && grid.IsNumberLike(lines[0]) {
				numbers++
			}
			if numbers >= fewestNumbers {
				return true
			}
		}
	}
	return false
}

// linesOf returns the text of a cell. One with a table of its own has none, since that table is read apart.
func (p *page) linesOf(cell *html.Node) []string {
	if p.holdsGrid[cell] {
		return nil
	}
	l := &line{page: p}
	l.addChildren(cell)
	return l.lines()
}

// sourceText returns the text under a node with its own spaces and line ends.
func sourceText(n *html.Node) string {
	var text []byte
	for within := range n.Descendants() {
		if within.Type == html.TextNode {
			text = append(text, within.Data...)
		}
	}
	return string(text)
}
