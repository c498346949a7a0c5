package kinds

import (
	"slices"

	"congener/internal/chart"
	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// LiquidLiquid is the kind of a binary's tie lines, cloud points and three-phase points.
const LiquidLiquid vle.Kind = "liquid-liquid"

func liquidLiquid() *Kind {
	return &Kind{
		Name:       LiquidLiquid,
		Components: 2,
		Joins:      Binary,
		Phenomena:  []vle.Phenomenon{vle.TwoLiquids, vle.ThreePhases},
		NeedsSplit: true,
		Lacks:      twoLiquidsLacks,
		Outside:    outsideTwoLiquids,
		Misfit:     twoLiquidsMisfit,
		Series:     Undivided,
		Block:      objective.TwoLiquids,
		Draw:       drawBinodal,
		Plots:      binodalPlots,
	}
}

func twoLiquidsLacks(p *vle.Point) Missing {
	// The pressure at which two liquids boil is a measurement even without their compositions.
	hasThreePhaseP := p.Stated.Phenomenon == vle.ThreePhases && p.PkPa.OK
	return lacksAny(required{"T", p.TK.OK}, required{"liquid", p.X[0].OK || hasThreePhaseP})
}

func outsideTwoLiquids(p *vle.Point, compounds []*vle.Compound, method *settings.Method) string {
	isPure := p.X[0].Opt == vle.Some(0) || p.X[0].V == 1
	if isPure && !p.SecondX[0].OK {
		return "a pure liquid has no cloud point"
	}
	return outsideLiquid(1)(p, compounds, method)
}

// drawBinodal returns the model's tie lines over the temperatures of the data, each with the vapor over its liquids.
func drawBinodal(liquid *fit.Liquid, sets []*vle.Dataset) []vle.CurvePoint {
	const marginK = 10
	mixture := liquid.Mixture
	temperatures := temperatureGrid(sets, marginK)
	if temperatures == nil {
		return nil
	}

	// The curve should close at a critical solution point, which falls between two steps of the grid.
	temperatures = append(temperatures, besideCriticalPoints(&mixture.Liquid, temperatures[0], temperatures[curveSteps])...)
	slices.Sort(temperatures)

	var curve []vle.CurvePoint
	for _, tK := range temperatures {
		for _, gap := range mixture.Liquid.Gaps(tK) {
			pKPa, y1 := mixture.ThreePhases(tK, gap)
			curve = append(curve, vle.CurvePoint{
				DatasetID: sets[0].ID,
				TK:        vle.Some(tK), PkPa: vle.Some(pKPa),
				Y1: vle.Some(y1), Y2: vle.Some(1 - y1),
				X1: vle.Some(thermo.Logistic(gap.Lean)), X2: vle.Some(thermo.Logistic(-gap.Lean)),
				SecondX1: vle.Some(thermo.Logistic(gap.Rich)),
			})
		}
	}
	return curve
}

// besideCriticalPoints returns a temperature just below and one just above each point of a range at which a
// miscibility gap opens or closes. One of the two has the last tie line.
func besideCriticalPoints(liquid *thermo.Liquid, fromK, toK float64) []float64 {
	const offset = 1e-9 // as a share of the range
	temperatureAt := func(share float64) float64 { return fromK + share*(toK-fromK) }
	positiveIfSplit := func(share float64) float64 { return float64(len(liquid.Gaps(temperatureAt(share)))) - 0.5 }
	var temperatures []float64
	for _, share := range thermo.Roots(positiveIfSplit, curveSteps) {
		temperatures = append(temperatures, temperatureAt(share-offset), temperatureAt(share+offset))
	}
	return temperatures
}

func binodalPlots(components []vle.Component) []Plot {
	return []Plot{{
		Name:    "two-liquids",
		Caption: "Mutual solubility",
		X:       FractionAxis("x₁′, x₁″", components[0].Name),
		Y:       chart.Axis{Label: "T/K"},
		Measured: func(v *vle.Values, _ *vle.Point) []chart.XY {
			return []chart.XY{At(v.X[0].Opt, v.TK.Opt), At(v.SecondX[0].Opt, v.TK.Opt)}
		},
		Lines: []func(*vle.CurvePoint) chart.XY{
			func(c *vle.CurvePoint) chart.XY { return At(c.X1, c.TK) },
			func(c *vle.CurvePoint) chart.XY { return At(c.SecondX1, c.TK) },
		},
	}}
}
