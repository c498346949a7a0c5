package fit

import (
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// bandStep is the change of a parameter, over its scale, by which the curve is differentiated.
const bandStep = 1e-5

// addBands carries the covariance to the curve, and widens the result to hold the curves of the other minima.
func (s *solution) addBands(u *lsq.Uncertainty) {
	curve, n := s.fit.Curve, len(s.chosen.P)
	nudged, steps := make([][]vle.CurvePoint, n), make([]float64, n)
	for k := range n {
		p := slices.Clone(s.chosen.P)
		steps[k] = bandStep * s.squares.Scale[k]
		p[k] += steps[k]
		s.Form.Set(p)
		nudged[k] = s.Draw()
		if len(nudged[k]) != len(curve) {
			return
		}
	}
	var others [][]vle.CurvePoint
	for _, m := range s.others {
		s.Form.Set(m.P)
		if other := s.Draw(); len(other) == len(curve) {
			others = append(others, other)
		}
	}
	gradient := make([]float64, n)
	for i := range curve {
		for q := range curve[i].Bands {
			to, from := bandScale(q)
			center := to(curve[i].Banded(q).V)
			for k := range gradient {
				gradient[k] = (to(nudged[k][i].Banded(q).V) - center) / steps[k]
			}
			half := u.HalfWidth(gradient)
			if !(half > 0) {
				continue
			}
			band := vle.Interval{Min: from(center - half), Max: from(center + half)}
			for _, other := range others {
				if v := other[i].Banded(q); v.OK {
					band = vle.Interval{Min: min(band.Min, v.V), Max: max(band.Max, v.V)}
				}
			}
			curve[i].Bands[q] = band
		}
	}
}

// bandScale returns the scale on which a band is symmetric, and its inverse. It keeps y within 0 and 1, and all else positive.
func bandScale(quantity int) (to, from func(float64) float64) {
	if quantity == vle.BandY1 {
		return thermo.Logit, thermo.Logistic
	}
	return math.Log, math.Exp
}
