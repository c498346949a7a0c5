package coherence

// This file keeps the names of earlier releases working. The pipeline uses none of them.

import (
	"context"

	"congener/internal/settings"
	"congener/internal/vle"
	"congener/stages/internal/inplace"
)

// Range rejects, in place, the points whose values are impossible.
//
// Deprecated: Use [RejectImpossible].
func Range(system *vle.System) {
	inplace.Apply(system, func(pool *vle.Pool) (*vle.Pool, *vle.Results) { return RejectImpossible(pool), &vle.Results{} })
}

// Curate applies, in place, the rules that follow Range.
//
// Deprecated: Use [CheckPoints] and then [CheckNeighbors].
func Curate(system *vle.System, rules *settings.Curation) *vle.Results {
	return inplace.Apply(system, func(pool *vle.Pool) (*vle.Pool, *vle.Results) {
		pool, problems := CheckPoints(pool, rules)
		pool, comparisons := CheckNeighbors(context.Background(), pool, rules)
		return pool, &vle.Results{Problems: problems, Comparisons: comparisons}
	})
}
