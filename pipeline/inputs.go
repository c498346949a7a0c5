package pipeline

import (
	"cmp"
	"context"
	"slices"

	"congener/internal/settings"
	"congener/internal/vle"
	"congener/internal/work"
	"congener/sources"
	"congener/stages/normalize"
)

// input is what all the files gave.
type input struct {
	files     []vle.InputFile
	readings  []vle.Reading
	problems  []vle.Problem
	omissions []vle.Omission
	digests   []digest
}

// readInputs reads every input file. One that cannot be read costs only itself.
func readInputs(ctx context.Context, s *setup) (*input, error) {
	names, problems, err := listInputs(s)
	if err != nil {
		return nil, err
	}
	for _, rule := range s.Files {
		if !slices.ContainsFunc(names, rule.Matches) {
			problems = append(problems, vle.Origin{File: s.configuration}.Problem(vle.Warning, "the pattern %q matches no file", rule.Match))
		}
	}
	rules := append([]settings.FileRule{{Match: "*", Components: s.Components}}, s.Files...)
	files, digests := make([]*sources.File, len(names)), make([]digest, len(names))
	err = work.ForEach(ctx, s.Jobs, len(names), func(i int) error {
		failure := work.Guard(func() error {
			data, err := s.home.readFile(names[i])
			if err != nil {
				return cause(err)
			}
			files[i], digests[i] = sources.Read(names[i], data, rules, s.library.Catalog), newDigest(names[i], data)
			return nil
		})
		if failure != nil {
			files[i] = &sources.File{Problems: []vle.Problem{vle.Origin{File: names[i]}.Problem(vle.Error, "cannot be read: %v", failure)}}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	sampled := sources.Sample(s.configuration, s.Correlations)
	all := &input{readings: sampled.Readings, problems: append(problems, sampled.Problems...)}
	for i, f := range files {
		all.readings, all.problems = append(all.readings, f.Readings...), append(all.problems, f.Problems...)
		all.omissions = append(all.omissions, f.Omissions...)
		all.files = append(all.files, vle.InputFile{Name: names[i], Format: cmp.Or(f.Format, "not read"), Layouts: f.Layouts})
		if digests[i].File != "" {
			all.digests = append(all.digests, digests[i])
		}
	}
	return all, nil
}

// normalizeInput groups the readings into sets and systems. Then all compounds are known, and all of the databases that is needed has been read.
func normalizeInput(s *setup, in *input) (normalize.Grouped, error) {
	normal := normalize.Group(in.readings, s.library.Catalog, &s.Method)
	for _, c := range s.unlisted {
		if !slices.ContainsFunc(normal.Names, func(n vle.Resolution) bool { return n.CAS == c.id }) {
			return normal, usageError{c.err}
		}
	}
	for _, f := range s.library.Catalog.DatabaseFiles() {
		s.digests = append(s.digests, digest{File: f.Name, SHA256: f.SHA256})
	}
	return normal, nil
}
