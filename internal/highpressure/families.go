package highpressure

import (
	"cmp"
	"slices"

	"congener/internal/catalog"
	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// isPooledComparison reports whether a fit is an equation of state that was set against the pooled sets of its binary.
func isPooledComparison(f *vle.Fit) bool { return f.Deviations != nil && f.DatasetID == "" }

// Families pools the deviations of the equations of state by gas, chemical family, model and parameter set.
func Families(fits []*vle.Fit) []vle.FamilyDeviation {
	fits = lists.Filter(fits, isPooledComparison)
	var families []vle.FamilyDeviation
	for _, f := range fits {
		family := vle.FamilyDeviation{Gas: f.Components[0], Family: f.Family(), Model: f.Name, ParameterSet: f.ParameterSet}
		if !slices.Contains(families, family) {
			families = append(families, family)
		}
	}
	for i := range families {
		for _, f := range membersOf(&families[i], fits) {
			families[i].Add(f.Deviations[0]) // the first deviation is that of the whole binary
		}
	}
	// The parameter sets of one model keep the order in which they came.
	slices.SortStableFunc(families, func(a, b vle.FamilyDeviation) int {
		return cmp.Or(cmp.Compare(a.Gas.Name, b.Gas.Name), cmp.Compare(a.Family, b.Family), cmp.Compare(a.Model, b.Model))
	})
	return families
}

// membersOf returns one fit for each compound of a family. A compound for which the family's parameter set changes
// nothing counts with its published parameters, so that all sets of a family cover the same points.
// The left-out set has no such stand-ins.
func membersOf(family *vle.FamilyDeviation, fits []*vle.Fit) []*vle.Fit {
	var members []*vle.Fit
	for _, f := range fits {
		if f.Components[0] != family.Gas || f.Family() != family.Family || f.Name != family.Model {
			continue
		}
		isOfSet := f.ParameterSet == family.ParameterSet
		canStandIn := f.ParameterSet == catalog.Published && family.ParameterSet != vle.LeftOut
		earlier := slices.IndexFunc(members, func(m *vle.Fit) bool { return m.Components[1] == f.Components[1] })
		switch {
		case earlier >= 0:
			// The compound's fit of the family's own set takes the place of its stand-in.
			if isOfSet {
				members[earlier] = f
			}
		case isOfSet || canStandIn:
			members = append(members, f)
		}
	}
	return members
}

// Recommended returns, for each high-pressure binary, the equation of state that describes its points best.
// A physical one goes before any that is not. A binary whose fit of Peng-Robinson ran out of time gets none,
// since the best is then unknown.
func Recommended(fits []*vle.Fit) []*vle.Fit {
	var binaries [][2]vle.Component // in the order in which they come
	fitsOf := map[[2]vle.Component][]*vle.Fit{}
	isUndecided := map[[2]vle.Component]bool{}
	for _, f := range fits {
		if fit.IsLate(f) && f.Name == string(cubic.PengRobinson) && f.DatasetID == "" {
			isUndecided[[2]vle.Component(f.Components)] = true
		}
		if !isPooledComparison(f) || f.ForComparisonOnly {
			continue
		}
		binary := [2]vle.Component(f.Components)
		if fitsOf[binary] == nil {
			binaries = append(binaries, binary)
		}
		fitsOf[binary] = append(fitsOf[binary], f)
	}
	var recommended []*vle.Fit
	for _, binary := range binaries {
		if best := bestOfBinary(fitsOf[binary]); best != nil && !isUndecided[binary] {
			recommended = append(recommended, best)
		}
	}
	return recommended
}

// bestOfBinary returns the best of one binary's fits, or nil if all are left-out refits, which serve only to judge the refits.
func bestOfBinary(fits []*vle.Fit) *vle.Fit {
	candidates := lists.Filter(fits, func(f *vle.Fit) bool { return f.ParameterSet != vle.LeftOut })
	if physical := lists.Filter(candidates, (*vle.Fit).Physical); len(physical) > 0 {
		candidates = physical
	}
	if len(candidates) == 0 {
		return nil
	}
	// A refitted set has seen the binary's points. It is judged by the refit that has not, if there is one.
	fairCost := func(f *vle.Fit) float64 {
		leftOut := slices.IndexFunc(fits, func(other *vle.Fit) bool { return other.Name == f.Name && other.ParameterSet == vle.LeftOut })
		if f.ParameterSet == catalog.Refitted && leftOut >= 0 {
			return costWithUnsolved(fits[leftOut])
		}
		return costWithUnsolved(f)
	}
	return slices.MinFunc(candidates, func(a, b *vle.Fit) int { return cmp.Compare(fairCost(a), fairCost(b)) })
}

// costWithUnsolved returns a fit's sum of squares, in which a point with no tie line
// costs as much as an average solved point, plus the penalty in both x and y.
func costWithUnsolved(f *vle.Fit) float64 {
	total := f.Deviations[0]
	perSolvedPoint := total.Squares / float64(max(1, f.NPoints-total.Unsolved))
	return total.Squares + (2*unsolvedPenalty*unsolvedPenalty+perSolvedPoint)*float64(total.Unsolved)
}
