package objective

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestFreeParametersAndStartsOfAFiniteFit(t *testing.T) {
	vleOnly := Evidence{VLE: true}
	for name, c := range map[string]struct {
		objective                    *Objective
		spanK                        float64
		options                      settings.Fit
		evidence                     Evidence
		free, starts, restraintCount int
	}{
		"plain":                        {objective: bubble, spanK: 50, free: 2, starts: 32},
		"plain, with c":                {objective: bubble, options: settings.Fit{FreeC: true}, free: 3, starts: 48},
		"plain, with slopes over 5 K":  {objective: bubble, spanK: 5, options: settings.Fit{FreeAT: true}, free: 4, starts: 64},
		"plain, with slopes under 5 K": {objective: bubble, spanK: 4.9, options: settings.Fit{FreeAT: true}, free: 2, starts: 32},
		"scaled, under 10 K":           {objective: scaled, spanK: 9.9, evidence: vleOnly, free: 3, starts: 8, restraintCount: 3},
		"scaled, over 10 K":            {objective: scaled, spanK: 10, evidence: vleOnly, free: 5, starts: 8, restraintCount: 3},
		"scaled, with slopes over 5 K": {
			objective: scaled, spanK: 5, options: settings.Fit{FreeAT: true}, evidence: vleOnly, free: 5, starts: 8, restraintCount: 3,
		},
		"scaled, with slopes under 5 K": {
			objective: scaled, spanK: 4.9, options: settings.Fit{FreeAT: true}, evidence: vleOnly, free: 3, starts: 8, restraintCount: 3,
		},
		"scaled, with only enthalpies": {objective: scaled, evidence: Evidence{Enthalpies: true}, free: 5, starts: 8, restraintCount: 4},
	} {
		s := setupOf(formOf(binary), equimolar, equimolar)
		s.Regression.Blocks[0].Points[1].TK += c.spanK
		s.Options, s.Evidence = c.options, c.evidence
		c.objective.SetUpFinite(s)
		expect.Equal(t, name+": free parameters, starts and restraints",
			[]int{len(s.Liquid.Free), len(s.Liquid.StartPoints), len(s.Regression.Restraints)}, []int{c.free, c.starts, c.restraintCount})
		expect.Equal(t, name+": robust loss, and wide bounds",
			[]bool{s.Regression.Loss == fit.Robust{}, s.Liquid.Energies.Max > 12000}, []bool{c.objective.Restrained, c.objective.Restrained})
	}
}

func TestStartsOfARestrainedFit(t *testing.T) {
	s := setupOf(fit.NewLiquid(idealMixture(thermo.UNIQUAC, binary), binary, nil, firstPair), equimolar)
	s.Evidence.LargestLnGamma = 9
	s.Liquid.AllowSplit()
	scaled.SetUpFinite(s)
	const usual = 0.6 * rt
	want := slices.Concat(s.Liquid.SpreadStarts(8, vle.Interval{Min: -2 * usual, Max: 4 * usual}),
		s.Liquid.SpreadStarts(8, vle.Interval{Min: usual / 4, Max: 9 * usual}))
	expectNear(t, "starts of a binary that splits", slices.Concat(s.Liquid.StartPoints...), slices.Concat(want...)...)

	s = setupOf(formOf(ternary), equimolar)
	scaled.SetUpFinite(s)
	expect.Equal(t, "starts and remedies of two pairs", []int{len(s.Liquid.StartPoints), len(s.Regression.Remedies)}, []int{32, 2})
}

// Four times as many points as 20 make every restraint twice as strong.
func TestRestraintsGrowWithThePoints(t *testing.T) {
	rowsWith := func(points int, compounds []*vle.Compound, setUp func(Setup)) (rows []float64) {
		s := setupOf(formOf(compounds), slices.Repeat([][3]float64{equimolar}, points)...)
		s.Regression.Blocks[0].Residuals = fit.Residuals{Write: func(_, _ []float64) {}}
		s.Evidence.VLE = true
		setUp(s)
		s.Liquid.Mixture.Liquid.Pairs[1][0] = thermo.Pair{A: 8 * rt, C: 0.2}
		s.Liquid.Mixture.Liquid.Pairs[0][1].C = 0.2
		for _, restraint := range append(s.Regression.Restraints, s.Regression.Remedies[0].Restraint) {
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
		"plain, one liquid": {objective: bubble, liquid: formOf(binary, 1.9)},
		"plain, a split":    {objective: bubble, liquid: formOf(binary, 2.1), faults: flags{split}, wantTwoLiquids: true},
		"plain, an exploding end": {
			objective: bubble, liquid: exploding, faults: flags{split}, cautions: flags{unphysical}, wantTwoLiquids: true,
		},
		"scaled, one liquid":          {objective: scaled, liquid: formOf(binary, 1.9)},
		"scaled, a split":             {objective: scaled, liquid: formOf(binary, 2.1), faults: flags{split}, wantTwoLiquids: true},
		"a ternary splits from water": {objective: scaled, liquid: formOf(ternary, 0, 2.1), faults: flags{split}},
		"a ternary splits elsewhere":  {objective: scaled, liquid: formOf(ternary, 2.1, 0), faults: flags{split, unphysical}},
		"a measured split": {
			objective: scaled, liquid: formOf(binary, 2.1), allowed: true, measured: true, cautions: flags{split}, wantTwoLiquids: true,
		},
		"a measured split is lacking": {
			objective: scaled, liquid: formOf(binary, 1.9), allowed: true, measured: true, faults: flags{vle.FlagCannotSplit},
			wantTwoLiquids: true,
		},
		"an allowed split is lacking": {objective: scaled, liquid: formOf(binary, 1.9), allowed: true, wantTwoLiquids: true},
		"two gaps": {
			objective: scaled, liquid: twoGaps, allowed: true, faults: flags{unphysical}, cautions: flags{unphysical, split},
			wantTwoLiquids: true,
		},
	} {
		s := setupOf(c.liquid, equimolar)
		s.Evidence.TwoLiquids = c.measured
		if c.allowed {
			c.liquid.AllowSplit()
		}
		c.objective.SetUpFinite(s)
		expect.Equal(t, name+": faults", s.Regression.Faults(), c.faults)
		expect.Equal(t, name+": cautions", s.Regression.Cautions(), c.cautions)
		s.Regression.OnChosen()
		expect.Equal(t, name+": is reported with two liquids", c.liquid.Stable != nil, c.wantTwoLiquids)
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
			objective: scaled, binaries: map[fit.Pair]Evidence{secondPair: {}}, starts: 24, startTail: []float64{0.3, 0.3, 0, 0},
			unit: 0.02,
		},
	} {
		t.Run(name, func(t *testing.T) {
			liquid := formOf(ternary)
			regression := &fit.Regression{Form: liquid, Blocks: []fit.Block{must(c.objective.Trace(liquid, setsOf(ternary, points...)))}}
			c.objective.SetUpTrace(t.Context(), Setup{Regression: regression, Liquid: liquid, Options: settings.Fit{FreeAT: c.freeAT},
				Binaries: c.binaries})
			expect.Equal(t, "starts", len(liquid.StartPoints), c.starts)
			expect.Equal(t, "end of the last start", liquid.StartPoints[c.starts-1][4:], c.startTail)
			restrained := c.objective.Restrained
			expect.Equal(t, "robust loss, and wide bounds", []bool{regression.Loss == fit.Robust{}, liquid.Energies.Max > 12000},
				[]bool{restrained, restrained})

			// The first point is in pure water, where the solute then has ln γ = 2.
			setMargules(liquid.Mixture, firstPair, 2.1)
			setMargules(liquid.Mixture, secondPair, 2)
			expectNear(t, "first residual", rowsOf(regression.Blocks[0])[:1], 2/c.unit)
			expect.Equal(t, "cautions", regression.Cautions(), []vle.Flag{vle.FlagUnphysicalPair})
			if restrained {
				expect.Equal(t, "faults", regression.Faults(), []vle.Flag{vle.FlagUnphysicalPair})
			}
		})
	}

	empty := Setup{Regression: &fit.Regression{}, Liquid: formOf(ternary)}
	scaled.SetUpTrace(t.Context(), empty)
	expect.Equal(t, "restraints without any block", empty.Regression.Restraints, nil)
}
