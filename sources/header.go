package sources

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/text"
	"congener/internal/vle"
)

// deepestHeader is the most rows that a header takes: say compound, phase and unit.
const deepestHeader = 3

// header is a table's columns.
type header struct {
	line    int
	columns []column
	// score grows with what the header makes known; quantities counts the different measured values.
	score, quantities int
}

// findHeader returns the header that begins at the first of the rows, and how many rows it takes.
func (s *sheet) findHeader(rows []text.Record) (*header, int) {
	best, depth := s.bestHeader(rows)
	if best == nil || !best.isTable() {
		return nil, 0
	}
	// A title is no part of the header under it.
	if depth > 1 {
		if lower, _ := s.bestHeader(rows[1:]); lower != nil && lower.score >= best.score {
			return nil, 0
		}
	}
	return best, depth
}

func (s *sheet) bestHeader(rows []text.Record) (best *header, depth int) {
	for n := 1; n <= min(deepestHeader, len(rows)); n++ {
		if last := rows[n-1].Fields; isBlank(last) || slices.ContainsFunc(last, s.isUnexplainedNumber) {
			break
		}
		for _, spread := range []bool{false, true}[:min(n, 2)] {
			if h := s.newHeader(rows[0].Line, stack(rows[:n], spread)); best == nil || h.score > best.score {
				best, depth = h, n
			}
		}
	}
	return best, depth
}

// isUnexplainedNumber reports whether a cell is a number that the configuration does not make a column's header.
func (s *sheet) isUnexplainedNumber(cell string) bool {
	return isNumber(cell) && s.rule.Columns[cell] == ""
}

// stack joins rows column by column. With spread, a cell of an upper row also stands over the empty cells to its right.
func stack(rows []text.Record, spread bool) []string {
	var cells []string
	for r, row := range slices.Backward(rows) {
		cells = append(cells, make([]string, max(0, len(row.Fields)-len(cells)))...)
		above := ""
		for i, below := range cells {
			if cell := cellAt(row.Fields, i); cell != "" || !spread || below == "" || r == len(rows)-1 {
				above = cell
			}
			if !strings.HasPrefix(below+" ", above+" ") {
				cells[i] = strings.TrimSpace(above + " " + below)
			}
		}
	}
	return cells
}

func cellAt(cells []string, i int) string {
	if i < len(cells) {
		return cells[i]
	}
	return ""
}

func isBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
}

func (s *sheet) newHeader(line int, cells []string) *header {
	h := &header{line: line}
	for at, cell := range cells {
		if cell == "" {
			continue
		}
		if given, ok := s.explanation(cell); ok {
			h.columns = append(h.columns, s.explained(cell, given, at))
			continue
		}
		c := s.parseColumn(cell)
		c.at = at
		h.columns = append(h.columns, c)
	}
	h.rate()
	return h
}

// explanation returns what the configuration says that a header means.
func (s *sheet) explanation(header string) (string, bool) {
	if given, ok := s.rule.Columns[header]; ok || len(s.rule.Columns) == 0 {
		return given, ok
	}
	for _, written := range slices.Sorted(maps.Keys(s.rule.Columns)) {
		if catalog.Fold(written) == catalog.Fold(header) {
			return s.rule.Columns[written], true
		}
	}
	return "", false
}

func (s *sheet) explained(header, meaning string, at int) column {
	c := s.parseColumn(meaning)
	c.header, c.at, c.explanation = header, at, meaning
	return c
}

func (h *header) width() int { return h.columns[len(h.columns)-1].at + 1 }

func (h *header) rate() {
	seen := map[identity]bool{}
	h.score, h.quantities = 0, 0
	for _, c := range h.columns {
		if !c.usable() || seen[c.identity()] {
			continue
		}
		seen[c.identity()] = true
		h.score += 2
		if c.unit.Name != "" || c.basis != "" || c.scale != 1 {
			h.score++
		}
		if c.quantity.measured() && c.coverage == 0 {
			h.quantities++
		}
	}
}

// isTable asks for two measured quantities, or one beside a column that shows the table to be of another kind.
// There the one may also be z, an overall composition.
func (h *header) isTable() bool {
	has := func(test func(c column) bool) bool { return slices.ContainsFunc(h.columns, test) }
	if has(func(c column) bool { return c.otherProperty || c.quantity == enthalpy }) && has(func(c column) bool { return c.overall }) {
		return true
	}
	return h.quantities >= 2 || h.quantities == 1 && has(func(c column) bool {
		return c.otherProperty || c.quantity.measured() && c.doubt != "" && c.doubt != derivedDoubt && len(c.header) < longestHeader/4
	})
}

// has reports whether the table has values of one of the quantities.
func (h *header) has(quantities ...quantity) bool {
	return slices.ContainsFunc(h.columns, func(c column) bool { return c.usable() && c.coverage == 0 && slices.Contains(quantities, c.quantity) })
}

// count returns how many of a row's measured cells hold numbers, and how many hold anything.
func (h *header) count(cells []string) (numbers, filled int) {
	for i := range h.columns {
		if c := &h.columns[i]; c.quantity.measured() || c.otherProperty {
			if cell := cellAt(cells, c.at); isNumber(cell) || isErrorValue(cell) {
				numbers, filled = numbers+1, filled+1
			} else if cell != "" {
				filled++
			}
		}
	}
	return numbers, filled
}

// settle completes the columns with the configuration, and with what they imply for each other.
func (s *sheet) settle(h *header) {
	h.settleEvidence()
	fromZero := slices.ContainsFunc(h.columns, func(c column) bool { return c.usable() && c.index == 0 && c.quantity != pressure })
	mixture := h.has(liquid, vapor, ratioK1, ratioAlpha12)
	for i := range h.columns {
		c := &h.columns[i]
		if fromZero && c.index >= 0 {
			c.index++
		}
		if c.quantity == componentText {
			c.index = max(c.index, 1)
		}
		if c.quantity.fraction() {
			c.basis = cmp.Or(c.basis, basis(s.rule.Basis))
		}
		if c.unit.Name == "" && c.coverage == 0 {
			given := map[quantity]string{temperature: s.rule.Units.T, pressure: s.rule.Units.P}[c.quantity]
			if c.quantity.fraction() {
				given = s.rule.Units.Fractions
			}
			c.unit, _ = vle.FindUnit(given, c.quantity.units())
		}
		switch ofOne := c.compound != "" || c.index >= 0; {
		case c.quantity == pressure && mixture && (c.saturation || ofOne && c.bare()), c.quantity == pressure && !mixture && c.index >= 0:
			c.doubt, c.saturation = "the pressure of one component, not of the mixture", true
		case c.quantity == pressure && mixture && ofOne:
			c.quantity = partialPressure
		case c.dew && h.has(liquid):
			c.doubt = "a dew point goes with the vapor's composition, and the table gives the liquid's"
		case c.quantity == temperature && strings.EqualFold(c.header, "k") && slices.ContainsFunc(h.columns, func(o column) bool { return o.quantity == temperature && !strings.EqualFold(o.header, "k") }):
			c.doubt = "K may be kelvin or K1"
		case c.doubt != "" && c.doubt != derivedDoubt && c.compound != "" && s.namesSolute(h, c):
			c.doubt = ""
		}
	}
}

// namesSolute reports whether the words of a header that the catalog does not know stand for a compound all
// the same: they do if they stand where other columns have a name, are one of the given components, or head both a liquid and a vapor column.
func (s *sheet) namesSolute(h *header, c *column) bool {
	if !c.strayWords {
		return false
	}
	numberedAndNamed := func(o column) bool { return o.usable() && o.quantity == c.quantity && o.index > 0 && o.compound != "" }
	return c.index > 0 && slices.ContainsFunc(h.columns, numberedAndNamed) ||
		slices.ContainsFunc(s.rule.Components, func(name string) bool { return catalog.Fold(name) == catalog.Fold(c.compound) }) ||
		c.index < 0 && slices.ContainsFunc(h.columns, func(o column) bool {
			return o.compound == c.compound && o.quantity.fraction() && o.quantity != c.quantity
		})
}

// panels cuts a header where it starts over, as it does when a long table is printed in halves side by side.
func (h *header) panels() [][]column {
	counts := map[identity]int{}
	for _, c := range h.columns {
		if c.usable() && c.quantity.measured() && c.coverage == 0 {
			counts[c.identity()]++
		}
	}
	repeated, fractions := 0, false
	for id, n := range counts {
		if n > 1 {
			repeated, fractions = repeated+1, fractions || id.quantity.fraction()
		}
	}
	// T and P may each be given in two units; that is no second panel.
	if repeated < len(counts) || repeated < 2 || !fractions && h.columns[0].identity() == h.columns[1].identity() {
		return [][]column{h.columns}
	}
	var panels [][]column
	var texts []column
	seen := map[identity]bool{}
	for _, c := range h.columns {
		if c.usable() && !c.quantity.measured() && len(panels) <= 1 && !seen[c.identity()] {
			texts = append(texts, c)
		}
		if panels == nil || c.usable() && seen[c.identity()] {
			panels, seen = append(panels, nil), map[identity]bool{}
		}
		panels[len(panels)-1], seen[c.identity()] = append(panels[len(panels)-1], c), true
	}
	for i, panel := range panels {
		if !slices.ContainsFunc(panel, func(c column) bool { return c.usable() && !c.quantity.measured() }) {
			panels[i] = append(panel, texts...)
		}
	}
	return panels
}
