package objective

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/vle"
)

// The usual error of an excess enthalpy is a share of the largest in its set, since it may cross zero. Laboratories
// differ by 2% of it, and the models cannot follow its shape any closer.
const usualEnthalpyShare, leastEnthalpyErrorJMol = 0.03, 5.0

// Enthalpies returns the block of excess enthalpies.
func Enthalpies(_ *Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	points := slices.DeleteFunc(joinedPoints(liquid, sets), func(pt joinedPoint) bool { return pt.isPure() })
	slices.SortStableFunc(points, func(a, b joinedPoint) int { return cmp.Compare(a.TK.V, b.TK.V) })
	largest := map[*vle.Dataset]float64{}
	for i := range points {
		set := points[i].sample.Set
		largest[set] = max(largest[set], math.Abs(points[i].HEJMol.V))
	}
	var block fit.Block
	usual := make([]float64, len(points))
	for i := range points {
		pt := &points[i]
		usual[i] = max(usualEnthalpyShare*largest[pt.sample.Set], leastEnthalpyErrorJMol, pt.HEJMol.U.V)
		place := pt.place(1)
		place.Aside = true
		block.Points = append(block.Points, place)
	}
	residuals := func(isotherm func(float64) func(float64) float64) fit.Residuals {
		return fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
			var calculated func(x1 float64) float64
			for i := range points {
				if i == 0 || points[i].TK.V != points[i-1].TK.V {
					calculated = isotherm(points[i].TK.V)
				}
				r[i] = (calculated(points[i].X[0].V) - points[i].HEJMol.V) / usual[i]
			}
		}}
	}
	block.Residuals = residuals(liquid.Mixture.Liquid.ExcessEnthalpy)
	if liquid.Stable != nil {
		block.Guide, block.Residuals = block.Residuals, residuals(liquid.ExcessEnthalpy)
	}
	block.Compare = func(into *fit.Comparison, i int) {
		pt := &points[i]
		into.AddAgainst(pt.sample, &pt.X, vle.VarHE, pt.HEJMol.Opt, liquid.ExcessEnthalpy(pt.TK.V)(pt.X[0].V), largest[pt.sample.Set])
	}
	return block, nil
}
