package fit

import (
	"fmt"
	"math"
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// A fit is poor if its mean deviation is over PoorInP in P, as a share, or over PoorInY in a vapor's mole fraction.
const (
	PoorInP = 0.05
	PoorInY = 0.03
)

// Joined data have worsened a fit if its mean deviation in some variable is over worseningFactor times what it is
// without them. That deviation must also be over worseningShareOfPoor of the limit of a poor fit, or it hardly matters.
const (
	worseningFactor      = 2
	worseningShareOfPoor = 0.5
)

// limit says how far a fit may miss one variable.
type limit struct {
	variable vle.Variable
	// relative means that poor is a share and absurd a factor. Otherwise both are in the variable's unit.
	relative bool
	// unit follows an absolute deviation in a message, and so starts with a space.
	unit string
	// poor bounds the mean deviation.
	poor float64
	// absurd bounds the deviation of a single point. A fit is absurd only if most of its points are beyond this bound.
	absurd float64
}

// ownLimits are for a pool's own kind of data: vapor-liquid equilibria, or the volatility of a trace solute.
var ownLimits = []limit{
	{variable: vle.VarP, relative: true, poor: PoorInP, absurd: 1.3},
	{variable: vle.VarT, unit: " K", poor: 2, absurd: 10},
	{variable: vle.VarY1, poor: PoorInY, absurd: 0.15},
	{variable: vle.VarY2, poor: PoorInY, absurd: 0.15},
	// A partial pressure has the errors of both P and y.
	{variable: vle.PartialVariables[0], relative: true, poor: 2 * PoorInP, absurd: 1.6},
	{variable: vle.PartialVariables[1], relative: true, poor: 2 * PoorInP, absurd: 1.6},
	{variable: vle.PartialVariables[2], relative: true, poor: 2 * PoorInP, absurd: 1.6},
	{variable: vle.VarAlpha12, relative: true, poor: 0.25, absurd: 5},
}

// joinedLimits are for the other kinds of data that can join a fit. They make a fit poor only if it has
// no vapor-liquid equilibria (Regression.WithoutVLE), and never make it absurd.
var joinedLimits = []limit{
	{variable: vle.VarHE, relative: true, poor: 0.15},
	{variable: vle.VarGammaInf, relative: true, poor: 0.25},
	{variable: vle.VarSolubility, relative: true, poor: 0.25},
	{variable: vle.VarThreePhaseP, relative: true, poor: PoorInP},
	{variable: vle.VarThreePhaseY, poor: PoorInY},
	{variable: vle.VarAzeotropeP, relative: true, poor: PoorInP},
	{variable: vle.VarAzeotropeY, poor: PoorInY},
	{variable: vle.VarP.OfBinary(), relative: true, poor: PoorInP},
	{variable: vle.VarT.OfBinary(), unit: " K", poor: 2},
	{variable: vle.VarY1.OfBinary(), poor: PoorInY},
}

// meanDeviation returns a fit's mean deviation in the terms of the limit poor. It is 0 if the fit lacks the variable.
func (l *limit) meanDeviation(f *vle.Fit) float64 {
	if l.relative {
		return f.AAD(l.variable).V / 100
	}
	return f.Statistic(l.variable).MeanAbs.V
}

// pointDeviation returns one point's deviation in the terms of the limit absurd. It is +Inf if the model has no value.
func (l *limit) pointDeviation(r *vle.Residual) float64 {
	switch {
	case !r.Calculated.OK:
		return math.Inf(1)
	case l.relative:
		return max(r.Calculated.V/r.Measured, r.Measured/r.Calculated.V)
	}
	return math.Abs(r.Calculated.V - r.Measured)
}

// describe writes a fit's mean deviation, as in "7.5% in P" or "2.3 K in T".
func (l *limit) describe(f *vle.Fit) string {
	if l.relative {
		return fmt.Sprintf("%.3g%% in %s", 100*l.meanDeviation(f), l.variable)
	}
	return fmt.Sprintf("%.2g%s in %s", l.meanDeviation(f), l.unit, l.variable)
}

// appliesTo reports whether the limit counts for a fit. A trace solute is judged by alpha12 alone.
func (l *limit) appliesTo(f *vle.Fit) bool {
	if isTrace := f.AAD(vle.VarAlpha12).OK; isTrace {
		return l.variable == vle.VarAlpha12
	}
	return l.variable != vle.VarAlpha12
}

// isJudgedBy reports whether a variable counts toward how good the fit is.
func (reg *Regression) isJudgedBy(v vle.Variable) bool {
	if reg.JudgedBy != nil {
		return slices.Contains(reg.JudgedBy, v)
	}
	// A good model may have no azeotrope at all where the measured one lies near a pure end.
	return v != vle.VarAzeotropeX
}

// worstMiss returns the largest of the fit's mean deviations, each as a share of the limit of a poor fit.
func (s *solution) worstMiss() float64 {
	limits := ownLimits
	if s.WithoutVLE {
		limits = joinedLimits
	}
	worst := 0.0
	for _, l := range limits {
		if s.isJudgedBy(l.variable) {
			worst = max(worst, l.meanDeviation(s.fit)/l.poor)
		}
	}
	return worst
}

// MissOf returns the largest mean deviation among the statistics, each as a share of the limit of a poor fit.
// All kinds of data count, except that statistics with alpha12 are judged by alpha12 alone.
func MissOf(statistics []vle.Statistic) float64 {
	f := &vle.Fit{Statistics: statistics}
	worst := 0.0
	for _, l := range slices.Concat(ownLimits, joinedLimits) {
		if l.appliesTo(f) {
			worst = max(worst, l.meanDeviation(f)/l.poor)
		}
	}
	return worst
}

// JoinedMisses describes each variable of the joined data whose mean deviation is over its limit. It is nil if none is.
func JoinedMisses(f *vle.Fit) []string {
	var misses []string
	for _, l := range joinedLimits {
		if l.meanDeviation(f) > l.poor {
			misses = append(misses, l.describe(f))
		}
	}
	return misses
}

// Worsening describes the first variable of a pool's own data that a joint fit misses far more than the separate
// fit of those data does, and by enough to matter. It is "" if there is no such variable.
func Worsening(joint, separate *vle.Fit) string {
	for _, l := range ownLimits {
		deviation := l.meanDeviation(joint)
		farWorse := deviation > worseningFactor*l.meanDeviation(separate)
		matters := deviation > worseningShareOfPoor*l.poor
		if l.appliesTo(separate) && farWorse && matters {
			return fmt.Sprintf("%s, against %s without them", l.describe(joint), l.describe(separate))
		}
	}
	return ""
}

// Absurdity says how a poor fit misses most of its points by far more than any model would miss correct data.
// It is "" if the fit is not poor, or misses no more than half of its points that far.
func Absurdity(f *vle.Fit) string {
	if !f.Has(vle.FlagPoorFit) {
		return ""
	}
	// A point counts once, however many of its variables are missed. The message names the variable that is missed most often.
	missedPoints := map[vle.Origin]bool{}
	var commonest limit
	var commonestDeviations []float64
	for _, l := range ownLimits {
		var deviations []float64
		for i := range f.Residuals {
			r := &f.Residuals[i]
			if r.Variable == l.variable && l.pointDeviation(r) > l.absurd {
				missedPoints[r.Origin] = true
				deviations = append(deviations, l.pointDeviation(r))
			}
		}
		if len(deviations) > len(commonestDeviations) {
			commonest, commonestDeviations = l, deviations
		}
	}
	if 2*len(missedPoints) <= f.NPoints {
		return ""
	}
	typical := lists.UpperMedian(commonestDeviations)
	if math.IsInf(typical, 0) {
		return fmt.Sprintf("it gives no usable value of %s at most points", commonest.variable)
	}
	if commonest.relative {
		return fmt.Sprintf("it misses most points, typically by a factor of %.3g in %s", typical, commonest.variable)
	}
	return fmt.Sprintf("it misses most points, typically by %.3g%s in %s", typical, commonest.unit, commonest.variable)
}
