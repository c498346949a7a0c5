package highpressure

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/lsq"
	"congener/internal/thermo/cubic"
)

const (
	// rowsPerPoint counts a point's residuals: the deviation in x1, and then the deviation in y1.
	rowsPerPoint = 2

	// A point with no tie line costs what it does at the nearest pressure that has one, plus unsolvedPenalty
	// in both x and y, so that losing a point never pays.
	unsolvedPenalty = 0.05
	// unreachableDeviation is both residuals of a point that has no tie line at any pressure that is tried.
	unreachableDeviation = 0.5
	// edgeBisections is how often the distance to the nearest pressure with a tie line is halved.
	edgeBisections = 6

	// differenceStep is the change of a parameter, over its scale, for a forward difference.
	differenceStep = 1e-4
)

// edgePressureFactors give the pressures at which a tie line is sought for a point that has none, the nearest first.
var edgePressureFactors = [...]float64{0.97, 1.03, 0.88, 1.15, 0.7, 1.4}

// flashEffort is looser than usual, because the cost jumps where a point gains or loses its tie line.
var flashEffort = lsq.Effort{Tolerance: 1e-4, Iterations: 40}

// modelFunc returns the model that has the free parameters p.
type modelFunc func(p []float64) *cubic.Binary

// flashResiduals writes each point's deviations in x1 and y1 into r, for the parameters p, and their derivatives
// into jac unless it is nil. It leaves each point with its tie line.
func flashResiduals(modelAt modelFunc, points []flashPoint, p []float64, ranges []fit.Range, r, jac []float64) {
	for i := range r {
		r[i] = unreachableDeviation
	}
	clear(jac)
	flashers := flasherCache{model: modelAt(p)}
	for i := range points {
		pt := &points[i]
		flasher, err := flashers.at(pt.values.TK.V)
		if err != nil {
			return // the remaining points count as unreachable, and all derivatives as 0
		}
		pt.tie = pt.nearestTieLine(flasher, pt.pressurePa())
		r[rowsPerPoint*i], r[rowsPerPoint*i+1] = pt.residuals(flasher)
	}
	if len(jac) > 0 {
		flashJacobian(modelAt, points, p, ranges, r, jac)
	}
}

// residuals returns the deviations from the point's tie line or, if it has none, the penalties that stand in for them.
func (p *flashPoint) residuals(flasher *cubic.Flasher) (inX, inY float64) {
	if found(&p.tie) {
		return p.deviations(&p.tie)
	}
	edge := p.tieLineAtEdge(flasher)
	if !found(&edge) {
		return unreachableDeviation, unreachableDeviation
	}
	// The penalty grows with the distance in ln P, so that a model which comes nearer to the point costs less.
	dx, dy := p.deviations(&edge)
	penalty := math.Hypot(unsolvedPenalty, math.Log(edge.PPa/p.pressurePa()))
	return math.Hypot(dx, penalty), math.Hypot(dy, penalty)
}

// tieLineAtEdge returns, for a point with no tie line, that at about the nearest pressure which has one.
// It is zero if none of the pressures that are tried has one.
func (p *flashPoint) tieLineAtEdge(flasher *cubic.Flasher) cubic.Equilibrium {
	for _, factor := range edgePressureFactors {
		edge := p.nearestTieLine(flasher, factor*p.pressurePa())
		if !found(&edge) {
			continue
		}
		// The edge of the two-phase region lies between this tie line and the point.
		onePhasePa := p.pressurePa()
		for range edgeBisections {
			middlePa := (edge.PPa + onePhasePa) / 2
			if tie := p.nearestTieLine(flasher, middlePa); found(&tie) {
				edge = tie
			} else {
				onePhasePa = middlePa
			}
		}
		return edge
	}
	return cubic.Equilibrium{}
}

// flashJacobian writes the derivatives of the residuals r by forward differences. It follows each tie line, which is
// far cheaper than a new flash. It writes nothing for a point whose tie line is missing or cannot be followed.
func flashJacobian(modelAt modelFunc, points []flashPoint, p []float64, ranges []fit.Range, r, jac []float64) {
	for k := range p {
		step := differenceStep * ranges[k].Scale
		nudged := slices.Clone(p)
		nudged[k] += step
		model := modelAt(nudged)
		var isotherm *cubic.Isotherm
		for i := range points {
			pt := &points[i]
			if isotherm == nil || isotherm.TK != pt.values.TK.V {
				isotherm, _ = model.At(pt.values.TK.V) // nil where the model has no value
			}
			if isotherm == nil || !found(&pt.tie) {
				continue
			}
			if tie, ok := isotherm.TieLineNear(pt.tie.PPa, &pt.tie); ok {
				dx, dy := pt.deviations(&tie)
				xRow, yRow := rowsPerPoint*i, rowsPerPoint*i+1
				jac[xRow*len(p)+k] = (dx - r[xRow]) / step
				jac[yRow*len(p)+k] = (dy - r[yRow]) / step
			}
		}
	}
}
