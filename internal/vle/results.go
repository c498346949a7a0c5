package vle

import (
	"slices"
)

// UsedCompound is a compound of a run, with the vapor pressure that its fits use.
type UsedCompound struct {
	*Compound
	// MissAtBoilingPercent is by how much that equation misses 1 atm at the normal boiling point.
	MissAtBoilingPercent Opt
}

// Question is something in the results that needs a curator's decision, with one way to settle it.
type Question struct {
	Components []Component
	// Set is nil for a question about the whole system.
	Set     *Dataset
	Finding string
	// Answer says in words what Line does. Line goes into pipeline.yaml, under the key Under.
	Answer, Under, Line string
}

// Results is everything that a run, or one system of it, finds.
type Results struct {
	Compounds   []UsedCompound // by name
	Datasets    []*Dataset
	Comparisons Comparisons
	Verdicts    []Verdict
	Ratios      []ActivityRatio
	Areas       []AreaInterval
	Fits        []*Fit
	Groups      []GroupFit
	Families    []FamilyDeviation
	Problems    []Problem
	// Questions are what a curator should decide, the gravest first.
	Questions []Question
	// shelved fetch further comparisons, which are not in memory. Outputs read both through AllComparisons.
	shelved []func() []Comparison
}

// ShelveComparisons forgets the comparisons, which the fetches bring back piece by piece.
func (r *Results) ShelveComparisons(fetches []func() []Comparison) {
	r.Comparisons, r.shelved = nil, append(r.shelved, fetches...)
}

// AllComparisons yields them in pieces, of which there is at least one.
func (r *Results) AllComparisons(yield func([]Comparison) bool) {
	if !yield(r.Comparisons) {
		return
	}
	for _, fetch := range r.shelved {
		if !yield(fetch()) {
			return
		}
	}
}

// Add appends the records of others. A data set takes the place of an earlier version of itself.
func (r *Results) Add(others ...*Results) {
	all := append([]*Results{r}, others...)
	var sets []*Dataset
	for _, other := range others {
		sets = append(sets, other.Datasets...)
	}
	r.Datasets = merged(r.Datasets, sets)
	join(all, func(r *Results) *Comparisons { return &r.Comparisons })
	join(all, func(r *Results) *[]func() []Comparison { return &r.shelved })
	join(all, func(r *Results) *[]Verdict { return &r.Verdicts })
	join(all, func(r *Results) *[]AreaInterval { return &r.Areas })
	join(all, func(r *Results) *[]GroupFit { return &r.Groups })
	join(all, func(r *Results) *[]ActivityRatio { return &r.Ratios })
	join(all, func(r *Results) *[]*Fit { return &r.Fits })
	join(all, func(r *Results) *[]Problem { return &r.Problems })
}

// merged returns the sets, each in its newer version if there is one, and then the newer ones that they lack.
func merged(sets, newer []*Dataset) []*Dataset {
	all, place := slices.Clone(sets), make(map[string]int, len(sets))
	for i, set := range sets {
		place[set.ID] = i
	}
	for _, set := range newer {
		if i, known := place[set.ID]; known {
			all[i] = set
		} else {
			all = append(all, set)
		}
	}
	return all
}

// Updated returns the sets, each in its newer version if there is one.
func Updated(sets, newer []*Dataset) []*Dataset { return merged(sets, newer)[:len(sets)] }

// join gives the first of the results one list of them all, in a single allocation.
func join[S ~[]T, T any](all []*Results, list func(*Results) *S) {
	lists := make([]S, len(all))
	for i, r := range all {
		lists[i] = *list(r)
	}
	*list(all[0]) = slices.Concat(lists...)
}

// CountPoints returns how many points have the status.
func (r *Results) CountPoints(status PointStatus) int {
	n := 0
	for _, d := range r.Datasets {
		n += d.Count(status)
	}
	return n
}

// CountProblems returns how many problems have the severity.
func (r *Results) CountProblems(severity Severity) int {
	n := 0
	for _, p := range r.Problems {
		if p.Severity == severity {
			n++
		}
	}
	return n
}

// SortProblems orders the problems by place, and drops repeats.
func (r *Results) SortProblems() {
	slices.SortStableFunc(r.Problems, compareProblems)
	r.Problems = slices.Compact(r.Problems)
}
