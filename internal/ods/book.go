// Package ods reads the stored values of an OpenDocument spreadsheet (OASIS OpenDocument 1.3, part 3).
// One part holds all its sheets, so Open reads them all in one streaming pass.
package ods

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"congener/internal/grid"
	"congener/internal/zipxml"
)

// ErrNoSpreadsheet is for a sound OpenDocument file of another kind, such as a text.
var ErrNoSpreadsheet = errors.New("it holds no spreadsheet")

// bookReader reads the styles, and hands the content of each table to a sheetReader.
type bookReader struct {
	grid.Book
	*zipxml.Archive
	styles map[styleName]style
	// currentStyle names the style whose properties are being read.
	currentStyle  styleName
	isSpreadsheet bool
	// sheet is nil outside a table.
	sheet *sheetReader
}

// styleName tells a style from all others. Its family says what it is for, such as "text" or "table".
type styleName struct{ family, name string }

// style is what a style changes of the meaning of cells.
type style struct {
	// position is such as "super 58%" or "33% 58%". Both it and fontName are "" if the style leaves them as they are.
	position, fontName string
	hidesTable         bool
}

// over returns the font of a text in this style, within a text that has the outer font.
func (s style) over(outer grid.Font) grid.Font {
	if s.position != "" {
		height, _, _ := strings.Cut(s.position, " ")
		percent, _ := strconv.ParseFloat(strings.TrimSuffix(height, "%"), 64) // a word counts as 0
		outer.Raised = height == "super" || percent > 0
		outer.Lowered = height == "sub" || percent < 0
	}
	if s.fontName != "" {
		outer.Symbol = grid.IsSymbolFont(strings.TrimRight(s.fontName, "0123456789")) // variants of a font are numbered
	}
	return outer
}

// Open reads a spreadsheet.
func Open(data []byte, limits grid.Limits) (*grid.Book, error) {
	archive, err := zipxml.Open(data, limits)
	if err != nil {
		return nil, err
	}
	b := &bookReader{Archive: archive, styles: map[styleName]style{}}
	// Only the manifest is readable in a file with a password. It and the named styles may be missing.
	if err := b.walkIfPresent("META-INF/manifest.xml", refuseEncrypted); err != nil {
		return nil, err
	}
	if err := b.walkIfPresent("styles.xml", b.takeStyle); err != nil {
		return nil, err
	}
	if err := b.Walk("content.xml", zipxml.Visitor{Start: b.start, Text: b.text, End: b.end}); err != nil {
		return nil, err
	}
	switch {
	case !b.isSpreadsheet:
		return nil, ErrNoSpreadsheet
	case b.sheet != nil:
		return nil, errors.New("its last sheet is not closed")
	}
	return &b.Book, nil
}

func (b *bookReader) walkIfPresent(part string, start func(*zipxml.Element) error) error {
	if !b.Has(part) {
		return nil
	}
	return b.Walk(part, zipxml.Visitor{Start: start})
}

func refuseEncrypted(e *zipxml.Element) error {
	if e.Name.Local == "encryption-data" {
		return grid.ErrEncrypted
	}
	return nil
}

// takeStyle reads an element that may be a style, or some of its properties.
func (b *bookReader) takeStyle(e *zipxml.Element) error {
	s := b.styles[b.currentStyle]
	switch e.Name.Local {
	case "style":
		b.currentStyle = styleName{family: e.Attribute("family"), name: e.Attribute("name")}
		b.styles[b.currentStyle] = b.styles[styleName{family: b.currentStyle.family, name: e.Attribute("parent-style-name")}]
		return b.Count(1)
	case "text-properties":
		s.position = cmp.Or(e.Attribute("text-position"), s.position)
		s.fontName = cmp.Or(e.Attribute("font-name"), e.Attribute("font-family"), s.fontName)
	case "table-properties":
		s.hidesTable = e.Attribute("display") == "false"
	case "default-style", "number-style", "percentage-style", "currency-style", "text-style", "list-style":
		return zipxml.ErrSkip // their properties must not go to the style before them
	default:
		return nil
	}
	b.styles[b.currentStyle] = s
	return nil
}

// styleOf returns the style that an element names.
func (b *bookReader) styleOf(e *zipxml.Element, family string) style {
	return b.styles[styleName{family: family, name: e.Attribute("style-name")}]
}

func (b *bookReader) start(e *zipxml.Element) error {
	if b.sheet != nil {
		return b.sheet.start(e)
	}
	switch name := e.Name.Local; {
	case name == "spreadsheet":
		b.isSpreadsheet = true
	case name == "tracked-changes" || name == "dde-links": // former values, and those of other programs
		return zipxml.ErrSkip
	case name == "table" && b.isSpreadsheet:
		return b.startSheet(e)
	}
	return b.takeStyle(e)
}

func (b *bookReader) startSheet(e *zipxml.Element) error {
	// The cells that formulas take from another file are kept in a table with a name such as 'file:///a.ods'#Sheet1.
	name := e.Attribute("name")
	if strings.HasPrefix(name, "'") && strings.Contains(name, "'#") {
		return zipxml.ErrSkip
	}
	b.Tabs = append(b.Tabs, grid.Tab{Name: name, Hidden: b.styleOf(e, "table").hidesTable})
	b.sheet = &sheetReader{Builder: grid.NewBuilder(&b.Budget), book: b, line: 1}
	return b.Count(grid.CellsPerTab)
}

func (b *bookReader) text(data []byte) {
	if b.sheet != nil {
		b.sheet.addText(string(data))
	}
}

func (b *bookReader) end(name string) error {
	if b.sheet == nil {
		return nil
	}
	if name != "table" {
		return b.sheet.end(name)
	}
	sheet, err := b.sheet.Finish()
	b.Tabs[len(b.Tabs)-1].Read = func() (*grid.Sheet, error) { return sheet, nil }
	b.sheet = nil
	return err
}
