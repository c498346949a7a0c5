package thermo

import "math"

const (
	tieLineTolerance  = 1e-13 // on ln of the ratio of a component's activities in the two liquids
	tieLineIterations = 50
	// hullSlack is how far a node's g/RT must lie above a chord to leave the hull, so that rounding opens no gap.
	hullSlack = 1e-14
	// maxLogitStep limits a Newton step, beyond which the linearization cannot be trusted.
	maxLogitStep = 2
	// maxClosing is the share of their distance by which two liquids may approach in one step, lest they merge.
	maxClosing = 0.5
	// maxNarrowing is by what factor a solution may be narrower than its start; beyond it, it counts as x′ = x″.
	maxNarrowing = 8
)

// Logit returns ln(x1/x2) of a binary.
func Logit(x1 float64) float64 { return math.Log(x1 / (1 - x1)) }

// Logistic returns the x1 of a binary from ln(x1/x2). It is the inverse of Logit.
func Logistic(logit float64) float64 { return 1 / (1 + Exp(-logit)) }

// Gap is a miscibility gap of a binary: two liquids in equilibrium, one lean and one rich in component 1.
// Each is given as ln(x1/x2), which keeps the digits of a small solubility.
type Gap struct{ Lean, Rich float64 }

// Holds reports whether the overall composition x1 lies strictly between the two liquids.
func (g Gap) Holds(x1 float64) bool { return Logistic(g.Lean) < x1 && x1 < Logistic(g.Rich) }

// Gaps returns the tie lines of a binary at t, by rising x1: none, one or, rarely, two. Each comes from a
// gap in the lower convex hull of the Gibbs energy of mixing, since Newton's method alone falls into x′ = x″.
func (l *Liquid) Gaps(t float64) []Gap {
	lnGamma := l.binaryAt(t)
	if !binarySplits(lnGamma) {
		return nil
	}

	// Build the hull from left to right (Andrew's monotone chain). A node leaves it when it lies above the chord
	// from the node before it to the new one.
	var gibbs [len(splitGrid)]float64 // of mixing, over RT
	hull := make([]int, 0, len(splitGrid))
	for next := range splitGrid {
		node := &splitGrid[next]
		ln1, ln2 := lnGamma(node.x1)
		lnX2 := node.lnX1 - node.logit
		gibbs[next] = node.x1*(node.lnX1+ln1) + node.x2*(lnX2+ln2)
		for len(hull) >= 2 {
			before, last := hull[len(hull)-2], hull[len(hull)-1]
			riseToLast, riseToNext := gibbs[last]-gibbs[before]-hullSlack, gibbs[next]-gibbs[before]
			if riseToLast*gridDistance(before, next) <= riseToNext*gridDistance(before, last) {
				break
			}
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, next)
	}

	// Where the hull skips nodes, its edge is a tie line to within a step of the grid.
	var gaps []Gap
	for k := 1; k < len(hull); k++ {
		if lean, rich := hull[k-1], hull[k]; rich > lean+1 {
			start := Gap{Lean: splitGrid[lean].logit, Rich: splitGrid[rich].logit}
			gaps = append(gaps, solveTieLine(lnGamma, start))
		}
	}
	return gaps
}

// gridDistance returns x1 of node b less that of node a, from whichever mole fraction keeps the digits.
func gridDistance(a, b int) float64 {
	if splitGrid[a].logit > 0 {
		return splitGrid[a].x2 - splitGrid[b].x2
	}
	return splitGrid[b].x1 - splitGrid[a].x1
}

// lnActivities returns ln a1 and ln a2 at a logit, and the slope of ln(a1/a2) in the logit.
func (f binaryLnGamma) lnActivities(logit float64) (lnA1, lnA2, slope float64) {
	const h = 1e-5 // of the central difference
	x1 := Logistic(logit)
	ln1, ln2 := f(x1)
	slope = 1 + (f.lnRatio(Logistic(logit+h))-f.lnRatio(Logistic(logit-h)))/(2*h)
	return math.Log(x1) + ln1, math.Log(x1) - logit + ln2, slope
}

// solveTieLine makes the activities of the two liquids equal, by Newton's method. If that fails, it returns the start.
func solveTieLine(lnGamma binaryLnGamma, start Gap) Gap {
	gap := start
	for range tieLineIterations {
		lean1, lean2, leanSlope := lnGamma.lnActivities(gap.Lean)
		rich1, rich2, richSlope := lnGamma.lnActivities(gap.Rich)
		residual1, residual2 := lean1-rich1, lean2-rich2

		// By Gibbs-Duhem, each liquid's step follows from the residuals weighted with the other liquid's mole fractions.
		leanX1, richX1 := Logistic(gap.Lean), Logistic(gap.Rich)
		leanStep := -(richX1*residual1 + (1-richX1)*residual2) / (leanSlope * (richX1 - leanX1))
		richStep := -(leanX1*residual1 + (1-leanX1)*residual2) / (richSlope * (richX1 - leanX1))

		damping := min(1, maxLogitStep/max(math.Abs(leanStep), math.Abs(richStep)))
		if closing := (leanStep - richStep) / (gap.Rich - gap.Lean); closing > maxClosing {
			damping = min(damping, maxClosing/closing)
		}
		gap.Lean += damping * leanStep
		gap.Rich += damping * richStep

		converged := max(math.Abs(residual1), math.Abs(residual2)) < tieLineTolerance
		distinct := gap.Rich-gap.Lean > (start.Rich-start.Lean)/maxNarrowing
		if converged && distinct {
			return gap
		}
	}
	return start
}

// NearMiss continues a gap past its critical point, for a binary that does not split at t. The liquids of the result
// have crossed over, so that Lean is at least Rich, and they part the further the more stable the mixture is.
// A fit to tie lines can thus find its way to a split.
func (l *Liquid) NearMiss(t float64) Gap {
	// Find the least stable step of the grid that has a neighbor on each side.
	slopes := stabilities(l.binaryAt(t))
	least := 1
	for i := 2; i < len(slopes)-1; i++ {
		if slopes[i] < slopes[least] {
			least = i
		}
	}

	// The vertex of a parabola moves smoothly with the parameters, as a node of the grid does not.
	before, at, after := slopes[least-1], slopes[least], slopes[least+1]
	shift := 0.0 // in steps of the grid
	if curvature := before - 2*at + after; curvature > 0 {
		shift = min(max((before-after)/(2*curvature), -1), 1)
	}
	center := -stabilityReach + stabilityStep*(float64(least)+0.5+shift)
	stability := at - (before-after)*shift/4

	// In a regular solution, the half-width of a narrow gap is √(−12 stability).
	halfWidth := math.Sqrt(12 * max(0, stability))
	return Gap{Lean: center + halfWidth, Rich: center - halfWidth}
}
