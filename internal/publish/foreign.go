package publish

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// keptMode is what a folder's successor inherits.
const keptMode = fs.ModePerm | fs.ModeSetgid | fs.ModeSticky

// linkForeignFiles gives the new folder a hard link to each foreign file of the published one.
func (f *Folder) linkForeignFiles(building string) error {
	if !exists(f.path) {
		return nil
	}
	own := withParents(f.own(f.path))
	return fs.WalkDir(os.DirFS(f.path), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		from, to := filepath.Join(f.path, name), filepath.Join(building, name)
		successor, _ := os.Lstat(to) // nil if the new folder has no such name

		// An old file of ours is dropped, and so is a folder of ours, unless a foreign file in it brings it back.
		isUnneededFolder := entry.IsDir() && successor == nil
		isDropped := entry.Type().IsRegular() || isUnneededFolder
		if own[name] && isDropped {
			return nil
		}
		// Only two folders can share a name.
		canMerge := successor != nil && successor.IsDir() && entry.IsDir()
		if successor != nil && !canMerge {
			return fmt.Errorf("%s is in the way, and no run is known to have written it; move it, or choose another folder", from)
		}
		if entry.IsDir() {
			return makeFolderLike(entry, to)
		}
		if err := os.MkdirAll(filepath.Dir(to), fs.ModePerm); err != nil {
			return err
		}
		_ = os.Link(from, to) // where there are no hard links, dissolve moves the file afterwards
		return nil
	})
}

// withParents returns the set of the slash-separated names, and of all folders above them.
func withParents(names []string) map[string]bool {
	all := map[string]bool{}
	for _, name := range names {
		for ; name != "." && name != "/"; name = path.Dir(name) {
			all[name] = true
		}
	}
	return all
}

// makeFolderLike makes a folder with the mode of another, except that its owner may always write to it.
func makeFolderLike(original fs.DirEntry, name string) error {
	info, err := original.Info()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(name, fs.ModePerm); err != nil {
		return err
	}
	_ = os.Chmod(name, info.Mode()&keptMode|0o700) // some file systems have no modes
	return nil
}

// dissolve removes a folder that is out of use. It deletes our files, and returns foreign ones to the published folder.
func (f *Folder) dissolve(old string) error {
	if !exists(old) {
		return nil
	}
	// Through a root, no name in a tampered list can reach outside the folder.
	root, err := os.OpenRoot(old)
	if err != nil {
		return err
	}
	regular := openUp(root)
	for _, name := range f.own(old) {
		if !regular[name] {
			continue
		}
		if err := root.Remove(name); err != nil {
			return errors.Join(err, root.Close())
		}
	}
	if err := root.Close(); err != nil {
		return err
	}
	return giveBack(old, f.path)
}

// openUp makes every folder under root writable, since a user's may be read-only, and returns the set of regular files.
// It reports no errors: a folder that stays read-only fails when it is emptied.
func openUp(root *os.Root) (regular map[string]bool) {
	regular = map[string]bool{}
	_ = fs.WalkDir(root.FS(), ".", func(name string, entry fs.DirEntry, err error) error {
		regular[name] = err == nil && entry.Type().IsRegular()
		if err == nil && entry.IsDir() {
			_ = root.Chmod(name, 0o700)
		}
		return nil
	})
	return regular
}

// giveBack moves a file, or all that is in a folder, into the published folder, and overwrites nothing there.
func giveBack(from, to string) error {
	info, err := os.Lstat(from)
	if err != nil {
		return err
	}
	if info.IsDir() {
		entries, err := os.ReadDir(from)
		for _, entry := range entries {
			err = errors.Join(err, giveBack(filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name())))
		}
		if err != nil {
			return err
		}
		return os.Remove(from)
	}
	for {
		there, err := os.Lstat(to)
		if err != nil {
			break // the name is free
		}
		if os.SameFile(info, there) {
			return os.Remove(from) // it was linked before the exchange
		}
		to += "~" // another version of the file has the name, and both stay
	}
	if err := os.MkdirAll(filepath.Dir(to), fs.ModePerm); err != nil {
		return err
	}
	return os.Rename(from, to)
}
