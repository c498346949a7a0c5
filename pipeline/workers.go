package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"
)

// forEach calls work for 0 to n−1 on at most jobs goroutines, until one fails or ctx ends.
func forEach(ctx context.Context, jobs, n int, work func(i int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i := 0; i < n && running.Err() == nil; i++ {
		group.Go(func() error { return work(i) })
	}
	err := group.Wait()
	return cmp.Or(ctx.Err(), err)
}

// guard turns a panic into an error, so that a fault in one piece of work costs that piece only.
func guard(work func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v", r)
		}
	}()
	return work()
}

// clock holds each fit to a time limit; 0 is none.
type clock struct {
	limit time.Duration
	// late means that some fit ran out of time.
	late bool
}

func (c *clock) run(ctx context.Context, fit func(context.Context)) {
	if c.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, c.limit, fmt.Errorf("it passed the time limit of %v", c.limit))
		defer cancel()
	}
	fit(ctx)
	c.late = c.late || ctx.Err() != nil
}
