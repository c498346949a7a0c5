package cubic

import "math"

const (
	tieTolerance  = 1e-11 // on ln of the ratio of a component's fugacities in the two phases
	tieIterations = 40
	// settledShare is the share of a tie line's length that the next step may have. Near the trivial solution
	// the fugacities are equal too, but the steps stay comparable to that length.
	settledShare = 1e-4
	// maxLogitStep limits a Newton step, beyond which the linearization cannot be trusted.
	maxLogitStep = 2
	// maxClosing is the share of their distance by which phases that are alike may approach in one step, lest they merge.
	maxClosing = 0.5

	// denseVolume is about the v/b of a cubic's critical point, which tells a lone root's kind.
	denseVolume = 3.9
	// alikeVolumeRatio is the ratio of v/b within which two fluids may be one phase.
	alikeVolumeRatio = 1.3
	// sameLogitWidth is the difference in ln(x1/x2) within which two compositions count as one.
	sameLogitWidth = 1e-5
)

// rootOf returns the root that a fluid of the given v/b lies on.
func rootOf(volume float64) Root {
	if volume < denseVolume {
		return Liquid
	}
	return Vapor
}

// TieLineNear follows a tie line of a slightly different state or model. It does not test for stability.
func (e *Isotherm) TieLineNear(p float64, near *Equilibrium) (Equilibrium, bool) {
	return e.solveTieLine(p, near.X.logit(), near.Y.logit(), rootOf(near.Liquid.Volume), rootOf(near.Vapor.Volume))
}

// tieEnd is one of the two phases of a tie line that is being solved.
type tieEnd struct {
	x     Composition
	phase Phase
	lnF   [2]float64 // ln(xi φi)
	slope float64    // of ln(f1/f2) in ln(x1/x2)
}

// tieEndAt evaluates a phase at p and ln(x1/x2).
func (e *Isotherm) tieEndAt(p, logit float64, root Root) tieEnd {
	const h = 1e-6 // of the forward difference
	at, moved := e.nodeAt(logit), e.nodeAt(logit+h)
	phase, movedPhase := e.Phase(&at.mix, p, root), e.Phase(&moved.mix, p, root)
	lnF := [2]float64{at.lnX[0] + phase.LnPhi[0], at.lnX[1] + phase.LnPhi[1]}
	movedLnF := [2]float64{moved.lnX[0] + movedPhase.LnPhi[0], moved.lnX[1] + movedPhase.LnPhi[1]}
	return tieEnd{x: at.x, phase: phase, lnF: lnF, slope: (movedLnF[0] - movedLnF[1] - lnF[0] + lnF[1]) / h}
}

// solveTieLine makes the fugacities of two phases A and B equal, by Newton's method in ln(x1/x2) of each.
func (e *Isotherm) solveTieLine(p, logitA, logitB float64, rootA, rootB Root) (Equilibrium, bool) {
	for range tieIterations {
		a, b := e.tieEndAt(p, logitA, rootA), e.tieEndAt(p, logitB, rootB)
		residual := [2]float64{a.lnF[0] - b.lnF[0], a.lnF[1] - b.lnF[1]}

		// Gibbs-Duhem gives each phase's two derivatives from their difference, and keeps them exact near a pure end.
		byA := [2]float64{a.slope * a.x[1], -a.slope * a.x[0]}
		byB := [2]float64{-b.slope * b.x[1], b.slope * b.x[0]}
		stepA, stepB := solveNewton(byA, byB, residual)
		longestStep := max(math.Abs(stepA), math.Abs(stepB))

		// Equal compositions are no failure in themselves: at an azeotrope, the volumes still differ.
		length := math.Abs(logitA - logitB)
		alike := max(a.phase.Volume, b.phase.Volume) < alikeVolumeRatio*min(a.phase.Volume, b.phase.Volume)
		merged := alike && length < sameLogitWidth
		if merged || math.IsNaN(stepA+stepB) {
			return Equilibrium{}, false
		}

		equalFugacities := max(math.Abs(residual[0]), math.Abs(residual[1])) < tieTolerance
		if equalFugacities && longestStep < settledShare*length {
			liquid, vapor := &a, &b
			if a.phase.Volume > b.phase.Volume {
				liquid, vapor = &b, &a
			}
			return Equilibrium{PPa: p, X: liquid.x, Y: vapor.x, Liquid: liquid.phase, Vapor: vapor.phase}, true
		}

		damping := min(1, maxLogitStep/longestStep)
		if closing := (stepA - stepB) / (logitB - logitA); alike && closing > maxClosing {
			damping = min(damping, maxClosing/closing)
		}
		logitA += damping * stepA
		logitB += damping * stepB
	}
	return Equilibrium{}, false
}
