// Package alcohol converts the units of distillers, for mixtures of ethanol and water at 20 °C.
// Start with the type Spirit. Its density is the formula of OIML R 22 (1975), by Wagenbreth and Blanke, without the
// terms for other temperatures:
//
//	ρ/(kg/m³) = A1 + A2 w + ... + A12 w¹¹
//
// where w is the mass fraction of ethanol.
package alcohol

import "slices"

// The molar masses that go with the formula, in g/mol.
const (
	ethanolGMol = 46.0684
	waterGMol   = 18.0153
)

// densityTerms are the standard's A1 to A12.
var densityTerms = [...]float64{
	998.20123, -192.9769495, 389.1238958, -1668.103923, 13522.15441, -88292.78388,
	306287.4042, -613838.1234, 747017.2998, -547846.1354, 223446.0334, -39032.85426,
}

// Spirit is a mixture of ethanol and water, by its mass fraction of ethanol.
type Spirit float64

// Ethanol is pure alcohol.
const Ethanol Spirit = 1

// FromMoleFraction returns the spirit with that mole fraction of ethanol.
func FromMoleFraction(x float64) Spirit {
	return Spirit(x * ethanolGMol / (x*ethanolGMol + (1-x)*waterGMol))
}

// FromStrength returns the spirit of that strength, which is by volume, as a fraction from 0 to 1.
func FromStrength(strength float64) Spirit {
	// Solve w = strength · ρ(1)/ρ(w) by substitution. The density varies so little that this gains a digit in about two steps.
	const steps = 40
	s := Spirit(strength)
	for range steps {
		s = Spirit(strength * Ethanol.DensityKgM3() / s.DensityKgM3())
	}
	return min(s, Ethanol) // rounding must not take it past pure alcohol
}

// DensityKgM3 returns the density at 20 °C, by Horner's rule.
func (s Spirit) DensityKgM3() float64 {
	density := 0.0
	for _, term := range slices.Backward(densityTerms[:]) {
		density = density*float64(s) + term
	}
	return density
}

// Strength returns the volume of the ethanol alone over that of the mixture: 0.4 for 40 % vol.
func (s Spirit) Strength() float64 { return float64(s) * s.DensityKgM3() / Ethanol.DensityKgM3() }

// MoleFraction returns the mole fraction of ethanol.
func (s Spirit) MoleFraction() float64 { return float64(s) / ethanolGMol * s.MolarMassGMol() }

// MolarMassGMol returns the mean molar mass.
func (s Spirit) MolarMassGMol() float64 {
	return 1 / (float64(s)/ethanolGMol + float64(1-s)/waterGMol)
}

// TraceMoleFraction returns the mole fraction of a solute at so many grams in a liter of the spirit.
// The solute's own mass and volume are neglected.
func (s Spirit) TraceMoleFraction(gramsPerLiter, soluteGMol float64) float64 {
	// A density in kg/m³ is also one in g/L.
	return gramsPerLiter / soluteGMol * s.MolarMassGMol() / s.DensityKgM3()
}
