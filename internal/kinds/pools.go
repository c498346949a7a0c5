package kinds

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/vle"
)

// Pools divides a system's sets into those that are fitted together, each pool after those that it may build on.
// A pool may have no sets of its own, if it has guests.
func Pools(system *vle.System) []*vle.Pool {
	var pools []*vle.Pool
	byKey := map[string]*vle.Pool{}
	poolOf := func(set *vle.Dataset, highPressure bool) *vle.Pool {
		kind := Of(set.Kind)
		fittedAs := cmp.Or(kind.Joins, kind.Name)
		key := fmt.Sprint(fittedAs, highPressure)
		if kind.Trace {
			key += fmt.Sprint(set.Components)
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

// Phase is the systems that can be fitted side by side, because none builds on another.
type Phase struct {
	// Kind is that of each system's last pool.
	Kind    vle.Kind
	Systems []*vle.System
}

// Phases orders systems so that each comes after those on whose fits it may build.
func Phases(systems []*vle.System) []Phase {
	phases := make([]Phase, len(all))
	for _, system := range systems {
		pools := Pools(system)
		kind := pools[len(pools)-1].Kind
		phase := &phases[rank(kind)]
		phase.Kind, phase.Systems = kind, append(phase.Systems, system)
	}
	return slices.DeleteFunc(phases, func(p Phase) bool { return len(p.Systems) == 0 })
}

// Compare orders kinds so that each comes after those on whose fits it may build.
func Compare(a, b vle.Kind) int { return rank(a) - rank(b) }

// inUsualOrder lists a pool's compounds in the order that most of its sets use.
func inUsualOrder(pool *vle.Pool) *vle.Pool {
	voters := pool.Sets
	if len(voters) == 0 {
		voters = pool.Guests
	}
	votes, best := map[string]int{}, voters[0]
	for _, set := range voters {
		name := vle.Names(set.Components)
		votes[name]++
		if votes[name] > votes[vle.Names(best.Components)] {
			best = set
		}
	}
	return pool.Reordered(func(a, b *vle.Compound) int {
		return slices.Index(best.Components, a.Component) - slices.Index(best.Components, b.Component)
	})
}

// CanComplete reports whether the pool has all that its points need to be completed.
func CanComplete(pool *vle.Pool) bool {
	return Of(pool.Kind).Complete == nil || len(pool.Known.Solvents) > 0
}
