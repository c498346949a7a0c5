package objective

import (
	"context"

	"congener/internal/fit"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	finiteStartsPerParameter = 16
	traceStartsPerParameter  = 20
	// slopeRangeK is the least range of temperature that can determine the slope of an energy.
	slopeRangeK = 5.0
)

// Setup is a problem that has its blocks, and still needs its free parameters, starts and any restraints.
type Setup struct {
	Problem *fit.Regression
	Liquid  *fit.Liquid
	Options settings.Fit
	// Estimate is a group-contribution prediction of the mixture; it may be nil.
	Estimate *thermo.Mixture
	// Evidence is what the sets hold. For a trace solute, Binaries has that of its binary data, by pair.
	Evidence Evidence
	Binaries map[fit.Pair]Evidence
}

// SetUpFinite finishes a problem of binary or ternary data.
func (o *Objective) SetUpFinite(s Setup) {
	tK := s.Problem.Domain().TK
	s.Problem.Cautions = func() []vle.Flag { return flagIf(explodes(s, middle(tK)), vle.FlagUnphysicalPair) }
	s.Problem.Chosen = func() {
		if l := s.Liquid; l.Stable == nil && len(l.Compounds) == 2 && fit.SplitsWithin(l.Mixture, tK) {
			l.AllowSplit()
		}
	}
	if o.finite.setUp != nil {
		o.finite.setUp(s)
		return
	}
	s.Liquid.Release(fit.Freedom{NonRandomness: s.Options.FreeC, Slopes: s.Options.FreeAT && tK.Width() >= slopeRangeK})
	s.Liquid.From = s.Liquid.Spread(finiteStartsPerParameter*len(s.Liquid.Free), s.Liquid.Energies)
	s.Problem.Faults = func() []vle.Flag { return flagIf(fit.SplitsWithin(s.Liquid.Mixture, tK), vle.FlagLiquidSplit) }
}

// SetUpTrace finishes a problem of a trace solute.
func (o *Objective) SetUpTrace(ctx context.Context, s Setup) {
	s.Liquid.Release(fit.Freedom{Slopes: s.Options.FreeAT})
	s.Liquid.From = s.Liquid.Spread(traceStartsPerParameter*len(s.Liquid.Free), s.Liquid.Energies)
	if len(s.Problem.Blocks) == 0 {
		return
	}
	s.Problem.Cautions = func() []vle.Flag { return flagIf(hasUnphysicalSolute(s), vle.FlagUnphysicalPair) }
	if s.Estimate != nil {
		s.Liquid.From = append(s.Liquid.From, nearestTo(s.Estimate, s.Liquid, s.Problem.Blocks[0].Points))
	}
	if o.trace.setUp != nil {
		o.trace.setUp(ctx, s)
	}
}
