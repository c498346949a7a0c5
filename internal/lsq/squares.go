// Package lsq minimizes sums of squares within bounds: Levenberg-Marquardt, a
// global search built on it, and the covariance of the result. It knows no chemistry.
//
// Start with SumOfSquares in this file. Solver (levmar.go) descends to the nearest minimum, Search (search.go) tries
// many starts, and Uncertainty (uncertainty.go) describes the result. linear.go fits lines and polynomials directly.
package lsq

import (
	"math"
	"slices"
)

const (
	// boundMargin is the share of its range within which a parameter counts as on a bound.
	boundMargin = 1e-6
	// differenceStep, in units of Scale, trades the truncation error of a forward difference against rounding.
	differenceStep = 1e-7
)

// SumOfSquares is a bounded least-squares problem.
type SumOfSquares struct {
	// Rows is the number of residuals.
	Rows int
	// Lower and Upper bound each parameter.
	Lower, Upper []float64
	// Scale is, for each parameter, a change that alters the model noticeably.
	Scale []float64
	// Eval writes the residuals at p into r and, unless jac is nil, the
	// row-major Jacobian into jac. A residual that is not finite marks p as infeasible.
	Eval func(p, r, jac []float64)
	// Numeric asks for a finite-difference Jacobian; Eval then never receives one.
	Numeric bool
	// Effort, unless it is zero, takes the place of Precise in Search.
	Effort Effort
}

// Cost returns the sum of squared residuals at p, or +Inf where p is infeasible.
func (pr *SumOfSquares) Cost(p []float64) float64 {
	r := make([]float64, pr.Rows)
	pr.Eval(p, r, nil)
	return sumSquares(r)
}

// Linearize returns the residuals and the row-major Jacobian at p.
func (pr *SumOfSquares) Linearize(p []float64) (r, jac []float64) {
	r, jac = make([]float64, pr.Rows), make([]float64, pr.Rows*len(p))
	if !pr.Numeric {
		pr.Eval(p, r, jac)
		return r, jac
	}
	pr.Eval(p, r, nil)
	pr.difference(slices.Clone(p), r, jac, make([]float64, pr.Rows))
	return r, jac
}

// OnBound reports whether parameter j of p rests on one of its bounds.
func (pr *SumOfSquares) OnBound(p []float64, j int) bool {
	margin := boundMargin * (pr.Upper[j] - pr.Lower[j])
	return p[j] <= pr.Lower[j]+margin || p[j] >= pr.Upper[j]-margin
}

// anyOnBound reports whether some parameter of p rests on a bound.
func (pr *SumOfSquares) anyOnBound(p []float64) bool {
	for j := range p {
		if pr.OnBound(p, j) {
			return true
		}
	}
	return false
}

// clamp returns the value nearest to the given one that parameter j may take.
func (pr *SumOfSquares) clamp(j int, value float64) float64 {
	return min(max(value, pr.Lower[j]), pr.Upper[j])
}

// Weighted returns the problem with each row multiplied by a weight. A row of weight 0 may be infeasible.
func (pr *SumOfSquares) Weighted(weights []float64) *SumOfSquares {
	weighted := *pr
	weighted.Eval = func(p, r, jac []float64) {
		pr.Eval(p, r, jac)
		for i, weight := range weights {
			var derivatives []float64
			if len(jac) > 0 {
				derivatives = jac[i*len(p) : (i+1)*len(p)]
			}
			if weight == 0 {
				// Multiplying would leave a NaN as it is.
				r[i] = 0
				clear(derivatives)
				continue
			}
			r[i] *= weight
			for k := range derivatives {
				derivatives[k] *= weight
			}
		}
	}
	return &weighted
}

// difference fills jac by forward differences from the residuals r at p. It changes p while it runs, and overwrites moved.
func (pr *SumOfSquares) difference(p, r, jac, moved []float64) {
	n := len(p)
	for j, pj := range p {
		h := differenceStep * pr.Scale[j]
		// The model need not have a value beyond its bound.
		if pj+h > pr.Upper[j] {
			h = -h
		}
		p[j] = pj + h
		pr.Eval(p, moved, nil)
		p[j] = pj
		for i, ri := range r {
			jac[i*n+j] = (moved[i] - ri) / h
		}
	}
}

// sumSquares returns +Inf in the place of NaN, so that an infeasible point loses every comparison of costs.
func sumSquares(r []float64) float64 {
	sum := 0.0
	for _, v := range r {
		sum += v * v
	}
	if math.IsNaN(sum) {
		return math.Inf(1)
	}
	return sum
}
