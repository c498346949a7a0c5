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
		results.Problems = append(results.Problems, p.newJob(system).needs()...)
	}
	results.SortProblems()
	if err := outputs.WriteCheck(w, in.files, normal.Names, results); err != nil {
		return err
	}
	return p.verdict(results)
}

// needs lists the constants and parameters that the system lacks.
func (j *job) needs() []vle.Problem {
	if j.System.Kind == vle.VaporPressure || j.System.HighPressure || !j.hasVaporPressures() {
		return j.found.Problems
	}
	for _, model := range j.Method.ActivityModels() {
		if j.System.Kind == vle.Dilute {
			j.requireSolvent(model)
		}
		if _, err := j.Method.Fit.Sizes.Mixture(model, j.System.Compounds...); err != nil {
			j.report(j.System.Problem(vle.Error, "%v", err))
		}
	}
	return j.found.Problems
}
