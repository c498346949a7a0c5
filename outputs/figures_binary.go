package outputs

import (
	"cmp"
	"fmt"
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

// envelope returns a curve's bubble and dew lines.
func envelope(label string, group int, curve []vle.CurvePoint, quantity int) []chart.Series {
	return []chart.Series{
		line(label, group, curve, func(c *vle.CurvePoint) chart.XY { return kinds.At(c.X1, c.Banded(quantity)) }),
		line("", group, curve, func(c *vle.CurvePoint) chart.XY { return kinds.At(c.Y1, c.Banded(quantity)) }),
	}
}

// phaseDiagram draws a set with the recommended activity model, or with every equation of state.
func (s *section) phaseDiagram(set *vle.Dataset) *chart.Chart {
	quantity, label, level := vle.BandP, "P/kPa", func(v *vle.Values) vle.Opt { return v.PkPa.Opt }
	if set.Condition == vle.Isobaric {
		quantity, label, level = vle.BandT, "T/K", func(v *vle.Values) vle.Opt { return v.TK.Opt }
	}
	var series []chart.Series
	components, drawn := set.Components, 0
	if len(s.fits) > 0 {
		components = cmp.Or(s.recommended(), s.fits[0]).Components
	}
	for _, f := range s.fits {
		if f.Cubic() == nil && !f.Recommended || f.ParameterSet == vle.LeftOut {
			continue
		}
		curve := curveOf(f, set)
		if len(curve) == 0 {
			continue
		}
		if f.Cubic() != nil {
			// An equation of state has the gas first, whichever way the activity model lists the two.
			for i, c := range curve {
				if f.Components[0] != components[0] {
					curve[i].X1, curve[i].Y1 = c.X2, c.Y2
				}
			}
			drawn++
			series = append(series, envelope(fitLabel(f), drawn, curve, quantity)...)
			continue
		}
		series = append(series, fittedLine(fitLabel(f), curve, func(c *vle.CurvePoint) chart.XY { return kinds.At(c.X1, c.Banded(quantity)) })...)
		series = append(series, fittedLine("", curve, func(c *vle.CurvePoint) chart.XY { return kinds.At(c.Y1, c.Banded(quantity)) })...)
		series = append(series,
			band(bandLabel, curve, quantity, func(c *vle.CurvePoint, v vle.Opt) chart.XY { return kinds.At(c.X1, v) }),
			band("", curve, vle.BandY1, func(c *vle.CurvePoint, v vle.Opt) chart.XY { return kinds.At(v, c.Banded(quantity)) }))
	}
	liquid, vapor := chart.Series{Label: "liquid, " + set.Source}, chart.Series{Label: "vapor", Style: chart.Open}
	rejected := chart.Series{Label: "rejected", Style: chart.Crossed}
	for i := range set.Points {
		v := set.InOrder(&set.Points[i], components)
		x, y := kinds.At(v.X[0].Opt, level(&v)), kinds.At(v.Y[0].Opt, level(&v))
		liquid.Points, vapor.Points = append(liquid.Points, x), append(vapor.Points, y)
		if set.Points[i].Status == vle.Rejected {
			rejected.Points = append(rejected.Points, x, y)
		}
	}
	title := vle.Names(components) + ", " + condition(set)
	if set.Excluded != "" {
		title += " (excluded)"
	}
	return &chart.Chart{Title: title, X: kinds.FractionAxis("x₁, y₁", components[0].Name), Y: chart.Axis{Label: label}, Series: append(series, liquid, vapor, rejected)}
}

// xyDiagram draws a set that has only one of T and P.
func (s *section) xyDiagram(set *vle.Dataset) *chart.Chart {
	components, series := set.Components, []chart.Series{guide(0, 0, 1, 1)}
	if f := s.recommended(); f != nil {
		components = f.Components
		curve := curveOf(f, set)
		series = append(series, fittedLine(fitLabel(f), curve, func(c *vle.CurvePoint) chart.XY { return kinds.At(c.X1, c.Y1) })...)
		series = append(series, band(bandLabel, curve, vle.BandY1, func(c *vle.CurvePoint, y vle.Opt) chart.XY { return kinds.At(c.X1, y) }))
	}
	series = append(series, measured([]*vle.Dataset{set}, components, func(v *vle.Values, _ *vle.Point) []chart.XY {
		return []chart.XY{kinds.At(v.X[0].Opt, v.Y[0].Opt)}
	})...)
	return &chart.Chart{
		Title: vle.Names(components) + ", " + condition(set), X: kinds.FractionAxis("x₁", components[0].Name), Y: kinds.FractionAxis("y₁", components[0].Name), Series: series,
	}
}

func (s *section) predictionsAt(tK float64) []*vle.Fit {
	return slices.DeleteFunc(slices.Clone(s.fits), func(f *vle.Fit) bool { return f.Cubic() == nil || f.NPoints > 0 || f.Domain.TK.Min != tK })
}

func (s *section) predictedIsotherm(tK float64) *chart.Chart {
	fits := s.predictionsAt(tK)
	c := &chart.Chart{Title: fmt.Sprintf("%s, %g K", vle.Names(fits[0].Components), tK), X: kinds.FractionAxis("x₁, y₁", fits[0].Components[0].Name), Y: chart.Axis{Label: "P/kPa"}}
	for i, f := range fits {
		c.Series = append(c.Series, envelope(fitLabel(f), i, f.Details().Curve, vle.BandP)...)
	}
	return c
}

func areaPlot(set *vle.Dataset, r *vle.ActivityRatio) *chart.Chart {
	points, curve := chart.Series{Label: set.Source}, chart.Series{Label: "polynomial", Style: chart.Line, Group: chart.Black}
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
