// Package xls reads the stored values of a workbook of Excel 5 to 2003: the formats BIFF5 and BIFF8 of [MS-XLS].
// A library opens the compound file. The records in it are read here, since a reader of unattended input has to bound
// its memory by the limits of package grid, turn any damage into an error, and keep the fonts that mark footnotes,
// and we know of no library in Go that does.
//
// The records of the whole workbook come first, and then those of each sheet. Start with Open, and then read readSheet.
package xls

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"congener/internal/grid"
	"congener/internal/lists"
	"congener/internal/text"
)

// The versions of the format, as the record BOF gives them.
const (
	biff5 = 0x0500
	biff8 = 0x0600
)

// workbook is an open workbook, with what all its sheets share.
type workbook struct {
	grid.Book
	budget  grid.Budget
	version int
	// codePage is the encoding of the texts in BIFF5.
	codePage encoding.Encoding
	sheets   []sheetEntry

	// Cells and texts refer to these by index.
	fonts       []grid.Font
	sharedTexts []string
	// styles holds the id of each style's format.
	styles  []int
	formats map[int]grid.Format
}

// sheetEntry is a sheet in the workbook's list.
type sheetEntry struct {
	name string
	// offset is where its records begin in the stream.
	offset int
	hidden bool
	// hasData is false for a chart, and for a sheet or module of macros.
	hasData bool
}

// Open reads all of a workbook but its sheets.
func Open(data []byte, limits grid.Limits) (*grid.Book, error) {
	stream := data
	if !IsStream(data) {
		var err error
		if stream, err = workbookStream(data); err != nil {
			return nil, err
		}
	}
	b := &workbook{budget: grid.Budget{Limits: limits}, codePage: charmap.Windows1252, formats: grid.BuiltInFormats()}
	if err := walk(stream, b.takeRecord); err != nil {
		return nil, err
	}
	if err := b.addTabs(stream); err != nil {
		return nil, err
	}
	return &b.Book, nil
}

// takeRecord reads a record of the whole workbook.
func (b *workbook) takeRecord(r *record) error {
	switch r.kind {
	case kindBOF:
		if b.version = r.uint16(); b.version != biff5 && b.version != biff8 {
			return errors.New("its version of the format is unknown")
		}
	case kindFilePass:
		return grid.ErrEncrypted
	case kindCodePage:
		b.setCodePage(r.uint16())
	case kindDate1904:
		b.Date1904 = r.uint16() == 1
	case kindFont:
		b.addFont(r)
		return b.budget.Count(1)
	case kindFormat:
		id, length := r.uint16(), r.uint16
		if b.version == biff5 {
			length = r.uint8
		}
		b.formats[id] = grid.FormatOf(b.spell(b.text(r, length())))
	case kindXF:
		r.skip(2) // the font
		b.styles = append(b.styles, r.uint16())
		return b.budget.Count(1)
	case kindBoundSheet:
		const visibilityBits, worksheet = 0x03, 0
		entry := sheetEntry{offset: int(r.uint32()), hidden: r.uint8()&visibilityBits != 0, hasData: r.uint8() == worksheet}
		entry.name = b.spell(b.text(r, r.uint8()))
		b.sheets = append(b.sheets, entry)
		return b.budget.Count(1)
	case kindSST:
		return b.readSharedTexts(r)
	}
	return nil
}

// setCodePage takes the number of a code page. An unknown one leaves Windows-1252, which has the same digits and Latin letters.
func (b *workbook) setCodePage(number int) {
	const macintosh, macintoshInExcel = 10000, 0x8000
	if number == macintosh || number == macintoshInExcel {
		b.codePage = charmap.Macintosh
	} else if known, err := text.Encoding("cp" + strconv.Itoa(number)); err == nil {
		b.codePage = known
	}
}

func (b *workbook) addFont(r *record) {
	const superscript = 1
	r.skip(8) // height, flags, color and weight
	const subscript = 2
	script := r.uint16()
	r.skip(4) // underline, family, character set and a spare byte
	name := b.spell(b.text(r, r.uint8()))
	b.fonts = append(b.fonts, grid.Font{Raised: script == superscript, Lowered: script == subscript, Symbol: grid.IsSymbolFont(name)})
}

// font returns a font by its index. No font has the index 4.
func (b *workbook) font(index int) grid.Font {
	const unusedIndex = 4
	if index > unusedIndex {
		index--
	}
	if index >= len(b.fonts) {
		return grid.Font{}
	}
	return b.fonts[index]
}

// formatOfStyle returns the format of a cell by the index of its style.
func (b *workbook) formatOfStyle(index int) grid.Format {
	if index >= len(b.styles) {
		return grid.Plain
	}
	return b.formats[b.styles[index]]
}

// readSharedTexts reads the table of texts. Some programs count them wrongly, so it may end early.
func (b *workbook) readSharedTexts(r *record) error {
	r.skip(4) // how often cells use them
	for count := r.uint32(); count > 0 && r.hasMore(); count-- {
		b.sharedTexts = append(b.sharedTexts, b.spell(r.unicodeText(r.uint16())))
		if err := b.budget.Allow(len(b.sharedTexts)); err != nil {
			return err
		}
	}
	return nil
}

// addTabs gives each sheet the stream up to the next sheet, so that no record is read twice, whatever the offsets say.
func (b *workbook) addTabs(stream []byte) error {
	sheets := lists.Filter(b.sheets, func(entry sheetEntry) bool { return entry.hasData })
	offsets := append(lists.Map(sheets, func(entry sheetEntry) int { return entry.offset }), math.MaxInt)
	slices.Sort(offsets)
	within := func(offset int) int { return min(max(offset, 0), len(stream)) }
	for _, entry := range sheets {
		i, _ := slices.BinarySearch(offsets, entry.offset)
		if offsets[i+1] == entry.offset {
			return fmt.Errorf("the sheet %q has no content of its own", entry.name)
		}
		records := stream[within(entry.offset):within(offsets[i+1])]
		read := func() (*grid.Sheet, error) { return b.readSheet(records) }
		b.Tabs = append(b.Tabs, grid.Tab{Name: entry.name, Hidden: entry.hidden, Read: read})
	}
	return nil
}
