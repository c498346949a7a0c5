package sources

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"congener/internal/vle"
)

const (
	// partialTolerance is how far partial pressures may miss the stated P, relatively, or the stated y.
	// A pressure that is as near to the pure vapor pressure is taken for that.
	partialTolerance = 0.02
	// nearlyPure is the mole fraction above which a true partial pressure may come near the pure vapor pressure.
	nearlyPure = 0.85
)

// partialRow is the partial pressures of a row, and the index of its reading among the file's.
type partialRow struct {
	readingIndex int
	kPa          vle.Fractions
}

// usePartials lets the table's partial pressures give P and y, unless most rows show them to be something else.
// Students' sheets often hold the pure vapor pressures under the same headers.
func (t *table) usePartials() {
	doubted, firstDoubt := 0, ""
	for _, row := range t.partials {
		if doubt := t.whyNotPartial(&t.Readings[row.readingIndex], &row.kPa); doubt != "" {
			doubted++
			firstDoubt = cmp.Or(firstDoubt, doubt)
		}
	}
	if 2*doubted > len(t.partials) {
		// A table that gives y loses nothing.
		severity := vle.Warning
		if t.block.header.has(vapor) {
			severity = vle.Info
		}
		t.report(t.atHeader().Problem(severity,
			"the pressures of single components are not taken for partial pressures, since %s", firstDoubt))
		return
	}
	for _, row := range t.partials {
		r := &t.Readings[row.readingIndex]
		if err := applyPartials(r, &row.kPa); err != nil {
			t.fail(r, "", err.Error())
		}
	}
}

// whyNotPartial returns why a row's pressures cannot be partial ones, or "".
func (t *table) whyNotPartial(r *vle.Reading, partialKPa *vle.Fractions) string {
	if t.arePureVaporPressures(r, partialKPa) {
		return "they equal the pure vapor pressures"
	}
	return contradiction(r, partialKPa)
}

// arePureVaporPressures judges by the first component that has a pressure and is not nearly pure.
func (t *table) arePureVaporPressures(r *vle.Reading, partialKPa *vle.Fractions) bool {
	if !r.TK.OK || r.BareT {
		return false
	}
	byDifference := 1 - r.X[0].V - r.X[1].V - r.X[2].V
	for i, p := range partialKPa {
		if !p.OK || i >= len(r.Components) || r.X[i].Or(byDifference) > nearlyPure {
			continue
		}
		c := t.compound(r.Components[i])
		if c == nil || c.Psat == nil {
			return false
		}
		differs := math.Abs(p.V/c.Psat.At(r.TK.V)-1) > partialTolerance
		return !differs
	}
	return false
}

// sumPartials returns the sum of the partial pressures that are given, and how many those are.
// The sum has an uncertainty if each of them has one.
func sumPartials(partialKPa *vle.Fractions) (sum vle.Measure, given int) {
	sum = vle.Measure{Opt: vle.Some(0), U: vle.Some(0)}
	for _, p := range partialKPa {
		if p.OK {
			given++
			sum.V = vle.Tidy(sum.V + p.V)
			sum.U = vle.Opt{V: math.Hypot(sum.U.V, p.U.V), OK: sum.U.OK && p.U.OK}
		}
	}
	if !sum.U.OK {
		sum.U = vle.Opt{}
	}
	return sum, given
}

// contradiction says how the partial pressures conflict with a stated P or y, or is "".
func contradiction(r *vle.Reading, partialKPa *vle.Fractions) string {
	sum, given := sumPartials(partialKPa)
	complete := given == len(r.Components)
	if r.PkPa.OK && !r.BareP {
		// Only all of them together must reach P.
		excess := sum.V/r.PkPa.V - 1
		fallsShort := complete && excess < -partialTolerance
		if excess > partialTolerance || fallsShort {
			return fmt.Sprintf("they sum to %.4g kPa, where P is %.4g", sum.V, r.PkPa.V)
		}
	}
	if !complete || r.MassY {
		return ""
	}
	for i, y := range r.Y {
		if implied := partialKPa[i].V / sum.V; y.OK && math.Abs(implied-y.V) > partialTolerance {
			return fmt.Sprintf("they give y%d = %.3g, and not %.3g", i+1, implied, y.V)
		}
	}
	return ""
}

// applyPartials gives a reading the P and y that it lacks, by p = y P.
// Partial pressures that are too few for that are kept in Y as they are, marked by PartialY.
func applyPartials(r *vle.Reading, partialKPa *vle.Fractions) error {
	sum, given := sumPartials(partialKPa)
	hasY := anyGiven(r.Y)
	lacksNothing := hasY && r.PkPa.OK
	if given == 0 || lacksNothing {
		return nil
	}
	if why := contradiction(r, partialKPa); why != "" {
		return fmt.Errorf("the partial pressures cannot be right: %s", why)
	}
	if slices.ContainsFunc(partialKPa[:], func(p vle.Measure) bool { return p.V < 0 }) {
		return errors.New("a partial pressure cannot be negative")
	}

	// The total is the sum of all, or else the stated P, or else follows from one component's p and y.
	first := slices.IndexFunc(partialKPa[:], func(p vle.Measure) bool { return p.OK })
	var total vle.Measure
	switch {
	case given == len(r.Components):
		total = sum
	case r.PkPa.OK && r.BareP:
		return errors.New("partial pressures need the unit of P")
	case r.PkPa.OK:
		total = r.PkPa
	case r.Y[first].Or(0) > 0 && !r.MassY:
		total = vle.Exact(partialKPa[first].V / r.Y[first].V)
	case hasY:
		total = r.PkPa // it stays missing
	default:
		r.Y, r.PartialY = *partialKPa, true
		return nil
	}
	if !r.PkPa.OK {
		r.PkPa, r.BareP = total, false
	}
	if hasY {
		return nil
	}
	for i, p := range partialKPa {
		if p.OK {
			r.Y[i] = vle.Exact(p.V / total.V)
			r.Y[i].U = vle.Opt{V: p.U.V / total.V, OK: p.U.OK}
		}
	}
	return nil
}
