package vle

import "slices"

// Flag is a caution that goes with a fit.
type Flag string

// The flags. Their limits are in docs/results.md.
const (
	// FlagOnBound means that a parameter rests on a bound of the search.
	FlagOnBound Flag = "on-bound"
	// FlagLiquidSplit means that the model liquid splits in two within the measured range of T, as some real ones do.
	FlagLiquidSplit Flag = "liquid-split"
	// FlagFewPoints means that there are too few distinct compositions for the free parameters.
	FlagFewPoints Flag = "few-points"
	// FlagExtrapolatedPsat means that the data lie outside the stated range of a vapor-pressure equation.
	FlagExtrapolatedPsat Flag = "extrapolated-vapor-pressure"
	// FlagIdealAcidVapor means that an acid has no dimerization constants.
	FlagIdealAcidVapor Flag = "ideal-acid-vapor"
	// FlagOffAtBoilingPoint means that a vapor-pressure equation misses its compound's normal boiling point.
	FlagOffAtBoilingPoint Flag = "vapor-pressure-off-at-boiling-point"
	// FlagDoubtful means that a published value could not be read with certainty.
	FlagDoubtful Flag = "doubtful-value"
	// FlagSuspect means that a printed parameter of an equation of state is unphysical or doubtful.
	FlagSuspect Flag = "suspect-parameters"
	// FlagUnsolved means that the model has one phase at some measured T and P, or one liquid where two were measured.
	FlagUnsolved Flag = "points-without-solution"
	// FlagUndetermined means that the data fix the curve, but not every parameter.
	FlagUndetermined Flag = "undetermined-parameters"
	// FlagNeedsReview means that a point or a set behind the fit needs a curator's review.
	FlagNeedsReview Flag = "needs-review"
	// FlagPoorFit means that a mean deviation is over its limit, so that Fit.Miss is over 1.
	FlagPoorFit Flag = "poor-fit"
	// FlagUnphysicalPair means that a pair splits, or has an extreme γ at infinite dilution, where no data demand it.
	FlagUnphysicalPair Flag = "unphysical-pair"
	// FlagCannotSplit means that the data demand two liquids, and the model has only one.
	FlagCannotSplit Flag = "cannot-split"
	// FlagIdealVapor means that the fit should have had the virial vapor, and lacks the constants for it.
	FlagIdealVapor Flag = "ideal-vapor-at-pressure"
	// FlagLimitedTemperatures means that the model may be used only within Model.HoldsK.
	FlagLimitedTemperatures Flag = "limited-temperatures"
	// FlagNotConverged means that the search ran out of iterations.
	FlagNotConverged Flag = "not-converged"
	// FlagConflict means that no one set of parameters describes all the kinds of data.
	FlagConflict Flag = "conflicting-data"
	// FlagNoVLE means that the fit rests on other kinds of data alone, so that its bubble points are unchecked.
	FlagNoVLE Flag = "no-vle-data"
)

// Has reports whether the model has a flag.
func (m *Model) Has(flag Flag) bool { return slices.Contains(m.Flags, flag) }

// Flag adds a flag if the condition holds.
func (m *Model) Flag(flag Flag, condition bool) {
	if condition && !slices.Contains(m.Flags, flag) {
		// Copies of a model share their flags, so the list must not grow in place.
		m.Flags = append(slices.Clip(m.Flags), flag)
	}
}
