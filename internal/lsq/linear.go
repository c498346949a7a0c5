package lsq

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// ErrSingular means that the data do not determine the coefficients of a linear fit.
var ErrSingular = errors.New("too few distinct points for the curve")

// Linear returns the coefficients c that minimize |design·c − y|². The design matrix is row-major.
func Linear(design, y []float64) ([]float64, error) {
	if len(y) == 0 || len(design)/len(y) > len(y) {
		return nil, ErrSingular
	}
	var c mat.VecDense
	if err := c.SolveVec(mat.NewDense(len(y), len(design)/len(y), design), mat.NewVecDense(len(y), y)); err != nil {
		return nil, ErrSingular
	}
	return c.RawVector().Data, nil
}

// Polynomial is a polynomial in a variable mapped to [-1, 1], which keeps its fit well conditioned.
type Polynomial struct {
	coefficients      []float64
	center, halfWidth float64
}

// FitPolynomial returns the least-squares polynomial of the given degree through the points.
func FitPolynomial(x, y []float64, degree int) (Polynomial, error) {
	if Distinct(x) <= degree {
		return Polynomial{}, ErrSingular
	}
	lo, hi := slices.Min(x), slices.Max(x)
	p := Polynomial{center: (lo + hi) / 2, halfWidth: (hi - lo) / 2}
	if lo == hi {
		p.halfWidth = 1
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
	u, sum := (x-p.center)/p.halfWidth, 0.0
	for _, c := range slices.Backward(p.coefficients) {
		sum = sum*u + c
	}
	return sum
}

// Distinct counts the different values in x.
func Distinct(x []float64) int {
	sorted := slices.Clone(x)
	slices.Sort(sorted)
	return len(slices.Compact(sorted))
}
