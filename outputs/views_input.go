package outputs

import (
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

// This file has the views of what a run was given: its sources, the problems of its input, and its settings.

// source is a publication or a file, with counts of what it gave.
type source struct {
	name, shortCitation    string
	files                  []string
	sets, points, accepted int
}

// sourcesOf lists the sources in the order of their first sets.
func sourcesOf(r *vle.Results) []*source {
	bySource := groupBy(r.Datasets, func(set *vle.Dataset) string { return set.Source })
	return lists.Map(bySource, func(sets []*vle.Dataset) *source {
		s := &source{name: sets[0].Source, shortCitation: sets[0].Cite(), sets: len(sets)}
		for _, set := range sets {
			s.points += len(set.Points)
			s.accepted += set.Count(vle.Accepted)
			if !slices.Contains(s.files, set.File) {
				s.files = append(s.files, set.File)
			}
		}
		return s
	})
}

func sourcesView(r *vle.Results) *view {
	type row = *source
	return newView("Sources", "Where the points come from.", sourcesOf(r), []column[row]{
		textColumn("Cited as", func(s row) string { return s.shortCitation }),
		textColumn("Source", func(s row) string { return s.name }),
		textColumn("DOI", func(s row) string { return vle.DOI(s.name) }),
		integerColumn("Sets", func(s row) int { return s.sets }),
		integerColumn("Points", func(s row) int { return s.points }),
		integerColumn("Accepted", func(s row) int { return s.accepted }),
		textColumn("Files", func(s row) string { return strings.Join(s.files, "; ") }),
	})
}

// shortCitations returns a replacer that puts each source's short citation in the place of its full name within a text.
func shortCitations(r *vle.Results) *strings.Replacer {
	// The longest names go first, since one may begin with another.
	sources := sourcesOf(r)
	slices.SortStableFunc(sources, func(a, b *source) int { return len(b.name) - len(a.name) })
	var oldAndNew []string
	for _, s := range sources {
		if s.shortCitation != s.name {
			oldAndNew = append(oldAndNew, s.name, s.shortCitation)
		}
	}
	return strings.NewReplacer(oldAndNew...)
}

var severityTones = map[vle.Severity]tone{vle.Error: bad, vle.Info: faint}

func problemsView(problems []vle.Problem) *view {
	type row = vle.Problem
	severityTone := func(p row) tone { return severityTones[p.Severity] }
	const note = "An error is input that could not be used; a warning, something that was used but deserves a look."
	return newView("Problems", note, problems,
		[]column[row]{
			textColumn("Severity", func(p row) vle.Severity { return p.Severity }).withTone(severityTone),
			textColumn("Message", func(p row) string { return p.Message }),
		},
		placeColumns(func(p row) vle.Origin { return p.Origin }),
		[]column[row]{textColumn("Column", func(p row) string { return p.Column })})
}

func settingsView(report *Report) *view {
	type row = [2]string
	return newView("Settings", "The settings in force in congener "+report.Version+".", report.Settings, []column[row]{
		textColumn("Key", func(setting row) string { return setting[0] }),
		textColumn("Value", func(setting row) string { return setting[1] }),
	})
}
