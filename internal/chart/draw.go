package chart

import (
	"image/color"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The size of a plot with its axes, but without its legend.
const plotWidth, plotHeight = 12 * vg.Centimeter, 8.5 * vg.Centimeter

const (
	marginPt    = 6
	legendRowPt = 12
	// mostInLegend keeps the legend of a system with very many sources from dwarfing its plot.
	mostInLegend = 20
)

// WriteSVG draws the chart as SVG.
func (c *Chart) WriteSVG(w io.Writer) error {
	return c.write(w, func(width, height vg.Length) vg.CanvasWriterTo { return vgsvg.New(width, height) })
}

// write draws the plot on a new canvas, with the legend below it and any end labels to its right.
func (c *Chart) write(w io.Writer, newCanvas func(width, height vg.Length) vg.CanvasWriterTo) error {
	series := c.visible()
	p := newPlot(c.Title)
	c.X.apply(&p.X, series, func(point XY) float64 { return point.X })
	c.Y.apply(&p.Y, series, func(point XY) float64 { return point.Y })

	// gonum/plot widens the axes for each plotter that is added, so the chosen ranges are put back afterwards.
	xAxis, yAxis := p.X, p.Y
	legend := newLegend()
	for _, s := range series {
		drawn := s.plotter(&xAxis, &yAxis)
		p.Add(drawn)
		legend.add(&s, drawn)
	}
	p.X, p.Y = xAxis, yAxis

	// The canvas grows to hold the legend and the end labels, so that neither covers a point.
	labels := newEndLabels(series)
	p.Add(labels)
	width, height, labelsWidth := labels.room()
	legendHeight := vg.Length(legend.rows * legendRowPt)
	canvas := newCanvas(width+labelsWidth, height+legendHeight)

	// The background is painted white, since a transparent one would hide black lines in a dark viewer.
	page := draw.New(canvas)
	page.FillPolygon(color.White, []vg.Point{page.Min, {X: page.Max.X}, page.Max, {Y: page.Max.Y}})
	p.Draw(draw.Crop(page, marginPt, -2*marginPt-labelsWidth, legendHeight+marginPt, -marginPt))
	legend.Draw(draw.Crop(page, 6*marginPt, 0, 0, -height))
	_, err := canvas.WriteTo(w)
	return err
}

func newPlot(title string) *plot.Plot {
	p := plot.New()
	p.Title.Text = cleanLabel(title)
	p.Title.Padding = marginPt
	p.Title.TextStyle.Font = font.From(sans, textSizePt+1)
	p.Title.TextStyle.Handler = typesetter
	return p
}

// legend is a plot.Legend that counts its rows.
type legend struct {
	plot.Legend
	rows int
}

func newLegend() *legend {
	l := &legend{Legend: plot.NewLegend()}
	l.Left, l.Top = true, true
	l.Padding = legendRowPt - textSizePt
	l.TextStyle.Font = font.From(sans, textSizePt-1)
	l.TextStyle.Handler = typesetter
	return l
}

// add gives a series a row, if it has a label. A full legend omits only markers, of which each source has its own.
func (l *legend) add(s *Series, sample plot.Thumbnailer) {
	if s.Label == "" {
		return
	}
	isSource := s.Style == Filled || s.Style == Hollow
	if l.rows < mostInLegend || !isSource {
		l.Add(cleanLabel(s.Label), sample)
		l.rows++
	} else if l.rows == mostInLegend {
		l.Add("(further sources are not listed)")
		l.rows++
	}
}
