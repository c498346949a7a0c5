package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// diamond is a square marker that stands on a corner.
type diamond struct{ filled bool }

// DrawGlyph implements draw.GlyphDrawer.
func (d diamond) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	// A diamond within a circle looks smaller than the circle, so its corners reach further.
	r := style.Radius * 1.3
	left, right := vg.Point{X: at.X - r, Y: at.Y}, vg.Point{X: at.X + r, Y: at.Y}
	bottom, top := vg.Point{X: at.X, Y: at.Y - r}, vg.Point{X: at.X, Y: at.Y + r}
	outline := []vg.Point{left, top, right, bottom, left}
	if d.filled {
		c.FillPolygon(style.Color, outline)
	} else {
		c.StrokeLines(draw.LineStyle{Color: style.Color, Width: 0.5}, outline)
	}
}

// star is a five-pointed marker. It is white inside, so that it stands out over lines and other markers.
type star struct{}

// DrawGlyph implements draw.GlyphDrawer.
func (star) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	const (
		tips       = 5
		notchShare = 0.42 // of the radius
	)
	// Tips and notches alternate, clockwise from the top and back to it.
	var outline []vg.Point
	for i := range 2*tips + 1 {
		reach := style.Radius
		if i%2 == 1 {
			reach *= notchShare
		}
		sin, cos := math.Sincos(math.Pi * float64(i) / tips)
		outline = append(outline, vg.Point{X: at.X + reach*vg.Length(sin), Y: at.Y + reach*vg.Length(cos)})
	}
	c.FillPolygon(color.White, outline)
	c.StrokeLines(draw.LineStyle{Color: style.Color, Width: 0.8}, outline)
}
