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

// mlStream passes on a document's tokens, refuses deep nesting, and notes the line of each row.
type mlStream struct {
	raw      mlTokens
	depth    int
	rowLines []int
}

func (s *mlStream) Token() (xml.Token, error) {
	token, err := s.raw.Token()
	switch t := token.(type) {
	case xml.StartElement:
		s.depth++
		if s.depth > maxXMLDepth {
			return nil, fmt.Errorf("elements are nested deeper than the limit of %d", maxXMLDepth)
		}
		if t.Name.Local == "NumValues" {
			s.rowLines = append(s.rowLines, s.raw.line())
		}
	case xml.EndElement:
		s.depth--
	}
	return token, err
}

// mlTokens is a document in XML or in JSON.
type mlTokens interface {
	xml.TokenReader
	line() int
}

type xmlTokens struct{ *xml.Decoder }

func (x xmlTokens) line() int {
	line, _ := x.InputPos()
	return line
}

// thermoML reads a document one block at a time, and keeps only the values of its equilibria.
func (r *reader) thermoML(tokens mlTokens) error {
	r.Format = "ThermoML"
	stream := &mlStream{raw: tokens}
	decoder := xml.NewTokenDecoder(stream)
	d := &mlDocument{reader: r, compounds: map[string]string{}, firstKeys: map[string]string{}, formulas: map[string]string{}}
	for {
		token, err := decoder.Token()
		if start, ok := token.(xml.StartElement); ok {
			err = d.element(decoder, stream, &start)
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return fmt.Errorf("line %d: %w", stream.raw.line(), err)
		}
	}
	// In JSON the compounds may come after the blocks that refer to them.
	for _, b := range d.blocks {
		d.add(b)
	}
	d.join()
	if r.Readings == nil {
		r.report(vle.Origin{File: r.name}.Problem(vle.Warning, "the file holds no vapor-liquid equilibria, nor other data that can be fitted"))
	}
	return nil
}

type mlDocument struct {
	*reader
	source string
	// compounds holds the names by each compound's first key, and firstKeys gives that for its others.
	compounds, firstKeys map[string]string
	formulas             map[string]string // by name
	blocks               []*mlBlock
	tables               []*mlTable
}

// key is the same however a compound is referred to, and "" for no compound.
func (d *mlDocument) key(r mlReference) string {
	written := cmp.Or(r.keys()...)
	return cmp.Or(d.firstKeys[written], written)
}

func (d *mlDocument) element(decoder *xml.Decoder, stream *mlStream, start *xml.StartElement) error {
	switch name := start.Name.Local; {
	case stream.depth == 1 && name != "DataReport":
		return fmt.Errorf("this is not ThermoML: its root is <%s> and not <DataReport>", name)
	case stream.depth == 1:
		return nil
	case name == "Citation":
		var c mlCitation
		err := decoder.DecodeElement(&c, start)
		d.source = strings.TrimSpace(c.DOI)
		if d.source == "" && c.Authors != nil {
			surname, _, _ := strings.Cut(c.Authors[0], ",")
			d.source = strings.TrimSpace(surname + " " + c.Year)
		}
		return err
	case name == "Compound":
		var c mlCompound
		err := decoder.DecodeElement(&c, start)
		for _, key := range c.keys() {
			d.firstKeys[key] = c.keys()[0]
		}
		name := d.nameOf(&c)
		d.compounds[d.key(c.mlReference)], d.formulas[name] = name, strings.ReplaceAll(c.Formula, " ", "")
		return err
	case name == "PureOrMixtureData":
		b := mlBlock{line: stream.raw.line()}
		stream.rowLines = nil
		if err := decoder.DecodeElement(&b, start); err != nil {
			return err
		}
		b.lastLine = stream.raw.line()
		for i := range b.Rows {
			b.Rows[i].line = stream.rowLines[i]
		}
		if _, reason := b.phenomenon(); reason != "" {
			d.report(d.problemOf(&b, vle.Info, "passed over a block of %s: %s", reason))
		} else {
			d.blocks = append(d.blocks, &b)
		}
		return nil
	case name == "ReactionData":
		origin := vle.Origin{File: d.name, Row: stream.raw.line()}
		err := decoder.Skip()
		d.report(origin.Problem(vle.Info, "passed over a block of reaction data").Through(stream.raw.line()))
		return err
	}
	return decoder.Skip()
}

var racemicPrefix = regexp.MustCompile(`^\((?:\+-|\+/-|±|\.\+-\.|RS)\)-`)

// nameOf returns an identifier that the catalog knows, or else a name. A name counts only if the formulas agree.
func (d *mlDocument) nameOf(c *mlCompound) string {
	identifiers := []string{strings.TrimSpace(c.InChIKey)}
	if cas := strings.TrimSpace(c.CAS); len(cas) > 4 {
		identifiers = append(identifiers, cas[:len(cas)-3]+"-"+cas[len(cas)-3:len(cas)-1]+"-"+cas[len(cas)-1:])
	}
	names := append(slices.Clone(c.Names), c.IUPAC)
	for _, id := range slices.Concat(identifiers, names) {
		id = racemicPrefix.ReplaceAllString(strings.TrimSpace(id), "")
		if known := d.compound(id); known != nil && (c.Formula == "" || known.Formula == "" || maps.Equal(catalog.ParseFormula(strings.ReplaceAll(c.Formula, " ", "")), catalog.ParseFormula(known.Formula))) {
			return known.CAS
		}
	}
	name := strings.TrimSpace(cmp.Or(names[0], c.InChIKey, c.Formula, "compound "+d.key(c.mlReference)))
	if d.compound(name) != nil {
		name += " (" + c.Formula + ")" // it must not pass for the catalog's compound of another formula
	}
	return name
}
