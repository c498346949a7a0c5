// Package publish replaces the files of a folder in one step, and keeps foreign files: those that a user put there.
//
// Beside the folder lies a hidden one for the work. The new content grows in "building", with hard links to
// the foreign files, and is renamed "swap" when it is whole. Then "swap" and the folder change places.
// So "building" never holds the only copy of anything, and "swap" is always a whole folder with its own list of files.
// Where a file system cannot exchange two folders, the old one is first renamed "previous".
//
// Some folders cannot be replaced: one that holds another user's subfolder, or lies in a lower layer of an overlay.
// Such a folder stays, and is refilled file by file, from "incoming" and into "outgoing".
//
// Start reading at Folder.Replace.
package publish

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/gofrs/flock"
)

// ErrBusy means that another process has the folder.
var ErrBusy = errors.New("another run is writing to this folder")

// The folders within the hidden one.
const (
	buildingName = "building"
	swapName     = "swap"
	previousName = "previous"
	incomingName = "incoming"
	outgoingName = "outgoing"
	scratchName  = "scratch"
)

// Lister returns the slash-separated names of the files that were published in a folder, or nil if there are none.
// The file that holds this list comes last, so that it is the last to be removed.
type Lister func(folder string) []string

// Folder is a place to publish in.
type Folder struct {
	// path is the folder's real path, and work that of the hidden folder beside it.
	path, work string
	own        Lister
	unlock     func() error
	// exchange swaps two folders in one step. It fails with errors.ErrUnsupported where the file system has no such step.
	exchange func(a, b string) error
	// move moves one file during a refill.
	move func(from, to string) error
	// sync forces a file to the disk.
	sync func(name string) error
}

// At describes a folder, which need not exist. It writes nothing.
func At(name string, own Lister) (*Folder, error) {
	path, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	// A link stays as it is, and the folder to which it leads is replaced.
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	} else if _, err := os.Lstat(path); err == nil {
		return nil, fmt.Errorf("%s is a link to nothing", name)
	}
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is not a folder", name)
	}
	if holdsCurrentFolder(path) {
		return nil, fmt.Errorf("%s is or holds the current folder, which cannot be replaced; name a folder of its own", name)
	}
	work := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+workSuffix)
	return &Folder{path: path, work: work, own: own, exchange: exchange, move: move, sync: syncFile}, nil
}

// holdsCurrentFolder reports whether the process works in or below a folder. Replacing it would strand the user's shell.
func holdsCurrentFolder(path string) bool {
	here, err := os.Getwd()
	if err != nil {
		return false
	}
	here, err = filepath.EvalSymlinks(here)
	if err != nil {
		return false
	}
	relative, err := filepath.Rel(path, here)
	return err == nil && filepath.IsLocal(relative)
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
	isFirst := !exists(f.work)
	if err := os.MkdirAll(f.work, fs.ModePerm); err != nil {
		return fmt.Errorf("results are built beside their folder: %w", err)
	}
	if isFirst {
		copyAccess(f.path, f.work) // whoever may write the results must be able to build them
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
	building := f.Beside(buildingName)
	defer func() {
		// Once the results are out, a failure to clear up is the next Lock's to report.
		errTidy := f.tidy()
		if err != nil {
			err = errors.Join(err, errTidy)
		}
	}()
	if err := f.makeFolders(building, names); err != nil {
		return err
	}
	if err := build(building); err != nil {
		return err
	}
	// The new folder is made whole and durable before it takes the old one's place.
	canExchange, err := f.linkForeignFiles(building)
	if err != nil {
		return err
	}
	if err := f.persist(building, names); err != nil {
		return fmt.Errorf("the files cannot be forced to the disk: %w", err)
	}
	if !canExchange {
		return f.refill(building)
	}
	if err := f.putInPlace(building); err != nil {
		return err
	}
	// The old files go only once the exchange itself is on the disk.
	syncFolders(filepath.Dir(f.path), f.work)
	return nil
}

// putInPlace gives the new folder the published name, and leaves the old one in the hidden folder for tidy.
// If the old one turns out to be immovable, it is refilled instead.
func (f *Folder) putInPlace(building string) error {
	if !exists(f.path) {
		return os.Rename(building, f.path)
	}
	swap := f.Beside(swapName)
	if err := os.Rename(building, swap); err != nil {
		return err
	}
	err := f.swapIn()
	if err == nil {
		return nil
	}
	if errBack := errors.Join(f.restorePrevious(), os.Rename(swap, building)); errBack != nil {
		return errors.Join(err, errBack)
	}
	// An overlay cannot rename a folder of a lower layer, such as one from a container's image, and answers with EXDEV.
	// A parent with the sticky bit, such as /tmp, answers with EPERM for another user's folder.
	if errors.Is(err, syscall.EXDEV) || errors.Is(err, syscall.EPERM) {
		return f.refill(building)
	}
	return fmt.Errorf("the folder cannot be replaced; it must be writable, and no mount point: %w", err)
}

// swapIn publishes the folder "swap". The folder that was published is then "swap", or else "previous".
func (f *Folder) swapIn() error {
	swap := f.Beside(swapName)
	if err := f.exchange(swap, f.path); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	// If the process dies between these two renames, the next Lock puts the previous folder back.
	if err := os.Rename(f.path, f.Beside(previousName)); err != nil {
		return err
	}
	return os.Rename(swap, f.path)
}

// restorePrevious undoes a swapIn that stopped between its two renames.
func (f *Folder) restorePrevious() error {
	if previous := f.Beside(previousName); exists(previous) && !exists(f.path) {
		return os.Rename(previous, f.path)
	}
	return nil
}

// tidy clears the hidden folder of what a Replace has left, wherever that stopped.
func (f *Folder) tidy() error {
	if err := errors.Join(f.restorePrevious(), f.settle()); err != nil {
		return err
	}
	return errors.Join(os.RemoveAll(f.Beside(buildingName)), os.RemoveAll(f.Beside(scratchName)), f.clearOldFolders())
}
