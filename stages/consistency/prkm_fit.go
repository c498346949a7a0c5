package consistency

import (
	"context"
	"slices"

	"congener/internal/lsq"
	"congener/internal/thermo/cubic"
)

const (
	// lostPenalty is the residual of a point without a bubble point: more than any fit worth having leaves.
	lostPenalty = 2.0
	nudge       = 1e-6
)

// fitKwakMansoori minimizes Σ (Pcalc/Pexp − 1)² from nine starts, and leaves the bubble points in the nodes.
// There are usually two minima of nearly equal depth, so the parameters mean little by themselves.
func fitKwakMansoori(ctx context.Context, model *cubic.KwakMansoori, nodes []node) ([3]float64, error) {
	eos := model.Isotherm()
	problem := lsq.SumOfSquares{
		Rows: len(nodes), Lower: []float64{-1, -1, -1}, Upper: []float64{1, 1, 1}, Scale: []float64{0.1, 0.2, 0.3}, Effort: lsq.Ample,
		Eval: func(p, r, jac []float64) {
			model.Set([3]float64(p))
			solveNodes(eos, nodes)
			for i := range nodes {
				r[i] = nodes[i].bubble.PPa/nodes[i].measuredPa - 1
				if nodes[i].bubble.PPa == 0 {
					r[i] = lostPenalty
				}
				if jac != nil {
					pressureSlopes(model, eos, [3]float64(p), &nodes[i], jac[3*i:3*i+3])
				}
			}
		},
	}
	var starts [][]float64
	for _, beta := range []float64{0, -0.3, 0.3} {
		for _, delta := range []float64{0, -0.5, 0.5} {
			starts = append(starts, []float64{model.NeutralK12(beta, delta), beta, delta})
		}
	}
	minima, err := lsq.Search(ctx, &problem, nil, starts)
	if err != nil {
		return [3]float64{}, err
	}
	model.Set([3]float64(minima[0].P))
	solveNodes(eos, nodes)
	for i := range nodes {
		if nodes[i].bubble.PPa == 0 {
			nodes[i].bubble, _ = eos.BubblePressure(nodes[i].x, nil) // a zero pressure stands for the error
		}
	}
	return [3]float64(minima[0].P), nil
}

// solveNodes finds each bubble point from its last solution, else from its neighbor's, else from scratch.
func solveNodes(eos *cubic.Isotherm, nodes []node) {
	for i := range nodes {
		n := &nodes[i]
		warm := n.bubble.PPa > 0
		var ok bool
		n.bubble, ok = eos.BubbleNear(n.x, &n.bubble)
		if !ok && i > 0 && nodes[i-1].bubble.PPa > 0 {
			n.bubble, ok = eos.BubbleNear(n.x, &nodes[i-1].bubble)
		}
		if !ok && warm {
			n.bubble, _ = eos.BubbleNear(n.x, nil)
		}
	}
}

// pressureSlopes writes the derivatives of a node's residual in the three parameters into out.
func pressureSlopes(model *cubic.KwakMansoori, eos *cubic.Isotherm, parameters [3]float64, n *node, out []float64) {
	clear(out)
	if n.bubble.PPa == 0 {
		return
	}
	b := &n.bubble
	base := b.Y[0]*(b.Liquid.LnPhi[0]-b.Vapor.LnPhi[0]) + b.Y[1]*(b.Liquid.LnPhi[1]-b.Vapor.LnPhi[1])
	byLnP := eos.Imbalance(b, b.PPa*(1+nudge)) - base
	for k := range out {
		nudged := parameters
		nudged[k] += nudge
		model.Set(nudged)
		out[k] = -(eos.Imbalance(b, b.PPa) - base) / byLnP * b.PPa / n.measuredPa
	}
	model.Set(parameters)
	if slices.ContainsFunc(out, func(v float64) bool { return !(v*v < 1e12) }) {
		clear(out)
	}
}
