package sources

// This file tells boiling points that have another property beside them from the conditions of measuring that property.

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

const (
	// saturationToleranceLnP is how far a pressure may miss the catalog's vapor pressure, and still be taken for one.
	saturationToleranceLnP = 0.2
	// fewestToShowBoiling is how many rows it takes to tell a boiling curve from a grid of conditions.
	fewestToShowBoiling = 3
)

// saturationSlopes is the range of d ln P/d ln T of boiling liquids, which is about ΔH/RT. An ideal gas has 1.
var saturationSlopes = vle.Interval{Min: 4, Max: 40}

// state is the T and P of a row, and its first fraction of the liquid.
type state struct {
	compound    string
	tK, pKPa, x vle.Opt
}

// boilsBesideProperty reports whether a block with another property, such as a density, is of boiling liquids.
// It warns where only the course of the numbers suggests so.
func (s *sheet) boilsBesideProperty(b *block) bool {
	property := b.header.columns.find(func(c *column) bool { return c.otherProperty })
	if property == nil || b.whyNotBoiling() != "" || b.header.columns.some(func(c *column) bool { return c.advice != "" || c.overall }) {
		return false
	}
	t := &table{sheet: s, block: b, columns: b.header.columns}
	if t.columns.some(func(c *column) bool { return c.givesValues() && c.quantity.isTOrP() && c.saysBoiling() }) {
		return true
	}
	t.findDecimalMarks()
	states := lists.Map(b.rows, t.stateOf)
	isPure := !t.hasComposition() && s.componentCount(b) <= 1
	switch agreeing, judged := t.compareWithVaporPressures(states); {
	case isPure && judged > 0:
		// One row at the normal boiling point does not make a table of densities at 1 atm one of vapor pressures.
		return 2*agreeing > judged
	case isPure && t.hasUnclearCurve(states):
		// Reading the rows gives them the error or the unit that they need.
	case isPure && !risesAsVaporPressure(states), !isPure && !followsComposition(states):
		return false
	}
	s.report(t.atHeader().Problem(vle.Warning, "the rows are taken for boiling points, and not for the conditions at which "+
		"this property was measured; confirm that by mapping it to \"ignore\" with files.columns").In(property.header))
	return true
}

// hasUnclearCurve reports whether most rows have a P of their own, though no state is known, as when a unit is missing.
func (t *table) hasUnclearCurve(states []state) bool {
	c := t.columns.find(func(c *column) bool { return c.givesValues() && c.quantity == pressure })
	isComplete := func(s state) bool { return s.tK.OK && s.pKPa.OK }
	if c == nil || !t.gives(temperature) || slices.ContainsFunc(states, isComplete) {
		return false
	}
	cells := map[string]bool{}
	for _, row := range t.block.rows {
		cells[cellAt(row.Fields, c.position)] = true
	}
	return len(states) >= fewestToShowBoiling && 2*len(cells) > len(states)
}

func (c *column) saysBoiling() bool { return c.saturation || c.boiling }

// stateOf returns what a row's cells say of its state. A T or P without a unit is missing.
func (t *table) stateOf(row text.Record) state {
	valueOf := func(q quantity) vle.Opt {
		c := t.columns.find(func(c *column) bool { return c.givesValues() && c.quantity == q && !c.lacksUnit() })
		if c == nil {
			return vle.Opt{}
		}
		return t.peek(c, row)
	}
	found := state{tK: valueOf(temperature), pKPa: valueOf(pressure), x: valueOf(liquid)}
	switch c, b := t.columns.find(func(c *column) bool { return c.quantity == componentText }), t.block; {
	case c != nil:
		found.compound = cellAt(row.Fields, c.position)
	case len(b.components) > 0 && len(b.components[0]) > 0:
		found.compound = b.components[0][0].text
	case len(t.rule.Components) > 0:
		found.compound = t.rule.Components[0]
	case b.title != nil:
		found.compound = b.title.components()[0]
	}
	return found
}

// compareWithVaporPressures counts the states whose compound has a vapor pressure, and those that agree with it.
func (t *table) compareWithVaporPressures(states []state) (agreeing, judged int) {
	for _, s := range states {
		if c := t.compound(s.compound); c != nil && c.Psat != nil && s.tK.OK && s.pKPa.OK {
			judged++
			if math.Abs(math.Log(s.pKPa.V/c.Psat.At(s.tK.V))) < saturationToleranceLnP {
				agreeing++
			}
		}
	}
	return agreeing, judged
}

// risesAsVaporPressure reports whether, between most neighbors in T, P rises as a vapor pressure does. It sorts the states.
func risesAsVaporPressure(states []state) bool {
	slices.SortStableFunc(states, func(a, b state) int {
		return cmp.Or(cmp.Compare(a.compound, b.compound), cmp.Compare(a.tK.V, b.tK.V))
	})
	rising := 0
	for i := 1; i < len(states); i++ {
		low, high := states[i-1], states[i]
		if saturationSlopes.Contains(math.Log(high.pKPa.V/low.pKPa.V) / math.Log(high.tK.V/low.tK.V)) {
			rising++
		}
	}
	return len(states) >= fewestToShowBoiling && 2*rising > len(states)
}

// followsComposition reports whether most rows have both their own composition and their own T or P, as along a
// boiling curve. Other properties are measured on a grid, which repeats its compositions or its conditions.
func followsComposition(states []state) bool {
	compositions, conditions := map[vle.Opt]bool{}, map[[2]float64]bool{}
	for _, s := range states {
		compositions[s.x] = true
		// Tenths of a kelvin and whole percents hide the drift of a thermostat and of the weather.
		conditions[[2]float64{math.Round(10 * s.tK.V), math.Round(100 * math.Log1p(s.pKPa.V))}] = true
	}
	return len(states) >= fewestToShowBoiling && 2*len(compositions) > len(states) && 2*len(conditions) > len(states)
}
