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

func (p *plan) compute(ctx context.Context) (*vle.Results, error) {
	read, err := p.readInputs(ctx)
	if err != nil {
		return nil, err
	}
	if len(read.readings) == 0 && len(p.Predictions) == 0 {
		p.logProblems(read.problems)
		return nil, errors.New("no data were found in the input")
	}
	normal := normalize.Datasets(read.readings, p.catalog, &p.Method)
	p.log.Info().Int("rows", len(read.readings)).Int("datasets", len(normal.Datasets)).Int("systems", len(normal.Systems)).Msg("read")

	results := &vle.Results{Datasets: normal.Datasets, Problems: slices.Concat(read.problems, normal.Problems)}
	for _, kind := range phases() {
		var jobs []*job
		for _, system := range normal.Systems {
			if system.Kind == kind {
				jobs = append(jobs, p.newJob(system))
			}
		}
		if err := p.runJobs(ctx, jobs, results); err != nil {
			return nil, err
		}
		for _, refit := range p.refitJobs(jobs) {
			found, err := refit.run(ctx, p.Jobs)
			if err != nil {
				return nil, err
			}
			results.Add(found)
		}
	}
	regress.RecommendEquations(results.Fits)
	results.Families = regress.Families(results.Fits)
	predictions, err := p.predictionJobs()
	if err == nil {
		err = p.runJobs(ctx, predictions, results)
	}
	if err != nil {
		return nil, err
	}
	checkBoilingPoints(results)
	results.Problems = append(results.Problems, coherence.IdleDecisions(results.Datasets, &p.Curation, p.configuration)...)
	results.SortProblems()
	p.logProblems(results.Problems)
	p.log.Info().Int("fits", len(results.Fits)).Msg("fitted")
	return results, nil
}

// runJobs runs one phase in parallel, and adds its results in the order of the jobs.
func (p *plan) runJobs(ctx context.Context, jobs []*job, results *vle.Results) error {
	found := make([]*vle.Results, len(jobs))
	err := forEach(ctx, p.Jobs, len(jobs), func(i int) error {
		found[i] = jobs[i].run(ctx)
		return nil
	})
	if err != nil {
		return err
	}
	for i, j := range jobs {
		results.Add(found[i])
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
