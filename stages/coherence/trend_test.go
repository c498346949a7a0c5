package coherence

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/vle"
)

func TestTrendAtItsTolerance(t *testing.T) {
	// alpha12 is constant but for the point to go, which thus lies farthest from the trend curve.
	for _, c := range []struct {
		name         string
		k1           []float64
		want, reason string
	}{
		{name: "20% against a fall", k1: []float64{9, 7, 5, 6, 3, 2}, want: "......"},
		{
			name: "25% against a fall", k1: []float64{9, 7, 4, 5, 3, 2}, want: "...x..",
			reason: "K1 should fall with x2, but is 5 at x2 = 0.3 and 4 at x2 = 0.2: 25.0% against the trend, over the 20% allowed",
		},
		{
			name: "too high for a rise", k1: []float64{1, 2, 3, 10, 5, 6}, want: "...x..",
			reason: "K1 should rise with x2, but is 10 at x2 = 0.3 and 5 at x2 = 0.4: 100.0% against the trend, over the 20% allowed",
		},
	} {
		var samples []vle.Sample
		for i, k1 := range c.k1 {
			samples = append(samples, diluteSample("a", float64(i)/10, k1, 1))
		}
		samples[3].Alpha12.V = 0.5
		kept := keepMonotonic(samples, "K1", func(s vle.Sample) float64 { return s.K1.V }, 0.2)
		if statuses(samples) != c.want || samples[3].Reason != c.reason || (len(kept) == len(samples)) != (c.reason == "") {
			t.Errorf("%s: got %s, %q", c.name, statuses(samples), samples[3].Reason)
		}
	}
}

func TestWorstConflictsMatchABruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 50 {
		points, isKept := make([]trendPoint, 9), make([]bool, 9)
		for i := range points {
			points[i], isKept[i] = trendPoint{x: float64(i / 2), level: random.Float64()}, random.IntN(3) > 0
		}
		for i, got := range worstConflicts(points, isKept) {
			want := conflict{rise: math.Inf(-1)}
			for j, other := range points {
				rise := (points[i].level - other.level) * math.Copysign(1, points[i].x-other.x)
				if isKept[j] && other.x != points[i].x && rise > want.rise {
					want = conflict{with: j, rise: rise}
				}
			}
			if got != want {
				t.Fatalf("point %d of %v, with %v kept: got %v, want %v", i, points, isKept, got, want)
			}
		}
	}
}

func TestDirectionWhenHalfOfTheSlopesRise(t *testing.T) {
	for _, c := range []struct {
		levels []float64
		want   bool
	}{
		{levels: []float64{0, 3, 2, 1}, want: false}, // the middle slopes are −1 and 1/3
		{levels: []float64{0, 6, 5, 4}, want: true},  // −1 and 4/3
		{levels: []float64{0, 1, 1, 1}, want: true},  // 0 and 1/3
		{levels: []float64{1}, want: false},
	} {
		var points []trendPoint
		for i, level := range c.levels {
			points = append(points, trendPoint{x: float64(i), level: level})
		}
		if got := rises(points); got != c.want {
			t.Errorf("%v: got %v", c.levels, got)
		}
	}
}

// The second route is the plain quadratic search, which serves where no rise is allowed and all x differ.
func TestLargestFallingSubsetOfALongSeries(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 20 {
		points, longestEndingAt := make([]trendPoint, 60), make([]int, 60)
		for i := range points {
			points[i] = trendPoint{x: float64(i), level: float64(random.IntN(12) - i/5)}
			for j := range i {
				if points[j].level >= points[i].level {
					longestEndingAt[i] = max(longestEndingAt[i], longestEndingAt[j])
				}
			}
			longestEndingAt[i]++
		}
		got := lists.Count(largestFallingSubset(points, 0.5), func(isKept bool) bool { return isKept })
		if want := slices.Max(longestEndingAt); got != want {
			t.Errorf("kept %d, want %d", got, want)
		}
	}
}

func TestTrendCurve(t *testing.T) {
	for distinct, want := range map[int]int{1: 0, 2: 1, 3: 1, 4: 2, 7: 2, 8: 3, 30: 3} {
		if got := trendDegree(distinct); got != want {
			t.Errorf("%d compositions: degree %d, want %d", distinct, got, want)
		}
	}
	// ln alpha12 = x2², which the quadratic meets exactly.
	samples := lists.Map([]float64{0.1, 0.2, 0.4, 0.6}, func(x2 float64) vle.Sample { return diluteSample("a", x2, 1, math.Exp(x2*x2)) })
	curve := fitTrendCurve(samples)
	testkit.Close(t, "distance", curve.distance(diluteSample("a", 0.5, 1, 1)), 0.25, 1e-9)
	for x2, want := range map[float64]bool{0.1: false, 0.11: true, 0.59: true, 0.6: false} {
		if got := curve.interpolates(diluteSample("a", x2, 1, 1)); got != want {
			t.Errorf("at x2 = %g: interpolates is %v", x2, got)
		}
	}
	if none := fitTrendCurve(nil); none.distance(samples[1]) != 0 || none.interpolates(samples[1]) {
		t.Error("there is a curve through no points")
	}
}
