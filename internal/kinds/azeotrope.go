package kinds

import (
	"math"

	"congener/internal/chart"
	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/vle"
)

// Azeotrope is a binary's azeotropic points.
const Azeotrope vle.Kind = "azeotrope"

func azeotrope() *Kind {
	return &Kind{
		Name: Azeotrope, Components: 2, Joins: Binary, Phenomena: []vle.Phenomenon{vle.Azeotrope},
		Recognize: recognizeAzeotropes,
		Lacks: func(p *vle.Point) Gap {
			gap := lacksAny(wanted{"T or P", p.TK.OK || p.PkPa.OK}, wanted{"x1", p.X[0].OK})
			gap.Ordinary = p.TK.OK && p.PkPa.OK // handbooks often give no composition
			return gap
		},
		Outside: outsideLiquid(1),
		Series:  Undivided,
		Block:   objective.Azeotropes,
		Draw:    drawAzeotropes,
		Plots: func(components []vle.Component) []Plot {
			return []Plot{{
				Name: "azeotrope", Caption: "The azeotrope against temperature", X: chart.Axis{Label: "T/K"}, Y: chart.Axis{Label: "x₁ = y₁ (" + components[0].Name + ")"},
				Measured: func(v *vle.Values, _ *vle.Point) []chart.XY { return []chart.XY{At(v.TK.Opt, v.X[0].Opt)} },
				Lines:    []func(*vle.CurvePoint) chart.XY{func(c *vle.CurvePoint) chart.XY { return At(c.TK, c.X1) }},
			}}
		},
	}
}

// recognizeAzeotropes claims a table of mixtures with y = x throughout, unless it is an isotherm or an isobar, which has one or two.
func recognizeAzeotropes(t Table, _ *settings.Method) Match {
	const mostAtOneCondition = 2
	atT, atP := map[float64]int{}, map[float64]int{}
	for i := range t.Points {
		p := &t.Points[i]
		atT[p.TK.V]++
		atP[p.PkPa.V]++
		crowded := p.TK.OK && atT[p.TK.V] > mostAtOneCondition || p.PkPa.OK && atP[p.PkPa.V] > mostAtOneCondition
		if x := p.X[0]; crowded || !(x.V > 0 && x.V < 1) || x.Opt != p.Y[0].Opt {
			return Match{}
		}
	}
	return Match{Claimed: len(t.Points) > 0}
}

func drawAzeotropes(liquid *fit.Liquid, sets []*vle.Dataset) (curve []vle.CurvePoint) {
	const marginK = 10
	steps := temperaturesOf(sets, marginK)
	if steps == nil {
		return nil
	}
	first, k := vle.AcceptedPoints(sets...)[0], make([]float64, 2)
	measuredX1 := first.Set.InOrder(first.Point, vle.ComponentsOf(liquid.Compounds)).X[0].V
	for _, t := range steps {
		x1 := objective.NearestAzeotrope(liquid.Boiler(), t, measuredX1)
		if !math.IsNaN(x1) {
			curve = append(curve, vle.CurvePoint{
				DatasetID: sets[0].ID, TK: vle.Some(t), PkPa: vle.Some(liquid.Boiler().BubblePressure(t, []float64{x1, 1 - x1}, k)),
				X1: vle.Some(x1), X2: vle.Some(1 - x1), Y1: vle.Some(x1), Y2: vle.Some(1 - x1),
			})
		}
	}
	return curve
}
