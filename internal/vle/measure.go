package vle

import (
	"cmp"
	"math"
)

// Opt is a number that may be missing. The zero value is missing.
type Opt struct {
	V  float64
	OK bool // V is known
}

// Some returns v as an Opt; a value that is not finite counts as missing.
func Some(v float64) Opt {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return Opt{}
	}
	return Opt{V: v, OK: true}
}

// Or returns the value, or fallback if it is missing.
func (o Opt) Or(fallback float64) float64 {
	if o.OK {
		return o.V
	}
	return fallback
}

// Compare orders missing values first.
func (o Opt) Compare(other Opt) int { return cmp.Compare(o.Or(math.Inf(-1)), other.Or(math.Inf(-1))) }

// Measure is a value with its standard uncertainty; either may be missing.
type Measure struct {
	Opt
	U Opt // the standard uncertainty, in the unit of the value
}

// Exact returns a measure with no stated uncertainty.
func Exact(v float64) Measure { return Measure{Opt: Some(v)} }

// Expanded returns the expanded uncertainty, with the coverage factor k = 2. It is missing if the value is.
func (m Measure) Expanded() Opt { return Opt{V: 2 * m.U.V, OK: m.U.OK && m.OK} }

// Interval is a closed range. Many records use the zero value for a range that is not known.
type Interval struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

// Span returns the range of f over items, which must not be empty.
func Span[T any](items []T, f func(T) float64) Interval {
	span := Interval{Min: math.Inf(1), Max: math.Inf(-1)}
	for _, item := range items {
		v := f(item)
		span.Min, span.Max = min(span.Min, v), max(span.Max, v)
	}
	return span
}

// Contains reports whether v lies within the range.
func (i Interval) Contains(v float64) bool { return i.Min <= v && v <= i.Max }

// Distance returns how far v lies outside the range.
func (i Interval) Distance(v float64) float64 { return max(0, i.Min-v, v-i.Max) }

// Width returns Max − Min.
func (i Interval) Width() float64 { return i.Max - i.Min }

// Low returns Min. It is missing if it is not finite, or if the range is the zero value.
func (i Interval) Low() Opt { return Opt{V: i.Min, OK: i != Interval{} && Some(i.Min).OK} }

// High returns Max. It is missing if it is not finite, or if the range is the zero value.
func (i Interval) High() Opt { return Opt{V: i.Max, OK: i != Interval{} && Some(i.Max).OK} }

// Thinned returns at most so many of the items, evenly spaced, and with both ends. The limit must be at least 2.
func Thinned[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	few := make([]T, most)
	for i := range few {
		few[i] = items[i*(len(items)-1)/(most-1)]
	}
	return few
}
