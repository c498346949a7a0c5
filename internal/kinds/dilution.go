package kinds

import (
	"fmt"
	"math"

	"congener/internal/chart"
	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/vle"
)

// InfiniteDilution is the limiting activity coefficients of a binary. A point's x1 is 0 or 1, which says whose it is.
const InfiniteDilution vle.Kind = "infinite-dilution"

func infiniteDilution() *Kind {
	return &Kind{
		Name: InfiniteDilution, Components: 2, Joins: Binary, Phenomena: []vle.Phenomenon{vle.InfiniteDilution},
		Lacks:   func(p *vle.Point) Gap { return lacksAny(wanted{"T", p.TK.OK}, wanted{"gamma_inf", p.GammaInf.OK}) },
		Outside: outsideLiquid(1),
		Series:  Undivided,
		Block:   objective.LimitingGammas,
		Draw:    drawLimitingGammas,
		Plots: func(components []vle.Component) []Plot {
			return []Plot{limitingGammaPlot(components, 0), limitingGammaPlot(components, 1)}
		},
	}
}

func drawLimitingGammas(liquid *fit.Liquid, sets []*vle.Dataset) (curve []vle.CurvePoint) {
	const marginK = 5
	for solute := range 2 {
		for _, t := range temperaturesOf(sets, marginK) {
			curve = append(curve, vle.CurvePoint{
				DatasetID: sets[0].ID, TK: vle.Some(t), X1: vle.Some(float64(solute)), X2: vle.Some(float64(1 - solute)),
				GammaInf: vle.Some(math.Exp(liquid.Mixture.Liquid.LnGammaOfTrace(solute, 1-solute, t))),
			})
		}
	}
	return curve
}

func limitingGammaPlot(components []vle.Component, solute int) Plot {
	place := func(x1, tK, gamma vle.Opt) chart.XY {
		gamma.OK = gamma.OK && x1.V == float64(solute)
		return At(tK, gamma)
	}
	name := components[solute].Name + " in " + components[1-solute].Name
	return Plot{
		Name: fmt.Sprintf("gamma%d-inf", solute+1), Caption: "Infinite dilution of " + name,
		X: chart.Axis{Label: "T/K"}, Y: chart.Axis{Label: "γ∞ of " + name},
		Measured: func(v *vle.Values, _ *vle.Point) []chart.XY {
			return []chart.XY{place(v.X[0].Opt, v.TK.Opt, v.GammaInf.Opt)}
		},
		Lines: []func(*vle.CurvePoint) chart.XY{func(c *vle.CurvePoint) chart.XY { return place(c.X1, c.TK, c.GammaInf) }},
	}
}
