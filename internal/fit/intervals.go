package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/vle"
)

// Intervals returns the parameters at a minimum that was found without Solve, with their linear 95% intervals and their
// correlations. Without a covariance, or with no more points than free parameters, every free parameter is Undetermined.
func Intervals(reg *Regression, at lsq.Minimum) ([]vle.Parameter, []vle.Correlation) {
	s := newSolution(reg, vle.Fit{})
	s.chosen = at
	reg.Form.Set(at.P)
	s.fit.Parameters = reg.Form.Parameters()
	uncertainty, err := s.uncertainty()
	if err != nil || len(s.fitted) <= len(at.P) {
		s.markAllUndetermined()
	} else {
		s.addIntervals(uncertainty)
	}
	return s.fit.Parameters, s.fit.Correlations
}

// uncertainty estimates the covariance at the chosen minimum, in the search's coordinates.
func (s *solution) uncertainty() (*lsq.Uncertainty, error) {
	rowsByPoint := lists.Map(s.fitted, func(pt blockPoint) int { return pt.Rows })
	return s.squares.Covariance(s.chosen, rowsByPoint)
}

// markAllUndetermined records that no free parameter has an interval.
func (s *solution) markAllUndetermined() {
	s.fit.Flag(vle.FlagUndetermined, true)
	for k := range s.chosen.P {
		s.fit.Parameters[k].Undetermined = true
	}
}

// reportedCovariance carries the covariance of the search's coordinates to the reported parameters.
func (s *solution) reportedCovariance(uncertainty *lsq.Uncertainty) mat.Matrix {
	recoded, ok := s.Form.(Reparameterized)
	if !ok {
		return uncertainty.Covariance
	}
	// The map is linear but for a constant, so column k of its matrix M is the effect of a unit step in coordinate k.
	n := len(s.chosen.P)
	origin := recoded.Reported(make([]float64, n))
	matrix := mat.NewDense(n, n, nil)
	for k := range n {
		unitStep := make([]float64, n)
		unitStep[k] = 1
		for i, value := range recoded.Reported(unitStep) {
			matrix.Set(i, k, value-origin[i])
		}
	}
	// The covariance of M p is M C Mᵀ.
	var covariance mat.Dense
	covariance.Product(matrix, uncertainty.Covariance, matrix.T())
	return &covariance
}

// addIntervals adds the correlation of each pair of free parameters, and gives each parameter
// its standard error and 95% interval, or else marks it as undetermined.
func (s *solution) addIntervals(uncertainty *lsq.Uncertainty) {
	covariance := s.reportedCovariance(uncertainty)
	for k := range s.chosen.P {
		parameter := &s.fit.Parameters[k]
		stdError := math.Sqrt(covariance.At(k, k))
		for i := range k {
			correlation := covariance.At(i, k) / (stdError * math.Sqrt(covariance.At(i, i)))
			s.fit.Correlations = append(s.fit.Correlations, vle.Correlation{
				First:  s.fit.Parameters[i].Name,
				Second: parameter.Name,
				Value:  vle.Some(min(max(correlation, -1), 1)), // rounding can carry it just past ±1
			})
		}

		halfWidth := uncertainty.Quantile * stdError
		if !s.isDetermined(uncertainty, k, halfWidth) {
			parameter.Undetermined = true
			s.fit.Flag(vle.FlagUndetermined, true)
			continue
		}
		parameter.StdError = vle.Some(stdError)
		parameter.CILow = vle.Some(parameter.Value - halfWidth)
		parameter.CIHigh = vle.Some(parameter.Value + halfWidth)
	}
}

// isDetermined reports whether the linear interval of parameter k, of the given half-width, can be believed.
func (s *solution) isDetermined(uncertainty *lsq.Uncertainty, k int, halfWidth float64) bool {
	// The recoded models are linear, or nearly so, and their linear intervals hold.
	if _, ok := s.Form.(Reparameterized); ok {
		return true
	}
	// The steps of a discontinuous cost would pass for other minima, so only the bounds can be checked.
	if s.Discontinuous {
		return !s.squares.OnBound(s.chosen.P, k)
	}
	// An interval that leaves out an equally good minimum is too narrow.
	outsideInterval := func(other lsq.Minimum) bool { return math.Abs(other.P[k]-s.chosen.P[k]) > halfWidth }
	if slices.ContainsFunc(s.otherMinima, outsideInterval) {
		return false
	}
	return uncertainty.Determined(k)
}
