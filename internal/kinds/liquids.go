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

// LiquidLiquid is a binary's tie lines, cloud points and three-phase points.
const LiquidLiquid vle.Kind = "liquid-liquid"

func liquidLiquid() *Kind {
	outside := outsideLiquid(1)
	return &Kind{
		Name: LiquidLiquid, Components: 2, Joins: Binary, Phenomena: []vle.Phenomenon{vle.TwoLiquids, vle.ThreePhases}, NeedsSplit: true,
		Lacks: func(p *vle.Point) Gap {
			return lacksAny(wanted{"T", p.TK.OK}, wanted{"liquid", p.X[0].OK || p.Stated.Phenomenon == vle.ThreePhases && p.PkPa.OK})
		},
		Outside: func(p *vle.Point, compounds []*vle.Compound, method *settings.Method) string {
			if !p.SecondX[0].OK && (p.X[0].OK && p.X[0].V == 0 || p.X[0].V == 1) {
				return "a pure liquid has no cloud point"
			}
			return outside(p, compounds, method)
		},
		Series: Undivided,
		Block:  objective.TwoLiquids,
		Draw:   drawBinodal,
		Plots: func(components []vle.Component) []Plot {
			return []Plot{{
				Name: "two-liquids", Caption: "Mutual solubility", X: FractionAxis("x₁′, x₁″", components[0].Name), Y: chart.Axis{Label: "T/K"},
				Measured: func(v *vle.Values, _ *vle.Point) []chart.XY {
					return []chart.XY{At(v.X[0].Opt, v.TK.Opt), At(v.SecondX[0].Opt, v.TK.Opt)}
				},
				Lines: []func(*vle.CurvePoint) chart.XY{
					func(c *vle.CurvePoint) chart.XY { return At(c.X1, c.TK) },
					func(c *vle.CurvePoint) chart.XY { return At(c.SecondX1, c.TK) },
				},
			}}
		},
	}
}

// drawBinodal gives each tie line with its vapor. Where the gap opens or closes between two steps, it adds the last tie line there.
func drawBinodal(liquid *fit.Liquid, sets []*vle.Dataset) (curve []vle.CurvePoint) {
	const marginK = 10
	m, steps := liquid.Mixture, temperaturesOf(sets, marginK)
	if steps == nil {
		return nil
	}
	temperatureAt := func(u float64) float64 { return steps[0] + u*(steps[curveSteps]-steps[0]) }
	for _, u := range thermo.Roots(func(u float64) float64 { return float64(len(m.Liquid.Gaps(temperatureAt(u)))) - 0.5 }, curveSteps) {
		const beside = 1e-9
		steps = append(steps, temperatureAt(u-beside), temperatureAt(u+beside))
	}
	for _, t := range slices.Sorted(slices.Values(steps)) {
		for _, gap := range m.Liquid.Gaps(t) {
			pKPa, y1 := m.ThreePhases(t, gap)
			curve = append(curve, vle.CurvePoint{
				DatasetID: sets[0].ID, TK: vle.Some(t), PkPa: vle.Some(pKPa), Y1: vle.Some(y1), Y2: vle.Some(1 - y1),
				X1: vle.Some(thermo.Logistic(gap.Lean)), X2: vle.Some(thermo.Logistic(-gap.Lean)), SecondX1: vle.Some(thermo.Logistic(gap.Rich)),
			})
		}
	}
	return curve
}
