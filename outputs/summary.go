package outputs

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"congener/internal/lists"
	plain "congener/internal/text"
	"congener/internal/vle"
)

// mostListed keeps the summary short for a whole literature.
const mostListed = 50

// WriteSummary prints what went in, what was kept, and each system's recommended fit.
func WriteSummary(w io.Writer, r *vle.Results, folder string) error {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, %s\n", vle.Count(len(r.Datasets), "data set"), pointCounts(r))
	if fits := summaryFits(r); len(fits) > 0 {
		b.WriteString("\n" + listFits(mixturesFirst(fits, func(f *vle.Fit) []vle.Component { return f.Components })))
	}
	if excluded := excludedSets(r); len(excluded) > 0 {
		fmt.Fprintf(&b, "\nLeft out of the fits: %s\n", Printable(abridgedList(excluded)))
	}
	if len(r.Questions) > 0 {
		fmt.Fprintf(&b, "\nThe report lists %s under \"To decide\".\n", vle.Count(len(r.Questions), "question"))
	}
	_, err := fmt.Fprintf(w, "%s\n%s. Results are in %s\n", b.String(), problemCounts(r), folder)
	return err
}

// summaryFits returns each system's recommended fit or, where nothing was fitted, all its predictions.
func summaryFits(r *vle.Results) []*vle.Fit {
	return lists.Filter(r.Fits, func(f *vle.Fit) bool { return f.InSummary })
}

// mixturesFirst returns the items of mixtures and then those of pure compounds, each in their order. A list that is
// cut short then shows the mixtures, for which the vapor pressures are mostly only a means.
func mixturesFirst[T any](items []T, componentsOf func(T) []vle.Component) []T {
	isPure := func(item T) bool { return len(componentsOf(item)) == 1 }
	isMixture := func(item T) bool { return !isPure(item) }
	return slices.Concat(lists.Filter(items, isMixture), lists.Filter(items, isPure))
}

// listFits returns an aligned table with a line for each of the first mostListed fits.
func listFits(fits []*vle.Fit) string {
	lines := [][]string{{"system", "points", "model", "objective", "mean deviation", "class", "flags"}}
	for _, f := range fits[:min(len(fits), mostListed)] {
		lines = append(lines, []string{
			Printable(systemName(f)),
			fmt.Sprint(f.NPoints),
			Printable(modelName(f)),
			cmp.Or(string(f.Objective), "-"),
			describeDeviations(f),
			cmp.Or(className(f), "-"),
			joinFlags(f.Flags, ", "),
		})
	}
	listed := plain.Align(lines)
	if more := len(fits) - mostListed; more > 0 {
		listed += fmt.Sprintf("... and %d more\n", more)
	}
	return listed
}

// excludedSets names each set that is left out, with its reason but not the advice that follows it.
func excludedSets(r *vle.Results) []string {
	var names []string
	for _, set := range mixturesFirst(r.Datasets, func(set *vle.Dataset) []vle.Component { return set.Components }) {
		if set.Excluded == "" {
			continue
		}
		reason := cmp.Or(set.ExcludedInBrief, set.Excluded)
		names = append(names, fmt.Sprintf("%s, %s (%s)", mixtureName(set.Components), kindAndCondition(set), reason))
	}
	return names
}

func pointCounts(r *vle.Results) string {
	accepted := r.CountPoints(vle.Accepted)
	rejected := r.CountPoints(vle.Rejected)
	incomplete := r.CountPoints(vle.Incomplete)
	all := vle.Count(accepted+rejected+incomplete, "point")
	return fmt.Sprintf("%s: %d kept, %d rejected, %d incomplete", all, accepted, rejected, incomplete)
}

func problemCounts(r *vle.Results) string {
	return vle.Count(r.CountProblems(vle.Error), "error") + " and " + vle.Count(r.CountProblems(vle.Warning), "warning")
}
