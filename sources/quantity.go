package sources

import (
	"slices"

	"congener/internal/vle"
)

// quantity is what a column holds.
type quantity uint8

const (
	unknown quantity = iota

	// Columns of text.
	sourceText    // a citation or DOI
	labelText     // the name of a data set
	basisText     // "mole", "mass" or "volume", for the fractions of that row
	componentText // a name, CAS number or InChIKey

	// Measured quantities of one liquid and its vapor.
	temperature
	pressure
	liquid // x
	vapor  // y
	partialPressure
	ratioK1      // y1/x1
	ratioAlpha12 // K1/K2, the relative volatility

	// Measured quantities of other data of a binary.
	firstLiquid   // x′, of two liquids
	secondLiquid  // x″
	enthalpy      // the excess enthalpy
	limitingGamma // the activity coefficient at infinite dilution
)

// quantityNames are for people to read.
var quantityNames = [...]string{
	unknown:         "not used",
	sourceText:      "source",
	labelText:       "data set",
	basisText:       "mole or mass basis",
	componentText:   "component",
	temperature:     "temperature",
	pressure:        "pressure",
	liquid:          "liquid",
	vapor:           "vapor",
	partialPressure: "partial pressure",
	ratioK1:         "K1",
	ratioAlpha12:    "alpha12",
	firstLiquid:     "first liquid",
	secondLiquid:    "second liquid",
	enthalpy:        "excess enthalpy",
	limitingGamma:   "activity coefficient at infinite dilution",
}

func (q quantity) name() string { return quantityNames[q] }

func (q quantity) measured() bool          { return q >= temperature }
func (q quantity) isTOrP() bool            { return q == temperature || q == pressure }
func (q quantity) isFraction() bool        { return q == liquid || q == vapor || q.isOneOfTwoLiquids() }
func (q quantity) isOneOfTwoLiquids() bool { return q == firstLiquid || q == secondLiquid }
func (q quantity) isVolatility() bool      { return q == ratioK1 || q == ratioAlpha12 }

// units returns the units that suit the quantity; none for a pure number.
func (q quantity) units() []vle.Unit {
	switch {
	case q == temperature:
		return vle.TemperatureUnits
	case q == pressure || q == partialPressure:
		return vle.GaugeUnits
	case q.isFraction():
		return vle.FractionUnits
	case q == enthalpy:
		return vle.EnthalpyUnits
	}
	return nil
}

var (
	plainFraction, _ = vle.FindUnit("fraction", vle.FractionUnits)
	percent, _       = vle.FindUnit("percent", vle.FractionUnits)

	// usualUnits are those of T, P and fractions.
	usualUnits = slices.Concat(vle.TemperatureUnits, vle.GaugeUnits, vle.FractionUnits)
)

// isUnit reports whether a word is a unit of T, P or a fraction. The word "fraction" itself is none, as in "mole fraction".
func isUnit(word string) bool {
	word, _ = vle.CutDatum(word)
	unit, ok := vle.FindUnit(word, usualUnits)
	return ok && unit != plainFraction
}

// basis is how a composition is counted. It is "" where nothing states it.
type basis string

const (
	byMole   basis = "mole"
	byMass   basis = "mass"
	byVolume basis = "volume"
	// A trace solute may be given in grams for each liter of the spirit, or of the pure alcohol in it.
	perLiterOfSpirit  basis = "spirit"
	perLiterOfAlcohol basis = "pure alcohol"
)

func (b basis) isConcentration() bool { return b == perLiterOfSpirit || b == perLiterOfAlcohol }

// ofDistillers reports whether the basis involves a volume, which only the density of ethanol + water can convert.
func (b basis) ofDistillers() bool { return b == byVolume || b.isConcentration() }
