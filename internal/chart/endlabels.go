package chart

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"congener/internal/lists"
)

// The least size of a plot with end labels, which is one whose lines are too many for a legend.
const labeledWidth, labeledHeight = 17 * vg.Centimeter, 10 * vg.Centimeter

const (
	labelRowPt = 9.5
	// A leader is the thin line from a series to its label. It stops short of both by leaderGapPt.
	leaderWidthPt = 22
	leaderGapPt   = 2
	// titleAndAxisPt is the part of a plot's height that the labels cannot use.
	titleAndAxisPt = 60
)

// endLabels is a plotter that names lines in the right margin.
type endLabels struct {
	// series are those with an EndLabel, from the lowest right end to the highest.
	series []Series
	style  text.Style
}

func newEndLabels(series []Series) *endLabels {
	labeled := lists.Filter(series, func(s Series) bool { return s.EndLabel != "" })
	slices.SortStableFunc(labeled, func(a, b Series) int { return cmp.Compare(a.rightEnd().Y, b.rightEnd().Y) })
	return &endLabels{
		series: labeled,
		style:  text.Style{Font: font.From(sans, textSizePt-1.5), YAlign: draw.YCenter, Handler: typesetter},
	}
}

func (s *Series) rightEnd() XY {
	return slices.MaxFunc(s.Points, func(a, b XY) int { return cmp.Compare(a.X, b.X) })
}

// room returns the size of the plot, and the width that the labels need beside it.
func (e *endLabels) room() (width, height, labelsWidth vg.Length) {
	if len(e.series) == 0 {
		return plotWidth, plotHeight, 0
	}
	var widest vg.Length
	for _, s := range e.series {
		widest = max(widest, e.style.Width(cleanLabel(s.EndLabel)))
	}
	neededHeight := vg.Length(len(e.series))*labelRowPt + titleAndAxisPt
	return labeledWidth, max(labeledHeight, neededHeight), widest + leaderWidthPt
}

// Plot implements plot.Plotter.
func (e *endLabels) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	endHeights := lists.Map(e.series, func(s Series) vg.Length { return toY(s.rightEnd().Y) })
	heights := spreadApart(endHeights, c.Min.Y, c.Max.Y)
	for i, s := range slices.Backward(e.series) {
		at := vg.Point{X: c.Max.X + leaderWidthPt, Y: heights[i]}
		style := e.style
		style.Color = ofGroup(palette, s.Group)
		leader := draw.LineStyle{Color: style.Color, Width: 0.3}
		c.StrokeLine2(leader, toX(s.rightEnd().X)+leaderGapPt, endHeights[i], at.X-leaderGapPt, at.Y)
		c.FillText(style, at, cleanLabel(s.EndLabel))
	}
}

// spreadApart returns heights near the wanted ones, which must be in rising order, at which no two labels overlap.
func spreadApart(wanted []vg.Length, floor, ceiling vg.Length) []vg.Length {
	// Push each label up, clear of the one below.
	heights := make([]vg.Length, len(wanted))
	for i := range heights {
		heights[i] = max(wanted[i], floor)
		floor = heights[i] + labelRowPt
	}
	// That may have pushed some out at the top, so push each down, clear of the one above.
	for i := range slices.Backward(heights) {
		heights[i] = min(heights[i], ceiling)
		ceiling = heights[i] - labelRowPt
	}
	return heights
}
