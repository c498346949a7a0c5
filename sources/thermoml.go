package sources

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/vle"
)

// A ThermoML document becomes readings in four steps:
//
//  1. This file decodes its citation, its compounds and its blocks of data, into the types of thermoml_schema.go.
//  2. thermoml_table.go reduces each block to a table of the values that are read.
//  3. thermoml_join.go joins the tables of each system into points, since a block may hold just one property.
//  4. thermoml_points.go makes readings of the points.

// mlRoot is the name of a document's root element.
const mlRoot = "DataReport"

// mlTokens is a document in XML or in JSON.
type mlTokens interface {
	xml.TokenReader
	// line returns the line of the file that has been reached.
	line() int
}

type xmlTokens struct{ *xml.Decoder }

func (x xmlTokens) line() int {
	line, _ := x.InputPos()
	return line
}

// mlStream passes on a document's tokens, refuses deep nesting, and notes the line of each row of values.
type mlStream struct {
	mlTokens
	depth    int
	rowLines []int
}

// Token implements xml.TokenReader.
func (s *mlStream) Token() (xml.Token, error) {
	token, err := s.mlTokens.Token()
	switch t := token.(type) {
	case xml.StartElement:
		s.depth++
		if s.depth > maxXMLDepth {
			return nil, fmt.Errorf("elements are nested deeper than the limit of %d", maxXMLDepth)
		}
		if t.Name.Local == "NumValues" {
			s.rowLines = append(s.rowLines, s.line())
		}
	case xml.EndElement:
		s.depth--
	}
	return token, err
}

// mlDocument is a ThermoML document that is being read.
type mlDocument struct {
	*reader
	stream  *mlStream
	decoder *xml.Decoder
	// source is the DOI, or else the first author and the year.
	source string
	// mainKeys gives, for each key by which a compound can be referred to, the one key that is used for it here.
	mainKeys map[string]string
	// namesByKey has the CAS number of each compound that the catalog knows, and a name for any other.
	namesByKey     map[string]string
	formulasByName map[string]string
	blocks         []*mlBlock
	tables         []*mlTable
}

// readThermoML reads a document one block at a time, and keeps only the blocks that can be fitted.
func (r *reader) readThermoML(tokens mlTokens) error {
	r.Format = "ThermoML"
	stream := &mlStream{mlTokens: tokens}
	d := &mlDocument{
		reader:         r,
		stream:         stream,
		decoder:        xml.NewTokenDecoder(stream),
		mainKeys:       map[string]string{},
		namesByKey:     map[string]string{},
		formulasByName: map[string]string{},
	}
	for {
		token, err := d.decoder.Token()
		if start, ok := token.(xml.StartElement); ok {
			err = d.readElement(&start)
		}
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", stream.line(), err)
		}
	}
	// The blocks wait for the end, since in JSON the compounds may come after the blocks that refer to them.
	for _, b := range d.blocks {
		d.addTable(b)
	}
	d.joinTables()
	if r.Readings == nil {
		r.report(vle.Origin{File: r.name}.Problem(vle.Warning, "the file holds no vapor-liquid equilibria, nor other data that can be fitted"))
	}
	return nil
}

// keyOf returns a key that is the same however a compound is referred to, and "" for no compound.
func (d *mlDocument) keyOf(r mlReference) string {
	written := r.firstKey()
	return cmp.Or(d.mainKeys[written], written)
}

// readElement enters the root element, or reads or skips one of its children whole.
func (d *mlDocument) readElement(start *xml.StartElement) error {
	name := start.Name.Local
	if d.stream.depth == 1 {
		if name != mlRoot {
			return fmt.Errorf("this is not ThermoML: its root is <%s> and not <%s>", name, mlRoot)
		}
		return nil
	}
	switch name {
	case "Citation":
		return d.readCitation(start)
	case "Compound":
		return d.readCompound(start)
	case "PureOrMixtureData":
		return d.readDataBlock(start)
	case "ReactionData":
		origin := vle.Origin{File: d.name, Row: d.stream.line()}
		err := d.decoder.Skip()
		d.report(origin.Problem(vle.Info, "passed over a block of reaction data").Through(d.stream.line()))
		return err
	}
	return d.decoder.Skip()
}

func (d *mlDocument) readCitation(start *xml.StartElement) error {
	var c mlCitation
	err := d.decoder.DecodeElement(&c, start)
	d.source = strings.TrimSpace(c.DOI)
	if d.source == "" && c.Authors != nil {
		surname, _, _ := strings.Cut(c.Authors[0], ",")
		d.source = strings.TrimSpace(surname + " " + c.Year)
	}
	return err
}

func (d *mlDocument) readCompound(start *xml.StartElement) error {
	var c mlCompound
	err := d.decoder.DecodeElement(&c, start)
	for _, key := range c.keys() {
		d.mainKeys[key] = c.firstKey()
	}
	name := d.nameOf(&c)
	d.namesByKey[d.keyOf(c.mlReference)] = name
	d.formulasByName[name] = c.compactFormula()
	return err
}

func (d *mlDocument) readDataBlock(start *xml.StartElement) error {
	b := &mlBlock{line: d.stream.line()}
	d.stream.rowLines = nil
	if err := d.decoder.DecodeElement(b, start); err != nil {
		return err
	}
	b.lastLine = d.stream.line()
	for i := range b.Rows {
		b.Rows[i].line = d.stream.rowLines[i]
	}
	if _, instead := b.phenomenon(); instead != "" {
		d.reportBlock(b, vle.Info, "passed over a block of %s: %s", b.pointCount(), instead)
	} else {
		d.blocks = append(d.blocks, b)
	}
	return nil
}

// reportBlock reports a problem of all rows of a block.
func (d *mlDocument) reportBlock(b *mlBlock, severity vle.Severity, format string, args ...any) {
	d.report(vle.Origin{File: d.name, Row: b.line}.Problem(severity, format, args...).Through(b.lastLine))
}

var racemicPrefix = regexp.MustCompile(`^\((?:\+-|\+/-|±|\.\+-\.|RS)\)-`)

// nameOf returns the CAS number of a compound that the catalog knows, and a name for any other.
// An identifier counts only if the formulas agree, since a common name may be that of several compounds.
func (d *mlDocument) nameOf(c *mlCompound) string {
	identifiers := []string{c.InChIKey}
	if cas := c.hyphenatedCAS(); cas != "" {
		identifiers = append(identifiers, cas)
	}
	names := append(slices.Clone(c.Names), c.IUPAC)
	for _, id := range slices.Concat(identifiers, names) {
		known := d.compound(racemicPrefix.ReplaceAllString(strings.TrimSpace(id), ""))
		if known != nil && c.formulaAgreesWith(known) {
			return known.CAS
		}
	}
	name := strings.TrimSpace(cmp.Or(names[0], c.InChIKey, c.Formula, "compound "+d.keyOf(c.mlReference)))
	if d.compound(name) != nil {
		name += " (" + c.Formula + ")" // it must not pass for the catalog's compound of another formula
	}
	return name
}

// hyphenatedCAS returns the CAS number, which ThermoML writes as an integer, in its usual form; or "".
func (c *mlCompound) hyphenatedCAS() string {
	const fewestDigits = 5 // as in 64-17-5
	digits := strings.TrimSpace(c.CAS)
	n := len(digits)
	if n < fewestDigits {
		return ""
	}
	return digits[:n-3] + "-" + digits[n-3:n-1] + "-" + digits[n-1:]
}

func (c *mlCompound) compactFormula() string { return strings.ReplaceAll(c.Formula, " ", "") }

// formulaAgreesWith reports whether the two compounds have the same atoms, or one of them has no formula.
func (c *mlCompound) formulaAgreesWith(known *vle.Compound) bool {
	if c.Formula == "" || known.Formula == "" {
		return true
	}
	return maps.Equal(catalog.ParseFormula(c.compactFormula()), catalog.ParseFormula(known.Formula))
}
