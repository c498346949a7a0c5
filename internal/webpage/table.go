package webpage

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/net/html"

	"congener/internal/grid"
	"congener/internal/lists"
	"congener/internal/text"
)

// widestSpan is the most columns that HTML lets a cell span.
const widestSpan = 1000

// rowGroups returns the rows of a table by their groups, in the order in which they are shown: head, bodies and foot.
func rowGroups(table *html.Node) (groups [][]*html.Node) {
	for _, name := range []string{"thead", "tbody", "tfoot"} {
		for _, group := range childrenNamed(table, name) {
			groups = append(groups, childrenNamed(group, "tr"))
		}
	}
	return groups
}

func cellsOf(row *html.Node) []*html.Node { return childrenNamed(row, "td", "th") }

// layout puts a table into a sheet, row by row.
type layout struct {
	*page
	sheet *grid.Sheet
	// row is the number of the last row.
	row int
	// spans has, for each column, the cell that reaches down into the next rows.
	spans []span
	// removedColumns marks the places in a row whose cell is removed in every row.
	removedColumns []bool
}

type span struct {
	text     string
	rowsLeft int
}

// layOut returns the sheet of a table. Its rows count from the first line of the caption.
func (p *page) layOut(t *captioned) (*grid.Sheet, error) {
	l := &layout{page: p, sheet: grid.NewSheet()}
	if err := l.addLines(t.above); err != nil {
		return nil, err
	}
	// Preformatted text has no cells. Its lines are passed on whole, so that their numbers are accounted for.
	if nameOf(t.table) == "pre" {
		return l.sheet, l.addLines(strings.Split(sourceText(t.table), "\n"))
	}
	groups := rowGroups(t.table)
	l.findRemovedColumns(slices.Concat(groups...))
	for _, group := range groups {
		l.spans = nil // no cell reaches out of its group
		for _, row := range group {
			if err := l.addTableRow(row, len(group)); err != nil {
				return nil, err
			}
		}
	}
	return l.sheet, l.addLines(t.below)
}

func (l *layout) addLines(lines []string) error {
	for _, line := range lines {
		if err := l.addRow([]string{line}); err != nil {
			return err
		}
	}
	return nil
}

func (l *layout) addRow(cells []string) error {
	l.row++
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 {
		return nil
	}
	if len(l.sheet.Rows) >= l.limits.Rows {
		return fmt.Errorf("%w of %d rows", grid.ErrLimit, l.limits.Rows)
	}
	l.sheet.Rows = append(l.sheet.Rows, text.Record{Line: l.row, Fields: cells})
	return nil
}

// findRemovedColumns tells a hidden column from single cells that are removed, as those under a spanning cell may be.
func (l *layout) findRemovedColumns(rows []*html.Node) {
	for _, row := range rows {
		cells := cellsOf(row)
		if len(cells) < 2 {
			continue // a title or a note
		}
		removed := lists.Map(cells, func(cell *html.Node) bool { return l.lookOf(cell).removed })
		if l.removedColumns == nil {
			l.removedColumns = removed
		}
		l.removedColumns = l.removedColumns[:min(len(l.removedColumns), len(removed))]
		for i := range l.removedColumns {
			l.removedColumns[i] = l.removedColumns[i] && removed[i]
		}
	}
}

// addTableRow places the cells of a row in the columns that the cells above have left free.
func (l *layout) addTableRow(row *html.Node, rowsInGroup int) error {
	if err := l.spend(len(l.spans)); err != nil {
		return err
	}
	column := 0
	linesByColumn := map[int][]string{}
	for i, cell := range cellsOf(row) {
		style := l.lookOf(cell)
		inHiddenColumn := i < len(l.removedColumns) && l.removedColumns[i]
		if style.removed && !inHiddenColumn {
			continue
		}
		for column < len(l.spans) && l.spans[column].rowsLeft > 0 {
			column++
		}
		width, height := spanOf(cell, "colspan", 1), spanOf(cell, "rowspan", rowsInGroup)
		width = min(width, widestSpan)
		if err := l.spend(width); err != nil {
			return err
		}
		l.spans = append(l.spans, make([]span, max(0, column+width-len(l.spans)))...)
		for covered := column; covered < column+width; covered++ {
			l.spans[covered] = span{rowsLeft: height}
		}
		if !style.invisible {
			linesByColumn[column] = l.linesOf(cell)
			l.spans[column].text = grid.JoinLines(linesByColumn[column])
		}
		if inHiddenColumn {
			l.sheet.HiddenColumns[column] = true
		}
		column += width
	}

	cells := make([]string, len(l.spans))
	for i := range l.spans {
		if s := &l.spans[i]; s.rowsLeft > 0 {
			cells[i] = s.text
			s.rowsLeft--
		}
	}
	return l.addCells(cells, linesByColumn, l.lookOf(row).hidden() || l.lookOf(row.Parent).hidden())
}

// addCells adds a row of the table, or several if its cells hold lists of numbers.
func (l *layout) addCells(cells []string, linesByColumn map[int][]string, hidden bool) error {
	count := grid.StackedRows(slices.Collect(maps.Values(linesByColumn)))
	if err := l.spend((count - 1) * len(cells)); err != nil {
		return err
	}
	for i := range count {
		row := slices.Clone(cells)
		for column, lines := range linesByColumn {
			if len(lines) == count {
				row[column] = lines[i]
			}
		}
		if err := l.addRow(row); err != nil {
			return err
		}
		if hidden {
			l.sheet.HiddenRows[l.row] = true
		}
	}
	return nil
}

// spanOf returns how many columns or rows a cell spans. As in a browser, only the leading digits count, and 0 stands for ifZero.
func spanOf(cell *html.Node, key string, ifZero int) int {
	value := strings.TrimLeft(valueOf(cell, key), " +")
	digits := value[:len(value)-len(strings.TrimLeft(value, "0123456789"))]
	if digits == "" {
		return 1
	}
	if count, _ := strconv.Atoi(digits); count > 0 { // too many digits give the greatest int
		return count
	}
	return ifZero
}
