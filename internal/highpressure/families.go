package highpressure

import (
	"cmp"
	"slices"

	"congener/internal/catalog"
	"congener/internal/vle"
)

// Families pools the deviations of the equations of state by gas, chemical family, model and parameter set.
func Families(fits []*vle.Fit) []vle.FamilyDeviation {
	fits = slices.DeleteFunc(slices.Clone(fits), func(f *vle.Fit) bool { return f.Deviations == nil || f.DatasetID != "" })
	var families []vle.FamilyDeviation
	for _, f := range fits {
		family := vle.FamilyDeviation{Gas: f.Components[0], Family: f.Family(), Model: f.Name, ParameterSet: f.ParameterSet}
		if !slices.Contains(families, family) {
			families = append(families, family)
		}
	}
	for i := range families {
		for _, f := range membersOf(&families[i], fits) {
			families[i].Add(f.Deviations[0])
		}
	}
	slices.SortStableFunc(families, func(a, b vle.FamilyDeviation) int {
		return cmp.Or(cmp.Compare(a.Gas.Name, b.Gas.Name), cmp.Compare(a.Family, b.Family), cmp.Compare(a.Model, b.Model))
	})
	return families
}

// membersOf returns one fit for each compound of a family. A compound for which the family's set changes
// nothing counts with its published parameters, so that all sets of a family cover the same points.
func membersOf(family *vle.FamilyDeviation, fits []*vle.Fit) []*vle.Fit {
	var members []*vle.Fit
	for _, f := range fits {
		if f.Components[0] != family.Gas || f.Family() != family.Family || f.Name != family.Model {
			continue
		}
		own := f.ParameterSet == family.ParameterSet
		standsIn := f.ParameterSet == catalog.Published && family.ParameterSet != vle.LeftOut
		switch i := slices.IndexFunc(members, func(m *vle.Fit) bool { return m.Components[1] == f.Components[1] }); {
		case i < 0 && (own || standsIn):
			members = append(members, f)
		case own:
			members[i] = f
		}
	}
	return members
}

// Recommended returns, for each high-pressure binary, the physical equation of state that
// describes its points best. A refitted set is judged with that binary left out of it.
func Recommended(fits []*vle.Fit) []*vle.Fit {
	var binaries [][2]vle.Component
	compared := map[[2]vle.Component][]*vle.Fit{}
	for _, f := range fits {
		if f.Deviations != nil && !f.ForComparisonOnly && f.DatasetID == "" {
			binary := [2]vle.Component(f.Components)
			if compared[binary] == nil {
				binaries = append(binaries, binary)
			}
			compared[binary] = append(compared[binary], f)
		}
	}
	var best []*vle.Fit
	for _, binary := range binaries {
		all := compared[binary]
		candidates := slices.DeleteFunc(slices.Clone(all), func(f *vle.Fit) bool { return f.ParameterSet == vle.LeftOut })
		if slices.ContainsFunc(candidates, (*vle.Fit).Physical) {
			candidates = slices.DeleteFunc(candidates, func(f *vle.Fit) bool { return !f.Physical() })
		}
		judged := func(f *vle.Fit) float64 {
			unseen := slices.IndexFunc(all, func(o *vle.Fit) bool { return o.Name == f.Name && o.ParameterSet == vle.LeftOut })
			if f.ParameterSet == catalog.Refitted && unseen >= 0 {
				return cost(all[unseen])
			}
			return cost(f)
		}
		if len(candidates) > 0 {
			best = append(best, slices.MinFunc(candidates, func(a, b *vle.Fit) int { return cmp.Compare(judged(a), judged(b)) }))
		}
	}
	return best
}

// cost is the sum of squares, in which a point with no tie line costs more than the others do.
func cost(f *vle.Fit) float64 {
	d := f.Deviations[0]
	usual := d.Squares / float64(max(1, f.NPoints-d.Unsolved))
	return d.Squares + (2*lostGap*lostGap+usual)*float64(d.Unsolved)
}
