package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rs/zerolog"

	"congener/internal/highpressure"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/shelf"
	"congener/internal/vle"
	"congener/internal/work"
	"congener/stages/coherence"
	"congener/stages/conclude"
)

// runner takes a run through its phases.
type runner struct {
	*setup
	log      zerolog.Logger
	progress progress
	memo     memo
	// shelf is nil unless the run is so large that its fits' details wait on the disk.
	shelf *shelf.Shelf

	// results, earlier and compounds grow with each phase.
	results   vle.Results
	earlier   library.Fitted
	compounds []*vle.Compound
}

// mostPointsInMemory is the size of run up to which all residuals and curves stay in memory.
var mostPointsInMemory = 20_000

// compute returns the results of a whole run. It may use the file scratch, which must last until they are written.
func (r *runner) compute(ctx context.Context, scratch string) (*vle.Results, error) {
	systems, err := r.readSystems(ctx)
	if err != nil {
		return nil, err
	}
	if r.results.CountPoints(vle.Accepted) > mostPointsInMemory {
		r.shelf, err = shelf.Open(scratch)
		if err != nil {
			return nil, err
		}
	}
	pools, err := r.fitSystems(ctx, systems)
	if err != nil {
		return nil, err
	}
	if err := r.refit(ctx, pools); err != nil {
		return nil, err
	}
	if err := r.predict(ctx); err != nil {
		return nil, err
	}
	results := conclude.Run(&r.results, r.earlier.Compounds(r.compounds))
	results.Problems = append(results.Problems, coherence.IdleDecisions(results.Datasets, &r.Curation, r.configuration)...)
	results.SortProblems()
	least := vle.Error
	if r.Strict {
		least = vle.Warning
	}
	logProblems(r.log, results.Problems, least)
	if err := everyRowFailed(results.Datasets); err != nil {
		return nil, err
	}
	r.log.Info().Int("fits", len(results.Fits)).Int("computed", r.memo.count.Computed).Int("cached", r.memo.count.Cached).Msg("fitted")
	return results, nil
}

// everyRowFailed keeps a broken input from replacing good results with empty ones.
func everyRowFailed(sets []*vle.Dataset) error {
	fromFiles := slices.DeleteFunc(slices.Clone(sets), func(set *vle.Dataset) bool { return set.Correlation })
	if len(fromFiles) == 0 || slices.ContainsFunc(fromFiles, func(set *vle.Dataset) bool { return set.Count(vle.Accepted) > 0 }) {
		return nil
	}
	return fmt.Errorf("no row of the input can be used: %s", vle.WhyUnused(fromFiles))
}

// readSystems starts the results with the data sets and problems of the input, and returns its systems.
func (r *runner) readSystems(ctx context.Context) ([]*vle.System, error) {
	_, end := r.progress.begin("read", 1)
	read, err := readInputs(ctx, r.setup)
	end()
	if err != nil {
		return nil, err
	}
	r.digests = append(r.digests, read.digests...)
	fromFiles := slices.ContainsFunc(read.readings, func(r vle.Reading) bool { return !r.Correlation })
	if !fromFiles && (len(r.Inputs) > 0 || len(read.readings)+len(r.Predictions) == 0) {
		logProblems(r.log, read.problems, vle.Info)
		return nil, errors.New("no data were found in the input")
	}
	_, end = r.progress.begin("normalize", 1)
	normal, err := normalizeInput(r.setup, read)
	end()
	if err != nil {
		return nil, err
	}
	r.log.Info().Int("rows", len(read.readings)).Int("datasets", len(normal.Datasets)).Int("systems", len(normal.Systems)).Msg("read")
	r.results = vle.Results{Datasets: normal.Datasets, Problems: slices.Concat(read.problems, normal.Problems)}
	return normal.Systems, nil
}

// fitSystems curates, tests and fits the systems, phase by phase. It returns their pools as the stages left them.
func (r *runner) fitSystems(ctx context.Context, systems []*vle.System) ([]*vle.Pool, error) {
	var pools []*vle.Pool
	for _, phase := range kinds.Phases(systems) {
		var jobs []*job
		for _, system := range phase.Systems {
			jobs = append(jobs, &job{Pools: r.library.Pools(system, &r.earlier, &r.Settings), Method: &r.Method})
		}
		finished, err := r.runJobs(ctx, "fit "+string(phase.Kind), jobs)
		if err != nil {
			return nil, err
		}
		pools = append(pools, finished...)
	}
	return pools, nil
}

// refit needs every system, and so comes after them all.
func (r *runner) refit(ctx context.Context, pools []*vle.Pool) error {
	refits := highpressure.Refits(pools, &r.Method)
	if len(refits) == 0 {
		return nil
	}
	step, end := r.progress.begin("refit", len(refits))
	defer end()
	for _, refit := range refits {
		t := newTask(&r.memo, refit, refit.Pools(), nil, func(clock *work.Clock) *vle.Results { return refit.Run(ctx, r.Jobs, clock) })
		r.results.Add(r.memo.recall(ctx, t, r.timeLimit()))
		step()
	}
	return ctx.Err()
}

// predict draws the curves that the settings ask for.
func (r *runner) predict(ctx context.Context) error {
	pools, err := r.library.Predictions(&r.Settings, &r.earlier, r.configuration)
	if err != nil {
		return usageError{err}
	}
	jobs := make([]*job, len(pools))
	for i, pool := range pools {
		jobs[i] = &job{Pools: []*vle.Pool{pool}, Method: &r.Method}
	}
	_, err = r.runJobs(ctx, "predict", jobs)
	return err
}

// runJobs runs one phase in parallel, adds its results in the order of the jobs, and returns the pools as the stages left them.
func (r *runner) runJobs(ctx context.Context, phase string, jobs []*job) ([]*vle.Pool, error) {
	if len(jobs) == 0 {
		return nil, nil
	}
	step, end := r.progress.begin(phase, len(jobs))
	defer end()
	found, order := make([]*vle.Results, len(jobs)), largestFirst(jobs)
	err := work.ForEach(ctx, r.Jobs, len(jobs), func(turn int) error {
		defer step()
		j := jobs[order[turn]]
		t := newTask(&r.memo, j, j.Pools, r.Curation.Decisions, func(clock *work.Clock) *vle.Results { return j.run(ctx, clock) })
		results := r.memo.recall(ctx, t, r.timeLimit())
		found[order[turn]] = results
		j.adopt(results.Datasets)
		return r.shelf.Put(results)
	})
	if err != nil {
		return nil, err
	}
	r.results.Add(found...)
	var pools []*vle.Pool
	for i, j := range jobs {
		compounds := j.Pools[0].Compounds
		r.earlier.Add(compounds, found[i].Fits, &r.Method)
		r.compounds = append(r.compounds, compounds...)
		for _, pool := range j.Pools {
			r.earlier.AddPool(pool, found[i].Fits, &r.Method)
		}
		pools = append(pools, j.Pools...)
	}
	return pools, nil
}

// largestFirst orders the jobs so that no large one is left to run alone at the end.
func largestFirst(jobs []*job) []int {
	order, sizes := make([]int, len(jobs)), make([]int, len(jobs))
	for i, j := range jobs {
		order[i], sizes[i] = i, len(rowsOf(j.Pools))
	}
	slices.SortStableFunc(order, func(a, b int) int { return sizes[b] - sizes[a] })
	return order
}

func (r *runner) timeLimit() time.Duration {
	const forever = 1e9 // seconds; much more would overflow
	return time.Duration(min(r.TimeLimitS, forever) * float64(time.Second))
}
