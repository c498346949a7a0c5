package outputs

import (
	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// axisSymbols has the variables in which a fit of VLE can be compared with its data.
var axisSymbols = map[vle.Variable]string{
	vle.VarAlpha12:          "α₁₂",
	vle.VarY1:               "y₁",
	vle.VarP:                "P/kPa",
	vle.VarT:                "T/K",
	vle.PartialVariables[0]: "p₁/kPa",
	vle.PartialVariables[1]: "p₂/kPa",
	vle.PartialVariables[2]: "p₃/kPa",
}

// residualPlots returns the two figures that set the recommended fit against its VLE data.
func (s *section) residualPlots() []figure {
	fit := s.recommended()
	if fit == nil || fit.Has(vle.FlagNoVLE) {
		return nil
	}
	return []figure{
		{
			name:      s.figureName(s.id, "parity"),
			caption:   "Calculated against measured",
			placement: withResiduals,
			build:     func() *chart.Chart { return s.parityChart(fit) },
		},
		{
			name:      s.figureName(s.id, "residuals"),
			caption:   "Residuals",
			placement: withResiduals,
			build:     func() *chart.Chart { return s.residualChart(fit) },
		},
	}
}

// parityChart draws calculated against measured values, with the diagonal on which they would be equal.
func (s *section) parityChart(fit *vle.Fit) *chart.Chart {
	variable, _ := fit.Headline()
	series, span := s.residualSeries(fit, func(r *vle.Residual) chart.XY { return kinds.At(vle.Some(r.Measured), r.Calculated) })
	spansDecades := variable == vle.VarAlpha12 || variable == vle.VarP
	return &chart.Chart{
		Title:  vle.Names(fit.Components) + ": " + modelName(fit),
		X:      chart.Axis{Label: axisSymbols[variable] + " measured", Log: spansDecades},
		Y:      chart.Axis{Label: axisSymbols[variable] + " calculated", Log: spansDecades},
		Series: append(series, diagonalGuide(span.Min, span.Max)),
	}
}

// residualChart draws the deviations in percent, against the quantity that varies along a set.
func (s *section) residualChart(fit *vle.Fit) *chart.Chart {
	variable, _ := fit.Headline()
	abscissa := kinds.Of(fit.Kind).Along
	series, span := s.residualSeries(fit, func(r *vle.Residual) chart.XY { return kinds.At(abscissa.Of(r), r.DeviationPercent()) })
	return &chart.Chart{
		Title:  vle.Names(fit.Components) + ": " + modelName(fit),
		X:      chart.Axis{Label: abscissa.Label},
		Y:      chart.Axis{Label: "100 (calculated/measured − 1) of " + axisSymbols[variable]},
		Series: append(series, horizontalGuide(0, span.Min, span.Max)),
	}
}

// residualSeries returns a series for each set, of a fit's residuals in its headline variable, and the range of X that they cover.
func (s *section) residualSeries(fit *vle.Fit, place func(*vle.Residual) chart.XY) (series []chart.Series, span vle.Interval) {
	variable, _ := fit.Headline()
	residuals := fit.AllResiduals()
	var all []chart.XY
	for i, set := range s.sets {
		markers := chart.Series{Label: setName(set), Group: i}
		for j := range residuals {
			if r := &residuals[j]; r.Variable == variable && r.DatasetID == set.ID {
				markers.Points = append(markers.Points, place(r))
			}
		}
		series = append(series, markers)
		all = append(all, markers.Points...)
	}
	return series, vle.Span(all, func(p chart.XY) float64 { return p.X })
}
