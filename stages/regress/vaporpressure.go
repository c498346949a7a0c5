package regress

// This file marks the fits that rest on a doubtful vapor pressure, or on one that is known only in a narrow range.

import (
	"math"
	"slices"

	"congener/internal/vle"
)

// flagBoilingPoints flags a fit that rests on a vapor-pressure equation which misses its compound's normal boiling point.
func flagBoilingPoints(f *vle.Fit, compounds []*vle.Compound) {
	if f.Failure != nil {
		return
	}
	for i, pure := range f.Equation.Pure() {
		if pure != nil {
			f.Flag(vle.FlagOffAtBoilingPoint, compounds[i].MissesBoilingPoint(&pure.Psat))
		}
	}
}

// limitTemperatures sets the range of T outside which a fit may not be used, and flags the fit. A fit has such a range
// only if some compound lacks a vapor pressure that holds beyond the input.
func (pf *poolFitter) limitTemperatures(f *vle.Fit) {
	if f.Failure != nil {
		return
	}
	var limitsK []vle.Interval
	for _, pure := range f.Equation.Pure() {
		if pure != nil && pure.Psat.Confined {
			limitsK = append(limitsK, vle.Interval{Min: pure.Psat.TMinK, Max: pure.Psat.TMaxK})
		}
	}
	// A Henry-type law that stands in for an activity model holds along the boiling curve of its data.
	if pf.isHenryForLackOfPsat(f) && len(f.Curve) > 0 {
		limitsK = append(limitsK, vle.Span(f.Curve, func(c vle.CurvePoint) float64 { return c.TK.V }))
	}

	// The fit holds where all the limits overlap. Each is first widened to the fit's own data, where it always holds.
	holdsK := vle.Interval{Min: 0, Max: math.Inf(1)}
	for _, limit := range limitsK {
		holdsK.Min = max(holdsK.Min, min(limit.Min, f.Domain.TK.Min))
		holdsK.Max = min(holdsK.Max, max(limit.Max, f.Domain.TK.Max))
	}
	if holdsK.Min > 0 {
		f.HoldsK = holdsK
		f.Flag(vle.FlagLimitedTemperatures, true)
	}
}

// isHenryForLackOfPsat reports whether f is this run's Henry-type fit of a solute that has no vapor pressure.
// A fit that the settings ask for by name does not count, unless no catalog lists the solute.
func (pf *poolFitter) isHenryForLackOfPsat(f *vle.Fit) bool {
	solute := pf.pool.Compounds[0]
	if f.Name != vle.Henry || f.ParameterSet != vle.Fitted || solute.Psat != nil {
		return false
	}
	return solute.Unlisted || !slices.Contains(pf.method.Models, vle.Henry)
}
