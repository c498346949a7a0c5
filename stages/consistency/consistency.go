// Package consistency tests data sets against the Gibbs-Duhem equation. It forwards to internal/stages/consistency.
package consistency

import (
	"context"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/stages/consistency"
	"congener/internal/vle"
	"congener/stages/internal/single"
)

// Fitter makes a set's own NRTL fit. The tests make their own, and ask a Fitter only which solvent a trace solute is in.
type Fitter func(system *vle.System, set *vle.Dataset, objective vle.Objective, freeC bool) *vle.Fit

// Tests lists the names of the tests.
func Tests() []vle.Test { return consistency.Tests() }

// Run applies the chosen tests to each set of a system, and excludes, in place, those that the settings say should go.
func Run(ctx context.Context, system *vle.System, method *settings.Method, fit Fitter) *vle.Results {
	return single.InPlace(system, func(pool *vle.Pool) (*vle.Pool, *vle.Results) {
		if kind := kinds.Of(pool.Kind); kind.Trace && fit != nil {
			for _, set := range pool.Sets {
				own := fit(&vle.System{Compounds: pool.Compounds, Sets: pool.Sets}, set, kind.TestObjective, false)
				if equation, ok := own.Equation.(vle.TraceEquation); ok {
					pool.Known.Solvents = []vle.Solvent{{Mixture: equation.Solvent()}}
					break
				}
			}
		}
		return consistency.Run(ctx, pool, method)
	})
}
