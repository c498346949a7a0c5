package catalog

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// All of these are relative errors in P.
const (
	// meetsBoiling is how far an equation may miss the normal boiling point, and agreement how far it may miss most of the others.
	meetsBoiling, agreement = 0.02, 0.03
	// errorPerK is what extrapolation is expected to cost.
	errorPerK = 0.001
	// rankError separates equations that are otherwise alike by their order. Antoine's form, with its three constants, counts as somewhat worse.
	rankError, antoineError = 0.0002, 0.004
)

// BestEquation returns the one of a compound's vapor pressures that covers the temperatures and meets the boiling point, or else
// the one that is expected to err least. Temperatures above the critical one do not count; with none, the boiling point stands for them.
func BestEquation(c *vle.Compound, temperaturesK []float64) *thermo.VaporPressure {
	temperaturesK = slices.DeleteFunc(slices.Clone(temperaturesK), func(t float64) bool { return t >= c.CriticalK.Or(math.Inf(1)) })
	if len(temperaturesK) == 0 {
		temperaturesK = []float64{c.BoilingK.Or(c.Equations[0].TMaxK)}
	}
	slices.Sort(temperaturesK)
	temperaturesK = vle.Thinned(temperaturesK, 50)
	best, least := 0, math.Inf(1)
	for i := range c.Equations {
		if doubt := doubtOf(c, &c.Equations[i], temperaturesK) + rankError*float64(i); doubt < least {
			best, least = i, doubt
		}
	}
	return &c.Equations[best]
}

// doubtOf is the error to expect, and 1 more if the equation is not above suspicion.
func doubtOf(c *vle.Compound, v *thermo.VaporPressure, temperaturesK []float64) float64 {
	const undefined = 10
	doubt := 0.0
	for _, t := range temperaturesK {
		own := errorPerK*beyondRange(v, t) + max(0, dissent(c, v, t)-agreement)
		doubt += vle.Some(own).Or(undefined) / float64(len(temperaturesK))
	}
	if c.BoilingK.OK {
		miss := math.Abs(math.Log(v.At(c.BoilingK.V) / thermo.AtmosphereKPa))
		doubt += vle.Some(max(0, miss-meetsBoiling-errorPerK*beyondRange(v, c.BoilingK.V))).Or(undefined)
	}
	if doubt > 0 {
		doubt++
	}
	if v.Form == thermo.AntoineLn || v.Form == thermo.AntoineLog10 {
		doubt += antoineError
	}
	return doubt
}

func beyondRange(v *thermo.VaporPressure, t float64) float64 {
	return vle.Interval{Min: v.TMinK, Max: cmp.Or(v.TMaxK, math.Inf(1))}.Distance(t)
}

// dissent is how far an equation lies from the median of three or more that cover t. It is NaN if it has no value there.
func dissent(c *vle.Compound, v *thermo.VaporPressure, t float64) float64 {
	const fewest = 3
	own, _ := v.Ln(t)
	var all []float64
	for i := range c.Equations {
		if lnP, _ := c.Equations[i].Ln(t); c.Equations[i].Covers(t) && !math.IsNaN(lnP) {
			all = append(all, lnP)
		}
	}
	if len(all) < fewest {
		all = []float64{own}
	}
	slices.Sort(all)
	return math.Abs(own - all[len(all)/2])
}

// inferBoilingPoint takes a missing one from the equation that comes nearest to covering it.
func inferBoilingPoint(c *vle.Compound) {
	const farthestK = 50
	if c.BoilingK.OK {
		return
	}
	least := float64(farthestK)
	for i := range c.Equations {
		v := &c.Equations[i]
		if t, ok := v.BoilingPoint(); ok && beyondRange(v, t) < least {
			c.BoilingK, c.Origins.Boiling, least = vle.Some(math.Round(100*t)/100), "the vapor pressure of "+v.Source, beyondRange(v, t)
		}
	}
}
