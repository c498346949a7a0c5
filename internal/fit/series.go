package fit

import (
	"slices"

	"congener/internal/vle"
)

// seriesBound bounds the coordinates of a Series so widely that no fit meets the bound.
const seriesBound = 1e3

// Series is the Form of an equation that is linear in its coefficients, such as A + B/T + C ln T.
// Such terms are nearly collinear, so the search runs over coordinates in a centered and scaled basis.
type Series struct {
	// Terms gives the name, the unit and the usual decimals of each coefficient.
	Terms []vle.Parameter
	// Coefficients shares its memory with the equation, so that Set changes the equation.
	Coefficients []float64
	// Start holds the coordinates from which the search begins. It is nil if all coefficients are given, and none is free.
	Start []float64
	// FromBasis turns coordinates into coefficients.
	FromBasis func(p []float64) []float64
}

// Ranges implements Form.
func (s *Series) Ranges() []Range {
	wide := Range{Lower: -seriesBound, Upper: seriesBound, Scale: 1}
	return slices.Repeat([]Range{wide}, len(s.Start))
}

// Starts implements Form.
func (s *Series) Starts() [][]float64 { return [][]float64{s.Start} }

// Set implements Form.
func (s *Series) Set(p []float64) {
	if s.Start != nil {
		copy(s.Coefficients, s.FromBasis(p))
	}
}

// Reported implements Reparameterized.
func (s *Series) Reported(p []float64) []float64 { return s.FromBasis(p) }

// Parameters implements Form.
func (s *Series) Parameters() []vle.Parameter {
	parameters := slices.Clone(s.Terms)
	for i := range parameters {
		parameters[i].Value = s.Coefficients[i]
		parameters[i].Fixed = s.Start == nil
	}
	return parameters
}
