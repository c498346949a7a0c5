package sources

import (
	"regexp"
	"slices"
	"strings"

	"congener/internal/vle"
)

// The headers of a binary's other data than vapor-liquid equilibria, in lower case and after plainText.
var (
	// enthalpyHeader matches such as "he", "h_m^e", "δ_mix h" and "heat of mixing".
	enthalpyHeader = regexp.MustCompile(`^(?:(?:reference|experimental|exp\.?|measured)[ _])?` +
		`(?:h_? ?m?_? ?\^?(?:e|ex|exc)|h\^m|h_?mix|δ_?mix ?h(?:_?m)?|δh_?\^?(?:m|mix)|` +
		`(?:molar[ _]?)?(?:(?:excess|mixing)[ _]?(?:molar[ _]?)?enthalpy|(?:enthalpy|heat)[ _]?(?:of[ _]?)?mixing))(?:$|[^\pL\d])`)
	// enthalpyUnit matches such as "j/mol" and "kcal mol^-1". Its group is the unit of energy.
	enthalpyUnit = regexp.MustCompile(`(k?(?:j|cal))[^\pL\d]*mole?(?:[ ^]*\(?-1)?`)
	// gammaHeader matches such as "gamma1_inf" and "ln γ∞2 (water)". Its groups are the logarithm,
	// the component's number before the sign of infinity or after it, and the rest of the header.
	gammaHeader = regexp.MustCompile(
		`^(ln[ _(]*)?(?:gamma|γ)[_ ]?(\d?)\d?[_ ^(]*(?:infinity|infinite|inf|∞)\)?_?(\d?)\d?($|[^\pL\d].*)`)
	// phaseMark matches a fraction in one of two liquids, such as "x1′" or "x1 (aq)". Its groups are the symbol,
	// the primes or else the name of the phase, and the rest of the header.
	phaseMark = regexp.MustCompile(`^([xw](?:_?\d)?) ?(?:(['′"]+)|[\^_(]*` +
		`(α|β|ɑ|alpha|beta|ii?|l[12]|org|aq|phase[ _]?(?:[12]|ii?))(?:\)|$|[ /]))(.*)$`)

	firstLiquidMarks = []string{"'", "′", "α", "ɑ", "alpha", "i", "l1", "org", "phase1", "phasei"}
)

// readEnthalpy fills in a column of excess enthalpies, and reports whether the header begins as that of one.
// If the rest of the header is unclear, the column is marked as another property.
func (c *column) readEnthalpy(header string) bool {
	symbol := enthalpyHeader.FindString(header)
	if symbol == "" {
		return false
	}
	rest := header[len(symbol):]

	// Any further word may make it something else, such as a calculated or a partial molar enthalpy.
	for _, word := range headerWord.FindAllString(enthalpyUnit.ReplaceAllString(rest, " "), -1) {
		if c.suitsEnthalpy(word) {
			continue
		}
		c.otherProperty = true
		if !slices.Contains(calculatedWords, word) {
			c.advice = "an excess enthalpy is read under a header such as hE/(J/mol)"
		}
		return true
	}

	// Values need their unit, whereas an uncertainty may take that of its values.
	switch unit := enthalpyUnit.FindStringSubmatch(rest); {
	case unit != nil:
		c.unit, _ = vle.FindUnit(unit[1]+"/mol", vle.EnthalpyUnits)
	case !c.isUncertainty():
		c.otherProperty = true
		c.advice = "an excess enthalpy needs its unit, as in hE/(J/mol)"
		return true
	case strings.Contains(rest, "%"):
		c.unit = percent
	}
	c.quantity = enthalpy
	return true
}

// suitsEnthalpy reports whether a word may follow the name of an excess enthalpy without changing its meaning.
func (c *column) suitsEnthalpy(word string) bool {
	switch word {
	case "value", "values":
		return true
	case "he", "m": // the symbol after the name, and the subscript "molar"
		return true
	case "%":
		return c.relative
	}
	return slices.Contains(fillerWords, word)
}

// readLimitingGamma fills in a column of activity coefficients at infinite dilution, and reports whether the header is one.
func (r *reader) readLimitingGamma(c *column, header string) bool {
	m := gammaHeader.FindStringSubmatch(header)
	if m == nil {
		return false
	}
	ln, number, rest := m[1], m[2]+m[3], m[4]
	c.quantity = limitingGamma
	c.logarithm = ln != ""
	r.readWords(c, number+" "+rest)
	if !c.namesComponent() {
		c.number = 1
	}
	// An error of ln γ is a share of γ.
	if c.logarithm && c.isUncertainty() {
		c.logarithm, c.relative = false, true
	}
	c.otherProperty = c.whyUnused != ""
	return true
}

// cutPhaseMark removes from a header such as x1″ the mark of one of two liquids, and returns that liquid.
// With no mark, the phase is the one liquid of ordinary data.
func cutPhaseMark(header string) (rest string, phase quantity) {
	m := phaseMark.FindStringSubmatch(header)
	if m == nil {
		return header, liquid
	}
	mark := m[2] + notAlphanumeric.ReplaceAllString(m[3], "")
	rest = m[1] + " " + m[4]
	if slices.Contains(firstLiquidMarks, mark) {
		return rest, firstLiquid
	}
	return rest, secondLiquid
}

// settleOtherData completes the columns that have a meaning only beside an enthalpy or a γ at infinite dilution.
func (h *header) settleOtherData() {
	for i := range h.columns {
		switch c := &h.columns[i]; {
		case c.overall && h.has(enthalpy) && !h.has(liquid):
			// There is no other phase, so z is x.
			c.quantity, c.impliesMoles = liquid, true
		case strings.EqualFold(c.header, "solvent") && h.has(limitingGamma) && !h.has(liquid):
			c.quantity, c.number, c.whyUnused = componentText, 2, ""
		}
	}

	// Numbered solvents follow the solute, if the table has one.
	solutes := 0
	for _, c := range h.columns {
		if c.quantity == componentText && !c.solvent {
			solutes = max(solutes, c.number, 1)
		}
	}
	for i := range h.columns {
		if c := &h.columns[i]; c.solvent {
			c.number += solutes
		}
	}
}
