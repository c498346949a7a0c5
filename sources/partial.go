package sources

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"congener/internal/vle"
)

// partialTolerance is how far partial pressures may miss the stated P, relatively, or y.
const partialTolerance = 0.02

// partialRow is a reading, by its place, with the partial pressures of its row.
type partialRow struct {
	reading int
	kPa     vle.Fractions
}

// usePartials lets the table's partial pressures give P and y, unless most rows show them to be something else.
// Students' sheets often hold the pure vapor pressures under the same headers.
func (t *table) usePartials() {
	if t.partials == nil {
		return
	}
	doubted, reason := 0, ""
	for _, row := range t.partials {
		r := &t.Readings[row.reading]
		if why := cmp.Or(t.areSaturated(r, &row.kPa), contradiction(r, &row.kPa)); why != "" {
			doubted, reason = doubted+1, cmp.Or(reason, why)
		}
	}
	if 2*doubted > len(t.partials) {
		severity := vle.Warning
		if t.block.header.has(vapor) {
			severity = vle.Info
		}
		t.report(t.at(t.block.header.line).Problem(severity, "the pressures of single components are not taken for partial pressures, since %s", reason))
		return
	}
	for _, row := range t.partials {
		r := &t.Readings[row.reading]
		if err := applyPartials(r, &row.kPa); err != nil {
			t.fail(r, "", err.Error())
		}
	}
}

func (t *table) areSaturated(r *vle.Reading, partial *vle.Fractions) string {
	const nearlyPure = 0.85
	for i, p := range partial {
		x := r.X[i].Or(1 - r.X[0].V - r.X[1].V - r.X[2].V)
		if !p.OK || !r.TK.OK || r.BareT || i >= len(r.Components) || x > nearlyPure {
			continue
		}
		if c := t.compound(r.Components[i]); c == nil || c.Psat == nil || math.Abs(p.V/c.Psat.At(r.TK.V)-1) > partialTolerance {
			return ""
		}
		return "they equal the pure vapor pressures"
	}
	return ""
}

// sumOf returns the sum of the partial pressures that are given, and how many those are.
func sumOf(partial *vle.Fractions) (sum vle.Measure, given int) {
	sum = vle.Measure{Opt: vle.Some(0), U: vle.Some(0)}
	for _, p := range partial {
		if p.OK {
			sum.V, given = vle.Tidy(sum.V+p.V), given+1
			sum.U = vle.Opt{V: math.Hypot(sum.U.V, p.U.V), OK: sum.U.OK && p.U.OK}
		}
	}
	if !sum.U.OK {
		sum.U = vle.Opt{}
	}
	return sum, given
}

// contradiction says how the partial pressures conflict with a stated P or y, or is "".
func contradiction(r *vle.Reading, partial *vle.Fractions) string {
	sum, given := sumOf(partial)
	whole := given == len(r.Components)
	if excess := sum.V/r.PkPa.V - 1; r.PkPa.OK && !r.BareP && (excess > partialTolerance || whole && excess < -partialTolerance) {
		return fmt.Sprintf("they sum to %.4g kPa, where P is %.4g", sum.V, r.PkPa.V)
	}
	for i, y := range r.Y {
		if whole && y.OK && !r.MassY && math.Abs(partial[i].V/sum.V-y.V) > partialTolerance {
			return fmt.Sprintf("they give y%d = %.3g, and not %.3g", i+1, partial[i].V/sum.V, y.V)
		}
	}
	return ""
}

// applyPartials gives a reading the P and y that it lacks. Too few partial pressures for that stay as they are.
func applyPartials(r *vle.Reading, partial *vle.Fractions) error {
	sum, given := sumOf(partial)
	hasY := r.Y != vle.Fractions{}
	if given == 0 || hasY && r.PkPa.OK {
		return nil
	}
	if why := contradiction(r, partial); why != "" {
		return fmt.Errorf("the partial pressures cannot be right: %s", why)
	}
	if slices.Min(new(partial.Numbers())[:]) < 0 {
		return errors.New("a partial pressure cannot be negative")
	}
	first := slices.IndexFunc(partial[:], func(p vle.Measure) bool { return p.OK })
	total := r.PkPa
	switch {
	case given == len(r.Components):
		total = sum
	case r.PkPa.OK && r.BareP:
		return errors.New("partial pressures need the unit of P")
	case r.PkPa.OK:
	case r.Y[first].Or(0) > 0 && !r.MassY:
		total = vle.Exact(partial[first].V / r.Y[first].V)
	case !hasY:
		r.Y, r.PartialY = *partial, true
		return nil
	}
	if !r.PkPa.OK {
		r.PkPa, r.BareP = total, false
	}
	for i, p := range partial {
		if !hasY && p.OK {
			r.Y[i] = vle.Exact(p.V / total.V)
			r.Y[i].U = vle.Opt{V: p.U.V / total.V, OK: p.U.OK}
		}
	}
	return nil
}
