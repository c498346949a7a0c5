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
	"strconv"
	"strings"

	"congener/internal/vle"
)

// The types below are the parts of ThermoML (Frenkel et al. 2006, doi:10.1351/pac200678030541) that hold VLE.

type mlRegNum struct {
	Number string `xml:"nOrgNum"`
	CAS    string `xml:"nCASRNum"`
}

func (r mlRegNum) key() string { return strings.TrimSpace(cmp.Or(r.Number, r.CAS)) }

type mlCompound struct {
	RegNum   mlRegNum `xml:"RegNum"`
	InChIKey string   `xml:"sStandardInChIKey"`
	Names    []string `xml:"sCommonName"`
	IUPAC    string   `xml:"sIUPACName"`
	Formula  string   `xml:"sFormulaMolec"`
}

type mlCitation struct {
	DOI     string   `xml:"sDOI"`
	Authors []string `xml:"sAuthor"`
	Year    string   `xml:"yrPubYr"`
}

// mlChoice is an element with one child of any name, such as <eTemperature>Temperature, K</eTemperature>.
type mlChoice struct {
	Child struct {
		Text     string `xml:",chardata"`
		Property string `xml:"ePropName"`
	} `xml:",any"`
}

type mlUncertainty struct {
	Standard         float64 `xml:"nStdUncertValue"`
	Expanded         float64 `xml:"nExpandUncertValue"`
	CombinedStandard float64 `xml:"nCombStdUncertValue"`
	CombinedExpanded float64 `xml:"nCombExpandUncertValue"`
}

type mlBlock struct {
	Components []mlRegNum `xml:"Component>RegNum"`
	Phases     []string   `xml:"PhaseID>ePhase"`
	Properties []struct {
		Number       int      `xml:"nPropNumber"`
		Group        mlChoice `xml:"Property-MethodID>PropertyGroup"`
		RegNum       mlRegNum `xml:"Property-MethodID>RegNum"`
		Phase        string   `xml:"PropPhaseID>ePropPhase"`
		Presentation string   `xml:"ePresentation"`
	} `xml:"Property"`
	Constraints []struct {
		Type        mlChoice      `xml:"ConstraintID>ConstraintType"`
		RegNum      mlRegNum      `xml:"ConstraintID>RegNum"`
		Phase       string        `xml:"ConstraintPhaseID>eConstraintPhase"`
		Value       string        `xml:"nConstraintValue"`
		Uncertainty mlUncertainty `xml:"ConstrUncertainty"`
	} `xml:"Constraint"`
	Variables []struct {
		Number int      `xml:"nVarNumber"`
		Type   mlChoice `xml:"VariableID>VariableType"`
		RegNum mlRegNum `xml:"VariableID>RegNum"`
		Phase  string   `xml:"VarPhaseID>eVarPhase"`
	} `xml:"Variable"`
	Rows []mlRow `xml:"NumValues"`
	line int
}

type mlRow struct {
	mlRowValues
	line int
}

type mlRowValues struct {
	Variables []struct {
		Number      int           `xml:"nVarNumber"`
		Value       string        `xml:"nVarValue"`
		Uncertainty mlUncertainty `xml:"VarUncertainty"`
	} `xml:"VariableValue"`
	Properties []struct {
		Number      int           `xml:"nPropNumber"`
		Value       string        `xml:"nPropValue"`
		Uncertainty mlUncertainty `xml:"PropUncertainty"`
		Combined    mlUncertainty `xml:"CombinedUncertainty"`
	} `xml:"PropertyValue"`
}

// mlStream passes on a document's tokens, refuses deep nesting, and notes the line of each row.
type mlStream struct {
	raw      *xml.Decoder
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
			s.rowLines = append(s.rowLines, s.line())
		}
	case xml.EndElement:
		s.depth--
	}
	return token, err
}

func (s *mlStream) line() int {
	line, _ := s.raw.InputPos()
	return line
}

// thermoML reads a document one block at a time, and keeps only the values of its equilibria.
func (r *reader) thermoML(content string) error {
	r.Format = "ThermoML"
	stream := &mlStream{raw: xml.NewDecoder(strings.NewReader(content))}
	stream.raw.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil } // it is decoded already
	decoder := xml.NewTokenDecoder(stream)
	d := &mlDocument{reader: r, compounds: map[string]string{}, skipped: map[string]int{}}
	for {
		token, err := decoder.Token()
		if start, ok := token.(xml.StartElement); ok {
			err = d.element(decoder, stream, &start)
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return fmt.Errorf("line %d: %w", stream.line(), err)
		}
	}
	d.join()
	var counts []string
	for _, name := range slices.Sorted(maps.Keys(d.skipped)) {
		counts = append(counts, fmt.Sprintf("%s (%d)", name, d.skipped[name]))
	}
	if counts != nil {
		r.report(vle.Origin{File: r.name}.Problem(vle.Info, "passed over blocks of other properties: %s", strings.Join(counts, "; ")))
	}
	if r.Readings == nil {
		r.report(vle.Origin{File: r.name}.Problem(vle.Warning, "the file holds no vapor-liquid equilibria"))
	}
	return nil
}

type mlDocument struct {
	*reader
	source    string
	compounds map[string]string // names by registry number
	tables    []*mlTable
	skipped   map[string]int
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
		d.compounds[c.RegNum.key()] = d.nameOf(&c)
		return err
	case name == "PureOrMixtureData":
		b := mlBlock{line: stream.line()}
		stream.rowLines = nil
		if err := decoder.DecodeElement(&b, start); err != nil {
			return err
		}
		for i := range b.Rows {
			b.Rows[i].line = stream.rowLines[i]
		}
		d.add(&b)
		return nil
	case name == "ReactionData":
		d.skipped["Reaction data"]++
	}
	return decoder.Skip()
}

var (
	racemicPrefix = regexp.MustCompile(`^\((?:\+-|\+/-|±|\.\+-\.|RS)\)-`)
	elementCount  = regexp.MustCompile(`([A-Z][a-z]?)(\d*)`)
)

// nameOf returns an identifier that the catalog knows, or else a name. A name counts only if the formulas agree.
func (d *mlDocument) nameOf(c *mlCompound) string {
	identifiers := []string{strings.TrimSpace(c.InChIKey)}
	if cas := strings.TrimSpace(c.RegNum.CAS); len(cas) > 4 {
		identifiers = append(identifiers, cas[:len(cas)-3]+"-"+cas[len(cas)-3:len(cas)-1]+"-"+cas[len(cas)-1:])
	}
	names := append(slices.Clone(c.Names), c.IUPAC)
	for _, id := range slices.Concat(identifiers, names) {
		id = racemicPrefix.ReplaceAllString(strings.TrimSpace(id), "")
		if known := d.compound(id); known != nil && (c.Formula == "" || known.Formula == "" || maps.Equal(atoms(c.Formula), atoms(known.Formula))) {
			return known.CAS
		}
	}
	name := strings.TrimSpace(cmp.Or(names[0], c.InChIKey, c.Formula, "compound "+c.RegNum.key()))
	if d.compound(name) != nil {
		name += " (" + c.Formula + ")" // it must not pass for the catalog's compound of another formula
	}
	return name
}

func atoms(formula string) map[string]int {
	counts := map[string]int{}
	for _, m := range elementCount.FindAllStringSubmatch(formula, -1) {
		n, _ := strconv.Atoi(m[2]) // no number is one atom
		counts[m[1]] += max(n, 1)
	}
	return counts
}
