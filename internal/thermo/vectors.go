package thermo

import "math"

// scratch returns the first n values of buffer, or n new ones if it is too short. A caller passes an array on its
// own stack, so that the usual mixtures of a few components allocate nothing.
func scratch(buffer []float64, n int) []float64 {
	if n <= len(buffer) {
		return buffer[:n]
	}
	return make([]float64, n)
}

// dot returns Σ ai bi over the length of a; b may be longer.
func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

// fillWithNaN marks a result as failed, so that no caller can take the last iterate for an answer.
func fillWithNaN(values []float64) {
	for i := range values {
		values[i] = math.NaN()
	}
}
