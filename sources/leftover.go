package sources

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"congener/internal/text"
	"congener/internal/vle"
)

// tableLike is how many rows of numbers make a table, and not a note.
const tableLike = 3

// runsOf returns the stretches of neighboring rows that meet a test.
func runsOf(rows []text.Record, test func(text.Record) bool) (runs [][]text.Record) {
	start := 0
	for i := range len(rows) + 1 {
		if i < len(rows) && test(rows[i]) {
			continue
		}
		if i > start {
			runs = append(runs, rows[start:i])
		}
		start = i + 1
	}
	return runs
}

// passedOver accounts for a run of rows in one line.
func passedOver(sheet vle.Origin, rows []text.Record, severity vle.Severity, reason string) vle.Problem {
	return sheet.At(rows[0].Line).Problem(severity, "passed over %s: %s", vle.Count(len(rows), "row"), reason).Through(rows[len(rows)-1].Line)
}

var decimalPattern = regexp.MustCompile(`\d\.\d`)

// numbersIn also counts those that another delimiter than the file's has left in one cell.
func numbersIn(cells []string) (count int) {
	for _, cell := range cells {
		if isNumber(cell) || isErrorValue(cell) {
			count++
			continue
		}
		words := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(",;|\t ", r) })
		numbers := 0
		for _, word := range words {
			if _, ok := simple(word); ok {
				numbers++
			}
		}
		if numbers > 2 && 2*numbers >= len(words) && decimalPattern.MatchString(cell) && !yearPattern.MatchString(cell) || numbers > 1 && numbers == len(words) {
			count += numbers
		}
	}
	return count
}

var numberInCell = regexp.MustCompile(`(?:^|[,;|\t])-?\d+(?:\.\d+)?(?:$|[;|\t]|,[^\d ])`)

func hasNumber(cells []string) bool {
	return numbersIn(cells) > 0 || slices.ContainsFunc(cells, numberInCell.MatchString)
}

// looksLikeData tells a row of values from a remark, a comment or a row of totals.
func (s *sheet) looksLikeData(row text.Record) bool {
	return numbersIn(row.Fields) > 1 && !isComment(row.Fields) && !s.isSummary(firstFilled(row.Fields))
}

// reportLeftovers accounts for the rows that went into no table, title or condition, so that none is lost in silence.
func (s *sheet) reportLeftovers(blocks []*block) {
	left := map[int]bool{}
	for _, row := range s.leftovers {
		left[row.Line] = true
	}
	for _, run := range runsOf(s.rows, func(row text.Record) bool { return left[row.Line] && s.looksLikeData(row) }) {
		s.reportUnreadNumbers(run, blocks)
	}
	for _, run := range runsOf(s.rows, func(row text.Record) bool { return left[row.Line] && !s.looksLikeData(row) }) {
		if blocks != nil || slices.ContainsFunc(run, func(row text.Record) bool { return hasNumber(row.Fields) }) {
			s.report(passedOver(s.origin, run, vle.Info, "notes"))
		}
	}
	if blocks == nil && len(s.rows) > 0 && !slices.ContainsFunc(s.rows, s.looksLikeData) {
		s.report(s.origin.Problem(vle.Info, "passed over: it holds no table"))
	}
}

func (s *sheet) reportUnreadNumbers(run []text.Record, blocks []*block) {
	labeled := !slices.ContainsFunc(run, func(row text.Record) bool { return numbersIn(row.Fields) > 2 || isNumber(firstFilled(row.Fields)) })
	switch {
	// Above a table, rows such as "Tc/K, 514, 647" are constants of its compounds.
	case blocks == nil && len(run) < tableLike, blocks != nil && labeled && run[0].Line < blocks[0].rows[0].Line:
		s.report(passedOver(s.origin, run, vle.Info, "notes"))
	case len(run) < tableLike:
		s.report(passedOver(s.origin, run, vle.Warning, fmt.Sprintf("it does not fit a table's columns: %.80s", joined(run[0].Fields))))
	default:
		s.report(passedOver(s.origin, run, vle.Warning, "they hold numbers, but stand under no header that is understood; see files.columns"))
	}
}

// omitColumns asks what the columns are of the longest run of numbers, in a sheet that has no table.
func (s *sheet) omitColumns() {
	const mostListed = 12
	runs := runsOf(s.rows, s.looksLikeData)
	if runs == nil {
		return
	}
	run := slices.MaxFunc(runs, func(a, b []text.Record) int { return len(a) - len(b) })
	first, last := run[0].Fields, run[len(run)-1].Fields
	if countNumbers(first) < 2 || s.book != nil && len(run) < tableLike {
		return
	}
	var above []string
	if i := slices.IndexFunc(s.rows, func(row text.Record) bool { return row.Line == run[0].Line }); i > 0 && covers(s.rows[i-1].Fields, first) {
		above = s.rows[i-1].Fields
	}
	numbers := 0
	for at, cell := range first {
		if !isNumber(cell) || numbers == mostListed {
			continue
		}
		numbers++
		if c := s.parseColumn(cellAt(above, at)); !c.usable() {
			s.omitColumn(columnLetter(at), strings.TrimSpace(fmt.Sprintf("%s %s to %s", cellAt(above, at), cell, cellAt(last, at))))
		}
	}
	named := slices.ContainsFunc(s.rows, func(row text.Record) bool { return s.systemIn(joined(row.Fields), row.Line) != nil })
	if s.rule.Components == nil && !named && numbers == len(first) && len(s.fromNames().names) < 2 {
		s.omit(s.origin.OmitsComponents(2, "in the order of x1 and x2"))
	}
	stated := slices.ContainsFunc(s.rows, func(row text.Record) bool { return s.conditionsIn(row) != nil })
	if numbers <= 3 && s.rule.TK+s.rule.PkPa == 0 && !stated && s.conditionsInNames() == nil {
		s.omit(s.origin.Omits(vle.SetP, "", "NUMBER", "or T_K: whichever the table holds constant"))
	}
}

func (s *sheet) omitColumn(key, hint string) {
	s.omit(s.origin.Omits(vle.SetColumns, key, "HEADER", hint+": such as T/K, t/°C, P/kPa, x1, y1 (wt%), or ignore"))
}

func columnLetter(at int) string {
	if at < 26 {
		return string(rune('A' + at))
	}
	return columnLetter(at/26-1) + columnLetter(at%26)
}

// reportUnheaded names the columns that hold numbers beside a table, and have no header. They may be a table of their own.
func (s *sheet) reportUnheaded(b *block) {
	headed, unheaded := map[int]bool{}, map[int]bool{}
	for _, c := range b.header.columns {
		headed[c.at] = true
	}
	for _, row := range b.rows {
		if s.misaligned(b.header, row.Fields) != "" {
			continue // that is an error of its own
		}
		for at, cell := range row.Fields {
			if cell != "" && !headed[at] && !unheaded[at] && isNumber(cell) {
				unheaded[at] = true
			}
		}
	}
	var letters []string
	for _, at := range slices.Sorted(maps.Keys(unheaded)) {
		letters = append(letters, columnLetter(at))
	}
	severity := vle.Info
	if len(letters) > 1 {
		severity = vle.Warning
	}
	if letters != nil {
		s.report(s.at(b.rows[0].Line).Problem(severity, "numbers with no header are not used, in column %.60s; another table needs its own files.range", strings.Join(letters, ", ")))
	}
}
