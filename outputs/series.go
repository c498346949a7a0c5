package outputs

import (
	"slices"

	"congener/internal/chart"
	"congener/internal/vle"
)

// measured returns a marker for each set, and crosses over the rejected points.
func measured(sets []*vle.Dataset, order []vle.Component, place func(*vle.Values, *vle.Point) []chart.XY) []chart.Series {
	var series []chart.Series
	rejected := chart.Series{Label: "rejected", Style: chart.Crossed}
	for i, set := range sets {
		kept, hollow := chart.Series{Label: setName(set), Group: i}, chart.Series{Style: chart.Open, Group: i}
		for j := range set.Points {
			p := &set.Points[j]
			switch markers := place(new(set.InOrder(p, order)), p); p.Status {
			case vle.Accepted:
				kept.Points = append(kept.Points, markers...)
			case vle.Rejected:
				hollow.Points, rejected.Points = append(hollow.Points, markers...), append(rejected.Points, markers...)
			case vle.Incomplete:
			}
		}
		if set.Excluded != "" {
			kept.Label, kept.Style = "excluded: "+kept.Label, chart.Open
		}
		series = append(series, kept, hollow)
	}
	return append(series, rejected)
}

// curveOf returns a copy of the part of a fit's curve that follows one set.
func curveOf(f *vle.Fit, set *vle.Dataset) (own []vle.CurvePoint) {
	curve := f.WholeCurve()
	for i := range curve {
		if curve[i].DatasetID == set.ID {
			own = append(own, curve[i])
		}
	}
	return own
}

func line(label string, group int, curve []vle.CurvePoint, place func(*vle.CurvePoint) chart.XY) chart.Series {
	s := chart.Series{Label: label, Style: chart.Line, Group: group}
	for i := range curve {
		if curve[i].NewBranch {
			s.Breaks = append(s.Breaks, i)
		}
		s.Points = append(s.Points, place(&curve[i]))
	}
	return s
}

// fittedLine is solid over the measured compositions, and dotted beyond them.
func fittedLine(label string, curve []vle.CurvePoint, place func(*vle.CurvePoint) chart.XY) []chart.Series {
	measured := where(curve, func(c vle.CurvePoint) bool { return !c.Extrapolated })
	series := []chart.Series{line(label, chart.Black, measured, place)}
	if len(measured) < len(curve) {
		whole := line("beyond the data", chart.Black, curve, place)
		whole.Style = chart.Guide
		if label == "" {
			whole.Label = ""
		}
		series = append(series, whole)
	}
	return series
}

// band returns the polygon between two edges of a curve. Where a node has no band, both edges meet on the curve.
func band(label string, curve []vle.CurvePoint, quantity int, place func(c *vle.CurvePoint, v vle.Opt) chart.XY) chart.Series {
	s := chart.Series{Label: label, Style: chart.Band}
	if !slices.ContainsFunc(curve, func(c vle.CurvePoint) bool { return c.Bands[quantity].Low().OK }) {
		return s
	}
	for i := range curve {
		s.Points = append(s.Points, place(&curve[i], vle.Some(curve[i].Bands[quantity].Low().Or(curve[i].Banded(quantity).V))))
	}
	for i := range slices.Backward(curve) {
		s.Points = append(s.Points, place(&curve[i], vle.Some(curve[i].Bands[quantity].High().Or(curve[i].Banded(quantity).V))))
	}
	return s
}

const bandLabel = "95% confidence band"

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

func guide(x0, y0, x1, y1 float64) chart.Series {
	return chart.Series{Style: chart.Guide, Points: []chart.XY{{X: x0, Y: y0}, {X: x1, Y: y1}}}
}
