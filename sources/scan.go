package sources

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
)

// scanner walks down a sheet, and cuts it into blocks.
type scanner struct {
	*sheet
	blocks []*block
	// header is that of the table which the scanner is in, and nil outside a table.
	header *header
	// hasData means that some data row stands under the header.
	hasData bool
	// headerChanged means that a header since the last data row has begun another table.
	headerChanged bool
	// current is the context of the last block, and recent is what has been said since the last data row.
	current, recent blockContext
	// pending are the rows since the last data row that become leftovers, unless they turn out to be a caption.
	pending []text.Record
	// captionLine is the line of recent.caption.
	captionLine int
	// phaseHeading is the last line such as "Vapor phase", as long as it holds.
	phaseHeading string
	// headingIsNew means that no data row has followed that line yet.
	headingIsNew bool
}

// scan cuts the sheet into blocks. Every row with numbers goes into a block, a header, a context or the leftovers.
// The sheet holds no blank rows.
func (s *sheet) scan() []*block {
	if !slices.ContainsFunc(s.rows, rowHasNumber) {
		return nil // prose is slow to search
	}
	sc := scanner{sheet: s}
	s.headingOver = map[int]string{}
	for i := 0; i < len(s.rows); {
		i += sc.takeRows(i)
	}
	s.leftovers = append(s.leftovers, sc.pending...)
	return sc.blocks
}

// takeRows decides what row i is, and returns how many rows it has used: one, or all those of a header.
func (sc *scanner) takeRows(i int) (taken int) {
	row := sc.rows[i]
	// The first table may have no header, if the configuration names its columns by their letters.
	if sc.header == nil && sc.blocks == nil {
		if h := sc.headerByLetters(i); h != nil {
			sc.beginTable(h)
		}
	}
	isData := sc.header != nil && !sc.header.isTurned && sc.isData(sc.header, row.Fields)
	if !isData || sc.hasLabelForValue(row) {
		if taken := sc.takeBand(i); taken > 0 {
			return taken
		}
	}
	if isData {
		sc.addData(row)
		return 1
	}
	if conditions := sc.conditionsIn(row); conditions != nil {
		sc.addConditions(row, conditions)
		return 1
	}
	if h, depth := sc.findHeader(sc.rows[i:]); h != nil {
		firstDataRow := sc.rows[min(i+depth, len(sc.rows)-1)]
		sc.addLetteredColumns(h, firstDataRow)
		sc.beginTable(h)
		// A title such as "Mass fractions" may have joined the header, and still holds for the tables that follow.
		if depth > 1 && isBlank(row.Fields[1:]) {
			sc.noteBasis(sc.english(row.Fields[0]), row.Line)
		}
		return depth
	}
	if sc.isPhaseHeading(row) {
		sc.phaseHeading, sc.headingIsNew = sc.lineOf(row), true
		return 1
	}
	if sc.recent.readIdentifiers(row, sc.catalog.Translate) {
		return 1
	}
	// The numbers under a header that is not understood must not be read with the header before it.
	if sc.hasData && i+1 < len(sc.rows) && sc.headsAnotherTable(sc.header, row, sc.rows[i+1]) {
		sc.header, sc.hasData = nil, false
		sc.pending = append(sc.pending, row)
		return 1
	}
	sc.readCaption(row, false)
	return 1
}

// hasLabelForValue reports whether a row begins with a word where the table has numbers, as the first row of a band does.
func (sc *scanner) hasLabelForValue(row text.Record) bool {
	position := slices.IndexFunc(row.Fields, isFilled)
	isMeasured := func(c *column) bool { return c.position == position && c.givesValues() && c.quantity.measured() }
	return !isNumber(row.Fields[position]) && sc.header.columns.some(isMeasured)
}

// beginTable takes a header. One that only repeats the last, as on a new page, continues its table.
func (sc *scanner) beginTable(h *header) {
	sc.settle(h)
	repeatsLast := sc.header != nil && h.isTurned == sc.header.isTurned && slices.Equal(h.columns, sc.header.columns)
	// A new header that stands twice before its data repeats only itself.
	sc.headerChanged = sc.headerChanged || !repeatsLast || sc.recent.caption != ""
	if sc.headerChanged && !sc.headingIsNew {
		sc.phaseHeading = ""
	}
	sc.header, sc.hasData = h, false
}

// addConditions takes a row that states a T or P, along with whatever else its text says.
func (sc *scanner) addConditions(row text.Record, conditions []condition) {
	sc.recent.conditions = append(sc.recent.conditions, conditions...)
	sc.readCaption(row, true)

	// Further numbers in the row are not used, and must be accounted for. Those of a reference are no data.
	line := joinFilled(row.Fields)
	numbers := max(countNumbers(row.Fields), len(decimalPattern.FindAllString(line, -1)))
	if numbers > len(conditions) && !yearPattern.MatchString(line) {
		sc.leftovers = append(sc.leftovers, row)
	}
}

// shortestSentence is the length from which text under a measured quantity is a note, and not a mistyped number.
const shortestSentence = longestNumber / 2 // no real number is nearly as long as longestNumber allows

// isData reports whether a row is a point of the table: at least half of its measured cells are numbers,
// or it names a known compound where the table has a column for one. Comments, totals, long notes and rows
// that state a T or P are no points, whatever numbers they hold.
func (s *sheet) isData(h *header, cells []string) bool {
	numbers, filled := h.columns.countCells(cells)
	allNumbers := numbers > 0 && numbers == filled
	mostlyNumbers := numbers > 0 && 2*numbers >= filled
	first, firstColumn := firstFilled(cells), &h.columns[0]

	// In a column of labels, "#3" names a data set and begins no comment.
	labeledPoint := allNumbers && firstColumn.quantity == labelText
	if isComment(cells) && !labeledPoint {
		return false
	}
	if s.isSummary(first) {
		return false
	}
	// This is the usual row, which spares the costly search for conditions.
	if allNumbers && !strings.HasSuffix(first, "=") {
		return numbers > 1 || !s.statesContext(cells)
	}
	if mostlyNumbers {
		isNote := len(first) >= shortestSentence && firstColumn.quantity.measured()
		return !isNote && !s.statesContext(cells)
	}
	// A phase's row may give only its composition, under a header that has no meaning until the phases are paired.
	isPhase := func(cell string) bool { return !isNumber(cell) && s.phaseOf(cell, true) != noPhase }
	if h.hasPhases && numbers == 0 && countNumbers(cells) > 0 && slices.ContainsFunc(cells, isPhase) {
		return !s.statesContext(cells)
	}
	// A row that names its compound is a point even if its numbers are unreadable, so that it gets an error.
	return filled > 0 && h.columns.some(func(c *column) bool {
		return c.quantity == componentText && s.catalog.Knows(cellAt(cells, c.position))
	})
}

// statesContext reports whether a row states a T or P, or begins with a key such as "CAS".
func (s *sheet) statesContext(cells []string) bool {
	return s.conditionsIn(text.Record{Fields: cells}) != nil || isIdentifierKey(firstFilled(cells))
}

func isComment(cells []string) bool {
	first := cellAt(cells, 0)
	if strings.HasPrefix(first, "#") {
		return !isErrorValue(first)
	}
	return strings.HasPrefix(first, "//")
}

var summaryPattern = regexp.MustCompile(`(?i)^(?:(?:grand )?totals?|sum|mean|average|avg|aad|rmsd?|std\.? ?dev\.?)\b\W*$`)

// isSummary reports whether a cell, which must not be empty, is a word such as "total" or "mean".
func (s *sheet) isSummary(cell string) bool {
	// Numbers and long texts are ruled out first, since translating is slow. Digits and signs come before '9'.
	const longestSummary = 24
	if len(cell) > longestSummary || cell[0] <= '9' {
		return false
	}
	summary, seen := s.summaryCells[cell]
	if !seen {
		summary = summaryPattern.MatchString(s.catalog.Translate(cell))
		s.summaryCells[cell] = summary
	}
	return summary
}

// headsAnotherTable tells a header that is not understood from a remark between two rows:
// a header has a word over each number of the next row.
func (s *sheet) headsAnotherTable(h *header, row, next text.Record) bool {
	repeatsHeader := lists.All(h.columns, func(c column) bool { return c.header == cellAt(row.Fields, c.position) })
	if repeatsHeader || isComment(row.Fields) || !hasTextOverNumbers(row.Fields, next.Fields) {
		return false
	}
	if !s.splitAtSpaces() {
		return true
	}
	// Between spaces, any remark of enough words would cover the numbers, so one more sign is needed.
	oneWordEach := len(row.Fields) == len(next.Fields)
	widthChanges := len(next.Fields) != h.width()
	isNumberedSymbol := func(cell string) bool { return len(cell) > 1 && s.parseColumn(cell).number > 0 }
	return oneWordEach || widthChanges || slices.ContainsFunc(row.Fields, isNumberedSymbol)
}

// hasTextOverNumbers reports whether the upper row has text over each number of the lower one, and over two at least.
// A number in the first column needs none, since it may count the rows.
func hasTextOverNumbers(upper, lower []string) bool {
	covered := 0
	for position, cell := range lower {
		if !isNumber(cell) {
			continue
		}
		if _, err := parseNumber(cellAt(upper, position), decimalMarks{}); errors.Is(err, errNotNumber) {
			covered++
		} else if position > 0 {
			return false
		}
	}
	return covered > 1
}

// addData puts a row into the last block, or into a new one if the context has changed.
func (sc *scanner) addData(row text.Record) {
	if sc.needsNewBlock() {
		sc.startBlock()
	}
	last := sc.blocks[len(sc.blocks)-1]
	last.rows = append(last.rows, row)
	sc.hasData = true
	if sc.phaseHeading != "" {
		sc.headingOver[row.Line] = sc.phaseHeading
	}
	sc.headingIsNew = false

	// Whatever stood since the last data row is dealt with.
	sc.leftovers = append(sc.leftovers, sc.pending...)
	sc.pending = nil
	sc.recent = blockContext{}
	sc.headerChanged = false
}

// needsNewBlock reports whether the rows since the last data call for a new block. A mere remark between rows does not.
func (sc *scanner) needsNewBlock() bool {
	recent := &sc.recent
	if sc.blocks == nil || sc.headerChanged {
		return true
	}
	if recent.conditions != nil || recent.components != nil || recent.cited {
		return true
	}
	// A title changes the mixture, unless each row names its own.
	if recent.title != nil && recent.title.plain && !sc.header.has(componentText) {
		return true
	}
	return slices.ContainsFunc(recent.mentioned, sc.replacesConstant)
}

// replacesConstant reports whether a mentioned T or P takes the place of one that the last block had from its context.
func (sc *scanner) replacesConstant(mentioned condition) bool {
	if sc.header.has(mentioned.quantity) {
		return false
	}
	sameQuantity := func(stated condition) bool { return stated.quantity == mentioned.quantity }
	return sc.current.mentioned != nil || slices.ContainsFunc(sc.current.conditions, sameQuantity)
}

// startBlock begins a block, whose context is that of the last one, updated by what has been said since.
func (sc *scanner) startBlock() {
	current, recent := &sc.current, &sc.recent
	hasCaption := recent.caption != ""
	if hasCaption {
		current.caption, current.cited = recent.caption, recent.cited
		sc.pending = lists.Filter(sc.pending, sc.hasUnusedNumbers)
	}
	current.section = cmp.Or(recent.section, current.section)

	// Stated components and a plain title replace each other. A loose title displaces no statement.
	switch {
	case recent.components != nil:
		current.components, current.title = recent.components, nil
	case recent.title != nil && recent.title.plain:
		current.components, current.title = nil, recent.title
	case recent.title != nil:
		current.title = recent.title
	}

	// A table with its own header and caption does not take over a T or P that was only mentioned for the last one.
	standsAlone := sc.headerChanged && hasCaption
	if recent.mentioned != nil || standsAlone {
		current.mentioned = recent.mentioned
	}
	current.conditions = inheritConditions(current.conditions, recent.conditions, sc.headerChanged || hasCaption)
	sc.blocks = append(sc.blocks, &block{blockContext: *current, header: sc.header})
}

// hasUnusedNumbers reports whether a pending row has numbers, other than the year and pages of the caption's reference.
func (sc *scanner) hasUnusedNumbers(row text.Record) bool {
	if !hasNumber(row.Fields) {
		return false
	}
	isReference := row.Line == sc.captionLine && yearPattern.MatchString(sc.recent.caption)
	return !isReference || sc.looksLikeData(row)
}
