package pipeline

import (
	"context"
	"slices"

	"congener/internal/settings"
	"congener/internal/vle"
	"congener/internal/work"
	"congener/stages/classify"
	"congener/stages/coherence"
	"congener/stages/consistency"
	"congener/stages/crosscheck"
	"congener/stages/normalize"
	"congener/stages/regress"
)

// job is one system with everything that its results depend on. All of it goes into the key of the cache.
type job struct {
	Pools  []*vle.Pool
	Method *settings.Method
}

// run returns the system's results, among them its sets as the stages left them. Whatever goes wrong costs this system only.
func (j *job) run(ctx context.Context, clock *work.Clock) *vle.Results {
	var found *vle.Results
	err := work.Guard(func() error {
		found = runStages(ctx, j.Pools, j.Method, clock)
		return nil
	})
	if err == nil {
		return found
	}
	// After a panic every set keeps its rows in the results, excluded with the reason.
	failed := &vle.Results{}
	for _, pool := range j.Pools {
		failed.Datasets = append(failed.Datasets, pool.Excluding(err.Error()).Sets...)
		failed.Problems = append(failed.Problems, pool.Problem(vle.Error, "%v", err))
	}
	return failed
}

// adopt replaces the job's sets, in place, by what the stages made of them, so that no point is held twice.
func (j *job) adopt(curated []*vle.Dataset) {
	for _, pool := range j.Pools {
		for i, set := range vle.Updated(pool.Sets, curated) {
			*pool.Sets[i] = *set
		}
	}
}

// runStages takes a system's pools through the stages. Each returns a new pool, and leaves the one that it was given as it was.
func runStages(ctx context.Context, pools []*vle.Pool, method *settings.Method, clock *work.Clock) *vle.Results {
	found := &vle.Results{}

	// First come the rules that look at one point at a time.
	pools = slices.Clone(pools)
	for i, pool := range pools {
		pool, incomplete := normalize.Complete(coherence.RejectImpossible(pool))
		pool, warnings := coherence.CheckPoints(pool, &method.Curation)
		pools[i] = pool
		found.Problems = slices.Concat(found.Problems, incomplete, warnings)
	}

	// A set that is grossly off leaves before points are compared with their neighbors, lest it cost good sets their points.
	pools, contradictions := crosscheck.Run(ctx, pools, &method.Curation)
	found.Problems = append(found.Problems, contradictions...)

	// The consistency tests see only the points that the rules have kept.
	tested := make([]*vle.Pool, len(pools))
	for i, pool := range pools {
		pool, comparisons := coherence.CheckNeighbors(ctx, pool, &method.Curation)
		pool, verdicts := consistency.CheckSets(ctx, pool, method)
		tested[i] = pool
		found.Add(&vle.Results{Comparisons: comparisons}, verdicts)
	}

	// The pools are fitted together, since one may build on the fits of another.
	for _, fitted := range regress.Run(ctx, tested, method, clock) {
		classified, unclassified := classify.Fits(fitted.Pool, fitted.Fits)
		found.Add(&vle.Results{
			Datasets: fitted.Pool.Sets,
			Fits:     classified,
			Problems: slices.Concat(fitted.Problems, unclassified),
		})
	}
	return found
}
