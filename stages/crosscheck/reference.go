package crosscheck

import (
	"fmt"
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/vle"
)

// A model's error doubles its variance this far from the nearest point that it was fitted to, in T or in x.
const doublingK, doublingX = 60.0, 0.3

// mostSeen bounds the points among which the nearest is sought.
const mostSeen = 2000

// state is a point in the order of its pool's components.
type state struct {
	tK, pKPa float64
	x        [vle.MaxComponents]float64
	y        vle.Fractions
}

// statesOf takes from the witness's fit, which must not have failed, a T, P or x that a point lacks.
func (w *witness) statesOf(sets ...*vle.Dataset) []state {
	var states []state
	for _, sample := range vle.AcceptedPoints(sets...) {
		v := objective.Completed(w.fit.Mixture(), sample, w.fit.Components)
		states = append(states, state{tK: v.TK.V, pKPa: v.PkPa.V, x: v.X.Numbers(), y: v.Y})
	}
	return states
}

// witness is what some sets, with the catalog's vapor pressures, say of the system.
type witness struct {
	sets []*vle.Dataset
	fit  *vle.Fit
}

// miss is how far a set lies from a witness. Its figures are medians, so that a few wild points do not count.
type miss struct {
	// lnP and y are the sizes of the deviations at the measured T and x; lnShortfall is that in P with its sign.
	lnP, y, lnShortfall float64
}

// share returns the miss as a share of what makes a fit poor.
func (m miss) share() float64 { return max(m.lnP/fit.PoorInP, m.y/fit.PoorInY) }

func (m miss) String() string {
	if m.y/fit.PoorInY > m.lnP/fit.PoorInP {
		return fmt.Sprintf("typically by %.2f in y", m.y)
	}
	return fmt.Sprintf("typically by a factor of %.3g in P", math.Exp(m.lnP))
}

// missOf counts a point at which the witness has no value as infinitely far.
func (w *witness) missOf(set *vle.Dataset) miss {
	if w.fit.Failure != nil || set.Count(vle.Accepted) == 0 {
		return miss{lnP: math.Inf(1)}
	}
	n := len(w.fit.Components)
	var sizes, shortfalls, inY []float64
	k := make([]float64, n)
	for _, s := range w.statesOf(set) {
		shortfall := vle.Some(math.Log(w.fit.Mixture().BubblePressure(s.tK, s.x[:n], k) / s.pKPa)).Or(math.Inf(1))
		sizes, shortfalls = append(sizes, math.Abs(shortfall)), append(shortfalls, shortfall)
		var worst vle.Opt
		for i := range n {
			if s.y[i].OK && s.x[i] > 0 && s.x[i] < 1 {
				worst = vle.Some(max(worst.V, math.Abs(k[i]*s.x[i]-s.y[i].V)))
			}
		}
		if worst.OK {
			inY = append(inY, worst.V)
		}
	}
	return miss{lnP: median(sizes), y: median(inY), lnShortfall: median(shortfalls)}
}

// widening is how many times less sure the witness is at a set than at its own points.
func (w *witness) widening(set *vle.Dataset) float64 {
	seen := vle.Thinned(w.statesOf(w.sets...), mostSeen)
	var widenings []float64
	for _, s := range w.statesOf(set) {
		widenings = append(widenings, wideningAt(s, seen))
	}
	return median(widenings)
}

// wideningAt counts the pure liquids as seen, since the catalog knows them at every temperature.
func wideningAt(s state, seen []state) float64 {
	nearest := math.Pow((1-slices.Max(s.x[:]))/doublingX, 2)
	for _, other := range seen {
		inX := 0.0
		for i := range s.x {
			inX = max(inX, math.Abs(s.x[i]-other.x[i])/doublingX)
		}
		inT := (s.tK - other.tK) / doublingK
		nearest = min(nearest, inX*inX+inT*inT)
	}
	return math.Sqrt(1 + nearest)
}

// described returns those of its own sets that the witness meets.
func (w *witness) described() []*vle.Dataset {
	return slices.DeleteFunc(slices.Clone(w.sets), func(set *vle.Dataset) bool { return w.missOf(set).share() > 1 })
}

// median is 0 for no values.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
