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

// nudgedCurve is the fit's curve after one parameter has been raised by step.
type nudgedCurve struct {
	step  float64
	curve []vle.CurvePoint
}

// addBands gives each node of the curve its 95% confidence bands. It carries the covariance to the curve
// to first order, and widens the result to hold the curves of the other minima.
func (s *solution) addBands(uncertainty *lsq.Uncertainty) {
	nudged, ok := s.nudgedCurves()
	if !ok {
		return
	}
	otherCurves := s.curvesOfOtherMinima()
	gradient := make([]float64, len(nudged))
	for i := range s.fit.Curve {
		node := &s.fit.Curve[i]
		for quantity := range node.Bands {
			toScale, fromScale := bandScale(quantity)
			center := toScale(node.Banded(quantity).V)
			for k := range nudged {
				gradient[k] = (toScale(nudged[k].curve[i].Banded(quantity).V) - center) / nudged[k].step
			}
			// A quantity that is held has a half-width of 0, and one that the curve lacks has NaN. Neither gets a band.
			halfWidth := uncertainty.HalfWidth(gradient)
			if !(halfWidth > 0) {
				continue
			}
			band := vle.Interval{Min: fromScale(center - halfWidth), Max: fromScale(center + halfWidth)}
			for _, curve := range otherCurves {
				if other := curve[i].Banded(quantity); other.OK {
					band = vle.Interval{Min: min(band.Min, other.V), Max: max(band.Max, other.V)}
				}
			}
			node.Bands[quantity] = band
		}
	}
}

// nudgedCurves draws a curve for each free parameter. It fails if a curve gains or loses a node,
// since the nodes can then not be paired with the nodes of the fit's own curve.
func (s *solution) nudgedCurves() (nudged []nudgedCurve, ok bool) {
	for k := range s.chosen.P {
		step := bandStep * s.squares.Scale[k]
		p := slices.Clone(s.chosen.P)
		p[k] += step
		s.Form.Set(p)
		curve := s.Draw()
		if len(curve) != len(s.fit.Curve) {
			return nil, false
		}
		nudged = append(nudged, nudgedCurve{step: step, curve: curve})
	}
	return nudged, true
}

// curvesOfOtherMinima draws the other minima, and keeps the curves that have as many nodes as the fit's own.
func (s *solution) curvesOfOtherMinima() [][]vle.CurvePoint {
	var curves [][]vle.CurvePoint
	for _, minimum := range s.otherMinima {
		s.Form.Set(minimum.P)
		if curve := s.Draw(); len(curve) == len(s.fit.Curve) {
			curves = append(curves, curve)
		}
	}
	return curves
}

// bandScale returns the transform under which a quantity's band is symmetric, and the inverse transform.
// The logit keeps a band of y between 0 and 1, and the logarithm keeps any other band positive.
func bandScale(quantity int) (to, from func(float64) float64) {
	if quantity == vle.BandY1 {
		return thermo.Logit, thermo.Logistic
	}
	return math.Log, math.Exp
}
