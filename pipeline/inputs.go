package pipeline

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"congener/internal/settings"
	"congener/internal/vle"
	"congener/sources"
)

// location is where relative paths start: a folder on disk, or an embedded example.
type location struct {
	dir      string
	embedded fs.FS
}

func (l location) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(l.dir, name)
}

// sub returns the folder of that name.
func (l location) sub(name string) fs.FS {
	if l.embedded != nil {
		if sub, err := fs.Sub(l.embedded, path.Clean(name)); err == nil {
			return sub
		}
	}
	return os.DirFS(l.path(name))
}

func (l location) stat(name string) (fs.FileInfo, error) {
	if l.embedded != nil {
		return fs.Stat(l.embedded, path.Clean(name))
	}
	return os.Stat(l.path(name))
}

// readFile stops just past the size limit, so that a huge or endless file is refused quickly.
func (l location) readFile(name string) (data []byte, err error) {
	var f fs.File
	if l.embedded != nil {
		f, err = l.embedded.Open(path.Clean(name))
	} else {
		f, err = os.Open(l.path(name))
	}
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	if info, err := f.Stat(); err == nil && info.Size() > sources.MaxFileBytes {
		return nil, sources.ErrTooLarge
	}
	return io.ReadAll(io.LimitReader(f, sources.MaxFileBytes+1))
}

// digest identifies the content of an input.
type digest struct {
	File   string `json:"file"`
	SHA256 string `json:"sha256"`
}

func newDigest(name string, data []byte) digest {
	sum := sha256.Sum256(data)
	return digest{File: name, SHA256: hex.EncodeToString(sum[:])}
}

// read reads a file and records its digest.
func (p *plan) read(at location, name string) ([]byte, error) {
	data, err := at.readFile(name)
	if err != nil {
		return nil, cause(err)
	}
	p.digests = append(p.digests, newDigest(name, data))
	return data, nil
}

// cause drops the path from an error whose message names the file already.
func cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// listInputs expands the folders among the inputs, in sorted order and without repeats.
func (p *plan) listInputs() (names []string, problems []vle.Problem, err error) {
	for _, input := range p.Inputs {
		info, err := p.home.stat(input)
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
		found, skipped := p.walk(input)
		names, problems = append(names, found...), append(problems, skipped...)
	}
	slices.Sort(names)
	return slices.Compact(names), problems, nil
}

func (p *plan) walk(root string) (names []string, problems []vle.Problem) {
	folder := p.home.sub(root)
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
}

// readInputs reads every input file. One that cannot be read costs only itself.
func (p *plan) readInputs(ctx context.Context) (*input, error) {
	names, problems, err := p.listInputs()
	if err != nil {
		return nil, err
	}
	for _, rule := range p.Files {
		if !slices.ContainsFunc(names, rule.Matches) {
			problems = append(problems, vle.Origin{File: p.configuration}.Problem(vle.Warning, "the pattern %q matches no file", rule.Match))
		}
	}
	rules := append([]settings.FileRule{{Match: "*", Components: p.Components}}, p.Files...)
	files, digests := make([]*sources.File, len(names)), make([]digest, len(names))
	err = forEach(ctx, p.Jobs, len(names), func(i int) error {
		failure := guard(func() error {
			data, err := p.home.readFile(names[i])
			if err != nil {
				return cause(err)
			}
			files[i], digests[i] = sources.Read(names[i], data, rules, p.catalog), newDigest(names[i], data)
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
	sampled := sources.Sample(p.configuration, p.Correlations)
	all := &input{readings: sampled.Readings, problems: append(problems, sampled.Problems...)}
	for i, f := range files {
		all.readings, all.problems = append(all.readings, f.Readings...), append(all.problems, f.Problems...)
		all.files = append(all.files, vle.InputFile{Name: names[i], Format: cmp.Or(f.Format, "not read"), Layouts: f.Layouts})
		if digests[i].File != "" {
			p.digests = append(p.digests, digests[i])
		}
	}
	return all, nil
}
