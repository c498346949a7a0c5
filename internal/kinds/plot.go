package kinds

import (
	"math"

	"congener/internal/chart"
	"congener/internal/lists"
	"congener/internal/vle"
)

// curveSteps is the number of steps in which a fit is drawn.
const curveSteps = 50

// Abscissa is a quantity against which residuals are ordered and drawn.
type Abscissa struct {
	Label string
	Of    func(r *vle.Residual) vle.Opt
}

// Plot is a figure of a pool's measured points, with the curve of its fit.
type Plot struct {
	Name, Caption string
	X, Y          chart.Axis
	// Measured places a point's markers. v has the components in the figure's order.
	Measured func(v *vle.Values, p *vle.Point) []chart.XY
	// Band says which quantity of the curve is drawn, with its confidence band; for example vle.BandK1.
	Band int
	// Drawn places a node of the curve at the value v of that quantity: the fitted value, or an edge of the band.
	Drawn func(c *vle.CurvePoint, v vle.Opt) chart.XY
	// Lines replaces Band and Drawn for a kind that joins another, and has no band. Each function traces one line.
	Lines []func(c *vle.CurvePoint) chart.XY
}

// At places a point, which is not drawn if a coordinate is missing.
func At(x, y vle.Opt) chart.XY { return chart.XY{X: x.Or(math.NaN()), Y: y.Or(math.NaN())} }

// FractionAxis returns an axis for mole fractions of a compound, with room for the markers at 0 and 1.
func FractionAxis(symbols, compound string) chart.Axis {
	return chart.Axis{Label: symbols + " (" + compound + ")", Min: -0.02, Max: 1.02}
}

// temperatureGrid returns curveSteps + 1 evenly spaced temperatures over those of the sets' accepted points, and a
// margin beyond each end. It returns nil if no point has a temperature.
func temperatureGrid(sets []*vle.Dataset, marginK float64) []float64 {
	samples := lists.Filter(vle.AcceptedPoints(sets...), func(s vle.Sample) bool { return s.TK.OK })
	if len(samples) == 0 {
		return nil
	}
	span := vle.Span(samples, func(s vle.Sample) float64 { return s.TK.V })
	grid := make([]float64, curveSteps+1)
	for i := range grid {
		grid[i] = span.Min - marginK + (span.Width()+2*marginK)*float64(i)/curveSteps
	}
	return grid
}
