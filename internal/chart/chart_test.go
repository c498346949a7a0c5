package chart

import (
	"encoding/xml"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"congener/internal/lists"
	"congener/internal/testkit/expect"
)

func near[F ~float64](t *testing.T, what string, got, want, tolerance F) {
	t.Helper()
	if !(math.Abs(float64(got-want)) <= float64(tolerance)) {
		t.Errorf("%s = %v, want %v ± %v", what, got, want, tolerance)
	}
}

func TestALineIsCutAtItsBreaks(t *testing.T) {
	points := []XY{{X: 0}, {X: 1}, {X: 2}, {X: 3}, {X: 4}}
	c := Chart{Series: []Series{{Label: "model", Style: Line, Points: points, Breaks: []int{3}}}}
	got := c.visible()
	if len(got) != 2 {
		t.Fatalf("got %+v", got)
	}
	expect.Equal(t, "points", [][]XY{got[0].Points, got[1].Points}, [][]XY{points[:3], points[3:]})
	expect.Equal(t, "labels", []string{got[0].Label, got[1].Label}, []string{"model", ""})
}

func TestOnlyPointsOnTheAxesAreDrawn(t *testing.T) {
	points := []XY{{X: 0.5, Y: 0.5}, {X: 0, Y: 2}, {X: 2, Y: 0}, {X: -1, Y: -1}, {X: math.NaN(), Y: 1}, {X: 1, Y: math.Inf(-1)}}
	for name, c := range map[string]struct {
		x, y Axis
		want []XY
	}{
		"linear":        {want: points[:4]},
		"logarithmic X": {x: Axis{Log: true}, want: []XY{points[0], points[2]}},
		"logarithmic Y": {y: Axis{Log: true}, want: points[:2]},
	} {
		chart := Chart{X: c.x, Y: c.y, Series: []Series{{Points: points}}}
		expect.Equal(t, name, chart.visible()[0].Points, c.want)
	}
	expect.Equal(t, "HasPoints of one point", HasPoints([]Series{{Points: points[3:]}}), true)
	expect.Equal(t, "HasPoints of NaN and infinity", HasPoints([]Series{{Points: points[4:]}}), false)
}

func TestBandsLieUnderLinesAndLinesUnderMarkers(t *testing.T) {
	var c Chart
	for _, style := range []Style{Star, Line, Hollow, Thin, Filled, Faint, Guide, Band} {
		c.Series = append(c.Series, Series{Style: style, Points: []XY{{}}})
	}
	got := lists.Map(c.visible(), func(s Series) Style { return s.Style })
	expect.Equal(t, "order", got, []Style{Band, Guide, Faint, Thin, Line, Star, Hollow, Filled})
}

// The colors as Okabe and Ito give them.
var (
	blue      = color.NRGBA{R: 0x00, G: 0x72, B: 0xB2, A: 0xFF}
	vermilion = color.NRGBA{R: 0xD5, G: 0x5E, B: 0x00, A: 0xFF}
	green     = color.NRGBA{R: 0x00, G: 0x9E, B: 0x73, A: 0xFF}
	purple    = color.NRGBA{R: 0xCC, G: 0x79, B: 0xA7, A: 0xFF}
	orange    = color.NRGBA{R: 0xE6, G: 0x9F, B: 0x00, A: 0xFF}
	skyBlue   = color.NRGBA{R: 0x56, G: 0xB4, B: 0xE9, A: 0xFF}
	black     = color.NRGBA{A: 0xFF}
)

func lineStyle(style Style, group int) draw.LineStyle {
	s := Series{Style: style, Group: group}
	return s.plotter(nil, nil).(*plotter.Line).LineStyle
}

func markerStyle(style Style, group int) draw.GlyphStyle {
	s := Series{Style: style, Group: group}
	return s.plotter(nil, nil).(*plotter.Scatter).GlyphStyle
}

func TestAGroupHasOneColorInEveryStyle(t *testing.T) {
	for group, want := range []color.NRGBA{blue, vermilion, green, purple, orange, skyBlue, black, blue} {
		for _, style := range []Style{Line, Thin, Faint} {
			expect.Equal[color.Color](t, "color of a line", lineStyle(style, group).Color, want)
		}
		for _, style := range []Style{Filled, Hollow} {
			expect.Equal[color.Color](t, "color of a marker", markerStyle(style, group).Color, want)
		}
	}
	expect.Equal[color.Color](t, "color of Black", lineStyle(Line, Black).Color, black)
	expect.Equal(t, "dashes of Black", len(lineStyle(Line, Black).Dashes), 0)
}

func TestColorIsNotTheOnlySignal(t *testing.T) {
	for group := range 4 {
		for other := range group {
			if slices.Equal(lineStyle(Line, group).Dashes, lineStyle(Line, other).Dashes) {
				t.Errorf("groups %d and %d have the same dashes", group, other)
			}
			if markerStyle(Filled, group).Shape == markerStyle(Filled, other).Shape {
				t.Errorf("groups %d and %d have the same shape", group, other)
			}
		}
		if markerStyle(Filled, group).Shape == markerStyle(Hollow, group).Shape {
			t.Errorf("group %d looks the same filled and open", group)
		}
	}
	expect.Equal[draw.GlyphDrawer](t, "rejected", markerStyle(Crossed, 0).Shape, draw.CrossGlyph{})
	expect.Equal[draw.GlyphDrawer](t, "of note", markerStyle(Star, 0).Shape, star{})
	expect.Equal(t, "dashes of a thin line", len(lineStyle(Thin, 1).Dashes), 0)
	expect.Equal(t, "dashes of a faint line", len(lineStyle(Faint, 0).Dashes), 2)
	expect.Equal(t, "dashes of a guide", len(lineStyle(Guide, 0).Dashes), 2)
}

func TestABandIsHeldWithinTheAxes(t *testing.T) {
	s := Series{Style: Band, Points: []XY{{X: -5, Y: 15}, {X: 0.5, Y: 50}, {X: 5, Y: 0}}}
	polygon := s.plotter(&plot.Axis{Min: 0, Max: 1}, &plot.Axis{Min: 10, Max: 20}).(*plotter.Polygon)
	expect.Equal(t, "corners", polygon.XYs[0], plotter.XYs{{X: 0, Y: 15}, {X: 0.5, Y: 20}, {X: 1, Y: 10}})
}

func TestLabelsAreCleanedAndShortened(t *testing.T) {
	head, tail := strings.Repeat("α", 32), strings.Repeat("z", 31)
	expect.Equal(t, "control characters", cleanLabel("a\nb\x00c"), "a b c")
	expect.Equal(t, "64 characters", cleanLabel(head+"1"+tail), head+"1"+tail)
	expect.Equal(t, "65 characters", cleanLabel(head+"12"+tail), head+"…"+tail)
}

func TestRememberedSizesAreTheMeasuredOnes(t *testing.T) {
	large := sans
	large.Size = 20
	for range 2 {
		for _, text := range []textInFont{{words: "Ag", font: sans}, {words: "Ag", font: large}, {words: "water", font: sans}} {
			var got, want [3]vg.Length
			got[0], got[1], got[2] = typesetter.Box(text.words, text.font)
			want[0], want[1], want[2] = plot.DefaultTextHandler.Box(text.words, text.font)
			expect.Equal(t, text.words, got, want)
		}
	}
}

func TestAxisLabelsLeaveTheSVGWellFormed(t *testing.T) {
	var svg strings.Builder
	c := Chart{X: Axis{Label: "a\x02b"}, Y: Axis{Label: "c\uffffd"}, Series: []Series{{Points: []XY{{X: 1, Y: 1}}}}}
	expect.Same(t, "writing", c.WriteSVG(&svg), nil)
	expect.Same(t, "parsing", xml.Unmarshal([]byte(svg.String()), new(struct{})), nil)
}
