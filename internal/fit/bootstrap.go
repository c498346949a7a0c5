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

// The quantiles that enclose 95% of the refitted values.
const (
	lowQuantile  = 0.025
	highQuantile = 0.975
)

// resampleEffort bounds each of the bootstrap's many refits, which start near their minima.
var resampleEffort = lsq.Effort{Tolerance: 1e-7, Iterations: 200}

// addBootstrap gives each free parameter a percentile interval, from refits to points that are drawn with replacement.
// The draws depend only on the seed and the fit's ID, and not on the order in which fits are made.
func (s *solution) addBootstrap(ctx context.Context, resamplings, seed int) {
	idHash := fnv.New64a()
	_, _ = idHash.Write([]byte(s.fit.ID)) // a hash never fails
	random := rand.New(rand.NewPCG(uint64(seed), idHash.Sum64()))

	rowWeights := ones(s.squares.Rows)
	solver := lsq.NewSolver(s.squares.Weighted(rowWeights))
	refitted := make([][]float64, len(s.chosen.P)) // by parameter, and then by resampling
	for range resamplings {
		if ctx.Err() != nil {
			return
		}
		// A point that is drawn n times costs n times as much, so its residuals are multiplied by √n.
		timesDrawn := make([]float64, len(s.fitted))
		for range timesDrawn {
			timesDrawn[random.IntN(len(timesDrawn))]++
		}
		s.weighPoints(rowWeights, func(point int) float64 { return math.Sqrt(timesDrawn[point]) })

		// The resampled points may favor another of the minima that fit about equally well.
		best := solver.Minimize(s.chosen.P, resampleEffort)
		for _, start := range s.otherMinima {
			if other := solver.Minimize(start.P, resampleEffort); other.Cost < best.Cost {
				best = other
			}
		}
		for k, value := range s.reported(best.P) {
			refitted[k] = append(refitted[k], value)
		}
	}

	for k, values := range refitted {
		slices.Sort(values)
		parameter := &s.fit.Parameters[k]
		parameter.BootstrapLow = vle.Some(stat.Quantile(lowQuantile, stat.Empirical, values, nil))
		parameter.BootstrapHigh = vle.Some(stat.Quantile(highQuantile, stat.Empirical, values, nil))
	}
}

// weighPoints writes each fitted point's weight into all of that point's rows. The rows of the restraints keep their weights.
func (s *solution) weighPoints(rowWeights []float64, weightOf func(point int) float64) {
	first := 0
	for i, pt := range s.fitted {
		for row := range pt.Rows {
			rowWeights[first+row] = weightOf(i)
		}
		first += pt.Rows
	}
}
