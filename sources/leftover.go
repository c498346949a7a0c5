package sources

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// fewestTableRows is how many rows of numbers make a table, and not a note.
const fewestTableRows = 3

// runsOf returns the stretches of neighboring rows that meet a condition.
func runsOf(rows []text.Record, condition func(text.Record) bool) (runs [][]text.Record) {
	start := 0
	// The step past the last row ends the last run.
	for i := range len(rows) + 1 {
		if i < len(rows) && condition(rows[i]) {
			continue
		}
		if i > start {
			runs = append(runs, rows[start:i])
		}
		start = i + 1
	}
	return runs
}

// passedOver returns the one problem that accounts for a run of rows.
func passedOver(sheet vle.Origin, rows []text.Record, severity vle.Severity, reason string) vle.Problem {
	first, last := rows[0].Line, rows[len(rows)-1].Line
	return sheet.At(first).Problem(severity, "passed over %s: %s", vle.Count(len(rows), "row"), reason).Through(last)
}

var (
	decimalPattern = regexp.MustCompile(`\d\.\d`)
	// delimitedNumber matches a number between delimiters within a cell.
	delimitedNumber = regexp.MustCompile(`(?:^|[,;|\t])-?\d+(?:\.\d+)?(?:$|[;|\t]|,[^\d ])`)
)

// countNumbersLoosely counts a row's numbers, with a spreadsheet's errors and with the numbers that another
// delimiter than the file's has left together in one cell.
func countNumbersLoosely(cells []string) (count int) {
	for _, cell := range cells {
		if isNumber(cell) || isErrorValue(cell) {
			count++
		} else {
			count += countUnsplitNumbers(cell)
		}
	}
	return count
}

// countUnsplitNumbers returns how many numbers a cell holds if it looks like a row of data that was not split; else 0.
func countUnsplitNumbers(cell string) int {
	words := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(",;|\t ", r) })
	numbers := lists.Count(words, func(word string) bool {
		_, ok := parsePlain(word)
		return ok
	})
	if numbers > 1 && numbers == len(words) {
		return numbers
	}
	// A reference is mostly numbers too, but has a year and no decimals.
	mostlyNumbers := numbers > 2 && 2*numbers >= len(words)
	if mostlyNumbers && decimalPattern.MatchString(cell) && !yearPattern.MatchString(cell) {
		return numbers
	}
	return 0
}

// hasNumber reports whether a row has anything that could be a value, and so must be accounted for.
func hasNumber(cells []string) bool {
	return countNumbersLoosely(cells) > 0 || slices.ContainsFunc(cells, delimitedNumber.MatchString)
}

func rowHasNumber(row text.Record) bool { return hasNumber(row.Fields) }

// looksLikeData tells a row of values from a remark, a comment or a row of totals.
func (s *sheet) looksLikeData(row text.Record) bool {
	return countNumbersLoosely(row.Fields) > 1 && !isComment(row.Fields) && !s.isSummary(firstFilled(row.Fields))
}

// reportLeftovers accounts for the rows that went into no table, title or condition, so that none is lost in silence.
func (s *sheet) reportLeftovers(blocks []*block) {
	isLeft := map[int]bool{}
	for _, row := range s.leftovers {
		isLeft[row.Line] = true
	}
	for _, run := range runsOf(s.rows, func(row text.Record) bool { return isLeft[row.Line] && s.looksLikeData(row) }) {
		s.reportUnreadNumbers(run, blocks)
	}
	// In a sheet without a table, the one message below accounts for all mere text.
	for _, run := range runsOf(s.rows, func(row text.Record) bool { return isLeft[row.Line] && !s.looksLikeData(row) }) {
		if blocks != nil || slices.ContainsFunc(run, rowHasNumber) {
			s.report(passedOver(s.origin, run, vle.Info, "notes"))
		}
	}
	if blocks == nil && len(s.rows) > 0 && !slices.ContainsFunc(s.rows, s.looksLikeData) {
		s.report(s.origin.Problem(vle.Info, "passed over: it holds no table"))
	}
}

// reportUnreadNumbers accounts for a run of rows that look like data, with a warning if they may be lost points.
func (s *sheet) reportUnreadNumbers(run []text.Record, blocks []*block) {
	isShort := len(run) < fewestTableRows
	// Above the first table, rows such as "Tc/K, 514, 647" are constants of its compounds.
	areConstants := blocks != nil && run[0].Line < blocks[0].firstLine() && lists.All(run, isLabeledPair)
	switch {
	case areConstants, isShort && blocks == nil:
		s.report(passedOver(s.origin, run, vle.Info, "notes"))
	case isShort:
		s.report(passedOver(s.origin, run, vle.Warning, fmt.Sprintf("it does not fit a table's columns: %.80s", joinFilled(run[0].Fields))))
	default:
		s.report(passedOver(s.origin, run, vle.Warning, "they hold numbers, but stand under no header that is understood; see files.columns"))
	}
}

// isLabeledPair reports whether a row begins with a word, and has two numbers at most.
func isLabeledPair(row text.Record) bool {
	return countNumbersLoosely(row.Fields) <= 2 && !isNumber(firstFilled(row.Fields))
}

// omitColumns is for a sheet with no table. It records what a rule would have to say to read its longest run of numbers.
func (s *sheet) omitColumns() {
	runs := runsOf(s.rows, s.looksLikeData)
	if runs == nil {
		return
	}
	run := slices.MaxFunc(runs, func(a, b []text.Record) int { return len(a) - len(b) })
	// A workbook often has a sheet of notes with a few numbers.
	isNote := s.book != nil && len(run) < fewestTableRows
	if isNote || countNumbers(run[0].Fields) < 2 {
		return
	}
	numberColumns := s.omitColumnsOf(run)

	// A column of text might name the compounds, and a fourth column of numbers might be the missing T or P.
	hasOnlyNumbers := numberColumns == len(run[0].Fields)
	if hasOnlyNumbers && !s.namesMixture() {
		s.omit(s.origin.OmitsComponents(2, "in the order of x1 and x2"))
	}
	if numberColumns <= 3 && !s.namesCondition() {
		s.omit(s.origin.Omits(vle.SetP, "", "NUMBER", hintEitherCondition))
	}
}

// omitColumnsOf asks for the meaning of each column of numbers that has no usable header.
// It returns how many columns of numbers it has looked at.
func (s *sheet) omitColumnsOf(run []text.Record) (numberColumns int) {
	const mostColumns = 12 // keeps the suggested rule short
	first, last := run[0].Fields, run[len(run)-1].Fields
	var headers []string
	i := slices.IndexFunc(s.rows, func(row text.Record) bool { return row.Line == run[0].Line })
	if i > 0 && hasTextOverNumbers(s.rows[i-1].Fields, first) {
		headers = s.rows[i-1].Fields
	}
	for position, cell := range first {
		if !isNumber(cell) || numberColumns == mostColumns {
			continue
		}
		numberColumns++
		header := cellAt(headers, position)
		if c := s.parseColumn(header); !c.usable() {
			// The first and last values help the user to recognize the column.
			hint := fmt.Sprintf("%s %s to %s", header, cell, cellAt(last, position))
			s.omitColumn(columnLetter(position), strings.TrimSpace(hint))
		}
	}
	return numberColumns
}

// namesMixture reports whether the configuration, some row, or the name of the sheet or file gives compounds.
func (s *sheet) namesMixture() bool {
	inRow := func(row text.Record) bool { return s.mixtureIn(joinFilled(row.Fields), row.Line) != nil }
	return s.rule.Components != nil || slices.ContainsFunc(s.rows, inRow) || len(s.mixtureInLabels().identifiers) >= 2
}

// namesCondition reports whether the configuration, some row, or the name of the sheet or file gives a T or P.
func (s *sheet) namesCondition() bool {
	inRow := func(row text.Record) bool { return s.conditionsIn(row) != nil }
	return s.rule.TK+s.rule.PkPa != 0 || slices.ContainsFunc(s.rows, inRow) || s.conditionsInLabels() != nil
}

// omitColumn asks for an entry of files.columns. The key is a header or a column's letter.
func (s *sheet) omitColumn(key, hint string) {
	s.omit(s.origin.Omits(vle.SetColumns, key, "HEADER", hint+": such as T/K, t/°C, P/kPa, x1, y1 (wt%), or ignore"))
}

// reportUnheaded names the columns that hold numbers beside a block, and have no header.
func (s *sheet) reportUnheaded(b *block) {
	headed, unheaded := map[int]bool{}, map[int]bool{}
	for _, c := range b.header.columns {
		headed[c.position] = true
	}
	for _, row := range b.rows {
		if s.whyMisaligned(b.header, row.Fields) != "" {
			continue // that is an error of its own
		}
		for position, cell := range row.Fields {
			if cell != "" && !headed[position] && !unheaded[position] && isNumber(cell) {
				unheaded[position] = true
			}
		}
	}
	if len(unheaded) == 0 {
		return
	}
	// One such column may only count the rows. Several may be a table of their own.
	severity := vle.Info
	if len(unheaded) > 1 {
		severity = vle.Warning
	}
	letters := lists.Map(slices.Sorted(maps.Keys(unheaded)), columnLetter)
	s.report(s.at(b.firstLine()).Problem(severity,
		"numbers with no header are not used, in column %.60s; another table needs its own files.range", strings.Join(letters, ", ")))
}
