package vle

import (
	"cmp"
	"slices"
)

// Comparison is the pair rule's look at two points of different sources.
type Comparison struct {
	Components []Component
	X          float64 // x2 of a dilute pair, else x1
	A, B       Member
	// The differences are in percent of the denominator that the settings choose.
	K1Percent, Alpha12Percent Opt
	Agree                     bool
	// Rejected is "a" or "b" if the rule rejected that member.
	Rejected    string
	NeedsReview bool
}

// Member is one point of a Comparison.
type Member struct {
	Origin
	DatasetID, Source string
	K1, Alpha12       Opt
}

// Results is everything that a run, or one system of it, finds.
type Results struct {
	Compounds   []*Compound // by name
	Datasets    []*Dataset
	Comparisons []Comparison
	Verdicts    []Verdict
	Ratios      []ActivityRatio
	Areas       []AreaInterval
	Fits        []*Fit
	Groups      []GroupFit
	Families    []FamilyDeviation
	Problems    []Problem
}

// Add appends other's records.
func (r *Results) Add(other *Results) {
	r.Datasets = append(r.Datasets, other.Datasets...)
	r.Comparisons = append(r.Comparisons, other.Comparisons...)
	r.Verdicts = append(r.Verdicts, other.Verdicts...)
	r.Areas = append(r.Areas, other.Areas...)
	r.Groups = append(r.Groups, other.Groups...)
	r.Ratios = append(r.Ratios, other.Ratios...)
	r.Fits = append(r.Fits, other.Fits...)
	r.Problems = append(r.Problems, other.Problems...)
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

// Use lists a compound among those of the run, in the place of any earlier version of it.
func (r *Results) Use(c *Compound) {
	i, found := slices.BinarySearchFunc(r.Compounds, c, func(a, b *Compound) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.CAS, b.CAS)) })
	if found {
		r.Compounds[i] = c
	} else {
		r.Compounds = slices.Insert(r.Compounds, i, c)
	}
}
