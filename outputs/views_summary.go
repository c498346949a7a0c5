package outputs

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"congener/internal/vle"
)

// remark is a line of the summary.
type remark struct {
	topic string
	count int
	what  string
}

// flagAdvice says in words what each flag that deserves a look means.
var flagAdvice = []struct {
	flag vle.Flag
	what string
}{
	{vle.FlagPoorFit, "the fit misses its points by far more than measurements usually scatter"},
	{vle.FlagUnphysicalPair, "a pair splits, or has a γ at infinite dilution, that no data justify"},
	{vle.FlagCannotSplit, "the data demand two liquids, which the model cannot give"},
	{vle.FlagConflict, "no one set of parameters describes all the kinds of data; see Problems"},
	{vle.FlagNoVLE, "no vapor-liquid equilibrium was measured, so its bubble points are unchecked predictions"},
	{vle.FlagIdealVapor, "the vapor is taken as ideal at a pressure where it is not"},
	{vle.FlagNeedsReview, "a point or a set is in doubt; see Points to review, and Problems"},
	{vle.FlagOnBound, "a parameter rests on its bound"},
	{vle.FlagLiquidSplit, "the model liquid splits in two"},
	{vle.FlagFewPoints, "too few points for the number of parameters"},
	{vle.FlagUndetermined, "the data fix the curve, but not every parameter"},
	{vle.FlagExtrapolatedPsat, "a vapor pressure is used outside its range"},
	{vle.FlagLimitedTemperatures, "the fit holds only at the temperatures of the input's own pure points or data"},
	{vle.FlagOffAtBoilingPoint, "a vapor pressure misses the boiling point by over 10%"},
	{vle.FlagIdealAcidVapor, "an acid is taken without its dimer"},
	{vle.FlagSuspect, "published parameters are suspect; see Problems"},
	{vle.FlagUnsolved, "the model has one phase at some measured points"},
	{vle.FlagDoubtful, "a published value could not be read with certainty"},
	{vle.FlagNotConverged, "the search did not converge"},
}

func some(names []string) string {
	const most = 5
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], "; "), len(names)-most)
	}
	return strings.Join(names, "; ")
}

func summaryView(r *vle.Results) *view {
	const input, rejected, look = "What went in", "What was rejected", "What to look at"
	points, byRule := allPoints(r), map[vle.Rule]int{}
	for _, p := range points {
		if p.Status == vle.Rejected {
			byRule[p.Rule]++
		}
	}
	remarks := []remark{
		{input, len(sourcesOf(r)), "sources"}, {input, len(r.Datasets), "data sets"}, {input, len(points), "points"},
		{input, r.CountPoints(vle.Accepted), "of them accepted"}, {input, r.CountPoints(vle.Incomplete), "of them incomplete, such as a solute not detected"},
		{rejected, r.CountPoints(vle.Rejected), "points, listed under Rejected points"},
	}
	add := func(topic string, count int, what string) {
		if count > 0 {
			remarks = append(remarks, remark{topic, count, what})
		}
	}
	for _, rule := range slices.Sorted(maps.Keys(byRule)) {
		add(rejected, byRule[rule], fmt.Sprintf("of them by the rule %q", rule))
	}
	excluded := excludedSets(r)
	add(rejected, len(excluded), "sets left out of the fits: "+some(excluded))
	before := len(remarks)
	add(look, r.CountProblems(vle.Error), "errors: input that could not be used, listed under Problems")
	add(look, r.CountProblems(vle.Warning), "warnings, listed under Problems")
	for _, advice := range flagAdvice {
		var names []string
		for _, f := range where(leadingFits(r), func(f *vle.Fit) bool { return slices.Contains(f.Flags, advice.flag) }) {
			names = append(names, systemName(f))
		}
		add(look, len(names), fmt.Sprintf("of the systems, where %s: %s", advice.what, some(names)))
	}
	if len(remarks) == before {
		remarks = append(remarks, remark{look, 0, "problems or flags"})
	}
	for i := len(remarks) - 1; i > 0; i-- {
		if remarks[i].topic == remarks[i-1].topic {
			remarks[i].topic = ""
		}
	}
	return newView("Summary", "What went in, what was rejected, and what to look at. The fit to use for each system is under Recommended.", remarks, []column[remark]{
		words("Topic", func(r remark) string { return r.topic }), integer("Number", "", func(r remark) int { return r.count }), words("Of what", func(r remark) string { return r.what }),
	})
}

func recommendedView(r *vle.Results) *view {
	type row = *vle.Fit
	fits := leadingFits(r)
	return newView("Recommended", "For each system the fit to use or, where nothing was fitted, the predictions. A left-out source is predicted by a fit without it, in α12 or in P.",
		fits, fitLabels(nil), []column[row]{vaporColumn(fits), integer("Points", "", func(f row) int { return f.NPoints }), words("Mean deviation", headline)},
		leftOutColumns(), []column[row]{words("Class", func(f row) string { return strings.TrimPrefix(className(f), "-") }), flagsColumn()})
}
