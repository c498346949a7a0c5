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

// ChemSep's XML has amounts in kmol, pressures in Pa and dipoles in C m.
const (
	molPerKmol            = 1000
	kPaPerPa              = 1e-3
	coulombMetersPerDebye = 3.33564e-30
)

// ChemSep's numbers of the equations that are read.
const (
	chemSepAntoine      = 10  // exp(A − B/(T + C))
	chemSepDIPPR        = 101 // exp(A + B/T + C ln T + D T^E)
	chemSepVaporization = 106 // A (1 − Tr)^(B + C Tr + D Tr² + E Tr³)
)

// chemSepValue is an element such as <CriticalPressure value="6148000"/>. Its text is "" if the element is missing.
type chemSepValue struct {
	Text string `xml:"value,attr"`
}

// chemSepEquation is a property as a function of temperature. A missing coefficient is 0.
type chemSepEquation struct {
	Number        chemSepValue `xml:"eqno"`
	A, B, C, D, E chemSepValue
	Tmin, Tmax    chemSepValue
}

// chemSepGroups is a compound's subgroups in one kind of UNIFAC.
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
	// err notes the first value that was read and is no number.
	err error
}

var errNotChemSep = errors.New(
	"this is not ChemSep's XML, or it has no compound with a CAS number. A catalog of tables is given by its folder")

// readChemSep reads the pure-component XML of ChemSep, by Harry Kooijman and Ross Taylor.
func readChemSep(data []byte) ([]*vle.Compound, error) {
	content, _, err := text.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("this is not ChemSep's XML: %w", err)
	}
	decoder := text.NewXMLDecoder(content)
	source, err := readChemSepRoot(decoder)
	if err != nil {
		return nil, err
	}
	// Each compound is decoded by itself, so that a fault can be reported with the line at which its compound begins.
	var compounds []*vle.Compound
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "compound" {
			var entry chemSepCompound
			err = decoder.DecodeElement(&entry, &start)
			if compound := entry.compound(source); compound != nil {
				compounds = append(compounds, compound)
			}
			err = cmp.Or(err, entry.err)
		}
		switch {
		case errors.Is(err, io.EOF) && compounds == nil:
			return nil, errNotChemSep
		case errors.Is(err, io.EOF):
			return compounds, nil
		case err != nil:
			return nil, fmt.Errorf("it is damaged, from line %d: %w", line, err)
		}
	}
}

// readChemSepRoot reads up to the root element, and returns the source that it names.
func readChemSepRoot(decoder *xml.Decoder) (source string, err error) {
	for {
		token, err := decoder.Token()
		if err != nil {
			return "", errNotChemSep
		}
		root, isElement := token.(xml.StartElement)
		if !isElement {
			continue
		}
		if root.Name.Local != "compounds" {
			return "", fmt.Errorf("this is not ChemSep's XML: its root is <%s> and not <compounds>", root.Name.Local)
		}
		return chemSepSource(&root), nil
	}
}

var chemSepRelease = regexp.MustCompile(`ChemSep v?[\d.]+`)

// chemSepSource returns the name of the library, shortened to ChemSep's release if it states one.
func chemSepSource(root *xml.StartElement) string {
	for _, a := range root.Attr {
		if a.Name.Local == "library" && a.Value != "" {
			return cmp.Or(chemSepRelease.FindString(a.Value), a.Value)
		}
	}
	return "ChemSep"
}

// number reads a value, which is missing if its element is. Text that is no number is noted in e.err.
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

// positive reads a value and multiplies it by a factor of units. One that is not positive counts as missing.
func (e *chemSepCompound) positive(v chemSepValue, factor float64) vle.Opt {
	n := e.number(v).V * factor
	return vle.Opt{V: max(0, vle.Tidy(n)), OK: n > 0}
}

// compound converts the entry. It returns nil for one without a valid CAS number, such as a pseudo-component.
func (e *chemSepCompound) compound(source string) *vle.Compound {
	cas, err := CheckCAS(strings.TrimSpace(e.CAS.Text))
	if err != nil {
		return nil
	}
	name := strings.ToLower(strings.TrimSpace(e.CompoundID.Text))
	formula := ParseFormula(e.StructureFormula.Text).Hill()
	c := &vle.Compound{
		Component:     vle.Component{Name: cmp.Or(name, cas), CAS: cas},
		Formula:       formula,
		Family:        chemSepFamily(e.Family.Text, formula),
		MolarMassGMol: e.positive(e.MolecularWeight, 1),
		BoilingK:      e.positive(e.NormalBoilingPointTemperature, 1),
		CriticalK:     e.positive(e.CriticalTemperature, 1),
		CriticalKPa:   e.positive(e.CriticalPressure, kPaPerPa),
		Acentric:      e.number(e.AcentricityFactor),
		Groups:        e.groups(),
		Origins:       originsOf(source),
	}
	if dipole := e.number(e.DipoleMoment); dipole.OK {
		c.DipoleDebye = vle.Some(dipole.V / coulombMetersPerDebye)
	}
	if r, q := e.positive(e.UniquacR, 1), e.positive(e.UniquacQ, 1); r.OK && q.OK {
		c.Size = uniquacSize(r.V, q.V)
	}
	if c.BoilingK.OK {
		c.VaporizationJPerMol = e.vaporizationJPerMol(c.BoilingK.V)
	}
	// The Antoine entry serves where the main one has a form that is not documented, or is far off.
	if v, ok := e.vaporPressure(&e.VaporPressure, source); ok {
		c.Equations = append(c.Equations, v)
	}
	if v, ok := e.vaporPressure(&e.AntoineVaporPressure, source+", Antoine"); ok {
		c.Equations = append(c.Equations, v)
	}
	return c
}

// vaporPressure converts an equation. It reports false if the form is not a documented one, or if the entry is left blank.
func (e *chemSepCompound) vaporPressure(q *chemSepEquation, source string) (thermo.VaporPressure, bool) {
	v := thermo.VaporPressure{TMinK: e.number(q.Tmin).V, TMaxK: e.number(q.Tmax).V, Source: source}
	coefficients := []float64{e.number(q.A).V, e.number(q.B).V, e.number(q.C).V, e.number(q.D).V, e.number(q.E).V}
	switch e.number(q.Number).V {
	case chemSepDIPPR:
		v.Form, v.Coefficients = thermo.DIPPR101, coefficients
	case chemSepAntoine:
		v.Form, v.Coefficients = thermo.AntoineLn, coefficients[:3]
	default:
		return v, false
	}
	hasB := coefficients[1] != 0 // no true vapor pressure lacks its term in 1/T
	return v, hasB
}

// vaporizationJPerMol returns the enthalpy of vaporization at tK.
// It is missing unless that is below a known critical temperature.
func (e *chemSepCompound) vaporizationJPerMol(tK float64) vle.Opt {
	q := &e.HeatOfVaporization
	reduced := tK / e.number(e.CriticalTemperature).V
	isSubcritical := reduced < 1
	if e.number(q.Number).V != chemSepVaporization || !isSubcritical {
		return vle.Opt{}
	}
	exponent := e.number(q.B).V + reduced*(e.number(q.C).V+reduced*(e.number(q.D).V+reduced*e.number(q.E).V))
	return vle.Some(e.number(q.A).V * math.Pow(1-reduced, exponent) / molPerKmol)
}

// groups returns the compound's subgroups under their standard numbers, by table of groups.
func (e *chemSepCompound) groups() map[string][]vle.GroupCount {
	byTable := map[string][]vle.GroupCount{}
	if groups := standardGroups(e.UnifacVLE, standardOriginalID); groups != nil {
		byTable[Original] = groups
	}
	// ChemSep's Dortmund groups have the standard numbers, but often give a branched alcohol the wrong one of three OH groups.
	sameID := func(id int) int { return id }
	if groups := standardGroups(e.ModifiedUnifac, sameID); groups != nil && e.Family.Text != chemSepBranchedAlcohols {
		byTable[Dortmund] = groups
	}
	return byTable
}

// standardOriginalID maps ChemSep's number of a subgroup of the original UNIFAC to the standard one, from which most are
// off by one: its OH is 15, which in the standard is methanol. The result is 0 where the match is unknown.
func standardOriginalID(id int) int {
	switch {
	case id <= 8, slices.Contains([]int{72, 77, 97, 100, 102, 103, 106, 118}, id):
		return id
	case id >= 10 && id <= 70:
		return id - 1
	}
	return 0
}

// standardGroups renumbers a compound's subgroups. It returns nil unless all can be mapped, since a part of a molecule
// would give wrong values.
func standardGroups(given chemSepGroups, standardID func(id int) int) (groups []vle.GroupCount) {
	for _, g := range given.Groups {
		id := standardID(g.ID)
		if id < 1 || g.Count < 1 {
			return nil
		}
		groups = append(groups, vle.GroupCount{ID: id, Count: g.Count})
	}
	return groups
}

const chemSepBranchedAlcohols = "46"

// chemSepFamilies lists ChemSep's codes for each of the catalog's families. They are inferred from the members of each code.
var chemSepFamilies = map[string][]string{
	"aldehyde":         {"25"},
	"ketone":           {"26"},
	"alcohol":          {"27", chemSepBranchedAlcohols, "47"},
	"halogenated":      {"29", "30", "31", "65"},
	"nitrile":          {"38"},
	"sulfur compound":  {"41", "42"},
	vle.CarboxylicAcid: {"50", "51", "52", "53"},
	"ester":            {"55", "56", "57", "59"},
	"ether":            {"61", "62", "63"},
	"water":            {"84"},
}

// chemSepFamily returns the family of a compound with that code and formula, or "".
func chemSepFamily(code, formula string) string {
	for family, codes := range chemSepFamilies {
		// Sulfur hexafluoride is filed among the formates.
		isMisfiled := family == "ester" && !strings.Contains(formula, "O")
		if slices.Contains(codes, code) && !isMisfiled {
			return family
		}
	}
	return ""
}
