package chart

import (
	"io"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// WritePDF draws the chart as PDF.
func (c *Chart) WritePDF(w io.Writer) error {
	return c.write(w, func(width, height vg.Length) vg.CanvasWriterTo { return outlined{vgpdf.New(width, height)} })
}

// outlined draws text as shapes, since vgpdf garbles every letter beyond ASCII.
type outlined struct{ *vgpdf.Canvas }

func (o outlined) FillString(face font.Face, at vg.Point, text string) {
	var buffer sfnt.Buffer
	var path vg.Path
	unitsPerEm := fixed.Int26_6(face.Face.UnitsPerEm())
	for i, r := range text {
		// A letter that the font lacks has index 0, whose shape is a box.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, unitsPerEm, nil)
		left, scale := at.X+face.Width(text[:i]), face.Font.Size/vg.Length(unitsPerEm)
		place := func(p fixed.Point26_6) vg.Point {
			return vg.Point{X: left + scale*vg.Length(p.X), Y: at.Y - scale*vg.Length(p.Y)}
		}
		var pen vg.Point
		for _, s := range segments {
			a, b := place(s.Args[0]), place(s.Args[1])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(a)
				pen = a
			case sfnt.SegmentOpLineTo:
				path.Line(a)
				pen = a
			case sfnt.SegmentOpQuadTo:
				path.CubeTo(pen.Add(a.Scale(2)).Scale(1.0/3), b.Add(a.Scale(2)).Scale(1.0/3), b)
				pen = b
			case sfnt.SegmentOpCubeTo:
				pen = place(s.Args[2])
				path.CubeTo(a, b, pen)
			}
		}
	}
	if path != nil {
		o.Fill(path)
	}
}
