package docx

import (
	"errors"
	"strconv"
	"strings"
	"unicode"

	"congener/internal/grid"
	"congener/internal/zipxml"
)

// block is a paragraph with some text, or a table.
type block struct {
	// table is nil for a paragraph.
	table *table
	text  string
	// beginsRaised means that the paragraph begins with a superscript, and afterBlank that an empty one is before it.
	beginsRaised, afterBlank bool
	isHeading                bool
}

type table struct{ rows []row }

type row struct {
	cells []cell
	// width counts the columns that are taken so far.
	width     int
	isDeleted bool
}

type cell struct {
	column int
	// continuesAbove means that the cell is merged with the one above it.
	continuesAbove bool
	blocks         []block
}

// unreadableObject stands for an equation of the old kind, which is a picture. Left out, it could change what a header means.
const unreadableObject = "[object]"

// bodyReader reads the main part into blocks.
type bodyReader struct {
	*zipxml.Archive
	// styles holds the document's styles by their ids.
	styles map[string]style
	body   []block
	// open holds the tables that the reader is within, the innermost last.
	open []*table

	// These describe the paragraph and the run that are being read.
	content               grid.Text
	isHeading, afterBlank bool
	run                   style
	inText                bool
	inRowProperties       bool
	equation              equation
}

func (r *bodyReader) start(e *zipxml.Element) error {
	switch e.Name.Local {
	// Deleted text, former formats, the second copy of a drawing, tab stops and phonetic guides are not shown.
	case "del", "moveFrom":
		if row := r.row(); row != nil && r.inRowProperties {
			row.isDeleted = true
		}
		return zipxml.ErrSkip
	case "rPrChange", "pPrChange", "tcPrChange", "trPrChange", "tblPrChange", "Fallback", "tabs", "rt":
		return zipxml.ErrSkip
	case "p": // a text box begins its paragraphs within another one
		return r.endParagraph(false)
	case "pStyle":
		r.isHeading = r.styles[e.Attribute("val")].isHeading
	case "outlineLvl":
		r.isHeading = isOutlined(e)
	case "r":
		r.run = style{}
	case "rStyle":
		r.run = r.styles[e.Attribute("val")]
	case "t":
		r.inText = true
	case "sym":
		r.addSymbol(e)
	case "tab", "ptab":
		r.add(" ")
	case "br", "cr":
		r.add("\n")
	case "noBreakHyphen": // often a minus sign
		r.add("-")
	case "object":
		r.add(unreadableObject)
		return zipxml.ErrSkip
	default:
		r.run.take(e)
		r.addSign(r.equation.start(e))
		return r.startInTable(e)
	}
	return nil
}

// startInTable takes the elements that give a table its shape.
func (r *bodyReader) startInTable(e *zipxml.Element) error {
	switch name, current, c := e.Name.Local, r.row(), r.cell(); {
	case name == "tbl" && len(r.open) >= r.Depth: // only if end tags are misnamed, since the depth of the XML is bounded
		return errors.New("its tables are not closed")
	case name == "tbl":
		t := &table{}
		r.addBlock(block{table: t})
		r.open = append(r.open, t)
		return r.Count(grid.CellsPerTab)
	case name == "tr" && len(r.open) > 0:
		t := r.open[len(r.open)-1]
		t.rows = append(t.rows, row{})
		return r.Count(cellsPerElement)
	case current == nil:
		// The rest mean nothing outside a row.
	case name == "trPr":
		r.inRowProperties = true
	case name == "gridBefore":
		current.width += max(0, e.Integer("val", 0))
	case name == "tc":
		current.cells = append(current.cells, cell{column: current.width})
		current.width++
		return r.Count(cellsPerElement)
	case name == "gridSpan" && c != nil:
		current.width = c.column + max(1, e.Integer("val", 1))
	case name == "vMerge" && c != nil:
		c.continuesAbove = e.Attribute("val") != "restart"
	}
	return nil
}

// cellsPerElement is about how many cells of a sheet take the memory of a row, cell or paragraph that is kept here.
const cellsPerElement = 3

// row returns the row that is being read, or nil.
func (r *bodyReader) row() *row {
	if len(r.open) == 0 {
		return nil
	}
	return last(r.open[len(r.open)-1].rows)
}

// cell returns the cell that is being read, or nil.
func (r *bodyReader) cell() *cell {
	if row := r.row(); row != nil {
		return last(row.cells)
	}
	return nil
}

// last points to the last item, and is nil if there is none.
func last[T any](items []T) *T {
	if len(items) == 0 {
		return nil
	}
	return &items[len(items)-1]
}

func (r *bodyReader) addBlock(b block) {
	b.afterBlank, r.afterBlank = r.afterBlank, false
	if c := r.cell(); c != nil {
		c.blocks = append(c.blocks, b)
	} else {
		r.body = append(r.body, b)
	}
}

func (r *bodyReader) add(run string) { r.addInFont(run, r.run.font) }

// addSign adds a sign that an equation shows without having it in a run.
func (r *bodyReader) addSign(sign string) {
	r.content.Add(sign, grid.Font{Raised: r.equation.isRaised()})
}

func (r *bodyReader) addInFont(run string, font grid.Font) {
	if !r.run.isHidden {
		font.Raised = font.Raised || r.equation.isRaised()
		r.content.Add(run, font)
	}
}

// addSymbol adds a character that is given by its font and code. One of a font of pictures is unknown, but is not left out.
func (r *bodyReader) addSymbol(e *zipxml.Element) {
	code, err := strconv.ParseUint(e.Attribute("char"), 16, 16)
	if err != nil {
		code = unicode.ReplacementChar
	}
	r.addInFont(string(rune(code)), grid.Font{Raised: r.run.font.Raised, Symbol: grid.IsSymbolFont(e.Attribute("font"))})
}

func (r *bodyReader) text(data []byte) {
	if r.inText {
		r.add(string(data))
	}
}

func (r *bodyReader) end(name string) error {
	switch name {
	case "t":
		r.inText = false
	case "p":
		return r.endParagraph(true)
	case "trPr":
		r.inRowProperties = false
	case "tbl":
		r.open, r.afterBlank = r.open[:max(0, len(r.open)-1)], false
	default:
		r.addSign(r.equation.end(name))
	}
	return nil
}

// endParagraph makes a block of the text so far. isWhole means that this is the end of a paragraph, and not a break in it.
func (r *bodyReader) endParagraph(isWhole bool) error {
	b := block{beginsRaised: r.content.BeginsRaised(), isHeading: r.isHeading}
	b.text = strings.TrimSpace(r.content.Take())
	r.isHeading, r.equation = false, equation{}
	if b.text == "" {
		r.afterBlank = r.afterBlank || isWhole
		return nil
	}
	r.addBlock(b)
	return r.Count(cellsPerElement)
}

// equation follows the structure of an equation, to write it on one line.
type equation struct {
	// superscripts counts those that are open.
	superscripts int
	// brackets holds the pairs that are open. A pair is written once its content begins, since its properties come first.
	brackets []brackets
}

type brackets struct {
	opening, closing string
	isOpened         bool
}

func (q *equation) isRaised() bool { return q.superscripts > 0 }

// start returns the sign that is shown where an element begins, or "".
func (q *equation) start(e *zipxml.Element) string {
	const deepest = 64 // only a damaged part has more
	switch name, pair := e.Name.Local, last(q.brackets); {
	case name == "sup":
		q.superscripts++
	case name == "den":
		return "/"
	case name == "rad":
		return "√"
	case name == "d" && len(q.brackets) < deepest:
		q.brackets = append(q.brackets, brackets{opening: "(", closing: ")"})
	case pair == nil || pair.isOpened:
		// The rest describe a pair of brackets that is still to be written.
	case name == "begChr":
		pair.opening = e.Attribute("val")
	case name == "endChr":
		pair.closing = e.Attribute("val")
	case name == "e":
		pair.isOpened = true
		return pair.opening
	}
	return ""
}

// end returns the sign that is shown where an element ends, or "".
func (q *equation) end(name string) string {
	switch pair := last(q.brackets); {
	case name == "sup":
		q.superscripts--
	case name == "d" && pair != nil:
		q.brackets = q.brackets[:len(q.brackets)-1]
		return pair.closing
	}
	return ""
}
