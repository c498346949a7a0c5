package pipeline

import (
	"context"
	"slices"

	"congener/internal/library"
	"congener/internal/settings"
	"congener/internal/stages/classify"
	"congener/internal/stages/coherence"
	"congener/internal/stages/consistency"
	"congener/internal/stages/normalize"
	"congener/internal/stages/regress"
	"congener/internal/vle"
	"congener/internal/work"
)

// job is one system with everything that its results depend on. All of it goes into the key of the cache.
type job struct {
	Pools  []*vle.Pool
	Method *settings.Method
}

// run returns the system's results, among them its sets as the stages left them. Whatever goes wrong costs this system only.
func (j *job) run(ctx context.Context, clock *work.Clock) *vle.Results {
	found := &vle.Results{}
	err := work.Guard(func() error {
		var earlier library.Fitted
		for _, pool := range j.Pools {
			own := runStages(ctx, earlier.WithAlternatives(pool), j.Method, clock)
			earlier.Add(pool.Compounds, own.Fits, j.Method)
			found.Add(own)
		}
		return nil
	})
	if err == nil {
		return found
	}
	failed := &vle.Results{}
	for _, pool := range j.Pools {
		failed.Datasets = append(failed.Datasets, pool.Excluding(err.Error()).Sets...)
		failed.Problems = append(failed.Problems, pool.Problem(vle.Error, "%v", err))
	}
	return failed
}

// runStages takes a pool through the stages. Each returns a new pool, and leaves the one that it was given as it was.
func runStages(ctx context.Context, pool *vle.Pool, method *settings.Method, clock *work.Clock) *vle.Results {
	pool = coherence.Range(pool)
	pool, incomplete := normalize.Complete(pool)
	pool, curated := coherence.Curate(pool, &method.Curation)
	pool, tested := consistency.Run(ctx, pool, method)
	pool, fitted := regress.Run(ctx, pool, method, clock)
	classified, unclassified := classify.Fits(pool, fitted.Fits)

	found := &vle.Results{
		Datasets: pool.Sets, Fits: classified,
		Problems: slices.Concat(pool.Known.Problems, incomplete, fitted.Problems, unclassified),
	}
	found.Add(curated, tested)
	return found
}
