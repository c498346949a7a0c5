// Package docx reads the tables of a Word document (ECMA-376, part 1), as it stands with all its revisions accepted.
// Each table becomes a sheet, with its caption in the rows above it and its notes in the rows below.
//
// body.go reads the document into paragraphs and tables, caption.go finds the paragraphs that belong to each table,
// and this file lays them out. Start with Open.
package docx

import (
	"slices"
	"strings"

	"congener/internal/grid"
	"congener/internal/lists"
	"congener/internal/zipxml"
)

// document collects the tabs of a document.
type document struct {
	grid.Book
	budget *grid.Budget
	names  grid.TableNames
}

// Open reads a document.
func Open(data []byte, limits grid.Limits) (*grid.Book, error) {
	archive, err := zipxml.Open(data, limits)
	if err != nil {
		return nil, err
	}
	main := archive.MainPart("word/document.xml")
	related, _ := archive.Relationships(main) // a plain document needs none
	r := &bodyReader{Archive: archive, content: grid.Text{SetsOffWords: true}}
	if r.styles, err = readStyles(archive, zipxml.Target(related, "styles", "word/styles.xml")); err != nil {
		return nil, err
	}
	if err := archive.Walk(main, zipxml.Visitor{Start: r.start, Text: r.text, End: r.end}); err != nil {
		return nil, err
	}
	d := &document{Book: grid.Book{Document: true}, budget: &archive.Budget, names: grid.TableNames{}}
	d.addTables(r.body, surroundings{})
	return &d.Book, nil
}

// addTables adds a tab for each table among the blocks, and for each that is nested in one of those.
// An outer table often only places an inner one on the page, and then lends it its caption and notes.
func (d *document) addTables(blocks []block, outer surroundings) {
	captionsBelow := hasCaptionsBelow(blocks)
	for i, b := range blocks {
		if b.table == nil {
			continue
		}
		around := surroundingsOf(blocks, i, captionsBelow)
		if around.caption == nil {
			around.caption = outer.caption
		}
		if around.notes == nil {
			around.notes = outer.notes
		}
		read := func() (*grid.Sheet, error) { return d.layOut(b.table, around) }
		d.Tabs = append(d.Tabs, grid.Tab{Name: d.names.Next(around.caption), Read: read})
		for _, r := range b.table.shownRows() {
			for _, c := range r.cells {
				if c.holdsTable() {
					d.addTables(c.blocks, around)
				}
			}
		}
	}
}

func (t *table) shownRows() []row {
	return lists.Filter(t.rows, func(r row) bool { return !r.isDeleted })
}

// isBox reports whether a table has just one cell, and so only frames a text.
func (t *table) isBox() bool { return len(t.rows) == 1 && len(t.rows[0].cells) == 1 }

// holdsTable reports whether the cell has a table in it that is more than a frame around text.
func (c cell) holdsTable() bool {
	return slices.ContainsFunc(c.blocks, func(b block) bool {
		if b.table == nil {
			return false
		}
		return !b.table.isBox() || b.table.rows[0].cells[0].holdsTable()
	})
}

// lines returns the lines of a cell's text. One that holds a table has none, since its text is that table's caption.
func (c cell) lines() (lines []string) {
	if c.holdsTable() || c.continuesAbove {
		return nil
	}
	for _, b := range c.blocks {
		if b.table != nil {
			lines = append(lines, b.table.rows[0].cells[0].lines()...)
			continue
		}
		for line := range strings.Lines(b.text) {
			if line = strings.TrimSpace(line); line != "" {
				lines = append(lines, line)
			}
		}
	}
	return lines
}

// layOut makes a sheet of a table. Its rows count from the first line of the caption.
func (d *document) layOut(t *table, around surroundings) (*grid.Sheet, error) {
	l := layout{Builder: grid.NewBuilder(d.budget), line: 1, tops: map[int]int{}, lastMerged: map[int]int{}}
	if err := l.putParagraphs(around.caption); err != nil {
		return nil, err
	}
	for _, r := range t.shownRows() {
		if err := l.putRow(r); err != nil {
			return nil, err
		}
	}
	if err := l.putParagraphs(around.notes); err != nil {
		return nil, err
	}
	for _, m := range l.merged {
		if err := l.Merge(m.column, m.top, m.bottom); err != nil {
			return nil, err
		}
	}
	return l.Finish()
}

// layout fills a sheet from the top down.
type layout struct {
	*grid.Builder
	// line is the next free one.
	line int
	// tops holds, by column, the line of the last cell that does not continue another.
	tops   map[int]int
	merged []mergedCell
	// lastMerged holds, by column, the index in merged of its last cell.
	lastMerged map[int]int
}

type mergedCell struct{ column, top, bottom int }

func (l *layout) putParagraphs(paragraphs []string) error {
	for _, paragraph := range paragraphs {
		if err := l.Put(0, l.line, paragraph, grid.Plain); err != nil {
			return err
		}
		l.line++
	}
	return nil
}

// putRow lays out a row, which takes several lines if whole columns of numbers were typed into its cells.
func (l *layout) putRow(r row) error {
	texts := lists.Map(r.cells, cell.lines)
	height := grid.StackedRows(texts)
	for i, c := range r.cells {
		if c.continuesAbove {
			l.extend(c.column, l.line+height-1)
			continue
		}
		l.tops[c.column] = l.line
		lines := texts[i]
		if len(lines) != height { // one value beside columns of numbers, such as a pressure, holds for all their rows
			lines = slices.Repeat([]string{grid.JoinLines(lines)}, height)
		}
		for below, line := range lines {
			if err := l.Put(c.column, l.line+below, line, grid.Plain); err != nil {
				return err
			}
		}
	}
	l.line += height
	return nil
}

// extend lets the last cell of a column reach down to a line.
func (l *layout) extend(column, bottom int) {
	top := l.tops[column]
	if i, found := l.lastMerged[column]; found && l.merged[i].top == top {
		l.merged[i].bottom = bottom
		return
	}
	l.lastMerged[column] = len(l.merged)
	l.merged = append(l.merged, mergedCell{column: column, top: top, bottom: bottom})
}
