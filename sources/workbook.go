package sources

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"congener/internal/text"
	"congener/internal/vle"
)

// cellFormat is how a workbook shows a number, as far as that changes its meaning.
type cellFormat uint8

const (
	plainFormat cellFormat = iota
	percentFormat
	dateFormat
)

// worksheet answers what a cell's raw value does not tell. Columns count from 0 and rows from 1.
type worksheet struct {
	book *excelize.File
	name string
}

func (r *reader) workbook(data []byte) (err error) {
	r.Format = "workbook"
	// With both limits equal, nothing is unpacked to disk.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxUnpackedBytes, UnzipXMLSizeLimit: maxUnpackedBytes})
	if err != nil {
		return fmt.Errorf("the workbook is damaged, or unpacks to more than the limit of %d MB: %w", maxUnpackedBytes>>20, err)
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	if spannedCells(book) > maxCells {
		return fmt.Errorf("the workbook spans more than the limit of %d cells; split it, or clear the formats of unused columns", maxCells)
	}
	names, tables, cells := book.GetSheetList(), 0, 0
	for _, part := range r.parts {
		if part.Sheet != "" && !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, part.Sheet) }) {
			return fmt.Errorf("there is no sheet %q; the sheets are %s", part.Sheet, strings.Join(names, ", "))
		}
	}
	for _, name := range names {
		origin, w := vle.Origin{File: r.name, Sheet: name}, &worksheet{book, name}
		var records []text.Record
		found, wanted := 0, false
		for i := range r.parts {
			if part := &r.parts[i]; part.Sheet == "" || strings.EqualFold(name, part.Sheet) {
				wanted = true
				if records == nil {
					records, err = w.records(&cells)
					if err != nil {
						return fmt.Errorf("sheet %s: %w", name, err)
					}
				}
				found += r.newSheet(origin, records, part, "", w).read()
			}
		}
		tables += found
		if !wanted {
			r.report(origin.Problem(vle.Info, "passed over: the configuration chooses other sheets"))
		} else if found == 0 && len(records) > 0 {
			r.report(withoutTable(origin, records))
		}
	}
	if tables == 0 {
		return errNoTable
	}
	return nil
}

// spannedCells counts each row's cells up to its last one, even if that is only formatted.
// The library gives all of them memory as soon as it loads a sheet.
func spannedCells(book *excelize.File) (cells int) {
	for _, part := range book.Pkg.Range {
		content, _ := part.([]byte) // any other part holds no cells
		last := 0
		for after := range bytes.SplitSeq(content, []byte(` r="`)) {
			column := 0
			for i := 0; i < min(len(after), 3) && after[i] >= 'A' && after[i] <= 'Z'; i++ {
				column = 26*column + int(after[i]-'A') + 1
			}
			if column <= last {
				last = 0
			}
			cells, last = cells+column-last, column
		}
	}
	return cells
}

// withoutTable tells a sheet of notes from one whose numbers go unused.
func withoutTable(origin vle.Origin, records []text.Record) vle.Problem {
	const tableLike = 3
	rows := 0
	for _, record := range records {
		if countNumbers(record.Fields) >= 2 {
			rows++
		}
	}
	if rows < tableLike {
		return origin.Problem(vle.Info, "passed over: it holds no table")
	}
	return origin.Problem(vle.Warning, "passed over: it has %d rows of numbers, but no header that is understood; see files.columns", rows)
}

// records returns the raw values of the rows that have any. cells counts them over the whole workbook.
func (w *worksheet) records(cells *int) ([]text.Record, error) {
	rows, err := w.book.Rows(w.name)
	if err != nil {
		return nil, err
	}
	var records []text.Record
	for line := 1; err == nil && rows.Next(); line++ {
		var fields []string
		fields, err = rows.Columns()
		if len(fields) > 0 {
			records = append(records, text.Record{Line: line, Fields: fields})
		}
		*cells += len(fields)
		if *cells > maxCells || len(records) > maxRows {
			err = fmt.Errorf("the workbook has more than the limit of %d rows in a sheet, or %d cells; split it", maxRows, maxCells)
		}
	}
	err = errors.Join(err, rows.Error(), rows.Close())
	if err != nil || records == nil {
		return nil, err
	}
	return records, w.fillMerged(records, cells)
}

// fillMerged repeats the value of a merged cell down its rows. Across columns it is left
// once, as a text file would have it, since the header rules spread it themselves.
func (w *worksheet) fillMerged(records []text.Record, cells *int) error {
	merged, err := w.book.GetMergeCells(w.name, true)
	if err != nil {
		return err
	}
	for _, m := range merged {
		column, top, err1 := excelize.CellNameToCoordinates(m.GetStartAxis())
		_, bottom, err2 := excelize.CellNameToCoordinates(m.GetEndAxis())
		i, found := slices.BinarySearchFunc(records, top, func(r text.Record, line int) int { return r.Line - line })
		if err1 != nil || err2 != nil || !found || column > len(records[i].Fields) {
			continue
		}
		for j := i + 1; j < len(records) && records[j].Line <= bottom && *cells <= maxCells; j++ {
			missing := max(0, column-len(records[j].Fields))
			records[j].Fields, *cells = append(records[j].Fields, make([]string, missing)...), *cells+missing
			records[j].Fields[column-1] = records[i].Fields[column-1]
		}
	}
	return nil
}

func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row) // the cell was read from there
	return name
}

var (
	literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.|(?i)general`)
	dateInFormat    = regexp.MustCompile(`(?i)[dmy]`)
)

func (w *worksheet) format(column, row int) cellFormat {
	if w == nil {
		return plainFormat
	}
	id, err := w.book.GetCellStyle(w.name, cellName(column, row))
	if err != nil || id == 0 {
		return plainFormat
	}
	style, err := w.book.GetStyle(id)
	if err != nil {
		return plainFormat
	}
	code := ""
	if style.CustomNumFmt != nil {
		code = literalInFormat.ReplaceAllString(*style.CustomNumFmt, "")
	}
	// The numbers are those of the built-in formats of ECMA-376, part 1, 18.8.30.
	switch {
	case style.NumFmt == 9 || style.NumFmt == 10 || strings.Contains(code, "%"):
		return percentFormat
	case style.NumFmt >= 14 && style.NumFmt <= 17 || style.NumFmt == 22 || dateInFormat.MatchString(code):
		return dateFormat
	}
	return plainFormat
}

// uncalculated reports whether an empty cell is a formula whose value was never stored.
func (w *worksheet) uncalculated(column, row int) bool {
	if w == nil {
		return false
	}
	formula, err := w.book.GetCellFormula(w.name, cellName(column, row))
	if err != nil || formula == "" {
		return false
	}
	// A formula whose result is the empty text has that stored, and is typed as text.
	kind, err := w.book.GetCellType(w.name, cellName(column, row))
	return err == nil && (kind != excelize.CellTypeFormula || !strings.Contains(formula, `""`))
}

// date returns the day that a serial number stands for in this workbook.
func (w *worksheet) date(serial float64) (time.Time, error) {
	use1904 := false
	if w != nil {
		properties, err := w.book.GetWorkbookProps()
		use1904 = err == nil && properties.Date1904 != nil && *properties.Date1904
	}
	return excelize.ExcelDateToTime(serial, use1904)
}
