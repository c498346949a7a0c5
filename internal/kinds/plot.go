package kinds

import (
	"math"

	"congener/internal/chart"
	"congener/internal/vle"
)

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
	// Band is the quantity of the curve that is drawn. Drawn places a node at a value of it.
	Band  int
	Drawn func(c *vle.CurvePoint, v vle.Opt) chart.XY
	// Lines takes the place of both for a joining kind, which has no band.
	Lines []func(c *vle.CurvePoint) chart.XY
}

// At places a point, which is not drawn if a coordinate is missing.
func At(x, y vle.Opt) chart.XY { return chart.XY{X: x.Or(math.NaN()), Y: y.Or(math.NaN())} }

// FractionAxis returns an axis for mole fractions of a compound.
func FractionAxis(symbols, compound string) chart.Axis {
	return chart.Axis{Label: symbols + " (" + compound + ")", Min: -0.02, Max: 1.02}
}
