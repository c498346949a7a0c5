package consistency

import (
	"context"

	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/thermo/cubic"
)

const (
	// noBubblePointResidual is the residual of a node without a bubble point: more than any fit worth having leaves.
	noBubblePointResidual = 2.0
	// differenceStep is the step of the finite differences, in each parameter and in ln P.
	differenceStep = 1e-6
	// A derivative beyond largestSlope comes from a division by next to nothing, as at a critical point.
	largestSlope = 1e6
)

// kmParameters are k12, β12 and δ12 of the Kwak-Mansoori mixing rules.
type kmParameters = [3]float64

// fitKwakMansoori minimizes Σ (Pcalc/Pexp − 1)² from nine starts, and leaves the bubble points in the nodes.
// There are usually two minima of nearly equal depth, so the parameters mean little by themselves.
func fitKwakMansoori(ctx context.Context, model *cubic.KwakMansoori, nodes []node) (kmParameters, error) {
	eos := model.Isotherm()
	evaluate := func(values, residuals, jacobian []float64) {
		parameters := kmParameters(values)
		model.Set(parameters)
		solveBubblePoints(eos, nodes)
		for i := range nodes {
			n := &nodes[i]
			residuals[i] = noBubblePointResidual
			if n.hasBubblePoint() {
				residuals[i] = n.pressureResidual()
			}
			if jacobian != nil {
				row := jacobian[i*len(parameters) : (i+1)*len(parameters)]
				pressureSlopes(model, eos, parameters, n, row)
			}
		}
	}
	problem := lsq.SumOfSquares{
		Rows:   len(nodes),
		Lower:  []float64{-1, -1, -1},
		Upper:  []float64{1, 1, 1},
		Scale:  []float64{0.1, 0.2, 0.3},
		Effort: lsq.Ample,
		Eval:   evaluate,
	}

	// The starts are a grid of β12 and δ12, each with a safe k12: an arbitrary one often gives no bubble point.
	var starts [][]float64
	for _, beta := range []float64{0, -0.3, 0.3} {
		for _, delta := range []float64{0, -0.5, 0.5} {
			starts = append(starts, []float64{model.NeutralK12(beta, delta), beta, delta})
		}
	}
	minima, err := lsq.Search(ctx, &problem, nil, starts)
	if err != nil {
		return kmParameters{}, err
	}

	// The nodes hold the bubble points of the last trial, which need not be the best one.
	best := kmParameters(minima[0].P)
	model.Set(best)
	solveBubblePoints(eos, nodes)
	for i := range nodes {
		// The thorough solver is too slow for the search, but is worth one try here.
		if n := &nodes[i]; !n.hasBubblePoint() {
			n.bubble, _ = eos.BubblePressure(n.x, nil) // on an error, the node stays without a bubble point
		}
	}
	return best, nil
}

// solveBubblePoints finds each node's bubble point from its last solution, else from its neighbor's, else from scratch.
func solveBubblePoints(eos *cubic.Isotherm, nodes []node) {
	for i := range nodes {
		n := &nodes[i]
		// Without a last solution, the first try is from scratch already.
		hadSolution := n.bubble.PPa > 0
		var ok bool
		n.bubble, ok = eos.BubbleNear(n.x, &n.bubble)
		if !ok && i > 0 && nodes[i-1].bubble.PPa > 0 {
			n.bubble, ok = eos.BubbleNear(n.x, &nodes[i-1].bubble)
		}
		if !ok && hadSolution {
			n.bubble, _ = eos.BubbleNear(n.x, nil)
		}
	}
}

// pressureSlopes writes into out the derivatives of a node's residual in the three parameters, or zeros if it has none.
//
// It solves for no further bubble point. The imbalance F = Σ y (ln φ liquid − ln φ vapor) stays the same at equilibrium,
// to first order, so d ln P/d parameter = −(∂F/∂parameter)/(∂F/∂ln P).
func pressureSlopes(model *cubic.KwakMansoori, eos *cubic.Isotherm, parameters kmParameters, n *node, out []float64) {
	clear(out)
	if !n.hasBubblePoint() {
		return
	}
	b := &n.bubble
	imbalance := b.Y[0]*(b.Liquid.LnPhi[0]-b.Vapor.LnPhi[0]) + b.Y[1]*(b.Liquid.LnPhi[1]-b.Vapor.LnPhi[1])
	// Both differences take the same step, which thus cancels.
	changeByLnP := eos.Imbalance(b, b.PPa*(1+differenceStep)) - imbalance
	for k := range out {
		stepped := parameters
		stepped[k] += differenceStep
		model.Set(stepped)
		changeByParameter := eos.Imbalance(b, b.PPa) - imbalance
		out[k] = -changeByParameter / changeByLnP * b.PPa / n.measuredPa
	}
	model.Set(parameters)

	isUsable := func(slope float64) bool { return slope*slope < largestSlope*largestSlope } // false for NaN
	if !lists.All(out, isUsable) {
		clear(out)
	}
}
