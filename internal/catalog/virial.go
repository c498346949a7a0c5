package catalog

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// highestGuessedDipole is the reduced dipole above which a guess is not used, since the polar term grows as its eighth power.
const highestGuessedDipole = 250

// gasClass is a compound's class for the cross coefficients.
type gasClass uint8

const (
	otherGas gasClass = iota
	water
	alkanol
	ketone
	ether
	hydrocarbon
)

// gasFamily is how a family of compounds behaves in the vapor.
type gasFamily struct {
	polarity thermo.Polarity
	// usualDebye stands in for an unknown dipole: the family's median among ChemSep's compounds.
	usualDebye float64
	class      gasClass
}

var gasFamilies = map[string]gasFamily{
	"alcohol":         {thermo.Alkanol, 1.7, alkanol},
	"ketone":          {thermo.Carbonyl, 2.7, ketone},
	"aldehyde":        {thermo.Carbonyl, 2.7, otherGas},
	"ester":           {thermo.Carbonyl, 1.8, otherGas},
	"ether":           {thermo.Carbonyl, 1.3, ether},
	"acetal":          {thermo.Carbonyl, 1.3, ether},
	"nitrile":         {polarity: thermo.Carbonyl},
	"halogenated":     {polarity: thermo.Halide},
	"sulfur compound": {polarity: thermo.Halide},
}

// usualK12 holds Tsonopoulos's values, with the classes in the order of their declaration. Any other pair has 0.
var usualK12 = map[[2]gasClass]float64{
	{water, alkanol}: 0.10, {water, ketone}: 0.15, {water, ether}: 0.35,
	{alkanol, ketone}: 0.05, {alkanol, ether}: 0.10, {alkanol, hydrocarbon}: 0.15,
	{ketone, ether}: 0.13, {ketone, hydrocarbon}: 0.13, {ether, hydrocarbon}: 0.10,
}

// withWaterK12 is from Plyasunov and Shock (2003).
var withWaterK12 = map[string]float64{vle.EthanolCAS: 0.05, vle.MethanolCAS: 0.012}

var hydrocarbonFormula = regexp.MustCompile(`^C\d*H\d*$`)

func familyOf(c *vle.Compound) gasFamily {
	switch {
	case c.CAS == vle.WaterCAS:
		return gasFamily{polarity: thermo.Water, class: water}
	case c.CAS == vle.MethanolCAS:
		return gasFamily{polarity: thermo.Methanol, class: alkanol}
	case hydrocarbonFormula.MatchString(c.Formula):
		return gasFamily{class: hydrocarbon}
	}
	return gasFamilies[c.Family]
}

// Virial returns the real vapor of compounds. The pairs of the settings replace the usual k12.
func Virial(compounds []*vle.Compound, pairs []settings.VirialPair) (*thermo.Virial, error) {
	v := &thermo.Virial{}
	for _, c := range compounds {
		gas, err := gasOf(c)
		if err != nil {
			return nil, err
		}
		v.Gases, v.K12 = append(v.Gases, gas), append(v.K12, make([]float64, len(compounds)))
	}
	for i, a := range compounds {
		for j, b := range compounds[:i] {
			v.K12[i][j] = k12Of(a, b, pairs)
			v.K12[j][i] = v.K12[i][j]
		}
	}
	return v, nil
}

func gasOf(c *vle.Compound) (thermo.Gas, error) {
	if c.Dimer.Associates() {
		return thermo.Gas{}, nil
	}
	if !c.CriticalK.OK || !c.CriticalKPa.OK || !c.Acentric.OK {
		return thermo.Gas{}, fmt.Errorf("the catalog lacks Tc, Pc or the acentric factor of %s", c.Name)
	}
	gas, family := thermo.Gas{CriticalK: c.CriticalK.V, CriticalKPa: c.CriticalKPa.V, Acentric: c.Acentric.V}, familyOf(c)
	if !c.DipoleDebye.OK && gas.ReducedDipole(family.usualDebye) > highestGuessedDipole {
		return gas, nil
	}
	return gas.WithPolarity(family.polarity, c.DipoleDebye.Or(family.usualDebye)), nil
}

func k12Of(a, b *vle.Compound, pairs []settings.VirialPair) float64 {
	for _, p := range slices.Backward(pairs) {
		if slices.Contains(p.Pair, settings.Compound(a.CAS)) && slices.Contains(p.Pair, settings.Compound(b.CAS)) {
			return *p.K12
		}
	}
	if familyOf(a).class > familyOf(b).class {
		a, b = b, a
	}
	classes := [2]gasClass{familyOf(a).class, familyOf(b).class}
	if k12, ok := withWaterK12[b.CAS]; ok && classes[0] == water {
		return k12
	}
	if classes == [2]gasClass{water, hydrocarbon} {
		gas, _ := gasOf(b) // Virial has checked its constants
		return 0.6114 - 2.7135/math.Sqrt(gas.CriticalVolume())
	}
	return usualK12[classes]
}
