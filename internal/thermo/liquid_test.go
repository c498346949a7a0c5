package thermo_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
)

// Σ xi d ln γi is zero along any path at constant T.
func TestGibbsDuhem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 6).Draw(t, "components")
		l, x := drawLiquid(t, n), rapid.SliceOfN(rapid.Float64Range(0.05, 1), n, n).Draw(t, "moles")
		total := 0.0
		for _, v := range x {
			total += v
		}
		const h = 1e-6
		var plus, minus []float64
		for i := range x {
			x[i] /= total
			plus, minus = append(plus, x[i]), append(minus, x[i])
		}
		plus[0], plus[n-1], minus[0], minus[n-1] = x[0]+h, x[n-1]-h, x[0]-h, x[n-1]+h
		up, down, sum := lnGamma(&l, 340, plus...), lnGamma(&l, 340, minus...), 0.0
		for i := range x {
			sum += x[i] * (up[i] - down[i]) / (2 * h)
		}
		if !(math.Abs(sum) < 1e-6) {
			t.Fatalf("sum of x d ln gamma = %g", sum)
		}
	})
}

func TestOnlyFittedModelsHaveAFormula(t *testing.T) {
	if got := thermo.Models(); !slices.Equal(got, []thermo.Model{"nrtl", "uniquac", "wilson"}) {
		t.Errorf("the fitted models are %v", got)
	}
	if got := thermo.PredictiveModels(); !slices.Equal(got, []thermo.Model{"unifac", "unifac-dortmund"}) {
		t.Errorf("the predictive models are %v", got)
	}
	for _, model := range append(thermo.PredictiveModels(), "unknown") {
		if model.Formula() != nil || model.Kernels() != nil {
			t.Errorf("%s has a formula or kernels", model)
		}
	}
}

// Each trait is compared with what the model does when that parameter changes.
func TestTraitsSayWhichParametersCount(t *testing.T) {
	for _, model := range thermo.Models() {
		base, traits := fixture.Binary(model, "ethanol", "water", 400, 700), model.Formula().Traits()
		counts := func(change func(*thermo.Pair)) bool {
			changed := base.Liquid.Clone()
			change(&changed.Pairs[0][1])
			return !slices.Equal(lnGamma(&changed, 330, 0.4, 0.6), lnGamma(&base.Liquid, 330, 0.4, 0.6))
		}
		if counts(func(p *thermo.Pair) { p.C += 0.1 }) != traits.HasNonRandomness {
			t.Errorf("%s: HasNonRandomness is wrong", model)
		}
		if counts(func(p *thermo.Pair) { p.Offset += 0.1 }) != traits.HasOffset {
			t.Errorf("%s: HasOffset is wrong", model)
		}
		if fixture.Binary(model, "ethanol", "water", 1500, 1500).Splits(330) == traits.NeverSplits {
			t.Errorf("%s: NeverSplits is wrong", model)
		}
		if usual := traits.UsualTheta * thermo.GasConstantCal * 330; traits.Lower > -usual || traits.Upper < usual {
			t.Errorf("%s: the bounds exclude a usual energy", model)
		}
	}
}

func TestNewLiquid(t *testing.T) {
	nrtl := thermo.Liquid{Model: thermo.NRTL, R: 1.9872, Pairs: [][]thermo.Pair{{{}, {C: 0.3}}, {{C: 0.3}, {}}}}
	uniquac := thermo.Liquid{Model: thermo.UNIQUAC, R: 1.9872, Pairs: [][]thermo.Pair{{{}, {}}, {{}, {}}}, Sizes: []thermo.Size{{}, {}}}
	for _, want := range []thermo.Liquid{nrtl, uniquac} {
		if got := thermo.NewLiquid(want.Model, 2); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestChangingACloneLeavesTheOriginal(t *testing.T) {
	original := thermo.NewLiquid(thermo.UNIQUAC, 2)
	clone := original.Clone()
	clone.Pairs[1][0].A, clone.Sizes[1].R = 500, 2
	if !reflect.DeepEqual(original, thermo.NewLiquid(thermo.UNIQUAC, 2)) {
		t.Errorf("the original is %+v", original)
	}
}

// The values are worked by hand from the doc comments, with R = 2.
func TestParametersDependOnTemperature(t *testing.T) {
	pair := thermo.Pair{A: 600, AT: 2, C: 0.3, CT: 0.001}
	testkit.Close(t, "c", pair.NonRandomness(373.15), 0.4, 1e-14)
	for model, energy := range map[thermo.Model]float64{thermo.NRTL: 800, thermo.UNIQUAC: 1346.3, thermo.Wilson: 1346.3} {
		l := thermo.NewLiquid(model, 2)
		l.R, l.Pairs[1][0] = 2, pair
		testkit.Close(t, string(model), l.Theta(1, 0, 373.15), energy/746.3, 1e-14)
	}
}

func TestLnGammaOfTrace(t *testing.T) {
	compounds := lists.Map([]string{"acetone", "ethanol", "water"}, testkit.Compound)
	for name, l := range map[string]*thermo.Liquid{
		"fitted":     &testkit.Solute(t, thermo.NRTL, "acetone", [4]float64{100, 200, 700, 1100}).Liquid,
		"predictive": &testkit.Must(testkit.Catalog().Predictive(thermo.UNIFAC, compounds...)).Liquid,
	} {
		testkit.Close(t, name, l.LnGammaOfTrace(1, 2, 330), lnGamma(l, 330, 0, 0, 1)[1], 1e-14)
	}
}

// Two synthetic molecules of one group each, whose ψ would underflow.
func TestUNIFACSurvivesAHugeEnergy(t *testing.T) {
	groups := &thermo.Groups{
		Main:         []thermo.MainGroup{{ID: 7}, {ID: 3}},
		Molecules:    []thermo.Molecule{{R: 1, Areas: []float64{1, 0}}, {R: 1, Areas: []float64{0, 1}}},
		Interactions: [][]thermo.Interaction{{{}, {A: 1e6}}, {{A: 1e6}, {}}},
	}
	// Each molecule is surrounded by its own kind alone, so γ = 1/x.
	closeAll(t, "ln gamma", lnGamma(&thermo.Liquid{Groups: groups}, 300, 0.2, 0.8), []float64{-math.Log(0.2), -math.Log(0.8)}, 1e-12)
	if got := lists.Map([]int{7, 3, 1}, groups.Index); !slices.Equal(got, []int{0, 1, -1}) {
		t.Errorf("the indexes are %v", got)
	}
}

// A selection must boil as the whole mixture does without the components that were left out.
func TestSelect(t *testing.T) {
	fitted := testkit.Solute(t, thermo.UNIQUAC, "acetone", [4]float64{100, 200, 700, -100})
	gases := syntheticVirial().Gases
	fitted.Virial = &thermo.Virial{
		Gases: []thermo.Gas{{CriticalK: 508, CriticalKPa: 4700, Acentric: 0.3}, gases[0], gases[1]},
		K12:   [][]float64{{0, 0.05, 0.2}, {0.05, 0, 0.1}, {0.2, 0.1, 0}},
	}
	compounds := lists.Map([]string{"acetone", "ethanol", "water"}, testkit.Compound)
	predictive := testkit.Must(testkit.Catalog().Predictive(thermo.UNIFAC, compounds...))
	for name, whole := range map[string]*thermo.Mixture{"fitted": fitted, "predictive": predictive} {
		selected := whole.Select(2, 0)
		k, wholeK := make([]float64, 2), make([]float64, 3)
		got := selected.BubblePressure(350, []float64{0.7, 0.3}, k)
		want := whole.BubblePressure(350, []float64{0.3, 0, 0.7}, wholeK)
		closeAll(t, name, append(k, got), []float64{wholeK[2], wholeK[0], want}, 1e-12)
	}
	if liquid := predictive.Select(2, 0).Liquid; liquid.Pairs != nil || liquid.Sizes != nil {
		t.Errorf("a predictive liquid has gained parameters: %+v", liquid)
	}
}

func TestWithSoluteKeepsTheSolvent(t *testing.T) {
	solvent := fixture.Binary(thermo.UNIQUAC, "ethanol", "water", 170, 110)
	solvent.Liquid.R = 2
	size := thermo.Size{R: 3, Q: 2, QPrime: 1}
	ternary := solvent.WithSolute(antoine(400), size)
	if got := ternary.Select(1, 2); !reflect.DeepEqual(got, solvent) {
		t.Errorf("the solvent is %+v, want %+v", got, solvent)
	}
	if ternary.Liquid.Sizes[0] != size || !reflect.DeepEqual(ternary.Pure[0], antoine(400)) {
		t.Errorf("the solute is wrong in %+v", ternary)
	}
}
