// Package cache keeps results on disk under a digest of all that they depend on. KeyOf makes the digest, and Put and
// Get store and fetch an entry, which is a file with the value in gob and then a checksum.
//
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

// Folder is the path of a cache.
type Folder string

func (f Folder) path(key Key) string { return filepath.Join(string(f), string(key)+extension) }

// newChecksum starts an entry's checksum. It covers the key too, so that an entry under a wrong name is refused.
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
	if err != nil || len(data) < checksumBytes {
		return nil
	}
	end := len(data) - checksumBytes
	content, sum := data[:end], data[end:]
	if !bytes.Equal(sum, checksum(key, content)) {
		return nil
	}
	value := new(T)
	if err := gob.NewDecoder(bytes.NewReader(content)).Decode(value); err != nil {
		return nil
	}
	// Prune goes by the time of last use. If that cannot be set, the entry is at worst pruned early.
	_ = os.Chtimes(f.path(key), time.Time{}, time.Now())
	return value
}

// Put stores an entry. Since gob leaves out zero fields, Get returns an empty slice as nil, and −0 as 0.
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

// Prune removes those entries not in use that are too old, or beyond the room for spare ones. It touches no other file.
// What it cannot remove waits for the next time.
func (f Folder) Prune(inUse []Key) {
	spare := f.spareEntries(inUse)
	newestFirst := func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) }
	slices.SortFunc(spare, newestFirst)
	var totalBytes int64
	for _, info := range spare {
		totalBytes += info.Size()
		if totalBytes > spareBytes || time.Since(info.ModTime()) > spareAge {
			_ = os.Remove(filepath.Join(string(f), info.Name()))
		}
	}
}

// spareEntries lists the entries that are not in use.
func (f Folder) spareEntries(inUse []Key) []fs.FileInfo {
	used := map[string]bool{}
	for _, key := range inUse {
		used[string(key)+extension] = true
	}
	files, _ := os.ReadDir(string(f)) // a cache that was never written has no folder
	var spare []fs.FileInfo
	for _, file := range files {
		if used[file.Name()] || !entryName.MatchString(file.Name()) {
			continue
		}
		if info, err := file.Info(); err == nil {
			spare = append(spare, info)
		}
	}
	return spare
}
