package thermo

import (
	"math"
	"slices"
)

const (
	// The grids on which a split is sought trade time against the narrowest split that they can see.
	splitSteps        = 240
	ternarySplitSteps = 24

	// The stability of a binary is the slope of ln(a1/a2) in ln(x1/x2). Its grid is even
	// in ln(x1/x2), from −stabilityReach to stabilityReach.
	stabilitySteps = 48
	stabilityReach = 6.0
	stabilityStep  = 2 * stabilityReach / stabilitySteps
)

// splitNode is a composition of a binary, in each of the forms that the search for a split needs.
type splitNode struct{ logit, x1, x2, lnX1 float64 }

// splitGrid is fine in the middle and reaches about 1e-12 at the ends, where a large NRTL energy can hide a narrow split.
var splitGrid = func() (grid [splitSteps + 1]splitNode) {
	for i := range grid {
		// The sinh spreads even steps over ±27 in ln(x1/x2), with steps of 0.055 in the middle.
		logit := 2 * math.Sinh(3.3*float64(2*i-splitSteps)/splitSteps)
		grid[i] = splitNode{logit: logit, x1: Logistic(logit), x2: Logistic(-logit), lnX1: -math.Log1p(math.Exp(-logit))}
	}
	return grid
}()

// Splits reports whether a binary or ternary liquid separates into two at some
// composition at t: whether its Gibbs energy of mixing is anywhere concave.
func (m *Mixture) Splits(t float64) bool {
	if len(m.Pure) <= 2 {
		return binarySplits(m.Liquid.binaryAt(t))
	}
	// The grid within the triangle is coarse, so its edges are searched on the fine grid of a binary.
	edgeSplits := m.Select(0, 1).Splits(t) || m.Select(0, 2).Splits(t) || m.Select(1, 2).Splits(t)
	return edgeSplits || m.Liquid.ternarySplits(t)
}

// binarySplits reports whether ln(a1/a2), the slope of the Gibbs energy of mixing, anywhere falls as x1 rises.
func binarySplits(lnGamma binaryLnGamma) bool {
	lastSlope := math.Inf(-1)
	for i := range splitGrid {
		node := &splitGrid[i]
		slope := node.logit + lnGamma.lnRatio(node.x1)
		// The margin costs an exponential, so it is computed only where the slope falls.
		if slope < lastSlope && slope < lastSlope-roundingMargin(node.logit) {
			return true
		}
		lastSlope = slope
	}
	return false
}

// roundingMargin is how far ln(a1/a2) may seem to fall through the rounding of 1 − x1, which matters only
// where x2 is under about 1e-10. The same margin serves at the other end, so that the order of the components has no say.
func roundingMargin(logit float64) float64 { return 1e-3 * math.Exp(math.Abs(logit)-25) }

// ternarySplits reports whether the Gibbs energy of mixing fails to be convex at a node within the triangle.
func (l *Liquid) ternarySplits(t float64) bool {
	const h = 1e-6 // of the forward differences
	x, lnGamma := make([]float64, 3), make([]float64, 3)
	// gradient returns the derivatives of g/RT in x1 and x2, which are ln(a1/a3) and ln(a2/a3).
	gradient := func(x1, x2 float64) (float64, float64) {
		x[0], x[1], x[2] = x1, x2, 1-x1-x2
		l.LnGamma(t, x, lnGamma)
		return math.Log(x1/x[2]) + lnGamma[0] - lnGamma[2], math.Log(x2/x[2]) + lnGamma[1] - lnGamma[2]
	}
	for i := 1; i < ternarySplitSteps; i++ {
		for j := 1; i+j < ternarySplitSteps; j++ {
			x1, x2 := float64(i)/ternarySplitSteps, float64(j)/ternarySplitSteps
			g1, g2 := gradient(x1, x2)
			g1AlongX1, g2AlongX1 := gradient(x1+h, x2)
			g1AlongX2, g2AlongX2 := gradient(x1, x2+h)
			// The Hessian, here times h, is positive definite if its first term and its determinant are positive.
			g11, g21 := g1AlongX1-g1, g2AlongX1-g2
			g12, g22 := g1AlongX2-g1, g2AlongX2-g2
			if g1AlongX1 <= g1 || g11*g22 <= g21*g12 {
				return true
			}
		}
	}
	return false
}

// stabilities returns the slope of ln(a1/a2) in ln(x1/x2) over each step of the grid of stabilities.
func stabilities(lnGamma binaryLnGamma) (slopes [stabilitySteps]float64) {
	last := lnGamma.lnRatio(Logistic(-stabilityReach))
	for i := range slopes {
		next := lnGamma.lnRatio(Logistic(stabilityStep*float64(i+1) - stabilityReach))
		slopes[i] = 1 + (next-last)/stabilityStep
		last = next
	}
	return slopes
}

// LeastStability returns the lowest slope of ln(a1/a2) in ln(x1/x2) of a binary at t, for x1 from 0.0025 to 0.9975.
// It is 1 for an ideal liquid, and negative for one that splits there.
func (m *Mixture) LeastStability(t float64) float64 {
	slopes := stabilities(m.Liquid.binaryAt(t))
	return slices.Min(slopes[:])
}
