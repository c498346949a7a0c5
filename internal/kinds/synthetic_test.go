package kinds

// The tests of this package's inner steps use synthetic mixtures whose equilibria can be worked by hand.

import (
	"math"

	"congener/internal/fit"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// All synthetic compounds have ln Psat = constant − clausiusK/T, so the ratio of two vapor pressures is constant.
const clausiusK = 4000.0

// psatFactor returns a synthetic compound's vapor pressure at tK over that at 350 K.
func psatFactor(tK float64) float64 { return math.Exp(clausiusK * (1/350.0 - 1/tK)) }

func syntheticCompound(name string, kPaAt350K float64) *vle.Compound {
	a := math.Log(1000*kPaAt350K) + clausiusK/350
	return &vle.Compound{
		Component: vle.Component{Name: name, CAS: name},
		Psat:      &thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{a, -clausiusK, 0, 0, 2}},
	}
}

var (
	solute = syntheticCompound("solute", 20)
	light  = syntheticCompound("light", 100)
	heavy  = syntheticCompound("heavy", 50)
)

func compounds(list ...*vle.Compound) []*vle.Compound { return list }

// margules returns light + heavy with ln γ1 = a x2² and ln γ2 = a x1² at every T: NRTL with c = 0 and τ12 = τ21 = a/2.
func margules(a float64) *fit.Liquid {
	slope := a / 2 * thermo.GasConstantCal
	return symmetric(thermo.Pair{A: slope * thermo.ZeroCelsiusK, AT: slope})
}

// regular returns light + heavy as a regular solution, whose gE is energyCal x1 x2 at every T.
func regular(energyCal float64) *fit.Liquid { return symmetric(thermo.Pair{A: energyCal / 2}) }

func symmetric(pair thermo.Pair) *fit.Liquid {
	m := &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 2), Pure: []thermo.Pure{light.Pure(), heavy.Pure()}}
	m.Liquid.Pairs[0][1], m.Liquid.Pairs[1][0] = pair, pair
	return fit.NewLiquid(m, compounds(light, heavy), nil)
}

// leanX1 is the lean liquid of margules(3), the root of ln(x/(1 − x)) = 3 (2x − 1). The rich one is 1 − leanX1.
const leanX1 = 0.07072018

// activityInGap is the activity of either component in both liquids of margules(3).
var activityInGap = leanX1 * math.Exp(3*(1-leanX1)*(1-leanX1))

var exact = vle.Exact

// row returns an accepted point whose stated and derived values are the same.
func row(phenomenon vle.Phenomenon, v vle.Values) vle.Point {
	return vle.Point{Status: vle.Accepted, AtMeasuredT: v.TK.OK, Values: v, Stated: vle.Stated{Values: v, Phenomenon: phenomenon}}
}

func binaryX(x1 float64) vle.Fractions { return vle.Fractions{exact(x1), exact(1 - x1)} }

// setOf returns a set of light + heavy.
func setOf(id string, kind vle.Kind, points ...vle.Point) *vle.Dataset {
	return &vle.Dataset{ID: id, Kind: kind, Components: []vle.Component{light.Component, heavy.Component}, Points: points}
}

// vleAt returns a binary set with one point at that pressure.
func vleAt(pKPa float64) *vle.Dataset {
	set := setOf("vle", Binary, row(vle.Boiling, vle.Values{TK: exact(350), PkPa: exact(pKPa), X: binaryX(0.5)}))
	set.HighPressure = pKPa > 1000
	return set
}

func enthalpySet() *vle.Dataset {
	values := vle.Values{TK: exact(300), PkPa: exact(1500), X: binaryX(0.5), HEJMol: exact(100)}
	return setOf("hE", ExcessEnthalpy, row(vle.Mixing, values))
}

func cloudPointSet() *vle.Dataset {
	return setOf("cloud", LiquidLiquid, row(vle.TwoLiquids, vle.Values{TK: exact(300), X: binaryX(0.1)}))
}

// isothermOf returns error-free points of a binary at 350 K.
func isothermOf(liquid *fit.Liquid, fractions ...float64) *vle.Dataset {
	set := setOf("isotherm", Binary)
	set.Components, set.Condition, set.Held = vle.ComponentsOf(liquid.Compounds), vle.Isothermal, 350
	k := make([]float64, 2)
	for _, x1 := range fractions {
		pKPa := liquid.Boiler().BubblePressure(350, []float64{x1, 1 - x1}, k)
		values := vle.Values{TK: exact(350), PkPa: exact(pKPa), X: binaryX(x1), Y: binaryX(k[0] * x1)}
		set.Points = append(set.Points, row(vle.Boiling, values))
	}
	return set
}

func binaryPool(sets ...*vle.Dataset) *vle.Pool {
	return &vle.Pool{Kind: Binary, Compounds: compounds(light, heavy), Sets: sets}
}

// dilutePool returns the solute over an ideal solvent at 75 kPa. The solute is ideal too, so its alpha12 is 20/100.
func dilutePool() *vle.Pool {
	solvent := margules(0).Mixture
	pool := &vle.Pool{Kind: Dilute, Compounds: compounds(solute, light, heavy)}
	pool.Known.Solvents = []vle.Solvent{{Name: "ideal", Mixture: solvent}}
	set := &vle.Dataset{ID: "dilute", Kind: Dilute, Components: pool.Components()}
	for _, x2 := range []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8} {
		p := row(vle.Boiling, vle.Values{
			PkPa:    exact(75),
			X:       vle.Fractions{{}, exact(x2), exact(1 - x2)},
			K1:      exact(20 / (50 + 50*x2)),
			Alpha12: exact(0.2),
		})
		p.Solvent, _ = p.Boil(solvent)
		set.Points = append(set.Points, p)
	}
	pool.Sets = []*vle.Dataset{set}
	return pool
}

// methodWith returns the default settings that matter here, with the given models.
func methodWith(models ...string) *settings.Method {
	method := &settings.Method{Models: models, Vapor: settings.VaporAuto}
	method.Virial.AboveKPa, method.Virial.UpToKPa = 250, 1500
	method.Dilute.MaxX1, method.Dilute.WithBinaries = 0.005, true
	return method
}

func idsOf(sets []*vle.Dataset) []string {
	var ids []string
	for _, set := range sets {
		ids = append(ids, set.ID)
	}
	return ids
}
