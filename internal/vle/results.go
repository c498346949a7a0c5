package vle

import (
	"slices"

	"congener/internal/lists"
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
	Set *Dataset
	// Finding says what the run saw.
	Finding string
	// Answer says in words what Line does.
	Answer string
	// Line goes into pipeline.yaml under the key Under or, if that is empty, at the top level.
	Under, Line string
}

// Results is everything that a run, or one system of it, finds.
type Results struct {
	Compounds   []UsedCompound    // ordered by name
	Datasets    []*Dataset        // with every row that was read, whatever became of it
	Comparisons Comparisons       // of the pair rule
	Verdicts    []Verdict         // one for each set and consistency test
	Ratios      []ActivityRatio   // for the figures of the area tests
	Areas       []AreaInterval    // of the PR/KM test
	Fits        []*Fit            // those that failed too, and the given models that were only scored
	Groups      []GroupFit        // of a refit
	Families    []FamilyDeviation // of the equations of state
	Problems    []Problem
	// Questions are what a curator should decide, the gravest first.
	Questions []Question
	// shelved holds a function for each piece of the comparisons that is on the disk. Outputs use AllComparisons.
	shelved []func() []Comparison
}

// ShelveComparisons drops the comparisons from memory. Each of the fetches reads one piece of them back.
func (r *Results) ShelveComparisons(fetches []func() []Comparison) {
	r.Comparisons, r.shelved = nil, append(r.shelved, fetches...)
}

// AllComparisons yields the comparisons in memory, even if there are none, and then each piece that is on the disk.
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
// Compounds, Families and Questions are not added, since only a concluded run has them.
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
	all := slices.Clone(sets)
	place := make(map[string]int, len(sets))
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

// join concatenates one field of all the results into that field of the first, in a single allocation.
func join[S ~[]T, T any](all []*Results, field func(*Results) *S) {
	parts := lists.Map(all, func(r *Results) S { return *field(r) })
	*field(all[0]) = slices.Concat(parts...)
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
	return lists.Count(r.Problems, func(p Problem) bool { return p.Severity == severity })
}

// SortProblems orders the problems by place, and drops repeats.
func (r *Results) SortProblems() {
	slices.SortStableFunc(r.Problems, compareProblems)
	r.Problems = slices.Compact(r.Problems)
}
