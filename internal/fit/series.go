package fit

import (
	"slices"

	"congener/internal/vle"
)

// seriesBound is far beyond any coordinate of a Series, which are of the order of 1.
const seriesBound = 1e3

// Series is the Form of an equation that is linear in its coefficients, such as A + B/T + C ln T.
// Such terms are nearly collinear, so it is searched in a centered and scaled basis.
type Series struct {
	// Terms names the coefficients.
	Terms []vle.Parameter
	// Coefficients are the equation's own; Set overwrites them.
	Coefficients []float64
	// Start is the solution of the linearized problem. It is nil if the coefficients are given, and none is free.
	Start []float64
	// FromBasis turns coordinates into coefficients.
	FromBasis func(p []float64) []float64
}

// Ranges implements Form.
func (s *Series) Ranges() []Range {
	return slices.Repeat([]Range{{Lower: -seriesBound, Upper: seriesBound, Scale: 1}}, len(s.Start))
}

// Starts implements Form.
func (s *Series) Starts() [][]float64 { return [][]float64{s.Start} }

// Set implements Form.
func (s *Series) Set(p []float64) {
	if s.Start != nil {
		copy(s.Coefficients, s.FromBasis(p))
	}
}

// Reported implements Recoded.
func (s *Series) Reported(p []float64) []float64 { return s.FromBasis(p) }

// Parameters implements Form.
func (s *Series) Parameters() []vle.Parameter {
	parameters := slices.Clone(s.Terms)
	for i := range parameters {
		parameters[i].Value, parameters[i].Fixed = s.Coefficients[i], s.Start == nil
	}
	return parameters
}
