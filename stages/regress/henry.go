package regress

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// henryPoints returns 1/T and ln(K1 P/g) of each point, at its measured T where there is one.
func henryPoints(samples []vle.Sample, solvent *thermo.Mixture) (inverseT, lnH []float64) {
	unit := vle.HenryMixture(solvent, 0, 0)
	for _, s := range samples {
		b := s.Solvent
		b.TK, b.PkPa = s.TK.Or(b.TK), s.PkPa.Or(b.PkPa)
		inverseT, lnH = append(inverseT, 1/b.TK), append(lnH, math.Log(1000*s.K1.V*b.PkPa/unit.Trace(b).Gamma1))
	}
	return inverseT, lnH
}

// Henry fits the Henry-type model ln(H/Pa) = A + B/T by linear least squares, in an NRTL solvent.
// It holds only along the boiling curve at the pressure of its data.
func Henry(r Request, solvent *thermo.Mixture) *vle.Fit {
	sets, datasetID := r.sets()
	samples := vle.Standing(sets...)
	fit := newFit(r.System, len(samples), vle.Henry, vle.ObjectiveLnH, datasetID)
	inverseT, lnH := henryPoints(samples, solvent)
	if len(samples) < fewestPoints || lsq.Distinct(inverseT) < 2 {
		fit.Failure = fmt.Sprintf("too few points: %d usable, at %d temperatures, for 2 parameters", len(samples), lsq.Distinct(inverseT))
		return fit
	}
	a, b := stat.LinearRegression(inverseT, lnH, nil, false)
	if fit.Mixture = vle.HenryMixture(solvent, a, b); r.System.Compounds[0].Psat != nil {
		fit.Solute = new(r.System.Compounds[0].Pure())
	}
	fit.Parameters = henryParameters(fit.Mixture, false)
	if err := describeDilute(fit, samples, 2); err != nil {
		fit.Failure = err.Error()
		return fit
	}
	scoreHenry(fit, samples)
	fit.ObjectiveLowest = fit.ObjectiveValue
	drawDilute(fit)
	return fit
}

func henryParameters(m *thermo.Mixture, fixed bool) []vle.Parameter {
	c := m.Pure[0].Psat.Coefficients
	return []vle.Parameter{{Name: "A", Value: c[0], Fixed: fixed}, {Name: "B", Unit: "K", Value: c[1], Fixed: fixed}}
}

// scoreHenry adds the objective, and the residuals and statistics of ln H.
func scoreHenry(fit *vle.Fit, samples []vle.Sample) {
	inverseT, lnH := henryPoints(samples, fit.Mixture.Select(1, 2))
	c, squares := fit.Mixture.Pure[0].Psat.Coefficients, 0.0
	for i, s := range samples {
		calculated := c[0] + c[1]*inverseT[i]
		squares += (calculated - lnH[i]) * (calculated - lnH[i])
		compare(fit, s, &s.X, vle.VarLnH, vle.Some(lnH[i]), calculated)
		fit.Residuals[len(fit.Residuals)-1].TK = vle.Some(1 / inverseT[i])
	}
	fit.ObjectiveValue = vle.Some(squares / float64(len(samples)))
	summarize(fit, vle.VarLnH)
}
