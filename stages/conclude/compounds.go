package conclude

import (
	"cmp"
	"slices"

	"congener/internal/vle"
)

// checkCompounds lists each compound once, in the order of their names.
// It warns of each vapor-pressure equation that misses its compound's normal boiling point.
func checkCompounds(compounds []*vle.Compound) ([]vle.UsedCompound, []vle.Problem) {
	compounds = slices.SortedFunc(slices.Values(compounds), func(a, b *vle.Compound) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.CAS, b.CAS))
	})
	compounds = slices.CompactFunc(compounds, func(a, b *vle.Compound) bool { return a.CAS == b.CAS })

	var used []vle.UsedCompound
	var problems []vle.Problem
	for _, c := range compounds {
		missPercent := c.OffAtBoilingPercent(c.Psat)
		used = append(used, vle.UsedCompound{Compound: c, MissAtBoilingPercent: missPercent})
		if c.MissesBoilingPoint(c.Psat) {
			problems = append(problems, vle.Origin{}.Problem(vle.Warning,
				"the vapor pressure of %s (%s) is off by %+.0f%% at its boiling point, %g K",
				c.Name, c.Psat.Source, missPercent.V, c.BoilingK.V))
		}
	}
	return used, problems
}
