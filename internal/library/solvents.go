package library

import (
	"fmt"
	"slices"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// solventSet is a named activity model of a binary solvent, ready for use.
type solventSet struct {
	name      string
	compounds [2]*vle.Compound
	mixture   *thermo.Mixture
	// recommended is the best fit of the same data, which the restrained fits take. It is nil unless this run fitted the set.
	recommended *thermo.Mixture
}

func newSolventSets(entries []settings.Solvent, compounds *catalog.Catalog) ([]solventSet, error) {
	var sets []solventSet
	for i := range entries {
		set, err := newSolventSet(&entries[i], compounds)
		if err != nil {
			return nil, fmt.Errorf("solvent set %s: %w", entries[i].Name, err)
		}
		sets = append(sets, set)
	}
	return sets, nil
}

// newSolventSet builds a solvent set of the configuration, with the vapor pressures of a catalog.
func newSolventSet(entry *settings.Solvent, compounds *catalog.Catalog) (solventSet, error) {
	var pair [2]*vle.Compound
	for i, name := range entry.Components {
		compound, err := compounds.Resolve(string(name))
		if err != nil {
			return solventSet{}, err
		}
		pair[i], err = compound.WithVaporPressure(entry.VaporPressure)
		if err != nil {
			return solventSet{}, err
		}
	}
	mixture, err := entry.Mixture(pair[0], pair[1])
	return solventSet{name: entry.Name, compounds: pair, mixture: mixture}, err
}

func solventNames(sets []solventSet) []string {
	return lists.Map(sets, func(s solventSet) string { return s.name })
}

func (s *solventSet) model() thermo.Model { return s.mixture.Liquid.Model }

// index returns the place of a compound in the solvent: 0, 1, or -1 if it is neither of the two.
func (s *solventSet) index(c *vle.Compound) int {
	return slices.IndexFunc(s.compounds[:], func(own *vle.Compound) bool { return own.CAS == c.CAS })
}

// inOrder returns the set with its two compounds in the given order.
func (s *solventSet) inOrder(first, second *vle.Compound) vle.Solvent {
	order := []int{s.index(first), s.index(second)}
	solvent := vle.Solvent{Name: s.name, Mixture: s.mixture.Select(order...)}
	if s.recommended != nil {
		solvent.Recommended = s.recommended.Select(order...)
	}
	return solvent
}

// solventCandidates lists the solvent sets for a pool of three compounds in their order of preference: the preferred
// ones, then the library's other sets, and last this run's fits of the pool's components 2 and 3.
func (l *Library) solventCandidates(pool *vle.Pool, earlier *Fitted, preferred []string) []solventSet {
	candidates := slices.Clone(l.solvents)
	// A trace solute cannot be fitted without a solvent set.
	// A concentrated ternary can, so it takes this run's fits only on request.
	if kinds.Of(pool.Kind).Trace || slices.Contains(preferred, vle.Fitted) {
		candidates = append(candidates, earlier.solventSets([2]*vle.Compound(pool.Compounds[1:]))...)
	}
	rank := func(s solventSet) int {
		if i := slices.Index(preferred, s.name); i >= 0 {
			return i
		}
		return len(preferred)
	}
	slices.SortStableFunc(candidates, func(a, b solventSet) int { return rank(a) - rank(b) })
	return candidates
}

// withSolvents returns a pool of three compounds with the most preferred solvent set of each model.
//
// The solute of a trace pool is given: it is the first compound. In a concentrated ternary, the first set that suits
// decides which compound counts as the solute, and the pool's compounds are put into that order.
func (l *Library) withSolvents(pool *vle.Pool, earlier *Fitted, preferred []string) *vle.Pool {
	trace := kinds.Of(pool.Kind).Trace
	var known vle.Known
	for _, set := range l.solventCandidates(pool, earlier, preferred) {
		// Compounds that the set lacks have the index -1. If it has two of the three, their order is thus -1, 0, 1.
		soluteFirst := pool.Reordered(func(a, b *vle.Compound) int { return set.index(a) - set.index(b) })
		poolHasSolvent := set.index(soluteFirst.Compounds[1]) == 0
		modelIsTaken := known.Solvent(set.model()).Mixture != nil
		if !poolHasSolvent || modelIsTaken {
			continue
		}
		if !trace && known.Solvents == nil {
			pool = soluteFirst
		}
		// A set that holds the pool's solute describes another pair than the pool's solvent.
		if soluteFirst.Compounds[0] == pool.Compounds[0] {
			known.Solvents = append(known.Solvents, set.inOrder(pool.Compounds[1], pool.Compounds[2]))
		}
	}

	// A user who asked for the fitted solvent must not get a published one in silence.
	wantsFitted := trace && slices.Contains(preferred, vle.Fitted)
	hasFitted := slices.ContainsFunc(known.Solvents, func(s vle.Solvent) bool { return s.Name == vle.Fitted })
	if wantsFitted && !hasFitted {
		problem := pool.Problem(vle.Error, "the solvent is to be fitted, but this run has no fit of binary data for it")
		known = vle.Known{Problems: []vle.Problem{problem}}
	}
	result := *pool
	result.Known = known
	return &result
}

// SolventModel returns, as a binary model, the first solvent set of two compounds that the choice allows.
// The compounds may come in either order; the model keeps its own. It reports false if there is no such set.
func (l *Library) SolventModel(compounds []*vle.Compound, choice Choice) (vle.Model, bool) {
	for _, set := range l.solvents {
		m := vle.Model{
			ID:           set.name,
			Kind:         kinds.Binary,
			Components:   vle.ComponentsOf(set.compounds[:]),
			Name:         string(set.model()),
			ParameterSet: set.name,
			Equation:     vle.Activity{Mixture: set.mixture},
		}
		if describes(&m, compounds) && choice.allows(&m) {
			return m, true
		}
	}
	return vle.Model{}, false
}
