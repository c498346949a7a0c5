package publish

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
)

// walk visits a folder and all under it, by slash-separated names that start at the folder. It follows no links.
// Unlike a walk over an fs.FS, it takes names that are not UTF-8.
func walk(folder string, visit fs.WalkDirFunc) error {
	return filepath.WalkDir(folder, func(full string, entry fs.DirEntry, err error) error {
		name, errName := filepath.Rel(folder, full)
		return visit(filepath.ToSlash(name), entry, errors.Join(err, errName))
	})
}

// filesAmong returns those of the names that are regular files within a folder, in their order and without repeats.
// So no name in a tampered list can reach outside the folder, whether by ".." or through a link.
func filesAmong(folder string, names []string) (files []string) {
	wanted, regular := withParents(names), map[string]bool{}
	_ = walk(folder, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && !wanted[name] {
			return fs.SkipDir
		}
		regular[name] = err == nil && entry.Type().IsRegular()
		return nil
	})
	for _, name := range names {
		if regular[name] {
			files = append(files, name)
			delete(regular, name)
		}
	}
	return files
}

// withParents returns the set of the slash-separated names, and of all folders above them, including ".".
func withParents(names []string) map[string]bool {
	all := map[string]bool{".": true}
	for _, name := range names {
		for ; name != "." && name != "/"; name = path.Dir(name) {
			all[name] = true
		}
	}
	return all
}

// foldersOf lists the folders above the named files, each after its parent. It leaves out ".".
func foldersOf(files []string) []string {
	folders := withParents(files)
	delete(folders, ".")
	for _, name := range files {
		delete(folders, name)
	}
	return slices.Sorted(maps.Keys(folders))
}

// removeEmptyFolders removes those folders above the named files that hold nothing any more.
func removeEmptyFolders(folder string, files []string) {
	// Through a root, no name in a tampered list can reach outside the folder.
	root, err := os.OpenRoot(folder)
	if err != nil {
		return // an empty folder does no harm
	}
	for _, name := range slices.Backward(foldersOf(files)) {
		if info, err := root.Lstat(name); err == nil && info.IsDir() {
			_ = root.Remove(name) // it fails for a folder that holds something
		}
	}
	_ = root.Close() // nothing was written through it
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
