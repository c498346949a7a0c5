package lsq

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// ErrSingular means that the data do not determine the coefficients of a linear fit.
var ErrSingular = errors.New("too few distinct points for the curve")

// Linear returns the coefficients c that minimize |design·c − y|². The design matrix is row-major,
// with a row for each y.
func Linear(design, y []float64) ([]float64, error) {
	rows := len(y)
	if rows == 0 {
		return nil, ErrSingular
	}
	columns := len(design) / rows
	if columns > rows {
		return nil, ErrSingular
	}
	var c mat.VecDense
	if err := c.SolveVec(mat.NewDense(rows, columns, design), mat.NewVecDense(rows, y)); err != nil {
		return nil, ErrSingular
	}
	return c.RawVector().Data, nil
}

// Polynomial is a polynomial in a variable mapped to [-1, 1], which keeps its fit well conditioned.
type Polynomial struct {
	coefficients      []float64 // from the constant upward
	center, halfWidth float64   // of the fitted range of x
}

// FitPolynomial returns the least-squares polynomial of the given degree through the points.
func FitPolynomial(x, y []float64, degree int) (Polynomial, error) {
	if CountDistinct(x) <= degree {
		return Polynomial{}, ErrSingular
	}
	lo, hi := slices.Min(x), slices.Max(x)
	p := Polynomial{center: (lo + hi) / 2, halfWidth: (hi - lo) / 2}
	if lo == hi {
		p.halfWidth = 1 // a constant through one place needs no mapping
	}
	design := make([]float64, 0, len(x)*(degree+1))
	for _, v := range x {
		power := 1.0
		for range degree + 1 {
			design = append(design, power)
			power *= (v - p.center) / p.halfWidth
		}
	}
	var err error
	p.coefficients, err = Linear(design, y)
	return p, err
}

// At evaluates the polynomial.
func (p Polynomial) At(x float64) float64 {
	mapped := (x - p.center) / p.halfWidth
	sum := 0.0
	for _, c := range slices.Backward(p.coefficients) {
		sum = sum*mapped + c
	}
	return sum
}

// CountDistinct counts the different values in x.
func CountDistinct(x []float64) int {
	sorted := slices.Clone(x)
	slices.Sort(sorted)
	return len(slices.Compact(sorted))
}
