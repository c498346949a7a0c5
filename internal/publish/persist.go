package publish

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"

	"golang.org/x/sync/errgroup"
)

// syncsAtOnce lets a file system gather many files into one commit of its journal.
const syncsAtOnce = 32

// persist forces a new folder's own files to the disk, and then its folders.
// Otherwise the exchange could get there before them, and a power failure would leave empty results.
func (f *Folder) persist(building string, names []string) error {
	var group errgroup.Group
	group.SetLimit(syncsAtOnce)
	for _, name := range names {
		group.Go(func() error {
			if sameFile(filepath.Join(building, name), filepath.Join(f.path, name)) {
				return nil // it is linked from the published folder
			}
			return f.sync(filepath.Join(building, name))
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return filepath.WalkDir(building, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			syncFolders(name)
		}
		return err
	})
}

func sameFile(a, b string) bool {
	first, errFirst := os.Lstat(a)
	second, errSecond := os.Lstat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// syncFile forces a file or a folder to the disk.
func syncFile(name string) error {
	access := os.O_RDONLY // a folder cannot be opened for more
	if runtime.GOOS == "windows" {
		access = os.O_WRONLY // Windows flushes only a file that is open for writing
	}
	file, err := os.OpenFile(name, access, 0)
	if err != nil {
		return err
	}
	err = file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		err = nil // some network file systems have no such step
	}
	return errors.Join(err, file.Close())
}

// syncFolders forces folders to the disk. It reports no errors, since many file systems, and Windows, cannot do it.
func syncFolders(names ...string) {
	for _, name := range names {
		_ = syncFile(name)
	}
}

// syncFoldersOf forces a folder to the disk, and those within it that lie above the named files.
func syncFoldersOf(folder string, files []string) {
	for _, name := range foldersOf(files) {
		syncFolders(filepath.Join(folder, name))
	}
	syncFolders(folder)
}
