package ods

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"congener/internal/formula"
	"congener/internal/grid"
	"congener/internal/zipxml"
)

// sheetReader builds a sheet while its table streams by.
type sheetReader struct {
	*grid.Builder
	book *bookReader
	// columnsDeclared counts the columns that have been described, ahead of the rows.
	columnsDeclared int

	// These describe the row that is being read. Its cells wait for its end, since the row may be repeated.
	line, rowRepeats int
	rowHidden        bool
	cells            []cell
	nextColumn       int

	// cell is nil outside a cell.
	cell  *cell
	shown grid.Text
	// fonts has the font of each paragraph and span that is open.
	fonts []grid.Font
}

// cell is a cell, or several equal ones side by side.
type cell struct {
	column, repeats, rowsSpanned int
	// value is the stored value. It is "" at first for a text, which the paragraphs of the cell hold.
	value                 string
	format                grid.Format
	formula               string
	font                  grid.Font
	isError, hasParagraph bool
}

// cellsPerWaitingCell is about how many cells of a sheet take the memory of one of these.
const cellsPerWaitingCell = 6

// repeats returns an attribute that counts rows or columns.
func repeats(e *zipxml.Element, attribute string) int { return max(1, e.Integer(attribute, 1)) }

func isHidden(e *zipxml.Element) bool {
	return cmp.Or(e.Attribute("visibility"), "visible") != "visible"
}

func (r *sheetReader) start(e *zipxml.Element) error {
	if r.cell != nil {
		return r.startInCell(e)
	}
	switch e.Name.Local {
	case "table-column":
		first := r.columnsDeclared
		r.columnsDeclared += repeats(e, "number-columns-repeated")
		if isHidden(e) {
			return r.HideColumns(first, r.columnsDeclared-1)
		}
	case "table-row":
		r.rowRepeats, r.rowHidden = repeats(e, "number-rows-repeated"), isHidden(e)
		r.cells, r.nextColumn = r.cells[:0], 0
	case "table-cell":
		r.startCell(e)
	case "covered-table-cell": // it may keep a value, which the merged cell hides
		r.nextColumn += repeats(e, "number-columns-repeated")
		return zipxml.ErrSkip
	case "shapes", "forms", "table":
		return zipxml.ErrSkip
	}
	return nil
}

func (r *sheetReader) startCell(e *zipxml.Element) {
	c := &cell{
		column:      r.nextColumn,
		repeats:     repeats(e, "number-columns-repeated"),
		rowsSpanned: repeats(e, "number-rows-spanned"),
		formula:     e.Attribute("formula"),
		font:        r.book.styleOf(e, "table-cell").over(grid.Font{}),
	}
	r.cell = c
	r.nextColumn += c.repeats
	// LibreOffice adds a second type of its own, which alone tells an error.
	kind := ""
	for _, a := range e.Attr {
		switch {
		case a.Name.Local != "value-type":
			continue
		case a.Name.Space == "calcext":
			r.SetCalculation(grid.Calculated)
		default:
			kind = a.Value
		}
		c.isError = c.isError || a.Value == "error"
	}
	switch kind {
	case "float", "currency":
		c.value = e.Attribute("value")
	case "percentage":
		c.value, c.format = e.Attribute("value"), grid.Percent
	case "date":
		c.value, c.format = serialNumber(e.Attribute("date-value")), grid.Date
	case "time": // what is shown may look like a plain number
		c.value = e.Attribute("time-value")
	case "boolean":
		c.value = grid.Truth(e.IsTrue("boolean-value"))
	case "string":
		c.value = e.Attribute("string-value")
	}
}

// serialNumber writes a date as other workbooks store it: as the days since the end of 1899. A bad date stays as it is.
func serialNumber(date string) string {
	const (
		secondsPerDay = 24 * 60 * 60
		serialOf1970  = 25569
	)
	for _, layout := range []string{time.DateOnly, "2006-01-02T15:04:05", time.RFC3339} {
		if t, err := time.Parse(layout, date); err == nil {
			return strconv.FormatFloat(float64(t.Unix())/secondsPerDay+serialOf1970, 'f', -1, 64)
		}
	}
	return date
}

// startInCell takes the elements of a cell's text, and passes over its comments and drawings.
func (r *sheetReader) startInCell(e *zipxml.Element) error {
	name, inParagraph := e.Name.Local, len(r.fonts) > 0
	switch {
	case name == "p" && !inParagraph:
		if r.cell.hasParagraph {
			r.shown.Add("\n", grid.Font{})
		}
		r.cell.hasParagraph = true
		r.fonts = append(r.fonts, r.book.styleOf(e, "paragraph").over(r.cell.font))
	case !inParagraph, name == "annotation", name == "note", name == "frame", name == "ruby-text", name == "p":
		return zipxml.ErrSkip
	case name == "span":
		r.fonts = append(r.fonts, r.book.styleOf(e, "text").over(r.fonts[len(r.fonts)-1]))
	case name == "s", name == "tab": // any number of blanks is as good as one
		r.addText(" ")
	case name == "line-break":
		r.addText("\n")
	}
	return nil
}

func (r *sheetReader) addText(run string) {
	if len(r.fonts) > 0 {
		r.shown.Add(run, r.fonts[len(r.fonts)-1])
	}
}

func (r *sheetReader) end(name string) error {
	switch name {
	case "p", "span":
		r.fonts = r.fonts[:max(0, len(r.fonts)-1)]
	case "table-cell":
		if r.cell != nil {
			return r.endCell()
		}
	case "table-row":
		return r.endRow()
	}
	return nil
}

// shownError matches such as #DIV/0! and Err:502, in any language. Older programs store 0 beside it.
var shownError = regexp.MustCompile(`^(?:#[^#]|\pL+ ?: ?\d{3}$)`)

func (r *sheetReader) endCell() error {
	c, shown := *r.cell, r.shown.Take()
	r.cell, r.fonts = nil, r.fonts[:0]
	hasFormula := c.formula != ""
	showsError := hasFormula && shownError.MatchString(shown)
	switch {
	case c.isError || showsError:
		c.value = cmp.Or(shown, "#VALUE!")
	case hasFormula && c.value == "" && !c.hasParagraph: // an empty paragraph is a result
		c.value = grid.Uncalculated
	default:
		c.value = cmp.Or(c.value, shown)
	}
	if c.value == "" {
		return nil
	}
	c.formula = toExcelSyntax.Replace(c.formula)
	r.cells = append(r.cells, c)
	// The cells are counted when they are put into the sheet. A row that never ends must not grow without bound.
	return r.book.Allow(len(r.cells) * cellsPerWaitingCell)
}

// endRow puts the cells into the sheet. Empty rows and cells cost nothing, however often they are repeated.
func (r *sheetReader) endRow() error {
	first, cells := r.line, r.cells
	r.line += r.rowRepeats
	r.cells = r.cells[:0]
	if len(cells) == 0 {
		return nil
	}
	for line := first; line < r.line; line++ {
		if line > math.MaxInt32 {
			return errors.New("it has a row beyond the end of any sheet")
		}
		for _, c := range cells {
			if err := r.putCell(c, line); err != nil {
				return err
			}
		}
		if r.rowHidden {
			r.HideRow(line)
		}
	}
	return nil
}

// toExcelSyntax rewrites such as of:=ROUND([.F2]-SUM([.A2:.C2]);4). A reference to another sheet keeps its first bracket.
var toExcelSyntax = strings.NewReplacer("of:=", "=", "oooc:=", "=", "msoxl:=", "=", "[.", "", ":.", ":", "]", "", ";", ",")

func (r *sheetReader) putCell(c cell, line int) (err error) {
	for column := c.column; column < c.column+c.repeats && err == nil; column++ {
		if c.formula == "" {
			err = r.Put(column, line, c.value, c.format)
		} else {
			err = r.PutResult(column, line, c.value, c.format, formula.Formula{Text: c.formula})
		}
	}
	if err == nil && c.rowsSpanned > 1 {
		err = r.Merge(c.column, line, line+c.rowsSpanned-1)
	}
	return err
}
