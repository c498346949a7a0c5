package coherence

import (
	"cmp"
	"slices"
	"sort"
)

// largestFallingSubset marks a largest subset in which no point lies more than the allowance above a point at smaller x;
// of several such subsets, the one of least cost. It is a longest-subsequence search in n log n time.
//
// The points are taken by rising x. Whether a later point may join a subset depends only on the subset's lowest level
// so far. So it is enough to keep one subset for each point: the best one in which that point is the lowest.
func largestFallingSubset(points []trendPoint, allowance float64) []bool {
	n := len(points)
	// Taken from high to low, the points at one x cannot conflict with each other.
	byX := sortedIndexes(points, func(a, b trendPoint) int { return cmp.Or(cmp.Compare(a.x, b.x), cmp.Compare(b.level, a.level)) })

	// The subsets have their slots in the tree by rising lowest level, so those that a point may join are neighbors.
	byLevel := sortedIndexes(points, func(a, b trendPoint) int { return cmp.Compare(a.level, b.level) })
	slotOf := make([]int, n)
	for slot, i := range byLevel {
		slotOf[i] = slot
	}
	firstSlotWhere := func(holds func(lowestLevel float64) bool) int {
		return sort.Search(n, func(slot int) bool { return holds(points[byLevel[slot]].level) })
	}

	subsets := newSubsetTree(0, n)
	// previousLowest is, for each point, the lowest point of the subset that it has extended downward.
	previousLowest := make([]int, n)
	for _, i := range byX {
		p := points[i]
		own := score{size: 1, cost: p.cost}
		firstInReach := firstSlotWhere(func(lowestLevel float64) bool { return p.level <= lowestLevel+allowance })
		firstHigher := firstSlotWhere(func(lowestLevel float64) bool { return lowestLevel > p.level })

		// The point becomes the new lowest of the best subset that lies wholly above it,
		// and joins each subset whose lowest level it exceeds by no more than the allowance.
		extended := subsets.best(firstHigher, n)
		subsets.add(firstInReach, firstHigher, own)
		previousLowest[i] = extended.lowest
		subsets.set(slotOf[i], subset{score: extended.plus(own), lowest: i})
	}

	// Walk back through the points, to find the members of the best subset of all.
	isKept := make([]bool, n)
	lowest := subsets.best(0, n).lowest
	for _, i := range slices.Backward(byX) {
		if lowest == noPoint {
			break
		}
		if i == lowest {
			isKept[i] = true
			lowest = previousLowest[i]
			continue
		}
		lowestLevel := points[lowest].level
		isKept[i] = lowestLevel <= points[i].level && points[i].level <= lowestLevel+allowance
	}
	return isKept
}

// sortedIndexes returns the indexes of the points in the order of compare. Equal points keep their order.
func sortedIndexes(points []trendPoint, compare func(a, b trendPoint) int) []int {
	indexes := make([]int, len(points))
	for i := range indexes {
		indexes[i] = i
	}
	slices.SortStableFunc(indexes, func(a, b int) int { return compare(points[a], points[b]) })
	return indexes
}

// score is the number of points in a subset, and the sum of their costs.
type score struct {
	size int
	cost float64
}

func (s score) plus(other score) score {
	return score{size: s.size + other.size, cost: s.cost + other.cost}
}

// beats reports whether s is larger than the other or, being as large, costs less.
func (s score) beats(other score) bool {
	if s.size != other.size {
		return s.size > other.size
	}
	return s.cost < other.cost
}

// noPoint is the lowest point of the empty subset.
const noPoint = -1

// subset is a choice of points without conflicts. Its members are not stored, only the index of the lowest one.
type subset struct {
	score
	lowest int
}

func (s subset) isEmpty() bool { return s.lowest == noPoint }

// better returns the subset with the better score, or a if they tie. An empty subset has the size 0, and so loses.
func better(a, b subset) subset {
	if b.beats(a.score) {
		return b
	}
	return a
}

// subsetTree is a segment tree with a subset in each slot. In log n time it adds a score to each
// subset in a range of slots, or finds the best one of a range. A range includes from, and excludes to.
type subsetTree struct {
	from, to    int
	left, right *subsetTree // nil in a leaf
	// top is the best subset of the node's range.
	top subset
	// pending has been added to top, but not yet to the two halves.
	pending score
}

// newSubsetTree returns a tree whose slots are all empty.
func newSubsetTree(from, to int) *subsetTree {
	t := &subsetTree{from: from, to: to, top: subset{lowest: noPoint}}
	if middle := (from + to) / 2; middle > from {
		t.left, t.right = newSubsetTree(from, middle), newSubsetTree(middle, to)
	}
	return t
}

func (t *subsetTree) liesOutside(from, to int) bool { return to <= t.from || t.to <= from }

func (t *subsetTree) liesWithin(from, to int) bool { return from <= t.from && t.to <= to }

// pushDown hands the pending score on to the two halves.
func (t *subsetTree) pushDown() {
	t.left.add(t.from, t.to, t.pending)
	t.right.add(t.from, t.to, t.pending)
	t.pending = score{}
}

// add adds a score to each subset in a range of slots. Empty slots stay empty.
func (t *subsetTree) add(from, to int, s score) {
	if t.liesOutside(from, to) || t.top.isEmpty() {
		return
	}
	if t.liesWithin(from, to) {
		t.top.score = t.top.plus(s)
		t.pending = t.pending.plus(s)
		return
	}
	t.pushDown()
	t.left.add(from, to, s)
	t.right.add(from, to, s)
	t.top = better(t.left.top, t.right.top)
}

// set puts a subset into a slot.
func (t *subsetTree) set(slot int, s subset) {
	if t.left == nil {
		t.top = s
		return
	}
	t.pushDown()
	if slot < t.left.to {
		t.left.set(slot, s)
	} else {
		t.right.set(slot, s)
	}
	t.top = better(t.left.top, t.right.top)
}

// best returns the best subset in a range of slots, which may be the empty one.
func (t *subsetTree) best(from, to int) subset {
	if t.liesOutside(from, to) {
		return subset{lowest: noPoint}
	}
	if t.liesWithin(from, to) {
		return t.top
	}
	t.pushDown()
	return better(t.left.best(from, to), t.right.best(from, to))
}
