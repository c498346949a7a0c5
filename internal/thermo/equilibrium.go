package thermo

import (
	"errors"
	"math"
)

const (
	bubbleTolerance  = 1e-13 // on ln P
	bubbleIterations = 60
	maxBubbleStepK   = 60.0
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

// HasIdealVapor reports whether yi P = xi γi Psat,i, as the closed-form kernels assume.
func (m *Mixture) HasIdealVapor() bool { return m.Vapor() == IdealVapor{} }

// BubblePressure returns the pressure at which the liquid x boils at t, and writes each yi/xi into k;
// for an absent component, its limit. Every other equilibrium of a Mixture is found through it.
func (m *Mixture) BubblePressure(t float64, x, k []float64) float64 {
	m.Liquid.LnGamma(t, x, k)
	return m.Vapor().Bubble(m.Pure, t, x, k)
}

// Bubble returns the T and P of the bubble point of x, and writes each yi/xi into k. It holds t or
// else p, and then t is where the search starts. What it cannot find is NaN.
func (m *Mixture) Bubble(holdT bool, t, p float64, x, k []float64) (tK, pKPa float64) {
	return bubble(m, holdT, t, p, x, k)
}

func bubble(b Boiler, holdT bool, t, p float64, x, k []float64) (tK, pKPa float64) {
	if holdT {
		return t, b.BubblePressure(t, x, k)
	}
	t, err := temperatureAt(p, t, func(t float64) float64 { return b.BubblePressure(t, x, k) })
	if err != nil {
		for i := range k {
			k[i] = math.NaN()
		}
		return math.NaN(), p
	}
	return t, p
}

// BubbleTemperature returns the temperature at which the liquid x boils at p,
// searching from guessK, and writes each yi/xi into k.
func (m *Mixture) BubbleTemperature(p float64, x, k []float64, guessK float64) (float64, error) {
	return temperatureAt(p, guessK, func(t float64) float64 { return m.BubblePressure(t, x, k) })
}

// temperatureAt returns the temperature at which a saturation pressure is p. Its last call is at that temperature.
func temperatureAt(p, guessK float64, pressureAt func(t float64) float64) (float64, error) {
	// Secant steps in 1/T, in which ln P is nearly straight. Trouton's rule gives the first slope.
	t, slope := guessK, -TroutonRounded*guessK
	lastT, lastGap := math.NaN(), 0.0
	for range bubbleIterations {
		gap := math.Log(pressureAt(t) / p)
		switch {
		case math.Abs(gap) < bubbleTolerance:
			return t, nil
		case math.IsNaN(gap) || math.IsInf(gap, 0):
			t = (t + lastT) / 2
			if math.IsNaN(t) {
				guessK *= 0.8
				t = guessK
			}
			continue
		}
		if secant := (gap - lastGap) / (1/t - 1/lastT); secant < 0 {
			slope = secant
		}
		lastT, lastGap = t, gap
		t = min(1/max(1/t-gap/slope, 1/(t+maxBubbleStepK)), t+maxBubbleStepK)
		t = max(t, lastT-maxBubbleStepK, lastT/2)
		if math.Abs(t-lastT) < 1e-14*t {
			return lastT, nil
		}
	}
	return 0, ErrNoBubblePoint
}
