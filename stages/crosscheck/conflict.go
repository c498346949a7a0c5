package crosscheck

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"congener/internal/settings"
	"congener/internal/slip"
	"congener/internal/vle"
)

// A slip is a mislabeling of a whole table, such as a wrong unit, and a scaled deviation is in multiples of what makes
// a fit poor. Correcting some slip may help a set that is a little off by chance. So a slip is sought only for a scaled
// deviation over leastSlipDeviation. Its correction must leave under slipRemainder of that deviation, and no poor fit.
const leastSlipDeviation, slipRemainder = 2.0, 0.4

// conflict is a set that the other sets contradict.
type conflict struct {
	set *vle.Dataset
	// others is the fit that contradicts the set, and deviation is how far the set lies from that fit.
	others    *reference
	deviation deviation
	// cause is the slip that explains the deviation, or nil.
	cause *slip.Slip
}

// misfitOfOthers says how badly the other sets agree among themselves: it is their objective for each point.
func (k *conflict) misfitOfOthers() float64 {
	return k.others.fit.ObjectiveValue.V / float64(k.others.fit.NPoints)
}

// findConflict compares a set with a fit of the other remaining sets, as conflictWith does.
func (c *check) findConflict(set *vle.Dataset) *conflict {
	return c.conflictWith(c.fitSets(settings.Fit{}, c.remainingWithout(set)...), set)
}

// conflictWith compares a set with a reference. It returns nil unless the set is grossly off, or is less so but by a slip.
func (c *check) conflictWith(others *reference, set *vle.Dataset) *conflict {
	if len(others.wellFittedSets()) == 0 {
		return nil // a fit that misses all its own sets is no measure of another
	}
	deviation := others.deviationOf(set)
	// The limits widen where the fit is extrapolated.
	widening := others.extrapolationFactor(set)

	var cause *slip.Slip
	if deviation.scaled() > leastSlipDeviation {
		sets := []*vle.Dataset{set}
		slips := slip.Candidates(sets, c.pool.Compounds, deviation.lnPShortfall)
		limit := min(widening*poorDeviation, slipRemainder*deviation.scaled())
		remainder := func(corrected []*vle.Dataset) float64 { return others.deviationOf(corrected[0]).scaled() }
		cause = slip.Best(slips, sets, c.pool.Compounds, limit, remainder)
	}
	isWithinLimits := deviation.lnP < widening*math.Log1p(c.rules.MinP) && deviation.y < widening*c.rules.MinY
	if cause == nil && isWithinLimits {
		return nil
	}
	return &conflict{set: set, others: others, deviation: deviation, cause: cause}
}

// resolveWorstConflict leaves out each candidate in turn. Of the candidates that the rest contradict, it flags the one
// whose removal leaves the best agreement. It reports whether there was any.
func (c *check) resolveWorstConflict(suspects []*vle.Dataset) bool {
	var conflicts []*conflict
	for _, set := range c.candidates(suspects, mostCandidates) {
		if found := c.findConflict(set); found != nil {
			conflicts = append(conflicts, found)
		}
	}
	if len(conflicts) == 0 {
		return false
	}
	// The worst set is the one without which the others have the least misfit.
	worst := slices.MinFunc(conflicts, func(a, b *conflict) int { return cmp.Compare(a.misfitOfOthers(), b.misfitOfOthers()) })

	if c.excludeIfAtFault(worst) {
		return true
	}
	opposing := worst.others.wellFittedSets()
	advice := cmp.Or(worst.cause.String(), slip.GeneralAdvice)
	const undecided = "it contradicts the set at %v, %v, and nothing says which is right"
	c.markForReview(worst.set, fmt.Sprintf(undecided+"; if it is this one, %s", opposing[0].Origin, worst.deviation, advice))
	for _, set := range opposing {
		c.markForReview(set, fmt.Sprintf(undecided, worst.set.Origin, worst.deviation))
	}
	return true
}

// excludeIfAtFault excludes the set of a conflict if the other sets outvote it, or the catalog contradicts it too.
// It reports whether it did.
func (c *check) excludeIfAtFault(k *conflict) bool {
	opposing := k.others.wellFittedSets()
	switch {
	case k.isOutvotedBy(opposing):
		c.exclude(k.set, fmt.Sprintf("it contradicts %d other sets, %v", len(opposing), k.deviation), k.cause)
	case c.contradictsCatalog(k.set):
		finding := fmt.Sprintf("it contradicts the pure vapor pressures and the set at %v, %v", opposing[0].Origin, k.deviation)
		excluded := c.exclude(k.set, finding, k.cause)
		excluded.ReasonQuotesRow = true
	default:
		return false
	}
	return true
}

// isOutvotedBy reports whether the opposing sets suffice to exclude the set. That takes two or more. The sets of
// one source may share an error, so they do not outvote another source unless a slip explains the conflict.
func (k *conflict) isOutvotedBy(opposing []*vle.Dataset) bool {
	if len(opposing) < 2 {
		return false
	}
	firstSource := opposing[0].Source
	haveSeveralSources := slices.ContainsFunc(opposing, func(set *vle.Dataset) bool { return set.Source != firstSource })
	// An error that a source shares cannot explain a conflict within that source.
	contradictsOwnSource := k.set.Source == firstSource
	return k.cause != nil || haveSeveralSources || contradictsOwnSource
}
