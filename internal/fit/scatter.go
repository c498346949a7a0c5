package fit

import (
	"context"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/vle"
)

// mostFolds bounds the refits for left-out sources: further sources are left out together with others.
const mostFolds = 10

// usualWeight is how many sources the usual scatter counts for, beside a system's own.
const usualWeight = 2

var foldEffort = lsq.Effort{Tolerance: 1e-4, Iterations: 50}

// sourceMiss sums the misses of one source's points.
type sourceMiss struct {
	withLevel, withVapor                float64
	percent, levelSquares, vaporSquares float64
}

func (m *sourceMiss) add(miss Miss) {
	if miss.LnLevel.OK {
		m.withLevel++
		m.percent += 100 * math.Abs(math.Expm1(miss.LnLevel.V))
		m.levelSquares += miss.LnLevel.V * miss.LnLevel.V
	}
	if miss.Vapor.OK {
		m.withVapor++
		m.vaporSquares += miss.Vapor.V * miss.Vapor.V
	}
}

// addScatter predicts each source by a fit without it, and from that estimates what a further laboratory would find.
// With one source, only its own scatter can widen the usual one.
func (s *solution) addScatter(ctx context.Context) {
	var sources []string
	var usual vle.Scatter
	for _, m := range s.fitted {
		if m.block.Miss != nil {
			sources, usual = append(sources, m.Source), m.block.UsualScatter
		}
	}
	slices.Sort(sources)
	sources = slices.Compact(sources)
	if len(sources) == 0 {
		return
	}
	misses, leftOut := s.missesBySource(ctx, sources)
	var percent, level, vapor, withLevel, withVapor float64
	for _, m := range misses {
		if m.withLevel > 0 {
			percent += m.percent / m.withLevel
			level += m.levelSquares / m.withLevel
			withLevel++
		}
		if m.withVapor > 0 {
			vapor += m.vaporSquares / m.withVapor
			withVapor++
		}
	}
	blend := func(usual, squares, sources float64) float64 {
		if !leftOut {
			return math.Sqrt(usual*usual + squares/max(sources, 1))
		}
		return math.Sqrt((usualWeight*usual*usual + squares) / (usualWeight + sources))
	}
	scatter := vle.Scatter{LnLevel: blend(usual.LnLevel, level, withLevel), Vapor: blend(usual.Vapor, vapor, withVapor), Sources: len(sources)}
	if vle.Some(scatter.LnLevel + scatter.Vapor).OK {
		s.fit.Scatter = scatter
	}
	if leftOut {
		s.fit.LeftOutSourcePercent = vle.Some(percent / withLevel)
	}
}

// missesBySource leaves each source out, unless one of them cannot be spared; then the misses are those of the fit itself.
func (s *solution) missesBySource(ctx context.Context, sources []string) (misses []sourceMiss, leftOut bool) {
	folds := min(len(sources), mostFolds)
	sourceOf, pointsIn := make([]int, len(s.fitted)), make([]int, folds)
	judged := 0
	for i, m := range s.fitted {
		sourceOf[i] = -1 // the other data are never left out
		if m.block.Miss != nil {
			sourceOf[i], _ = slices.BinarySearch(sources, m.Source)
			pointsIn[sourceOf[i]%folds]++
			judged++
		}
	}
	leftOut = judged-slices.Max(pointsIn) >= FewestPoints
	isIn := func(fold, point int) bool { return sourceOf[point] >= 0 && sourceOf[point]%folds == fold }
	weights := slices.Repeat([]float64{1}, s.squares.Rows)
	solver := lsq.NewSolver(s.squares.Weighted(weights))
	misses = make([]sourceMiss, len(sources))
	for fold := range folds {
		p := s.chosen.P
		if leftOut && ctx.Err() == nil {
			s.weigh(weights, func(point int) float64 {
				if isIn(fold, point) {
					return 0
				}
				return 1
			})
			p = solver.Minimize(p, foldEffort).P
		}
		s.Form.Set(p)
		for i, m := range s.fitted {
			if isIn(fold, i) {
				misses[sourceOf[i]].add(m.block.Miss(m.index))
			}
		}
	}
	return misses, leftOut
}
