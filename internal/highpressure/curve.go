package highpressure

import (
	"math"
	"slices"

	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

const (
	// curveSteps is the number of even steps in P, or in T, in which a curve is drawn.
	curveSteps = 40
	// A curve goes beyond its set's P or T by these shares, since a model's critical point is seldom the measured one.
	curveMarginP = 0.3
	curveMarginT = 0.03
	// closingBisections is how often a step is halved to close in on the place where the tie lines begin or end.
	closingBisections = 8
	// branchJumpSteps is the jump in P or T, in steps, beyond which two neighbors in x1 lie on different branches.
	branchJumpSteps = 1.5
)

// curveRange says where to draw a model: on an isotherm or an isobar.
type curveRange struct {
	datasetID string
	condition vle.Condition
	// held is the T in K of an isotherm, or the P in kPa of an isobar, and varied is the range of the other quantity.
	held   float64
	varied vle.Interval
}

// curveRangeOf returns where to draw a model for a set that has accepted points. A set that holds neither T nor P has no curve.
func curveRangeOf(set *vle.Dataset) (along curveRange, ok bool) {
	along = curveRange{datasetID: set.ID, condition: set.Condition, held: set.Held}
	samples := vle.AcceptedPoints(set)
	switch set.Condition {
	case vle.Isothermal:
		pKPa := vle.Span(samples, func(s vle.Sample) float64 { return s.PkPa.V })
		along.varied = vle.Interval{Min: 0, Max: (1 + curveMarginP) * pKPa.Max}
	case vle.Isobaric:
		tK := vle.Span(samples, func(s vle.Sample) float64 { return s.TK.V })
		along.varied = vle.Interval{Min: (1 - curveMarginT) * tK.Min, Max: (1 + curveMarginT) * tK.Max}
	default:
		return curveRange{}, false
	}
	return along, true
}

// curveBuilder collects the tie lines along a curveRange.
type curveBuilder struct {
	curveRange
	flashers flasherCache
	curve    []vle.CurvePoint
}

// drawCurve returns a model's tie lines along an isotherm or an isobar, ordered by x1.
func drawCurve(model *cubic.Binary, along curveRange) []vle.CurvePoint {
	b := curveBuilder{curveRange: along, flashers: flasherCache{model: model}}
	// The lower end is not flashed, since it may be a pressure of 0. It is taken to have one phase.
	previous, previousSplits := along.varied.Min, false
	for i := 1; i <= curveSteps; i++ {
		value := vle.Tidy(along.varied.Min + along.varied.Width()*float64(i)/curveSteps)
		splits := b.addTieLines(value)
		if splits != previousSplits {
			b.closeIn(previous, value, splits)
		}
		previous, previousSplits = value, splits
	}
	curve := b.curve
	slices.SortStableFunc(curve, func(a, b vle.CurvePoint) int { return a.X1.Compare(b.X1) })

	// Where the model has two liquids, their branch runs to the end of the range, and the vapor's goes on from far below.
	step := along.varied.Width() / curveSteps
	for i := 1; i < len(curve); i++ {
		// One of the two terms is 0, since either T or P is held.
		jump := math.Abs(curve[i].PkPa.V-curve[i-1].PkPa.V) + math.Abs(curve[i].TK.V-curve[i-1].TK.V)
		curve[i].NewBranch = jump > branchJumpSteps*step
	}
	return curve
}

// closeIn bisects a step within which the tie lines begin or end, and adds each tie line that it meets.
func (b *curveBuilder) closeIn(low, high float64, highSplits bool) {
	for range closingBisections {
		middle := vle.Tidy((low + high) / 2)
		if b.addTieLines(middle) == highSplits {
			high = middle
		} else {
			low = middle
		}
	}
}

// addTieLines adds the tie lines at one value of the varied quantity, and reports whether there are any.
func (b *curveBuilder) addTieLines(value float64) bool {
	tK, pKPa := b.held, value
	if b.condition == vle.Isobaric {
		tK, pKPa = value, b.held
	}
	flasher, err := b.flashers.at(tK)
	if err != nil {
		return false // the curve has no node where the model has no value
	}
	ties := flasher.TieLines(paPerKPa * pKPa)
	for _, tie := range ties {
		b.curve = append(b.curve, vle.CurvePoint{
			DatasetID: b.datasetID,
			TK:        vle.Some(tK),
			PkPa:      vle.Some(pKPa),
			X1:        vle.Some(tie.X[0]),
			X2:        vle.Some(tie.X[1]),
			Y1:        vle.Some(tie.Y[0]),
			Y2:        vle.Some(tie.Y[1]),
			K1:        vle.Some(tie.Y[0] / tie.X[0]),
			Alpha12:   vle.Some(tie.Y[0] * tie.X[1] / (tie.X[0] * tie.Y[1])),
		})
	}
	return ties != nil
}
