package sources

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/vle"
)

// weatherKPa is the range of the air's pressure in laboratories, at which most isobars are measured.
var weatherKPa = vle.Interval{Min: 60, Max: 110}

// settleConditions completes the block's stated and mentioned T and P with what the table as a whole shows.
// It works on copies, since blocks share their conditions.
func (t *table) settleConditions() {
	b := *t.block
	b.conditions, b.mentioned = slices.Clone(b.conditions), slices.Clone(b.mentioned)
	t.block = &b
	datum := t.sharedDatum()
	for _, conditions := range [][]condition{b.conditions, b.mentioned} {
		for i := range conditions {
			c := &conditions[i]
			if c.quantity == pressure {
				c.datum = cmp.Or(c.datum, datum)
			}
			t.settleMark(c)
		}
	}
}

// settleMark decides a value such as "99,325 kPa", whose mark groups thousands if it follows the table's numbers.
// A title need not follow them, so the mark is made decimal where only that gives a likely value.
func (t *table) settleMark(c *condition) {
	if t.rule.Decimal != "" || t.marks.point == t.marks.comma {
		return
	}
	own, other := ".", ","
	if t.marks.comma {
		own, other = other, own
	}
	if !strings.Contains(c.value, other) {
		return
	}
	asDecimal := *c
	asDecimal.value = strings.ReplaceAll(c.value, other, own)
	grouped, decimal := t.peekCondition(*c), t.peekCondition(asDecimal)
	if !grouped.OK || !decimal.OK || grouped.V == decimal.V {
		return
	}
	// Pascals come in thousands, and are not measured to three decimals.
	isInPascals := decimal.V < 1 && c.unitName(t.marks) == "Pa"
	switch {
	case c.quantity == temperature, grouped.V >= beyondAnyKPa, weatherKPa.Contains(decimal.V):
		c.value = asDecimal.value
	case !isInPascals && !weatherKPa.Contains(grouped.V):
		c.assumption = fmt.Sprintf("%q is taken for %g kPa, as the table's numbers suggest, but may be %g kPa; "+
			"write it with no thousands separator, or set files.decimal", c.value, grouped.V, decimal.V)
	}
}

// unitName returns the name of the unit that a condition states, in its value or else with its symbol.
func (c *condition) unitName(marks decimalMarks) string {
	printed, _ := parseNumber(c.value, marks) // an unreadable value has no unit
	unit, _ := c.unitOf(printed)
	return unit.Name
}

// peekCondition returns a condition's value in K or kPa, and reports nothing. It is missing if it has no unit.
func (t *table) peekCondition(c condition) vle.Opt {
	if c.unit.Name == "" {
		c.unit = t.configuredUnit(c.quantity)
	}
	printed, err := parseNumber(c.value, t.marks)
	if err != nil {
		return vle.Opt{}
	}
	value, lacksUnit, _ := c.convert(printed) // with an error, the value is missing
	if lacksUnit {
		return vle.Opt{}
	}
	return value.Opt
}

// warnOfConstantP says what was assumed of the condition that gave the table its P.
func (t *table) warnOfConstantP() {
	if !t.template.PkPa.OK {
		return
	}
	gaveP := func(c condition) bool { return c.quantity == pressure && t.peekCondition(c) == t.template.PkPa.Opt }
	candidates := slices.Concat(t.block.conditions, t.block.mentioned)
	if !slices.ContainsFunc(candidates, gaveP) && t.rule.PkPa == 0 {
		candidates = t.conditionsInLabels()
	}
	i := slices.IndexFunc(candidates, gaveP)
	if i < 0 {
		return
	}
	c := candidates[i]
	printed, _ := parseNumber(c.value, t.marks) // it has been read before
	t.warnOfDatum(c.datumOf(printed), c.line, c.header)
	if c.assumption != "" {
		t.report(t.at(c.line).Problem(vle.Warning, "%s", c.assumption).In(c.header))
	}
}
