package sources

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
)

var (
	// numberWithUnit has groups for a number and its unit of T or P. File names may write 101.3 as "101p3".
	numberWithUnit = regexp.MustCompile(`(?i)(?:^|[^\d.,])(\d+(?:[.,p]\d+)?)[ _-]?` +
		`(°? ?[kc]|deg ?c|°f|(?:` + pressureUnitSyntax + `)(?:g|a|vac)?)(?:$|[^\pL\d])`)
	// rangeOfValues matches such as "300 to 350 K" and "from 300 K".
	rangeOfValues = regexp.MustCompile(`(?i)\d(?: ?°?[a-z]{1,4})?(?: (?:to|and|or) |, )\d|\bfrom \d`)
	// endsInNumber matches the text before the last number of 101_3kPa or 300-350K, which may be one number or two.
	endsInNumber = regexp.MustCompile(`(?:^|[^\pL\d])\d+[_-]$`)
	// aboutOtherTemperature matches a line whose temperature is not that of the equilibrium, such as "% vol at 20 °C".
	aboutOtherTemperature = regexp.MustCompile(`(?i)vol\b|volume|v/v|\babv\b|densit|calibrat|refract|room|ambient`)

	pToPoint = strings.NewReplacer("p", ".", "P", ".")
)

// conditionsMentioned finds each T and P in words such as "isobar at 760 mmHg".
func (s *sheet) conditionsMentioned(english string, line int) (found []condition) {
	if aboutUncertainty.MatchString(english) || rangeOfValues.MatchString(english) {
		return nil
	}
	english = gluePressureUnits(english)
	// Each search resumes right after a unit, since the character that ends one match may begin the next.
	for offset := 0; ; {
		m := numberWithUnit.FindStringSubmatchIndex(english[offset:])
		if m == nil {
			return found
		}
		before := english[:offset+m[2]]
		value := pToPoint.Replace(english[offset+m[2] : offset+m[3]])
		unit := english[offset+m[4] : offset+m[5]]
		offset += m[5]

		// "3c" is likelier a table's number than a temperature.
		isLetter := unit == "c" || strings.EqualFold(unit, "k")
		isTableNumber := isLetter && len(value) == 1
		if isTableNumber || endsInNumber.MatchString(before) {
			continue
		}
		// The unit suits just one of the two symbols.
		for _, symbol := range []string{"T/", "P/"} {
			c := condition{column: s.parseColumn(symbol + unit), line: line, value: value, mentionedIn: fmt.Sprint("row ", line)}
			if !c.usable() {
				continue
			}
			if c.quantity == pressure || !aboutOtherTemperature.MatchString(english) {
				found = append(found, c)
			}
		}
	}
}

// conditionsInLabels returns the T and P that the sheet's name mentions, or else the file's.
func (s *sheet) conditionsInLabels() []condition {
	for _, label := range s.labels() {
		if found := s.conditionsMentioned(s.english(label.text), 0); found != nil {
			for i := range found {
				found[i].mentionedIn = label.from
			}
			return found
		}
	}
	return nil
}

// soleMention returns the last mention of a quantity. It is nil if there is none, or if the same line has another value
// in the same unit. A value in another unit is taken for the same one, as in "1 atm (760 mmHg)".
func soleMention(mentioned []condition, q quantity) *condition {
	candidates := lists.Filter(mentioned, func(c condition) bool { return c.quantity == q })
	if len(candidates) == 0 {
		return nil
	}
	last := &candidates[len(candidates)-1]
	conflicts := func(c condition) bool { return c.line == last.line && c.unit == last.unit && c.value != last.value }
	if slices.ContainsFunc(candidates, conflicts) {
		return nil
	}
	return last
}
