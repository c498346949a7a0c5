package kinds

import (
	"testing"

	"congener/internal/fit"
	"congener/internal/vle"
)

// RegressionOf returns the regression of an activity model that a request makes.
func RegressionOf(tb testing.TB, r Request) *fit.Regression {
	tb.Helper()
	var regression *fit.Regression
	var failure *vle.Failure
	if Of(r.Pool.Kind).Trace {
		regression, _, failure = diluteRegression(tb.Context(), &r)
	} else {
		regression, _, failure = finiteRegression(&r, nil)
	}
	if failure != nil {
		tb.Fatal(failure)
	}
	return regression
}

// Register adds a kind for the length of a test.
func Register(tb testing.TB, kind *Kind) {
	tb.Helper()
	all = append(all, kind)
	tb.Cleanup(func() { all = all[:len(all)-1] })
}
