package xlsx

import (
	"cmp"
	"encoding/xml"
	"maps"
	"regexp"
	"strconv"
	"strings"

	"congener/internal/grid"
)

var (
	// literalInFormat matches what a format code holds besides its symbols: quoted text, a color or a condition in brackets,
	// an escaped character, and the word General.
	literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.|(?i)general`)
	dateInFormat    = regexp.MustCompile(`(?i)[dmy]`)
)

// builtInFormats holds, by id, those of ECMA-376, part 1, 18.8.30, that are not plain.
var builtInFormats = map[string]grid.Format{"9": grid.Percent, "10": grid.Percent, "14": grid.Date, "15": grid.Date, "16": grid.Date, "17": grid.Date, "22": grid.Date}

// readFormats finds the format of each style of a cell, in the part that holds the styles.
func (b *workbook) readFormats(part string) error {
	byID := maps.Clone(builtInFormats)
	// Several lists have elements of the same names. Only those of two lists apply to cells directly.
	currentList := ""
	start := func(e *xml.StartElement) error {
		switch name := e.Name.Local; {
		case name == "numFmts" || name == "cellXfs" || name == "cellStyleXfs" || name == "dxfs":
			currentList = name
		case name == "numFmt" && currentList == "numFmts": // a format of the workbook's own
			byID[attribute(e, "numFmtId")] = formatOf(attribute(e, "formatCode"))
			return b.countCells(1)
		case name == "xf" && currentList == "cellXfs": // a style of cells
			b.styleFormats = append(b.styleFormats, byID[attribute(e, "numFmtId")])
		}
		return nil
	}
	return b.walk(part, visitor{start: start})
}

// formatOfStyle returns the format of a cell by its attribute s. A cell without one has the first style.
func (b *workbook) formatOfStyle(style string) grid.Format {
	index, err := strconv.Atoi(cmp.Or(style, "0"))
	if err != nil || index < 0 || index >= len(b.styleFormats) {
		return grid.Plain
	}
	return b.styleFormats[index]
}

// formatOf classifies a format code, such as 0.00% or d-mmm.
func formatOf(code string) grid.Format {
	code = literalInFormat.ReplaceAllString(code, "")
	switch {
	case strings.Contains(code, "%"):
		return grid.Percent
	case dateInFormat.MatchString(code):
		return grid.Date
	}
	return grid.Plain
}
