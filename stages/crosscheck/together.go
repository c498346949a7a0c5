package crosscheck

import (
	"slices"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

const (
	// largePool is the number of sets beyond which no single one moves the joint fit much, so that several may be
	// judged by the same fit.
	largePool = 20
	// mostShareAside is the share of the sets that may be judged together. The rest must be a clear majority.
	mostShareAside = 0.25
)

// excludeTogether judges many suspects of a large pool by two fits in all. One at a time, each would cost several fits
// of the whole pool, and the time would grow with the square of the number of sets. It reports whether any set left.
func (c *check) excludeTogether(suspects []*vle.Dataset) bool {
	if len(c.remaining) <= largePool || len(suspects) <= mostCandidates {
		return false
	}

	// Set aside only what is off even from a fit that takes it in, and that has slopes in T. Good sets that are suspect
	// only for their distant temperature thus stay, and speak for each other.
	whole := c.fitSets(settings.Fit{}, c.remaining...)
	aside := lists.Filter(suspects, func(set *vle.Dataset) bool { return c.conflictWith(whole, set) != nil })
	aside = aside[:min(len(aside), int(mostShareAside*float64(len(c.remaining))))]
	if len(aside) == 0 {
		return false
	}

	// The verdicts come from the fit without those sets, which must describe more sets than it is to judge.
	rest := lists.Filter(c.remaining, func(set *vle.Dataset) bool { return !slices.Contains(aside, set) })
	others := c.fitSets(settings.Fit{}, rest...)
	if len(others.wellFittedSets()) <= len(aside) {
		return false
	}
	before := len(c.remaining)
	for _, set := range aside {
		if found := c.conflictWith(others, set); found != nil {
			c.excludeIfAtFault(found)
		}
	}
	return len(c.remaining) < before
}
