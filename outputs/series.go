package outputs

import (
	"slices"

	"congener/internal/chart"
	"congener/internal/lists"
	"congener/internal/vle"
)

// This file has the markers, lines and bands that all figures are made of.

const bandLabel = "95% confidence band"

// placeNode says where a figure draws one node of a fit's curve.
type placeNode = func(*vle.CurvePoint) chart.XY

// placePoint says where a figure draws the markers of a measured point. The values have the components in the figure's order.
type placePoint = func(*vle.Values, *vle.Point) []chart.XY

// measuredSeries returns two series for each set, of its accepted and its rejected points, and last the crosses over all
// rejected points. Markers are hollow where a point does not enter the fit. Incomplete points are not drawn.
func measuredSeries(sets []*vle.Dataset, order []vle.Component, place placePoint) []chart.Series {
	var series []chart.Series
	crosses := chart.Series{Label: "rejected", Style: chart.Crossed}
	for i, set := range sets {
		accepted := chart.Series{Label: setName(set), Group: i}
		if set.Excluded != "" {
			accepted.Label = "excluded: " + accepted.Label
			accepted.Style = chart.Hollow
		}
		rejected := chart.Series{Style: chart.Hollow, Group: i}
		for j := range set.Points {
			p := &set.Points[j]
			values := set.InOrder(p, order)
			switch p.Status {
			case vle.Accepted:
				accepted.Points = append(accepted.Points, place(&values, p)...)
			case vle.Rejected:
				rejected.Points = append(rejected.Points, place(&values, p)...)
			}
		}
		series = append(series, accepted, rejected)
		crosses.Points = append(crosses.Points, rejected.Points...)
	}
	return append(series, crosses)
}

// curveAlong returns a copy of the part of a fit's curve that follows one set's T or P. It is nil if there is none.
func curveAlong(f *vle.Fit, set *vle.Dataset) []vle.CurvePoint {
	// Nodes are large and most belong to other sets, so this loop does not pass them by value, as lists.Filter would.
	var part []vle.CurvePoint
	curve := f.WholeCurve()
	for i := range curve {
		if curve[i].DatasetID == set.ID {
			part = append(part, curve[i])
		}
	}
	return part
}

// withinData returns the nodes of a curve that lie within the measured compositions.
func withinData(curve []vle.CurvePoint) []vle.CurvePoint {
	return lists.Filter(curve, func(c vle.CurvePoint) bool { return !c.Extrapolated })
}

// line joins the nodes of a curve, but not from one branch to the next.
func line(label string, group int, curve []vle.CurvePoint, place placeNode) chart.Series {
	s := chart.Series{Label: label, Style: chart.Line, Group: group}
	for i := range curve {
		if curve[i].NewBranch {
			s.Breaks = append(s.Breaks, i)
		}
		s.Points = append(s.Points, place(&curve[i]))
	}
	return s
}

// fittedLine is solid over the measured compositions, and dotted beyond them. With no label, neither part is in the legend.
func fittedLine(label string, curve []vle.CurvePoint, place placeNode) []chart.Series {
	measured := withinData(curve)
	solid := line(label, chart.Black, measured, place)
	if len(measured) == len(curve) {
		return []chart.Series{solid}
	}
	// The dotted line runs along the whole curve, under the solid one, so that the two meet without a gap.
	dotted := line("", chart.Black, curve, place)
	dotted.Style = chart.Guide
	if label != "" {
		dotted.Label = "beyond the data"
	}
	return []chart.Series{solid, dotted}
}

// band returns the confidence band of a quantity, such as vle.BandP, as a polygon: out along the lower edge, and back
// along the upper. Where a node has no band, both edges meet on the curve. place draws a node at a value of the quantity.
func band(label string, curve []vle.CurvePoint, quantity int, place func(*vle.CurvePoint, vle.Opt) chart.XY) chart.Series {
	s := chart.Series{Label: label, Style: chart.Band}
	hasBand := func(c vle.CurvePoint) bool { return c.Bands[quantity].Low().OK }
	if !slices.ContainsFunc(curve, hasBand) {
		return s
	}
	addCorner := func(c *vle.CurvePoint, edge vle.Opt) {
		onCurve := c.Banded(quantity).V
		s.Points = append(s.Points, place(c, vle.Some(edge.Or(onCurve))))
	}
	for i := range curve {
		addCorner(&curve[i], curve[i].Bands[quantity].Low())
	}
	for i := range slices.Backward(curve) {
		addCorner(&curve[i], curve[i].Bands[quantity].High())
	}
	return s
}

// fitLabel names a fit in a legend.
func fitLabel(f *vle.Fit) string {
	switch {
	case f.Cubic() != nil && f.DatasetID != "":
		return f.Name + ", fitted to this set"
	case f.Cubic() != nil && f.ParameterSet == vle.Fitted:
		return f.Name + ", fitted"
	case f.ParameterSet == vle.Fitted:
		return modelName(f) + ", objective " + string(f.Objective)
	}
	return modelName(f)
}

func horizontalGuide(y, fromX, toX float64) chart.Series {
	return chart.Series{Style: chart.Guide, Points: []chart.XY{{X: fromX, Y: y}, {X: toX, Y: y}}}
}

// diagonalGuide is the line Y = X.
func diagonalGuide(from, to float64) chart.Series {
	return chart.Series{Style: chart.Guide, Points: []chart.XY{{X: from, Y: from}, {X: to, Y: to}}}
}
