package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"congener/internal/vle"
)

// variableOrder is the order of a fit's statistics. Any other variables follow, in the order in which they first appear.
var variableOrder = []vle.Variable{
	vle.VarT, vle.VarP, vle.VarX1, vle.VarY1, vle.VarY2, vle.VarK1, vle.VarAlpha12, vle.VarAlpha13, vle.VarLnH,
}

// Comparison collects measured values together with the values that a model calculates for them.
type Comparison struct{ Residuals []vle.Residual }

// Add records a variable of a point, if it was measured. x is the liquid, in the model's order of components.
// A calculated value that is not finite is recorded as missing.
func (c *Comparison) Add(s vle.Sample, x *vle.Fractions, v vle.Variable, measured vle.Opt, calculated float64) {
	c.AddAgainst(s, x, v, measured, calculated, measured.V)
}

// AddAgainst is Add for a variable whose relative deviation is a share of basis, and not of the measured value.
func (c *Comparison) AddAgainst(s vle.Sample, x *vle.Fractions, v vle.Variable, measured vle.Opt, calculated, basis float64) {
	if !measured.OK {
		return
	}
	c.Residuals = append(c.Residuals, vle.Residual{
		Origin:     s.Origin,
		DatasetID:  s.Set.ID,
		Variable:   v,
		TK:         s.TK.Opt,
		PkPa:       s.PkPa.Opt,
		X1:         x[0].Opt,
		X2:         x[1].Opt,
		Measured:   measured.V,
		Calculated: vle.Some(calculated),
		Basis:      basis,
	})
}

// Statistics sums up each variable, over the points at which the model has a value.
// A variable that has no such point is left out.
func (c *Comparison) Statistics() []vle.Statistic {
	variables := slices.Clone(variableOrder)
	for i := range c.Residuals {
		if v := c.Residuals[i].Variable; !slices.Contains(variables, v) {
			variables = append(variables, v)
		}
	}
	var statistics []vle.Statistic
	for _, v := range variables {
		if s := c.statistic(v); s.N > 0 {
			statistics = append(statistics, s)
		}
	}
	return statistics
}

// statistic sums up one variable. It is zero if the model has no value for that variable at any point.
func (c *Comparison) statistic(v vle.Variable) vle.Statistic {
	var measured []float64
	var sumAbsolute, sumSquares, sumRelative, countRelative float64
	for i := range c.Residuals {
		r := &c.Residuals[i]
		if r.Variable != v || !r.Calculated.OK {
			continue
		}
		deviation := r.Calculated.V - r.Measured
		measured = append(measured, r.Measured)
		sumAbsolute += math.Abs(deviation)
		sumSquares += deviation * deviation
		// A measured 0 has no relative deviation, but still counts in the absolute ones.
		if r.Basis != 0 {
			countRelative++
			sumRelative += math.Abs(deviation / r.Basis)
		}
	}
	if len(measured) == 0 {
		return vle.Statistic{}
	}
	n := float64(len(measured))
	return vle.Statistic{
		Variable:   v,
		N:          len(measured),
		AADPercent: vle.Some(100 * sumRelative / countRelative),
		RMSE:       vle.Some(math.Sqrt(sumSquares / n)),
		MeanAbs:    vle.Some(sumAbsolute / n),
		RSquared:   vle.Some(1 - sumSquares/(n*stat.PopVariance(measured, nil))),
	}
}
