package outputs

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/vle"
)

// system is the sets and fits of one kind of data and one group of compounds.
type system struct {
	id, name   string
	kind       vle.Kind
	components []vle.Component
	sets       []*vle.Dataset
	fits       []*vle.Fit
}

// systemsOf groups the results as a reader thinks of them.
func systemsOf(r *vle.Results) []*system {
	var systems []*system
	byID := map[string]*system{}
	find := func(kind vle.Kind, components []vle.Component) *system {
		var numbers, names []string
		for _, c := range components {
			numbers, names = append(numbers, cmp.Or(c.CAS, c.Name)), append(names, c.Name)
		}
		if kind != vle.Dilute {
			slices.Sort(numbers)
			slices.Sort(names)
		}
		id := vle.NewID(fmt.Sprint(names), append(numbers, string(kind))...)
		if byID[id] == nil {
			byID[id] = &system{id: id, name: cmp.Or(vle.Names(components), "compounds not named"), kind: kind, components: components}
			systems = append(systems, byID[id])
		}
		return byID[id]
	}
	for _, f := range r.Fits {
		s := find(f.Kind, f.Components)
		s.fits = append(s.fits, f)
	}
	for _, set := range r.Datasets {
		s := find(set.Kind, set.Components)
		s.sets = append(s.sets, set)
	}
	return systems
}

// recommended returns the system's recommended fit of an activity model or a vapor pressure, or nil.
func (s *system) recommended() *vle.Fit {
	if i := slices.IndexFunc(s.fits, func(f *vle.Fit) bool { return f.Recommended && f.Cubic == nil }); i >= 0 {
		return s.fits[i]
	}
	return nil
}

// setName tells a set from the others of its system.
func setName(d *vle.Dataset) string {
	name := d.Source
	if d.Label != "" && d.Label != d.Sheet {
		name = d.Label + ", " + name
	}
	if d.Kind == vle.Binary || d.Kind == vle.Ternary {
		name = condition(d) + ", " + name
	}
	return name
}
