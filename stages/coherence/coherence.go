// Package coherence decides which points enter the fits. A rejected point keeps
// its row, with the rule's name and a reason that gives the numbers.
package coherence

import (
	"context"
	"slices"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// neighborRule judges points by their neighbors. It applies to the kinds that list it, and marks the points of the pool that it is given.
type neighborRule struct {
	name  vle.Rule
	apply func(ctx context.Context, pool *vle.Pool, rules *settings.Curation) []vle.Comparison
}

var neighborRules = []neighborRule{
	{vle.RuleOutlier, outlierRule},
	{vle.RuleTrend, trendRule},
	{vle.RulePair, pairsRule},
}

// CheckPoints returns the pool after the rules that look at one point alone, which follow RejectImpossible, and their warnings.
func CheckPoints(pool *vle.Pool, rules *settings.Curation) (*vle.Pool, []vle.Problem) {
	if !rules.Enabled || awaitsSolvent(pool) {
		return pool, nil
	}
	pool = pool.Clone()
	rejectDuplicates(pool)
	problems := checkEachPoint(pool, rules)
	// Points that the curator rejects go first, lest they outvote good ones.
	applyDecisions(pool, rules.Decisions, settings.ForceOut)
	return pool, problems
}

// CheckNeighbors returns the pool after the remaining rules, in their order, and their comparisons.
// A set that has left takes no part, lest it cost a good set its points.
func CheckNeighbors(ctx context.Context, pool *vle.Pool, rules *settings.Curation) (*vle.Pool, []vle.Comparison) {
	if !rules.Enabled || awaitsSolvent(pool) {
		return pool, nil
	}
	pool = pool.Clone()
	var comparisons []vle.Comparison
	for _, rule := range neighborRules {
		sets := slices.DeleteFunc(pool.Used(), func(set *vle.Dataset) bool { return !slices.Contains(kinds.Of(set.Kind).Rules, rule.name) })
		comparisons = append(comparisons, rule.apply(ctx, pool.WithSets(sets), rules)...)
	}
	applyDecisions(pool, rules.Decisions, settings.ForceIn)
	return pool, comparisons
}

func outlierRule(ctx context.Context, pool *vle.Pool, rules *settings.Curation) []vle.Comparison {
	if rules.Outlier.Enabled {
		for _, set := range pool.Sets {
			screen(ctx, set, pool, &rules.Outlier)
		}
	}
	return nil
}

func trendRule(_ context.Context, pool *vle.Pool, rules *settings.Curation) []vle.Comparison {
	if rules.Trend.Enabled {
		k1Only := rules.Trend.K1Only || slices.Contains(rules.Trend.K1OnlyFor, settings.Compound(pool.Compounds[0].CAS))
		for _, samples := range byCondition(pool, rules.SamePressure, rules.SameTemperatureK) {
			applyTrend(samples, rules.Trend.Tolerance, k1Only)
		}
	}
	return nil
}

func pairsRule(ctx context.Context, pool *vle.Pool, rules *settings.Curation) []vle.Comparison {
	if !rules.Pair.Enabled {
		return nil
	}
	compare := compareFinite
	if kinds.Of(pool.Kind).Trace {
		compare = compareDilute
	}
	var comparisons []vle.Comparison
	for _, samples := range byCondition(pool, rules.SamePressure, rules.SameTemperatureK) {
		comparisons = append(comparisons, compare(ctx, pool, samples, &rules.Pair)...)
	}
	return comparisons
}

// byCondition groups the accepted points by the pressure, or the temperature, at which they were measured.
func byCondition(pool *vle.Pool, samePressure, sameTemperatureK float64) [][]vle.Sample {
	var atT, atP []vle.Sample
	for _, s := range vle.AcceptedPoints(pool.Sets...) {
		switch {
		case !kinds.Of(s.Set.Kind).Trace && s.Set.Condition == vle.Mixed:
		case s.AtMeasuredT:
			atT = append(atT, s)
		default:
			atP = append(atP, s)
		}
	}
	return slices.Concat(
		cluster(atP, func(s vle.Sample) float64 { return s.PkPa.V }, func(lo, hi float64) bool { return hi <= lo*(1+samePressure) }),
		cluster(atT, func(s vle.Sample) float64 { return s.TK.V }, func(lo, hi float64) bool { return hi <= lo+sameTemperatureK+slack }))
}

// cluster splits samples wherever two neighboring values are not the same. Each group keeps the samples' order.
func cluster(samples []vle.Sample, value func(vle.Sample) float64, same func(lo, hi float64) bool) [][]vle.Sample {
	var values, tops []float64
	for _, s := range samples {
		values = append(values, value(s))
	}
	slices.Sort(values)
	for i, v := range values {
		if i == len(values)-1 || !same(v, values[i+1]) {
			tops = append(tops, v)
		}
	}
	groups := make([][]vle.Sample, len(tops))
	for _, s := range samples {
		i, _ := slices.BinarySearch(tops, value(s))
		groups[i] = append(groups[i], s)
	}
	return groups
}

func stillAccepted(samples []vle.Sample) []vle.Sample {
	return slices.DeleteFunc(slices.Clone(samples), func(s vle.Sample) bool { return s.Status != vle.Accepted })
}

// awaitsSolvent reports whether a pool's points need a solvent model to be complete, and have had none.
func awaitsSolvent(pool *vle.Pool) bool {
	return kinds.Of(pool.Kind).Complete != nil && slices.ContainsFunc(pool.Sets, func(set *vle.Dataset) bool {
		return slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.Status == vle.Accepted && p.Solvent == thermo.Boiling{} })
	})
}
