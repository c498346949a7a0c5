package fit

import (
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// diluteX is the mole fraction up to which data at infinite dilution are taken to reach.
// Their true range, from 0 to 0, would count as unknown.
const diluteX = 0.001

// Domain returns the range of the points that have residuals, or zero if there are none.
// Points that are OutsideDomain count only if there are no other points.
func (reg *Regression) Domain() vle.Domain {
	points, _ := reg.points()
	isAside := func(pt blockPoint) bool { return pt.OutsideDomain }
	if !lists.All(points, isAside) {
		points = slices.DeleteFunc(points, isAside)
	}
	if len(points) == 0 {
		return vle.Domain{}
	}

	var fractions, pressuresKPa []float64
	for _, pt := range points {
		fractions = append(fractions, pt.X, pt.OtherX.Or(pt.X))
		if pt.PkPa > 0 {
			pressuresKPa = append(pressuresKPa, pt.PkPa)
		}
	}
	domain := vle.Domain{
		X:  vle.Interval{Min: slices.Min(fractions), Max: slices.Max(fractions)},
		TK: temperatureRange(points),
	}
	if reg.WithoutVLE && domain.X.Max == 0 {
		domain.X.Max = diluteX
	}
	if len(pressuresKPa) > 0 {
		domain.PkPa = vle.Interval{Min: slices.Min(pressuresKPa), Max: slices.Max(pressuresKPa)}
		domain.TypicalPkPa = lists.UpperMedian(pressuresKPa)
	}
	return domain
}

// temperatureRange returns the range in K of one or more points.
func temperatureRange(points []blockPoint) vle.Interval {
	return vle.Span(points, func(pt blockPoint) float64 { return pt.TK })
}
