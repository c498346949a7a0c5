package objective

import (
	"math"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// azeotropeSteps is the number of steps in x1 in which a model is scanned for azeotropes. Two within one step are missed.
const azeotropeSteps = 50

// Azeotropes returns the block of a binary's azeotropes. Each has two residuals, ln(γi Psat,i/P) for both components
// at the measured x, over the usual error of ln P. These residuals exist even where the model has no azeotrope.
func Azeotropes(_ *Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	points := joinedMixtures(liquid, sets)
	x, k := make([]float64, 2), make([]float64, 2)
	// boil finds the bubble point at the measured T or, without one, at the measured P, and fills x and k.
	// A heterogeneous azeotrope is given by its overall composition, so the Boiler must be free to find two liquids.
	boil := func(pt *joinedPoint) (tK, pKPa float64) {
		x[0], x[1] = pt.X[0].V, pt.X[1].V
		return liquid.Boiler().Bubble(pt.TK.OK, pt.TK.Or(firstGuessK), pt.PkPa.V, x, k)
	}

	var block fit.Block
	for i := range points {
		pt := &points[i]
		tK, pKPa := boil(pt)
		if math.IsNaN(tK + pKPa) {
			return block, noVaporPressureAt(pt.sample.Origin)
		}
		fitPoint := pt.fitPoint(2)
		fitPoint.TK = tK
		fitPoint.PkPa = pt.PkPa.Or(pKPa)
		block.Points = append(block.Points, fitPoint)
	}
	block.Residuals = fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		for i := range points {
			// K is γ Psat over the model's pressure. The ratio puts the measured pressure, if there is one, in its place.
			_, pKPa := boil(&points[i])
			pressureRatio := pKPa / points[i].PkPa.Or(pKPa)
			r[2*i] = math.Log(k[0]*pressureRatio) / usualErrorLnP
			r[2*i+1] = math.Log(k[1]*pressureRatio) / usualErrorLnP
		}
	}}
	block.Compare = func(into *fit.Comparison, i int) {
		pt := &points[i]
		tK, pKPa := boil(pt)
		if pt.TK.OK {
			into.Add(pt.sample, &pt.X, vle.VarAzeotropeP, pt.PkPa.Opt, pKPa)
		}
		// The measured x1 of an azeotrope is its y1 too.
		x1 := pt.X[0].Opt
		into.Add(pt.sample, &pt.X, vle.VarAzeotropeY, x1, k[0]*x[0])
		into.Add(pt.sample, &pt.X, vle.VarAzeotropeX, x1, NearestAzeotrope(liquid.Boiler(), tK, x1.V))
	}
	return block, nil
}

// NearestAzeotrope returns the x1 of a binary's azeotrope at tK, or NaN if it has none. Of several, it takes the nearest to nearX1.
func NearestAzeotrope(boiler thermo.Boiler, tK, nearX1 float64) float64 {
	x, k := make([]float64, 2), make([]float64, 2)
	volatilityDifference := func(x1 float64) float64 {
		x[0], x[1] = x1, 1-x1
		boiler.BubblePressure(tK, x, k)
		return k[0] - k[1]
	}
	nearest := math.NaN()
	for _, root := range thermo.Roots(volatilityDifference, azeotropeSteps) {
		// A comparison with NaN is false, so the first root is always taken.
		if isFarther := math.Abs(root-nearX1) > math.Abs(nearest-nearX1); !isFarther {
			nearest = root
		}
	}
	return nearest
}
