package publish

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// leftoverPrefix begins the name of an old folder that could not be emptied, within the hidden one.
const leftoverPrefix = "leftover-"

// clearOldFolders dissolves the folders that an exchange has put out of use. What cannot be dissolved is set aside,
// so that it does not stop every later run.
func (f *Folder) clearOldFolders() error {
	for _, leftover := range f.Leftovers() {
		_ = f.dissolve(leftover) // it may work by now, or for this user; if not, it is still listed
	}
	swap, previous := f.Beside(swapName), f.Beside(previousName)
	if errors.Join(f.dissolve(swap), f.dissolve(previous)) == nil {
		return nil
	}
	if !exists(swap) {
		if err := os.Rename(previous, swap); err != nil {
			return err
		}
	}
	if !exists(previous) && f.linkIntoOld(swap) == nil {
		// Either way, the folder that is not published is dissolved below.
		_ = f.swapIn()
		if err := f.restorePrevious(); err != nil {
			return err
		}
	}
	for _, old := range []string{swap, previous} {
		if f.dissolve(old) == nil {
			continue
		}
		if err := os.Rename(old, f.freeLeftoverName()); err != nil {
			return err
		}
	}
	return nil
}

var errCannotReturn = errors.New("the old folder cannot be published again")

// linkIntoOld gives an old folder all that the published one has, so that the two can change places once more.
// That is the only way back for another user's subfolder, which cannot be moved out of the folder that it is in.
func (f *Folder) linkIntoOld(old string) error {
	if len(f.own(old)) > 0 {
		return errCannotReturn // it still has old results
	}
	if err := os.MkdirAll(f.path, fs.ModePerm); err != nil {
		return err
	}
	// The check comes first: once the list is linked, a foreign file with the name of one of ours would pass for ours.
	if err := f.checkMergesInto(old); err != nil {
		return err
	}
	own := withParents(f.own(f.path))
	return walk(f.path, func(name string, entry fs.DirEntry, err error) error {
		from, to := filepath.Join(f.path, name), filepath.Join(old, name)
		switch {
		case err != nil:
			return err
		case entry.IsDir() && exists(to):
			copyAccess(from, to)
		case entry.IsDir():
			return makeFolderLike(from, to)
		case !exists(to):
			// A foreign file that cannot be linked is moved afterwards.
			err := os.Link(from, to)
			if own[name] || !isWritable(filepath.Dir(to)) {
				return err
			}
		}
		return nil
	})
}

// checkMergesInto checks that the published folder can be emptied, and that no name means another file in the old one.
func (f *Folder) checkMergesInto(old string) error {
	return walk(f.path, func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		from, to := filepath.Join(f.path, name), filepath.Join(old, name)
		there, _ := os.Lstat(to) // nil if the old folder has no such name
		bothFolders := there != nil && there.IsDir() && entry.IsDir()
		clashes := there != nil && !bothFolders && !sameFile(from, to)
		isStuck := entry.IsDir() && !isWritable(from)
		if clashes || isStuck {
			return errCannotReturn
		}
		return nil
	})
}

func (f *Folder) freeLeftoverName() string {
	for n := 1; ; n++ {
		name := f.Beside(leftoverPrefix + strconv.Itoa(n))
		if _, err := os.Lstat(name); err != nil {
			return name
		}
	}
}

// Leftovers lists the old folders that hold what this user can neither delete nor return to the published folder.
func (f *Folder) Leftovers() (paths []string) {
	entries, _ := os.ReadDir(f.work) // there is no hidden folder before the first run
	for _, entry := range entries {
		if entry.IsDir() && strings.HasPrefix(entry.Name(), leftoverPrefix) {
			paths = append(paths, f.Beside(entry.Name()))
		}
	}
	return paths
}
