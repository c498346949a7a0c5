package xls

import (
	"strconv"
	"strings"

	"congener/internal/formula"
)

// The tokens of a formula, which come in reverse Polish order ([MS-XLS], 2.5.198).
const (
	tokenShared    = 0x01
	tokenPlus      = 0x12
	tokenMinus     = 0x13
	tokenPercent   = 0x14
	tokenBrackets  = 0x15
	tokenText      = 0x17
	tokenAttribute = 0x19
	tokenInteger   = 0x1e
	tokenNumber    = 0x1f
	// Each of the rest has two more codes, which differ in the bits above the lowest five.
	tokenFunction     = 0x21
	tokenListFunction = 0x22
	tokenReference    = 0x24
	tokenRange        = 0x25
)

var operators = map[int]string{
	0x03: "+", 0x04: "-", 0x05: "*", 0x06: "/", 0x07: "^", 0x09: "<", 0x0a: "<=", 0x0b: "=", 0x0c: ">=", 0x0d: ">", 0x0e: "<>",
}

// function is a function of a spreadsheet. The count of arguments is 0 if the token gives it.
type function struct {
	name      string
	arguments int
}

// functions holds, by their indices, those that package formula knows.
var functions = map[int]function{
	1: {"IF", 0}, 4: {"SUM", 0}, 5: {"AVERAGE", 0}, 6: {"MIN", 0}, 7: {"MAX", 0}, 20: {"SQRT", 1}, 21: {"EXP", 1}, 22: {"LN", 1},
	23: {"LOG10", 1}, 24: {"ABS", 1}, 27: {"ROUND", 2}, 109: {"LOG", 0}, 337: {"POWER", 2},
}

// spellFormula returns the text of a formula of plain arithmetic, and "" for any other.
func spellFormula(tokens []byte, version int) string {
	if len(tokens) > formula.Longest {
		return ""
	}
	s := speller{record: record{data: tokens}, version: version}
	for s.hasMore() {
		if !s.takeToken() {
			return ""
		}
	}
	if s.short || len(s.stack) != 1 {
		return ""
	}
	return s.stack[0]
}

// speller turns tokens into text. The brackets that a formula needs are tokens too, so it adds none.
type speller struct {
	record
	version int
	stack   []string
}

// takeToken reads a token, and reports whether it was understood.
func (s *speller) takeToken() bool {
	const firstOfClass = 0x20
	token := s.uint8()
	if token >= firstOfClass {
		token = firstOfClass + token%firstOfClass
	}
	switch token {
	case tokenPlus, tokenBrackets:
		return s.combine(1, "(", "", ")")
	case tokenMinus:
		return s.combine(1, "-", "", "")
	case tokenPercent:
		return s.combine(1, "", "", "%")
	case tokenAttribute:
		// Most attributes are blanks, or jumps that only save time.
		const flagChoose, flagSum = 0x04, 0x10
		flags := s.uint8()
		s.skip(2)
		if flags&flagSum != 0 {
			return s.combine(1, "SUM(", "", ")")
		}
		return flags&flagChoose == 0
	case tokenFunction:
		f, known := functions[s.uint16()]
		return known && s.combine(f.arguments, f.name+"(", ",", ")")
	case tokenListFunction:
		count := s.uint8()
		f, known := functions[s.uint16()]
		return known && s.combine(count, f.name+"(", ",", ")")
	case tokenInteger:
		s.stack = append(s.stack, spellNumber(float64(s.uint16())))
	case tokenNumber:
		s.stack = append(s.stack, spellNumber(s.float()))
	case tokenReference:
		s.stack = append(s.stack, s.reference(s.uint16()))
	case tokenRange:
		top, bottom := s.uint16(), s.uint16()
		s.stack = append(s.stack, s.reference(top)+":"+s.reference(bottom))
	default:
		return operators[token] != "" && s.combine(2, "", operators[token], "")
	}
	return true
}

// combine joins the last operands into one, and reports whether there were so many.
func (s *speller) combine(count int, before, between, after string) bool {
	first := len(s.stack) - count
	if first < 0 {
		return false
	}
	s.stack = append(s.stack[:first], before+strings.Join(s.stack[first:], between)+after)
	return true
}

// reference reads the column that goes with a row, and names the cell. Two bits say what moves with a copy:
// those of the row in BIFF5, and those of the column in BIFF8.
func (s *speller) reference(row int) string {
	const indexBits, alphabetSize = 0x3fff, 26
	var column int
	if s.version == biff5 {
		row, column = row&indexBits, s.uint8()
	} else {
		column = s.uint16() & indexBits
	}
	name := strconv.Itoa(row + 1)
	for ; column >= 0; column = column/alphabetSize - 1 {
		name = string(rune('A'+column%alphabetSize)) + name
	}
	return name
}
