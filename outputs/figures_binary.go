package outputs

import (
	"fmt"
	"slices"

	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// envelope returns a curve's bubble and dew lines.
func envelope(label string, group int, curve []vle.CurvePoint, quantity int) []chart.Series {
	return []chart.Series{
		line(label, group, curve, func(c *vle.CurvePoint) chart.XY { return kinds.At(c.X1, c.Banded(quantity)) }),
		line("", group, curve, func(c *vle.CurvePoint) chart.XY { return kinds.At(c.Y1, c.Banded(quantity)) }),
	}
}

// levelOf returns the quantity that varies along an isotherm or an isobar.
func levelOf(held vle.Condition) (band int, label string, of func(*vle.Values) vle.Opt) {
	if held == vle.Isobaric {
		return vle.BandT, "T/K", func(v *vle.Values) vle.Opt { return v.TK.Opt }
	}
	return vle.BandP, "P/kPa", func(v *vle.Values) vle.Opt { return v.PkPa.Opt }
}

// orderedCurve turns the curve of an equation of state, which has the gas first, to the order of the section.
func (s *section) orderedCurve(f *vle.Fit, set *vle.Dataset) []vle.CurvePoint {
	curve := curveOf(f, set)
	if f.Components[0] != s.order()[0] {
		for i, c := range curve {
			curve[i].X1, curve[i].Y1 = c.X2, c.Y2
		}
	}
	return curve
}

var diagramNames = map[vle.Condition]string{vle.Isothermal: "pxy", vle.Isobaric: "txy"}

func (s *section) withDiagrams() []*vle.Dataset {
	return where(s.sets, func(set *vle.Dataset) bool { return kinds.Of(set.Kind).PhaseDiagrams })
}

func hasLevels(set *vle.Dataset) bool {
	return slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.TK.OK && p.PkPa.OK })
}

func hasBothPhases(set *vle.Dataset) bool {
	return slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.X[0].OK && p.Y[0].OK })
}

// figuresOf returns a set's own diagram, and those of its tests, which may be nil.
func (s *section) figuresOf(set *vle.Dataset, tests *setTests) (figures []figure) {
	add := func(what, caption string, build func() *chart.Chart) {
		figures = append(figures, figure{s.fileName(set.ID, what), caption + setName(set), ofSet, build})
	}
	switch {
	case set.Condition == vle.Mixed:
	case hasLevels(set):
		add(diagramNames[set.Condition], "", func() *chart.Chart { return s.phaseDiagram(set) })
	case hasBothPhases(set):
		add("xy", "", func() *chart.Chart { return s.xyDiagram(set) })
	}
	if tests != nil && tests.ratio != nil {
		add("area", "Area test: ", func() *chart.Chart { return areaPlot(set, tests.ratio) })
	}
	if tests != nil && tests.areas != nil {
		add("prkm", "PR/KM test: ", func() *chart.Chart { return areaDeviations(set, tests.areas) })
	}
	return figures
}

// phaseDiagram draws a set with the recommended activity model, or with every equation of state.
func (s *section) phaseDiagram(set *vle.Dataset) *chart.Chart {
	quantity, label, level := levelOf(set.Condition)
	var series []chart.Series
	components, drawn := s.order(), 0
	for _, f := range s.fits {
		if f.Cubic() == nil && !f.Recommended || f.ParameterSet == vle.LeftOut {
			continue
		}
		curve := s.orderedCurve(f, set)
		if len(curve) == 0 {
			continue
		}
		if f.Cubic() != nil {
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
	liquid, vapor := chart.Series{Label: "liquid, " + set.Cite()}, chart.Series{Label: "vapor", Style: chart.Open}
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
		c.Series = append(c.Series, envelope(fitLabel(f), i, f.WholeCurve(), vle.BandP)...)
	}
	return c
}
