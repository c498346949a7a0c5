package publish

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"

	"github.com/gofrs/flock"
)

// lock takes a lock that the system drops with its holder or, on a file system without locks, a marker file.
// try is flock's TryLock, except in tests.
func lock(name string, try func(*flock.Flock) (bool, error)) (unlock func() error, err error) {
	// On NFS an exclusive lock needs a descriptor that is open for writing; see flock(2).
	file := flock.New(name, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	taken, err := try(file)
	if errors.Is(err, fs.ErrPermission) {
		file = flock.New(name, flock.SetFlag(os.O_RDONLY)) // another user's file, which a local disk still locks
		taken, err = try(file)
	}
	switch {
	case errors.Is(err, errors.ErrUnsupported), errors.Is(err, syscall.ENOLCK):
		return mark(name + "-marker")
	case err != nil:
		return nil, fmt.Errorf("the folder cannot be locked: %w", err)
	case !taken:
		return nil, ErrBusy
	}
	return file.Unlock, nil
}

// mark locks by creating a file, for a file system that is mounted without locks, as those of clusters may be.
// A killed run leaves its marker behind.
func mark(name string) (unlock func() error, err error) {
	marker, err := os.OpenFile(name, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil, fmt.Errorf("%w; if none is, remove %s", ErrBusy, name)
	}
	if err != nil {
		return nil, err
	}
	return func() error { return os.Remove(name) }, marker.Close()
}
