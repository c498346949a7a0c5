package regress

import (
	"math"
	"slices"

	"congener/internal/vle"
)

// confine says at which temperatures a fit holds, if it lacks a vapor pressure that holds beyond the input.
func (g *regression) confine(f *vle.Fit) {
	if f.Failure != nil {
		return
	}
	holds := vle.Interval{Max: math.Inf(1)}
	limit := func(to vle.Interval) {
		to = vle.Interval{Min: min(to.Min, f.Domain.TK.Min), Max: max(to.Max, f.Domain.TK.Max)}
		holds = vle.Interval{Min: max(holds.Min, to.Min), Max: min(holds.Max, to.Max)}
	}
	for _, pure := range f.Equation.Pure() {
		if pure != nil && pure.Psat.Confined {
			limit(vle.Interval{Min: pure.Psat.TMinK, Max: pure.Psat.TMaxK})
		}
	}
	// A Henry-type law that stands in for an activity model holds along the boiling curve of its data.
	solute := g.pool.Compounds[0]
	standsIn := solute.Psat == nil && (solute.Unlisted || !slices.Contains(g.method.Models, vle.Henry))
	if f.Name == vle.Henry && f.ParameterSet == vle.Fitted && standsIn && len(f.Curve) > 0 {
		limit(vle.Span(f.Curve, func(c vle.CurvePoint) float64 { return c.TK.V }))
	}
	if holds.Min > 0 {
		f.HoldsK = holds
		f.Flag(vle.FlagLimitedTemperatures, true)
	}
}
