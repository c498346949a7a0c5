package sources

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"congener/internal/vle"
)

// The English words of headers, in lower case. The catalog translates other languages into them.
var (
	quantityWords = map[string]quantity{
		"t": temperature, "temp": temperature, "temperature": temperature, "texp": temperature, "tb": temperature, "tbp": temperature,
		"tsat": temperature, "overpressure": pressure, "pgauge": pressure, "prel": pressure, "pvac": pressure, "pabs": pressure,
		"p": pressure, "press": pressure, "pres": pressure, "pressure": pressure, "pexp": pressure, "ptot": pressure,
		"x": liquid, "wx": liquid, "w": liquid, "liquid": liquid, "liq": liquid, "xexp": liquid,
		"y": vapor, "wy": vapor, "vapor": vapor, "vapour": vapor, "vap": vapor, "gas": vapor, "yexp": vapor,
		"k1": ratioK1, "alpha12": ratioAlpha12, "alpha": ratioAlpha12,
	}
	// phenomenonWords say what the whole table holds.
	phenomenonWords = map[string]vle.Phenomenon{
		"az": vle.Azeotrope, "azeo": vle.Azeotrope, "azeotrope": vle.Azeotrope, "azeotropic": vle.Azeotrope,
		"cloud": vle.TwoLiquids,
	}

	moleFractionSymbols = []string{"x", "y", "xexp", "yexp"}
	moleWords           = []string{"mole", "mol", "molar"}
	massWords           = []string{"mass", "weight", "wt", "wx", "wy", "w"}
	volumeWords         = []string{"volume", "vol", "abv"}

	// fillerWords change nothing about a column.
	fillerWords = []string{
		"exp", "expt", "exptl", "experimental", "measured", "meas", "gem", "obs", "observed", "out", "total", "tot",
		"of", "in", "the", "by", "at", "as", "phase", "fraction", "fractions", "frac", "composition",
		"boiling", "bubble", "point", "equilibrium", "inf", "volatility", "deg", "partial",
	}
	// boilingWords say that a T or P is that of a boiling liquid.
	boilingWords = []string{"boiling", "bubble", "tb", "tbp", "tsat"}
	// calculatedWords mark a column that is derived from the measurements.
	calculatedWords = []string{
		"calc", "cal", "calcd", "calculated", "pred", "predicted", "model", "fit", "fitted",
		"ber", "estimated", "theor", "theoretical", "sim", "simulated", "correlated", "computed",
		"nrtl", "uniquac", "unifac", "wilson", "margules", "psrk", "srk", "eos", "raoult",
		"delta", "dev", "error", "err", "diff", "ln", "log",
	}
	// constantWords mark a constant of a compound, or a reading of the apparatus.
	constantWords = []string{"tc", "pc", "critical", "crit", "tr", "pr", "reduced", "ambient", "room", "bath", "min", "max"}
)

// These patterns match a word that is two words of the vocabulary, as "x1" and "taz" are.
var (
	gluedSaturation = regexp.MustCompile(`^p(\d)(?:s|sat|vap)$`)
	numberedSymbol  = regexp.MustCompile(`^(wx|wy|x|y|w|p|alpha)(\d)$`)
	gluedAzeotrope  = regexp.MustCompile(`^([tpxy]\d?)(az|azeo)$`)
)

// learn adds a word of a header to what is known of its column.
// It reports whether the word is in the vocabulary, and agrees with the words before it.
func (c *column) learn(word string) bool {
	// A word that is glued together is learned in its parts.
	if m := numberedSymbol.FindStringSubmatch(word); m != nil {
		return c.learn(m[1]) && c.learn(m[2])
	}
	if stem, ok := strings.CutSuffix(word, "exp"); ok && numberedSymbol.MatchString(stem) {
		return c.learn(stem)
	}
	if m := gluedAzeotrope.FindStringSubmatch(word); m != nil {
		return c.learn(m[1]) && c.learn(m[2])
	}
	if m := gluedSaturation.FindStringSubmatch(word); m != nil {
		return c.learn("psat") && c.learn(m[1])
	}
	if len(word) == 1 && isDigit(word[0]) {
		return c.learnNumber(digitValue(word))
	}

	// A word may both qualify the column and name its quantity, as "wy" and "psat" do.
	c.boiling = c.boiling || slices.Contains(boilingWords, word)
	switch word {
	case "psat", "pvap", "ps", "pv", "pvp", "vp", "sat":
		if word == "sat" && c.quantity == temperature {
			c.boiling = true
			return true
		}
		c.saturation = true
		return c.learnQuantity(pressure)
	case "s", "v": // the subscripts of a vapor pressure
		c.saturation = c.saturation || c.quantity == pressure
		return c.quantity == pressure
	case "dew":
		c.dew = true
		return true
	case "tdew", "pdew":
		c.dew = true
		return c.learnQuantity(quantityWords[word[:1]])
	}
	isQualifier := c.learnQualifier(word)
	if q := quantityWords[word]; q != unknown {
		return c.learnQuantity(q)
	}
	return isQualifier
}

// learnQualifier takes what a word says beside the quantity, such as the basis. It reports whether the word is such a one.
func (c *column) learnQualifier(word string) bool {
	switch {
	case slices.Contains(moleFractionSymbols, word):
		c.impliesMoles = true
	case slices.Contains(moleWords, word):
		c.basis = byMole
	case slices.Contains(massWords, word):
		c.basis = byMass
	case slices.Contains(volumeWords, word):
		c.basis = byVolume
	case phenomenonWords[word] != vle.Boiling:
		c.phenomenon = phenomenonWords[word]
	case slices.Contains(constantWords, word):
		c.leaveUnused(fmt.Sprintf("%q is no measured value of the mixture", word))
	case slices.Contains(calculatedWords, word):
		c.leaveUnused("calculated, not measured")
		c.calculated = true
	case datumWords[word] != vle.NoDatum:
		// settleDatum takes it, once the quantity is known.
	case word == "alcohol":
		// settleStrength decides whether it means ethanol, once all words are known.
	case word == "12":
		return c.quantity == ratioAlpha12
	default:
		return slices.Contains(fillerWords, word)
	}
	return true
}

// checkQualifiers leaves a column unused for a word that changes the meaning of its quantity, though not of others.
func (c *column) checkQualifiers(words []string) {
	isTotal := slices.Contains(words, "total") || slices.Contains(words, "tot")
	switch {
	case c.whyUnused != "":
	case c.quantity == pressure && slices.Contains(words, "partial") && !c.namesComponent():
		c.leaveUnused("a partial pressure must name its component, as p1 does")
	case c.quantity.isFraction() && isTotal:
		c.leaveUnused("a total composition may be that of both phases together")
	}
}

// learnQuantity takes the quantity that a word names, and reports whether it agrees with the words before.
func (c *column) learnQuantity(q quantity) bool {
	switch {
	case c.quantity == unknown:
		c.quantity = q
	case c.quantity == vapor && q == pressure, c.quantity == pressure && q == vapor: // "vapor pressure"
		c.quantity, c.saturation = pressure, true
	case c.quantity == liquid && q == vapor && c.basis == byMass: // "w vapor", whose w alone would be the liquid's
		c.quantity = vapor
	default:
		return c.quantity == q
	}
	return true
}

// learnNumber takes a digit as the number of the component, and reports whether it agrees with the words before.
func (c *column) learnNumber(number int) bool {
	switch c.quantity {
	case temperature:
		return false
	case ratioAlpha12: // the digits of "alpha 1,2" must count up from 1
		c.number = max(c.number, 0) + 1
		return number == c.number
	}
	agrees := c.number == noNumber || c.number == number
	c.number = number
	return agrees
}
