package sources

import (
	"slices"

	"congener/internal/catalog"
	"congener/internal/text"
)

// withLetters returns a header with the columns that the configuration names by letter. A key that
// is also a header, as T or X may be, means that header; and one beyond the first row of data means nothing.
func (s *sheet) withLetters(h *header, data text.Record) *header {
	for at := range min(len(data.Fields), lettered) {
		key := columnLetter(at)
		meaning, given := s.rule.Columns[key]
		if !given || slices.ContainsFunc(h.columns, func(c column) bool { return catalog.Fold(c.header) == catalog.Fold(key) }) {
			continue
		}
		i, found := slices.BinarySearchFunc(h.columns, at, func(c column, at int) int { return c.at - at })
		if found {
			h.columns[i] = s.explained(h.columns[i].header, meaning, at)
		} else {
			h.columns = slices.Insert(h.columns, i, s.explained(key, meaning, at))
		}
	}
	h.rate()
	return h
}

// lettered is the number of columns from A to ZZ.
const lettered = 26 * 27

// headerByLetters returns the header of a table that begins at row i and has none of its own, or none that is understood. It may be nil.
func (s *sheet) headerByLetters(i int) *header {
	row := s.rows[i]
	if len(s.rule.Columns) == 0 || countNumbers(row.Fields) < 2 || s.conditionsIn(row) != nil {
		return nil
	}
	h := &header{line: row.Line}
	if i > 0 && covers(s.rows[i-1].Fields, row.Fields) && (s.delimiter != "space" || len(s.rows[i-1].Fields) == len(row.Fields)) {
		h = s.newHeader(s.rows[i-1].Line, s.rows[i-1].Fields)
	}
	h = s.withLetters(h, row)
	if !h.isTable() || !s.isData(h, row.Fields) {
		return nil
	}
	// A row of constants above the table has too few numbers.
	numbers, _ := h.count(row.Fields)
	if i+1 < len(s.rows) && !isNumber(firstFilled(row.Fields)) {
		if below, _ := h.count(s.rows[i+1].Fields); below > numbers {
			return nil
		}
	}
	for at := h.width(); at < len(row.Fields); at++ {
		h.columns = append(h.columns, column{header: columnLetter(at), at: at, index: -1, scale: 1})
	}
	return h
}
