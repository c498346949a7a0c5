package vle

import (
	"fmt"
	"slices"

	"congener/internal/thermo"
)

// System is all the data sets of one kind and one group of compounds: the unit
// of parallel work and of failure.
type System struct {
	Kind Kind
	// HighPressure means that the vapor is far from ideal, so that only an equation of state will do.
	HighPressure bool
	Compounds    []*Compound
	Sets         []*Dataset
}

// Components returns the names of the system's compounds.
func (s *System) Components() []Component {
	components := make([]Component, len(s.Compounds))
	for i, c := range s.Compounds {
		components[i] = c.Component
	}
	return components
}

// Reordered returns the same system with its compounds listed in another order.
func (s *System) Reordered(compare func(a, b *Compound) int) *System {
	other := *s
	other.Compounds = slices.SortedStableFunc(slices.Values(s.Compounds), compare)
	return &other
}

// Pure returns the compounds as the components of a mixture. Each must have a vapor pressure.
func (s *System) Pure() []thermo.Pure {
	pure := make([]thermo.Pure, len(s.Compounds))
	for i, c := range s.Compounds {
		pure[i] = c.Pure()
	}
	return pure
}

// Used returns the sets that are not excluded.
func (s *System) Used() []*Dataset {
	return slices.DeleteFunc(slices.Clone(s.Sets), func(d *Dataset) bool { return d.Excluded != "" })
}

// Exclude leaves out every set that is still in use, and returns the error to report.
func (s *System) Exclude(format string, args ...any) Problem {
	reason := fmt.Sprintf(format, args...)
	for _, set := range s.Used() {
		set.Excluded = reason
	}
	return s.Problem(Error, "%s", reason)
}

// Problem returns a problem of the whole system, placed at its first set.
func (s *System) Problem(severity Severity, format string, args ...any) Problem {
	var origin Origin
	if len(s.Sets) > 0 {
		origin = s.Sets[0].Origin
	}
	return origin.Problem(severity, "%s: %s", Names(s.Components()), fmt.Sprintf(format, args...))
}
