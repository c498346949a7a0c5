package objective

import (
	"math"

	"congener/internal/fit"
	"congener/internal/vle"
)

const (
	// usualErrorLnGammaInf is the usual error of ln γ at infinite dilution.
	usualErrorLnGammaInf = 0.05
	// traceX stands for the mole fraction of a component at infinite dilution, where 0 would mean that it is absent.
	traceX = 1e-9
)

// LimitingGammas returns the block of a binary's activity coefficients at infinite dilution.
// A point's residual is ln(calculated/measured), over the usual error or a larger stated one.
func LimitingGammas(_ *Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	points := joinedPoints(liquid, sets)
	// The solute is the component whose x is 0: the first if x1 is 0, and the second if x1 is 1.
	soluteOf := func(pt *joinedPoint) int { return int(pt.X[0].V) }
	lnGamma := func(pt *joinedPoint) float64 {
		solute := soluteOf(pt)
		return liquid.Mixture.Liquid.LnGammaOfTrace(solute, 1-solute, pt.TK.V)
	}

	var block fit.Block
	for i := range points {
		fitPoint := points[i].fitPoint(1)
		fitPoint.Setting[soluteOf(&points[i])] = traceX // so that the restraints count this end as measured
		block.Points = append(block.Points, fitPoint)
	}
	block.Residuals = fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		for i := range points {
			measured := points[i].GammaInf
			expectedError := max(usualErrorLnGammaInf, measured.U.V/measured.V)
			r[i] = (lnGamma(&points[i]) - math.Log(measured.V)) / expectedError
		}
	}}
	block.Compare = func(into *fit.Comparison, i int) {
		pt := &points[i]
		into.Add(pt.sample, &pt.X, vle.VarGammaInf, pt.GammaInf.Opt, math.Exp(lnGamma(pt)))
	}
	return block, nil
}
