package regress

import (
	"cmp"
	"slices"

	"congener/internal/catalog"
	"congener/internal/vle"
)

// Families pools the deviations of the equations of state by gas, chemical family, model and parameter set.
// A system for which a set changes nothing counts with its published parameters, so that all sets of a family cover the same points.
func Families(fits []*vle.Fit) []vle.FamilyDeviation {
	fits = slices.DeleteFunc(slices.Clone(fits), func(f *vle.Fit) bool { return f.Deviations == nil })
	var families []vle.FamilyDeviation
	for _, f := range fits {
		if family := (vle.FamilyDeviation{Gas: f.Components[0], Family: f.Family, Model: f.Name, ParameterSet: f.ParameterSet}); !slices.Contains(families, family) {
			families = append(families, family)
		}
	}
	for i := range families {
		family := &families[i]
		members := map[string]*vle.Fit{}
		var order []string
		for _, f := range fits {
			if cas := f.Components[1].CAS; f.Components[0] == family.Gas && f.Family == family.Family && f.Name == family.Model &&
				(f.ParameterSet == family.ParameterSet || members[cas] == nil && f.ParameterSet == catalog.Published && family.ParameterSet != vle.LeftOut) {
				if members[cas] == nil {
					order = append(order, cas)
				}
				members[cas] = f
			}
		}
		for _, cas := range order {
			family.Add(members[cas].Deviations[0])
		}
	}
	slices.SortStableFunc(families, func(a, b vle.FamilyDeviation) int {
		return cmp.Or(cmp.Compare(a.Gas.Name, b.Gas.Name), cmp.Compare(a.Family, b.Family), cmp.Compare(a.Model, b.Model))
	})
	return families
}

// RecommendEquations marks, for each high-pressure system, the sound equation of state that predicts its points
// best. A point with no tie line costs more than the others do, and a refitted set is judged with the system left out of it.
func RecommendEquations(fits []*vle.Fit) {
	type key struct{ gas, other, model string }
	leftOut, best := map[key]*vle.Fit{}, map[key]*vle.Fit{}
	for _, f := range fits {
		if f.ParameterSet == vle.LeftOut {
			leftOut[key{f.Components[0].CAS, f.Components[1].CAS, f.Name}] = f
		}
	}
	cost := func(f *vle.Fit) float64 {
		if unseen := leftOut[key{f.Components[0].CAS, f.Components[1].CAS, f.Name}]; f.ParameterSet == catalog.Refitted && unseen != nil && unseen.Deviations != nil {
			f = unseen
		}
		return f.Deviations[0].Squares + (2*lostGap*lostGap+f.Deviations[0].Squares/float64(max(1, f.NPoints-f.Deviations[0].Unsolved)))*float64(f.Deviations[0].Unsolved)
	}
	for _, f := range fits {
		if f.Deviations == nil || f.ParameterSet == vle.LeftOut {
			continue
		}
		k := key{gas: f.Components[0].CAS, other: f.Components[1].CAS}
		if b := best[k]; b == nil || f.Sound() && !b.Sound() || f.Sound() == b.Sound() && cost(f) < cost(b) {
			best[k] = f
		}
	}
	for _, f := range best {
		f.Recommended = true
	}
}
