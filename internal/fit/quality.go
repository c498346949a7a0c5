package fit

import (
	"fmt"
	"math"
	"slices"

	"congener/internal/vle"
)

// limit is how far a fit may miss a variable: relatively, or else in its own unit.
type limit struct {
	variable vle.Variable
	relative bool
	unit     string
	// poor bounds the mean miss. absurd bounds that of most points, so that a few wild ones do not count; if relative, it is a factor.
	poor, absurd float64
}

// A fit is poor if on average it misses P by more than this share, or y by more than this.
const (
	PoorInP = 0.05
	PoorInY = 0.03
)

var limits = []limit{
	{variable: vle.VarP, relative: true, poor: PoorInP, absurd: 1.3},
	{variable: vle.VarT, unit: " K", poor: 2, absurd: 10},
	{variable: vle.VarY1, poor: PoorInY, absurd: 0.15},
	{variable: vle.VarY2, poor: PoorInY, absurd: 0.15},
	{variable: vle.PartialVariables[0], relative: true, poor: 2 * PoorInP, absurd: 1.6},
	{variable: vle.PartialVariables[1], relative: true, poor: 2 * PoorInP, absurd: 1.6},
	{variable: vle.PartialVariables[2], relative: true, poor: 2 * PoorInP, absurd: 1.6},
	{variable: vle.VarAlpha12, relative: true, poor: 0.25, absurd: 5},
}

// joinedLimits are for the data that join a fit. They make it poor only where it has no others.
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

// judgedBy leaves out the place of an azeotrope, which a good model may lack where it lies near a pure end.
func (pr *Regression) judgedBy(v vle.Variable) bool {
	return pr.JudgedBy == nil && v != vle.VarAzeotropeX || slices.Contains(pr.JudgedBy, v)
}

// worstMiss returns the largest mean miss, as a share of what makes a fit poor.
func (s *solution) worstMiss() float64 {
	applicable := limits
	if s.Scant {
		applicable = joinedLimits
	}
	worst := 0.0
	for _, l := range applicable {
		if s.judgedBy(l.variable) {
			worst = max(worst, l.meanMiss(s.fit)/l.poor)
		}
	}
	return worst
}

// MissOf returns the largest of some mean deviations, as a share of what makes a fit poor.
func MissOf(statistics []vle.Statistic) (worst float64) {
	f := &vle.Fit{Statistics: statistics}
	trace := f.AAD(vle.VarAlpha12).OK
	for _, l := range slices.Concat(limits, joinedLimits) {
		if trace == (l.variable == vle.VarAlpha12) {
			worst = max(worst, l.meanMiss(f)/l.poor)
		}
	}
	return worst
}

func (l *limit) meanMiss(f *vle.Fit) float64 {
	if l.relative {
		return f.AAD(l.variable).V / 100
	}
	return f.Statistic(l.variable).MeanAbs.V
}

func (l *limit) describe(f *vle.Fit) string {
	if l.relative {
		return fmt.Sprintf("%.3g%% in %s", 100*l.meanMiss(f), l.variable)
	}
	return fmt.Sprintf("%.2g%s in %s", l.meanMiss(f), l.unit, l.variable)
}

// JoinedMisses describes each variable of the joining data that a fit misses by more than it should.
func JoinedMisses(f *vle.Fit) (misses []string) {
	for _, l := range joinedLimits {
		if l.meanMiss(f) > l.poor {
			misses = append(misses, l.describe(f))
		}
	}
	return misses
}

// Worsening describes the variable of a pool's own data that a joint fit misses far more than the separate one, and by enough to matter. It is "" if there is none.
func Worsening(joint, separate *vle.Fit) string {
	const factor, shareOfPoor = 2, 0.5
	for _, l := range limits {
		trace := separate.AAD(vle.VarAlpha12).OK
		if miss := l.meanMiss(joint); trace == (l.variable == vle.VarAlpha12) && miss > factor*l.meanMiss(separate) && miss > shareOfPoor*l.poor {
			return fmt.Sprintf("%s, against %s without them", l.describe(joint), l.describe(separate))
		}
	}
	return ""
}

// Absurdity says how a poor fit misses most of its points by far more than any model would; it is "" if the fit does not.
func Absurdity(f *vle.Fit) string {
	if !f.Has(vle.FlagPoorFit) {
		return ""
	}
	missed := map[vle.Origin]bool{}
	var commonest limit
	var its []float64
	for _, l := range limits {
		var misses []float64
		for i := range f.Residuals {
			if r := &f.Residuals[i]; r.Variable == l.variable && l.miss(r) > l.absurd {
				missed[r.Origin], misses = true, append(misses, l.miss(r))
			}
		}
		if len(misses) > len(its) {
			commonest, its = l, misses
		}
	}
	if 2*len(missed) <= f.NPoints {
		return ""
	}
	slices.Sort(its)
	if commonest.relative {
		return fmt.Sprintf("it misses most points, typically by a factor of %.3g in %s", its[len(its)/2], commonest.variable)
	}
	return fmt.Sprintf("it misses most points, typically by %.3g%s in %s", its[len(its)/2], commonest.unit, commonest.variable)
}

func (l *limit) miss(r *vle.Residual) float64 {
	switch {
	case !r.Calculated.OK:
		return math.Inf(1)
	case l.relative:
		return max(r.Calculated.V/r.Measured, r.Measured/r.Calculated.V)
	}
	return math.Abs(r.Calculated.V - r.Measured)
}
