package pipeline

import (
	"context"
	"sync"
	"time"

	"congener/internal/cache"
	"congener/internal/settings"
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

// task is a piece of work that the cache can keep.
type task struct {
	// key is "" if nothing can be cached. It does not depend on the numbers of the rows.
	key cache.Key
	// rows are the places of the task's data, and decisions the curator's, which may select by row.
	rows      []vle.Origin
	decisions []settings.Decision
	compute   func(*work.Clock) *vle.Results
}

// newTask takes everything that the work depends on, and the pools and decisions among that.
func newTask[T any](m *memo, causes T, pools []*vle.Pool, decisions []settings.Decision, compute func(*work.Clock) *vle.Results) task {
	return task{key: keyOf(m, causes), rows: rowsOf(pools), decisions: decisions, compute: compute}
}

// entry is a task's results, with the places that its rows had then.
type entry struct {
	Results *vle.Results
	Rows    []vle.Origin
}

// recall returns a task's results from the cache, and computes them if there are none.
// Work that the time limit cut short is not kept, since another try may do better.
func (m *memo) recall(ctx context.Context, t task, limit time.Duration) *vle.Results {
	if t.key != "" {
		m.record(func() { m.used = append(m.used, t.key) })
		found := cache.Get[entry](m.folder, t.key)
		if found != nil && found.Results != nil && renumber(found.Results, found.Rows, t.rows, t.decisions) {
			m.record(func() { m.count.Cached++ })
			return found.Results
		}
	}
	clock := &work.Clock{Limit: limit}
	found := t.compute(clock)
	m.record(func() { m.count.Computed++ })
	if t.key != "" && !clock.Late && ctx.Err() == nil {
		if err := cache.Put(m.folder, t.key, &entry{found, t.rows}); err != nil {
			m.record(func() { m.failure = err })
		}
	}
	return found
}
