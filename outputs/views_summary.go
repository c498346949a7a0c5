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
	add(look, len(r.Questions), "questions for a curator, listed under To decide")
	add(look, r.CountProblems(vle.Warning), "warnings, listed under Problems")
	for _, advice := range flagMeanings {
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
	return newView("Recommended", "For each system the fit to use or, where nothing was fitted, the predictions. A left-out source is predicted by a fit without it, in α12 or in P."+flagsNote(fits...),
		fits, fitLabels(nil), []column[row]{vaporColumn(fits), integer("Points", "", func(f row) int { return f.NPoints }), words("Mean deviation", headline)},
		leftOutColumns(), []column[row]{words("Class", func(f row) string { return strings.TrimPrefix(className(f), "-") }), flagsColumn()})
}

const questionsNote = "The gravest first. Each line of pipeline.yaml is one way to settle its question: give your own reason, and run again. " +
	"The other action, keep or reject, settles it the other way."

func questionsView(r *vle.Results) *view {
	type row = vle.Question
	cite := shortCitations(r)
	return newView("To decide", questionsNote, r.Questions, []column[row]{
		words("System", func(q row) string { return vle.Names(q.Components) }),
		words("Set", func(q row) string {
			if q.Set == nil {
				return ""
			}
			return setName(q.Set)
		}),
		words("Finding", func(q row) string { return cite.Replace(q.Finding) }), words("To settle it", func(q row) string { return q.Answer }),
		words("Under", func(q row) string { return q.Under }), words("Line", func(q row) string { return q.Line }),
	})
}
