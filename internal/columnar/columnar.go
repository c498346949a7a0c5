// Package columnar yields the table of a Parquet file as a sheet of cells, with the names of the columns as its first row.
//
// Start at [Open]. The Arrow library decodes the schema and the values, in the caller's goroutine. It takes memory by
// the sizes that a file claims, so footer.go and pages.go check those first. values.go writes each value as text,
// and pandas.go deals with the index of a data frame.
package columnar

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v17/parquet/metadata"

	"congener/internal/grid"
	"congener/internal/text"
)

// A file begins and ends with one of these words.
const magic, encryptedMagic = "PAR1", "PARE"

// UnsupportedError names a feature of a sound file that cannot be read.
type UnsupportedError struct{ Feature string }

// Error implements error.
func (e UnsupportedError) Error() string { return "it uses " + e.Feature }

var errDamagedValues = errors.New("its values cannot be decoded")

// Begins reports whether data begin as a Parquet file does. Text that begins with the same word has no zero byte.
func Begins(data []byte) bool {
	hasMagic := bytes.HasPrefix(data, []byte(magic)) || bytes.HasPrefix(data, []byte(encryptedMagic))
	return hasMagic && bytes.IndexByte(data, 0) >= 0
}

// table is a file that is being read.
type table struct {
	data   []byte
	footer *metadata.FileMetaData
	limits grid.Limits
	// unpacked counts the bytes of the pages and the texts so far.
	unpacked uint64
}

// Open reads the one table of a file. Its tab has no name.
func Open(data []byte, limits grid.Limits) (book *grid.Book, err error) {
	// The library panics on many kinds of damage.
	defer func() {
		if recover() != nil {
			book, err = nil, errors.New("its content contradicts its own description")
		}
	}()
	t := &table{data: data, limits: limits}
	if t.footer, err = readFooter(data, limits); err != nil {
		return nil, err
	}
	sheet, err := t.read()
	if err != nil {
		return nil, err
	}
	return &grid.Book{Tabs: []grid.Tab{{Read: func() (*grid.Sheet, error) { return sheet, nil }}}}, nil
}

// spend counts bytes against the limit, before they are taken.
func (t *table) spend(size int) error {
	if t.unpacked += uint64(size); t.unpacked > t.limits.UnpackedBytes {
		return fmt.Errorf("%w of %d MB unpacked", grid.ErrLimit, t.limits.UnpackedBytes>>20)
	}
	return nil
}

// countRows returns the number of rows, if they are within the limits with so many columns.
func (t *table) countRows(columns int) (int, error) {
	rows := int64(0)
	for _, group := range t.footer.RowGroups {
		if group.NumRows < 0 {
			return 0, errors.New("it states a negative number of rows")
		}
		if group.NumRows > int64(t.limits.Rows)-rows {
			return 0, fmt.Errorf("%w of %d rows", grid.ErrLimit, t.limits.Rows)
		}
		rows += group.NumRows
	}
	if rows != t.footer.NumRows {
		return 0, fmt.Errorf("it states %d rows, and holds %d", t.footer.NumRows, rows)
	}
	if (rows+1)*int64(columns) > int64(t.limits.Cells) {
		return 0, fmt.Errorf("%w of %d cells", grid.ErrLimit, t.limits.Cells)
	}
	return int(rows), nil
}

func (t *table) read() (*grid.Sheet, error) {
	var columns []int
	for i := range t.footer.Schema.NumColumns() {
		if !countsRows(t.footer.Schema.Column(i)) {
			columns = append(columns, i)
		}
	}
	index := namedRange(t.footer)
	width := len(columns)
	if index != nil {
		width++
	}
	count, err := t.countRows(width)
	if err != nil {
		return nil, err
	}
	rows := make([]text.Record, count+1)
	for i := range rows {
		rows[i] = text.Record{Line: i + 1, Fields: make([]string, width)}
	}
	for position, column := range columns {
		name := strings.ToValidUTF8(t.footer.Schema.Column(column).Path(), "\ufffd")
		rows[0].Fields[position] = name
		if err := t.readColumn(column, rows[1:], position); err != nil {
			return nil, fmt.Errorf("column %.60q: %w", name, err)
		}
	}
	if index != nil {
		index.fill(rows, width-1)
	}
	sheet := grid.NewSheet()
	sheet.Rows = slices.DeleteFunc(rows, func(row text.Record) bool {
		return !slices.ContainsFunc(row.Fields, func(cell string) bool { return cell != "" })
	})
	return sheet, nil
}

// readColumn writes a column's values into the rows, at a position.
func (t *table) readColumn(column int, rows []text.Record, position int) error {
	description := t.footer.Schema.Column(column)
	if placeholder := placeholderOf(description); placeholder != "" {
		for _, row := range rows {
			row.Fields[position] = placeholder
		}
		return nil
	}
	for _, group := range t.footer.RowGroups {
		if group.NumRows == 0 {
			continue
		}
		chunk := group.Columns[column]
		if chunk.CryptoMetadata != nil {
			return UnsupportedError{Feature: "encryption"}
		}
		if chunk.GetFilePath() != "" {
			return UnsupportedError{Feature: "values in other files"}
		}
		// The dictionary, if there is one, comes before the values.
		start := chunk.MetaData.DataPageOffset
		if offset := chunk.MetaData.GetDictionaryPageOffset(); offset > 0 {
			start = min(start, offset)
		}
		pages := &pageReader{table: t, column: description, rest: t.data[start:], codec: codec(chunk.MetaData.Codec), valuesLeft: int(group.NumRows)}
		next := cellReader(pages)
		for _, row := range rows[:group.NumRows] {
			cell, err := next()
			if err != nil {
				return err
			}
			row.Fields[position] = cell
		}
		rows = rows[group.NumRows:]
	}
	return nil
}
