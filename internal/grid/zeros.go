package grid

import (
	"math"
	"strconv"
	"strings"

	"congener/internal/formula"
)

// Programs that write workbooks without calculating them store 0 as the result of every formula.
// This file tells those zeros from the true ones.

const (
	// mostTrueZeros is how many zeros are believed if nothing speaks for or against them. One or two may well be true.
	mostTrueZeros = 2
	// mostStrayZeros is how many false zeros a sheet may have and still count as calculated.
	mostStrayZeros = 2
	// mostZerosChecked bounds the work on one file to seconds, however often it repeats a long formula.
	mostZerosChecked = 100_000
	// roundOff is far above what rounding leaves of a difference such as 1 - 0.05 - 0.95, and below any measured value.
	roundOff = 1e-12
)

// Calculation is what a file says of the stored results of its formulas.
type Calculation uint8

// The things that a file may say.
const (
	// Unstated is for a file that says nothing.
	Unstated Calculation = iota
	// Calculated is for a file that was saved by a program which calculates.
	Calculated
	// Postponed is for a file that asks to be calculated when it is opened.
	Postponed
)

// formulaResults is what is known of the formulas of a sheet.
type formulaResults struct {
	calculation Calculation
	// anyCalculated means that some formula has a result other than 0.
	anyCalculated bool
	zeros         []storedZero
}

// storedZero is a formula whose stored result is 0.
type storedZero struct {
	place
	formula formula.Formula
}

// SetCalculation records what the file says of its formulas.
func (b *Builder) SetCalculation(c Calculation) { b.formulas.calculation = c }

// PutResult sets a cell to the stored result of a formula, which may be Uncalculated. The text of the formula may be empty.
func (b *Builder) PutResult(column, line int, result string, format Format, f formula.Formula) error {
	if v, err := strconv.ParseFloat(strings.TrimSpace(result), 64); err == nil && v == 0 {
		b.formulas.zeros = append(b.formulas.zeros, storedZero{place: place{int32(column), int32(line)}, formula: f})
	} else if result != Uncalculated {
		b.formulas.anyCalculated = true
	}
	return b.Put(column, line, result, format)
}

// markUncalculated puts FalseZero or Uncalculated in the place of each zero that is not the result of its formula.
func (b *Builder) markUncalculated() {
	// A zero is no input to another formula until it is confirmed.
	inDoubt := map[place]bool{}
	for _, zero := range b.formulas.zeros {
		inDoubt[zero.place] = true
	}
	valueAt := func(column, line int) float64 {
		cell := b.cell(column, line)
		if cell == "" {
			return 0
		}
		v, err := strconv.ParseFloat(cell, 64)
		if err != nil || inDoubt[place{int32(column), int32(line)}] {
			return math.NaN()
		}
		return v
	}

	// Most formulas are plain arithmetic, which can be checked.
	var refuted, unchecked []place
	for _, zero := range b.formulas.zeros {
		if b.budget.zerosChecked++; b.budget.zerosChecked > mostZerosChecked {
			zero.formula = formula.Formula{}
		}
		switch v, known := zero.formula.Value(valueAt); {
		case !known:
			unchecked = append(unchecked, zero.place)
		case math.Abs(v) > roundOff:
			refuted = append(refuted, zero.place)
		default:
			delete(inDoubt, zero.place)
		}
	}
	if refuted != nil || !b.formulas.believes(len(unchecked)) {
		refuted = append(refuted, unchecked...)
	}
	// A stray false zero costs only its value. More of them show that the sheet was never calculated.
	mark := Uncalculated
	if len(refuted) <= mostStrayZeros {
		mark = FalseZero
	}
	for _, p := range refuted {
		if column, line := int(p.column), int(p.row); b.cell(column, line) != "" {
			b.sheet.Rows[b.rowIndex[line]].Fields[column] = mark
		}
	}
}

// believes reports whether so many zeros that cannot be checked are taken for results, where no zero has proved false.
func (f *formulaResults) believes(zeros int) bool {
	if f.anyCalculated || f.calculation == Calculated {
		return true
	}
	return f.calculation == Unstated && zeros <= mostTrueZeros
}
