package pipeline

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"congener/internal/filename"
	"congener/sources"
)

// location is where relative paths start: a folder on disk, or an embedded example.
type location struct {
	dir      string
	embedded fs.FS
}

// currentFolder is where the paths of the command line start.
var currentFolder = location{}

// path returns the path on the disk of a name at this location.
func (l location) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(l.dir, name)
}

// realPath returns a path that is the same for all names of one file: absolute, and with its links resolved.
func (l location) realPath(name string) string {
	if l.embedded != nil {
		return path.Clean(name)
	}
	absolute, err := filepath.Abs(l.path(name))
	if err != nil {
		return name
	}
	if target, err := filepath.EvalSymlinks(absolute); err == nil {
		return target
	}
	return absolute
}

// sub returns the folder of that name.
func (l location) sub(name string) fs.FS {
	if l.embedded != nil {
		if sub, err := fs.Sub(l.embedded, path.Clean(name)); err == nil {
			return sub
		}
	}
	return diskFolder(l.path(name))
}

// diskFolder is a folder on the disk. Unlike os.DirFS, it opens files whose names are not UTF-8.
type diskFolder string

func (d diskFolder) Open(name string) (fs.File, error) {
	file, err := os.Open(filepath.Join(string(d), name))
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: withoutPath(err)}
	}
	return file, nil
}

// Stat keeps fs.Stat from opening the file, which for a pipe would wait.
func (d diskFolder) Stat(name string) (fs.FileInfo, error) {
	return os.Stat(filepath.Join(string(d), name))
}

// spelling returns a path as the disk has it. A configuration is in UTF-8, but may name a file whose name is in Latin-1.
func (l location) spelling(name string) string {
	parts := strings.Split(filepath.ToSlash(name), "/")
	isThere := func(parts []string) bool {
		_, err := l.stat(strings.Join(parts, "/"))
		return err == nil
	}
	for i, part := range parts {
		legacy, ok := filename.Legacy(part)
		if !ok || legacy == part || isThere(parts[:i+1]) {
			continue
		}
		if parts[i] = legacy; !isThere(parts[:i+1]) {
			return name
		}
	}
	return strings.Join(parts, "/")
}

func (l location) stat(name string) (fs.FileInfo, error) {
	if l.embedded != nil {
		return fs.Stat(l.embedded, path.Clean(name))
	}
	return os.Stat(l.path(name))
}

// readFile returns a file's content. It stops just past the size limit, so that a huge or endless file is refused quickly.
func (l location) readFile(name string) (data []byte, err error) {
	var f fs.File
	if l.embedded != nil {
		f, err = l.embedded.Open(path.Clean(name))
	} else {
		f, err = os.Open(l.path(name))
	}
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	if info, err := f.Stat(); err == nil && info.Size() > sources.MaxFileBytes {
		return nil, sources.ErrTooLarge
	}
	return io.ReadAll(io.LimitReader(f, sources.MaxFileBytes+1))
}

// withoutPath drops the path from an error, for a message that names the file already.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}
