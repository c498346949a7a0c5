package objective

import (
	"context"

	"congener/internal/fit"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// The cost has several minima and flat valleys, so a search has this many starts for each free parameter.
	finiteStartsPerParameter = 16
	traceStartsPerParameter  = 20
	// slopeRangeK is the least range of temperature that can determine the slope of an energy.
	slopeRangeK = 5.0
)

// Setup is a regression that has its blocks, with all that is needed to give it its free parameters, starts and restraints.
type Setup struct {
	Regression *fit.Regression
	// Liquid is the regression's Form.
	Liquid  *fit.Liquid
	Options settings.Fit
	// Estimate is a group-contribution prediction of the mixture; it may be nil.
	Estimate *thermo.Mixture
	// Evidence sums up the sets that are fitted.
	Evidence Evidence
	// Binaries sums up the binary data that join a trace solute's fit, for each pair of solute and solvent that has any.
	Binaries map[fit.Pair]Evidence
}

// SetUpFinite finishes a regression of binary or ternary data.
func (o *Objective) SetUpFinite(s Setup) {
	regression, liquid := s.Regression, s.Liquid
	tK := regression.Domain().TK
	regression.Cautions = func() []vle.Flag {
		return flagIf(hasImplausibleEnd(s, middle(tK)), vle.FlagUnphysicalPair)
	}
	// A binary that was fitted as one liquid, but splits, is compared and drawn with its two liquids.
	regression.OnChosen = func() {
		fittedAsOneLiquid := liquid.Stable == nil
		if fittedAsOneLiquid && len(liquid.Compounds) == 2 && fit.SplitsWithin(liquid.Mixture, tK) {
			liquid.AllowSplit()
		}
	}
	if o.finite.restrain != nil {
		o.finite.restrain(s)
		return
	}

	// Without restraints, only the settings free more than the energies.
	liquid.Release(fit.Freedom{
		NonRandomness: s.Options.FreeC,
		Slopes:        s.Options.FreeAT && tK.Width() >= slopeRangeK,
	})
	liquid.StartPoints = liquid.SpreadStarts(finiteStartsPerParameter*len(liquid.Free), liquid.Energies)
	regression.Faults = func() []vle.Flag { return flagIf(fit.SplitsWithin(liquid.Mixture, tK), vle.FlagLiquidSplit) }
}

// SetUpTrace finishes a regression of a trace solute. Its first block, if it has any, must be that of the dilute data.
func (o *Objective) SetUpTrace(ctx context.Context, s Setup) {
	regression, liquid := s.Regression, s.Liquid
	liquid.Release(fit.Freedom{Slopes: s.Options.FreeAT})
	liquid.StartPoints = liquid.SpreadStarts(traceStartsPerParameter*len(liquid.Free), liquid.Energies)
	if len(regression.Blocks) == 0 {
		return // the search will report the lack of points
	}
	regression.Cautions = func() []vle.Flag { return flagIf(hasUnphysicalSolute(s), vle.FlagUnphysicalPair) }
	if s.Estimate != nil {
		liquid.StartPoints = append(liquid.StartPoints, startNearEstimate(s.Estimate, liquid, regression.Blocks[0].Points))
	}
	if o.trace.restrain != nil {
		o.trace.restrain(ctx, s)
	}
}

// flagIf returns a list of the one flag if the condition holds, and else nil.
func flagIf(condition bool, flag vle.Flag) []vle.Flag {
	if condition {
		return []vle.Flag{flag}
	}
	return nil
}

func middle(i vle.Interval) float64 { return (i.Min + i.Max) / 2 }
