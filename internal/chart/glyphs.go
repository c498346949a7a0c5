package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

type diamond struct{ filled bool }

func (d diamond) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	r := style.Radius * 1.3
	corners := []vg.Point{{X: at.X - r, Y: at.Y}, {X: at.X, Y: at.Y + r}, {X: at.X + r, Y: at.Y}, {X: at.X, Y: at.Y - r}, {X: at.X - r, Y: at.Y}}
	if d.filled {
		c.FillPolygon(style.Color, corners)
	} else {
		c.StrokeLines(draw.LineStyle{Color: style.Color, Width: 0.5}, corners)
	}
}

type star struct{}

func (star) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	const tips = 5
	var corners []vg.Point
	for i := range 2*tips + 1 {
		sin, cos := math.Sincos(math.Pi * float64(i) / tips)
		reach := style.Radius * [...]vg.Length{1, 0.42}[i%2]
		corners = append(corners, vg.Point{X: at.X + reach*vg.Length(sin), Y: at.Y + reach*vg.Length(cos)})
	}
	c.FillPolygon(color.White, corners)
	c.StrokeLines(draw.LineStyle{Color: style.Color, Width: 0.8}, corners)
}
