package sources

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"congener/internal/grid"
	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// quantityOfPhase is the quantity that a composition has in each phase that is read.
var quantityOfPhase = map[phase]quantity{
	liquidPhase: liquid, firstLiquidPhase: firstLiquid, secondLiquidPhase: secondLiquid, vaporPhase: vapor,
}

// compositionWords match a header that speaks of a composition without saying of which phase.
var compositionWords = regexp.MustCompile(`(?i)frac|composition`)

// phaseNumber matches a cell that counts a phase, and so does not say whether that is a liquid or a vapor.
var phaseNumber = regexp.MustCompile(`(?i)^(?:phase\W*)?(?:[12]|ii?|['′″"]{1,2})$`)

// phaseRow is a row that gives the composition of one phase.
type phaseRow struct {
	text.Record
	phase phase
	// index is the row's place in its block.
	index int
}

// readAnyBlock reads a block. One that has a row for each phase is first given a row for each point.
func (s *sheet) readAnyBlock(b *block) {
	named := s.findPhases(b)
	if named == nil {
		s.readBlock(b)
		return
	}
	shared, compositions := s.divideColumns(b, named)
	if compositions == nil || givesBothPhasesInARow(b) {
		s.readBlock(b)
		return
	}
	rows := s.usablePhaseRows(b, named)
	if rows == nil {
		return
	}
	if lists.All(named.words, phaseNumber.MatchString) {
		s.report(s.at(b.firstLine()).Problem(vle.Warning, "the phases have only numbers, and are taken for two liquids; "+
			"write liquid and vapor, or liquid 1 and liquid 2").In(named.header))
	}
	layouts := len(s.Layouts)
	s.readBlock(s.joinPhases(b, shared, compositions, s.pairPhases(rows, shared)))
	if named.position >= 0 && len(s.Layouts) > layouts {
		layout := &s.Layouts[layouts]
		meaning := vle.ColumnMeaning{Header: named.header, Meaning: "phase; the rows of one equilibrium are joined into a point"}
		layout.Columns = slices.Insert(layout.Columns, 0, meaning)
	}
}

// givesBothPhasesInARow reports whether some row has both x and y, so that a word beside them is a mere remark.
func givesBothPhasesInARow(b *block) bool {
	return slices.ContainsFunc(b.rows, func(row text.Record) bool {
		gives := func(q quantity) bool {
			return b.header.columns.some(func(c *column) bool {
				return c.givesValues() && c.quantity == q && isNumber(cellAt(row.Fields, c.position))
			})
		}
		hasTwoLiquids := gives(firstLiquid) && gives(secondLiquid)
		hasLiquidAndVapor := gives(liquid) && gives(vapor)
		return hasLiquidAndVapor || hasTwoLiquids
	})
}

// divideColumns tells the compositions, which are of the row's phase, from the columns that all phases share.
func (s *sheet) divideColumns(b *block, named *phaseColumn) (shared, compositions columnList) {
	// Beside an x, a z or a bare compound is something else, such as the feed.
	hasFractions := b.header.has(liquid, vapor, firstLiquid, secondLiquid)
	for _, c := range b.header.columns {
		if c.position == named.position {
			continue
		}
		if c.overall && !hasFractions {
			c.quantity, c.overall, c.impliesMoles = liquid, false, true
		}
		if c.quantity == unknown && !hasFractions {
			c = s.asComposition(c)
		}
		if c.quantity.isFraction() {
			c.basis = cmp.Or(c.basis, basis(s.rule.Basis))
			if c.unit.Name == "" && !c.isUncertainty() {
				c.unit = s.configuredUnit(liquid)
			}
			compositions = append(compositions, c)
		} else {
			shared = append(shared, c)
		}
	}
	return shared, compositions
}

// asComposition reads a header that names no phase, such as "ethanol (wt%)" or "mole fraction", as that of a composition.
// It returns any other column as it is.
func (s *sheet) asComposition(c column) column {
	words := cmp.Or(c.explanation, c.header)
	parsed := s.parseColumn("liquid " + words)
	saysComposition := parsed.compound != "" || parsed.basis != "" || compositionWords.MatchString(s.english(words))
	if !parsed.givesFractions() || !saysComposition {
		return c
	}
	parsed.header, parsed.position, parsed.explanation = c.header, c.position, c.explanation
	return parsed
}

// usablePhaseRows returns the rows whose phase is read, and accounts for the others.
func (s *sheet) usablePhaseRows(b *block, named *phaseColumn) (rows []phaseRow) {
	for i, row := range b.rows {
		one := b.rows[i : i+1]
		switch misaligned := s.whyMisaligned(b.header, row.Fields); {
		case misaligned != "":
			s.report(passedOver(s.origin, one, vle.Error, misaligned))
		case named.phases[i] == unreadPhase:
			s.report(passedOver(s.origin, one, vle.Info, fmt.Sprintf("%q is neither a liquid nor a vapor", named.words[i])))
		case named.phases[i] == noPhase:
			s.report(passedOver(s.origin, one, vle.Error, fmt.Sprintf("the phase %.40q is not understood; write liquid, vapor, "+
				"liquid 1 or liquid 2, or map the column to \"ignore\" with files.columns", named.words[i])).In(named.header))
		default:
			rows = append(rows, phaseRow{Record: row, phase: named.phases[i], index: i})
		}
	}
	return rows
}

// joinPhases returns a block with a row for each point, and with the columns of compositions once for each phase.
// A point stands on the line of its first liquid.
func (s *sheet) joinPhases(b *block, shared, compositions columnList, points [][]phaseRow) *block {
	joined := *b
	joined.header = &header{line: b.header.line, columns: slices.Clone(shared)}
	joined.rows = nil

	// The new columns stand beyond all the cells, whose formats belong to their own places.
	width := b.header.width()
	var isPresent [vaporPhase + 1]bool
	for _, point := range points {
		for _, row := range point {
			width, isPresent[row.phase] = max(width, len(row.Fields)), true
		}
	}
	type origin struct {
		phase    phase
		position int
	}
	positionOf := map[origin]int{}
	for p := liquidPhase; p <= vaporPhase; p++ {
		if !isPresent[p] {
			continue
		}
		for _, c := range columnsOfPhase(compositions, p) {
			positionOf[origin{phase: p, position: c.position}] = width
			c.quantity, c.position = quantityOfPhase[p], width
			joined.header.columns = append(joined.header.columns, c)
			width++
		}
	}
	joined.header.rate()

	for _, point := range points {
		cells := make([]string, width)
		for i, row := range point {
			for position, cell := range row.Fields {
				if to, isComposition := positionOf[origin{phase: row.phase, position: position}]; isComposition {
					cells[to] = s.movedCell(cell, position, row.Line)
				}
			}
			for _, c := range shared {
				// A T, a P or a name may stand in any of the rows. An enthalpy or the like is of its own phase.
				isOfPoint := c.quantity.isTOrP() || !c.quantity.measured()
				fillsGap := isOfPoint && saysNoValue(cells[c.position])
				if i == 0 || fillsGap {
					cells[c.position] = cmp.Or(cellAt(row.Fields, c.position), cells[c.position])
				}
			}
		}
		joined.rows = append(joined.rows, text.Record{Line: point[0].Line, Fields: cells})
	}
	slices.SortFunc(joined.rows, func(a, b text.Record) int { return a.Line - b.Line })
	return &joined
}

// columnsOfPhase returns the compositions that the rows of a phase fill. That is all of them,
// unless the header has both x and y, or both liquids.
func columnsOfPhase(compositions columnList, p phase) columnList {
	own := lists.Filter(compositions, func(c column) bool { return c.quantity == quantityOfPhase[p] })
	if own.some((*column).givesValues) {
		return own
	}
	if compositions.has(liquid) {
		return lists.Filter(compositions, func(c column) bool { return c.quantity == liquid })
	}
	return compositions
}

// movedCell returns a cell as text that keeps its meaning in another place, where the workbook's format does not follow it.
func (s *sheet) movedCell(cell string, position, line int) string {
	v, stored := s.storedNumber(cell)
	if !stored {
		return cell
	}
	format := s.book.Format(position, line)
	if format == grid.Percent {
		// The exponent keeps the point from being taken for a thousands separator.
		return strconv.FormatFloat(vle.Tidy(100*v), 'e', -1, 64) + "%"
	}
	if day, err := s.book.date(v); err == nil && format == grid.Date && isRecentDay(v) {
		return day.Format("2 January 2006")
	}
	return cell
}
