// Package grid is what every container of tables yields, be it a workbook, a document or a web page: sheets of cells.
// A container knows nothing of what the cells mean. Package sources has the one table reader that serves them all.
//
// The package also has what the containers share: a [Builder] of sheets, the [Text] of a cell, and [FormatOf];
// and for documents and pages, the wording of captions and notes, [TableNames], and cells of several lines.
package grid

import (
	"errors"

	"congener/internal/text"
)

// Limits keep a damaged or huge file from taking all the memory.
type Limits struct {
	// UnpackedBytes bounds the size of a compressed file's content.
	UnpackedBytes uint64
	// Rows bounds the rows of each sheet that have a value.
	Rows int
	// Cells bounds the cells of the whole file, together with whatever else is kept for each of its elements.
	Cells int
	// Depth bounds the nesting of XML or HTML.
	Depth int
}

// ErrLimit marks a file that passes one of its limits.
var ErrLimit = errors.New("more than the limit")

// ErrEncrypted marks a file that cannot be read without a password.
var ErrEncrypted = errors.New("it is protected by a password")

// Book is an open container.
type Book struct {
	Tabs []Tab
	// Document means that the tabs are the tables of a text. Their numbers are as they were typed, and many of them
	// may be about other things than equilibria.
	Document bool
	// Date1904 means that serial numbers count days from 1904, and not from 1900.
	Date1904 bool
}

// Tab is a sheet of a workbook, or a table of a document, that has not been read yet.
type Tab struct {
	Name   string
	Hidden bool
	// Read returns the cells. An error costs only this tab, unless it is ErrLimit.
	Read func() (*Sheet, error)
}

// Uncalculated stands in a cell whose formula has no stored value. It looks like a spreadsheet's own errors.
const Uncalculated = "#UNCALCULATED!"

// FalseZero stands in a stray cell whose stored 0 is not the result of its formula.
const FalseZero = "#FALSE_ZERO!"

// Format is how a workbook shows a number, as far as that changes its meaning.
type Format uint8

// The formats of a number.
const (
	Plain Format = iota
	Percent
	Date
)

// Sheet holds the rows that have any value. Columns count from 0 and rows from 1.
type Sheet struct {
	// Rows has a merged cell's value repeated down its rows. Across columns it stands once, as in a text file.
	Rows          []text.Record
	HiddenRows    map[int]bool
	HiddenColumns map[int]bool
	// formats holds those that are not Plain.
	formats map[place]Format
}

type place struct{ column, row int32 }

// NewSheet returns a sheet without rows.
func NewSheet() *Sheet {
	return &Sheet{HiddenRows: map[int]bool{}, HiddenColumns: map[int]bool{}, formats: map[place]Format{}}
}

// Format returns the format of a cell.
func (s *Sheet) Format(column, row int) Format { return s.formats[place{int32(column), int32(row)}] }

// SetFormat records the format of a cell.
func (s *Sheet) SetFormat(column, row int, format Format) {
	if format != Plain {
		s.formats[place{int32(column), int32(row)}] = format
	}
}

// Truth returns the cell for a truth value, which must not pass for the number 0 or 1.
func Truth(value bool) string {
	if value {
		return "TRUE"
	}
	return "FALSE"
}
