package sources

import (
	"fmt"
	"slices"

	"congener/internal/text"
	"congener/internal/vle"
)

// massFractionTolerance is how far a mass fraction may lie from what the mole fraction beside it implies.
// It must pass the rounding of both, and catch a column that is something else.
const massFractionTolerance = 0.02

// duplicateColumns are two columns that give one composition in different bases.
type duplicateColumns struct{ kept, dropped column }

// preferMoles drops a composition whose mole fraction stands beside it, and likewise a volume beside a mass.
func (t *table) preferMoles() {
	for i := range t.columns {
		c := &t.columns[i]
		if !c.usable() {
			continue
		}
		for _, preferred := range []basis{byMole, byMass} {
			wanted := c.identity()
			if wanted.basis == preferred {
				break
			}
			wanted.basis = preferred
			if kept := t.columns.find(func(other *column) bool { return other.usable() && other.identity() == wanted }); kept != nil {
				t.duplicates = append(t.duplicates, duplicateColumns{kept: *kept, dropped: *c})
				c.leaveUnused(fmt.Sprintf("the %s fraction is given too", preferred))
				break
			}
		}
	}
}

// checkDuplicates warns of a w that cannot be the mass fraction of the x beside it. Some tables call the second liquid w.
func (t *table) checkDuplicates() {
	for _, pair := range t.duplicates {
		mole, mass := &pair.kept, &pair.dropped
		if mass.basis == byMass && !mass.isUncertainty() && t.mostRowsContradict(mole, mass) {
			t.report(t.atHeader().Problem(vle.Warning, "%s contradicts %s, and cannot be its mass fraction; if it is a second liquid, "+
				"say so with files.columns: {%s: \"x1'\", %s: \"x1''\"}", mass.header, mole.header, mole.header, mass.header).In(mass.header))
		}
	}
}

// mostRowsContradict reports whether the mass fraction is impossible at the mole fraction, in most rows that have both.
func (t *table) mostRowsContradict(mole, mass *column) bool {
	compared, contradicted := 0, 0
	for _, row := range t.block.rows {
		x, w := t.peek(mole, row), t.peek(mass, row)
		possible, ok := t.massFractionsFor(mole, x.V, row)
		if !ok || !x.OK || !w.OK {
			continue
		}
		compared++
		if w.V < possible.Min-massFractionTolerance || w.V > possible.Max+massFractionTolerance {
			contradicted++
		}
	}
	return 2*contradicted > compared
}

// massFractionsFor returns the range of a component's mass fraction at the mole fraction x, whatever the shares of
// the other components. It is not ok unless the compounds, their order and their molar masses are known.
func (t *table) massFractionsFor(c *column, x float64, row text.Record) (possible vle.Interval, ok bool) {
	components, err := t.rowComponents(row)
	own := t.componentOf(c, components)
	orderIsOpen := t.template.Guess != nil && !t.template.Guess.Ordered
	if err != nil || own == noComponent || len(components) < 2 || orderIsOpen {
		return possible, false
	}
	var massesGMol []float64
	for _, name := range components {
		compound := t.compound(name)
		if compound == nil || !compound.MolarMassGMol.OK {
			return possible, false
		}
		massesGMol = append(massesGMol, compound.MolarMassGMol.V)
	}
	// The extremes are where the rest is all one compound.
	ownGrams := x * massesGMol[own]
	othersGMol := slices.Delete(massesGMol, own, own+1)
	return vle.Span(othersGMol, func(otherGMol float64) float64 { return ownGrams / (ownGrams + (1-x)*otherGMol) }), true
}
