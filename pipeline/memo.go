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

// buildKey identifies the running program. It is found once, since that means reading the whole executable.
var buildKey = sync.OnceValues(cache.Build)

// memo is a run's use of the cache. With no folder it computes everything.
type memo struct {
	folder cache.Folder
	// build identifies the program. It enters every key, so that no result outlives the code that made it.
	build func() (cache.Key, error)

	// mutex guards the fields below it.
	mutex sync.Mutex
	// used lists the keys that this run asked for, which pruning must spare.
	used  []cache.Key
	count workCount
	// cutShort means that some result depends on the time limit, which its key does not see.
	cutShort bool
	// failure is the latest reason why something could not be cached.
	failure error
}

// workCount counts systems, predictions and refits.
type workCount struct {
	Computed int `json:"computed"`
	Cached   int `json:"cached"`
}

// keyOf digests all that a result depends on, together with the program's build. It returns "" if nothing can be cached.
func keyOf[T any](m *memo, causes T) cache.Key {
	if m.folder == "" {
		return ""
	}
	key := cache.KeyOf(causes)
	build, err := m.build()
	if err != nil {
		m.locked(func() { m.failure = err })
		return ""
	}
	return cache.KeyOf([]cache.Key{build, key})
}

// locked makes a change to the memo under its lock.
func (m *memo) locked(change func()) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	change()
}

// task is a piece of work that the cache can keep.
type task struct {
	// key is "" if nothing can be cached. It does not depend on the numbers of the rows.
	key cache.Key
	// rows are the places of the task's data, as rowsOf lists them.
	rows []vle.Origin
	// decisions are the curator's. They may select by row, which the key does not see.
	decisions []settings.Decision
	compute   func(*work.Clock) *vle.Results
}

// entry is what the cache keeps of a task: its results, and the places that its rows had when they were computed.
type entry struct {
	Results *vle.Results
	Rows    []vle.Origin
}

// recallOrCompute returns a task's results from the cache, and computes them if there are none.
// Work that the time limit cut short is not kept, since another try may do better.
func (m *memo) recallOrCompute(ctx context.Context, t task, limit time.Duration) *vle.Results {
	cacheable := t.key != ""
	if cacheable {
		m.locked(func() { m.used = append(m.used, t.key) })
		if cached := m.lookUp(t); cached != nil {
			m.locked(func() { m.count.Cached++ })
			return cached
		}
	}

	clock := &work.Clock{Limit: limit}
	found := t.compute(clock)
	cutShort := clock.Late || ctx.Err() != nil
	m.locked(func() {
		m.count.Computed++
		m.cutShort = m.cutShort || cutShort
	})

	if cacheable && !cutShort {
		if err := cache.Put(m.folder, t.key, &entry{Results: found, Rows: t.rows}); err != nil {
			m.locked(func() { m.failure = err })
		}
	}
	return found
}

// lookUp returns a task's cached results with the present row numbers, or nil if they must be computed.
func (m *memo) lookUp(t task) *vle.Results {
	cached := cache.Get[entry](m.folder, t.key)
	if cached == nil || cached.Results == nil {
		return nil
	}
	if !renumber(cached.Results, cached.Rows, t.rows, t.decisions) {
		return nil
	}
	return cached.Results
}
