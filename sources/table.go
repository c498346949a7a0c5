package sources

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"congener/internal/text"
	"congener/internal/vle"
)

// table is one panel of a block, ready to be read row by row.
type table struct {
	*sheet
	block      *block
	columns    []column
	sideBySide bool
	marks      marks
	// phenomenon is what its rows hold where their own cells do not say.
	phenomenon vle.Phenomenon
	// template holds what all rows share.
	template vle.Reading
	// solutes are the compounds of a wide table that each make a system with the template's two.
	solutes  []string
	bySolute map[string][]column
	// twins pairs each mole fraction with a column that was dropped for it.
	twins    [][2]column
	partials []partialRow
}

var (
	calculatedTitle = regexp.MustCompile(`(?i)^(?:\S+ ){0,2}(?:calc|calculated|predicted|prediction)\b`)
	measuredTitle   = regexp.MustCompile(`(?i)\b(?:exp|experimental|measured)\b`)
)

func (s *sheet) readBlock(b *block) {
	components := cmp.Or(len(b.names), len(s.rule.Components))
	if b.title != nil && b.title.plain {
		components = cmp.Or(components, len(b.title.names))
	}
	if reason, severity := b.whyUnread(components); reason != "" {
		s.report(passedOver(s.origin, b.rows, severity, reason))
		return
	}
	s.blocks++
	s.reportUnheaded(b)
	if title := s.english(b.caption); !b.cited && calculatedTitle.MatchString(title) && !measuredTitle.MatchString(title) {
		s.report(s.at(b.rows[0].Line).Problem(vle.Warning, "the title %q suggests calculated values, which are fitted as measured; choose the others with files.range", b.caption))
	}
	panels := b.header.panels()
	read := make([]bool, len(b.rows))
	for _, columns := range panels {
		t := &table{sheet: s, block: b, columns: slices.Clone(columns), sideBySide: len(panels) > 1, phenomenon: b.phenomenon()}
		t.prepare()
		t.describe()
		t.fillDown()
		for i, row := range b.rows {
			if _, filled := (&header{columns: t.columns}).count(row.Fields); filled > 0 {
				t.readRow(row)
				read[i] = true
			}
		}
		t.usePartials()
	}
	for i, row := range b.rows {
		if !read[i] {
			s.leftovers = append(s.leftovers, row)
		}
	}
}

func (t *table) prepare() {
	b, r := t.block, &t.template
	t.findMarks()
	r.Source, r.Label, r.Block = cmp.Or(b.caption, t.rule.Source), t.rule.Dataset, t.blocks
	if !b.cited && b.conditions == nil {
		r.Source = cmp.Or(t.rule.Source, b.caption)
	}
	r.TK, r.BareT = t.fixed(temperature, t.rule.TK)
	r.PkPa, r.BareP = t.fixed(pressure, t.rule.PkPa)
	r.OverallX = slices.ContainsFunc(t.columns, func(c column) bool { return c.overall && c.usable() })
	t.trustUnits()
	for _, c := range t.columns {
		if c.usable() && c.coverage == 0 && c.bare() && t.fixedValue(c.quantity) == nil {
			r.BareT, r.BareP = r.BareT || c.quantity == temperature, r.BareP || c.quantity == pressure
		}
	}
	// Each check runs, so that one round finds all that the file omits.
	faults := []string{t.applyRemarks()}
	t.preferMoles()
	faults = append(faults, t.findComponents())
	faults = append(faults, t.checkColumns()...)
	faults = append(faults, t.checkSpirits(), t.checkConditions())
	r.Unreadable = cmp.Or(faults...)
	if r.Unreadable != "" {
		t.report(t.at(b.header.line).Problem(vle.Error, "%s (%s)", r.Unreadable, vle.Count(len(b.rows), "row")))
	}
	t.checkTwins()
	t.linkUncertainties()
}

// gives reports whether the table has a usable column of one of the quantities.
func (t *table) gives(quantities ...quantity) bool {
	return (&header{columns: t.columns}).has(quantities...)
}

func (t *table) findMarks() {
	if t.rule.Decimal != "" {
		t.marks = marks{point: t.rule.Decimal == "point", comma: t.rule.Decimal == "comma"}
		return
	}
	for _, row := range t.block.rows {
		for i := range t.columns {
			// A workbook stores its numbers with a point, whatever the user typed.
			cell := cellAt(row.Fields, t.columns[i].at)
			if _, stored := simple(cell); t.columns[i].quantity.measured() && (t.book == nil || !stored) {
				t.marks.observe(cell)
			}
		}
	}
}

func (t *table) fixedValue(q quantity) *vle.Measure {
	if m := map[quantity]*vle.Measure{temperature: &t.template.TK, pressure: &t.template.PkPa}[q]; m != nil && m.OK {
		return m
	}
	return nil
}

// number returns a cell's value in K, kPa or as a fraction. It is missing if the cell cannot be read.
func (t *table) number(c *column, row text.Record) vle.Opt {
	p, err := parseNumber(cellAt(row.Fields, c.at), t.marks)
	if err != nil {
		return vle.Opt{}
	}
	m, _, _ := c.convert(p)
	return m.Opt
}

// share returns the share of a column's numbers, as fractions, that meet a test.
func (t *table) share(c *column, test func(float64) bool) float64 {
	met, all := 0.0, 0.0
	for _, row := range t.block.rows {
		if v := t.number(c, row); v.OK {
			all++
			if test(v.V) {
				met++
			}
		}
	}
	return met / max(all, 1)
}

// linkUncertainties gives an uncertainty with no unit of its own that of its value.
func (t *table) linkUncertainties() {
	for i := range t.columns {
		c := &t.columns[i]
		if c.coverage == 0 || !c.usable() || c.relative {
			continue
		}
		j := slices.IndexFunc(t.columns, func(o column) bool {
			return o.usable() && o.coverage == 0 && o.quantity == c.quantity && o.index == c.index && o.compound == c.compound
		})
		switch {
		case j < 0 && c.quantity.fraction():
			c.doubt = "there is no column of its values"
		case j < 0:
		case c.unit.Name == "percent" && t.columns[j].unit != c.unit:
			c.doubt = "its percent may be relative or absolute; write u_r(...) for a relative uncertainty"
			t.report(t.at(t.block.header.line).Problem(vle.Warning, "not used: %s", c.doubt).In(c.header))
		case c.unit.Name == "" && c.scale == 1:
			c.unit, c.scale = t.columns[j].unit, t.columns[j].scale
		}
	}
}

// describe records the layout, and reports the columns that go unused.
func (t *table) describe() {
	layout := vle.Layout{Origin: t.at(t.block.header.line), Rows: len(t.block.rows)}
	var unused []string
	for _, c := range t.columns {
		layout.Columns = append(layout.Columns, vle.ColumnMeaning{Header: c.header, Meaning: c.meaning()})
		if !c.usable() {
			unused = append(unused, fmt.Sprintf("%q", c.header))
		}
		t.warnOfColumn(&c)
	}
	if i := slices.IndexFunc(t.columns, func(c column) bool { return c.coverage == 2 }); i >= 0 && t.allCapitals() {
		t.report(layout.Problem(vle.Warning, "the header is all capitals, so U, read as expanded (k = 2), may have been u").In(t.columns[i].header))
	}
	t.Layouts = append(t.Layouts, layout)
	if unused != nil {
		t.report(layout.Problem(vle.Info, "columns not used: %s", strings.Join(unused, ", ")))
	}
}

func (t *table) warnOfColumn(c *column) {
	at := t.at(t.block.header.line)
	switch {
	case c.usable() && c.assumed != "":
		t.report(at.Problem(vle.Warning, "%s", c.assumed).In(c.header))
	case c.quantity == unknown && c.explanation != "" && c.explanation != "ignore":
		t.report(at.Problem(vle.Warning, "files.columns makes it %q, which is not understood; give a header such as T/K or x1, or ignore", c.explanation).In(c.header))
	}
	if c.usable() && t.book != nil && t.book.HiddenColumns[c.at] {
		t.report(at.Problem(vle.Warning, "the column is hidden, and is read all the same; %s", hiddenAdvice).In(c.header))
	}
}

func (t *table) allCapitals() bool {
	return !slices.ContainsFunc(t.columns, func(c column) bool { return c.header != strings.ToUpper(c.header) })
}

// fillDown repeats a source, compound, T or P that is written only at the top of each group of rows.
func (t *table) fillDown() {
	rows := t.block.rows
	for _, c := range t.columns {
		if !c.usable() || c.coverage > 0 || c.quantity > pressure || t.fixedValue(c.quantity) != nil || !sparse(rows, c.at) {
			continue
		}
		// A state without its T is asked for at its P.
		if t.rule.States && c.quantity.measured() {
			continue
		}
		// A third component may well be absent from some rows.
		if c.quantity == componentText && c.index > 1 && !t.blankTogether(c) {
			continue
		}
		defer func() {
			for i := 1; i < len(rows); i++ {
				if cellAt(rows[i].Fields, c.at) == "" {
					rows[i].Fields = append(slices.Clone(rows[i].Fields), make([]string, max(0, c.at+1-len(rows[i].Fields)))...)
					rows[i].Fields[c.at] = rows[i-1].Fields[c.at]
				}
			}
		}()
		t.report(t.at(rows[0].Line).Problem(vle.Info, "empty cells are taken to repeat the value above them").In(c.header))
	}
}

// sparse reports whether a column starts filled, and every filled cell has at least two empty ones under it.
func sparse(rows []text.Record, at int) bool {
	for i, row := range rows {
		if cellAt(row.Fields, at) != "" && (i+2 >= len(rows) || cellAt(rows[i+1].Fields, at)+cellAt(rows[i+2].Fields, at) != "") {
			return false
		}
	}
	return cellAt(rows[0].Fields, at) != ""
}

// blankTogether reports whether a component's cell is empty only where the first component's is.
func (t *table) blankTogether(c column) bool {
	first := slices.IndexFunc(t.columns, func(o column) bool { return o.quantity == componentText && o.index == 1 })
	return first >= 0 && !slices.ContainsFunc(t.block.rows, func(row text.Record) bool {
		return cellAt(row.Fields, c.at) == "" && cellAt(row.Fields, t.columns[first].at) != ""
	})
}
