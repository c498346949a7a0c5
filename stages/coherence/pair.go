package coherence

import (
	"context"
	"fmt"
	"math"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

const (
	// mostListedPairs is the number of pairs at one T or P up to which those that agree are listed too.
	// It bounds the output, which grows with the square of the number of sources.
	mostListedPairs = 2000
	// mostOnCurve bounds the cost of the curve that is fitted for each pair that disagrees.
	mostOnCurve = 500
)

// pairRule is the point-to-point rule of Puentes et al. (2018, doi:10.1021/acs.iecr.7b03857, eq S1). Two sources must
// agree where they measured the same liquid. If they do not, the point farther from the curve through the other
// points is rejected. The functions are what differs between dilute and concentrated data; see pair_kinds.go.
type pairRule struct {
	*settings.Pair
	components []vle.Component
	// x is the mole fraction by which two liquids are the same, and xName is its name in a message.
	x     func(vle.Sample) float64
	xName string
	// secondX is a further mole fraction that must be the same, as a ternary liquid needs. It is nil for dilute data.
	secondX func(vle.Sample) float64
	// volatilities returns the K1 and alpha12 to compare; either may be missing.
	volatilities func(vle.Sample) (k1, alpha12 vle.Opt)
	// fitCurve returns the curve through the other points, for use near the given one. It may reorder the others.
	fitCurve func(others []vle.Sample, near vle.Sample) referenceCurve
}

// referenceCurve decides between two points that disagree.
type referenceCurve interface {
	// distance returns how far a point lies from the curve.
	distance(vle.Sample) float64
	// interpolates reports whether the curve was fitted to points on both sides of the given one.
	interpolates(vle.Sample) bool
}

func applyPairRule(ctx context.Context, pool *vle.Pool, rules *settings.Curation) []vle.Comparison {
	if !rules.Pair.Enabled {
		return nil
	}
	compare := compareConcentrated
	if kinds.Of(pool.Kind).Trace {
		compare = compareDilute
	}
	var comparisons []vle.Comparison
	for _, samples := range groupByCondition(pool, rules) {
		comparisons = append(comparisons, compare(ctx, pool, samples, &rules.Pair)...)
	}
	return comparisons
}

// apply compares the samples, which must be sorted by x. A point that has lost one comparison enters no other.
func (r *pairRule) apply(ctx context.Context, samples []vle.Sample) []vle.Comparison {
	if lists.All(samples, func(s vle.Sample) bool { return s.Set.Source == samples[0].Set.Source }) {
		return nil
	}
	windowEnds, pairs := r.windows(samples)

	// While the pairs are few, each is compared and listed. Otherwise a tree skips to those that disagree.
	listsAll := pairs <= mostListedPairs
	nextPartner := func(_ vle.Sample, from, _ int) int { return from }
	if !listsAll {
		nextPartner = newVolatilityTree(samples, 0, r).nextDisagreeing
	}

	var comparisons []vle.Comparison
	for i, a := range samples {
		end := windowEnds[i]
		for j := nextPartner(a, i+1, end); j < end; j = nextPartner(a, j+1, end) {
			if a.Status != vle.Accepted || ctx.Err() != nil {
				break
			}
			b := samples[j]
			if !r.arePartners(a, b) {
				continue
			}
			c := r.compare(a, b)
			if !c.Agree {
				r.rejectFarther(&c, a, b, samples)
			}
			if !c.Agree || listsAll {
				comparisons = append(comparisons, c)
			}
		}
	}
	return comparisons
}

// windows returns, for each sample, the index that ends the run of later samples which are near it in x.
// It also counts the pairs within these runs that are of two different sources.
func (r *pairRule) windows(samples []vle.Sample) (ends []int, pairs int) {
	end := 0
	inWindow := map[string]int{} // how many of samples[i:end] each source has
	for i, a := range samples {
		for end < len(samples) && r.x(samples[end])-r.x(a) <= r.Window+slack {
			inWindow[samples[end].Set.Source]++
			end++
		}
		ends = append(ends, end)
		pairs += end - i - inWindow[a.Set.Source]
		inWindow[a.Set.Source]--
	}
	return ends, pairs
}

// arePartners reports whether a is to be compared with b, which lies within its window in x.
func (r *pairRule) arePartners(a, b vle.Sample) bool {
	if b.Status != vle.Accepted || a.Set.Source == b.Set.Source {
		return false
	}
	return r.secondX == nil || math.Abs(r.secondX(a)-r.secondX(b)) <= r.Window+slack
}

func (r *pairRule) compare(a, b vle.Sample) vle.Comparison {
	c := vle.Comparison{Components: r.components, X: (r.x(a) + r.x(b)) / 2, A: r.member(a), B: r.member(b)}
	c.K1Percent = r.differencePercent(c.A.K1, c.B.K1)
	c.Alpha12Percent = r.differencePercent(c.A.Alpha12, c.B.Alpha12)
	// A volatility that either point lacks cannot disagree.
	agreeInK1 := !c.K1Percent.OK || r.agree(c.A.K1.V, c.B.K1.V)
	agreeInAlpha12 := !c.Alpha12Percent.OK || r.agree(c.A.Alpha12.V, c.B.Alpha12.V)
	c.Agree = agreeInK1 && agreeInAlpha12
	return c
}

func (r *pairRule) member(s vle.Sample) vle.Member {
	k1, alpha12 := r.volatilities(s)
	return vle.Member{Origin: s.Origin, DatasetID: s.Set.ID, Source: s.Set.Source, K1: k1, Alpha12: alpha12}
}

func (r *pairRule) differencePercent(a, b vle.Opt) vle.Opt {
	if !a.OK || !b.OK {
		return vle.Opt{}
	}
	return vle.Some(100 * relativeDifference(a.V, b.V, r.Denominator))
}

// agree reports whether two volatilities differ by less than the tolerance. Exactly the tolerance is too much.
func (r *pairRule) agree(a, b float64) bool {
	return relativeDifference(a, b, r.Denominator) < r.Tolerance-slack
}

// rejectFarther rejects whichever of a and b lies farther from the curve through the other samples,
// or b if they tie. It notes the outcome in their comparison.
func (r *pairRule) rejectFarther(c *vle.Comparison, a, b vle.Sample, samples []vle.Sample) {
	others := lists.Filter(vle.Thinned(samples, mostOnCurve), func(s vle.Sample) bool {
		return s.Status == vle.Accepted && s.Point != a.Point && s.Point != b.Point
	})
	curve := r.fitCurve(others, a)
	c.NeedsReview = !curve.interpolates(a)

	loser := b
	lost, won := c.B, c.A
	c.Rejected = "b"
	if curve.distance(a) > curve.distance(b) {
		loser = a
		lost, won = c.A, c.B
		c.Rejected = "a"
	}
	loser.Mark(vle.Rejected, vle.RulePair, "%s", r.describeLoss(c, lost, won))
	loser.NeedsReview = c.NeedsReview
}

// describeLoss gives the reason for a rejection, by the volatility in which the two points differ most.
func (r *pairRule) describeLoss(c *vle.Comparison, lost, won vle.Member) string {
	name, percent := "K1", c.K1Percent.V
	own, other := lost.K1.V, won.K1.V
	if c.Alpha12Percent.V > c.K1Percent.V {
		name, percent = "alpha12", c.Alpha12Percent.V
		own, other = lost.Alpha12.V, won.Alpha12.V
	}
	reason := fmt.Sprintf("%s = %.4g differs by %.1f%% from the %.4g of %s at %s = %.4g (limit %g%%), and lies farther from the trend curve",
		name, own, percent, other, won.Source, r.xName, c.X, vle.Tidy(100*r.Tolerance))
	if c.NeedsReview {
		reason += "; needs review, since the curve is extrapolated here"
	}
	return reason
}
