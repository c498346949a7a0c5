package outputs

import (
	"fmt"
	"maps"
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// tally is a line of the summary: a count, and what was counted. Only the first line of a topic names that topic.
type tally struct {
	topic string
	count int
	what  string
}

func (t tally) isNonzero() bool { return t.count > 0 }

// summaryView is the first sheet of the workbook.
func summaryView(r *vle.Results) *view {
	points := allPoints(r)
	underTopic := func(topic string, tallies []tally) []tally {
		tallies[0].topic = topic
		return tallies
	}
	rows := slices.Concat(
		underTopic("What went in", inputTallies(r, points)),
		underTopic("What was rejected", rejectionTallies(r, points)),
		underTopic("What to look at", cautionTallies(r)))
	const note = "What went in, what was rejected, and what to look at. The fit to use for each system is under Recommended."
	return newView("Summary", note, rows, []column[tally]{
		textColumn("Topic", func(t tally) string { return t.topic }),
		integerColumn("Number", func(t tally) int { return t.count }),
		textColumn("Of what", func(t tally) string { return t.what }),
	})
}

func inputTallies(r *vle.Results, points []vle.Sample) []tally {
	return []tally{
		{count: len(sourcesOf(r)), what: "sources"},
		{count: len(r.Datasets), what: "data sets"},
		{count: len(points), what: "points"},
		{count: r.CountPoints(vle.Accepted), what: "of them accepted"},
		{count: r.CountPoints(vle.Incomplete), what: "of them incomplete, such as a solute not detected"},
	}
}

func rejectionTallies(r *vle.Results, points []vle.Sample) []tally {
	tallies := []tally{{count: r.CountPoints(vle.Rejected), what: "points, listed under Rejected points"}}
	byRule := map[vle.Rule]int{}
	for _, p := range points {
		if p.Status == vle.Rejected {
			byRule[p.Rule]++
		}
	}
	for _, rule := range slices.Sorted(maps.Keys(byRule)) {
		tallies = append(tallies, tally{count: byRule[rule], what: fmt.Sprintf("of them by the rule %q", rule)})
	}
	if excluded := excludedSets(r); len(excluded) > 0 {
		tallies = append(tallies, tally{count: len(excluded), what: "sets left out of the fits: " + abridgedList(excluded)})
	}
	return tallies
}

// cautionTallies counts the problems, the questions and each flag of the recommended fits, as far as there are any.
func cautionTallies(r *vle.Results) []tally {
	tallies := []tally{
		{count: r.CountProblems(vle.Error), what: "errors: input that could not be used, listed under Problems"},
		{count: len(r.Questions), what: "questions for a curator, listed under To decide"},
		{count: r.CountProblems(vle.Warning), what: "warnings, listed under Problems"},
	}
	fits := summaryFits(r)
	for _, m := range flagMeanings {
		flagged := lists.Filter(fits, func(f *vle.Fit) bool { return f.Has(m.flag) })
		what := fmt.Sprintf("of the systems, where %s: %s", m.meaning, abridgedList(lists.Map(flagged, systemName)))
		tallies = append(tallies, tally{count: len(flagged), what: what})
	}
	tallies = lists.Filter(tallies, tally.isNonzero)
	if len(tallies) == 0 {
		return []tally{{count: 0, what: "problems or flags"}}
	}
	return tallies
}

const questionsNote = "The gravest first. " +
	"Each line of pipeline.yaml is one way to settle its question: give your own reason, and run again. " +
	"The other action, keep or reject, settles it the other way."

func questionsView(r *vle.Results) *view {
	type row = vle.Question
	shorten := shortCitations(r)
	isAboutSet := func(q row) bool { return q.Set != nil }
	return newView("To decide", questionsNote, r.Questions, []column[row]{
		textColumn("System", func(q row) string { return vle.Names(q.Components) }),
		textColumn("Set", func(q row) string { return setName(q.Set) }).onlyIf(isAboutSet),
		textColumn("Finding", func(q row) string { return shorten.Replace(q.Finding) }),
		textColumn("To settle it", func(q row) string { return q.Answer }),
		textColumn("Under", func(q row) string { return q.Under }),
		textColumn("Line", func(q row) string { return q.Line }),
	})
}
