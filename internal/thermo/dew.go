package thermo

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// dewTolerance is on ln x. The dew pressure is stationary in x, so its error is about the square of this.
	dewTolerance  = 1e-8
	dewIterations = 200
	// richStart is the mole fraction of the main component in a liquid from which the search starts.
	richStart = 0.98
	// A step of substitution is scaled within these limits, since the secant is only an estimate.
	minDewStepScale = 0.1
	maxDewStepScale = 4.0
)

// DewPressure returns the pressure at which the vapor y starts to condense at t, and writes the first drop into x.
// It is NaN if the search finds none.
func (m *Mixture) DewPressure(t float64, y, x []float64) float64 {
	// Where the liquid may split there are several solutions, of which the lowest pressure is the stable one.
	// So search from a liquid rich in each component in turn.
	lowest := math.NaN()
	trial := make([]float64, len(y))
	for rich := range y {
		for i := range trial {
			trial[i] = (1 - richStart) / float64(len(y)-1)
		}
		trial[rich] = richStart
		if p := m.dewPressureFrom(t, y, trial); p < lowest || math.IsNaN(lowest) {
			lowest = p
			copy(x, trial)
		}
	}
	return lowest
}

// dewPressureFrom improves the liquid x by substitution, x = y/K, until it is in equilibrium with y. It returns the
// pressure there, or NaN.
func (m *Mixture) dewPressureFrom(t float64, y, x []float64) float64 {
	n := len(y)
	memory := make([]float64, 3*n)
	k, step, lastStep := memory[:n], memory[n:2*n], memory[2*n:]
	scale := 1.0
	for range dewIterations {
		// The plain step leads in ln x to y/K, normalized.
		p := m.BubblePressure(t, x, k)
		sum := 0.0
		for i := range y {
			sum += y[i] / k[i]
		}
		for i := range y {
			step[i] = 0
			if y[i] > 0 {
				step[i] = math.Log(y[i] / (k[i] * sum * x[i]))
			}
		}
		length := floats.Norm(step, 2)
		if length <= dewTolerance || math.IsNaN(length) {
			return p / sum
		}

		// Plain steps crawl or oscillate in a strongly non-ideal liquid. The secant through the last two tells by
		// how much to scale this one, but it is never stretched to more than 1 in ln x.
		if lastSquared := floats.Dot(lastStep, lastStep); lastSquared > 0 {
			shrinkage := 1 - floats.Dot(step, lastStep)/lastSquared
			bySecant := scale / max(shrinkage, 1/maxDewStepScale)
			scale = min(max(bySecant, minDewStepScale), maxDewStepScale, max(1, 1/length))
		}
		copy(lastStep, step)

		for i := range x {
			x[i] *= math.Exp(scale * step[i])
			if y[i] == 0 {
				x[i] = 0
			}
		}
		floats.Scale(1/floats.Sum(x), x)
	}
	return math.NaN()
}

// DewTemperature returns the temperature at which the vapor y starts to condense at p, searching from guessK, and
// writes the first drop into x. Its error is ErrNoBubblePoint.
func (m *Mixture) DewTemperature(p float64, y, x []float64, guessK float64) (float64, error) {
	return temperatureAt(p, guessK, func(t float64) float64 { return m.DewPressure(t, y, x) })
}
