package regress

import (
	"context"
	"fmt"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const vaporPressureTerms = 3

// VaporPressure fits ln(P/Pa) = A + B/T + C ln T by least squares on the relative
// deviation (Puentes et al. 2018, doi:10.1021/acs.iecr.7b03857, eq 20).
func VaporPressure(ctx context.Context, r Request) *vle.Fit {
	sets, datasetID := r.sets()
	samples := vle.AcceptedPoints(sets...)
	fit := newFit(r.System, len(samples), string(thermo.DIPPR101), vle.ObjectiveP, datasetID)
	var temperatures []float64
	for _, s := range samples {
		temperatures = append(temperatures, s.TK.V)
	}
	if n := lsq.Distinct(temperatures); n <= vaporPressureTerms {
		fit.Failure = fmt.Sprintf("too few points: %d temperatures, for %d parameters", n, vaporPressureTerms)
		return fit
	}
	span := vle.Interval{Min: slices.Min(temperatures), Max: slices.Max(temperatures)}
	// 1/T and ln T are almost collinear. With u = T0/T − 1, the part of ln T that u does not hold is w = ln(1 + u) − u.
	middle, reach := 2/(1/span.Min+1/span.Max), span.Width()/(span.Min+span.Max)
	var design, lnP []float64
	for _, s := range samples {
		u := middle/s.TK.V - 1
		design, lnP = append(design, 1, u/reach, (math.Log1p(u)-u)/(reach*reach)), append(lnP, math.Log(1000*s.PkPa.V))
	}
	start, err := lsq.Linear(design, lnP)
	if err != nil {
		fit.Failure = err.Error()
		return fit
	}
	problem := unbounded(len(samples), vaporPressureTerms, func(p, r, jac []float64) {
		for i := range r {
			row := design[3*i : 3*i+3]
			r[i] = math.Expm1(p[0] + p[1]*row[1] + p[2]*row[2] - lnP[i])
			for j := range min(len(jac), 3) {
				jac[3*i+j] = (r[i] + 1) * row[j]
			}
		}
	})
	best := lsq.NewSolver(problem).Minimize(start, lsq.Precise)
	coefficients := func(p []float64) []float64 {
		linear, curved := p[1]/reach, p[2]/(reach*reach)
		return []float64{p[0] - linear + curved*(1+math.Log(middle)), (linear - curved) * middle, -curved}
	}
	equation := thermo.VaporPressure{
		Form: thermo.DIPPR101, Coefficients: append(coefficients(best.P), 0, 2), TMinK: span.Min, TMaxK: span.Max, Source: "fitted to " + vle.Count(len(samples), "measured point"),
	}
	fit.ObjectiveLowest = vle.Some(best.Cost)
	s := describeVaporPressure(fit, samples, &equation)
	fit.Flag(vle.FlagFewPoints, lsq.Distinct(temperatures) < pointsPerParameter*vaporPressureTerms)
	for i, name := range []string{"A", "B", "C"} {
		fit.Parameters = append(fit.Parameters, vle.Parameter{Name: name, Unit: []string{"", "K", ""}[i], Value: equation.Coefficients[i]})
	}
	s.problem, s.chosen, s.reported, s.apply = problem, best, coefficients, func(values []float64) { copy(equation.Coefficients, values) }
	s.assess(ctx, &r.Options)
	return fit
}

// ScoreVaporPressure compares the catalog's equation with a compound's measured points. It returns nil if there are none.
func ScoreVaporPressure(system *vle.System) *vle.Fit {
	samples, equation := vle.AcceptedPoints(system.Used()...), system.Compounds[0].Psat
	if len(samples) == 0 {
		return nil
	}
	fit := &vle.Fit{NPoints: len(samples), Model: vle.Model{
		Kind: system.Kind, Components: system.Components(), Name: string(equation.Form), ParameterSet: "catalog", Source: equation.Source, Objective: vle.ObjectiveP,
	}}
	fit.Identify()
	fit.Curve = describeVaporPressure(fit, samples, equation).draw()
	return fit
}

func describeVaporPressure(fit *vle.Fit, samples []vle.Sample, equation *thermo.VaporPressure) *solution {
	fit.Mixture = &thermo.Mixture{Pure: []thermo.Pure{{Psat: *equation}}}
	fit.Domain = vle.Domain{TK: vle.Span(samples, func(s vle.Sample) float64 { return s.TK.V }), PkPa: vle.Span(samples, func(s vle.Sample) float64 { return s.PkPa.V })}
	s := &solution{
		fit: fit, points: slices.Repeat([]int{1}, len(samples)),
		compare: func(into *vle.Fit, i int) {
			compare(into, samples[i], &samples[i].X, vle.VarP, samples[i].PkPa.Opt, equation.At(samples[i].TK.V))
		},
		draw: func() (curve []vle.CurvePoint) {
			for i := range curveSteps + 1 {
				t := fit.Domain.TK.Min + fit.Domain.TK.Width()*float64(i)/curveSteps
				curve = append(curve, vle.CurvePoint{TK: vle.Some(t), PkPa: vle.Some(equation.At(t))})
			}
			return curve
		},
	}
	s.describe(fit)
	squares := 0.0
	for _, sample := range samples {
		gap := equation.At(sample.TK.V)/sample.PkPa.V - 1
		squares += gap * gap
	}
	fit.ObjectiveValue = vle.Some(squares)
	flagVaporPressures(fit, fit.Domain.TK)
	return s
}
