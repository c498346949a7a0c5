package kinds

import (
	"math"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// curveX1 is node i of a binary curve's grid, which is denser at both ends.
func curveX1(i int) float64 {
	return float64(i*i*(3*curveSteps-2*i)) / (curveSteps * curveSteps * curveSteps)
}

// drawBinary evaluates a mixture at the T or P of each set; a mixed set is drawn at the typical pressure.
func drawBinary(liquid *fit.Liquid, domain vle.Domain, sets []*vle.Dataset) []vle.CurvePoint {
	curve := make([]vle.CurvePoint, 0, len(sets)*(curveSteps+1))
	x, k := make([]float64, 2), make([]float64, 2)
	for _, set := range sets {
		t, p := (domain.TK.Min+domain.TK.Max)/2, domain.TypicalPkPa
		switch set.Condition {
		case vle.Isothermal:
			t = set.Held
		case vle.Isobaric:
			p = set.Held
		case vle.Mixed:
		}
		first := len(curve)
		for i := range curveSteps + 1 {
			x[0] = curveX1(i)
			x[1] = 1 - x[0]
			tK, pKPa := liquid.Boiler().Bubble(set.Condition == vle.Isothermal, t, p, x, k)
			if math.IsNaN(tK + pKPa) {
				continue
			}
			t = tK
			curve = append(curve, vle.CurvePoint{
				DatasetID: set.ID, TK: vle.Some(tK), PkPa: vle.Some(pKPa), X1: vle.Some(x[0]), X2: vle.Some(x[1]),
				Y1: vle.Some(k[0] * x[0]), Y2: vle.Some(k[1] * x[1]), K1: vle.Some(k[0]), Alpha12: vle.Some(k[0] / k[1]),
				Extrapolated: domain.Beyond(x[0]),
			})
		}
		if liquid.Stable != nil {
			curve = append(curve[:first], withTieLines(liquid.Stable, domain, curve[first:])...)
		}
	}
	return curve
}

// withTieLines marks the nodes that have two liquids, and adds those liquids themselves, where the curve has its corners.
func withTieLines(stable *thermo.Stable, domain vle.Domain, nodes []vle.CurvePoint) (curve []vle.CurvePoint) {
	for i, node := range nodes {
		gap, split := stable.GapAround(node.TK.V, node.X1.V)
		corner := func(logit float64) vle.CurvePoint {
			c, x1, x2 := node, thermo.Logistic(logit), thermo.Logistic(-logit)
			c.X1, c.X2, c.K1, c.Alpha12 = vle.Some(x1), vle.Some(x2), vle.Some(c.Y1.V/x1), vle.Some(c.Y1.V*x2/(x1*c.Y2.V))
			c.Extrapolated, c.TwoLiquids = domain.Beyond(x1), false
			return c
		}
		node.TwoLiquids = split
		if split && (i == 0 || !gap.Holds(nodes[i-1].X1.V)) {
			curve = append(curve, corner(gap.Lean))
		}
		curve = append(curve, node)
		if split && (i == len(nodes)-1 || !gap.Holds(nodes[i+1].X1.V)) {
			curve = append(curve, corner(gap.Rich))
		}
	}
	return curve
}

// azeotropesOn finds the exact point wherever y passes x between two nodes of a set's curve.
func azeotropesOn(liquid *fit.Liquid, curve []vle.CurvePoint) (found []vle.CurvePoint) {
	k := make([]float64, 2)
	for i := 1; i < len(curve); i++ {
		from, to := &curve[i-1], &curve[i]
		if from.DatasetID != to.DatasetID || from.Alpha12.V < 1 == (to.Alpha12.V < 1) {
			continue
		}
		at := vle.CurvePoint{DatasetID: from.DatasetID, Extrapolated: from.Extrapolated && to.Extrapolated, TwoLiquids: from.TwoLiquids || to.TwoLiquids}
		roots := thermo.Roots(func(u float64) float64 {
			x1 := from.X1.V + u*(to.X1.V-from.X1.V)
			tK, pKPa := liquid.Boiler().Bubble(from.PkPa != to.PkPa || from.TK == to.TK, from.TK.V, from.PkPa.V, []float64{x1, 1 - x1}, k)
			at.TK, at.PkPa, at.X1, at.Y1 = vle.Some(tK), vle.Some(pKPa), vle.Some(x1), vle.Some(x1)
			return k[0] - k[1]
		}, 1)
		if roots != nil {
			found = append(found, at)
		}
	}
	return found
}
