package changes

// pair is one item in the old and in the new results. One of the two is nil if the item exists on the other side only.
type pair[T any] struct{ before, after *T }

func (p pair[T]) onBothSides() bool { return p.before != nil && p.after != nil }

// latest returns the new version of the item or, if the item is gone, the old one.
func (p pair[T]) latest() *T {
	if p.after != nil {
		return p.after
	}
	return p.before
}

// describe returns what text says of each side, or absent for a side that lacks the item.
func (p pair[T]) describe(text func(*T) string) (before, after string) {
	before, after = absent, absent
	if p.before != nil {
		before = text(p.before)
	}
	if p.after != nil {
		after = text(p.after)
	}
	return before, after
}

// pairUp pairs the items of two lists by the first key, then those that are left by the second key, and so on.
// Items with the same key are paired in their order. The pairs follow the new list, and the items that are gone come last.
func pairUp[T any](before, after []T, keys ...func(*T) string) []pair[T] {
	pairs := make([]pair[T], len(after))
	for i := range after {
		pairs[i].after = &after[i]
	}

	taken := make([]bool, len(before))
	for _, key := range keys {
		// Queue the old items that have no partner yet, by their key.
		waiting := map[string][]int{}
		for i := range before {
			if !taken[i] {
				k := key(&before[i])
				waiting[k] = append(waiting[k], i)
			}
		}
		// Each new item without a partner takes the first of its queue.
		for i := range pairs {
			if pairs[i].before != nil {
				continue
			}
			k := key(pairs[i].after)
			if queue := waiting[k]; len(queue) > 0 {
				pairs[i].before = &before[queue[0]]
				taken[queue[0]] = true
				waiting[k] = queue[1:]
			}
		}
	}

	for i := range before {
		if !taken[i] {
			pairs = append(pairs, pair[T]{before: &before[i]})
		}
	}
	return pairs
}
