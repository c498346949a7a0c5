package highpressure

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"congener/internal/catalog"
	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

func TestFlashPoints(t *testing.T) {
	used := setOf("used", pentane,
		row{tK: 330, x1: 0.1, y1: 0.9}, row{tK: 320, x1: 0.2, y1: missing},
		row{tK: 320, x1: 0, y1: missing}, row{tK: 320, x1: 1, y1: missing}, row{tK: 320, x1: 0.8, y1: 0.8},
	)
	excluded := setOf("excluded", pentane, row{tK: 320, x1: 0.3, y1: 0.9}).Excluding("a reason")
	points := flashPoints(poolOf(pentane, used, excluded))
	expect.Equal(t, "x1 of the mixtures, by rising T", lists.Map(points, func(p flashPoint) float64 { return p.values.X[0].V }),
		[]float64{0.2, 0.1})
}

func TestCompare(t *testing.T) {
	cold, hot := bubblePoints(trueModel, 320, 0.3)[0], bubblePoints(trueModel, 340, 0.2)[0]
	pool := poolOf(pentane,
		setOf("a", pentane, cold.offBy(0.03, 0.04), onePhase),
		setOf("only pure", pentane, row{tK: 320, pKPa: 140}),
		setOf("b", pentane, hot.offBy(-0.02, missing)),
	)
	f := Compare(pool, modelOf(trueModel, pentane, catalog.Published))
	want := []vle.Deviation{
		{Points: 3, Unsolved: 1, Values: 3, Squares: 0.0029},
		{DatasetID: "a", Points: 2, Unsolved: 1, Values: 2, Squares: 0.0025},
		{DatasetID: "b", Points: 1, Values: 1, Squares: 0.0004},
	}
	for i := range f.Deviations {
		f.Deviations[i].Squares = math.Round(1e6*f.Deviations[i].Squares) / 1e6
	}
	expect.Equal(t, "deviations", f.Deviations, want)
	expectNear(t, "objective, and the mean deviations in x1 and y1",
		[]float64{f.ObjectiveValue.V, f.Statistic(vle.VarX1).MeanAbs.V, f.Statistic(vle.VarY1).MeanAbs.V},
		[]float64{0.0029 / 3, 0.025, 0.04}, 1e-6)
	expect.Equal(t, "points, residuals and nodes", []int{f.NPoints, len(f.Residuals), len(f.Curve)}, []int{3, 5, 0})
	expect.Equal(t, "flags", f.Flags, []vle.Flag{vle.FlagUnsolved})
	expect.Equal(t, "objective", f.Objective, vle.ObjectiveFlash)
	expect.Equal(t, "has an ID", f.ID != "", true)
	expect.Equal(t, "domain", f.Domain, vle.Domain{
		X: vle.Interval{Min: hot.x1 + 0.02, Max: 0.5}, TK: vle.Interval{Min: 320, Max: 340},
		PkPa: vle.Interval{Min: min(cold.pKPa, hot.pKPa), Max: 40000},
	})

	expect.Equal(t, "flags with every point solved", Compare(pentanePool(cold), modelOf(trueModel, pentane, catalog.Published)).Flags, nil)
	expectFailure(t, Compare(pentanePool(row{tK: 320, pKPa: 140}), modelOf(trueModel, pentane, catalog.Published)), vle.TooFewPoints)
}

func TestCompareWongSandler(t *testing.T) {
	equation := published(cubic.WongSandler, pentane)
	pool := pentanePool(bubblePoints(equation, 320, 0.3)...)
	f := Compare(pool, modelOf(equation, pentane, catalog.Published))
	expect.Equal(t, "parameters", f.Parameters, []vle.Parameter{{Name: "k12", Value: testkit.Must(equation.K12()), Fixed: true}})

	// A gas that is far above its critical point at 273.15 K has no liquid from which to predict k12.
	equation.Fluids[0].TK = 150
	expectFailure(t, Compare(pool, modelOf(equation, pentane, catalog.Published)), vle.NoSolution)
	r := make([]float64, 2)
	flashResiduals(func([]float64) *cubic.Binary { return equation }, flashPoints(pool), nil, nil, r, nil)
	expect.Equal(t, "residuals of a model with no value", r, []float64{0.5, 0.5})
}

// azeotropic is a synthetic binary of two like fluids, which has its azeotrope at x1 = 0.5, and so two tie lines below that.
func azeotropic() *cubic.Binary {
	model := pengRobinson(cubic.Pair{K12: 0.08})
	model.Fluids[0] = model.Fluids[1]
	return model
}

func TestEachPointTakesTheNearerOfTwoTieLines(t *testing.T) {
	model := azeotropic()
	f := Compare(pentanePool(bubblePoints(model, 400, 0.1, 0.9)...), modelOf(model, pentane, catalog.Published))
	expect.Equal(t, "unsolved", f.Deviations[0].Unsolved, 0)
	testkit.Near(t, "ε", f.Deviations[0].Epsilon().V, 0, 1e-6)
}

func TestCurveRange(t *testing.T) {
	set := setOf("a", pentane, row{tK: 300, pKPa: 1000}, row{tK: 400, pKPa: 2000})
	set.Held = 7
	for condition, want := range map[vle.Condition][]float64{vle.Isothermal: {0, 2600}, vle.Isobaric: {291, 412}} {
		set.Condition = condition
		along, ok := curveRangeOf(set)
		expectNear(t, string(condition), []float64{along.varied.Min, along.varied.Max}, want, 1e-9)
		expect.Equal(t, "has a curve", ok, true)
		expect.Equal(t, "range", along, curveRange{datasetID: "a", condition: condition, held: 7, varied: along.varied})
	}
}

// expectBubblePoint checks a node of a curve against the bubble point of its liquid.
func expectBubblePoint(t *testing.T, node vle.CurvePoint) {
	t.Helper()
	want := bubblePoints(trueModel, node.TK.V, node.X1.V)[0]
	x1, y1 := want.x1, want.y1
	expectNear(t, "P, x2, y1, y2, K1 and alpha12",
		[]float64{node.PkPa.V, node.X2.V, node.Y1.V, node.Y2.V, node.K1.V, node.Alpha12.V},
		[]float64{want.pKPa, 1 - x1, y1, 1 - y1, y1 / x1, y1 / x1 / ((1 - y1) / (1 - x1))}, 1e-6)
}

func TestCurveOfAPrediction(t *testing.T) {
	model := modelOf(trueModel, pentane, catalog.Published)
	model.Domain = vle.Domain{TK: vle.Interval{Min: 320, Max: 350}, PkPa: vle.Interval{Min: 0, Max: 4000}}
	f := Compare(poolOf(pentane), model)
	expect.Equal(t, "objective", f.Objective, "")
	pressures := lists.Map(f.Curve, func(c vle.CurvePoint) float64 { return c.PkPa.V })

	// The steps are 100 kPa, and the tie lines begin at the vapor pressure of pentane, near 145 kPa.
	// Eight bisections come within 100/256 kPa of that.
	pure := bubblePoints(trueModel, 320, 1e-9)[0].pKPa
	testkit.Near(t, "first pressure", pressures[0], pure+50.0/256, 50.0/256)
	onGrid := pressures[slices.Index(pressures, 200):]
	expect.Equal(t, "nodes from 200 kPa on, and the last pressure", []float64{float64(len(onGrid)), onGrid[len(onGrid)-1]},
		[]float64{39, 4000})
	expect.Equal(t, "one isotherm, in one branch", lists.All(f.Curve,
		func(c vle.CurvePoint) bool { return c.TK.V == 320 && !c.NewBranch }), true)
	expectBubblePoint(t, f.Curve[20])
}

func TestCurveOfAnIsobar(t *testing.T) {
	point := bubblePoints(trueModel, 320, 0.3)[0]
	pool := pentanePool(point)
	pool.Sets[0].Condition, pool.Sets[0].Held = vle.Isobaric, point.pKPa
	curve := Compare(pool, modelOf(trueModel, pentane, catalog.Published)).Curve
	// The hottest liquid has the least CO2.
	testkit.Near(t, "T of the first node", curve[0].TK.V, 1.03*320, 1e-9)
	expect.Equal(t, "set", curve[0].DatasetID, "a")
	expect.Equal(t, "P", curve[0].PkPa.V, point.pKPa)
	expect.Equal(t, "one branch", slices.ContainsFunc(curve, func(c vle.CurvePoint) bool { return c.NewBranch }), false)
	expectBubblePoint(t, curve[0])
}

// Below an azeotrope, each pressure has a tie line on both sides. In the order of x1, P rises and then falls without a jump.
func TestCurveWithTwoTieLinesAtEachPressure(t *testing.T) {
	model := azeotropic()
	top := bubblePoints(model, 400, 0.3)[0].pKPa
	curve := drawCurve(model, curveRange{condition: vle.Isothermal, held: 400, varied: vle.Interval{Max: top}})
	expect.Equal(t, "branches", lists.Count(curve, func(c vle.CurvePoint) bool { return c.NewBranch }), 0)
	expect.Equal(t, "ordered by x1", slices.IsSortedFunc(curve, func(a, b vle.CurvePoint) int { return a.X1.Compare(b.X1) }), true)
	testkit.Near(t, "the two ends", curve[0].X1.V+curve[len(curve)-1].X1.V, 1, 1e-6)
}

// A large k12 gives two liquids above the three-phase pressure. The lean one loses CO2 as P rises,
// so in the order of x1 their branch starts at the end of the range.
func TestTwoLiquidsAreABranchOfTheirOwn(t *testing.T) {
	along := curveRange{condition: vle.Isothermal, held: 250, varied: vle.Interval{Max: 4000}}
	model := pengRobinson(cubic.Pair{K12: 0.2})
	curve := drawCurve(model, along)
	isNew := func(c vle.CurvePoint) bool { return c.NewBranch }
	expect.Equal(t, "new branches", lists.Count(curve, isNew), 1)
	expect.Equal(t, "P at the start of the new branch", curve[slices.IndexFunc(curve, isNew)].PkPa.V, 4000)
}

func TestResidualsAndTheirDerivatives(t *testing.T) {
	form := &pairForm{model: pengRobinson(cubic.Pair{ReferenceK: 330}), hasSlope: true}
	cold, hot := bubblePoints(trueModel, 320, 0.3)[0], bubblePoints(trueModel, 340, 0.2)[0]
	block := flashBlock(form, flashPoints(pentanePool(cold.offBy(0.03, -0.015), onePhase, hot.offBy(-0.045, missing))))
	expect.Equal(t, "point", block.Points[1], fit.Point{Rows: 2, Source: "a", TK: 320, PkPa: 40000, X: 0.5, Setting: [3]float64{0.5, 0.5}})

	squares := (&fit.Regression{Form: form, Blocks: []fit.Block{block}}).LeastSquares()
	p := []float64{0.12, 0.02, 0}
	r, jac := make([]float64, 6), slices.Repeat([]float64{missing}, 18)
	squares.Eval(p, r, jac)
	expectNear(t, "residuals, in units of 0.015", r, []float64{2, -1, 0.5 / 0.015, 0.5 / 0.015, -3, 0}, 1e-5)

	// The second route takes differences of full flashes.
	squares.Numeric, squares.Scale = true, []float64{100, 100, 10}
	_, want := squares.Linearize(p)
	expectNear(t, "derivatives", jac, want, 2e-3)
}

// Below the vapor pressure of pentane there is one phase. The nearest tie line is at that pressure, with x1 and y1 near 0.
func TestResidualsOfAPointWithoutATieLine(t *testing.T) {
	pureKPa := bubblePoints(trueModel, 320, 1e-9)[0].pKPa
	for _, ratio := range []float64{1.02, 1.1, 1.38, 1.42} {
		points := flashPoints(pentanePool(row{tK: 320, pKPa: pureKPa / ratio, x1: 0.1, y1: 0.2}))
		r := make([]float64, 2)
		flashResiduals(func([]float64) *cubic.Binary { return trueModel }, points, nil, nil, r, nil)
		penalty := math.Hypot(0.05, math.Log(ratio))
		want := []float64{math.Hypot(0.1, penalty), math.Hypot(0.2, penalty)}
		if ratio > 1.4 {
			want = []float64{0.5, 0.5}
		}
		expectNear(t, fmt.Sprint("residuals at 1/", ratio, " of the edge"), r, want, 5e-3)
	}
}
