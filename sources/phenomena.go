package sources

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"congener/internal/vle"
)

var (
	azeotropeSection  = regexp.MustCompile(`(?i)^azeotrop\S*(?: (?:points?|data|compositions?))?\W*$`)
	threePhaseSection = regexp.MustCompile(`(?i)three.phase`)
	twoLiquidSection  = regexp.MustCompile(`(?i)liquid.liquid|\blle\b|cloud.point`)
	unreadSection     = regexp.MustCompile(`(?i)critical|solid`)
)

// phenomenon is what the block's rows hold where their own cells do not say: by its columns, or else by its section's title.
func (b *block) phenomenon() vle.Phenomenon {
	h := b.header
	for _, c := range h.columns {
		if c.usable() && c.phenomenon != vle.Boiling {
			return c.phenomenon
		}
	}
	// There is one azeotrope, or two, at any T or P.
	const mostAtOneCondition = 2
	switch {
	case azeotropeSection.MatchString(b.section) && (b.conditions == nil || len(b.rows) <= mostAtOneCondition):
		return vle.Azeotrope
	case threePhaseSection.MatchString(b.section) && h.has(firstLiquid, secondLiquid):
		return vle.ThreePhases
	case h.has(vapor, partialPressure, ratioK1, ratioAlpha12):
		return vle.Boiling
	case h.has(enthalpy):
		return vle.Mixing
	case h.has(firstLiquid, secondLiquid), twoLiquidSection.MatchString(b.section) && !vleSection.MatchString(b.section) && h.has(liquid):
		return vle.TwoLiquids
	case h.has(limitingGamma):
		return vle.InfiniteDilution
	}
	return vle.Boiling
}

// whyUnread returns why a block is passed over, or "". It is a warning where other headers would have it read.
func (b *block) whyUnread(components int) (reason string, severity vle.Severity) {
	h, phenomenon := b.header, b.phenomenon()
	volatile := h.has(vapor, ratioK1, ratioAlpha12)
	other := slices.IndexFunc(h.columns, func(c column) bool { return c.otherProperty })
	advised := slices.IndexFunc(h.columns, func(c column) bool { return c.advice != "" })
	ternary := components == vle.MaxComponents || slices.ContainsFunc(h.columns, func(c column) bool {
		return c.usable() && c.quantity.fraction() && c.index >= vle.MaxComponents
	})
	switch {
	case ternary && (phenomenon != vle.Boiling || h.has(firstLiquid, secondLiquid) && !h.has(liquid)):
		return onlyOfBinaries, vle.Info
	case h.has(firstLiquid) != h.has(secondLiquid) && h.has(liquid, vapor) && !ternary:
		return "they have the column of only one of two liquids; name both, x1' and x1'', with files.columns", vle.Warning
	case volatile, phenomenon != vle.Boiling && !unreadSection.MatchString(b.section):
	case advised >= 0:
		return fmt.Sprintf("the column %q is not understood: %s", h.columns[advised].header, h.columns[advised].advice), vle.Warning
	case other >= 0:
		return fmt.Sprintf("the column %q is another property", h.columns[other].header), vle.Info
	case b.section != "" && !vleSection.MatchString(b.section):
		return fmt.Sprintf("they stand under %q", b.section), vle.Info
	}
	return "", vle.Info
}

const onlyOfBinaries = "enthalpies, two liquids, azeotropes and limiting activity coefficients are read for two components only"

// evidence is what a row gives beside one liquid and its vapor.
type evidence struct {
	liquids       [2]vle.Fractions
	enthalpy      vle.Measure
	limitingGamma vle.Fractions
}

// target returns where the value of one of these quantities belongs, or nil.
func (e *evidence) target(q quantity, component int) *vle.Measure {
	switch {
	case q == enthalpy:
		return &e.enthalpy
	case component < 0:
		return nil
	case q == limitingGamma:
		return &e.limitingGamma[component]
	}
	return &e.liquids[q-firstLiquid][component]
}

// readings returns one for each thing that a row has measured. usual is what its table holds.
func (e *evidence) readings(row vle.Reading, usual vle.Phenomenon) (found []vle.Reading, err error) {
	hasVapor := row.Y != vle.Fractions{} || row.K1.OK || row.Alpha12.OK
	bare := row
	bare.Values, bare.PartialY = vle.Values{TK: row.TK, PkPa: row.PkPa}, false
	switch {
	case e.liquids != [2]vle.Fractions{}:
		found = append(found, withLiquids(row, e.liquids, usual))
	case usual == vle.Azeotrope && (!hasVapor || row.X == vle.Fractions{} || row.X[0].V == row.Y[0].V):
		row.Phenomenon, row.X, row.Y, row.MassX = vle.Azeotrope, cmp.Or(row.X, row.Y), vle.Fractions{}, row.MassX || row.MassY
		found = append(found, row)
	case hasVapor:
		found = append(found, row)
	case *e == evidence{}:
		row.Phenomenon = usual
		found = append(found, row)
	}
	if e.enthalpy.OK {
		r := bare
		r.Phenomenon, r.X, r.HEJMol = vle.Mixing, row.X, e.enthalpy
		found = append(found, r)
	}
	for i, gamma := range e.limitingGamma {
		if !gamma.OK {
			continue
		}
		if x := cmp.Or(row.X[0], row.X[1]); len(found) == 0 && x.V > 0 && x.V < 1 {
			err = errors.New("an activity coefficient at infinite dilution cannot stand beside a mixture's composition")
		}
		r := bare
		r.Phenomenon, r.X[0], r.GammaInf, r.MassX = vle.InfiniteDilution, vle.Exact(float64(i)), gamma, false
		found = append(found, r)
	}
	return found, err
}

// withLiquids gives a reading the liquids of a row. One liquid under a vapor is an ordinary equilibrium, and one alone is a cloud point.
func withLiquids(r vle.Reading, liquids [2]vle.Fractions, usual vle.Phenomenon) vle.Reading {
	hasVapor, hasBoth := r.Y != vle.Fractions{}, !slices.Contains(liquids[:], vle.Fractions{})
	r.X = cmp.Or(liquids[0], liquids[1])
	if hasBoth {
		r.SecondX = [2]vle.Measure(liquids[1][:2])
	}
	switch {
	case usual == vle.ThreePhases, hasVapor && hasBoth:
		r.Phenomenon = vle.ThreePhases
	case !hasVapor:
		r.Phenomenon = vle.TwoLiquids
	}
	return r
}
