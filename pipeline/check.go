package pipeline

import (
	"context"
	"io"
	"slices"

	"congener/internal/library"
	"congener/internal/omissions"
	"congener/internal/vle"
	"congener/outputs"
	"congener/stages/regress"
)

// Check reads the input and describes how it was understood, and what a run would lack. It fits and writes nothing.
func Check(ctx context.Context, o Options, w io.Writer) error {
	s, err := newSetup(&o)
	if err != nil {
		return err
	}
	in, err := readInputs(ctx, s)
	if err != nil {
		return err
	}
	normal, err := normalizeInput(s, in)
	if err != nil {
		return err
	}

	// Beside the problems of reading, list the constants that the fits would lack.
	results := &vle.Results{Datasets: normal.Datasets, Problems: slices.Concat(in.problems, normal.Problems)}
	for _, system := range normal.Systems {
		for _, pool := range s.library.Pools(system, &library.Fitted{}, &s.Settings) {
			results.Problems = append(results.Problems, regress.Needs(pool, &s.Method, normal.Systems)...)
		}
	}
	// An input that a run would refuse must not pass the check.
	if err := everyRowFailed(results.Datasets); err != nil && results.CountProblems(vle.Error) == 0 {
		results.Problems = append(results.Problems, vle.Origin{}.Problem(vle.Error, "%v", err))
	}
	results.SortProblems()
	if err := outputs.WriteCheck(w, in.files, normal.Names, results); err != nil {
		return err
	}

	// The description ends with the lines of configuration that would supply what the files omit.
	rules := omissions.Rules{
		Files:      in.files,
		Omissions:  slices.Concat(in.omissions, normal.Omissions),
		Configured: len(s.Files) > 0,
	}
	if s.configuration == "" {
		rules.Inputs, rules.Components = s.Inputs, s.Components
	}
	if err := rules.Write(w); err != nil {
		return err
	}
	return outcome(results, s.Strict)
}
