package pipeline

import (
	"cmp"
	"context"
	"fmt"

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
