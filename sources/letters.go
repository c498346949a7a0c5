package sources

import (
	"slices"

	"congener/internal/catalog"
	"congener/internal/text"
)

const (
	alphabetSize = 26
	// letteredColumns is the number of columns from A to ZZ, which files.columns can name by their letters.
	letteredColumns = alphabetSize * (alphabetSize + 1)
)

// columnLetter returns a spreadsheet's name for the column at a position: A for 0, and AA for 26.
func columnLetter(position int) string {
	if position < alphabetSize {
		return string(rune('A' + position))
	}
	return columnLetter(position/alphabetSize-1) + columnLetter(position%alphabetSize)
}

// addLetteredColumns gives a header the columns that the configuration names by letter.
// A letter beyond the first row of data means nothing.
func (s *sheet) addLetteredColumns(h *header, firstDataRow text.Record) {
	for position := range min(len(firstDataRow.Fields), letteredColumns) {
		letter := columnLetter(position)
		explanation, given := s.rule.Columns[letter]
		if !given {
			continue
		}
		// A key that is also a header, as T or X may be, means that header.
		if h.columns.some(func(c *column) bool { return catalog.Fold(c.header) == catalog.Fold(letter) }) {
			continue
		}
		i, hasHeader := slices.BinarySearchFunc(h.columns, position, func(c column, position int) int { return c.position - position })
		if hasHeader {
			h.columns[i] = s.explainedColumn(h.columns[i].header, explanation, position)
		} else {
			h.columns = slices.Insert(h.columns, i, s.explainedColumn(letter, explanation, position))
		}
	}
	h.rate()
}

// headerByLetters returns a header from the configuration for a table whose data begin at row i, and which has
// no header of its own that is understood. It returns nil if no such table begins there.
func (s *sheet) headerByLetters(i int) *header {
	row := s.rows[i]
	if len(s.rule.Columns) == 0 || countNumbers(row.Fields) < 2 || s.conditionsIn(row) != nil {
		return nil
	}
	// The row above may explain some of the columns itself.
	h := &header{line: row.Line}
	if i > 0 && s.mayHead(s.rows[i-1], row) {
		h = s.newHeader(s.rows[i-1].Line, s.rows[i-1].Fields)
	}
	s.addLetteredColumns(h, row)
	if !h.isTable() || !s.isData(h, row.Fields) {
		return nil
	}
	// A row of constants above the table begins with a word, and has fewer numbers than the row under it.
	if i+1 < len(s.rows) && !isNumber(firstFilled(row.Fields)) {
		numbers, _ := h.columns.countCells(row.Fields)
		numbersBelow, _ := h.columns.countCells(s.rows[i+1].Fields)
		if numbers < numbersBelow {
			return nil
		}
	}
	// Further cells become unused columns, lest the rows seem to have more numbers than the header has columns.
	for position := h.width(); position < len(row.Fields); position++ {
		c := unknownColumn(columnLetter(position))
		c.position = position
		h.columns = append(h.columns, c)
	}
	return h
}

// mayHead reports whether a row has the shape of a header for the data under it.
func (s *sheet) mayHead(row, data text.Record) bool {
	if s.splitAtSpaces() && len(row.Fields) != len(data.Fields) {
		return false
	}
	// A row such as "Name, ethanol, water" or "T =, 300 K" speaks of the whole table, and heads no numbers.
	first := slices.IndexFunc(row.Fields, isFilled)
	namesCompounds := isIdentifierKey(s.catalog.Translate(row.Fields[first])) && isNumber(cellAt(data.Fields, first))
	if namesCompounds || s.conditionsIn(row) != nil {
		return false
	}
	return hasTextOverNumbers(row.Fields, data.Fields)
}
