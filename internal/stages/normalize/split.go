package normalize

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/vle"
)

// fewestInSeries is how many compositions at one T or P make a set of their own.
// Fewer may be chance: neighbors near an azeotrope often boil at the same T.
const fewestInSeries = 3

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
func split(points []vle.Point, how kinds.Series, samePressure float64) []series {
	all := []series{{condition: vle.Mixed, points: points}}
	_, steady := constant(vle.Isobaric, points)
	drifts := how == kinds.ByConditionWithDrift && !steady && withinPressure(points, samePressure)
	if how != kinds.Undivided && !drifts {
		all = splitByCondition(points)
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

// splitByCondition separates the isotherms and isobars of a table, largest first.
// What belongs to none is left as one mixed series.
func splitByCondition(points []vle.Point) []series {
	for _, condition := range []vle.Condition{vle.Isothermal, vle.Isobaric} {
		if value, ok := constant(condition, points); ok {
			return []series{{condition, value, points}}
		}
	}
	candidates := slices.Concat(groupsAt(vle.Isothermal, points), groupsAt(vle.Isobaric, points))
	slices.SortFunc(candidates, func(a, b group) int {
		return cmp.Or(len(b.members)-len(a.members), cmp.Compare(b.condition, a.condition), cmp.Compare(a.value, b.value))
	})
	var found []series
	taken, count := make([]bool, len(points)), 0
	for _, g := range candidates {
		members := slices.DeleteFunc(g.members, func(i int) bool { return taken[i] })
		compositions := map[vle.Fractions]bool{}
		for _, i := range members {
			compositions[points[i].X] = true
		}
		if len(compositions) < fewestInSeries {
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
}

func groupsAt(condition vle.Condition, points []vle.Point) []group {
	at := map[float64][]int{}
	for i := range points {
		if v := held(condition, &points[i]); v.OK {
			at[v.V] = append(at[v.V], i)
		}
	}
	var groups []group
	for value, members := range at {
		groups = append(groups, group{condition, value, members})
	}
	return groups
}
