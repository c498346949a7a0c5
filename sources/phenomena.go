package sources

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"

	"congener/internal/vle"
)

// mostAzeotropes is how many azeotropes a binary can have at one T or P.
const mostAzeotropes = 2

const onlyOfBinaries = "enthalpies, two liquids, azeotropes and limiting activity coefficients are read for two components only"

// The headings of sections, by the kind of data that they announce.
var (
	vleSection        = regexp.MustCompile(`(?i)isothermal|isobaric|vle\b|vapou?r.liquid`)
	azeotropeSection  = regexp.MustCompile(`(?i)^azeotrop\S*(?: (?:points?|data|compositions?))?\W*$`)
	threePhaseSection = regexp.MustCompile(`(?i)three.phase`)
	twoLiquidSection  = regexp.MustCompile(`(?i)liquid.liquid|\blle\b|cloud.point`)
	unreadSection     = regexp.MustCompile(`(?i)critical|solid`)
)

// phenomenon returns what the block's rows hold where their own cells do not say, by its columns and its section's heading.
func (b *block) phenomenon() vle.Phenomenon {
	h := b.header
	if c := h.columns.find(func(c *column) bool { return c.usable() && c.phenomenon != vle.Boiling }); c != nil {
		return c.phenomenon
	}
	// A longer series at one T or P is ordinary data, whatever heading came last.
	mayBeAzeotropes := b.conditions == nil || len(b.rows) <= mostAzeotropes
	switch {
	case mayBeAzeotropes && azeotropeSection.MatchString(b.section):
		return vle.Azeotrope
	case h.has(firstLiquid, secondLiquid) && threePhaseSection.MatchString(b.section):
		return vle.ThreePhases
	case h.has(vapor, partialPressure, ratioK1, ratioAlpha12):
		return vle.Boiling
	case h.has(enthalpy):
		return vle.Mixing
	case h.has(firstLiquid, secondLiquid):
		return vle.TwoLiquids
	case h.has(liquid) && twoLiquidSection.MatchString(b.section) && !vleSection.MatchString(b.section):
		return vle.TwoLiquids // cloud points
	case h.has(limitingGamma):
		return vle.InfiniteDilution
	}
	return vle.Boiling
}

// whyUnread returns why a block is passed over, or "".
// The severity is a warning where other headers would have it read.
func (s *sheet) whyUnread(b *block) (reason string, severity vle.Severity) {
	h, components := b.header, s.componentCount(b)
	isOtherData := b.phenomenon() != vle.Boiling
	hasThirdFraction := h.columns.some(func(c *column) bool { return c.givesFractions() && c.number >= vle.MaxComponents })
	if ternary := components == vle.MaxComponents || hasThirdFraction; ternary {
		hasOnlyTwoLiquids := h.has(firstLiquid, secondLiquid) && !h.has(liquid)
		if isOtherData || hasOnlyTwoLiquids {
			return onlyOfBinaries, vle.Info
		}
	} else if h.has(firstLiquid) != h.has(secondLiquid) && h.has(liquid, vapor) {
		// The plain x or y beside an x′ may be the other liquid.
		return "they have the column of only one of two liquids; name both, x1' and x1'', with files.columns", vle.Warning
	}

	// A vapor, or the columns of other data that are read, show what the block is.
	if h.has(vapor, ratioK1, ratioAlpha12) {
		return "", vle.Info
	}
	if isOtherData && !unreadSection.MatchString(b.section) {
		return "", vle.Info
	}

	// T, P and x alone are bubble points only if nothing suggests that they are the conditions of another measurement.
	if c := h.columns.find(func(c *column) bool { return c.advice != "" }); c != nil {
		return fmt.Sprintf("the column %q is not understood: %s", c.header, c.advice), vle.Warning
	}
	if c := h.columns.find(func(c *column) bool { return c.otherProperty }); c != nil && !s.boilsBesideProperty(b) {
		return fmt.Sprintf("the column %q is another property", c.header), vle.Info
	}
	return b.whyNotBoiling(), vle.Info
}

// whyNotBoiling returns the reason to pass over a block whose section is about something else than boiling, or "".
func (b *block) whyNotBoiling() string {
	if b.section != "" && !vleSection.MatchString(b.section) {
		return fmt.Sprintf("they stand under %q", b.section)
	}
	return ""
}

// otherData is what a row gives beside one liquid and its vapor.
type otherData struct {
	liquids       [2]vle.Fractions
	enthalpy      vle.Measure // in J/mol
	limitingGamma vle.Fractions
}

func (o *otherData) hasLiquids() bool { return anyGiven(o.liquids[0]) || anyGiven(o.liquids[1]) }

// readings returns a reading for each thing that a row has measured. usual is what its table holds.
// With an error, the readings are returned all the same, to be marked as unreadable.
func (o *otherData) readings(row vle.Reading, usual vle.Phenomenon) (found []vle.Reading, err error) {
	// An enthalpy or a limiting γ takes none of the row's values but T and P.
	atConditions := row
	atConditions.Values = vle.Values{TK: row.TK, PkPa: row.PkPa}
	atConditions.PartialY = false

	// The first reading is the phase equilibrium, if the row has one.
	hasVapor := anyGiven(row.Y) || row.K1.OK || row.Alpha12.OK
	phasesDiffer := hasVapor && anyGiven(row.X) && !isSameBinary(row.X, row.Y)
	switch {
	case o.hasLiquids():
		found = append(found, withLiquids(row, o.liquids, usual))
	case usual == vle.Azeotrope && !phasesDiffer:
		row = asAzeotrope(row)
		found = append(found, row)
	case hasVapor:
		found = append(found, row)
	case *o == otherData{}:
		row.Phenomenon = usual
		found = append(found, row)
	}

	if o.enthalpy.OK {
		r := atConditions
		r.Phenomenon = vle.Mixing
		r.X, r.HEJMol = row.X, o.enthalpy
		found = append(found, r)
	}
	for i, gamma := range o.limitingGamma {
		if !gamma.OK {
			continue
		}
		// A composition that belongs to nothing else in the row suggests a γ at that composition.
		if x := cmp.Or(row.X[0], row.X[1]); len(found) == 0 && x.V > 0 && x.V < 1 {
			err = errors.New("an activity coefficient at infinite dilution cannot stand beside a mixture's composition")
		}
		r := atConditions
		r.Phenomenon = vle.InfiniteDilution
		r.GammaInf = gamma
		r.X[0], r.MassX = vle.Exact(float64(i)), false // x1 is 0 for γ1, and 1 for γ2
		found = append(found, r)
	}
	return found, err
}

// isSameBinary reports whether two phases of a binary have one composition, whichever component each is given by.
func isSameBinary(x, y vle.Fractions) bool {
	const roundingOfDifference = 1e-12
	first := func(f vle.Fractions) float64 { return f[0].Or(1 - f[1].V) }
	return anyGiven(y) && math.Abs(first(x)-first(y)) < roundingOfDifference
}

// asAzeotrope returns a reading with its one composition as X, whichever phase it was given for.
func asAzeotrope(r vle.Reading) vle.Reading {
	r.Phenomenon = vle.Azeotrope
	if !anyGiven(r.X) {
		r.X = r.Y
	}
	r.Y = vle.Fractions{}
	r.MassX = r.MassX || r.MassY
	return r
}

// withLiquids gives a reading the liquids of a row. One liquid under a vapor is an ordinary equilibrium,
// and one alone is a cloud point.
func withLiquids(r vle.Reading, liquids [2]vle.Fractions, usual vle.Phenomenon) vle.Reading {
	first, second := liquids[0], liquids[1]
	hasBoth := anyGiven(first) && anyGiven(second)
	r.X = cmp.Or(first, second)
	if hasBoth {
		r.SecondX = [2]vle.Measure{second[0], second[1]}
	}
	switch hasVapor := anyGiven(r.Y); {
	case usual == vle.ThreePhases, hasVapor && hasBoth:
		r.Phenomenon = vle.ThreePhases
	case !hasVapor:
		r.Phenomenon = vle.TwoLiquids
	}
	return r
}
