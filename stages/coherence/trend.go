package coherence

import (
	"context"
	"iter"
	"math"
	"slices"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

// mostForDirection bounds the quadratic cost of the Theil-Sen slope. That many points suffice to settle its sign.
const mostForDirection = 1000

// applyTrendRule keeps, at each T or P, a largest set of dilute points whose K1, and then whose alpha12, is monotonic
// in x2 within the tolerance. Puentes et al. (2018, doi:10.1021/acs.iecr.7b03857) judged this by eye.
func applyTrendRule(_ context.Context, pool *vle.Pool, rules *settings.Curation) []vle.Comparison {
	trend := &rules.Trend
	if !trend.Enabled {
		return nil
	}
	// The alpha12 of a few aldehydes has a true maximum, so the settings can spare it.
	k1Only := trend.K1Only || slices.Contains(trend.K1OnlyFor, settings.Compound(pool.Compounds[0].CAS))
	for _, samples := range groupByCondition(pool, rules) {
		kept := keepMonotonic(samples, "K1", func(s vle.Sample) float64 { return s.K1.V }, trend.Tolerance)
		if !k1Only {
			keepMonotonic(kept, "alpha12", func(s vle.Sample) float64 { return s.Alpha12.V }, trend.Tolerance)
		}
	}
	return nil
}

// trendPoint is a point of a series whose level should fall as x rises.
type trendPoint struct {
	x, level float64
	// cost decides among equally large subsets: the one with the least sum is kept.
	cost float64
}

// keepMonotonic rejects the fewest samples that leave the named value monotonic in x2, and returns the rest.
// The samples must be sorted by x2.
func keepMonotonic(samples []vle.Sample, name string, value func(vle.Sample) float64, tolerance float64) []vle.Sample {
	// In logarithms, the relative tolerance becomes a constant allowance.
	allowance := math.Log1p(tolerance) + slack
	curve := fitTrendCurve(samples)
	points := lists.Map(samples, func(s vle.Sample) trendPoint {
		distance := curve.distance(s)
		return trendPoint{x: s.Solvent.X2, level: math.Log(value(s)), cost: distance * distance}
	})

	// A rising series is mirrored, so that one search serves both directions.
	direction := "fall"
	if rises(vle.Thinned(points, mostForDirection)) {
		direction = "rise"
		for i := range points {
			points[i].level = -points[i].level
		}
	}
	isKept := largestFallingSubset(points, allowance)

	// The reason for a rejection names the kept point that is contradicted most.
	conflicts := worstConflicts(points, isKept)
	for i, s := range samples {
		if isKept[i] {
			continue
		}
		other := samples[conflicts[i].with]
		s.Mark(vle.Rejected, vle.RuleTrend,
			"%s should %s with x2, but is %.4g at x2 = %.4g and %.4g at x2 = %.4g: %.1f%% against the trend, over the %g%% allowed",
			name, direction, value(s), s.Solvent.X2, value(other), other.Solvent.X2,
			100*math.Expm1(conflicts[i].rise), vle.Tidy(100*tolerance))
	}
	return lists.Filter(samples, func(s vle.Sample) bool { return s.Status == vle.Accepted })
}

// conflict is how a point goes against a falling trend.
type conflict struct {
	// with is the index of the kept point that it contradicts most.
	with int
	// rise is by how much the one of the two at greater x lies above the one at smaller x.
	rise float64
}

// worstConflicts compares each point with the lowest kept one at smaller x, and with the highest kept one at greater x.
// The points must be sorted by x.
func worstConflicts(points []trendPoint, isKept []bool) []conflict {
	const none = -1
	conflicts := slices.Repeat([]conflict{{rise: math.Inf(-1)}}, len(points))

	// With the sign −1, the search for the lowest point behind becomes one for the highest.
	sweep := func(order iter.Seq2[int, trendPoint], sign float64) {
		// Points at the same x cannot conflict, so lowestBehind catches up with lowestSoFar only when x changes.
		lowestBehind, lowestSoFar := none, none
		x := math.NaN()
		for i, p := range order {
			if p.x != x {
				x = p.x
				lowestBehind = lowestSoFar
			}
			if lowestBehind != none {
				if rise := sign * (p.level - points[lowestBehind].level); rise > conflicts[i].rise {
					conflicts[i] = conflict{with: lowestBehind, rise: rise}
				}
			}
			isLowest := lowestSoFar == none || sign*p.level < sign*points[lowestSoFar].level
			if isKept[i] && isLowest {
				lowestSoFar = i
			}
		}
	}
	sweep(slices.All(points), 1)
	sweep(slices.Backward(points), -1)
	return conflicts
}

// rises reports whether the Theil-Sen slope, the median of the slopes between all pairs of points, is positive.
// The sign of a median needs only counts, so the n² slopes are never stored.
func rises(points []trendPoint) bool {
	var rising, falling, flat int
	gentlestRise, gentlestFall := math.Inf(1), math.Inf(1)
	for i, a := range points {
		for _, b := range points[i+1:] {
			if a.x == b.x {
				continue
			}
			switch slope := (b.level - a.level) / (b.x - a.x); {
			case slope > 0:
				rising++
				gentlestRise = min(gentlestRise, slope)
			case slope < 0:
				falling++
				gentlestFall = min(gentlestFall, -slope)
			default:
				flat++
			}
		}
	}
	if rising != falling+flat {
		return rising > falling+flat
	}
	// Exactly half of the slopes rise, so the median is the mean of the gentlest rise and of the slope just below it.
	return flat > 0 || gentlestRise > gentlestFall
}
