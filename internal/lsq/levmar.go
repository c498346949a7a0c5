package lsq

import (
	"math"
	"slices"
)

const (
	// The damping is relative to the largest diagonal term of JᵀJ. Below leastDamping it would be lost in rounding.
	initialDamping = 1e-3
	leastDamping   = 1e-15
	// fastestRelief is the least factor by which one good step multiplies the damping.
	fastestRelief = 0.1
	// maxStep is in units of Scale; a longer step tends to land on a plateau.
	maxStep = 4.0
	// maxRejections ends the trials of one step. The damping has by then grown so much that no step is left.
	maxRejections = 14
	// roundingFall is the relative fall of the cost that cannot be told from rounding.
	roundingFall = 1e-15
	// smallFallsToStop is how many steps in a row must gain less than the tolerance.
	// One small gain may only mean that the damping is still too strong.
	smallFallsToStop = 3
)

// Stop says why a local search ended.
type Stop uint8

// The reasons for a local search to end.
const (
	Converged  Stop = iota // no step lowers the cost by more than the tolerance
	Exhausted              // the iteration limit was reached
	Infeasible             // the start has no finite residuals
	Merged                 // the path reached a minimum that is already known
)

// Minimum is the end of a local search.
type Minimum struct {
	P           []float64 // the parameters
	Cost        float64   // the sum of squared residuals
	Stop        Stop
	Evaluations int // of the residuals, not counting those for finite differences
}

// Effort bounds a local search. The tolerance is on the relative fall of the
// cost, so it depends on the scale of neither parameters nor residuals.
type Effort struct {
	Tolerance  float64
	Iterations int
}

// Precise is the effort for a result that is reported.
var Precise = Effort{Tolerance: 1e-11, Iterations: 500}

// Ample is the effort for a fit of which only the residuals are wanted.
var Ample = Effort{Tolerance: 1e-9, Iterations: 500}

// Solver holds the memory of Levenberg-Marquardt searches on one problem, so
// that iterating allocates nothing. It is not safe for concurrent use.
type Solver struct {
	problem *SumOfSquares
	n       int // the number of parameters

	// The residuals and the Jacobian J at the current parameters, and the same at the trial ones.
	r, jac           []float64
	trialR, trialJac []float64
	trial            []float64

	// The linear model, with each parameter in units of its Scale.
	normal   []float64 // JᵀJ, row-major
	gradient []float64 // Jᵀr, which is half the gradient of the cost
	factors  []float64 // of the free parameters' damped JᵀJ: L below the diagonal, and D on it
	step     []float64
	free     []int // the parameters that no bound holds back
}

// NewSolver returns a solver for pr.
func NewSolver(pr *SumOfSquares) *Solver {
	n, rows := len(pr.Lower), pr.Rows
	// One allocation serves all the vectors and matrices.
	memory := make([]float64, 2*rows+2*rows*n+2*n*n+3*n)
	take := func(count int) []float64 {
		part := memory[:count:count]
		memory = memory[count:]
		return part
	}
	return &Solver{
		problem: pr, n: n,
		r: take(rows), jac: take(rows * n),
		trialR: take(rows), trialJac: take(rows * n), trial: take(n),
		normal: take(n * n), gradient: take(n), factors: take(n * n), step: take(n),
		free: make([]int, 0, n),
	}
}

// Minimize descends from start to the nearest minimum within the bounds.
func (s *Solver) Minimize(start []float64, effort Effort) Minimum {
	return s.descend(start, effort, nil)
}

// descend is Levenberg-Marquardt with the damping update of Nielsen (1999,
// report IMM-REP-1999-05). It gives up once it joins one of the known minima.
func (s *Solver) descend(start []float64, effort Effort, known []Minimum) Minimum {
	m := Minimum{P: slices.Clone(start), Stop: Exhausted, Evaluations: 1}
	for j, value := range m.P {
		m.P[j] = s.problem.clamp(j, value)
	}
	m.Cost = s.evaluate(m.P, s.r, s.jac)
	if math.IsInf(m.Cost, 1) {
		m.Stop = Infeasible
		return m
	}

	damping := 0.0
	smallFalls := 0
	for range effort.Iterations {
		largestDiagonal := s.linearize(m.P)
		canMove := len(s.free) > 0 && largestDiagonal > 0
		if !canMove || m.Cost == 0 {
			m.Stop = Converged
			return m
		}

		if damping == 0 {
			damping = initialDamping * largestDiagonal
		}
		costBefore := m.Cost
		damping = s.advance(&m, max(damping, leastDamping*largestDiagonal))

		smallFalls++
		if costBefore-m.Cost > effort.Tolerance*costBefore {
			smallFalls = 0
		}
		if m.Cost >= costBefore || smallFalls == smallFallsToStop {
			m.Stop = Converged
			return m
		}
		if s.problem.joins(m, known) {
			m.Stop = Merged
			return m
		}
	}
	return m
}

// advance raises the damping until a step lowers the cost, takes that step and
// returns the damping for the next one. If no step helps, m keeps its parameters and its cost.
func (s *Solver) advance(m *Minimum, damping float64) float64 {
	growth := 2.0
	for range maxRejections {
		if predictedFall := s.propose(m.P, damping); predictedFall > 0 {
			if predictedFall < roundingFall*m.Cost {
				break
			}
			cost := s.evaluate(s.trial, s.trialR, s.trialJac)
			m.Evaluations++
			if cost < m.Cost {
				// The agreement is 1 if the cost fell as predicted, which lowers the damping,
				// and −1 if it hardly fell, which doubles it.
				agreement := 2*(m.Cost-cost)/predictedFall - 1
				copy(m.P, s.trial)
				m.Cost = cost
				s.r, s.trialR = s.trialR, s.r
				s.jac, s.trialJac = s.trialJac, s.jac
				return damping * max(fastestRelief, 1-agreement*agreement*agreement)
			}
		}
		damping *= growth
		growth *= 2
	}
	return damping
}

// evaluate returns the cost at p, and fills r. It fills jac too, unless that is left to the differences in linearize.
func (s *Solver) evaluate(p, r, jac []float64) float64 {
	if s.problem.Numeric {
		jac = nil
	}
	s.problem.Eval(p, r, jac)
	return sumSquares(r)
}

// linearize forms the scaled normal equations at p, lists the parameters that
// no bound holds back, and returns the largest diagonal term among those.
func (s *Solver) linearize(p []float64) (largestDiagonal float64) {
	n, pr := s.n, s.problem
	if pr.Numeric {
		pr.difference(p, s.r, s.jac, s.trialR)
	}
	s.free = s.free[:0]
	for j := range n {
		slope := 0.0
		for i, residual := range s.r {
			slope += s.jac[i*n+j] * residual
		}
		s.gradient[j] = slope * pr.Scale[j]

		// JᵀJ is symmetric, so each sum serves twice.
		for k := range j + 1 {
			sum := 0.0
			for row := 0; row < len(s.jac); row += n {
				sum += s.jac[row+j] * s.jac[row+k]
			}
			sum *= pr.Scale[j] * pr.Scale[k]
			s.normal[j*n+k], s.normal[k*n+j] = sum, sum
		}

		// A parameter on a bound is free only if the cost falls toward the inside.
		clearOfLower := p[j] > pr.Lower[j] || slope < 0
		clearOfUpper := p[j] < pr.Upper[j] || slope > 0
		if clearOfLower && clearOfUpper {
			s.free = append(s.free, j)
			largestDiagonal = max(largestDiagonal, s.normal[j*n+j])
		}
	}
	return largestDiagonal
}

// propose writes the end of the damped step from p into trial, and returns the fall in cost that the linear model
// predicts for it. The fall is 0 if there is no such step.
func (s *Solver) propose(p []float64, damping float64) float64 {
	if !s.solve(damping) {
		return 0
	}
	n, pr := s.n, s.problem

	// Shorten the step as a whole to maxStep, and then cut each parameter back to its bounds.
	longest := 0.0
	for _, step := range s.step {
		longest = max(longest, math.Abs(step))
	}
	shrink := min(1, maxStep/longest)
	for j, step := range s.step {
		s.trial[j] = pr.clamp(j, p[j]+shrink*step*pr.Scale[j])
		s.step[j] = (s.trial[j] - p[j]) / pr.Scale[j]
	}

	// For the step d that is left, the linear model's cost falls by −dᵀ(2 Jᵀr + JᵀJ d).
	fall := 0.0
	for j, step := range s.step {
		curvature := 0.0
		for k, otherStep := range s.step {
			curvature += s.normal[j*n+k] * otherStep
		}
		fall -= step * (2*s.gradient[j] + curvature)
	}
	return fall
}

// solve finds the step of the free parameters from (JᵀJ + damping I) step = −Jᵀr, and reports whether that matrix is
// positive definite. It has its own LDLᵀ factorization: at two to eight parameters, a call into gonum costs more than
// the residuals do. The indexes row and column count the free parameters, and j and k all parameters.
func (s *Solver) solve(damping float64) bool {
	n, factors := s.n, s.factors
	clear(s.step)

	// Factorize row by row, and substitute forward in the same pass.
	for row, j := range s.free {
		pivot := s.normal[j*n+j] + damping
		forward := -s.gradient[j]
		for column, k := range s.free[:row] {
			sum := s.normal[j*n+k]
			for i := range column {
				sum -= factors[row*n+i] * factors[column*n+i] * factors[i*n+i]
			}
			factors[row*n+column] = sum / factors[column*n+column]
			pivot -= factors[row*n+column] * sum
			forward -= factors[row*n+column] * s.step[k]
		}
		if !(pivot > 0) { // true of NaN too
			return false
		}
		factors[row*n+row] = pivot
		s.step[j] = forward
	}

	// Divide by D, and substitute backward.
	for column, j := range slices.Backward(s.free) {
		s.step[j] /= factors[column*n+column]
		for row := column + 1; row < len(s.free); row++ {
			s.step[j] -= factors[row*n+column] * s.step[s.free[row]]
		}
	}
	return true
}
