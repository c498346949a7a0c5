package objective

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// startEffort is loose, since the result is only one more start of the real search.
var startEffort = lsq.Effort{Tolerance: 1e-3, Iterations: 30}

// startNearEstimate returns the free parameters with which a liquid comes nearest to an estimate of the solute's γ,
// at the points of a block of dilute data.
func startNearEstimate(estimate *thermo.Mixture, liquid *fit.Liquid, points []fit.Point) []float64 {
	// The estimate's γ1 takes the place of a measurement, so that each residual is ln(γ1/estimate).
	data := &traceData{liquid: liquid}
	for _, pt := range points {
		boiling := thermo.Boiling{TK: pt.TK, PkPa: pt.PkPa, X2: pt.X}
		estimatedGamma := estimate.Trace(boiling).Gamma1
		data.points = append(data.points, tracePoint{boiling: boiling, lnIdealRatio: -math.Log(estimatedGamma), weight: 1})
	}
	block := fit.Block{Points: slices.Clone(points)}
	if liquid.Mixture.Liquid.Model.Kernels() != nil {
		block.Residuals = data.closedForm(true)
	} else {
		block.Residuals = data.throughLnGamma()
	}
	regression := fit.Regression{Form: liquid, Blocks: []fit.Block{block}}
	zeroEnergies := make([]float64, len(liquid.Free))
	return lsq.NewSolver(regression.LeastSquares()).Minimize(zeroEnergies, startEffort).P
}

// throughLnGamma returns the unweighted logarithmic residuals for a model that has no closed form.
// Unlike general, it needs no measured volatilities.
func (d *traceData) throughLnGamma() fit.Residuals {
	lnGamma := make([]float64, vle.MaxComponents)
	return fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		for i, pt := range d.points {
			x := []float64{0, pt.boiling.X2, 1 - pt.boiling.X2}
			d.liquid.Mixture.Liquid.LnGamma(pt.boiling.TK, x, lnGamma)
			r[i] = lnGamma[0] + pt.lnIdealRatio
		}
	}}
}
