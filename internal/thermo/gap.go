package thermo

import "math"

const (
	gapTolerance  = 1e-13 // on ln of the ratio of two activities
	gapIterations = 50
)

// Logit returns ln(x1/x2) of a binary.
func Logit(x1 float64) float64 { return math.Log(x1 / (1 - x1)) }

// Logistic is its inverse.
func Logistic(logit float64) float64 { return 1 / (1 + Exp(-logit)) }

// Gap is two liquids of a binary in equilibrium. Each is ln(x1/x2), which keeps the digits of a small solubility.
type Gap struct{ Lean, Rich float64 }

// Holds reports whether the overall composition x1 lies between the two liquids.
func (g Gap) Holds(x1 float64) bool { return Logistic(g.Lean) < x1 && x1 < Logistic(g.Rich) }

// Gaps returns the tie lines of a binary at t, by rising x1: none, one or, rarely, two. Each comes from a
// gap in the lower convex hull of the Gibbs energy of mixing, since Newton's method alone falls into x′ = x″.
func (l *Liquid) Gaps(t float64) []Gap {
	lnGamma := l.binaryLnGamma(t)
	if !splits(lnGamma) {
		return nil
	}
	var gibbs [len(splitGrid)]float64
	hull := make([]int, 0, len(splitGrid))
	for c := range splitGrid {
		node := &splitGrid[c]
		ln1, ln2 := lnGamma(node.x1)
		gibbs[c] = node.x1*(node.lnX1+ln1) + node.x2*(node.lnX1-node.logit+ln2)
		for len(hull) >= 2 {
			a, b := hull[len(hull)-2], hull[len(hull)-1]
			if (gibbs[b]-gibbs[a]-1e-14)*distance(a, c) <= (gibbs[c]-gibbs[a])*distance(a, b) {
				break
			}
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, c)
	}
	var gaps []Gap
	for k := 1; k < len(hull); k++ {
		if hull[k] > hull[k-1]+1 {
			gaps = append(gaps, polish(lnGamma, Gap{splitGrid[hull[k-1]].logit, splitGrid[hull[k]].logit}))
		}
	}
	return gaps
}

// distance is that in x1 between two nodes of the grid, from whichever fraction keeps the digits.
func distance(a, b int) float64 {
	if splitGrid[a].logit > 0 {
		return splitGrid[a].x2 - splitGrid[b].x2
	}
	return splitGrid[b].x1 - splitGrid[a].x1
}

// polish makes the activities of the two liquids equal. If it cannot, it returns the start, which is within a step of the grid.
func polish(lnGamma binaryLnGamma, start Gap) Gap {
	const h = 1e-5
	// slope is that of ln(a1/a2) in the logit.
	at := func(logit float64) (lnA1, lnA2, slope float64) {
		x1 := Logistic(logit)
		ln1, ln2 := lnGamma(x1)
		slope = 1 + (lnGamma.ratio(Logistic(logit+h))-lnGamma.ratio(Logistic(logit-h)))/(2*h)
		return math.Log(x1) + ln1, math.Log(x1) - logit + ln2, slope
	}
	g := start
	for range gapIterations {
		lean1, lean2, leanSlope := at(g.Lean)
		rich1, rich2, richSlope := at(g.Rich)
		miss1, miss2 := lean1-rich1, lean2-rich2
		// By Gibbs-Duhem, each liquid's step follows from the misses weighted with the other's fractions.
		lean, rich := Logistic(g.Lean), Logistic(g.Rich)
		toLean := -(rich*miss1 + (1-rich)*miss2) / (leanSlope * (rich - lean))
		toRich := -(lean*miss1 + (1-lean)*miss2) / (richSlope * (rich - lean))
		damping := min(1, 2/max(math.Abs(toLean), math.Abs(toRich)))
		// The liquids may come only half the way toward each other, lest they merge.
		if closing := (toLean - toRich) / (g.Rich - g.Lean); closing > 0.5 {
			damping = min(damping, 0.5/closing)
		}
		g = Gap{g.Lean + damping*toLean, g.Rich + damping*toRich}
		if max(math.Abs(miss1), math.Abs(miss2)) < gapTolerance && g.Rich-g.Lean > (start.Rich-start.Lean)/8 {
			return g
		}
	}
	return start
}

// NearMiss continues a gap past its critical point, for a binary that does not split at t: its liquids cross over,
// and part the further the more stable the mixture is. A fit can thus find its way to a split.
func (l *Liquid) NearMiss(t float64) Gap {
	slopes := stabilities(l.binaryLnGamma(t))
	least := 1
	for i := 2; i < len(slopes)-1; i++ {
		if slopes[i] < slopes[least] {
			least = i
		}
	}
	// The vertex of a parabola moves smoothly with the parameters, as a node of the grid does not.
	before, at, after := slopes[least-1], slopes[least], slopes[least+1]
	shift := 0.0
	if curvature := before - 2*at + after; curvature > 0 {
		shift = min(max((before-after)/(2*curvature), -1), 1)
	}
	center := -stabilityReach + stabilityStep*(float64(least)+0.5+shift)
	// In a regular solution, the half-width of a narrow gap is √(−12 stability).
	half := math.Sqrt(12 * max(0, at-(before-after)*shift/4))
	return Gap{Lean: center + half, Rich: center - half}
}
