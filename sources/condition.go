package sources

import (
	"regexp"
	"slices"
	"strings"

	"congener/internal/text"
	"congener/internal/vle"
)

// condition is a T or P that a row above the data states for all of them.
type condition struct {
	column
	line  int
	value string
	// inherited means that it was stated for an earlier table.
	inherited bool
	inProse   bool
	// from is where a condition was only mentioned, such as "the file's name".
	from string
}

var (
	// The left side may not follow a letter or a bracket, which keeps out Tc and u(T).
	equationPattern = regexp.MustCompile(`(?i)(?:^|[\s,;(#])((?:t|p|temperature|pressure)(?: ?[/(\[,] ?°? ?[a-z]{1,5}[)\]]?)?) ?[=:] ?(\(?[-+]?\d[\d.,]*\d?(?:e[-+]?\d+)?(?: ?± ?[\d.,]+\)?)?(?: ?°? ?[a-z]{1,4}\b)?|[^=]*$)`)
	severalValues   = regexp.MustCompile(`= ?\(?\d[\d.]*(?: ?°?[A-Za-z]{1,4})?(?:,? (?:and|to|or) |, | ?- ?)\d`)
	notACondition   = regexp.MustCompile(`(?i)uncertaint|\bu(?:_?[rc])? ?\(|accuracy|precision`)
)

// conditionsIn reads "T = 313.15 K", "P / bar =" with its value in the next cell, or a row of nothing but "313.15 K".
func (s *sheet) conditionsIn(row text.Record) []condition {
	cells := row.Fields
	if s.delimiter == "space" {
		cells = []string{strings.Join(cells, " ")}
	}
	var found []condition
	for at, cell := range cells {
		if !strings.ContainsAny(cell, "=:＝：") || len(cell) > 4*longestHeader {
			continue
		}
		english := s.english(cell)
		if notACondition.MatchString(english) || severalValues.MatchString(english) {
			continue
		}
		for _, m := range equationPattern.FindAllStringSubmatch(english, -1) {
			c := condition{column: s.parseColumn(m[1]), line: row.Line, value: strings.Trim(m[2], " ,."), inProse: len(cell) > longestHeader/2}
			if c.value == "" {
				c.value = strings.TrimSpace(cellAt(cells, at+1) + " " + unitOnly(cellAt(cells, at+2)))
			} else if words := strings.Fields(c.value); !isNumber(c.value) && len(words) > 1 {
				c.value = strings.Trim(strings.Join(words[:len(words)-1], " "), ",.") // the next word of a sentence is no unit
			}
			c.value = strings.NewReplacer("(", "", ")", "").Replace(c.value)
			c.at, c.header = at, m[1]
			if c.usable() && (isNumber(c.value) || m[2] == "") {
				found = append(found, c)
			}
		}
	}
	if found != nil {
		return found
	}
	return s.bareCondition(row)
}

func unitOnly(cell string) string {
	if isUnit(cell) {
		return cell
	}
	return ""
}

// bareCondition reads a row with one value: "313.15 K", or "T/K" and "313.15" in two cells.
func (s *sheet) bareCondition(row text.Record) []condition {
	cells := slices.DeleteFunc(slices.Clone(row.Fields), func(cell string) bool { return cell == "" })
	if len(cells) == 0 || len(cells) > 2 {
		return nil
	}
	value := cells[len(cells)-1]
	if len(value) < longestNumber && !isNumber(value) {
		value = s.english(value)
	}
	p, err := parseNumber(value, marks{point: true})
	name := p.unit
	if len(cells) == 2 {
		name = cells[0]
	}
	if c := s.parseColumn(name); err == nil && c.usable() && c.coverage == 0 && c.index < 0 && (c.quantity == temperature || c.quantity == pressure) && !isNumber(name) {
		return []condition{{column: c, line: row.Line, value: value}}
	}
	return nil
}

// inherit returns the conditions of a new block. Within a table a condition holds until it is restated. A new
// table that states none takes over the old ones, marked as inherited; one that states any takes over none.
func inherit(old, stated []condition, newTable bool) []condition {
	if newTable && stated != nil {
		return stated
	}
	for _, c := range old {
		if !slices.ContainsFunc(stated, func(s condition) bool { return s.quantity == c.quantity && s.line > c.line }) {
			c.inherited = c.inherited || newTable
			stated = append(stated, c)
		}
	}
	return stated
}

// fixed returns the T or P that holds for a panel's rows where they give none, from the sheet or else from the configuration.
func (t *table) fixed(q quantity, configured float64) (value vle.Measure, bare bool) {
	candidates := slices.DeleteFunc(slices.Clone(t.block.conditions), func(c condition) bool { return c.quantity != q })
	// The nearest statement counts: the title of a cited paper may mention other conditions.
	if n := len(candidates); n > 1 {
		nearest := candidates[n-1].line
		candidates = slices.DeleteFunc(candidates, func(c condition) bool { return c.line != nearest })
	}
	if len(candidates) > 1 && t.sideBySide {
		last := vle.Span(t.columns, func(c column) float64 { return float64(c.at) }).Max
		candidates = slices.DeleteFunc(candidates, func(c condition) bool { return c.at < t.columns[0].at || float64(c.at) > last })
	}
	candidates = slices.CompactFunc(candidates, func(a, b condition) bool { return a.value == b.value })
	switch {
	case t.block.header.has(q) && (len(candidates) != 1 || candidates[0].inherited || candidates[0].inProse):
		return vle.Measure{}, false
	case len(candidates) > 1:
		t.report(t.at(candidates[0].line).Problem(vle.Error, "several values of %s stand over one table; choose a part with files.range", candidates[0].header))
		return vle.Measure{}, false
	case len(candidates) == 0, candidates[0].inherited && configured > 0:
		return vle.Measure{Opt: vle.Opt{V: configured, OK: configured > 0}}, false
	}
	if own := soleMention(t.block.mentioned, q); own != nil && own.line > candidates[0].line && candidates[0].inherited {
		return t.valueOf(*own)
	}
	return t.valueOf(candidates[0])
}

// valueOf reads a condition, and warns unless it was stated for this table.
func (t *table) valueOf(c condition) (value vle.Measure, bare bool) {
	q := c.quantity
	if q == pressure && !t.needsPressure() && strings.HasPrefix(strings.ToLower(c.value), "unknown") {
		return value, false
	}
	if c.unit.Name == "" {
		c.unit, _ = vle.FindUnit(map[quantity]string{temperature: t.rule.Units.T, pressure: t.rule.Units.P}[q], q.units())
	}
	p, err := parseNumber(c.value, t.marks)
	if c.from != "" && c.line == 0 {
		p, err = parseNumber(strings.Replace(c.value, ",", ".", 1), marks{point: true}) // a name has no thousands separator
	}
	if err == nil {
		value, bare, err = c.convert(p)
	}
	// A title need not follow its table's decimal mark, and no one boils a liquid at 101,325 kPa.
	const beyondAnyKPa = 1e5
	if q == pressure && err == nil && !bare && value.V > beyondAnyKPa && t.rule.Decimal == "" {
		if other, errOther := parseNumber(c.value, marks{point: t.marks.comma, comma: t.marks.point}); errOther == nil {
			value, bare, err = c.convert(other)
		}
	}
	switch {
	case err != nil:
		t.report(t.at(c.line).Problem(vle.Error, "%q %v", c.value, err).In(c.header))
	case c.from != "":
		t.report(t.at(t.block.header.line).Problem(vle.Warning, "the table states no %s, so the %s %s of %s is taken; confirm it with files.%s",
			conditionName(q), c.value, c.unit.Name, c.from, conditionSetting(q)))
	case c.inherited:
		t.report(t.at(t.block.header.line).Problem(vle.Warning, "this table states no %s, so the %s of row %d is taken", c.header, c.value, c.line))
	}
	return value, bare
}
