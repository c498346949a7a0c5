package predict

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

const (
	// typicalK is where the search for a bubble temperature starts, if the model has no data.
	typicalK = 350
	// mostTraceX1 is the fraction up to which a fit at infinite dilution is taken to hold.
	mostTraceX1 = 0.005
	// sameTemperatureK is how far T may leave the data before that counts as an extrapolation.
	sameTemperatureK = 1.0
)

var errNoBubblePoint = errors.New("the model has no bubble point here")

// Liquid is a state to predict: a composition, at T if that is given, or else at P.
type Liquid struct {
	Components []vle.Component
	X          []float64
	TK, PkPa   vle.Opt
}

// state is a bubble point in a model's order of components.
type state struct {
	tK, pKPa    float64
	x, k, gamma []float64
	// gap is nil for one liquid.
	gap *thermo.Gap
}

// BubblePoint evaluates a model of the liquid's compounds.
func BubblePoint(m *vle.Model, liquid Liquid) vle.BubblePoint {
	answer := vle.BubblePoint{Components: liquid.Components}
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
	answer.FitID, answer.TK, answer.PkPa = m.ID, vle.Some(s.tK), vle.Some(s.pKPa)
	for i, c := range liquid.Components {
		own := m.Index(c.CAS)
		answer.X[i], answer.Y[i] = vle.Some(x[own]), vle.Some(min(1, s.k[own]*x[own]))
		if s.gamma != nil {
			answer.Gamma[i] = vle.Some(s.gamma[own])
		}
	}
	answer.Extrapolations = extrapolations(m, s)
	answer.Notes = slices.Concat(m.FlagNotes(), m.Cautions)
	if s.gap != nil {
		answer.Liquids = [2]vle.Opt{vle.Some(thermo.Logistic(s.gap.Lean)), vle.Some(thermo.Logistic(s.gap.Rich))}
		if m.Index(liquid.Components[0].CAS) != 0 {
			answer.Liquids = [2]vle.Opt{vle.Some(thermo.Logistic(-s.gap.Rich)), vle.Some(thermo.Logistic(-s.gap.Lean))}
		}
		answer.Notes = append(answer.Notes, "the liquid splits in two, and boils at the three-phase point; each gamma is the activity over the overall x")
	}
	addIntervals(&answer, m, s, liquid.TK.OK)
	return answer
}

func boil(m *vle.Model, x []float64, tK, pKPa vle.Opt) (state, error) {
	guessK := tK.Or((m.Domain.TK.Min + m.Domain.TK.Max) / 2)
	if guessK == 0 {
		guessK = typicalK
	}
	var s state
	switch equation := m.Equation.(type) {
	case vle.Activity:
		if i := slices.Index(equation.Pure(), nil); i >= 0 {
			return s, fmt.Errorf("there is no bubble point without a vapor pressure for %s", m.Components[i].Name)
		}
		s = boilMixture(equation.Mixture, x, tK.OK, guessK, pKPa.V)
	case vle.HenryLaw:
		s = boilMixture(equation.Mixture, x, tK.OK, guessK, pKPa.V)
		s.gamma[0] = math.NaN() // its g is not the solute's γ
	case vle.Saturation:
		pure := &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 1), Pure: []thermo.Pure{{Psat: equation.Psat}}}
		s = boilMixture(pure, x, tK.OK, guessK, pKPa.V)
	case vle.EquationOfState:
		s = boilCubic(equation.Cubic, x, tK.OK, guessK, pKPa.V)
	}
	if !(s.tK > 0 && s.pKPa > 0) || math.IsInf(s.pKPa, 0) {
		return s, errNoBubblePoint
	}
	return s, nil
}

func boilMixture(m *thermo.Mixture, x []float64, holdT bool, tK, pKPa float64) state {
	s := state{x: x, k: make([]float64, len(x)), gamma: make([]float64, len(x))}
	liquid := x
	if len(x) == 2 {
		stable := thermo.NewStable(m)
		s.tK, s.pKPa = stable.Bubble(holdT, tK, pKPa, x, s.k)
		if gap, split := stable.GapAround(s.tK, x[0]); split {
			s.gap, liquid = &gap, []float64{thermo.Logistic(gap.Lean), thermo.Logistic(-gap.Lean)}
		}
	} else {
		s.tK, s.pKPa = m.Bubble(holdT, tK, pKPa, x, s.k)
	}
	m.Liquid.LnGamma(s.tK, liquid, s.gamma)
	for i, ln := range s.gamma {
		s.gamma[i] = math.Exp(ln)
		if s.gap != nil {
			s.gamma[i] *= liquid[i] / x[i]
		}
	}
	return s
}

// boilCubic returns the zero state if there is no bubble point.
func boilCubic(model *cubic.Binary, x []float64, holdT bool, tK, pKPa float64) state {
	at := func(t float64) state {
		isotherm, err := model.At(t)
		if err != nil {
			return state{}
		}
		bubble, err := isotherm.BubblePressure(cubic.Composition(x), nil)
		if err != nil {
			return state{}
		}
		s := state{tK: t, pKPa: bubble.PPa / 1000, x: x}
		for i := range x {
			s.k = append(s.k, math.Exp(bubble.Liquid.LnPhi[i]-bubble.Vapor.LnPhi[i]))
		}
		return s
	}
	if holdT {
		return at(tK)
	}
	// The bubble pressure may pass through a maximum in T, so the root nearest to the data is taken.
	const lowest, highest, steps = 0.5, 1.8, 65
	temperature := func(u float64) float64 { return tK * (lowest + u*(highest-lowest)) }
	var nearest state
	for _, u := range thermo.Roots(func(u float64) float64 { return at(temperature(u)).pKPa - pKPa }, steps) {
		if s := at(temperature(u)); math.Abs(s.pKPa/pKPa-1) < 1e-6 && math.Abs(s.tK-tK) < math.Abs(nearest.tK-tK) {
			nearest = s
			nearest.pKPa = pKPa
		}
	}
	return nearest
}

// extrapolations says in what ways a state lies beyond the model's data.
func extrapolations(m *vle.Model, s state) []string {
	var beyond []string
	for _, r := range measuredRanges(m, s) {
		if r.distance() > 0 {
			beyond = append(beyond, fmt.Sprintf("x of %s is outside the measured %.3g to %.3g", r.compound, r.Min, r.Max))
		}
	}
	if d := m.Domain.TK; m.Objective != "" && d.Distance(s.tK) > sameTemperatureK {
		beyond = append(beyond, fmt.Sprintf("T is outside the measured %.5g to %.5g K", d.Min, d.Max))
	}
	for i, pure := range m.Equation.Pure() {
		if pure != nil && !pure.Psat.Covers(s.tK) {
			beyond = append(beyond, "T is outside the range of the vapor pressure of "+m.Components[i].Name)
		}
	}
	return beyond
}

// measuredRange is a compound's fraction, with the range that the data cover.
type measuredRange struct {
	compound string
	x        float64
	vle.Interval
}

func (r measuredRange) distance() float64 { return r.Distance(r.x) }

func measuredRanges(m *vle.Model, s state) []measuredRange {
	ranges := []vle.Interval{m.Domain.X, m.Domain.X2}
	if kinds.Of(m.Kind).Trace {
		ranges = []vle.Interval{{Max: mostTraceX1}, m.Domain.X}
	}
	var known []measuredRange
	for i, r := range ranges {
		if r != (vle.Interval{}) {
			known = append(known, measuredRange{m.Components[i].Name, s.x[i], r})
		}
	}
	return known
}
