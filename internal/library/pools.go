package library

import (
	"errors"
	"slices"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Pools divides a system into its pools, and fills each pool's Known from the library and from the run's earlier fits.
func (l *Library) Pools(system *vle.System, earlier *Fitted, s *settings.Settings) []*vle.Pool {
	pools := kinds.Pools(&vle.System{Compounds: earlier.Compounds(system.Compounds), Sets: system.Sets})
	for i, pool := range pools {
		pools[i] = l.withKnown(pool, earlier, s)
	}
	return pools
}

// withKnown returns the pool with all that is known of its compounds. It may change the pool that it is given.
func (l *Library) withKnown(pool *vle.Pool, earlier *Fitted, s *settings.Settings) *vle.Pool {
	trace := kinds.Of(pool.Kind).Trace

	// Either case may reorder the compounds, so they go before all that depends on the order.
	switch {
	case pool.HighPressure && len(pool.Compounds) == 2:
		pool = gasFirst(pool)
		predictive, _ := s.EquationsOfState()
		pool.Known = l.equationsOfState(pool, predictive, s.EOS)
	case !pool.HighPressure && len(pool.Compounds) == 3:
		pool = l.withSolvents(pool, earlier, s.UseSolvents)
	}

	// This goes before the predictions, so that none of them uses a vapor pressure where it does not hold.
	if trace {
		pool = withoutUnusableVaporPressure(pool)
	}
	if !pool.HighPressure && len(pool.Compounds) > 1 {
		pool.Known.Estimate = l.estimate(pool.Compounds)
	}

	// A trace solute's fit is compared with given models, and may take in the solute's binary data.
	if trace {
		l.addParameterSets(pool, s)
		pool = earlier.WithAlternatives(pool)
		pool.Known.Binaries = earlier.binariesOf(pool.Compounds)
	}
	return pool
}

// withoutUnusableVaporPressure drops a trace solute's vapor pressure if that rests on the input's own pure points,
// and any accepted point of the pool lies too far from their temperatures.
func withoutUnusableVaporPressure(pool *vle.Pool) *vle.Pool {
	solute := *pool.Compounds[0]
	if solute.Psat == nil || !solute.Psat.Confined || len(pool.Known.Solvents) == 0 {
		return pool
	}
	isOutOfReach := func(point vle.Sample) bool {
		// A point without T is taken at the preferred solvent model's bubble point.
		// One that does not boil gets 0 here, and is reported later.
		boiling, _ := point.Boil(pool.Known.Solvents[0].Mixture)
		tK := point.TK.Or(boiling.TK)
		return tK > 0 && !solute.Psat.Reaches(tK)
	}
	if !slices.ContainsFunc(vle.AcceptedPoints(pool.Sets...), isOutOfReach) {
		return pool
	}
	// Other pools share the compound and its list, so both are copied.
	solute.Psat = nil
	result := *pool
	result.Compounds = slices.Concat([]*vle.Compound{&solute}, pool.Compounds[1:])
	return &result
}

// addParameterSets gives a trace solute's pool the parameter sets and predictive models to score beside its own fits.
func (l *Library) addParameterSets(pool *vle.Pool, s *settings.Settings) {
	known := &pool.Known
	for _, name := range l.SetNames() {
		required := slices.Contains(s.Models, name)
		compared := len(s.Compare) == 0 || slices.Contains(s.Compare, name)
		if !required && !compared {
			continue
		}
		m, err := l.Model(name, pool.Compounds)
		switch {
		case err == nil:
			known.Alternatives = append(known.Alternatives, m)
		case required:
			known.Problems = append(known.Problems, pool.Problem(vle.Error, "no %s prediction: %v", name, err))
		case !errors.Is(err, errNotCovered):
			// Most sets lack most solutes, which is not worth a message. A constant that the catalog lacks is.
			known.Problems = append(known.Problems, pool.Problem(vle.Info, "no %s prediction: %v", name, err))
		}
	}
}

// estimate returns the mixture by Dortmund UNIFAC or, if that lacks a constant, by the original UNIFAC.
// It is nil if both do.
func (l *Library) estimate(compounds []*vle.Compound) *thermo.Mixture {
	byPreference := []thermo.Model{thermo.UNIFACDortmund, thermo.UNIFAC}
	for _, model := range byPreference {
		if m, err := l.Catalog.Predictive(model, compounds...); err == nil {
			return m
		}
	}
	return nil
}
