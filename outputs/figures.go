package outputs

import (
	"io"
	"regexp"
	"slices"
	"strings"

	"congener/internal/cache"
	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/vle"
)

// figure is a chart that is built only when it is written. Its name holds only letters, digits and hyphens.
type figure struct {
	name, caption string
	placement     placement
	build         func() *chart.Chart
}

// path is the figure's file within the results folder.
func (f figure) path(extension string) string { return "figures/" + f.name + "." + extension }

// placement is where the page shows a figure.
type placement uint8

const (
	upFront       placement = iota // seen as soon as the system is opened
	withResiduals                  // folded away with the residuals and the other fits
	withSets                       // folded away with each set's own figures and tests
)

// mostPlotsUpFront is how many of a kind's plots are not folded away. A kind lists its plots by importance.
const mostPlotsUpFront = 2

// figureFiles returns the format that writes every figure with the given extension.
func figureFiles(extension string, write func(*chart.Chart, io.Writer) error) func(*Report) []File {
	return func(report *Report) []File {
		tests := testsBySet(report.Results)
		figures := overviews(report.Results)
		for _, s := range sectionsOf(report.Results) {
			figures = append(figures, s.figures(tests)...)
		}
		return lists.Map(figures, func(f figure) File {
			return File{
				Name:   f.path(extension),
				Write:  func(w io.Writer) error { return write(f.build(), w) },
				Causes: func() string { return string(cache.KeyOf(f.build())) },
			}
		})
	}
}

// figures lists all figures of the section. There are none unless each of its compounds is known.
func (s *section) figures(tests map[string]*setTests) []figure {
	isKnown := func(c vle.Component) bool { return c.CAS != "" }
	if s.components == nil || !lists.All(s.components, isKnown) {
		return nil
	}
	figures := slices.Concat(s.ownPlots(), s.combinedDiagrams(), s.joinedPlots(), s.residualPlots(), s.predictedIsotherms())
	for _, set := range s.setsWithDiagrams() {
		figures = append(figures, s.figuresOfSet(set, tests[set.ID])...)
	}
	return figures
}

// digestPattern matches the end of an id: its digest, and the number that tells apart ids with the same digest.
var digestPattern = regexp.MustCompile(`[0-9a-f]{10}(?:-\d+)?$`)

// figureName joins the section's compounds, the digest of an id and a word for what the figure shows.
// The id is that of the section, set or fit that is drawn, and keeps the name apart from others.
func (s *section) figureName(id, what string) string {
	parts := lists.Map(s.order(), func(c vle.Component) string { return vle.Slug(c.Name) })
	return strings.Join(append(parts, digestPattern.FindString(id), what), "-")
}

// ownPlots returns the plots that the section's kind of data declares, such as K1 against x2 for a trace solute.
func (s *section) ownPlots() []figure {
	plotsOf := kinds.Of(s.kind).Plots
	if plotsOf == nil {
		return nil
	}
	var figures []figure
	for i, plot := range plotsOf(s.components) {
		build := func() *chart.Chart {
			points := measuredSeries(s.sets, s.components, plot.Measured)
			return &chart.Chart{Title: s.name, X: plot.X, Y: plot.Y, Series: slices.Concat(points, s.ownLines(plot))}
		}
		f := figure{name: s.figureName(s.id, plot.Name), caption: plot.Caption, placement: upFront, build: build}
		if i >= mostPlotsUpFront {
			f.placement = withResiduals
		}
		figures = append(figures, f)
	}
	return figures
}

// ownLines returns the recommended fit with its band or, where none is recommended, the curve of every fit.
func (s *section) ownLines(plot kinds.Plot) []chart.Series {
	onCurve := func(c *vle.CurvePoint) chart.XY { return plot.Drawn(c, c.Banded(plot.Band)) }
	if fit := s.recommended(); fit != nil {
		curve := fit.WholeCurve()
		return append(fittedLine(fitLabel(fit), curve, onCurve), band(bandLabel, curve, plot.Band, plot.Drawn))
	}
	var series []chart.Series
	for i, f := range s.fits {
		series = append(series, line(fitLabel(f), i, f.WholeCurve(), onCurve))
	}
	return series
}

// joinedPlots returns the plots of the other kinds of data in the section, such as hE against x1, if they have points.
func (s *section) joinedPlots() []figure {
	var figures []figure
	for _, sets := range s.joinedSets() {
		for _, plot := range kinds.Of(sets[0].Kind).Plots(s.order()) {
			points := measuredSeries(sets, s.order(), plot.Measured)
			if !chart.HasPoints(points) {
				continue
			}
			build := func() *chart.Chart {
				series := slices.Concat(points, s.joinedLines(sets, plot))
				return &chart.Chart{Title: vle.Names(s.order()), X: plot.X, Y: plot.Y, Series: series}
			}
			figures = append(figures, figure{name: s.figureName(s.id, plot.Name), caption: plot.Caption, placement: upFront, build: build})
		}
	}
	return figures
}

// joinedLines returns the recommended fit along each of the sets of a joined plot. Only the first line has a label.
func (s *section) joinedLines(sets []*vle.Dataset, plot kinds.Plot) []chart.Series {
	fit := s.recommended()
	if fit == nil {
		return nil
	}
	var series []chart.Series
	label := fitLabel(fit)
	for i, set := range sets {
		// Each isotherm has a line of its own, in the color of its points. Other sets all lie along one line.
		group := chart.Black
		if set.Condition == vle.Isothermal {
			group = i
		}
		for _, place := range plot.Lines {
			drawn := line(label, group, curveAlong(fit, set), place)
			if chart.HasPoints([]chart.Series{drawn}) {
				series = append(series, drawn)
				label = ""
			}
		}
	}
	return series
}
