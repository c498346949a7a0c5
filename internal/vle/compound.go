package vle

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// Component names a compound. CAS is empty if the catalog does not know it.
type Component struct {
	Name string `json:"name"`
	CAS  string `json:"cas"`
}

// Names joins the components' names, as in "linalool + ethanol + water".
func Names(components []Component) string {
	names := make([]string, len(components))
	for i, c := range components {
		names[i] = c.Name
	}
	return strings.Join(names, " + ")
}

// Compound is a catalog's entry.
type Compound struct {
	Component
	Synonyms                         []string
	InChIKey, Formula, Family        string
	MolarMassGMol, BoilingK          Opt
	CriticalK, CriticalKPa, Acentric Opt
	// Size is zero if the catalog has no UNIQUAC r and q.
	Size thermo.Size
	// Psat is nil if the catalog has no equation.
	Psat  *thermo.VaporPressure
	Dimer thermo.Dimer
}

// IsAcid reports whether the compound should dimerize in the vapor.
func (c *Compound) IsAcid() bool { return c.Family == "carboxylic acid" }

// Pure returns the compound as a component of a mixture. Psat must not be nil.
func (c *Compound) Pure() thermo.Pure { return thermo.Pure{Psat: *c.Psat, Dimer: c.Dimer} }

// WaterCAS is the CAS number of water.
const WaterCAS = "7732-18-5"

// ByVolatility orders compounds from light to heavy. A method that singles out one
// component takes the first, so that it does not depend on how a table lists them.
func ByVolatility(a, b *Compound) int {
	const guldberg = 0.65 // a boiling point is about this share of the critical temperature
	boiling := func(c *Compound) float64 { return c.BoilingK.Or(guldberg * c.CriticalK.Or(math.Inf(1))) }
	return cmp.Or(cmp.Compare(boiling(a), boiling(b)), cmp.Compare(a.CAS, b.CAS))
}

// Critical returns the constants that an equation of state needs.
func (c *Compound) Critical() (cubic.Critical, error) {
	if !c.CriticalK.OK || !c.CriticalKPa.OK || !c.Acentric.OK {
		return cubic.Critical{}, fmt.Errorf("the catalog lacks Tc, Pc or the acentric factor of %s", c.Name)
	}
	return cubic.Critical{TK: c.CriticalK.V, PPa: 1000 * c.CriticalKPa.V, Omega: c.Acentric.V}, nil
}
