package sources

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"

	"congener/internal/grid"
	"congener/internal/text"
	"congener/internal/vle"
)

// A spreadsheet's errors, such as #REF!, keep their shape in every language, and in text that it exports.
var (
	errorValue   = regexp.MustCompile(`^(?:#[¡¿]?\p{Lu}[\p{Lu}/0_]+[!?]|Err:\d{3})$`)
	notAvailable = regexp.MustCompile(`^#(?:N/A|N/D|NV|Н/Д)$`)
)

func isErrorValue(cell string) bool {
	if cell == "" {
		return false
	}
	// The first byte spares nearly every cell the patterns.
	if cell[0] != '#' && cell[0] != 'E' {
		return false
	}
	return errorValue.MatchString(cell) || notAvailable.MatchString(cell)
}

// errorInCell explains a cell that holds a spreadsheet's error.
func errorInCell(cell string) error {
	if cell == grid.Uncalculated || cell == grid.FalseZero {
		return errors.New("the formula has no stored value; open the workbook, let it calculate, and save it")
	}
	return fmt.Errorf("the cell holds the spreadsheet's error %s", cell)
}

// storedNumber returns the number in a workbook's cell, if it has the form in which workbooks store numbers.
func (s *sheet) storedNumber(cell string) (float64, bool) {
	if s.book == nil || s.book.typed {
		return 0, false
	}
	return parsePlain(cell)
}

// cellValue reads a cell in K, kPa, J/mol or as a fraction, allowing for what a workbook's formats do.
// lacksUnit means a T or P that is left as it is printed. The error is errAbsent for a cell that says "no value".
func (t *table) cellValue(c *column, cell string, line int) (value vle.Measure, lacksUnit bool, err error) {
	if isErrorValue(cell) {
		// Charts use #N/A on purpose.
		if notAvailable.MatchString(cell) || cell == grid.FalseZero {
			return value, false, errAbsent
		}
		return value, false, errorInCell(cell)
	}
	var printed printedNumber
	if v, stored := t.storedNumber(cell); stored {
		if isRecentDay(v) && t.book.Format(c.position, line) == grid.Date {
			return value, false, errors.New("the spreadsheet has turned this number into a date; type it again")
		}
		printed.Measure = vle.Exact(v)
		if c.unit == percent && t.book.Format(c.position, line) == grid.Percent {
			printed.unit = plainFraction.Name // shown as 25%, stored as 0.25
		}
	} else {
		printed, err = parseNumber(cell, t.marks)
	}
	switch {
	case err == nil:
		value, lacksUnit, err = c.convert(printed)
		if errors.Is(err, errPlaceholder) {
			t.notePlaceholder(line)
			return value, false, err
		}
		t.warnOfDatum(c.datumOf(printed), t.block.header.line, c.header)
	case errors.Is(err, errAbsent):
		return value, false, err
	case errors.Is(err, errSeparator):
		t.omit(t.origin.Omits(vle.SetDecimal, "", "MARK", "point or comma"))
	}
	if err != nil {
		return value, false, fmt.Errorf("%.60q %w", cell, err)
	}
	return value, lacksUnit, nil
}

// isRecentDay reports whether a number could be a spreadsheet's serial number of a day in our time.
// Any other number in a date's format is taken as it is stored.
func isRecentDay(v float64) bool {
	const dayIn1954, dayIn2064 = 20000, 60000
	return v == math.Trunc(v) && v > dayIn1954 && v < dayIn2064
}

// convert brings a printed number to K, kPa, J/mol or a fraction, and a concentration to g/L.
// A unit in the cell wins over the header's. lacksUnit means a T or P that has neither.
func (c *column) convert(printed printedNumber) (value vle.Measure, lacksUnit bool, err error) {
	if c.isPlaceholder(printed) {
		return value, false, errPlaceholder
	}
	unit, err := c.unitOf(printed)
	if err != nil {
		return value, false, err
	}
	if c.scale != 1 {
		printed.V = vle.Tidy(printed.V * c.scale)
	}
	if c.logarithm {
		printed.V = math.Exp(printed.V)
		printed.U.V *= printed.V // d exp(v) = exp(v) dv
	}
	value = vle.Exact(unit.Convert(printed.V))
	if !value.OK {
		return value, false, errNotNumber
	}
	switch datum := c.datumOf(printed); {
	case datum.IsRelative() && unit.Name == "":
		return vle.Measure{}, false, errors.New("counts from the atmosphere, and so needs its unit; write it in the header, or set files.units")
	case datum == vle.Gauge:
		value.V = vle.Tidy(vle.AtmosphereKPa + value.V)
	case datum == vle.Vacuum: // which some gauges show with a minus sign, and some without
		value.V = vle.Tidy(vle.AtmosphereKPa - math.Abs(value.V))
	}
	if printed.U.OK {
		value.U = vle.Some(vle.Tidy(printed.U.V * c.scale * unit.Factor))
	}
	return value, c.lacksUnit() && printed.unit == "", nil
}

// datumOf returns the level from which a number in this column counts. An uncertainty is a difference, and has none.
func (c *column) datumOf(printed printedNumber) vle.Datum {
	if c.isUncertainty() {
		return vle.NoDatum
	}
	return cmp.Or(printed.datum, c.datum)
}

// inUnitOfValue returns a column of uncertainties as it holds for one row: if it shares the unit of its values,
// and the row's value has a unit of its own, then with that unit.
func (t *table) inUnitOfValue(c *column, row text.Record) *column {
	if !c.sharesUnit {
		return c
	}
	value, _ := parseNumber(cellAt(row.Fields, c.valuesAt), t.marks) // the value's own column reports an error
	unit, ok := vle.FindUnit(value.unit, c.quantity.units())
	if !ok {
		return c
	}
	own := *c
	own.unit = unit
	return &own
}

// unitOf returns the conversion for a number in this column.
func (c *column) unitOf(printed printedNumber) (vle.Unit, error) {
	unit := c.unit
	if printed.unit != "" {
		suitable := c.quantity.units()
		if c.relative {
			suitable = vle.FractionUnits
		}
		var suits bool
		unit, suits = vle.FindUnit(printed.unit, suitable)
		if !suits || c.basis.isConcentration() {
			return unit, errors.New("has a unit that does not suit the column")
		}
	}
	if unit.Name == "" {
		unit.Factor = 1
	}
	// An uncertainty is a difference: 0.1 °C is 0.1 K.
	if c.isUncertainty() {
		unit.Offset = 0
	}
	return unit, nil
}

// peek returns a cell's converted value for a check, and reports nothing. It is missing if the cell cannot be read.
func (t *table) peek(c *column, row text.Record) vle.Opt {
	printed, err := parseNumber(cellAt(row.Fields, c.position), t.marks)
	if err != nil {
		return vle.Opt{}
	}
	value, _, _ := c.convert(printed)
	return value.Opt
}

// shareOf returns the share of a column's converted values that meet a condition; 0 if it has no values.
func (t *table) shareOf(c *column, condition func(float64) bool) float64 {
	met, all := 0.0, 0.0
	for _, row := range t.block.rows {
		if value := t.peek(c, row); value.OK {
			all++
			if condition(value.V) {
				met++
			}
		}
	}
	return met / max(all, 1)
}

func isAboveOne(v float64) bool { return v > 1 }
