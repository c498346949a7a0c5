package thermo

import (
	"math"
	"slices"
)

const (
	splitSteps        = 240
	ternarySplitSteps = 24
)

type splitNode struct{ logit, x1, x2, lnX1 float64 }

// splitGrid is fine in the middle and reaches 1e-12 at the ends, where a large NRTL energy can hide a narrow split.
var splitGrid = func() (grid [splitSteps + 1]splitNode) {
	for i := range grid {
		logit := 2 * math.Sinh(3.3*float64(2*i-splitSteps)/splitSteps)
		grid[i] = splitNode{logit: logit, x1: Logistic(logit), x2: Logistic(-logit), lnX1: -math.Log1p(math.Exp(-logit))}
	}
	return grid
}()

// Splits reports whether a binary or ternary liquid separates into two at some
// composition at t: whether its Gibbs energy of mixing is anywhere concave.
func (m *Mixture) Splits(t float64) bool {
	if len(m.Pure) > 2 {
		return m.Select(0, 1).Splits(t) || m.Select(0, 2).Splits(t) || m.Select(1, 2).Splits(t) || m.ternarySplits(t)
	}
	return splits(m.Liquid.binaryLnGamma(t))
}

func splits(lnGamma binaryLnGamma) bool {
	last := math.Inf(-1)
	for i := range splitGrid {
		node := &splitGrid[i]
		slope := node.logit + lnGamma.ratio(node.x1)
		// The margin is for the rounding of 1 − x1 at the far end.
		if slope < last && slope < last-1e-3*math.Exp(math.Abs(node.logit)-25) {
			return true
		}
		last = slope
	}
	return false
}

// binaryLnGamma is a binary at one temperature.
type binaryLnGamma func(x1 float64) (ln1, ln2 float64)

// ratio returns ln(γ1/γ2).
func (f binaryLnGamma) ratio(x1 float64) float64 {
	ln1, ln2 := f(x1)
	return ln1 - ln2
}

func (l *Liquid) binaryLnGamma(t float64) binaryLnGamma {
	if kernels := l.Model.Kernels(); kernels != nil {
		terms, gamma := &BinaryTerms{}, &BinaryGamma{}
		kernels.PrepareBinary(l, t, terms)
		return func(x1 float64) (float64, float64) {
			kernels.Binary(terms, x1, gamma)
			return gamma.Ln[0], gamma.Ln[1]
		}
	}
	x, ln := make([]float64, 2), make([]float64, 2)
	return func(x1 float64) (float64, float64) {
		x[0], x[1] = x1, 1-x1
		l.LnGamma(t, x, ln)
		return ln[0], ln[1]
	}
}

func (m *Mixture) ternarySplits(t float64) bool {
	const h = 1e-6
	x, lnGamma := make([]float64, 3), make([]float64, 3)
	gradient := func(x1, x2 float64) (float64, float64) {
		x[0], x[1], x[2] = x1, x2, 1-x1-x2
		m.Liquid.LnGamma(t, x, lnGamma)
		return math.Log(x1/x[2]) + lnGamma[0] - lnGamma[2], math.Log(x2/x[2]) + lnGamma[1] - lnGamma[2]
	}
	for i := 1; i < ternarySplitSteps; i++ {
		for j := 1; i+j < ternarySplitSteps; j++ {
			x1, x2 := float64(i)/ternarySplitSteps, float64(j)/ternarySplitSteps
			g1, g2 := gradient(x1, x2)
			a, b := gradient(x1+h, x2)
			c, d := gradient(x1, x2+h)
			if a <= g1 || (a-g1)*(d-g2) <= (b-g2)*(c-g1) {
				return true
			}
		}
	}
	return false
}

// The grid of stabilities is even in ln(x1/x2) from −6 to 6.
const (
	stabilitySteps, stabilityReach = 48, 6.0
	stabilityStep                  = 2 * stabilityReach / stabilitySteps
)

// stabilities returns the slope of ln(a1/a2) in ln(x1/x2) over each step of that grid.
func stabilities(lnGamma binaryLnGamma) (slopes [stabilitySteps]float64) {
	last := lnGamma.ratio(Logistic(-stabilityReach))
	for i := range slopes {
		next := lnGamma.ratio(Logistic(stabilityStep*float64(i+1) - stabilityReach))
		slopes[i], last = 1+(next-last)/stabilityStep, next
	}
	return slopes
}

// LeastStability returns the lowest of those slopes for a binary at t. It is 1 for an ideal liquid, and negative for one that splits.
func (m *Mixture) LeastStability(t float64) float64 {
	slopes := stabilities(m.Liquid.binaryLnGamma(t))
	return slices.Min(slopes[:])
}
