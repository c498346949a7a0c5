package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Define adds the compounds of the named configuration. What they state overrides the catalog's values.
func (c *Catalog) Define(compounds []settings.OwnCompound, configuration string) error {
	for i := range compounds {
		own := &compounds[i]
		compound, err := c.defined(own, cmp.Or(own.Source, configuration))
		if err != nil {
			return fmt.Errorf("%s: %s: %w", configuration, own.Name, err)
		}
		c.byCAS[compound.CAS] = compound
		if c.databases != nil {
			c.databases.completed[compound.CAS] = compound
		}
		// The next definition may refer to this one by name.
		c.index()
	}
	return nil
}

// baseOf returns the compound that a definition adds to: a copy of the catalog's, or else a new one.
func (c *Catalog) baseOf(own *settings.OwnCompound) (*vle.Compound, error) {
	name := strings.TrimSpace(own.Name)
	id := vle.NamedOnly + Fold(own.Name)
	known, errName := c.Resolve(name)
	if own.CAS != "" {
		cas, err := CheckCAS(strings.TrimSpace(own.CAS))
		if err != nil {
			return nil, err
		}
		// The stated number overrules a database and the vocabulary, but a name of the catalog cannot stand for two compounds.
		isCatalogName := errName == nil && len(c.named(name)) > 0
		if isCatalogName && known.CAS != cas {
			return nil, fmt.Errorf("the catalog has this name for CAS number %s, and not %s", known.CAS, cas)
		}
		id = cas
		known, _ = c.Resolve(cas) // it is nil for a new compound
	}
	if known == nil {
		return &vle.Compound{Component: vle.Component{Name: name, CAS: id}, Family: familyByName(name)}, nil
	}
	compound := *known
	compound.Synonyms = append(slices.Clip(compound.Synonyms), name)
	return &compound, nil
}

// defined returns the compound with the values that a definition states, each of which gets the source as its origin.
func (c *Catalog) defined(own *settings.OwnCompound, source string) (*vle.Compound, error) {
	compound, err := c.baseOf(own)
	if err != nil {
		return nil, err
	}
	setIfStated := func(to *vle.Opt, value float64, origin *string) {
		if value > 0 {
			*to, *origin = vle.Some(value), source
		}
	}
	o := &compound.Origins
	o.Identity = cmp.Or(o.Identity, source)
	compound.Synonyms = slices.Concat(compound.Synonyms, own.Synonyms)

	// The formula goes first, so that a stated molar mass overrides the one that follows from it.
	if own.Formula != "" {
		atoms := ParseFormula(own.Formula)
		if atoms == nil {
			return nil, fmt.Errorf("%q is no formula", own.Formula)
		}
		compound.Formula = atoms.Hill()
		setIfStated(&compound.MolarMassGMol, atoms.MolarMassGMol().V, &o.MolarMass)
	}
	setIfStated(&compound.MolarMassGMol, own.MolarMassGMol, &o.MolarMass)
	setIfStated(&compound.BoilingK, own.BoilingK, &o.Boiling)
	var ofTc, ofPc string
	setIfStated(&compound.CriticalK, own.CriticalK, &ofTc)
	setIfStated(&compound.CriticalKPa, own.CriticalKPa, &ofPc)
	o.SetCritical(ofTc, ofPc)
	if own.Acentric != nil {
		compound.Acentric, o.Acentric = vle.Some(*own.Acentric), source
	}
	if own.R > 0 {
		compound.Size, o.Size = uniquacSize(own.R, own.Q), source
	}
	estimateDimer(compound)
	if own.Constants() == nil {
		return compound, nil
	}
	setPrintedEquation(compound, own, source)
	return compound, checkPrintedEquation(compound)
}

// setPrintedEquation makes a definition's vapor pressure the one in use, converted to the catalog's units.
func setPrintedEquation(c *vle.Compound, own *settings.OwnCompound, source string) {
	c.Printed = own.Printed()
	equation := c.Printed.Equation()
	equation.Source = source
	if span := own.Constants().Range; span != nil {
		equation.TMinK = c.Printed.T.Convert(span[0])
		equation.TMaxK = c.Printed.T.Convert(span[1])
	}
	c.Equations = append(slices.Clip(c.Equations), equation)
	c.Psat = &equation
	c.OpenChoice = false
}

// checkPrintedEquation catches a wrong logarithm or unit by the normal boiling point, if the compound has one.
func checkPrintedEquation(c *vle.Compound) error {
	if !c.BoilingK.OK {
		return nil
	}
	if fault := c.Printed.Fault([]vle.PurePoint{{TK: c.BoilingK.V, PkPa: thermo.AtmosphereKPa}}); fault != "" {
		return fmt.Errorf("at the boiling point, %g K, its vapor pressure %s", c.BoilingK.V, fault)
	}
	return nil
}
