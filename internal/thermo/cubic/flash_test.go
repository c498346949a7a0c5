package cubic_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"congener/internal/testkit"
	"congener/internal/thermo/cubic"
)

// stableLiquid reports whether no fluid on a fine grid lies under the tangent at a bubble point.
func stableLiquid(e *cubic.Isotherm, eq *cubic.Equilibrium) bool {
	for i := 1; i < 2000; i++ {
		x := cubic.Of(math.Pow(math.Sin(math.Pi/2*float64(i)/2000), 2))
		mix := e.Rule.Mix(x)
		for _, root := range []cubic.Root{cubic.Liquid, cubic.Vapor} {
			phase, distance := e.Phase(&mix, eq.PPa, root), 0.0
			for k := range 2 {
				distance += x[k] * (math.Log(x[k]/eq.X[k]) + phase.LnPhi[k] - eq.Liquid.LnPhi[k])
			}
			if distance < -1e-11 {
				return false
			}
		}
	}
	return true
}

func TestFlashAndBubblePointAgreeOnRandomStates(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(2004, 1)), 0
	others := []string{"propane", "butane", "hexane", "decane", "ethanol", "isobutanol", "1-hexanol", "ethyl acetate", "butanal"}
	states := 1500
	if testing.Short() {
		states = 300
	}
	for range states {
		model, other := cubic.Names()[random.IntN(3)], others[random.IntN(len(others))]
		e := testkit.Must(withGas(model, other).At(250 + 170*random.Float64()))
		x := cubic.Of(math.Pow(math.Sin(math.Pi/2*random.Float64()), 2))
		bubble, err := e.BubblePressure(x, nil)
		// Within 1% in volume of a critical point, equal fugacities no longer fix a bubble point to six digits.
		if err != nil || bubble.PPa > 3e7 || bubble.Vapor.Volume < 1.01*bubble.Liquid.Volume || !stableLiquid(e, &bubble) {
			continue
		}
		compared++
		ties := cubic.NewFlasher(e).TieLines(bubble.PPa)
		isTheBubblePoint := func(tie cubic.Equilibrium) bool { return math.Abs(tie.X[0]-x[0])+math.Abs(tie.Y[0]-bubble.Y[0]) < 1e-6 }
		if !slices.ContainsFunc(ties, isTheBubblePoint) {
			t.Errorf("%s %s at %.2f K: bubble point %+v, flash %+v", model, other, e.TK, bubble, ties)
		}
	}
	if compared < states*800/1500 {
		t.Errorf("only %d states were compared", compared)
	}
}

// Bisecting toward the critical pressure, each tie line must be shorter than the one before.
func TestFlashUpToTheCriticalPoint(t *testing.T) {
	flasher := cubic.NewFlasher(testkit.Must(withGas(cubic.PSRK, "butane").At(344)))
	lo, hi, width := 2e6, 12e6, 1.0
	for range 30 {
		mid := (lo + hi) / 2
		ties := flasher.TieLines(mid)
		if ties == nil {
			hi = mid
			continue
		}
		next := ties[0].Y[0] - ties[0].X[0]
		if len(ties) != 1 || next <= 0 || next > width || ties[0].Vapor.Volume <= ties[0].Liquid.Volume {
			t.Fatalf("at %g Pa: %+v", mid, ties)
		}
		lo, width = mid, next
	}
	if width > 1e-3 {
		t.Errorf("the last tie line, at %g Pa, is still %g wide", lo, width)
	}
}

// The expected tie line comes from an independent implementation, which differentiates the Helmholtz energy.
func TestPengRobinsonCheckValue(t *testing.T) {
	model := cubic.Binary{
		Model: cubic.PengRobinson, Pair: &cubic.Pair{K12: 0.11, K12TPerK: 2e-4, ReferenceK: 313, L12: -0.02},
		Fluids: [2]cubic.Fluid{{Critical: carbonDioxide}, {Critical: hexane}},
	}
	tie := cubic.NewFlasher(testkit.Must(model.At(330))).TieLines(5e6)[0]
	testkit.Near(t, "x1", tie.X[0], 0.43739332032456, 1e-9)
	testkit.Near(t, "y1", tie.Y[0], 0.96749869140544, 1e-9)
}

// The synthetic binary is symmetric, so it has an azeotrope at x1 = 0.5, and under it two tie lines that mirror each other.
func TestFlashOnBothSidesOfAnAzeotrope(t *testing.T) {
	e := pengRobinson(hexane, hexane, 0.08, 400)
	flasher := cubic.NewFlasher(e)
	// At 0.495, the tie lines are much shorter than a step of the grid.
	for _, x1 := range []float64{1e-6, 0.2, 0.495} {
		want := testkit.Must(e.BubblePressure(cubic.Of(x1), nil))
		ties := flasher.TieLines(want.PPa)
		if len(ties) != 2 {
			t.Fatalf("x1 = %g: got %+v", x1, ties)
		}
		for i, tie := range ties {
			testkit.Close(t, "the minor component in the liquid", tie.X[i], x1, 1e-5)
			testkit.Close(t, "the minor component in the vapor", tie.Y[i], want.Y[0], 1e-5)
			testkit.Close(t, "P", tie.PPa, want.PPa, 0)
		}
	}
	if ties := flasher.TieLines(1.001 * testkit.Must(e.BubblePressure(cubic.Of(0.5), nil)).PPa); ties != nil {
		t.Errorf("above the azeotrope: %+v", ties)
	}
}

// With a large k12, the symmetric binary has two liquids that mirror each other.
func TestFlashFindsTwoLiquids(t *testing.T) {
	ties := cubic.NewFlasher(pengRobinson(hexane, hexane, 0.2, 300)).TieLines(2e6)
	if len(ties) != 1 || math.Abs(ties[0].X[0]-0.5) < 0.1 {
		t.Fatalf("got %+v", ties)
	}
	testkit.Near(t, "the sum of both x1", ties[0].X[0]+ties[0].Y[0], 1, 1e-9)
}

// Just under the three-phase pressure the two liquids boil, so their tie line gives way to two with a vapor.
func TestFlashAroundTheThreePhasePressure(t *testing.T) {
	e := pengRobinson(hexane, hexane, 0.2, 300)
	flasher := cubic.NewFlasher(e)
	threePhasePa := testkit.Must(e.BubblePressure(flasher.TieLines(1e5)[0].X, nil)).PPa
	for factor, want := range map[float64]int{0.998: 2, 1.002: 1} {
		if ties := flasher.TieLines(factor * threePhasePa); len(ties) != want {
			t.Errorf("at %g times that pressure: got %+v, want %d tie lines", factor, ties, want)
		}
	}
}

// The reference is the bubble point of the liquid that was found.
func TestTieLineNear(t *testing.T) {
	e := pengRobinson(carbonDioxide, hexane, 0.11, 330)
	near := cubic.NewFlasher(e).TieLines(5e6)[0]
	for _, p := range []float64{2e5, 5.1e6, 7e6} {
		tie, ok := e.TieLineNear(p, &near)
		if !ok {
			t.Fatalf("no tie line at %g Pa", p)
		}
		bubble := testkit.Must(e.BubblePressure(tie.X, nil))
		testkit.Close(t, "P", bubble.PPa, p, 1e-9)
		testkit.Close(t, "y2", tie.Y[1], bubble.Y[1], 1e-8)
	}
	for _, p := range []float64{2e7, math.NaN()} {
		if tie, ok := e.TieLineNear(p, &near); ok {
			t.Errorf("at %g Pa, where there are no two phases: %+v", p, tie)
		}
	}
}

// One step evaluates the mixing rule twice for each phase.
func TestTieLineNearGivesUpAtOnceOnAHopelessStart(t *testing.T) {
	e := pengRobinson(carbonDioxide, hexane, 0.11, 330)
	for name, y1 := range map[string]float64{"one phase twice": 0.400001, "no value": math.NaN()} {
		counter := &countingRule{Rule: e.Rule}
		counted := cubic.Isotherm{Family: e.Family, TK: e.TK, Rule: counter}
		if _, ok := counted.TieLineNear(2e7, &cubic.Equilibrium{X: cubic.Of(0.4), Y: cubic.Of(y1)}); ok || counter.calls != 4 {
			t.Errorf("%s: got %v after %d evaluations", name, ok, counter.calls)
		}
	}
}
