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
		isLeft[realLine(row.Line)] = true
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
	isShort := !isLargeEnough(run)
	// Above the first table, rows such as "Tc/K, 514, 647" are constants of its compounds.
	areConstants := blocks != nil && run[0].Line < blocks[0].firstLine() && lists.All(run, isLabeledPair)
	switch {
	case areConstants, isShort && blocks == nil:
		s.report(passedOver(s.origin, run, vle.Info, "notes"))
	case isShort:
		s.report(passedOver(s.origin, run, vle.Warning, fmt.Sprintf("it does not fit a table's columns: %.80s", joinFilled(run[0].Fields))))
	default:
		s.report(passedOver(s.origin, run, vle.Warning, "they hold numbers, but stand under no header that is understood; see files.columns"))
		if blocks != nil {
			s.omitAllOf(run, false)
		}
	}
}

// isLargeEnough reports whether a run of rows has the numbers of a table, be it laid out in columns or in rows.
func isLargeEnough(run []text.Record) bool {
	isLong := func(row text.Record) bool {
		return countNumbers(row.Fields) > vle.MaxComponents && !isNumber(firstFilled(row.Fields))
	}
	isBand := len(run) > 1 && lists.All(run, isLong)
	return isBand || len(run) >= fewestTableRows
}

// hidesTableInProse reports whether a text file has a table of numbers in which every row also has words.
// Such a file could pass for the notes that a folder of data often has.
func (s *sheet) hidesTableInProse() bool {
	hasOnlyNumbers := func(row text.Record) bool { return countNumbers(row.Fields) == len(row.Fields) && len(row.Fields) > 1 }
	if s.book != nil || !s.hasExtension(".txt") || slices.ContainsFunc(s.rows, hasOnlyNumbers) {
		return false
	}
	// The words of a sentence outnumber its numbers, and a reference has its year.
	isData := func(row text.Record) bool {
		return s.looksLikeData(row) && isMostlyNumbers(row.Fields) && !yearPattern.MatchString(joinFilled(row.Fields))
	}
	return slices.ContainsFunc(runsOf(s.rows, isData), isLargeEnough)
}

// isLabeledPair reports whether a row begins with a word, and has two numbers at most.
func isLabeledPair(row text.Record) bool {
	return countNumbersLoosely(row.Fields) <= 2 && !isNumber(firstFilled(row.Fields))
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
