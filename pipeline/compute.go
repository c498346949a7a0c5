package pipeline

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"congener/internal/vle"
	"congener/stages/coherence"
	"congener/stages/normalize"
	"congener/stages/regress"
)

// offAtBoilingPercent is how far a vapor-pressure equation may miss the normal boiling point before it is doubted.
const offAtBoilingPercent = 10

// phases lists the kinds of system in the order in which each may need the results of those before.
func phases() []vle.Kind { return []vle.Kind{vle.VaporPressure, vle.Binary, vle.Ternary, vle.Dilute} }

// readSystems returns the data sets and problems of the input, and its systems.
func (p *plan) readSystems(ctx context.Context) (*vle.Results, []*vle.System, error) {
	_, end := p.progress.begin("read", 1)
	read, err := p.readInputs(ctx)
	end()
	if err != nil {
		return nil, nil, err
	}
	if len(read.readings) == 0 && len(p.Predictions) == 0 {
		p.logProblems(read.problems)
		return nil, nil, errors.New("no data were found in the input")
	}
	_, end = p.progress.begin("normalize", 1)
	normal := normalize.Datasets(read.readings, p.catalog, &p.Method)
	end()
	p.log.Info().Int("rows", len(read.readings)).Int("datasets", len(normal.Datasets)).Int("systems", len(normal.Systems)).Msg("read")
	return &vle.Results{Datasets: normal.Datasets, Problems: slices.Concat(read.problems, normal.Problems)}, normal.Systems, nil
}

// fitSystems curates, tests and fits the systems, phase by phase.
func (p *plan) fitSystems(ctx context.Context, systems []*vle.System, results *vle.Results) error {
	for _, kind := range phases() {
		var jobs []*job
		for _, system := range systems {
			if system.Kind == kind {
				jobs = append(jobs, p.newJob(system))
			}
		}
		if err := p.runJobs(ctx, "fit "+string(kind), jobs, results); err != nil {
			return err
		}
		// A refit needs every system, which a shard does not have.
		if refits := p.refitJobs(jobs); refits != nil && p.shard.count == 0 {
			step, end := p.progress.begin("refit", len(refits))
			for _, refit := range refits {
				results.Add(p.runRefit(ctx, refit))
				step()
			}
			end()
		}
	}
	return ctx.Err()
}

func (p *plan) compute(ctx context.Context) (*vle.Results, error) {
	results, systems, err := p.readSystems(ctx)
	if err != nil {
		return nil, err
	}
	if err := p.fitSystems(ctx, systems, results); err != nil {
		return nil, err
	}
	regress.RecommendEquations(results.Fits)
	results.Families = regress.Families(results.Fits)
	predictions, err := p.predictionJobs()
	if err == nil {
		err = p.runJobs(ctx, "predict", predictions, results)
	}
	if err != nil {
		return nil, err
	}
	checkBoilingPoints(results)
	results.Problems = append(results.Problems, coherence.IdleDecisions(results.Datasets, &p.Curation, p.configuration)...)
	results.SortProblems()
	p.logProblems(results.Problems)
	p.log.Info().Int("fits", len(results.Fits)).Int("computed", p.memo.count.Computed).Int("cached", p.memo.count.Cached).Msg("fitted")
	return results, nil
}

// runJobs runs one phase in parallel, and adds its results in the order of the jobs.
func (p *plan) runJobs(ctx context.Context, stage string, jobs []*job, results *vle.Results) error {
	if len(jobs) == 0 {
		return nil
	}
	step, end := p.progress.begin(stage, len(jobs))
	defer end()
	found := make([]*vle.Results, len(jobs))
	err := forEach(ctx, p.Jobs, len(jobs), func(i int) error {
		defer step()
		found[i] = p.runJob(ctx, jobs[i])
		return nil
	})
	if err != nil {
		return err
	}
	results.Add(found...)
	for i, j := range jobs {
		p.learn(j.System, found[i].Fits)
		for _, c := range j.System.Compounds {
			results.Use(cmp.Or(p.measured[c.CAS], c))
		}
	}
	return nil
}

// checkBoilingPoints flags each fit, and warns of each equation, that misses a compound's normal boiling point.
func checkBoilingPoints(results *vle.Results) {
	byCAS := map[string]*vle.Compound{}
	for _, c := range results.Compounds {
		byCAS[c.CAS] = c
		if gap := c.OffAtBoilingPercent(c.Psat); math.Abs(gap.V) > offAtBoilingPercent {
			results.Problems = append(results.Problems, vle.Origin{}.Problem(vle.Warning,
				"the vapor pressure of %s (%s) is off by %+.0f%% at its boiling point, %g K", c.Name, c.Psat.Source, gap.V, c.BoilingK.V))
		}
	}
	for _, fit := range results.Fits {
		for i := 0; fit.Mixture != nil && fit.Name != vle.Henry && i < len(fit.Components); i++ {
			gap := byCAS[fit.Components[i].CAS].OffAtBoilingPercent(&fit.Mixture.Pure[i].Psat)
			fit.Flag(vle.FlagOffAtBoilingPoint, math.Abs(gap.V) > offAtBoilingPercent)
		}
	}
}
