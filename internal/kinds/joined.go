package kinds

// This file decides which of the data that can join a fit of VLE, such as enthalpies, do so.

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"congener/internal/lists"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/suggest"
	"congener/internal/vle"
)

// IsVLE reports whether a set measures one liquid under its vapor. Azeotropic points, a kind of their own, do not count.
func IsVLE(set *vle.Dataset) bool { return Of(set.Kind).Phenomena == nil }

// OnlyVLE returns the sets for which [IsVLE] is true.
func OnlyVLE(sets []*vle.Dataset) []*vle.Dataset { return lists.Filter(sets, IsVLE) }

// CheckWeights returns an error for each entry of fit.weights that is negative, is not finite, or names no kind of
// data that an activity model is fitted to.
func CheckWeights(weights map[vle.Kind]float64) error {
	var known []vle.Kind
	for _, k := range all {
		if k.Block != nil {
			known = append(known, k.Name)
		}
	}
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(weights)) {
		weight := weights[name]
		valid := weight >= 0 && !math.IsInf(weight, 0) // NaN fails the comparison
		if !slices.Contains(known, name) {
			errs = append(errs, fmt.Errorf("fit.weights: %w", suggest.Unknown("kind of data", string(name), known)))
		} else if !valid {
			errs = append(errs, fmt.Errorf("fit.weights: that of %s must be a number, and not negative", name))
		}
	}
	return errors.Join(errs...)
}

// Admit returns a copy of the pool in which the sets that the settings keep out of every fit are excluded.
// A set that is excluded already keeps its reason.
func Admit(pool *vle.Pool, method *settings.Method) *vle.Pool {
	sets := slices.Clone(pool.Sets)
	exclude := func(i int, reason string) { sets[i] = sets[i].Excluding(cmp.Or(sets[i].Excluded, reason)) }
	for i, set := range sets {
		if method.Fit.Weight(set.Kind) == 0 {
			exclude(i, "its kind has the weight 0 under fit.weights")
		}
	}

	// The objectives depend on whether any VLE is left, so they are chosen after the weights have been applied.
	if slices.Contains(finiteObjectives(pool.WithSets(sets), method), vle.ObjectiveScaled) {
		return pool.WithSets(sets)
	}
	for i, set := range sets {
		if !IsVLE(set) {
			exclude(i, "only the objective scaled takes this kind of data")
		}
	}
	return pool.WithSets(sets)
}

// finiteObjectives returns the objectives by which to fit binary or ternary data. They are those of the settings,
// except that a pool with no VLE gets scaled, the only one that can take its data.
func finiteObjectives(pool *vle.Pool, method *settings.Method) []vle.Objective {
	if used := pool.Used(); len(used) > 0 && len(OnlyVLE(used)) == 0 {
		return []vle.Objective{vle.ObjectiveScaled}
	}
	return objective.ForFinite(method.Objectives)
}
