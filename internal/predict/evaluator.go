package predict

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// typicalK is where the search for a bubble temperature starts, if the model has no data.
const typicalK = 350

// The bubble temperature of an equation of state is sought in cubicSteps steps, between these multiples of the
// temperature of its data. A root must give back the pressure within the relative cubicTolerance.
const (
	cubicLowestT, cubicHighestT = 0.5, 1.8
	cubicSteps                  = 65
	cubicTolerance              = 1e-6
)

var errNoBubblePoint = errors.New("the model has no bubble point here")

// state is a bubble point, in the model's order of components.
type state struct {
	tK, pKPa float64
	// x is the overall composition of the liquid, and k holds each y over that x.
	x, k []float64
	// gamma is nil for an equation of state.
	gamma []float64
	// gap holds the two liquids into which x separates. It is nil for one liquid.
	gap *thermo.Gap
	// traceX1 is that of the Liquid that was asked for.
	traceX1 vle.Opt
}

// Evaluator finds the bubble points of one model. Compositions are in the model's order of components.
// It remembers the tie lines that it has found, and is not safe for concurrent use.
type Evaluator struct {
	model *vle.Model
	// stable is nil unless the model is an activity model of a binary, the only liquid that may split here.
	stable *thermo.Stable
}

// NewEvaluator returns an evaluator of the model.
func NewEvaluator(m *vle.Model) *Evaluator {
	e := &Evaluator{model: m}
	if mixture := m.Mixture(); mixture != nil && len(mixture.Pure) == 2 {
		e.stable = thermo.NewStable(mixture)
	}
	return e
}

// BubblePressure returns the pressure at which the liquid x boils at tK, and each y/x. A binary liquid that splits
// gets its three-phase pressure. Unlike [BubblePoint], it does not keep to the temperatures at which the model holds.
func (e *Evaluator) BubblePressure(tK float64, x []float64) (pKPa float64, k []float64, err error) {
	if tK <= 0 {
		return 0, nil, errNoBubblePoint
	}
	s, err := e.boil(x, vle.Some(tK), vle.Opt{})
	if err != nil {
		return 0, nil, err
	}
	return s.pKPa, s.k, nil
}

// Gammas returns the activity coefficients of the liquid x at tK; in a binary that splits, each activity over the
// overall x. The model must be an activity model, but needs no vapor pressures.
func (e *Evaluator) Gammas(tK float64, x []float64) []float64 {
	return gammas(e.model.Mixture(), tK, x, e.gapAround(tK, x))
}

// boil returns a model's bubble point of x at tK if that is given, and else at pKPa.
func boil(m *vle.Model, x []float64, tK, pKPa vle.Opt) (state, error) {
	return NewEvaluator(m).boil(x, tK, pKPa)
}

func (e *Evaluator) boil(x []float64, tK, pKPa vle.Opt) (state, error) {
	// Unless T is held, startK is only where the search for the bubble temperature starts.
	m, holdT := e.model, tK.OK
	startK := tK.Or((m.Domain.TK.Min + m.Domain.TK.Max) / 2)
	if startK == 0 {
		startK = typicalK
	}

	var s state
	switch equation := m.Equation.(type) {
	case vle.Activity:
		if i := slices.Index(equation.Pure(), nil); i >= 0 {
			return s, fmt.Errorf("there is no bubble point without a vapor pressure for %s", m.Components[i].Name)
		}
		s = e.boilMixture(equation.Mixture, x, holdT, startK, pKPa.V)
	case vle.HenryLaw:
		s = e.boilMixture(equation.Mixture, x, holdT, startK, pKPa.V)
		s.gamma[0] = math.NaN() // the law's g is not the solute's γ
	case vle.Saturation:
		// A pure compound is a mixture of one component, whose γ is 1 in any model.
		pure := &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 1), Pure: []thermo.Pure{{Psat: equation.Psat}}}
		s = e.boilMixture(pure, x, holdT, startK, pKPa.V)
	case vle.EquationOfState:
		if holdT {
			s = cubicAtTemperature(equation.Cubic, x, startK)
		} else {
			s = cubicAtPressure(equation.Cubic, x, pKPa.V, startK)
		}
	}

	found := s.tK > 0 && s.pKPa > 0 && !math.IsInf(s.pKPa, 0) // NaN fails the comparisons
	if !found {
		return s, errNoBubblePoint
	}
	return s, nil
}

// boilMixture returns the bubble point of a liquid under a vapor. Where there is none, T or P is NaN.
func (e *Evaluator) boilMixture(mixture *thermo.Mixture, x []float64, holdT bool, tK, pKPa float64) state {
	s := state{x: x, k: make([]float64, len(x))}
	if e.stable != nil {
		s.tK, s.pKPa = e.stable.Bubble(holdT, tK, pKPa, x, s.k)
	} else {
		s.tK, s.pKPa = mixture.Bubble(holdT, tK, pKPa, x, s.k)
	}
	s.gap = e.gapAround(s.tK, x)
	s.gamma = gammas(mixture, s.tK, x, s.gap)
	return s
}

// gapAround returns the two liquids into which x separates at tK, or nil.
func (e *Evaluator) gapAround(tK float64, x []float64) *thermo.Gap {
	if e.stable == nil {
		return nil
	}
	if gap, split := e.stable.GapAround(tK, x[0]); split {
		return &gap
	}
	return nil
}

// gammas returns each activity over its overall mole fraction. gap is nil for one liquid.
func gammas(mixture *thermo.Mixture, tK float64, x []float64, gap *thermo.Gap) []float64 {
	// Two liquids in equilibrium have the same activities, so the lean one serves for both.
	liquid := x
	if gap != nil {
		liquid = []float64{thermo.Logistic(gap.Lean), thermo.Logistic(-gap.Lean)}
	}
	gamma := make([]float64, len(x))
	mixture.Liquid.LnGamma(tK, liquid, gamma)
	for i, lnGamma := range gamma {
		gamma[i] = math.Exp(lnGamma)
		if gap != nil {
			gamma[i] *= liquid[i] / x[i]
		}
	}
	return gamma
}

// cubicAtTemperature returns the bubble point of an equation of state at tK, or the zero state if there is none.
func cubicAtTemperature(model *cubic.Binary, x []float64, tK float64) state {
	isotherm, err := model.At(tK)
	if err != nil {
		return state{}
	}
	bubble, err := isotherm.BubblePressure(cubic.Composition(x), nil)
	if err != nil {
		return state{}
	}
	// K comes from the fugacity coefficients, so that an absent component has one too.
	s := state{tK: tK, pKPa: bubble.PPa / 1000, x: x}
	for i := range x {
		s.k = append(s.k, math.Exp(bubble.Liquid.LnPhi[i]-bubble.Vapor.LnPhi[i]))
	}
	return s
}

// cubicAtPressure returns the bubble point of an equation of state at pKPa, or the zero state if there is none.
// The bubble pressure may pass through a maximum in T, so of several roots the one nearest to nearK is taken.
func cubicAtPressure(model *cubic.Binary, x []float64, pKPa, nearK float64) state {
	at := func(share float64) state {
		return cubicAtTemperature(model, x, nearK*(cubicLowestT+share*(cubicHighestT-cubicLowestT)))
	}
	excessKPa := func(share float64) float64 { return at(share).pKPa - pKPa }

	var nearest state
	for _, share := range thermo.Roots(excessKPa, cubicSteps) {
		// The sign also changes where the bubble points end, as at a critical point, and that is no root.
		s := at(share)
		isRoot := math.Abs(s.pKPa/pKPa-1) < cubicTolerance
		if isRoot && math.Abs(s.tK-nearK) < math.Abs(nearest.tK-nearK) {
			nearest = s
			nearest.pKPa = pKPa
		}
	}
	return nearest
}
