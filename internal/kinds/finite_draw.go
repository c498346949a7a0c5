package kinds

import (
	"math"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// curveX1 returns x1 at node i of a binary curve. With u = i/curveSteps it is 3u² − 2u³, so that the nodes are denser
// at both ends, where the curves bend most.
func curveX1(i int) float64 {
	return float64(i*i*(3*curveSteps-2*i)) / (curveSteps * curveSteps * curveSteps)
}

// drawBinary returns the model's bubble curve for each set: at the T of an isotherm, at the P of an isobar, and for
// a mixed set at the typical pressure of the data.
func drawBinary(liquid *fit.Liquid, domain vle.Domain, sets []*vle.Dataset) []vle.CurvePoint {
	curve := make([]vle.CurvePoint, 0, len(sets)*(curveSteps+1))
	x, k := make([]float64, 2), make([]float64, 2)
	for _, set := range sets {
		// Unless T is held, startK is only where the search for the bubble temperature starts.
		holdT := set.Condition == vle.Isothermal
		startK := (domain.TK.Min + domain.TK.Max) / 2
		heldKPa := domain.TypicalPkPa
		if holdT {
			startK = set.Held
		} else if set.Condition == vle.Isobaric {
			heldKPa = set.Held
		}

		first := len(curve)
		for i := range curveSteps + 1 {
			x[0] = curveX1(i)
			x[1] = 1 - x[0]
			tK, pKPa := liquid.Boiler().Bubble(holdT, startK, heldKPa, x, k)
			if math.IsNaN(tK + pKPa) {
				continue
			}
			startK = tK // the next node boils close by
			curve = append(curve, vle.CurvePoint{
				DatasetID: set.ID,
				TK:        vle.Some(tK), PkPa: vle.Some(pKPa),
				X1: vle.Some(x[0]), X2: vle.Some(x[1]),
				Y1: vle.Some(k[0] * x[0]), Y2: vle.Some(k[1] * x[1]),
				K1: vle.Some(k[0]), Alpha12: vle.Some(k[0] / k[1]),
				Extrapolated: domain.Beyond(x[0]),
			})
		}
		if liquid.Stable != nil {
			curve = append(curve[:first], withTieLines(liquid.Stable, domain, curve[first:])...)
		}
	}
	return curve
}

// withTieLines returns the nodes of one curve, with those inside a miscibility gap marked. It adds a node for each of
// the gap's two liquids, where the curve has its corners.
func withTieLines(stable *thermo.Stable, domain vle.Domain, nodes []vle.CurvePoint) []vle.CurvePoint {
	var curve []vle.CurvePoint
	for i, node := range nodes {
		gap, split := stable.GapAround(node.TK.V, node.X1.V)
		node.TwoLiquids = split
		if !split {
			curve = append(curve, node)
			continue
		}
		firstInGap := i == 0 || !gap.Holds(nodes[i-1].X1.V)
		lastInGap := i == len(nodes)-1 || !gap.Holds(nodes[i+1].X1.V)
		if firstInGap {
			curve = append(curve, tieLineEnd(node, gap.Lean, domain))
		}
		curve = append(curve, node)
		if lastInGap {
			curve = append(curve, tieLineEnd(node, gap.Rich, domain))
		}
	}
	return curve
}

// tieLineEnd returns the node of one of the two liquids into which a node separates; logit is its ln(x1/x2).
// T, P and the vapor are the same all along a tie line.
func tieLineEnd(inGap vle.CurvePoint, logit float64, domain vle.Domain) vle.CurvePoint {
	x1, x2 := thermo.Logistic(logit), thermo.Logistic(-logit)
	end := inGap
	end.X1, end.X2 = vle.Some(x1), vle.Some(x2)
	end.K1 = vle.Some(end.Y1.V / x1)
	end.Alpha12 = vle.Some(end.Y1.V * x2 / (x1 * end.Y2.V))
	end.Extrapolated = domain.Beyond(x1)
	end.TwoLiquids = false
	return end
}

// azeotropesOn returns the exact azeotrope wherever alpha12 passes 1 between two nodes of one set's curve.
func azeotropesOn(liquid *fit.Liquid, curve []vle.CurvePoint) []vle.CurvePoint {
	var found []vle.CurvePoint
	for i := 1; i < len(curve); i++ {
		from, to := &curve[i-1], &curve[i]
		passesOne := (from.Alpha12.V < 1) != (to.Alpha12.V < 1)
		if from.DatasetID != to.DatasetID || !passesOne {
			continue
		}
		if point, ok := azeotropeBetween(liquid.Boiler(), from, to); ok {
			found = append(found, point)
		}
	}
	return found
}

// azeotropeBetween bisects between two nodes of a curve for the liquid whose K1 and K2 are equal.
func azeotropeBetween(boiler thermo.Boiler, from, to *vle.CurvePoint) (vle.CurvePoint, bool) {
	point := vle.CurvePoint{
		DatasetID:    from.DatasetID,
		Extrapolated: from.Extrapolated && to.Extrapolated,
		TwoLiquids:   from.TwoLiquids || to.TwoLiquids,
	}
	isobaric := from.PkPa == to.PkPa && from.TK != to.TK
	k := make([]float64, 2)

	// Each trial is written into point, so that the last one, which is at the root, stays there.
	k1MinusK2 := func(share float64) float64 {
		x1 := from.X1.V + share*(to.X1.V-from.X1.V)
		tK, pKPa := boiler.Bubble(!isobaric, from.TK.V, from.PkPa.V, []float64{x1, 1 - x1}, k)
		point.TK, point.PkPa = vle.Some(tK), vle.Some(pKPa)
		point.X1, point.Y1 = vle.Some(x1), vle.Some(x1)
		return k[0] - k[1]
	}
	roots := thermo.Roots(k1MinusK2, 1)
	return point, roots != nil
}
