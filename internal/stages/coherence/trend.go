package coherence

import (
	"math"
	"slices"

	"congener/internal/vle"
)

// applyTrend keeps a largest set of points whose K1, and then whose alpha12, is
// monotonic in x2 within the tolerance. Puentes et al. (2018,
// doi:10.1021/acs.iecr.7b03857) judged this by eye. The samples are sorted by x2.
func applyTrend(samples []vle.Sample, tolerance float64, k1Only bool) {
	samples = keepMonotonic(samples, "K1", func(s vle.Sample) float64 { return s.K1.V }, tolerance)
	if !k1Only {
		keepMonotonic(samples, "alpha12", func(s vle.Sample) float64 { return s.Alpha12.V }, tolerance)
	}
}

// step is a point of a series that should fall.
type step struct {
	x, level float64
	cost     float64 // decides among equally large subsets
}

func keepMonotonic(samples []vle.Sample, name string, value func(vle.Sample) float64, tolerance float64) []vle.Sample {
	curve := fitTrendCurve(samples)
	steps := make([]step, len(samples))
	for i, s := range samples {
		d := curve.distance(s)
		steps[i] = step{x: s.Solvent.X2, level: math.Log(value(s)), cost: d * d}
	}
	direction := "fall"
	if rises(steps) {
		direction = "rise"
		for i := range steps {
			steps[i].level = -steps[i].level
		}
	}
	allowance := math.Log1p(tolerance) + slack
	kept := largestFalling(steps, allowance)
	for i, s := range samples {
		if kept[i] {
			continue
		}
		worst, excess := 0, math.Inf(-1)
		for j := range steps {
			if e := rise(steps[i], steps[j]); kept[j] && e > excess {
				worst, excess = j, e
			}
		}
		s.Mark(vle.Rejected, vle.RuleTrend, "%s should %s with x2, but is %.4g at x2 = %.4g and %.4g at x2 = %.4g: %.1f%% against the trend, over the %g%% allowed",
			name, direction, value(s), steps[i].x, value(samples[worst]), steps[worst].x, 100*math.Expm1(excess), vle.Tidy(100*tolerance))
	}
	return stillAccepted(samples)
}

// rise is by how much the later of two steps lies above the earlier; −Inf at equal x.
func rise(a, b step) float64 {
	switch {
	case a.x < b.x:
		return b.level - a.level
	case a.x > b.x:
		return a.level - b.level
	}
	return math.Inf(-1)
}

// rises reports whether the Theil-Sen slope is positive. The sign of a median
// needs only counts, so the n² slopes are never stored.
func rises(steps []step) bool {
	up, down, flat := 0, 0, 0
	leastUp, leastDown := math.Inf(1), math.Inf(1)
	for i, a := range steps {
		for _, b := range steps[i+1:] {
			switch slope := (b.level - a.level) / (b.x - a.x); {
			case a.x == b.x:
			case slope > 0:
				up, leastUp = up+1, min(leastUp, slope)
			case slope < 0:
				down, leastDown = down+1, min(leastDown, -slope)
			default:
				flat++
			}
		}
	}
	if up == down+flat {
		return up > 0 && (flat > 0 || leastUp > leastDown)
	}
	return up > down+flat
}

// subset is a conflict-free choice among the steps seen so far, as a list that shares its tail.
type subset struct {
	lowest float64 // its lowest level: all that later steps need to know of it
	size   int
	cost   float64
	added  []int
	before *subset
}

func (s *subset) beats(other *subset) bool {
	return other == nil || s.size > other.size || s.size == other.size && s.cost < other.cost
}

// largestFalling marks a largest subset in which no step lies more than the
// allowance above one at smaller x; among those, the one of least cost. It is
// a longest-subsequence search whose state is the lowest level kept so far.
func largestFalling(steps []step, allowance float64) []bool {
	states := []*subset{{lowest: math.Inf(1)}}
	for from := 0; from < len(steps); {
		to := from + 1
		for to < len(steps) && steps[to].x == steps[from].x {
			to++
		}
		// extend adds to s the steps at this x that it admits, down to a new lowest level.
		extend := func(s *subset, lowest float64) subset {
			next := subset{lowest: lowest, size: s.size, cost: s.cost, before: s}
			for i := from; i < to; i++ {
				if level := steps[i].level; level >= lowest && level <= s.lowest+allowance {
					next.size, next.cost, next.added = next.size+1, next.cost+steps[i].cost, append(next.added, i)
				}
			}
			return next
		}
		var lowered []*subset
		for _, st := range steps[from:to] {
			var best *subset
			for _, s := range states {
				if s.lowest <= st.level {
					continue
				}
				if next := extend(s, st.level); next.beats(best) {
					best = &next
				}
			}
			lowered = append(lowered, best)
		}
		for i, s := range states {
			if next := extend(s, s.lowest); next.size > s.size {
				states[i] = &next
			}
		}
		states, from = slices.Concat(states, lowered), to
	}
	return membersOfBest(states, len(steps))
}

func membersOfBest(states []*subset, steps int) []bool {
	var best *subset
	for _, s := range states {
		if s.beats(best) {
			best = s
		}
	}
	kept := make([]bool, steps)
	for ; best != nil; best = best.before {
		for _, i := range best.added {
			kept[i] = true
		}
	}
	return kept
}
