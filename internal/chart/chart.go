// Package chart draws scientific figures with gonum/plot. It knows no chemistry.
package chart

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	plotWidth, plotHeight = 12 * vg.Centimeter, 8.5 * vg.Centimeter
	margin                = 6 // points
	textSize              = 9
	legendRow             = 12
	longestLabel          = 64
	mostInLegend          = 20
)

// Style is how a series is drawn.
type Style uint8

// The styles.
const (
	Filled  Style = iota // markers
	Open                 // hollow markers of the same shapes
	Crossed              // crosses, for rejected points
	Line
	Band  // a polygon
	Guide // a thin gray line
	Thin  // a solid one in its group's color, for many in one figure
	Faint // a thin dotted line in its group's color
	Star  // a large marker, for a point of note
)

// Black is a Group whose line is black and solid.
const Black = 20

// XY is a point.
type XY = plotter.XY

// Series is one thing drawn. Series of one Group share a color, and a marker shape or a dash, so that color is never the only signal.
type Series struct {
	Label  string // for the legend; may be empty
	Style  Style
	Group  int
	Points []XY
	// Breaks lists, in order, the points at which a line starts anew.
	Breaks []int
	// EndLabel, if it is set, names a line in the margin beside its last point.
	EndLabel string
}

// Axis is a label and a scale.
type Axis struct {
	Label string
	Log   bool
	// Min and Max fix the range, unless both are 0.
	Min, Max float64
}

// Chart is a figure.
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
}

// The palette of Okabe and Ito (2008), which readers with any common color blindness can tell apart.
var palette = []color.NRGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255}, {0, 0, 0, 255}}

var (
	filled = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, diamond{filled: true}}
	open   = []draw.GlyphDrawer{draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, diamond{}}
	dashes = [][]vg.Length{nil, {5, 2}, {1.5, 1.5}, {6, 2, 1.5, 2}, {9, 3}}
	sans   = font.Font{Typeface: "Liberation", Variant: "Sans", Size: textSize}
)

// WriteSVG draws the chart as SVG.
func (c *Chart) WriteSVG(w io.Writer) error {
	return c.write(w, func(width, height vg.Length) vg.CanvasWriterTo { return vgsvg.New(width, height) })
}

// drawable is a plotter that can stand in a legend.
type drawable interface {
	plot.Plotter
	plot.Thumbnailer
}

func (c *Chart) write(w io.Writer, newCanvas func(width, height vg.Length) vg.CanvasWriterTo) error {
	p, legend, entries := plot.New(), plot.NewLegend(), 0
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = label(c.Title), font.From(sans, textSize+1), margin
	legend.TextStyle.Font, legend.Left, legend.Top, legend.Padding = font.From(sans, textSize-1), true, true, legendRow-textSize
	p.Title.TextStyle.Handler, legend.TextStyle.Handler = typesetter, typesetter
	series := c.visible()
	c.X.apply(&p.X, series, func(p XY) float64 { return p.X })
	c.Y.apply(&p.Y, series, func(p XY) float64 { return p.Y })
	x, y := p.X, p.Y
	for _, s := range series {
		d := s.plotter(&x, &y)
		p.Add(d)
		if s.Label == "" {
			continue
		}
		if entries < mostInLegend || s.Style > Open {
			legend.Add(label(s.Label), d)
			entries++
		} else if entries == mostInLegend {
			legend.Add("(further sources are not listed)")
			entries++
		}
	}
	p.X, p.Y = x, y // adding a plotter widens the ranges
	below := vg.Length(entries * legendRow)
	ends := newEndLabels(series)
	width, height, beside := ends.room()
	p.Add(ends)
	canvas := newCanvas(width+beside, height+below)
	all := draw.New(canvas)
	all.FillPolygon(color.White, []vg.Point{all.Min, {X: all.Max.X}, all.Max, {Y: all.Max.Y}})
	p.Draw(draw.Crop(all, margin, -2*margin-beside, below+margin, -margin))
	legend.Draw(draw.Crop(all, 6*margin, 0, 0, -height))
	_, err := canvas.WriteTo(w)
	return err
}

// pieces cuts each series at its breaks. Only the first piece keeps the label.
func (c *Chart) pieces() (pieces []Series) {
	for _, s := range c.Series {
		whole, from := s.Points, 0
		for _, to := range append(slices.Clip(s.Breaks), len(whole)) {
			s.Points = whole[from:to]
			pieces = append(pieces, s)
			s.Label, from = "", to
		}
	}
	return pieces
}

// visible drops the points that cannot be drawn, and puts bands under all else.
func (c *Chart) visible() []Series {
	var series []Series
	for _, s := range c.pieces() {
		s.Points = slices.DeleteFunc(slices.Clone(s.Points), func(p XY) bool {
			return math.IsNaN(p.X+p.Y) || math.IsInf(p.X+p.Y, 0) || c.X.Log && p.X <= 0 || c.Y.Log && p.Y <= 0
		})
		if len(s.Points) > 0 {
			series = append(series, s)
		}
	}
	layer := func(s Series) int { return -slices.Index([]Style{Line, Thin, Faint, Guide, Band}, s.Style) }
	slices.SortStableFunc(series, func(a, b Series) int { return layer(a) - layer(b) })
	return series
}

func (s *Series) plotter(x, y *plot.Axis) drawable {
	ink := palette[s.Group%len(palette)]
	switch s.Style {
	case Line:
		return &plotter.Line{XYs: s.Points, LineStyle: draw.LineStyle{Color: ink, Width: 1.1, Dashes: dashes[s.Group%len(dashes)]}}
	case Guide:
		return &plotter.Line{XYs: s.Points, LineStyle: draw.LineStyle{Color: color.Gray{Y: 110}, Width: 0.6, Dashes: dashes[2]}}
	case Thin:
		return &plotter.Line{XYs: s.Points, LineStyle: draw.LineStyle{Color: ink, Width: 0.7}}
	case Faint:
		return &plotter.Line{XYs: s.Points, LineStyle: draw.LineStyle{Color: ink, Width: 0.5, Dashes: []vg.Length{0.8, 1.6}}}
	case Star:
		return &plotter.Scatter{XYs: s.Points, GlyphStyle: draw.GlyphStyle{Color: color.Black, Radius: 5, Shape: star{}}}
	case Band:
		for i, p := range s.Points {
			s.Points[i] = XY{X: min(max(p.X, x.Min), x.Max), Y: min(max(p.Y, y.Min), y.Max)}
		}
		return &plotter.Polygon{XYs: []plotter.XYs{s.Points}, Color: color.Gray{Y: 222}}
	case Crossed:
		return &plotter.Scatter{XYs: s.Points, GlyphStyle: draw.GlyphStyle{Color: color.Black, Radius: 3.5, Shape: draw.CrossGlyph{}}}
	case Open:
		return &plotter.Scatter{XYs: s.Points, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: 2.4, Shape: open[s.Group%len(open)]}}
	case Filled:
	}
	return &plotter.Scatter{XYs: s.Points, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: 2.4, Shape: filled[s.Group%len(filled)]}}
}

// label keeps users' text on one line and within the figure, and out of XML's forbidden characters.
func label(text string) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text))
	if len(runes) > longestLabel {
		// Sources often differ only at their end.
		return string(runes[:longestLabel/2]) + "…" + string(runes[len(runes)-longestLabel/2+1:])
	}
	return string(runes)
}

// HasPoints reports whether any of the series has a point that can be drawn.
func HasPoints(series []Series) bool { return len((&Chart{Series: series}).visible()) > 0 }
