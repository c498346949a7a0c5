package normalize

// This file keeps the names of earlier releases working. The pipeline uses none of them.

import (
	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/stages/internal/inplace"
)

// Outcome is all the data sets, and the systems into which the usable ones fall.
//
// Deprecated: Use [Grouped].
type Outcome struct {
	Datasets []*vle.Dataset
	// Systems has one for each group of sets that is fitted together.
	Systems  []*vle.System
	Names    []vle.Resolution
	Problems []vle.Problem
}

// Datasets groups readings into data sets and systems, in an order that does not depend on theirs.
//
// Deprecated: Use [Group].
func Datasets(readings []vle.Reading, compounds *catalog.Catalog, method *settings.Method) Outcome {
	normal := Group(readings, compounds, method)
	outcome := Outcome{Datasets: normal.Datasets, Names: normal.Names, Problems: normal.Problems}
	for _, system := range normal.Systems {
		for _, pool := range kinds.Pools(system) {
			if len(pool.Sets) > 0 {
				outcome.Systems = append(outcome.Systems, &vle.System{Compounds: pool.Compounds, Sets: pool.Sets})
			}
		}
	}
	return outcome
}

// Dilute completes, in place, the points of a dilute system with the solvent's model.
//
// Deprecated: Use [Complete].
func Dilute(system *vle.System, solvent *thermo.Mixture) []vle.Problem {
	return inplace.Apply(system, func(pool *vle.Pool) (*vle.Pool, *vle.Results) {
		pool.Known.Solvents = []vle.Solvent{{Mixture: solvent}}
		completed, problems := Complete(pool)
		return completed, &vle.Results{Problems: problems}
	}).Problems
}
