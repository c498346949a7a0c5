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

	"congener/internal/lists"
)

// Row is a row of a table of constants, addressed by column name in any case of letters.
// Its getters note the first fault, which ReadTable then reports with the file and the line.
type Row struct {
	// columns holds the index of each column, by its name in lower case.
	columns map[string]int
	fields  []string
	// decimalComma means that a comma may be the decimal mark, since it is not the delimiter.
	decimalComma bool
	err          error
}

// Text returns a cell without its outer blanks, or "" if the table has no such column.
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
	if r.decimalComma {
		part = strings.Replace(part, ",", ".", 1)
	}
	// Text that is copied from a paper has true minus signs: at most one for the number, and one for its exponent.
	v, err := strconv.ParseFloat(strings.Replace(part, "−", "-", 2), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		r.Fail(fmt.Errorf("column %s: %q is not a number", column, part))
	}
	return v
}

// Fail notes a fault of the row, unless it has one already. A nil error is no fault.
func (r *Row) Fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// ReadTable calls visit for each row of a CSV file whose header has the required columns.
// It skips what comes before the header, empty rows and comments, and stops at the first row that has a fault.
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
	t, found := findTable(content, required)
	if !found {
		return fmt.Errorf("%s: no header row with the columns %s", name, strings.Join(required, ", "))
	}
	return t.visitRows(name, visit)
}

// headerSearchBytes is how much of a file HasColumns reads, so that it costs little for a large file of data.
const headerSearchBytes = 1 << 16

// HasColumns reports whether ReadTable would find its header near the top of the data.
func HasColumns(data []byte, required []string) bool {
	content, _, _ := Decode(data[:min(len(data), headerSearchBytes)]) // what is no text has no header
	_, found := findTable(content, required)
	return found
}

// table is delimited text whose header has been found.
type table struct {
	delimiter byte
	header    Record
	// body holds the records below the header.
	body []Record
}

// findTable tries each delimiter in turn, until one gives a record that has all the required columns.
func findTable(content string, required []string) (table, bool) {
	// A tab in the first line is hardly there by chance, while commas may be a part of its names.
	delimiters := ",;\t"
	if first, _, _ := strings.Cut(content, "\n"); strings.Contains(first, "\t") {
		delimiters = "\t,;"
	}
	for _, delimiter := range []byte(delimiters) {
		records := Split(content, delimiter)
		for i, record := range records {
			columns := columnsOf(record)
			hasColumn := func(name string) bool {
				_, ok := columns[strings.ToLower(name)]
				return ok
			}
			if lists.All(required, hasColumn) {
				return table{delimiter: delimiter, header: record, body: records[i+1:]}, true
			}
		}
	}
	return table{}, false
}

// columnsOf returns the index of each column of a header, by its name in lower case.
func columnsOf(header Record) map[string]int {
	columns := make(map[string]int)
	for i, name := range header.Fields {
		columns[strings.ToLower(strings.TrimSpace(name))] = i
	}
	return columns
}

// visitRows calls visit for each row of the body. An error begins with the name of the file.
func (t *table) visitRows(name string, visit func(*Row)) error {
	row := Row{columns: columnsOf(t.header), decimalComma: t.delimiter != ','}
	width := len(t.header.Fields)
	for _, record := range t.body {
		if line := strings.TrimSpace(strings.Join(record.Fields, "")); line == "" || line[0] == '#' {
			continue
		}
		row.fields = record.Fields
		// A cell beyond the header means that others have shifted, and would be read under the wrong names.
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
