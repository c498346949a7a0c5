package kinds

import (
	"congener/internal/chart"
	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/vle"
)

// ExcessEnthalpy is the kind of a binary's heats of mixing.
const ExcessEnthalpy vle.Kind = "excess-enthalpy"

// enthalpyShareOfCritical is the share of a critical temperature from which an enthalpy of mixing is not used.
// Nearer to a critical point, it comes mostly from the change of density, which no activity model describes.
const enthalpyShareOfCritical = 0.9

func excessEnthalpy() *Kind {
	return &Kind{
		Name:       ExcessEnthalpy,
		Components: 2,
		Joins:      Binary,
		Phenomena:  []vle.Phenomenon{vle.Mixing},
		Lacks:      enthalpyLacks,
		Outside:    outsideLiquid(enthalpyShareOfCritical),
		Misfit:     enthalpyMisfit,
		Series:     ByTemperature,
		Block:      objective.Enthalpies,
		Draw:       drawEnthalpies,
		Plots:      enthalpyPlots,
	}
}

func enthalpyLacks(p *vle.Point) Missing {
	return lacksAny(required{"T", p.TK.OK}, required{"x1", p.X[0].OK}, required{"hE", p.HEJMol.OK})
}

// drawEnthalpies returns the model's hE against x1, at the temperature of each isothermal set.
func drawEnthalpies(liquid *fit.Liquid, sets []*vle.Dataset) []vle.CurvePoint {
	var curve []vle.CurvePoint
	for _, set := range sets {
		if set.Condition != vle.Isothermal {
			continue
		}
		enthalpyAt := liquid.ExcessEnthalpy(set.Held)
		for i := range curveSteps + 1 {
			x1 := curveX1(i)
			curve = append(curve, vle.CurvePoint{
				DatasetID: set.ID,
				TK:        vle.Some(set.Held),
				X1:        vle.Some(x1), X2: vle.Some(1 - x1),
				HEJMol: vle.Some(enthalpyAt(x1)),
			})
		}
	}
	return curve
}

func enthalpyPlots(components []vle.Component) []Plot {
	line := func(c *vle.CurvePoint) chart.XY { return At(c.X1, c.HEJMol) }
	return []Plot{{
		Name:     "enthalpy",
		Caption:  "Excess enthalpy",
		X:        FractionAxis("x₁", components[0].Name),
		Y:        chart.Axis{Label: "hE/(J/mol)"},
		Measured: func(v *vle.Values, _ *vle.Point) []chart.XY { return []chart.XY{At(v.X[0].Opt, v.HEJMol.Opt)} },
		Lines:    []func(*vle.CurvePoint) chart.XY{line},
	}}
}
