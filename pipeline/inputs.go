package pipeline

import (
	"cmp"
	"context"
	"slices"

	"congener/internal/filename"
	"congener/internal/lists"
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
	paths, problems, err := listInputs(s)
	if err != nil {
		return nil, err
	}
	// Only the disk is asked by a file's path. Rules, messages and outputs know the file by a name in valid UTF-8.
	nameOf := filename.Distinct(slices.Concat(paths, lists.Map(problems, func(p vle.Problem) string { return p.File })))
	slices.SortFunc(paths, func(a, b string) int { return cmp.Compare(nameOf[a], nameOf[b]) })
	names := lists.Map(paths, func(path string) string { return nameOf[path] })
	for i := range problems {
		problems[i].File = nameOf[problems[i].File]
	}
	for _, rule := range s.Files {
		if !slices.ContainsFunc(names, rule.Matches) {
			idle := vle.Origin{File: s.configuration}.Problem(vle.Warning, "the pattern %q matches no file", rule.Match)
			problems = append(problems, idle)
		}
	}

	// The components of the whole run are a rule for every file, which the configuration's own rules may override.
	rules := append([]settings.FileRule{{Match: "*", Components: s.Components}}, s.Files...)
	files := make([]*sources.File, len(names))
	digests := make([]digest, len(names))
	err = work.ForEach(ctx, s.Jobs, len(names), func(i int) error {
		files[i], digests[i] = s.readInput(paths[i], names[i], rules)
		return nil
	})
	if err != nil {
		return nil, err
	}

	s.excuseStrays(paths, names, files)

	// Points from the configuration's correlations come first, and then the files in the order of their names.
	sampled := sources.Sample(s.configuration, s.Correlations)
	all := &input{readings: sampled.Readings, problems: slices.Concat(s.library.Catalog.Problems(), problems, sampled.Problems)}
	for i, f := range files {
		all.readings = append(all.readings, f.Readings...)
		all.problems = append(all.problems, f.Problems...)
		all.omissions = append(all.omissions, f.Omissions...)
		all.files = append(all.files, vle.InputFile{Name: names[i], Format: cmp.Or(f.Format, "not read"), Layouts: f.Layouts})
		if digests[i].File != "" {
			all.digests = append(all.digests, digests[i])
		}
	}
	return all, nil
}

// readInput reads the file at a path, and calls it by a name.
// If that fails, or even panics, the file has only a problem, and the digest is zero.
func (s *setup) readInput(path, name string, rules []settings.FileRule) (file *sources.File, sum digest) {
	err := work.Guard(func() error {
		data, err := s.home.readFile(path)
		if err != nil {
			return withoutPath(err)
		}
		file = sources.Read(name, data, rules, s.library.Catalog)
		sum = newDigest(name, data)
		return nil
	})
	if err != nil {
		return &sources.File{Problems: []vle.Problem{unreadable(name, err)}}, digest{}
	}
	return file, sum
}

func unreadable(name string, cause error) vle.Problem {
	return vle.Origin{File: name}.Problem(vle.Error, "cannot be read: %v", cause)
}

// normalizeInput groups the readings into sets and systems, and finishes the two steps that need all compounds to be known.
func normalizeInput(s *setup, in *input) (normalize.Grouped, error) {
	normal := normalize.Group(in.readings, s.library.Catalog, &s.Method)
	// A compound that the settings name must be in a catalog, or else in the input.
	for _, c := range s.unlisted {
		if !slices.ContainsFunc(normal.Names, func(n vle.Resolution) bool { return n.CAS == c.id }) {
			return normal, usageError{c.err}
		}
	}
	// A database's files are read on demand, so only here is it known which belong in the manifest.
	for _, f := range s.library.Catalog.DatabaseFiles() {
		s.digests = append(s.digests, digest{File: f.Name, SHA256: f.SHA256})
	}
	return normal, nil
}
