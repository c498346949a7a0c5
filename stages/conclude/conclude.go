// Package conclude is the last stage. It adds to a run's results what only all its systems together can tell,
// and lists the questions that a curator must decide.
package conclude

import (
	"fmt"
	"slices"

	"congener/internal/highpressure"
	"congener/internal/vle"
)

// Run returns the results of a whole run with what no single pool can tell: the recommended
// equations of state, their deviations by family, the fits that lead, the check of the compounds,
// the short citations and the questions for a curator.
func Run(results *vle.Results, compounds []*vle.Compound) *vle.Results {
	concluded := *results
	concluded.Fits = make([]*vle.Fit, len(results.Fits))
	for i, f := range results.Fits {
		concluded.Fits[i] = new(*f)
	}
	for _, f := range highpressure.Recommended(concluded.Fits) {
		f.Recommended = true
	}
	markLeading(concluded.Fits)
	concluded.Families = highpressure.Families(concluded.Fits)
	used, problems := checkCompounds(compounds)
	concluded.Compounds, concluded.Problems = used, slices.Concat(results.Problems, problems)
	concluded.Datasets = vle.Cited(results.Datasets)
	concluded.Questions = questions(&concluded)
	return &concluded
}

// markLeading marks each recommended fit and, where nothing was fitted or recommended, all the predictions.
func markLeading(fits []*vle.Fit) {
	subject := func(f *vle.Fit) string { return fmt.Sprint(f.Kind, f.Components, f.NPoints > 0) }
	fitted := map[string]bool{}
	for _, f := range fits {
		if f.FittedHere() && !f.ForComparisonOnly || f.Recommended {
			fitted[subject(f)] = true
		}
	}
	for _, f := range fits {
		f.InSummary = f.Recommended || !fitted[subject(f)] && f.Failure == nil && f.DatasetID == "" && !f.ForComparisonOnly
	}
}
