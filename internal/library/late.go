package library

import (
	"slices"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// noteLateFits remembers a system if one of its fits ran out of time, and later systems could have built on that fit.
func (f *Fitted) noteLateFits(compounds []*vle.Compound, fits []*vle.Fit, method *settings.Method) {
	isMissed := func(tried *vle.Fit) bool {
		if !fit.IsLate(tried) || tried.DatasetID != "" {
			return false
		}
		if len(compounds) == 1 {
			return method.PrefersMeasured(compounds[0])
		}
		return len(compounds) == 2 && tried.Name != string(cubic.PengRobinson)
	}
	if slices.ContainsFunc(fits, isMissed) {
		f.late = append(f.late, vle.ComponentsOf(compounds))
	}
}

// LateWarnings warns of each earlier system on which a pool may build, and whose fit ran out of time.
// preferredSolvents names the solvent sets that the settings prefer.
func (f *Fitted) LateWarnings(pool *vle.Pool, preferredSolvents []string) []vle.Problem {
	// Any mixture uses vapor pressures. Only data of three compounds take binaries: those of a trace solute always,
	// and concentrated ones on request.
	wantsBinaries := kinds.Of(pool.Kind).Trace || slices.Contains(preferredSolvents, vle.Fitted)
	takesBinaries := wantsBinaries && len(pool.Compounds) == 3 && len(pool.Sets) > 0
	components := pool.Components()
	isInPool := func(c vle.Component) bool { return slices.Contains(components, c) }

	var warnings []vle.Problem
	for _, late := range f.late {
		isUsed := len(late) == 1 || takesBinaries
		if isUsed && lists.All(late, isInPool) {
			warnings = append(warnings, pool.Problem(vle.Warning,
				"these results may build on those of %s, where a fit passed the time limit; they may change once it ends in time", vle.Names(late)))
		}
	}
	return warnings
}
