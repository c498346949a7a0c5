package consistency

// This file keeps the names of earlier releases working. The pipeline uses none of them.

import (
	"context"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/vle"
	"congener/stages/internal/inplace"
)

// Fitter makes a set's own NRTL fit. The tests make their own, and ask a Fitter only which solvent a trace solute is in.
//
// Deprecated: [CheckSets] needs no Fitter.
type Fitter func(system *vle.System, set *vle.Dataset, objective vle.Objective, freeC bool) *vle.Fit

// Run applies the chosen tests to each set of a system, and excludes, in place, those that the settings say should go.
//
// Deprecated: Use [CheckSets].
func Run(ctx context.Context, system *vle.System, method *settings.Method, fit Fitter) *vle.Results {
	return inplace.Apply(system, func(pool *vle.Pool) (*vle.Pool, *vle.Results) {
		if kind := kinds.Of(pool.Kind); kind.Trace && fit != nil {
			for _, set := range pool.Sets {
				own := fit(&vle.System{Compounds: pool.Compounds, Sets: pool.Sets}, set, kind.TestObjective, false)
				if equation, ok := own.Equation.(vle.TraceEquation); ok {
					pool.Known.Solvents = []vle.Solvent{{Mixture: equation.Solvent()}}
					break
				}
			}
		}
		return CheckSets(ctx, pool, method)
	})
}
