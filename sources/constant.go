package sources

import (
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

// beyondAnyKPa is a pressure at which no one boils a liquid. "101,325 kPa" gets there if its comma is taken for grouping.
const beyondAnyKPa = 1e5

// hasConstant reports whether the template has a value of the quantity, which only a T or P can be.
func (t *table) hasConstant(q quantity) bool {
	switch q {
	case temperature:
		return t.template.TK.OK
	case pressure:
		return t.template.PkPa.OK
	}
	return false
}

// hasColumnOrConstant reports whether the rows can get the quantity from somewhere.
func (t *table) hasColumnOrConstant(q quantity) bool { return t.gives(q) || t.hasConstant(q) }

// findConstant returns the T or P that holds for the rows which give none: the one stated above the table,
// or else the configured one, which is 0 if there is none.
func (t *table) findConstant(q quantity, configured float64) (value vle.Measure, lacksUnit bool) {
	candidates := t.nearestConditions(q)
	// Beside a column of the same quantity, only a clear statement for this very table counts.
	isClear := len(candidates) == 1 && !candidates[0].inherited && !candidates[0].inProse
	if t.block.header.has(q) && !isClear {
		return vle.Measure{}, false
	}
	fromConfiguration := vle.Measure{Opt: vle.Opt{V: configured, OK: configured > 0}}
	if len(candidates) == 0 {
		return fromConfiguration, false
	}
	stated := candidates[0]
	if len(candidates) > 1 {
		t.report(t.at(stated.line).Problem(vle.Error,
			"several values of %s stand over one table; choose a part with files.range", stated.header))
		return vle.Measure{}, false
	}
	// The condition of an earlier table yields to the configuration, and to a mention in this table's own title.
	if stated.inherited {
		if fromConfiguration.OK {
			return fromConfiguration, false
		}
		if mentioned := soleMention(t.block.mentioned, q); mentioned != nil && mentioned.line > stated.line {
			return t.valueOf(*mentioned)
		}
	}
	return t.valueOf(stated)
}

// nearestConditions returns the different values of a T or P in the last row that states any for this panel.
func (t *table) nearestConditions(q quantity) []condition {
	candidates := lists.Filter(t.block.conditions, func(c condition) bool { return c.quantity == q })
	if len(candidates) <= 1 {
		return candidates
	}
	// The nearest statement counts: the title of a cited paper may mention other conditions.
	nearest := candidates[len(candidates)-1].line
	candidates = lists.Filter(candidates, func(c condition) bool { return c.line == nearest })

	// Isotherms side by side each have their T over their own columns.
	if len(candidates) > 1 && t.sideBySide {
		first := t.columns[0].position
		last := slices.Max(lists.Map(t.columns, func(c column) int { return c.position }))
		candidates = lists.Filter(candidates, func(c condition) bool { return first <= c.position && c.position <= last })
	}
	return slices.CompactFunc(candidates, func(a, b condition) bool { return a.value == b.value })
}

// valueOf reads a condition in K or kPa, and warns unless it was stated for this table.
func (t *table) valueOf(c condition) (value vle.Measure, lacksUnit bool) {
	// Tables of enthalpies or of two liquids may say "P = unknown", and lose nothing by it.
	if c.quantity == pressure && !t.needsPressure() && strings.HasPrefix(strings.ToLower(c.value), "unknown") {
		return value, false
	}
	if c.unit.Name == "" {
		c.unit = t.configuredUnit(c.quantity)
	}
	value, lacksUnit, err := t.convertCondition(&c)
	switch {
	case err != nil:
		t.report(t.at(c.line).Problem(vle.Error, "%q %v", c.value, err).In(c.header))
	case c.mentionedIn != "":
		t.report(t.atHeader().Problem(vle.Warning, "the table states no %s, so the %s %s of %s is taken; confirm it with files.%s",
			c.quantity.name(), c.value, c.unit.Name, c.mentionedIn, settingOf(c.quantity)))
	case c.inherited:
		t.report(t.atHeader().Problem(vle.Warning, "this table states no %s, so the %s of row %d is taken", c.header, c.value, c.line))
	}
	return value, lacksUnit
}

// convertCondition parses and converts the value of a condition.
func (t *table) convertCondition(c *condition) (value vle.Measure, lacksUnit bool, err error) {
	written, marks := c.value, t.marks
	// The name of a sheet or a file has no thousands separator.
	if inName := c.mentionedIn != "" && c.line == 0; inName {
		written, marks = strings.Replace(c.value, ",", ".", 1), decimalMarks{point: true}
	}
	printed, err := parseNumber(written, marks)
	if err != nil {
		return value, false, err
	}
	value, lacksUnit, err = c.convert(printed)

	// A title need not follow its table's decimal mark, so an absurd pressure is read again with the other mark.
	isAbsurd := c.quantity == pressure && err == nil && !lacksUnit && value.V > beyondAnyKPa
	if isAbsurd && t.rule.Decimal == "" {
		swapped := decimalMarks{point: t.marks.comma, comma: t.marks.point}
		if other, errOther := parseNumber(c.value, swapped); errOther == nil {
			return c.convert(other)
		}
	}
	return value, lacksUnit, err
}

// takeMentionedCondition gives a table that holds nothing constant the T or P that its title mentions,
// or else the name of its sheet or file. It takes one of the two at most.
func (t *table) takeMentionedCondition() {
	template := &t.template
	isIsobar := template.PkPa.OK && t.needsPressure()
	if template.TK.OK || isIsobar {
		return
	}
	for _, mentioned := range [][]condition{t.block.mentioned, t.conditionsInLabels()} {
		for _, q := range t.lackingConditions() {
			c := soleMention(mentioned, q)
			if c == nil || t.panelsMayDiffer(mentioned, c) {
				continue
			}
			if q == temperature {
				template.TK, template.BareT = t.valueOf(*c)
			} else {
				template.PkPa, template.BareP = t.valueOf(*c)
			}
			return
		}
	}
}

// panelsMayDiffer reports whether tables side by side may each have their own value of a mentioned T or P,
// as against being the halves of one table.
func (t *table) panelsMayDiffer(mentioned []condition, chosen *condition) bool {
	if !t.sideBySide {
		return false
	}
	isStated := func(c condition) bool { return c.quantity == chosen.quantity }
	isRival := func(c condition) bool { return isStated(c) && c.line != chosen.line && c.value != chosen.value }
	return slices.ContainsFunc(t.block.conditions, isStated) || slices.ContainsFunc(slices.Concat(mentioned, t.block.mentioned), isRival)
}

// settingOf returns the key of the configuration that gives a constant T or P.
func settingOf(q quantity) vle.Setting {
	if q == temperature {
		return vle.SetT
	}
	return vle.SetP
}

// exampleOf returns a row that would state a constant T or P.
func exampleOf(q quantity) string {
	if q == temperature {
		return "T = 313.15 K"
	}
	return "P = 101.325 kPa"
}
