package crosscheck

import (
	"cmp"
	"context"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/slip"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// mostCandidates bounds the cost of one round of comparisons, in which each candidate needs a fit of all other sets.
const mostCandidates = 5

// check is the cross-check of one pool.
type check struct {
	ctx   context.Context
	pool  *vle.Pool
	rules *settings.CrossCheck
	// remaining holds the sets against which nothing has been found so far.
	remaining []*vle.Dataset
	// flagged holds a copy of each set that has been excluded or marked for review.
	flagged []*vle.Dataset
	// ownFits caches the fit of each set by itself.
	ownFits map[*vle.Dataset]*reference
}

func newCheck(ctx context.Context, pool *vle.Pool, rules *settings.CrossCheck) *check {
	hasPoints := func(set *vle.Dataset) bool { return set.Count(vle.Accepted) > 0 }
	return &check{
		ctx:       ctx,
		pool:      pool,
		rules:     rules,
		remaining: lists.Filter(kinds.OnlyVLE(pool.Used()), hasPoints),
		ownFits:   map[*vle.Dataset]*reference{},
	}
}

// run flags the sets of a pool at low pressure, from the surest evidence to the least sure.
func (c *check) run() {
	if len(c.remaining) < 2 {
		return
	}
	c.excludeImpossible()
	suspects := c.suspects()
	if len(suspects) == 0 && len(c.flagged) == 0 {
		return
	}

	// A slip that shows in a set by itself goes first, since two sets with the same slip would outvote a good one.
	if c.excludeOwnSlips(suspects) {
		suspects = c.suspects()
	}

	// A wrong set pulls the joint fit away from good ones, so the suspects are found anew after each step.
	for len(suspects) > 0 {
		anyFlagged := c.excludeTogether(suspects) || c.resolveWorstConflict(suspects)
		if !anyFlagged {
			break
		}
		suspects = c.suspects()
	}

	// If every set would be excluded, leave the pool alone. Its fit then fails, and names the cause.
	if len(c.remaining) == 0 && !slices.ContainsFunc(c.flagged, (*vle.Dataset).NeedsReview) {
		c.flagged = nil
	}
}

// excludeImpossible excludes the sets whose pressures no liquid of these compounds could have.
func (c *check) excludeImpossible() {
	for _, set := range c.remaining {
		if why := slip.Impossibility([]*vle.Dataset{set}, c.pool.Compounds); why != "" {
			// Such a set needs no fit to show that it is off, so it counts as infinitely far.
			cause := c.slipByOwnFit(set, math.Inf(1))
			c.exclude(set, why, cause)
		}
	}
}

// excludeOwnSlips excludes each set that cannot be fitted by itself as it was read, but can once a slip is corrected.
// It reports whether there was any.
func (c *check) excludeOwnSlips(suspects []*vle.Dataset) bool {
	before := len(c.remaining)
	for _, set := range c.candidates(suspects, len(suspects)) {
		own := c.ownFit(set).fit
		if own.Failure != nil && own.Failure.Cause != vle.NoSolution {
			continue // such as too few points, which says nothing of their values
		}
		cause := c.slipByOwnFit(set, slip.MissOf(own))
		// Unless another set agrees with the catalog's vapor pressures, the fault may be theirs.
		if cause != nil && slices.ContainsFunc(c.remainingWithout(set), c.agreesWithCatalog) {
			c.exclude(set, "it contradicts the pure vapor pressures", cause)
		}
	}
	return len(c.remaining) < before
}

// slipByOwnFit returns the slip whose correction lets a set be fitted by itself, or nil.
// deviationAsRead is the scaled deviation of the uncorrected set from its own fit.
func (c *check) slipByOwnFit(set *vle.Dataset, deviationAsRead float64) *slip.Slip {
	deviationOf := func(corrected []*vle.Dataset) float64 {
		return slip.MissOf(c.fitSets(settings.Fit{}, corrected...).fit)
	}
	return slip.ByOwnFit([]*vle.Dataset{set}, c.pool.Compounds, deviationAsRead, deviationOf)
}

// suspects returns the sets that a joint fit of all remaining sets describes poorly, the worst first.
// A single set is never suspect.
func (c *check) suspects() []*vle.Dataset {
	if len(c.remaining) < 2 {
		return nil
	}
	// With slopes in T, the fit could bend to a wrong set that has a temperature of its own.
	joint := c.fitSets(withoutSlopesInT(c.pool.Compounds), c.remaining...)
	deviations := map[*vle.Dataset]float64{}
	for _, set := range c.remaining {
		deviations[set] = joint.deviationOf(set).scaled()
	}
	suspects := lists.Filter(c.remaining, func(set *vle.Dataset) bool { return deviations[set] > poorDeviation })
	slices.SortStableFunc(suspects, func(a, b *vle.Dataset) int { return cmp.Compare(deviations[b], deviations[a]) })
	return suspects
}

// withoutSlopesInT returns the options that hold every energy of NRTL constant in T.
func withoutSlopesInT(compounds []*vle.Compound) settings.Fit {
	var options settings.Fit
	for i, a := range compounds {
		for _, b := range compounds[:i] {
			pair := []settings.Compound{settings.Compound(a.CAS), settings.Compound(b.CAS)}
			options.Fixed = append(options.Fixed, settings.Fixed{Model: thermo.NRTL, Pair: pair, AT12: new(0.0), AT21: new(0.0)})
		}
	}
	return options
}

// candidates returns the sets to look into: the worst suspects, up to the given number. In a small pool it returns
// every remaining set, since there a wrong one can pull the joint fit its way and so escape suspicion.
func (c *check) candidates(suspects []*vle.Dataset, most int) []*vle.Dataset {
	if len(c.remaining) <= mostCandidates {
		return c.remaining
	}
	return suspects[:min(len(suspects), most)]
}

// fitSets fits NRTL to the sets. The vapor is taken as ideal, which is fast, and errs far less than a gross fault.
func (c *check) fitSets(options settings.Fit, sets ...*vle.Dataset) *reference {
	request := kinds.Request{
		Pool:      c.pool.WithSets(sets),
		Model:     string(thermo.NRTL),
		Objective: vle.ObjectiveScaled,
		Solvent:   c.pool.Known.Solvent(thermo.NRTL),
		Options:   options,
		Bare:      true,
		Rough:     true,
	}
	return &reference{sets: sets, compounds: c.pool.Compounds, fit: kinds.Of(c.pool.Kind).Fit(c.ctx, request)}
}

// ownFit returns the fit of a set by itself, which is made only once.
func (c *check) ownFit(set *vle.Dataset) *reference {
	if c.ownFits[set] == nil {
		c.ownFits[set] = c.fitSets(settings.Fit{}, set)
	}
	return c.ownFits[set]
}

// agreesWithCatalog reports whether a set can be fitted well by itself, with the catalog's vapor pressures.
func (c *check) agreesWithCatalog(set *vle.Dataset) bool {
	return slip.MissOf(c.ownFit(set).fit) <= poorDeviation
}

// contradictsCatalog reports whether a set has a fit of its own, with the catalog's vapor pressures, which misses
// most of its points. A set whose fit fails neither contradicts the catalog nor agrees with it.
func (c *check) contradictsCatalog(set *vle.Dataset) bool {
	own := c.ownFit(set)
	return own.fit.Failure == nil && len(own.wellFittedSets()) == 0
}

// remainingWithout returns a new slice, so that a loop over the remaining sets may flag them as it goes.
func (c *check) remainingWithout(set *vle.Dataset) []*vle.Dataset {
	return lists.Filter(c.remaining, func(other *vle.Dataset) bool { return other != set })
}

// exclude takes a set out of the fits, and returns its flagged copy. cause is the slip that explains the finding, or nil.
func (c *check) exclude(set *vle.Dataset, finding string, cause *slip.Slip) *vle.Dataset {
	excluded := set.Excluding(finding + ": " + cmp.Or(cause.String(), slip.GeneralAdvice))
	if cause != nil {
		excluded.ExcludedInBrief = finding + ": " + cause.Cause
	}
	excluded.Dismissed = true
	c.remaining = c.remainingWithout(set)
	c.flagged = append(c.flagged, excluded)
	return excluded
}

// markForReview leaves a set in the fits, but ends its part in the check. The reason names the row of another set.
func (c *check) markForReview(set *vle.Dataset, reason string) {
	marked := *set
	marked.Doubt = reason
	marked.ReasonQuotesRow = true
	c.remaining = c.remainingWithout(set)
	c.flagged = append(c.flagged, &marked)
}
