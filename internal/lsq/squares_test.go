package lsq

import (
	"math"
	"testing"
)

// At (3, 2), Rosenbrock's residuals are −70 and −2, with the derivatives (−60, 10) and (−1, 0).
func TestCostAndLinearize(t *testing.T) {
	// The model has no value beyond the upper bound, on which p1 lies.
	pr := box(2, -3, 3, func(p, r, _ []float64) {
		rosenbrock(p, r, nil)
		if p[0] > 3 {
			r[0] = math.NaN()
		}
	})
	r, jac := pr.Linearize([]float64{3, 2})
	checkNear(t, "the residuals", r, []float64{-70, -2}, 0)
	checkNear(t, "the Jacobian", jac, []float64{-60, 10, -1, 0}, 1e-5)
	if cost, beyond := pr.Cost([]float64{3, 2}), pr.Cost([]float64{4, 2}); cost != 4904 || !math.IsInf(beyond, 1) {
		t.Errorf("the costs are %g and %g", cost, beyond)
	}
}

// The margin is a millionth of the range.
func TestOnBound(t *testing.T) {
	pr := box(2, 100, 1100, nil)
	for value, want := range map[float64]bool{100: true, 100.0009: true, 100.0011: false, 1099.9989: false, 1099.9991: true} {
		if pr.OnBound([]float64{500, value}, 1) != want {
			t.Errorf("%v: want %v", value, want)
		}
	}
}

func TestWeighted(t *testing.T) {
	nan := math.NaN()
	pr := linearProblem([][]float64{{1, 2}, {nan, nan}, {3, 4}}, []float64{1, 1, 1}, 10).Weighted([]float64{2, 0, 0.5})
	r, jac := pr.Linearize([]float64{1, 1})
	checkNear(t, "the residuals", r, []float64{4, 0, 3}, 0)
	checkNear(t, "the Jacobian", jac, []float64{2, 4, 0, 0, 1.5, 2}, 0)
	checkNear(t, "the cost", []float64{pr.Cost([]float64{1, 1})}, []float64{25}, 0)
}
