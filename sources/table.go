package sources

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// table is one panel of a block, ready to be read row by row.
type table struct {
	*sheet
	block *block
	// columns are the table's own copy, since blocks share their header.
	columns columnList
	// sideBySide means that the block has other panels too.
	sideBySide bool
	marks      decimalMarks
	// phenomenon is what the rows hold where their own cells do not say.
	phenomenon vle.Phenomenon
	// template holds what all rows share.
	template vle.Reading
	// firstFaultOfRow is why the row in hand became unreadable, without the name of the column.
	firstFaultOfRow string
	// solutes are the compounds of a wide table, which has columns for each of several solutes.
	// Each makes a system with the template's two solvents. It is nil for any other table.
	solutes         []string
	columnsBySolute map[string]columnList
	// duplicates are the compositions that are given in two bases.
	duplicates []duplicateColumns
	// partials are the rows with partial pressures, which are judged together once all are read.
	partials []partialRow
	// placeholderLines are those of the rows in which a number stands for no value.
	placeholderLines map[int]bool
	// mixturesInCells keeps what mixtureInCell has found, by the text of the cell.
	mixturesInCells map[string][]string
	// These keep a warning that holds for many rows from being given twice.
	warnedOfDatum, warnedOfTemperatures bool
}

// readBlock turns a block into readings, or says why it is passed over.
func (s *sheet) readBlock(b *block) {
	if reason, severity := s.whyUnread(b); reason != "" {
		s.report(passedOver(s.origin, b.rows, severity, reason))
		return
	}
	s.blocksRead++
	s.reportUnheaded(b)
	s.warnOfCalculatedTitle(b)

	panels := b.header.panels()
	wasRead := make([]bool, len(b.rows))
	for _, columns := range panels {
		t := &table{sheet: s, block: b, columns: slices.Clone(columns), sideBySide: len(panels) > 1, phenomenon: b.phenomenon()}
		t.prepare()
		t.recordLayout()
		t.fillDown()
		t.warnOfUnused()
		firstReading := len(t.Readings)
		for i, row := range b.rows {
			// One panel may end before another.
			if _, filled := t.columns.countCells(row.Fields); filled > 0 {
				t.readRow(row)
				wasRead[i] = true
			}
		}
		t.dropZeroVapors(t.Readings[firstReading:])
		t.reportPlaceholders()
		t.usePartials()
	}
	for i, row := range b.rows {
		if !wasRead[i] {
			s.leftovers = append(s.leftovers, row)
		}
	}
}

// componentCount returns how many components the sheet, the configuration or a plain title gives a block; or 0.
func (s *sheet) componentCount(b *block) int {
	switch {
	case len(b.components) > 0:
		return len(b.components)
	case len(s.rule.Components) > 0:
		return len(s.rule.Components)
	case b.title != nil && b.title.plain:
		return len(b.title.identifiers)
	}
	return 0
}

var (
	calculatedTitle = regexp.MustCompile(`(?i)^(?:\S+ ){0,2}(?:calc|calculated|predicted|prediction)\b`)
	measuredTitle   = regexp.MustCompile(`(?i)\b(?:exp|experimental|measured)\b`)
)

func (s *sheet) warnOfCalculatedTitle(b *block) {
	title := s.english(b.caption)
	if !b.cited && calculatedTitle.MatchString(title) && !measuredTitle.MatchString(title) {
		s.report(s.at(b.firstLine()).Problem(vle.Warning,
			"the title %q suggests calculated values, which are fitted as measured; choose the others with files.range", b.caption))
	}
}

// prepare settles the columns and the template. If the table as a whole cannot be read, the template says why.
func (t *table) prepare() {
	t.findDecimalMarks()
	t.settleConditions()
	t.settleDatums()
	t.adoptMixtureColumn()
	template := &t.template
	template.Source = t.source()
	template.Label = t.rule.Dataset
	template.Block = t.blocksRead
	template.TK, template.BareT = t.findConstant(temperature, t.rule.TK)
	template.PkPa, template.BareP = t.findConstant(pressure, t.rule.PkPa)
	template.OverallX = t.columns.some(func(c *column) bool { return c.overall && c.usable() })
	t.trustUnit(temperature)
	t.trustUnit(pressure)
	t.trustSaturation()
	t.trustCalculatedSolvent()
	template.BareT = template.BareT || t.lacksUnitOf(temperature)
	template.BareP = template.BareP || t.lacksUnitOf(pressure)

	// Each check runs, so that one round finds all that the file omits. The first fault is the one reported.
	faults := []string{t.applyRemarks()}
	t.preferMoles()
	faults = append(faults, t.findComponents())
	faults = append(faults, t.checkColumns()...)
	faults = append(faults, t.checkSpirits(), t.checkConditions())
	if t.hidesComposition() {
		faults = append(faults, t.askForComposition())
	}
	t.warnOfConstantP()
	template.Unreadable = cmp.Or(faults...)
	if template.Unreadable != "" {
		t.report(t.atHeader().Problem(vle.Error, "%s (%s)", template.Unreadable, vle.Count(len(t.block.rows), "row")))
	}
	t.checkDuplicates()
	t.linkUncertainties()
}

// source returns that of the rows which give none. A caption wins over the configuration if it is a reference,
// or stands with a stated T or P as that of a stacked block does. Any other caption may be a mere title.
func (t *table) source() string {
	b := t.block
	if b.cited || b.conditions != nil {
		return cmp.Or(b.caption, t.rule.Source)
	}
	return cmp.Or(t.rule.Source, b.caption)
}

func (t *table) atHeader() vle.Origin { return t.at(t.block.header.line) }

// gives reports whether this panel has a column with values of one of the quantities.
func (t *table) gives(quantities ...quantity) bool { return t.columns.has(quantities...) }

// lacksUnitOf reports whether the T or P comes only from columns, and one of these has no unit.
func (t *table) lacksUnitOf(q quantity) bool {
	return !t.hasConstant(q) && t.columns.some(func(c *column) bool { return c.quantity == q && c.givesValues() && c.lacksUnit() })
}

// findDecimalMarks takes the decimal mark from the configuration, or else from the table's numbers.
func (t *table) findDecimalMarks() {
	if t.rule.Decimal != "" {
		t.marks = decimalMarks{point: t.rule.Decimal == "point", comma: t.rule.Decimal == "comma"}
		return
	}
	for _, row := range t.block.rows {
		for i := range t.columns {
			c := &t.columns[i]
			cell := cellAt(row.Fields, c.position)
			// A workbook stores its numbers with a point, whatever the user typed.
			_, stored := t.storedNumber(cell)
			holdsNumbers := c.quantity.measured() || c.otherProperty
			if holdsNumbers && !stored {
				t.marks.observe(cell)
			}
		}
	}
}

// linkUncertainties gives an uncertainty with no unit of its own the unit and scale of its values.
func (t *table) linkUncertainties() {
	for i := range t.columns {
		u := &t.columns[i]
		if !u.isUncertainty() || !u.usable() || u.relative {
			continue
		}
		values := t.columns.find(func(c *column) bool {
			return c.givesValues() && c.quantity == u.quantity && c.number == u.number && c.compound == u.compound
		})
		switch {
		case values == nil:
			// A constant T or P has no column, and may have an uncertainty all the same.
			if u.quantity.isFraction() {
				u.leaveUnused("there is no column of its values")
			}
		case u.unit == percent && values.unit != percent:
			u.leaveUnused("its percent may be relative or absolute; write u_r(...) for a relative uncertainty")
			t.report(t.atHeader().Problem(vle.Warning, "not used: %s", u.whyUnused).In(u.header))
		case u.isUnscaled():
			u.unit, u.scale = values.unit, values.scale
			u.sharesUnit, u.valuesAt = true, values.position
		}
	}
}

// recordLayout records how each column is understood, and reports what deserves a look.
func (t *table) recordLayout() {
	layout := vle.Layout{Origin: t.atHeader(), Rows: len(t.block.rows)}
	var unused []string
	for i := range t.columns {
		c := &t.columns[i]
		layout.Columns = append(layout.Columns, vle.ColumnMeaning{Header: c.header, Meaning: c.meaning()})
		if !c.usable() {
			unused = append(unused, fmt.Sprintf("%q", c.header))
		}
		t.warnOfColumn(c)
	}
	t.Layouts = append(t.Layouts, layout)

	expanded := t.columns.find(func(c *column) bool { return c.coverage == expandedCoverage })
	if expanded != nil && lists.All(t.columns, func(c column) bool { return c.header == strings.ToUpper(c.header) }) {
		t.report(layout.Problem(vle.Warning,
			"the header is all capitals, so U, read as expanded (k = 2), may have been u").In(expanded.header))
	}
	if unused != nil {
		t.report(layout.Problem(vle.Info, "columns not used: %s", strings.Join(unused, ", ")))
	}
}

func (t *table) warnOfColumn(c *column) {
	warn := func(format, detail string) { t.report(t.atHeader().Problem(vle.Warning, format, detail).In(c.header)) }
	if c.usable() && c.assumption != "" {
		warn("%s", c.assumption)
	}
	if c.quantity == unknown && c.explanation != "" && c.explanation != "ignore" {
		warn("files.columns makes it %q, which is not understood; give a header such as T/K or x1, or ignore", c.explanation)
	}
	if c.usable() && t.book != nil && t.book.HiddenColumns[c.position] {
		warn("the column is hidden, and is read all the same; %s", hiddenAdvice)
	}
}

// fillDown repeats a text, T or P that is written only at the top of each group of rows.
func (t *table) fillDown() {
	rows := t.block.rows
	// All columns are judged before any is filled, since one is judged by the empty cells of another.
	sparseColumns := lists.Filter(t.columns, t.repeatsDownward)
	for _, c := range sparseColumns {
		for i := 1; i < len(rows); i++ {
			if cellAt(rows[i].Fields, c.position) == "" {
				rows[i].Fields = extended(slices.Clone(rows[i].Fields), c.position+1) // the sheet keeps its own cells
				rows[i].Fields[c.position] = rows[i-1].Fields[c.position]
			}
		}
		t.report(t.at(rows[0].Line).Problem(vle.Info, "empty cells are taken to repeat the value above them").In(c.header))
	}
}

// repeatsDownward reports whether the empty cells of a column stand for the value above them.
func (t *table) repeatsDownward(c column) bool {
	canBeShared := !c.quantity.measured() || c.quantity.isTOrP()
	if !c.givesValues() || !canBeShared || t.hasConstant(c.quantity) || !isSparse(t.block.rows, c.position) {
		return false
	}
	// In a list of states to predict, one without its T is asked for at its P.
	if t.rule.States && c.quantity.measured() {
		return false
	}
	// A further component may well be absent from some rows.
	if c.quantity == componentText && c.number > 1 {
		return t.isEmptyOnlyWithFirstComponent(&c)
	}
	return true
}

// isSparse reports whether a column starts filled, and every filled cell has at least two empty ones under it.
// A single empty cell is more likely a missing value.
func isSparse(rows []text.Record, position int) bool {
	filled := func(i int) bool { return cellAt(rows[i].Fields, position) != "" }
	for i := range rows {
		if !filled(i) {
			continue
		}
		if i+2 >= len(rows) || filled(i+1) || filled(i+2) {
			return false
		}
	}
	return filled(0)
}

// isEmptyOnlyWithFirstComponent reports whether a column is filled in every row that names component 1.
func (t *table) isEmptyOnlyWithFirstComponent(c *column) bool {
	first := t.columns.find(func(other *column) bool { return other.quantity == componentText && other.number == 1 })
	return first != nil && lists.All(t.block.rows, func(row text.Record) bool {
		return cellAt(row.Fields, c.position) != "" || cellAt(row.Fields, first.position) == ""
	})
}
