package normalize

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// fewestInSeries is how many compositions at one T or P make a set of their own.
// Fewer may be chance: neighbors near an azeotrope often boil at the same T.
const fewestInSeries = 3

// fewestInDrift is the same where the T or P is not quite the same.
const fewestInDrift = 5

// A thermostat wanders by a few times what tells two temperatures apart. Neighboring readings of a barometer lie well within its whole drift.
const widthsInT, gapsInP = 4, 4

// series is points at one condition; value is their T or P.
type series struct {
	condition vle.Condition
	value     float64
	points    []vle.Point
}

func held(condition vle.Condition, p *vle.Point) vle.Opt {
	if condition == vle.Isothermal {
		return p.TK.Opt
	}
	return p.PkPa.Opt
}

// constant reports whether all the points that have a T (or P) share it, and at least one does.
func constant(condition vle.Condition, points []vle.Point) (float64, bool) {
	var first vle.Opt
	for i := range points {
		v := held(condition, &points[i])
		if v.OK && first.OK && v != first {
			return 0, false
		}
		first = cmp.Or(first, v)
	}
	return first.V, first.OK
}

// split divides a batch into series, and notes for each point whether it is modeled at its T or its P.
func split(points []vle.Point, how kinds.Series, rules *settings.Curation) []series {
	samePressure := rules.SamePressure
	all := []series{{condition: vle.Mixed, points: points}}
	_, steady := constant(vle.Isobaric, points)
	drifts := how == kinds.ByConditionWithDrift && !steady && withinPressure(points, samePressure)
	switch {
	case how == kinds.ByCondition:
		all = splitWithDrift(points, rules)
	case how == kinds.ByTemperature:
		all = splitByCondition(points, drift{widthK: widthsInT * rules.SameTemperatureK, gapK: rules.SameTemperatureK}, vle.Isothermal)
	case how != kinds.Undivided && !drifts:
		all = splitByCondition(points, drift{}, vle.Isothermal, vle.Isobaric)
	}
	for _, s := range all {
		atT := s.condition != vle.Isobaric
		if how == kinds.ByConditionWithDrift {
			atT = s.condition == vle.Isothermal && !withinPressure(s.points, samePressure)
		}
		for i := range s.points {
			s.points[i].AtMeasuredT = !s.points[i].PkPa.OK || atT && s.points[i].TK.OK
		}
	}
	return all
}

func withinPressure(points []vle.Point, tolerance float64) bool {
	lowest, highest := math.Inf(1), 0.0
	for i := range points {
		if p := points[i].PkPa; p.OK {
			lowest, highest = min(lowest, p.V), max(highest, p.V)
		}
	}
	return highest <= lowest*(1+tolerance)
}

// drift is how far the T of an isotherm, in K, and ln P of an isobar may wander: in all, and from one value to the next.
type drift struct{ widthK, gapK, widthLnP, gapLnP float64 }

// splitWithDrift lets T and P wander, but keeps apart two series that differ by more than their own readings do.
func splitWithDrift(points []vle.Point, rules *settings.Curation) []series {
	allowed := drift{widthK: widthsInT * rules.SameTemperatureK, gapK: rules.SameTemperatureK, widthLnP: math.Log1p(rules.SamePressure)}
	allowed.gapLnP = allowed.widthLnP / gapsInP
	found := splitByCondition(points, allowed, vle.Isothermal, vle.Isobaric)
	if !slices.ContainsFunc(found, func(s series) bool { return s.condition == vle.Mixed }) {
		return found
	}
	// Readings that are few may lie far apart.
	allowed.gapK, allowed.gapLnP = allowed.widthK, allowed.widthLnP
	if wider := splitByCondition(points, allowed, vle.Isothermal, vle.Isobaric); len(wider) == 1 && wider[0].condition != vle.Mixed {
		return wider
	}
	return found
}

// splitByCondition separates the isotherms and isobars of a table, largest first.
// What belongs to none is left as one mixed series.
func splitByCondition(points []vle.Point, allowed drift, conditions ...vle.Condition) []series {
	for _, condition := range conditions {
		if value, ok := constant(condition, points); ok {
			return []series{{condition, value, points}}
		}
	}
	var candidates []group
	for _, condition := range conditions {
		candidates = append(candidates, groupsAt(condition, points, allowed)...)
	}
	slices.SortFunc(candidates, func(a, b group) int {
		return cmp.Or(len(b.members)-len(a.members), cmp.Compare(a.spread, b.spread), cmp.Compare(b.condition, a.condition), cmp.Compare(a.value, b.value))
	})
	var found []series
	taken, count := make([]bool, len(points)), 0
	for _, g := range candidates {
		members := slices.DeleteFunc(g.members, func(i int) bool { return taken[i] })
		compositions := map[vle.Fractions]bool{}
		for _, i := range members {
			compositions[cmp.Or(points[i].X, points[i].Y)] = true
		}
		// Values that only lie near each other are more easily met by chance.
		if len(compositions) < fewestInSeries || g.spread > 0 && len(compositions) < min(fewestInDrift, len(points)) {
			continue
		}
		s := series{condition: g.condition, value: g.value}
		for _, i := range members {
			s.points, taken[i] = append(s.points, points[i]), true
		}
		found, count = append(found, s), count+len(members)
	}
	if 2*count < len(points) {
		return []series{{condition: vle.Mixed, points: points}}
	}
	rest := series{condition: vle.Mixed}
	for i := range points {
		if !taken[i] {
			rest.points = append(rest.points, points[i])
		}
	}
	if rest.points != nil {
		found = append(found, rest)
	}
	return found
}

// group is the indexes of the points at one T or P.
type group struct {
	condition vle.Condition
	value     float64
	members   []int
	// spread is how far they drift, as a change in ln P.
	spread float64
}

// groupsAt chains the values that lie within a gap of each other. A chain that is too wide is no series, and falls into its exact values.
func groupsAt(condition vle.Condition, points []vle.Point, allowed drift) []group {
	value := func(i int) float64 { return held(condition, &points[i]).V }
	distance, gap, width := func(a, b int) float64 { return value(b) - value(a) }, allowed.gapK, allowed.widthK
	if condition == vle.Isobaric {
		distance, gap, width = func(a, b int) float64 { return math.Log(value(b) / value(a)) }, allowed.gapLnP, allowed.widthLnP
	}
	var sorted []int
	for i := range points {
		if held(condition, &points[i]).OK {
			sorted = append(sorted, i)
		}
	}
	slices.SortStableFunc(sorted, func(a, b int) int { return cmp.Compare(value(a), value(b)) })
	var groups []group
	for _, chain := range chains(sorted, func(a, b int) bool { return value(a) == value(b) || gap > 0 && distance(a, b) <= gap*(1+1e-9) }) {
		first, last := chain[0], chain[len(chain)-1]
		if spread := distance(first, last); spread > 0 && spread <= width {
			if condition == vle.Isothermal {
				spread *= thermo.TroutonRounded / value(first)
			}
			groups = append(groups, group{condition, value(chain[len(chain)/2]), slices.Sorted(slices.Values(chain)), spread})
		}
		for _, exact := range chains(chain, func(a, b int) bool { return value(a) == value(b) }) {
			groups = append(groups, group{condition, value(exact[0]), slices.Clone(exact), 0})
		}
	}
	return groups
}

// chains cuts a list wherever two neighbors are not linked.
func chains(items []int, linked func(a, b int) bool) (all [][]int) {
	start := 0
	for i := range items {
		if i+1 == len(items) || !linked(items[i], items[i+1]) {
			all, start = append(all, items[start:i+1]), i+1
		}
	}
	return all
}
