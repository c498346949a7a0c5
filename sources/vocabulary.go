package sources

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/vle"
)

var quantityWords = map[string]quantity{
	"t": temperature, "temp": temperature, "temperature": temperature, "texp": temperature, "tb": temperature, "tbp": temperature,
	"p": pressure, "press": pressure, "pres": pressure, "pressure": pressure, "pexp": pressure, "ptot": pressure,
	"x": liquid, "wx": liquid, "w": liquid, "liquid": liquid, "liq": liquid, "xexp": liquid,
	"y": vapor, "wy": vapor, "vapor": vapor, "vapour": vapor, "vap": vapor, "gas": vapor, "yexp": vapor,
	"k1": ratioK1, "alpha12": ratioAlpha12, "alpha": ratioAlpha12,
}

var (
	massWords   = []string{"mass", "weight", "wt", "wx", "wy", "w"}
	volumeWords = []string{"volume", "vol", "abv"}
	moleWords   = []string{"mole", "mol", "molar"}
	fillerWords = []string{
		"exp", "expt", "exptl", "experimental", "measured", "meas", "obs", "out", "total", "tot", "abs", "of", "in", "the", "phase",
		"fraction", "fractions", "frac", "composition", "boiling", "bubble", "point", "equilibrium", "inf", "relative", "volatility", "deg",
		"partial", "by", "at", "as",
	}
	// A column with one of these words is derived from the measurements, and is left alone without a doubt.
	derivedWords = []string{"calc", "cal", "calcd", "calculated", "pred", "predicted", "model", "fit", "fitted", "Δ", "delta", "dev", "error", "err", "diff", "ln", "log"}
	// One with these is a constant of a compound, or a reading of the apparatus.
	constantWords = []string{"tc", "pc", "critical", "crit", "tr", "pr", "reduced", "ambient", "room", "bath", "min", "max"}
)

const derivedDoubt = "calculated, not measured"

// learn adds a word of a header to what is known of its column, and reports whether the word is in the vocabulary.
func (c *column) learn(word string) bool {
	if m := symbolIndex.FindStringSubmatch(word); m != nil {
		return c.learn(m[1]) && c.learn(m[2])
	}
	if stem, ok := strings.CutSuffix(word, "exp"); ok && symbolIndex.MatchString(stem) {
		return c.learn(stem)
	}
	if m := gluedAzeotrope.FindStringSubmatch(word); m != nil {
		return c.learn(m[1]) && c.learn(m[2])
	}
	known := true
	switch c.symbol = c.symbol || slices.Contains([]string{"x", "y", "xexp", "yexp"}, word); {
	case word == "psat" || word == "pvap" || word == "sat":
		word, c.saturation = "p", true
	case slices.Contains(volumeWords, word):
		c.basis = byVolume
	case phenomenonWords[word] != vle.Boiling:
		c.phenomenon = phenomenonWords[word]
	case word == "alcohol": // settleStrength sees to it
	case word == "dew" || word == "tdew" || word == "pdew":
		word, c.dew = strings.TrimSuffix(word, "dew"), true
	case slices.Contains(constantWords, word):
		c.doubt = fmt.Sprintf("%q is no measured value of the mixture", word)
	case slices.Contains(derivedWords, word):
		c.doubt = derivedDoubt
	case slices.Contains(massWords, word):
		c.basis = byMass
	case slices.Contains(moleWords, word):
		c.basis = byMole
	case len(word) == 1 && word[0] >= '0' && word[0] <= '9':
		return c.learnIndex(int(word[0] - '0'))
	default:
		known = slices.Contains(fillerWords, word) || word == "12" && c.quantity == ratioAlpha12
	}
	switch q := quantityWords[word]; {
	case q == unknown:
		return known
	case c.quantity == vapor && q == pressure, c.quantity == pressure && q == vapor: // "vapor pressure"
		c.quantity, c.saturation = pressure, true
	case c.quantity == unknown, c.quantity == liquid && q == vapor && c.basis == byMass: // "w vapor"
		c.quantity = q
	default:
		return c.quantity == q
	}
	return true
}

func (c *column) learnIndex(index int) bool {
	switch c.quantity {
	case ratioAlpha12: // "alpha 1,2"
		c.index = max(c.index, 0) + 1
		return index == c.index
	case temperature:
		return false
	}
	known := c.index < 0 || c.index == index
	c.index = index
	return known
}

// meaning describes the column for a person.
func (c *column) meaning() string {
	switch {
	case c.doubt != "" && c.quantity != unknown:
		return "not used: " + c.doubt
	case c.quantity == componentText:
		return fmt.Sprint("component ", c.index)
	case !c.quantity.measured():
		return [...]string{"not used", "source", "data set", "mole or mass basis"}[c.quantity]
	}
	text := [...]string{"temperature", "pressure", "liquid", "vapor", "partial pressure", "K1", "alpha12", "first liquid", "second liquid", "excess enthalpy", "activity coefficient at infinite dilution"}[c.quantity-temperature]
	switch of := cmp.Or(c.compound, fmt.Sprint("component ", c.index)); {
	case c.basis.concentration():
		text = fmt.Sprintf("%s concentration of %s, for the volume of the %s at 20 °C", text, of, c.basis)
	case c.basis == byVolume:
		text = fmt.Sprintf("%s volume fraction of %s at 20 °C", text, of)
	case c.quantity.fraction():
		text = fmt.Sprintf("%s %s fraction of %s", text, cmp.Or(c.basis, byMole), of)
	case c.logarithm:
		text = fmt.Sprintf("logarithm of the %s of %s", text, of)
	case c.quantity == limitingGamma:
		text += " of " + of
	case c.quantity == partialPressure, c.quantity == pressure && c.index > 0:
		text = "partial pressure of " + of
	}
	switch {
	case c.coverage > 0 && c.relative:
		return fmt.Sprintf("relative uncertainty (k = %g) of %s", c.coverage, text)
	case c.coverage > 0:
		text = fmt.Sprintf("uncertainty (k = %g) of %s", c.coverage, text)
	case c.bare():
		text += ", with no unit"
	}
	if c.unit.Name != "" && c.unit != vle.FractionUnits[0] {
		text += ", in " + c.unit.Name
	}
	if c.scale != 1 {
		text += fmt.Sprintf(", times %g", c.scale)
	}
	return text
}

// bare reports whether a T or P has no unit.
func (c *column) bare() bool {
	return (c.quantity == temperature || c.quantity == pressure || c.quantity == partialPressure) && c.unit.Name == ""
}
