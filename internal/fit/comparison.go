package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"congener/internal/vle"
)

// variableOrder is the order of a fit's statistics. Any other variable follows these.
var variableOrder = []vle.Variable{vle.VarT, vle.VarP, vle.VarX1, vle.VarY1, vle.VarY2, vle.VarK1, vle.VarAlpha12, vle.VarAlpha13, vle.VarLnH}

// Comparison collects measured values with a model's.
type Comparison struct{ Residuals []vle.Residual }

// Add records a variable of a point, if it was measured. x is the liquid in the model's order of components.
func (c *Comparison) Add(s vle.Sample, x *vle.Fractions, v vle.Variable, measured vle.Opt, calculated float64) {
	c.AddAgainst(s, x, v, measured, calculated, measured.V)
}

// AddAgainst is Add for a variable whose deviation is a share of something else than its measured value.
func (c *Comparison) AddAgainst(s vle.Sample, x *vle.Fractions, v vle.Variable, measured vle.Opt, calculated, basis float64) {
	if measured.OK {
		c.Residuals = append(c.Residuals, vle.Residual{
			Origin: s.Origin, DatasetID: s.Set.ID, Variable: v, TK: s.TK.Opt, PkPa: s.PkPa.Opt, X1: x[0].Opt, X2: x[1].Opt,
			Measured: measured.V, Calculated: vle.Some(calculated), Basis: basis,
		})
	}
}

// Statistics sums up each variable, over the points at which the model has a value.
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

func (c *Comparison) statistic(v vle.Variable) vle.Statistic {
	var measured []float64
	var absolute, relative, squares, nonzero float64
	for i := range c.Residuals {
		r := &c.Residuals[i]
		if r.Variable != v || !r.Calculated.OK {
			continue
		}
		gap := r.Calculated.V - r.Measured
		measured = append(measured, r.Measured)
		absolute += math.Abs(gap)
		squares += gap * gap
		if r.Basis != 0 {
			nonzero++
			relative += math.Abs(gap / r.Basis)
		}
	}
	if len(measured) == 0 {
		return vle.Statistic{}
	}
	n := float64(len(measured))
	return vle.Statistic{
		Variable: v, N: len(measured), AADPercent: vle.Some(100 * relative / nonzero), RMSE: vle.Some(math.Sqrt(squares / n)),
		MeanAbs: vle.Some(absolute / n), RSquared: vle.Some(1 - squares/(n*stat.PopVariance(measured, nil))),
	}
}
