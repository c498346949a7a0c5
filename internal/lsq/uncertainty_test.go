package lsq

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
)

// uncertaintyOf fits a problem from zero. Its points have the given numbers of rows.
func uncertaintyOf(t *testing.T, pr *SumOfSquares, points []int) *Uncertainty {
	t.Helper()
	u, err := pr.Covariance(NewSolver(pr).Minimize(make([]float64, len(pr.Lower)), Precise), points)
	if err != nil {
		t.Fatal(err)
	}
	return u
}

// mean returns the problem whose one parameter, within ±bound, is the mean of the values.
func mean(bound float64, values ...float64) *SumOfSquares {
	return linearProblem(slices.Repeat([][]float64{{1}}, len(values)), values, bound)
}

func singleRows(count int) []int { return slices.Repeat([]int{1}, count) }

// The jackknife's variance of a mean is s²/n, here 2.5/5. Student's t for 4 degrees of freedom is 2.776445.
func TestUncertaintyOfAMean(t *testing.T) {
	u := uncertaintyOf(t, mean(1e4, 1, 2, 3, 4, 5), singleRows(5))
	got := []float64{u.Covariance.At(0, 0), u.Quantile, u.HalfWidth([]float64{-3})}
	checkNear(t, "the variance, t and the half-width", got, []float64{0.5, 2.776445, 3 * 2.776445 * math.Sqrt(0.5)}, 1e-4)
}

// The quantiles are from a table of Student's t.
func TestDegreesOfFreedom(t *testing.T) {
	line := linearProblem([][]float64{{1, 0}, {1, 1}, {1, 2}, {1, 3}}, []float64{1, 3, 2, 5}, 100)
	for _, c := range []struct {
		name    string
		problem *SumOfSquares
		points  []int
		want    float64
	}{
		{name: "rows less parameters", problem: line, points: singleRows(4), want: 4.303},
		{name: "points less one", problem: mean(100, 1, 2, 3, 4, 5, 6), points: []int{2, 2, 2}, want: 4.303},
		{name: "at least one", problem: mean(100, 1, 2, 3), points: []int{3}, want: 12.706},
	} {
		checkNear(t, c.name, []float64{uncertaintyOf(t, c.problem, c.points).Quantile}, []float64{c.want}, 1e-3)
	}
}

// For a linear model the first order is exact, so the covariance must be that of real refits without each point.
func TestCovarianceIsTheJackknife(t *testing.T) {
	const points, rowsEach = 12, 2
	var design [][]float64
	var y []float64
	for i := range points * rowsEach {
		x := float64(i) / 10
		design, y = append(design, []float64{1, x}), append(y, 1+2*x+math.Sin(float64(i*i)))
	}
	u := uncertaintyOf(t, linearProblem(design, y, 1e4), slices.Repeat([]int{rowsEach}, points))
	want := make([]float64, 4)
	for point := range points {
		from, to := point*rowsEach, (point+1)*rowsEach
		refit, err := Linear(slices.Concat(slices.Concat(design[:from], design[to:])...), slices.Concat(y[:from], y[to:]))
		if err != nil {
			t.Fatal(err)
		}
		checkNear(t, fmt.Sprint("without point ", point), u.LeftOut(point), refit, 1e-5)
		for k := range want {
			i, j := k/2, k%2
			want[k] += (points - 1.0) / points * (refit[i] - u.at.P[i]) * (refit[j] - u.at.P[j])
		}
	}
	c := u.Covariance
	checkNear(t, "the covariance", []float64{c.At(0, 0), c.At(0, 1), c.At(1, 0), c.At(1, 1)}, want, 1e-6)
}

// The data fix only the first parameter. A restraint p2/0.5 gives the second a standard deviation of 0.5,
// and without one it gets a quarter of its range.
func TestAParameterThatTheDataLeaveOpen(t *testing.T) {
	for _, c := range []struct {
		name       string
		restraint  float64
		y          []float64
		want       float64
		determined bool
	}{
		{name: "restrained", restraint: 2, y: []float64{1, 2, 3, 0}, want: 0.5, determined: true},
		{name: "open", y: []float64{1, 2, 3, 0}, want: 500},
	} {
		pr := linearProblem([][]float64{{1, 0}, {1, 0}, {1, 0}, {0, c.restraint}}, c.y, 1000)
		u := uncertaintyOf(t, pr, singleRows(3))
		checkNear(t, c.name, []float64{math.Sqrt(u.Covariance.At(1, 1))}, []float64{c.want}, 1e-5)
		if !u.Determined(0) || u.Determined(1) != c.determined {
			t.Errorf("%s: determined are %v and %v", c.name, u.Determined(0), u.Determined(1))
		}
	}
}

// The residual variance is 8/(3 − 1), and the prior's is 2², so the prior weighs as much as one of the three points.
// The prior then adds (2/4)², and each outer point (2/3) (2/(4 − 1))².
func TestAPriorThatMatters(t *testing.T) {
	u := uncertaintyOf(t, mean(4, -2, 0, 2), singleRows(3))
	checkNear(t, "the variance", []float64{u.Covariance.At(0, 0)}, []float64{0.25 + 16.0/27}, 1e-5)
}

func TestCovarianceNeedsFiniteDerivatives(t *testing.T) {
	pr := linearProblem([][]float64{{1}, {math.NaN()}}, []float64{1, 2}, 10)
	if _, err := pr.Covariance(Minimum{P: []float64{0}, Cost: 1}, singleRows(2)); !errors.Is(err, ErrNoCovariance) {
		t.Errorf("got %v", err)
	}
}

// The model e^p is fitted to n values, of which the first is 1 + n and the others 1. So e^p = 2, and each leverage is 1/n.
// Without the first value a refit gives p = 0, and the first order p = ln 2 − 1/2.
func TestLeftOutRefitsOnlyAPointOfHighLeverage(t *testing.T) {
	const refit, firstOrder = 0, math.Ln2 - 0.5
	for _, c := range []struct {
		name         string
		n            int
		lower, upper float64
		want         float64
	}{
		{name: "above a quarter", n: 3, lower: -1e3, upper: 1e3, want: refit},
		{name: "below a quarter", n: 5, lower: -1e3, upper: 1e3, want: firstOrder},
		{name: "above a fortieth, on a bound", n: 39, lower: -1e3, upper: math.Ln2, want: refit},
		{name: "below a fortieth, on a bound", n: 41, lower: -1e3, upper: math.Ln2, want: firstOrder},
		{name: "the first order keeps to the bounds", n: 5, lower: 0.5, upper: 1e3, want: 0.5},
	} {
		pr := &SumOfSquares{Rows: c.n, Lower: []float64{c.lower}, Upper: []float64{c.upper}, Scale: []float64{1}, Numeric: true}
		pr.Eval = func(p, r, _ []float64) {
			for i := range r {
				r[i] = math.Exp(p[0]) - 1
			}
			r[0] -= float64(c.n)
		}
		checkNear(t, c.name, uncertaintyOf(t, pr, singleRows(c.n)).LeftOut(0), []float64{c.want}, 1e-4)
	}
}

// The values −2 to 2 have the mean 0, with a half-width of 1.963; a little less where the prior is narrow.
func TestDetermined(t *testing.T) {
	// levelsOff makes the model constant beyond the given limits. The linear theory is misled if one is under the half-width.
	levelsOff := func(low, high float64) *SumOfSquares {
		pr := mean(1000, -2, -1, 0, 1, 2)
		linear := pr.Eval
		pr.Numeric = true
		pr.Eval = func(p, r, _ []float64) { linear([]float64{min(max(p[0], low), high)}, r, nil) }
		return pr
	}
	withScale := func(scale float64, pr *SumOfSquares) *SumOfSquares {
		pr.Scale[0] = scale
		return pr
	}
	onBound := mean(1000, -2, -1, 0, 1, 2)
	onBound.Lower[0] = 0
	for _, c := range []struct {
		name    string
		problem *SumOfSquares
		want    bool
	}{
		{name: "linear", problem: mean(1000, -2, -1, 0, 1, 2), want: true},
		{name: "on a bound", problem: onBound},
		{name: "under half of the range", problem: mean(4.2, -2, -1, 0, 1, 2), want: true},
		{name: "over half of the range", problem: mean(3.4, -2, -1, 0, 1, 2)},
		{name: "flat only beyond the interval", problem: levelsOff(-2, 2), want: true},
		{name: "flat within it, above", problem: levelsOff(-2, 1.9)},
		{name: "flat within it, below", problem: levelsOff(-1.9, 2)},
		{name: "too narrow to be profiled", problem: withScale(2000, levelsOff(-1, 1)), want: true},
		{name: "just wide enough to be profiled", problem: withScale(1900, levelsOff(-1, 1))},
	} {
		lower := c.problem.Lower[0]
		if got := uncertaintyOf(t, c.problem, singleRows(5)).Determined(0); got != c.want || c.problem.Lower[0] != lower {
			t.Errorf("%s: got %v, and the lower bound is left at %g", c.name, got, c.problem.Lower[0])
		}
	}
}
