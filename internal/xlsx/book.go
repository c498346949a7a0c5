// Package xlsx reads the stored values of a workbook (ECMA-376, part 1) in one streaming pass over each sheet.
// Excelize would not do: it gives memory to every formatted cell, tells a formula without a value from an
// empty cell only by loading the whole sheet, and refuses a sheet whose name Excel would not have allowed.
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
)

// Limits bound a whole workbook, but for Rows, which bounds each sheet.
type Limits struct {
	UnpackedBytes      uint64
	Rows, Cells, Depth int
}

// ErrLimit marks a workbook that passes one of its limits.
var ErrLimit = errors.New("more than the limit")

// Book is an open workbook.
type Book struct {
	Tabs []Tab
	// Date1904 means that serial numbers count days from 1904, and not from 1900.
	Date1904 bool

	limits  Limits
	cells   int
	parts   map[string]*zip.File // by lowercase name
	texts   []string
	formats []Format // by style
}

// Tab is a sheet that has not been read yet.
type Tab struct {
	Name   string
	Hidden bool
	part   string
}

type relationship struct {
	ID, Type, Target string
}

// Open reads all of a workbook but its sheets.
func Open(data []byte, limits Limits) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, err
	}
	b := &Book{limits: limits, parts: map[string]*zip.File{}}
	var unpacked uint64
	for _, f := range archive.File {
		b.parts[partName(f.Name)] = f
		// The reader fails on a part that is longer than it claims.
		unpacked += min(f.UncompressedSize64, limits.UnpackedBytes+1)
	}
	if unpacked > limits.UnpackedBytes {
		return nil, fmt.Errorf("it unpacks to %w of %d MB", ErrLimit, limits.UnpackedBytes>>20)
	}
	top, _ := b.relationships("") // without them, the usual name is tried
	main := cmp.Or(targetOfType(top, "officeDocument"), "xl/workbook.xml")
	related, err := b.relationships(main)
	if err != nil {
		return nil, err
	}
	if err := b.readTabs(main, related); err != nil {
		return nil, err
	}
	if part := cmp.Or(targetOfType(related, "sharedStrings"), "xl/sharedstrings.xml"); b.parts[part] != nil {
		if err := b.readTexts(part); err != nil {
			return nil, err
		}
	}
	if part := cmp.Or(targetOfType(related, "styles"), "xl/styles.xml"); b.parts[part] != nil {
		return b, b.readFormats(part)
	}
	return b, nil
}

func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(path.Clean(strings.ReplaceAll(name, `\`, "/")), "/"))
}

// relationships returns those of a part, with their targets as names of parts.
func (b *Book) relationships(part string) (all []relationship, err error) {
	folder, name := path.Split(part)
	err = b.walk(folder+"_rels/"+name+".rels", func(e *xml.StartElement) error {
		if e.Name.Local == "Relationship" {
			target := attribute(e, "Target")
			if !strings.HasPrefix(target, "/") {
				target = folder + target
			}
			all = append(all, relationship{attribute(e, "Id"), attribute(e, "Type"), partName(target)})
		}
		return b.spend(1)
	}, nil, nil)
	return all, err
}

func targetOfType(all []relationship, kind string) string {
	for _, r := range all {
		if path.Base(r.Type) == kind {
			return r.Target
		}
	}
	return ""
}

func (b *Book) readTabs(part string, related []relationship) error {
	targets := map[string]string{}
	for _, r := range related {
		targets[r.ID] = r.Target
	}
	taken := map[string]bool{}
	return b.walk(part, func(e *xml.StartElement) error {
		switch e.Name.Local {
		case "workbookPr":
			b.Date1904 = b.Date1904 || isTrue(attribute(e, "date1904"))
		case "sheet":
			tab := Tab{Name: attribute(e, "name"), Hidden: cmp.Or(attribute(e, "state"), "visible") != "visible", part: targets[attribute(e, "id")]}
			if taken[tab.part] {
				return fmt.Errorf("the sheet %q has no content of its own", tab.Name)
			}
			b.Tabs, taken[tab.part] = append(b.Tabs, tab), true
		}
		return nil
	}, nil, nil)
}

func (b *Book) readTexts(part string) error {
	var text richText
	return b.walk(part, func(e *xml.StartElement) error {
		text.open(e.Name.Local)
		return nil
	}, text.add, func(name string) error {
		text.close(name)
		if name != "si" {
			return nil
		}
		b.texts = append(b.texts, text.take())
		if len(b.texts) > b.limits.Cells {
			return b.spend(len(b.texts))
		}
		return nil
	})
}

// spend counts cells against their limit.
func (b *Book) spend(cells int) error {
	b.cells += cells
	if b.cells > b.limits.Cells {
		return fmt.Errorf("it has %w of %d cells", ErrLimit, b.limits.Cells)
	}
	return nil
}
