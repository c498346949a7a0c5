package thermo

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// The dew pressure is stationary in x, so that its error is about the square of this one in ln x.
	dewTolerance  = 1e-8
	dewIterations = 200
	// richStart is the share of its main component in a liquid from which the search starts.
	richStart = 0.98
)

// DewPressure returns the pressure at which the vapor y starts to condense at t, and writes the first drop into x.
// Where the liquid may split there are several roots, of which the lowest is the stable one. It is NaN if there is none.
func (m *Mixture) DewPressure(t float64, y, x []float64) float64 {
	lowest, trial := math.NaN(), make([]float64, len(y))
	for rich := range y {
		for i := range trial {
			trial[i] = (1 - richStart) / float64(len(y)-1)
		}
		trial[rich] = richStart
		if p := m.condense(t, y, trial); p < lowest || math.IsNaN(lowest) {
			lowest = p
			copy(x, trial)
		}
	}
	return lowest
}

// condense improves x by substitution, x = y/K, with each step scaled by the secant through the last two.
func (m *Mixture) condense(t float64, y, x []float64) float64 {
	const shortestStep, longestStep = 0.1, 4.0
	n := len(y)
	work := make([]float64, 3*n)
	k, step, last := work[:n], work[n:2*n], work[2*n:]
	scale := 1.0
	for range dewIterations {
		p, sum := m.BubblePressure(t, x, k), 0.0
		for i := range y {
			sum += y[i] / k[i]
		}
		for i := range y {
			step[i] = 0
			if y[i] > 0 {
				step[i] = math.Log(y[i] / (k[i] * sum * x[i]))
			}
		}
		size := floats.Norm(step, 2)
		if !(size > dewTolerance) {
			return p / sum
		}
		if before := floats.Dot(last, last); before > 0 {
			shrinkage := 1 - floats.Dot(step, last)/before
			scale = min(max(scale/max(shrinkage, 1/longestStep), shortestStep), longestStep, max(1, 1/size))
		}
		copy(last, step)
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

// DewTemperature is DewPressure for a given pressure, searching from guessK.
func (m *Mixture) DewTemperature(p float64, y, x []float64, guessK float64) (float64, error) {
	return temperatureAt(p, guessK, func(t float64) float64 { return m.DewPressure(t, y, x) })
}
