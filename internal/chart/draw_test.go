package chart

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"congener/internal/lists"
	"congener/internal/testkit/expect"
)

// recording is a canvas that keeps what is drawn on it.
type recording struct {
	recorder.Canvas
	width, height vg.Length
}

func (r *recording) Size() (width, height vg.Length) { return r.width, r.height }

func (*recording) WriteTo(io.Writer) (int64, error) { return 0, nil }

func record(t *testing.T, c *Chart) *recording {
	t.Helper()
	r := &recording{}
	err := c.write(io.Discard, func(width, height vg.Length) vg.CanvasWriterTo {
		r.width, r.height = width, height
		return r
	})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// actions returns what was drawn of one type, such as *recorder.Fill.
func actions[A recorder.Action](r *recording) []A {
	var found []A
	for _, action := range r.Actions {
		if a, ok := action.(A); ok {
			found = append(found, a)
		}
	}
	return found
}

func (r *recording) texts() map[string]*recorder.FillString {
	texts := map[string]*recorder.FillString{}
	for _, a := range actions[*recorder.FillString](r) {
		texts[a.String] = a
	}
	return texts
}

func corners(path vg.Path) []vg.Point {
	drawn := lists.Filter(path, func(c vg.PathComp) bool { return c.Type != vg.CloseComp })
	return lists.Map(drawn, func(c vg.PathComp) vg.Point { return c.Pos })
}

func textWidth(text string, size vg.Length) vg.Length {
	face := font.DefaultCache.Lookup(sans, size)
	return face.Width(text)
}

var diagonal = []XY{{X: 0, Y: 0}, {X: 1, Y: 100}}

func TestThePartsOfAChartAreInTheirPlaces(t *testing.T) {
	r := record(t, &Chart{
		Title: "the\ntitle", X: Axis{Label: "abscissa", Max: 0.5}, Y: Axis{Label: "ordinate"},
		Series: []Series{{Label: "first", Points: diagonal}, {Points: diagonal}, {Label: "second", Points: diagonal}, {Label: "empty"}},
	})
	const legendPt = 2 * 12
	near(t, "width", r.width, 12*vg.Centimeter, 1e-9)
	near(t, "height", r.height, 8.5*vg.Centimeter+legendPt, 1e-9)
	background := corners(actions[*recorder.Fill](r)[0].Path)
	expect.Equal(t, "background", background, []vg.Point{{}, {X: r.width}, {X: r.width, Y: r.height}, {Y: r.height}})

	// X keeps its fixed range, though a point lies at 1, and Y is fitted to the points.
	texts := r.texts()
	for text, want := range map[string]bool{"ordinate": true, "0.5": true, "100": true, "1": false, "empty": false} {
		expect.Equal(t, "is drawn: "+text, texts[text] != nil, want)
	}
	heights := []vg.Length{0}
	for _, text := range []string{"second", "first", "abscissa", "0.5", "100", "the title"} {
		heights = append(heights, texts[text].Point.Y)
	}
	if heights = append(heights, r.height-marginPt); !slices.IsSorted(heights) {
		t.Errorf("from the bottom up, the texts are at %v", heights)
	}
	near(t, "distance of the legend's rows", texts["first"].Point.Y-texts["second"].Point.Y, 10, 2) // between the type, 8, and the room for it, 12
	near(t, "start of the legend's text", texts["first"].Point.X, 60, 5)                            // an indent of 36, a sample of 20 and a space
	lastTick := texts["0.5"]
	near(t, "right margin", r.width-lastTick.Point.X-textWidth("0.5", 9), 12, 0.5)
	sizes := []vg.Length{texts["the title"].Size, texts["abscissa"].Size, texts["0.5"].Size, texts["first"].Size}
	expect.Equal(t, "sizes of title, axis, tick and legend", sizes, []vg.Length{10, 9, 9, 8})
}

func TestAFullLegendOmitsOnlySources(t *testing.T) {
	const remark = "(further sources are not listed)"
	for sources, want := range map[int]struct {
		rows   int
		remark bool
	}{20: {rows: 21}, 21: {rows: 22, remark: true}, 23: {rows: 22, remark: true}} {
		var c Chart
		for i := range sources {
			c.Series = append(c.Series, Series{Label: fmt.Sprint("source ", i+1), Style: []Style{Filled, Hollow}[i%2], Points: diagonal})
		}
		c.Series = append(c.Series, Series{Label: "rejected", Style: Crossed, Points: diagonal})
		r := record(t, &c)
		near(t, "height", r.height, plotHeight+vg.Length(12*want.rows), 1e-9)
		for text, isDrawn := range map[string]bool{"source 20": true, "source 21": false, "rejected": true, remark: want.remark} {
			expect.Equal(t, fmt.Sprintf("of %d sources, is drawn: %s", sources, text), r.texts()[text] != nil, isDrawn)
		}
	}
}

func TestEndLabelsAreSpreadARowApart(t *testing.T) {
	for name, c := range map[string]struct{ wanted, want []vg.Length }{
		"far apart":       {wanted: []vg.Length{20, 50}, want: []vg.Length{20, 50}},
		"crowded":         {wanted: []vg.Length{20, 21, 22}, want: []vg.Length{20, 29.5, 39}},
		"below the floor": {wanted: []vg.Length{0, 5}, want: []vg.Length{10, 19.5}},
		"at the ceiling":  {wanted: []vg.Length{50, 98, 99}, want: []vg.Length{50, 90.5, 100}},
	} {
		expect.Equal(t, name, spreadApart(c.wanted, 10, 100), c.want)
	}
}

func TestEndLabelsPointAtTheRightEndsOfTheirLines(t *testing.T) {
	// On a canvas of 100 by 100 points with axes from 0 to 100, a point's coordinates are its place.
	labels := newEndLabels([]Series{
		{EndLabel: "upper", Group: 1, Points: []XY{{X: 80, Y: 50}, {X: 0, Y: 0}}},
		{Points: diagonal},
		{EndLabel: "lower", Points: []XY{{X: 0, Y: 90}, {X: 100, Y: 48}}},
	})
	p := plot.New()
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, 100, 0, 100
	r := &recording{width: 100, height: 100}
	labels.Plot(draw.New(r), p)
	leaders := lists.Map(actions[*recorder.Stroke](r), func(s *recorder.Stroke) []vg.Point { return corners(s.Path) })
	expect.Equal(t, "leaders", leaders, [][]vg.Point{{{X: 82, Y: 50}, {X: 120, Y: 57.5}}, {{X: 102, Y: 48}, {X: 120, Y: 48}}})
	expect.Equal[color.Color](t, "first color", actions[*recorder.SetColor](r)[0].Color, vermilion)
	upper, lower := r.texts()["upper"].Point, r.texts()["lower"].Point
	near(t, "start of a label", upper.X, 122, 1e-9)
	near(t, "distance of the labels", upper.Y-lower.Y, 9.5, 1e-9)
}

func TestAChartGrowsToHoldItsEndLabels(t *testing.T) {
	const name = "ethyl lactate"
	nameWidth := textWidth(name, 7.5)
	for lines, wantHeight := range map[int]vg.Length{1: 10 * vg.Centimeter, 40: 40*9.5 + 60} {
		r := record(t, &Chart{Series: slices.Repeat([]Series{{Style: Line, EndLabel: name, Points: diagonal}}, lines)})
		near(t, "height", r.height, wantHeight, 1e-9)
		near(t, "width", r.width, 17*vg.Centimeter+22+nameWidth, 1e-9)
		near(t, "margin beside the label", r.width-r.texts()[name].Point.X-nameWidth, 12, 3)
	}
}

func TestTheShapesOfMarkers(t *testing.T) {
	center := vg.Point{X: 100, Y: 200}
	drawn := func(shape draw.GlyphDrawer) *recording {
		r := &recording{width: 500, height: 500}
		shape.DrawGlyph(new(draw.New(r)), draw.GlyphStyle{Color: color.Black, Radius: 10}, center)
		return r
	}
	diamondCorners := []vg.Point{{X: 87, Y: 200}, {X: 100, Y: 213}, {X: 113, Y: 200}, {X: 100, Y: 187}, {X: 87, Y: 200}}
	expect.Equal(t, "filled diamond", corners(actions[*recorder.Fill](drawn(diamond{filled: true}))[0].Path), diamondCorners)
	expect.Equal(t, "open diamond", corners(actions[*recorder.Stroke](drawn(diamond{}))[0].Path), diamondCorners)

	// A five-pointed star has a corner every 36°, from the top all the way round.
	outline := corners(actions[*recorder.Stroke](drawn(star{}))[0].Path)
	expect.Equal(t, "corners of the star", len(outline), 11)
	expect.Equal(t, "inside of the star", corners(actions[*recorder.Fill](drawn(star{}))[0].Path), outline)
	for i, corner := range outline {
		reach, angle := []float64{10, 4.2}[i%2], (90-36*float64(i))*math.Pi/180
		near(t, "x of a corner", float64(corner.X-center.X), reach*math.Cos(angle), 1e-9)
		near(t, "y of a corner", float64(corner.Y-center.Y), reach*math.Sin(angle), 1e-9)
	}
}

// Liberation Sans has the proportions of Arial, whose capital H spans 0.08 to 0.64 em and advances by 0.722 em.
// Its own capitals are 0.688 em high.
func TestLettersStandSideBySideOnTheBaseline(t *testing.T) {
	points := corners(textOutline(font.DefaultCache.Lookup(sans, 100), vg.Point{X: 1000, Y: 500}, "HH"))
	xs := lists.Map(points, func(p vg.Point) vg.Length { return p.X })
	ys := lists.Map(points, func(p vg.Point) vg.Length { return p.Y })
	near(t, "left", slices.Min(xs), 1008, 1)
	near(t, "right", slices.Max(xs), 1000+72.2+64, 1)
	near(t, "bottom", slices.Min(ys), 500, 1e-9)
	near(t, "top", slices.Max(ys), 568.8, 1)
}

// The cubic that equals a quadratic from P0 over C to P2 has the controls (P0 + 2 C)/3 and (P2 + 2 C)/3.
func TestAFontsCurvesBecomeCubicOnes(t *testing.T) {
	type args = [3]fixed.Point26_6
	got := appendSegments(nil, []sfnt.Segment{
		{Op: sfnt.SegmentOpMoveTo, Args: args{{X: 3}}},
		{Op: sfnt.SegmentOpQuadTo, Args: args{{X: 6, Y: 9}, {X: 12}}},
		{Op: sfnt.SegmentOpQuadTo, Args: args{{X: 15, Y: -9}, {X: 18}}},
		{Op: sfnt.SegmentOpLineTo, Args: args{{X: 1, Y: 2}}},
		{Op: sfnt.SegmentOpCubeTo, Args: args{{X: 3, Y: 4}, {X: 5, Y: 6}, {X: 7, Y: 8}}},
	}, func(p fixed.Point26_6) vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} })
	var want vg.Path
	want.Move(vg.Point{X: 3})
	want.CubeTo(vg.Point{X: 5, Y: 6}, vg.Point{X: 8, Y: 6}, vg.Point{X: 12})
	want.CubeTo(vg.Point{X: 14, Y: -6}, vg.Point{X: 16, Y: -6}, vg.Point{X: 18})
	want.Line(vg.Point{X: 1, Y: 2})
	want.CubeTo(vg.Point{X: 3, Y: 4}, vg.Point{X: 5, Y: 6}, vg.Point{X: 7, Y: 8})
	expect.Equal(t, "path", got, want)
}

type fullDisk struct{}

var errFull = errors.New("disk full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestFiles(t *testing.T) {
	var svg, plainPDF, titledPDF bytes.Buffer
	plain, titled := &Chart{}, &Chart{Title: "γ∞ <b> of ethyl lactate"}
	if err := errors.Join(titled.WriteSVG(&svg), plain.WritePDF(&plainPDF), titled.WritePDF(&titledPDF)); err != nil {
		t.Fatal(err)
	}
	expect.Equal(t, "the SVG has the title as inert text", strings.Contains(svg.String(), ">γ∞ &lt;b&gt; of ethyl lactate</text>"), true)
	expect.Equal(t, "start of the PDF", titledPDF.String()[:5], "%PDF-")
	expect.Equal(t, "the PDF has a font", strings.Contains(titledPDF.String(), "/FontFile"), false)
	expect.Equal(t, "the title's shapes lengthen the PDF", titledPDF.Len() > plainPDF.Len()+1000, true)
	expect.Equal(t, "a write error is reported", errors.Is(titled.WriteSVG(fullDisk{}), errFull), true)
}
