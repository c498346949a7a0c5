// Package shelf keeps the residuals, curves and pair comparisons of a large run in a file, since they are most of its memory.
package shelf

import (
	"cmp"
	"encoding/gob"
	"errors"
	"io"
	"os"
	"slices"
	"sync"

	"congener/internal/vle"
)

// comparisonsInPiece are read back at once. A system's grow as the square of its sources.
const comparisonsInPiece = 2000

// Shelf is such a file. A nil Shelf leaves everything in memory.
type Shelf struct {
	file *os.File

	mutex     sync.Mutex
	size      int64
	residuals atHand[vle.Residual]
	curves    atHand[vle.CurvePoint]
	failure   error
}

// Open creates the file, in the place of any that a killed run has left.
func Open(name string) (*Shelf, error) {
	file, err := os.Create(name)
	if err != nil {
		return nil, err
	}
	return &Shelf{file: file}, nil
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

func store[T any](s *Shelf, value T) (place, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	from := s.size
	errEncode := gob.NewEncoder(s.file).Encode(value)
	var errSeek error
	s.size, errSeek = s.file.Seek(0, io.SeekCurrent)
	return place{from, s.size - from}, errors.Join(errEncode, errSeek)
}

func load[T any](s *Shelf, at place) (value T) {
	err := gob.NewDecoder(io.NewSectionReader(s.file, at.offset, at.length)).Decode(&value)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.failure = cmp.Or(s.failure, err)
	return value
}

// atHand is the lists that were read last. Writers go through the fits in order, and ask for each several times.
type atHand[T any] struct {
	places [4]place
	lists  [4][]T
	next   int
}

func (h *atHand[T]) get(s *Shelf, at place) []T {
	s.mutex.Lock()
	if i := slices.Index(h.places[:], at); i >= 0 {
		defer s.mutex.Unlock()
		return h.lists[i]
	}
	s.mutex.Unlock()

	list := load[[]T](s, at)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	h.places[h.next], h.lists[h.next], h.next = at, list, (h.next+1)%len(h.places)
	return list
}

// Err returns the first failure to read the file. Nothing that was written from them may be published without asking.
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
