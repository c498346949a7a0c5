package sources

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	mentionPattern = regexp.MustCompile(`(?i)(?:^|[^\d.,])(\d+(?:[.,p]\d+)?)[ _-]?(°? ?[kc]|deg ?c|°f|[khm]?pa|m?bar|atm|mm ?hg|torr|psia?)(?:$|[^\pL\d])`)
	rangeOfValues  = regexp.MustCompile(`(?i)\d(?: ?°?[a-z]{1,4})?(?: (?:to|and|or) |, )\d|\bfrom \d`)
	// A name such as 101_3kPa or 300-350K may be one number or two.
	brokenNumber = regexp.MustCompile(`(?:^|[^\pL\d])\d+[_-]$`)
	aboutVolume  = regexp.MustCompile(`(?i)vol\b|volume|v/v|\babv\b|densit|calibrat|refract|room|ambient`)
)

// conditionsMentioned finds each T and P in words such as "isobar at 760 mmHg".
func (s *sheet) conditionsMentioned(english string, line int) (found []condition) {
	if notACondition.MatchString(english) || rangeOfValues.MatchString(english) {
		return nil
	}
	for rest, offset := english, 0; ; {
		m := mentionPattern.FindStringSubmatchIndex(rest)
		if m == nil {
			return found
		}
		value, unit := strings.NewReplacer("p", ".", "P", ".").Replace(rest[m[2]:m[3]]), rest[m[4]:m[5]]
		for _, symbol := range []string{"T/", "P/"} {
			c := condition{column: s.parseColumn(symbol + unit), line: line, value: value, from: fmt.Sprint("row ", line)}
			// "3c" is likelier a table's number than a temperature.
			unsure := brokenNumber.MatchString(english[:offset+m[2]]) || (unit == "c" || strings.EqualFold(unit, "k")) && len(value) < 2
			if c.usable() && !unsure && (c.quantity == pressure || !aboutVolume.MatchString(english)) {
				found = append(found, c)
			}
		}
		rest, offset = rest[m[5]:], offset+m[5]
	}
}

// conditionsInNames returns those of the sheet's name, or else of the file's.
func (s *sheet) conditionsInNames() []condition {
	for _, l := range s.labels() {
		if found := s.conditionsMentioned(s.english(l.text), 0); found != nil {
			for i := range found {
				found[i].from = l.from
			}
			return found
		}
	}
	return nil
}

// soleMention returns the nearest mention of a quantity, unless its line has other values too.
func soleMention(mentioned []condition, q quantity) *condition {
	own := slices.DeleteFunc(slices.Clone(mentioned), func(c condition) bool { return c.quantity != q })
	if len(own) == 0 {
		return nil
	}
	nearest := &own[len(own)-1]
	if slices.ContainsFunc(own, func(c condition) bool {
		return c.line == nearest.line && c.unit == nearest.unit && c.value != nearest.value
	}) {
		return nil
	}
	return nearest
}

// takeMentionedCondition gives a table that holds nothing constant the T or P of its title, or of its name.
func (t *table) takeMentionedCondition() {
	r := &t.template
	if r.TK.OK || r.PkPa.OK && t.needsPressure() || t.sideBySide {
		return
	}
	for _, mentioned := range [][]condition{t.block.mentioned, t.conditionsInNames()} {
		for _, q := range slices.Backward(t.lacking()) {
			switch c := soleMention(mentioned, q); {
			case c == nil:
			case q == temperature:
				r.TK, r.BareT = t.valueOf(*c)
				return
			default:
				r.PkPa, r.BareP = t.valueOf(*c)
				return
			}
		}
	}
}
