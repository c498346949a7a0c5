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
	return c.write(w, func(width, height vg.Length) vg.CanvasWriterTo { return outlinedText{vgpdf.New(width, height)} })
}

// outlinedText is a PDF canvas that draws text as shapes, since vgpdf garbles every letter beyond ASCII.
type outlinedText struct{ *vgpdf.Canvas }

// FillString takes the place of the method of vgpdf.Canvas.
func (o outlinedText) FillString(face font.Face, at vg.Point, text string) {
	if path := textOutline(face, at, text); path != nil {
		o.Fill(path)
	}
}

// textOutline returns the shapes of the letters of a text whose baseline starts at the given point.
func textOutline(face font.Face, at vg.Point, text string) vg.Path {
	var buffer sfnt.Buffer
	var path vg.Path
	unitsPerEm := fixed.Int26_6(face.Face.UnitsPerEm())
	scale := face.Font.Size / vg.Length(unitsPerEm)
	for i, letter := range text {
		// A letter that the font lacks has index 0, whose shape is a box.
		glyph, _ := face.Face.GlyphIndex(&buffer, letter)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, unitsPerEm, nil)
		left := at.X + face.Width(text[:i])
		path = appendSegments(path, segments, func(p fixed.Point26_6) vg.Point {
			// A font's y runs down, and the page's up.
			return vg.Point{X: left + scale*vg.Length(p.X), Y: at.Y - scale*vg.Length(p.Y)}
		})
	}
	return path
}

// appendSegments adds one letter's outline to a path. onPage converts from the font's coordinates.
func appendSegments(path vg.Path, segments []sfnt.Segment, onPage func(fixed.Point26_6) vg.Point) vg.Path {
	var pen vg.Point
	for _, s := range segments {
		first, second := onPage(s.Args[0]), onPage(s.Args[1])
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			pen = first
			path.Move(pen)
		case sfnt.SegmentOpLineTo:
			pen = first
			path.Line(pen)
		case sfnt.SegmentOpQuadTo:
			// PDF has only cubic curves. The equal one has its controls 2/3 of the way from each end to the quadratic's control.
			control, end := first, second
			towardControl := func(from vg.Point) vg.Point { return from.Add(control.Scale(2)).Scale(1.0 / 3) }
			path.CubeTo(towardControl(pen), towardControl(end), end)
			pen = end
		case sfnt.SegmentOpCubeTo:
			pen = onPage(s.Args[2])
			path.CubeTo(first, second, pen)
		}
	}
	return path
}
