package vle

import (
	"strings"

	"congener/internal/thermo"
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
	Synonyms                  []string
	InChIKey, Formula, Family string
	MolarMassGMol, BoilingK   Opt
	// Psat is nil if the catalog has no equation.
	Psat  *thermo.VaporPressure
	Dimer thermo.Dimer
}

// IsAcid reports whether the compound should dimerize in the vapor.
func (c *Compound) IsAcid() bool { return c.Family == "carboxylic acid" }

// Pure returns the compound as a component of a mixture. Psat must not be nil.
func (c *Compound) Pure() thermo.Pure { return thermo.Pure{Psat: *c.Psat, Dimer: c.Dimer} }
