// Package zipxml reads the zip archives of XML files, called parts, in which office programs save workbooks and documents.
// It streams each part, under the limits of package grid.
package zipxml

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"path"
	"strings"

	"congener/internal/grid"
)

// Archive is an open archive, with the budget of all that is read from it.
type Archive struct {
	grid.Budget
	// parts holds the files by the names that partName gives them.
	parts map[string]*zip.File
}

// Open reads the list of an archive's parts.
func Open(data []byte, limits grid.Limits) (*Archive, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, err
	}
	a := &Archive{Budget: grid.Budget{Limits: limits}, parts: map[string]*zip.File{}}
	var unpacked uint64
	for _, f := range archive.File {
		a.parts[partName(f.Name)] = f
		// The stated sizes can be trusted, since reading fails on a part that is longer. The min keeps the sum from overflowing.
		unpacked += min(f.UncompressedSize64, limits.UnpackedBytes+1)
	}
	if unpacked > limits.UnpackedBytes {
		return nil, fmt.Errorf("it unpacks to %w of %d MB", grid.ErrLimit, limits.UnpackedBytes>>20)
	}
	return a, nil
}

// Has reports whether the archive has a part.
func (a *Archive) Has(part string) bool { return a.parts[partName(part)] != nil }

// partName returns one spelling of a path within the archive, since programs differ in case and in slashes.
func partName(name string) string {
	name = path.Clean(strings.ReplaceAll(name, `\`, "/"))
	return strings.ToLower(strings.TrimPrefix(name, "/"))
}

// Relationship is a link from one part to another (ECMA-376, part 2).
type Relationship struct {
	ID string
	// Kind is the last element of the link's type, such as "styles".
	Kind string
	// Target is the name of the other part.
	Target string
}

// Relationships returns the links from a part or, for "", those from the archive itself.
func (a *Archive) Relationships(part string) ([]Relationship, error) {
	var all []Relationship
	folder, name := path.Split(part)
	start := func(e *Element) error {
		if e.Name.Local == "Relationship" {
			target := e.Attribute("Target")
			if !strings.HasPrefix(target, "/") {
				target = folder + target
			}
			all = append(all, Relationship{ID: e.Attribute("Id"), Kind: path.Base(e.Attribute("Type")), Target: partName(target)})
		}
		return a.Count(1)
	}
	err := a.Walk(folder+"_rels/"+name+".rels", Visitor{Start: start})
	return all, err
}

// Target returns the part to which the first link of a kind leads or, lacking one, the usual name of such a part.
func Target(all []Relationship, kind, usual string) string {
	for _, r := range all {
		if r.Kind == kind {
			return r.Target
		}
	}
	return usual
}

// MainPart returns the part that the archive names as its workbook or document, or else the usual name.
func (a *Archive) MainPart(usual string) string {
	top, _ := a.Relationships("") // some programs write no such links
	return Target(top, "officeDocument", usual)
}
