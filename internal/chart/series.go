package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// palette is that of Okabe and Ito (2008), which readers with any common color blindness can tell apart.
var palette = []color.NRGBA{
	{R: 0, G: 114, B: 178, A: 255},   // blue
	{R: 213, G: 94, B: 0, A: 255},    // vermilion
	{R: 0, G: 158, B: 115, A: 255},   // green
	{R: 204, G: 121, B: 167, A: 255}, // purple
	{R: 230, G: 159, B: 0, A: 255},   // orange
	{R: 86, G: 180, B: 233, A: 255},  // sky blue
	{R: 0, G: 0, B: 0, A: 255},       // black
}

// There are 7 colors, 4 shapes and 5 dashes. With no common factor, a combination repeats only after 28 or 35 groups.
var (
	filledShapes = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, diamond{filled: true}}
	openShapes   = []draw.GlyphDrawer{draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, diamond{}}
	dotted       = []vg.Length{1.5, 1.5}
	dashes       = [][]vg.Length{nil, {5, 2}, dotted, {6, 2, 1.5, 2}, {9, 3}}
)

// ofGroup returns the color, shape or dash of a group. The choices repeat when they run out.
func ofGroup[T any](choices []T, group int) T { return choices[group%len(choices)] }

// visible returns the series as they are drawn: cut at their breaks, with only the points that the axes can show,
// and from the bottom layer to the top. The points are copies.
func (c *Chart) visible() []Series {
	var series []Series
	for _, s := range c.cutAtBreaks() {
		// Filtering a copy in place allocates once, where growing a new list would do so many times for each curve.
		s.Points = slices.DeleteFunc(slices.Clone(s.Points), c.cannotShow)
		if len(s.Points) > 0 {
			series = append(series, s)
		}
	}
	slices.SortStableFunc(series, func(a, b Series) int { return a.Style.layer() - b.Style.layer() })
	return series
}

// cutAtBreaks returns each unbroken piece of a series as a series of its own. Only the first piece keeps the label.
func (c *Chart) cutAtBreaks() []Series {
	var pieces []Series
	for _, s := range c.Series {
		piece, start := s, 0
		for _, end := range append(slices.Clip(s.Breaks), len(s.Points)) {
			piece.Points = s.Points[start:end]
			pieces = append(pieces, piece)
			piece.Label = ""
			start = end
		}
	}
	return pieces
}

// cannotShow reports whether a point has no place on the chart's axes.
func (c *Chart) cannotShow(p XY) bool {
	if sum := p.X + p.Y; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return true
	}
	offLogX := c.X.Log && p.X <= 0
	offLogY := c.Y.Log && p.Y <= 0
	return offLogX || offLogY
}

// layer is a style's place in the order of drawing: bands lie under lines, and lines under all markers.
func (s Style) layer() int {
	underMarkers := []Style{Band, Guide, Faint, Thin, Line}
	if i := slices.Index(underMarkers, s); i >= 0 {
		return i
	}
	return len(underMarkers)
}

// drawable is a plotter that can also draw its sample in a legend.
type drawable interface {
	plot.Plotter
	plot.Thumbnailer
}

// plotter returns what draws the series in its style. It moves the points of a band to within the axes.
func (s *Series) plotter(x, y *plot.Axis) drawable {
	line := func(ink color.Color, widthPt vg.Length, pattern []vg.Length) drawable {
		return &plotter.Line{XYs: s.Points, LineStyle: draw.LineStyle{Color: ink, Width: widthPt, Dashes: pattern}}
	}
	markers := func(ink color.Color, radiusPt vg.Length, shape draw.GlyphDrawer) drawable {
		return &plotter.Scatter{XYs: s.Points, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: radiusPt, Shape: shape}}
	}
	ink := ofGroup(palette, s.Group)
	switch s.Style {
	case Line:
		return line(ink, 1.1, ofGroup(dashes, s.Group))
	case Guide:
		return line(color.Gray{Y: 110}, 0.6, dotted)
	case Thin:
		return line(ink, 0.7, nil)
	case Faint:
		return line(ink, 0.5, []vg.Length{0.8, 1.6})
	case Band:
		for i, p := range s.Points {
			s.Points[i] = XY{X: clamp(p.X, x.Min, x.Max), Y: clamp(p.Y, y.Min, y.Max)}
		}
		return &plotter.Polygon{XYs: []plotter.XYs{s.Points}, Color: color.Gray{Y: 222}}
	case Star:
		return markers(color.Black, 5, star{})
	case Crossed:
		return markers(color.Black, 3.5, draw.CrossGlyph{})
	case Hollow:
		return markers(ink, 2.4, ofGroup(openShapes, s.Group))
	default:
		return markers(ink, 2.4, ofGroup(filledShapes, s.Group))
	}
}

func clamp(v, lo, hi float64) float64 { return min(max(v, lo), hi) }
