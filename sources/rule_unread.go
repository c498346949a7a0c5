package sources

import (
	"fmt"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// This file writes the blanks of the printed rule for numbers that no header explains.

// omitColumns is for a sheet with no table. It records what a rule would have to say to read its longest run of numbers.
func (s *sheet) omitColumns() {
	runs := runsOf(s.rows, s.looksLikeData)
	if runs == nil {
		return
	}
	run := slices.MaxFunc(runs, func(a, b []text.Record) int { return len(a) - len(b) })
	// A workbook often has a sheet of notes with a few numbers.
	isNote := s.book != nil && !isLargeEnough(run)
	if !isNote && countNumbers(run[0].Fields) >= 2 {
		s.omitAllOf(run, true)
	}
}

// omitAdvised asks for the blanks of a block that was passed over, if another header would have had it read.
func (s *sheet) omitAdvised(b *block) {
	if !b.header.columns.some(func(c *column) bool { return c.advice != "" }) {
		return
	}
	run := b.rows
	if b.header.isTurned {
		first := s.indexOfLine(b.firstLine())
		run = s.rows[first : first+1] // headersOf finds the rest of the band
	}
	s.omitAllOf(run, false)
}

// omitAllOf asks for all that it takes to read a run of rows: its columns, its compounds and its T or P.
// Letters can name the columns only of a sheet's first table; without mayUseLetters, a run with no header is left alone.
func (s *sheet) omitAllOf(run []text.Record, mayUseLetters bool) {
	headers, rows, hasOwnKeys := s.headersOf(run)
	hasNoKeys := headers == nil && !mayUseLetters
	if hasNoKeys || s.runsAsked == mostAskedRuns {
		return
	}
	s.runsAsked++
	// A key that is a header means that header, so letters cannot serve beside headers such as "a" and "b".
	isLetter := func(header string) bool {
		return len(header) == 1 && isASCIILetter(header[0]) && int(header[0]|0x20-'a') < len(headers)
	}
	useHeaders := hasOwnKeys || !mayUseLetters || slices.ContainsFunc(headers, isLetter)

	var evident columnList
	namesCompounds := false
	for position := range min(len(slices.MaxFunc(rows, byWidth).Fields), mostAskedColumns) {
		header := cellAt(headers, position)
		cells := lists.Filter(lists.Map(rows, func(row text.Record) string { return cellAt(row.Fields, position) }), isFilled)
		holdsCompounds := cells != nil && !isNumber(cells[0]) && s.catalog.Knows(cells[0])
		if !holdsCompounds && !slices.ContainsFunc(cells, isNumber) {
			continue
		}
		namesCompounds = namesCompounds || holdsCompounds
		key := columnLetter(position)
		if useHeaders && header != "" {
			key = header
		}
		if c := s.parseColumn(header); isSelfEvident(&c, cells) {
			evident = append(evident, c)
		} else if holdsCompounds {
			s.omit(s.origin.Omits(vle.SetColumns, key, "HEADER", cells[0]+": component1, component2, component3, or ignore"))
		} else {
			// The first and last values help the user to recognize the column.
			s.omitColumn(key, strings.TrimSpace(fmt.Sprintf("%s %s to %s", header, cells[0], cells[len(cells)-1])))
		}
	}

	if !namesCompounds && !s.statesMixture() {
		s.omit(s.origin.OmitsComponents(2, hintComponents))
	}
	givesBoth := evident.has(temperature) && evident.has(pressure)
	if !givesBoth && !s.namesCondition() {
		s.omit(s.origin.Omits(vle.SetP, "", "NUMBER", hintEitherCondition+hintUnlessColumn))
	}
	if s.rule.Decimal == "" && hasAmbiguousMarks(rows) {
		s.omit(s.origin.Omits(vle.SetDecimal, "", "MARK", "point or comma"))
	}
}

func byWidth(a, b text.Record) int { return len(a.Fields) - len(b.Fields) }

// headersOf returns the texts over a run's columns, if it has any, and its rows. A run that looks like a table
// laid out in rows is turned, and then only its labels can be the keys of a rule.
func (s *sheet) headersOf(run []text.Record) (headers []string, rows []text.Record, isTurned bool) {
	i := s.indexOfLine(run[0].Line)
	if i > 0 && s.mayHead(s.rows[i-1], run[0]) {
		return s.rows[i-1].Fields, run, false
	}
	if b := s.bandAt(i); b != nil && len(b.points) > vle.MaxComponents && s.seemsTurned(b) {
		return b.labels, b.points, true
	}
	return nil, run, false
}

// seemsTurned reports whether labeled rows are quantities, as against samples whose columns have no header.
func (s *sheet) seemsTurned(b *band) bool {
	const manyPoints = 8 // more than the columns of an ordinary table
	hasKnownLabel := slices.ContainsFunc(b.labels, func(label string) bool { return s.parseColumn(label).quantity.measured() })
	return hasKnownLabel || len(b.points) >= manyPoints || b.variesLessAlongRows()
}

// isSelfEvident reports whether a header says all that it takes to read its cells.
func isSelfEvident(c *column, cells []string) bool {
	if !c.usable() || c.lacksUnit() {
		return false
	}
	if !c.quantity.isFraction() {
		return true
	}
	exceedsOne := slices.ContainsFunc(cells, func(cell string) bool {
		printed, err := parseNumber(cell, decimalMarks{})
		return err == nil && printed.unit == "" && printed.V > 1
	})
	lacksScale := c.isUnscaled() && exceedsOne
	lacksBasis := c.basis == "" && !c.impliesMoles
	return !lacksScale && !lacksBasis
}

// hasAmbiguousMarks reports whether some number, such as 101,325, stays in doubt after all the others are seen.
func hasAmbiguousMarks(rows []text.Record) bool {
	var marks decimalMarks
	for _, row := range rows {
		for _, cell := range row.Fields {
			marks.observe(cell)
		}
	}
	isAmbiguous := func(cell string) bool {
		_, err := parseNumber(cell, marks)
		return err != nil && isNumber(cell)
	}
	return slices.ContainsFunc(rows, func(row text.Record) bool { return slices.ContainsFunc(row.Fields, isAmbiguous) })
}

// statesMixture reports whether the configuration or some row gives the compounds so that the data need not confirm them.
func (s *sheet) statesMixture() bool {
	return s.rule.Components != nil || slices.ContainsFunc(s.rows, func(row text.Record) bool {
		if s.looksLikeData(row) {
			return false
		}
		if new(blockContext).readIdentifiers(row, s.catalog.Translate) {
			return true
		}
		line := s.lineOf(row)
		mixture := s.mixtureIn(line, row.Line)
		if mixture == nil || !mixture.plain || citedPattern.MatchString(line) || yearPattern.MatchString(line) {
			return false
		}
		return mixture.stated || mixture.numbered
	})
}

// namesCondition reports whether the configuration, some row, or the name of the sheet or file gives a T or P.
func (s *sheet) namesCondition() bool {
	inRow := func(row text.Record) bool { return s.conditionsIn(row) != nil }
	return s.rule.TK+s.rule.PkPa != 0 || slices.ContainsFunc(s.rows, inRow) || s.conditionsInLabels() != nil
}
