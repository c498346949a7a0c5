package objective

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/vle"
)

const (
	// usualEnthalpyShare is the usual error of an excess enthalpy, as a share of the largest in its set, since a single
	// value may be near zero. Laboratories differ by 2% of the largest, and the models cannot follow the shape any closer.
	usualEnthalpyShare = 0.03
	// leastEnthalpyErrorJMol keeps a set whose enthalpies are all tiny from outweighing the other data.
	leastEnthalpyErrorJMol = 5.0
)

// enthalpyModel returns the excess enthalpy in J/mol at a temperature, as a function of x1.
type enthalpyModel func(tK float64) func(x1 float64) float64

// Enthalpies returns the block of a binary's excess enthalpies.
// A point's residual is calculated − measured, over the usual error or a larger stated one.
func Enthalpies(_ *Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	// The points of one temperature stand together, so that the model is prepared once for each isotherm.
	points := joinedMixtures(liquid, sets)
	slices.SortStableFunc(points, func(a, b joinedPoint) int { return cmp.Compare(a.TK.V, b.TK.V) })
	largestJMol := map[*vle.Dataset]float64{}
	for i := range points {
		set := points[i].sample.Set
		largestJMol[set] = max(largestJMol[set], math.Abs(points[i].HEJMol.V))
	}

	var block fit.Block
	errorsJMol := make([]float64, len(points))
	for i := range points {
		pt := &points[i]
		errorsJMol[i] = max(usualEnthalpyShare*largestJMol[pt.sample.Set], leastEnthalpyErrorJMol, pt.HEJMol.U.V)
		fitPoint := pt.fitPoint(1)
		fitPoint.OutsideDomain = true // an enthalpy does not show that the model's equilibria hold at its T and x
		block.Points = append(block.Points, fitPoint)
	}

	asOneLiquid := enthalpyResiduals(points, errorsJMol, liquid.Mixture.Liquid.ExcessEnthalpy)
	if liquid.Stable == nil {
		block.Residuals = asOneLiquid
	} else {
		// Tie lines are costly, so the basins are sought without them.
		block.Guide = asOneLiquid
		block.Residuals = enthalpyResiduals(points, errorsJMol, liquid.ExcessEnthalpy)
	}
	block.Compare = func(into *fit.Comparison, i int) {
		pt := &points[i]
		calculated := liquid.ExcessEnthalpy(pt.TK.V)(pt.X[0].V)
		into.AddAgainst(pt.sample, &pt.X, vle.VarHE, pt.HEJMol.Opt, calculated, largestJMol[pt.sample.Set])
	}
	return block, nil
}

func enthalpyResiduals(points []joinedPoint, errorsJMol []float64, model enthalpyModel) fit.Residuals {
	return fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		var onIsotherm func(x1 float64) float64
		for i := range points {
			pt := &points[i]
			if i == 0 || pt.TK.V != points[i-1].TK.V {
				onIsotherm = model(pt.TK.V)
			}
			r[i] = (onIsotherm(pt.X[0].V) - pt.HEJMol.V) / errorsJMol[i]
		}
	}}
}
