package sources

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/vle"
)

// trustUnits takes a header such as "Siedepkt. (°C)" for what its unit says, if nothing else gives that quantity.
func (t *table) trustUnits() {
	for _, q := range []quantity{temperature, pressure} {
		var candidates []*column
		for i := range t.columns {
			if c := &t.columns[i]; c.quantity == q && c.strayWords && c.unit.Name != "" && c.coverage == 0 && c.index < 0 && !c.saturation && !c.dew {
				candidates = append(candidates, c)
			}
		}
		if len(candidates) == 1 && !t.gives(q) && t.fixedValue(q) == nil {
			c := candidates[0]
			c.doubt, c.assumed = "", fmt.Sprintf("%s, so the column is taken for what its unit says; confirm that with files.columns", c.doubt)
		}
	}
}

// checkColumns returns the reasons why the table's values cannot be trusted.
func (t *table) checkColumns() (faults []string) {
	for _, c := range t.columns {
		switch {
		case !c.quantity.measured() || c.coverage > 0 || c.otherProperty:
		case !c.usable() && c.doubt != derivedDoubt && !c.saturation && c.quantity != partialPressure && !t.gives(c.quantity) && t.fixedValue(c.quantity) == nil:
			t.omitColumn(c.header, c.doubt)
			faults = append(faults, fmt.Sprintf("the header %q cannot be read: %s. Say what it is with files.columns, or map it to \"ignore\"", c.header, c.doubt))
		case c.usable() && c.quantity.fraction():
			faults = append(faults, t.checkFraction(&c)...)
		}
	}
	return faults
}

func (t *table) checkFraction(c *column) (faults []string) {
	inPhase := func(test func(basis) bool) bool {
		return slices.ContainsFunc(t.columns, func(o column) bool { return o.usable() && o.coverage == 0 && o.quantity == c.quantity && test(o.basis) })
	}
	// Distillers' units are converted one by one, whatever stands beside them.
	if c.basis == byMass && inPhase(func(b basis) bool { return b != byMass }) && !inPhase(basis.ofDistillers) {
		faults = append(faults, fmt.Sprintf("the phase of %q has both mole and mass fractions; map one kind to \"ignore\" with files.columns", c.header))
	}
	if c.basis.ofDistillers() && (c.quantity == firstLiquid || c.quantity == secondLiquid) {
		faults = append(faults, fmt.Sprintf("%q: two liquids are read in mole or mass fractions only", c.header))
	}
	if c.quantity == secondLiquid && slices.ContainsFunc(t.columns, func(o column) bool {
		return o.usable() && o.quantity == firstLiquid && (o.basis == byMass) != (c.basis == byMass)
	}) {
		faults = append(faults, "one liquid is in mole fractions and the other in mass fractions; give both alike")
	}
	if c.basis == "" && !c.symbol && !t.block.header.has(basisText) {
		t.omitBasis()
		faults = append(faults, fmt.Sprintf("%q does not say whether it is a mole or a mass fraction; set files.basis to mole or mass", c.header))
	}
	if c.unit.Name == "" && c.scale == 1 && t.share(c, func(v float64) bool { return v > 1 }) > 0.5 {
		t.omit(t.origin.OmitsUnit("fractions", vle.FractionUnits))
		faults = append(faults, fmt.Sprintf("most values of %q are above 1; if they are percent or ppm, say so in the header or with files.units.fractions", c.header))
	}
	return faults
}

// checkSpirits says once why no row's distillers' units can be converted.
func (t *table) checkSpirits() string {
	components := t.template.Components
	if components == nil || t.solutes != nil || t.gives(componentText) {
		return ""
	}
	for _, c := range t.columns {
		if !c.usable() || !c.basis.ofDistillers() {
			continue
		}
		s, err := t.spiritOf(components)
		if err == nil {
			err = s.checkBasis(t.componentOf(&c, components), c.basis)
		}
		if err != nil {
			return fmt.Sprintf("%q: %v", c.header, err)
		}
	}
	return ""
}

// mayBeDilute reports whether the table may have three components.
func (t *table) mayBeDilute() bool {
	return t.solutes != nil || len(t.template.Components) == vle.MaxComponents || slices.ContainsFunc(t.columns, func(c column) bool {
		return c.usable() && (c.index == vle.MaxComponents || c.quantity.volatility() || c.quantity == componentText && t.template.Components != nil)
	})
}

func (t *table) needsPressure() bool {
	return t.phenomenon == vle.Azeotrope || t.phenomenon == vle.Boiling && (t.gives(liquid) || !t.gives(firstLiquid))
}

// lacking lists those of T and P that the table needs and does not give.
func (t *table) lacking() (lacks []quantity) {
	if !t.gives(temperature) && t.fixedValue(temperature) == nil {
		lacks = append(lacks, temperature)
	}
	if t.needsPressure() && !t.gives(pressure, partialPressure) && t.fixedValue(pressure) == nil {
		lacks = append(lacks, pressure)
	}
	return lacks
}

// checkConditions says once what every row would otherwise lack. One of T and P will do for a trace solute, an azeotrope, and x with y.
func (t *table) checkConditions() string {
	enough := func() bool {
		return len(t.lacking()) == 0 || len(t.lacking()) == 1 && t.needsPressure() && (t.mayBeDilute() || t.rule.States || t.phenomenon == vle.Azeotrope)
	}
	if !enough() {
		t.takeMentionedCondition()
	}
	if enough() {
		return ""
	}
	lacks := t.lacking()
	if len(lacks) == 1 && t.gives(liquid) && t.gives(vapor) {
		t.warnOfLack(lacks[0])
		return ""
	}
	var names, keys []string
	for _, q := range slices.Backward(lacks) {
		names, keys = append(names, conditionName(q)), append(keys, "files."+string(conditionSetting(q)))
	}
	t.omitCondition(lacks[len(lacks)-1], len(lacks) > 1)
	return fmt.Sprintf("the table does not give its %s; add a column, a row such as %q above it, or %s in the configuration",
		strings.Join(names, " or "), exampleOf(lacks[len(lacks)-1]), strings.Join(keys, " or "))
}

// warnOfLack is for a table of x and y whose missing T or P was probably measured: the other one varies, or some column of numbers goes unused.
func (t *table) warnOfLack(q quantity) {
	at := t.at(t.block.header.line)
	varies := slices.ContainsFunc(t.columns, func(c column) bool {
		return c.usable() && c.coverage == 0 && (c.quantity == temperature || c.quantity == pressure) && t.varies(&c)
	})
	if varies {
		t.omitCondition(q, false)
		t.report(at.Problem(vle.Warning, "the table does not give its %s, so only x and y are fitted; add a row such as %q above it, or files.%s",
			conditionName(q), exampleOf(q), conditionSetting(q)))
		return
	}
	for _, c := range t.columns {
		if c.quantity == unknown && c.explanation == "" && t.share(&c, func(v float64) bool { return v != math.Trunc(v) }) > 0 {
			t.omitColumn(c.header, "not understood")
			t.report(at.Problem(vle.Warning, "the table gives no %s, so only x and y are fitted; if this column is it, say so with files.columns", conditionName(q)).In(c.header))
		}
	}
}

// varies tells the T of an isobar, or the P of an isotherm, from the few values of what is held constant.
func (t *table) varies(c *column) bool {
	const rowsInSeries = 4
	values := map[string]bool{}
	for _, row := range t.block.rows {
		values[fmt.Sprintf("%.3g", t.number(c, row).V)] = true
	}
	return len(values) > max(1, len(t.block.rows)/rowsInSeries)
}

func (t *table) omitCondition(q quantity, either bool) {
	hint := "the " + conditionName(q) + " of every row"
	if either {
		hint = "or T_K: whichever the table holds constant"
	}
	t.omit(t.origin.Omits(conditionSetting(q), "", "NUMBER", hint))
}

func conditionName(q quantity) string {
	return map[quantity]string{temperature: "temperature", pressure: "pressure"}[q]
}

func conditionSetting(q quantity) vle.Setting {
	return map[quantity]vle.Setting{temperature: vle.SetT, pressure: vle.SetP}[q]
}

func exampleOf(q quantity) string {
	return map[quantity]string{temperature: "T = 313.15 K", pressure: "P = 101.325 kPa"}[q]
}
