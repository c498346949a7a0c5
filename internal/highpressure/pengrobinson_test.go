package highpressure

import (
	"slices"
	"testing"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

func TestFitGivesBackTheTrueParameters(t *testing.T) {
	rows := bubblePoints(trueModel, 320, 0.1, 0.3, 0.5, 0.7)
	f := FitPengRobinson(t.Context(), pentanePool(rows...), nil, fit.Options{})
	expect.Equal(t, "names", lists.Map(f.Parameters, func(p vle.Parameter) string { return p.Name }), []string{"k12", "l12"})
	expectNear(t, "reported and stored parameters",
		[]float64{f.Parameters[0].Value, f.Parameters[1].Value, f.Cubic().Pair.K12, f.Cubic().Pair.L12},
		[]float64{0.12, 0.02, 0.12, 0.02}, 1e-5)
	expect.Equal(t, "flags", f.Flags, nil)
	expect.Equal(t, "lowest cost", f.ObjectiveLowest, f.ObjectiveValue)
	expect.Equal(t, "family", f.Family(), pentane.Family)
	expect.Equal(t, "pooled, best of its model, and identified", []bool{f.PooledFit(), f.BestOfModel, f.ID != ""}, []bool{true, true, true})
	for _, s := range f.Statistics {
		expectNear(t, "left-out deviations", []float64{s.LeftOutRMSE.Or(missing), s.LeftOutAADPercent.Or(missing)}, []float64{0, 0}, 1e-2)
	}
	check := f.Export.Whole
	expectNear(t, "check value", []float64{check.TK, check.PkPa.V, check.X[0], check.Y[0]},
		[]float64{320, rows[2].pKPa, 0.5, rows[2].y1}, 1e-5)
}

func TestFitOfOneExcludedSet(t *testing.T) {
	only := setOf("b", pentane, bubblePoints(trueModel, 320, 0.1, 0.3, 0.5)...).Excluding("a reason")
	f := FitPengRobinson(t.Context(), poolOf(pentane, setOf("a", pentane, onePhase), only), only, fit.Options{Bare: true})
	testkit.Near(t, "k12", f.Parameters[0].Value, 0.12, 1e-5)
	expect.Equal(t, "set", f.DatasetID, "b")
	expect.Equal(t, "points", f.NPoints, 3)
	expect.Equal(t, "best of its model, and exported", []bool{f.BestOfModel, f.Export != nil}, []bool{false, false})
}

func TestFailuresOfAFit(t *testing.T) {
	fitTo := func(pool *vle.Pool) *vle.Fit { return FitPengRobinson(t.Context(), pool, nil, fit.Options{Bare: true}) }
	expectFailure(t, fitTo(pentanePool(row{tK: 320, pKPa: 140})), vle.TooFewPoints)
	expectFailure(t, fitTo(pentanePool(bubblePoints(trueModel, 320, 0.3, 0.5)...)), vle.TooFewPoints)

	// Both compounds are far above their critical points.
	supercritical := row{tK: 900, pKPa: 1000, x1: 0.5, y1: 0.9}
	expectFailure(t, fitTo(pentanePool(supercritical, supercritical, supercritical)), vle.Absurd)

	unknown := *pentane
	unknown.Acentric = vle.Opt{}
	f := fitTo(poolOf(&unknown, setOf("a", pentane, onePhase)))
	expectFailure(t, f, vle.MissingConstants)
	expect.Equal(t, "points of the failed fit", f.NPoints, 1)
}

func TestVerdictOnAFittedEquation(t *testing.T) {
	exact := bubblePoints(trueModel, 320, 0.3)[0]
	for name, c := range map[string]struct {
		rows         []row
		poor, absurd bool
	}{
		"ε under 0.05":                {rows: []row{exact.offBy(0.049, 0.049)}},
		"ε over 0.05":                 {rows: []row{exact.offBy(0.051, 0.051)}, poor: true},
		"half of the points unsolved": {rows: []row{exact, onePhase}},
		"most of the points unsolved": {rows: []row{exact, onePhase, onePhase}, absurd: true},
	} {
		pool := pentanePool(c.rows...)
		f := &vle.Fit{Model: modelOf(trueModel, pentane, vle.Fitted), OtherMinima: []vle.Minimum{{}}}
		failure := redoDeviations(f, pool, flashPoints(pool))
		expect.Equal(t, name+": poor, and absurd", []bool{f.Has(vle.FlagPoorFit), failure != nil}, []bool{c.poor, c.absurd})
		expect.Equal(t, name+": other minima", f.OtherMinima, nil)
	}
}

func TestRegressionOfAPair(t *testing.T) {
	regressionOf := func(points int, highestK float64) (*fit.Regression, *pairForm) {
		rows := slices.Repeat([]row{onePhase}, points)
		rows[0].tK = highestK
		form := &pairForm{model: pengRobinson(cubic.Pair{})}
		return pairRegression(form, flashPoints(pentanePool(rows...))), form
	}
	regression, form := regressionOf(32, 329.9)
	expect.Equal(t, "starts under 10 K", form.Starts(), [][]float64{{0.1, 0}, {0, 0}, {-0.1, 0}, {0.2, 0}})
	expect.Equal(t, "restraints under 10 K", regression.Restraints, nil)
	expect.Equal(t, "sample of 32 points", regression.Blocks[0].Sample, nil)
	expect.Equal(t, "rough", regression.Discontinuous, true)

	regression, form = regressionOf(33, 330)
	expect.Equal(t, "size of the sample of 33 points", len(regression.Blocks[0].Sample.Points), 16)
	expect.Equal(t, "ranges over 10 K", form.Ranges(), []fit.Range{
		{Lower: -0.8, Upper: 0.8, Scale: 0.05}, {Lower: -0.6, Upper: 0.6, Scale: 0.05},
		{Lower: -0.02, Upper: 0.02, Scale: 1e-3, Held: true},
	})

	// 80 points double the restraint, whose spread is 0.0005/K.
	regression, form = regressionOf(80, 333.2)
	form.Set([]float64{0.1, 0.02, 0.001})
	r, jac := make([]float64, regression.Restraints[0].Rows), make([]float64, 3)
	regression.Restraints[0].Write(r, jac)
	expectNear(t, "restraint and its derivatives", append(r, jac...), []float64{4, 0, 0, 4000}, 1e-9)
	expect.Equal(t, "parameters", form.Parameters(), []vle.Parameter{
		{Name: "k12", Value: 0.1, Decimals: 4},
		{Name: "l12", Value: 0.02, Decimals: 4},
		{Name: "k12T", Unit: "1/K", Value: 0.001, Decimals: 6, Slope: true},
		{Name: "T0", Unit: "K", Value: 327, Fixed: true},
	})
}

// Before any flash there is no tie line to follow, so the comparison must find one.
func TestComparisonOfABlockThatWasNeverEvaluated(t *testing.T) {
	point := bubblePoints(trueModel, 320, 0.3)[0]
	var c fit.Comparison
	flashBlock(&pairForm{model: trueModel}, flashPoints(pentanePool(point.offBy(0.1, 0.1)))).Compare(&c, 0)
	expectNear(t, "x1 and y1", []float64{c.Residuals[0].Calculated.V, c.Residuals[1].Calculated.V}, []float64{0.3, point.y1}, 1e-6)
}

func TestCheckTieLineIsAmidTheSolvedPoints(t *testing.T) {
	middle := bubblePoints(trueModel, 330, 0.1, 0.2, 0.3)
	rows := slices.Concat(
		[]row{onePhase, onePhase, onePhase, onePhase}, bubblePoints(trueModel, 320, 0.5), middle,
		bubblePoints(trueModel, 340, 0.1, 0.2, 0.5),
	)
	points := flashPoints(pentanePool(rows...))
	testkit.Check(t, findTieLines(trueModel, points))
	check := checkTieLine(points).Whole
	expectNear(t, "T, P and x1", []float64{check.TK, check.PkPa.V, check.X[0]}, []float64{330, middle[1].pKPa, 0.2}, 1e-6)
}
