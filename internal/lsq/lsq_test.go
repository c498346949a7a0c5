package lsq

import (
	"context"
	"errors"
	"math"
	"testing"
)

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
		"Rosenbrock":        {box(2, -10, 10, rosenbrock), []float64{-1.2, 1}, 0},
		"Freudenstein-Roth": {box(2, -20, 20, freudensteinRoth), []float64{0.5, -2}, 48.9842},
		"Jennrich-Sampson":  {box(10, -5, 5, jennrichSampson), []float64{0.3, 0.4}, 124.362},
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

func spreadOver(lower, upper float64) [][]float64 {
	starts := Spread(24, 2)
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

func TestFitPolynomial(t *testing.T) {
	x := []float64{300, 310, 320, 330, 340}
	cubic := func(v float64) float64 { return 2 - 0.1*v + 1e-6*v*v*v }
	var y []float64
	for _, v := range x {
		y = append(y, cubic(v))
	}
	if p, err := FitPolynomial(x, y, 3); err != nil || math.Abs(p.At(355)-cubic(355)) > 1e-9 {
		t.Errorf("p(355) = %g, %v; want %g", p.At(355), err, cubic(355))
	}
	if _, err := FitPolynomial([]float64{1, 1, 2, 2}, y[:4], 2); !errors.Is(err, ErrSingular) {
		t.Errorf("a quadratic through two places: %v", err)
	}
}
