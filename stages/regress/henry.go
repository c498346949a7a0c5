package regress

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// henryPoint returns 1/T and ln(K1 P/g) of a point, at its measured T where there is one.
func henryPoint(s vle.Sample, m *thermo.Mixture) (inverseT, lnH float64) {
	b := s.Solvent
	b.TK, b.PkPa = s.TK.Or(b.TK), s.PkPa.Or(b.PkPa)
	return 1 / b.TK, math.Log(1000 * s.K1.V * b.PkPa / m.Trace(b).Gamma1)
}

// Henry fits the Henry-type model ln(H/Pa) = A + B/T by linear least squares, in an NRTL solvent.
// It holds only along the boiling curve at the pressure of its data.
func Henry(ctx context.Context, r Request, solvent *thermo.Mixture) *vle.Fit {
	sets, datasetID := r.sets()
	samples := vle.AcceptedPoints(sets...)
	fit := newFit(r.System, len(samples), vle.Henry, vle.ObjectiveLnH, datasetID)
	mixture, inverseT, lnH := vle.HenryMixture(solvent, 0, 0), make([]float64, len(samples)), make([]float64, len(samples))
	for i, s := range samples {
		inverseT[i], lnH[i] = henryPoint(s, mixture)
	}
	if len(samples) < fewestPoints || lsq.Distinct(inverseT) < 2 {
		fit.Failure = fmt.Sprintf("too few points: %d usable, at %d temperatures, for 2 parameters", len(samples), lsq.Distinct(inverseT))
		return fit
	}
	fit.Mixture = mixture
	if r.System.Compounds[0].Psat != nil {
		fit.Solute = new(r.System.Compounds[0].Pure())
	}
	s, err := diluteSolution(fit, samples)
	if err != nil {
		fit.Failure = err.Error()
		return fit
	}
	// The line is fitted in a centered and scaled 1/T, and its residuals give the mean square.
	mean, spread := stat.MeanStdDev(inverseT, nil)
	weight := 1 / math.Sqrt(float64(len(samples)))
	s.problem = unbounded(len(samples), 2, func(p, r, jac []float64) {
		for i := range r {
			u := (inverseT[i] - mean) / spread
			r[i] = weight * (p[0] + p[1]*u - lnH[i])
			if jac != nil {
				jac[2*i], jac[2*i+1] = weight, weight*u
			}
		}
	})
	a, b := stat.LinearRegression(inverseT, lnH, nil, false)
	s.chosen.P = []float64{a + b*mean, b * spread}
	s.chosen.Cost = s.problem.Cost(s.chosen.P)
	s.reported = func(p []float64) []float64 { return []float64{p[0] - p[1]*mean/spread, p[1] / spread} }
	s.apply = func(values []float64) { copy(mixture.Pure[0].Psat.Coefficients, values) }
	s.apply(s.reported(s.chosen.P))
	fit.Parameters, fit.ObjectiveValue, fit.ObjectiveLowest = henryParameters(mixture, false), vle.Some(s.chosen.Cost), vle.Some(s.chosen.Cost)
	s.describe(fit)
	flagDomain(fit, distinctSolvents(samples), 2)
	s.assess(ctx, &r.Options)
	return fit
}

// unbounded returns a problem whose parameters are of the order of 1.
func unbounded(rows, n int, eval func(p, r, jac []float64)) *lsq.Problem {
	return &lsq.Problem{Rows: rows, Eval: eval, Lower: slices.Repeat([]float64{-1e3}, n), Upper: slices.Repeat([]float64{1e3}, n), Scale: slices.Repeat([]float64{1}, n)}
}

func henryParameters(m *thermo.Mixture, fixed bool) []vle.Parameter {
	c := m.Pure[0].Psat.Coefficients
	return []vle.Parameter{{Name: "A", Value: c[0], Fixed: fixed}, {Name: "B", Unit: "K", Value: c[1], Fixed: fixed}}
}

func compareHenry(into *vle.Fit, s vle.Sample, m *thermo.Mixture) {
	inverseT, lnH := henryPoint(s, m)
	c := m.Pure[0].Psat.Coefficients
	compare(into, s, &s.X, vle.VarLnH, vle.Some(lnH), c[0]+c[1]*inverseT)
	into.Residuals[len(into.Residuals)-1].TK = vle.Some(s.TK.Or(s.Solvent.TK))
}
