package thermo

import (
	"errors"
	"math"
)

// These steer the search for a saturation temperature.
const (
	bubbleTolerance  = 1e-13 // on ln P
	bubbleIterations = 60
	// maxBubbleStepK keeps a step with a poor slope from leaving the range of the vapor-pressure equations.
	maxBubbleStepK = 60.0
	// roundingStep is the relative change of T at which rounding keeps ln P from coming any nearer.
	roundingStep = 1e-14
	// colderGuess multiplies a first guess that has no pressure, as above a critical temperature.
	colderGuess = 0.8
)

// ErrNoBubblePoint means that the liquid does not boil within the range of its vapor-pressure equations.
var ErrNoBubblePoint = errors.New("no bubble point within the range of the vapor-pressure equations")

// Mixture is a liquid under its vapor. A parameter set holds only with the vapor
// pressures and the vapor that it was fitted with, so they travel together.
type Mixture struct {
	Liquid Liquid `json:"liquid"`
	Pure   []Pure `json:"components"`
	// Virial is nil for a vapor that is ideal but for acid dimers.
	Virial *Virial `json:"virial,omitzero"`
}

// Vapor returns the model of the mixture's vapor.
func (m *Mixture) Vapor() Vapor {
	if m.Virial != nil {
		return m.Virial
	}
	return LowPressureVapor(m.Pure)
}

// HasIdealVapor reports whether yi P = xi γi Psat,i, with neither virial coefficients nor dimers.
func (m *Mixture) HasIdealVapor() bool { return m.Vapor() == IdealVapor{} }

// BubblePressure returns the pressure at which the liquid x boils at t, and writes each yi/xi into k; for an absent
// component, its limit. It takes the liquid for one phase.
// Every other boiling or dew point of a Mixture is found through it.
func (m *Mixture) BubblePressure(t float64, x, k []float64) float64 {
	m.Liquid.LnGamma(t, x, k) // k holds ln γ until the vapor replaces it
	return m.Vapor().Bubble(m.Pure, t, x, k)
}

// BubbleTemperature returns the temperature at which the liquid x boils at p,
// searching from guessK, and writes each yi/xi into k.
func (m *Mixture) BubbleTemperature(p float64, x, k []float64, guessK float64) (float64, error) {
	return temperatureAt(p, guessK, func(t float64) float64 { return m.BubblePressure(t, x, k) })
}

// Bubble returns the T and P of the bubble point of x, and writes each yi/xi into k. With holdT it finds the pressure
// at t, and ignores p. Otherwise it finds the temperature at p, searching from t. What it cannot find is NaN.
func (m *Mixture) Bubble(holdT bool, t, p float64, x, k []float64) (tK, pKPa float64) {
	return bubble(m, holdT, t, p, x, k)
}

// bubble implements Boiler.Bubble through Boiler.BubblePressure.
func bubble(b Boiler, holdT bool, t, p float64, x, k []float64) (tK, pKPa float64) {
	if holdT {
		return t, b.BubblePressure(t, x, k)
	}
	t, err := temperatureAt(p, t, func(t float64) float64 { return b.BubblePressure(t, x, k) })
	if err != nil {
		fillWithNaN(k)
		return math.NaN(), p
	}
	return t, p
}

// temperatureAt returns the temperature at which a saturation pressure is p. It takes secant steps in 1/T, in which
// ln P is nearly straight. On success its last call of pressureAt was at the temperature that it returns, so whatever
// pressureAt writes on the side belongs to the solution.
func temperatureAt(p, guessK float64, pressureAt func(t float64) float64) (float64, error) {
	t := guessK
	slope := -TroutonRounded * guessK // d ln P/d(1/T), until there are two points for a secant
	lastT, lastResidual := math.NaN(), 0.0
	for range bubbleIterations {
		residual := math.Log(pressureAt(t) / p)
		if math.Abs(residual) < bubbleTolerance {
			return t, nil
		}

		// Where the equations have no value, go half way back to the last good temperature. Without one, start colder.
		if math.IsNaN(residual) || math.IsInf(residual, 0) {
			t = (t + lastT) / 2
			if math.IsNaN(t) {
				guessK *= colderGuess
				t = guessK
			}
			continue
		}

		// A pressure must rise with T; a secant that says otherwise would lead away from the solution.
		if secant := (residual - lastResidual) / (1/t - 1/lastT); secant < 0 {
			slope = secant
		}
		lastT, lastResidual = t, residual

		// Limit the step upward in 1/T first, since a long one could pass through 1/T = 0.
		highest := t + maxBubbleStepK
		inverseT := max(1/t-residual/slope, 1/highest)
		t = min(1/inverseT, highest)
		t = max(t, lastT-maxBubbleStepK, lastT/2)
		if math.Abs(t-lastT) < roundingStep*t {
			return lastT, nil
		}
	}
	return 0, ErrNoBubblePoint
}
