// Package publish replaces the files of a folder in one step, and keeps those that others put there.
//
// Beside the folder lies a hidden one for the work. The new content grows in "building", with hard links to
// the others' files, and is renamed "swap" when it is whole. Then "swap" and the folder change places.
// So "building" never holds the only copy of anything, and "swap" is always a whole folder with its own list of files.
package publish

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
)

// ErrBusy means that another process has the folder.
var ErrBusy = errors.New("another run is writing to this folder")

// Lister returns the slash-separated names of a folder's own files, ending with the one that holds the list; nil if it has none.
type Lister func(folder string) []string

// Folder is a place to publish in.
type Folder struct {
	path, work string
	own        Lister
	unlock     func() error
	// exchange fails with errors.ErrUnsupported where the file system has no such step.
	exchange func(a, b string) error
	// sync forces a file to the disk.
	sync func(name string) error
}

// At describes a folder, which need not exist. It writes nothing.
func At(name string, own Lister) (*Folder, error) {
	path, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	} else if _, missing := os.Lstat(path); missing == nil {
		return nil, fmt.Errorf("%s is a link to nothing", name)
	}
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is not a folder", name)
	}
	if holdsCurrentFolder(path) {
		return nil, fmt.Errorf("%s is or holds the current folder, which cannot be replaced; name a folder of its own", name)
	}
	return &Folder{path: path, work: filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+workSuffix), own: own, exchange: exchange, sync: syncFile}, nil
}

func holdsCurrentFolder(path string) bool {
	here, err := os.Getwd()
	if err == nil {
		here, err = filepath.EvalSymlinks(here)
	}
	if err == nil {
		here, err = filepath.Rel(path, here)
	}
	return err == nil && filepath.IsLocal(here)
}

const workSuffix = ".congener"

// IsWorkFolder reports whether a name is that of the hidden folder beside some results.
func IsWorkFolder(name string) bool {
	return strings.HasPrefix(name, ".") && strings.HasSuffix(name, workSuffix)
}

// Beside returns a path in the hidden folder.
func (f *Folder) Beside(name string) string { return filepath.Join(f.work, name) }

// Lock takes the folder, and clears up after a process that died.
func (f *Folder) Lock() error {
	if err := os.MkdirAll(f.work, fs.ModePerm); err != nil {
		return fmt.Errorf("results are built beside their folder: %w", err)
	}
	unlock, err := lock(f.Beside("lock"), (*flock.Flock).TryLock)
	if err != nil {
		return err
	}
	f.unlock = unlock
	if err := f.tidy(); err != nil {
		return errors.Join(err, unlock())
	}
	return nil
}

// Unlock releases the folder.
func (f *Folder) Unlock() error { return f.unlock() }

// Replace has build write the named files into an empty folder, and then publishes them.
func (f *Folder) Replace(names []string, build func(dir string) error) (err error) {
	building := f.Beside("building")
	defer func() {
		// Once the results are out, a failure to clear up is the next Lock's to report.
		if untidy := f.tidy(); err != nil {
			err = errors.Join(err, untidy)
		}
	}()
	for _, name := range names {
		if err := os.MkdirAll(filepath.Dir(filepath.Join(building, name)), fs.ModePerm); err != nil {
			return err
		}
	}
	if err := build(building); err != nil {
		return err
	}
	if err := f.linkOthers(building); err != nil {
		return err
	}
	if err := f.persist(building, names); err != nil {
		return fmt.Errorf("the files cannot be forced to the disk: %w", err)
	}
	if err := f.putInPlace(building); err != nil {
		return err
	}
	// The old files go only once the exchange itself is on the disk.
	syncFolders(filepath.Dir(f.path), f.work)
	return nil
}

func (f *Folder) putInPlace(building string) error {
	if !exists(f.path) {
		return os.Rename(building, f.path)
	}
	swap := f.Beside("swap")
	if err := os.Rename(building, swap); err != nil {
		return err
	}
	err := f.exchange(swap, f.path)
	if errors.Is(err, errors.ErrUnsupported) {
		err = os.Rename(f.path, f.Beside("previous"))
		if err == nil {
			err = os.Rename(swap, f.path)
		}
	}
	if err != nil {
		return fmt.Errorf("the folder cannot be replaced; it must be writable, and no mount point: %w", err)
	}
	return nil
}

func (f *Folder) tidy() error {
	if previous := f.Beside("previous"); exists(previous) && !exists(f.path) {
		if err := os.Rename(previous, f.path); err != nil {
			return err
		}
	}
	return errors.Join(os.RemoveAll(f.Beside("building")), f.dissolve(f.Beside("swap")), f.dissolve(f.Beside("previous")))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
