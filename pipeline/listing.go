package pipeline

import (
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"congener/internal/publish"
	"congener/internal/vle"
	"congener/sources"
)

// listing collects the files under the inputs. It reports whatever it passes over, except what the run
// itself reads or writes as something else: so a second run finds the same problems as the first.
type listing struct {
	home     location
	names    []string
	problems []vle.Problem
	// taken has the real path of each file and folder so far, with its name. It is "" for those that are no input.
	taken map[string]string
	// out and catalogs are the real paths of those folders.
	out      string
	catalogs []string
}

// listInputs expands the folders among the inputs, in sorted order and without repeats.
func listInputs(s *setup) (names []string, problems []vle.Problem, err error) {
	l := &listing{home: s.home, taken: map[string]string{}, out: location{}.realPath(s.Out), catalogs: s.catalogFolders}
	for _, own := range s.otherFiles {
		l.taken[own] = ""
	}
	if s.Cache != "" {
		l.taken[location{}.realPath(s.Cache)] = ""
	}
	l.leaveResults(l.out)
	// What the user names is taken first, lest the listing of a folder around it pass over it.
	var folders []string
	for _, input := range s.Inputs {
		info, err := s.home.stat(input)
		if err != nil {
			return nil, nil, usage("%s: %w", input, cause(err))
		}
		switch name := path.Clean(filepath.ToSlash(input)); {
		case strings.HasPrefix(path.Base(name), "~$"):
			l.passOver(name, "the lock file of an open workbook")
		case info.IsDir() && l.taken[s.home.realPath(name)] == "":
			l.taken[s.home.realPath(name)], folders = name, append(folders, name)
			l.leaveResults(s.home.realPath(name))
		case l.isFirst(name):
			l.names = append(l.names, name)
		}
	}
	for _, folder := range folders {
		l.addFolder(folder)
	}
	for _, folder := range folders {
		if !slices.ContainsFunc(l.names, func(name string) bool { return folder == "." || strings.HasPrefix(name, folder+"/") }) {
			l.problems = append(l.problems, vle.Origin{File: folder}.Problem(vle.Warning, "the folder gives no file of data"))
		}
	}
	slices.Sort(l.names)
	return l.names, l.problems, nil
}

// leaveResults sets aside the files that a run wrote into a folder, if any did.
func (l *listing) leaveResults(folder string) {
	for _, name := range ownFiles(folder) {
		l.taken[filepath.Join(folder, name)] = ""
	}
}

func (l *listing) passOver(name, reason string) {
	l.problems = append(l.problems, vle.Origin{File: name}.Problem(vle.Info, "passed over: %s", reason))
}

// isFirst takes a file or folder, unless a link or another input has led to it before.
func (l *listing) isFirst(name string) bool {
	target := l.home.realPath(name)
	earlier, seen := l.taken[target]
	if !seen {
		l.taken[target] = name
	} else if earlier != "" && earlier != name {
		l.passOver(name, "it is the same as "+earlier)
	}
	return !seen
}

// addFolder follows links, after all else, so that a file is known by its own name.
func (l *listing) addFolder(folder string) {
	entries, err := fs.ReadDir(l.home.sub(folder), ".")
	if err != nil {
		l.problems = append(l.problems, vle.Origin{File: folder}.Problem(vle.Error, "cannot be read: %v", cause(err)))
	}
	for _, links := range []bool{false, true} {
		for _, entry := range entries {
			if links == (entry.Type()&fs.ModeSymlink != 0) {
				l.addEntry(path.Join(folder, entry.Name()))
			}
		}
	}
}

func (l *listing) addEntry(name string) {
	base := path.Base(name)
	if publish.IsWorkFolder(base) || !l.isFirst(name) {
		return
	}
	switch info, err := l.home.stat(name); {
	case strings.HasPrefix(base, ".") || strings.HasPrefix(base, "~$") || base == "__MACOSX":
		l.passOver(name, "it is hidden, or a lock file")
	case err != nil:
		l.problems = append(l.problems, vle.Origin{File: name}.Problem(vle.Error, "cannot be read: %v", cause(err)))
	case info.IsDir() && ownFiles(l.home.path(name)) != nil:
		l.passOverResults(name)
	case slices.Contains(l.catalogs, l.home.realPath(name)):
		l.passOver(name, "a catalog")
	case info.IsDir():
		l.addFolder(name)
	case !info.Mode().IsRegular() || !sources.Recognizes(name):
		l.passOver(name, "not a kind of file that holds tables; name it as an input to read it")
	default:
		l.names = append(l.names, name)
	}
}

// passOverResults reads nothing in a results folder: what users keep there is likelier derived than measured.
func (l *listing) passOverResults(folder string) {
	if l.home.realPath(folder) != l.out {
		l.passOver(folder, "a results folder")
		return
	}
	before := len(l.names)
	l.addFolder(folder)
	for _, name := range l.names[before:] {
		l.passOver(name, "it lies among the results")
	}
	l.names = l.names[:before]
}
