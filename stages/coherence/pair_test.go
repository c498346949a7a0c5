package coherence

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/vle"
)

var defaultPair = settings.Pair{Enabled: true, Tolerance: 0.2, Window: 0.001, Denominator: settings.Smaller}

func TestPairRuleAtItsLimits(t *testing.T) {
	// Source a has K1 = 10 and alpha12 = 5 at x2 = 0.1, 0.3 and 0.5. One more point is compared with the second of these.
	for _, c := range []struct {
		name        string
		other       vle.Sample
		comparisons int
		reason      string
	}{
		{name: "19.9% apart", other: diluteSample("b", 0.3, 11.99, 5.995), comparisons: 1},
		{
			name: "20% apart in K1", other: diluteSample("b", 0.301, 12, 5.5), comparisons: 1,
			reason: "K1 = 12 differs by 20.0% from the 10 of a at x2 = 0.3005 (limit 20%), and lies farther from the trend curve",
		},
		{
			name: "25% apart in alpha12", other: diluteSample("b", 0.3, 10, 4), comparisons: 1,
			reason: "alpha12 = 4 differs by 25.0% from the 5 of a at x2 = 0.3 (limit 20%), and lies farther from the trend curve",
		},
		{name: "without K1", other: diluteSample("b", 0.3, absent, 5), comparisons: 1},
		{name: "outside the window", other: diluteSample("b", 0.3011, 20, 10)},
		{name: "the same source", other: diluteSample("a", 0.3, 20, 10)},
	} {
		samples := []vle.Sample{diluteSample("a", 0.1, 10, 5), diluteSample("a", 0.3, 10, 5), c.other, diluteSample("a", 0.5, 10, 5)}
		samples = append(samples, diluteSample("c", 0.9, 10, 5))
		comparisons := compareDilute(t.Context(), &vle.Pool{}, samples, &defaultPair)
		if len(comparisons) != c.comparisons || c.other.Reason != c.reason || samples[1].Status != vle.Accepted {
			t.Errorf("%s: got %q, by %+v", c.name, c.other.Reason, comparisons)
		}
	}
}

func TestALoserEntersNoOtherComparison(t *testing.T) {
	samples := []vle.Sample{diluteSample("a", 0.1, 20, 10), diluteSample("b", 0.1, 10, 5), diluteSample("c", 0.1, 10, 5), diluteSample("d", 0.5, 10, 5)}
	comparisons := compareDilute(t.Context(), &vle.Pool{}, samples, &defaultPair)
	if statuses(samples) != "x..." || len(comparisons) != 2 {
		t.Fatalf("got %s, by %+v", statuses(samples), comparisons)
	}
	// The pair is at an end of the range, where the curve cannot be trusted.
	lost := comparisons[0]
	if lost.Rejected != "a" || lost.K1Percent.V != 100 || !lost.NeedsReview || !samples[0].NeedsReview || !testkit.Matches("needs review", samples[0].Reason) {
		t.Errorf("got %+v, and %q", lost, samples[0].Reason)
	}
}

func TestRelativeDifference(t *testing.T) {
	testkit.Close(t, "over the smaller", relativeDifference(5, 4, settings.Smaller), 0.25, 1e-12)
	testkit.Close(t, "over the larger", relativeDifference(4, 5, settings.Larger), 0.2, 1e-12)
}

// randomDiluteRule returns seeded samples of three sources, in runs and at few x2, with a rule that compares them.
func randomDiluteRule(random *rand.Rand) (*pairRule, []vle.Sample) {
	samples := make([]vle.Sample, 23)
	source := 0
	for i := range samples {
		if random.IntN(3) == 0 {
			source = random.IntN(3)
		}
		k1 := 1 + 0.3*random.Float64()
		if random.IntN(4) == 0 {
			k1 = absent
		}
		samples[i] = diluteSample(fmt.Sprint(source), 0.0008*float64(i/3), k1, 1+0.3*random.Float64())
	}
	return &pairRule{
		Pair:         &defaultPair,
		x:            func(s vle.Sample) float64 { return s.Solvent.X2 },
		volatilities: func(s vle.Sample) (k1, alpha12 vle.Opt) { return s.K1.Opt, s.Alpha12.Opt },
	}, samples
}

func TestWindowsMatchABruteForce(t *testing.T) {
	rule, samples := randomDiluteRule(rand.New(rand.NewPCG(7, 8)))
	ends, pairs := rule.windows(samples)
	wantPairs := 0
	for i, a := range samples {
		near := lists.Filter(samples[i+1:], func(b vle.Sample) bool { return b.Solvent.X2-a.Solvent.X2 < 0.001 })
		wantPairs += lists.Count(near, func(b vle.Sample) bool { return b.Set.Source != a.Set.Source })
		if want := i + 1 + len(near); ends[i] != want {
			t.Errorf("window %d ends at %d, want %d", i, ends[i], want)
		}
	}
	if pairs != wantPairs {
		t.Errorf("%d pairs, want %d", pairs, wantPairs)
	}
}

func TestTheTreeFindsWhatALinearSearchDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for range 30 {
		rule, samples := randomDiluteRule(random)
		tree := newVolatilityTree(samples, 0, rule)
		for from, a := range samples {
			to := from + random.IntN(len(samples)-from+1)
			want := to
			if i := slices.IndexFunc(samples[from:to], func(b vle.Sample) bool { return rule.arePartners(a, b) && !rule.compare(a, b).Agree }); i >= 0 {
				want = from + i
			}
			if got := tree.nextDisagreeing(a, from, to); got != want {
				t.Fatalf("from %d to %d: got %d, want %d", from, to, got, want)
			}
			samples[random.IntN(len(samples))].Status = vle.Rejected
		}
	}
}

func TestLocalCurve(t *testing.T) {
	// ln K1 = 1 − x1, a quadratic in √x1; but the two points that are farthest from x1 = 0.3 lie far off it.
	values := lightestFirst{}
	sampleAt := func(x1, lnError float64) vle.Sample {
		p := binaryPoint(350, 100, x1, x1*math.Exp(1-x1+lnError))
		values[&p] = p.Values
		return vle.Sample{Point: &p}
	}
	others := []vle.Sample{sampleAt(0.01, 1), sampleAt(0.9, -1)}
	for _, x1 := range []float64{0.1, 0.15, 0.2, 0.25, 0.35, 0.4, 0.45, 0.5} {
		others = append(others, sampleAt(x1, 0))
	}
	near := sampleAt(0.3, -0.25)
	curve := values.fitLocalCurve(others, near)
	testkit.Close(t, "distance", curve.distance(near), 0.25, 1e-9)
	if !curve.interpolates(near) || curve.interpolates(sampleAt(0.1, 0)) || curve.interpolates(sampleAt(0.5, 0)) {
		t.Error("the curve should interpolate between x1 = 0.1 and 0.5 only")
	}

	// Two points give only their mean, 1 − 0.25.
	constant := values.fitLocalCurve([]vle.Sample{sampleAt(0.1, 0), sampleAt(0.4, 0)}, near)
	testkit.Close(t, "distance from a mean", constant.distance(near), 0.3, 1e-9)
	if values.fitLocalCurve(nil, near).interpolates(near) {
		t.Error("a curve through no points interpolates")
	}
}

func TestConcentratedPairsNeedTheSameLiquidAndAVolatility(t *testing.T) {
	compounds := append([]*vle.Compound{testkit.Compound("methanol")}, ethanolWater...)
	setOf := func(source string, x1, x2, y1 float64) *vle.Dataset {
		p := pointOf(vle.Values{X: fractions(x1, x2, 1-x1-x2), Y: fractions(y1)})
		return &vle.Dataset{Source: source, Components: vle.ComponentsOf(compounds), Points: []vle.Point{p}}
	}
	for _, c := range []struct {
		name string
		a, b *vle.Dataset
		want int
	}{
		{name: "x2 at the end of the window", a: setOf("a", 0.2, 0.3, 0.4), b: setOf("b", 0.2, 0.301, 0.41), want: 1},
		{name: "another x2", a: setOf("a", 0.2, 0.3, 0.4), b: setOf("b", 0.2, 0.302, 0.41)},
		{name: "no y", a: setOf("a", 0.2, 0.3, 0.4), b: setOf("b", 0.2, 0.3, absent)},
		{name: "pure", a: setOf("a", 1, 0, 1), b: setOf("b", 1, 0, 1)},
		{name: "no x1", a: setOf("a", 0, 0.3, 0.1), b: setOf("b", 0, 0.3, 0.1)},
	} {
		pool := &vle.Pool{Kind: kinds.Ternary, Compounds: compounds}
		if got := compareConcentrated(t.Context(), pool, vle.AcceptedPoints(c.a, c.b), &defaultPair); len(got) != c.want {
			t.Errorf("%s: got %+v", c.name, got)
		}
	}
}
