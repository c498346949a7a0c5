package xlsx

import (
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"congener/internal/grid"
	"congener/internal/text"
)

type place struct{ column, row int32 }

func placeAt(column, row int) place { return place{column: int32(column), row: int32(row)} }

// sheetReader builds a Sheet while its XML streams by.
type sheetReader struct {
	*grid.Sheet
	book *workbook

	// These describe the row and the cell that are being read.
	row       text.Record
	rowHidden bool
	cell      cell
	content   richText

	// mergedRanges holds references such as A2:A9.
	mergedRanges []string
	// zeroFormulas lists the cells of the formulas whose stored value is 0.
	zeroFormulas []place
	// anyCalculated means that some formula has another stored value.
	anyCalculated bool
}

// cell is what the XML of a cell says besides its content.
type cell struct {
	// column is noColumn before the first cell of a row.
	column int
	// kind is the attribute t, and style is the attribute s: an index into the workbook's styles.
	kind, style          string
	hasFormula, hasValue bool
}

const noColumn = -1

// The kinds of cell whose content is not taken as it stands.
const (
	kindBoolean     = "b"
	kindSharedText  = "s"   // the content is an index into the shared texts
	kindFormulaText = "str" // the content is the text that a formula gave
)

// readSheet reads the part that holds a sheet.
func (b *workbook) readSheet(part string) (*grid.Sheet, error) {
	r := &sheetReader{
		Sheet: grid.NewSheet(),
		book:  b,
		cell:  cell{column: noColumn},
	}
	if err := b.walk(part, visitor{start: r.start, text: r.content.add, end: r.end}); err != nil {
		return nil, err
	}
	// The file need not have its rows in order, and the next two steps search them.
	slices.SortStableFunc(r.Rows, func(a, b text.Record) int { return a.Line - b.Line })
	r.markUncalculatedZeros()
	return r.Sheet, r.fillMerged()
}

func (r *sheetReader) start(e *xml.StartElement) error {
	switch e.Name.Local {
	case "c":
		// A cell that does not say where it is follows the one before it.
		column := columnOf(attribute(e, "r"), r.cell.column+1)
		r.cell = cell{column: column, kind: attribute(e, "t"), style: attribute(e, "s")}
		r.content.take() // drop any text from outside a cell
	case "f":
		r.cell.hasFormula = true
	case "v", "is": // a stored value, or an inline text
		r.cell.hasValue = true
	case "row":
		r.startRow(e)
	case "col":
		if isTrue(attribute(e, "hidden")) {
			return r.hideColumns(e)
		}
	case "mergeCell":
		r.mergedRanges = append(r.mergedRanges, attribute(e, "ref"))
		return r.book.countCells(1)
	}
	r.content.open(e.Name.Local)
	return nil
}

func (r *sheetReader) startRow(e *xml.StartElement) {
	// A row without a usable number follows the one before it.
	line, err := strconv.Atoi(attribute(e, "r"))
	if err != nil || line < 1 || line > math.MaxInt32 {
		line = r.row.Line + 1
	}
	r.row = text.Record{Line: line}
	r.rowHidden = isTrue(attribute(e, "hidden"))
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

// hideColumns takes an element <col>, whose range of columns counts from 1.
func (r *sheetReader) hideColumns(e *xml.StartElement) error {
	first, _ := strconv.Atoi(attribute(e, "min")) // a damaged range hides nothing
	last, _ := strconv.Atoi(attribute(e, "max"))
	first, last = max(first, 1), min(last, excelize.MaxColumns)
	for column := first; column <= last; column++ {
		r.HiddenColumns[column-1] = true
	}
	return r.book.countCells(max(0, last-first))
}

func (r *sheetReader) end(name string) error {
	r.content.close(name)
	switch {
	case name == "c" && r.cell.column != noColumn:
		return r.endCell()
	case name == "row" && r.row.Fields != nil:
		return r.endRow()
	}
	return nil
}

func (r *sheetReader) endRow() error {
	r.Rows = append(r.Rows, r.row)
	if r.rowHidden {
		r.HiddenRows[r.row.Line] = true
	}
	if len(r.Rows) > r.book.limits.Rows {
		return fmt.Errorf("it has %w of %d rows in a sheet", grid.ErrLimit, r.book.limits.Rows)
	}
	return nil
}

func (r *sheetReader) endCell() error {
	here := placeAt(r.cell.column, r.row.Line)
	content := r.content.take()
	if r.cell.hasFormula {
		content = r.noteFormula(content, here)
	}
	if content == "" {
		return nil
	}
	value, err := r.valueOf(content)
	if err != nil {
		return err
	}
	r.SetFormat(r.cell.column, r.row.Line, r.book.formatOfStyle(r.cell.style))
	return r.put(&r.row, r.cell.column, value)
}

// noteFormula looks at the stored result of the current cell's formula. It returns that result, or Uncalculated.
func (r *sheetReader) noteFormula(result string, here place) string {
	gaveText := r.cell.kind == kindFormulaText && r.cell.hasValue // which may truly be empty
	switch {
	case result == "" && !gaveText:
		return grid.Uncalculated
	case result == "0":
		r.zeroFormulas = append(r.zeroFormulas, here)
	default:
		r.anyCalculated = true
	}
	return result
}

// valueOf returns what the content of the current cell stands for.
func (r *sheetReader) valueOf(content string) (string, error) {
	if content == grid.Uncalculated {
		return content, nil
	}
	switch r.cell.kind {
	case kindBoolean:
		return strings.ToUpper(strconv.FormatBool(isTrue(content))), nil
	case kindSharedText:
		index, err := strconv.Atoi(strings.TrimSpace(content))
		if err != nil || index < 0 || index >= len(r.book.sharedTexts) {
			return "", fmt.Errorf("row %d refers to a text that the workbook lacks", r.row.Line)
		}
		return r.book.sharedTexts[index], nil
	}
	return content, nil
}

// put sets a cell of a row. The empty cells that it adds to the left take memory too, and so count against the limit.
func (r *sheetReader) put(row *text.Record, column int, value string) error {
	added := max(0, column+1-len(row.Fields))
	if err := r.book.countCells(max(1, added)); err != nil {
		return err
	}
	row.Fields = append(row.Fields, make([]string, added)...)
	row.Fields[column] = value
	return nil
}

// findRow returns the index in Rows of the row with a number. The rows must be in order.
func (r *sheetReader) findRow(line int) (index int, found bool) {
	return slices.BinarySearchFunc(r.Rows, line, func(row text.Record, line int) int { return row.Line - line })
}

// mostTrueZeros is how many formulas of a sheet are believed if all of them give 0. One or two may truly do so.
const mostTrueZeros = 2

// markUncalculatedZeros is for the programs that store 0 for every formula, and leave the calculation to Excel.
func (r *sheetReader) markUncalculatedZeros() {
	if r.anyCalculated || len(r.zeroFormulas) <= mostTrueZeros {
		return
	}
	for _, zero := range r.zeroFormulas {
		if i, found := r.findRow(int(zero.row)); found && int(zero.column) < len(r.Rows[i].Fields) {
			r.Rows[i].Fields[zero.column] = grid.Uncalculated
		}
	}
}

// fillMerged repeats the value of each merged cell, with its format, down the rows that it spans and that have any value.
func (r *sheetReader) fillMerged() error {
	for _, reference := range r.mergedRanges {
		from, to, _ := strings.Cut(reference, ":")
		columnNumber, top, errFrom := excelize.CellNameToCoordinates(from)
		_, bottom, errTo := excelize.CellNameToCoordinates(to)
		if errFrom != nil || errTo != nil {
			continue
		}
		// The value is in the top left cell, if anywhere.
		column := columnNumber - 1
		first, found := r.findRow(top)
		if !found || column >= len(r.Rows[first].Fields) {
			continue
		}
		for i := first + 1; i < len(r.Rows) && r.Rows[i].Line <= bottom; i++ {
			if err := r.put(&r.Rows[i], column, r.Rows[first].Fields[column]); err != nil {
				return err
			}
			r.SetFormat(column, r.Rows[i].Line, r.Format(column, top))
		}
	}
	return nil
}
