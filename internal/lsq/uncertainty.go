package lsq

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// A point with more leverage than this is left out by a real refit, and not to first order.
	linearLeverage = 0.25
	// priorShare is the share of a parameter's range that counts as its standard deviation where the data say nothing.
	priorShare = 0.25
)

// nearby is the effort for a search that starts close to its minimum.
var nearby = Effort{Tolerance: 1e-5, Iterations: 60}

// ErrNoCovariance means that the Jacobian at a minimum is not finite.
var ErrNoCovariance = errors.New("the derivatives at the minimum are not finite")

// Uncertainty describes a minimum's neighborhood.
type Uncertainty struct {
	Covariance *mat.SymDense
	// Quantile turns a standard error into the half-width of a 95% interval.
	Quantile float64

	problem *SumOfSquares
	at      Minimum
	// inverse is that of JᵀJ, steadied by the bounds.
	inverse *mat.SymDense
	points  []influence
}

// influence is how a point, the rows from first to end, moves the minimum.
type influence struct {
	first, end int
	shift      *mat.VecDense
	leverage   float64
}

// Covariance estimates the covariance at a minimum. A point is a run of rows, whose lengths are given.
// Rows beyond the points are restraints, each with a standard deviation of 1.
//
// The estimate is the linearized jackknife (HC3 of MacKinnon and White 1985, doi:10.1016/0304-4076(85)90158-7),
// which holds when points differ in their noise, as they do under most objectives here. A direction
// that the data leave open gets the variance that its bounds allow.
func (pr *SumOfSquares) Covariance(at Minimum, points []int) (*Uncertainty, error) {
	n := len(at.P)
	r, jac := pr.Linearize(at.P)
	j := mat.NewDense(pr.Rows, n, jac)
	normal, prior := mat.NewSymDense(n, nil), make([]float64, n)
	normal.SymOuterK(1, j.T())
	noise := at.Cost / float64(pr.Rows-n)
	for k := range prior {
		spread := priorShare * (pr.Upper[k] - pr.Lower[k])
		prior[k] = max(noise/(spread*spread), 1e-13*normal.At(k, k), math.SmallestNonzeroFloat64*1e40)
		normal.SetSym(k, k, normal.At(k, k)+prior[k])
	}
	u := &Uncertainty{
		problem: pr, at: at, inverse: mat.NewSymDense(n, nil), Covariance: mat.NewSymDense(n, nil),
		Quantile: distuv.StudentsT{Sigma: 1, Nu: float64(max(1, min(len(points)-1, pr.Rows-n)))}.Quantile(0.975),
	}
	var factor mat.Cholesky
	if !factor.Factorize(normal) {
		return nil, ErrNoCovariance
	}
	_ = factor.InverseTo(u.inverse) // it only warns of a condition number that the units of the parameters alone make large
	for k := range prior {
		spread := priorShare * (pr.Upper[k] - pr.Lower[k])
		column := mat.NewVecDense(n, mat.Col(nil, k, u.inverse))
		u.Covariance.SymRankOne(u.Covariance, prior[k]*prior[k]*spread*spread, column)
	}
	first := 0
	for _, rows := range points {
		shift, leverage := u.withoutPoint(j.Slice(first, first+rows, 0, n), r[first:first+rows])
		u.Covariance.SymRankOne(u.Covariance, float64(len(points)-1)/float64(len(points)), shift)
		u.points, first = append(u.points, influence{first, first + rows, shift, leverage}), first+rows
	}
	for row := first; row < pr.Rows; row++ {
		var shift mat.VecDense
		shift.MulVec(u.inverse, j.RowView(row))
		u.Covariance.SymRankOne(u.Covariance, 1, &shift)
	}
	return u, nil
}

// LeftOut returns the parameters fitted without a point.
func (u *Uncertainty) LeftOut(point int) []float64 {
	pr, p, own := u.problem, slices.Clone(u.at.P), u.points[point]
	if own.leverage > linearLeverage || pr.bounded(p) && own.leverage > linearLeverage/10 {
		weights := slices.Repeat([]float64{1}, pr.Rows)
		clear(weights[own.first:own.end])
		return NewSolver(pr.Weighted(weights)).Minimize(p, nearby).P
	}
	for k := range p {
		p[k] = min(max(p[k]+own.shift.AtVec(k), pr.Lower[k]), pr.Upper[k])
	}
	return p
}

// withoutPoint returns how the minimum moves, to first order, when a point's rows are dropped; and the point's leverage.
func (u *Uncertainty) withoutPoint(j mat.Matrix, r []float64) (shift *mat.VecDense, leverage float64) {
	var gain, rest mat.Dense
	gain.Mul(u.inverse, j.T())
	rest.Mul(j, &gain)
	leverage = mat.Trace(&rest)
	rest.Scale(-1, &rest)
	for i := range r {
		rest.Set(i, i, rest.At(i, i)+1+1e-6) // a point that alone fixes a parameter has a leverage of 1
	}
	var inflated mat.VecDense
	_ = inflated.SolveVec(&rest, mat.NewVecDense(len(r), r)) // the matrix is positive definite
	shift = &mat.VecDense{}
	shift.MulVec(&gain, &inflated)
	return shift, leverage
}

// HalfWidth returns that of the 95% interval of a quantity with the given gradient in the parameters.
func (u *Uncertainty) HalfWidth(gradient []float64) float64 {
	g := mat.NewVecDense(len(gradient), gradient)
	return u.Quantile * math.Sqrt(max(0, mat.Inner(g, u.Covariance, g)))
}

// Determined reports whether the linear interval of parameter k can be believed. It cannot if the
// parameter is on a bound, if the interval covers much of its range, or if the profile of the
// cost at twice the half-width is still lower than the linear theory puts it at once.
func (u *Uncertainty) Determined(k int) bool {
	pr, half := u.problem, u.Quantile*math.Sqrt(u.Covariance.At(k, k))
	if pr.OnBound(u.at.P, k) || !(half < priorShare*(pr.Upper[k]-pr.Lower[k])) {
		return false
	}
	if half < 1e-3*pr.Scale[k] {
		return true
	}
	held := *pr
	held.Lower, held.Upper = slices.Clone(pr.Lower), slices.Clone(pr.Upper)
	for _, sign := range []float64{-2, 2} {
		value := min(max(u.at.P[k]+sign*half, pr.Lower[k]), pr.Upper[k])
		held.Lower[k], held.Upper[k] = value, value
		start := slices.Clone(u.at.P)
		for i := range start {
			start[i] += (value - u.at.P[k]) * u.inverse.At(i, k) / u.inverse.At(k, k)
		}
		if NewSolver(&held).Minimize(start, rough).Cost < u.at.Cost+half*half/u.inverse.At(k, k) {
			return false
		}
	}
	return true
}

// Weighted returns the problem with each row multiplied by a weight. A row of weight 0 may be infeasible.
func (pr *SumOfSquares) Weighted(weights []float64) *SumOfSquares {
	weighted := *pr
	weighted.Eval = func(p, r, jac []float64) {
		pr.Eval(p, r, jac)
		for i, w := range weights {
			row := jac[min(len(jac), i*len(p)):min(len(jac), (i+1)*len(p))]
			for k := range row {
				row[k] *= w
			}
			r[i] *= w
			if w == 0 {
				r[i] = 0
				clear(row)
			}
		}
	}
	return &weighted
}
