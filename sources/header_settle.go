package sources

import (
	"cmp"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/vle"
)

// settle completes the columns of a header with the configuration, and with what they imply for each other.
func (s *sheet) settle(h *header) {
	h.settleOtherData()
	// Programs may count components from 0. P0 is no sign of that: it is a vapor pressure.
	countsFromZero := h.columns.some(func(c *column) bool { return c.usable() && c.number == 0 && c.quantity != pressure })
	ofMixture := h.has(liquid, vapor, ratioK1, ratioAlpha12)
	h.settlePurePressure()
	for i := range h.columns {
		c := &h.columns[i]
		if countsFromZero && c.number != noNumber {
			c.number++
		}
		if c.quantity == componentText {
			c.number = max(c.number, 1)
		}

		// The configuration supplies only what the header does not state.
		// A column of bases goes before it too, so applyRowBasis applies it to the rows that have none.
		if c.quantity.isFraction() && !h.has(basisText) {
			c.basis = cmp.Or(c.basis, basis(s.rule.Basis))
		}
		if c.unit.Name == "" && !c.isUncertainty() {
			c.unit = s.configuredUnit(c.quantity)
		}

		switch {
		case c.isPureVaporPressure(ofMixture), c.saturation && h.has(limitingGamma, enthalpy):
			c.leaveUnused("the pressure of one component, not of the mixture")
			c.saturation = true
		case c.quantity == pressure && ofMixture && c.namesComponent():
			c.quantity = partialPressure
		case c.dew && h.has(liquid):
			c.leaveUnused("a dew point goes with the vapor's composition, and the table gives the liquid's")
		case c.isLoneK() && h.columns.some(func(other *column) bool { return other.quantity == temperature && !other.isLoneK() }):
			c.leaveUnused("K may be kelvin or K1")
		case c.isUnclear() && s.namesSolute(h, c):
			c.whyUnused = ""
		}
	}
}

// settlePurePressure takes a header such as "P0" or "P1sat" for the pressure, in a table of nothing but T and that.
func (h *header) settlePurePressure() {
	isOfMixture := h.columns.some(func(c *column) bool {
		namesSecond := c.quantity == componentText && c.number > 1
		hasComposition := c.quantity.measured() && !c.quantity.isTOrP()
		return namesSecond || hasComposition
	})
	pressures := lists.Count(h.columns, func(c column) bool { return c.givesValues() && c.quantity == pressure })
	if isOfMixture || pressures != 1 {
		return
	}
	for i := range h.columns {
		if c := &h.columns[i]; c.quantity == pressure && c.saturation && c.number <= 1 {
			c.number = noNumber
		}
	}
}

// configuredUnit returns the unit that files.units gives a quantity, or no unit.
func (s *sheet) configuredUnit(q quantity) vle.Unit {
	var name string
	switch {
	case q == temperature:
		name = s.rule.Units.T
	case q == pressure:
		name, _ = vle.CutDatum(s.rule.Units.P) // sharedDatum has the rest
	case q.isFraction():
		name = s.rule.Units.Fractions
	}
	unit, _ := vle.FindUnit(name, q.units())
	return unit
}

// isPureVaporPressure reports whether the column is the pressure of one pure component among several,
// and so neither the measured pressure nor a partial one. ofMixture means that the table has compositions.
func (c *column) isPureVaporPressure(ofMixture bool) bool {
	if c.quantity != pressure {
		return false
	}
	if !ofMixture {
		return c.number != noNumber
	}
	// A partial pressure is read only with its unit.
	ofComponentWithoutUnit := c.namesComponent() && c.lacksUnit()
	return c.saturation || ofComponentWithoutUnit
}

// isLoneK reports whether the column is a temperature by no other sign than the header "K".
func (c *column) isLoneK() bool { return c.quantity == temperature && strings.EqualFold(c.header, "k") }

// namesSolute reports whether the unknown words of a header stand for a compound that the catalog lacks.
func (s *sheet) namesSolute(h *header, c *column) bool {
	if !c.unknownWords || c.compound == "" {
		return false
	}
	// They do if the configuration lists them as a component;
	if slices.ContainsFunc(s.rule.Components, func(name string) bool { return catalog.Fold(name) == catalog.Fold(c.compound) }) {
		return true
	}
	// or if they head the fractions of two phases;
	if c.number == noNumber {
		return h.columns.some(func(other *column) bool {
			return other.compound == c.compound && other.quantity.isFraction() && other.quantity != c.quantity
		})
	}
	// or if they stand where a column like it has a name, as in "x1 (ethanol), x2 (foo)".
	return c.number > 0 && h.columns.some(func(other *column) bool {
		return other.usable() && other.quantity == c.quantity && other.number > 0 && other.compound != ""
	})
}
