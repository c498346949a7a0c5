// Package lists has the few operations on slices that the standard library lacks. None changes the slice that it is given.
package lists

import (
	"cmp"
	"slices"
)

// Filter returns a new slice with the items that are wanted, in their order. It is nil if none is.
func Filter[S ~[]T, T any](items S, wanted func(T) bool) S {
	var kept S
	for _, item := range items {
		if wanted(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// All reports whether every item meets the condition. It is true of no items.
func All[T any](items []T, condition func(T) bool) bool {
	for _, item := range items {
		if !condition(item) {
			return false
		}
	}
	return true
}

// Count returns how many items meet the condition.
func Count[T any](items []T, condition func(T) bool) int {
	count := 0
	for _, item := range items {
		if condition(item) {
			count++
		}
	}
	return count
}

// Map returns what convert makes of each item. The result is never nil.
func Map[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// Median returns the middle value, or the mean of the two middle ones. It is 0 for no values.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	lower, upper := MiddlePair(values, cmp.Compare[float64])
	return (lower + upper) / 2
}

// UpperMedian returns the middle value, or the greater of the two middle ones, so that it is always one of the values.
// There must be at least one.
func UpperMedian(values []float64) float64 {
	_, upper := MiddlePair(values, cmp.Compare[float64])
	return upper
}

// MiddlePair returns the two middle items in the order of compare; for an odd count they are the same one.
// Equal items keep their order. There must be at least one.
func MiddlePair[T any](items []T, compare func(a, b T) int) (lower, upper T) {
	sorted := slices.Clone(items)
	slices.SortStableFunc(sorted, compare)
	return sorted[(len(sorted)-1)/2], sorted[len(sorted)/2]
}
