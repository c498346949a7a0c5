package coherence

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

var defaultOutlier = settings.Outlier{Enabled: true, Odds: 1, MinY: 0.025, MinP: 0.04, MinTK: 1.2}

func binaryObservation(tK, pKPa, x1, y1 float64) observation {
	p := binaryPoint(tK, pKPa, x1, y1)
	return observation{Sample: vle.Sample{Point: &p}, x: p.X.Numbers(), y: p.Y.Numbers(), hasY: p.Y[0].OK}
}

func TestTransformsOfX(t *testing.T) {
	o := &observation{x: composition{0.25, 0.5, 0}, y: composition{0.75, 0.1, 0}}
	for name, c := range map[string]struct{ got, want composition }{
		"arcsine": {got: arcsineX(o), want: composition{1.0 / 3, 0.5, 0}}, // sin 30° = √0.25
		"logit":   {got: logitX(o), want: composition{math.Log(0.2525/0.7475) / 10, 0, -math.Log(199) / 10}},
		"mean":    {got: meanOfXAndY(o), want: composition{0.5, 0.3, 0}},
	} {
		if !floats.EqualApprox(c.got[:], c.want[:], 1e-12) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestVaporQuantity(t *testing.T) {
	// The first two have the volatilities 4 and 1. The others have none.
	observations := []observation{
		binaryObservation(350, 100, 0.2, 0.5), binaryObservation(350, 100, 0.5, 0.5),
		binaryObservation(350, 100, 0.01, 0), binaryObservation(350, 100, 0.99, 1), binaryObservation(350, 100, 0.3, absent),
	}
	for i := range observations {
		observations[i].modeled = []bubblePoint{{y: composition{0.25, 0.75}}}
	}
	q := vaporQuantity(observations, 0, "ethanol", &defaultOutlier)
	if len(q.observations) != 2 || len(q.smoothers) != 8 {
		t.Fatalf("%d observations and %d smoothers", len(q.observations), len(q.smoothers))
	}
	testkit.Close(t, "centered ln volatility", q.smoothers[0].values[0], math.Ln2, 1e-12)
	for i, want := range []float64{(4 + 6.25) / (4 + 4), (16 + 6.25*6.25) / (16 + 16)} {
		testkit.Close(t, "ratio of the variances", q.smoothers[i].variances[0]/q.smoothers[i].variances[1], want, 1e-12)
	}
	// Odds of 1:1 over those of 1:3.
	testkit.Close(t, "residual from the model", q.modelResiduals[0][0], math.Log(3), 1e-12)
	testkit.Close(t, "size", q.errorSize(&observations[0], math.Log(3)), 0.25/0.025, 1e-12)
	lean := binaryObservation(350, 100, 0.1, 0.25)
	if got := q.describe(&lean, -math.Log(3)); got != "y of ethanol is 0.2500 where the other points give 0.5000" {
		t.Errorf("got %q", got)
	}
}

func TestBoilingQuantity(t *testing.T) {
	observations := []observation{binaryObservation(360, 110, 0.2, 0.5), binaryObservation(340, 130, 0.5, 0.5)}
	for i := range observations {
		observations[i].modeled = []bubblePoint{{tK: 357, pKPa: 100}}
	}
	for _, c := range []struct {
		condition      vle.Condition
		residual, size float64
		finding        string
	}{
		{condition: vle.Isothermal, residual: math.Log(1.1), size: 0.1 / 0.04, finding: "P is 110 kPa where the other points give 100 kPa"},
		{condition: vle.Isobaric, residual: 11 * 350 * (1.0/360 - 1.0/357), size: 3 / 1.2, finding: "T is 360.00 K where the other points give 357.00 K"},
	} {
		q := boilingQuantity(observations, 2, c.condition, &defaultOutlier)
		testkit.Close(t, "residual from the model", q.modelResiduals[0][0], c.residual, 1e-9)
		testkit.Close(t, "size", q.errorSize(&observations[0], c.residual), c.size, 1e-9)
		if got := q.describe(&observations[0], c.residual); got != c.finding || len(q.smoothers) != 6 {
			t.Errorf("got %q, with %d smoothers", got, len(q.smoothers))
		}
	}
	observations[1].hasY = false
	if got := len(boilingQuantity(observations, 2, vle.Isobaric, &defaultOutlier).smoothers); got != 4 {
		t.Errorf("%d smoothers without a y", got)
	}
}

func TestVaporTermLeavesAStraightLineOfAnIdealMixture(t *testing.T) {
	// With vapor pressures of 100 and 25 kPa, Raoult's law gives P = 40 kPa and y1 = 0.5 at x1 = 0.2.
	o := binaryObservation(350, 40, 0.2, 0.5)
	testkit.Close(t, "value", withVaporTerm(math.Log(40), &o, 2), 0.2*math.Log(100)+0.8*math.Log(25), 1e-12)
	testkit.Close(t, "variance", varianceWithVaporTerm(&o, 2), 1+0.3*(0.6*0.6+0.6*0.6), 1e-12)
	// A component whose y is rounded to 0 adds nothing.
	o = binaryObservation(350, 40, 0.2, 0)
	testkit.Close(t, "value with y1 = 0", withVaporTerm(1, &o, 2), 1+0.8*math.Log(1.25), 1e-12)
	testkit.Close(t, "variance with y1 = 0", varianceWithVaporTerm(&o, 2), 1+0.3*0.2*0.2, 1e-12)
}

func TestWhichQuantitiesAreFollowed(t *testing.T) {
	ternary := append([]*vle.Compound{testkit.Compound("methanol")}, ethanolWater...)
	for _, c := range []struct {
		compounds    []*vle.Compound
		highPressure bool
		want         string // for each quantity, whether it is ternary and whether its last point may be critical
	}{
		{compounds: ethanolWater, want: "[[false false] [false false]]"},
		{compounds: ethanolWater, highPressure: true, want: "[[false false] [false true]]"},
		{compounds: ternary, highPressure: true, want: "[[true false] [true false] [true false] [true false]]"},
	} {
		s := screen{pool: &vle.Pool{Compounds: c.compounds}, set: &vle.Dataset{HighPressure: c.highPressure}, rules: &defaultOutlier}
		quantities := s.quantities([]observation{binaryObservation(350, 100, 0.2, 0.5)})
		if got := fmt.Sprint(lists.Map(quantities, func(q *quantity) []bool { return []bool{q.isTernary, q.lastMayBeCritical} })); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestAPureLiquidIsConfirmedWithinTwoPercent(t *testing.T) {
	waterKPa := ethanolWater[1].Psat.At(350)
	for factor, want := range map[float64]bool{0.979: false, 0.981: true, 1.019: true, 1.021: false} {
		pure, mixture := binaryObservation(350, factor*waterKPa, 0, 0), binaryObservation(350, factor*waterKPa, 0.001, 0.01)
		if isConfirmedPure(&pure, ethanolWater) != want || isConfirmedPure(&mixture, ethanolWater) || isConfirmedPure(&pure, []*vle.Compound{{}, {}}) {
			t.Errorf("at %g times the catalog's pressure, only the pure liquid with an equation should give %v", factor, want)
		}
	}
}

func TestInterleave(t *testing.T) {
	for mostInPart, want := range map[int]string{2: "[[1 4] [2 5] [3 6]]", 5: "[[1 3 5] [2 4 6]]", 6: "[[1 2 3 4 5 6]]"} {
		if got := fmt.Sprint(interleave([]int{1, 2, 3, 4, 5, 6}, mostInPart)); got != want {
			t.Errorf("at most %d: got %s", mostInPart, got)
		}
	}
}

// screenOfExact returns the screen of an exact synthetic isotherm of ethanol + water, and its observations.
func screenOfExact(n int) (*screen, []observation) {
	set := binarySet("synthetic")
	set.Condition, set.Held = vle.Isothermal, 333.15
	for _, r := range fixture.Exact(fixture.Binary(thermo.NRTL, "ethanol", "water", 100, 600), set.Held, n) {
		p := binaryPoint(r.TK, r.PkPa, r.X1, r.Y1)
		p.AtMeasuredT = true
		set.Points = append(set.Points, p)
	}
	s := &screen{pool: binaryPool(set), set: set, rules: &defaultOutlier}
	return s, s.observations()
}

func TestModelsAreFittedWithoutTheSuspects(t *testing.T) {
	s, observations := screenOfExact(7)
	// Four wrong points of seven would outweigh the rest.
	var suspects []suspect
	wantKPa, wantY1 := observations[2].PkPa.V, observations[2].y[0]
	for i := 0; i < len(observations); i += 2 {
		observations[i].PkPa.V *= 1.2
		suspects = append(suspects, suspect{point: observations[i].Point})
	}
	modeled := s.withModels(t.Context(), observations, suspects)[2].modeled
	if len(modeled) != len(screenModels) {
		t.Fatalf("%d models", len(modeled))
	}
	for _, bubble := range modeled {
		testkit.Close(t, "P", bubble.pKPa, wantKPa, 0.01)
		testkit.Near(t, "y1", bubble.y[0], wantY1, 0.01)
	}

	s.set.HighPressure = true
	if s.withModels(t.Context(), observations, suspects)[2].modeled != nil {
		t.Error("a set at high pressure has models")
	}
}

func TestWhichPointsBecomeSuspects(t *testing.T) {
	for _, c := range []struct {
		name         string
		points       int
		wrong        map[int]float64 // the error in y1, by position
		highPressure bool
		want         string
	}{
		{name: "seven points", points: 7, wrong: map[int]float64{3: 0.1}, want: "[3]"},
		{name: "six points", points: 6, wrong: map[int]float64{3: 0.1}, want: "[]"},
		{name: "under the least error", points: 14, wrong: map[int]float64{6: 0.023}, want: "[]"},
		{name: "two of ten", points: 10, wrong: map[int]float64{2: -0.3, 6: 0.1}, want: "[2 6]"},
		{name: "two of nine", points: 9, wrong: map[int]float64{2: -0.3, 6: 0.05}, want: "[2]"},
		{name: "the last point", points: 14, wrong: map[int]float64{13: -0.2}, want: "[13]"},
		{name: "the last point, a little", points: 14, wrong: map[int]float64{13: -0.04}, want: "[13]"},
		{name: "the same near a critical point", points: 14, wrong: map[int]float64{13: -0.04}, highPressure: true, want: "[]"},
		{name: "inside a set at high pressure", points: 14, wrong: map[int]float64{6: 0.1}, highPressure: true, want: "[6]"},
	} {
		s, observations := screenOfExact(c.points)
		s.set.HighPressure = c.highPressure
		for i, dy := range c.wrong {
			observations[i].y[0] += dy
			observations[i].y[1] -= dy
		}
		suspects := s.findSuspects(observations)
		if got := fmt.Sprint(lists.Map(suspects, func(s suspect) int { return s.position })); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
			continue
		}
		for _, found := range suspects {
			testkit.Close(t, c.name, found.signedSize, c.wrong[found.position]/defaultOutlier.MinY, 0.2)
		}
	}
}
