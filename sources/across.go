package sources

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

const (
	// tallestBand bounds the rows that are searched for the labels of one band.
	tallestBand = 32
	// firstTurnedLine lies beyond the lines of any sheet. See turnedLine.
	firstTurnedLine = 1 << 24
)

// band is a table that is laid out in rows: each row begins with a label, and each column is a point.
// A long table may be wrapped into several bands.
type band struct {
	// rows are the sheet's own, and labels has the text with which each begins.
	rows   []text.Record
	labels []string
	// points has a row for each column of values, as an ordinary table would hold it.
	points []text.Record
	// isRagged means that rows which were split at spaces differ in length, so that the values cannot be matched.
	isRagged bool
}

// turnedLine returns the number under which a column of a band is read as a row.
// It holds the band's first line and the column's position, so that restorePlaces can name both.
func turnedLine(line, position int) int { return firstTurnedLine + line*maxColumns + position }

// realLine returns the line of the sheet on which a row stands, be it turned or not.
func realLine(line int) int {
	if line < firstTurnedLine {
		return line
	}
	return (line - firstTurnedLine) / maxColumns
}

// takeBand reads the band that begins at row i, and returns how many rows it has; 0 if none begins there.
func (sc *scanner) takeBand(i int) (taken int) {
	var b *band
	if sc.hasKnownLabelFrom(i) {
		b = sc.bandAt(i)
	}
	if b == nil {
		b = sc.unlabeledBandAt(i)
	}
	if b == nil {
		return 0
	}
	h := sc.newHeader(b.rows[0].Line, b.labels)
	h.isTurned = true
	if !h.isTable() || !sc.holdsPoints(b, h) {
		return 0
	}
	sc.beginTable(h)
	sc.bands = append(sc.bands, b)
	if !b.isRagged {
		for _, point := range b.points {
			sc.addData(point)
		}
	}
	return len(b.rows)
}

// hasKnownLabelFrom reports whether one of the next few rows begins with a measured quantity.
// It spares a long list of other things the search for a band.
func (s *sheet) hasKnownLabelFrom(i int) bool {
	const firstRows = 5 // leaves room for rows of numbers, names and rules at the top
	return slices.ContainsFunc(s.rows[i:min(i+firstRows, len(s.rows))], func(row text.Record) bool {
		start := slices.IndexFunc(row.Fields, isNumber)
		if start <= 0 {
			return false
		}
		label := labelAround(row.Fields, start, len(row.Fields))
		_, isExplained := s.explanationOf(label)
		return isExplained || s.parseColumn(label).quantity.measured()
	})
}

// holdsPoints tells a band of measurements from the constants of a mixture's compounds, which have a column each.
func (sc *scanner) holdsPoints(b *band, h *header) bool {
	continuesLast := len(sc.bands) > 0 && slices.Equal(b.labels, sc.bands[len(sc.bands)-1].labels)
	if continuesLast || len(b.points) > vle.MaxComponents {
		return true
	}
	return len(b.points) > 1 && h.has(liquid, firstLiquid)
}

// bandAt returns the labeled rows from row i on, up to a label that repeats; or nil if they are no band.
func (s *sheet) bandAt(i int) *band {
	var rows []text.Record
	var labels []string
	for _, row := range s.rows[i:min(i+tallestBand, len(s.rows))] {
		if rows != nil && isRuledLine(row) {
			rows = append(rows, row) // a ruled line, which turn leaves out
			continue
		}
		label, ok := s.labelOf(row)
		if !ok || slices.Contains(labels, label) {
			break
		}
		rows, labels = append(rows, row), append(labels, label)
	}
	// A lone value above or under longer rows is the T or P of a whole table.
	isWide := slices.ContainsFunc(rows, func(row text.Record) bool { return countNumbers(row.Fields) > 1 })
	for isWide && countNumbers(rows[len(rows)-1].Fields) <= 1 {
		rows = rows[:len(rows)-1]
	}
	if len(rows) < 2 {
		return nil
	}
	if isWide && countNumbers(rows[0].Fields) == 1 {
		return nil
	}
	// Under a header of their own, rows that begin with "liquid" and "vapor" have a column of phases.
	isPhase := func(label string) bool { return s.phaseOf(label, true) != noPhase }
	if i > 0 && hasTextOverNumbers(s.rows[i-1].Fields, rows[0].Fields) && lists.All(labels, isPhase) {
		return nil
	}
	return s.turn(rows, nil)
}

func isRuledLine(row text.Record) bool { return lists.All(row.Fields, decorationPattern.MatchString) }

// unlabeledBandAt returns the rows from row i on, if they continue the last band under its values without its labels.
func (sc *scanner) unlabeledBandAt(i int) *band {
	if sc.header == nil || !sc.header.isTurned || sc.splitAtSpaces() {
		return nil
	}
	last := sc.bands[len(sc.bands)-1]
	height := len(last.rows)
	if i+height > len(sc.rows) || sc.rows[i-1].Line != last.rows[height-1].Line {
		return nil
	}
	start := slices.IndexFunc(last.rows[height-1].Fields, isNumber)
	standsUnderValues := func(row text.Record) bool {
		return start > 0 && slices.IndexFunc(row.Fields, isFilled) == start && isNumber(row.Fields[start])
	}
	if rows := sc.rows[i : i+height]; lists.All(rows, standsUnderValues) && len(last.labels) == height {
		return sc.turn(rows, last.labels)
	}
	return nil
}

// labelOf returns the text with which a row begins, and whether values follow it as they do in a band.
func (s *sheet) labelOf(row text.Record) (label string, ok bool) {
	const mostLabelCells = 5 // such as a name of several words, a symbol and a unit
	cells := lists.Filter(row.Fields, isFilled)
	start := slices.IndexFunc(cells, isNumber)
	if start < 0 {
		return cells[0], s.isRowOfTexts(cells[0], cells[1:])
	}
	if start == 0 || start > mostLabelCells || isComment(row.Fields) || s.isSummary(cells[0]) {
		return "", false
	}
	label, values := strings.Join(cells[:start], " "), cells[start:]
	isValue := func(cell string) bool { return isNumber(cell) || isErrorValue(cell) || saysNoValue(cell) }
	statesCondition := strings.Contains(label, "=") && countNumbers(values) == 1
	return label, !statesCondition && 2*lists.Count(values, isValue) >= len(values)
}

// isRowOfTexts reports whether a row gives the phase, the source or the like of each point of a band.
func (s *sheet) isRowOfTexts(label string, values []string) bool {
	if len(values) <= vle.MaxComponents {
		return false // it may name the components
	}
	if s.namesPhase(label) {
		return lists.All(values, func(cell string) bool { return s.phaseOf(cell, true) != noPhase })
	}
	isHeader := func(cell string) bool { return s.parseColumn(cell).quantity.measured() }
	c := s.parseColumn(label)
	return c.givesText() && !slices.ContainsFunc(values, isHeader)
}

// turn makes a point of each column of values. It takes the labels from the rows unless they are given.
func (s *sheet) turn(all []text.Record, labels []string) *band {
	rows := lists.Filter(all, func(row text.Record) bool { return !isRuledLine(row) })
	b := &band{rows: all, labels: labels}
	cells := lists.Map(rows, func(row text.Record) []string { return row.Fields })
	if s.splitAtSpaces() {
		cells, b.isRagged = alignValues(cells)
	}
	start, end := spanOfNumbers(cells)
	if start >= end {
		return nil
	}
	if labels == nil {
		b.labels = lists.Map(cells, func(row []string) string { return labelAround(row, start, end) })
	}
	for position := start; position < end; position++ {
		point := text.Record{Line: turnedLine(all[0].Line, position), Fields: make([]string, len(rows))}
		for i, row := range cells {
			point.Fields[i] = cellAt(row, position)
			if s.book != nil {
				s.book.SetFormat(i, point.Line, s.book.Format(position, rows[i].Line))
			}
		}
		if !isBlank(point.Fields) {
			b.points = append(b.points, point)
		}
	}
	return b
}

// spanOfNumbers returns the first position at which some row has a number, and the one after the last.
func spanOfNumbers(rows [][]string) (start, end int) {
	start = maxColumns
	for _, row := range rows {
		for position, cell := range row {
			if isNumber(cell) {
				start, end = min(start, position), max(end, position+1)
			}
		}
	}
	return start, end
}

// labelAround joins the cells before a row's values, and a unit after them. A dash stands for no unit.
func labelAround(row []string, start, end int) string {
	words := slices.Clone(row[:min(start, len(row))])
	if after := cellAt(row, end); isUnit(strings.Trim(after, "()[]")) {
		words = append(words, after)
	}
	return strings.Join(lists.Filter(words, func(word string) bool { return strings.Trim(word, "-–—()[]") != "" }), " ")
}

// alignValues gives rows that were split at spaces one cell for the label, so that their values stand under each other.
// A row with a single value keeps it first. isRagged means that some other row is shorter than the longest.
func alignValues(rows [][]string) (aligned [][]string, isRagged bool) {
	count := 0
	for _, row := range rows {
		if start, end := spanOfNumbers([][]string{row}); start < end {
			count = max(count, len(row)-start)
		}
	}
	for _, row := range rows {
		start := max(1, len(row)-count)
		// Between the label and the first number may stand only marks for missing values.
		if first := slices.IndexFunc(row, isNumber); first > 0 {
			isFull := len(row)-start == count && start <= first && lists.All(row[start:first], saysNoValue)
			if !isFull {
				start = first
				isRagged = isRagged || len(row)-first > 1
			}
		}
		aligned = append(aligned, append([]string{labelAround(row[:start], start, start)}, row[start:]...))
	}
	return aligned, isRagged
}

// variesLessAlongRows reports whether a number is usually more like the one beside it than the one under it,
// as it is where each row holds one quantity.
func (b *band) variesLessAlongRows() bool {
	addDifference := func(differences []float64, one, other string) []float64 {
		x, errX := parseNumber(one, decimalMarks{})
		y, errY := parseNumber(other, decimalMarks{})
		if size := math.Abs(x.V) + math.Abs(y.V); errX == nil && errY == nil && size > 0 {
			return append(differences, math.Abs(x.V-y.V)/size)
		}
		return differences
	}
	var along, down []float64
	for i := 1; i < len(b.points); i++ {
		for j, cell := range b.points[i].Fields {
			along = addDifference(along, cell, b.points[i-1].Fields[j])
			down = addDifference(down, cell, cellAt(b.points[i].Fields, j+1))
		}
	}
	return floats.Sum(along)*float64(len(down)) < floats.Sum(down)*float64(len(along))
}

// reportBands accounts for the rows of each band, since its points all name the first of them.
func (s *sheet) reportBands() {
	for _, b := range s.bands {
		if b.isRagged {
			s.report(passedOver(s.origin, b.rows, vle.Error,
				"a table laid out in rows has rows of different lengths, and spaces do not show which value is missing; write - for it"))
			continue
		}
		at, last := s.at(b.rows[0].Line), b.rows[len(b.rows)-1].Line
		s.report(at.Problem(vle.Info, "the table is laid out in rows, and is read column by column").Through(last))
		isHidden := func(point text.Record) bool { return s.book.HiddenColumns[point.Line%maxColumns] }
		if s.book != nil && slices.ContainsFunc(b.points, isHidden) {
			s.report(at.Problem(vle.Warning, "some columns are hidden, and are read all the same; %s", hiddenAdvice).Through(last))
		}
	}
}

// restorePlaces gives the readings and problems of turned rows their places in the sheet.
// A point names the first row of its band, and a problem also the letter of its column.
func (s *sheet) restorePlaces(readings []vle.Reading, problems []vle.Problem) {
	for i := range readings {
		readings[i].Row = realLine(readings[i].Row)
	}
	bandOn := map[int]*band{}
	for _, b := range s.bands {
		bandOn[b.rows[0].Line] = b
	}
	for i := range problems {
		p := &problems[i]
		if p.Row < firstTurnedLine {
			continue
		}
		b, letter := bandOn[realLine(p.Row)], columnLetter(p.Row%maxColumns)
		row := slices.Index(b.labels, p.Column)
		switch {
		case p.LastRow > 0:
			lastRows := bandOn[realLine(p.LastRow)].rows
			p.Row, p.LastRow = b.rows[0].Line, lastRows[len(lastRows)-1].Line
		case row >= 0 && len(b.rows) == len(b.labels):
			p.Row, p.Column = b.rows[row].Line, letter+" ("+p.Column+")"
		default:
			p.Row, p.LastRow, p.Column = b.rows[0].Line, b.rows[len(b.rows)-1].Line, letter
		}
	}
}
