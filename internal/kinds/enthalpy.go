package kinds

import (
	"congener/internal/chart"
	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/vle"
)

// ExcessEnthalpy is a binary's heat of mixing.
const ExcessEnthalpy vle.Kind = "excess-enthalpy"

func excessEnthalpy() *Kind {
	// Nearer to a critical point, a fluid's enthalpy is that of its changing density.
	const shareOfCritical = 0.9
	return &Kind{
		Name: ExcessEnthalpy, Components: 2, Joins: Binary, Phenomena: []vle.Phenomenon{vle.Mixing},
		Lacks: func(p *vle.Point) Gap {
			return lacksAny(wanted{"T", p.TK.OK}, wanted{"x1", p.X[0].OK}, wanted{"hE", p.HEJMol.OK})
		},
		Outside: outsideLiquid(shareOfCritical),
		Series:  ByTemperature,
		Block:   objective.Enthalpies,
		Draw:    drawEnthalpies,
		Plots: func(components []vle.Component) []Plot {
			return []Plot{{
				Name: "enthalpy", Caption: "Excess enthalpy", X: FractionAxis("x₁", components[0].Name), Y: chart.Axis{Label: "hE/(J/mol)"},
				Measured: func(v *vle.Values, _ *vle.Point) []chart.XY { return []chart.XY{At(v.X[0].Opt, v.HEJMol.Opt)} },
				Lines:    []func(*vle.CurvePoint) chart.XY{func(c *vle.CurvePoint) chart.XY { return At(c.X1, c.HEJMol) }},
			}}
		},
	}
}

func drawEnthalpies(liquid *fit.Liquid, sets []*vle.Dataset) (curve []vle.CurvePoint) {
	for _, set := range sets {
		if set.Condition != vle.Isothermal {
			continue
		}
		enthalpy := liquid.ExcessEnthalpy(set.Held)
		for i := range curveSteps + 1 {
			x1 := curveX1(i)
			curve = append(curve, vle.CurvePoint{DatasetID: set.ID, TK: vle.Some(set.Held), X1: vle.Some(x1), X2: vle.Some(1 - x1), HEJMol: vle.Some(enthalpy(x1))})
		}
	}
	return curve
}
