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

// linkOthers gives the new folder a hard link to each file that others put in the old one. Where there are no hard links, dissolve moves the file.
func (f *Folder) linkOthers(building string) error {
	if !exists(f.path) {
		return nil
	}
	own := map[string]bool{}
	for _, name := range f.own(f.path) {
		for ; name != "." && name != "/"; name = path.Dir(name) {
			own[name] = true
		}
	}
	return fs.WalkDir(os.DirFS(f.path), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		from, to := filepath.Join(f.path, name), filepath.Join(building, name)
		ours, _ := os.Lstat(to) // nil if the name is free
		switch {
		case own[name] && (entry.Type().IsRegular() || entry.IsDir() && ours == nil):
			return nil
		case ours != nil && (!entry.IsDir() || !ours.IsDir()):
			return fmt.Errorf("%s is in the way, and no run is known to have written it; move it, or choose another folder", from)
		case !entry.IsDir():
			err = os.MkdirAll(filepath.Dir(to), fs.ModePerm)
			if err == nil {
				_ = os.Link(from, to)
			}
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		if err := os.MkdirAll(to, fs.ModePerm); err != nil {
			return err
		}
		_ = os.Chmod(to, info.Mode()&keptMode|0o700) // some file systems have no modes
		return nil
	})
}

// dissolve empties a folder that is out of use: it removes our files, and returns any other to the published folder.
func (f *Folder) dissolve(old string) error {
	if !exists(old) {
		return nil
	}
	root, err := os.OpenRoot(old)
	if err != nil {
		return err
	}
	// Others' folders may be read-only. A folder that stays so is reported below.
	regular := map[string]bool{}
	_ = fs.WalkDir(root.FS(), ".", func(name string, entry fs.DirEntry, err error) error {
		regular[name] = err == nil && entry.Type().IsRegular()
		if err == nil && entry.IsDir() {
			_ = root.Chmod(name, 0o700)
		}
		return nil
	})
	for _, name := range f.own(old) {
		if regular[name] {
			err = root.Remove(name)
			if err != nil {
				break
			}
		}
	}
	err = errors.Join(err, root.Close())
	if err != nil {
		return err
	}
	return giveBack(old, f.path)
}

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
	// The name may have been taken by a newer version of the file; then both stay.
	for ; ; to += "~" {
		if there, err := os.Lstat(to); err != nil {
			break
		} else if os.SameFile(info, there) {
			return os.Remove(from)
		}
	}
	if err := os.MkdirAll(filepath.Dir(to), fs.ModePerm); err != nil {
		return err
	}
	return os.Rename(from, to)
}
