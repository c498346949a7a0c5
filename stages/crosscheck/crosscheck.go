// Package crosscheck compares each binary or ternary data set with all else that is known: the catalog's vapor
// pressures, and what the system's other sets predict. It needs no y, and no least number of points.
//
// It looks for gross faults of a whole set, above all for a slip (see package slip) such as a wrong unit.
// A set that is clearly at fault is excluded. Where nothing says which side is right, both are marked for review.
//
// Start reading at [Run], and go on to check.go for the steps, and to conflict.go for how two sides are weighed.
// together.go is the shorter way for a large pool.
package crosscheck

import (
	"context"
	"slices"

	"congener/internal/curator"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

// Run returns the pools of one system with the sets that are grossly off excluded, and with those that only
// contradict each other marked for review. Each such set gets a problem that says why.
func Run(ctx context.Context, pools []*vle.Pool, rules *settings.Curation) ([]*vle.Pool, []vle.Problem) {
	if !rules.Enabled || !rules.CrossCheck.Enabled {
		return pools, nil
	}
	var allSets, flagged []*vle.Dataset
	for _, pool := range pools {
		allSets = append(allSets, pool.Sets...)
	}
	checkOf := func(pool *vle.Pool) *check {
		guests := vle.Updated(pool.Guests, vle.Updated(allSets, flagged))
		return newCheck(ctx, pool.WithSets(slices.Concat(pool.Sets, guests)), &rules.CrossCheck)
	}

	// The pools at high pressure go first, so that an impossible set is out before it can be a guest at low pressure.
	// No activity model describes them, so their sets are not compared with each other.
	checkable := lists.Filter(pools, canBeChecked)
	for _, pool := range checkable {
		if pool.HighPressure {
			c := checkOf(pool)
			c.excludeImpossible()
			flagged = append(flagged, c.flagged...)
		}
	}
	for _, pool := range checkable {
		if !pool.HighPressure {
			c := checkOf(pool)
			c.run()
			flagged = append(flagged, c.flagged...)
		}
	}

	// A curator's decision to keep a set overrules the check.
	flagged = lists.Filter(flagged, func(set *vle.Dataset) bool { return !curator.KeepsWholeSet(set, rules) })
	checked := lists.Map(pools, func(pool *vle.Pool) *vle.Pool { return pool.WithSets(vle.Updated(pool.Sets, flagged)) })
	return checked, problemsOf(flagged, checked)
}

func canBeChecked(pool *vle.Pool) bool {
	return kinds.Of(pool.Kind).CrossChecked && kinds.MissingVaporPressures(pool) == nil
}

// problemsOf warns of each set that is excluded or needs review. If the pools have no set left, an exclusion is an error.
func problemsOf(flagged []*vle.Dataset, pools []*vle.Pool) []vle.Problem {
	ofExclusion := vle.Error
	if slices.ContainsFunc(pools, func(pool *vle.Pool) bool { return len(pool.Used()) > 0 }) {
		ofExclusion = vle.Warning
	}
	var problems []vle.Problem
	for _, set := range flagged {
		system := vle.Names(set.Components)
		if set.Excluded != "" {
			problems = append(problems, set.Problem(ofExclusion, "%s: this set leaves the fit: %s", system, set.Excluded))
		} else {
			problems = append(problems, set.Problem(vle.Warning, "%s: this set needs review: %s", system, set.Doubt))
		}
	}
	return problems
}
