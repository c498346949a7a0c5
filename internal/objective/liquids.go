package objective

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The usual errors of a saturated liquid, in ln(x1/x2), so that a small solubility counts; and of ln(a′/a″) at the measured liquids.
const usualLogit, usualLnActivity = 0.05, 0.02

// saturatedPoint is a tie line, a cloud point or a three-phase point.
type saturatedPoint struct {
	joinedPoint
	// liquids holds x1 of those that were measured, the leaner first.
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
	if pt.sample.Stated.Phenomenon == vle.ThreePhases {
		pt.pKPa, pt.y1 = pt.PkPa.Opt, pt.Y[0].Opt
	}
	return pt
}

// gap returns the model's two liquids at the point's T; of two gaps, the nearer. Without any, it returns the near miss.
func (pt *saturatedPoint) gap(liquid *fit.Liquid) (gap thermo.Gap, splits bool) {
	gaps := liquid.Stable.Gaps(pt.TK.V)
	if gaps == nil {
		return liquid.Mixture.Liquid.NearMiss(pt.TK.V), false
	}
	gap = gaps[0]
	for _, other := range gaps[1:] {
		if pt.liquids != nil && pt.distance(other) < pt.distance(gap) {
			gap = other
		}
	}
	return gap, true
}

func (pt *saturatedPoint) distance(gap thermo.Gap) float64 {
	return math.Abs(pt.counterpart(gap, 0) - thermo.Logit(pt.liquids[0].V))
}

// counterpart returns the logit of the gap's liquid that answers to a measured one. A cloud point takes that on its own side.
func (pt *saturatedPoint) counterpart(gap thermo.Gap, i int) float64 {
	if i == 1 || len(pt.liquids) == 1 && 2*thermo.Logit(pt.liquids[0].V) > gap.Lean+gap.Rich {
		return gap.Rich
	}
	return gap.Lean
}

// residuals appends those of the point.
func (pt *saturatedPoint) residuals(r []float64, liquid *fit.Liquid) []float64 {
	gap, _ := pt.gap(liquid)
	for i, x := range pt.liquids {
		r = append(r, (pt.counterpart(gap, i)-thermo.Logit(x.V))/max(usualLogit, x.U.V/(x.V*(1-x.V))))
	}
	return pt.vaporResiduals(r, liquid.Mixture, gap)
}

func (pt *saturatedPoint) vaporResiduals(r []float64, m *thermo.Mixture, gap thermo.Gap) []float64 {
	if !pt.pKPa.OK && !pt.y1.OK {
		return r
	}
	pKPa, y1 := m.ThreePhases(pt.TK.V, gap)
	if pt.pKPa.OK {
		r = append(r, math.Log(pKPa/pt.pKPa.V)/usualLnP)
	}
	if pt.y1.OK {
		r = append(r, (y1-pt.y1.V)/usualY)
	}
	return r
}

// guide compares the activities of the two measured liquids, which needs no solver, but does not prove a split.
func (pt *saturatedPoint) guide(r []float64, liquid *fit.Liquid) []float64 {
	if len(pt.liquids) < 2 {
		return pt.residuals(r, liquid)
	}
	lean, rich := []float64{pt.liquids[0].V, 1 - pt.liquids[0].V}, []float64{pt.liquids[1].V, 1 - pt.liquids[1].V}
	inLean, inRich := make([]float64, 2), make([]float64, 2)
	liquid.Mixture.Liquid.LnGamma(pt.TK.V, lean, inLean)
	liquid.Mixture.Liquid.LnGamma(pt.TK.V, rich, inRich)
	for i := range lean {
		r = append(r, (math.Log(lean[i]/rich[i])+inLean[i]-inRich[i])/usualLnActivity)
	}
	return pt.vaporResiduals(r, liquid.Mixture, thermo.Gap{Lean: thermo.Logit(lean[0])})
}

// compare gives a liquid's deviation as a share of its lesser fraction, which does not depend on the order of the components.
func (pt *saturatedPoint) compare(into *fit.Comparison, liquid *fit.Liquid) {
	gap, splits := pt.gap(liquid)
	if !splits {
		gap = thermo.Gap{Lean: math.NaN(), Rich: math.NaN()}
	}
	for i, x := range pt.liquids {
		own := vle.Fractions{x, vle.Exact(vle.Tidy(1 - x.V))}
		into.AddAgainst(pt.sample, &own, vle.VarSolubility, x.Opt, thermo.Logistic(pt.counterpart(gap, i)), min(x.V, 1-x.V))
	}
	if pt.pKPa.OK || pt.y1.OK {
		pKPa, y1 := liquid.Mixture.ThreePhases(pt.TK.V, gap)
		into.Add(pt.sample, &pt.X, vle.VarThreePhaseP, pt.pKPa, pKPa)
		into.Add(pt.sample, &pt.X, vle.VarThreePhaseY, pt.y1, y1)
	}
}

// TwoLiquids returns the block of tie lines, cloud points and three-phase points. The liquid must allow a split.
func TwoLiquids(_ *Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	var points []saturatedPoint
	var block fit.Block
	for _, joined := range joinedPoints(liquid, sets) {
		pt := newSaturatedPoint(joined)
		place := pt.place(len(pt.residuals(nil, liquid)))
		if place.Rows == 0 {
			continue
		}
		place.PkPa, place.X, place.Setting = pt.pKPa.V, pt.y1.Or(0.5), [vle.MaxComponents]float64{}
		if pt.liquids != nil {
			lean, rich := pt.liquids[0].V, pt.liquids[len(pt.liquids)-1].V
			place.X, place.OtherX, place.Setting = lean, vle.Some(rich), [vle.MaxComponents]float64{lean, 1 - rich}
		}
		points, block.Points = append(points, pt), append(block.Points, place)
	}
	each := func(of func(*saturatedPoint, []float64, *fit.Liquid) []float64) fit.Residuals {
		return fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
			r = r[:0]
			for i := range points {
				r = of(&points[i], r, liquid)
			}
		}}
	}
	block.Residuals, block.Guide = each((*saturatedPoint).residuals), each((*saturatedPoint).guide)
	block.Compare = func(into *fit.Comparison, i int) { points[i].compare(into, liquid) }
	return block, nil
}
