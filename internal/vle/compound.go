package vle

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// Component names a compound.
type Component struct {
	Name string `json:"name"`
	// CAS identifies the compound: by its CAS number or, lacking one, by NamedOnly and its name.
	// It is empty if the name cannot be used.
	CAS string `json:"cas"`
}

// NamedOnly begins the identifier of a compound that has no CAS number.
const NamedOnly = "name:"

// Number returns the CAS number, or "" if the compound has none.
func (c Component) Number() string {
	if strings.HasPrefix(c.CAS, NamedOnly) {
		return ""
	}
	return c.CAS
}

// SystemKey returns a text that is the same for the same components in any order.
func SystemKey(components []Component) string {
	ids := lists.Map(components, func(c Component) string { return c.CAS })
	slices.Sort(ids)
	return fmt.Sprint(ids)
}

// Names joins the components' names, as in "linalool + ethanol + water".
func Names(components []Component) string {
	names := lists.Map(components, func(c Component) string { return c.Name })
	return strings.Join(names, " + ")
}

// Compound is a catalog's entry.
type Compound struct {
	Component
	Synonyms []string
	// Formula is the molecular formula, and Family the chemical family, such as "alcohol".
	InChIKey, Formula, Family string
	// BoilingK is the normal boiling point.
	MolarMassGMol, BoilingK Opt
	// CriticalK and CriticalKPa are the critical point, and Acentric the acentric factor.
	CriticalK, CriticalKPa, Acentric Opt
	DipoleDebye                      Opt
	// VaporizationJPerMol is the enthalpy of vaporization at the normal boiling point.
	VaporizationJPerMol Opt
	// Size is zero if the catalog has no UNIQUAC r and q.
	Size thermo.Size
	// Psat is the vapor pressure that fits use. It is nil if there is no equation.
	Psat *thermo.VaporPressure
	// Equations holds every vapor pressure of the catalog, the preferred one among them.
	Equations []thermo.VaporPressure
	// Dimer holds the constants of an acid's dimerization in the vapor. It is zero for other compounds.
	Dimer thermo.Dimer
	// Groups holds the compound's UNIFAC subgroups, by the name of the table of groups.
	Groups map[string][]GroupCount

	// Unlisted means that no catalog has the compound, so that all that is known of it comes from the input.
	Unlisted bool
	// OpenChoice means that the equations come from a database, and that the data's temperatures choose among them.
	OpenChoice bool
	// Printed is the vapor pressure as the configuration gives it; it may be nil.
	Printed *PrintedEquation
	Origins Origins
}

// Origins says where each of a compound's values came from.
type Origins struct {
	Identity, MolarMass, Boiling, Critical, Acentric, Dipole, Vaporization, Size, UNIFAC, Dortmund string
	// OtherCriticalPressure is the origin of Pc where it is not that of Tc, which Critical holds. Otherwise it is "".
	OtherCriticalPressure string
}

// OfCriticalPressure returns the origin of Pc.
func (o *Origins) OfCriticalPressure() string { return cmp.Or(o.OtherCriticalPressure, o.Critical) }

// SetCritical records the origins of Tc and Pc. An empty one leaves that origin as it was.
func (o *Origins) SetCritical(ofTemperature, ofPressure string) {
	ofPressure = cmp.Or(ofPressure, o.OfCriticalPressure())
	o.Critical, o.OtherCriticalPressure = cmp.Or(ofTemperature, o.Critical), ""
	if ofPressure != o.Critical {
		o.OtherCriticalPressure = ofPressure
	}
}

// GroupCount is how often a subgroup occurs in a molecule.
type GroupCount struct{ ID, Count int }

// WithVaporPressure returns the compound with the last of its equations whose source contains the text.
// With no text it keeps the preferred equation, and fails if there is none.
func (c *Compound) WithVaporPressure(source string) (*Compound, error) {
	if source == "" {
		if c.Psat == nil {
			return nil, fmt.Errorf("the catalog has no vapor pressure for %s", c.Name)
		}
		return c, nil
	}
	for i := range slices.Backward(c.Equations) {
		if strings.Contains(c.Equations[i].Source, source) {
			other := *c
			other.Psat = &c.Equations[i]
			return &other, nil
		}
	}
	return nil, fmt.Errorf("the catalog has no vapor pressure for %s from %s", c.Name, source)
}

// OffAtBoilingPercent returns by how much an equation, which may be nil, misses 1 atm at the compound's normal boiling point.
func (c *Compound) OffAtBoilingPercent(equation *thermo.VaporPressure) Opt {
	if equation == nil || !c.BoilingK.OK {
		return Opt{}
	}
	return Some(100 * (equation.At(c.BoilingK.V)/thermo.AtmosphereKPa - 1))
}

// CarboxylicAcid is the family whose vapor dimerizes.
const CarboxylicAcid = "carboxylic acid"

// IsAcid reports whether the compound should dimerize in the vapor.
func (c *Compound) IsAcid() bool { return c.Family == CarboxylicAcid }

// Pure returns the compound as a component of a mixture. Without a vapor pressure, that mixture has a liquid and no bubble point.
func (c *Compound) Pure() thermo.Pure {
	if c.Psat == nil {
		return thermo.Pure{}
	}
	return thermo.Pure{Psat: *c.Psat, Dimer: c.Dimer}
}

// The compounds that some methods single out.
const (
	WaterCAS         = "7732-18-5"
	MethanolCAS      = "67-56-1"
	EthanolCAS       = "64-17-5"
	CarbonDioxideCAS = "124-38-9"
)

// EthanolAmong returns the place of ethanol in a mixture that has both it and water, and else -1.
func EthanolAmong(components []Component) int {
	if !slices.ContainsFunc(components, func(c Component) bool { return c.CAS == WaterCAS }) {
		return -1
	}
	return slices.IndexFunc(components, func(c Component) bool { return c.CAS == EthanolCAS })
}

// ByVolatility orders compounds from light to heavy. A method that singles out one
// component takes the first, so that it does not depend on how a table lists them.
func ByVolatility(a, b *Compound) int {
	return cmp.Or(cmp.Compare(a.roughBoilingK(), b.roughBoilingK()), cmp.Compare(a.CAS, b.CAS))
}

// roughBoilingK returns the normal boiling point, or an estimate of it. A compound without either counts as the heaviest.
func (c *Compound) roughBoilingK() float64 {
	const guldberg = 0.65 // by Guldberg's rule, a boiling point is about this share of the critical temperature
	return c.BoilingK.Or(guldberg * c.CriticalK.Or(math.Inf(1)))
}

// Critical returns the constants that an equation of state needs.
func (c *Compound) Critical() (cubic.Critical, error) {
	if !c.CriticalK.OK || !c.CriticalKPa.OK || !c.Acentric.OK {
		return cubic.Critical{}, fmt.Errorf("the catalog lacks Tc, Pc or the acentric factor of %s", c.Name)
	}
	return cubic.Critical{TK: c.CriticalK.V, PPa: 1000 * c.CriticalKPa.V, Omega: c.Acentric.V}, nil
}

// mostOffAtBoilingPercent is how far a vapor-pressure equation may miss 1 atm at the normal boiling point.
// That is about 3 K, more than sources of a boiling point disagree by.
const mostOffAtBoilingPercent = 10

// MissesBoilingPoint reports whether an equation is so far off at the compound's normal boiling point
// that either the equation or the boiling point must be wrong.
func (c *Compound) MissesBoilingPoint(psat *thermo.VaporPressure) bool {
	return math.Abs(c.OffAtBoilingPercent(psat).V) > mostOffAtBoilingPercent
}
