// Package cache keeps results on disk under a digest of their causes.
// Processes share a cache without locks: an entry that is half written fails its checksum, and counts as missing.
package cache

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/zeebo/xxh3"
)

const (
	extension     = ".entry"
	checksumBytes = 16
	// Entries that a run did not use stay while they are this young, and together this small.
	spareAge   = 30 * 24 * time.Hour
	spareBytes = 128 << 20
)

var entryName = regexp.MustCompile(`^[0-9a-f]{64}\` + extension + `$`)

// Folder is a cache.
type Folder string

func (f Folder) path(key Key) string { return filepath.Join(string(f), string(key)+extension) }

// newChecksum covers the key too, so that an entry under a wrong name is refused.
func newChecksum(key Key) *xxh3.Hasher { return xxh3.NewSeed(xxh3.HashString(string(key))) }

func checksum(key Key, content []byte) []byte {
	hasher := newChecksum(key)
	_, _ = hasher.Write(content) // a hash never fails
	sum := hasher.Sum128().Bytes()
	return sum[:]
}

// Get returns an entry, or nil if it is missing or damaged.
func Get[T any](f Folder, key Key) *T {
	data, err := os.ReadFile(f.path(key))
	end, value := len(data)-checksumBytes, new(T)
	if err != nil || end < 0 || !bytes.Equal(data[end:], checksum(key, data[:end])) || gob.NewDecoder(bytes.NewReader(data[:end])).Decode(value) != nil {
		return nil
	}
	_ = os.Chtimes(f.path(key), time.Time{}, time.Now()) // at worst it is pruned early
	return value
}

// Put stores an entry. Get returns empty slices as nil, and −0 as 0.
func Put[T any](f Folder, key Key, value *T) error {
	if err := os.MkdirAll(string(f), fs.ModePerm); err != nil {
		return err
	}
	file, err := os.Create(f.path(key))
	if err != nil {
		return err
	}
	sum := newChecksum(key)
	err = gob.NewEncoder(io.MultiWriter(file, sum)).Encode(value)
	if err == nil {
		err = binary.Write(file, binary.BigEndian, sum.Sum128().Bytes())
	}
	return errors.Join(err, file.Close())
}

// Prune removes the oldest of the entries that are not in use, and no other file. What it cannot remove waits for the next time.
func (f Folder) Prune(inUse []Key) {
	used := map[string]bool{}
	for _, key := range inUse {
		used[string(key)+extension] = true
	}
	entries, _ := os.ReadDir(string(f))
	var spare []fs.FileInfo
	for _, entry := range entries {
		if !used[entry.Name()] && entryName.MatchString(entry.Name()) {
			if info, err := entry.Info(); err == nil {
				spare = append(spare, info)
			}
		}
	}
	slices.SortFunc(spare, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	var size int64
	for _, info := range spare {
		size += info.Size()
		if size > spareBytes || time.Since(info.ModTime()) > spareAge {
			_ = os.Remove(filepath.Join(string(f), info.Name()))
		}
	}
}
