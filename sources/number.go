package sources

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"congener/internal/vle"
	"congener/internal/xlsx"
)

// longestNumber bounds the work on a cell; a number with its uncertainty and unit is far shorter.
const longestNumber = 100

var (
	errAbsent    = errors.New("says that there is no value")
	errNotNumber = errors.New("is not a number")
	errSeparator = errors.New("may have a decimal mark or a thousands separator; set files.decimal to point or comma")
)

// marks is what a table's other numbers show of its decimal mark.
type marks struct{ point, comma bool }

// printed is a number as a cell gives it.
type printed struct {
	vle.Measure
	unit string // if the cell has its own
}

const (
	digits   = `[+-]?(?:\d[\d.,']*(?: \d{1,3}\b[\d.,]*)*|[.,]\d+)`
	exponent = `(?: ?[eEdD]([+-]?\d{1,3})| ?[x×*·∙⋅•] ?10 ?(?:(?:\^|\*\*) ?[({]?([+-]? ?\d{1,3})[)}]?|(- ?\d{1,3})))?`
)

var (
	termPattern     = regexp.MustCompile(`^(` + digits + `)(?:\((\d{1,3})\))?` + exponent + `$`)
	powerPattern    = regexp.MustCompile(`^10 ?\^([+-]?\d{1,3})$`)
	factoredPattern = regexp.MustCompile(`^\((.+)±(.+)\)(.+)$`)
	unitSuffix      = regexp.MustCompile(`^(.*[\d)]) ?(%|°? ?[A-Za-z]{1,6})$`)
	footnotePattern = regexp.MustCompile(`(?: ?[*†‡§¶]+| ?\^[a-z](?:,[a-z])*| ?[(\[][a-z][)\]]| ?\[\d{1,3}\]| ?[abcd])$`)
	noteNumber      = regexp.MustCompile(`^(.*[.,]\d+) ?\^\d$`)
	absentPattern   = regexp.MustCompile(`^(?:[-_.]+|[<>≤≥].*|#?n[./ ]{0,2}[admq]\.?|nan|null|none|missing|not (?:detected|measured|determined|available)|b\.?d\.?l?\.?|lo[dq]|traces?|tr\.?)$`)
	groupedPattern  = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:[.,]\d{3})+$`)
	spacedPattern   = regexp.MustCompile(`^[+-]?(?:\d{1,3}(?:[ ']\d{3})+|\d+)(?:[.,](?:\d+|(?:\d{3} )+\d{1,3}))?$`)
)

// plainText writes superscripts after a caret, and folds look-alike characters and runs of blanks.
func plainText(s string) string {
	const raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏᵅᵝᴹᴱ"
	var b strings.Builder
	above := false
	for _, r := range s {
		if is := r > unicode.MaxASCII && strings.ContainsRune(raised, r); is != above {
			above = is
			if is {
				b.WriteByte('^')
			} else if unicode.IsDigit(r) {
				b.WriteByte(' ')
			}
		}
		if r == 'º' || r == '˚' {
			r = '°'
		}
		b.WriteRune(r)
	}
	return strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case r == '−' || unicode.Is(unicode.Pd, r):
			return '-'
		case r == '’':
			return '\''
		case unicode.In(r, unicode.Cf, unicode.Cc) && !unicode.IsSpace(r):
			return -1
		}
		return r
	}, norm.NFKC.String(b.String()))), " ")
}

// simple reads a cell that is nothing but a number in the form that programs write.
func simple(cell string) (float64, bool) {
	for _, c := range []byte(cell) {
		if (c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c|0x20 != 'e' {
			return 0, false
		}
	}
	if cell == "" {
		return 0, false
	}
	v, err := strconv.ParseFloat(cell, 64)
	return v, err == nil
}

// parseNumber reads a number as it is printed, with any uncertainty, unit or footnote mark.
func parseNumber(cell string, m marks) (printed, error) {
	if v, ok := simple(cell); ok && (!m.comma || !groupedPattern.MatchString(cell)) {
		return printed{Measure: vle.Exact(v)}, nil
	}
	if len(cell) > longestNumber {
		return printed{}, errNotNumber
	}
	s := strings.TrimPrefix(plainText(cell), "'")
	if lower := strings.ToLower(s); s == "" || absentPattern.MatchString(lower) || absentPattern.MatchString(footnotePattern.ReplaceAllString(lower, "")) {
		return printed{}, errAbsent
	}
	var p printed
	if u := unitSuffix.FindStringSubmatch(s); u != nil && u[2] != "c" && u[2] != "f" {
		name := strings.ReplaceAll(u[2], " ", "")
		if _, ok := vle.FindUnit(name, slices.Concat(vle.TemperatureUnits, vle.PressureUnits, vle.FractionUnits)); ok {
			s, p.unit = u[1], name
		}
	}
	s = strings.NewReplacer("+/-", "±", "+-", "±").Replace(s)
	if f := factoredPattern.FindStringSubmatch(s); f != nil {
		s = strings.TrimSpace(f[1]) + f[3] + "±" + strings.TrimSpace(f[2]) + f[3]
	}
	value, spread, hasSpread := strings.Cut(s, "±")
	var err error
	p.Measure, err = parseTerm(value, m)
	if err != nil || !hasSpread {
		return p, err
	}
	u, err := parseTerm(strings.TrimLeft(spread, " <≤"), m)
	if err == nil && u.V < 0 {
		err = errNotNumber
	}
	// "12 ± 3%" is relative far more often than it is 12% ± 3%.
	p.U = u.Opt
	if p.unit == "%" {
		p.U, p.unit = vle.Some(math.Abs(p.V)*u.V/100), ""
	}
	return p, err
}

// parseTerm reads one number, with its exponent and any uncertainty in its last digits, as in 0.123(4).
func parseTerm(s string, m marks) (vle.Measure, error) {
	s = noteNumber.ReplaceAllString(footnotePattern.ReplaceAllString(strings.TrimSpace(s), ""), "$1")
	t := termPattern.FindStringSubmatch(powerPattern.ReplaceAllString(s, "1e$1"))
	if t == nil {
		return vle.Measure{}, errNotNumber
	}
	mantissa, err := withPoint(t[1], m)
	if err != nil {
		return vle.Measure{}, err
	}
	power, _ := strconv.Atoi(strings.ReplaceAll(t[3]+t[4]+t[5], " ", "")) // none is 0
	v, err := strconv.ParseFloat(mantissa+"e"+strconv.Itoa(power), 64)
	if err != nil {
		return vle.Measure{}, errNotNumber
	}
	measure := vle.Exact(v)
	_, decimals, _ := strings.Cut(mantissa, ".")
	if u, err := strconv.ParseFloat(t[2]+"e"+strconv.Itoa(power-len(decimals)), 64); err == nil {
		measure.U = vle.Some(u)
	}
	return measure, nil
}

// withPoint returns the digits without grouping, and with a point as their decimal mark.
func withPoint(s string, m marks) (string, error) {
	if strings.ContainsAny(s, " '") {
		if !spacedPattern.MatchString(s) {
			return "", errNotNumber
		}
		return strings.NewReplacer(" ", "", "'", "", ",", ".").Replace(s), nil
	}
	last := strings.LastIndexAny(s, ".,")
	if last < 0 {
		return s, nil
	}
	ungroup, mark := strings.NewReplacer(".", "", ",", ""), s[last:last+1]
	switch whole := s[:last]; {
	case strings.Contains(whole, mark):
		if groupedPattern.MatchString(s) && strings.Trim(strings.ReplaceAll(s, mark, ""), "+-0123456789") == "" {
			return ungroup.Replace(s), nil
		}
		return "", errNotNumber
	case strings.ContainsAny(whole, ".,"):
		if !groupedPattern.MatchString(whole) {
			return "", errNotNumber
		}
		return ungroup.Replace(whole) + "." + s[last+1:], nil
	case !groupedPattern.MatchString(s), mark == "." && !m.comma, mark == "," && m.comma && !m.point:
		return whole + "." + s[last+1:], nil
	case m.point != m.comma:
		return ungroup.Replace(s), nil
	}
	return "", errSeparator
}

var leadingDigits = regexp.MustCompile(`^\s*[-+−(]?(\d*)([.,])(\d+)([.,]?)`)

// observe notes what a cell proves: a mark is decimal unless it could be grouping thousands.
func (m *marks) observe(cell string) {
	if m.point && !strings.Contains(cell, ",") {
		return
	}
	if d := leadingDigits.FindStringSubmatch(cell); d != nil && d[4] == "" && !groupedPattern.MatchString(d[1]+d[2]+d[3]) {
		m.point, m.comma = m.point || d[2] == ".", m.comma || d[2] == ","
	}
}

// isNumber reports whether a cell holds a number, whatever its decimal mark.
func isNumber(cell string) bool {
	if _, ok := simple(cell); ok || !strings.ContainsFunc(cell, unicode.IsDigit) {
		return ok
	}
	if letter := cell[0] | 0x20; letter >= 'a' && letter <= 'z' {
		return false
	}
	_, err := parseNumber(cell, marks{})
	return err == nil || errors.Is(err, errSeparator)
}

func countNumbers(cells []string) (n int) {
	for _, cell := range cells {
		if isNumber(cell) {
			n++
		}
	}
	return n
}

// A spreadsheet's errors, such as #REF!, keep their shape in every language, and in text that it exports.
var (
	errorValue   = regexp.MustCompile(`^(?:#[¡¿]?\p{Lu}[\p{Lu}/0_]+[!?]|Err:\d{3})$`)
	notAvailable = regexp.MustCompile(`^#(?:N/A|N/D|NV|Н/Д)$`)
)

func isErrorValue(cell string) bool {
	return cell != "" && (cell[0] == '#' || cell[0] == 'E') && (errorValue.MatchString(cell) || notAvailable.MatchString(cell))
}

func errorInCell(cell string) error {
	if cell == xlsx.Uncalculated {
		return errors.New("the formula has no stored value; open the workbook, let it calculate, and save it")
	}
	return fmt.Errorf("the cell holds the spreadsheet's error %s", cell)
}
