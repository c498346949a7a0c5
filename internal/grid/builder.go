package grid

import (
	"fmt"
	"slices"

	"congener/internal/text"
)

// MaxColumns is the width of the widest sheet that a spreadsheet allows.
const MaxColumns = 16384

// CellsPerTab is about how many cells take the memory of an empty sheet. It is counted where all sheets are kept at once.
const CellsPerTab = 32

// Budget counts what all the sheets of one file take, against its limits.
type Budget struct {
	Limits
	cellsUsed int
	// zerosChecked counts against mostZerosChecked.
	zerosChecked int
}

// Count counts cells, or other things that take as much memory, and fails once there are too many.
func (b *Budget) Count(cells int) error {
	b.cellsUsed += cells
	return b.Allow(b.cellsUsed)
}

// Allow fails if a list that is kept beside the cells is longer than there may be cells. It counts nothing.
func (b *Budget) Allow(length int) error {
	if length > b.Cells {
		return fmt.Errorf("it has %w of %d cells", ErrLimit, b.Cells)
	}
	return nil
}

// Builder makes a Sheet of cells that come in any order.
type Builder struct {
	sheet  *Sheet
	budget *Budget
	// rowIndex holds the index in sheet.Rows of each line.
	rowIndex map[int]int
	merged   []mergedCell
	formulas formulaResults
}

// mergedCell is the first column of a range of merged cells.
type mergedCell struct{ column, top, bottom int }

// NewBuilder begins a sheet of a file with that budget.
func NewBuilder(budget *Budget) *Builder {
	return &Builder{sheet: NewSheet(), budget: budget, rowIndex: map[int]int{}}
}

// BeginRow makes the next cells of a line a row of their own, so that they overwrite no earlier row of the same number.
func (b *Builder) BeginRow(line int) { delete(b.rowIndex, line) }

// Put sets a cell. An empty value is ignored.
func (b *Builder) Put(column, line int, value string, format Format) error {
	if value == "" {
		return nil
	}
	index, found := b.rowIndex[line]
	if !found {
		index = len(b.sheet.Rows)
		if index >= b.budget.Rows {
			return fmt.Errorf("it has %w of %d rows in a sheet", ErrLimit, b.budget.Rows)
		}
		b.rowIndex[line] = index
		b.sheet.Rows = append(b.sheet.Rows, text.Record{Line: line})
	}
	return b.putInRow(&b.sheet.Rows[index], column, value, format)
}

// putInRow sets a cell of a row. The empty cells that it adds to the left take memory too, and so count against the limit.
func (b *Builder) putInRow(row *text.Record, column int, value string, format Format) error {
	added := max(0, column+1-len(row.Fields))
	if err := b.budget.Count(max(1, added)); err != nil {
		return err
	}
	row.Fields = append(row.Fields, make([]string, added)...)
	row.Fields[column] = value
	b.sheet.SetFormat(column, row.Line, format)
	return nil
}

// cell returns the value at a place, or "".
func (b *Builder) cell(column, line int) string {
	index, found := b.rowIndex[line]
	if !found || column < 0 || column >= len(b.sheet.Rows[index].Fields) {
		return ""
	}
	return b.sheet.Rows[index].Fields[column]
}

// HideRow marks a row as hidden, if it has a value by now.
func (b *Builder) HideRow(line int) {
	if _, found := b.rowIndex[line]; found {
		b.sheet.HiddenRows[line] = true
	}
}

// HideColumns marks the columns from first to last as hidden.
func (b *Builder) HideColumns(first, last int) error {
	first, last = max(first, 0), min(last, MaxColumns-1)
	for column := first; column <= last; column++ {
		b.sheet.HiddenColumns[column] = true
	}
	return b.budget.Count(max(0, last-first))
}

// Merge notes that the cell in a column and the line top reaches down to the line bottom.
func (b *Builder) Merge(column, top, bottom int) error {
	b.merged = append(b.merged, mergedCell{column: column, top: top, bottom: bottom})
	return b.budget.Count(1)
}

// Finish returns the sheet. The builder must not be used afterwards.
func (b *Builder) Finish() (*Sheet, error) {
	b.markUncalculated()
	slices.SortStableFunc(b.sheet.Rows, func(a, b text.Record) int { return a.Line - b.Line })
	if err := b.fillMerged(); err != nil {
		return nil, err
	}
	return b.sheet, nil
}

// fillMerged repeats the value of each merged cell, with its format, down the rows that it spans and that have any value.
// The rows must be in order.
func (b *Builder) fillMerged() error {
	rows := b.sheet.Rows
	for _, m := range b.merged {
		// The value is in the top left cell, if anywhere.
		first, found := slices.BinarySearchFunc(rows, m.top, func(row text.Record, line int) int { return row.Line - line })
		if !found || m.column >= len(rows[first].Fields) {
			continue
		}
		for i := first + 1; i < len(rows) && rows[i].Line <= m.bottom; i++ {
			if err := b.putInRow(&rows[i], m.column, rows[first].Fields[m.column], b.sheet.Format(m.column, m.top)); err != nil {
				return err
			}
		}
	}
	return nil
}
