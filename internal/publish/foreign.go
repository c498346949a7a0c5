package publish

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// linkForeignFiles gives the new folder a hard link to each foreign file of the published one, in folders like theirs.
// It reports whether the new folder can take the published one's place. It cannot if that holds what this process can
// neither link nor move, such as another user's folder.
func (f *Folder) linkForeignFiles(building string) (canExchange bool, err error) {
	if !exists(f.path) {
		return true, nil
	}
	oldFiles := f.own(f.path)
	own := withParents(oldFiles)
	canExchange = true
	err = walk(f.path, func(name string, entry fs.DirEntry, err error) error {
		if errors.Is(err, fs.ErrPermission) && !own[name] {
			canExchange = false // a private folder
			return fs.SkipDir
		}
		if err != nil {
			return err
		}
		if own[name] && entry.Type().IsRegular() {
			return nil // an old file of ours is dropped
		}
		from, to := filepath.Join(f.path, name), filepath.Join(building, name)
		successor, _ := os.Lstat(to) // nil if the new folder has no such name

		// Only two folders can share a name.
		canMerge := successor != nil && successor.IsDir() && entry.IsDir()
		if successor != nil && !canMerge {
			return inTheWay(from)
		}
		if !entry.IsDir() {
			// Another user's file may not be linked, and some file systems have no links: dissolve moves the file afterwards.
			// But no file can be moved out of another mount.
			if canExchange && errors.Is(os.Link(from, to), syscall.EXDEV) {
				canExchange = false
			}
			return nil
		}
		if successor == nil {
			if !canExchange {
				return fs.SkipDir // it stays where it is, and nothing in it can be in the way
			}
			if err := makeFolderLike(from, to); err != nil {
				return err
			}
		}
		isOurs := own[name] || canMerge
		canExchange = canExchange && takeOver(from, to, isOurs)
		return nil
	})
	// A folder of ours that has no more files is dropped too, unless it holds a foreign one.
	removeEmptyFolders(building, oldFiles)
	return canExchange, err
}

func inTheWay(name string) error {
	return fmt.Errorf("%s is in the way, and no run is known to have written it; move it, or choose another folder", name)
}

func makeFolderLike(original, name string) error {
	if err := os.Mkdir(name, fs.ModePerm); err != nil {
		return err
	}
	copyAccess(original, name)
	return nil
}

// dissolve removes a folder that is out of use. It deletes our files, and returns foreign ones to the published folder.
// It does as much of both as it can, and what it leaves can be dissolved later.
func (f *Folder) dissolve(old string) error {
	if !exists(old) {
		return nil
	}
	openUp(old)
	listed := f.own(old)
	var errs []error
	files := filesAmong(old, listed)
	for i, name := range files {
		// The list stays for as long as any of its files, which would otherwise pass for foreign ones.
		if isList := i == len(files)-1; isList && errs != nil {
			break
		}
		if err := os.Remove(filepath.Join(old, name)); err != nil {
			errs = append(errs, err)
		}
	}
	return errors.Join(append(errs, f.giveBack(old, ".", withParents(listed)))...)
}

// openUp makes every folder under another writable, since a user's may be read-only.
// It reports no errors: a folder that stays read-only fails when it is emptied.
func openUp(folder string) {
	_ = walk(folder, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			if info, err := entry.Info(); err == nil && info.Mode()&ownerAccess != ownerAccess {
				_ = os.Chmod(filepath.Join(folder, name), info.Mode()&keptMode|ownerAccess)
			}
		}
		return nil
	})
}

// giveBack moves a file or a folder from an old folder into the published one, and overwrites nothing there.
// It leaves the files that the set own has.
func (f *Folder) giveBack(old, name string, own map[string]bool) error {
	from, to := filepath.Join(old, name), filepath.Join(f.path, name)
	info, err := os.Lstat(from)
	if err != nil {
		return err
	}
	if !info.IsDir() {
		if own[name] && info.Mode().IsRegular() {
			return nil
		}
		return moveBeside(from, to)
	}
	// A foreign folder moves whole if it can, and so keeps its owner. Unlike os.Rename, this call replaces an empty folder.
	there, err := os.Lstat(to)
	lacksSuccessor := err != nil || ownerOf(there) != ownerOf(info)
	if !own[name] && lacksSuccessor && syscall.Rename(from, to) == nil {
		return nil
	}
	entries, err := os.ReadDir(from)
	for _, entry := range entries {
		err = errors.Join(err, f.giveBack(old, filepath.ToSlash(filepath.Join(name, entry.Name())), own))
	}
	if err != nil {
		return err
	}
	return os.Remove(from)
}

// moveBeside moves a file to a name or, if another file has that, to the name with "~" added.
func moveBeside(from, to string) error {
	for {
		if _, err := os.Lstat(to); err != nil {
			return move(from, to) // the name is free
		}
		if sameFile(from, to) {
			return os.Remove(from) // it was linked before the exchange
		}
		to += "~" // another version of the file has the name, and both stay
	}
}

// move renames a file, and makes the folders above its new name.
func move(from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), fs.ModePerm); err != nil {
		return err
	}
	return os.Rename(from, to)
}
