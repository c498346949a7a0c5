package kinds

import (
	"math"
	"slices"
	"testing"

	"congener/internal/chart"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// setAt returns a set with a point at each temperature.
func setAt(temperaturesK ...float64) []*vle.Dataset {
	set := setOf("set", Binary)
	for _, tK := range temperaturesK {
		set.Points = append(set.Points, row(vle.Boiling, vle.Values{TK: exact(tK), X: binaryX(0.5)}))
	}
	return []*vle.Dataset{set}
}

// By Raoult's law, P = (100 x1 + 50 x2) kPa at 350 K, and alpha12 is 2 everywhere.
func TestCurvesOfAnIdealBinary(t *testing.T) {
	sets := []*vle.Dataset{
		{ID: "isotherm", Condition: vle.Isothermal, Held: 340},
		{ID: "isobar", Condition: vle.Isobaric, Held: 60},
		{ID: "mixed", Condition: vle.Mixed},
	}
	domain := vle.Domain{X: vle.Interval{Min: 0.2, Max: 0.7}, TK: vle.Interval{Min: 340, Max: 360}, TypicalPkPa: 80}
	curve := drawBinary(margules(0), domain, sets)
	if len(curve) != 3*51 {
		t.Fatalf("%d nodes", len(curve))
	}
	for _, c := range curve {
		x1 := c.X1.V
		testkit.Close(t, "P", c.PkPa.V, (50+50*x1)*psatFactor(c.TK.V), 1e-9)
		testkit.Near(t, "x2", c.X2.V, 1-x1, 1e-12)
		testkit.Near(t, "y1", c.Y1.V, 2*x1/(1+x1), 1e-9)
		testkit.Near(t, "y2", c.Y2.V, (1-x1)/(1+x1), 1e-9)
		testkit.Near(t, "K1", c.K1.V, 2/(1+x1), 1e-9)
		testkit.Near(t, "alpha12", c.Alpha12.V, 2, 1e-9)
		expect.Same(t, "extrapolated", c.Extrapolated, x1 < 0.2 || x1 > 0.7)
	}
	expect.Same(t, "T of the isotherm", curve[25].TK.V, 340)
	expect.Same(t, "P of the isobar", curve[51+25].PkPa.V, 60)
	expect.Same(t, "P of the mixed set", curve[102+25].PkPa.V, 80)
	// 3u² − 2u³ is 0.104 at u = 0.2.
	expect.List(t, "x1", []float64{curve[0].X1.V, curve[10].X1.V, curve[25].X1.V, curve[50].X1.V}, 0, 0.104, 0.5, 1)
	expect.Same(t, "azeotropes", len(azeotropesOn(margules(0), curve)), 0)
}

// With ln γ1 = 1.5 x2², the azeotrope has 1.5 (x2² − x1²) = −ln 2 at every T.
var azeotropeX1 = (1 + math.Ln2/1.5) / 2

func azeotropeKPa(tK float64) float64 {
	return 100 * math.Exp(1.5*(1-azeotropeX1)*(1-azeotropeX1)) * psatFactor(tK)
}

func TestAzeotropesOnCurves(t *testing.T) {
	sets := []*vle.Dataset{{ID: "isotherm", Condition: vle.Isothermal, Held: 340}, {ID: "isobar", Condition: vle.Isobaric, Held: 60}}
	liquid := margules(1.5)
	// The azeotrope, at 0.731, lies between the nodes at 0.705 and 0.732.
	for mostX1, extrapolated := range map[float64]bool{0.70: true, 0.71: false} {
		domain := vle.Domain{X: vle.Interval{Max: mostX1}, TK: vle.Interval{Min: 340, Max: 340}}
		found := azeotropesOn(liquid, drawBinary(liquid, domain, sets))
		if len(found) != 2 {
			t.Fatalf("got %+v", found)
		}
		for i, c := range found {
			testkit.Near(t, "x1", c.X1.V, azeotropeX1, 1e-9)
			testkit.Near(t, "y1", c.Y1.V, azeotropeX1, 1e-9)
			testkit.Close(t, "P", c.PkPa.V, azeotropeKPa(c.TK.V), 1e-9)
			expect.Same(t, "set", c.DatasetID, sets[i].ID)
			expect.Same(t, "extrapolated", c.Extrapolated, extrapolated)
			expect.Same(t, "two liquids", c.TwoLiquids, false)
		}
		expect.Same(t, "T of the isotherm", found[0].TK.V, 340)
		expect.Same(t, "P of the isobar", found[1].PkPa.V, 60)
	}
}

// Both activities in the gap are equal, so its vapor has y1 = 100/150.
func TestACurveThroughAMiscibilityGap(t *testing.T) {
	liquid := margules(3)
	liquid.AllowSplit()
	domain := vle.Domain{X: vle.Interval{Max: 0.5}}
	curve := drawBinary(liquid, domain, []*vle.Dataset{{Condition: vle.Isothermal, Held: 350}})
	if len(curve) != 51+2 || !slices.IsSortedFunc(curve, func(a, b vle.CurvePoint) int { return a.X1.Compare(b.X1) }) {
		t.Fatalf("%d nodes, or not in order", len(curve))
	}
	inGap := lists.Filter(curve, func(c vle.CurvePoint) bool { return c.TwoLiquids })
	first := slices.Index(curve, inGap[0])
	lean, rich := curve[first-1], curve[first+len(inGap)]
	for x1, end := range map[float64]vle.CurvePoint{leanX1: lean, 1 - leanX1: rich} {
		testkit.Near(t, "x1", end.X1.V, x1, 1e-8)
		testkit.Near(t, "x2", end.X2.V, 1-x1, 1e-8)
		testkit.Close(t, "K1", end.K1.V, 2/(3*x1), 1e-6)
		testkit.Close(t, "alpha12", end.Alpha12.V, 2*(1-x1)/x1, 1e-6)
		expect.Same(t, "extrapolated", end.Extrapolated, x1 > 0.5)
	}
	for _, c := range append(inGap, lean, rich) {
		testkit.Close(t, "three-phase P", c.PkPa.V, 150*activityInGap, 1e-6)
	}

	found := azeotropesOn(liquid, curve)
	if len(found) != 1 || !found[0].TwoLiquids {
		t.Fatalf("got %+v", found)
	}
	testkit.Near(t, "heterogeneous azeotrope", found[0].X1.V, 2.0/3, 1e-9)
}

func TestAzeotropesAgainstTemperature(t *testing.T) {
	curve := Of(Azeotrope).Draw(margules(1.5), setAt(330, 360))
	expect.Same(t, "nodes", len(curve), 51)
	for i, c := range curve {
		testkit.Near(t, "T", c.TK.V, 320+float64(i), 1e-9)
		testkit.Close(t, "P", c.PkPa.V, azeotropeKPa(c.TK.V), 1e-6)
		for _, fraction := range []float64{c.X1.V, c.Y1.V, 1 - c.X2.V, 1 - c.Y2.V} {
			testkit.Near(t, "x1 and y1", fraction, azeotropeX1, 1e-6)
		}
	}
	expect.Same(t, "nodes of an ideal mixture", len(drawAzeotropes(margules(0), setAt(330))), 0)
	withoutT := []*vle.Dataset{setOf("", Azeotrope, row(vle.Azeotrope, vle.Values{PkPa: exact(100)}))}
	expect.Same(t, "nodes without a temperature", len(drawAzeotropes(margules(1.5), withoutT)), 0)
}

// A regular solution has hE = gE; 1 cal is 4.184 J.
func TestEnthalpyCurves(t *testing.T) {
	sets := []*vle.Dataset{{Condition: vle.Mixed}, {ID: "isotherm", Condition: vle.Isothermal, Held: 300}}
	curve := Of(ExcessEnthalpy).Draw(regular(400), sets)
	expect.Same(t, "nodes", len(curve), 51)
	for _, c := range curve {
		testkit.Near(t, "hE", c.HEJMol.V, 400*4.184*c.X1.V*c.X2.V, 0.01)
		expect.Same(t, "T", c.TK.V, 300)
		expect.Same(t, "set", c.DatasetID, "isotherm")
	}
}

// NRTL has ln γ1∞ = τ21 + τ12 exp(−c τ12). With τ21 = 0, that leaves ln γ2∞ = τ12.
func TestLimitingGammaCurves(t *testing.T) {
	liquid := regular(0)
	liquid.Mixture.Liquid.Pairs[0][1] = thermo.Pair{A: 600, C: 0.3}
	curve := Of(InfiniteDilution).Draw(liquid, setAt(305, 345))
	expect.Same(t, "nodes", len(curve), 2*51)
	for i, c := range curve {
		tK := 300 + float64(i%51)
		tau := 600 / (thermo.GasConstantCal * tK)
		x1, lnGamma := 0.0, tau*math.Exp(-0.3*tau)
		if i >= 51 {
			x1, lnGamma = 1, tau
		}
		testkit.Near(t, "T", c.TK.V, tK, 1e-9)
		testkit.Close(t, "gamma", c.GammaInf.V, math.Exp(lnGamma), 1e-9)
		expect.Same(t, "x", [2]float64{c.X1.V, c.X2.V}, [2]float64{x1, 1 - x1})
	}
}

// A regular solution with the critical temperature Tc splits where ln(x1/x2) = (2 Tc/T) (2 x1 − 1).
func TestBinodalClosesAtTheCriticalPoint(t *testing.T) {
	const criticalK = 340.7
	curve := Of(LiquidLiquid).Draw(regular(2*thermo.GasConstantCal*criticalK), setAt(310, 340))
	// There is a node at each kelvin from 300 to 340, and one at the critical point.
	if len(curve) != 42 {
		t.Fatalf("%d nodes", len(curve))
	}
	for _, c := range curve[:40] {
		a, x1 := 2*criticalK/c.TK.V, c.X1.V
		testkit.Near(t, "binodal", math.Log(x1/c.X2.V), a*(2*x1-1), 1e-8)
		testkit.Near(t, "second liquid", c.SecondX1.V, 1-x1, 1e-8)
		testkit.Close(t, "P", c.PkPa.V, 150*psatFactor(c.TK.V)*x1*math.Exp(a*(1-x1)*(1-x1)), 1e-8)
		testkit.Near(t, "y1", c.Y1.V, 2.0/3, 1e-8)
		testkit.Near(t, "y2", c.Y2.V, 1.0/3, 1e-8)
		expect.Same(t, "the lean liquid is first", x1 < 0.5, true)
	}
	testkit.Near(t, "the last tie line", curve[41].TK.V, criticalK, 0.6)
	expect.Same(t, "nodes without points", len(drawBinodal(regular(2000), setAt())), 0)
}

func TestPlotsPlaceTheirQuantities(t *testing.T) {
	p := row(vle.Boiling, vle.Values{
		TK: exact(400), PkPa: exact(50), X: vle.Fractions{exact(0), exact(0.3)}, SecondX: [2]vle.Measure{exact(0.9)},
		K1: exact(4), Alpha12: exact(2), HEJMol: exact(70), GammaInf: exact(6),
	})
	p.H1kPa = exact(200)
	node := vle.CurvePoint{TK: p.TK.Opt, PkPa: p.PkPa.Opt, X1: p.X[0].Opt, X2: p.X[1].Opt, SecondX1: p.SecondX[0].Opt,
		K1: p.K1.Opt, Alpha12: p.Alpha12.Opt, HEJMol: p.HEJMol.Opt, GammaInf: p.GammaInf.Opt}
	// The point and the node have the same values, so each figure must place them alike.
	want := map[string][]chart.XY{
		"vapor-pressure": {{X: 2.5, Y: 50}},
		"enthalpy":       {{X: 0, Y: 70}},
		"gamma1-inf":     {{X: 400, Y: 6}},
		"gamma2-inf":     {}, // x1 = 0 belongs to the other figure
		"two-liquids":    {{X: 0, Y: 400}, {X: 0.9, Y: 400}},
		"azeotrope":      {{X: 400, Y: 0}},
		"K1":             {{X: 0.3, Y: 4}},
		"alpha12":        {{X: 0.3, Y: 2}},
		"henry":          {{X: 2.5, Y: math.Log(2e5)}},
	}
	visible := func(xy chart.XY) bool { return !math.IsNaN(xy.Y) }
	for _, kind := range lists.Filter(all, func(k *Kind) bool { return k.Plots != nil }) {
		for _, plot := range kind.Plots(dilutePool().Components()) {
			drawn := lists.Map(plot.Lines, func(line func(*vle.CurvePoint) chart.XY) chart.XY { return line(&node) })
			if plot.Drawn != nil {
				drawn = append(drawn, plot.Drawn(&node, node.Banded(plot.Band)))
			}
			expect.List(t, plot.Name+", markers", lists.Filter(plot.Measured(&p.Values, &p), visible), want[plot.Name]...)
			expect.List(t, plot.Name+", lines", lists.Filter(drawn, visible), want[plot.Name]...)
			delete(want, plot.Name)
		}
	}
	expect.Same(t, "figures that are missing", len(want), 0)

	components := binaryPool().Components()
	expect.Same(t, "caption", limitingGammaPlot(components, 1).Caption, "Infinite dilution of heavy in light")
	expect.Same(t, "axis of hE", enthalpyPlots(components)[0].X, chart.Axis{Label: "x₁ (light)", Min: -0.02, Max: 1.02})
	expect.Same(t, "axis of the binodal", binodalPlots(components)[0].X.Label, "x₁′, x₁″ (light)")
	expect.Same(t, "axis of the azeotrope", azeotropePlots(components)[0].Y.Label, "x₁ = y₁ (light)")
	expect.Same(t, "axis of K1", dilutePlots(dilutePool().Components())[0].X.Label, "x₂ (light)")
}
