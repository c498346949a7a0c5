package objective

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The centers and spreads that these tests expect are those of the table in docs/fitting.md.

var at300K = vle.Interval{Min: 300, Max: 300}

// setupOf returns the setup of a form with points at 300 K, at the given compositions.
func setupOf(liquid *fit.Liquid, compositions ...[3]float64) Setup {
	points := lists.Map(compositions, func(x [3]float64) fit.Point { return fit.Point{Rows: 1, TK: 300, Setting: x} })
	return Setup{Liquid: liquid, Problem: &fit.Regression{Form: liquid, Blocks: []fit.Block{{Points: points}}}}
}

var equimolar = [3]float64{0.5, 0.5}

// expectDerivatives compares a restraint's own derivatives with forward differences.
func expectDerivatives(t *testing.T, liquid *fit.Liquid, restraint fit.Restraint) {
	t.Helper()
	p := liquid.Values(liquid.Mixture)
	got := slices.Repeat([]float64{missing}, restraint.Rows*len(p))
	restraint.Write(make([]float64, restraint.Rows), got)
	squares := (&fit.Regression{Form: liquid, Restraints: []fit.Restraint{restraint}}).LeastSquares()
	squares.Numeric = true
	_, want := squares.Linearize(p)
	liquid.Set(p)
	for i := range want {
		testkit.Close(t, "derivative", got[i], want[i], 1e-5)
	}
}

func TestRestraintStrength(t *testing.T) {
	for points, want := range map[int]float64{2: 1, 20: 1, 80: 2, 500: 5} {
		half := fit.Block{Points: make([]fit.Point, points/2)}
		expectEqual(t, "strength", RestraintStrength(&fit.Regression{Blocks: []fit.Block{half, half}}), want)
	}
}

func TestShapeRestraint(t *testing.T) {
	for name, c := range map[string]struct {
		evidence Evidence
		widening float64
	}{
		"VLE":         {evidence: Evidence{VLE: true}, widening: 1},
		"enthalpies":  {evidence: Evidence{Enthalpies: true}, widening: 4},
		"two liquids": {evidence: Evidence{TwoLiquids: true}, widening: 4},
		"limiting γ":  {evidence: Evidence{LimitingGammas: true}, widening: 4},
	} {
		s := setupOf(formOf(binary))
		s.Evidence = c.evidence
		s.Liquid.Release(fit.Freedom{Slopes: true, NonRandomness: true})
		s.Liquid.Set([]float64{100, 200, 0.7 * thermo.GasConstantCal, -1.4 * thermo.GasConstantCal, 0.6})
		restraint := shapeRestraint(s, 3)
		expectNear(t, name, restraintRows(restraint), 3/c.widening, -6/c.widening, 3*math.Ln2/0.33)
		expectDerivatives(t, s.Liquid, restraint)
	}

	// UNIQUAC's spread is 0.6 times as wide. Only the pair that has enthalpies is widened.
	s := setupOf(fit.NewLiquid(idealMixture(thermo.UNIQUAC, ternary), ternary, nil, firstPair, secondPair))
	s.Binaries = map[fit.Pair]Evidence{secondPair: {Enthalpies: true}}
	s.Liquid.Release(fit.Freedom{Slopes: true})
	s.Liquid.Set(slices.Repeat([]float64{0.6 * 0.7 * thermo.GasConstantCal}, 8))
	expectNear(t, "a solute with one binary", restraintRows(shapeRestraint(s, 1)), 1, 1, 0.25, 0.25)
}

func TestThetaRestraint(t *testing.T) {
	// With τ21 = 6 alone, NRTL has ln γ1∞ = 6, and a smaller ln γ2∞.
	lopsided := idealMixture(thermo.NRTL, binary)
	lopsided.Liquid.Pairs[1][0].A = 6 * rt
	for name, c := range map[string]struct {
		model          thermo.Model
		theta          [2]float64
		largestLnGamma float64
		estimate       *thermo.Mixture
		want           []float64
	}{
		"within the usual range": {model: thermo.NRTL, theta: [2]float64{-2.9, 3.9}, want: []float64{0, 0}},
		"beyond it":              {model: thermo.NRTL, theta: [2]float64{-3.5, 5}, want: []float64{-3, 6}},
		"UNIQUAC":                {model: thermo.UNIQUAC, theta: [2]float64{0.6 * -3.5, 0.6 * 5}, want: []float64{-3, 6}},
		"the data expect more":   {model: thermo.NRTL, theta: [2]float64{5, 7}, largestLnGamma: 6, want: []float64{0, 6}},
		"the estimate does":      {model: thermo.NRTL, theta: [2]float64{6.5, 7}, estimate: lopsided, want: []float64{3, 6}},
	} {
		s := setupOf(fit.NewLiquid(idealMixture(c.model, binary), binary, nil, firstPair))
		s.Evidence.LargestLnGamma, s.Estimate = c.largestLnGamma, c.estimate
		s.Liquid.Release(fit.Freedom{Slopes: true})
		s.Liquid.Set([]float64{c.theta[0] * rt, c.theta[1] * rt, 0, 0})
		restraint := thetaRestraint(s, 300, 3)
		expectNear(t, name, restraintRows(restraint), c.want...)
		expectDerivatives(t, s.Liquid, restraint)
	}
}

// lopsidedLnGamma is ln γ1 of binary NRTL with c = 0.3 and τ12 = 0, from the model's equation.
func lopsidedLnGamma(tau21, x1 float64) float64 {
	g := math.Exp(-0.3 * tau21)
	return (1 - x1) * (1 - x1) * tau21 * math.Pow(g/(x1+(1-x1)*g), 2)
}

// With τ12 = 0, ln γ1 at its end is τ21. The points always see the other end.
func TestUnseenEnd(t *testing.T) {
	margulesFrom := func(tau21, x1 float64) float64 { return lopsidedLnGamma(tau21, x1) / ((1 - x1) * (1 - x1)) }
	for name, c := range map[string]struct {
		tau21, leastX1 float64
		estimate       *thermo.Mixture
		// want is by how much the end lies outside its plausible range; nil if the data see it.
		want       []float64
		unphysical bool
	}{
		"seen":                   {tau21: 8, leastX1: 0.019},
		"just unseen":            {tau21: 10, leastX1: 0.02, want: []float64{10 - 1.25*margulesFrom(10, 0.02) - 1}, unphysical: true},
		"plausible":              {tau21: 2, leastX1: 0.2, want: []float64{0}},
		"too high":               {tau21: 4, leastX1: 0.2, want: []float64{4 - 1.25*margulesFrom(4, 0.2) - 1}},
		"over twice too high":    {tau21: 4.7, leastX1: 0.2, want: []float64{4.7 - 1.25*margulesFrom(4.7, 0.2) - 1}, unphysical: true},
		"anchored at 0.3":        {tau21: 8, leastX1: 0.6, want: []float64{8 - 1.25*margulesFrom(8, 0.3) - 1}, unphysical: true},
		"near the estimate":      {tau21: 8, leastX1: 0.2, estimate: margules(binary, 6.6), want: []float64{8 - 6.6 - 0.75}},
		"far above the estimate": {tau21: 8, leastX1: 0.2, estimate: margules(binary, 6.4), want: []float64{8 - 6.4 - 0.75}, unphysical: true},
	} {
		s := setupOf(formOf(binary), [3]float64{c.leastX1, 1 - c.leastX1}, [3]float64{0.999, 0.001}, [3]float64{1, 0})
		// Neither an enthalpy nor a point without residuals sees an end.
		nearEnd := [3]float64{0.001, 0.999}
		s.Problem.Blocks = append(s.Problem.Blocks, fit.Block{Points: []fit.Point{{Rows: 1, Aside: true, Setting: nearEnd}, {Setting: nearEnd}}})
		s.Estimate = c.estimate
		s.Liquid.Set([]float64{0, c.tau21 * rt})
		restraint := unseenEndRestraint(s, 300, 3)
		expectNear(t, name, restraintRows(restraint), lists.Map(c.want, func(excess float64) float64 { return 3 * excess / 0.25 })...)
		expectEqual(t, name+": needs differences", restraint.Numeric, c.want != nil)
		expectEqual(t, name+": unphysical", hasImplausibleEnd(s, 300), c.unphysical)
	}

	s := setupOf(formOf(binary), equimolar)
	s.Liquid.Set([]float64{0, -3 * rt})
	end := diluteEnds(s, 300)[0]
	expectNear(t, "above the range of a negative ln γ, with half the leeway",
		[]float64{end.implausibility(&s.Liquid.Mixture.Liquid, 300, 0.5)}, -3-0.875*margulesFrom(-3, 0.3)-0.5)

	nearEdges := setupOf(formOf(ternary), [3]float64{0.001, 0.001, 0.998}, [3]float64{0.998, 0.001, 0.001})
	expectEqual(t, "unseen ends of two pairs of a ternary", unseenEndRestraint(nearEdges, 300, 1).Rows, 4)
}

// With τ12 = 0 and τ21 = 2, NRTL has ln γ1∞ = 2 and ln γ2∞ = 2 exp(−0.6).
func TestUnmeasuredEndRestraint(t *testing.T) {
	second := 2 * math.Exp(-0.6)
	firstEnd := [3]float64{traceX, 1}
	for name, c := range map[string]struct {
		measured [][3]float64
		estimate *thermo.Mixture
		want     []float64
	}{
		"both measured":      {measured: [][3]float64{equimolar}, want: []float64{0, 0}},
		"near the estimate":  {measured: [][3]float64{firstEnd}, estimate: margules(binary, 3), want: []float64{0, (second - 3) / 0.5}},
		"near the other end": {measured: [][3]float64{firstEnd}, want: []float64{0, second - 2}},
		"near ideal":         {want: []float64{2, second}},
	} {
		s := setupOf(formOf(binary), c.measured...)
		s.Estimate = c.estimate
		s.Liquid.Set([]float64{0, 2 * rt})
		expectNear(t, name, restraintRows(unmeasuredEndRestraint(s, 300)), c.want...)
	}
}

// The least stability is 1 − a/2, so an estimate nearly splits from a = 1.8. The second pair has water.
func TestMisciblePairs(t *testing.T) {
	for name, c := range map[string]struct {
		estimate *thermo.Mixture
		binaries map[fit.Pair]Evidence
		want     []fit.Pair
	}{
		"without an estimate, water may split": {want: []fit.Pair{firstPair}},
		"the estimate decides":                 {estimate: margules(ternary, 1.83, 1.79), want: []fit.Pair{secondPair}},
		"the data overrule it": {
			estimate: margules(ternary, 3, 1), binaries: map[fit.Pair]Evidence{firstPair: {VLE: true}, secondPair: {VLE: true, TwoLiquids: true}},
			want: []fit.Pair{firstPair},
		},
		"enthalpies do not": {binaries: map[fit.Pair]Evidence{secondPair: {Enthalpies: true}}, want: []fit.Pair{firstPair}},
	} {
		s := Setup{Liquid: formOf(ternary), Estimate: c.estimate, Binaries: c.binaries}
		expectEqual(t, name, misciblePairs(s, vle.Interval{Min: 300, Max: 400}), c.want)
	}
	waterFirst := Setup{Liquid: formOf([]*vle.Compound{ternary[2], ternary[0]})}
	expectEqual(t, "with water first", misciblePairs(waterFirst, at300K), nil)
}

// The least stability is 1 − a/2, and a is 0.75 times as large at 400 K. The grid of stabilities is good to 1%.
func TestOneLiquidRemedy(t *testing.T) {
	liquid := formOf(ternary, 2.2, 4)
	remedy := oneLiquidRemedy(liquid, liquid.Pairs, vle.Interval{Min: 300, Max: 400}, 3)
	got := restraintRows(remedy.Restraint)
	for i, stability := range []float64{-0.1, 0.175, -1, -0.5} {
		testkit.Near(t, "shortfall", got[i]*0.002/3, max(0, 0.02-stability), 0.006*(1-stability))
	}
	expectEqual(t, "rows", len(got), 4)
	expectEqual(t, "allowance", remedy.Allowance, 0.25)
}

func TestFreeParametersAndStartsOfAFiniteFit(t *testing.T) {
	vleOnly := Evidence{VLE: true}
	for name, c := range map[string]struct {
		objective                    *Objective
		spanK                        float64
		options                      settings.Fit
		evidence                     Evidence
		free, starts, restraintCount int
	}{
		"plain":                         {objective: bubble, spanK: 50, free: 2, starts: 32},
		"plain, with c":                 {objective: bubble, options: settings.Fit{FreeC: true}, free: 3, starts: 48},
		"plain, with slopes over 5 K":   {objective: bubble, spanK: 5, options: settings.Fit{FreeAT: true}, free: 4, starts: 64},
		"plain, with slopes under 5 K":  {objective: bubble, spanK: 4.9, options: settings.Fit{FreeAT: true}, free: 2, starts: 32},
		"scaled, under 10 K":            {objective: scaled, spanK: 9.9, evidence: vleOnly, free: 3, starts: 8, restraintCount: 3},
		"scaled, over 10 K":             {objective: scaled, spanK: 10, evidence: vleOnly, free: 5, starts: 8, restraintCount: 3},
		"scaled, with slopes over 5 K":  {objective: scaled, spanK: 5, options: settings.Fit{FreeAT: true}, evidence: vleOnly, free: 5, starts: 8, restraintCount: 3},
		"scaled, with slopes under 5 K": {objective: scaled, spanK: 4.9, options: settings.Fit{FreeAT: true}, evidence: vleOnly, free: 3, starts: 8, restraintCount: 3},
		"scaled, with only enthalpies":  {objective: scaled, evidence: Evidence{Enthalpies: true}, free: 5, starts: 8, restraintCount: 4},
	} {
		s := setupOf(formOf(binary), equimolar, equimolar)
		s.Problem.Blocks[0].Points[1].TK += c.spanK
		s.Options, s.Evidence = c.options, c.evidence
		c.objective.SetUpFinite(s)
		expectEqual(t, name+": free parameters, starts and restraints",
			[]int{len(s.Liquid.Free), len(s.Liquid.From), len(s.Problem.Restraints)}, []int{c.free, c.starts, c.restraintCount})
		expectEqual(t, name+": robust loss, and wide bounds",
			[]bool{s.Problem.Loss == fit.Robust{}, s.Liquid.Energies.Max > 12000}, []bool{c.objective.Restrained, c.objective.Restrained})
	}
}

func TestStartsOfARestrainedFit(t *testing.T) {
	s := setupOf(fit.NewLiquid(idealMixture(thermo.UNIQUAC, binary), binary, nil, firstPair), equimolar)
	s.Evidence.LargestLnGamma = 9
	s.Liquid.AllowSplit()
	scaled.SetUpFinite(s)
	const usual = 0.6 * rt
	want := slices.Concat(s.Liquid.Spread(8, vle.Interval{Min: -2 * usual, Max: 4 * usual}), s.Liquid.Spread(8, vle.Interval{Min: usual / 4, Max: 9 * usual}))
	expectNear(t, "starts of a binary that splits", slices.Concat(s.Liquid.From...), slices.Concat(want...)...)

	s = setupOf(formOf(ternary), equimolar)
	scaled.SetUpFinite(s)
	expectEqual(t, "starts and remedies of two pairs", []int{len(s.Liquid.From), len(s.Problem.Remedies)}, []int{32, 2})
}

// Four times as many points as 20 make every restraint twice as strong.
func TestRestraintsGrowWithThePoints(t *testing.T) {
	rowsWith := func(points int, compounds []*vle.Compound, setUp func(Setup)) (rows []float64) {
		s := setupOf(formOf(compounds), slices.Repeat([][3]float64{equimolar}, points)...)
		s.Problem.Blocks[0].Residuals = fit.Residuals{Write: func(_, _ []float64) {}}
		s.Evidence.VLE = true
		setUp(s)
		s.Liquid.Mixture.Liquid.Pairs[1][0] = thermo.Pair{A: 8 * rt, C: 0.2}
		s.Liquid.Mixture.Liquid.Pairs[0][1].C = 0.2
		for _, restraint := range append(s.Problem.Restraints, s.Problem.Remedies[0].Restraint) {
			own := restraintRows(restraint)
			if floats.Norm(own, 2) == 0 {
				t.Error("a restraint is at rest, and so shows nothing")
			}
			rows = append(rows, own...)
		}
		return rows
	}
	doubled := func(r float64) float64 { return 2 * r }
	expectNear(t, "binary", rowsWith(80, binary, scaled.SetUpFinite), lists.Map(rowsWith(20, binary, scaled.SetUpFinite), doubled)...)
	setUpTrace := func(s Setup) { scaled.SetUpTrace(t.Context(), s) }
	expectNear(t, "trace", rowsWith(80, ternary, setUpTrace), lists.Map(rowsWith(20, ternary, setUpTrace), doubled)...)
}

func TestFaultsAndCautionsOfAFiniteFit(t *testing.T) {
	type flags = []vle.Flag
	const split, unphysical = vle.FlagLiquidSplit, vle.FlagUnphysicalPair
	twoGaps, exploding := formOf(binary), formOf(binary)
	giveTwoGaps(twoGaps.Mixture)
	exploding.Set([]float64{0, 8 * rt})
	for name, c := range map[string]struct {
		objective *Objective
		liquid    *fit.Liquid
		// allowed means that the form may split from the start, and measured that two liquids were measured.
		allowed, measured bool
		faults, cautions  flags
		wantTwoLiquids    bool
	}{
		"plain, one liquid":           {objective: bubble, liquid: formOf(binary, 1.9)},
		"plain, a split":              {objective: bubble, liquid: formOf(binary, 2.1), faults: flags{split}, wantTwoLiquids: true},
		"plain, an exploding end":     {objective: bubble, liquid: exploding, faults: flags{split}, cautions: flags{unphysical}, wantTwoLiquids: true},
		"scaled, one liquid":          {objective: scaled, liquid: formOf(binary, 1.9)},
		"scaled, a split":             {objective: scaled, liquid: formOf(binary, 2.1), faults: flags{split}, wantTwoLiquids: true},
		"a ternary splits from water": {objective: scaled, liquid: formOf(ternary, 0, 2.1), faults: flags{split}},
		"a ternary splits elsewhere":  {objective: scaled, liquid: formOf(ternary, 2.1, 0), faults: flags{split, unphysical}},
		"a measured split":            {objective: scaled, liquid: formOf(binary, 2.1), allowed: true, measured: true, cautions: flags{split}, wantTwoLiquids: true},
		"a measured split is lacking": {objective: scaled, liquid: formOf(binary, 1.9), allowed: true, measured: true, faults: flags{vle.FlagCannotSplit}, wantTwoLiquids: true},
		"an allowed split is lacking": {objective: scaled, liquid: formOf(binary, 1.9), allowed: true, wantTwoLiquids: true},
		"two gaps":                    {objective: scaled, liquid: twoGaps, allowed: true, faults: flags{unphysical}, cautions: flags{unphysical, split}, wantTwoLiquids: true},
	} {
		s := setupOf(c.liquid, equimolar)
		s.Evidence.TwoLiquids = c.measured
		if c.allowed {
			c.liquid.AllowSplit()
		}
		c.objective.SetUpFinite(s)
		expectEqual(t, name+": faults", s.Problem.Faults(), c.faults)
		expectEqual(t, name+": cautions", s.Problem.Cautions(), c.cautions)
		s.Problem.Chosen()
		expectEqual(t, name+": is reported with two liquids", c.liquid.Stable != nil, c.wantTwoLiquids)
	}
}

// A Margules solvent has ln γ = a in the pure solute. The second solvent is water.
func TestPureSoluteRestraint(t *testing.T) {
	energies := []float64{3 * 0.5 * rt / 4000, 3 * 0.5 * rt / 4000, 3 * 2 * rt / 4000, 3 * 2 * rt / 4000}
	for name, c := range map[string]struct {
		estimate *thermo.Mixture
		binaries map[fit.Pair]Evidence
		want     []float64
	}{
		"without an estimate": {want: []float64{3 * (1 - 0.5) / 0.5, 3 * (4 - 2.3) / 0.8}},
		"with an estimate":    {estimate: margules(ternary, 2, 3), want: []float64{3 * (1 - 2) / 0.5, 3 * (4 - 3) / 0.8}},
		"measured in water":   {binaries: map[fit.Pair]Evidence{firstPair: {VLE: true}, secondPair: {RichInFirst: true}}, want: []float64{3, 0}},
	} {
		s := Setup{Liquid: formOf(ternary, 1, 4), Estimate: c.estimate, Binaries: c.binaries}
		s.Liquid.Release(fit.Freedom{NonRandomness: true})
		expectNear(t, name, restraintRows(pureSoluteRestraint(s, 300, 3)), slices.Concat(c.want, energies)...)
	}
}

// Three spreads reach down to ln γ = −1 for the first solvent, and up to 4.7 for water.
func TestUnphysicalSolute(t *testing.T) {
	for name, c := range map[string]struct {
		inFirst, inWater float64
		estimate         *thermo.Mixture
		binaries         map[fit.Pair]Evidence
		want             bool
	}{
		"within three spreads":         {inFirst: -0.9, inWater: 4.6},
		"too low in the first solvent": {inFirst: -1.1, inWater: 4.6, want: true},
		"too high in water":            {inWater: 4.8, binaries: map[fit.Pair]Evidence{firstPair: {RichInFirst: true}}, want: true},
		"high, but measured":           {inWater: 4.8, binaries: map[fit.Pair]Evidence{secondPair: {RichInFirst: true}}},
		"a split that is not expected": {inFirst: 2.1, inWater: 3, estimate: margules(ternary, 1.5, 3), want: true},
	} {
		s := setupOf(formOf(ternary, c.inFirst, c.inWater), equimolar)
		s.Estimate, s.Binaries = c.estimate, c.binaries
		expectEqual(t, name, hasUnphysicalSolute(s), c.want)
	}
}

// Twelve points meet an ideal solute exactly, so the scatter is its least value.
func TestSetUpOfATraceFit(t *testing.T) {
	var points []vle.Point
	for i := range 12 {
		points = append(points, dilutePoint(0.08*float64(i), vle.Exact(1.5)))
	}
	for name, c := range map[string]struct {
		objective *Objective
		freeAT    bool
		binaries  map[fit.Pair]Evidence
		starts    int
		// startTail is what follows the four energies in each start, and unit is what a residual is divided by.
		startTail []float64
		unit      float64
	}{
		"plain":              {objective: lnAlpha, starts: 80, startTail: []float64{}, unit: math.Sqrt(12)},
		"plain, with slopes": {objective: lnAlpha, freeAT: true, starts: 160, startTail: []float64{0, 0, 0, 0}, unit: math.Sqrt(12)},
		"scaled":             {objective: scaled, starts: 80, startTail: []float64{0.3, 0.3}, unit: 1e-5},
		"scaled, with one binary": {
			objective: scaled, binaries: map[fit.Pair]Evidence{secondPair: {}}, starts: 24, startTail: []float64{0.3, 0.3, 0, 0}, unit: 0.02,
		},
	} {
		t.Run(name, func(t *testing.T) {
			liquid := formOf(ternary)
			regression := &fit.Regression{Form: liquid, Blocks: []fit.Block{must(c.objective.Trace(liquid, setsOf(ternary, points...)))}}
			c.objective.SetUpTrace(t.Context(), Setup{Problem: regression, Liquid: liquid, Options: settings.Fit{FreeAT: c.freeAT}, Binaries: c.binaries})
			expectEqual(t, "starts", len(liquid.From), c.starts)
			expectEqual(t, "end of the last start", liquid.From[c.starts-1][4:], c.startTail)
			restrained := c.objective.Restrained
			expectEqual(t, "robust loss, and wide bounds", []bool{regression.Loss == fit.Robust{}, liquid.Energies.Max > 12000}, []bool{restrained, restrained})

			// The first point is in pure water, where the solute then has ln γ = 2.
			setMargules(liquid.Mixture, firstPair, 2.1)
			setMargules(liquid.Mixture, secondPair, 2)
			expectNear(t, "first residual", rowsOf(regression.Blocks[0])[:1], 2/c.unit)
			expectEqual(t, "cautions", regression.Cautions(), []vle.Flag{vle.FlagUnphysicalPair})
			if restrained {
				expectEqual(t, "faults", regression.Faults(), []vle.Flag{vle.FlagUnphysicalPair})
			}
		})
	}

	empty := Setup{Problem: &fit.Regression{}, Liquid: formOf(ternary)}
	scaled.SetUpTrace(t.Context(), empty)
	expectEqual(t, "restraints without any block", empty.Problem.Restraints, nil)
}
