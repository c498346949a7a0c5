package coherence

import (
	"math"

	"congener/internal/vle"
)

// volatilityTree is a segment tree over the samples of the pair rule, with the range of K1 and of alpha12 under each
// node. It finds the samples that disagree with a given one, and skips whole runs of samples that agree.
type volatilityTree struct {
	rule *pairRule
	// samples are those under the node. from is the index of the first among all samples of the rule.
	samples     []vle.Sample
	from        int
	left, right *volatilityTree // nil in a leaf
	// ranges holds the range of K1 and that of alpha12, over the samples that were accepted when the node was last
	// visited. A later rejection can only leave a range too wide, which costs time but hides nothing.
	ranges [2]vle.Interval
	// source is that of the first sample, and hasOneSource says whether all the node's samples share it.
	source       string
	hasOneSource bool
}

// emptyRange is the range of no values.
var emptyRange = vle.Interval{Min: math.Inf(1), Max: math.Inf(-1)}

// newVolatilityTree returns the tree over at least one sample, the first of which has the index from.
func newVolatilityTree(samples []vle.Sample, from int, rule *pairRule) *volatilityTree {
	t := &volatilityTree{rule: rule, samples: samples, from: from, source: samples[0].Set.Source, hasOneSource: true}
	if half := len(samples) / 2; half > 0 {
		t.left = newVolatilityTree(samples[:half], from, rule)
		t.right = newVolatilityTree(samples[half:], from+half, rule)
		t.hasOneSource = t.left.hasOneSource && t.right.hasOneSource && t.right.source == t.source
	}
	t.updateRanges()
	return t
}

func (t *volatilityTree) isLeaf() bool { return t.left == nil }

// updateRanges takes the ranges from the node's two halves or, in a leaf, from its sample.
func (t *volatilityTree) updateRanges() {
	if !t.isLeaf() {
		for i := range t.ranges {
			left, right := t.left.ranges[i], t.right.ranges[i]
			t.ranges[i] = vle.Interval{Min: min(left.Min, right.Min), Max: max(left.Max, right.Max)}
		}
		return
	}
	sample := t.samples[0]
	k1, alpha12 := t.rule.volatilities(sample)
	for i, v := range [...]vle.Opt{k1, alpha12} {
		t.ranges[i] = emptyRange
		if v.OK && sample.Status == vle.Accepted {
			t.ranges[i] = vle.Interval{Min: v.V, Max: v.V}
		}
	}
}

// nextDisagreeing returns the index of the first accepted sample in [from, to) that has another source
// than a, and disagrees with a. If there is none, it returns to.
func (t *volatilityTree) nextDisagreeing(a vle.Sample, from, to int) int {
	k1, alpha12 := t.rule.volatilities(a)
	return t.search(a.Set.Source, [2]vle.Opt{k1, alpha12}, from, to)
}

func (t *volatilityTree) search(source string, volatilities [2]vle.Opt, from, to int) int {
	liesOutside := to <= t.from || t.from+len(t.samples) <= from
	hasOnlyThatSource := t.hasOneSource && t.source == source
	if liesOutside || hasOnlyThatSource {
		return to
	}
	if t.isLeaf() {
		t.updateRanges() // the sample may have been rejected since the last visit
		if t.mayDisagreeWith(volatilities) {
			return t.from
		}
		return to
	}
	if !t.mayDisagreeWith(volatilities) {
		return to
	}
	found := t.left.search(source, volatilities, from, to)
	if found == to {
		found = t.right.search(source, volatilities, from, to)
	}
	t.updateRanges() // the search may have narrowed those of the halves
	return found
}

// mayDisagreeWith reports whether K1 or alpha12 disagrees with an end of its range. If neither does, it agrees with all between.
func (t *volatilityTree) mayDisagreeWith(volatilities [2]vle.Opt) bool {
	for i, v := range volatilities {
		r := t.ranges[i]
		if !v.OK || r == emptyRange {
			continue
		}
		if !t.rule.agree(v.V, r.Min) || !t.rule.agree(v.V, r.Max) {
			return true
		}
	}
	return false
}
