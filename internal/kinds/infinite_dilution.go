package kinds

import (
	"fmt"
	"math"

	"congener/internal/chart"
	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/vle"
)

// InfiniteDilution is the kind of a binary's activity coefficients at infinite dilution.
// A point with x1 = 0 has that of component 1, and a point with x1 = 1 that of component 2.
const InfiniteDilution vle.Kind = "infinite-dilution"

func infiniteDilution() *Kind {
	return &Kind{
		Name:       InfiniteDilution,
		Components: 2,
		Joins:      Binary,
		Phenomena:  []vle.Phenomenon{vle.InfiniteDilution},
		Lacks: func(p *vle.Point) Missing {
			return lacksAny(required{"T", p.TK.OK}, required{"gamma_inf", p.GammaInf.OK})
		},
		Outside: outsideLiquid(1),
		Misfit:  limitingGammaMisfit,
		Series:  Undivided,
		Block:   objective.LimitingGammas,
		Draw:    drawLimitingGammas,
		Plots: func(components []vle.Component) []Plot {
			return []Plot{limitingGammaPlot(components, 0), limitingGammaPlot(components, 1)}
		},
	}
}

// drawLimitingGammas returns the model's γ at infinite dilution against T: first of component 1, then of component 2.
func drawLimitingGammas(liquid *fit.Liquid, sets []*vle.Dataset) []vle.CurvePoint {
	const marginK = 5
	var curve []vle.CurvePoint
	for solute := range 2 {
		solvent := 1 - solute
		x1 := x1WhereDilute(solute)
		for _, tK := range temperatureGrid(sets, marginK) {
			lnGamma := liquid.Mixture.Liquid.LnGammaOfTrace(solute, solvent, tK)
			curve = append(curve, vle.CurvePoint{
				DatasetID: sets[0].ID,
				TK:        vle.Some(tK),
				X1:        vle.Some(x1), X2: vle.Some(1 - x1),
				GammaInf: vle.Some(math.Exp(lnGamma)),
			})
		}
	}
	return curve
}

// x1WhereDilute returns the x1 at which the component of that index, 0 or 1, is infinitely dilute.
func x1WhereDilute(solute int) float64 { return float64(solute) }

// limitingGammaPlot returns the figure of one component's γ at infinite dilution. It hides the other's points and curve.
func limitingGammaPlot(components []vle.Component, solute int) Plot {
	place := func(x1, tK, gamma vle.Opt) chart.XY {
		gamma.OK = gamma.OK && x1.V == x1WhereDilute(solute)
		return At(tK, gamma)
	}
	line := func(c *vle.CurvePoint) chart.XY { return place(c.X1, c.TK, c.GammaInf) }
	name := components[solute].Name + " in " + components[1-solute].Name
	return Plot{
		Name:    fmt.Sprintf("gamma%d-inf", solute+1),
		Caption: "Infinite dilution of " + name,
		X:       chart.Axis{Label: "T/K"},
		Y:       chart.Axis{Label: "γ∞ of " + name},
		Measured: func(v *vle.Values, _ *vle.Point) []chart.XY {
			return []chart.XY{place(v.X[0].Opt, v.TK.Opt, v.GammaInf.Opt)}
		},
		Lines: []func(*vle.CurvePoint) chart.XY{line},
	}
}
