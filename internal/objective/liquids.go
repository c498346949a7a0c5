package objective

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// usualErrorLogit is the usual error of a saturated liquid in ln(x1/x2), a scale on which a small solubility counts too.
	usualErrorLogit = 0.05
	// usualErrorLnActivity is the usual error of ln(a′/a″), the ratio of a component's activities in the two measured liquids.
	usualErrorLnActivity = 0.02
	// unknownX places a three-phase point in the domain if it gives neither a liquid nor its vapor.
	unknownX = 0.5
)

// saturatedPoint is a tie line, a cloud point or a three-phase point.
type saturatedPoint struct {
	joinedPoint
	// liquids holds x1 of each measured liquid, of which there are up to two. The liquid that is leaner in component 1 is first.
	liquids []vle.Measure
	// pKPa and y1 are missing unless the liquids boil.
	pKPa, y1 vle.Opt
}

func newSaturatedPoint(joined joinedPoint) saturatedPoint {
	pt := saturatedPoint{joinedPoint: joined}
	for _, x := range []vle.Measure{pt.X[0], pt.SecondX[0]} {
		if x.V > 0 && x.V < 1 { // a solubility of 0 only says that it is small
			pt.liquids = append(pt.liquids, x)
		}
	}
	slices.SortFunc(pt.liquids, func(a, b vle.Measure) int { return a.Compare(b.Opt) })
	// The pressure over two liquids that do not boil is merely imposed, and says nothing of the model.
	if pt.sample.Stated.Phenomenon == vle.ThreePhases {
		pt.pKPa, pt.y1 = pt.PkPa.Opt, pt.Y[0].Opt
	}
	return pt
}

func (pt *saturatedPoint) hasVapor() bool { return pt.pKPa.OK || pt.y1.OK }

// modelGap returns the model's two liquids at the point's T; of several gaps, the nearest to the measured liquids.
// If the model has one liquid, modelGap returns its thermo.Liquid.NearMiss, which leads a search toward a split.
func (pt *saturatedPoint) modelGap(liquid *fit.Liquid) (gap thermo.Gap, splits bool) {
	gaps := liquid.Stable.Gaps(pt.TK.V)
	if gaps == nil {
		return liquid.Mixture.Liquid.NearMiss(pt.TK.V), false
	}
	gap = gaps[0]
	for _, other := range gaps[1:] {
		if len(pt.liquids) > 0 && pt.distanceTo(other) < pt.distanceTo(gap) {
			gap = other
		}
	}
	return gap, true
}

// distanceTo returns how far the first measured liquid is from its counterpart in a gap, in ln(x1/x2).
func (pt *saturatedPoint) distanceTo(gap thermo.Gap) float64 {
	return math.Abs(pt.counterpart(gap, 0) - thermo.Logit(pt.liquids[0].V))
}

// counterpart returns ln(x1/x2) of the liquid in a gap that answers to the measured liquid i.
func (pt *saturatedPoint) counterpart(gap thermo.Gap, i int) float64 {
	isRich := i == 1
	// A cloud point has one liquid, and takes the model's liquid on its own side of the middle of the gap.
	if len(pt.liquids) == 1 {
		isRich = 2*thermo.Logit(pt.liquids[0].V) > gap.Lean+gap.Rich
	}
	if isRich {
		return gap.Rich
	}
	return gap.Lean
}

// appendResiduals appends the deviation of each measured liquid in ln(x1/x2), and then the deviations of the vapor.
func (pt *saturatedPoint) appendResiduals(r []float64, liquid *fit.Liquid) []float64 {
	gap, _ := pt.modelGap(liquid)
	for i, x := range pt.liquids {
		statedError := x.U.V / (x.V * (1 - x.V)) // u(x1), carried to ln(x1/x2)
		r = append(r, (pt.counterpart(gap, i)-thermo.Logit(x.V))/max(usualErrorLogit, statedError))
	}
	return pt.appendVaporResiduals(r, liquid.Mixture, gap)
}

// appendVaporResiduals appends the deviations in ln P and y1 over two liquids, as far as these were measured.
func (pt *saturatedPoint) appendVaporResiduals(r []float64, m *thermo.Mixture, gap thermo.Gap) []float64 {
	if !pt.hasVapor() {
		return r
	}
	pKPa, y1 := m.ThreePhases(pt.TK.V, gap)
	if pt.pKPa.OK {
		r = append(r, math.Log(pKPa/pt.pKPa.V)/usualErrorLnP)
	}
	if pt.y1.OK {
		r = append(r, (y1-pt.y1.V)/usualErrorY)
	}
	return r
}

// appendGuide appends the guide's residuals. For a tie line they compare each component's activities in the two
// measured liquids, which needs no solver, but does not prove that the model splits.
func (pt *saturatedPoint) appendGuide(r []float64, liquid *fit.Liquid) []float64 {
	if len(pt.liquids) < 2 {
		return pt.appendResiduals(r, liquid)
	}
	lean := []float64{pt.liquids[0].V, 1 - pt.liquids[0].V}
	rich := []float64{pt.liquids[1].V, 1 - pt.liquids[1].V}
	lnGammaLean, lnGammaRich := make([]float64, 2), make([]float64, 2)
	liquid.Mixture.Liquid.LnGamma(pt.TK.V, lean, lnGammaLean)
	liquid.Mixture.Liquid.LnGamma(pt.TK.V, rich, lnGammaRich)
	for i := range lean {
		r = append(r, (math.Log(lean[i]/rich[i])+lnGammaLean[i]-lnGammaRich[i])/usualErrorLnActivity)
	}
	// Both liquids have the same vapor, so the lean one is enough to find it.
	return pt.appendVaporResiduals(r, liquid.Mixture, thermo.Gap{Lean: thermo.Logit(lean[0])})
}

// compare adds all that was measured at the point, with the model's values. These are missing if the model does not split.
func (pt *saturatedPoint) compare(into *fit.Comparison, liquid *fit.Liquid) {
	gap, splits := pt.modelGap(liquid)
	if !splits {
		gap = thermo.Gap{Lean: math.NaN(), Rich: math.NaN()}
	}
	for i, x := range pt.liquids {
		composition := vle.Fractions{x, vle.Exact(vle.Tidy(1 - x.V))}
		calculated := thermo.Logistic(pt.counterpart(gap, i))
		// As a share of the lesser fraction, the deviation does not depend on the order of the components.
		into.AddAgainst(pt.sample, &composition, vle.VarSolubility, x.Opt, calculated, min(x.V, 1-x.V))
	}
	if pt.hasVapor() {
		pKPa, y1 := liquid.Mixture.ThreePhases(pt.TK.V, gap)
		into.Add(pt.sample, &pt.X, vle.VarThreePhaseP, pt.pKPa, pKPa)
		into.Add(pt.sample, &pt.X, vle.VarThreePhaseY, pt.y1, y1)
	}
}

// fitPoint returns the point as a block lists it, with that many residuals.
func (pt *saturatedPoint) fitPoint(rows int) fit.Point {
	point := fit.Point{Rows: rows, Source: pt.sample.Set.Source, TK: pt.TK.V, PkPa: pt.pKPa.V, X: pt.y1.Or(unknownX)}
	if len(pt.liquids) > 0 {
		lean, rich := pt.liquids[0].V, pt.liquids[len(pt.liquids)-1].V
		point.X = lean
		point.OtherX = vle.Some(rich)
		// The setting holds the least fraction of each component, which tells the restraints how near each end the data come.
		point.Setting = [vle.MaxComponents]float64{lean, 1 - rich}
	}
	return point
}

// TwoLiquids returns the block of a binary's tie lines, cloud points and three-phase points.
// AllowSplit must have been called on the liquid.
func TwoLiquids(_ *Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	var points []saturatedPoint
	var block fit.Block
	for _, joined := range joinedPoints(liquid, sets) {
		pt := newSaturatedPoint(joined)
		if rows := len(pt.appendResiduals(nil, liquid)); rows > 0 {
			points = append(points, pt)
			block.Points = append(block.Points, pt.fitPoint(rows))
		}
	}
	overAllPoints := func(appendRows func(*saturatedPoint, []float64, *fit.Liquid) []float64) fit.Residuals {
		return fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
			r = r[:0] // appending then fills the caller's memory
			for i := range points {
				r = appendRows(&points[i], r, liquid)
			}
		}}
	}
	block.Residuals = overAllPoints((*saturatedPoint).appendResiduals)
	block.Guide = overAllPoints((*saturatedPoint).appendGuide)
	block.Compare = func(into *fit.Comparison, i int) { points[i].compare(into, liquid) }
	return block, nil
}
