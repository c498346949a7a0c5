// Package coherence decides which points enter the fits. A rejected point keeps
// its row, with the rule's name and a reason that gives the numbers.
package coherence

import (
	"slices"

	"congener/internal/settings"
	"congener/internal/vle"
)

// Curate applies the rules that follow Range to a system's points, in their order.
func Curate(system *vle.System, rules *settings.Curation) *vle.Results {
	found := &vle.Results{}
	if !rules.Enabled {
		return found
	}
	rejectDuplicates(system)
	found.Problems = checkEachPoint(system, rules)
	// Points that the curator rejects go first, lest they outvote good ones.
	applyDecisions(system, rules.Decisions, settings.ForceOut)
	switch system.Kind {
	case vle.Dilute:
		found.Comparisons = curateDilute(system, rules)
	case vle.Binary, vle.Ternary:
		found.Comparisons = curateFinite(system, rules)
	case vle.VaporPressure:
	}
	applyDecisions(system, rules.Decisions, settings.ForceIn)
	return found
}

func curateDilute(system *vle.System, rules *settings.Curation) (comparisons []vle.Comparison) {
	k1Only := rules.Trend.K1Only || slices.Contains(rules.Trend.K1OnlyFor, settings.Compound(system.Compounds[0].CAS))
	for _, samples := range byCondition(system, rules.SamePressure, rules.SameTemperatureK) {
		if rules.Trend.Enabled {
			samples = applyTrend(samples, rules.Trend.Tolerance, k1Only)
		}
		if rules.Pair.Enabled {
			comparisons = append(comparisons, compareDilute(system, samples, &rules.Pair)...)
		}
	}
	return comparisons
}

func curateFinite(system *vle.System, rules *settings.Curation) (comparisons []vle.Comparison) {
	for _, set := range system.Sets {
		if rules.Outlier.Enabled {
			screen(set, system, &rules.Outlier)
		}
	}
	if rules.Pair.Enabled {
		for _, samples := range byCondition(system, rules.SamePressure, rules.SameTemperatureK) {
			comparisons = append(comparisons, compareFinite(system, samples, &rules.Pair)...)
		}
	}
	return comparisons
}

// byCondition groups the standing points by the pressure, or the temperature, at which they were measured.
func byCondition(system *vle.System, samePressure, sameTemperatureK float64) [][]vle.Sample {
	var atT, atP []vle.Sample
	for _, s := range vle.AcceptedPoints(system.Sets...) {
		switch {
		case system.Kind != vle.Dilute && s.Set.Condition == vle.Mixed:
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

func standing(samples []vle.Sample) []vle.Sample {
	return slices.DeleteFunc(slices.Clone(samples), func(s vle.Sample) bool { return s.Status != vle.Accepted })
}
