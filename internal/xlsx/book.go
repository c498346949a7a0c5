// Package xlsx reads the stored values of a workbook (ECMA-376, part 1) in one streaming pass over each sheet.
// Excelize would not do: it gives memory to every formatted cell, tells a formula without a value from an
// empty cell only by loading the whole sheet, and refuses a sheet whose name Excel would not have allowed.
//
// A workbook is a zip archive of XML files, which are called parts. Start with Open, which reads the parts that all sheets
// share, and then read readSheet.
package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"strings"

	"congener/internal/grid"
)

// workbook is an open workbook, with what all its sheets share.
type workbook struct {
	grid.Book

	limits grid.Limits
	// cellsUsed counts against limits.Cells.
	cellsUsed int
	// parts holds the files of the archive, by the names that partName gives them.
	parts map[string]*zip.File
	// sharedTexts holds the texts to which cells refer by index.
	sharedTexts []string
	// styleFormats holds the format of each style, to which cells refer by index too.
	styleFormats []grid.Format
}

// relationship is a link from one part to another.
type relationship struct {
	id string
	// kind is the last element of the link's type, such as "styles".
	kind string
	// target is the name of the other part.
	target string
}

// Open reads all of a workbook but its sheets.
func Open(data []byte, limits grid.Limits) (*grid.Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, err
	}
	b := &workbook{limits: limits, parts: map[string]*zip.File{}}
	var unpacked uint64
	for _, f := range archive.File {
		b.parts[partName(f.Name)] = f
		// The stated sizes can be trusted, since reading fails on a part that is longer. The min keeps the sum from overflowing.
		unpacked += min(f.UncompressedSize64, limits.UnpackedBytes+1)
	}
	if unpacked > limits.UnpackedBytes {
		return nil, fmt.Errorf("it unpacks to %w of %d MB", grid.ErrLimit, limits.UnpackedBytes>>20)
	}

	// Each part is found by its relationship or, lacking one, by the name that Excel gives it.
	top, _ := b.relationships("")
	main := cmp.Or(targetOfKind(top, "officeDocument"), "xl/workbook.xml")
	related, err := b.relationships(main)
	if err != nil {
		return nil, err
	}
	if err := b.readTabs(main, related); err != nil {
		return nil, err
	}
	// A workbook need not have shared texts or styles.
	if part := cmp.Or(targetOfKind(related, "sharedStrings"), "xl/sharedstrings.xml"); b.parts[part] != nil {
		if err := b.readSharedTexts(part); err != nil {
			return nil, err
		}
	}
	if part := cmp.Or(targetOfKind(related, "styles"), "xl/styles.xml"); b.parts[part] != nil {
		return &b.Book, b.readFormats(part)
	}
	return &b.Book, nil
}

// partName returns one spelling of a path within the archive, since programs differ in case and in slashes.
func partName(name string) string {
	name = path.Clean(strings.ReplaceAll(name, `\`, "/"))
	return strings.ToLower(strings.TrimPrefix(name, "/"))
}

// relationships returns the links from a part or, for "", those from the archive itself.
func (b *workbook) relationships(part string) ([]relationship, error) {
	var all []relationship
	folder, name := path.Split(part)
	start := func(e *xml.StartElement) error {
		if e.Name.Local == "Relationship" {
			target := attribute(e, "Target")
			if !strings.HasPrefix(target, "/") {
				target = folder + target
			}
			all = append(all, relationship{id: attribute(e, "Id"), kind: path.Base(attribute(e, "Type")), target: partName(target)})
		}
		return b.countCells(1)
	}
	err := b.walk(folder+"_rels/"+name+".rels", visitor{start: start})
	return all, err
}

// targetOfKind returns the part to which the first link of a kind leads, or "".
func targetOfKind(all []relationship, kind string) string {
	for _, r := range all {
		if r.kind == kind {
			return r.target
		}
	}
	return ""
}

// readTabs reads the main part, which lists the sheets.
func (b *workbook) readTabs(part string, related []relationship) error {
	targets := map[string]string{}
	for _, r := range related {
		targets[r.id] = r.target
	}
	taken := map[string]bool{}
	start := func(e *xml.StartElement) error {
		switch e.Name.Local {
		case "workbookPr":
			b.Date1904 = b.Date1904 || isTrue(attribute(e, "date1904"))
		case "sheet":
			state := cmp.Or(attribute(e, "state"), "visible")
			part := targets[attribute(e, "id")]
			read := func() (*grid.Sheet, error) { return b.readSheet(part) }
			tab := grid.Tab{Name: attribute(e, "name"), Hidden: state != "visible", Read: read}
			// A part that served many sheets would be read many times, in spite of the limit on the unpacked size.
			if taken[part] {
				return fmt.Errorf("the sheet %q has no content of its own", tab.Name)
			}
			taken[part] = true
			b.Tabs = append(b.Tabs, tab)
		}
		return nil
	}
	return b.walk(part, visitor{start: start})
}

// readSharedTexts reads the table of texts, each of which is an element <si>.
func (b *workbook) readSharedTexts(part string) error {
	var text richText
	start := func(e *xml.StartElement) error {
		text.open(e.Name.Local)
		return nil
	}
	end := func(name string) error {
		text.close(name)
		if name != "si" {
			return nil
		}
		b.sharedTexts = append(b.sharedTexts, text.take())
		// A text is counted with the cells that use it. But there may not be more texts than there may be cells.
		if len(b.sharedTexts) > b.limits.Cells {
			return b.errTooManyCells()
		}
		return nil
	}
	return b.walk(part, visitor{start: start, text: text.add, end: end})
}

// countCells counts cells against their limit.
func (b *workbook) countCells(cells int) error {
	b.cellsUsed += cells
	if b.cellsUsed > b.limits.Cells {
		return b.errTooManyCells()
	}
	return nil
}

func (b *workbook) errTooManyCells() error {
	return fmt.Errorf("it has %w of %d cells", grid.ErrLimit, b.limits.Cells)
}
