// Package coherence decides which points enter the fits. It forwards to internal/stages/coherence.
package coherence

import (
	"context"

	"congener/internal/settings"
	"congener/internal/stages/coherence"
	"congener/internal/vle"
	"congener/stages/internal/single"
)

// Range rejects, in place, the points whose values are impossible.
func Range(system *vle.System) {
	single.InPlace(system, func(pool *vle.Pool) (*vle.Pool, *vle.Results) { return coherence.Range(pool), &vle.Results{} })
}

// Curate applies, in place, the rules that follow Range.
func Curate(system *vle.System, rules *settings.Curation) *vle.Results {
	return single.InPlace(system, func(pool *vle.Pool) (*vle.Pool, *vle.Results) {
		pool, problems := coherence.EachPoint(pool, rules)
		pool, comparisons := coherence.ByNeighbors(context.Background(), pool, rules)
		return pool, &vle.Results{Problems: problems, Comparisons: comparisons}
	})
}

// IdleDecisions warns of each decision that matches no point.
func IdleDecisions(sets []*vle.Dataset, rules *settings.Curation, configuration string) []vle.Problem {
	return coherence.IdleDecisions(sets, rules, configuration)
}
