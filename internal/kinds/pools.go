package kinds

import (
	"fmt"
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// poolKey is what the sets of one pool have in common.
type poolKey struct {
	kind         vle.Kind
	highPressure bool
	// traceOrder lists the components of dilute data in their order, since each solute has its own pool.
	traceOrder string
}

// Pools divides a system's sets into pools, the groups that are fitted together. Each pool comes after the pools on
// whose fits it may build. A pool may have guests and no sets of its own.
func Pools(system *vle.System) []*vle.Pool {
	var pools []*vle.Pool
	byKey := map[poolKey]*vle.Pool{}
	poolOf := func(set *vle.Dataset, highPressure bool) *vle.Pool {
		kind := Of(set.Kind)
		fittedAs := kind.Name
		if kind.Joins != "" {
			fittedAs = kind.Joins
		}
		key := poolKey{kind: fittedAs, highPressure: highPressure}
		if kind.Trace {
			key.traceOrder = fmt.Sprint(set.Components)
		}
		if byKey[key] == nil {
			byKey[key] = &vle.Pool{Kind: fittedAs, HighPressure: highPressure, Compounds: system.Compounds}
			pools = append(pools, byKey[key])
		}
		return byKey[key]
	}

	for _, set := range system.Sets {
		own := poolOf(set, set.HighPressure)
		own.Sets = append(own.Sets, set)
		// A set at high pressure that the virial vapor can describe also enters the fit at low pressure.
		if set.VirialRange {
			host := poolOf(set, false)
			host.Guests = append(host.Guests, set)
		}
	}
	for i, pool := range pools {
		pools[i] = inUsualOrder(pool)
	}
	slices.SortStableFunc(pools, func(a, b *vle.Pool) int { return Compare(a.Kind, b.Kind) })
	return pools
}

// Phase is a step of a run: the systems that can be fitted side by side, because none builds on another.
type Phase struct {
	// Kind is the kind of the last pool of each of the systems.
	Kind    vle.Kind
	Systems []*vle.System
}

// Phases groups systems into phases, so that each system comes after the systems on whose fits it may build.
func Phases(systems []*vle.System) []Phase {
	phases := make([]Phase, len(all))
	for _, system := range systems {
		pools := Pools(system)
		kind := pools[len(pools)-1].Kind
		phase := &phases[rank(kind)]
		phase.Kind = kind
		phase.Systems = append(phase.Systems, system)
	}
	return lists.Filter(phases, func(p Phase) bool { return len(p.Systems) > 0 })
}

// inUsualOrder returns the pool with its compounds in the order that most of its sets use or, if it has none, most
// of its guests. In a tie, the order that reached that count first wins.
func inUsualOrder(pool *vle.Pool) *vle.Pool {
	sets := pool.Sets
	if len(sets) == 0 {
		sets = pool.Guests
	}
	counts := map[string]int{}
	usual := sets[0].Components
	for _, set := range sets {
		order := vle.Names(set.Components)
		counts[order]++
		if counts[order] > counts[vle.Names(usual)] {
			usual = set.Components
		}
	}
	return pool.Reordered(func(a, b *vle.Compound) int {
		return slices.Index(usual, a.Component) - slices.Index(usual, b.Component)
	})
}

// CanComplete reports whether a pool's points can be completed. They cannot if their kind needs a solvent set for
// that, and the pool has none.
func CanComplete(pool *vle.Pool) bool {
	return Of(pool.Kind).Complete == nil || len(pool.Known.Solvents) > 0
}
