package outputs

import "congener/internal/vle"

// groupBy returns the items that share a key as one group. Groups are in the order of their first items.
func groupBy[T any, K comparable](items []T, keyOf func(T) K) [][]T {
	var groups [][]T
	indexOf := map[K]int{}
	for _, item := range items {
		key := keyOf(item)
		i, seen := indexOf[key]
		if !seen {
			i = len(groups)
			indexOf[key] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}

func setsByID(r *vle.Results) map[string]*vle.Dataset {
	byID := map[string]*vle.Dataset{}
	for _, set := range r.Datasets {
		byID[set.ID] = set
	}
	return byID
}

// setTests is what the consistency tests found of one set.
type setTests struct {
	// verdicts has one for each test, in the same order for every set.
	verdicts []vle.Verdict
	// ratio is nil unless the area tests ran, and areas unless the PR/KM test did.
	ratio *vle.ActivityRatio
	areas []vle.AreaInterval
}

// testsBySet has an entry for the id of each set that has verdicts. Only such a set can have a ratio or areas.
func testsBySet(r *vle.Results) map[string]*setTests {
	bySet := map[string]*setTests{}
	for _, v := range r.Verdicts {
		if bySet[v.DatasetID] == nil {
			bySet[v.DatasetID] = &setTests{}
		}
		bySet[v.DatasetID].verdicts = append(bySet[v.DatasetID].verdicts, v)
	}
	for _, a := range r.Areas {
		bySet[a.DatasetID].areas = append(bySet[a.DatasetID].areas, a)
	}
	for i, ratio := range r.Ratios {
		bySet[ratio.DatasetID].ratio = &r.Ratios[i]
	}
	return bySet
}
