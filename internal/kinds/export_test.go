package kinds

import (
	"testing"

	"congener/internal/fit"
	"congener/internal/vle"
)

// ProblemOf returns the problem of an activity model that a request makes.
func ProblemOf(tb testing.TB, r Request) *fit.Regression {
	tb.Helper()
	var problem *fit.Regression
	var failure *vle.Failure
	if Of(r.Pool.Kind).Trace {
		problem, _, failure = diluteProblem(tb.Context(), &r)
	} else {
		problem, _, failure = finiteProblem(&r, nil)
	}
	if failure != nil {
		tb.Fatal(failure)
	}
	return problem
}

// Register adds a kind for the length of a test.
func Register(tb testing.TB, kind *Kind) {
	tb.Helper()
	all = append(all, kind)
	tb.Cleanup(func() { all = all[:len(all)-1] })
}
