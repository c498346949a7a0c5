package lsq

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
)

const (
	joinRadius = 0.15 // in units of Scale: a path this close to a known minimum ends there
	sameCost   = 1e-7 // relative; minima this alike lie on one flat valley floor
	// A rough search may rank close candidates wrongly, but polishing takes time. So the best alwaysPolished
	// are polished, and further ones, up to mostPolished, while their cost is within polishFactor of the best.
	alwaysPolished = 2
	mostPolished   = 20
	polishFactor   = 3.0
)

// rough is the effort that is enough to tell basins apart.
var rough = Effort{Tolerance: 2e-3, Iterations: 40}

// ErrInfeasible means that the model could not be evaluated from any start.
var ErrInfeasible = errors.New("the model cannot be evaluated from any starting point")

// Search descends from every start and returns the distinct minima, lowest first.
// A guide, if not nil, is a cheaper or better-conditioned problem with about the
// same minima; it finds the basins, and pr then ranks and polishes them.
func Search(ctx context.Context, pr, guide *SumOfSquares, starts [][]float64) ([]Minimum, error) {
	solver := NewSolver(pr)
	scout := solver
	if guide != nil {
		scout = NewSolver(guide)
	}

	// Find the basins. Most starts end early, by joining a candidate that is already known.
	var candidates []Minimum
	for _, start := range starts {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		if m := scout.descend(start, rough, candidates); m.isNew() {
			candidates = append(candidates, m)
		}
	}
	sortByCost(candidates)

	// Polish the promising candidates; and the others too, for as long as none has proved feasible in pr.
	effort := pr.Effort
	if effort == (Effort{}) {
		effort = Precise
	}
	var minima []Minimum
	for rank, candidate := range candidates[:min(len(candidates), mostPolished)] {
		unpromising := rank >= alwaysPolished && candidate.Cost > polishFactor*candidates[0].Cost
		if unpromising && len(minima) > 0 {
			break
		}
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		if m := solver.descend(candidate.P, effort, minima); m.isNew() {
			minima = append(minima, m)
		}
	}
	if len(minima) == 0 {
		return nil, ErrInfeasible
	}
	return pr.distinct(minima), nil
}

// isNew reports whether a descent ended at a feasible point of its own, and not at a known minimum.
func (m Minimum) isNew() bool { return m.Stop == Converged || m.Stop == Exhausted }

// joins reports whether m has come so near a known, lower minimum that it would end there.
func (pr *SumOfSquares) joins(m Minimum, known []Minimum) bool {
	for i := range known {
		if k := &known[i]; m.Cost >= k.Cost && pr.near(m.P, k.P) {
			return true
		}
	}
	return false
}

// near reports whether a and b are within joinRadius in every parameter.
func (pr *SumOfSquares) near(a, b []float64) bool {
	for j := range a {
		if math.Abs(a[j]-b[j]) > joinRadius*pr.Scale[j] {
			return false
		}
	}
	return true
}

// distinct sorts the minima by cost, and returns them without those that repeat a lower one.
func (pr *SumOfSquares) distinct(minima []Minimum) []Minimum {
	sortByCost(minima)
	var kept []Minimum
	for _, m := range minima {
		isRepeat := slices.ContainsFunc(kept, func(lower Minimum) bool { return pr.repeats(m, lower) })
		if !isRepeat {
			kept = append(kept, m)
		}
	}
	return kept
}

// repeats reports whether m is at the place of a lower minimum, or on the same flat valley floor. A minimum
// on a bound and one within the bounds are kept apart even at equal cost.
func (pr *SumOfSquares) repeats(m, lower Minimum) bool {
	if pr.near(m.P, lower.P) {
		return true
	}
	equalCost := m.Cost-lower.Cost <= sameCost*lower.Cost
	return equalCost && pr.anyOnBound(m.P) == pr.anyOnBound(lower.P)
}

func sortByCost(minima []Minimum) {
	slices.SortStableFunc(minima, func(a, b Minimum) int { return cmp.Compare(a.Cost, b.Cost) })
}

// QuasiRandomPoints returns count fixed quasi-random points in the unit cube: the additive
// recurrence on the generalized golden ratio, which is even in any dimension.
func QuasiRandomPoints(count, dimensions int) [][]float64 {
	// The ratio solves r^(dimensions+1) = r + 1, to which this substitution converges.
	ratio := 2.0
	for range 40 {
		ratio = math.Pow(1+ratio, 1/float64(dimensions+1))
	}
	points := make([][]float64, count)
	for i := range points {
		points[i] = make([]float64, dimensions)
		// Coordinate j advances by 1/ratio^(j+1) from point to point, and wraps around.
		stride := 1.0
		for j := range points[i] {
			stride /= ratio
			_, points[i][j] = math.Modf(0.5 + stride*float64(i))
		}
	}
	return points
}
