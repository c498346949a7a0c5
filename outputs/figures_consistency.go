package outputs

import (
	"slices"

	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// setTests is what the consistency tests found of one set.
type setTests struct {
	verdicts []vle.Verdict
	ratio    *vle.ActivityRatio
	areas    []vle.AreaInterval
}

func testsBySet(r *vle.Results) map[string]*setTests {
	bySet := map[string]*setTests{}
	for _, v := range r.Verdicts {
		if bySet[v.DatasetID] == nil {
			bySet[v.DatasetID] = &setTests{}
		}
		bySet[v.DatasetID].verdicts = append(bySet[v.DatasetID].verdicts, v)
	}
	for _, a := range r.Areas {
		bySet[a.DatasetID].areas = append(bySet[a.DatasetID].areas, a)
	}
	for i, ratio := range r.Ratios {
		bySet[ratio.DatasetID].ratio = &r.Ratios[i]
	}
	return bySet
}

func areaPlot(set *vle.Dataset, r *vle.ActivityRatio) *chart.Chart {
	points, curve := chart.Series{Label: set.Cite()}, chart.Series{Label: "polynomial", Style: chart.Line, Group: chart.Black}
	for i, x := range r.X1 {
		points.Points = append(points.Points, chart.XY{X: x, Y: r.Measured[i]})
	}
	for i, f := range r.Fitted {
		curve.Points = append(curve.Points, chart.XY{X: float64(i) / float64(len(r.Fitted)-1), Y: f})
	}
	areas := chart.Series{Label: "the two areas, which should be equal", Style: chart.Band, Points: slices.Concat(curve.Points, []chart.XY{{X: 1}, {}})}
	return &chart.Chart{
		Title: vle.Names(set.Components) + ", " + condition(set), X: kinds.FractionAxis("x₁", r.Component1), Y: chart.Axis{Label: "ln(γ₁/γ₂)"},
		Series: []chart.Series{points, curve, areas, guide(0, 0, 1, 0)},
	}
}

func areaDeviations(set *vle.Dataset, intervals []vle.AreaInterval) *chart.Chart {
	const limit, shown = 20, 100
	steep, flat := chart.Series{Label: "interval"}, chart.Series{Label: "interval where P is flat", Style: chart.Open}
	beyond := chart.Series{Label: "beyond ±100%", Group: 2}
	for _, a := range intervals {
		deviation := a.DeviationPercent.Or(shown + 1)
		into := &steep
		if deviation > shown || deviation < -shown {
			into = &beyond
		} else if a.Flat {
			into = &flat
		}
		into.Points = append(into.Points, chart.XY{X: (a.From.X1 + a.To.X1) / 2, Y: min(max(deviation, -shown), shown)})
	}
	upper := guide(0, limit, 1, limit)
	upper.Label = "±20%; never discard data on this test alone"
	return &chart.Chart{
		Title: vle.Names(set.Components) + ", " + condition(set), X: kinds.FractionAxis("x₁", intervals[0].Component1), Y: chart.Axis{Label: "PR/KM area deviation/%"},
		Series: []chart.Series{steep, flat, beyond, upper, guide(0, -limit, 1, -limit)},
	}
}
