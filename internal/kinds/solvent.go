package kinds

import (
	"congener/internal/fit"
	"congener/internal/lsq"
	"congener/internal/objective"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// A solvent set is refitted to another vapor on two isotherms that it gives itself.
const (
	// refitSteps is the number of steps in composition along each isotherm.
	refitSteps = 20
	// refitMarginK is how far the isotherms lie below and above the temperatures of the data. It keeps them apart, so
	// that they determine the slopes in T even if the data have one temperature.
	refitMarginK = 5.0
)

// settleVapor makes the request's solvent set agree with the request's vapor. Parameters hold only with the vapor that
// they were fitted with. So if just one of the two is virial, the pair is refitted, under the request's vapor, to
// the boiling curves that the set gives under its own.
func (r *Request) settleVapor() {
	original := r.Solvent.Mixture
	if original == nil {
		return
	}
	if sameVapor := (original.Virial == nil) == (r.Virial == nil); sameVapor {
		return
	}
	samples := vle.AcceptedPoints(r.Sets()...)
	if len(samples) == 0 {
		return
	}

	// Make the synthetic data.
	compounds := r.Pool.Compounds[1:]
	tK := vle.Span(samples, func(s vle.Sample) float64 { return s.TK.Or(s.Solvent.TK) })
	curves := boilingCurves(original, vle.ComponentsOf(compounds), tK.Min-refitMarginK, tK.Max+refitMarginK)

	// The request's vapor is of all three components, and the solvent needs the part for its two.
	underNewVapor := *original
	underNewVapor.Virial = (&thermo.Mixture{Virial: r.Virial}).Select(lightSolvent, heavySolvent).Virial

	// The change is small, so one descent from the original parameters is enough.
	liquid := fit.NewLiquid(&underNewVapor, compounds, nil, fit.Pair{I: 0, J: 1})
	liquid.Release(fit.Freedom{Slopes: true})
	liquid.Restrain()
	block, failure := objective.Named(vle.ObjectiveScaled).Finite(liquid, []*vle.Dataset{curves})
	if failure == nil {
		regression := fit.Regression{Form: liquid, Blocks: []fit.Block{block}}
		minimum := lsq.NewSolver(regression.LeastSquares()).Minimize(liquid.Values(original), lsq.Precise)
		liquid.Set(minimum.P)
	}
	r.Solvent = vle.Solvent{Name: r.Solvent.Name + ", refitted to this vapor", Mixture: liquid.Mixture}
}

// boilingCurves returns a binary's isotherms as a synthetic data set.
// The points are denser near the pure second component, where volatilities change fastest.
func boilingCurves(m *thermo.Mixture, components []vle.Component, temperaturesK ...float64) *vle.Dataset {
	set := &vle.Dataset{Components: components}
	for _, tK := range temperaturesK {
		for i := 1; i < refitSteps; i++ {
			x := float64(i*i) / (refitSteps * refitSteps)
			b, err := m.BoilAtTemperature(tK, x)
			if err != nil {
				continue
			}
			values := vle.Values{
				TK:   vle.Exact(tK),
				PkPa: vle.Exact(b.PkPa),
				X:    vle.Fractions{vle.Exact(x), vle.Exact(1 - x)},
				Y:    vle.Fractions{vle.Exact(b.K2 * x), vle.Exact(b.K3 * (1 - x))},
			}
			set.Points = append(set.Points, vle.Point{Status: vle.Accepted, AtMeasuredT: true, Values: values})
		}
	}
	return set
}
