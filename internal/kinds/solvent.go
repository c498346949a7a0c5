package kinds

import (
	"congener/internal/fit"
	"congener/internal/lsq"
	"congener/internal/objective"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// A solvent set is carried to another vapor on so many compositions, at the ends of a range of temperature widened by the margin.
const (
	carriedSteps   = 20
	carriedMarginK = 5.0
)

// settleVapor gives the request's solvent the request's vapor. Parameters hold only with the vapor that they were fitted
// with, so under another one the pair is refitted to the boiling curves that the set gives with its own.
func (r *Request) settleVapor() {
	from := r.Solvent.Mixture
	if from == nil || (from.Virial == nil) == (r.Virial == nil) {
		return
	}
	samples := vle.AcceptedPoints(r.Sets()...)
	if len(samples) == 0 {
		return
	}
	to := *from
	to.Virial = (&thermo.Mixture{Virial: r.Virial}).Select(1, 2).Virial
	compounds := r.Pool.Compounds[1:]
	tK := vle.Span(samples, func(s vle.Sample) float64 { return s.TK.Or(s.Solvent.TK) })
	curves := boilingCurves(from, vle.ComponentsOf(compounds), tK.Min-carriedMarginK, tK.Max+carriedMarginK)

	liquid := fit.NewLiquid(&to, compounds, nil, fit.Pair{I: 0, J: 1})
	liquid.Release(fit.Freedom{Slopes: true})
	liquid.Restrain()
	block, failure := objective.Named(vle.ObjectiveScaled).Finite(liquid, []*vle.Dataset{curves})
	if failure == nil {
		problem := fit.Regression{Form: liquid, Blocks: []fit.Block{block}}
		liquid.Set(lsq.NewSolver(problem.LeastSquares()).Minimize(liquid.Values(from), lsq.Precise).P)
	}
	r.Solvent = vle.Solvent{Name: r.Solvent.Name + ", refitted to this vapor", Mixture: liquid.Mixture}
}

// boilingCurves returns a binary's isotherms as a synthetic data set.
func boilingCurves(m *thermo.Mixture, components []vle.Component, temperaturesK ...float64) *vle.Dataset {
	set := &vle.Dataset{Components: components}
	for _, t := range temperaturesK {
		for i := 1; i < carriedSteps; i++ {
			x := float64(i*i) / (carriedSteps * carriedSteps)
			if b, err := m.BoilAtTemperature(t, x); err == nil {
				set.Points = append(set.Points, vle.Point{Status: vle.Accepted, AtMeasuredT: true, Values: vle.Values{
					TK: vle.Exact(t), PkPa: vle.Exact(b.PkPa),
					X: vle.Fractions{vle.Exact(x), vle.Exact(1 - x)}, Y: vle.Fractions{vle.Exact(b.K2 * x), vle.Exact(b.K3 * (1 - x))},
				}})
			}
		}
	}
	return set
}
