package cubic_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"congener/internal/testkit"
	"congener/internal/thermo/cubic"
)

// checkEquilibrium requires two distinct phases with equal fugacities, which it computes afresh.
func checkEquilibrium(t *testing.T, e *cubic.Isotherm, x cubic.Composition, eq cubic.Equilibrium) {
	t.Helper()
	liquidMix, vaporMix := e.Rule.Mix(x), e.Rule.Mix(eq.Y)
	liquid, vapor := e.Phase(&liquidMix, eq.PPa, cubic.Liquid), e.Phase(&vaporMix, eq.PPa, cubic.Vapor)
	for i := range 2 {
		name := fmt.Sprintf("at %g K and x1 = %g, the vapor's fugacity", e.TK, x[0])
		testkit.Close(t, name, eq.Y[i]*math.Exp(vapor.LnPhi[i]), x[i]*math.Exp(liquid.LnPhi[i]), 1e-9)
	}
	if eq.X != x || vapor.Volume < 1.001*liquid.Volume {
		t.Errorf("at %g K and x1 = %g: %+v", e.TK, x[0], eq)
	}
}

// The flash, which is another route, says how far each isotherm's bubble curve reaches.
func TestBubblePointsReachNearlyToTheCriticalPoint(t *testing.T) {
	for _, tK := range []float64{320, 400, 470, 480} {
		e := pengRobinson(carbonDioxide, hexane, 0.11, tK)
		flasher, compared := cubic.NewFlasher(e), 0
		for p := 3e6; p < 1.5e7; p *= 1.02 {
			for _, tie := range flasher.TieLines(p) {
				if tie.Vapor.Volume < 1.05*tie.Liquid.Volume {
					continue
				}
				eq, err := e.BubblePressure(tie.X, nil)
				if err != nil {
					t.Fatalf("at %g K and x1 = %g: %v", tK, tie.X[0], err)
				}
				checkEquilibrium(t, e, tie.X, eq)
				testkit.Close(t, "P", eq.PPa, p, 1e-7)
				compared++
			}
		}
		if compared < 5 {
			t.Errorf("at %g K, only %d points were compared", tK, compared)
		}
	}
}

// By the definition of the acentric factor, to which the temperature function was fitted, Psat = Pc/10^(1 + ω) at 0.7 Tc.
func TestBubblePressureOfAPureFluid(t *testing.T) {
	for _, x := range []cubic.Composition{cubic.Of(0), cubic.Of(1)} {
		eq := testkit.Must(pengRobinson(hexane, hexane, 0.1, 0.7*hexane.TK).BubblePressure(x, nil))
		testkit.Close(t, "Psat", eq.PPa, hexane.PPa*math.Pow(10, -1-hexane.Omega), 0.005)

		hot := pengRobinson(hexane, hexane, 0.1, 0.94*hexane.TK)
		checkEquilibrium(t, hot, x, testkit.Must(hot.BubblePressure(x, nil)))

		supercritical := pengRobinson(hexane, hexane, 0.1, 1.02*hexane.TK)
		if eq, err := supercritical.BubblePressure(x, nil); !errors.Is(err, cubic.ErrNoBubblePoint) {
			t.Errorf("above Tc: %+v", eq)
		}
	}
}

// countingRule counts the evaluations of a mixing rule, as a measure of work.
type countingRule struct {
	cubic.Rule
	calls int
}

func (r *countingRule) Mix(x cubic.Composition) cubic.Mix {
	r.calls++
	return r.Rule.Mix(x)
}

func TestBubblePointFromANearbySolution(t *testing.T) {
	e, x := pengRobinson(carbonDioxide, hexane, 0.11, 330), cubic.Of(0.4)
	own, neighbor := testkit.Must(e.BubblePressure(x, nil)), testkit.Must(e.BubblePressure(cubic.Of(0.35), nil))
	for name, near := range map[string]*cubic.Equilibrium{"nil": nil, "zero": {}, "its own": &own, "a neighbor": &neighbor} {
		eq, ok := e.BubbleNear(x, near)
		if !ok {
			t.Errorf("%s: no bubble point", name)
		}
		testkit.Close(t, name, eq.PPa, own.PPa, 1e-10)
		testkit.Close(t, name, testkit.Must(e.BubblePressure(x, near)).PPa, own.PPa, 1e-10)
	}

	// From a start whose two phases are one, only BubblePressure recovers.
	useless := cubic.Equilibrium{PPa: 5e7, X: x, Y: x}
	if eq, ok := e.BubbleNear(x, &useless); ok {
		t.Errorf("the trivial solution: %+v", eq)
	}
	testkit.Close(t, "from a useless start", testkit.Must(e.BubblePressure(x, &useless)).PPa, own.PPa, 1e-10)

	// A solution needs the liquid's mix and the vapor's, for at most two steps.
	counter := &countingRule{Rule: e.Rule}
	e.Rule = counter
	testkit.Must(e.BubblePressure(x, &own))
	if counter.calls > 3 {
		t.Errorf("%d evaluations to confirm a solution", counter.calls)
	}
}

// The reference is the difference of two bubble pressures.
func TestImbalanceGivesTheSlopeOfTheBubblePressure(t *testing.T) {
	at := func(change float64) *cubic.Isotherm { return pengRobinson(carbonDioxide, hexane, 0.11+change, 400) }
	x := cubic.Of(0.3)
	eq := testkit.Must(at(0).BubblePressure(x, nil))
	byK12 := derivative(func(change float64) float64 { return at(change).Imbalance(&eq, eq.PPa) }, 1e-4)
	byP := derivative(func(change float64) float64 { return at(0).Imbalance(&eq, eq.PPa+change) }, 100)
	want := derivative(func(change float64) float64 { return testkit.Must(at(change).BubblePressure(x, nil)).PPa }, 1e-4)
	testkit.Close(t, "dP/dk12", -byK12/byP, want, 1e-6)
}

// Near a critical point, substitution alone would run out of iterations even from a close start.
func TestBubbleNearConvergesNearTheCriticalPoint(t *testing.T) {
	e := pengRobinson(carbonDioxide, hexane, 0.11, 400)
	flasher := cubic.NewFlasher(e)
	last := flasher.TieLines(9e6)[0]
	for p := 9.02e6; last.Vapor.Volume > 1.15*last.Liquid.Volume; p += 2e4 {
		tie := flasher.TieLines(p)[0]
		eq, ok := e.BubbleNear(tie.X, &last)
		if !ok {
			t.Fatalf("no bubble point at %g Pa", p)
		}
		testkit.Close(t, "P", eq.PPa, p, 1e-7)
		last = eq
	}
}
