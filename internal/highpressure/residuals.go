package highpressure

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo/cubic"
)

// A point with no tie line costs what it does at the nearest pressure that has one, plus lostGap in both
// x and y, so losing it never pays. With no such pressure within reach, it costs hopelessGap.
const lostGap, hopelessGap = 0.05, 0.5

// flashResiduals writes each point's gaps in x1 and y1, under the model that the parameters p give.
// It takes the Jacobian by following each tie line, which is far cheaper than a new flash.
func flashResiduals(model func(p []float64) *cubic.Binary, points []flashPoint, p []float64, ranges []fit.Range, r, jac []float64) {
	for i := range r {
		r[i] = hopelessGap
	}
	err := eachFlasher(model(p), points, func(i int, flasher *cubic.Flasher) {
		pt := &points[i]
		pt.tie = pt.nearest(flasher, 1000*pt.values.PkPa.V)
		if pt.tie.PPa > 0 {
			r[2*i], r[2*i+1] = pt.gaps(&pt.tie)
		} else if edge := pt.atEdge(flasher); edge.PPa > 0 {
			dx, dy := pt.gaps(&edge)
			extra := math.Hypot(lostGap, math.Log(edge.PPa/(1000*pt.values.PkPa.V)))
			r[2*i], r[2*i+1] = math.Hypot(dx, extra), math.Hypot(dy, extra)
		}
	})
	clear(jac)
	if err != nil {
		return
	}
	for k := 0; k < len(p) && len(jac) > 0; k++ {
		nudged, h := slices.Clone(p), 1e-4*ranges[k].Scale
		nudged[k] += h
		moved := model(nudged)
		var e *cubic.Isotherm
		for i := range points {
			pt := &points[i]
			if e == nil || e.TK != pt.values.TK.V {
				e, _ = moved.At(pt.values.TK.V) // without a model, the derivatives stay 0
			}
			if e == nil || pt.tie.PPa == 0 {
				continue
			}
			if tie, ok := e.TieLineNear(pt.tie.PPa, &pt.tie); ok {
				dx, dy := pt.gaps(&tie)
				jac[2*i*len(p)+k], jac[(2*i+1)*len(p)+k] = (dx-r[2*i])/h, (dy-r[2*i+1])/h
			}
		}
	}
}

// atEdge returns the tie line at about the nearest pressure that has one; its PPa is 0 if none is within reach.
func (p *flashPoint) atEdge(flasher *cubic.Flasher) cubic.Equilibrium {
	const bisections = 6
	lost := 1000 * p.values.PkPa.V
	for _, factor := range []float64{0.97, 1.03, 0.88, 1.15, 0.7, 1.4} {
		edge := p.nearest(flasher, factor*lost)
		for i := 0; i < bisections && edge.PPa > 0; i++ {
			middle := (edge.PPa + lost) / 2
			if tie := p.nearest(flasher, middle); tie.PPa > 0 {
				edge = tie
			} else {
				lost = middle
			}
		}
		if edge.PPa > 0 {
			return edge
		}
	}
	return cubic.Equilibrium{}
}
