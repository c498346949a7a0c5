package kinds

import (
	"math"

	"congener/internal/chart"
	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/vle"
)

// Azeotrope is the kind of a binary's azeotropic points.
const Azeotrope vle.Kind = "azeotrope"

func azeotrope() *Kind {
	return &Kind{
		Name:       Azeotrope,
		Components: 2,
		Joins:      Binary,
		Phenomena:  []vle.Phenomenon{vle.Azeotrope},
		Recognize:  recognizeAzeotropes,
		Lacks:      azeotropeLacks,
		Outside:    outsideLiquid(1),
		Misfit:     azeotropeMisfit,
		Series:     Undivided,
		Block:      objective.Azeotropes,
		Draw:       drawAzeotropes,
		Plots:      azeotropePlots,
	}
}

// recognizeAzeotropes claims a table whose rows are all mixtures with y = x, unless many of them share a T or a P.
func recognizeAzeotropes(t Table, _ *settings.Method) Match {
	// A binary has one azeotrope at a given T or P, or rarely two. More such rows are an ordinary isotherm or isobar.
	const mostAtOneCondition = 2
	rowsAtT, rowsAtP := map[float64]int{}, map[float64]int{}
	for i := range t.Points {
		p := &t.Points[i]
		isMixture := p.X[0].V > 0 && p.X[0].V < 1
		if !isMixture || p.X[0].Opt != p.Y[0].Opt {
			return Match{}
		}
		rowsAtT[p.TK.V]++
		rowsAtP[p.PkPa.V]++
		isIsotherm := p.TK.OK && rowsAtT[p.TK.V] > mostAtOneCondition
		isIsobar := p.PkPa.OK && rowsAtP[p.PkPa.V] > mostAtOneCondition
		if isIsotherm || isIsobar {
			return Match{}
		}
	}
	return Match{Claimed: len(t.Points) > 0}
}

func azeotropeLacks(p *vle.Point) Missing {
	gap := lacksAny(required{"T or P", p.TK.OK || p.PkPa.OK}, required{"x1", p.X[0].OK})
	gap.Ordinary = p.TK.OK && p.PkPa.OK // handbooks often give no composition
	return gap
}

// drawAzeotropes returns the model's azeotrope at each temperature of a grid over the data, where it has one.
func drawAzeotropes(liquid *fit.Liquid, sets []*vle.Dataset) []vle.CurvePoint {
	const marginK = 10
	temperatures := temperatureGrid(sets, marginK)
	if temperatures == nil {
		return nil
	}

	// Where the model has two azeotropes, the curve follows the one nearest to a measured point.
	first := vle.AcceptedPoints(sets...)[0]
	measuredX1 := first.Set.InOrder(first.Point, vle.ComponentsOf(liquid.Compounds)).X[0].V

	var curve []vle.CurvePoint
	k := make([]float64, 2)
	for _, tK := range temperatures {
		x1 := objective.NearestAzeotrope(liquid.Boiler(), tK, measuredX1)
		if math.IsNaN(x1) {
			continue
		}
		pKPa := liquid.Boiler().BubblePressure(tK, []float64{x1, 1 - x1}, k)
		curve = append(curve, vle.CurvePoint{
			DatasetID: sets[0].ID,
			TK:        vle.Some(tK), PkPa: vle.Some(pKPa),
			X1: vle.Some(x1), X2: vle.Some(1 - x1),
			Y1: vle.Some(x1), Y2: vle.Some(1 - x1),
		})
	}
	return curve
}

func azeotropePlots(components []vle.Component) []Plot {
	line := func(c *vle.CurvePoint) chart.XY { return At(c.TK, c.X1) }
	return []Plot{{
		Name:     "azeotrope",
		Caption:  "The azeotrope against temperature",
		X:        chart.Axis{Label: "T/K"},
		Y:        chart.Axis{Label: "x₁ = y₁ (" + components[0].Name + ")"},
		Measured: func(v *vle.Values, _ *vle.Point) []chart.XY { return []chart.XY{At(v.TK.Opt, v.X[0].Opt)} },
		Lines:    []func(*vle.CurvePoint) chart.XY{line},
	}}
}
