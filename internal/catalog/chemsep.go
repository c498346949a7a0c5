package catalog

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"congener/internal/text"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// coulombMetersPerDebye converts ChemSep's dipoles. Its amounts are in kmol, and its pressures in Pa.
const coulombMetersPerDebye = 3.33564e-30

type chemSepValue struct {
	Text string `xml:"value,attr"`
}

type chemSepEquation struct {
	Number        chemSepValue `xml:"eqno"`
	A, B, C, D, E chemSepValue
	Tmin, Tmax    chemSepValue
}

type chemSepGroups struct {
	Groups []struct {
		ID    int `xml:"id,attr"`
		Count int `xml:"value,attr"`
	} `xml:"group"`
}

// chemSepCompound has the elements of a <compound> that a fit can use.
type chemSepCompound struct {
	CompoundID, CAS, StructureFormula, Family                chemSepValue
	MolecularWeight, NormalBoilingPointTemperature           chemSepValue
	CriticalTemperature, CriticalPressure, AcentricityFactor chemSepValue
	DipoleMoment, UniquacR, UniquacQ                         chemSepValue
	VaporPressure, AntoineVaporPressure, HeatOfVaporization  chemSepEquation
	UnifacVLE, ModifiedUnifac                                chemSepGroups
	// err is the first value that is no number.
	err error
}

var chemSepRelease = regexp.MustCompile(`ChemSep v?[\d.]+`)

// readChemSep reads the pure-component XML of ChemSep, by Harry Kooijman and Ross Taylor.
func readChemSep(data []byte) ([]*vle.Compound, error) {
	content, _, err := text.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("this is not ChemSep's XML: %w", err)
	}
	decoder := text.NewXMLDecoder(content)
	var compounds []*vle.Compound
	source := ""
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch start, isStart := token.(xml.StartElement); {
		case !isStart:
		case source == "" && start.Name.Local != "compounds":
			return nil, fmt.Errorf("this is not ChemSep's XML: its root is <%s> and not <compounds>", start.Name.Local)
		case source == "":
			source = chemSepSource(&start)
		case start.Name.Local == "compound":
			var entry chemSepCompound
			err = decoder.DecodeElement(&entry, &start)
			if compound := entry.compound(source); compound != nil {
				compounds = append(compounds, compound)
			}
			err = cmp.Or(err, entry.err)
		}
		switch {
		case errors.Is(err, io.EOF) && compounds == nil, err != nil && source == "":
			return nil, errors.New("this is not ChemSep's XML, or it has no compound with a CAS number. A catalog of tables is given by its folder")
		case errors.Is(err, io.EOF):
			return compounds, nil
		case err != nil:
			return nil, fmt.Errorf("it is damaged, from line %d: %w", line, err)
		}
	}
}

func chemSepSource(root *xml.StartElement) string {
	for _, a := range root.Attr {
		if a.Name.Local == "library" && a.Value != "" {
			return cmp.Or(chemSepRelease.FindString(a.Value), a.Value)
		}
	}
	return "ChemSep"
}

// number is missing where the element is.
func (e *chemSepCompound) number(v chemSepValue) vle.Opt {
	if strings.TrimSpace(v.Text) == "" {
		return vle.Opt{}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(v.Text), 64)
	if err != nil || !vle.Some(n).OK {
		e.err = cmp.Or(e.err, fmt.Errorf("%s: %q is not a number", e.CompoundID.Text, v.Text))
	}
	return vle.Some(n)
}

func (e *chemSepCompound) positive(v chemSepValue, factor float64) vle.Opt {
	n := e.number(v).V * factor
	return vle.Opt{V: max(0, vle.Tidy(n)), OK: n > 0}
}

// compound returns nil for an entry without a valid CAS number, such as a pseudo-component.
func (e *chemSepCompound) compound(source string) *vle.Compound {
	cas, err := CheckCAS(strings.TrimSpace(e.CAS.Text))
	if err != nil {
		return nil
	}
	c := &vle.Compound{
		Component: vle.Component{Name: cmp.Or(strings.ToLower(strings.TrimSpace(e.CompoundID.Text)), cas), CAS: cas},
		Formula:   ParseFormula(e.StructureFormula.Text).Hill(), MolarMassGMol: e.positive(e.MolecularWeight, 1), BoilingK: e.positive(e.NormalBoilingPointTemperature, 1),
		CriticalK: e.positive(e.CriticalTemperature, 1), CriticalKPa: e.positive(e.CriticalPressure, 1e-3), Acentric: e.number(e.AcentricityFactor),
		Groups: map[string][]vle.GroupCount{}, Origins: originsOf(source),
	}
	c.Family = chemSepFamily(e.Family.Text, c.Formula)
	if dipole := e.number(e.DipoleMoment); dipole.OK {
		c.DipoleDebye = vle.Some(dipole.V / coulombMetersPerDebye)
	}
	if r, q := e.positive(e.UniquacR, 1), e.positive(e.UniquacQ, 1); r.OK && q.OK {
		c.Size = thermo.Size{R: r.V, Q: q.V, QPrime: q.V}
	}
	if c.BoilingK.OK {
		c.VaporizationJPerMol = e.vaporizationJPerMol(c.BoilingK.V)
	}
	for i, equation := range []*chemSepEquation{&e.VaporPressure, &e.AntoineVaporPressure} {
		if v, ok := e.vaporPressure(equation); ok {
			v.Source = source + [...]string{"", ", Antoine"}[i]
			c.Equations = append(c.Equations, v)
		}
	}
	if groups := standardGroups(e.UnifacVLE, originalGroup); groups != nil {
		c.Groups[Original] = groups
	}
	// Its Dortmund groups often give a branched alcohol the wrong one of three OH groups.
	if groups := standardGroups(e.ModifiedUnifac, func(id int) int { return id }); groups != nil && !isBranchedAlcohol(e.Family.Text) {
		c.Groups[Dortmund] = groups
	}
	return c
}

func isBranchedAlcohol(family string) bool { return family == "46" }

// vaporPressure takes the two forms that are documented; for any other the Antoine entry serves. A missing coefficient is 0.
func (e *chemSepCompound) vaporPressure(q *chemSepEquation) (thermo.VaporPressure, bool) {
	v := thermo.VaporPressure{TMinK: e.number(q.Tmin).V, TMaxK: e.number(q.Tmax).V}
	coefficients := []float64{e.number(q.A).V, e.number(q.B).V, e.number(q.C).V, e.number(q.D).V, e.number(q.E).V}
	switch e.number(q.Number).V {
	case 101:
		v.Form, v.Coefficients = thermo.DIPPR101, coefficients
	case 10:
		v.Form, v.Coefficients = thermo.AntoineLn, coefficients[:3]
	}
	return v, v.Form != "" && coefficients[1] != 0
}

// vaporizationJPerMol evaluates equation 106, A (1 − Tr)^(B + C Tr + D Tr² + E Tr³).
func (e *chemSepCompound) vaporizationJPerMol(tK float64) vle.Opt {
	q, reduced := &e.HeatOfVaporization, tK/e.number(e.CriticalTemperature).V
	if e.number(q.Number).V != 106 || !(reduced < 1) {
		return vle.Opt{}
	}
	exponent := e.number(q.B).V + reduced*(e.number(q.C).V+reduced*(e.number(q.D).V+reduced*e.number(q.E).V))
	return vle.Some(e.number(q.A).V * math.Pow(1-reduced, exponent) / 1000)
}

// originalGroup maps ChemSep's numbers to the standard ones, from which most are off by one. It is 0 where the match is unknown.
func originalGroup(id int) int {
	switch {
	case id <= 8, slices.Contains([]int{72, 77, 97, 100, 102, 103, 106, 118}, id):
		return id
	case id >= 10 && id <= 70:
		return id - 1
	}
	return 0
}

// standardGroups is nil unless every group can be mapped.
func standardGroups(given chemSepGroups, standard func(id int) int) (groups []vle.GroupCount) {
	for _, g := range given.Groups {
		if standard(g.ID) < 1 || g.Count < 1 {
			return nil
		}
		groups = append(groups, vle.GroupCount{ID: standard(g.ID), Count: g.Count})
	}
	return groups
}

// chemSepFamilies is inferred from the members of each code.
var chemSepFamilies = map[string][]string{
	"aldehyde": {"25"}, "ketone": {"26"}, "alcohol": {"27", "46", "47"}, vle.CarboxylicAcid: {"50", "51", "52", "53"}, "ester": {"55", "56", "57", "59"},
	"ether": {"61", "62", "63"}, "water": {"84"}, "nitrile": {"38"}, "halogenated": {"29", "30", "31", "65"}, "sulfur compound": {"41", "42"},
}

func chemSepFamily(code, formula string) string {
	for family, codes := range chemSepFamilies {
		// Sulfur hexafluoride is filed among the formates.
		if slices.Contains(codes, code) && (family != "ester" || strings.Contains(formula, "O")) {
			return family
		}
	}
	return ""
}
