package sources

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

const (
	// deepestHeader is the most rows that a header takes: say compound, phase and unit.
	deepestHeader = 3
	// longestUnclearHeader keeps a sentence that happens to name a quantity from passing for an unclear header.
	longestUnclearHeader = longestHeader / 4
)

// header is the columns of a table, in the order of their positions.
type header struct {
	line    int
	columns columnList
	// score grows with what the header makes known. It chooses among the ways to read the same rows.
	score int
	// measuredCount is the number of different measured values that the columns give.
	measuredCount int
	// isTurned means that the headers are the labels of a table that is laid out in rows.
	isTurned bool
	// hasPhases means that a column names the phase of each row, and that another may give that phase's composition.
	hasPhases bool
}

// has reports whether some column gives values of one of the quantities.
func (h *header) has(quantities ...quantity) bool { return h.columns.has(quantities...) }

// width returns the number of cells up to the last column.
func (h *header) width() int { return h.columns[len(h.columns)-1].position + 1 }

// findHeader returns the header that begins at the first of the rows, and how many rows it takes; or nil.
func (s *sheet) findHeader(rows []text.Record) (h *header, depth int) {
	h, depth = s.bestHeader(rows)
	if h == nil || !h.isTable() {
		return nil, 0
	}
	// A first row that adds nothing is a title, and no part of the header under it.
	if depth > 1 {
		if lower, _ := s.bestHeader(rows[1:]); lower != nil && lower.score >= h.score {
			return nil, 0
		}
	}
	return h, depth
}

// bestHeader tries the first one, two and three rows as a header, and returns the simplest with the highest score.
func (s *sheet) bestHeader(rows []text.Record) (best *header, depth int) {
	wasSpread := false
	try := func(rowCount int, spread bool) {
		h := s.newHeader(rows[0].Line, stackRows(rows[:rowCount], spread))
		// Beside "exp", any other word may name a model, so the row belongs to the header even if it is not understood.
		extendsBest := rowCount > max(depth, 1) && spread == wasSpread
		marksMeasured := extendsBest && marksMeasuredColumns(rows[rowCount-1].Fields)
		if best == nil || h.score > best.score || marksMeasured || h.qualifies(best, rows[rowCount-1].Fields) {
			best, depth, wasSpread = h, rowCount, spread
		}
	}
	for rowCount := 1; rowCount <= min(deepestHeader, len(rows)); rowCount++ {
		if last := rows[rowCount-1].Fields; isBlank(last) || slices.ContainsFunc(last, s.isUnexplainedNumber) {
			break // the data have begun
		}
		try(rowCount, false)
		if rowCount > 1 {
			try(rowCount, true)
		}
	}
	return best, depth
}

// measuredMark matches a cell of a header which says only that its column is measured.
var measuredMark = regexp.MustCompile(`(?i)^\W*(?:exp|expt|exptl|experimental|meas|measured|obs|observed|gem)\W*$`)

func marksMeasuredColumns(cells []string) bool {
	return !isLoneLabel(cells) && slices.ContainsFunc(cells, measuredMark.MatchString)
}

// isLoneLabel reports whether a row has no more than its first cell, as the heading of the rows below it does.
func isLoneLabel(cells []string) bool { return len(cells) < 2 || isBlank(cells[1:]) }

// qualifies reports whether a header's last row changes the meaning of the simpler header's columns without adding
// to the score, as "calc" and "gauge" do.
func (h *header) qualifies(simpler *header, lastRow []string) bool {
	score := h.scoreWithCalculated()
	if isLoneLabel(lastRow) {
		score = h.score
	}
	saysMore := h.countCalculated() > simpler.countCalculated() || h.countDatums() > simpler.countDatums()
	return saysMore && score >= simpler.score
}

func (h *header) countDatums() int {
	return lists.Count(h.columns, func(c column) bool { return c.usable() && c.datum != vle.NoDatum })
}

func (h *header) countCalculated() int {
	return lists.Count(h.columns, func(c column) bool { return c.calculated && c.quantity.measured() })
}

// scoreWithCalculated returns the score that the header would have if its calculated columns were read too.
func (h *header) scoreWithCalculated() int {
	all := header{columns: slices.Clone(h.columns)}
	for i := range all.columns {
		if c := &all.columns[i]; c.calculated {
			c.whyUnused = ""
		}
	}
	all.rate()
	return all.score
}

// isUnexplainedNumber reports whether a cell is a number that the configuration does not make a column's header.
func (s *sheet) isUnexplainedNumber(cell string) bool {
	return isNumber(cell) && s.rule.Columns[cell] == ""
}

// stackRows joins the rows of a header column by column, from the bottom up. With spread, a cell of an upper row
// also stands over the empty cells to its right, as a merged cell does.
func stackRows(rows []text.Record, spread bool) []string {
	var cells []string
	for r, row := range slices.Backward(rows) {
		cells = extended(cells, len(row.Fields))
		isUpperRow := r < len(rows)-1
		above := ""
		for i, below := range cells {
			cell := cellAt(row.Fields, i)
			continuesFromLeft := spread && isUpperRow && cell == "" && below != ""
			if !continuesFromLeft {
				above = cell
			}
			// A cell that is merged down the rows repeats itself, and counts once.
			if !strings.HasPrefix(below+" ", above+" ") {
				cells[i] = strings.TrimSpace(above + " " + below)
			}
		}
	}
	return cells
}

// newHeader makes a column of each filled cell. What the configuration says of a header wins over its own words.
func (s *sheet) newHeader(line int, cells []string) *header {
	h := &header{line: line}
	for position, cell := range cells {
		if cell == "" {
			continue
		}
		if explanation, ok := s.explanationOf(cell); ok {
			h.columns = append(h.columns, s.explainedColumn(cell, explanation, position))
			continue
		}
		c := s.parseColumn(cell)
		c.position = position
		h.columns = append(h.columns, c)
	}
	h.hasPhases = s.announcesPhases(h)
	h.rate()
	return h
}

// announcesPhases reports whether a header has a column of phases beside one of compositions.
func (s *sheet) announcesPhases(h *header) bool {
	isOfPhases := func(c *column) bool { return !c.usable() && s.namesPhase(c.header) }
	if len(h.columns) < 2 || !h.columns.some(isOfPhases) {
		return false
	}
	// Words that were cut from a sentence about phases are no header.
	if s.splitAtSpaces() && !h.has(temperature, pressure, liquid) {
		return false
	}
	return h.columns.some(func(c *column) bool {
		composition := s.asComposition(*c)
		return c.overall || composition.givesFractions()
	})
}

// explanationOf returns what files.columns says that a header means. A key that is spelled exactly alike goes first.
func (s *sheet) explanationOf(header string) (explanation string, ok bool) {
	if len(s.rule.Columns) == 0 {
		return "", false
	}
	if explanation, ok = s.rule.Columns[header]; ok {
		return explanation, true
	}
	for _, key := range slices.Sorted(maps.Keys(s.rule.Columns)) {
		if catalog.Fold(key) == catalog.Fold(header) {
			return s.rule.Columns[key], true
		}
	}
	return "", false
}

// explainedColumn returns a column that keeps its written header, and has the meaning of the explanation.
func (s *sheet) explainedColumn(header, explanation string, position int) column {
	c := s.parseColumn(explanation)
	c.header = header
	c.position = position
	c.explanation = explanation
	return c
}

// rate sets score and measuredCount. A column that repeats another adds to neither.
func (h *header) rate() {
	// A unit counts, so that a row of units joins its header; a column counts more.
	const columnScore, unitScore = 2, 1
	seen := map[identity]bool{}
	h.score, h.measuredCount = 0, 0
	for _, c := range h.columns {
		if !c.usable() || seen[c.identity()] {
			continue
		}
		seen[c.identity()] = true
		h.score += columnScore
		if !c.isUnscaled() || c.basis != "" {
			h.score += unitScore
		}
		if c.quantity.measured() && !c.isUncertainty() {
			h.measuredCount++
		}
	}
}

// isTable reports whether the columns are enough for a table. That takes two measured quantities, or one beside another
// property or an unclear column, so that the user learns why the table is not read.
func (h *header) isTable() bool {
	if h.measuredCount >= 2 || h.hasPhases {
		return true
	}
	// A list of compounds needs only their limiting γ or their azeotrope, since its T or P may be stated elsewhere.
	isAzeotrope := func(c *column) bool {
		return c.givesValues() && c.quantity.measured() && c.phenomenon == vle.Azeotrope
	}
	namesCompounds := h.columns.some(func(c *column) bool { return c.quantity == componentText || strings.EqualFold(c.header, "solvent") })
	hasValues := h.has(limitingGamma) || h.columns.some(isAzeotrope)
	if hasValues && namesCompounds {
		return true
	}
	// An overall composition z is not counted as measured, but makes a table with an enthalpy or another property.
	hasOtherProperty := h.columns.some(func(c *column) bool { return c.otherProperty })
	hasProperty := hasOtherProperty || h.columns.some(func(c *column) bool { return c.quantity == enthalpy })
	if hasProperty && h.columns.some(func(c *column) bool { return c.overall }) {
		return true
	}
	if h.measuredCount == 0 {
		return false
	}
	return hasOtherProperty || h.columns.some(func(c *column) bool {
		return c.quantity.measured() && c.isUnclear() && len(c.header) < longestUnclearHeader
	})
}
