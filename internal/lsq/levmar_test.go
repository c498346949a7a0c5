package lsq

import (
	"math"
	"slices"
	"testing"
)

// box returns a problem in two parameters with the same bounds, and with derivatives by differences.
func box(rows int, lower, upper float64, eval func(p, r, jac []float64)) *SumOfSquares {
	pr := &SumOfSquares{Rows: rows, Eval: eval, Numeric: true}
	for range 2 {
		pr.Lower, pr.Upper, pr.Scale = append(pr.Lower, lower), append(pr.Upper, upper), append(pr.Scale, 1)
	}
	return pr
}

func rosenbrock(p, r, _ []float64) { r[0], r[1] = 10*(p[1]-p[0]*p[0]), 1-p[0] }

func freudensteinRoth(p, r, _ []float64) {
	r[0], r[1] = -13+p[0]+((5-p[1])*p[1]-2)*p[1], -29+p[0]+((p[1]+1)*p[1]-14)*p[1]
}

// The minima are those of Moré, Garbow and Hillstrom (1981), doi:10.1145/355934.355936.
func TestMinimizeReachesPublishedMinima(t *testing.T) {
	jennrichSampson := func(p, r, _ []float64) {
		for i := range r {
			k := float64(i + 1)
			r[i] = 2 + 2*k - math.Exp(k*p[0]) - math.Exp(k*p[1])
		}
	}
	for name, c := range map[string]struct {
		problem *SumOfSquares
		start   []float64
		want    float64
	}{
		"Rosenbrock":        {problem: box(2, -10, 10, rosenbrock), start: []float64{-1.2, 1}, want: 0},
		"Freudenstein-Roth": {problem: box(2, -20, 20, freudensteinRoth), start: []float64{0.5, -2}, want: 48.9842},
		"Jennrich-Sampson":  {problem: box(10, -5, 5, jennrichSampson), start: []float64{0.3, 0.4}, want: 124.362},
	} {
		m := NewSolver(c.problem).Minimize(c.start, Precise)
		if m.Stop != Converged || math.Abs(m.Cost-c.want) > 1e-12+1e-5*c.want {
			t.Errorf("%s: %+v, want the cost %g", name, m, c.want)
		}
	}
}

func TestMinimizeSlidesAlongABound(t *testing.T) {
	pr := box(2, -2, 0.5, rosenbrock)
	m := NewSolver(pr).Minimize([]float64{-1.2, 0.4}, Precise)
	if math.Abs(m.P[0]-0.5) > 1e-9 || math.Abs(m.P[1]-0.25) > 1e-6 || !pr.OnBound(m.P, 0) || pr.OnBound(m.P, 1) {
		t.Errorf("got %+v, want (0.5, 0.25) with the first on its bound", m)
	}
}

func TestStoppingIgnoresTheScaleOfResiduals(t *testing.T) {
	for _, factor := range []float64{1e-9, 1e9} {
		pr := box(2, -20, 20, func(p, r, _ []float64) {
			freudensteinRoth(p, r, nil)
			r[0], r[1] = factor*r[0], factor*r[1]
		})
		if m := NewSolver(pr).Minimize([]float64{0.5, -2}, Precise); math.Abs(m.Cost/factor/factor-48.98425) > 1e-4 {
			t.Errorf("factor %g: %+v", factor, m)
		}
	}
}

// linearProblem returns the residuals design·p − y with their exact derivatives, each parameter within ±bound.
func linearProblem(design [][]float64, y []float64, bound float64) *SumOfSquares {
	n := len(design[0])
	return &SumOfSquares{
		Rows:  len(y),
		Lower: slices.Repeat([]float64{-bound}, n),
		Upper: slices.Repeat([]float64{bound}, n),
		Scale: slices.Repeat([]float64{1}, n),
		Eval: func(p, r, jac []float64) {
			for i, row := range design {
				r[i] = -y[i]
				for j, value := range row {
					r[i] += value * p[j]
				}
			}
			copy(jac, slices.Concat(design...))
		},
	}
}

// checkNear fails the test unless each value is within an absolute tolerance of the wanted one.
func checkNear(t *testing.T, name string, got, want []float64, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Errorf("%s = %v, want %v ± %g", name, got, want, tolerance)
	}
}

// coupled returns a problem whose residuals vanish at (1, −2, 3, 0.5), with unequal scales.
func coupled() *SumOfSquares {
	design := [][]float64{{2, 1, 0, 1}, {1, 3, 1, 0}, {0, 1, 4, 2}, {1, 0, 1, 5}, {1, 1, 1, 1}}
	pr := linearProblem(design, []float64{0.5, -2, 11, 6.5, 2.5}, 100)
	pr.Scale = []float64{2, 5, 3, 4}
	return pr
}

// A linear model is exact, so each step is right but for its damping, which falls tenfold each time.
func TestALinearProblemTakesFewSteps(t *testing.T) {
	for _, numeric := range []bool{false, true} {
		pr := coupled()
		pr.Numeric = numeric
		start := make([]float64, 4)
		m := NewSolver(pr).Minimize(start, Effort{Iterations: 4})
		checkNear(t, "the parameters", m.P, []float64{1, -2, 3, 0.5}, 1e-10)
		checkNear(t, "the caller's start", start, []float64{0, 0, 0, 0}, 0)
		if m.Stop != Exhausted || m.Evaluations != 5 {
			t.Errorf("got %+v, want one evaluation for the start and one for each step", m)
		}
	}
}

func TestThePredictedFallIsExactForALinearProblem(t *testing.T) {
	pr, p := coupled(), make([]float64, 4)
	pr.Upper[2] = 1 // cuts the step back
	s := NewSolver(pr)
	cost := s.evaluate(p, s.r, s.jac)
	s.linearize(p)
	predicted := s.propose(p, 7)
	checkNear(t, "the fall", []float64{predicted}, []float64{cost - pr.Cost(s.trial)}, 1e-10)
}

func TestOneStep(t *testing.T) {
	for _, c := range []struct {
		name         string
		target, want float64
	}{
		{name: "a short one is damped by a thousandth", target: 1, want: 1 / 1.001},
		{name: "a long one is cut to four times the scale", target: -50, want: -8},
	} {
		pr := linearProblem([][]float64{{3}}, []float64{3 * c.target}, 100)
		pr.Scale[0] = 2
		checkNear(t, c.name, NewSolver(pr).Minimize([]float64{0}, Effort{Iterations: 1}).P, []float64{c.want}, 1e-12)
	}
}

// Each residual has a lone minimum at 0, but a full Gauss-Newton step from 3 overshoots to a higher cost or to NaN.
func TestMinimizeRejectsABadStep(t *testing.T) {
	for name, residual := range map[string]func(float64) float64{"higher": math.Atan, "infeasible": math.Log1p} {
		pr := box(2, -100, 100, func(p, r, _ []float64) { r[0], r[1] = residual(p[0]), 0 })
		pr.Scale[0] = 100
		m := NewSolver(pr).Minimize([]float64{3, 7}, Ample)
		checkNear(t, name, m.P, []float64{0, 7}, 1e-8)
	}
}

// The cost is (p1 + p2 − 4)² + (p2 − 1)². With p1 held at a bound b, its minimum is at p2 = (5 − b)/2.
func TestMinimizeWithinBounds(t *testing.T) {
	for _, c := range []struct {
		name         string
		lower, upper float64
		start        float64
		want         []float64
	}{
		{name: "stops at the upper bound", lower: -9, upper: 2, start: 0, want: []float64{2, 1.5}},
		{name: "stops at the lower bound", lower: 4, upper: 9, start: 8, want: []float64{4, 0.5}},
		{name: "leaves the upper bound", lower: -9, upper: 6, start: 6, want: []float64{3, 1}},
		{name: "leaves the lower bound", lower: 0, upper: 9, start: 0, want: []float64{3, 1}},
		{name: "a start outside is moved in", lower: 1, upper: 1, start: 3, want: []float64{1, 2}},
	} {
		pr := linearProblem([][]float64{{1, 1}, {0, 1}}, []float64{4, 1}, 9)
		pr.Lower[0], pr.Upper[0] = c.lower, c.upper
		m := NewSolver(pr).Minimize([]float64{c.start, 1}, Effort{Tolerance: 1e-11, Iterations: 12})
		checkNear(t, c.name, m.P, c.want, 1e-7)
	}
}

func TestWhyMinimizeStops(t *testing.T) {
	line := linearProblem([][]float64{{1}}, []float64{20}, 30)
	narrow := linearProblem([][]float64{{1}}, []float64{20}, 1)
	for _, c := range []struct {
		name            string
		problem         *SumOfSquares
		start           float64
		effort          Effort
		want            Stop
		wantEvaluations int
	}{
		{name: "a cost of zero", problem: line, start: 20, effort: Precise, want: Converged, wantEvaluations: 1},
		{name: "held by a bound", problem: narrow, start: 1, effort: Precise, want: Converged, wantEvaluations: 1},
		{name: "no effect", problem: linearProblem([][]float64{{0}}, []float64{20}, 1), effort: Precise, want: Converged, wantEvaluations: 1},
		{name: "at the minimum", problem: mean(5, -1, 1), effort: Precise, want: Converged, wantEvaluations: 1},
		{name: "infeasible", problem: line, start: math.NaN(), effort: Precise, want: Infeasible, wantEvaluations: 1},
		// Steps of 4 take the cost from 400 to 256, 144, 64 and 16: falls of 36, 44, 56 and 75%.
		{name: "three small falls", problem: line, effort: Effort{Tolerance: 0.6, Iterations: 4}, want: Converged, wantEvaluations: 4},
		{name: "only two small falls", problem: line, effort: Effort{Tolerance: 0.5, Iterations: 4}, want: Exhausted, wantEvaluations: 5},
	} {
		if m := NewSolver(c.problem).Minimize([]float64{c.start}, c.effort); m.Stop != c.want || m.Evaluations != c.wantEvaluations {
			t.Errorf("%s: got %+v, want the reason %d after %d evaluations", c.name, m, c.want, c.wantEvaluations)
		}
	}
}
