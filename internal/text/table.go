package text

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Row is a row of a table of constants, addressed by column name. Its getters
// note the first fault, which ReadTable then reports with the file and the line.
type Row struct {
	columns map[string]int
	fields  []string
	comma   bool // a comma may be the decimal mark
	err     error
}

// Text returns a cell, or "" if the table has no such column.
func (r *Row) Text(column string) string {
	if i, ok := r.columns[strings.ToLower(column)]; ok && i < len(r.fields) {
		return strings.TrimSpace(r.fields[i])
	}
	return ""
}

// Columns lists the table's columns from left to right, in lower case.
func (r *Row) Columns() []string {
	return slices.SortedFunc(maps.Keys(r.columns), func(a, b string) int { return r.columns[a] - r.columns[b] })
}

// List returns the items of a cell, which ";" separates.
func (r *Row) List(column string) []string {
	var items []string
	for item := range strings.SplitSeq(r.Text(column), ";") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// Optional returns a number, and false if the cell is empty.
func (r *Row) Optional(column string) (float64, bool) {
	cell := r.Text(column)
	if cell == "" {
		return 0, false
	}
	return r.Parse(column, cell), true
}

// Number returns a number that must be there.
func (r *Row) Number(column string) float64 {
	v, ok := r.Optional(column)
	if !ok {
		r.Fail(fmt.Errorf("column %s is empty", column))
	}
	return v
}

// Parse reads a number that is a part of a cell.
func (r *Row) Parse(column, part string) float64 {
	if r.comma {
		part = strings.Replace(part, ",", ".", 1)
	}
	v, err := strconv.ParseFloat(strings.Replace(part, "−", "-", 2), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		r.Fail(fmt.Errorf("column %s: %q is not a number", column, part))
	}
	return v
}

// Fail notes a fault of the row; nil is none.
func (r *Row) Fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// ReadTable calls visit for each row of a CSV file whose header has the required columns.
func ReadTable(fsys fs.FS, name string, required []string, visit func(*Row)) error {
	data, err := fs.ReadFile(fsys, name)
	if err != nil {
		return err
	}
	return ParseTable(name, data, required, visit)
}

// ParseTable is ReadTable for a file's content.
func ParseTable(name string, data []byte, required []string, visit func(*Row)) error {
	content, _, err := Decode(data)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	records, row := findTable(content, required)
	if records == nil {
		return fmt.Errorf("%s: no header row with the columns %s", name, strings.Join(required, ", "))
	}
	return visitRows(name, records[1:], row, len(records[0].Fields), visit)
}

// HasColumns reports whether ReadTable would find its header near the top of the data.
func HasColumns(data []byte, required []string) bool {
	const top = 1 << 16
	content, _, _ := Decode(data[:min(len(data), top)]) // what is no text has no header
	records, _ := findTable(content, required)
	return records != nil
}

// findTable returns the records from the header on, or nil, and a Row that knows the columns.
func findTable(content string, required []string) ([]Record, Row) {
	delimiters := ",;\t"
	if first, _, _ := strings.Cut(content, "\n"); strings.Contains(first, "\t") {
		delimiters = "\t,;"
	}
	for _, delimiter := range []byte(delimiters) {
		records := Split(content, delimiter)
		for i, header := range records {
			columns := make(map[string]int)
			for j, f := range header.Fields {
				columns[strings.ToLower(strings.TrimSpace(f))] = j
			}
			if !slices.ContainsFunc(required, func(c string) bool { _, ok := columns[strings.ToLower(c)]; return !ok }) {
				return records[i:], Row{columns: columns, comma: delimiter != ','}
			}
		}
	}
	return nil, Row{}
}

func visitRows(name string, records []Record, row Row, width int, visit func(*Row)) error {
	for _, record := range records {
		if line := strings.TrimSpace(strings.Join(record.Fields, "")); line == "" || line[0] == '#' {
			continue
		}
		row.fields = record.Fields
		if len(row.fields) > width && strings.Join(row.fields[width:], "") != "" {
			row.Fail(errors.New("more cells than the header has; put text with a comma in quotes"))
		} else {
			visit(&row)
		}
		if row.err != nil {
			return fmt.Errorf("%s, row %d: %w", name, record.Line, row.err)
		}
	}
	return nil
}
