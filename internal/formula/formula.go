// Package formula works out the plain arithmetic of a spreadsheet's formulas, so that a stored result can be checked.
// Its values never become data. Excelize can calculate too, but only in a workbook that it has loaded whole, and with no
// bound on the work.
package formula

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	// Longest is the length of the longest formula that is worked out. It bounds the work and the depth of recursion.
	Longest = 256
	// mostCells bounds the cells of a formula's ranges. A row of a table has fewer.
	mostCells = 64
)

// Formula is a formula as an .xlsx workbook writes it, such as ROUND(1-F2-$G$2,4).
type Formula struct {
	Text string
	// Right and Down say how far the formula was copied from the cell for which Text was written.
	Right, Down int
}

// unknown is the value of whatever is not understood. Arithmetic passes it on.
var unknown = math.NaN()

// Value works the formula out from the values of cells, whose columns count from 0 and rows from 1.
// valueAt returns NaN for a cell that has no known number.
func (f Formula) Value(valueAt func(column, row int) float64) (value float64, known bool) {
	if f.Text == "" || len(f.Text) > Longest {
		return 0, false
	}
	p := parser{Formula: f, rest: strings.ToUpper(strings.ReplaceAll(f.Text, " ", "")), valueAt: valueAt}
	p.take("=")
	value = p.operation(0)
	return value, !p.failed && p.rest == "" && !math.IsNaN(value) && !math.IsInf(value, 0)
}

// parser evaluates a formula by recursive descent.
type parser struct {
	Formula
	rest    string
	valueAt func(column, row int) float64
	// cellsInRanges counts against mostCells.
	cellsInRanges int
	failed        bool
}

// take passes over a symbol if it comes next.
func (p *parser) take(symbol string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, symbol)
	return found
}

// match passes over a pattern if it comes next, and returns its groups.
func (p *parser) match(pattern *regexp.Regexp) []string {
	m := pattern.FindStringSubmatch(p.rest)
	if m != nil {
		p.rest = p.rest[len(m[0]):]
	}
	return m
}

// operators go from the loosest to the tightest. In a spreadsheet, all of them group from the left.
var operators = [][]string{{"<=", ">=", "<>", "=", "<", ">"}, {"+", "-"}, {"*", "/"}, {"^"}}

// operation evaluates a chain of the operators of one level.
func (p *parser) operation(level int) float64 {
	if level == len(operators) {
		return p.signed()
	}
	value := p.operation(level + 1)
	for {
		i := slices.IndexFunc(operators[level], p.take)
		if i < 0 {
			return value
		}
		value = apply(operators[level][i], value, p.operation(level+1))
	}
}

func apply(operator string, a, b float64) float64 {
	if math.IsNaN(a) || math.IsNaN(b) {
		return unknown
	}
	switch operator {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "/":
		return a / b
	case "^":
		return math.Pow(a, b)
	}
	// Spreadsheets compare 15 digits, in ways that differ, so a close call is left open.
	const closeCall = 1e-12
	relation := "="
	switch {
	case a != b && math.Abs(a-b) < closeCall*max(1, math.Abs(a)):
		return unknown
	case a < b:
		relation = "<"
	case a > b:
		relation = ">"
	}
	if strings.Contains(operator, relation) {
		return 1
	}
	return 0
}

// signed evaluates an operand with its sign and its percent sign. Both bind more tightly than a power.
func (p *parser) signed() float64 {
	if p.take("-") {
		return -p.signed()
	}
	p.take("+")
	value := p.operand()
	for p.take("%") {
		value /= 100
	}
	return value
}

const referenceSyntax = `(\$?)([A-Z]{1,3})(\$?)(\d{1,7})`

var (
	numberPattern    = regexp.MustCompile(`^(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?`)
	textPattern      = regexp.MustCompile(`^(?:"[^"]*")+`)
	callPattern      = regexp.MustCompile(`^([A-Z][A-Z\d.]*)\(`)
	referencePattern = regexp.MustCompile(`^` + referenceSyntax)
	rangePattern     = regexp.MustCompile(`^` + referenceSyntax + `:` + referenceSyntax)
)

func (p *parser) operand() float64 {
	if p.take("(") {
		value := p.operation(0)
		p.close()
		return value
	}
	if m := p.match(numberPattern); m != nil {
		value, _ := strconv.ParseFloat(m[0], 64) // too large a number is infinite
		return value
	}
	if m := p.match(callPattern); m != nil {
		return call(m[1], p.arguments())
	}
	if m := p.match(referencePattern); m != nil {
		return p.valueAt(p.place(m[1:]))
	}
	if p.match(textPattern) == nil {
		p.failed = true
	}
	return unknown
}

func (p *parser) close() {
	if !p.take(")") {
		p.failed = true
	}
}

// place returns the cell that the groups of referenceSyntax name. A part without a dollar sign moves with a copy.
func (p *parser) place(groups []string) (column, row int) {
	const alphabetSize, lastColumn = 26, 16384
	number := 0
	for _, letter := range groups[1] {
		number = number*alphabetSize + int(letter-'A') + 1
	}
	if number > lastColumn { // a name, and no cell
		p.failed = true
	}
	column = number - 1
	row, _ = strconv.Atoi(groups[3]) // the pattern allows only a few digits
	if groups[0] == "" {
		column += p.Right
	}
	if groups[2] == "" {
		row += p.Down
	}
	return column, row
}

// arguments evaluates the arguments of a call, with one value for each cell of a range.
func (p *parser) arguments() (values []float64) {
	for more := true; more; more = p.take(",") {
		if m := p.match(rangePattern); m != nil {
			values = append(values, p.rangeValues(m[1:5], m[5:])...)
		} else {
			values = append(values, p.operation(0))
		}
	}
	p.close()
	return values
}

func (p *parser) rangeValues(from, to []string) (values []float64) {
	left, top := p.place(from)
	right, bottom := p.place(to)
	if right < left || bottom < top {
		return []float64{unknown}
	}
	for row := top; row <= bottom; row++ {
		for column := left; column <= right; column++ {
			if p.cellsInRanges++; p.cellsInRanges > mostCells {
				return []float64{unknown}
			}
			values = append(values, p.valueAt(column, row))
		}
	}
	return values
}

var functionsOfOne = map[string]func(float64) float64{
	"ABS": math.Abs, "EXP": math.Exp, "LN": math.Log, "LOG": math.Log10, "LOG10": math.Log10, "SQRT": math.Sqrt,
}

// call evaluates a function of at least one value.
func call(name string, values []float64) float64 {
	first, count := values[0], len(values)
	switch {
	case count == 1 && functionsOfOne[name] != nil:
		return functionsOfOne[name](first)
	case name == "SUM":
		return sum(values)
	case name == "AVERAGE":
		return sum(values) / float64(count)
	case name == "MAX":
		return slices.Max(values)
	case name == "MIN" && slices.Min(values) != 0: // a 0 may be an empty cell, which MIN passes over
		return slices.Min(values)
	case name == "POWER" && count == 2:
		return apply("^", first, values[1])
	case name == "ROUND" && count == 2:
		scale := math.Pow(10, math.Trunc(values[1]))
		return math.Round(first*scale) / scale
	case name == "IFERROR":
		return first
	case name == "IF" && count == 3 && first == 0:
		return values[2]
	case name == "IF" && count == 3 && !math.IsNaN(first):
		return values[1]
	}
	return unknown
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
