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

// Mixture is a liquid under a vapor that is ideal but for acid dimers. A parameter
// set holds only with the vapor pressures it was fitted with, so they travel together.
type Mixture struct {
	Liquid Liquid `json:"liquid"`
	Pure   []Pure `json:"components"`
}

// BubblePressure returns the pressure at which the liquid x boils at t, and
// writes each yi/xi into k; for an absent component, its limit.
func (m *Mixture) BubblePressure(t float64, x, k []float64) float64 {
	m.Liquid.LnGamma(t, x, k)
	return Vaporize(m.Pure, t, x, k)
}

// Vaporize is BubblePressure for any model: k holds ln γ on entry.
func Vaporize(pure []Pure, t float64, x, k []float64) float64 {
	monomers, paired := 0.0, 0.0
	for i := range k {
		fugacity, _ := pure[i].Fugacity(t)
		k[i] = math.Exp(k[i]) * fugacity
		monomers += x[i] * k[i]
		paired += x[i] * k[i] * math.Sqrt(pure[i].Dimer.Constant(t))
	}
	// Unlike acids pair with the constant 2√(KDi KDj), so all dimers together exert paired².
	molecules := monomers + 2*paired*paired
	for i := range k {
		if paired > 0 {
			k[i] *= 1 + 2*paired*math.Sqrt(pure[i].Dimer.Constant(t))
		}
		k[i] /= molecules
	}
	return monomers + paired*paired
}

// MeasuredLnGamma writes into out the ln γ that a measured equilibrium implies: the inverse of Vaporize.
func MeasuredLnGamma(pure []Pure, t, p float64, x, y, out []float64) {
	// monomers returns Σ √KD·p of the monomer pressures that a guess of that sum implies, and writes them into out.
	monomers := func(paired float64) (sum float64) {
		for i := range out {
			root := math.Sqrt(pure[i].Dimer.Constant(t))
			out[i] = y[i] * (p + paired*paired) / (1 + 2*paired*root)
			sum += root * out[i]
		}
		return sum
	}
	if monomers(0) > 0 {
		top := math.Sqrt(p)
		for _, u := range Roots(func(u float64) float64 { return monomers(u*top) - u*top }, 1) {
			monomers(u * top)
		}
	}
	for i := range out {
		fugacity, _ := pure[i].Fugacity(t)
		out[i] = math.Log(out[i] / (x[i] * fugacity))
	}
}

// BubbleTemperature returns the temperature at which the liquid x boils at p,
// searching from guessK, and writes each yi/xi into k.
func (m *Mixture) BubbleTemperature(p float64, x, k []float64, guessK float64) (float64, error) {
	// Secant steps in 1/T, in which ln P is nearly straight. Trouton's rule gives the first slope.
	t, slope := guessK, -11*guessK
	lastT, lastGap := math.NaN(), 0.0
	for range bubbleIterations {
		gap := math.Log(m.BubblePressure(t, x, k) / p)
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
