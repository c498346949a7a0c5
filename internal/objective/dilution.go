package objective

import (
	"math"

	"congener/internal/fit"
	"congener/internal/vle"
)

const (
	// usualLnGammaInf is the usual error of an activity coefficient at infinite dilution.
	usualLnGammaInf = 0.05
	// traceX stands for such a solute's fraction, where 0 would mean that it is absent.
	traceX = 1e-9
)

// LimitingGammas returns the block of activity coefficients at infinite dilution.
func LimitingGammas(_ *Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	points := joinedPoints(liquid, sets)
	soluteOf := func(pt *joinedPoint) int { return int(pt.X[0].V) }
	lnGamma := func(pt *joinedPoint) float64 {
		return liquid.Mixture.Liquid.LnGammaOfTrace(soluteOf(pt), 1-soluteOf(pt), pt.TK.V)
	}
	block := fit.Block{
		Residuals: fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
			for i := range points {
				measured := points[i].GammaInf
				r[i] = (lnGamma(&points[i]) - math.Log(measured.V)) / max(usualLnGammaInf, measured.U.V/measured.V)
			}
		}},
		Compare: func(into *fit.Comparison, i int) {
			pt := &points[i]
			into.Add(pt.sample, &pt.X, vle.VarGammaInf, pt.GammaInf.Opt, math.Exp(lnGamma(pt)))
		},
	}
	for i := range points {
		place := points[i].place(1)
		place.Setting[soluteOf(&points[i])] = traceX
		block.Points = append(block.Points, place)
	}
	return block, nil
}
