// Package shelf keeps the residuals, curves and pair comparisons of a large run in a file, since they are most of its memory.
// Shelf.Put moves them out of a system's results, and leaves functions in their place that read them back.
package shelf

import (
	"cmp"
	"encoding/gob"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"

	"congener/internal/vle"
)

// comparisonsInPiece is how many comparisons are read back at once. A system's are stored in pieces, since their number
// grows as the square of its sources.
const comparisonsInPiece = 2000

// Shelf is an open file of such records. It is safe for concurrent use. A nil Shelf leaves everything in memory.
type Shelf struct {
	file *os.File

	// mutex guards the writing of the file, and the fields below.
	mutex     sync.Mutex
	size      int64
	residuals recentLists[vle.Residual]
	curves    recentLists[vle.CurvePoint]
	// failure is the first error in reading the file.
	failure error
}

// Open creates the file, in the place of any that a killed run has left.
func Open(name string) (*Shelf, error) {
	file, err := os.Create(name)
	if err != nil {
		return nil, err
	}
	return &Shelf{file: file}, nil
}

// Clear removes the file that a killed run has left, if there is one. Only a large run would open it again.
func Clear(name string) error {
	if err := os.Remove(name); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Put moves the bulk of one system's results to the file.
func (s *Shelf) Put(results *vle.Results) error {
	if s == nil {
		return nil
	}
	for _, f := range results.Fits {
		residuals, errResiduals := store(s, f.Residuals)
		curve, errCurve := store(s, f.Curve)
		if err := errors.Join(errResiduals, errCurve); err != nil {
			return err
		}
		f.Residuals, f.LoadResiduals = nil, func() []vle.Residual { return s.residuals.get(s, residuals) }
		f.Curve, f.LoadCurve = nil, func() []vle.CurvePoint { return s.curves.get(s, curve) }
	}
	var fetches []func() []vle.Comparison
	for piece := range slices.Chunk(results.Comparisons, comparisonsInPiece) {
		at, err := store(s, piece)
		if err != nil {
			return err
		}
		fetches = append(fetches, func() []vle.Comparison { return load[vle.Comparisons](s, at) })
	}
	results.ShelveComparisons(fetches)
	return nil
}

// place is a part of the file.
type place struct{ offset, length int64 }

// store appends a value to the file, and returns its place.
func store[T any](s *Shelf, value T) (place, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	from := s.size
	errEncode := gob.NewEncoder(s.file).Encode(value)
	var errSeek error
	s.size, errSeek = s.file.Seek(0, io.SeekCurrent)
	return place{offset: from, length: s.size - from}, errors.Join(errEncode, errSeek)
}

// load reads a value back. Its callers cannot return an error, so a failure is kept for Err.
func load[T any](s *Shelf, at place) (value T) {
	err := gob.NewDecoder(io.NewSectionReader(s.file, at.offset, at.length)).Decode(&value)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.failure = cmp.Or(s.failure, err)
	return value
}

// recentCount is how many lists of each sort stay in memory. It trades memory against reading a list twice.
const recentCount = 4

// recentLists holds the lists that were read last. Writers go through the fits in order, and ask for each several times.
type recentLists[T any] struct {
	places [recentCount]place
	lists  [recentCount][]T
	// oldest is the index of the list that goes next.
	oldest int
}

// get returns the list at a place, and reads it only if it is not among the recent ones.
func (r *recentLists[T]) get(s *Shelf, at place) []T {
	s.mutex.Lock()
	if i := slices.Index(r.places[:], at); i >= 0 {
		defer s.mutex.Unlock()
		return r.lists[i]
	}
	s.mutex.Unlock()

	// The file is read without the lock, so that writers do not wait for each other.
	list := load[[]T](s, at)

	s.mutex.Lock()
	defer s.mutex.Unlock()
	r.places[r.oldest], r.lists[r.oldest] = at, list
	r.oldest = (r.oldest + 1) % recentCount
	return list
}

// Err returns the first failure to read the file. After one, outputs may lack rows, and must not be published.
func (s *Shelf) Err() error {
	if s == nil {
		return nil
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.failure
}

// Close removes the file.
func (s *Shelf) Close() error {
	if s == nil {
		return nil
	}
	return errors.Join(s.file.Close(), os.Remove(s.file.Name()))
}
