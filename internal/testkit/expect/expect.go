// Package expect holds the plainest assertions of the tests. It imports nothing of the project, so any package can use it.
package expect

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

// Equal fails the test unless the two values are deeply equal.
func Equal[T any](tb testing.TB, name string, got, want T) {
	tb.Helper()
	if !reflect.DeepEqual(got, want) {
		tb.Errorf("%s = %+v, want %+v", name, got, want)
	}
}

// Same fails the test unless got == want. Unlike Equal, it tells two pointers apart.
func Same[T comparable](tb testing.TB, name string, got, want T) {
	tb.Helper()
	if got != want {
		tb.Errorf("%s = %+v, want %+v", name, got, want)
	}
}

// List fails the test unless got holds exactly the wanted items, in their order.
func List[T comparable](tb testing.TB, name string, got []T, want ...T) {
	tb.Helper()
	if !slices.Equal(got, want) {
		tb.Errorf("%s = %+v, want %+v", name, got, want)
	}
}

// Error fails the test unless there is an error whose message contains the given part.
func Error(tb testing.TB, err error, part string) {
	tb.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		tb.Errorf("the error is %v, want one with %q", err, part)
	}
}
