// Package chart draws scientific figures with gonum/plot, as SVG or PDF. It knows no chemistry.
//
// Start with Chart, which is plain data: two axes and a list of Series. draw.go lays a chart out on the page,
// series.go decides which points are drawn and how, and axis.go chooses ranges and ticks.
package chart

import "gonum.org/v1/plot/plotter"

// Chart is a figure.
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
}

// Axis is a label and a scale.
type Axis struct {
	Label string
	Log   bool
	// Min and Max fix the range. If both are 0, the range is fitted to the points.
	Min, Max float64
}

// XY is a point.
type XY = plotter.XY

// Series is a list of points that are drawn alike.
type Series struct {
	Label string // for the legend; may be empty
	Style Style
	// Group chooses a color together with a marker shape or a dash, so that color is never the only signal.
	Group int
	// Points may hold NaN or infinite coordinates; such a point is not drawn.
	Points []XY
	// Breaks lists, in rising order, the indexes of the points at which a line starts anew.
	Breaks []int
	// EndLabel, if it is set, names a line in the right margin, with a leader from the line's rightmost point.
	EndLabel string
}

// Style is how a series is drawn.
type Style uint8

// The styles.
const (
	Filled  Style = iota // solid markers
	Hollow               // hollow markers of the same shapes
	Crossed              // black crosses, for rejected points
	Line                 // a line with its group's color and dash
	Band                 // a gray polygon
	Guide                // a thin gray dotted line
	Thin                 // a thin solid line in its group's color, for many in one figure
	Faint                // a thin dotted line in its group's color
	Star                 // a large marker, for a point of note
)

// Black is the Group whose Line is black and solid: it falls on the last of the colors and on the first of the dashes.
const Black = 20

// HasPoints reports whether any of the series has a point that can be drawn on linear axes.
func HasPoints(series []Series) bool {
	onLinearAxes := Chart{Series: series}
	return len(onLinearAxes.visible()) > 0
}
