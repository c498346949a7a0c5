// Package lsq minimizes sums of squares within bounds: Levenberg-Marquardt, a
// global search built on it, and the covariance of the result. It knows no chemistry.
package lsq

import "math"

// SumOfSquares is a bounded least-squares problem.
type SumOfSquares struct {
	Rows         int
	Lower, Upper []float64
	// Scale is, for each parameter, a change that alters the model noticeably.
	Scale []float64
	// Eval writes the residuals at p into r and, unless jac is nil, the
	// row-major Jacobian into jac. A residual that is not finite marks p as infeasible.
	Eval func(p, r, jac []float64)
	// Numeric asks for a finite-difference Jacobian; Eval then never receives one.
	Numeric bool
	// Effort, unless it is zero, takes the place of Precise in a search.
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
	pr.difference(append([]float64(nil), p...), r, jac, make([]float64, pr.Rows))
	return r, jac
}

// OnBound reports whether parameter j of p rests on one of its bounds.
func (pr *SumOfSquares) OnBound(p []float64, j int) bool {
	margin := 1e-6 * (pr.Upper[j] - pr.Lower[j])
	return p[j] <= pr.Lower[j]+margin || p[j] >= pr.Upper[j]-margin
}

// difference fills jac by forward differences, stepping away from the upper bound.
func (pr *SumOfSquares) difference(p, r, jac, scratch []float64) {
	n := len(p)
	for j, pj := range p {
		h := 1e-7 * pr.Scale[j]
		if pj+h > pr.Upper[j] {
			h = -h
		}
		p[j] = pj + h
		pr.Eval(p, scratch, nil)
		p[j] = pj
		for i, ri := range r {
			jac[i*n+j] = (scratch[i] - ri) / h
		}
	}
}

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
