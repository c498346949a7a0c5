package kinds

import (
	"math"
	"slices"
	"testing"

	"congener/internal/catalog"
	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// purePool returns synthetic points of ln(P/Pa) = 60 − 7000/T − 5 ln T.
func purePool(temperaturesK ...float64) *vle.Pool {
	set := &vle.Dataset{Kind: VaporPressure}
	for _, tK := range temperaturesK {
		pKPa := math.Exp(60-7000/tK-5*math.Log(tK)) / 1000
		set.Points = append(set.Points, row(vle.Boiling, vle.Values{TK: exact(tK), PkPa: exact(pKPa)}))
	}
	return &vle.Pool{Kind: VaporPressure, Compounds: compounds(light), Sets: []*vle.Dataset{set}}
}

func TestVaporPressureIsRecovered(t *testing.T) {
	requests, _ := planVaporPressure(purePool(300, 320, 360, 400), methodWith())
	expect.Same(t, "optional beside the catalog's equation", requests[0].Optional, true)
	f := fitVaporPressure(t.Context(), requests[0])
	for i, want := range []float64{60, -7000, -5} {
		testkit.Close(t, f.Parameters[i].Name, f.Parameters[i].Value, want, 1e-8)
	}
	psat := f.Equation.Pure()[0].Psat
	expect.Same(t, "range", [2]float64{psat.TMinK, psat.TMaxK}, [2]float64{300, 400})
	expect.Same(t, "nodes", len(f.Curve), 51)
	expect.Same(t, "T of the middle node", f.Curve[25].TK.V, 350)
	testkit.Close(t, "P of the middle node", f.Curve[25].PkPa.V, math.Exp(40)/math.Pow(350, 5)/1000, 1e-8)

	threeTemperatures := fitVaporPressure(t.Context(), Request{Pool: purePool(300, 320, 360, 360)})
	expect.Same(t, "failure", threeTemperatures.Failure.String(), "too few points: 3 temperatures, for 3 parameters")
}

// At a least-squares minimum, the residuals Pcalc/P − 1 are orthogonal to their derivatives by A, B and C.
func TestVaporPressureMinimizesTheRelativeDeviation(t *testing.T) {
	pool := purePool(300, 320, 340, 360, 380, 400)
	pool.Sets[0].Points[2].PkPa.V *= 1.3
	var byA, byB, byC float64
	for _, r := range fitVaporPressure(t.Context(), Request{Pool: pool}).Residuals {
		ratio := r.Calculated.V / r.Measured
		byA += (ratio - 1) * ratio
		byB += (ratio - 1) * ratio * 350 / r.TK.V
		byC += (ratio - 1) * ratio * math.Log(r.TK.V)
	}
	testkit.Near(t, "gradient", math.Abs(byA)+math.Abs(byB)+math.Abs(byC), 0, 1e-5)
}

func TestTheCatalogsVaporPressureIsScored(t *testing.T) {
	pool := purePool(350)
	pool.Sets[0].Points[0].PkPa = exact(80)
	testkit.Near(t, "100 kPa against 80", scoreCatalog(pool, nil)[0].AAD(vle.VarP).V, 25, 1e-9)

	confined := syntheticCompound("confined", 100)
	confined.Psat.Confined = true
	for name, c := range map[string]*vle.Compound{"a confined equation": confined, "no equation": {}} {
		pool.Compounds = compounds(c)
		expect.Same(t, name, len(scoreCatalog(pool, nil)), 0)
	}
	expect.Same(t, "no points", len(scoreCatalog(purePool(), nil)), 0)
}

// In an ideal solution, Henry's constant is the solute's vapor pressure.
func TestHenrysLawOfAnIdealSolute(t *testing.T) {
	pool := dilutePool()
	r := Request{Pool: pool, Model: vle.Henry, Objective: vle.ObjectiveLnH, Solvent: pool.Known.Solvents[0]}
	f := fitDilute(t.Context(), r)
	testkit.Close(t, "A", f.Parameters[0].Value, math.Log(20e3)+clausiusK/350, 1e-8)
	testkit.Close(t, "B", f.Parameters[1].Value, -clausiusK, 1e-8)
	testkit.Close(t, "gamma1", testkit.Must(f.Volatility(75, 0.5)).Gamma1, 1, 1e-8)

	// A law that is too high by e^0.1 everywhere has a mean square of 0.01.
	high := f.Model
	high.Equation = vle.NewHenryLaw(r.Solvent.Mixture, f.Parameters[0].Value+0.1, -clausiusK)
	scored := ScoreDilute(Request{Pool: pool, Objective: vle.ObjectiveAlpha}, high)
	expect.Same(t, "objective", scored.Objective, vle.ObjectiveLnH)
	testkit.Close(t, "mean square", scored.ObjectiveValue.V, 0.01, 1e-6)

	first := pool.Sets[0].Points[0]
	for name, points := range map[string][]vle.Point{"two points": pool.Sets[0].Points[:2], "one temperature": slices.Repeat([]vle.Point{first}, 8)} {
		r.Only = &vle.Dataset{Kind: Dilute, Points: points}
		expect.Same(t, name, fitDilute(t.Context(), r).Failure.Cause, vle.TooFewPoints)
	}
	r.Solvent = vle.Solvent{}
	expect.Same(t, "no solvent set", fitDilute(t.Context(), r).Failure.Cause, vle.MissingConstants)
}

// The given model has twice the solute's vapor pressure, so that each alpha12 is 0.4 where 0.2 was measured.
func TestGivenModelsAreScoredAndDrawn(t *testing.T) {
	pool, method := dilutePool(), methodWith()
	method.Objectives = []vle.Objective{vle.ObjectiveScaled}
	mixture := pool.Known.Solvents[0].Mixture.WithSolute(syntheticCompound("solute", 40).Pure(), thermo.Size{})
	pool.Known.Alternatives = []vle.Model{{
		Components: pool.Components(), Equation: vle.Activity{Mixture: mixture}, Doubtful: []string{"A21"}, Domain: vle.Domain{TypicalPkPa: 30},
	}}

	f := scoreAlternatives(pool, method)[0]
	expect.Same(t, "objective", f.Objective, vle.ObjectiveLnAlpha)
	testkit.Close(t, "mean square of ln alpha12", f.ObjectiveValue.V, math.Ln2*math.Ln2, 1e-9)
	doubtful := lists.Filter(f.Parameters, func(p vle.Parameter) bool { return p.Doubtful })
	expect.List(t, "doubtful", lists.Map(doubtful, func(p vle.Parameter) string { return p.Name }), "A21")
	expect.Same(t, "nodes", len(f.Curve), 51)
	// The middle node has x2 = 0.5², where the solvent boils at 62.5 kPa at 350 K.
	node := f.Curve[25]
	testkit.Near(t, "x2", node.X2.V, 0.25, 1e-12)
	testkit.Near(t, "y2", node.Y2.V, 25/62.5, 1e-9)
	testkit.Near(t, "K1", node.K1.V, 40/62.5, 1e-9)
	testkit.Near(t, "alpha13", node.Alpha13.V, 0.8, 1e-9)
	testkit.Close(t, "P at the node's T", 62.5*psatFactor(node.TK.V), 75, 1e-9)
	expect.List(t, "extrapolated", []bool{f.Curve[0].Extrapolated, node.Extrapolated}, true, false)

	predicted := scoreAlternatives(pool.WithSets(nil), method)[0]
	expect.Same(t, "objective without data", predicted.Objective, "")
	expect.Same(t, "P without data", predicted.Curve[0].PkPa.V, 30)

	expect.Same(t, "scores of excluded sets", len(scoreAlternatives(pool.Excluding("a test"), method)), 0)
	pool.Known.Solvents = nil
	expect.Same(t, "scores without a solvent set", len(scoreAlternatives(pool, method)), 0)
	other := vle.Model{Components: pool.Components(), Equation: vle.Saturation{}}
	expect.Same(t, "another equation", ScoreDilute(Request{Pool: pool}, other).Failure.Cause, vle.NoSolution)
}

// binaryOfSolute returns synthetic data of the solute with one solvent, ideal but for a factor on P.
func binaryOfSolute(solvent *vle.Compound, factorOnP float64) vle.Binary {
	ideal := &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 2), Pure: []thermo.Pure{solute.Pure(), solvent.Pure()}}
	set := isothermOf(fit.NewLiquid(ideal, compounds(solute, solvent), nil), 0.25, 0.5, 0.9)
	set.ID = solvent.Name
	for i := range set.Points {
		set.Points[i].PkPa.V *= factorOnP
	}
	return vle.Binary{Pool: &vle.Pool{Kind: Binary, Compounds: compounds(solute, solvent), Sets: []*vle.Dataset{set}}}
}

func TestBinariesAreComparedWithASolutesFit(t *testing.T) {
	pool := dilutePool()
	pool.Known.Binaries = []vle.Binary{binaryOfSolute(light, 1.25), binaryOfSolute(heavy, 1.25)}
	r := newRequest(pool, thermo.NRTL, vle.ObjectiveScaled, methodWith())
	f := &vle.Fit{Model: vle.Model{Equation: vle.Activity{Mixture: r.Solvent.Mixture.WithSolute(solute.Pure(), thermo.Size{})}}}
	compareWithBinaries(&r, f)

	expect.List(t, "variables", lists.Map(f.Statistics, func(s vle.Statistic) vle.Variable { return s.Variable }), "binary_P", "binary_y1")
	testkit.Near(t, "1 against 1.25", f.AAD("binary_P").V, 20, 1e-9)
	for _, residual := range f.Residuals {
		x2 := 1 - residual.X1.V
		if residual.DatasetID == "heavy" {
			x2 = 0
		}
		testkit.Near(t, "x2 in "+residual.DatasetID, residual.X2.V, x2, 1e-12)
	}

	pool.Known.Binaries[1].Splits = true
	_, evidence := binaryBlocks(&r, fit.NewLiquid(f.Mixture(), pool.Compounds, nil))
	expect.List(t, "two liquids", []bool{evidence[fit.Pair{J: 1}].TwoLiquids, evidence[fit.Pair{J: 2}].TwoLiquids}, false, true)
}

func TestBinariesJoinOnlyTheJointFit(t *testing.T) {
	pool := dilutePool()
	pool.Known.Binaries = []vle.Binary{binaryOfSolute(heavy, 1)}
	joint := newRequest(pool, thermo.NRTL, vle.ObjectiveScaled, methodWith())
	joint.Options.Weights = map[vle.Kind]float64{Binary: 0.5}
	regression := RegressionOf(t, joint)
	expect.List(t, "weights", lists.Map(regression.Blocks, func(b fit.Block) float64 { return b.Weight }), 1, 0.5)
	expect.Same(t, "range of x2", regression.Domain().X, vle.Interval{Min: 0.1, Max: 0.8})

	own := joint.WithOwnKindOnly()
	own.Bare = true
	f := fitDilute(t.Context(), own)
	expect.Same(t, "parameter set", f.ParameterSet, "fitted-dilute")
	expect.Same(t, "points fitted", f.NPoints, 8)
	expect.Same(t, "binary points compared", f.Statistic("binary_P").N, 3)
}

// Under the other vapor, the refitted solvent must boil more like the original than the unchanged parameters do.
func TestASolventIsRefittedToAnotherVapor(t *testing.T) {
	original := testkit.Solvent(t, thermo.NRTL)
	pool := &vle.Pool{Compounds: compounds(testkit.Compound("methanol"), testkit.Compound("ethanol"), testkit.Compound("water")), Sets: setAt(400)}
	r := Request{Pool: pool, Solvent: vle.Solvent{Name: "set", Mixture: original}}
	r.settleVapor()
	expect.Same(t, "under its own vapor", r.Solvent.Mixture, original)

	r.Virial = testkit.Must(catalog.Virial(pool.Compounds, nil))
	r.settleVapor()
	expect.Same(t, "name", r.Solvent.Name, "set, refitted to this vapor")
	expect.List(t, "gases", r.Solvent.Mixture.Virial.Gases, r.Virial.Gases[1:]...)
	unchanged := *original
	unchanged.Virial = r.Solvent.Mixture.Virial
	squares := func(m *thermo.Mixture) (sum float64) {
		for _, x2 := range []float64{0.02, 0.1, 0.3, 0.6} {
			got, want := testkit.Must(m.BoilAtTemperature(400, x2)), testkit.Must(original.BoilAtTemperature(400, x2))
			missInP, missInY := got.PkPa/want.PkPa-1, (got.K2-want.K2)*x2
			sum += missInP*missInP + missInY*missInY
		}
		return sum
	}
	if refitted, before := squares(r.Solvent.Mixture), squares(&unchanged); !(refitted < before) {
		t.Errorf("the sum of squares is %g, and without a refit %g", refitted, before)
	}
}

func TestBoilingCurvesFollowRaoultsLaw(t *testing.T) {
	points := boilingCurves(margules(0).Mixture, nil, 350).Points
	expect.Same(t, "points", len(points), 19)
	middle := points[9] // x1 = (10/20)²
	for i, want := range []float64{0.25, 0.75, 0, 62.5, 350, 0.4, 0.6} {
		testkit.Near(t, "x, P, T and y", middle.All()[i].V, want, 1e-9)
	}
}

func TestWhenAFitIsRepeatedWithTwoLiquids(t *testing.T) {
	for _, c := range []struct {
		name   string
		change func(r *Request, f *vle.Fit)
		want   bool
	}{
		{"a point in the gap", func(*Request, *vle.Fit) {}, true},
		{"beside the gap", func(_ *Request, f *vle.Fit) { f.Residuals[0].X1.V = 0.05 }, false},
		{"an enthalpy", func(_ *Request, f *vle.Fit) { f.Residuals[0].Variable = vle.VarHE }, false},
		{"no T", func(_ *Request, f *vle.Fit) { f.Residuals[0].TK.OK = false }, false},
		{"not flagged", func(_ *Request, f *vle.Fit) { f.Flags = nil }, false},
		{"a plain objective", func(_ *Request, f *vle.Fit) { f.Restrained = false }, false},
		{"a ternary", func(_ *Request, f *vle.Fit) { f.Components = dilutePool().Components() }, false},
		{"a bare fit", func(r *Request, _ *vle.Fit) { r.Bare = true }, false},
		{"two liquids from the start", func(r *Request, _ *vle.Fit) { r.Only = cloudPointSet() }, false},
	} {
		r := Request{Pool: binaryPool(vleAt(100))}
		f := &vle.Fit{Restrained: true, Residuals: []vle.Residual{{Variable: vle.VarP, TK: vle.Some(350), X1: vle.Some(0.5)}}}
		f.Model = vle.Model{Components: r.Pool.Components(), Flags: []vle.Flag{vle.FlagLiquidSplit}, Equation: vle.Activity{Mixture: margules(3).Mixture}}
		c.change(&r, f)
		expect.Same(t, c.name, needsThreePhaseRefit(&r, f), c.want)
	}
}

// The data come from NRTL with the usual c, so the restraints do not pull the fit away from them.
func TestAPlateauIsFittedAtTheThreePhasePressure(t *testing.T) {
	truth := symmetric(thermo.Pair{A: 1300, C: 0.3})
	truth.AllowSplit()
	set := isothermOf(truth, 0.005, 0.01, 0.02, 0.3, 0.5, 0.7, 0.98, 0.99, 0.995)
	f := fitFinite(t.Context(), Request{Pool: binaryPool(set), Model: "nrtl", Objective: vle.ObjectiveScaled})
	testkit.Near(t, "deviation in P", f.AAD(vle.VarP).Or(100), 0, 0.01)
	expect.Same(t, "azeotropes", len(f.Azeotropes), 1)
}

func TestAFitWithoutVLE(t *testing.T) {
	set := enthalpySet()
	set.Condition, set.Held = vle.Isothermal, 300
	r := Request{Pool: binaryPool(set), Model: "nrtl", Objective: vle.ObjectiveScaled, Rough: true}
	f := fitFinite(t.Context(), r)
	expect.Same(t, "flagged", f.Has(vle.FlagNoVLE), true)
	if len(f.Curve) != 51 {
		t.Fatalf("%d nodes", len(f.Curve))
	}
	testkit.Near(t, "hE at the one point, within its usual error", f.Curve[25].HEJMol.V, 100, 5)

	r.Bare = true
	expect.Same(t, "nodes of a bare fit", len(fitFinite(t.Context(), r).Curve), 0)
	r.Model = "uniquac"
	expect.Same(t, "no sizes", fitFinite(t.Context(), r).Failure.Cause, vle.MissingConstants)
	withoutY := Request{Pool: binaryPool(vleAt(100)), Model: "nrtl", Objective: vle.ObjectiveGamma}
	expect.Same(t, "gamma without y", fitFinite(t.Context(), withoutY).Failure.Cause, vle.TooFewPoints)
}
