package kinds

import (
	"math"
	"slices"
	"strings"

	"congener/internal/chart"
	"congener/internal/derive"
	"congener/internal/lists"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/vle"
)

// Dilute is the kind of a trace solute over a boiling solvent of two components.
// Component 1 is the solute, 2 the light solvent and 3 the heavy one.
const Dilute vle.Kind = "dilute"

const (
	// strayShare is the share of concentrated rows below which they look like typing errors in a dilute table.
	strayShare = 0.2
	// mostRoundingX1 is how far x2 and x3 may fall short of 1 before the rest is taken for a third component that is
	// more than a trace. It keeps the rounding of a table from passing for a solute.
	mostRoundingX1 = 0.02
)

func dilute() *Kind {
	return &Kind{
		Name:       Dilute,
		Components: 3,
		Trace:      true,
		Recognize:  recognizeDilute,
		Lacks:      diluteLacks,
		Misfit:     diluteMisfit,
		// A still that is open to the air drifts in pressure, and its replicates share a T without being an isotherm.
		Series:        WholeIfPressureDrifts,
		Complete:      derive.OverSolvent,
		Rules:         []vle.Rule{vle.RuleTrend, vle.RulePair},
		TestObjective: vle.ObjectiveLnAlpha,
		Block:         (*objective.Objective).Trace,
		Plan:          planDilute,
		Fit:           fitDilute,
		Score:         scoreAlternatives,
		Along:         Abscissa{Label: "x₂", Of: func(r *vle.Residual) vle.Opt { return r.X2 }},
		Plots:         dilutePlots,
	}
}

// recognizeDilute claims a table in which one component is a trace throughout.
func recognizeDilute(t Table, method *settings.Method) Match {
	// For each component, count the rows that state its fraction, and collect those in which it is more than a trace.
	var stated [vle.MaxComponents]int
	var concentrated [vle.MaxComponents][]*vle.Point
	for i := range t.Points {
		p := &t.Points[i]
		for j, x := range p.Stated.X {
			if !x.OK {
				continue
			}
			stated[j]++
			// An impossible value says nothing of the kind; the range rule will reject it.
			if p.X[j].Or(x.V) > method.Dilute.MaxX1 && x.V <= 1 {
				concentrated[j] = append(concentrated[j], p)
			}
		}
	}

	// A table of dew points has no liquid, and no volatility.
	if stated == [vle.MaxComponents]int{} && !slices.ContainsFunc(t.Points, statesVolatility) {
		return Match{}
	}

	// The solute is the first component that is never concentrated.
	for j := range concentrated {
		isTrace := stated[j] > 0 && len(concentrated[j]) == 0
		if j == 0 && stated[0] == 0 {
			// Without x1, the other two fractions tell whether there is room for more than a trace.
			isTrace = !leavesRoom(t.Points)
		}
		if isTrace {
			return Match{Claimed: true, Order: soluteFirst(j, t.Compounds)}
		}
	}

	// One typing error makes a dilute table a ternary one, which the user should hear of.
	if strays := concentrated[0]; len(strays) > 0 && float64(len(strays)) < strayShare*float64(stated[0]) {
		warning := strays[0].Problem(vle.Warning,
			"x1 is above %g in only %d of %d rows, which makes this a ternary set and not a dilute one; correct the value, or raise dilute.max_x1",
			method.Dilute.MaxX1, len(strays), stated[0])
		return Match{Problems: []vle.Problem{warning.In("x1")}}
	}
	return Match{}
}

func statesVolatility(p vle.Point) bool { return p.Stated.K1.OK || p.Stated.Alpha12.OK }

// leavesRoom reports whether most rows give no volatility, and have an x2 and an x3 that fall well short of 1.
// The x1 of such a row has been derived by difference.
func leavesRoom(points []vle.Point) bool {
	rows := lists.Count(points, func(p vle.Point) bool { return p.X[0].Or(0) > mostRoundingX1 && !statesVolatility(p) })
	return 2*rows > len(points)
}

// soluteFirst returns the indexes of the solute, the light solvent and the heavy solvent.
// The two solvents keep the table's order unless both their boiling points are known.
func soluteFirst(solute int, compounds []*vle.Compound) []int {
	solvents := lists.Filter([]int{0, 1, 2}, func(i int) bool { return i != solute })
	light, heavy := solvents[0], solvents[1]
	hasBoilingPoint := func(i int) bool { return compounds[i] != nil && compounds[i].BoilingK.OK }
	if hasBoilingPoint(light) && hasBoilingPoint(heavy) && compounds[light].BoilingK.V > compounds[heavy].BoilingK.V {
		light, heavy = heavy, light
	}
	return []int{solute, light, heavy}
}

// diluteLacks requires the solute's volatility, and enough to fix the state of the boiling solvent.
func diluteLacks(p *vle.Point) Missing {
	if !hasVolatility(p) {
		var missing []string
		if p.Stated.X[0].Or(0) == 0 {
			missing = append(missing, "x1")
		}
		if !p.Stated.Y[0].OK {
			missing = append(missing, "y1")
		}
		// A solute that was not detected is an ordinary outcome of a measurement.
		return Missing{Reason: "no K1, since there is no " + strings.Join(missing, " and no "), Ordinary: true}
	}

	// Any two of x2, T and P fix a boiling binary. But the solute's mass fraction cannot be converted without x2.
	if p.X[1].OK {
		return lacksAny(required{"T or P", p.TK.OK || p.PkPa.OK})
	}
	canInferX2 := p.TK.OK && p.PkPa.OK && !p.Stated.MassX
	return lacksAny(required{"x2, nor both T and P to infer it from", canInferX2})
}

// hasVolatility reports whether a point has K1 or alpha12, or will have once the solvent's model has completed it.
func hasVolatility(p *vle.Point) bool {
	if p.K1.OK || p.Stated.Alpha12.OK {
		return true
	}
	// The solvent's model will supply a missing x2, or the P that turns a partial pressure into y1.
	awaitsPressure := p.Stated.PartialY && p.X[0].V > 0
	awaitsSolvent := !p.X[1].OK || awaitsPressure
	return awaitsSolvent && p.Stated.X[0].OK && p.Stated.Y[0].OK
}

// dilutePlots returns the figures of K1 and alpha12 against x2, and of Henry's constant against 1/T.
func dilutePlots(components []vle.Component) []Plot {
	volatility := func(name, symbol string, band int, of func(*vle.Point) vle.Opt) Plot {
		return Plot{
			Name:     name,
			Caption:  name + " against x2",
			Band:     band,
			X:        FractionAxis("x₂", components[1].Name),
			Y:        chart.Axis{Label: symbol, Log: true},
			Measured: func(_ *vle.Values, p *vle.Point) []chart.XY { return []chart.XY{At(p.X[1].Opt, of(p))} },
			Drawn:    func(c *vle.CurvePoint, v vle.Opt) chart.XY { return At(c.X2, v) },
		}
	}
	henry := func(tK, hKPa float64) chart.XY { return chart.XY{X: 1000 / tK, Y: math.Log(1000 * hKPa)} }
	return []Plot{
		volatility("K1", "K₁", vle.BandK1, func(p *vle.Point) vle.Opt { return p.K1.Opt }),
		volatility("alpha12", "α₁₂", vle.BandAlpha12, func(p *vle.Point) vle.Opt { return p.Alpha12.Opt }),
		{
			Name:    "henry",
			Caption: "ln H against 1/T",
			Band:    vle.BandK1,
			X:       chart.Axis{Label: "1000 K/T"},
			Y:       chart.Axis{Label: "ln(H₁/Pa), with H₁ = K₁ P"},
			Measured: func(_ *vle.Values, p *vle.Point) []chart.XY {
				return []chart.XY{henry(p.TK.Or(p.Solvent.TK), p.H1kPa.V)}
			},
			Drawn: func(c *vle.CurvePoint, k1 vle.Opt) chart.XY { return henry(c.TK.V, k1.V*c.PkPa.V) },
		},
	}
}
