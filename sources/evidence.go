package sources

import (
	"regexp"
	"slices"
	"strings"

	"congener/internal/vle"
)

// The headers of what is no vapor-liquid equilibrium, in lower case and after plainText.
var (
	enthalpyHeader = regexp.MustCompile(`^(?:h_? ?m?_? ?\^?(?:e|ex|exc)|h\^m|h_?mix|δ_?mix ?h(?:_?m)?|δh_?\^?(?:m|mix)|excess(?: molar)? enthalpy|(?:molar )?(?:enthalpy|heat) of mixing)(?:$|[^\pL\d])`)
	enthalpyUnit   = regexp.MustCompile(`(k?(?:j|cal))[^\pL\d]*mole?(?:[ ^]*\(?-1)?`)
	gammaHeader    = regexp.MustCompile(`^(ln[ _(]*)?(?:gamma|γ)[_ ]?(\d?)\d?[_ ^(]*(?:infinity|infinite|inf|∞)\)?_?(\d?)\d?($|[^\pL\d].*)`)
	phaseMark      = regexp.MustCompile(`^([xw](?:_?\d)?) ?(?:(['′"]+)|[\^_(]*(α|β|ɑ|alpha|beta|ii?|l[12]|org|aq)(?:\)|$|[ /]))(.*)$`)
)

// readEnthalpy reports whether a header is that of an excess enthalpy.
func (c *column) readEnthalpy(s string) bool {
	symbol := enthalpyHeader.FindString(s)
	if symbol == "" {
		return false
	}
	rest := s[len(symbol):]
	unit := enthalpyUnit.FindStringSubmatch(rest)
	for _, word := range wordPattern.FindAllString(enthalpyUnit.ReplaceAllString(rest, " "), -1) {
		if !slices.Contains(fillerWords, word) && word != "he" && word != "m" && (word != "%" || !c.relative) {
			c.otherProperty = true
			if !slices.Contains(derivedWords, word) {
				c.advice = "an excess enthalpy is read under a header such as hE/(J/mol)"
			}
			return true
		}
	}
	switch {
	case unit != nil:
		c.unit, _ = vle.FindUnit(unit[1]+"/mol", vle.EnthalpyUnits)
	case c.coverage == 0:
		c.otherProperty, c.advice = true, "an excess enthalpy needs its unit, as in hE/(J/mol)"
		return true
	case strings.Contains(rest, "%"):
		c.unit = percent
	}
	c.quantity = enthalpy
	return true
}

// readLimitingGamma reports whether a header is that of an activity coefficient at infinite dilution.
func (r *reader) readLimitingGamma(c *column, s string) bool {
	m := gammaHeader.FindStringSubmatch(s)
	if m == nil {
		return false
	}
	c.quantity, c.logarithm = limitingGamma, m[1] != ""
	r.readWords(c, m[2]+m[3]+" "+m[4])
	if c.compound == "" && c.index < 0 {
		c.index = 1
	}
	if c.logarithm && c.coverage > 0 {
		c.logarithm, c.relative = false, true // an error of ln γ is a share of γ
	}
	c.otherProperty = c.doubt != ""
	return true
}

// cutPhaseMark removes from a header such as x1″ what says which of two liquids it is of, and returns that liquid.
func cutPhaseMark(s string) (rest string, phase quantity) {
	m := phaseMark.FindStringSubmatch(s)
	if m == nil {
		return s, liquid
	}
	if slices.Contains([]string{"'", "′", "α", "ɑ", "alpha", "i", "l1", "org"}, m[2]+m[3]) {
		return m[1] + " " + m[4], firstLiquid
	}
	return m[1] + " " + m[4], secondLiquid
}

// phenomenonWords in a header say what the whole table holds.
var phenomenonWords = map[string]vle.Phenomenon{
	"az": vle.Azeotrope, "azeo": vle.Azeotrope, "azeotrope": vle.Azeotrope, "azeotropic": vle.Azeotrope, "cloud": vle.TwoLiquids,
}

var gluedAzeotrope = regexp.MustCompile(`^([tpxy]\d?)(az|azeo)$`)

// settleEvidence completes the columns that have a meaning only beside an enthalpy or a γ at infinite dilution.
func (h *header) settleEvidence() {
	for i := range h.columns {
		switch c := &h.columns[i]; {
		case c.overall && h.has(enthalpy) && !h.has(liquid):
			c.quantity, c.symbol = liquid, true
		case strings.EqualFold(c.header, "solvent") && h.has(limitingGamma) && !h.has(liquid):
			c.quantity, c.index = componentText, 2
		}
	}
}
