package lsq

import (
	"math"
	"slices"
)

const (
	initialDamping = 1e-3 // relative to the largest diagonal term of JᵀJ
	maxStep        = 4.0  // in units of Scale; a longer step tends to land on a plateau
	maxRejections  = 14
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
	P           []float64
	Cost        float64
	Stop        Stop
	Evaluations int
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
	pr                    *SumOfSquares
	n                     int
	r, jac, rNext, jacNew []float64
	normal, factor        []float64
	gradient, step, trial []float64
	free                  []int
}

// NewSolver returns a solver for pr.
func NewSolver(pr *SumOfSquares) *Solver {
	n, m := len(pr.Lower), pr.Rows
	memory := make([]float64, 2*m+2*m*n+2*n*n+3*n)
	take := func(k int) []float64 {
		part := memory[:k:k]
		memory = memory[k:]
		return part
	}
	return &Solver{
		pr: pr, n: n, r: take(m), jac: take(m * n), rNext: take(m), jacNew: take(m * n),
		normal: take(n * n), factor: take(n * n), gradient: take(n), step: take(n), trial: take(n),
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
	for j, v := range m.P {
		m.P[j] = min(max(v, s.pr.Lower[j]), s.pr.Upper[j])
	}
	m.Cost = s.evaluate(m.P, s.r, s.jac)
	if math.IsInf(m.Cost, 1) {
		m.Stop = Infeasible
		return m
	}
	damping, quiet := 0.0, 0
	for range effort.Iterations {
		largest := s.linearize(m.P)
		if len(s.free) == 0 || !(largest > 0) || m.Cost == 0 {
			m.Stop = Converged
			return m
		}
		if damping == 0 {
			damping = initialDamping * largest
		}
		before := m.Cost
		damping = s.advance(&m, max(damping, 1e-15*largest))
		if m.Cost >= before {
			m.Stop = Converged
			return m
		}
		// One small gain may only mean that the damping is still too strong.
		quiet++
		if before-m.Cost > effort.Tolerance*before {
			quiet = 0
		}
		if quiet == 3 {
			m.Stop = Converged
			return m
		}
		if s.pr.joins(m, known) {
			m.Stop = Merged
			return m
		}
	}
	return m
}

// advance raises the damping until a step lowers the cost, takes that step and
// returns the damping for the next one. It leaves m as it is if no step helps.
func (s *Solver) advance(m *Minimum, damping float64) float64 {
	growth := 2.0
	for range maxRejections {
		if predicted := s.propose(m.P, damping); predicted > 0 {
			if predicted < 1e-15*m.Cost {
				break
			}
			cost := s.evaluate(s.trial, s.rNext, s.jacNew)
			m.Evaluations++
			if cost < m.Cost {
				gain := 2*(m.Cost-cost)/predicted - 1
				copy(m.P, s.trial)
				m.Cost = cost
				s.r, s.rNext, s.jac, s.jacNew = s.rNext, s.r, s.jacNew, s.jac
				return damping * max(0.1, 1-gain*gain*gain)
			}
		}
		damping *= growth
		growth *= 2
	}
	return damping
}

func (s *Solver) evaluate(p, r, jac []float64) float64 {
	if s.pr.Numeric {
		jac = nil
	}
	s.pr.Eval(p, r, jac)
	return sumSquares(r)
}

// linearize forms the scaled normal equations at p, frees the parameters that
// no bound holds back, and returns the largest diagonal term.
func (s *Solver) linearize(p []float64) float64 {
	n, pr := s.n, s.pr
	if pr.Numeric {
		pr.difference(p, s.r, s.jac, s.rNext)
	}
	largest := 0.0
	s.free = s.free[:0]
	for j := range n {
		g := 0.0
		for i, ri := range s.r {
			g += s.jac[i*n+j] * ri
		}
		s.gradient[j] = g * pr.Scale[j]
		for k := range j + 1 {
			sum := 0.0
			for at := 0; at < len(s.jac); at += n {
				sum += s.jac[at+j] * s.jac[at+k]
			}
			sum *= pr.Scale[j] * pr.Scale[k]
			s.normal[j*n+k], s.normal[k*n+j] = sum, sum
		}
		if (p[j] > pr.Lower[j] || g < 0) && (p[j] < pr.Upper[j] || g > 0) {
			s.free = append(s.free, j)
			largest = max(largest, s.normal[j*n+j])
		}
	}
	return largest
}

// propose writes the damped step from p, cut back to the bounds, into trial and
// returns the fall in cost that the linear model predicts for it.
func (s *Solver) propose(p []float64, damping float64) float64 {
	if !s.solve(damping) {
		return 0
	}
	n, pr, longest := s.n, s.pr, 0.0
	for _, d := range s.step {
		longest = max(longest, math.Abs(d))
	}
	shrink := min(1, maxStep/longest)
	for j, d := range s.step {
		s.trial[j] = min(max(p[j]+shrink*d*pr.Scale[j], pr.Lower[j]), pr.Upper[j])
		s.step[j] = (s.trial[j] - p[j]) / pr.Scale[j]
	}
	fall := 0.0
	for j, d := range s.step {
		curvature := 0.0
		for k, e := range s.step {
			curvature += s.normal[j*n+k] * e
		}
		fall -= d * (2*s.gradient[j] + curvature)
	}
	return fall
}

// solve finds the step of the free parameters by an LDLᵀ factorization. At two to
// eight parameters, a call into gonum costs more than the residuals do.
func (s *Solver) solve(damping float64) bool {
	n, f := s.n, s.factor
	clear(s.step)
	for a, j := range s.free {
		pivot, forward := s.normal[j*n+j]+damping, -s.gradient[j]
		for b, k := range s.free[:a] {
			sum := s.normal[j*n+k]
			for c := range b {
				sum -= f[a*n+c] * f[b*n+c] * f[c*n+c]
			}
			f[a*n+b] = sum / f[b*n+b]
			pivot -= f[a*n+b] * sum
			forward -= f[a*n+b] * s.step[k]
		}
		if !(pivot > 0) {
			return false
		}
		f[a*n+a], s.step[j] = pivot, forward
	}
	for a, j := range slices.Backward(s.free) {
		s.step[j] /= f[a*n+a]
		for b := a + 1; b < len(s.free); b++ {
			s.step[j] -= f[b*n+a] * s.step[s.free[b]]
		}
	}
	return true
}
