package pipeline

import (
	"context"
	"io"
	"slices"

	"congener/internal/vle"
	"congener/outputs"
	"congener/stages/normalize"
)

// Check reads the input and describes how it was understood, and what a run would lack. It fits and writes nothing.
func Check(ctx context.Context, o Options, w io.Writer) error {
	p, err := newPlan(&o)
	if err != nil {
		return err
	}
	in, err := p.readInputs(ctx)
	if err != nil {
		return err
	}
	normal := normalize.Datasets(in.readings, p.catalog, &p.Method)
	results := &vle.Results{Datasets: normal.Datasets, Problems: slices.Concat(in.problems, normal.Problems)}
	for _, system := range normal.Systems {
		results.Problems = append(results.Problems, p.newJob(system).needs(normal.Systems)...)
	}
	results.SortProblems()
	if err := outputs.WriteCheck(w, in.files, normal.Names, results); err != nil {
		return err
	}
	return p.verdict(results)
}

// needs lists the constants and parameters that the system lacks, and that no other system's data can supply.
func (j *job) needs(others []*vle.System) []vle.Problem {
	supplied := func(kind vle.Kind, compounds ...*vle.Compound) bool {
		return slices.ContainsFunc(others, func(s *vle.System) bool {
			return s.Kind == kind && !slices.ContainsFunc(compounds, func(c *vle.Compound) bool { return !slices.Contains(s.Compounds, c) })
		})
	}
	if j.System.Kind == vle.VaporPressure || j.System.HighPressure {
		return nil
	}
	models := j.Method.ActivityModels(j.System.Kind)
	if models != nil && slices.ContainsFunc(j.System.Compounds, func(c *vle.Compound) bool { return c.Psat == nil && !supplied(vle.VaporPressure, c) }) {
		j.hasVaporPressures()
	}
	for _, model := range models {
		if j.System.Kind == vle.Dilute && !supplied(vle.Binary, j.System.Compounds[1:]...) {
			j.requireSolvent(model)
		}
		for _, c := range j.System.Compounds {
			if _, err := j.Method.Fit.Sizes.Of(model, c); err != nil {
				j.report(j.System.Problem(vle.Error, "%v", err))
			}
		}
	}
	return j.found.Problems
}
