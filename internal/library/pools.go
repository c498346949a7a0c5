package library

import (
	"errors"
	"slices"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Pools divides a system into its pools, each with all that the library and the run's earlier fits know of it.
func (l *Library) Pools(system *vle.System, earlier *Fitted, s *settings.Settings) []*vle.Pool {
	pools := kinds.Pools(&vle.System{Compounds: earlier.Compounds(system.Compounds), Sets: system.Sets})
	for i, pool := range pools {
		switch {
		case pool.HighPressure && len(pool.Compounds) == 2:
			pool = gasFirst(pool)
			predictive, _ := s.EquationsOfState()
			pool.Known = l.equationsOfState(pool, predictive, s.EOS)
		case !pool.HighPressure && len(pool.Compounds) == vle.MaxComponents:
			pool = l.withSolvents(pool, earlier, s.UseSolvents)
		}
		if kinds.Of(pool.Kind).Trace {
			pool = withinReach(pool)
		}
		if !pool.HighPressure && len(pool.Compounds) > 1 {
			pool.Known.Estimate = l.estimate(pool.Compounds)
		}
		if kinds.Of(pool.Kind).Trace {
			l.addPublished(pool, s)
			pool = earlier.WithAlternatives(pool)
			pool.Known.Binaries = earlier.binariesOf(pool.Compounds)
		}
		pools[i] = pool
	}
	return pools
}

// withinReach takes from a trace solute a vapor pressure that is known only at other temperatures than the pool's.
func withinReach(pool *vle.Pool) *vle.Pool {
	solute := *pool.Compounds[0]
	if solute.Psat == nil || !solute.Psat.Confined || len(pool.Known.Solvents) == 0 {
		return pool
	}
	if !slices.ContainsFunc(vle.AcceptedPoints(pool.Sets...), func(s vle.Sample) bool {
		boiling, _ := s.Boil(pool.Known.Solvents[0].Mixture) // a point that does not boil is reported later
		t := s.TK.Or(boiling.TK)
		return t > 0 && !solute.Psat.Reaches(t)
	}) {
		return pool
	}
	other := *pool
	solute.Psat, other.Compounds = nil, slices.Concat([]*vle.Compound{&solute}, pool.Compounds[1:])
	return &other
}

// solventCandidates lists the sets in their order of preference: those that the settings
// name, then the others, and last the pair that this run has fitted to binary data.
func (l *Library) solventCandidates(pool *vle.Pool, earlier *Fitted, preferred []string) []solventSet {
	candidates := slices.Clone(l.solvents)
	if kinds.Of(pool.Kind).Trace || slices.Contains(preferred, vle.Fitted) {
		pair := [2]*vle.Compound(pool.Compounds[1:])
		for _, model := range thermo.Models() {
			if m := earlier.mixture(model, pair[:]...); m != nil {
				candidates = append(candidates, solventSet{Name: vle.Fitted, Compounds: pair, Mixture: m, Recommended: earlier.recommended(model, pair[:]...)})
			}
		}
	}
	rank := func(s solventSet) int {
		if i := slices.Index(preferred, s.Name); i >= 0 {
			return i
		}
		return len(preferred)
	}
	slices.SortStableFunc(candidates, func(a, b solventSet) int { return rank(a) - rank(b) })
	return candidates
}

// withSolvents gives a pool of three compounds one solvent set for each model. The first
// set that suits decides which compound of a ternary counts as the solute, and comes first.
func (l *Library) withSolvents(pool *vle.Pool, earlier *Fitted, preferred []string) *vle.Pool {
	trace := kinds.Of(pool.Kind).Trace
	var known vle.Known
	for _, s := range l.solventCandidates(pool, earlier, preferred) {
		place := func(c *vle.Compound) int {
			return slices.IndexFunc(s.Compounds[:], func(o *vle.Compound) bool { return o.CAS == c.CAS })
		}
		soluteFirst := pool.Reordered(func(a, b *vle.Compound) int { return place(a) - place(b) })
		if hasBoth := place(soluteFirst.Compounds[1]) == 0; !hasBoth || known.Solvent(s.Mixture.Liquid.Model).Mixture != nil {
			continue
		}
		if !trace && known.Solvents == nil {
			pool = soluteFirst
		}
		if soluteFirst.Compounds[0] == pool.Compounds[0] {
			order := []int{place(pool.Compounds[1]), place(pool.Compounds[2])}
			solvent := vle.Solvent{Name: s.Name, Mixture: s.Mixture.Select(order...)}
			if s.Recommended != nil {
				solvent.Recommended = s.Recommended.Select(order...)
			}
			known.Solvents = append(known.Solvents, solvent)
		}
	}
	isFitted := func(s vle.Solvent) bool { return s.Name == vle.Fitted }
	if trace && slices.Contains(preferred, vle.Fitted) && !slices.ContainsFunc(known.Solvents, isFitted) {
		known = vle.Known{Problems: []vle.Problem{pool.Problem(vle.Error, "the solvent is to be fitted, but this run has no fit of binary data for it")}}
	}
	other := *pool
	other.Known = known
	return &other
}

// addPublished gives a trace solute's pool the parameter sets to score beside its own fits.
func (l *Library) addPublished(pool *vle.Pool, s *settings.Settings) {
	known := &pool.Known
	for _, set := range l.SetNames() {
		asked := slices.Contains(s.Models, set)
		if !asked && len(s.Compare) > 0 && !slices.Contains(s.Compare, set) {
			continue
		}
		switch m, err := l.Model(set, pool.Compounds); {
		case err == nil:
			known.Alternatives = append(known.Alternatives, m)
		case asked:
			known.Problems = append(known.Problems, pool.Problem(vle.Error, "no %s prediction: %v", set, err))
		case !errors.Is(err, errNotCovered):
			known.Problems = append(known.Problems, pool.Problem(vle.Info, "no %s prediction: %v", set, err))
		}
	}
}

// estimate returns the better of the UNIFAC models that has all the groups, or nil.
func (l *Library) estimate(compounds []*vle.Compound) *thermo.Mixture {
	for _, model := range []thermo.Model{thermo.UNIFACDortmund, thermo.UNIFAC} {
		if m, err := l.Catalog.Predictive(model, compounds...); err == nil {
			return m
		}
	}
	return nil
}
