package pipeline

import (
	"context"
	"sync"
	"time"

	"congener/internal/cache"
	"congener/internal/vle"
	"congener/internal/work"
)

// memo is a run's use of the cache. With no folder it computes everything.
type memo struct {
	folder cache.Folder
	build  func() (cache.Key, error)

	mutex sync.Mutex
	used  []cache.Key
	count workCount
	// failure is the first reason why something could not be cached.
	failure error
}

// workCount counts systems, predictions and refits.
type workCount struct {
	Computed int `json:"computed"`
	Cached   int `json:"cached"`
}

// keyOf adds the build to the causes of a result. It returns "" if nothing can be cached.
func keyOf[T any](m *memo, causes T) cache.Key {
	if m.folder == "" {
		return ""
	}
	key := cache.KeyOf(causes)
	build, err := m.build()
	if err != nil {
		m.record(func() { m.failure = err })
		return ""
	}
	return cache.KeyOf([]cache.Key{build, key})
}

func (m *memo) record(change func()) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	change()
}

// recall returns the results under a key, and computes them if there are none.
// Work that the time limit cut short is not kept, since another try may do better.
func (m *memo) recall(ctx context.Context, key cache.Key, limit time.Duration, compute func(*work.Clock) *vle.Results) *vle.Results {
	if key != "" {
		m.record(func() { m.used = append(m.used, key) })
		if found := cache.Get[vle.Results](m.folder, key); found != nil {
			m.record(func() { m.count.Cached++ })
			return found
		}
	}
	clock := &work.Clock{Limit: limit}
	found := compute(clock)
	m.record(func() { m.count.Computed++ })
	if key != "" && !clock.Late && ctx.Err() == nil {
		if err := cache.Put(m.folder, key, found); err != nil {
			m.record(func() { m.failure = err })
		}
	}
	return found
}
