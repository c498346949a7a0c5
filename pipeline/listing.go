package pipeline

import (
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"congener/internal/filename"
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
	// taken maps the real path of each file and folder so far to the name under which it was found.
	// The name is "" for one that is no input, and is passed over without a word.
	taken map[string]string
	// out is the real path of the results folder, and catalogs are those of the catalogs.
	out      string
	catalogs []string
}

// listInputs expands the folders among the inputs, in sorted order and without repeats.
func listInputs(s *setup) (names []string, problems []vle.Problem, err error) {
	l := &listing{home: s.home, taken: map[string]string{}, out: currentFolder.realPath(s.Out), catalogs: s.catalogFolders}
	for _, own := range s.otherFiles {
		l.taken[own] = ""
	}
	if s.Cache != "" {
		l.taken[currentFolder.realPath(s.Cache)] = ""
	}
	l.ignoreResults(l.out)

	// What the user names is taken first, lest the listing of a folder around it pass over it.
	folders, err := l.addNamed(s.Inputs)
	if err != nil {
		return nil, nil, err
	}
	for _, folder := range folders {
		l.addFolder(folder)
	}
	for _, folder := range folders {
		isWithin := func(name string) bool { return folder == "." || strings.HasPrefix(name, folder+"/") }
		if !slices.ContainsFunc(l.names, isWithin) {
			l.problems = append(l.problems, vle.Origin{File: folder}.Problem(vle.Warning, "the folder gives no file of data"))
		}
	}
	slices.Sort(l.names)
	return l.names, l.problems, nil
}

// addNamed adds the files among the inputs, whatever their kind, and returns the folders among them.
func (l *listing) addNamed(inputs []string) (folders []string, err error) {
	for _, input := range inputs {
		onDisk := l.home.spelling(input)
		info, err := l.home.stat(onDisk)
		if err != nil {
			return nil, usage("%s: %w", input, withoutPath(err))
		}
		name := path.Clean(filepath.ToSlash(onDisk))
		target := l.home.realPath(name)
		switch {
		case isLockFile(path.Base(name)):
			l.passOver(name, "the lock file of an open workbook")
		case info.IsDir() && l.taken[target] == "":
			l.taken[target] = name
			l.ignoreResults(target)
			folders = append(folders, name)
		case l.take(name):
			l.names = append(l.names, name)
		}
	}
	return folders, nil
}

// isLockFile reports whether a name is that of the file which Excel keeps beside an open workbook.
func isLockFile(base string) bool { return strings.HasPrefix(base, "~$") }

// isHidden reports whether a name begins with a dot, or is that of the folder which macOS adds to an archive.
func isHidden(base string) bool { return strings.HasPrefix(base, ".") || base == "__MACOSX" }

// ignoreResults sets aside the files that a run wrote into a folder, if any did.
func (l *listing) ignoreResults(folder string) {
	for _, name := range ownFiles(folder) {
		l.taken[filepath.Join(folder, name)] = ""
	}
}

func (l *listing) passOver(name, reason string) {
	l.problems = append(l.problems, vle.Origin{File: name}.Problem(vle.Info, "passed over: %s", reason))
}

// take claims a file or folder. It reports false if a link or another input has led to the same one before.
func (l *listing) take(name string) bool {
	target := l.home.realPath(name)
	earlier, seen := l.taken[target]
	if !seen {
		l.taken[target] = name
	} else if earlier != "" && earlier != name {
		l.passOver(name, "it is the same as "+filename.Readable(earlier))
	}
	return !seen
}

// addFolder adds all that lies under a folder. Links come after the other entries, so that a file is known by its own name.
func (l *listing) addFolder(folder string) {
	entries, err := fs.ReadDir(l.home.sub(folder), ".")
	if err != nil {
		l.problems = append(l.problems, unreadable(folder, withoutPath(err)))
	}
	var links []string
	for _, entry := range entries {
		name := path.Join(folder, entry.Name())
		if entry.Type()&fs.ModeSymlink != 0 {
			links = append(links, name)
		} else {
			l.addEntry(name)
		}
	}
	for _, name := range links {
		l.addEntry(name)
	}
}

// addEntry adds one file or folder that was found in a folder, or says why it is passed over.
func (l *listing) addEntry(name string) {
	base := path.Base(name)
	if publish.IsWorkFolder(base) || !l.take(name) {
		return
	}
	switch info, err := l.home.stat(name); {
	case isHidden(base) || isLockFile(base):
		l.passOver(name, "it is hidden, or a lock file")
	case err != nil:
		l.problems = append(l.problems, unreadable(name, withoutPath(err)))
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
	// The run's own folder is not named itself, since it was not there for the first run. The user's tables in it are.
	before := len(l.names)
	l.addFolder(folder)
	for _, name := range l.names[before:] {
		l.passOver(name, "it lies among the results")
	}
	l.names = l.names[:before]
}
