package fit

import (
	"context"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/vle"
)

const (
	// mostFolds bounds the number of refits without a source. With more sources than this, several are left out together.
	mostFolds = 10
	// usualScatterWeight is the number of sources that the usual scatter counts for, when it is averaged with a system's own.
	usualScatterWeight = 2
)

// foldEffort bounds each refit without a source, which starts from the fit of all sources.
var foldEffort = lsq.Effort{Tolerance: 1e-4, Iterations: 50}

// average accumulates the mean of some numbers.
type average struct{ sum, count float64 }

func (a *average) add(value float64) {
	a.sum += value
	a.count++
}

func (a *average) mean() float64 { return a.sum / a.count }

// missAverages holds the averages of some Misses: over the points of one source, or over the means of the sources.
type missAverages struct {
	// percent is the absolute deviation of the level in percent. The squares are those of Miss.LnLevel and Miss.Vapor.
	percent, levelSquares, vaporSquares average
}

func (m *missAverages) addPoint(miss Miss) {
	if miss.LnLevel.OK {
		m.percent.add(100 * math.Abs(math.Expm1(miss.LnLevel.V)))
		m.levelSquares.add(miss.LnLevel.V * miss.LnLevel.V)
	}
	if miss.Vapor.OK {
		m.vaporSquares.add(miss.Vapor.V * miss.Vapor.V)
	}
}

func (m *missAverages) addSource(source missAverages) {
	if source.levelSquares.count > 0 {
		m.percent.add(source.percent.mean())
		m.levelSquares.add(source.levelSquares.mean())
	}
	if source.vaporSquares.count > 0 {
		m.vaporSquares.add(source.vaporSquares.mean())
	}
}

// addScatter estimates how far a further laboratory's measurements would lie from the fit.
// Where the data allow, it predicts each source by a fit without that source.
func (s *solution) addScatter(ctx context.Context) {
	var sources []string
	var usual vle.Scatter
	for _, pt := range s.fitted {
		if pt.block.Miss != nil {
			sources = append(sources, pt.Source)
			usual = pt.block.UsualScatter
		}
	}
	if len(sources) == 0 {
		return
	}
	slices.Sort(sources)
	sources = slices.Compact(sources)

	// Each source counts once, however many points it has, since the errors of its points are shared.
	bySource, leftOut := s.missesBySource(ctx, sources)
	var overall missAverages
	for _, source := range bySource {
		overall.addSource(source)
	}
	scatter := vle.Scatter{
		LnLevel: blendScatter(usual.LnLevel, overall.levelSquares, leftOut),
		Vapor:   blendScatter(usual.Vapor, overall.vaporSquares, leftOut),
		Sources: len(sources),
	}
	if isFinite := vle.Some(scatter.LnLevel + scatter.Vapor).OK; isFinite {
		s.fit.Scatter = scatter
	}
	if leftOut {
		s.fit.LeftOutSourcePercent = vle.Some(overall.percent.mean())
	}
}

// blendScatter returns a standard deviation from the usual one and the mean squared misses of a system's sources.
func blendScatter(usual float64, squares average, leftOut bool) float64 {
	// The misses of left-out sources measure the same thing as the usual scatter, so the two are averaged.
	if leftOut {
		return math.Sqrt((usualScatterWeight*usual*usual + squares.sum) / (usualScatterWeight + squares.count))
	}
	// The misses of fitted points say nothing of the differences between laboratories, so they only add to the usual scatter.
	return math.Sqrt(usual*usual + squares.sum/max(squares.count, 1))
}

// missesBySource returns the misses of each of the sorted sources, as predicted by a fit without it. If leaving out
// some source would leave fewer than FewestPoints, leftOut is false, and all misses are those of the fit itself.
func (s *solution) missesBySource(ctx context.Context, sources []string) (misses []missAverages, leftOut bool) {
	// Deal the sources out to the folds. The points of a block that has no Miss are in no fold, and are never left out.
	const noFold = -1
	folds := min(len(sources), mostFolds)
	sourceOf := make([]int, len(s.fitted))
	foldOf := slices.Repeat([]int{noFold}, len(s.fitted))
	foldSizes := make([]int, folds)
	pointsInFolds := 0
	for i, pt := range s.fitted {
		if pt.block.Miss != nil {
			sourceOf[i], _ = slices.BinarySearch(sources, pt.Source)
			foldOf[i] = sourceOf[i] % folds
			foldSizes[foldOf[i]]++
			pointsInFolds++
		}
	}
	leftOut = pointsInFolds-slices.Max(foldSizes) >= FewestPoints

	rowWeights := ones(s.squares.Rows)
	solver := lsq.NewSolver(s.squares.Weighted(rowWeights))
	misses = make([]missAverages, len(sources))
	for fold := range folds {
		p := s.chosen.P
		if leftOut && ctx.Err() == nil {
			s.weighPoints(rowWeights, func(point int) float64 {
				if foldOf[point] == fold {
					return 0
				}
				return 1
			})
			p = solver.Minimize(p, foldEffort).P
		}
		s.Form.Set(p)
		for i, pt := range s.fitted {
			if foldOf[i] == fold {
				misses[sourceOf[i]].addPoint(pt.block.Miss(pt.index))
			}
		}
	}
	return misses, leftOut
}
