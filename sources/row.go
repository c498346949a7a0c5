package sources

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/grid"
	"congener/internal/text"
	"congener/internal/vle"
)

// repeatTolerance is how far two columns of one quantity may differ, relatively, as they do by rounding in another unit.
const repeatTolerance = 0.005

// repeatToleranceK is how far two temperatures may differ without a warning. It allows for 273 in the place of 273.15.
const repeatToleranceK = 0.2

// mostFractionUncertainty is the standard deviation of a fraction that is 0 or 1 at random. None can have more.
const mostFractionUncertainty = 0.5

// noComponent is the place of a compound that is not among a row's components.
const noComponent = -1

// draft is a reading on its way, with what only its row needs to know.
type draft struct {
	vle.Reading
	otherData
	// fromCells marks, by their OK, the values that a cell has given, as against those of the template.
	fromCells               vle.Values
	liquidBases, vaporBases phaseBases
	partialKPa              vle.Fractions
	// hasEnthalpyCell means that the row says something under an enthalpy. Even if that is unreadable,
	// the row must not pass for a bubble point.
	hasEnthalpyCell bool
}

// whyMisaligned returns why a row cannot be matched to the header's columns, or "".
func (s *sheet) whyMisaligned(h *header, cells []string) string {
	// A workbook's cells cannot shift, and a range leaves out cells on purpose.
	if s.book != nil || s.rule.Range != "" {
		return ""
	}
	width := h.width()
	if len(cells) > width && countNumbers(cells[width:]) > 0 {
		return "the row has more numbers than the header has columns; a decimal comma or a stray " + s.delimiter + " may have split a cell"
	}
	if s.splitAtSpaces() && len(cells) < width {
		return "the row has fewer cells than the header, and spaces do not show which is missing; write - for it"
	}
	return ""
}

// readRow adds the readings of a data row. A row that cannot be read still gives one, marked as unreadable.
func (t *table) readRow(row text.Record) {
	r := t.template
	r.Origin = t.at(row.Line)
	var err error
	r.Components, err = t.rowComponents(row)
	if err != nil {
		t.fail(&r, "", err.Error())
		if inCell := errors.Unwrap(err); inCell != nil {
			t.firstFaultOfRow = inCell.Error() // the row's other cells may hold the same error
		}
		// The list must not be nil, which would mean that the file names no compounds at all.
		r.Components = append([]string{}, r.Components...)
	}
	if reason := t.whyMisaligned(t.block.header, row.Fields); reason != "" {
		t.fail(&r, "", reason)
		t.Readings = append(t.Readings, r)
		return
	}
	if t.solutes == nil {
		t.readCells(r, row, t.columns)
		return
	}
	for _, solute := range t.solutes {
		withSolute := r
		withSolute.Components = slices.Concat([]string{solute}, r.Components)
		t.readCells(withSolute, row, t.columnsOf(solute))
	}
}

// columnsOf returns the columns of a wide table that bear on one solute: its own, and those that all solutes share.
func (t *table) columnsOf(solute string) columnList {
	if t.columnsBySolute != nil {
		return t.columnsBySolute[solute]
	}
	bySolute := map[string]columnList{}
	for _, name := range t.solutes {
		bySolute[name] = nil
	}
	for _, c := range t.columns {
		if own, ofSolute := bySolute[c.compound]; ofSolute {
			bySolute[c.compound] = append(own, c)
		} else if c.usable() {
			for _, name := range t.solutes {
				bySolute[name] = append(bySolute[name], c)
			}
		}
	}
	t.columnsBySolute = bySolute
	return bySolute[solute]
}

// fail reports a fault of a row, in the column with that header if one is given, and marks the reading as unreadable.
// The reading keeps its first fault.
func (t *table) fail(r *vle.Reading, header, reason string) {
	// A fault of the whole table has been reported once already, and one row may have the same fault in several cells.
	tableIsUnreadable := t.template.Unreadable != ""
	repeatsFirstFault := r.Unreadable != "" && reason == t.firstFaultOfRow
	if !tableIsUnreadable && !repeatsFirstFault {
		t.report(r.Problem(vle.Error, "%s", reason).In(header))
	}
	if r.Unreadable == "" {
		t.firstFaultOfRow = reason
		r.Unreadable = strings.TrimPrefix(header+": "+reason, ": ")
	}
}

// readCells fills a reading from the cells of a row under the given columns, and adds it to the file's.
func (t *table) readCells(start vle.Reading, row text.Record, columns columnList) {
	d := &draft{Reading: start}
	basisCell := ""
	// Values go first, since a relative uncertainty needs its value.
	for _, uncertainties := range []bool{false, true} {
		for i := range columns {
			c := &columns[i]
			if !c.usable() || c.isUncertainty() != uncertainties {
				continue
			}
			cell := cellAt(row.Fields, c.position)
			switch {
			case c.quantity.measured():
				if err := t.readMeasuredCell(d, t.inUnitOfValue(c, row), cell); err != nil {
					t.fail(&d.Reading, c.header, err.Error())
				}
			case cell == "", c.quantity == componentText:
				// An empty text leaves the template's, and rowComponents has read the compounds.
			case isErrorValue(cell):
				t.fail(&d.Reading, c.header, errorInCell(cell).Error())
			case c.quantity == sourceText && d.Source == t.template.Source: // of several such columns, the first counts
				d.Source = cell
			case c.quantity == labelText:
				d.Label = cell
			case c.quantity == basisText:
				basisCell = cell
			}
		}
	}
	if columns.has(basisText) {
		t.applyRowBasis(d, basisCell, row, columns)
	}
	t.dropEmptyPhases(d)
	if err := t.convertSpirits(&d.Reading, &d.liquidBases, &d.vaporBases); err != nil {
		t.fail(&d.Reading, "", err.Error())
	}
	// Whether these are partial pressures at all shows only from the whole table; see usePartials.
	if anyGiven(d.partialKPa) {
		t.partials = append(t.partials, partialRow{readingIndex: len(t.Readings), kPa: d.partialKPa})
		t.Readings = append(t.Readings, d.Reading)
		return
	}
	t.addReadings(d)
}

// anyGiven reports whether anything is given for some component.
func anyGiven(f vle.Fractions) bool { return f != vle.Fractions{} }

// addReadings adds a reading for each thing that a row has measured.
func (t *table) addReadings(d *draft) {
	phenomenon := t.phenomenon
	if d.hasEnthalpyCell {
		phenomenon = vle.Mixing
	}
	if phenomenon == vle.Boiling && d.otherData == (otherData{}) {
		t.Readings = append(t.Readings, d.Reading)
		return
	}
	readings, err := d.readings(d.Reading, phenomenon)

	// Other data are read for binaries only. A row with a fault, or without compounds, stays so that the user hears of it.
	mayBeBinary := len(d.Components) == 2 || len(d.Components) == 0 || d.Unreadable != ""
	if !mayBeBinary {
		readings = slices.DeleteFunc(readings, func(r vle.Reading) bool { return r.Phenomenon != vle.Boiling })
	}
	if len(readings) == 0 {
		t.report(d.Problem(vle.Info, "passed over 1 row: %s", onlyOfBinaries))
	}
	for _, r := range readings {
		if err != nil {
			t.fail(&r, "", err.Error())
		}
		t.Readings = append(t.Readings, r)
	}
}

// componentOf returns the place of a column's compound among the components, from 0, or noComponent.
// If the components are not known, the column's number alone decides.
func (t *table) componentOf(c *column, components []string) int {
	place, count := c.number-1, vle.MaxComponents
	if components != nil {
		count = min(count, len(components))
		if c.compound != "" {
			place = t.indexOfCompound(components, c.compound)
		}
	}
	if place < 0 || place >= count {
		return noComponent
	}
	return place
}

// fieldIn returns the field of v for a quantity and a component, or nil if v has none.
func fieldIn(v *vle.Values, q quantity, component int) *vle.Measure {
	switch {
	case q == temperature:
		return &v.TK
	case q == pressure:
		return &v.PkPa
	case q == ratioK1:
		return &v.K1
	case q == ratioAlpha12:
		return &v.Alpha12
	case q == liquid && component != noComponent:
		return &v.X[component]
	case q == vapor && component != noComponent:
		return &v.Y[component]
	}
	return nil
}

// field returns where the value of a measured quantity belongs. It is nil for that of a component which the row lacks.
func (d *draft) field(q quantity, component int) *vle.Measure {
	if field := fieldIn(&d.Values, q, component); field != nil {
		return field
	}
	switch {
	case q == enthalpy:
		return &d.enthalpy
	case component == noComponent:
		return nil
	case q == partialPressure:
		return &d.partialKPa[component]
	case q == limitingGamma:
		return &d.limitingGamma[component]
	case q == firstLiquid:
		return &d.liquids[0][component]
	}
	return &d.liquids[1][component]
}

// readMeasuredCell puts the value or the uncertainty in a cell into the draft.
func (t *table) readMeasuredCell(d *draft, c *column, cell string) error {
	component := t.componentOf(c, d.Components)
	field := d.field(c.quantity, component)
	if c.quantity == enthalpy && cell != "" && cell != "-" {
		d.hasEnthalpyCell = true
	}
	if field == nil && t.solutes != nil {
		return nil // the column is of no compound in this solute's system
	}
	value, lacksUnit, err := t.cellValue(c, cell, d.Row)
	switch {
	case errors.Is(err, errAbsent):
		if cell != "" && !c.isUncertainty() && field != nil {
			d.Absent = cmp.Or(d.Absent, fmt.Sprintf("%s is %q", c.header, cell))
		}
		if notAvailable.MatchString(cell) {
			t.report(d.Problem(vle.Warning, "%s is taken for no value", cell).In(c.header))
		} else if cell == grid.FalseZero {
			t.report(d.Problem(vle.Warning, "the formula's stored 0 was never calculated, and is taken for no value; "+
				"open the workbook, let it calculate, and save it").In(c.header))
		}
		return nil
	case err != nil:
		return err
	case field == nil:
		return checkValueOfNoComponent(value.V, d.Components)
	case c.sharesUnit && c.unit != percent && strings.HasSuffix(cell, "%"):
		t.report(d.Problem(vle.Warning, "not used: its percent may be relative or absolute; write u_r(...) for a relative uncertainty").In(c.header))
		return nil
	case c.isUncertainty():
		return setUncertainty(field, c, value.V)
	case c.quantity == partialPressure:
		*field = value
		return nil
	}

	// A cell replaces the template's T or P, but must agree with an earlier cell of its row, if it has a unit to compare by.
	// The template has no enthalpies or the like, so for those the field itself shows whether a cell has filled it.
	earlier := fieldIn(&d.fromCells, c.quantity, component)
	if earlier == nil {
		earlier = field
	}
	if earlier.OK {
		if !lacksUnit && math.Abs(value.V-field.V) > repeatTolerance*math.Abs(field.V) {
			return fmt.Errorf("%s contradicts an earlier column of the same quantity; map one of them to \"ignore\" with files.columns", cell)
		}
		if c.quantity == temperature && !lacksUnit {
			t.compareTemperatures(d, c, cell, value.V)
		}
		return nil
	}
	*field = value
	earlier.OK = true
	d.noteUnitAndBasis(c, component, lacksUnit)
	return nil
}

// compareTemperatures warns, once for a table, if a row's further temperature differs from its first by more than rounding.
func (t *table) compareTemperatures(d *draft, c *column, cell string, tK float64) {
	toleranceK := repeatToleranceK
	if isWhole := !strings.ContainsAny(cell, ".,"); isWhole {
		toleranceK = 0.5
	}
	if differenceK := math.Abs(tK - d.TK.V); differenceK > toleranceK && !t.warnedOfTemperatures {
		t.warnedOfTemperatures = true
		t.report(d.Problem(vle.Warning, "%s differs by %.2g K from an earlier column of temperatures, which is taken; "+
			"map one of them to \"ignore\" with files.columns", cell, differenceK).In(c.header))
	}
}

// checkValueOfNoComponent returns an error for a value whose compound the row lacks, unless nothing is lost with it.
func checkValueOfNoComponent(value float64, components []string) error {
	// A table of binaries and ternaries has x3 = 0, and one of pure compounds may have a fraction of 1.
	ofPureCompound := len(components) == 1 && value == 1
	if value == 0 || ofPureCompound || len(components) == 0 {
		return nil
	}
	return fmt.Errorf("it has a value, but its compound is not among the components (%s)", strings.Join(components, ", "))
}

// noteUnitAndBasis records what later steps need to convert the value that a column has just given.
func (d *draft) noteUnitAndBasis(c *column, component int, lacksUnit bool) {
	switch c.quantity {
	case temperature:
		d.BareT = lacksUnit
	case pressure:
		d.BareP = lacksUnit
	case liquid:
		d.MassX = c.basis == byMass
		d.liquidBases[component] = c.basis
	case firstLiquid, secondLiquid:
		d.MassX = c.basis == byMass
	case vapor:
		d.MassY = c.basis == byMass
		d.vaporBases[component] = c.basis
	}
}

// setUncertainty gives a value the standard uncertainty that follows from u, the number in column c.
func setUncertainty(value *vle.Measure, c *column, u float64) error {
	isOfFraction := !c.relative && c.quantity.isFraction() && !c.basis.isConcentration() && value.V <= 1
	switch {
	case u < 0:
		return errors.New("an uncertainty cannot be negative")
	case isOfFraction && u > mostFractionUncertainty:
		return fmt.Errorf("a fraction cannot be uncertain by %g; if that is in percent, say so in the header", u)
	case !c.relative:
		value.U = vle.Some(u / c.coverage)
	case value.OK:
		value.U = vle.Some(u * math.Abs(value.V) / c.coverage)
	}
	return nil
}
