package xlsx

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"congener/internal/formula"
	"congener/internal/grid"
	"congener/internal/zipxml"
)

// sheetReader builds a sheet while its XML streams by.
type sheetReader struct {
	*grid.Builder
	book *workbook

	// These describe the row and the cell that are being read.
	line      int
	rowHidden bool
	cell      cell
	// A cell may have a formula <f>, a stored value <v> and an inline text <is>.
	formulaText, stored grid.Text
	inline              richText
	// gathering points to formulaText or stored within their elements, and is nil elsewhere.
	gathering *grid.Text

	// sharedFormulas holds, by their ids, the formulas that are written once for a range of cells.
	sharedFormulas map[string]sharedFormula
}

// cell is what the XML of a cell says besides its content.
type cell struct {
	// column is noColumn before the first cell of a row.
	column int
	// kind is the attribute t, and style is the attribute s: an index into the workbook's styles.
	kind, style          string
	hasFormula, hasValue bool
	// sharedID is the id of a shared formula, or "".
	sharedID string
}

// sharedFormula is a formula with the cell for which it is written.
type sharedFormula struct {
	text         string
	column, line int
}

const noColumn = -1

// The kinds of cell whose content is not a stored value to be taken as it stands.
const (
	kindBoolean     = "b"
	kindSharedText  = "s"   // the content is an index into the shared texts
	kindFormulaText = "str" // the content is the text that a formula gave
	kindInlineText  = "inlineStr"
)

// readSheet reads the part that holds a sheet.
func (b *workbook) readSheet(part string) (*grid.Sheet, error) {
	r := &sheetReader{
		Builder:        grid.NewBuilder(&b.Budget),
		book:           b,
		cell:           cell{column: noColumn},
		sharedFormulas: map[string]sharedFormula{},
	}
	r.SetCalculation(b.calculation)
	if err := b.Walk(part, zipxml.Visitor{Start: r.start, Text: r.text, End: r.end}); err != nil {
		return nil, err
	}
	return r.Finish()
}

func (r *sheetReader) start(e *zipxml.Element) error {
	switch e.Name.Local {
	case "c":
		// A cell that does not say where it is follows the one before it.
		column := columnOf(e.Attribute("r"), r.cell.column+1)
		r.cell = cell{column: column, kind: e.Attribute("t"), style: e.Attribute("s")}
		// Any text from outside a cell is dropped.
		r.formulaText.Take()
		r.takeContent()
	case "f":
		r.cell.hasFormula, r.cell.sharedID = true, e.Attribute("si")
		r.gathering = &r.formulaText
	case "v":
		r.cell.hasValue = true
		r.gathering = &r.stored
	case "is":
		r.cell.hasValue = true
	case "row":
		r.startRow(e)
	case "col":
		if e.IsTrue("hidden") { // a damaged range hides nothing
			return r.HideColumns(e.Integer("min", 0)-1, e.Integer("max", 0)-1)
		}
	case "mergeCell":
		return r.merge(e.Attribute("ref"))
	}
	return r.inline.start(e)
}

func (r *sheetReader) startRow(e *zipxml.Element) {
	// A row without a usable number follows the one before it.
	if line := e.Integer("r", 0); line >= 1 {
		r.line = line
	} else {
		r.line++
	}
	r.BeginRow(r.line)
	r.rowHidden = e.IsTrue("hidden")
	r.cell = cell{column: noColumn}
}

// columnOf returns the column of a reference such as C7, counted from 0, or else the fallback.
func columnOf(reference string, fallback int) int {
	number, err := excelize.ColumnNameToNumber(strings.TrimRight(reference, "0123456789"))
	if err != nil {
		return fallback
	}
	return number - 1
}

// merge takes a range of merged cells, such as A2:A9. A damaged range merges nothing.
func (r *sheetReader) merge(reference string) error {
	from, to, _ := strings.Cut(reference, ":")
	columnNumber, top, errFrom := excelize.CellNameToCoordinates(from)
	_, bottom, errTo := excelize.CellNameToCoordinates(to)
	if errFrom == nil && errTo == nil {
		return r.Merge(columnNumber-1, top, bottom)
	}
	return nil
}

func (r *sheetReader) text(data []byte) {
	if r.gathering != nil {
		r.gathering.Add(string(data), grid.Font{})
	}
	r.inline.add(data)
}

func (r *sheetReader) end(name string) error {
	r.gathering = nil
	r.inline.end(name)
	switch {
	case name == "c" && r.cell.column != noColumn:
		return r.endCell()
	case name == "row" && r.rowHidden:
		r.HideRow(r.line)
	}
	return nil
}

// takeContent returns the content of the current cell. Some programs write it both as a value and as an inline text,
// and then the kind of the cell says which of them counts.
func (r *sheetReader) takeContent() string {
	stored, inline := unescape(r.stored.Take()), r.inline.Take()
	if r.cell.kind == kindInlineText {
		return cmp.Or(inline, stored)
	}
	return cmp.Or(stored, inline)
}

func (r *sheetReader) endCell() error {
	value, err := r.valueOf(r.takeContent())
	if err != nil {
		return err
	}
	format := r.book.formatOfStyle(r.cell.style)
	if !r.cell.hasFormula {
		return r.Put(r.cell.column, r.line, value, format)
	}
	gaveText := r.cell.kind == kindFormulaText && r.cell.hasValue // which may truly be empty
	if value == "" && !gaveText {
		value = grid.Uncalculated
	}
	f := r.takeFormula()
	if err := r.book.Allow(len(r.sharedFormulas)); err != nil {
		return err
	}
	return r.PutResult(r.cell.column, r.line, value, format, f)
}

// takeFormula returns the formula of the current cell. Of the cells that share one, only the first has its text.
func (r *sheetReader) takeFormula() formula.Formula {
	text, id := r.formulaText.Take(), r.cell.sharedID
	if id == "" {
		return formula.Formula{Text: text}
	}
	if text != "" {
		r.sharedFormulas[id] = sharedFormula{text: text, column: r.cell.column, line: r.line}
	}
	first := r.sharedFormulas[id]
	return formula.Formula{Text: first.text, Right: r.cell.column - first.column, Down: r.line - first.line}
}

// valueOf returns what the content of the current cell stands for.
func (r *sheetReader) valueOf(content string) (string, error) {
	if content == "" {
		return "", nil
	}
	switch r.cell.kind {
	case kindBoolean:
		return grid.Truth(content == "1" || content == "true"), nil
	case kindSharedText:
		index, err := strconv.Atoi(strings.TrimSpace(content))
		if err != nil || index < 0 || index >= len(r.book.sharedTexts) {
			return "", fmt.Errorf("row %d refers to a text that the workbook lacks", r.line)
		}
		return r.book.sharedTexts[index], nil
	}
	return content, nil
}
