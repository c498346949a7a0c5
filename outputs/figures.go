package outputs

import (
	"io"
	"slices"

	"congener/internal/cache"
	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// figure is a chart that is built only when it is written. Its name is made of ids, never of users' text.
type figure struct {
	name, caption string
	build         func() *chart.Chart
}

func figureFiles(extension string, write func(*chart.Chart, io.Writer) error) func(*Report) []File {
	return func(report *Report) (files []File) {
		tests := testsBySet(report.Results)
		for _, s := range sectionsOf(report.Results) {
			for _, f := range s.figures(tests) {
				files = append(files, File{
					Name:   "figures/" + f.name + "." + extension,
					Write:  func(w io.Writer) error { return write(f.build(), w) },
					Causes: func() string { return string(cache.KeyOf(f.build())) },
				})
			}
		}
		return files
	}
}

func (s *section) figures(tests map[string]*setTests) []figure {
	var figures []figure
	add := func(id, name, caption string, build func() *chart.Chart) {
		figures = append(figures, figure{id + "-" + name, caption, build})
	}
	if s.components == nil || slices.ContainsFunc(s.components, func(c vle.Component) bool { return c.CAS == "" }) {
		return nil
	}
	if plots := kinds.Of(s.kind).Plots; plots != nil {
		for _, plot := range plots(s.components) {
			add(s.id, plot.Name, plot.Caption, func() *chart.Chart {
				return &chart.Chart{Title: s.name, X: plot.X, Y: plot.Y, Series: slices.Concat(measured(s.sets, s.components, plot.Measured), s.curves(plot.Band, plot.Drawn))}
			})
		}
	}
	for _, joined := range s.joined() {
		for _, plot := range kinds.Of(joined[0].Kind).Plots(s.order()) {
			if points := measured(joined, s.order(), plot.Measured); chart.HasPoints(points) {
				add(s.id, plot.Name, plot.Caption, func() *chart.Chart {
					return &chart.Chart{Title: vle.Names(s.order()), X: plot.X, Y: plot.Y, Series: append(points, s.joinedLines(joined, plot)...)}
				})
			}
		}
	}
	if fit := s.recommended(); fit != nil && !fit.Has(vle.FlagNoVLE) {
		add(s.id, "parity", "Calculated against measured", func() *chart.Chart { return s.parity(fit) })
		add(s.id, "residuals", "Residuals", func() *chart.Chart { return s.residuals(fit) })
	}
	for _, f := range s.fits {
		if f.Cubic() != nil && f.NPoints == 0 && f == s.predictionsAt(f.Domain.TK.Min)[0] {
			add(f.ID, "pxy", "Predicted P-x-y", func() *chart.Chart { return s.predictedIsotherm(f.Domain.TK.Min) })
		}
	}
	for _, set := range s.sets {
		if !kinds.Of(set.Kind).PhaseDiagrams {
			continue
		}
		switch {
		case set.Condition == vle.Mixed:
		case slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.TK.OK && p.PkPa.OK }):
			add(set.ID, map[vle.Condition]string{vle.Isothermal: "pxy", vle.Isobaric: "txy"}[set.Condition], setName(set), func() *chart.Chart { return s.phaseDiagram(set) })
		case slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.X[0].OK && p.Y[0].OK }):
			add(set.ID, "xy", setName(set), func() *chart.Chart { return s.xyDiagram(set) })
		}
		if t := tests[set.ID]; t != nil && t.ratio != nil {
			add(set.ID, "area", "Area test: "+setName(set), func() *chart.Chart { return areaPlot(set, t.ratio) })
		}
		if t := tests[set.ID]; t != nil && t.areas != nil {
			add(set.ID, "prkm", "PR/KM test: "+setName(set), func() *chart.Chart { return areaDeviations(set, t.areas) })
		}
	}
	return figures
}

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
	curve := f.Details().Curve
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

// curves returns the recommended fit with its band or, where nothing was fitted, every prediction.
func (s *section) curves(quantity int, place func(c *vle.CurvePoint, v vle.Opt) chart.XY) (series []chart.Series) {
	center := func(c *vle.CurvePoint) chart.XY { return place(c, c.Banded(quantity)) }
	if fit := s.recommended(); fit != nil {
		return append(fittedLine(fitLabel(fit), fit.Details().Curve, center), band(bandLabel, fit.Details().Curve, quantity, place))
	}
	for i, f := range s.fits {
		series = append(series, line(fitLabel(f), i, f.Details().Curve, center))
	}
	return series
}

// joinedLines returns the recommended fit on a plot of a joining kind: in each set's color where each has its own line.
func (s *section) joinedLines(sets []*vle.Dataset, plot kinds.Plot) (series []chart.Series) {
	fit := s.recommended()
	if fit == nil {
		return nil
	}
	label := fitLabel(fit)
	for i, set := range sets {
		if set.Condition != vle.Isothermal {
			i = chart.Black
		}
		for _, place := range plot.Lines {
			drawn := line(label, i, curveOf(fit, set), place)
			if chart.HasPoints([]chart.Series{drawn}) {
				series, label = append(series, drawn), ""
			}
		}
	}
	return series
}

var symbols = map[vle.Variable]string{
	vle.VarAlpha12: "α₁₂", vle.VarY1: "y₁", vle.VarP: "P/kPa", vle.VarT: "T/K",
	vle.PartialVariables[0]: "p₁/kPa", vle.PartialVariables[1]: "p₂/kPa", vle.PartialVariables[2]: "p₃/kPa",
}

// compared returns a marker for each set, over a fit's residuals in its headline variable, and the range of their abscissas.
func (s *section) compared(fit *vle.Fit, place func(*vle.Residual) chart.XY) (series []chart.Series, span vle.Interval) {
	variable, _ := fit.Headline()
	residuals := fit.Details().Residuals
	var all []chart.XY
	for i, set := range s.sets {
		own := chart.Series{Label: setName(set), Group: i}
		for j := range residuals {
			if r := &residuals[j]; r.Variable == variable && r.DatasetID == set.ID {
				own.Points = append(own.Points, place(r))
			}
		}
		series, all = append(series, own), append(all, own.Points...)
	}
	return series, vle.Span(all, func(p chart.XY) float64 { return p.X })
}

func guide(x0, y0, x1, y1 float64) chart.Series {
	return chart.Series{Style: chart.Guide, Points: []chart.XY{{X: x0, Y: y0}, {X: x1, Y: y1}}}
}

func (s *section) parity(fit *vle.Fit) *chart.Chart {
	variable, _ := fit.Headline()
	series, span := s.compared(fit, func(r *vle.Residual) chart.XY { return kinds.At(vle.Some(r.Measured), r.Calculated) })
	log := variable == vle.VarAlpha12 || variable == vle.VarP
	return &chart.Chart{
		Title: vle.Names(fit.Components) + ": " + modelName(fit), X: chart.Axis{Label: symbols[variable] + " measured", Log: log}, Y: chart.Axis{Label: symbols[variable] + " calculated", Log: log},
		Series: append(series, guide(span.Min, span.Min, span.Max, span.Max)),
	}
}

func (s *section) residuals(fit *vle.Fit) *chart.Chart {
	variable, _ := fit.Headline()
	along := kinds.Of(fit.Kind).Along
	series, span := s.compared(fit, func(r *vle.Residual) chart.XY { return kinds.At(along.Of(r), r.DeviationPercent()) })
	return &chart.Chart{
		Title: vle.Names(fit.Components) + ": " + modelName(fit), X: chart.Axis{Label: along.Label}, Y: chart.Axis{Label: "100 (calculated/measured − 1) of " + symbols[variable]},
		Series: append(series, guide(span.Min, 0, span.Max, 0)),
	}
}
