package sources

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// basisCell matches such as "mass", "mol%" and "wt. percent" in lower case. Its group is the first word.
var basisCell = regexp.MustCompile(`^(\pL+)(?:$|[ .%_-])`)

// basisIn returns the basis that a cell names by its first word, or "", and whether the cell goes on to say percent.
func (t *table) basisIn(cell string) (stated basis, inPercent bool) {
	for _, translate := range []bool{false, true} {
		if translate {
			cell = t.catalog.Translate(cell)
		}
		lower := strings.ToLower(cell)
		m := basisCell.FindStringSubmatch(lower)
		switch {
		case m == nil:
			continue
		case slices.Contains(moleWords, m[1]):
			stated = byMole
		case slices.Contains(massWords, m[1]):
			stated = byMass
		case slices.Contains(volumeWords, m[1]):
			stated = byVolume
		default:
			continue
		}
		return stated, strings.Contains(lower, "%") || strings.Contains(lower, "percent")
	}
	return "", false
}

// applyRowBasis gives a row's fractions the basis that its cell under "basis" names, or else the configured one.
func (t *table) applyRowBasis(d *draft, cell string, row text.Record, columns columnList) {
	filled := lists.Filter(columns, func(c column) bool {
		return c.givesFractions() && c.givesValues() && isNumber(cellAt(row.Fields, c.position))
	})
	stated, inPercent := basis(t.rule.Basis), false
	if cell != "" {
		stated, inPercent = t.basisIn(cell)
		if stated == "" {
			t.fail(&d.Reading, "basis", fmt.Sprintf("%q is neither mole, mass nor volume", cell))
			return
		}
	}
	for i := range filled {
		c := &filled[i]
		lacksPercent := inPercent && c.isUnscaled() && !strings.Contains(cellAt(row.Fields, c.position), "%")
		fault := ""
		switch {
		case cell != "" && contradictsBasis(c, stated, filled):
			fault = fmt.Sprintf("%q contradicts the header %q; correct one of them", cell, c.header)
		case lacksPercent:
			fault = fmt.Sprintf("%q says percent, and the header %q does not; write it there, or set files.units.fractions", cell, c.header)
		case stated == byVolume && c.quantity.isOneOfTwoLiquids():
			fault = "two liquids are read in mole or mass fractions only"
		case stated == "" && c.basis == "" && !c.impliesMoles:
			fault = fmt.Sprintf("the cell is empty, and %q does not say whether it is a mole or a mass fraction", c.header)
		}
		if fault != "" {
			t.fail(&d.Reading, "basis", fault)
			return
		}
	}
	d.takeBasis(stated, filled)
}

// contradictsBasis reports whether a column's header states another basis than its row does. In a spirit, the columns
// of one phase may differ in their bases, so that the row's may be meant for another of them.
func contradictsBasis(c *column, stated basis, filled columnList) bool {
	if c.basis == "" || c.basis == stated || c.basis.isConcentration() {
		return false
	}
	isOfSpirit := stated == byVolume || c.basis == byVolume
	takesRowBasis := func(other *column) bool { return other.quantity == c.quantity && other.basis == "" }
	return !isOfSpirit || !filled.some(takesRowBasis)
}

// takeBasis gives a basis to those of the row's fractions whose columns state none.
func (d *draft) takeBasis(stated basis, filled columnList) {
	if stated == "" || stated == byMole {
		return
	}
	if stated == byMass {
		liquidIsByMoles := filled.some(func(c *column) bool { return c.quantity != vapor && c.basis == byMole })
		vaporIsByMoles := filled.some(func(c *column) bool { return c.quantity == vapor && c.basis == byMole })
		d.MassX = d.MassX || !liquidIsByMoles
		d.MassY = d.MassY || !vaporIsByMoles
	}
	for i := range vle.MaxComponents {
		if d.X[i].OK {
			d.liquidBases[i] = cmp.Or(d.liquidBases[i], stated)
		}
		if d.Y[i].OK {
			d.vaporBases[i] = cmp.Or(d.vaporBases[i], stated)
		}
	}
}
