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
	samples := vle.Standing(sets...)
	fit := &vle.Fit{Model: model, NPoints: len(samples)}
	switch {
	case len(samples) == 0:
	case model.Name == vle.Henry:
		fit.Objective = vle.ObjectiveLnH
	default:
		fit.Objective = r.Objective
	}
	if fit.Identify(); model.Name == vle.Henry {
		fit.Parameters = henryParameters(model.Mixture, true)
	} else if model.Mixture.Liquid.Groups == nil {
		fit.Parameters = newLayout(model.Mixture, nil, nil, freedom{}).parameters()
	}
	for i, p := range fit.Parameters {
		fit.Parameters[i].Doubtful = slices.Contains(model.Doubtful, p.Name)
	}
	if len(samples) > 0 {
		if err := describeDilute(fit, samples, 0); err != nil {
			fit.Failure = err.Error()
			return fit
		}
		scoreObjective(fit, samples)
	}
	if drawDilute(fit); len(samples) == 0 && fit.Curve != nil {
		flagVaporPressures(fit, vle.Span(fit.Curve, func(c vle.CurvePoint) float64 { return c.TK.V }))
	}
	return fit
}

// scoreObjective computes the objective from the residuals, which are in the order of the samples.
func scoreObjective(fit *vle.Fit, samples []vle.Sample) {
	if fit.Name == vle.Henry {
		scoreHenry(fit, samples)
		return
	}
	variable, weights, sum := vle.VarAlpha12, diluteWeights(samples, fit.Objective), 0.0
	if fit.Objective == vle.ObjectiveK {
		variable = vle.VarK1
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

// describeDilute adds to a fit its domain, flags, residuals and statistics.
func describeDilute(fit *vle.Fit, samples []vle.Sample, parameters int) error {
	solvent := fit.Mixture.Select(1, 2)
	var boiling []thermo.Boiling
	var x2, pressures []float64
	for _, s := range samples {
		b, err := s.Boil(solvent)
		if err != nil {
			return fmt.Errorf("%v: %w", s.Origin, err)
		}
		boiling, x2, pressures = append(boiling, b), append(x2, b.X2), append(pressures, b.PkPa)
		v := fit.Mixture.Trace(b)
		if s.AtMeasuredT {
			compare(fit, s, &s.X, vle.VarP, s.PkPa.Opt, b.PkPa)
		} else if !s.Inferred {
			compare(fit, s, &s.X, vle.VarT, s.TK.Opt, b.TK)
		}
		if s.X[0].OK {
			compare(fit, s, &s.X, vle.VarY1, s.Y[0].Opt, v.K1*s.X[0].V)
		}
		if s.Stated.Y[1].OK || s.Stated.Y[2].OK {
			compare(fit, s, &s.X, vle.VarY2, s.Y[1].Opt, b.K2*b.X2)
		}
		compare(fit, s, &s.X, vle.VarK1, s.K1.Opt, v.K1)
		compare(fit, s, &s.X, vle.VarAlpha12, s.Alpha12.Opt, v.Alpha12)
		compare(fit, s, &s.X, vle.VarAlpha13, s.Alpha13.Opt, v.Alpha13)
	}
	summarize(fit, vle.VarT, vle.VarP, vle.VarY1, vle.VarY2, vle.VarK1, vle.VarAlpha12, vle.VarAlpha13)
	fit.Domain = vle.Domain{
		X:    vle.Span(boiling, func(b thermo.Boiling) float64 { return b.X2 }),
		TK:   vle.Span(boiling, func(b thermo.Boiling) float64 { return b.TK }),
		PkPa: vle.Span(boiling, func(b thermo.Boiling) float64 { return b.PkPa }), TypicalPkPa: median(pressures),
	}
	flagDomain(fit, lsq.Distinct(x2), parameters)
	return nil
}

// drawDilute evaluates the fit along the boiling curve, more densely near pure heavy solvent.
func drawDilute(fit *vle.Fit) {
	for i := range curveSteps + 1 {
		v, err := fit.Volatility(fit.Domain.TypicalPkPa, float64(i*i)/(curveSteps*curveSteps))
		if err != nil {
			continue
		}
		fit.Curve = append(fit.Curve, vle.CurvePoint{
			TK: vle.Some(v.TK), PkPa: vle.Some(v.PkPa), X2: vle.Some(v.X2), Y2: vle.Some(v.K2 * v.X2),
			K1: vle.Some(v.K1), Alpha12: vle.Some(v.Alpha12), Alpha13: vle.Some(v.Alpha13),
		})
	}
}
