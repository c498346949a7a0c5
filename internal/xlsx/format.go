package xlsx

import (
	"cmp"
	"strconv"

	"congener/internal/grid"
	"congener/internal/zipxml"
)

// readFormats finds the format of each style of a cell, in the part that holds the styles.
func (b *workbook) readFormats(part string) error {
	byID := grid.BuiltInFormats()
	// Several lists have elements of the same names. Only those of two lists apply to cells directly.
	currentList := ""
	start := func(e *zipxml.Element) error {
		switch name := e.Name.Local; {
		case name == "numFmts" || name == "cellXfs" || name == "cellStyleXfs" || name == "dxfs":
			currentList = name
		case name == "numFmt" && currentList == "numFmts": // a format of the workbook's own
			byID[e.Integer("numFmtId", -1)] = grid.FormatOf(e.Attribute("formatCode"))
			return b.Count(1)
		case name == "xf" && currentList == "cellXfs": // a style of cells
			b.styleFormats = append(b.styleFormats, byID[e.Integer("numFmtId", 0)])
		}
		return nil
	}
	return b.Walk(part, zipxml.Visitor{Start: start})
}

// formatOfStyle returns the format of a cell by its attribute s. A cell without one has the first style.
func (b *workbook) formatOfStyle(style string) grid.Format {
	index, err := strconv.Atoi(cmp.Or(style, "0"))
	if err != nil || index < 0 || index >= len(b.styleFormats) {
		return grid.Plain
	}
	return b.styleFormats[index]
}
