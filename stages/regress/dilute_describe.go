package regress

import (
	"fmt"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Score sets given parameters against a dilute system's points, by the request's objective. With no
// points it only draws their curve, at the pressure in the model's domain.
func Score(r Request, model vle.Model) *vle.Fit {
	sets, _ := r.sets()
	samples := vle.AcceptedPoints(sets...)
	fit := &vle.Fit{Model: model, NPoints: len(samples)}
	switch {
	case len(samples) == 0:
	case model.Name == vle.Henry:
		fit.Objective = vle.ObjectiveLnH
	default:
		fit.Objective = r.Objective
	}
	fit.Identify()
	if model.Name == vle.Henry {
		fit.Parameters = henryParameters(model.Mixture, true)
	} else if model.Mixture.Liquid.Groups == nil {
		fit.Parameters = newLayout(model.Mixture, nil, nil, freedom{}).parameters()
	}
	for i, p := range fit.Parameters {
		fit.Parameters[i].Doubtful = slices.Contains(model.Doubtful, p.Name)
	}
	s, err := diluteSolution(fit, samples)
	if err != nil {
		fit.Failure = err.Error()
		return fit
	}
	s.describe(fit)
	fit.Curve = s.draw()
	if len(samples) > 0 {
		scoreObjective(fit, samples)
		flagVaporPressures(fit, fit.Domain.TK)
	} else if fit.Curve != nil {
		flagVaporPressures(fit, vle.Span(fit.Curve, func(c vle.CurvePoint) float64 { return c.TK.V }))
	}
	return fit
}

// scoreObjective computes the objective from the residuals, which are in the order of the samples.
func scoreObjective(fit *vle.Fit, samples []vle.Sample) {
	variable, weights, sum := vle.VarAlpha12, diluteWeights(samples, fit.Objective), 0.0
	if fit.Objective == vle.ObjectiveK {
		variable = vle.VarK1
	} else if fit.Name == vle.Henry {
		variable, weights = vle.VarLnH, slices.Repeat([]float64{1 / float64(len(samples))}, len(samples))
	}
	for _, r := range fit.Residuals {
		if calculated := r.Calculated.Or(math.NaN()); r.Variable == variable {
			gap := calculated - r.Measured
			if fit.Objective == vle.ObjectiveLnAlpha {
				gap = math.Log(calculated / r.Measured)
			}
			sum, weights = sum+weights[0]*gap*gap, weights[1:]
		}
	}
	fit.ObjectiveValue = vle.Some(sum)
}

// diluteSolution sets the domain of a fit that has its mixture, and returns the means to compare and draw it.
// The solvent's states do not depend on the solute's parameters, so they are found once.
func diluteSolution(fit *vle.Fit, samples []vle.Sample) (*solution, error) {
	m, solvent := fit.Mixture, fit.Mixture.Select(1, 2)
	var boiling, grid []thermo.Boiling
	var pressures []float64
	for _, s := range samples {
		b, err := s.Boil(solvent)
		if err != nil {
			return nil, fmt.Errorf("%v: %w", s.Origin, err)
		}
		boiling, pressures = append(boiling, b), append(pressures, b.PkPa)
	}
	if len(samples) > 0 {
		fit.Domain = vle.Domain{
			X:    vle.Span(boiling, func(b thermo.Boiling) float64 { return b.X2 }),
			TK:   vle.Span(boiling, func(b thermo.Boiling) float64 { return b.TK }),
			PkPa: vle.Span(boiling, func(b thermo.Boiling) float64 { return b.PkPa }), TypicalPkPa: median(pressures),
		}
	}
	// The grid is denser near pure heavy solvent, where volatilities change fastest.
	for i := range curveSteps + 1 {
		if b, err := solvent.BoilAtPressure(fit.Domain.TypicalPkPa, float64(i*i)/(curveSteps*curveSteps)); err == nil {
			grid = append(grid, b)
		}
	}
	return &solution{
		fit: fit, points: slices.Repeat([]int{1}, len(samples)),
		compare: func(into *vle.Fit, i int) {
			compareDilute(into, samples[i], m.Trace(boiling[i]))
			if fit.Name == vle.Henry {
				compareHenry(into, samples[i], m)
			}
		},
		draw: func() []vle.CurvePoint {
			curve := make([]vle.CurvePoint, len(grid))
			for i, b := range grid {
				v := m.Trace(b)
				curve[i] = vle.CurvePoint{
					TK: vle.Some(b.TK), PkPa: vle.Some(b.PkPa), X2: vle.Some(b.X2), Y2: vle.Some(b.K2 * b.X2),
					K1: vle.Some(v.K1), Alpha12: vle.Some(v.Alpha12), Alpha13: vle.Some(v.Alpha13),
				}
			}
			return curve
		},
	}, nil
}

func compareDilute(into *vle.Fit, s vle.Sample, v thermo.Volatility) {
	if s.AtMeasuredT {
		compare(into, s, &s.X, vle.VarP, s.PkPa.Opt, v.PkPa)
	} else if !s.Inferred {
		compare(into, s, &s.X, vle.VarT, s.TK.Opt, v.TK)
	}
	if s.X[0].OK {
		compare(into, s, &s.X, vle.VarY1, s.Y[0].Opt, v.K1*s.X[0].V)
	}
	if s.Stated.Y[1].OK || s.Stated.Y[2].OK {
		compare(into, s, &s.X, vle.VarY2, s.Y[1].Opt, v.K2*v.X2)
	}
	compare(into, s, &s.X, vle.VarK1, s.K1.Opt, v.K1)
	compare(into, s, &s.X, vle.VarAlpha12, s.Alpha12.Opt, v.Alpha12)
	compare(into, s, &s.X, vle.VarAlpha13, s.Alpha13.Opt, v.Alpha13)
}

func distinctSolvents(samples []vle.Sample) int {
	var x2 []float64
	for _, s := range samples {
		x2 = append(x2, s.X[1].V)
	}
	return lsq.Distinct(x2)
}
