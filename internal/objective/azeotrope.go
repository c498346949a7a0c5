package objective

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// azeotropeSteps is how finely a model's azeotrope is sought.
const azeotropeSteps = 50

// Azeotropes returns the block of azeotropes. Its residuals, ln(γi Psat,i/P) for both components, exist even where the model has none.
func Azeotropes(_ *Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	points := slices.DeleteFunc(joinedPoints(liquid, sets), func(pt joinedPoint) bool { return pt.isPure() })
	x, k := make([]float64, 2), make([]float64, 2)
	// A heterogeneous azeotrope is given by its overall composition, so the liquid may be two.
	boil := func(pt *joinedPoint) (tK, pKPa float64) {
		x[0], x[1] = pt.X[0].V, pt.X[1].V
		return liquid.Boiler().Bubble(pt.TK.OK, pt.TK.Or(roomK), pt.PkPa.V, x, k)
	}
	var block fit.Block
	for i := range points {
		place := points[i].place(2)
		tK, pKPa := boil(&points[i])
		if math.IsNaN(tK + pKPa) {
			return block, vle.Failf(vle.NoSolution, "%v: the vapor-pressure equations have no value there", points[i].sample.Origin)
		}
		place.TK, place.PkPa = tK, points[i].PkPa.Or(pKPa)
		block.Points = append(block.Points, place)
	}
	block.Residuals = fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		for i := range points {
			_, pKPa := boil(&points[i])
			ratio := pKPa / points[i].PkPa.Or(pKPa)
			r[2*i], r[2*i+1] = math.Log(k[0]*ratio)/usualLnP, math.Log(k[1]*ratio)/usualLnP
		}
	}}
	block.Compare = func(into *fit.Comparison, i int) {
		pt := &points[i]
		tK, pKPa := boil(pt)
		if pt.TK.OK {
			into.Add(pt.sample, &pt.X, vle.VarAzeotropeP, pt.PkPa.Opt, pKPa)
		}
		into.Add(pt.sample, &pt.X, vle.VarAzeotropeY, pt.X[0].Opt, k[0]*x[0])
		into.Add(pt.sample, &pt.X, vle.VarAzeotropeX, pt.X[0].Opt, NearestAzeotrope(liquid.Boiler(), tK, pt.X[0].V))
	}
	return block, nil
}

// NearestAzeotrope returns the x1 of a binary's azeotrope at tK that is nearest to a given one, or NaN if it has none.
func NearestAzeotrope(b thermo.Boiler, tK, near float64) float64 {
	x, k := make([]float64, 2), make([]float64, 2)
	nearest := math.NaN()
	for _, root := range thermo.Roots(func(x1 float64) float64 {
		x[0], x[1] = x1, 1-x1
		b.BubblePressure(tK, x, k)
		return k[0] - k[1]
	}, azeotropeSteps) {
		if !(math.Abs(nearest-near) < math.Abs(root-near)) {
			nearest = root
		}
	}
	return nearest
}
