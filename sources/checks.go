package sources

import (
	"fmt"
	"strings"

	"congener/internal/vle"
)

// trustUnit takes a header such as "Kookpunt (°C)" for the T or P that its unit says, if nothing else gives that quantity.
func (t *table) trustUnit(q quantity) {
	var candidates []*column
	for i := range t.columns {
		c := &t.columns[i]
		onlyUnitIsKnown := c.quantity == q && c.unknownWords && c.unit.Name != ""
		isSomethingElse := c.isUncertainty() || c.number != noNumber || c.saturation || c.dew
		if onlyUnitIsKnown && !isSomethingElse {
			candidates = append(candidates, c)
		}
	}
	if len(candidates) == 1 && !t.hasColumnOrConstant(q) {
		c := candidates[0]
		c.assumption = c.whyUnused + ", so the column is taken for what its unit says; confirm that with files.columns"
		c.whyUnused = ""
	}
}

// checkColumns returns the reasons why the table's values cannot be trusted.
func (t *table) checkColumns() (faults []string) {
	for i := range t.columns {
		c := &t.columns[i]
		if !c.quantity.measured() || c.isUncertainty() || c.otherProperty {
			continue
		}
		switch {
		case c.isUnclear() && !t.canDoWithout(c):
			t.omitColumn(c.header, c.whyUnused)
			faults = append(faults, fmt.Sprintf(
				"the header %q cannot be read: %s. Say what it is with files.columns, or map it to \"ignore\"", c.header, c.whyUnused))
		case c.givesFractions():
			faults = append(faults, t.checkFraction(c)...)
		}
	}
	return faults
}

// canDoWithout reports whether nothing is lost with an unused column: the points do not need it, or get its quantity elsewhere.
func (t *table) canDoWithout(c *column) bool {
	return c.saturation || c.quantity == partialPressure || t.hasColumnOrConstant(c.quantity)
}

// checkFraction returns the reasons why the basis or the unit of a column of fractions is in doubt.
func (t *table) checkFraction(c *column) (faults []string) {
	if c.basis == byMass && t.hasMolesInPhase(c.quantity) {
		faults = append(faults, fmt.Sprintf(
			"the phase of %q has both mole and mass fractions; map one kind to \"ignore\" with files.columns", c.header))
	}
	if c.basis.ofDistillers() && c.quantity.isOneOfTwoLiquids() {
		faults = append(faults, fmt.Sprintf("%q: two liquids are read in mole or mass fractions only", c.header))
	}
	isFirstLiquidInOtherBasis := func(other *column) bool {
		return other.usable() && other.quantity == firstLiquid && (other.basis == byMass) != (c.basis == byMass)
	}
	if c.quantity == secondLiquid && t.columns.some(isFirstLiquidInOtherBasis) {
		faults = append(faults, "one liquid is in mole fractions and the other in mass fractions; give both alike")
	}
	if c.basis == "" && !c.impliesMoles && !t.block.header.has(basisText) {
		t.omitBasis()
		faults = append(faults, fmt.Sprintf(
			"%q does not say whether it is a mole or a mass fraction; set files.basis to mole or mass", c.header))
	}
	// A few values above 1 are slips, which cost only their rows.
	if c.isUnscaled() && t.shareOf(c, isAboveOne) > 0.5 {
		t.omit(t.origin.OmitsUnit("fractions", vle.FractionUnits))
		faults = append(faults, fmt.Sprintf(
			"most values of %q are above 1; if they are percent or ppm, say so in the header or with files.units.fractions", c.header))
	}
	return faults
}

// hasMolesInPhase reports whether a phase has a column of mole fractions, and none in distillers' units.
// With those, each column of the phase is converted on its own, so that bases may be mixed.
func (t *table) hasMolesInPhase(phase quantity) (found bool) {
	for _, c := range t.columns {
		if !c.givesValues() || c.quantity != phase {
			continue
		}
		if c.basis.ofDistillers() {
			return false
		}
		found = found || c.basis != byMass
	}
	return found
}

// checkSpirits returns why no row's distillers' units can be converted, so that it is said only once; or "".
func (t *table) checkSpirits() (fault string) {
	components := t.template.Components
	rowsDiffer := t.solutes != nil || t.gives(componentText)
	if components == nil || rowsDiffer {
		return ""
	}
	for i := range t.columns {
		c := &t.columns[i]
		if !c.usable() || !c.basis.ofDistillers() {
			continue
		}
		s, err := t.spiritOf(components)
		if err == nil {
			err = s.checkBasis(t.componentOf(c, components), c.basis)
		}
		if err != nil {
			return fmt.Sprintf("%q: %v", c.header, err)
		}
	}
	return ""
}

// checkConditions returns why every row would lack a T or P that it needs, so that it is said only once; or "".
// As the last of the checks, it also completes the rule that asks for what the table omits.
func (t *table) checkConditions() (fault string) {
	defer t.completeRule()
	if !t.hasEnoughConditions() {
		t.takeMentionedCondition()
	}
	if t.hasEnoughConditions() {
		return ""
	}
	lacking := t.lackingConditions()
	// With x and y, the table can be fitted at the one of T and P that it has.
	if len(lacking) == 1 && t.gives(liquid) && t.gives(vapor) {
		t.warnOfLack(lacking[0])
		return ""
	}
	if len(lacking) == 1 {
		t.omitCondition(lacking[0])
	} else {
		t.omit(t.origin.Omits(vle.SetP, "", "NUMBER", hintEitherCondition))
	}
	var names, keys []string
	for _, q := range lacking {
		names = append(names, q.name())
		keys = append(keys, "files."+string(settingOf(q)))
	}
	return fmt.Sprintf("the table does not give its %s; add a column, a row such as %q above it, or %s in the configuration",
		strings.Join(names, " or "), exampleOf(lacking[0]), strings.Join(keys, " or "))
}

// hasEnoughConditions reports whether the table has T and P, as far as it needs them.
// One of the two will do for a trace solute, for an azeotrope, and for states to predict.
func (t *table) hasEnoughConditions() bool {
	lacking := len(t.lackingConditions())
	if lacking == 1 && t.needsPressure() {
		return t.mayBeDilute() || t.phenomenon == vle.Azeotrope || t.rule.States
	}
	return lacking == 0
}

// lackingConditions lists those of P and T, in that order, that the table needs and does not give.
func (t *table) lackingConditions() (lacking []quantity) {
	if t.needsPressure() && !t.hasColumnOrConstant(pressure) && !t.gives(partialPressure) {
		lacking = append(lacking, pressure)
	}
	if !t.hasColumnOrConstant(temperature) {
		lacking = append(lacking, temperature)
	}
	return lacking
}

// needsPressure reports whether the table's points depend on P, as those of one boiling liquid do.
func (t *table) needsPressure() bool {
	if t.phenomenon == vle.Boiling {
		return t.gives(liquid) || !t.gives(firstLiquid)
	}
	return t.phenomenon == vle.Azeotrope
}

// mayBeDilute reports whether the table may have three components, one of which may then be a trace.
func (t *table) mayBeDilute() bool {
	if t.solutes != nil || len(t.template.Components) == vle.MaxComponents {
		return true
	}
	// A volatility beside the fractions of a binary implies no third component.
	if t.template.Components == nil && !t.gives(componentText) {
		return t.likelyComponentCount(false) == vle.MaxComponents
	}
	return t.columns.some(func(c *column) bool {
		namesSolute := c.quantity == componentText && t.template.Components != nil
		impliesThird := c.number == vle.MaxComponents || c.quantity.isVolatility() || namesSolute
		return c.usable() && impliesThird
	})
}

// warnOfLack is for a table of x and y that lacks its T or P. It warns if that was probably measured:
// the other of the two varies, or some column of decimal numbers goes unused.
func (t *table) warnOfLack(q quantity) {
	if t.columns.some(func(c *column) bool { return c.givesValues() && c.quantity.isTOrP() && t.varies(c) }) {
		t.omitCondition(q)
		t.report(t.atHeader().Problem(vle.Warning,
			"the table does not give its %s, so only x and y are fitted; add a row such as %q above it, or files.%s",
			q.name(), exampleOf(q), settingOf(q)))
		return
	}
	for i := range t.columns {
		if c := &t.columns[i]; c.quantity == unknown && c.explanation == "" && t.shareOf(c, hasDecimals) > 0 {
			t.omitColumn(c.header, "not understood")
			t.report(t.atHeader().Problem(vle.Warning,
				"the table gives no %s, so only x and y are fitted; if this column is it, say so with files.columns", q.name()).In(c.header))
		}
	}
}

// varies tells the T of an isobar, or the P of an isotherm, from the few values of what is held constant.
func (t *table) varies(c *column) bool {
	const fewestRowsInSeries = 4 // at one constant value
	// Three digits hide the drift of a constant.
	values := map[string]bool{}
	for _, row := range t.block.rows {
		values[fmt.Sprintf("%.3g", t.peek(c, row).V)] = true
	}
	return len(values) > max(1, len(t.block.rows)/fewestRowsInSeries)
}
