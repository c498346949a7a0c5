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
	// A candidate is polished if it is among the first few, or still near the best.
	alwaysPolished = 2
	mostPolished   = 20
	polishFactor   = 3.0
)

// rough is enough to tell basins apart.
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
	var candidates []Minimum
	for _, start := range starts {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		if m := scout.descend(start, rough, candidates); m.Stop == Converged || m.Stop == Exhausted {
			candidates = append(candidates, m)
		}
	}
	sortByCost(candidates)

	var minima []Minimum
	for i, c := range candidates[:min(len(candidates), mostPolished)] {
		if i >= alwaysPolished && len(minima) > 0 && c.Cost > polishFactor*candidates[0].Cost {
			break
		}
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		if m := solver.descend(c.P, cmp.Or(pr.Effort, Precise), minima); m.Stop == Converged || m.Stop == Exhausted {
			minima = append(minima, m)
		}
	}
	if len(minima) == 0 {
		return nil, ErrInfeasible
	}
	return pr.distinct(minima), nil
}

// joins reports whether m has come so near a known, lower minimum that it would end there.
func (pr *SumOfSquares) joins(m Minimum, known []Minimum) bool {
	for i := range known {
		if k := &known[i]; m.Cost >= k.Cost && pr.near(m.P, k.P) {
			return true
		}
	}
	return false
}

func (pr *SumOfSquares) near(a, b []float64) bool {
	for j := range a {
		if math.Abs(a[j]-b[j]) > joinRadius*pr.Scale[j] {
			return false
		}
	}
	return true
}

func (pr *SumOfSquares) distinct(minima []Minimum) []Minimum {
	sortByCost(minima)
	var kept []Minimum
	for _, m := range minima {
		if !slices.ContainsFunc(kept, func(k Minimum) bool {
			return pr.near(m.P, k.P) || m.Cost-k.Cost <= sameCost*k.Cost && pr.bounded(m.P) == pr.bounded(k.P)
		}) {
			kept = append(kept, m)
		}
	}
	return kept
}

func (pr *SumOfSquares) bounded(p []float64) bool {
	for j := range p {
		if pr.OnBound(p, j) {
			return true
		}
	}
	return false
}

func sortByCost(minima []Minimum) {
	slices.SortStableFunc(minima, func(a, b Minimum) int { return cmp.Compare(a.Cost, b.Cost) })
}

// Spread returns count fixed quasi-random points in the unit cube: the additive
// recurrence on the generalized golden ratio, which is even in any dimension.
func Spread(count, dimensions int) [][]float64 {
	ratio := 2.0
	for range 40 {
		ratio = math.Pow(1+ratio, 1/float64(dimensions+1))
	}
	points := make([][]float64, count)
	for i := range points {
		points[i] = make([]float64, dimensions)
		stride := 1.0
		for j := range points[i] {
			stride /= ratio
			_, points[i][j] = math.Modf(0.5 + stride*float64(i))
		}
	}
	return points
}
