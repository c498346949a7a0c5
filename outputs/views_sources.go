package outputs

import (
	"slices"
	"strings"

	"congener/internal/vle"
)

// source is a citation, with what it gave.
type source struct {
	name, citation           string
	files                    []string
	sets, points, pointsKept int
}

func sourcesOf(r *vle.Results) []*source {
	var sources []*source
	byName := map[string]*source{}
	for _, set := range r.Datasets {
		if byName[set.Source] == nil {
			byName[set.Source] = &source{name: set.Source, citation: set.Cite()}
			sources = append(sources, byName[set.Source])
		}
		s := byName[set.Source]
		s.sets, s.points, s.pointsKept = s.sets+1, s.points+len(set.Points), s.pointsKept+set.Count(vle.Accepted)
		if !slices.Contains(s.files, set.File) {
			s.files = append(s.files, set.File)
		}
	}
	return sources
}

func sourcesView(r *vle.Results) *view {
	type row = *source
	return newView("Sources", "Where the points come from.", sourcesOf(r), []column[row]{
		words("Cited as", func(s row) string { return s.citation }), words("Source", func(s row) string { return s.name }), words("DOI", func(s row) string { return vle.DOI(s.name) }),
		integer("Sets", "", func(s row) int { return s.sets }), integer("Points", "", func(s row) int { return s.points }),
		integer("Accepted", "", func(s row) int { return s.pointsKept }), words("Files", func(s row) string { return strings.Join(s.files, "; ") }),
	})
}

// shortCitations puts each source's short citation in its place within a text.
func shortCitations(r *vle.Results) *strings.Replacer {
	var pairs []string
	// The longest go first, since one source may begin with another.
	for _, s := range slices.SortedStableFunc(slices.Values(sourcesOf(r)), func(a, b *source) int { return len(b.name) - len(a.name) }) {
		if s.citation != s.name {
			pairs = append(pairs, s.name, s.citation)
		}
	}
	return strings.NewReplacer(pairs...)
}
