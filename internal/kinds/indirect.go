package kinds

import (
	"congener/internal/objective"
	"congener/internal/vle"
)

// indirect returns the kind of those rows of a binary or ternary table that lack T, P or x: x with y,
// dew points, and single partial pressures. They are fitted at the model's own bubble or dew point.
func indirect(direct *Kind) *Kind {
	return &Kind{
		Name:       direct.Name + "-indirect",
		Components: direct.Components,
		Joins:      direct.Name,
		Takes:      func(p *vle.Point) bool { return objective.IndirectOf(p, direct.Components) != objective.Direct },
		// A row is taken only if it has all that it needs.
		Lacks:         func(*vle.Point) Missing { return Missing{} },
		Rules:         []vle.Rule{vle.RulePair},
		Block:         (*objective.Objective).Indirect,
		PhaseDiagrams: direct.PhaseDiagrams,
	}
}
