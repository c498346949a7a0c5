// Package coherence decides which points enter the fits. A rejected point keeps
// its row, with the rule's name and a reason that gives the numbers.
//
// The pipeline calls three functions, in this order:
//
//   - [RejectImpossible] applies the rule "range" (range.go).
//   - [CheckPoints] applies the rules that need no neighbors: "duplicate", "closure" and "mismatch" (point.go).
//   - [CheckNeighbors] applies "outlier" (outlier.go), "trend" (trend.go) and "pair" (pair.go).
//
// A curator's decisions (curator.go) overrule the rules that judge, though not those that state a fact.
package coherence

import (
	"context"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// slack keeps binary rounding from deciding the case of a value that is exactly at a tolerance.
const slack = 1e-9

// neighborRule judges points by their neighbors. It applies to the kinds that list its name,
// and marks the points in the pool that it is given.
type neighborRule struct {
	name  vle.Rule
	apply func(ctx context.Context, pool *vle.Pool, rules *settings.Curation) []vle.Comparison
}

var neighborRules = []neighborRule{
	{name: vle.RuleOutlier, apply: applyOutlierRule},
	{name: vle.RuleTrend, apply: applyTrendRule},
	{name: vle.RulePair, apply: applyPairRule},
}

// CheckPoints returns the pool after the rules that need no neighbors of a point, and the warnings of those rules.
// The pool should have passed [RejectImpossible].
func CheckPoints(pool *vle.Pool, rules *settings.Curation) (*vle.Pool, []vle.Problem) {
	if !rules.Enabled || awaitsSolvent(pool) {
		return pool, nil
	}
	pool = pool.Clone()
	rejectDuplicates(pool)
	problems := checkEachPoint(pool, rules)
	// The points that the curator rejects go before the rules of neighbors, so that they cannot outvote good ones.
	applyDecisions(pool, rules.Decisions, settings.ForceOut)
	return pool, problems
}

// CheckNeighbors returns the pool after the rules that judge a point by its neighbors, and the comparisons that
// the pair rule made. An excluded set takes no part, so that it cannot cost a good set its points.
func CheckNeighbors(ctx context.Context, pool *vle.Pool, rules *settings.Curation) (*vle.Pool, []vle.Comparison) {
	if !rules.Enabled || awaitsSolvent(pool) {
		return pool, nil
	}
	pool = pool.Clone()
	var comparisons []vle.Comparison
	for _, rule := range neighborRules {
		sets := lists.Filter(pool.Used(), func(set *vle.Dataset) bool { return slices.Contains(kinds.Of(set.Kind).Rules, rule.name) })
		comparisons = append(comparisons, rule.apply(ctx, pool.WithSets(sets), rules)...)
	}
	// The decisions to keep a point come last, so that they can undo any of these rules.
	applyDecisions(pool, rules.Decisions, settings.ForceIn)
	return pool, comparisons
}

// awaitsSolvent reports whether a pool's points need a solvent model to be complete, and have had none.
func awaitsSolvent(pool *vle.Pool) bool {
	if kinds.Of(pool.Kind).Complete == nil {
		return false
	}
	lacksSolvent := func(p vle.Point) bool { return p.Status == vle.Accepted && p.Solvent == thermo.Boiling{} }
	return slices.ContainsFunc(pool.Sets, func(set *vle.Dataset) bool { return slices.ContainsFunc(set.Points, lacksSolvent) })
}

// groupByCondition groups the accepted points of all sets by the pressure, or the temperature, at which they were
// measured. The groups at one pressure come first. Each keeps the order of [vle.AcceptedPoints].
func groupByCondition(pool *vle.Pool, rules *settings.Curation) [][]vle.Sample {
	var atT, atP []vle.Sample
	for _, s := range vle.AcceptedPoints(pool.Sets...) {
		// A concentrated set with neither T nor P constant lies on no curve. A dilute one may only drift in pressure.
		if s.Set.Condition == vle.Mixed && !kinds.Of(s.Set.Kind).Trace {
			continue
		}
		if s.AtMeasuredT {
			atT = append(atT, s)
		} else {
			atP = append(atP, s)
		}
	}
	pressure := func(s vle.Sample) float64 { return s.PkPa.V }
	samePressure := func(lower, higher float64) bool { return higher <= lower*(1+rules.SamePressure) }
	temperature := func(s vle.Sample) float64 { return s.TK.V }
	sameTemperature := func(lower, higher float64) bool { return higher <= lower+rules.SameTemperatureK+slack }
	return slices.Concat(cluster(atP, pressure, samePressure), cluster(atT, temperature, sameTemperature))
}

// cluster splits samples wherever two neighbors among their sorted values are not the same.
// Each group keeps the samples' order.
func cluster(samples []vle.Sample, value func(vle.Sample) float64, same func(lower, higher float64) bool) [][]vle.Sample {
	values := lists.Map(samples, value)
	slices.Sort(values)
	var highestOfGroup []float64
	for i, v := range values {
		if i == len(values)-1 || !same(v, values[i+1]) {
			highestOfGroup = append(highestOfGroup, v)
		}
	}
	groups := make([][]vle.Sample, len(highestOfGroup))
	for _, s := range samples {
		i, _ := slices.BinarySearch(highestOfGroup, value(s))
		groups[i] = append(groups[i], s)
	}
	return groups
}

// relativeDifference returns the difference of two positive values over the smaller or the larger one.
func relativeDifference(a, b float64, denominator settings.Denominator) float64 {
	if denominator == settings.Larger {
		return math.Abs(a-b) / max(a, b)
	}
	return math.Abs(a-b) / min(a, b)
}
