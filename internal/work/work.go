// Package work runs pieces of work in parallel (ForEach), so that a panic in one costs no other (Guard),
// and within a time limit (Clock).
package work

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"
)

// ForEach calls work for 0 to n−1 on at most jobs goroutines, until one fails or ctx ends.
func ForEach(ctx context.Context, jobs, n int, work func(i int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i := 0; i < n && running.Err() == nil; i++ {
		group.Go(func() error { return work(i) })
	}
	err := group.Wait()
	// An interruption goes before the errors that it may have caused.
	return cmp.Or(ctx.Err(), err)
}

// Guard turns a panic into an error, so that a fault in one piece of work costs that piece only.
func Guard(work func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v", r)
		}
	}()
	return work()
}

// Clock holds each fit of one system to a time limit. It is not safe for concurrent use.
type Clock struct {
	// Limit is the time for each fit; 0 is no limit.
	Limit time.Duration
	// Late means that some fit ran out of time, or was interrupted.
	Late bool
}

// Run gives a fit a context that ends at the limit.
func (c *Clock) Run(ctx context.Context, fit func(context.Context)) {
	if c.Limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, c.Limit, fmt.Errorf("it passed the time limit of %v", c.Limit))
		defer cancel()
	}
	fit(ctx)
	c.Late = c.Late || ctx.Err() != nil
}
