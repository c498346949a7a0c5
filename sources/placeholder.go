package sources

// This file finds the numbers that programs and databases write where nothing was measured.

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"congener/internal/vle"
)

// plainlyVolatile is a vapor fraction from which a component cannot fall to a rounded zero as the liquid gains more of it.
const plainlyVolatile = 0.05

// errPlaceholder is an errAbsent for a number that stands for no value.
var errPlaceholder = fmt.Errorf("%w, by a number that is impossible", errAbsent)

// placeholderNumber matches -1, and nines such as -99, 999 and -9999.9.
var placeholderNumber = regexp.MustCompile(`^(?:-1|-9+(?:\.9+)?|9{3,}(?:\.9+)?)$`)

// isPlaceholder reports whether a printed number is a usual mark for no value, and impossible in this column.
func (c *column) isPlaceholder(printed printedNumber) bool {
	isPossible := printed.V >= 0 && printed.V <= 100
	if isPossible || printed.unit != "" {
		return false
	}
	// In ppm or mg/L, 999 is a value like any other.
	isShare := c.quantity == vapor && c.scale == 1 && !c.basis.isConcentration()
	isInSmallUnit := c.unit.Name != "" && c.unit != percent && c.unit != plainFraction
	canTell := isShare && !isInSmallUnit && !c.isUncertainty()
	if printed.V < 0 {
		canTell = c.quantity == vapor && !c.isUncertainty()
	}
	return canTell && placeholderNumber.MatchString(strconv.FormatFloat(printed.V, 'f', -1, 64))
}

// countZeros returns how many fractions of a phase are given, if all of those are 0; otherwise it returns 0.
func countZeros(phase vle.Fractions) (zeros int) {
	for _, f := range phase {
		if f.OK && f.V != 0 {
			return 0
		}
		if f.OK {
			zeros++
		}
	}
	return zeros
}

// dropEmptyPhases takes a phase in which every component has the fraction 0 for one that was not measured.
func (t *table) dropEmptyPhases(d *draft) {
	if len(d.Components) == 0 {
		return
	}
	for _, phase := range []*vle.Fractions{&d.X, &d.Y, &d.liquids[0], &d.liquids[1]} {
		if countZeros(*phase) == len(d.Components) {
			*phase = vle.Fractions{}
			t.notePlaceholder(d.Row)
		}
	}
}

// dropZeroVapors does the same for readings that leave one fraction of the vapor out. Their zeros are possible, and so
// count as placeholders only if no row of the mixture has more, or if a leaner liquid gives plainly more.
func (t *table) dropZeroVapors(readings []vle.Reading) {
	isZero := func(r *vle.Reading) bool {
		zeros := countZeros(r.Y)
		return zeros > 0 && zeros == len(r.Components)-1 && !r.PartialY && firstInVapor(r).inLiquid > 0
	}
	type evidence struct {
		zeros, others int
		// leanestVolatile is the lowest fraction in a liquid over which the component is plainly in the vapor.
		leanestVolatile vle.Opt
	}
	byMixture := map[string]*evidence{}
	of := func(r *vle.Reading) *evidence {
		key := r.Source + "\n" + strings.Join(r.Components, "\n")
		if byMixture[key] == nil {
			byMixture[key] = &evidence{}
		}
		return byMixture[key]
	}
	if !slices.ContainsFunc(readings, func(r vle.Reading) bool { return isZero(&r) }) {
		return
	}
	for i := range readings {
		r := &readings[i]
		e, share := of(r), firstInVapor(r)
		switch {
		case isZero(r):
			e.zeros++
		case share.inVapor > 0 && share.inLiquid < 1:
			e.others++
			if share.inVapor >= plainlyVolatile {
				e.leanestVolatile = vle.Some(min(share.inLiquid, e.leanestVolatile.Or(1)))
			}
		}
	}
	for i := range readings {
		r := &readings[i]
		if !isZero(r) {
			continue
		}
		e := of(r)
		allAreZero := e.others == 0 && e.zeros > 1
		breaksCourse := e.leanestVolatile.OK && firstInVapor(r).inLiquid > e.leanestVolatile.V
		if allAreZero || breaksCourse {
			r.Y = vle.Fractions{}
			t.notePlaceholder(r.Row)
		}
	}
}

// shares are one component's fractions in the two phases.
type shares struct{ inLiquid, inVapor float64 }

// firstInVapor returns the shares of the first component whose fraction in the vapor is given; zeros if there is none.
func firstInVapor(r *vle.Reading) shares {
	for i, y := range r.Y {
		if y.OK && anyGiven(r.X) {
			return shares{inLiquid: r.X[i].Or(1 - r.X[0].V - r.X[1].V - r.X[2].V), inVapor: y.V}
		}
	}
	return shares{}
}

func (t *table) notePlaceholder(line int) {
	if t.placeholderLines == nil {
		t.placeholderLines = map[int]bool{}
	}
	t.placeholderLines[line] = true
}

// reportPlaceholders gives one warning for all rows in which a number was taken for no value.
func (t *table) reportPlaceholders() {
	first, last := 0, 0
	for _, row := range t.block.rows {
		if t.placeholderLines[row.Line] {
			last = row.Line
			if first == 0 {
				first = row.Line
			}
		}
	}
	if first > 0 {
		t.report(t.at(first).Problem(vle.Warning, "in %s, zeros or a number such as -999 are taken to mean that a phase "+
			"was not measured; leave such cells empty", vle.Count(len(t.placeholderLines), "row")).Through(last))
	}
}
