package sources

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

// sameSampleTolerance is how far the T or P of one sample's phases may differ, relatively, as two sensors do.
const sameSampleTolerance = 0.01

// pairing finds the rows that belong to one equilibrium.
type pairing struct {
	*sheet
	// conditions are the columns of T and P. names are those of texts, and of numbers that count the samples.
	conditions, names columnList
}

// pairPhases gathers rows into points, each with at most one row of a phase, in the order of the phases.
// It warns of a row that stays alone, and of rows that only their order could pair.
func (s *sheet) pairPhases(rows []phaseRow, shared columnList) (points [][]phaseRow) {
	p := pairing{sheet: s}
	for _, c := range shared {
		switch {
		case c.givesValues() && c.quantity.isTOrP():
			p.conditions = append(p.conditions, c)
		case c.givesText(), c.quantity == unknown && isSharedByPhases(rows, c.position):
			p.names = append(p.names, c)
		}
	}

	// Rows that agree in all that nearly every row states come together, wherever they stand.
	var alone []phaseRow
	for _, group := range groupRows(rows, slices.Concat(p.conditions, p.names)) {
		for _, point := range p.divide(group) {
			if len(point) > 1 {
				points = append(points, point)
			} else {
				alone = append(alone, point[0])
			}
		}
	}
	// The rest may lack a T or P, or have one of their own beside the name of their sample.
	slices.SortFunc(alone, func(a, b phaseRow) int { return a.index - b.index })
	for _, group := range groupRows(alone, p.names) {
		if p.isOneSample(group, len(rows)) {
			points = append(points, group)
		} else {
			points = append(points, p.neighbors(group, true)...)
		}
	}

	hasSeveralPhases := slices.ContainsFunc(rows, func(row phaseRow) bool { return row.phase != rows[0].phase })
	for _, point := range points {
		slices.SortFunc(point, func(a, b phaseRow) int { return int(a.phase) - int(b.phase) })
		if len(point) == 1 && hasSeveralPhases {
			s.report(s.at(point[0].Line).Problem(vle.Warning,
				"no row of another phase has the same sample, T and P, so this %s is read alone", quantityOfPhase[point[0].phase].name()))
		}
	}
	return points
}

// isSharedByPhases reports whether a column names samples: most of its cells recur in a row of another phase.
func isSharedByPhases(rows []phaseRow, position int) bool {
	phasesWith := map[string]uint{}
	for _, row := range rows {
		phasesWith[cellAt(row.Fields, position)] |= 1 << row.phase
	}
	recurring := lists.Count(rows, func(row phaseRow) bool {
		cell := cellAt(row.Fields, position)
		return cell != "" && phasesWith[cell] != 1<<row.phase
	})
	return 2*recurring > len(rows)
}

// comparableCell returns a cell in a form in which "350.0" equals "350", and a dash equals nothing.
func comparableCell(row phaseRow, position int) string {
	cell := cellAt(row.Fields, position)
	if printed, err := parseNumber(cell, decimalMarks{}); err == nil {
		return strconv.FormatFloat(printed.V, 'g', -1, 64)
	}
	if saysNoValue(cell) {
		return ""
	}
	return strings.ToLower(cell)
}

// groupRows gathers the rows that agree in those of the columns which nearly every row fills.
func groupRows(rows []phaseRow, columns columnList) (groups [][]phaseRow) {
	const leastFilledShare = 0.75 // a value that is given once for each point fills half of the rows at most
	columns = lists.Filter(columns, func(c column) bool {
		filled := lists.Count(rows, func(row phaseRow) bool { return comparableCell(row, c.position) != "" })
		return float64(filled) > leastFilledShare*float64(len(rows))
	})
	indexOf := map[string]int{}
	for _, row := range rows {
		key := strings.Join(lists.Map(columns, func(c column) string { return comparableCell(row, c.position) }), "\n")
		i, seen := indexOf[key]
		if !seen {
			i, indexOf[key] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], row)
	}
	return groups
}

// divide cuts rows that nothing tells apart into points, by their order.
func (p *pairing) divide(group []phaseRow) [][]phaseRow {
	var byPhase [][]phaseRow
	for kind := liquidPhase; kind <= vaporPhase; kind++ {
		if own := lists.Filter(group, func(row phaseRow) bool { return row.phase == kind }); own != nil {
			byPhase = append(byPhase, own)
		}
	}
	if len(group) == len(byPhase) {
		return p.neighbors(group, false)
	}
	// Rows that follow each other phase by phase leave no doubt.
	points := p.neighbors(group, true)
	isComplete := func(point []phaseRow) bool { return len(point) == len(byPhase) }
	isEven := lists.All(byPhase, func(own []phaseRow) bool { return len(own) == len(byPhase[0]) })
	if !isEven || lists.All(points, isComplete) {
		return points
	}
	// Otherwise the first row of one phase goes with the first of another, and so on.
	var inOrder [][]phaseRow
	for i := range byPhase[0] {
		point := lists.Map(byPhase, func(own []phaseRow) phaseRow { return own[i] })
		if len(p.neighbors(point, false)) > 1 {
			return points
		}
		inOrder = append(inOrder, point)
	}
	p.report(p.at(group[0].Line).Problem(vle.Warning, "neither T, P nor a sample's name shows which of these rows belong together, "+
		"so the phases are paired in their order; add a column that numbers the samples").Through(group[len(group)-1].Line))
	return inOrder
}

// neighbors cuts rows into points, each of which ends where a phase repeats or a cell disagrees.
// With mustTouch, a point also ends where other rows of the block stand between.
func (p *pairing) neighbors(rows []phaseRow, mustTouch bool) (points [][]phaseRow) {
	columns := slices.Concat(p.conditions, p.names)
	for i, row := range rows {
		conflicts := func(other phaseRow) bool {
			return other.phase == row.phase || columns.some(func(c *column) bool {
				own, others := comparableCell(row, c.position), comparableCell(other, c.position)
				return own != "" && others != "" && own != others
			})
		}
		isApart := i > 0 && mustTouch && rows[i-1].index+1 != row.index
		if i == 0 || isApart || slices.ContainsFunc(points[len(points)-1], conflicts) {
			points = append(points, nil)
		}
		points[len(points)-1] = append(points[len(points)-1], row)
	}
	return points
}

// isOneSample reports whether rows with the same names are the phases of one sample, whose T and P nearly agree.
// It warns if those differ. total is the number of rows in the block.
func (p *pairing) isOneSample(group []phaseRow, total int) bool {
	first := group[0]
	hasName := p.names.some(func(c *column) bool { return c.quantity != componentText && cellAt(first.Fields, c.position) != "" })
	withoutConditions := pairing{sheet: p.sheet, names: p.names}
	if !hasName || len(group) == total || len(withoutConditions.neighbors(group, false)) > 1 {
		return false
	}
	var differing *column
	for _, row := range group[1:] {
		for i, c := range p.conditions {
			a, hasA := parsePlain(comparableCell(first, c.position))
			b, hasB := parsePlain(comparableCell(row, c.position))
			if !hasA || !hasB || a == b {
				continue
			}
			if math.Abs(a-b) > sameSampleTolerance*math.Abs(a) {
				return false
			}
			differing = &p.conditions[i]
		}
	}
	if differing != nil {
		p.report(p.at(first.Line).Problem(vle.Warning,
			"the phases of this sample differ in their %s, and the liquid's is taken", differing.quantity.name()).In(differing.header))
	}
	return true
}
