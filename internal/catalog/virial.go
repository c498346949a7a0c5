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

// highestGuessedDipole is the reduced dipole above which a family's usual dipole is not used in the place of a missing one.
// The polar term grows as its eighth power, and runs away for small molecules such as formaldehyde.
const highestGuessedDipole = 250

// gasClass is a compound's class for k12, which corrects the critical temperature of a pair in its cross coefficient.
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

// gasFamilies goes by the catalog's column "family". A family that is not listed counts as nonpolar.
var gasFamilies = map[string]gasFamily{
	"alcohol":         {polarity: thermo.Alkanol, usualDebye: 1.7, class: alkanol},
	"ketone":          {polarity: thermo.Carbonyl, usualDebye: 2.7, class: ketone},
	"aldehyde":        {polarity: thermo.Carbonyl, usualDebye: 2.7},
	"ester":           {polarity: thermo.Carbonyl, usualDebye: 1.8},
	"ether":           {polarity: thermo.Carbonyl, usualDebye: 1.3, class: ether},
	"acetal":          {polarity: thermo.Carbonyl, usualDebye: 1.3, class: ether},
	"nitrile":         {polarity: thermo.Carbonyl},
	"halogenated":     {polarity: thermo.Halide},
	"sulfur compound": {polarity: thermo.Halide},
}

// k12OfClasses holds Tsonopoulos's values. The two classes of a key are in the order of their declaration.
// Any other pair has 0, but for water with a hydrocarbon.
var k12OfClasses = map[[2]gasClass]float64{
	{water, alkanol}:       0.10,
	{water, ketone}:        0.15,
	{water, ether}:         0.35,
	{alkanol, ketone}:      0.05,
	{alkanol, ether}:       0.10,
	{alkanol, hydrocarbon}: 0.15,
	{ketone, ether}:        0.13,
	{ketone, hydrocarbon}:  0.13,
	{ether, hydrocarbon}:   0.10,
}

// k12WithWater holds, by CAS number, the values of Plyasunov and Shock (2003), which go before those of the classes.
var k12WithWater = map[string]float64{vle.EthanolCAS: 0.05, vle.MethanolCAS: 0.012}

var hydrocarbonFormula = regexp.MustCompile(`^C\d*H\d*$`)

func gasFamilyOf(c *vle.Compound) gasFamily {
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

// Virial returns the real vapor of compounds, by the correlation of Tsonopoulos (1974), doi:10.1002/aic.690200209.
// The pairs of the settings, which must name compounds by CAS number, replace the usual k12.
func Virial(compounds []*vle.Compound, pairs []settings.VirialPair) (*thermo.Virial, error) {
	v := &thermo.Virial{}
	for _, c := range compounds {
		gas, err := gasOf(c)
		if err != nil {
			return nil, err
		}
		v.Gases = append(v.Gases, gas)
		v.K12 = append(v.K12, make([]float64, len(compounds)))
	}
	for i, a := range compounds {
		for j, b := range compounds[:i] {
			v.K12[i][j] = k12Of(a, b, pairs)
			v.K12[j][i] = v.K12[i][j]
		}
	}
	return v, nil
}

// gasOf returns the constants of a compound's second virial coefficient.
func gasOf(c *vle.Compound) (thermo.Gas, error) {
	// The dimers of an acid stand in for its coefficient.
	if c.Dimer.Associates() {
		return thermo.Gas{}, nil
	}
	if !c.CriticalK.OK || !c.CriticalKPa.OK || !c.Acentric.OK {
		return thermo.Gas{}, fmt.Errorf("the catalog lacks Tc, Pc or the acentric factor of %s", c.Name)
	}
	gas := thermo.Gas{CriticalK: c.CriticalK.V, CriticalKPa: c.CriticalKPa.V, Acentric: c.Acentric.V}
	family := gasFamilyOf(c)
	if !c.DipoleDebye.OK && gas.ReducedDipole(family.usualDebye) > highestGuessedDipole {
		return gas, nil
	}
	return gas.WithPolarity(family.polarity, c.DipoleDebye.Or(family.usualDebye)), nil
}

// k12Of returns the k12 of two compounds: that of the last of the pairs that names both, or else the usual one.
func k12Of(a, b *vle.Compound, pairs []settings.VirialPair) float64 {
	for _, p := range slices.Backward(pairs) {
		if slices.Contains(p.Pair, settings.Compound(a.CAS)) && slices.Contains(p.Pair, settings.Compound(b.CAS)) {
			return *p.K12
		}
	}
	// The tables have each pair in one order only.
	if gasFamilyOf(a).class > gasFamilyOf(b).class {
		a, b = b, a
	}
	classes := [2]gasClass{gasFamilyOf(a).class, gasFamilyOf(b).class}
	if k12, ok := k12WithWater[b.CAS]; ok && classes[0] == water {
		return k12
	}
	if classes == [2]gasClass{water, hydrocarbon} {
		gas, _ := gasOf(b) // Virial has checked its constants
		// The correlation takes the hydrocarbon's critical volume in cm³/mol.
		return 0.6114 - 2.7135/math.Sqrt(gas.CriticalVolume())
	}
	return k12OfClasses[classes]
}
