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
	"congener/internal/lists"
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

	// results holds what the phases so far have found.
	results vle.Results
	// earlier holds the fits and curated pools on which later phases may build.
	earlier library.Fitted
	// compounds lists those of every finished job, with repeats.
	compounds []*vle.Compound
}

// mostPointsInMemory is the number of accepted points up to which all residuals and curves stay in memory.
// It trades memory against the time to read them back from the shelf. Only tests change it.
var mostPointsInMemory = 20_000

// compute returns the results of a whole run. A large run keeps a part of them in the file shelfPath, until r.shelf is closed.
func (r *runner) compute(ctx context.Context, shelfPath string) (*vle.Results, error) {
	systems, err := r.readSystems(ctx)
	if err != nil {
		return nil, err
	}
	if r.results.CountPoints(vle.Accepted) > mostPointsInMemory {
		r.shelf, err = shelf.Open(shelfPath)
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

	// What remains needs all the systems at once.
	results := conclude.Run(&r.results, r.earlier.Compounds(r.compounds))
	idle := coherence.IdleDecisions(results.Datasets, &r.Curation, r.configuration)
	results.Problems = append(results.Problems, idle...)
	results.SortProblems()

	// The log shows the problems that decide the exit code.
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

// everyRowFailed returns an error if files gave data sets, but not one accepted point.
// This keeps a broken input from replacing good results with empty ones.
func everyRowFailed(sets []*vle.Dataset) error {
	fromFiles := lists.Filter(sets, func(set *vle.Dataset) bool { return !set.Correlation })
	anyUsable := slices.ContainsFunc(fromFiles, func(set *vle.Dataset) bool { return set.Count(vle.Accepted) > 0 })
	if len(fromFiles) == 0 || anyUsable {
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
	if r.lacksData(read.readings) {
		// There will be no problems table, and any file that was passed over may be the cause.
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

// lacksData reports whether the inputs gave no row or, in a run without inputs, there is no correlation or prediction either.
func (r *runner) lacksData(readings []vle.Reading) bool {
	if len(r.Inputs) > 0 {
		return lists.All(readings, func(reading vle.Reading) bool { return reading.Correlation })
	}
	return len(readings) == 0 && len(r.Predictions) == 0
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

// refit fits the CO2/group interactions anew, if the settings ask for it. It needs the curated pools of every system.
func (r *runner) refit(ctx context.Context, pools []*vle.Pool) error {
	refits := highpressure.Refits(pools, &r.Method)
	if len(refits) == 0 {
		return nil
	}
	step, end := r.progress.begin("refit", len(refits))
	defer end()
	for _, refit := range refits {
		t := task{
			key:     keyOf(&r.memo, refit),
			rows:    rowsOf(refit.Pools()),
			compute: func(clock *work.Clock) *vle.Results { return refit.Run(ctx, r.Jobs, clock) },
		}
		r.results.Add(r.memo.recallOrCompute(ctx, t, r.timeLimit()))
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
	found := make([]*vle.Results, len(jobs))
	order := largestFirst(jobs)
	err := work.ForEach(ctx, r.Jobs, len(jobs), func(turn int) error {
		defer step()
		i := order[turn]
		found[i] = r.runJob(ctx, jobs[i])
		return r.shelf.Put(found[i])
	})
	if err != nil {
		return nil, err
	}

	// Results are gathered only after the phase, so that none depends on which job finished first.
	r.results.Add(found...)
	// What was late in the earlier phases is no part of a job, so the cache keeps none of these warnings.
	for _, j := range jobs {
		for _, pool := range j.Pools {
			r.results.Problems = append(r.results.Problems, r.earlier.LateWarnings(pool, r.UseSolvents)...)
		}
	}
	var pools []*vle.Pool
	for i, j := range jobs {
		compounds := j.Pools[0].Compounds
		r.earlier.Add(compounds, found[i].Fits, &r.Method)
		r.compounds = append(r.compounds, compounds...)
		for _, pool := range j.Pools {
			r.earlier.AddBinaryData(pool, found[i].Fits, &r.Method)
		}
		pools = append(pools, j.Pools...)
	}
	return pools, nil
}

// runJob returns a job's results, from the cache if it has them, and leaves the curated sets in the job's pools.
func (r *runner) runJob(ctx context.Context, j *job) *vle.Results {
	t := task{
		key:       keyOf(&r.memo, j),
		rows:      rowsOf(j.Pools),
		decisions: r.Curation.Decisions,
		compute:   func(clock *work.Clock) *vle.Results { return j.run(ctx, clock) },
	}
	results := r.memo.recallOrCompute(ctx, t, r.timeLimit())
	j.adopt(results.Datasets)
	return results
}

// largestFirst returns the indexes of the jobs by falling number of rows, so that no large one runs alone at the end.
func largestFirst(jobs []*job) []int {
	sizes := lists.Map(jobs, func(j *job) int { return len(rowsOf(j.Pools)) })
	order := make([]int, len(jobs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return sizes[b] - sizes[a] })
	return order
}

// timeLimit returns the time that each fit may take.
func (r *runner) timeLimit() time.Duration {
	const longestS = 1e9 // much more would overflow a Duration
	return time.Duration(min(r.TimeLimitS, longestS) * float64(time.Second))
}
