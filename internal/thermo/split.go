package thermo

import "math"

const (
	splitSteps        = 240
	ternarySplitSteps = 24
)

// splitGrid holds ln(x1/x2) and x1. It is fine in the middle and reaches 1e-12 at
// the ends, where a large NRTL energy can hide a narrow split.
var splitGrid = func() (grid [splitSteps + 1][2]float64) {
	for i := range grid {
		logit := 2 * math.Sinh(3.3*float64(2*i-splitSteps)/splitSteps)
		grid[i] = [2]float64{logit, 1 / (1 + math.Exp(-logit))}
	}
	return grid
}()

// Splits reports whether a binary or ternary liquid separates into two at some
// composition at t: whether its Gibbs energy of mixing is anywhere concave.
func (m *Mixture) Splits(t float64) bool {
	if len(m.Pure) > 2 {
		return m.Select(0, 1).Splits(t) || m.Select(0, 2).Splits(t) || m.Select(1, 2).Splits(t) || m.ternarySplits(t)
	}
	lnRatio := m.Liquid.binaryLnRatio(t)
	last := math.Inf(-1)
	for _, node := range &splitGrid {
		slope := node[0] + lnRatio(node[1])
		// The margin is for the rounding of 1 − x1 at the far end.
		if slope < last-1e-3*math.Exp(math.Abs(node[0])-25) {
			return true
		}
		last = slope
	}
	return false
}

// binaryLnRatio returns ln(γ1/γ2) at t as a function of x1.
func (l *Liquid) binaryLnRatio(t float64) func(x1 float64) float64 {
	if kernels := l.Model.Kernels(); kernels != nil {
		terms, gamma := &BinaryTerms{}, &BinaryGamma{}
		kernels.PrepareBinary(l, t, terms)
		return func(x1 float64) float64 {
			kernels.Binary(terms, x1, gamma)
			return gamma.Ln[0] - gamma.Ln[1]
		}
	}
	x, ln := make([]float64, 2), make([]float64, 2)
	return func(x1 float64) float64 {
		x[0], x[1] = x1, 1-x1
		l.LnGamma(t, x, ln)
		return ln[0] - ln[1]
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

// stabilityGrid is even in ln(x1/x2) from −6 to 6.
const stabilitySteps, stabilityReach = 48, 6.0

// LeastStability returns the lowest slope of ln(a1/a2) in ln(x1/x2) of a binary at t. It is 1 for an ideal liquid, and negative for one that splits.
func (m *Mixture) LeastStability(t float64) float64 {
	const step = 2 * stabilityReach / stabilitySteps
	lnRatio := m.Liquid.binaryLnRatio(t)
	least, last := math.Inf(1), 0.0
	for i := range stabilitySteps + 1 {
		next := lnRatio(1 / (1 + math.Exp(stabilityReach-step*float64(i))))
		if i > 0 {
			least = min(least, 1+(next-last)/step)
		}
		last = next
	}
	return least
}

// SplitsAt reports whether the binary liquid x1 would separate at t: whether the Gibbs energy of mixing dips under its tangent there.
func (m *Mixture) SplitsAt(t, x1 float64) bool {
	lnActivities := func(x1 float64) (float64, float64) {
		ln := make([]float64, 2)
		m.Liquid.LnGamma(t, []float64{x1, 1 - x1}, ln)
		return ln[0] + math.Log(x1), ln[1] + math.Log1p(-x1)
	}
	own1, own2 := lnActivities(x1)
	for _, node := range &splitGrid {
		other1, other2 := lnActivities(node[1])
		if node[1]*(other1-own1)+(1-node[1])*(other2-own2) < -1e-7 {
			return true
		}
	}
	return false
}
