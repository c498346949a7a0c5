package chart

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	labelRow, leaderWidth = 9.5, 22 // points
	// labeledWidth is that of a plot whose lines are too many for a legend.
	labeledWidth, labeledHeight = 17 * vg.Centimeter, 10 * vg.Centimeter
)

// endLabels names lines in the right margin, each on a leader from its last point.
type endLabels struct {
	series []Series
	style  text.Style
}

func newEndLabels(series []Series) *endLabels {
	labeled := slices.DeleteFunc(slices.Clone(series), func(s Series) bool { return s.EndLabel == "" })
	slices.SortStableFunc(labeled, func(a, b Series) int { return cmp.Compare(a.last().Y, b.last().Y) })
	return &endLabels{labeled, text.Style{Font: font.From(sans, textSize-1.5), YAlign: draw.YCenter, Handler: typesetter}}
}

func (s *Series) last() XY {
	return slices.MaxFunc(s.Points, func(a, b XY) int { return cmp.Compare(a.X, b.X) })
}

// room returns the size of the plot, and the width that the labels need beside it.
func (e *endLabels) room() (width, height, beside vg.Length) {
	const axes = 60
	if len(e.series) == 0 {
		return plotWidth, plotHeight, 0
	}
	for _, s := range e.series {
		beside = max(beside, e.style.Width(label(s.EndLabel)))
	}
	return labeledWidth, max(labeledHeight, vg.Length(len(e.series))*labelRow+axes), beside + leaderWidth
}

// Plot implements plot.Plotter.
func (e *endLabels) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	// Each label is pushed up from the one below, and then down from the one above, so that none overlap.
	heights, floor, ceiling := make([]vg.Length, len(e.series)), c.Min.Y, c.Max.Y
	for i, s := range e.series {
		heights[i] = max(toY(s.last().Y), floor)
		floor = heights[i] + labelRow
	}
	for i, s := range slices.Backward(e.series) {
		at := vg.Point{X: c.Max.X + leaderWidth, Y: min(heights[i], ceiling)}
		ceiling = at.Y - labelRow
		style := e.style
		style.Color = palette[s.Group%len(palette)]
		c.StrokeLine2(draw.LineStyle{Color: style.Color, Width: 0.3}, toX(s.last().X)+2, toY(s.last().Y), at.X-2, at.Y)
		c.FillText(style, at, label(s.EndLabel))
	}
}
