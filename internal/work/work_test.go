package work

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

var errBroken = errors.New("broken")

// The tests that speak of time run under synctest, whose clock moves only when all goroutines wait.

func TestForEachDoesEachPieceOnceOnSoManyWorkers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { //nolint:thelper // this is the test's body
		calls, started := make([]int, 6), time.Now()
		err := ForEach(t.Context(), 2, len(calls), func(i int) error {
			calls[i]++
			time.Sleep(time.Second)
			return nil
		})
		// Six pieces of a second take two workers three seconds.
		if took := time.Since(started); err != nil || took != 3*time.Second || !slices.Equal(calls, []int{1, 1, 1, 1, 1, 1}) {
			t.Errorf("got %v after %v, with the calls %v", err, took, calls)
		}
	})
}

func TestForEachStopsAfterAFailure(t *testing.T) {
	calls := 0
	err := ForEach(t.Context(), 1, 100, func(int) error { calls++; return errBroken })
	// One more piece may have been waiting for the worker already.
	if !errors.Is(err, errBroken) || calls > 2 {
		t.Errorf("got %v after %d calls", err, calls)
	}
}

func TestAnInterruptionGoesBeforeTheErrorsItCauses(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := ForEach(ctx, 1, 3, func(int) error { cancel(); return errBroken }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestGuard(t *testing.T) {
	if err := Guard(func() error { return errBroken }); !errors.Is(err, errBroken) {
		t.Errorf("an error becomes %v", err)
	}
	if err := Guard(func() error { panic("no such kind") }); err == nil || err.Error() != "internal error: no such kind" {
		t.Errorf("a panic becomes %v", err)
	}
}

func TestClockRemembersAFitThatRanOutOfTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { //nolint:thelper // this is the test's body
		fitFor := func(c *Clock, d time.Duration) (cause error) {
			c.Run(t.Context(), func(ctx context.Context) {
				time.Sleep(d)
				cause = context.Cause(ctx)
			})
			return cause
		}
		unlimited, clock := &Clock{}, &Clock{Limit: time.Minute}
		if cause := fitFor(unlimited, time.Hour); cause != nil || unlimited.Late {
			t.Errorf("with no limit: %v", cause)
		}
		if cause := fitFor(clock, 59*time.Second); cause != nil || clock.Late {
			t.Errorf("in time: %v", cause)
		}
		if cause := fitFor(clock, 61*time.Second); cause == nil || cause.Error() != "it passed the time limit of 1m0s" || !clock.Late {
			t.Errorf("too late: %v", cause)
		}
		if cause := fitFor(clock, time.Second); cause != nil || !clock.Late {
			t.Errorf("after a late fit: %v, and Late is %v", cause, clock.Late)
		}
	})
}
