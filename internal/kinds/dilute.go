package kinds

import (
	"math"
	"slices"
	"strings"

	"congener/internal/chart"
	"congener/internal/derive"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/vle"
)

// Dilute is a trace solute over a boiling solvent of two components.
const Dilute vle.Kind = "dilute"

// strayShare is the share of concentrated rows below which they look like typing errors in a dilute table.
const strayShare = 0.2

func dilute() *Kind {
	return &Kind{
		Name: Dilute, Components: 3, Trace: true,
		Recognize: recognizeDilute,
		Lacks:     diluteLacks,
		// A still that is open to the air drifts in pressure, and its replicates share a T without being an isotherm.
		Series:        ByConditionWithDrift,
		Complete:      derive.OverSolvent,
		Rules:         []vle.Rule{vle.RuleTrend, vle.RulePair},
		TestObjective: vle.ObjectiveLnAlpha,
		Block:         (*objective.Objective).Trace,
		Plan:          planDilute,
		Fit:           fitDilute,
		Score:         scoreAlternatives,
		Along:         Abscissa{"x₂", func(r *vle.Residual) vle.Opt { return r.X2 }},
		Plots:         dilutePlots,
	}
}

// recognizeDilute claims a table in which one component is a trace throughout.
func recognizeDilute(t Table, method *settings.Method) Match {
	var stated [vle.MaxComponents]int
	var above [vle.MaxComponents][]*vle.Point
	for i := range t.Points {
		p := &t.Points[i]
		for j, x := range p.Stated.X {
			if x.OK {
				stated[j]++
			}
			// An impossible value says nothing of the kind; the range rule will reject it.
			if x.OK && p.X[j].Or(x.V) > method.Dilute.MaxX1 && x.V <= 1 {
				above[j] = append(above[j], p)
			}
		}
	}
	// Dew points have no liquid, and no volatility.
	if stated == [vle.MaxComponents]int{} && !slices.ContainsFunc(t.Points, func(p vle.Point) bool { return p.Stated.K1.OK || p.Stated.Alpha12.OK }) {
		return Match{}
	}
	for j := range above {
		// Without x1, the other two fractions tell whether there is room for more than a trace.
		if j == 0 && stated[0] == 0 && leavesRoom(t.Points) {
			continue
		}
		if len(above[j]) == 0 && (j == 0 || stated[j] > 0) {
			return Match{Claimed: true, Order: soluteFirst(j, t.Compounds)}
		}
	}
	if n := len(above[0]); n > 0 && float64(n) < strayShare*float64(stated[0]) {
		return Match{Problems: []vle.Problem{above[0][0].Problem(vle.Warning,
			"x1 is above %g in only %d of %d rows, which makes this a ternary set and not a dilute one; correct the value, or raise dilute.max_x1",
			method.Dilute.MaxX1, n, stated[0]).In("x1")}}
	}
	return Match{}
}

// leavesRoom reports whether x2 and x3 fall well short of 1 in most rows of a table that gives no volatility.
func leavesRoom(points []vle.Point) bool {
	const short = 0.02
	rows := 0
	for i := range points {
		if p := &points[i]; p.X[0].Or(0) > short && !p.Stated.K1.OK && !p.Stated.Alpha12.OK {
			rows++
		}
	}
	return 2*rows > len(points)
}

// soluteFirst returns the order solute, light solvent, heavy solvent.
func soluteFirst(solute int, compounds []*vle.Compound) []int {
	order := slices.Insert(slices.Delete([]int{0, 1, 2}, solute, solute+1), 0, solute)
	light, heavy := compounds[order[1]], compounds[order[2]]
	if light != nil && heavy != nil && light.BoilingK.OK && heavy.BoilingK.OK && light.BoilingK.V > heavy.BoilingK.V {
		order[1], order[2] = order[2], order[1]
	}
	return order
}

func diluteLacks(p *vle.Point) Gap {
	// The solvent's model will supply a missing x2, or the P that turns a partial pressure into y1.
	awaitsSolvent := !p.X[1].OK || p.Stated.PartialY && p.X[0].V > 0
	hasVolatility := p.K1.OK || p.Stated.Alpha12.OK || awaitsSolvent && p.Stated.X[0].OK && p.Stated.Y[0].OK
	switch {
	case !hasVolatility:
		var missing []string
		if p.Stated.X[0].Or(0) == 0 {
			missing = append(missing, "x1")
		}
		if !p.Stated.Y[0].OK {
			missing = append(missing, "y1")
		}
		// A solute that was not detected is an ordinary outcome of a measurement.
		return Gap{Reason: "no K1, since there is no " + strings.Join(missing, " and no "), Ordinary: true}
	case p.X[1].OK && !p.TK.OK && !p.PkPa.OK:
		return rowLacks([]string{"T or P"})
	case !p.X[1].OK && (!p.TK.OK || !p.PkPa.OK || p.Stated.MassX):
		return rowLacks([]string{"x2, nor both T and P to infer it from"})
	}
	return Gap{}
}

func dilutePlots(components []vle.Component) []Plot {
	volatility := func(name, symbol string, band int, of func(*vle.Point) vle.Opt) Plot {
		return Plot{
			Name: name, Caption: name + " against x2", Band: band,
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
			Name: "henry", Caption: "ln H against 1/T", Band: vle.BandK1,
			X: chart.Axis{Label: "1000 K/T"},
			Y: chart.Axis{Label: "ln(H₁/Pa), with H₁ = K₁ P"},
			Measured: func(_ *vle.Values, p *vle.Point) []chart.XY {
				return []chart.XY{henry(p.TK.Or(p.Solvent.TK), p.H1kPa.V)}
			},
			Drawn: func(c *vle.CurvePoint, k1 vle.Opt) chart.XY { return henry(c.TK.V, k1.V*c.PkPa.V) },
		},
	}
}
