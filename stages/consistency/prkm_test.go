package consistency

import (
	"math"
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// nodeWith returns a synthetic node whose liquid has Z = 0.5 and the given fugacity coefficients, under an ideal vapor.
func nodeWith(x1, measuredPa, calculatedPa, phi1, phi2 float64) node {
	liquid := cubic.Phase{Z: 0.5, LnPhi: [2]float64{math.Log(phi1), math.Log(phi2)}}
	return node{x: cubic.Of(x1), measuredPa: measuredPa, bubble: cubic.Equilibrium{PPa: calculatedPa, Liquid: liquid, Vapor: cubic.Phase{Z: 1}}}
}

func TestAreasOfAnIntervalByHand(t *testing.T) {
	// In P: (1/200 + 1/1000)/2 × 1000 = 3. In φ1: (−2/4 − 2/2)/2 × (−2) = 1.5. In φ2: (−8/2 − 2/1)/2 × (−1) = 3.
	a, b := nodeWith(0.2, 1000, 1010, 4, 2), nodeWith(0.5, 2000, 1990, 2, 1)
	got := intervalBetween(&a, &b)
	testkit.Close(t, "area in P", got.AreaP, 3, 1e-12)
	testkit.Close(t, "area in φ", got.AreaPhi, 4.5, 1e-12)
	testkit.Close(t, "deviation", got.DeviationPercent.V, 50, 1e-12)
	if !got.Failed || got.Flat || got.To != (vle.AreaPoint{X1: 0.5, MeasuredKPa: 2, CalculatedKPa: 1.99}) {
		t.Errorf("got %+v", got)
	}

	// With φ2 constant, the area in φ is φ1/1 − 1/φ1 for a fall from φ1 to 1.
	b = nodeWith(0.5, 2000, 1990, 1, 1)
	for areaPhi, want := range map[float64]bool{2.39: true, 2.41: false, 3.59: false, 3.61: true} {
		a = nodeWith(0.2, 1000, 1010, (areaPhi+math.Sqrt(areaPhi*areaPhi+4))/2, 1)
		if got := intervalBetween(&a, &b); got.Failed != want {
			t.Errorf("%g against 3: %+v", areaPhi, got)
		}
	}
	for measuredPa, want := range map[float64]bool{1000: true, 1009: true, 1011: false} {
		b.measuredPa = measuredPa
		if got := intervalBetween(&a, &b); got.Flat != want || !got.Failed {
			t.Errorf("from 1000 to %g Pa: %+v", measuredPa, got)
		}
	}
}

func TestGradesOfIntervals(t *testing.T) {
	// A dot is a good interval, and x one that fails. An underscore is a flat one, and f a flat one that fails.
	for _, c := range []struct {
		intervals, grade, detail string
		outcome                  vle.Outcome
		percent                  float64
	}{
		{intervals: "....", grade: "TC", outcome: vle.Pass, detail: "^0 of 4 intervals fail$"},
		{intervals: ".x..", grade: "NFC", outcome: vle.Pass, percent: 25, detail: `^1 of 4 intervals fail \(x1 0.1–0.2\)$`},
		{intervals: "x......x..x", grade: "TI", outcome: vle.Fail, percent: 300.0 / 11, detail: `\(x1 0–0.1 0.7–0.8 1–1.1\)$`},
		{intervals: "..ff_", grade: "TI", outcome: vle.Fail, percent: 40, detail: "; TC without the 3 where P is flat$"},
		{intervals: "..x_", grade: "NFC", outcome: vle.Pass, percent: 25, detail: "; TI without the 1 where P is flat$"},
		{intervals: "__", grade: "TC", outcome: vle.Pass, detail: "fail$"},
	} {
		var intervals []vle.AreaInterval
		for i, kind := range c.intervals {
			intervals = append(intervals, vle.AreaInterval{
				From: vle.AreaPoint{X1: float64(i) / 10}, To: vle.AreaPoint{X1: float64(i+1) / 10},
				Failed: kind == 'x' || kind == 'f', Flat: kind == '_' || kind == 'f',
			})
		}
		got := judgeIntervals(intervals)
		expectVerdict(t, got, c.outcome, c.percent, c.detail)
		if got.Grade != c.grade {
			t.Errorf("%s: grade %s", c.intervals, got.Grade)
		}
	}
}

func TestTheModelMustMeetEveryPressure(t *testing.T) {
	for calculatedPa, want := range map[float64]string{
		901:  "",
		1099: "",
		899:  "the model misses the pressure at x1 = 0.2 by -10.1%, over the 10% allowed",
		0:    "the model has no bubble point at x1 = 0.2",
	} {
		if got := whyModelFails([]node{nodeWith(0.2, 1000, calculatedPa, 1, 1)}); got != want {
			t.Errorf("%g Pa: got %q", calculatedPa, got)
		}
	}
}

func TestNodesAreMeansWithoutThePureEnds(t *testing.T) {
	at := func(x1, pKPa, y1 float64) point {
		return point{x: [3]float64{x1, 1 - x1}, pKPa: pKPa, y: [3]float64{y1}, hasY: y1 > 0}
	}
	got := nodesOf([]point{at(0, 1, 0), at(0.25, 2, 0.5), at(0.25, 3, 0), at(0.25, 7, 0.75), at(0.5, 8, 0), at(1, 9, 1)})
	want := []node{{x: cubic.Of(0.25), measuredPa: 4000, measuredY1: vle.Some(0.625)}, {x: cubic.Of(0.5), measuredPa: 8000}}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestDescribeModel(t *testing.T) {
	// The fugacities of component 1 are 816 Pa, none, and 960 Pa.
	nodes := []node{nodeWith(0.2, 1000, 1020, 4, 1), nodeWith(0.3, 1000, 0, 1, 1), nodeWith(0.5, 1000, 960, 2, 1)}
	if got := describeModel(nodes); got != "; mean deviation 3% in P" {
		t.Errorf("got %q", got)
	}
	for _, i := range []int{0, 2} {
		nodes[i].measuredY1, nodes[i].bubble.Y = vle.Some(0.5), cubic.Of(0.46)
	}
	nodes[2].bubble.Liquid.LnPhi[0] = math.Log(1.69) // 811 Pa
	if got := describeModel(nodes); got != "; mean deviation 3% in P and 8% in y1; the model's liquid is unstable over part of the range" {
		t.Errorf("got %q", got)
	}
	nodes[2].bubble.Vapor.Z = 0.89
	if hasUnstableLiquid(nodes) || describeModel(nodes[1:2]) != "" {
		t.Error("a dense vapor, or a node without a bubble point, should say nothing")
	}
}

func TestWaterGoesLast(t *testing.T) {
	compounds := lists.Map([]string{"water", "acetic acid", "ethanol"}, testkit.Compound)
	slices.SortStableFunc(compounds, waterLast)
	if got := vle.Names(vle.ComponentsOf(compounds)); got != "acetic acid + ethanol + water" {
		t.Errorf("got %s", got)
	}
}

// syntheticIsotherm returns PR/KM of methanol + water at 333.15 K, and nodes that lie exactly on it.
func syntheticIsotherm(parameters kmParameters) (*cubic.KwakMansoori, []node) {
	pure := [2]cubic.Critical{testkit.Must(testkit.Compound("methanol").Critical()), testkit.Must(testkit.Compound("water").Critical())}
	model := cubic.NewKwakMansoori(pure, 333.15)
	model.Set(parameters)
	return model, lists.Map(tenths, func(x1 float64) node {
		return node{x: cubic.Of(x1), measuredPa: testkit.Must(model.Isotherm().BubblePressure(cubic.Of(x1), nil)).PPa}
	})
}

// The second route solves for the bubble point anew, on both sides of each parameter.
func TestPressureSlopesMatchNewSolutions(t *testing.T) {
	const step = 1e-5
	parameters := kmParameters{-0.0661, -0.193, 0.2126}
	model, nodes := syntheticIsotherm(parameters)
	solveBubblePoints(model.Isotherm(), nodes)
	n := &nodes[2]
	n.measuredPa *= 1.5
	got := make([]float64, len(parameters))
	pressureSlopes(model, model.Isotherm(), parameters, n, got)
	for k := range parameters {
		lower, higher := parameters, parameters
		lower[k] -= step
		higher[k] += step
		_, below := syntheticIsotherm(lower)
		_, above := syntheticIsotherm(higher)
		testkit.Close(t, "slope", got[k], (above[2].measuredPa-below[2].measuredPa)/(2*step)/n.measuredPa, 1e-3)
	}
}

func TestTheFitMeetsAnExactIsotherm(t *testing.T) {
	model, nodes := syntheticIsotherm(kmParameters{-0.0661, -0.193, 0.2126})
	_, refitted := syntheticIsotherm(testkit.Must(fitKwakMansoori(t.Context(), model, nodes)))
	for i, n := range nodes {
		testkit.Close(t, "the node's bubble point", n.bubble.PPa, n.measuredPa, 1e-6)
		testkit.Close(t, "that of the parameters", refitted[i].measuredPa, n.measuredPa, 1e-6)
	}
}
