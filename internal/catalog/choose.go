package catalog

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// A database may have several vapor pressures of a compound, and some of them are far off. Each gets a penalty, which is
// roughly the relative error in P to expect of it, and the one with the least is used. These constants are on that scale.
const (
	// boilingTolerance is how far an equation may miss 1 atm at the normal boiling point. Four in five of ChemSep's meet it.
	boilingTolerance = 0.02
	// medianTolerance is how far it may lie from the median of all the equations. Less is put down to ordinary scatter.
	medianTolerance = 0.03
	// extrapolationErrorPerK is the error to expect for each kelvin beyond an equation's range.
	extrapolationErrorPerK = 0.001
	// failurePenalty puts an equation that is extrapolated, or misses a tolerance, behind every one that has no such fault.
	failurePenalty = 1
	// undefinedPenalty stands for the error at a temperature at which an equation has no value.
	undefinedPenalty = 10
	// antoinePenalty counts Antoine's form, with only three constants, as somewhat worse than the others.
	antoinePenalty = 0.004
	// rankPenalty, for each place in the list, decides between equations that are otherwise alike.
	rankPenalty = 0.0002
)

const (
	// mostTemperatures bounds the work for a compound with many points.
	mostTemperatures = 50
	// fewestForMedian is the fewest equations among which a majority can show that one is wrong.
	fewestForMedian = 3
	// farthestBoilingPointK is how far beyond its range an equation may be taken to supply a missing boiling point.
	farthestBoilingPointK = 50
)

// BestEquation returns the one of a compound's vapor pressures that covers the temperatures, meets the boiling point and
// agrees with the others; or else the one that is expected to err least. The compound must have at least one.
// Temperatures from the critical one up do not count. If none is left, the boiling point stands for them.
func BestEquation(c *vle.Compound, temperaturesK []float64) *thermo.VaporPressure {
	criticalK := c.CriticalK.Or(math.Inf(1))
	temperaturesK = lists.Filter(temperaturesK, func(tK float64) bool { return tK < criticalK })
	if len(temperaturesK) == 0 {
		temperaturesK = []float64{c.BoilingK.Or(c.Equations[0].TMaxK)}
	}
	slices.Sort(temperaturesK)
	temperaturesK = vle.Thinned(temperaturesK, mostTemperatures)

	best, least := 0, math.Inf(1)
	for i := range c.Equations {
		penalty := penaltyOf(c, &c.Equations[i], temperaturesK) + rankPenalty*float64(i)
		if penalty < least {
			best, least = i, penalty
		}
	}
	return &c.Equations[best]
}

// penaltyOf judges one of a compound's equations for use at the temperatures.
func penaltyOf(c *vle.Compound, v *thermo.VaporPressure, temperaturesK []float64) float64 {
	// Take the mean, over the temperatures, of the errors from extrapolation and from disagreement.
	penalty := 0.0
	for _, tK := range temperaturesK {
		expected := extrapolationErrorPerK*beyondRangeK(v, tK) + max(0, distanceFromMedian(c, v, tK)-medianTolerance)
		penalty += orUndefined(expected) / float64(len(temperaturesK))
	}
	// An equation that was not fitted near the boiling point may miss it by the error of extrapolating that far.
	if c.BoilingK.OK {
		miss := math.Abs(math.Log(v.At(c.BoilingK.V) / thermo.AtmosphereKPa))
		excess := max(0, miss-boilingTolerance-extrapolationErrorPerK*beyondRangeK(v, c.BoilingK.V))
		penalty += orUndefined(excess)
	}
	if penalty > 0 {
		penalty += failurePenalty
	}
	if v.Form == thermo.AntoineLn || v.Form == thermo.AntoineLog10 {
		penalty += antoinePenalty
	}
	return penalty
}

// orUndefined replaces an error that is not finite by undefinedPenalty.
func orUndefined(relativeError float64) float64 { return vle.Some(relativeError).Or(undefinedPenalty) }

// beyondRangeK returns how far a temperature lies outside an equation's range, as far as one is stated.
func beyondRangeK(v *thermo.VaporPressure, tK float64) float64 {
	return vle.Interval{Min: v.TMinK, Max: cmp.Or(v.TMaxK, math.Inf(1))}.Distance(tK)
}

// distanceFromMedian returns how far, in ln P, an equation lies from the median of the compound's equations that cover tK.
// It is 0 if too few do, and NaN if the equation has no value there.
func distanceFromMedian(c *vle.Compound, v *thermo.VaporPressure, tK float64) float64 {
	var covering []float64
	for i := range c.Equations {
		if lnP, _ := c.Equations[i].Ln(tK); c.Equations[i].Covers(tK) && !math.IsNaN(lnP) {
			covering = append(covering, lnP)
		}
	}
	own, _ := v.Ln(tK)
	reference := own
	if len(covering) >= fewestForMedian {
		reference = lists.UpperMedian(covering)
	}
	return math.Abs(own - reference)
}

// inferBoilingPoint gives a compound that has no normal boiling point that of the equation which comes nearest to covering it.
func inferBoilingPoint(c *vle.Compound) {
	if c.BoilingK.OK {
		return
	}
	nearestK := float64(farthestBoilingPointK)
	for i := range c.Equations {
		v := &c.Equations[i]
		if tK, ok := v.BoilingPoint(); ok && beyondRangeK(v, tK) < nearestK {
			nearestK = beyondRangeK(v, tK)
			c.BoilingK = vle.Some(math.Round(100*tK) / 100)
			c.Origins.Boiling = "the vapor pressure of " + v.Source
		}
	}
}
