// Package inplace serves the deprecated entry points of the stages, which change a system in place.
// The stages themselves take a pool and return a new one; [Apply] bridges the two.
package inplace

import (
	"congener/internal/kinds"
	"congener/internal/vle"
)

// FirstPool returns the first pool of a system, with the compounds in the system's order.
// For a system without sets it returns an empty pool of the given kind.
func FirstPool(system *vle.System, kind vle.Kind) *vle.Pool {
	pool := &vle.Pool{Kind: kind}
	if pools := kinds.Pools(system); len(pools) > 0 {
		pool = pools[0]
	}
	pool.Compounds = system.Compounds
	return pool
}

// Apply runs a stage on each pool of a system, and writes the sets that it returns over the system's own.
// It returns the results of all the pools together. The stage must keep the order of the sets.
func Apply(system *vle.System, stage func(*vle.Pool) (*vle.Pool, *vle.Results)) *vle.Results {
	found := &vle.Results{}
	for _, pool := range kinds.Pools(system) {
		changed, results := stage(pool)
		for i, set := range changed.Sets {
			*pool.Sets[i] = *set
		}
		found.Add(results)
	}
	return found
}
