// Package objective turns measured equilibria into the blocks of residuals that package fit minimizes.
//
// Start with Objective and the list all. Each objective says what the residuals of one point are: scaled.go has the
// recommended one, and bubble.go, gamma.go and volatility.go have the papers' methods. A block is built by Finite
// for binary and ternary data, by Indirect for points that lack T, P or x, and by Trace for a trace solute.
// Enthalpies, LimitingGammas, TwoLiquids and Azeotropes build the blocks of the other data that can join a fit.
// SetUpFinite and SetUpTrace then add the free parameters, the starts and the restraints.
//
// docs/fitting.md and docs/joint-fits.md state the residuals and the restraints for users.
package objective

import (
	"slices"

	"congener/internal/vle"
)

// Objective is one way to measure how far an activity model misses its data.
type Objective struct {
	Name vle.Objective
	// Restrained means that the objective weighs the data against what is known without them, and takes a real vapor
	// where one is needed. The unrestrained objectives are the papers' methods, whose numbers must stay as published.
	Restrained bool
	// byDefault means that a run fits the objective unless the run names other objectives.
	byDefault bool
	// consistencyOnly means that the objective serves a consistency test, and that a run cannot name it.
	consistencyOnly bool
	// finite defines the objective on binary and ternary data. It is nil if the objective does not suit such data.
	finite *finiteDefinition
	// trace defines the objective on a trace solute. It is nil if the objective does not suit such data.
	trace *traceDefinition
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
		if !o.consistencyOnly {
			names = append(names, o.Name)
		}
	}
	return names
}

// Named returns the objective of that name, or nil if there is none.
func Named(name vle.Objective) *Objective {
	for _, o := range all {
		if o.Name == name {
			return o
		}
	}
	return nil
}

// ForFinite returns the chosen objectives that suit binary and ternary data or, if none does, the defaults for such data.
func ForFinite(chosen []vle.Objective) []vle.Objective {
	return chosenOrDefault(chosen, func(o *Objective) bool { return o.finite != nil })
}

// ForTrace returns the chosen objectives that suit a trace solute or, if none does, the defaults for such data.
func ForTrace(chosen []vle.Objective) []vle.Objective {
	return chosenOrDefault(chosen, func(o *Objective) bool { return o.trace != nil })
}

func chosenOrDefault(chosen []vle.Objective, suits func(*Objective) bool) []vle.Objective {
	var named, defaults []vle.Objective
	for _, o := range all {
		if !suits(o) {
			continue
		}
		if slices.Contains(chosen, o.Name) {
			named = append(named, o.Name)
		}
		// A run that names only objectives of other data has asked for the papers' methods, and gets no restrained fit.
		unwanted := o.Restrained && len(chosen) > 0
		if o.byDefault && !unwanted {
			defaults = append(defaults, o.Name)
		}
	}
	if len(named) > 0 {
		return named
	}
	return defaults
}
