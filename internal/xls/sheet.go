package xls

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strconv"

	"congener/internal/formula"
	"congener/internal/grid"
)

// sheetReader builds a sheet from its records.
type sheetReader struct {
	*grid.Builder
	book *workbook
	// hiddenRows holds lines. The record of a row comes before those of its cells.
	hiddenRows map[int]bool
	// awaitingText is the cell of a formula whose result is in the next record String, or nil.
	awaitingText *cell
	// emptyResults are the cells of formulas that store an empty text, though they have none to give.
	emptyResults []cell
	// anyResult means that some formula has another stored result than an empty text.
	anyResult bool
}

// cell is the place and format with which the record of a cell begins.
type cell struct {
	line, column int
	format       grid.Format
}

// readSheet reads the records of a sheet.
func (b *workbook) readSheet(records []byte) (*grid.Sheet, error) {
	s := &sheetReader{Builder: grid.NewBuilder(&b.budget), book: b, hiddenRows: map[int]bool{}}
	if err := walk(records, s.takeRecord); err != nil {
		return nil, err
	}
	// Some programs that do not calculate store an empty text for every formula.
	if !s.anyResult {
		for _, c := range s.emptyResults {
			if err := s.put(c, grid.Uncalculated); err != nil {
				return nil, err
			}
		}
	}
	for line := range s.hiddenRows {
		s.HideRow(line)
	}
	return s.Finish()
}

func (s *sheetReader) takeRecord(r *record) error {
	switch r.kind {
	case kindNumber:
		return s.put(s.cellOf(r), spellNumber(r.float()))
	case kindRK:
		return s.put(s.cellOf(r), spellNumber(unpackNumber(r.uint32())))
	case kindMulRk:
		return s.takeNumbers(r)
	case kindLabelSST:
		c, index := s.cellOf(r), r.uint32()
		if uint64(index) >= uint64(len(s.book.sharedTexts)) {
			return fmt.Errorf("row %d refers to a text that the workbook lacks", c.line)
		}
		return s.put(c, s.book.sharedTexts[index])
	case kindLabel, kindRString:
		return s.takeLabel(r)
	case kindBoolErr:
		c, value, isError := s.cellOf(r), r.uint8(), r.uint8() != 0
		if isError {
			return s.put(c, spellError(value))
		}
		return s.put(c, grid.Truth(value != 0))
	case kindFormula:
		return s.takeFormula(r)
	case kindString:
		if c := s.awaitingText; c != nil {
			s.awaitingText = nil
			return s.PutResult(c.column, c.line, s.book.spell(s.book.text(r, r.uint16())), c.format, formula.Formula{})
		}
	case kindRow:
		const flagHidden = 0x20
		line := r.uint16() + 1
		r.skip(10) // its first and last column, its height, and spare bytes
		if r.uint8()&flagHidden != 0 {
			s.hiddenRows[line] = true
		}
	case kindColInfo:
		const flagHidden = 0x01
		first, last := r.uint16(), r.uint16()
		r.skip(4) // their width and style
		if r.uint8()&flagHidden != 0 {
			return s.HideColumns(first, last)
		}
	case kindMergeCells:
		return s.takeMerged(r)
	case kindEOF:
		if c := s.awaitingText; c != nil {
			return s.put(*c, grid.Uncalculated)
		}
	}
	return nil
}

func (s *sheetReader) cellOf(r *record) cell {
	return cell{line: r.uint16() + 1, column: r.uint16(), format: s.book.formatOfStyle(r.uint16())}
}

func (s *sheetReader) put(c cell, value string) error {
	return s.Put(c.column, c.line, value, c.format)
}

// takeNumbers reads the packed numbers of neighboring cells. The record ends with the last column, which is implied.
func (s *sheetReader) takeNumbers(r *record) error {
	const bytesPerCell = 6
	for c := (cell{line: r.uint16() + 1, column: r.uint16()}); len(r.data) >= bytesPerCell; c.column++ {
		c.format = s.book.formatOfStyle(r.uint16())
		if err := s.put(c, spellNumber(unpackNumber(r.uint32()))); err != nil {
			return err
		}
	}
	return nil
}

// takeLabel reads a cell that has its text within it.
func (s *sheetReader) takeLabel(r *record) error {
	c, t := s.cellOf(r), s.book.text(r, r.uint16())
	if r.kind == kindRString {
		number := r.uint16
		if s.book.version == biff5 {
			number = r.uint8
		}
		t.runs = r.fontRuns(number(), number)
	}
	return s.put(c, s.book.spell(t))
}

func (s *sheetReader) takeMerged(r *record) error {
	for count := r.uint16(); count > 0 && r.hasMore(); count-- {
		top, bottom, column := r.uint16()+1, r.uint16()+1, r.uint16()
		r.skip(2) // the last column
		if err := s.Merge(column, top, bottom); err != nil {
			return err
		}
	}
	return nil
}

// A formula's result that is no number has the bits of a NaN. Its first byte is one of these, and its third the value.
const (
	resultText = iota
	resultTruth
	resultError
	resultEmpty
)

// takeFormula reads the stored result of a formula.
func (s *sheetReader) takeFormula(r *record) error {
	if c := s.awaitingText; c != nil {
		s.awaitingText = nil
		if err := s.put(*c, grid.Uncalculated); err != nil {
			return err
		}
	}
	c, bits := s.cellOf(r), r.uint64()
	r.skip(6) // flags, and a cache
	tokens := r.bytes(r.uint16())
	// Only a program that calculates shares a formula among cells.
	isShared := bytes.HasPrefix(tokens, []byte{tokenShared})
	if isShared {
		s.SetCalculation(grid.Calculated)
	}

	const noNumber = 0xffff
	var result string
	var f formula.Formula
	switch kind, value := byte(bits), int(byte(bits>>16)); {
	case bits>>48 != noNumber:
		result = spellNumber(math.Float64frombits(bits))
	case kind == resultText:
		s.awaitingText, s.anyResult = &c, true
		return nil
	case kind == resultTruth:
		result = grid.Truth(value != 0)
	case kind == resultError:
		result = spellError(value)
	case kind == resultEmpty:
		if !isShared && !bytes.Contains(tokens, []byte{tokenText, 0}) {
			s.emptyResults = append(s.emptyResults, c)
		}
		return nil
	default:
		result = grid.Uncalculated
	}
	if result == "0" {
		f.Text = spellFormula(tokens, s.book.version)
	}
	s.anyResult = true
	return s.PutResult(c.column, c.line, result, c.format, f)
}

// unpackNumber returns a number from its short form, an RkNumber: 30 bits of an integer or of a float, and two flags.
func unpackNumber(packed uint32) float64 {
	const flagHundredths, flagInteger = 0x01, 0x02
	v := math.Float64frombits(uint64(packed&^(flagHundredths|flagInteger)) << 32)
	if packed&flagInteger != 0 {
		v = float64(int32(packed) >> 2)
	}
	if packed&flagHundredths != 0 {
		v /= 100
	}
	return v
}

// spellNumber writes a number with the fewest digits that give it back, and with an exponent only if it would be long.
func spellNumber(v float64) string {
	const smallestPlain, largestPlain = 1e-6, 1e15
	switch size := math.Abs(v); {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return "#NUM!"
	case size >= smallestPlain && size < largestPlain:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

var errorsByCode = map[int]string{0x00: "#NULL!", 0x07: "#DIV/0!", 0x17: "#REF!", 0x1d: "#NAME?", 0x24: "#NUM!", 0x2a: "#N/A"}

func spellError(code int) string { return cmp.Or(errorsByCode[code], "#VALUE!") }
