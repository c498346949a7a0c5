// Package xlsx reads the stored values of a workbook (ECMA-376, part 1) in one streaming pass over each sheet.
// Excelize would not do: it gives memory to every formatted cell, tells a formula without a value from an
// empty cell only by loading the whole sheet, and refuses a sheet whose name Excel would not have allowed.
//
// A workbook is a zip archive of XML files, which are called parts. Start with Open, which reads the parts that all sheets
// share, and then read readSheet.
package xlsx

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/grid"
	"congener/internal/zipxml"
)

// workbook is an open workbook, with what all its sheets share.
type workbook struct {
	grid.Book
	*zipxml.Archive

	// sharedTexts holds the texts to which cells refer by index.
	sharedTexts []string
	// styleFormats holds the format of each style, to which cells refer by index too.
	styleFormats []grid.Format
	calculation  grid.Calculation
}

// Open reads all of a workbook but its sheets.
func Open(data []byte, limits grid.Limits) (*grid.Book, error) {
	archive, err := zipxml.Open(data, limits)
	if err != nil {
		return nil, err
	}
	b := &workbook{Archive: archive}

	// Each part is found by its relationship or, lacking one, by the name that Excel gives it.
	main := b.MainPart("xl/workbook.xml")
	related, err := b.Relationships(main)
	if err != nil {
		return nil, err
	}
	// Only a program that calculates keeps the order in which it does so.
	if b.Has(zipxml.Target(related, "calcChain", "xl/calcChain.xml")) {
		b.calculation = grid.Calculated
	}
	if err := b.readTabs(main, related); err != nil {
		return nil, err
	}
	// A workbook need not have shared texts or styles.
	if part := zipxml.Target(related, "sharedStrings", "xl/sharedStrings.xml"); b.Has(part) {
		if err := b.readSharedTexts(part); err != nil {
			return nil, err
		}
	}
	if part := zipxml.Target(related, "styles", "xl/styles.xml"); b.Has(part) {
		return &b.Book, b.readFormats(part)
	}
	return &b.Book, nil
}

// kindsWithoutData are the kinds of sheet that hold a chart, a dialog or macros.
var kindsWithoutData = []string{"chartsheet", "dialogsheet", "xlMacrosheet", "xlIntlMacrosheet"}

// readTabs reads the main part, which lists the sheets.
func (b *workbook) readTabs(part string, related []zipxml.Relationship) error {
	links := map[string]zipxml.Relationship{}
	for _, r := range related {
		links[r.ID] = r
	}
	taken := map[string]bool{}
	addTab := func(e *zipxml.Element) error {
		// A module of macros is listed as a sheet with no link.
		id := e.Attribute("id")
		if id == "" || slices.Contains(kindsWithoutData, links[id].Kind) {
			return nil
		}
		part := cmp.Or(links[id].Target, id) // a link that leads nowhere costs only its sheet
		read := func() (*grid.Sheet, error) { return b.readSheet(part) }
		tab := grid.Tab{Name: e.Attribute("name"), Hidden: cmp.Or(e.Attribute("state"), "visible") != "visible", Read: read}
		// A part that served many sheets would be read many times, in spite of the limit on the unpacked size.
		if taken[part] {
			return fmt.Errorf("the sheet %q has no content of its own", tab.Name)
		}
		taken[part] = true
		b.Tabs = append(b.Tabs, tab)
		return b.Allow(len(b.Tabs))
	}
	start := func(e *zipxml.Element) error {
		switch name := e.Name.Local; {
		case name == "sheet":
			return addTab(e)
		case name == "workbookPr":
			b.Date1904 = b.Date1904 || e.IsTrue("date1904")
		case name == "calcPr" && e.IsTrue("fullCalcOnLoad"):
			b.calculation = grid.Postponed
		case name == "fileVersion" && e.Attribute("appName") == "Calc": // LibreOffice
			b.calculation = grid.Calculated
		}
		return nil
	}
	return b.Walk(part, zipxml.Visitor{Start: start})
}

// readSharedTexts reads the table of texts, each of which is an element <si>.
func (b *workbook) readSharedTexts(part string) error {
	var text richText
	end := func(name string) error {
		text.end(name)
		if name != "si" {
			return nil
		}
		b.sharedTexts = append(b.sharedTexts, text.Take())
		// A text is counted with the cells that use it. But there may not be more texts than there may be cells.
		return b.Allow(len(b.sharedTexts))
	}
	return b.Walk(part, zipxml.Visitor{Start: text.start, Text: text.add, End: end})
}
