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

// Define adds the compounds of a configuration. What they state overrides the catalog's values.
func (c *Catalog) Define(compounds []settings.OwnCompound, configuration string) error {
	for i := range compounds {
		compound, err := c.defined(&compounds[i], cmp.Or(compounds[i].Source, configuration))
		if err != nil {
			return fmt.Errorf("%s: %s: %w", configuration, compounds[i].Name, err)
		}
		c.byCAS[compound.CAS] = compound
		if c.databases != nil {
			c.databases.whole[compound.CAS] = compound
		}
		c.index()
	}
	return nil
}

// startOf returns a copy of what the catalog has of the compound, or else a new one.
func (c *Catalog) startOf(own *settings.OwnCompound) (*vle.Compound, error) {
	name, id := strings.TrimSpace(own.Name), vle.NamedOnly+Fold(own.Name)
	known, errName := c.Resolve(name)
	if own.CAS != "" {
		cas, err := CheckCAS(strings.TrimSpace(own.CAS))
		if err != nil {
			return nil, err
		}
		if errName == nil && known.CAS != cas && len(c.named(name)) > 0 {
			return nil, fmt.Errorf("the catalog has this name for CAS number %s, and not %s", known.CAS, cas)
		}
		id = cas
		known, _ = c.Resolve(cas)
	}
	if known == nil {
		return &vle.Compound{Component: vle.Component{Name: name, CAS: id}, Family: familyByName(name)}, nil
	}
	compound := *known
	compound.Synonyms = append(slices.Clip(compound.Synonyms), name)
	return &compound, nil
}

func (c *Catalog) defined(own *settings.OwnCompound, source string) (*vle.Compound, error) {
	compound, err := c.startOf(own)
	if err != nil {
		return nil, err
	}
	set := func(to *vle.Opt, value float64, origin *string) {
		if value > 0 {
			*to, *origin = vle.Some(value), source
		}
	}
	o := &compound.Origins
	o.Identity, compound.Synonyms = cmp.Or(o.Identity, source), slices.Concat(compound.Synonyms, own.Synonyms)
	if own.Formula != "" {
		atoms := ParseFormula(own.Formula)
		if atoms == nil {
			return nil, fmt.Errorf("%q is no formula", own.Formula)
		}
		compound.Formula = atoms.Hill()
		set(&compound.MolarMassGMol, atoms.MolarMassGMol().V, &o.MolarMass)
	}
	set(&compound.MolarMassGMol, own.MolarMassGMol, &o.MolarMass)
	set(&compound.BoilingK, own.BoilingK, &o.Boiling)
	set(&compound.CriticalK, own.CriticalK, &o.Critical)
	set(&compound.CriticalKPa, own.CriticalKPa, &o.Critical)
	if own.Acentric != nil {
		compound.Acentric, o.Acentric = vle.Some(*own.Acentric), source
	}
	if own.R > 0 {
		compound.Size, o.Size = thermo.Size{R: own.R, Q: own.Q, QPrime: own.Q}, source
	}
	estimateDimer(compound)
	if own.Constants() == nil {
		return compound, nil
	}
	return compound, setPrinted(compound, own, source)
}

func setPrinted(c *vle.Compound, own *settings.OwnCompound, source string) error {
	c.Printed, c.OpenChoice = own.Printed(), false
	equation := c.Printed.Equation()
	equation.Source = source
	if span := own.Constants().Range; span != nil {
		equation.TMinK, equation.TMaxK = c.Printed.T.Convert(span[0]), c.Printed.T.Convert(span[1])
	}
	c.Equations, c.Psat = append(slices.Clip(c.Equations), equation), &equation
	if !c.BoilingK.OK {
		return nil
	}
	if fault := c.Printed.Fault([]vle.PurePoint{{TK: c.BoilingK.V, PkPa: thermo.AtmosphereKPa}}); fault != "" {
		return fmt.Errorf("at the boiling point, %g K, its vapor pressure %s", c.BoilingK.V, fault)
	}
	return nil
}
