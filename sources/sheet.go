package sources

import (
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/text"
	"congener/internal/vle"
)

// sheet is a grid of cells in which tables are looked for: a text file or a sheet of a workbook, under one rule.
type sheet struct {
	*reader
	origin vle.Origin
	// rows are those within the rule's range. None is blank, and every cell is trimmed.
	rows      []text.Record
	rule      *settings.FileRule
	delimiter string     // by its name, such as "comma"; "" in a workbook
	book      *worksheet // nil in a text file
	// leftovers are the rows that are neither data, nor a header, nor context of the data.
	leftovers []text.Record
	// remarks are the lines of text that speak of the basis of compositions.
	remarks []basisRemark
	// bands are the tables that are laid out in rows.
	bands []*band
	// headingOver has, by their lines, the data rows that stand under a heading such as "Vapor phase", and that heading.
	headingOver map[int]string
	// phaseHeaders caches which texts are the header of a column of phases.
	phaseHeaders map[string]bool
	// runsAsked counts the runs of unread numbers for which the printed rule has blanks.
	runsAsked int
}

// blockContext is what the rows of text above a block say of it.
type blockContext struct {
	// caption is a title or a reference, and may become the source of the readings.
	caption string
	// cited means that the caption is plainly a reference.
	cited bool
	// section is a heading that names a kind of data, such as "Azeotropic points".
	section string
	// conditions are the T and P that are stated, as in "T = 313.15 K".
	conditions []condition
	// mentioned are the T and P that prose only mentions, as in "isobar at 760 mmHg".
	mentioned []condition
	// components holds the identifiers of each component that is stated, as by a row "CAS, 64-17-5, 7732-18-5".
	components [][]identifier
	// title is a mixture that a title speaks of without stating it.
	title *namedMixture
}

// block is a run of data rows with one header and one context.
type block struct {
	blockContext
	header *header
	rows   []text.Record
	// remarks are the sheet's remarks on the basis that bear on this block.
	remarks []basisRemark
}

func (b *block) firstLine() int { return realLine(b.rows[0].Line) }
func (b *block) lastLine() int  { return realLine(b.rows[len(b.rows)-1].Line) }

// cellRange is a rectangle of cells. Rows and columns count from 1, and 0 leaves a side open.
type cellRange struct{ firstColumn, firstRow, lastColumn, lastRow int }

func rangeOf(rule *settings.FileRule) cellRange {
	bounds := rule.Range.Bounds()
	return cellRange{firstColumn: bounds[0], firstRow: bounds[1], lastColumn: bounds[2], lastRow: bounds[3]}
}

func (r cellRange) holdsRow(line int) bool      { return within(line, r.firstRow, r.lastRow) }
func (r cellRange) holdsColumn(number int) bool { return within(number, r.firstColumn, r.lastColumn) }

// within reports whether first ≤ n ≤ last, where a last of 0 is no limit.
func within(n, first, last int) bool {
	if last > 0 && n > last {
		return false
	}
	return n >= first
}

// holdsNumberOf reports whether some number of the row lies within the range.
func (r cellRange) holdsNumberOf(row text.Record) bool {
	if !r.holdsRow(row.Line) {
		return false
	}
	cells := row.Fields
	if r.lastColumn > 0 {
		cells = cells[:min(r.lastColumn, len(cells))]
	}
	if r.firstColumn > 0 {
		cells = cells[min(r.firstColumn-1, len(cells)):]
	}
	return hasNumber(cells)
}

// newSheet keeps the records within the rule's range. Cells outside it are emptied, so that columns keep their letters.
func (r *reader) newSheet(origin vle.Origin, records []text.Record, rule *settings.FileRule, delimiter string, book *worksheet) *sheet {
	s := &sheet{reader: r, origin: origin, rule: rule, delimiter: delimiter, book: book, phaseHeaders: map[string]bool{}}
	chosen := rangeOf(rule)
	for _, record := range records {
		if !chosen.holdsRow(record.Line) {
			continue
		}
		if rule.Range != "" {
			record.Fields = slices.Clone(record.Fields) // another range may need the cells that this one empties
		}
		for i, cell := range record.Fields {
			if chosen.holdsColumn(i + 1) {
				record.Fields[i] = strings.TrimSpace(cell)
			} else {
				record.Fields[i] = ""
			}
		}
		if !isBlank(record.Fields) {
			s.rows = append(s.rows, record)
		}
	}
	return s
}

func (s *sheet) at(line int) vle.Origin { return s.origin.At(line) }

// splitAtSpaces reports whether the cells were cut at spaces, so that the words of a sentence may each be a cell.
func (s *sheet) splitAtSpaces() bool { return s.delimiter == "space" }

// readParts reads a sheet under each of its rules, and accounts for the numbers outside their ranges.
func (r *reader) readParts(origin vle.Origin, records []text.Record, rules []settings.FileRule, delimiter string, book *worksheet) {
	if slices.ContainsFunc(records, hasTooManyColumns) {
		r.report(origin.Problem(vle.Error, "it has more than the limit of %d columns", maxColumns))
		return
	}
	var ranges []cellRange
	for i := range rules {
		r.newSheet(origin, records, &rules[i], delimiter, book).read()
		ranges = append(ranges, rangeOf(&rules[i]))
	}
	if wholeSheet := (cellRange{}); slices.Contains(ranges, wholeSheet) {
		return
	}
	outside := func(row text.Record) bool {
		return hasNumber(row.Fields) && !slices.ContainsFunc(ranges, func(chosen cellRange) bool { return chosen.holdsNumberOf(row) })
	}
	for _, run := range runsOf(records, outside) {
		r.report(passedOver(origin, run, vle.Info, "outside the range that the configuration chooses"))
	}
}

func hasTooManyColumns(row text.Record) bool { return len(row.Fields) > maxColumns }

// read turns the sheet's tables into readings.
func (s *sheet) read() {
	blocks := s.scan()
	if blocks == nil && s.bands == nil && s.hidesTableInProse() {
		s.report(s.origin.Problem(vle.Error, "%v", errNoTable))
		s.omitColumns()
		return
	}
	s.assignRemarks(blocks)
	// Captions tell several blocks apart. That of a lone block is a mere title, unless it looks like a reference.
	if len(blocks) == 1 && !blocks[0].hasReference() {
		blocks[0].caption = ""
	}
	s.reportBands()
	readings, problems := len(s.Readings), len(s.Problems)
	for _, b := range blocks {
		layouts := len(s.Layouts)
		s.readAnyBlock(b)
		if wasPassedOver := len(s.Layouts) == layouts; wasPassedOver {
			s.omitAdvised(b)
		}
	}
	s.restorePlaces(s.Readings[readings:], s.Problems[problems:])
	s.reportLeftovers(blocks)
	if blocks == nil && s.bands == nil {
		s.omitColumns()
	}
	s.blocksFound += len(blocks)
}

// hasReference reports whether the caption is plainly a reference, or has a year and stands with a stated T or P.
func (b *block) hasReference() bool {
	if b.cited {
		return true
	}
	return b.conditions != nil && yearPattern.MatchString(b.caption)
}

// cellAt returns a row's cell, or "" if the row ends before that position.
func cellAt(cells []string, position int) string {
	if position < len(cells) {
		return cells[position]
	}
	return ""
}

func isFilled(cell string) bool { return cell != "" }

func isBlank(cells []string) bool { return !slices.ContainsFunc(cells, isFilled) }

// joinFilled writes the filled cells of a row as one line.
func joinFilled(cells []string) string { return strings.Join(lists.Filter(cells, isFilled), ", ") }

// firstFilled returns the first cell that is not empty. The row must have one.
func firstFilled(cells []string) string { return cells[slices.IndexFunc(cells, isFilled)] }

// extended returns items with as many zero values appended as make it at least length long.
func extended[T any](items []T, length int) []T {
	return append(items, make([]T, max(0, length-len(items)))...)
}
