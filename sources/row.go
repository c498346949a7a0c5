package sources

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/text"
	"congener/internal/vle"
	"congener/internal/xlsx"
)

// twinTolerance is how far two columns of one quantity may differ, as they do by rounding in another unit.
const twinTolerance = 0.005

// misaligned returns why a text file's row cannot be matched to the header's columns, or "".
func (s *sheet) misaligned(h *header, cells []string) string {
	width := h.width()
	switch {
	case s.book != nil || s.rule.Range != "":
	case len(cells) > width && countNumbers(cells[width:]) > 0:
		return "the row has more numbers than the header has columns; a decimal comma or a stray " + s.delimiter + " may have split a cell"
	case s.delimiter == "space" && len(cells) < width:
		return "the row has fewer cells than the header, and spaces do not show which is missing; write - for it"
	}
	return ""
}

func (t *table) readRow(row text.Record) {
	r := t.template
	r.Origin = t.at(row.Line)
	var err error
	r.Components, err = t.rowComponents(row)
	if err != nil {
		t.fail(&r, "", err.Error())
		r.Components = append([]string{}, r.Components...)
	}
	if reason := t.misaligned(t.block.header, row.Fields); reason != "" {
		t.fail(&r, "", reason)
		t.Readings = append(t.Readings, r)
		return
	}
	if t.solutes == nil {
		t.readCells(r, row, t.columns)
	}
	for _, solute := range t.solutes {
		own := r
		own.Components = slices.Concat([]string{solute}, r.Components)
		t.readCells(own, row, t.columnsOf(solute))
	}
}

// columnsOf returns those of a wide table but for the other solutes'.
func (t *table) columnsOf(solute string) []column {
	if t.bySolute == nil {
		t.bySolute = map[string][]column{}
		for _, name := range t.solutes {
			t.bySolute[name] = nil
		}
		for _, c := range t.columns {
			if _, own := t.bySolute[c.compound]; own {
				t.bySolute[c.compound] = append(t.bySolute[c.compound], c)
				continue
			}
			for _, name := range t.solutes {
				if c.usable() {
					t.bySolute[name] = append(t.bySolute[name], c)
				}
			}
		}
	}
	return t.bySolute[solute]
}

// fail marks a reading as unreadable. A fault of the whole table has been reported once already.
func (t *table) fail(r *vle.Reading, header, reason string) {
	if t.template.Unreadable == "" && !strings.HasSuffix(r.Unreadable, reason) {
		t.report(r.Problem(vle.Error, "%s", reason).In(header))
	}
	r.Unreadable = cmp.Or(r.Unreadable, strings.TrimPrefix(header+": "+reason, ": "))
}

// rowValues is a reading on its way, with what only its row needs to know.
type rowValues struct {
	vle.Reading
	// filled says which values a cell has given.
	filled        vle.Values
	liquid, vapor bases
	partialKPa    vle.Fractions
	evidence
	// mention is Mixing if the row says anything under an enthalpy, be it unreadable, lest it pass for a bubble point.
	mention vle.Phenomenon
}

// readCells adds the readings of a row.
func (t *table) readCells(start vle.Reading, row text.Record, columns []column) {
	v := &rowValues{Reading: start}
	r, rowBasis := &v.Reading, ""
	for _, uncertainties := range []bool{false, true} {
		for i := range columns {
			c, cell := &columns[i], cellAt(row.Fields, columns[i].at)
			switch {
			case !c.usable() || uncertainties != (c.coverage > 0):
			case c.quantity.measured():
				if err := t.readCell(v, c, cell); err != nil {
					t.fail(r, c.header, err.Error())
				}
			case cell == "", c.quantity == componentText:
			case isErrorValue(cell):
				t.fail(r, c.header, errorInCell(cell).Error())
			case c.quantity == sourceText && r.Source == t.template.Source:
				r.Source = cell
			case c.quantity == labelText:
				r.Label = cell
			case c.quantity == basisText:
				rowBasis = cell
			}
		}
	}
	if rowBasis != "" {
		t.applyRowBasis(v, rowBasis)
	}
	if err := t.convertSpirits(r, &v.liquid, &v.vapor); err != nil {
		t.fail(r, "", err.Error())
	}
	if v.partialKPa != (vle.Fractions{}) {
		t.partials = append(t.partials, partialRow{len(t.Readings), v.partialKPa})
		t.Readings = append(t.Readings, *r)
		return
	}
	t.addReadings(v)
}

func (t *table) addReadings(v *rowValues) {
	if t.phenomenon == vle.Boiling && v.evidence == (evidence{}) && v.mention == vle.Boiling {
		t.Readings = append(t.Readings, v.Reading)
		return
	}
	found, err := v.readings(v.Reading, cmp.Or(v.mention, t.phenomenon))
	ofBinary := len(v.Components) == 2 || len(v.Components) == 0 || v.Unreadable != ""
	kept := slices.DeleteFunc(found, func(r vle.Reading) bool { return r.Phenomenon != vle.Boiling && !ofBinary })
	if len(kept) == 0 {
		t.report(v.Problem(vle.Info, "passed over 1 row: %s", onlyOfBinaries))
	}
	for _, r := range kept {
		if err != nil {
			t.fail(&r, "", err.Error())
		}
		t.Readings = append(t.Readings, r)
	}
}

func (t *table) applyRowBasis(v *rowValues, cell string) {
	word, _, _ := strings.Cut(strings.ToLower(cell), " ")
	if !slices.Contains(moleWords, word) && !slices.Contains(massWords, word) {
		word, _, _ = strings.Cut(strings.ToLower(t.catalog.Translate(cell)), " ")
	}
	stated := byMass
	switch {
	case slices.Contains(moleWords, word):
		return
	case slices.Contains(massWords, word):
		v.MassX, v.MassY = true, true
	case slices.Contains(volumeWords, word):
		stated = byVolume
	default:
		t.fail(&v.Reading, "basis", fmt.Sprintf("%q is neither mole, mass nor volume", cell))
		return
	}
	for i := range vle.MaxComponents {
		if v.X[i].OK {
			v.liquid[i] = cmp.Or(v.liquid[i], stated)
		}
		if v.Y[i].OK {
			v.vapor[i] = cmp.Or(v.vapor[i], stated)
		}
	}
}

// componentOf returns the place of a column's compound; -1 if it is another solute, or a component that the row lacks.
func (t *table) componentOf(c *column, components []string) int {
	i := c.index - 1
	if c.compound != "" && components != nil {
		i = slices.IndexFunc(components, func(name string) bool { return t.same(name, c.compound) })
	}
	if i < 0 || i >= vle.MaxComponents || components != nil && i >= len(components) {
		return -1
	}
	return i
}

// target returns where the value of a quantity and a component belongs, or nil.
func target(v *vle.Values, q quantity, component int) *vle.Measure {
	switch {
	case q >= firstLiquid:
		return nil
	case !q.fraction():
		return [...]*vle.Measure{&v.TK, &v.PkPa, nil, nil, nil, &v.K1, &v.Alpha12}[q-temperature]
	case component < 0:
		return nil
	case q == liquid:
		return &v.X[component]
	}
	return &v.Y[component]
}

func (t *table) readCell(v *rowValues, c *column, cell string) error {
	r, component := &v.Reading, t.componentOf(c, v.Components)
	to := target(&r.Values, c.quantity, component)
	if c.quantity == partialPressure && component >= 0 {
		to = &v.partialKPa[component]
	}
	if c.quantity >= firstLiquid {
		to = v.target(c.quantity, component)
	}
	if c.quantity == enthalpy && cell != "" && cell != "-" {
		v.mention = vle.Mixing
	}
	if to == nil && t.solutes != nil {
		return nil
	}
	value, bare, err := t.value(c, cell, r.Row)
	switch {
	case errors.Is(err, errAbsent):
		if cell != "" && c.coverage == 0 && to != nil {
			r.Absent = cmp.Or(r.Absent, fmt.Sprintf("%s is %q", c.header, cell))
		}
		if notAvailable.MatchString(cell) {
			t.report(r.Problem(vle.Warning, "%s is taken for no value", cell).In(c.header))
		}
		return nil
	case err != nil:
		return err
	case to == nil && (value.V == 0 || len(r.Components) == 0 || len(r.Components) == 1 && value.V == 1):
		return nil
	case to == nil:
		return fmt.Errorf("it has a value, but its compound is not among the components (%s)", strings.Join(r.Components, ", "))
	case c.coverage > 0:
		return setUncertainty(to, c, value.V)
	case c.quantity == partialPressure:
		*to = value
		return nil
	}
	if seen := cmp.Or(target(&v.filled, c.quantity, component), to); !seen.OK {
		*to, seen.OK = value, true
	} else if !bare && math.Abs(value.V-to.V) > twinTolerance*math.Abs(to.V) {
		return fmt.Errorf("%s contradicts an earlier column of the same quantity; map one of them to \"ignore\" with files.columns", cell)
	} else {
		return nil
	}
	switch c.quantity {
	case temperature:
		r.BareT = bare
	case pressure:
		r.BareP = bare
	case liquid:
		r.MassX, v.liquid[component] = c.basis == byMass, c.basis
	case firstLiquid, secondLiquid:
		r.MassX = c.basis == byMass
	case vapor:
		r.MassY, v.vapor[component] = c.basis == byMass, c.basis
	default:
	}
	return nil
}

func setUncertainty(to *vle.Measure, c *column, u float64) error {
	switch {
	case u < 0:
		return errors.New("an uncertainty cannot be negative")
	case !c.relative:
		to.U = vle.Some(u / c.coverage)
	case to.OK:
		to.U = vle.Some(u * math.Abs(to.V) / c.coverage)
	}
	return nil
}

// value reads a cell in the column's unit, allowing for what a workbook's formats do.
func (t *table) value(c *column, cell string, line int) (value vle.Measure, bare bool, err error) {
	const firstRecentDay, lastRecentDay = 20000, 60000 // as serial numbers: 1954 to 2064
	if isErrorValue(cell) && notAvailable.MatchString(cell) {
		return value, false, errAbsent // charts use it on purpose
	}
	if isErrorValue(cell) {
		return value, false, errorInCell(cell)
	}
	p, err := parseNumber(cell, t.marks)
	if v, stored := simple(cell); stored && t.book != nil {
		p, err = printed{Measure: vle.Exact(v)}, nil
		if c.unit == percent && t.book.Format(c.at, line) == xlsx.Percent {
			p.unit = vle.FractionUnits[0].Name // shown as 25%, stored as 0.25
		}
		if v == math.Trunc(v) && v > firstRecentDay && v < lastRecentDay && t.book.Format(c.at, line) == xlsx.Date {
			return value, false, errors.New("the spreadsheet has turned this number into a date; type it again")
		}
	}
	if errors.Is(err, errAbsent) {
		return value, false, err
	}
	if errors.Is(err, errSeparator) {
		t.omit(t.origin.Omits(vle.SetDecimal, "", "MARK", "point or comma"))
	}
	if err == nil {
		value, bare, err = c.convert(p)
	}
	if err != nil {
		return value, false, fmt.Errorf("%.60q %w", cell, err)
	}
	return value, bare, nil
}

// convert brings a printed value to K, kPa or a fraction. A unit in the cell wins over the header's.
func (c *column) convert(p printed) (value vle.Measure, bare bool, err error) {
	unit, scale := c.unit, c.scale
	if p.unit != "" {
		units := c.quantity.units()
		if c.relative {
			units = vle.FractionUnits
		}
		var ok bool
		unit, ok = vle.FindUnit(p.unit, units)
		if !ok || c.basis.concentration() {
			return value, false, errors.New("has a unit that does not suit the column")
		}
	}
	bare = c.bare() && p.unit == ""
	if unit.Name == "" {
		unit.Factor = 1
	}
	if c.coverage > 0 {
		unit.Offset = 0
	}
	if scale != 1 {
		p.V = vle.Tidy(p.V * scale)
	}
	if c.logarithm {
		p.V, p.U.V = math.Exp(p.V), p.U.V*math.Exp(p.V)
	}
	value = vle.Exact(unit.Convert(p.V))
	if !value.OK {
		return value, false, errNotNumber
	}
	if p.U.OK {
		value.U = vle.Some(vle.Tidy(p.U.V * scale * unit.Factor))
	}
	return value, bare, nil
}
