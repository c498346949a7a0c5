package xlsx

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"congener/internal/text"
)

// Uncalculated stands in a cell whose formula has no stored value. It looks like the spreadsheet's own errors.
const Uncalculated = "#UNCALCULATED!"

// Sheet holds the rows that have any value. Columns count from 0 and rows from 1.
type Sheet struct {
	// Rows has a merged cell's value repeated down its rows. Across columns it stands once, as in a text file.
	Rows          []text.Record
	HiddenRows    map[int]bool
	HiddenColumns map[int]bool
	formats       map[place]Format
}

type place struct{ column, row int32 }

// Format returns that of a cell.
func (s *Sheet) Format(column, row int) Format { return s.formats[place{int32(column), int32(row)}] }

// sheetReader follows a sheet's XML.
type sheetReader struct {
	Sheet
	book      *Book
	row       text.Record
	rowHidden bool
	cell      cell
	text      richText
	merged    []string
	// zeros lists the formulas whose stored value is 0, and calculated says whether any has another.
	zeros      []place
	calculated bool
}

type cell struct {
	column            int
	kind, style       string
	formula, hasValue bool
}

// Read reads a sheet.
func (b *Book) Read(tab Tab) (*Sheet, error) {
	r := &sheetReader{book: b, cell: cell{column: -1}, Sheet: Sheet{HiddenRows: map[int]bool{}, HiddenColumns: map[int]bool{}, formats: map[place]Format{}}}
	if err := b.walk(tab.part, r.start, r.text.add, r.end); err != nil {
		return nil, err
	}
	slices.SortStableFunc(r.Rows, func(a, b text.Record) int { return a.Line - b.Line })
	r.distrustZeros()
	return &r.Sheet, r.fillMerged()
}

func (r *sheetReader) start(e *xml.StartElement) error {
	switch e.Name.Local {
	case "c":
		r.cell = cell{column: columnOf(attribute(e, "r"), r.cell.column+1), kind: attribute(e, "t"), style: attribute(e, "s")}
		r.text.take()
	case "f":
		r.cell.formula = true
	case "v", "is":
		r.cell.hasValue = true
	case "row":
		line, err := strconv.Atoi(attribute(e, "r"))
		if err != nil || line < 1 || line > math.MaxInt32 {
			line = r.row.Line + 1
		}
		r.row, r.rowHidden, r.cell = text.Record{Line: line}, isTrue(attribute(e, "hidden")), cell{column: -1}
	case "col":
		if isTrue(attribute(e, "hidden")) {
			return r.hideColumns(e)
		}
	case "mergeCell":
		r.merged = append(r.merged, attribute(e, "ref"))
		return r.book.spend(1)
	}
	r.text.open(e.Name.Local)
	return nil
}

// columnOf returns the column of a reference such as C7, or else the fallback.
func columnOf(reference string, fallback int) int {
	number, err := excelize.ColumnNameToNumber(strings.TrimRight(reference, "0123456789"))
	if err != nil {
		return fallback
	}
	return number - 1
}

func (r *sheetReader) hideColumns(e *xml.StartElement) error {
	first, _ := strconv.Atoi(attribute(e, "min")) // a damaged range hides nothing
	last, _ := strconv.Atoi(attribute(e, "max"))
	first, last = max(first, 1), min(last, excelize.MaxColumns)
	for column := first; column <= last; column++ {
		r.HiddenColumns[column-1] = true
	}
	return r.book.spend(max(0, last-first))
}

func (r *sheetReader) end(name string) error {
	r.text.close(name)
	switch {
	case name == "c" && r.cell.column >= 0:
		return r.endCell()
	case name == "row" && r.row.Fields != nil:
		r.Rows = append(r.Rows, r.row)
		if r.rowHidden {
			r.HiddenRows[r.row.Line] = true
		}
		if len(r.Rows) > r.book.limits.Rows {
			return fmt.Errorf("it has %w of %d rows in a sheet", ErrLimit, r.book.limits.Rows)
		}
	}
	return nil
}

func (r *sheetReader) endCell() error {
	c, value := r.cell, r.text.take()
	here := place{int32(c.column), int32(r.row.Line)}
	switch {
	case c.formula && value == "" && (c.kind != "str" || !c.hasValue):
		value = Uncalculated
	case c.formula && value == "0":
		r.zeros = append(r.zeros, here)
	case c.formula:
		r.calculated = true
	}
	switch {
	case value == "":
		return nil
	case value == Uncalculated:
	case c.kind == "b":
		value = strings.ToUpper(strconv.FormatBool(isTrue(value)))
	case c.kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || index < 0 || index >= len(r.book.texts) {
			return fmt.Errorf("row %d refers to a text that the workbook lacks", r.row.Line)
		}
		value = r.book.texts[index]
	}
	if style, err := strconv.Atoi(cmp.Or(c.style, "0")); err == nil && style >= 0 && style < len(r.book.formats) && r.book.formats[style] != Plain {
		r.formats[here] = r.book.formats[style]
	}
	return r.put(&r.row, c.column, value)
}

func (r *sheetReader) put(row *text.Record, column int, value string) error {
	missing := max(0, column+1-len(row.Fields))
	if err := r.book.spend(max(1, missing)); err != nil {
		return err
	}
	row.Fields = append(row.Fields, make([]string, missing)...)
	row.Fields[column] = value
	return nil
}

func (r *sheetReader) find(line int) (index int, found bool) {
	return slices.BinarySearchFunc(r.Rows, line, func(row text.Record, line int) int { return row.Line - line })
}

// distrustZeros is for the programs that store 0 for every formula, and leave the calculation to Excel. One or two zeros may be true.
func (r *sheetReader) distrustZeros() {
	const mostTrueZeros = 2
	if r.calculated || len(r.zeros) <= mostTrueZeros {
		return
	}
	for _, zero := range r.zeros {
		if i, found := r.find(int(zero.row)); found && int(zero.column) < len(r.Rows[i].Fields) {
			r.Rows[i].Fields[zero.column] = Uncalculated
		}
	}
}

func (r *sheetReader) fillMerged() error {
	for _, reference := range r.merged {
		from, to, _ := strings.Cut(reference, ":")
		column, top, errFrom := excelize.CellNameToCoordinates(from)
		_, bottom, errTo := excelize.CellNameToCoordinates(to)
		first, found := r.find(top)
		if errFrom != nil || errTo != nil || !found || column > len(r.Rows[first].Fields) {
			continue
		}
		for i := first + 1; i < len(r.Rows) && r.Rows[i].Line <= bottom; i++ {
			if err := r.put(&r.Rows[i], column-1, r.Rows[first].Fields[column-1]); err != nil {
				return err
			}
			if format := r.Format(column-1, top); format != Plain {
				r.formats[place{int32(column - 1), int32(r.Rows[i].Line)}] = format
			}
		}
	}
	return nil
}
