// Package regress fits model parameters to curated points, and measures how well they do.
package regress

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// pointsPerParameter is how many distinct compositions each free parameter should have.
const pointsPerParameter = 2

// Request says which fit of a system to make.
type Request struct {
	System *vle.System
	// Only, if not nil, is the one set to fit; otherwise the sets in use are pooled.
	Only      *vle.Dataset
	Objective vle.Objective
	Options   settings.Fit
	// Estimate, if not nil, is a prediction of a dilute system, from which the search also starts.
	Estimate *thermo.Mixture
	// Bare asks for parameters and deviations only, as a consistency test needs them.
	Bare bool
}

func (r *Request) sets() (sets []*vle.Dataset, datasetID string) {
	if r.Only != nil {
		return []*vle.Dataset{r.Only}, r.Only.ID
	}
	return r.System.Used(), ""
}

// newFit starts the record of a fit; datasetID is empty when sets are pooled.
func newFit(system *vle.System, points int, model string, objective vle.Objective, datasetID string) *vle.Fit {
	fit := &vle.Fit{NPoints: points, Model: vle.Model{
		Kind: system.Kind, DatasetID: datasetID, Components: system.Components(), Name: model, ParameterSet: vle.Fitted, Objective: objective,
	}}
	fit.Identify()
	fit.Flag(vle.FlagIdealAcidVapor, system.Kind != vle.VaporPressure && slices.ContainsFunc(system.Compounds, func(c *vle.Compound) bool {
		return c.IsAcid() && !c.Dimer.Associates()
	}))
	for _, set := range system.Sets {
		if datasetID == "" || datasetID == set.ID {
			fit.Flag(vle.FlagNeedsReview, slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.NeedsReview }))
		}
	}
	return fit
}

// flagDomain adds the flags that follow from where the data lie.
func flagDomain(fit *vle.Fit, compositions, parameters int) {
	fit.Flag(vle.FlagFewPoints, compositions < pointsPerParameter*parameters)
	flagVaporPressures(fit, fit.Domain.TK)
}

func flagVaporPressures(fit *vle.Fit, temperatures vle.Interval) {
	for _, pure := range fit.Mixture.Pure {
		fit.Flag(vle.FlagExtrapolatedPsat, !pure.Psat.Covers(temperatures.Min) || !pure.Psat.Covers(temperatures.Max))
	}
}

// compare adds a residual, if the variable was measured.
func compare(fit *vle.Fit, s vle.Sample, x *vle.Fractions, v vle.Variable, measured vle.Opt, calculated float64) {
	if measured.OK {
		fit.Residuals = append(fit.Residuals, vle.Residual{
			Origin: s.Origin, DatasetID: s.Set.ID, Variable: v, TK: s.TK.Opt, PkPa: s.PkPa.Opt, X1: x[0].Opt, X2: x[1].Opt,
			Measured: measured.V, Calculated: vle.Some(calculated),
		})
	}
}

// summarize makes the statistics of each variable from the residuals.
func summarize(fit *vle.Fit) {
	for _, v := range []vle.Variable{vle.VarT, vle.VarP, vle.VarX1, vle.VarY1, vle.VarY2, vle.VarK1, vle.VarAlpha12, vle.VarAlpha13, vle.VarLnH} {
		var n, nonzero int
		var relative, squares float64
		var measured []float64
		for i := range fit.Residuals {
			if r := &fit.Residuals[i]; r.Variable == v && r.Calculated.OK {
				gap := r.Calculated.V - r.Measured
				n, squares, measured = n+1, squares+gap*gap, append(measured, r.Measured)
				if r.Measured != 0 {
					nonzero, relative = nonzero+1, relative+math.Abs(gap/r.Measured)
				}
			}
		}
		if n > 0 {
			fit.Statistics = append(fit.Statistics, vle.Statistic{
				Variable: v, N: n, AADPercent: vle.Some(100 * relative / float64(nonzero)), RMSE: vle.Some(math.Sqrt(squares / float64(n))),
				RSquared: vle.Some(1 - squares/(float64(n)*stat.PopVariance(measured, nil))),
			})
		}
	}
}

func median(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}
