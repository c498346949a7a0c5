// Package conclude is the last stage. It adds to a run's results what only all its systems together can tell,
// and lists the questions that a curator must decide. Start with [Run].
package conclude

import (
	"fmt"
	"slices"

	"congener/internal/highpressure"
	"congener/internal/lists"
	"congener/internal/vle"
)

// Run returns the results of a whole run with what no single pool can tell: the recommended equations of state and
// their deviations by family, the fits for the summary, the check of the compounds, the short citations and the
// questions for a curator. It leaves the results that it is given as they are.
func Run(results *vle.Results, compounds []*vle.Compound) *vle.Results {
	// The fits are copied, since they are about to be marked.
	concluded := *results
	concluded.Fits = lists.Map(results.Fits, func(f *vle.Fit) *vle.Fit { return new(*f) })
	for _, f := range highpressure.Recommended(concluded.Fits) {
		f.Recommended = true
	}
	markForSummary(concluded.Fits)
	concluded.Families = highpressure.Families(concluded.Fits)

	used, problems := checkCompounds(compounds)
	concluded.Compounds = used
	concluded.Problems = slices.Concat(results.Problems, problems)

	// The questions come last, since they ask about the recommended fits and point to the cited sets.
	concluded.Datasets = vle.Cited(results.Datasets)
	concluded.Questions = questions(&concluded)
	return &concluded
}

// markForSummary sets InSummary on each recommended fit. For a system with nothing fitted or recommended, it sets it
// on all the given models that could be evaluated.
func markForSummary(fits []*vle.Fit) {
	// A prediction that the configuration asks for has no points. It is shown even if the same compounds have a fit.
	groupOf := func(f *vle.Fit) string { return fmt.Sprint(f.Kind, f.Components, f.NPoints > 0) }
	hasOwnFit := map[string]bool{}
	for _, f := range fits {
		// A failed fit counts too: a given model in its place would hide that the data could not be fitted.
		isOwnFit := f.FittedHere() && !f.ForComparisonOnly
		if isOwnFit || f.Recommended {
			hasOwnFit[groupOf(f)] = true
		}
	}
	for _, f := range fits {
		canStandForSystem := f.Failure == nil && f.DatasetID == "" && !f.ForComparisonOnly
		shownInstead := canStandForSystem && !hasOwnFit[groupOf(f)]
		f.InSummary = f.Recommended || shownInstead
	}
}
