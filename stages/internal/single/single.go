// Package single adapts the stages, which work on pools and return new ones, to their released signatures, which work on a system in place.
package single

import (
	"congener/internal/kinds"
	"congener/internal/vle"
)

// Pool returns the first pool of a system, with the compounds in the system's order. One without sets is of the given kind.
func Pool(system *vle.System, kind vle.Kind) *vle.Pool {
	pool := &vle.Pool{Kind: kind}
	if pools := kinds.Pools(system); len(pools) > 0 {
		pool = pools[0]
	}
	pool.Compounds = system.Compounds
	return pool
}

// InPlace runs a stage on each pool of a system, and writes the sets that it returns over the system's own.
func InPlace(system *vle.System, stage func(*vle.Pool) (*vle.Pool, *vle.Results)) *vle.Results {
	found := &vle.Results{}
	for _, pool := range kinds.Pools(system) {
		changed, own := stage(pool)
		for i, set := range changed.Sets {
			*pool.Sets[i] = *set
		}
		found.Add(own)
	}
	return found
}
