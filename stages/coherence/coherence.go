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
	if system.Kind == vle.Dilute {
		k1Only := rules.Trend.K1Only || slices.Contains(rules.Trend.K1OnlyFor, settings.Compound(system.Compounds[0].CAS))
		for _, samples := range byCondition(system, rules) {
			if rules.Trend.Enabled {
				samples = applyTrend(samples, rules.Trend.Tolerance, k1Only)
			}
			if rules.Pair.Enabled {
				found.Comparisons = append(found.Comparisons, compareDilute(system, samples, &rules.Pair)...)
			}
		}
	}
	applyDecisions(system, rules.Decisions, settings.ForceIn)
	return found
}

// byCondition groups the standing points by the pressure, or the temperature, at which they were measured.
func byCondition(system *vle.System, rules *settings.Curation) [][]vle.Sample {
	var atT, atP []vle.Sample
	for _, s := range vle.Standing(system.Sets...) {
		if s.AtMeasuredT {
			atT = append(atT, s)
		} else {
			atP = append(atP, s)
		}
	}
	return slices.Concat(
		cluster(atP, func(s vle.Sample) float64 { return s.PkPa.V }, func(lo, hi float64) bool { return hi <= lo*(1+rules.SamePressure) }),
		cluster(atT, func(s vle.Sample) float64 { return s.TK.V }, func(lo, hi float64) bool { return hi <= lo+rules.SameTemperatureK }))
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
