// Package objective turns measured equilibria into blocks of residuals. An objective
// is one file, which says what the residuals of a point are, and one line in all.
package objective

import (
	"slices"

	"congener/internal/vle"
)

// Objective is one way to measure how far an activity model misses its data.
type Objective struct {
	Name vle.Objective
	// Restrained means that it weighs the data against what is known without them. Such an objective takes
	// a real vapor where one is needed. The others are the papers' methods, whose numbers must stay as published.
	Restrained bool
	// byDefault means that a run fits it unless it names others; testsOnly, that a run cannot name it.
	byDefault, testsOnly bool
	// finite is for binary and ternary data, and trace for a trace solute. Either may be nil.
	finite *finiteResiduals
	trace  *traceResiduals
}

// all is the only list of the objectives.
var all = []*Objective{
	alpha,
	k1,
	lnAlpha,
	bubble,
	gamma,
	gibbs,
	scaled,
}

// Names lists the objectives that a run can choose.
func Names() []vle.Objective {
	var names []vle.Objective
	for _, o := range all {
		if !o.testsOnly {
			names = append(names, o.Name)
		}
	}
	return names
}

// Named returns an objective, or nil if there is no such one.
func Named(name vle.Objective) *Objective {
	if i := slices.IndexFunc(all, func(o *Objective) bool { return o.Name == name }); i >= 0 {
		return all[i]
	}
	return nil
}

// ForFinite returns those of the chosen objectives that suit binary and ternary data, or else the default ones.
func ForFinite(chosen []vle.Objective) []vle.Objective {
	return choose(chosen, func(o *Objective) bool { return o.finite != nil })
}

// ForTrace is the same for a trace solute.
func ForTrace(chosen []vle.Objective) []vle.Objective {
	return choose(chosen, func(o *Objective) bool { return o.trace != nil })
}

func choose(chosen []vle.Objective, suits func(*Objective) bool) []vle.Objective {
	var named, defaults []vle.Objective
	for _, o := range all {
		if suits(o) && slices.Contains(chosen, o.Name) {
			named = append(named, o.Name)
		}
		// A run that names only objectives of other data gets the papers' methods, as its configuration always did.
		if suits(o) && o.byDefault && (len(chosen) == 0 || !o.Restrained) {
			defaults = append(defaults, o.Name)
		}
	}
	if named != nil {
		return named
	}
	return defaults
}
