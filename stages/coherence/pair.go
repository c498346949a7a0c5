package coherence

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/vle"
)

const (
	// mostListedPairs is the number of pairs at one T or P up to which those that agree are listed too.
	mostListedPairs = 2000
	// mostOnCurve bounds the points of the curve that decides between two.
	mostOnCurve = 500
)

// pairRule is the point-to-point rule of Puentes et al. (2018,
// doi:10.1021/acs.iecr.7b03857, eq S1): two sources must agree where they
// measured the same liquid, or the point farther from the others goes.
type pairRule struct {
	*settings.Pair
	components []vle.Component
	variable   string
	x          func(vle.Sample) float64
	// second is the other coordinate of a ternary liquid; nil for any other.
	second func(vle.Sample) float64
	// volatilities returns the K1 and alpha12 to compare; either may be missing.
	volatilities func(vle.Sample) (k1, alpha12 vle.Opt)
	// curve fits the other points, and returns a distance from it and whether it reaches the given point.
	curve func(others []vle.Sample, at vle.Sample) (distance func(vle.Sample) float64, interpolated bool)
}

func compareDilute(ctx context.Context, pool *vle.Pool, samples []vle.Sample, rules *settings.Pair) []vle.Comparison {
	rule := pairRule{
		Pair: rules, components: pool.Components(), variable: "x2",
		x:            func(s vle.Sample) float64 { return s.Solvent.X2 },
		volatilities: func(s vle.Sample) (k1, alpha12 vle.Opt) { return s.K1.Opt, s.Alpha12.Opt },
		curve: func(others []vle.Sample, at vle.Sample) (func(vle.Sample) float64, bool) {
			c := fitTrendCurve(others)
			return c.distance, c.ok && c.span.Min < at.Solvent.X2 && at.Solvent.X2 < c.span.Max
		},
	}
	return rule.apply(ctx, samples)
}

// compareFinite compares K of the lightest component, whichever way the tables list it.
func compareFinite(ctx context.Context, pool *vle.Pool, samples []vle.Sample, rules *settings.Pair) []vle.Comparison {
	const neighbors = 8
	components := pool.Reordered(vle.ByVolatility).Components()
	values := map[*vle.Point]vle.Values{}
	samples = slices.DeleteFunc(samples, func(s vle.Sample) bool {
		v := s.Set.InOrder(s.Point, components)
		values[s.Point] = v
		return !(v.X[0].V > 0 && v.X[0].V < 1 && v.Y[0].Or(0) > 0)
	})
	x := func(s vle.Sample) float64 { return values[s.Point].X[0].V }
	second := func(s vle.Sample) float64 { return values[s.Point].X[1].V }
	k1 := func(s vle.Sample) float64 { return values[s.Point].Y[0].V / x(s) }
	slices.SortStableFunc(samples, func(a, b vle.Sample) int { return cmp.Or(cmp.Compare(x(a), x(b)), cmp.Compare(k1(a), k1(b))) })
	rule := pairRule{
		Pair: rules, components: components, variable: "x1", x: x, second: second,
		volatilities: func(s vle.Sample) (vle.Opt, vle.Opt) { return vle.Some(k1(s)), vle.Opt{} },
		// The curve is a quadratic of ln K1 in √x1, through the nearest points.
		curve: func(others []vle.Sample, at vle.Sample) (func(vle.Sample) float64, bool) {
			away := func(s vle.Sample) float64 { return math.Hypot(x(s)-x(at), second(s)-second(at)) }
			slices.SortStableFunc(others, func(a, b vle.Sample) int { return cmp.Compare(away(a), away(b)) })
			var roots, lnK []float64
			for _, s := range others[:min(len(others), neighbors)] {
				roots, lnK = append(roots, math.Sqrt(x(s))), append(lnK, math.Log(k1(s)))
			}
			curve, err := lsq.FitPolynomial(roots, lnK, max(0, min(2, lsq.Distinct(roots)-2)))
			distance := func(s vle.Sample) float64 { return math.Abs(math.Log(k1(s)) - curve.At(math.Sqrt(x(s)))) }
			return distance, err == nil && slices.Min(roots) < math.Sqrt(x(at)) && math.Sqrt(x(at)) < slices.Max(roots)
		},
	}
	return rule.apply(ctx, samples)
}

// apply compares the samples, which are sorted by x. A point that has lost one comparison enters no other.
func (r *pairRule) apply(ctx context.Context, samples []vle.Sample) []vle.Comparison {
	if !slices.ContainsFunc(samples, func(s vle.Sample) bool { return s.Set.Source != samples[0].Set.Source }) {
		return nil
	}
	ends, pairs := r.windows(samples)
	// While they are few, every pair is compared and listed; and else only those that may disagree.
	next := func(_ vle.Sample, from, _ int) int { return from }
	if pairs > mostListedPairs {
		next = newExtremes(samples, r).nextFarFrom
	}
	var comparisons []vle.Comparison
	for i, a := range samples {
		for j := next(a, i+1, ends[i]); j < ends[i] && a.Status == vle.Accepted && ctx.Err() == nil; j = next(a, j+1, ends[i]) {
			b := samples[j]
			if b.Status != vle.Accepted || a.Set.Source == b.Set.Source || r.second != nil && math.Abs(r.second(a)-r.second(b)) > r.Window+slack {
				continue
			}
			c := r.compare(a, b)
			if !c.Agree {
				r.decide(&c, a, b, samples)
			}
			if !c.Agree || pairs <= mostListedPairs {
				comparisons = append(comparisons, c)
			}
		}
	}
	return comparisons
}

// windows returns, for each sample, the end of the later ones that are near it in x; and how many such pairs there are of two sources.
func (r *pairRule) windows(samples []vle.Sample) (ends []int, pairs int) {
	end, within := 0, map[string]int{}
	for i, a := range samples {
		for ; end < len(samples) && r.x(samples[end])-r.x(a) <= r.Window+slack; end++ {
			within[samples[end].Set.Source]++
		}
		ends, pairs = append(ends, end), pairs+end-i-within[a.Set.Source]
		within[a.Set.Source]--
	}
	return ends, pairs
}

func (r *pairRule) compare(a, b vle.Sample) vle.Comparison {
	member := func(s vle.Sample) vle.Member {
		k1, alpha12 := r.volatilities(s)
		return vle.Member{Origin: s.Origin, DatasetID: s.Set.ID, Source: s.Set.Source, K1: k1, Alpha12: alpha12}
	}
	percent := func(a, b vle.Opt) vle.Opt {
		if !a.OK || !b.OK {
			return vle.Opt{}
		}
		return vle.Some(100 * difference(a.V, b.V, r.Denominator))
	}
	c := vle.Comparison{Components: r.components, X: (r.x(a) + r.x(b)) / 2, A: member(a), B: member(b)}
	c.K1Percent, c.Alpha12Percent = percent(c.A.K1, c.B.K1), percent(c.A.Alpha12, c.B.Alpha12)
	c.Agree = (!c.K1Percent.OK || r.agree(c.A.K1.V, c.B.K1.V)) && (!c.Alpha12Percent.OK || r.agree(c.A.Alpha12.V, c.B.Alpha12.V))
	return c
}

func (r *pairRule) agree(a, b float64) bool {
	return difference(a, b, r.Denominator) < r.Tolerance-slack
}

func (r *pairRule) decide(c *vle.Comparison, a, b vle.Sample, samples []vle.Sample) {
	others := slices.DeleteFunc(stillAccepted(vle.Thinned(samples, mostOnCurve)), func(s vle.Sample) bool { return s.Point == a.Point || s.Point == b.Point })
	distance, interpolated := r.curve(others, a)
	loser, lost, won := b, c.B, c.A
	c.Rejected, c.NeedsReview = "b", !interpolated
	if distance(a) > distance(b) {
		loser, lost, won, c.Rejected = a, c.A, c.B, "a"
	}
	name, own, other, percent := "K1", lost.K1.V, won.K1.V, c.K1Percent.V
	if c.Alpha12Percent.V > percent {
		name, own, other, percent = "alpha12", lost.Alpha12.V, won.Alpha12.V, c.Alpha12Percent.V
	}
	reason := fmt.Sprintf("%s = %.4g differs by %.1f%% from the %.4g of %s at %s = %.4g (limit %g%%), and lies farther from the trend curve",
		name, own, percent, other, won.Source, r.variable, c.X, vle.Tidy(100*r.Tolerance))
	if c.NeedsReview {
		reason += "; needs review, since the curve is extrapolated here"
	}
	loser.Mark(vle.Rejected, vle.RulePair, "%s", reason)
	loser.NeedsReview = c.NeedsReview
}
