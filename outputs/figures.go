package outputs

import (
	"io"
	"regexp"
	"slices"
	"strings"

	"congener/internal/cache"
	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// figure is a chart that is built only when it is written. Its name holds only letters, digits and hyphens.
type figure struct {
	name, caption string
	rank          rank
	build         func() *chart.Chart
}

// rank is where the page shows a figure.
type rank uint8

const (
	leading rank = iota
	ofFit
	ofSet
)

func figureFiles(extension string, write func(*chart.Chart, io.Writer) error) func(*Report) []File {
	return func(report *Report) (files []File) {
		tests := testsBySet(report.Results)
		figures := overviews(report.Results)
		for _, s := range sectionsOf(report.Results) {
			figures = append(figures, s.figures(tests)...)
		}
		for _, f := range figures {
			files = append(files, File{
				Name:   "figures/" + f.name + "." + extension,
				Write:  func(w io.Writer) error { return write(f.build(), w) },
				Causes: func() string { return string(cache.KeyOf(f.build())) },
			})
		}
		return files
	}
}

func (s *section) figures(tests map[string]*setTests) []figure {
	if s.components == nil || slices.ContainsFunc(s.components, func(c vle.Component) bool { return c.CAS == "" }) {
		return nil
	}
	figures := slices.Concat(s.ownPlots(), s.diagramsOfAll(), s.joinedPlots())
	if fit := s.recommended(); fit != nil && !fit.Has(vle.FlagNoVLE) {
		figures = append(figures,
			figure{s.fileName(s.id, "parity"), "Calculated against measured", ofFit, func() *chart.Chart { return s.parity(fit) }},
			figure{s.fileName(s.id, "residuals"), "Residuals", ofFit, func() *chart.Chart { return s.residuals(fit) }})
	}
	for _, f := range s.fits {
		if f.Cubic() != nil && f.NPoints == 0 && f == s.predictionsAt(f.Domain.TK.Min)[0] {
			figures = append(figures, figure{s.fileName(f.ID, "pxy"), "Predicted P-x-y", leading, func() *chart.Chart { return s.predictedIsotherm(f.Domain.TK.Min) }})
		}
	}
	for _, set := range s.withDiagrams() {
		figures = append(figures, s.figuresOf(set, tests[set.ID])...)
	}
	return figures
}

// fileName names a figure for the section's compounds. The digest of an id keeps it apart from others.
func (s *section) fileName(id, what string) string {
	var parts []string
	for _, c := range s.order() {
		parts = append(parts, vle.Slug(c.Name))
	}
	return strings.Join(append(parts, digestOf(id), what), "-")
}

var digestPattern = regexp.MustCompile(`[0-9a-f]{10}(?:-\d+)?$`)

func digestOf(id string) string { return digestPattern.FindString(id) }

func (s *section) ownPlots() (figures []figure) {
	const mostLeading = 2
	plots := kinds.Of(s.kind).Plots
	if plots == nil {
		return nil
	}
	for i, plot := range plots(s.components) {
		f := figure{s.fileName(s.id, plot.Name), plot.Caption, leading, func() *chart.Chart {
			return &chart.Chart{Title: s.name, X: plot.X, Y: plot.Y, Series: slices.Concat(measured(s.sets, s.components, plot.Measured), s.curves(plot.Band, plot.Drawn))}
		}}
		if i >= mostLeading {
			f.rank = ofFit
		}
		figures = append(figures, f)
	}
	return figures
}

func (s *section) joinedPlots() (figures []figure) {
	for _, joined := range s.joined() {
		for _, plot := range kinds.Of(joined[0].Kind).Plots(s.order()) {
			if points := measured(joined, s.order(), plot.Measured); chart.HasPoints(points) {
				figures = append(figures, figure{s.fileName(s.id, plot.Name), plot.Caption, leading, func() *chart.Chart {
					return &chart.Chart{Title: vle.Names(s.order()), X: plot.X, Y: plot.Y, Series: slices.Concat(points, s.joinedLines(joined, plot))}
				}})
			}
		}
	}
	return figures
}

// curves returns the recommended fit with its band or, where nothing was fitted, every prediction.
func (s *section) curves(quantity int, place func(c *vle.CurvePoint, v vle.Opt) chart.XY) (series []chart.Series) {
	center := func(c *vle.CurvePoint) chart.XY { return place(c, c.Banded(quantity)) }
	if fit := s.recommended(); fit != nil {
		return append(fittedLine(fitLabel(fit), fit.WholeCurve(), center), band(bandLabel, fit.WholeCurve(), quantity, place))
	}
	for i, f := range s.fits {
		series = append(series, line(fitLabel(f), i, f.WholeCurve(), center))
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
	residuals := fit.AllResiduals()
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
