package sources

import (
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// shortestProse is the length from which a cell that states a T or P is a sentence, which may be about something else.
const shortestProse = longestHeader / 2

// condition is a T or P that text above the data gives for all of them. Its symbol and unit are read as a column's header.
type condition struct {
	column
	// line is 0 for a condition in the name of a sheet or file.
	line int
	// value is the number as it is printed, perhaps with a unit.
	value string
	// inherited means that it was stated for an earlier table.
	inherited bool
	// inProse means that it was stated within a sentence.
	inProse bool
	// mentionedIn is where a condition that was not stated comes from, such as "the file's name".
	mentionedIn string
}

var (
	// equationPattern has groups for the two sides of such as "T/K = 313.15". The left side may not follow a letter,
	// which keeps out the end of a longer word. The right side is a number with any uncertainty and unit, or else the rest.
	equationPattern = regexp.MustCompile(`(?i)(?:^|[\s,;(#])((?:t|p|temperature|pressure)` +
		`(?:[ _]?(?:gauge|abs|absolute|vacuum|rel))?(?: ?[/(\[,] ?°? ?(?:kgfcm2)?[a-z]{0,8}[)\]]?){0,2})` +
		` ?[=:] ?(\(?[-+]?\d(?:\d{0,2}(?: \d{3})+\b)?[\d.,]*(?:e[-+]?\d+)?(?:\(\d{1,3}\))?(?: ?± ?[\d.,]+\)?)?` +
		`(?: ?[x×*·∙⋅] ?10 ?\^ ?[-+]?\d+)?(?: ?(?:kgfcm2[a-z]*|°? ?[a-z]{1,10})\b)?|[^=]*$)`)
	// severalValues matches such as "= 300 and 310 K" and "= 300-350 K".
	severalValues    = regexp.MustCompile(`= ?\(?\d[\d.]*(?: ?°?[A-Za-z]{1,4})?(?:,? (?:and|to|or) |, | ?- ?)\d`)
	aboutUncertainty = regexp.MustCompile(`(?i)uncertaint|\bu(?:_?[rc])? ?\(|accuracy|precision`)

	// unitBeforeUncertainty matches such as "80 °C ± 0.1 °C". Its groups are the last digit, a unit, the uncertainty and a unit.
	unitBeforeUncertainty = regexp.MustCompile(`(\d) ?(°?[A-Za-z]{1,7}) ?± ?([\d.,]*\d) ?(°?[A-Za-z]{1,7})`)
	spelledDegrees        = regexp.MustCompile(`(?i)\bdeg(?:rees?|\.)? ?(?:(c)(?:elsius)?|(f)(?:ahrenheit)?)\b`)

	withoutBrackets = strings.NewReplacer("(", "", ")", "")
)

// conditionsIn reads "T = 313.15 K", "P / bar =" with its value in the next cell, or a row of nothing but "313.15 K".
// It returns nil for a row that states no T or P.
func (s *sheet) conditionsIn(row text.Record) []condition {
	cells := row.Fields
	if s.splitAtSpaces() {
		cells = []string{strings.Join(cells, " ")}
	}
	var found []condition
	for position, cell := range cells {
		if !strings.ContainsAny(cell, "=:＝：") || len(cell) > longestSentence {
			continue
		}
		english := inOneSpelling(s.english(cell))
		if aboutUncertainty.MatchString(english) || severalValues.MatchString(english) {
			continue
		}
		for _, m := range equationPattern.FindAllStringSubmatch(english, -1) {
			left, right := m[1], m[2]
			c := condition{
				column:  s.parseColumn(left),
				line:    row.Line,
				value:   equationValue(right, cells[position+1:]),
				inProse: len(cell) > shortestProse,
			}
			c.position = position
			if c.quantity == pressure {
				c.assumption = doubtOfQualifier(english)
			}
			// An equation that ends at its sign is a condition whatever follows, so that a bad value gets its error.
			hasValue := isNumber(c.value) || right == ""
			if c.usable() && hasValue {
				found = append(found, c)
			}
		}
	}
	if found != nil {
		return found
	}
	return s.conditionWithoutSign(row)
}

// inOneSpelling rewrites the units and uncertainties of a line as equationPattern knows them.
func inOneSpelling(english string) string {
	english = gluePressureUnits(toPlusMinus.Replace(english))
	english = spelledDegrees.ReplaceAllString(english, "°$1$2")
	if m := unitBeforeUncertainty.FindStringSubmatch(english); m != nil && m[2] == m[4] {
		english = strings.Replace(english, m[0], m[1]+" ± "+m[3]+" "+m[4], 1)
	}
	return english
}

// equationValue returns the number and unit on the right side of an equation, or else those in the cells after it.
func equationValue(right string, nextCells []string) string {
	value := strings.Trim(right, " ,.")
	// Brackets that belong to the sentence, and not to the number, come in halves.
	if strings.Count(value, "(") != strings.Count(value, ")") {
		value = withoutBrackets.Replace(value)
	}
	switch words := strings.Fields(value); {
	case value == "":
		value = cellAt(nextCells, 0)
		if unit := gluePressureUnits(cellAt(nextCells, 1)); isUnit(unit) {
			value += " " + unit
		}
		if datum := withoutBrackets.Replace(strings.ToLower(cellAt(nextCells, 2))); datumWords[datum] != vle.NoDatum {
			value += " " + datum
		}
		value = strings.TrimSpace(value)
	case len(words) > 1 && !isNumber(value):
		// What was taken for a unit is the next word of a sentence.
		value = strings.Trim(strings.Join(words[:len(words)-1], " "), ",.")
	}
	if isNumber(value) {
		return value
	}
	return withoutBrackets.Replace(value)
}

// conditionWithoutSign reads a row with one value and no equals sign: "313.15 K", or "T/K" and "313.15" in two cells.
func (s *sheet) conditionWithoutSign(row text.Record) []condition {
	if count := lists.Count(row.Fields, isFilled); count == 0 || count > 2 {
		return nil
	}
	cells := lists.Filter(row.Fields, isFilled)
	value := cells[len(cells)-1]
	if len(value) < longestNumber && !isNumber(value) {
		value = s.english(value) // its unit may be in another language
	}
	printed, err := parseNumber(value, decimalMarks{point: true})
	if err != nil {
		return nil
	}
	header := printed.unit
	if len(cells) == 2 {
		header = cells[0]
	}
	c := s.parseColumn(header)
	isTotalTOrP := c.givesValues() && c.quantity.isTOrP() && c.number == noNumber
	if !isTotalTOrP || isNumber(header) {
		return nil
	}
	return []condition{{column: c, line: row.Line, value: value}}
}

// inheritConditions returns the conditions of a new block. Within a table a condition holds until it is restated.
// A new table that states none takes over the old ones, marked as inherited; one that states any takes over none.
func inheritConditions(old, stated []condition, newTable bool) []condition {
	if newTable && stated != nil {
		return stated
	}
	conditions := stated
	for _, c := range old {
		restated := slices.ContainsFunc(conditions, func(other condition) bool { return other.quantity == c.quantity && other.line > c.line })
		if !restated {
			c.inherited = c.inherited || newTable
			conditions = append(conditions, c)
		}
	}
	return conditions
}
