package pipeline

import (
	"cmp"
	"context"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"congener/internal/settings"
	"congener/internal/vle"
	"congener/internal/work"
	"congener/sources"
)

// listInputs expands the folders among the inputs, in sorted order and without repeats.
func listInputs(home location, inputs []string) (names []string, problems []vle.Problem, err error) {
	for _, input := range inputs {
		info, err := home.stat(input)
		if err != nil {
			return nil, nil, usage("%s: %w", input, cause(err))
		}
		input = path.Clean(filepath.ToSlash(input))
		if strings.HasPrefix(path.Base(input), "~$") {
			problems = append(problems, vle.Origin{File: input}.Problem(vle.Info, "passed over: the lock file of an open workbook"))
			continue
		} else if !info.IsDir() {
			names = append(names, input)
			continue
		}
		found, skipped := walk(home, input)
		names, problems = append(names, found...), append(problems, skipped...)
	}
	slices.Sort(names)
	return slices.Compact(names), problems, nil
}

func walk(home location, root string) (names []string, problems []vle.Problem) {
	folder := home.sub(root)
	// The callback notes every error and returns none, so WalkDir has none to return.
	_ = fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		origin := vle.Origin{File: path.Join(root, name)}
		switch {
		case err != nil:
			problems = append(problems, origin.Problem(vle.Error, "cannot be read: %v", cause(err)))
		case name == ".":
		case entry.IsDir() && (isHidden(entry.Name()) || holdsNoData(folder, name)):
			return fs.SkipDir
		case entry.IsDir() || isHidden(entry.Name()) || isConfiguration(name):
		case sources.Recognizes(name) && entry.Type()&^fs.ModeSymlink == 0:
			names = append(names, origin.File)
		default:
			problems = append(problems, origin.Problem(vle.Info, "passed over: not a kind of file that holds tables"))
		}
		return nil
	})
	return names, problems
}

// isHidden also covers the lock files of Excel and LibreOffice, and the leavings of macOS archives.
func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || name == "__MACOSX"
}

// holdsNoData recognizes results and catalogs, which often lie among the data.
func holdsNoData(folder fs.FS, name string) bool {
	if _, err := fs.Stat(folder, path.Join(name, "compounds.csv")); err == nil {
		return true
	}
	_, err := readManifest(folder, name)
	return err == nil
}

// input is what all the files gave.
type input struct {
	files    []vle.InputFile
	readings []vle.Reading
	problems []vle.Problem
	digests  []digest
}

// readInputs reads every input file. One that cannot be read costs only itself.
func readInputs(ctx context.Context, s *setup) (*input, error) {
	names, problems, err := listInputs(s.home, s.Inputs)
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
		all.files = append(all.files, vle.InputFile{Name: names[i], Format: cmp.Or(f.Format, "not read"), Layouts: f.Layouts})
		if digests[i].File != "" {
			all.digests = append(all.digests, digests[i])
		}
	}
	return all, nil
}
