package outputs

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/vle"
)

// section is the sets and fits that the report shows together: those of one group of compounds that are fitted as one kind.
type section struct {
	id, name string
	kind     vle.Kind
	// components are in the order of the first fit or, if there is none, of the first set.
	components []vle.Component
	sets       []*vle.Dataset
	fits       []*vle.Fit
}

// sectionsOf groups the results into sections. Those that have fits come first, in the order of the fits.
func sectionsOf(r *vle.Results) []*section {
	var sections []*section
	byID := map[string]*section{}
	sectionFor := func(kind vle.Kind, components []vle.Component) *section {
		id := sectionID(kind, components)
		if byID[id] == nil {
			name := cmp.Or(vle.Names(components), "compounds not named")
			byID[id] = &section{id: id, name: name, kind: kind, components: components}
			sections = append(sections, byID[id])
		}
		return byID[id]
	}
	for _, f := range r.Fits {
		s := sectionFor(f.Kind, f.Components)
		s.fits = append(s.fits, f)
	}
	for _, set := range r.Datasets {
		// A set that joins the fits of another kind, as enthalpies join those of a binary, is shown with them.
		fittedAs := cmp.Or(kinds.Of(set.Kind).Joins, set.Kind)
		s := sectionFor(fittedAs, set.Components)
		s.sets = append(s.sets, set)
	}
	return sections
}

// sectionID is the same for the same compounds in any order, unless the first of them is a trace in the others.
func sectionID(kind vle.Kind, components []vle.Component) string {
	names := lists.Map(components, func(c vle.Component) string { return c.Name })
	identities := lists.Map(components, func(c vle.Component) string { return cmp.Or(c.CAS, c.Name) })
	if !kinds.Of(kind).Trace {
		slices.Sort(names)
		slices.Sort(identities)
	}
	return vle.NewID(fmt.Sprint(names), append(identities, string(kind))...)
}

// recommended returns the section's recommended fit that is not an equation of state, or nil.
func (s *section) recommended() *vle.Fit {
	for _, f := range s.fits {
		if f.Recommended && f.Cubic() == nil {
			return f
		}
	}
	return nil
}

// order returns the components as the section's figures number them.
func (s *section) order() []vle.Component {
	if f := s.recommended(); f != nil {
		return f.Components
	}
	return s.components
}

// joinedSets returns the sets of all the section's compounds that are not VLE, such as enthalpies, kind by kind.
func (s *section) joinedSets() [][]*vle.Dataset {
	joined := lists.Filter(s.sets, func(set *vle.Dataset) bool {
		return !kinds.IsVLE(set) && len(set.Components) == len(s.components)
	})
	return groupBy(joined, func(set *vle.Dataset) vle.Kind { return set.Kind })
}

// summaryAndOtherFits divides the section's fits into those that the summary shows, and the rest.
func (s *section) summaryAndOtherFits() (inSummary, others []*vle.Fit) {
	inSummary = lists.Filter(s.fits, func(f *vle.Fit) bool { return f.InSummary })
	others = lists.Filter(s.fits, func(f *vle.Fit) bool { return !f.InSummary })
	return inSummary, others
}
