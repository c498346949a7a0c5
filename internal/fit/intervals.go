package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"congener/internal/lsq"
	"congener/internal/vle"
)

// Intervals returns the parameters at a minimum that was found without Solve, with their linear intervals and correlations.
func Intervals(pr *Regression, at lsq.Minimum) ([]vle.Parameter, []vle.Correlation) {
	s := newSolution(pr, vle.Fit{})
	s.chosen = at
	pr.Form.Set(at.P)
	s.fit.Parameters = pr.Form.Parameters()
	if u, err := s.covariance(); err == nil && len(s.fitted) > len(at.P) {
		s.addIntervals(u)
		return s.fit.Parameters, s.fit.Correlations
	}
	for k := range at.P {
		s.fit.Parameters[k].Undetermined = true
	}
	return s.fit.Parameters, nil
}

func (s *solution) covariance() (*lsq.Uncertainty, error) {
	rows := make([]int, len(s.fitted))
	for i, m := range s.fitted {
		rows[i] = m.Rows
	}
	return s.squares.Covariance(s.chosen, rows)
}

// reportedCovariance carries the covariance of the search's coordinates to the reported parameters.
func (s *solution) reportedCovariance(u *lsq.Uncertainty) mat.Matrix {
	recoded, ok := s.Form.(Recoded)
	if !ok {
		return u.Covariance
	}
	n := len(s.chosen.P)
	change, origin := mat.NewDense(n, n, nil), recoded.Reported(make([]float64, n))
	for k := range n {
		unit := make([]float64, n)
		unit[k] = 1
		for i, v := range recoded.Reported(unit) {
			change.Set(i, k, v-origin[i])
		}
	}
	var product mat.Dense
	product.Product(change, u.Covariance, change.T())
	return &product
}

func (s *solution) addIntervals(u *lsq.Uncertainty) {
	covariance := s.reportedCovariance(u)
	for k := range s.chosen.P {
		p, sigma := &s.fit.Parameters[k], math.Sqrt(covariance.At(k, k))
		for i := range k {
			correlation := covariance.At(i, k) / (sigma * math.Sqrt(covariance.At(i, i)))
			s.fit.Correlations = append(s.fit.Correlations, vle.Correlation{
				First: s.fit.Parameters[i].Name, Second: p.Name, Value: vle.Some(min(max(correlation, -1), 1)),
			})
		}
		half := u.Quantile * sigma
		p.Undetermined = !s.determined(u, k, half)
		s.fit.Flag(vle.FlagUndetermined, p.Undetermined)
		if !p.Undetermined {
			p.StdError, p.CILow, p.CIHigh = vle.Some(sigma), vle.Some(p.Value-half), vle.Some(p.Value+half)
		}
	}
}

// determined reports whether the linear interval of parameter k, of the given half-width, can be believed.
func (s *solution) determined(u *lsq.Uncertainty, k int, half float64) bool {
	if _, ok := s.Form.(Recoded); ok {
		return true // these models are linear, or all but
	}
	if s.Rough {
		return !s.squares.OnBound(s.chosen.P, k) // the steps of a rough cost would pass for other minima
	}
	elsewhere := func(m lsq.Minimum) bool { return math.Abs(m.P[k]-s.chosen.P[k]) > half }
	return !slices.ContainsFunc(s.others, elsewhere) && u.Determined(k)
}
