package coherence

import (
	"cmp"
	"slices"
	"sort"
)

// largestFalling marks a largest subset in which no step lies more than the allowance above one at smaller x;
// among those, the one of least cost. It is a longest-subsequence search in n log n time.
//
// All that later steps need to know of a subset is its lowest level. So each step founds one subset: the best
// so far with a higher lowest level, and itself. A later step joins every subset whose lowest level it exceeds
// by no more than the allowance.
func largestFalling(steps []step, allowance float64) []bool {
	// Taken from high to low, the steps at one x cannot conflict with each other.
	order := indexesBy(steps, func(a, b step) int { return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(b.level, a.level)) })
	byLevel := indexesBy(steps, func(a, b step) int { return cmp.Compare(a.level, b.level) })
	slot := make([]int, len(steps))
	for place, i := range byLevel {
		slot[i] = place
	}
	firstSlot := func(beyond func(lowest float64) bool) int {
		return sort.Search(len(steps), func(place int) bool { return beyond(steps[byLevel[place]].level) })
	}
	subsets := newMeritTree(len(steps))
	parent := make([]int, len(steps))
	for _, i := range order {
		own := merit{size: 1, cost: steps[i].cost}
		admitting := firstSlot(func(lowest float64) bool { return steps[i].level <= lowest+allowance })
		higher := firstSlot(func(lowest float64) bool { return lowest > steps[i].level })
		base := subsets.best(higher, len(steps))
		subsets.add(admitting, higher, own)
		parent[i] = base.founder
		subsets.set(slot[i], subset{merit: base.plus(own), founder: i})
	}

	kept := make([]bool, len(steps))
	founder := subsets.best(0, len(steps)).founder
	for _, i := range slices.Backward(order) {
		switch {
		case founder == noFounder:
		case i == founder:
			kept[i], founder = true, parent[i]
		default:
			lowest := steps[founder].level
			kept[i] = lowest <= steps[i].level && steps[i].level <= lowest+allowance
		}
	}
	return kept
}

func indexesBy(steps []step, compare func(a, b step) int) []int {
	indexes := make([]int, len(steps))
	for i := range indexes {
		indexes[i] = i
	}
	slices.SortStableFunc(indexes, func(a, b int) int { return compare(steps[a], steps[b]) })
	return indexes
}

type merit struct {
	size int
	cost float64
}

func (m merit) plus(other merit) merit { return merit{m.size + other.size, m.cost + other.cost} }

// noFounder marks the empty subset.
const noFounder = -1

// subset is a conflict-free choice of steps, known by the step that set its lowest level.
type subset struct {
	merit
	founder int
}

func better(a, b subset) subset {
	if a.founder == noFounder || b.founder != noFounder && (b.size > a.size || b.size == a.size && b.cost < a.cost) {
		return b
	}
	return a
}

// meritTree is a segment tree over subsets, which adds to a range of them and finds the best of a range.
type meritTree struct {
	from, to    int
	left, right *meritTree
	top         subset
	// owed has been added to top, and not yet to the two halves.
	owed merit
}

func newMeritTree(slots int) *meritTree { return growMeritTree(0, max(1, slots)) }

func growMeritTree(from, to int) *meritTree {
	t := &meritTree{from: from, to: to, top: subset{founder: noFounder}}
	if middle := (from + to) / 2; middle > from {
		t.left, t.right = growMeritTree(from, middle), growMeritTree(middle, to)
	}
	return t
}

func (t *meritTree) settle() {
	t.left.add(t.from, t.to, t.owed)
	t.right.add(t.from, t.to, t.owed)
	t.owed = merit{}
}

func (t *meritTree) add(from, to int, m merit) {
	switch {
	case to <= t.from || t.to <= from || t.top.founder == noFounder:
	case from <= t.from && t.to <= to:
		t.top.merit, t.owed = t.top.plus(m), t.owed.plus(m)
	default:
		t.settle()
		t.left.add(from, to, m)
		t.right.add(from, to, m)
		t.top = better(t.left.top, t.right.top)
	}
}

func (t *meritTree) set(slot int, s subset) {
	if t.left == nil {
		t.top = s
		return
	}
	t.settle()
	if slot < t.left.to {
		t.left.set(slot, s)
	} else {
		t.right.set(slot, s)
	}
	t.top = better(t.left.top, t.right.top)
}

func (t *meritTree) best(from, to int) subset {
	switch {
	case to <= t.from || t.to <= from:
		return subset{founder: noFounder}
	case from <= t.from && t.to <= to:
		return t.top
	}
	t.settle()
	return better(t.left.best(from, to), t.right.best(from, to))
}
