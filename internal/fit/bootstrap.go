package fit

import (
	"context"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"congener/internal/lsq"
	"congener/internal/vle"
)

var resampleEffort = lsq.Effort{Tolerance: 1e-7, Iterations: 200}

// bootstrap refits resampled points, from each minimum that fits, and takes percentiles. The draws depend only on the seed and the fit.
func (s *solution) bootstrap(ctx context.Context, samples, seed int) {
	id := fnv.New64a()
	_, _ = id.Write([]byte(s.fit.ID)) // a hash never fails
	random := rand.New(rand.NewPCG(uint64(seed), id.Sum64()))
	weights := slices.Repeat([]float64{1}, s.squares.Rows)
	solver := lsq.NewSolver(s.squares.Weighted(weights))
	draws := make([][]float64, len(s.chosen.P))
	for range samples {
		if ctx.Err() != nil {
			return
		}
		counts := make([]float64, len(s.fitted))
		for range counts {
			counts[random.IntN(len(counts))]++
		}
		s.weigh(weights, func(point int) float64 { return math.Sqrt(counts[point]) })
		best := solver.Minimize(s.chosen.P, resampleEffort)
		for _, m := range s.others {
			if other := solver.Minimize(m.P, resampleEffort); other.Cost < best.Cost {
				best = other
			}
		}
		for k, v := range s.reported(best.P) {
			draws[k] = append(draws[k], v)
		}
	}
	for k := range draws {
		slices.Sort(draws[k])
		p := &s.fit.Parameters[k]
		p.BootstrapLow = vle.Some(stat.Quantile(0.025, stat.Empirical, draws[k], nil))
		p.BootstrapHigh = vle.Some(stat.Quantile(0.975, stat.Empirical, draws[k], nil))
	}
}

// weigh gives the rows of each fitted point its weight, and leaves those of the restraints alone.
func (s *solution) weigh(rows []float64, weightOf func(point int) float64) {
	for i, m := range s.fitted {
		for j := range m.Rows {
			rows[j] = weightOf(i)
		}
		rows = rows[m.Rows:]
	}
}
