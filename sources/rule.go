package sources

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// This file completes the rule that the command check prints. One round must suffice,
// so it also asks for what could turn out to be missing once the other blanks are filled.

const (
	// hintEitherCondition goes with the setting P_kPa where a table gives neither T nor P.
	hintEitherCondition = "or T_K: whichever the table holds constant"
	hintUnlessColumn    = "; delete this line if the columns give it"
	hintComponents      = "in the order of x1 and x2; add or delete a blank to suit the mixture"
	// mostAskedColumns and mostAskedRuns keep the suggested rule short.
	mostAskedColumns, mostAskedRuns = 30, 5
)

// omitColumn asks for an entry of files.columns. The key is a header or a column's letter.
func (s *sheet) omitColumn(key, hint string) {
	isAsked := func(o vle.Omission) bool {
		return o.Sheet == s.origin.Sheet && o.Setting == vle.SetColumns && o.Key == key
	}
	if !slices.ContainsFunc(s.Omissions, isAsked) {
		s.omit(s.origin.Omits(vle.SetColumns, key, "HEADER", hint+": such as T/K, t/°C, P/kPa, x1, y1 (wt%), p1/kPa, or ignore"))
	}
}

// omitsAnything reports whether the sheet has a blank in the rule already.
func (s *sheet) omitsAnything() bool {
	return slices.ContainsFunc(s.Omissions, func(o vle.Omission) bool { return o.Sheet == s.origin.Sheet })
}

func hasDecimals(v float64) bool { return v != math.Trunc(v) }

// unexplainedColumns returns the columns that hold measurements which neither their header nor the configuration explains.
func (t *table) unexplainedColumns() columnList {
	return lists.Filter(t.columns, func(c column) bool {
		isExplained := c.quantity != unknown || c.explanation != "" || c.header == rowNamesHeader
		if isExplained || c.otherProperty || c.calculated || c.isUncertainty() {
			return false
		}
		return t.shareOf(&c, hasDecimals) > 0 || t.holdsLargeNumbers(&c)
	})
}

// holdsLargeNumbers tells whole numbers such as pressures in mmHg from those that count the rows.
func (t *table) holdsLargeNumbers(c *column) bool {
	return t.shareOf(c, func(v float64) bool { return math.Abs(v) > float64(len(t.rows)) }) > 0.5
}

// completeRule adds the blanks that the checks of a table cannot know of, since they depend on how the others are filled.
func (t *table) completeRule() {
	isUnnamed := t.template.Components == nil && !t.gives(componentText)
	unexplained := t.unexplainedColumns()
	if isUnnamed || t.omitsAnything() || t.mayLackColumn() {
		for _, c := range unexplained[:min(len(unexplained), mostAskedColumns)] {
			t.omitColumn(c.header, "not understood")
		}
	}
	for _, c := range t.columns {
		// A word that the catalog lacks may be no compound, as in "x_tolerance".
		isUnknownSolute := slices.Contains(t.solutes, c.compound) && t.compound(c.compound) == nil
		if isUnknownSolute && c.explanation == "" && len(t.block.rows) >= fewestTableRows {
			t.omitColumn(c.header, fmt.Sprintf("%q is taken for a compound", c.compound))
		}
	}

	// Pressures of single components are partial ones only with a unit.
	lacking := t.lackingConditions()
	isBarePartial := func(c *column) bool {
		return c.quantity == pressure && c.namesComponent() && c.lacksUnit() && !c.unknownWords
	}
	if slices.Contains(lacking, pressure) && t.columns.some(isBarePartial) {
		t.omit(t.origin.OmitsUnit("P", vle.PressureUnits))
	}
	// A trace solute can do with one of T and P, but three components in earnest need both.
	isOfSolute := t.gives(ratioK1, ratioAlpha12) && len(t.template.Components) == vle.MaxComponents
	isUnsettled := unexplained != nil && t.liquidColumn(1) == nil && !isOfSolute && t.solutes == nil
	mayNeedBoth := isUnsettled || t.hasMajorFirstComponent()
	if len(lacking) == 1 && mayNeedBoth && t.mayBeDilute() && !t.rule.States {
		t.omitCondition(lacking[0])
	}

	// Package normalize asks for missing compounds too, but counts them by one row and by the columns that are understood.
	count := t.likelyComponentCount(unexplained != nil)
	looksTernary := t.gives(ratioK1, ratioAlpha12) || t.hasThirdFraction()
	isHardToCount := unexplained != nil || looksTernary != (count == vle.MaxComponents)
	if isUnnamed && isHardToCount && !t.hidesSolute() {
		t.omit(t.origin.OmitsComponents(count, hintComponents))
	}
	if !t.omitsAnything() {
		return
	}
	// The data can confirm a guess only when all else is known, which would be a round too late.
	if guess := t.template.Guess; guess != nil {
		t.omit(t.origin.OmitsComponents(len(t.template.Components),
			fmt.Sprintf("in the order of x1 and x2; %s suggests %s", guess.From, strings.Join(t.template.Components, " + "))))
	}
	if t.template.BareT {
		t.omit(t.origin.OmitsUnit("T", vle.TemperatureUnits))
	}
	if t.template.BareP {
		t.omit(t.origin.OmitsUnit("P", vle.PressureUnits))
	}
}

// mayLackColumn reports whether the table's kind of data has a column that the table does not give.
func (t *table) mayLackColumn() bool {
	count := func(q quantity) int {
		return lists.Count(t.columns, func(c column) bool { return c.givesValues() && c.quantity == q })
	}
	needed := max(1, len(t.template.Components)-1)
	switch {
	case t.gives(enthalpy):
		return !t.gives(liquid)
	case t.gives(firstLiquid, secondLiquid):
		return !t.gives(firstLiquid) || !t.gives(secondLiquid)
	case t.gives(limitingGamma):
		return count(limitingGamma) == 1 && !t.gives(componentText)
	case t.gives(partialPressure):
		return count(partialPressure) < len(t.template.Components) || !t.gives(liquid)
	case len(t.template.Components) == 1:
		return false
	case t.gives(ratioK1, ratioAlpha12) && needed > 1:
		return !t.gives(liquid) || t.lackingConditions() != nil
	}
	return count(liquid) < needed || count(vapor) < needed || t.lackingConditions() != nil
}

// likelyComponentCount tells from the columns and their values how many compounds a table is about.
func (t *table) likelyComponentCount(hasUnexplained bool) int {
	if t.hasThirdFraction() {
		return vle.MaxComponents
	}
	first, second := t.liquidColumn(1), t.liquidColumn(2)
	switch {
	case first != nil && second != nil:
		if t.areWholeLiquid(first, second) {
			return 2
		}
		return vle.MaxComponents
	case t.gives(ratioK1, ratioAlpha12) && first == nil:
		return vle.MaxComponents // a solute in two solvents
	case hasUnexplained, t.columns.some(func(c *column) bool { return c.quantity.measured() && !c.quantity.isTOrP() }):
		return 2
	}
	return 1
}

// hasMajorFirstComponent reports whether a series of boiling liquids has more than a trace of component 1.
func (t *table) hasMajorFirstComponent() bool {
	const clearlyMajor = 10 * traceLevel
	first := t.liquidColumn(1)
	if first == nil || first.basis.isConcentration() || t.phenomenon != vle.Boiling || len(t.block.rows) < fewestTableRows {
		return false
	}
	return t.shareOf(first, func(x float64) bool { return x > clearlyMajor }) > 0.5
}

func (t *table) hasThirdFraction() bool {
	return t.columns.some(func(c *column) bool { return c.givesFractions() && c.number == vle.MaxComponents })
}

// liquidColumn returns the column of a component's fraction in the liquid, or nil.
func (t *table) liquidColumn(number int) *column {
	return t.columns.find(func(c *column) bool { return c.givesValues() && c.quantity == liquid && c.number == number })
}

// areWholeLiquid reports whether two columns sum to 1 in most rows, or to 100 if they are percent and do not say so.
func (t *table) areWholeLiquid(first, second *column) bool {
	wholeRows := lists.Count(t.block.rows, func(row text.Record) bool {
		sum := t.peek(first, row).V + t.peek(second, row).V
		if sum > highestWholeSum {
			sum /= 100
		}
		return sum > lowestWholeSum && sum < highestWholeSum
	})
	return 2*wholeRows > len(t.block.rows)
}

// omitCondition asks for a constant T or P. The line is optional if a column that is not yet understood is likely to give it.
func (t *table) omitCondition(q quantity) {
	o := t.origin.Omits(settingOf(q), "", "NUMBER", "the "+q.name()+" of every row")
	hasUnexplained := t.unexplainedColumns() != nil
	otherVaries := t.columns.some(func(c *column) bool {
		isCondition := c.quantity.isTOrP() || c.quantity == partialPressure
		return c.givesValues() && isCondition && t.varies(c)
	})
	// If the other of T and P is constant, this one must vary.
	mustBeColumn := hasUnexplained && t.needsPressure() && !otherVaries
	switch {
	case mustBeColumn, t.columns.some(func(c *column) bool { return c.quantity == q && c.isUnclear() }):
		o.Optional, o.Hint = true, o.Hint+", if no column gives it"
	case hasUnexplained:
		o.Hint += hintUnlessColumn
	}
	t.omit(o)
}
