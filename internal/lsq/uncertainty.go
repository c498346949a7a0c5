package lsq

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// A point with more leverage than linearLeverage is left out by a real refit, and not to first order.
	// The limit is lower for a minimum on a bound, of which the first order knows nothing.
	linearLeverage        = 0.25
	linearLeverageOnBound = linearLeverage / 10
	// leverageMargin keeps 1 − leverage from being zero, as it is for a point that alone fixes a parameter.
	leverageMargin = 1e-6

	// priorShare is the share of a parameter's range that counts as its standard deviation where the data say nothing.
	priorShare = 0.25
	// A prior's weight has two floors, which keep JᵀJ invertible where the fit is exact: one relative to the
	// diagonal term, and an absolute one for a parameter that has no effect at all.
	leastRelativePrior = 1e-13
	leastPrior         = math.SmallestNonzeroFloat64 * 1e40

	// upperQuantile bounds a two-sided 95% interval.
	upperQuantile = 0.975
	// linearHalfWidth, in units of Scale, is an interval so narrow that the model is taken as linear within it.
	linearHalfWidth = 1e-3
)

// nearby is the effort for a search that starts close to its minimum.
var nearby = Effort{Tolerance: 1e-5, Iterations: 60}

// ErrNoCovariance means that JᵀJ at a minimum cannot be inverted, as when the Jacobian is not finite.
var ErrNoCovariance = errors.New("the derivatives at the minimum are not finite")

// Uncertainty describes a minimum's neighborhood.
type Uncertainty struct {
	// Covariance is that of the parameters.
	Covariance *mat.SymDense
	// Quantile turns a standard error into the half-width of a 95% interval.
	Quantile float64

	problem *SumOfSquares
	at      Minimum
	// inverse is that of JᵀJ, with the priors on its diagonal.
	inverse *mat.SymDense
	points  []influence
}

// influence is how much a minimum depends on one point.
type influence struct {
	firstRow, endRow int           // endRow is the one after the point's last
	shift            *mat.VecDense // of the parameters, to first order, when the point is left out
	leverage         float64       // how many parameters' worth the point fixes
}

// Covariance estimates the covariance at a minimum. A measured point is a run of rows, and points holds the number of
// rows of each. Rows beyond the points are restraints, each with a standard deviation of 1.
//
// The estimate is the linearized jackknife (HC3 of MacKinnon and White 1985, doi:10.1016/0304-4076(85)90158-7),
// which holds when points differ in their noise, as they do under most objectives here. A direction
// that the data leave open gets the variance that its bounds allow.
func (pr *SumOfSquares) Covariance(at Minimum, points []int) (*Uncertainty, error) {
	n := len(at.P)
	r, derivatives := pr.Linearize(at.P)
	jac := mat.NewDense(pr.Rows, n, derivatives)

	// Invert JᵀJ, with a weak prior on each parameter in case the data leave it open.
	normal := mat.NewSymDense(n, nil)
	normal.SymOuterK(1, jac.T())
	priorWeights := pr.addPriors(normal, at.Cost/float64(pr.Rows-n))
	var cholesky mat.Cholesky
	if !cholesky.Factorize(normal) {
		return nil, ErrNoCovariance
	}
	degreesOfFreedom := max(1, min(len(points)-1, pr.Rows-n))
	u := &Uncertainty{
		Covariance: mat.NewSymDense(n, nil),
		Quantile:   distuv.StudentsT{Sigma: 1, Nu: float64(degreesOfFreedom)}.Quantile(upperQuantile),
		problem:    pr,
		at:         at,
		inverse:    mat.NewSymDense(n, nil),
	}
	// The error only warns of a condition number that the units of the parameters alone make large.
	_ = cholesky.InverseTo(u.inverse)

	// The covariance sums the squares of the shifts that each source of error causes. First comes each prior,
	// moved by its standard deviation.
	for k, weight := range priorWeights {
		spread := pr.priorSpread(k)
		column := mat.NewVecDense(n, mat.Col(nil, k, u.inverse))
		u.Covariance.SymRankOne(u.Covariance, weight*weight*spread*spread, column)
	}

	// Then each point, left out: this is the jackknife.
	firstRow := 0
	for _, rows := range points {
		endRow := firstRow + rows
		shift, leverage := u.withoutPoint(jac.Slice(firstRow, endRow, 0, n), r[firstRow:endRow])
		u.Covariance.SymRankOne(u.Covariance, float64(len(points)-1)/float64(len(points)), shift)
		u.points = append(u.points, influence{firstRow: firstRow, endRow: endRow, shift: shift, leverage: leverage})
		firstRow = endRow
	}

	// Last each restraint, moved by 1.
	for row := firstRow; row < pr.Rows; row++ {
		var shift mat.VecDense
		shift.MulVec(u.inverse, jac.RowView(row))
		u.Covariance.SymRankOne(u.Covariance, 1, &shift)
	}
	return u, nil
}

// priorSpread returns the standard deviation of parameter k where the data say nothing.
func (pr *SumOfSquares) priorSpread(k int) float64 { return priorShare * (pr.Upper[k] - pr.Lower[k]) }

// addPriors adds the weight of each parameter's prior to the diagonal of JᵀJ, and returns the weights.
func (pr *SumOfSquares) addPriors(normal *mat.SymDense, residualVariance float64) []float64 {
	weights := make([]float64, normal.SymmetricDim())
	for k := range weights {
		spread := pr.priorSpread(k)
		weights[k] = max(residualVariance/(spread*spread), leastRelativePrior*normal.At(k, k), leastPrior)
		normal.SetSym(k, k, normal.At(k, k)+weights[k])
	}
	return weights
}

// withoutPoint takes a point's rows of the Jacobian and its residuals. It returns how the minimum moves, to first
// order, when those rows are dropped; and the point's leverage.
func (u *Uncertainty) withoutPoint(jac mat.Matrix, r []float64) (shift *mat.VecDense, leverage float64) {
	// gain = (JᵀJ)⁻¹ Jiᵀ is how the parameters follow the point, and H = Ji gain how its own calculated values do.
	var gain, hat mat.Dense
	gain.Mul(u.inverse, jac.T())
	hat.Mul(jac, &gain)
	leverage = mat.Trace(&hat)

	// A fit without the point would miss it by (I − H)⁻¹ r. I − H takes the memory of H.
	complement := &hat
	complement.Scale(-1, complement)
	for i := range r {
		complement.Set(i, i, complement.At(i, i)+1+leverageMargin)
	}
	var leftOutResiduals mat.VecDense
	_ = leftOutResiduals.SolveVec(complement, mat.NewVecDense(len(r), r)) // the matrix is positive definite

	shift = &mat.VecDense{}
	shift.MulVec(&gain, &leftOutResiduals)
	return shift, leverage
}

// LeftOut returns the parameters fitted without a point: by a real refit if the point has much leverage, and
// otherwise to first order.
func (u *Uncertainty) LeftOut(point int) []float64 {
	pr, left := u.problem, u.points[point]
	p := slices.Clone(u.at.P)
	limit := linearLeverage
	if pr.anyOnBound(p) {
		limit = linearLeverageOnBound
	}
	if left.leverage > limit {
		weights := slices.Repeat([]float64{1}, pr.Rows)
		clear(weights[left.firstRow:left.endRow])
		return NewSolver(pr.Weighted(weights)).Minimize(p, nearby).P
	}
	for k := range p {
		p[k] = pr.clamp(k, p[k]+left.shift.AtVec(k))
	}
	return p
}

// HalfWidth returns the half-width of the 95% interval of a quantity with the given gradient in the parameters.
func (u *Uncertainty) HalfWidth(gradient []float64) float64 {
	g := mat.NewVecDense(len(gradient), gradient)
	variance := max(0, mat.Inner(g, u.Covariance, g)) // rounding can make it negative
	return u.Quantile * math.Sqrt(variance)
}

// Determined reports whether the linear interval of parameter k can be believed. It cannot if the parameter is on a
// bound, if the interval covers half of its range, or if the cost is much flatter than the linear theory assumes.
func (u *Uncertainty) Determined(k int) bool {
	pr := u.problem
	halfWidth := u.Quantile * math.Sqrt(u.Covariance.At(k, k))
	narrowerThanPrior := halfWidth < pr.priorSpread(k)
	if pr.OnBound(u.at.P, k) || !narrowerThanPrior {
		return false
	}
	if halfWidth < linearHalfWidth*pr.Scale[k] {
		return true
	}

	// At twice the half-width, on each side, the cost must reach at least what the linear theory gives at one half-width.
	linearCost := u.at.Cost + halfWidth*halfWidth/u.inverse.At(k, k)
	held := *pr
	held.Lower, held.Upper = slices.Clone(pr.Lower), slices.Clone(pr.Upper)
	for _, halfWidths := range []float64{-2, 2} {
		// Hold parameter k there, and refit the others from where the linear theory expects them.
		value := pr.clamp(k, u.at.P[k]+halfWidths*halfWidth)
		held.Lower[k], held.Upper[k] = value, value
		start := slices.Clone(u.at.P)
		for i := range start {
			start[i] += (value - u.at.P[k]) * u.inverse.At(i, k) / u.inverse.At(k, k)
		}
		if NewSolver(&held).Minimize(start, rough).Cost < linearCost {
			return false
		}
	}
	return true
}
