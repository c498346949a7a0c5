package pipeline

import (
	"context"
	"sync"
	"time"

	"congener/internal/cache"
	"congener/internal/vle"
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

// entry is what a piece of work leaves behind.
type entry struct {
	Found vle.Results
	// Sets are a system's sets as curation and the tests left them.
	Sets []*vle.Dataset
	// late means that the time limit cut the work short, so that another try may do better.
	late bool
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

// recall returns the entry under a key, and computes it if there is none.
func (m *memo) recall(ctx context.Context, key cache.Key, compute func() *entry) *entry {
	if key != "" {
		m.record(func() { m.used = append(m.used, key) })
		if e := cache.Get[entry](m.folder, key); e != nil {
			m.record(func() { m.count.Cached++ })
			return e
		}
	}
	e := compute()
	m.record(func() { m.count.Computed++ })
	if key != "" && !e.late && ctx.Err() == nil {
		if err := cache.Put(m.folder, key, e); err != nil {
			m.record(func() { m.failure = err })
		}
	}
	return e
}

// runJob gives a job's results, and leaves its sets curated.
func (p *plan) runJob(ctx context.Context, j *job) *vle.Results {
	e := p.memo.recall(ctx, keyOf(&p.memo, j), func() *entry {
		j.clock.limit = p.timeLimit()
		return &entry{Found: *j.run(ctx), Sets: j.System.Sets, late: j.clock.late}
	})
	for i, set := range e.Sets {
		*j.System.Sets[i] = *set
	}
	return &e.Found
}

func (p *plan) runRefit(ctx context.Context, r *refitJob) *vle.Results {
	return &p.memo.recall(ctx, keyOf(&p.memo, r), func() *entry {
		c := clock{limit: p.timeLimit()}
		return &entry{Found: *r.run(ctx, p.Jobs, &c), late: c.late}
	}).Found
}

func (p *plan) timeLimit() time.Duration {
	const forever = 1e9 // seconds; much more would overflow
	return time.Duration(min(p.TimeLimitS, forever) * float64(time.Second))
}
