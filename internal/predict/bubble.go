// Package predict evaluates finished models at the conditions that a user asks for.
//
// Start with [BubblePoint], which answers for one liquid, with notes and prediction intervals. [Rows] does so for a
// table of liquids, and [Diagram] across a binary. All rest on [Evaluator], which knows each sort of equation.
// [Volatilities] serves trace solutes, and [TieLines] equations of state at given T and P.
package predict

import (
	"fmt"
	"slices"

	"congener/internal/kinds"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// defaultTraceX1 is the default of dilute.max_x1, up to which a table counts as dilute.
	defaultTraceX1 = 0.005
	// sameTemperatureK is how far T may leave the data before that counts as an extrapolation.
	sameTemperatureK = 1.0
)

// Liquid is a state to predict: a composition, at T if that is given, or else at P.
type Liquid struct {
	Components []vle.Component
	X          []float64
	TK, PkPa   vle.Opt
	// TraceX1 is the fraction up to which a fit at infinite dilution is taken to hold; defaultTraceX1 if it is missing.
	TraceX1 vle.Opt
}

// BubblePoint returns a model's answer for a liquid of the model's compounds, which may be listed in any order.
// If the model has no answer, the result has no FitID, and a note that says why.
func BubblePoint(m *vle.Model, liquid Liquid) vle.BubblePoint {
	answer := vle.BubblePoint{Components: liquid.Components}

	// The model is evaluated in its own order of components.
	x := make([]float64, len(liquid.X))
	for i, c := range liquid.Components {
		x[m.Index(c.CAS)] = liquid.X[i]
	}
	s, err := boil(m, x, liquid.TK, liquid.PkPa)
	if err == nil {
		err = m.Refusal(s.tK)
	}
	if err != nil {
		answer.Notes = []string{fmt.Sprintf("%s: %v", m.ID, err)}
		return answer
	}

	s.traceX1 = liquid.TraceX1

	// The answer is in the order that was asked for.
	answer.FitID = m.ID
	answer.TK, answer.PkPa = vle.Some(s.tK), vle.Some(s.pKPa)
	for i, c := range liquid.Components {
		own := m.Index(c.CAS)
		answer.X[i] = vle.Some(x[own])
		answer.Y[i] = vle.Some(min(1, s.k[own]*x[own])) // rounding may carry a pure vapor past 1
		if s.gamma != nil {
			answer.Gamma[i] = vle.Some(s.gamma[own])
		}
	}

	answer.Extrapolations = extrapolations(m, s)
	answer.Notes = slices.Concat(m.FlagNotes(), m.Cautions)
	if s.gap != nil {
		gap := *s.gap
		if m.Index(liquid.Components[0].CAS) != 0 {
			// With the components swapped, ln(x1/x2) changes its sign, and the lean liquid becomes the rich one.
			gap = thermo.Gap{Lean: -gap.Rich, Rich: -gap.Lean}
		}
		answer.Liquids = [2]vle.Opt{vle.Some(thermo.Logistic(gap.Lean)), vle.Some(thermo.Logistic(gap.Rich))}
		answer.Notes = append(answer.Notes,
			"the liquid splits in two, and boils at the three-phase point; each gamma is the activity over the overall x")
	}
	addIntervals(&answer, m, s, liquid.TK.OK)
	return answer
}

// extrapolations says in what ways a state lies beyond the model's data.
func extrapolations(m *vle.Model, s state) []string {
	var beyond []string
	for _, r := range measuredRanges(m, s) {
		if r.distance() > 0 {
			beyond = append(beyond, fmt.Sprintf("x of %s is outside the measured %.3g to %.3g", r.compound, r.Min, r.Max))
		}
	}
	if d := m.Domain.TK; hasData(m) && d.Distance(s.tK) > sameTemperatureK {
		beyond = append(beyond, fmt.Sprintf("T is outside the measured %.5g to %.5g K", d.Min, d.Max))
	}
	for i, pure := range m.Equation.Pure() {
		if pure != nil && !pure.Psat.Covers(s.tK) {
			beyond = append(beyond, "T is outside the range of the vapor pressure of "+m.Components[i].Name)
		}
	}
	return beyond
}

// hasData reports whether a model was fitted to data or compared with some, so that its range of T is a measured one.
func hasData(m *vle.Model) bool { return m.Objective != "" }

// measuredRange is a compound's mole fraction in a state, with the range of that fraction that the data cover.
type measuredRange struct {
	compound string
	x        float64
	vle.Interval
}

// distance returns how far the fraction lies outside the measured range; 0 if it lies within.
func (r measuredRange) distance() float64 { return r.Distance(r.x) }

// measuredRanges returns the ranges of x1 and of x2, as far as the model's domain has them.
func measuredRanges(m *vle.Model, s state) []measuredRange {
	ranges := []vle.Interval{m.Domain.X, m.Domain.X2}
	isTrace := kinds.Of(m.Kind).Trace
	if isTrace {
		// The domain of a dilute fit has x2 in X, and no range of x1.
		ranges = []vle.Interval{{Max: s.traceX1.Or(defaultTraceX1)}, m.Domain.X}
	}
	var known []measuredRange
	for i, r := range ranges {
		// A zero interval is an unknown range, except for a solute that may be no more than infinitely dilute.
		isSolute := isTrace && i == 0
		if isSolute || r != (vle.Interval{}) {
			known = append(known, measuredRange{compound: m.Components[i].Name, x: s.x[i], Interval: r})
		}
	}
	return known
}
