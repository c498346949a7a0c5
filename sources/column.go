package sources

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/vle"
)

// The coverage factors k of a column of uncertainties.
const (
	standardCoverage = 1
	expandedCoverage = 2
)

// noNumber is the number of a column whose header numbers no component.
const noNumber = -1

// column is one cell of a header, and what it is taken to mean.
type column struct {
	// header is the text as it is written.
	header string
	// position is the column's place in a row, from 0.
	position int
	quantity quantity
	// number is that of the component, as the 2 in "x2", or noNumber.
	number int
	// compound is the component, if the header names it.
	compound string
	unit     vle.Unit
	// datum is the level from which a pressure counts.
	datum vle.Datum
	// scale multiplies a printed value, as 1e-4 does under the header "10^4 x1".
	scale float64
	basis basis
	// impliesMoles means that the header says x or y, which by convention are mole fractions.
	impliesMoles bool
	// logarithm means that the cells hold ln of the quantity.
	logarithm bool
	// coverage is the coverage factor of a column of uncertainties, and 0 for a column of values.
	coverage float64
	// relative means that the uncertainties are shares of their values.
	relative bool
	// sharesUnit means that the uncertainties state no unit, and have that of their values, which stand at valuesAt.
	sharesUnit bool
	valuesAt   int

	// saturation means a pure compound's vapor pressure, which in a mixture's table is not the measured pressure.
	saturation bool
	// boiling means that the header calls its T or P that of a boiling liquid.
	boiling bool
	// solvent means a column of compounds that counts the solvents, and not all components.
	solvent bool
	// dew marks the T or P of a dew point, which does not go with the liquid's composition.
	dew bool
	// overall means z, the composition of all phases together.
	overall bool
	// phenomenon is what a word such as "azeotropic" says of the whole table.
	phenomenon vle.Phenomenon

	// whyUnused says why a column that seems to name its quantity is not read. leaveUnused sets it.
	whyUnused string
	// calculated means that the column is unused because its values are calculated, which is no fault of the table.
	calculated bool
	// unknownWords means that the header had no other flaw than words which are not in the vocabulary.
	unknownWords bool
	// otherProperty means a property that is not read, such as a density. It may show the whole table to be of another kind.
	otherProperty bool
	// advice says how to write the header of such a property so that it is read, if there is a way.
	advice string
	// explanation is what files.columns makes of the header, if anything.
	explanation string
	// assumption is what was taken for granted, and deserves a warning.
	assumption string
}

// unknownColumn returns a column of which only the header is known.
func unknownColumn(header string) column {
	return column{header: header, number: noNumber, scale: 1}
}

func (c *column) leaveUnused(reason string) {
	c.whyUnused = reason
	c.calculated = false
}

// usable reports whether the column is read.
func (c *column) usable() bool { return c.quantity != unknown && c.whyUnused == "" }

// isUnclear reports whether the column is unused for another reason than being calculated.
func (c *column) isUnclear() bool { return c.whyUnused != "" && !c.calculated }

func (c *column) isUncertainty() bool { return c.coverage > 0 }

// givesValues reports whether the column is read, and holds values rather than their uncertainties.
func (c *column) givesValues() bool { return c.usable() && !c.isUncertainty() }

// givesFractions reports whether the column is read, and holds fractions or their uncertainties.
func (c *column) givesFractions() bool { return c.usable() && c.quantity.isFraction() }

// givesText reports whether the column is read, and holds a source, a label, a basis or a compound.
func (c *column) givesText() bool { return c.usable() && !c.quantity.measured() }

// isUnscaled reports whether the header has neither a unit nor a power of ten.
func (c *column) isUnscaled() bool { return c.unit.Name == "" && c.scale == 1 }

// lacksUnit reports whether the column is a temperature or a pressure with no unit.
func (c *column) lacksUnit() bool {
	needsUnit := c.quantity.isTOrP() || c.quantity == partialPressure
	return needsUnit && c.unit.Name == ""
}

// namesComponent reports whether the header names or numbers a component.
func (c *column) namesComponent() bool { return c.compound != "" || c.number != noNumber }

// identity is equal for two columns that say the same thing, be it in different units.
type identity struct {
	quantity    quantity
	number      int
	compound    string
	basis       basis
	uncertainty bool
}

func (c *column) identity() identity {
	return identity{
		quantity:    c.quantity,
		number:      c.number,
		compound:    c.compound,
		basis:       cmp.Or(c.basis, byMole),
		uncertainty: c.isUncertainty(),
	}
}

// meaning describes the column for a person.
func (c *column) meaning() string {
	switch {
	case c.whyUnused != "" && c.quantity != unknown:
		return "not used: " + c.whyUnused
	case c.quantity == componentText:
		return fmt.Sprint("component ", c.number)
	case !c.quantity.measured():
		return c.quantity.name()
	}
	text := c.describeQuantity()
	switch {
	case c.isUncertainty() && c.relative:
		return fmt.Sprintf("relative uncertainty (k = %g) of %s", c.coverage, text)
	case c.isUncertainty():
		text = fmt.Sprintf("uncertainty (k = %g) of %s", c.coverage, text)
	case c.lacksUnit():
		text += ", with no unit"
	}
	if c.unit.Name != "" && c.unit != plainFraction {
		text += ", in " + c.unit.Name
	}
	switch c.datum {
	case vle.Gauge:
		text += " above the atmosphere"
	case vle.Vacuum:
		text += " below the atmosphere"
	case vle.NoDatum, vle.Absolute:
	}
	if c.scale != 1 {
		text += fmt.Sprintf(", times %g", c.scale)
	}
	return text
}

// describeQuantity names a measured quantity with its basis and component, as in "vapor mass fraction of ethanol".
func (c *column) describeQuantity() string {
	name := c.quantity.name()
	component := cmp.Or(c.compound, fmt.Sprint("component ", c.number))
	switch {
	case c.basis.isConcentration():
		return fmt.Sprintf("%s concentration of %s, for the volume of the %s at 20 °C", name, component, c.basis)
	case c.basis == byVolume:
		return fmt.Sprintf("%s volume fraction of %s at 20 °C", name, component)
	case c.quantity.isFraction():
		return fmt.Sprintf("%s %s fraction of %s", name, cmp.Or(c.basis, byMole), component)
	case c.logarithm:
		return fmt.Sprintf("logarithm of the %s of %s", name, component)
	case c.quantity == limitingGamma:
		return name + " of " + component
	case c.quantity == partialPressure, c.quantity == pressure && c.number > 0:
		return "partial pressure of " + component
	}
	return name
}

// columnList is the columns of a header or of a table.
type columnList []column

// find returns the first column that meets the condition, or nil.
func (l columnList) find(condition func(*column) bool) *column {
	for i := range l {
		if condition(&l[i]) {
			return &l[i]
		}
	}
	return nil
}

// some reports whether any column meets the condition.
func (l columnList) some(condition func(*column) bool) bool { return l.find(condition) != nil }

// has reports whether some column gives values of one of the quantities.
func (l columnList) has(quantities ...quantity) bool {
	return l.some(func(c *column) bool { return c.givesValues() && slices.Contains(quantities, c.quantity) })
}

// countCells returns how many of a row's measured cells hold numbers, and how many hold anything.
// A spreadsheet's error counts as a number, since it stands for one.
func (l columnList) countCells(cells []string) (numbers, filled int) {
	for i := range l {
		c := &l[i]
		cell := cellAt(cells, c.position)
		holdsNumbers := c.quantity.measured() || c.otherProperty
		if !holdsNumbers || cell == "" {
			continue
		}
		filled++
		if isNumber(cell) || isErrorValue(cell) {
			numbers++
		}
	}
	return numbers, filled
}
