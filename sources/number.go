package sources

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"congener/internal/lists"
	"congener/internal/vle"
)

// longestNumber bounds the work on a cell; a number with its uncertainty and unit is far shorter.
const longestNumber = 100

// Each of these errors completes a sentence that begins with the cell.
var (
	errAbsent    = errors.New("says that there is no value")
	errNotNumber = errors.New("is not a number")
	errSeparator = errors.New("may have a decimal mark or a thousands separator; set files.decimal to point or comma")
)

// decimalMarks says which marks a table's numbers prove to be decimal. It may be neither, or both.
type decimalMarks struct{ point, comma bool }

// printedNumber is a number as a cell gives it, before any conversion.
type printedNumber struct {
	vle.Measure
	// unit and datum are set if the cell has its own.
	unit  string
	datum vle.Datum
}

const (
	// mantissaSyntax is digits with any marks among them. withDecimalPoint decides what the marks mean.
	mantissaSyntax = `[+-]?(?:\d[\d.,']*(?: \d{1,3}\b[\d.,]*)*|[.,]\d+)`
	// exponentSyntax has a group for each way to write the power: "e-4", "×10^-4" and "×10-4".
	exponentSyntax = `(?: ?[eEdD]([+-]?\d{1,3})| ?[x×*·∙⋅•] ?10 ?(?:(?:\^|\*\*) ?[({]?([+-]? ?\d{1,3})[)}]?|(- ?\d{1,3})))?`
)

var (
	// termPattern has groups for the mantissa, for an uncertainty in its last digits, and those of exponentSyntax.
	termPattern = regexp.MustCompile(`^(` + mantissaSyntax + `)(?:\((\d{1,3})\))?` + exponentSyntax + `$`)
	// lonePower matches such as "10^-6".
	lonePower = regexp.MustCompile(`^10 ?\^([+-]?\d{1,3})$`)
	// sharedFactor matches such as "(3.7 ± 0.2)·10^-6", or just the brackets.
	sharedFactor = regexp.MustCompile(`^\((.+)±(.+)\)(.*)$`)
	unitSuffix   = regexp.MustCompile(`^(.*?[\d)]) ?(%|°? ?[A-Za-z]{1,10}|kgfcm2[a-z]*)$`)
	// footnoteMark matches such as "*", "^a,b", "(a)", "[3]" and "b" at the end of a cell.
	footnoteMark = regexp.MustCompile(`(?: ?[*†‡§¶]+| ?\^[a-z](?:,[a-z])*| ?[(\[][a-z][)\]]| ?\[\d{1,3}\]| ?[abcd])$`)
	// footnoteDigit matches a raised digit after decimals, as in "0.52^2", which is no power.
	footnoteDigit = regexp.MustCompile(`^(.*[.,]\d+) ?\^\d$`)
	// absentPattern matches the ways to say "no value", in lower case: dashes, limits such as "<0.005", "n.d." and the like.
	absentPattern = regexp.MustCompile(`^(?:[-_.]+|[<>≤≥].*|#?n[./ ]{0,2}[admq]\.?|nan|null|none|missing|` +
		`not (?:detected|measured|determined|available)|b\.?d\.?l?\.?|lo[dq]|traces?|tr\.?)$`)
	// groupedThousands matches digits whose points or commas could all be grouping thousands, as in "101,325".
	groupedThousands = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:[.,]\d{3})+$`)
	// spacedThousands matches digits that are grouped by spaces or apostrophes, as in "101 325,5".
	spacedThousands = regexp.MustCompile(`^[+-]?(?:\d{1,3}(?:[ ']\d{3})+|\d+)(?:[.,](?:\d+|(?:\d{3} )+\d{1,3}))?$`)
	// firstMark has groups for a number's first digits, its first mark, the digits after that, and any second mark.
	firstMark = regexp.MustCompile(`^\s*[-+−(]?(\d*)([.,])(\d+)([.,]?)`)

	toPlusMinus   = strings.NewReplacer("+/-", "±", "+-", "±")
	withoutMarks  = strings.NewReplacer(".", "", ",", "")
	withoutSpaces = strings.NewReplacer(" ", "", "'", "", ",", ".")
)

// parsePlain reads a cell that is nothing but a number in the form that programs write. It is the fast path.
func parsePlain(cell string) (float64, bool) {
	if cell == "" {
		return 0, false
	}
	// ParseFloat alone would also take "inf", "0x10" and the like.
	for _, b := range []byte(cell) {
		if !isDigit(b) && b != '.' && b != '-' && b != '+' && b != 'e' && b != 'E' {
			return 0, false
		}
	}
	v, err := strconv.ParseFloat(cell, 64)
	return v, err == nil
}

// parseNumber reads a number as it is printed, with any uncertainty, unit or footnote mark.
// The error is errAbsent, errNotNumber or errSeparator.
func parseNumber(cell string, marks decimalMarks) (printedNumber, error) {
	if v, ok := parsePlain(cell); ok {
		pointMayGroup := marks.comma && groupedThousands.MatchString(cell)
		if !pointMayGroup {
			return printedNumber{Measure: vle.Exact(v)}, nil
		}
	}
	if len(cell) > longestNumber {
		return printedNumber{}, errNotNumber
	}
	s := strings.TrimPrefix(plainText(cell), "'") // a spreadsheet's mark for text
	if saysNoValue(s) {
		return printedNumber{}, errAbsent
	}
	var printed printedNumber
	s, printed.unit = cutUnit(gluePressureUnits(s))
	printed.unit, printed.datum = vle.CutDatum(printed.unit)
	value, uncertainty, hasUncertainty := cutPlusMinus(s)
	var err error
	printed.Measure, err = parseTerm(value, marks)
	if err != nil || !hasUncertainty {
		return printed, err
	}

	// A bound such as "± <0.0001" is taken for the uncertainty itself.
	u, err := parseTerm(strings.TrimLeft(uncertainty, " <≤"), marks)
	if err == nil && u.V < 0 {
		err = errNotNumber
	}
	printed.U = u.Opt
	// "12 ± 3%" is relative far more often than it is 12% ± 3%.
	if printed.unit == "%" {
		printed.U = vle.Some(math.Abs(printed.V) * u.V / 100)
		printed.unit = ""
	}
	return printed, err
}

func saysNoValue(s string) bool {
	lower := strings.ToLower(s)
	return s == "" || absentPattern.MatchString(lower) || absentPattern.MatchString(footnoteMark.ReplaceAllString(lower, ""))
}

// cutUnit removes a unit of T, P or a fraction from the end of a number.
func cutUnit(s string) (number, unit string) {
	m := unitSuffix.FindStringSubmatch(s)
	if m == nil || m[2] == "c" || m[2] == "f" { // a small letter alone is a footnote's, and no degree
		return s, ""
	}
	number, unit = m[1], strings.ReplaceAll(m[2], " ", "")
	if !isUnit(unit) {
		return s, ""
	}
	return number, unit
}

// cutPlusMinus divides "value ± uncertainty". A factor after brackets goes to both parts.
func cutPlusMinus(s string) (value, uncertainty string, found bool) {
	s = toPlusMinus.Replace(s)
	if m := sharedFactor.FindStringSubmatch(s); m != nil {
		factor := m[3]
		s = strings.TrimSpace(m[1]) + factor + "±" + strings.TrimSpace(m[2]) + factor
	}
	return strings.Cut(s, "±")
}

// parseTerm reads one number, with its exponent and any uncertainty in its last digits, as in 0.123(4).
func parseTerm(s string, marks decimalMarks) (vle.Measure, error) {
	s = footnoteMark.ReplaceAllString(strings.TrimSpace(s), "")
	s = footnoteDigit.ReplaceAllString(s, "$1")
	s = lonePower.ReplaceAllString(s, "1e$1")
	m := termPattern.FindStringSubmatch(s)
	if m == nil {
		return vle.Measure{}, errNotNumber
	}
	digits, uncertainDigits, exponent := m[1], m[2], m[3]+m[4]+m[5]
	mantissa, err := withDecimalPoint(digits, marks)
	if err != nil {
		return vle.Measure{}, err
	}
	// Parsing the power along with the digits rounds once, where multiplying by it would round twice.
	power, _ := strconv.Atoi(strings.ReplaceAll(exponent, " ", "")) // none is 0
	v, err := strconv.ParseFloat(mantissa+"e"+strconv.Itoa(power), 64)
	if err != nil {
		return vle.Measure{}, errNotNumber
	}
	measure := vle.Exact(v)
	_, decimals, _ := strings.Cut(mantissa, ".")
	if u, err := strconv.ParseFloat(uncertainDigits+"e"+strconv.Itoa(power-len(decimals)), 64); err == nil {
		measure.U = vle.Some(u)
	}
	return measure, nil
}

// withDecimalPoint returns the digits without grouping, and with a point as their decimal mark.
func withDecimalPoint(digits string, marks decimalMarks) (string, error) {
	// Where spaces group the digits, a point or a comma can only be decimal.
	if strings.ContainsAny(digits, " '") {
		if !spacedThousands.MatchString(digits) {
			return "", errNotNumber
		}
		return withoutSpaces.Replace(digits), nil
	}
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 {
		return digits, nil
	}
	before, mark, after := digits[:last], digits[last:last+1], digits[last+1:]

	// A mark that comes twice groups thousands, as in 1,013,250, and must be the only kind.
	if strings.Contains(before, mark) {
		hasBothMarks := strings.Contains(digits, ".") && strings.Contains(digits, ",")
		if hasBothMarks || !groupedThousands.MatchString(digits) {
			return "", errNotNumber
		}
		return withoutMarks.Replace(digits), nil
	}
	// Of two different marks the last is decimal, as in 1.013,25.
	if strings.ContainsAny(before, ".,") {
		if !groupedThousands.MatchString(before) {
			return "", errNotNumber
		}
		return withoutMarks.Replace(before) + "." + after, nil
	}
	// A single mark is decimal, unless it could be grouping, as in 101,325. Then the table's other numbers decide.
	switch {
	case !groupedThousands.MatchString(digits) || marks.isDecimal(mark):
		return before + "." + after, nil
	case marks.point != marks.comma: // the other mark is the decimal one
		return before + after, nil
	}
	return "", errSeparator
}

// isDecimal reports whether a mark that could be grouping thousands is decimal in this table.
// A point is so unless the table has decimal commas, whereas a comma needs proof.
func (m decimalMarks) isDecimal(mark string) bool {
	if mark == "." {
		return !m.comma
	}
	return m.comma && !m.point
}

// observe notes what a cell proves: a mark is decimal unless it could be grouping thousands.
func (m *decimalMarks) observe(cell string) {
	if m.point && !strings.Contains(cell, ",") {
		return // the cell can prove nothing new
	}
	match := firstMark.FindStringSubmatch(cell)
	if match == nil {
		return
	}
	before, mark, after, secondMark := match[1], match[2], match[3], match[4]
	if secondMark != "" || groupedThousands.MatchString(before+mark+after) {
		return
	}
	if mark == "." {
		m.point = true
	} else {
		m.comma = true
	}
}

// isNumber reports whether a cell holds a number, whatever its decimal mark.
func isNumber(cell string) bool {
	if _, ok := parsePlain(cell); ok {
		return true
	}
	// Most text is ruled out without the slow patterns.
	if !strings.ContainsFunc(cell, unicode.IsDigit) || isASCIILetter(cell[0]) {
		return false
	}
	_, err := parseNumber(cell, decimalMarks{})
	return err == nil || errors.Is(err, errSeparator)
}

func countNumbers(cells []string) int { return lists.Count(cells, isNumber) }
