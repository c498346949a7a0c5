package lsq

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
)

func spreadOver(lower, upper float64) [][]float64 {
	starts := QuasiRandomPoints(24, 2)
	for _, s := range starts {
		s[0], s[1] = lower+s[0]*(upper-lower), lower+s[1]*(upper-lower)
	}
	return starts
}

func TestSearchFindsTheGlobalMinimum(t *testing.T) {
	minima, err := Search(t.Context(), box(2, -20, 20, freudensteinRoth), nil, spreadOver(-20, 20))
	if err != nil || minima[0].Cost > 1e-12 || math.Abs(minima[0].P[0]-5) > 1e-5 {
		t.Errorf("got %+v, %v; want the minimum at (5, 4)", minima, err)
	}
}

func TestSearchReportsWhyItHasNothing(t *testing.T) {
	nowhere := box(2, 0, 1, func(_, r, _ []float64) { r[0] = math.NaN() })
	if _, err := Search(t.Context(), nowhere, nil, spreadOver(0, 1)); !errors.Is(err, ErrInfeasible) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Search(ctx, box(2, 0, 1, rosenbrock), nil, spreadOver(0, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// wells returns a problem with a minimum near each whole p1 from 0 upward, whose cost is about the square of height(p1).
func wells(height func(p float64) float64) *SumOfSquares {
	return box(3, -0.4, 30.4, func(p, r, _ []float64) {
		r[0], r[1], r[2] = 100*math.Sin(math.Pi*p[0]), height(math.Round(p[0])), p[1]
	})
}

// wellsFound searches from a start in each of the first wells, and returns those in the result.
func wellsFound(t *testing.T, pr, guide *SumOfSquares, count int) (found []float64) {
	t.Helper()
	var starts [][]float64
	for well := count - 1; well >= 0; well-- {
		starts = append(starts, []float64{float64(well) + 0.1, 0})
	}
	minima, err := Search(t.Context(), pr, guide, starts)
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range minima {
		found = append(found, m.P[0])
	}
	return found
}

func withCosts(costs ...float64) *SumOfSquares {
	return wells(func(well float64) float64 { return math.Sqrt(costs[int(well)]) })
}

func TestWhichCandidatesArePolished(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		name           string
		problem, guide *SumOfSquares
		want           []float64
	}{
		{name: "the best two, always", problem: withCosts(200, 2, 300, 100), want: []float64{1, 3}},
		{name: "others within three times the best", problem: withCosts(2, 4, 5.9, 6.1), want: []float64{0, 1, 2}},
		{name: "the guide chooses and the problem ranks", problem: withCosts(7, 5, 1, 1), guide: withCosts(1, 2, 50, 60), want: []float64{1, 0}},
		{name: "more, until one is feasible", problem: withCosts(nan, nan, 5, 1), guide: withCosts(1, 2, 50, 60), want: []float64{2}},
	} {
		checkNear(t, c.name, wellsFound(t, c.problem, c.guide, 4), c.want, 1e-6)
	}
	if found := wellsFound(t, wells(func(well float64) float64 { return 1 + well/100 }), nil, 25); len(found) != 20 {
		t.Errorf("%d of 25 similar minima were polished, want 20", len(found))
	}
}

func TestSearchUsesTheProblemsEffort(t *testing.T) {
	// The guide stays at the start, from which each step goes 4 toward 20.
	pr, guide := linearProblem([][]float64{{1}}, []float64{20}, 30), linearProblem([][]float64{{1}}, []float64{0}, 30)
	for effort, want := range map[Effort]float64{{}: 20, {Iterations: 2}: 8} {
		pr.Effort = effort
		minima, err := Search(t.Context(), pr, guide, [][]float64{{0}})
		if err != nil {
			t.Fatal(err)
		}
		checkNear(t, fmt.Sprint(effort), minima[0].P, []float64{want}, 1e-9)
	}
}

func TestADescentEndsAtAKnownMinimumThatIsLower(t *testing.T) {
	pr := linearProblem([][]float64{{1}, {1}}, []float64{4, 6}, 30) // its minimum is 2, at 5
	for _, c := range []struct {
		name  string
		known Minimum
		want  Stop
	}{
		{name: "the same", known: Minimum{P: []float64{5}, Cost: 2}, want: Merged},
		{name: "near but higher", known: Minimum{P: []float64{5}, Cost: 3}, want: Converged},
		{name: "lower but far", known: Minimum{P: []float64{9}, Cost: 1}, want: Converged},
	} {
		if m := NewSolver(pr).descend([]float64{3}, Precise, []Minimum{c.known}); m.Stop != c.want {
			t.Errorf("%s: got %+v", c.name, m)
		}
	}
}

func TestDistinctMinima(t *testing.T) {
	pr := box(2, 0, 10, nil)
	pr.Scale[1] = 2
	best := Minimum{P: []float64{5, 5}, Cost: 100}
	for _, c := range []struct {
		name  string
		other Minimum
		kept  bool
	}{
		{name: "within 0.15 of each scale", other: Minimum{P: []float64{5.14, 4.71}, Cost: 200}},
		{name: "beyond it in one parameter", other: Minimum{P: []float64{5, 4.69}, Cost: 200}, kept: true},
		{name: "on the same valley floor", other: Minimum{P: []float64{8, 8}, Cost: 100 + 0.9e-5}},
		{name: "slightly higher", other: Minimum{P: []float64{8, 8}, Cost: 100 + 1.1e-5}, kept: true},
		{name: "as low but on a bound", other: Minimum{P: []float64{8, 10}, Cost: 100 + 0.9e-5}, kept: true},
	} {
		got := pr.distinct([]Minimum{c.other, best})
		if got[0].Cost != best.Cost || (len(got) == 2) != c.kept {
			t.Errorf("%s: got %+v", c.name, got)
		}
	}
}

// The ratio is the golden one in one dimension, and the plastic number in two.
func TestSpread(t *testing.T) {
	const plastic = 1.324717957244746
	checkNear(t, "one dimension", slices.Concat(QuasiRandomPoints(3, 1)...), []float64{0.5, 1/math.Phi - 0.5, 2/math.Phi - 0.5}, 1e-12)
	checkNear(t, "two dimensions", slices.Concat(QuasiRandomPoints(2, 2)...), []float64{0.5, 0.5, 1/plastic - 0.5, 1/(plastic*plastic) - 0.5}, 1e-12)
}
