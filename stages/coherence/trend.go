package coherence

import (
	"iter"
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
	if rises(vle.Thinned(steps, mostForDirection)) {
		direction = "rise"
		for i := range steps {
			steps[i].level = -steps[i].level
		}
	}
	allowance := math.Log1p(tolerance) + slack
	kept := largestFalling(steps, allowance)
	conflicts := worstConflicts(steps, kept)
	for i, s := range samples {
		if kept[i] {
			continue
		}
		worst, excess := conflicts[i].with, conflicts[i].rise
		s.Mark(vle.Rejected, vle.RuleTrend, "%s should %s with x2, but is %.4g at x2 = %.4g and %.4g at x2 = %.4g: %.1f%% against the trend, over the %g%% allowed",
			name, direction, value(s), steps[i].x, value(samples[worst]), steps[worst].x, 100*math.Expm1(excess), vle.Tidy(100*tolerance))
	}
	return stillAccepted(samples)
}

// conflict is the kept step that a step contradicts most, and by how much the later of the two lies above the earlier.
type conflict struct {
	with int
	rise float64
}

// worstConflicts compares each step with the lowest kept one at smaller x, and the highest at greater x.
func worstConflicts(steps []step, kept []bool) []conflict {
	conflicts := slices.Repeat([]conflict{{rise: math.Inf(-1)}}, len(steps))
	sweep := func(order iter.Seq2[int, step], sign float64) {
		// passed is the extreme step at other x than the present one, and upcoming that with the present x too.
		passed, upcoming, x := -1, -1, math.NaN()
		for i, s := range order {
			if s.x != x {
				passed, x = upcoming, s.x
			}
			if passed >= 0 && sign*(s.level-steps[passed].level) > conflicts[i].rise {
				conflicts[i] = conflict{passed, sign * (s.level - steps[passed].level)}
			}
			if kept[i] && (upcoming < 0 || sign*s.level < sign*steps[upcoming].level) {
				upcoming = i
			}
		}
	}
	sweep(slices.All(steps), 1)
	sweep(slices.Backward(steps), -1)
	return conflicts
}

// mostForDirection bounds the quadratic cost of the Theil-Sen slope, whose sign so many points settle.
const mostForDirection = 1000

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
