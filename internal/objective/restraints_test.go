package objective

import (
	"math"
	"slices"
	"testing"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The centers and spreads that these tests expect are those of the table in docs/fitting.md.

var at300K = vle.Interval{Min: 300, Max: 300}

// setupOf returns the setup of a form with points at 300 K, at the given compositions.
func setupOf(liquid *fit.Liquid, compositions ...[3]float64) Setup {
	points := lists.Map(compositions, func(x [3]float64) fit.Point { return fit.Point{Rows: 1, TK: 300, Setting: x} })
	return Setup{Liquid: liquid, Regression: &fit.Regression{Form: liquid, Blocks: []fit.Block{{Points: points}}}}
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
		expect.Equal(t, "strength", RestraintStrength(&fit.Regression{Blocks: []fit.Block{half, half}}), want)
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
			estimate: margules(ternary, 3, 1), binaries: map[fit.Pair]Evidence{firstPair: {VLE: true},
				secondPair: {VLE: true, TwoLiquids: true}},
			want: []fit.Pair{firstPair},
		},
		"enthalpies do not": {binaries: map[fit.Pair]Evidence{secondPair: {Enthalpies: true}}, want: []fit.Pair{firstPair}},
	} {
		s := Setup{Liquid: formOf(ternary), Estimate: c.estimate, Binaries: c.binaries}
		expect.Equal(t, name, misciblePairs(s, vle.Interval{Min: 300, Max: 400}), c.want)
	}
	waterFirst := Setup{Liquid: formOf([]*vle.Compound{ternary[2], ternary[0]})}
	expect.Equal(t, "with water first", misciblePairs(waterFirst, at300K), nil)
}

// The least stability is 1 − a/2, and a is 0.75 times as large at 400 K. The grid of stabilities is good to 1%.
func TestOneLiquidRemedy(t *testing.T) {
	liquid := formOf(ternary, 2.2, 4)
	remedy := oneLiquidRemedy(liquid, liquid.Pairs, vle.Interval{Min: 300, Max: 400}, 3)
	got := restraintRows(remedy.Restraint)
	for i, stability := range []float64{-0.1, 0.175, -1, -0.5} {
		testkit.Near(t, "shortfall", got[i]*0.002/3, max(0, 0.02-stability), 0.006*(1-stability))
	}
	expect.Equal(t, "rows", len(got), 4)
	expect.Equal(t, "allowance", remedy.Allowance, 0.25)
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
		"measured in water": {
			binaries: map[fit.Pair]Evidence{firstPair: {VLE: true}, secondPair: {RichInFirst: true}}, want: []float64{3, 0},
		},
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
		expect.Equal(t, name, hasUnphysicalSolute(s), c.want)
	}
}
