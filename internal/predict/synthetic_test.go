package predict

// These tests use synthetic mixtures whose equilibria can be worked by hand.

import (
	"math"

	"congener/internal/kinds"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// All synthetic compounds have ln Psat = constant − clausiusK/T, so the ratio of two vapor pressures is constant.
const clausiusK = 4000.0

// boilsAtK returns the T at which a synthetic liquid has so many times its pressure at 350 K.
func boilsAtK(factor float64) float64 { return 1 / (1/350.0 - math.Log(factor)/clausiusK) }

func pure(kPaAt350K float64) thermo.Pure {
	a := math.Log(1000*kPaAt350K) + clausiusK/350
	return thermo.Pure{Psat: thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{a, -clausiusK, 0, 0, 2}}}
}

// The synthetic compounds boil at 20, 100 and 50 kPa at 350 K. They borrow the names, and so the molar masses, of real ones.
var (
	solute = vle.Component{Name: "methanol", CAS: vle.MethanolCAS}
	light  = vle.Component{Name: "ethanol", CAS: vle.EthanolCAS}
	heavy  = vle.Component{Name: "water", CAS: vle.WaterCAS}
)

// margules returns a recommended fit of light + heavy with ln γ1 = a x2² and ln γ2 = a x1² at every T.
// That is NRTL with c = 0 and τ12 = τ21 = a/2.
func margules(a float64) *vle.Model {
	mixture := &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 2), Pure: []thermo.Pure{pure(100), pure(50)}}
	slope := a / 2 * thermo.GasConstantCal
	pair := thermo.Pair{A: slope * thermo.ZeroCelsiusK, AT: slope}
	mixture.Liquid.Pairs[0][1], mixture.Liquid.Pairs[1][0] = pair, pair
	return &vle.Model{
		ID: "binary", Kind: kinds.Binary, Objective: vle.ObjectiveScaled, Recommended: true,
		Components: []vle.Component{light, heavy},
		Equation:   vle.Activity{Mixture: mixture},
		Domain:     vle.Domain{X: span(0.1, 0.7), TK: span(340, 360), PkPa: span(50, 100)},
		Scatter:    vle.Scatter{LnLevel: 0.01, Vapor: 0.02},
	}
}

// leanX1 is the lean liquid of margules(3), the root of ln(x/(1 − x)) = 3 (2x − 1). The rich one is 1 − leanX1.
const leanX1 = 0.07072018

// activityInGap is the activity of either component in both liquids of margules(3).
var activityInGap = leanX1 * math.Exp(3*(1-leanX1)*(1-leanX1))

// idealTernary returns a fit of the given kind in which all three compounds follow Raoult's law.
func idealTernary(kind vle.Kind) *vle.Model {
	m := margules(0)
	m.ID, m.Kind, m.Components = string(kind), kind, []vle.Component{solute, light, heavy}
	m.Equation = vle.Activity{Mixture: m.Mixture().WithSolute(pure(20), thermo.Size{})}
	m.Scatter.LnLevel = 0.1
	return m
}

func span(low, high float64) vle.Interval { return vle.Interval{Min: low, Max: high} }

// atT returns a liquid of the model's components, in its order.
func atT(m *vle.Model, tK float64, x ...float64) Liquid {
	return Liquid{Components: m.Components, X: x, TK: vle.Some(tK)}
}

func atP(m *vle.Model, pKPa float64, x ...float64) Liquid {
	return Liquid{Components: m.Components, X: x, PkPa: vle.Some(pKPa)}
}
