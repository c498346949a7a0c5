package outputs

import (
	"math"
	"slices"

	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// The labels of prkmTestChart quote both of these.
const (
	// prkmLimitPercent is the deviation at which an interval fails the PR/KM test.
	prkmLimitPercent = 20
	// prkmShownPercent bounds the axis, so that one huge deviation does not flatten all others.
	prkmShownPercent = 100
)

// areaTestChart draws ln(γ1/γ2) against x1. By the Gibbs-Duhem equation, the areas above and below zero should be equal.
func areaTestChart(set *vle.Dataset, ratio *vle.ActivityRatio) *chart.Chart {
	points := chart.Series{Label: set.Cite()}
	for i, x1 := range ratio.X1 {
		points.Points = append(points.Points, chart.XY{X: x1, Y: ratio.Measured[i]})
	}
	polynomial := chart.Series{Label: "polynomial", Style: chart.Line, Group: chart.Black}
	steps := float64(len(ratio.Fitted) - 1)
	for i, fitted := range ratio.Fitted {
		polynomial.Points = append(polynomial.Points, chart.XY{X: float64(i) / steps, Y: fitted})
	}
	// One polygon shades both areas: out along the polynomial, and back along zero.
	areas := chart.Series{
		Label:  "the two areas, which should be equal",
		Style:  chart.Band,
		Points: slices.Concat(polynomial.Points, []chart.XY{{X: 1, Y: 0}, {X: 0, Y: 0}}),
	}
	return &chart.Chart{
		Title:  vle.Names(set.Components) + ", " + conditionName(set),
		X:      kinds.FractionAxis("x₁", ratio.Component1),
		Y:      chart.Axis{Label: "ln(γ₁/γ₂)"},
		Series: []chart.Series{points, polynomial, areas, horizontalGuide(0, 0, 1)},
	}
}

// prkmTestChart draws the deviation of each interval of the PR/KM area test, at the interval's middle.
func prkmTestChart(set *vle.Dataset, intervals []vle.AreaInterval) *chart.Chart {
	steep := chart.Series{Label: "interval"}
	flat := chart.Series{Label: "interval where P is flat", Style: chart.Hollow}
	offScale := chart.Series{Label: "beyond ±100%", Group: 2}
	for _, a := range intervals {
		// The deviation is missing where it would be a division by zero.
		deviation := a.DeviationPercent.Or(math.Inf(1))
		point := chart.XY{X: (a.From.X1 + a.To.X1) / 2, Y: deviation}
		switch {
		case math.Abs(deviation) > prkmShownPercent:
			point.Y = math.Copysign(prkmShownPercent, deviation)
			offScale.Points = append(offScale.Points, point)
		case a.Flat:
			flat.Points = append(flat.Points, point)
		default:
			steep.Points = append(steep.Points, point)
		}
	}
	upperLimit := horizontalGuide(prkmLimitPercent, 0, 1)
	upperLimit.Label = "±20%; never discard data on this test alone"
	return &chart.Chart{
		Title:  vle.Names(set.Components) + ", " + conditionName(set),
		X:      kinds.FractionAxis("x₁", intervals[0].Component1),
		Y:      chart.Axis{Label: "PR/KM area deviation/%"},
		Series: []chart.Series{steep, flat, offScale, upperLimit, horizontalGuide(-prkmLimitPercent, 0, 1)},
	}
}
