package thermo_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
)

// With c = 0, NRTL is the Margules equation, whose liquid splits where τ12 + τ21 exceeds 2.
func TestSplitsAtTheMargulesLimit(t *testing.T) {
	for _, n := range []int{2, 3} {
		for sum, want := range map[float64]bool{1.99: false, 2.01: true} {
			m := thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, n), Pure: make([]thermo.Pure, n)}
			for _, row := range m.Liquid.Pairs {
				clear(row)
			}
			m.Liquid.Pairs[0][n-1].A = sum * m.Liquid.R * 300
			if m.Splits(300) != want {
				t.Errorf("%d components, τ12 + τ21 = %g: want %v", n, sum, want)
			}
		}
	}
}

// ternaryMargules returns a synthetic liquid with gE/RT = a12 x1 x2 + a13 x1 x3 + a23 x2 x3 at margulesK.
func ternaryMargules(a12, a13, a23 float64) *thermo.Mixture {
	l := thermo.NewLiquid(thermo.NRTL, 3)
	for _, row := range l.Pairs {
		clear(row)
	}
	rt := l.R * margulesK
	l.Pairs[0][1].A, l.Pairs[0][2].A, l.Pairs[1][2].A = a12*rt, a13*rt, a23*rt
	return &thermo.Mixture{Liquid: l, Pure: make([]thermo.Pure, 3)}
}

// With one pair's a strongly negative, the pair acts as a compound that repels the third component, though no binary
// splits. Along x1 = x2 that gE is a x1² = a (1 − x3)²/4, which is a Margules constant of −a/4: an island below a = −8.
func TestTernarySplits(t *testing.T) {
	for _, c := range []struct {
		name string
		a    float64
		want bool
	}{
		{name: "a miscible pair", a: 1.99},
		{name: "a pair that splits", a: 2.01, want: true},
		{name: "no island", a: -7.9},
		{name: "an island", a: -8.1, want: true},
	} {
		for pair, m := range []*thermo.Mixture{ternaryMargules(c.a, 0, 0), ternaryMargules(0, c.a, 0), ternaryMargules(0, 0, c.a)} {
			if m.Splits(margulesK) != c.want {
				t.Errorf("%s, as pair %d: want %v", c.name, pair, c.want)
			}
		}
	}
}

// In the Margules equation ln(γ1/γ2) = −a tanh(u/2), with u = ln(x1/x2). The least stable step is from u = 0 to 0.25.
func TestLeastStability(t *testing.T) {
	for _, a := range []float64{0, 1, 3} {
		testkit.Near(t, fmt.Sprint("a = ", a), margules(a).LeastStability(margulesK), 1-a*math.Tanh(0.125)/0.25, 1e-12)
	}
}

// The reference is a scan of the slope of ln(a1/a2), on a grid 250 times as fine.
func TestNearMissLiesAtTheLeastStableComposition(t *testing.T) {
	for _, energies := range [][2]float64{{100, 1100}, {1100, 100}, {-100, 1300}} {
		l := &fixture.Binary(thermo.NRTL, "ethanol", "water", energies[0], energies[1]).Liquid
		center, least := 0.0, math.Inf(1)
		for logit := -3.0; logit < 3; logit += 0.001 {
			stability := 1 + derivative(func(change float64) float64 {
				ln := lnGamma(l, 330, thermo.Logistic(logit+change), thermo.Logistic(-logit-change))
				return ln[0] - ln[1]
			})
			if stability < least {
				center, least = logit, stability
			}
		}
		miss := l.NearMiss(330)
		testkit.Near(t, "the center", (miss.Lean+miss.Rich)/2, center, 0.005)
		halfWidth := (miss.Lean - miss.Rich) / 2
		testkit.Near(t, "the stability", halfWidth*halfWidth/12, least, 0.002)
	}
}

// With a = 3 the liquids are x1 = 0.07072018 and its complement, as in TestARegularSolutionSplitsWhereItShould.
func TestStableBinary(t *testing.T) {
	const lean = 0.07072018
	m, k := margules(3), make([]float64, 2)
	m.Pure[0].Psat = *m.Pure[0].Psat.Times(3)
	stable := thermo.NewStable(m)

	// Within the gap both activities are that of either liquid, and Psat is 300 and 100 kPa.
	activity := lean * math.Exp(3*(1-lean)*(1-lean))
	testkit.Close(t, "P over two liquids", stable.BubblePressure(margulesK, []float64{0.4, 0.6}, k), 400*activity, 1e-7)
	closeAll(t, "K over two liquids", k, []float64{0.75 / 0.4, 0.25 / 0.6}, 1e-7)
	for _, x1 := range []float64{0.07, 0.93} {
		x2 := 1 - x1
		want := 300*x1*math.Exp(3*x2*x2) + 100*x2*math.Exp(3*x1*x1)
		testkit.Close(t, "P over one liquid", stable.BubblePressure(margulesK, []float64{x1, x2}, k), want, 1e-12)
	}

	// The tie lines are remembered until Forget.
	m.Liquid = margules(1).Liquid
	if len(stable.Gaps(margulesK)) != 1 {
		t.Error("the tie line was not remembered")
	}
	stable.Forget()
	if gap, split := stable.GapAround(margulesK, 0.4); split {
		t.Errorf("the old tie line %v is still there", gap)
	}
}

func TestStableExcessEnthalpyFollowsTheLeverRule(t *testing.T) {
	m := fixture.Binary(thermo.NRTL, "1-butanol", "water", 200, 2600)
	ofOneLiquid, got := m.Liquid.ExcessEnthalpy(320), thermo.NewStable(m).ExcessEnthalpy(320)
	gap := m.Liquid.Gaps(320)[0]
	lean, rich := thermo.Logistic(gap.Lean), thermo.Logistic(gap.Rich)
	testkit.Close(t, "a quarter of the way", got(0.75*lean+0.25*rich), 0.75*ofOneLiquid(lean)+0.25*ofOneLiquid(rich), 1e-12)
	testkit.Close(t, "outside the gap", got(0.9), ofOneLiquid(0.9), 1e-12)
}

func TestGapHoldsOnlyWhatIsBetweenItsLiquids(t *testing.T) {
	testkit.Close(t, "the logit of 0.8", thermo.Logit(0.8), math.Log(4), 1e-14)
	gap := thermo.Gap{Lean: thermo.Logit(0.2), Rich: thermo.Logit(0.7)}
	for x1, want := range map[float64]bool{0.199: false, 0.201: true, 0.699: true, 0.701: false} {
		if gap.Holds(x1) != want {
			t.Errorf("x1 = %g: want %v", x1, want)
		}
	}
}

// A predictive model has no kernels, and so takes the general route to its tie line.
func TestTieLineOfAPredictiveModel(t *testing.T) {
	m := testkit.Must(testkit.Catalog().Predictive(thermo.UNIFAC, testkit.Compound("1-butanol"), testkit.Compound("water")))
	activities := func(logit float64) []float64 {
		x := []float64{thermo.Logistic(logit), thermo.Logistic(-logit)}
		return floats.MulTo(x, x, lists.Map(lnGamma(&m.Liquid, 300, x...), math.Exp))
	}
	gaps := m.Liquid.Gaps(300)
	if len(gaps) != 1 || gaps[0].Rich < gaps[0].Lean+1 {
		t.Fatalf("got %v", gaps)
	}
	closeAll(t, "the activities", activities(gaps[0].Lean), activities(gaps[0].Rich), 1e-10)
}

// With large energies and a large c, NRTL has a gap on each side; here they mirror each other.
func TestTwoGaps(t *testing.T) {
	m := margules(8)
	m.Liquid.Pairs[0][1].C, m.Liquid.Pairs[1][0].C = 0.45, 0.45
	gaps := m.Liquid.Gaps(margulesK)
	if len(gaps) != 2 || gaps[0].Rich >= 0 {
		t.Fatalf("got %v", gaps)
	}
	closeAll(t, "the second gap", []float64{gaps[1].Lean, gaps[1].Rich}, []float64{-gaps[0].Rich, -gaps[0].Lean}, 1e-9)
}
