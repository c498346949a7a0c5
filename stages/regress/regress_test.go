package regress

import (
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/internal/work"
)

func run(t *testing.T, method *settings.Method, pools ...*vle.Pool) []Outcome {
	t.Helper()
	return Run(t.Context(), pools, method, &work.Clock{})
}

// labels names each fit by its model, parameter set, objective and set, and marks those that failed or are recommended.
func labels(fits []*vle.Fit) []string {
	return lists.Map(fits, func(f *vle.Fit) string {
		words := []string{f.Name, f.ParameterSet, string(f.Objective), f.DatasetID}
		if f.Failure != nil {
			words = append(words, string(f.Failure.Cause))
		}
		if f.Recommended {
			words = append(words, "recommended")
		}
		return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
	})
}

func only(objective vle.Objective, method *settings.Method) *settings.Method {
	method.Objectives = []vle.Objective{objective}
	return method
}

func TestAnIdealBinary(t *testing.T) {
	pool := binaryPool(raoultSet("a", 1))
	pool.Known.Problems = []vle.Problem{{Severity: vle.Error, Message: "of the library"}}
	got := run(t, methodWith("nrtl"), pool)[0]
	expect.List(t, "fits", labels(got.Fits), "nrtl fitted bubble", "nrtl fitted scaled recommended")
	expectProblems(t, "problems", got.Problems, "error: of the library")
	expect.Same(t, "sets in use", len(got.Pool.Used()), 1)
	testkit.Close(t, "the equimolar P by Raoult's law", got.Fits[1].Export.Whole.PkPa.V, 75, 1e-4)
}

func TestPoolsWithNothingToFit(t *testing.T) {
	rejectedBy := func(rule vle.Rule) *vle.Dataset {
		set := raoultSet("rejected", 1)
		for i := range set.Points {
			set.Points[i].Mark(vle.Rejected, rule, "why")
		}
		return set
	}
	oneRuledOut := raoultSet("a", 1)
	oneRuledOut.Points[0].Mark(vle.Rejected, vle.RuleCurator, "why")
	excluded := raoultSet("a", 1).Excluding("out")
	for _, c := range []struct {
		name           string
		sets           []*vle.Dataset
		perDataset     bool
		fits, problems []string
	}{
		{name: "no sets"},
		{name: "excluded", sets: []*vle.Dataset{excluded}, problems: []string{"warning.*every set is excluded"}},
		{name: "excluded, with own fits", sets: []*vle.Dataset{excluded}, perDataset: true,
			fits: []string{"nrtl fitted scaled a"}, problems: []string{"warning.*every set is excluded"}},
		{name: "a curator rejects all", sets: []*vle.Dataset{rejectedBy(vle.RuleCurator)},
			problems: []string{"warning.*curator rejected every point"}},
		{name: "a curator rejects some", sets: []*vle.Dataset{rejectedBy(vle.RuleCurator), oneRuledOut},
			fits: []string{"nrtl fitted scaled recommended"}},
		{name: "a rule rejects all", sets: []*vle.Dataset{rejectedBy(vle.RuleRange)},
			fits: []string{"nrtl fitted scaled too-few-points"}, problems: []string{`error.*too few points.*6 rows rejected by the rule "range"`}},
	} {
		method := only(vle.ObjectiveScaled, methodWith())
		method.PerDataset = c.perDataset
		got := run(t, method, binaryPool(c.sets...))[0]
		expect.List(t, c.name, labels(got.Fits), c.fits...)
		expectProblems(t, c.name, got.Problems, c.problems...)
	}
}

func TestGivenModelsAreScored(t *testing.T) {
	pool := dilutePool()
	given := vle.Model{Name: "nrtl", ParameterSet: "good", Components: pool.Components(), Equation: fitOf(thermo.NRTL, pool.Compounds...).Equation}
	pool.Known.Alternatives = []vle.Model{given, {Name: "psat", ParameterSet: "bad", Components: pool.Components(), Equation: vle.Saturation{}}}
	got := run(t, methodWith("unifac"), pool)[0]
	expect.List(t, "fits", labels(got.Fits), "nrtl good alpha", "psat bad alpha no-solution")
	expectProblems(t, "problems", got.Problems, "warning.*bad cannot be compared")
	expect.Same(t, "sets in use", len(got.Pool.Used()), 1)
}

func TestTheSeverityOfAFailure(t *testing.T) {
	set := raoultSet("a", 1)
	succeeded, failed := attempt{fit: fitOf(thermo.NRTL, light, heavy)}, attempt{fit: failedFit(vle.Absurd)}
	joint := succeeded
	joint.Request = kinds.Request{Pool: binaryPool(set, emptySet("hE", kinds.ExcessEnthalpy)), Objective: vle.ObjectiveScaled}
	for _, c := range []struct {
		name    string
		request kinds.Request
		cause   vle.Cause
		other   attempt
		dropped bool
		want    []string
	}{
		{name: "absurd, and so are all", cause: vle.Absurd, other: failed, want: []string{"error.*no nrtl fit: why"}},
		{name: "absurd, but not all", cause: vle.Absurd, other: succeeded,
			want: []string{"warning.*no nrtl fit by the objective bubble: why"}},
		{name: "too few points", cause: vle.TooFewPoints, other: succeeded, want: []string{"error"}},
		{name: "too few without the joined data", cause: vle.TooFewPoints, other: joint, want: []string{"warning"}},
		{name: "a set's own fit", request: kinds.Request{Only: set}, cause: vle.Absurd, other: failed,
			want: []string{"warning.*of this set alone"}},
		{name: "optional", request: kinds.Request{Optional: true}, cause: vle.TooFewPoints, other: failed, dropped: true,
			want: []string{"info.*no binary fit"}},
		{name: "optional, of one set", request: kinds.Request{Optional: true, Only: set}, cause: vle.TooFewPoints, other: failed,
			dropped: true},
		{name: "optional, but stopped", request: kinds.Request{Optional: true}, cause: vle.Stopped, other: failed, want: []string{"error"}},
	} {
		g, a := fitterOf(binaryPool(set), methodWith()), attempt{Request: c.request, fit: failedFit(c.cause)}
		g.record(a, []attempt{a, c.other})
		expectProblems(t, c.name, g.Problems, c.want...)
		expect.Same(t, c.name+", dropped", len(g.Fits) == 0, c.dropped)
	}
}

func TestWhySetsAreExcluded(t *testing.T) {
	const noModel = "no model could be fitted; see the problems table"
	pooled, given, own := fitOf(thermo.NRTL, light, heavy), fitOf(thermo.NRTL, light, heavy), fitOf(thermo.NRTL, light, heavy)
	first, last, failedGiven := failedFit(vle.Absurd), failedFit(vle.Absurd), failedFit(vle.NoSolution)
	given.ParameterSet, failedGiven.ParameterSet, own.DatasetID, last.Failure.Reason = "published", "published", "a", "the last"
	confined := syntheticCompound("confined", 10)
	confined.Psat.Confined = true
	for _, c := range []struct {
		name         string
		compounds    []*vle.Compound
		highPressure bool
		fits         []*vle.Fit
		want         string
	}{
		{name: "one fit succeeds", fits: []*vle.Fit{pooled, last}},
		{name: "all fail", fits: []*vle.Fit{first, last, own, given}, want: "the last"},
		{name: "at high pressure a prediction serves", highPressure: true, fits: []*vle.Fit{last, given}},
		{name: "only a given model", fits: []*vle.Fit{given}},
		{name: "which fails", fits: []*vle.Fit{failedGiven}, want: noModel},
		{name: "only a set's own fit", fits: []*vle.Fit{own}, want: noModel},
		{name: "pure points gave the equation", compounds: []*vle.Compound{confined}},
		{name: "the catalog gave it", compounds: []*vle.Compound{light}, want: noModel},
		{name: "there is none", compounds: []*vle.Compound{withoutPsat(light)}, want: noModel},
		{name: "a mixture of that compound", compounds: []*vle.Compound{confined, heavy}, want: noModel},
	} {
		pool := binaryPool(raoultSet("a", 1))
		pool.HighPressure = c.highPressure
		if c.compounds != nil {
			pool.Compounds = c.compounds
		}
		g := fitterOf(pool, methodWith())
		g.Fits = c.fits
		expect.Same(t, c.name, g.outcome(pool).Pool.Sets[0].Excluded, c.want)
	}
}

func TestPressuresInAWrongUnitFailEveryFitOfThem(t *testing.T) {
	for name, factor := range map[string]float64{"mmHg for kPa, which is impossible": 7.50062, "bar for kPa, which fits poorly": 0.01} {
		method := only(vle.ObjectiveScaled, methodWith())
		method.PerDataset = true
		got := run(t, method, binaryPool(raoultSet("good", 1), raoultSet("bad", factor).Excluding("out")))[0]
		expect.List(t, name, labels(got.Fits), "nrtl fitted scaled recommended", "nrtl fitted scaled good", "nrtl fitted scaled bad absurd")
		expectProblems(t, name, got.Problems, "warning.*the data cannot be right as they were read.*correct the unit")
	}
}

func TestWhatADiagnosisDoesToAFit(t *testing.T) {
	good, wild := fitOf(thermo.NRTL, light, heavy), fitOf(thermo.NRTL, light, heavy)
	wild.Flags, wild.NPoints = []vle.Flag{vle.FlagPoorFit}, 1
	wild.Residuals = []vle.Residual{{Variable: vle.VarP, Measured: 10, Calculated: vle.Some(20)}}
	for _, c := range []struct {
		name      string
		diagnosis diagnosis
		fit       *vle.Fit
		// want is a pattern for the cause and the reason of the new failure, or "" for none.
		want string
	}{
		{name: "all is well", fit: good},
		{name: "a wild fit", fit: wild, want: "^absurd it is absurd, since it misses most points, typically by a factor of 2 in P; check the units"},
		{name: "impossible data", diagnosis: diagnosis{impossibility: "too high"}, fit: wild,
			want: "^absurd it is absurd, since too high; check"},
		{name: "a slip", diagnosis: diagnosis{slip: "a unit", impossibility: "too high"}, fit: good,
			want: "^absurd the data .* read: a unit$"},
		{name: "a failure", diagnosis: diagnosis{impossibility: "too high"}, fit: failedFit(vle.NoSolution)},
		{name: "a failure with a slip", diagnosis: diagnosis{slip: "a unit"}, fit: failedFit(vle.NoSolution),
			want: "^no-solution why; a unit$"},
	} {
		got := c.diagnosis.failureOf(c.fit)
		expect.Same(t, c.name+", failed", got != nil, c.want != "")
		if got != nil && !testkit.Matches(c.want, string(got.Cause)+" "+got.Reason) {
			t.Errorf("%s: %+v", c.name, *got)
		}
	}
}

func TestWhichDataAreDiagnosed(t *testing.T) {
	missing := func(miss float64) *vle.Fit {
		f := fitOf(thermo.NRTL, light, heavy)
		f.Miss = miss
		return f
	}
	for _, c := range []struct {
		name             string
		kind             vle.Kind
		factorOnP        float64
		fits             []*vle.Fit
		slip, impossible bool
	}{
		{name: "bar, and every fit is poor", kind: kinds.Binary, factorOnP: 0.01, fits: []*vle.Fit{missing(20)}, slip: true},
		{name: "bar, and there is no solution", kind: kinds.Binary, factorOnP: 0.01,
			fits: []*vle.Fit{failedFit(vle.NoSolution)}, slip: true},
		{name: "bar, but one fit is not poor", kind: kinds.Binary, factorOnP: 0.01, fits: []*vle.Fit{missing(20), missing(1)}},
		{name: "bar, but the time ran out", kind: kinds.Binary, factorOnP: 0.01, fits: []*vle.Fit{failedFit(vle.Stopped)}},
		{name: "mmHg, however good the fit", kind: kinds.Binary, factorOnP: 7.50062,
			fits: []*vle.Fit{missing(0)}, slip: true, impossible: true},
		{name: "good data and a poor fit", kind: kinds.Binary, factorOnP: 1, fits: []*vle.Fit{missing(20)}},
		{name: "a trace solute", kind: kinds.Dilute, factorOnP: 7.50062, fits: []*vle.Fit{missing(20)}},
		{name: "a pure compound", kind: kinds.VaporPressure, factorOnP: 7.50062, fits: []*vle.Fit{missing(20)}},
	} {
		pool := binaryPool(raoultSet("a", c.factorOnP))
		pool.Kind = c.kind
		attempts := lists.Map(c.fits, func(f *vle.Fit) attempt { return attempt{Request: kinds.Request{Pool: pool, Model: "nrtl"}, fit: f} })
		got := fitterOf(pool, methodWith()).diagnose(t.Context(), attempts)
		expect.Same(t, c.name, [2]bool{got.slip != "", got.impossibility != ""}, [2]bool{c.slip, c.impossible})
	}
}

// The limits are those of docs/joint-fits.md: 15% in hE; and in P, twice the miss without the other data, and 2.5%.
func TestConflicts(t *testing.T) {
	missing := func(percentInP, percentInHE float64) *vle.Fit {
		return &vle.Fit{Statistics: []vle.Statistic{
			{Variable: vle.VarP, AADPercent: vle.Some(percentInP)},
			{Variable: vle.VarHE, AADPercent: vle.Some(percentInHE)},
		}}
	}
	for _, c := range []struct {
		name               string
		pool               *vle.Pool
		joint, ownKindOnly *vle.Fit
		worsened           bool
		want               []string
	}{
		{name: "none", pool: binaryPool(), joint: missing(3, 14), ownKindOnly: missing(2, 0)},
		{name: "hE", pool: binaryPool(), joint: missing(3, 16), ownKindOnly: missing(2, 0),
			want: []string{"warning.*it misses by 16% in hE; the model.*fit.weights$"}},
		{name: "P", pool: binaryPool(), joint: missing(3, 0), ownKindOnly: missing(1, 0), worsened: true,
			want: []string{"to 3% in P, against 1% in P"}},
		{name: "nothing to compare with", pool: binaryPool(), joint: missing(3, 0), ownKindOnly: failedFit(vle.TooFewPoints)},
		{name: "a trace solute", pool: dilutePool(), joint: missing(0, 16), ownKindOnly: missing(0, 0),
			want: []string{"fit.weights or dilute.with_binaries$"}},
	} {
		g := fitterOf(c.pool, methodWith())
		g.judgeConflict(c.joint, c.ownKindOnly)
		expectProblems(t, c.name, g.Problems, c.want...)
		expect.Same(t, c.name+", flagged", c.joint.Has(vle.FlagConflict), c.want != nil)
		expect.Same(t, c.name+", worsened", c.joint.WorsenedByJoinedData, c.worsened)
	}
}

// The VLE are ideal. Limiting activity coefficients of 1 agree with them; heavily weighted ones of 1.5 do not.
func TestTheFitWithoutJoinedDataIsKeptWhereItIsBetter(t *testing.T) {
	withGammas := func(gamma float64, set *vle.Dataset) *vle.Pool {
		gammas := emptySet("gammas", kinds.InfiniteDilution)
		for _, x1 := range []float64{0, 1} {
			addPoint(gammas, vle.InfiniteDilution, vle.Values{TK: exact(350), X: binaryX(x1), GammaInf: exact(gamma)})
		}
		return binaryPool(set, gammas)
	}
	method := only(vle.ObjectiveScaled, methodWith())
	method.Fit.Weights = map[vle.Kind]float64{kinds.InfiniteDilution: 100}

	got := run(t, method, withGammas(1, raoultSet("a", 1)))[0]
	expect.List(t, "in agreement", labels(got.Fits), "nrtl fitted scaled recommended")
	got = run(t, method, withGammas(1.5, raoultSet("a", 1)))[0]
	expect.List(t, "in conflict", labels(got.Fits), "nrtl fitted scaled", "nrtl fitted-vle scaled recommended")
	expectProblems(t, "in conflict", got.Problems, "warning.*the other data raise its deviation")
	expect.Same(t, "the second fit is a full one", got.Fits[1].LeftOutPercent.OK, true)
	got = run(t, method, withGammas(1, emptySet("a", kinds.Binary)))[0]
	expect.List(t, "the VLE alone cannot be fitted", labels(got.Fits), "nrtl fitted scaled recommended")
}

func TestATraceSoluteKeepsBothFits(t *testing.T) {
	pool, method := dilutePool(), only(vle.ObjectiveScaled, methodWith())
	method.Dilute.WithBinaries = true
	gammas := &vle.Dataset{Kind: kinds.InfiniteDilution, Components: pool.Components()[:2]}
	addPoint(gammas, vle.InfiniteDilution, vle.Values{TK: exact(350), X: binaryX(0), GammaInf: exact(1)})
	pool.Known.Binaries = []vle.Binary{{Pool: &vle.Pool{Compounds: pool.Compounds[:2], Sets: []*vle.Dataset{gammas}}}}
	fits := run(t, method, pool)[0].Fits
	expect.List(t, "fits", lists.Map(fits, func(f *vle.Fit) string { return f.ParameterSet }), "fitted", "fitted-dilute")
	expect.Same(t, "the second fit is a full one", fits[1].LeftOutPercent.OK, true)
}

// The synthetic compounds have no critical constants, so Peng-Robinson always fails.
func TestGuestsOfThePoolAtLowPressure(t *testing.T) {
	for _, c := range []struct {
		name            string
		objective       vle.Objective
		models          string
		withOtherSet    bool
		low, high       []string
		guestIsExcluded bool
	}{
		{name: "the activity model covers all", objective: vle.ObjectiveScaled, models: "nrtl", high: []string{"info.*no pr fit"}},
		{name: "it covers some", objective: vle.ObjectiveScaled, models: "nrtl", withOtherSet: true, high: []string{"error.*no pr fit"}},
		{name: "a plain objective takes no guest", objective: vle.ObjectiveBubble, models: "nrtl", high: []string{"error"}, guestIsExcluded: true},
		{name: "the activity model fails", objective: vle.ObjectiveScaled, models: "uniquac",
			low: []string{"warning.*no uniquac fit"}, high: []string{"error"}, guestIsExcluded: true},
	} {
		guest := raoultSet("guest", 1)
		guest.HighPressure = true
		low, high := binaryPool(), binaryPool(guest)
		low.Guests = []*vle.Dataset{guest.Excluding("an outdated version")}
		high.HighPressure = true
		if c.withOtherSet {
			high.Sets = append(high.Sets, raoultSet("other", 1))
		}
		got := run(t, only(c.objective, methodWith(c.models)), high, low)
		expectProblems(t, c.name+", high", got[0].Problems, c.high...)
		expectProblems(t, c.name+", low", got[1].Problems, c.low...)
		expect.Same(t, c.name+", excluded", got[0].Pool.Sets[0].Excluded != "", c.guestIsExcluded)
		expect.Same(t, c.name+", for comparison", got[0].Fits[0].ForComparisonOnly, strings.HasPrefix(c.high[0], "info"))
		expect.Same(t, c.name+", sets at low pressure", len(got[1].Pool.Sets), 0)
	}
}

func TestATernaryAtHighPressure(t *testing.T) {
	pool := &vle.Pool{Kind: kinds.Ternary, HighPressure: true, Compounds: dilutePool().Compounds, Sets: []*vle.Dataset{{ID: "a"}}}
	got := run(t, methodWith(), pool)[0]
	expectProblems(t, "alone", got.Problems, "error.*only binaries can be modeled")
	expect.Same(t, "sets in use", len(got.Pool.Used()), 0)
	got = fitterOf(pool, methodWith()).compareEquationsOfState(t.Context(), pool.Sets)
	expectProblems(t, "as a fitted guest", got.Problems)
	expect.Same(t, "sets in use as a fitted guest", len(got.Pool.Used()), 1)
}

func TestEquationsOfState(t *testing.T) {
	compounds := []*vle.Compound{testkit.Compound("CO2"), testkit.Compound("ethanol")}
	equation, _, err := testkit.Catalog().EquationOfState(cubic.PSRK, catalog.Published, false, compounds...)
	testkit.Check(t, err)
	components := vle.ComponentsOf(compounds)
	psrk := vle.Model{Name: "psrk", ParameterSet: "published", Components: components, Equation: vle.EquationOfState{Cubic: equation}, Cautions: []string{"a caution"}}
	set := &vle.Dataset{ID: "a", Kind: kinds.Binary, Components: components}
	addPoint(set, vle.Boiling, vle.Values{TK: exact(313), PkPa: exact(4000), X: binaryX(0.25), Y: binaryX(0.99)})
	noConstants := lists.Map(compounds, withoutPsat)
	const caution, scored = "warning.*psrk: a caution", "psrk published flash"

	for _, c := range []struct {
		name, models   string
		compounds      []*vle.Compound
		fits, problems []string
	}{
		{name: "by default one success is enough", compounds: noConstants, fits: []string{scored},
			problems: []string{caution, "info.*no pr fit"}},
		{name: "both by name", models: "pr psrk", compounds: noConstants,
			fits: []string{"pr fitted flash missing-constants", "pr fitted flash a missing-constants", scored}, problems: []string{caution, "error.*no pr fit"}},
		{name: "only PSRK", models: "psrk", compounds: noConstants, fits: []string{scored}, problems: []string{caution}},
	} {
		pool := &vle.Pool{Kind: kinds.Binary, HighPressure: true, Compounds: c.compounds, Sets: []*vle.Dataset{set}}
		pool.Known.Alternatives = []vle.Model{psrk}
		method := methodWith(strings.Fields(c.models)...)
		method.PerDataset = true
		got := run(t, method, pool)[0]
		expect.List(t, c.name, labels(got.Fits), c.fits...)
		expectProblems(t, c.name, got.Problems, c.problems...)
		expect.Same(t, c.name+", sets in use", len(got.Pool.Used()), 1)
	}

	empty := &vle.Pool{Kind: kinds.Binary, HighPressure: true, Compounds: compounds, Sets: []*vle.Dataset{{ID: "a", Components: components}}}
	empty.Known.Problems = []vle.Problem{{Message: "of the library"}}
	want := []string{"warning.*no pr fit of this set alone", "error: of the library", "error.*no pr fit: too few points"}
	method := methodWith("pr")
	expectProblems(t, "no points", run(t, method, empty)[0].Problems, want[1:]...)
	method.PerDataset = true
	expectProblems(t, "no points, with own fits", run(t, method, empty)[0].Problems, want...)
}
