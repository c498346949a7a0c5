package normalize

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// fewestInSeries is how many compositions at one T or P make a set of their own.
	// Fewer may be chance: neighbors near an azeotrope often boil at the same T.
	fewestInSeries = 3
	// fewestInDriftingSeries is how many it takes where T or P is only nearly the same, which chance brings about more easily.
	fewestInDriftingSeries = 5
	// stepsInTDrift is the whole drift of an isotherm over its largest step, the setting same_temperature_K.
	// A thermostat wanders by a few times what tells two temperatures apart.
	stepsInTDrift = 4
	// stepsInPDrift is the whole drift of an isobar, the setting same_pressure, over its largest step.
	// Neighboring readings of a barometer lie well within its whole drift.
	stepsInPDrift = 4
	// roundingSlack keeps a step that is exactly at its limit from failing by binary rounding.
	roundingSlack = 1e-9
)

// series is the points of an isotherm or an isobar, or those that belong to neither.
type series struct {
	condition vle.Condition
	held      float64 // the T in K of an isotherm, or the P in kPa of an isobar
	points    []vle.Point
}

func (s series) isMixed() bool { return s.condition == vle.Mixed }

// undivided returns the points as one series that is neither an isotherm nor an isobar.
func undivided(points []vle.Point) []series {
	return []series{{condition: vle.Mixed, points: points}}
}

// drift is how far the T of an isotherm and ln P of an isobar may wander. A width bounds the whole range of the values,
// and a step the difference of two neighbors among the sorted values. The zero value allows no drift.
type drift struct {
	widthK, stepK     float64
	widthLnP, stepLnP float64
}

func usualDrift(rules *settings.Curation) drift {
	widthLnP := math.Log1p(rules.SamePressure)
	return drift{
		widthK:   stepsInTDrift * rules.SameTemperatureK,
		stepK:    rules.SameTemperatureK,
		widthLnP: widthLnP,
		stepLnP:  widthLnP / stepsInPDrift,
	}
}

// splitIntoSeries divides a batch into series, and notes for each point whether it is modeled at its T or its P.
func splitIntoSeries(points []vle.Point, how kinds.Series, rules *settings.Curation) []series {
	all := findSeries(points, how, rules)
	for _, s := range all {
		preferT := s.condition != vle.Isobaric
		if how == kinds.WholeIfPressureDrifts {
			// Such data are taken at their pressure, unless that really varies along an isotherm.
			preferT = s.condition == vle.Isothermal && !pressuresWithin(s.points, rules.SamePressure)
		}
		for i := range s.points {
			p := &s.points[i]
			takesT := preferT && p.TK.OK
			p.AtMeasuredT = takesT || !p.PkPa.OK
		}
	}
	return all
}

func findSeries(points []vle.Point, how kinds.Series, rules *settings.Curation) []series {
	switch how {
	case kinds.ByCondition:
		return splitWithDrift(points, usualDrift(rules))
	case kinds.ByTemperature:
		return splitByCondition(points, usualDrift(rules), vle.Isothermal)
	case kinds.WholeIfPressureDrifts:
		// A table at the day's barometric pressure stays whole, even if some of its rows share a T or a P.
		_, isSteady := constantValue(vle.Isobaric, points)
		if !isSteady && pressuresWithin(points, rules.SamePressure) {
			return undivided(points)
		}
		return splitByCondition(points, drift{}, vle.Isothermal, vle.Isobaric)
	default:
		return undivided(points)
	}
}

// heldValue returns the quantity of a point that a condition holds constant: T in K, or P in kPa.
func heldValue(condition vle.Condition, p *vle.Point) vle.Opt {
	if condition == vle.Isothermal {
		return p.TK.Opt
	}
	return p.PkPa.Opt
}

// constantValue returns the T (or P) that all the points share, passing over those that have none.
// It reports false if two differ, or if no point has one.
func constantValue(condition vle.Condition, points []vle.Point) (float64, bool) {
	var shared vle.Opt
	for i := range points {
		value := heldValue(condition, &points[i])
		if !value.OK {
			continue
		}
		if !shared.OK {
			shared = value
		} else if value != shared {
			return 0, false
		}
	}
	return shared.V, shared.OK
}

// pressuresWithin reports whether the highest pressure exceeds the lowest by no more than a relative tolerance.
func pressuresWithin(points []vle.Point, tolerance float64) bool {
	lowest, highest := math.Inf(1), 0.0
	for i := range points {
		if p := points[i].PkPa; p.OK {
			lowest, highest = min(lowest, p.V), max(highest, p.V)
		}
	}
	return highest <= lowest*(1+tolerance)
}

// splitWithDrift lets T and P wander, but keeps apart two series that differ by more than their own readings do.
func splitWithDrift(points []vle.Point, allowed drift) []series {
	found := splitByCondition(points, allowed, vle.Isothermal, vle.Isobaric)
	if !slices.ContainsFunc(found, series.isMixed) {
		return found
	}
	// A few readings of one drifting series may lie far apart. Allow steps of any size, if that leaves a single series.
	allowed.stepK, allowed.stepLnP = allowed.widthK, allowed.widthLnP
	wider := splitByCondition(points, allowed, vle.Isothermal, vle.Isobaric)
	if len(wider) == 1 && !wider[0].isMixed() {
		return wider
	}
	return found
}

// splitByCondition separates the isotherms and isobars of a table, largest first.
// The points that belong to none are left as one mixed series.
func splitByCondition(points []vle.Point, allowed drift, conditions ...vle.Condition) []series {
	for _, condition := range conditions {
		if held, ok := constantValue(condition, points); ok {
			return []series{{condition: condition, held: held, points: points}}
		}
	}

	// A point may lie on both an isotherm and an isobar, so the best candidates take their points first.
	var candidates []candidate
	for _, condition := range conditions {
		candidates = append(candidates, candidatesFor(condition, points, allowed)...)
	}
	slices.SortFunc(candidates, compareCandidates)
	var found []series
	taken := make([]bool, len(points))
	takenCount := 0
	for _, c := range candidates {
		c.members = slices.DeleteFunc(c.members, func(i int) bool { return taken[i] })
		if !c.isLargeEnough(points) {
			continue
		}
		s := series{condition: c.condition, held: c.held}
		for _, i := range c.members {
			s.points = append(s.points, points[i])
			taken[i] = true
		}
		found = append(found, s)
		takenCount += len(c.members)
	}

	// If most points belong to no series, the table was not measured in series, and those that were found are chance.
	if 2*takenCount < len(points) {
		return undivided(points)
	}
	var rest []vle.Point
	for i := range points {
		if !taken[i] {
			rest = append(rest, points[i])
		}
	}
	if rest != nil {
		found = append(found, series{condition: vle.Mixed, points: rest})
	}
	return found
}

// candidate is points at about one T or P, which may become a series.
type candidate struct {
	condition vle.Condition
	held      float64
	// members are the indexes of the points, in the table's order.
	members []int
	// driftLnP is how far the points drift. A drift in T counts as the change in ln P that it would cause.
	driftLnP float64
}

// compareCandidates puts first the largest candidate, then the steadiest, and then an isotherm before an isobar.
func compareCandidates(a, b candidate) int {
	return cmp.Or(
		cmp.Compare(len(b.members), len(a.members)),
		cmp.Compare(a.driftLnP, b.driftLnP),
		cmp.Compare(b.condition, a.condition),
		cmp.Compare(a.held, b.held),
	)
}

// isLargeEnough reports whether the candidate has too many different compositions to be chance.
func (c candidate) isLargeEnough(points []vle.Point) bool {
	compositions := map[vle.Fractions]bool{}
	for _, i := range c.members {
		composition := points[i].X
		if composition == (vle.Fractions{}) {
			composition = points[i].Y // a dew point
		}
		compositions[composition] = true
	}
	fewest := fewestInSeries
	if c.driftLnP > 0 {
		fewest = max(fewest, min(fewestInDriftingSeries, len(points)))
	}
	return len(compositions) >= fewest
}

// candidatesFor returns a candidate for each exact T (or P) of the points, and one for each chain of
// values whose steps and whole width are within the allowed drift.
func candidatesFor(condition vle.Condition, points []vle.Point, allowed drift) []candidate {
	value := func(i int) float64 { return heldValue(condition, &points[i]).V }
	distance := func(a, b int) float64 { return value(b) - value(a) }
	step, width := allowed.stepK, allowed.widthK
	if condition == vle.Isobaric {
		distance = func(a, b int) float64 { return math.Log(value(b) / value(a)) }
		step, width = allowed.stepLnP, allowed.widthLnP
	}
	areEqual := func(a, b int) bool { return value(a) == value(b) }
	areClose := func(a, b int) bool {
		if areEqual(a, b) {
			return true
		}
		return step > 0 && distance(a, b) <= step*(1+roundingSlack)
	}

	var sorted []int
	for i := range points {
		if heldValue(condition, &points[i]).OK {
			sorted = append(sorted, i)
		}
	}
	slices.SortStableFunc(sorted, func(a, b int) int { return cmp.Compare(value(a), value(b)) })

	var candidates []candidate
	for _, chain := range chains(sorted, areClose) {
		lowest, highest := chain[0], chain[len(chain)-1]
		if spread := distance(lowest, highest); spread > 0 && spread <= width {
			if condition == vle.Isothermal {
				spread *= thermo.TroutonRounded / value(lowest) // d ln P/dT, to compare it with an isobar's
			}
			candidates = append(candidates, candidate{
				condition: condition,
				held:      lists.UpperMedian(lists.Map(chain, value)),
				members:   slices.Sorted(slices.Values(chain)),
				driftLnP:  spread,
			})
		}
		for _, equal := range chains(chain, areEqual) {
			candidates = append(candidates, candidate{condition: condition, held: value(equal[0]), members: slices.Clone(equal)})
		}
	}
	return candidates
}

// chains cuts a list wherever two neighbors are not linked. The pieces share the list's memory.
func chains[T any](items []T, linked func(a, b T) bool) [][]T {
	var pieces [][]T
	start := 0
	for i := range items {
		if i+1 == len(items) || !linked(items[i], items[i+1]) {
			pieces = append(pieces, items[start:i+1])
			start = i + 1
		}
	}
	return pieces
}
