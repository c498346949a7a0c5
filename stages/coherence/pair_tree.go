package coherence

import (
	"math"

	"congener/internal/vle"
)

// extremes is a segment tree over the samples of the pair rule, with the range of K1 and of alpha12 under each
// node. It finds the samples that may disagree with a given one without looking at the others.
type extremes struct {
	rule        *pairRule
	samples     []vle.Sample
	from        int
	left, right *extremes
	// ranges cover the samples that were accepted when the node was last visited. source is theirs, if they have only one.
	ranges    [2]vle.Interval
	source    string
	oneSource bool
}

var noRange = vle.Interval{Min: math.Inf(1), Max: math.Inf(-1)}

func newExtremes(samples []vle.Sample, rule *pairRule) *extremes {
	return growExtremes(samples, 0, rule)
}

func growExtremes(samples []vle.Sample, from int, rule *pairRule) *extremes {
	e := &extremes{rule: rule, samples: samples, from: from, source: samples[0].Set.Source, oneSource: true}
	if half := len(samples) / 2; half > 0 {
		e.left, e.right = growExtremes(samples[:half], from, rule), growExtremes(samples[half:], from+half, rule)
		e.oneSource = e.left.oneSource && e.right.oneSource && e.right.source == e.source
	}
	e.refresh()
	return e
}

func (e *extremes) refresh() {
	if e.left != nil {
		for i := range e.ranges {
			e.ranges[i] = vle.Interval{Min: min(e.left.ranges[i].Min, e.right.ranges[i].Min), Max: max(e.left.ranges[i].Max, e.right.ranges[i].Max)}
		}
		return
	}
	k1, alpha12 := e.rule.volatilities(e.samples[0])
	for i, v := range [...]vle.Opt{k1, alpha12} {
		e.ranges[i] = noRange
		if v.OK && e.samples[0].Status == vle.Accepted {
			e.ranges[i] = vle.Interval{Min: v.V, Max: v.V}
		}
	}
}

// nextFarFrom returns the first sample in [from, to) that disagrees with a and has another source, or else to.
func (e *extremes) nextFarFrom(a vle.Sample, from, to int) int {
	k1, alpha12 := e.rule.volatilities(a)
	return e.search(a.Set.Source, [2]vle.Opt{k1, alpha12}, from, to)
}

func (e *extremes) search(source string, values [2]vle.Opt, from, to int) int {
	if to <= e.from || e.from+len(e.samples) <= from || e.oneSource && e.source == source {
		return to
	}
	if e.left == nil {
		e.refresh()
	}
	switch {
	case !e.reachesFarFrom(values):
		return to
	case e.left == nil:
		return e.from
	}
	found := e.left.search(source, values, from, to)
	if found == to {
		found = e.right.search(source, values, from, to)
	}
	e.refresh()
	return found
}

func (e *extremes) reachesFarFrom(values [2]vle.Opt) bool {
	for i, v := range values {
		if r := e.ranges[i]; v.OK && r != noRange && (!e.rule.agree(v.V, r.Min) || !e.rule.agree(v.V, r.Max)) {
			return true
		}
	}
	return false
}
