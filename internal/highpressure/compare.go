package highpressure

import (
	"congener/internal/fit"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// Compare sets an equation of state against a pool's points, and draws it at each set's T or P.
// For a pool with no sets it draws one isotherm, at the lowest T of the model's domain and over the domain's pressures.
func Compare(pool *vle.Pool, model vle.Model) *vle.Fit {
	points := flashPoints(pool)
	f := &vle.Fit{Model: model, NPoints: len(points)}
	if len(pool.Sets) > 0 {
		f.Objective = vle.ObjectiveFlash
	}
	f.Identify()

	equation := model.Cubic()
	err := findTieLines(equation, points)
	// Wong-Sandler predicts a k12, which a reader needs. Without one the model has no value at any T.
	if equation.Model == cubic.WongSandler {
		var k12 float64
		k12, err = equation.K12()
		f.Parameters = []vle.Parameter{{Name: "k12", Value: k12, Fixed: true}}
	}
	switch {
	case err != nil:
		return f.Failed(vle.Failf(vle.NoSolution, "%v", err))
	case len(pool.Sets) == 0:
		isotherm := curveRange{condition: vle.Isothermal, held: model.Domain.TK.Min, varied: model.Domain.PkPa}
		f.Curve = drawCurve(equation, isotherm)
	case len(points) == 0:
		return f.Failed(noMixtures(pool))
	default:
		addDeviations(f, pool, points)
	}
	return f
}

// addDeviations adds to a fit the residuals, statistics and domain of points that have their tie lines.
// It adds the deviation of the whole pool and then, for each set that has such points, its deviation and its curve.
func addDeviations(f *vle.Fit, pool *vle.Pool, points []flashPoint) {
	var comparison fit.Comparison
	var total vle.Deviation
	bySet := map[*vle.Dataset]*vle.Deviation{}
	for i := range points {
		pt := &points[i]
		pt.compare(&comparison)
		set := pt.sample.Set
		if bySet[set] == nil {
			bySet[set] = &vle.Deviation{DatasetID: set.ID}
		}
		deviation := pt.deviation()
		bySet[set].Add(deviation)
		total.Add(deviation)
	}
	f.Residuals = comparison.Residuals
	f.Statistics = comparison.Statistics()
	f.Deviations = []vle.Deviation{total}
	f.ObjectiveValue = vle.Some(total.Squares / float64(total.Values))
	f.Flag(vle.FlagUnsolved, total.Unsolved > 0)
	f.Domain = vle.Domain{
		X:    vle.Span(points, func(pt flashPoint) float64 { return pt.values.X[0].V }),
		TK:   vle.Span(points, func(pt flashPoint) float64 { return pt.values.TK.V }),
		PkPa: vle.Span(points, func(pt flashPoint) float64 { return pt.values.PkPa.V }),
	}

	for _, set := range pool.Sets {
		if bySet[set] == nil {
			continue
		}
		f.Deviations = append(f.Deviations, *bySet[set])
		if along, ok := curveRangeOf(set); ok {
			f.Curve = append(f.Curve, drawCurve(f.Cubic(), along)...)
		}
	}
}

// deviation returns what the point adds to ε. A point without a tie line is only counted.
func (p *flashPoint) deviation() vle.Deviation {
	if !found(&p.tie) {
		return vle.Deviation{Points: 1, Unsolved: 1}
	}
	dx, dy := p.deviations(&p.tie)
	deviation := vle.Deviation{Points: 1, Values: 1, Squares: dx*dx + dy*dy}
	if p.values.Y[0].OK {
		deviation.Values = 2
	}
	return deviation
}
