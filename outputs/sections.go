package outputs

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/kinds"
	"congener/internal/vle"
)

// section is the sets and fits that the report shows together: those of one group of compounds that are fitted as one kind.
type section struct {
	id, name   string
	kind       vle.Kind
	components []vle.Component
	sets       []*vle.Dataset
	fits       []*vle.Fit
}

// sectionsOf groups the results as a reader thinks of them.
func sectionsOf(r *vle.Results) []*section {
	var sections []*section
	byID := map[string]*section{}
	find := func(kind vle.Kind, components []vle.Component) *section {
		var numbers, names []string
		for _, c := range components {
			numbers, names = append(numbers, cmp.Or(c.CAS, c.Name)), append(names, c.Name)
		}
		if !kinds.Of(kind).Trace {
			slices.Sort(numbers)
			slices.Sort(names)
		}
		id := vle.NewID(fmt.Sprint(names), append(numbers, string(kind))...)
		if byID[id] == nil {
			byID[id] = &section{id: id, name: cmp.Or(vle.Names(components), "compounds not named"), kind: kind, components: components}
			sections = append(sections, byID[id])
		}
		return byID[id]
	}
	for _, f := range r.Fits {
		s := find(f.Kind, f.Components)
		s.fits = append(s.fits, f)
	}
	for _, set := range r.Datasets {
		s := find(cmp.Or(kinds.Of(set.Kind).Joins, set.Kind), set.Components)
		s.sets = append(s.sets, set)
	}
	return sections
}

// recommended returns the section's recommended fit of an activity model or a vapor pressure, or nil.
func (s *section) recommended() *vle.Fit {
	if i := slices.IndexFunc(s.fits, func(f *vle.Fit) bool { return f.Recommended && f.Cubic() == nil }); i >= 0 {
		return s.fits[i]
	}
	return nil
}

// order is that of the components in the section's figures.
func (s *section) order() []vle.Component {
	if f := s.recommended(); f != nil {
		return f.Components
	}
	return s.components
}

// joined returns the sets that are no VLE, kind by kind.
func (s *section) joined() (byKind [][]*vle.Dataset) {
	for _, set := range where(s.sets, func(set *vle.Dataset) bool { return !kinds.IsVLE(set) && len(set.Components) == len(s.components) }) {
		i := slices.IndexFunc(byKind, func(sets []*vle.Dataset) bool { return sets[0].Kind == set.Kind })
		if i < 0 {
			i, byKind = len(byKind), append(byKind, nil)
		}
		byKind[i] = append(byKind[i], set)
	}
	return byKind
}

// setName tells a set from the others of its system.
func setName(d *vle.Dataset) string {
	name := d.Cite()
	if d.Label != "" && d.Label != d.Sheet {
		name = d.Label + ", " + name
	}
	if kinds.Of(d.Kind).Series == kinds.ByCondition || d.Condition == vle.Isothermal && !kinds.IsVLE(d) {
		name = condition(d) + ", " + name
	}
	return name
}

// leadingAndOthers divides the section's fits into those that a reader came for, and the rest.
func (s *section) leadingAndOthers() (leading, others []*vle.Fit) {
	return where(s.fits, func(f *vle.Fit) bool { return f.InSummary }), where(s.fits, func(f *vle.Fit) bool { return !f.InSummary })
}
