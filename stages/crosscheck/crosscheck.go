// Package crosscheck sets each binary or ternary data set against all else that is known: the catalog's pure
// pressures, and what the system's other sets predict. It needs no y, and no least number of points.
package crosscheck

import (
	"context"
	"slices"

	"congener/internal/curator"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/vle"
)

// Run returns the pools of one system with the sets that are grossly off excluded, and with those that only
// contradict each other marked for review. Each gets a problem that says why.
func Run(ctx context.Context, pools []*vle.Pool, rules *settings.Curation) ([]*vle.Pool, []vle.Problem) {
	if !rules.Enabled || !rules.CrossCheck.Enabled {
		return pools, nil
	}
	var sets, changed []*vle.Dataset
	for _, pool := range pools {
		sets = append(sets, pool.Sets...)
	}
	// The sets at high pressure go first, so that an impossible one is no guest of the others.
	for _, atHighPressure := range []bool{true, false} {
		for _, pool := range pools {
			if pool.HighPressure != atHighPressure || !kinds.Of(pool.Kind).CrossChecked || kinds.MissingVaporPressures(pool) != nil {
				continue
			}
			own := pool.WithSets(slices.Concat(pool.Sets, vle.Updated(pool.Guests, vle.Updated(sets, changed))))
			c := newCheck(ctx, own, rules)
			if atHighPressure {
				c.dismissImpossible()
			} else {
				c.run()
			}
			changed = append(changed, c.changed...)
		}
	}
	changed = slices.DeleteFunc(changed, func(set *vle.Dataset) bool { return curator.KeepsWholeSet(set, rules) })

	checked := make([]*vle.Pool, len(pools))
	for i, pool := range pools {
		checked[i] = pool.WithSets(vle.Updated(pool.Sets, changed))
	}
	return checked, problemsOf(changed, checked)
}

// problemsOf warns of each set that has left or is in doubt. If the system has none left, that is an error.
func problemsOf(changed []*vle.Dataset, pools []*vle.Pool) []vle.Problem {
	severity := vle.Error
	if slices.ContainsFunc(pools, func(pool *vle.Pool) bool { return len(pool.Used()) > 0 }) {
		severity = vle.Warning
	}
	var problems []vle.Problem
	for _, set := range changed {
		if set.Excluded != "" {
			problems = append(problems, set.Problem(severity, "%s: this set leaves the fit: %s", vle.Names(set.Components), set.Excluded))
		} else {
			problems = append(problems, set.Problem(vle.Warning, "%s: this set needs review: %s", vle.Names(set.Components), set.Doubt))
		}
	}
	return problems
}
