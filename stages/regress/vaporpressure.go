package regress

import (
	"cmp"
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
func VaporPressure(r Request) *vle.Fit {
	sets, datasetID := r.sets()
	samples := vle.Standing(sets...)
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
	problem := &lsq.Problem{
		Rows: len(samples), Lower: slices.Repeat([]float64{-1e3}, 3), Upper: slices.Repeat([]float64{1e3}, 3), Scale: []float64{1, 1, 1},
		Eval: func(p, r, jac []float64) {
			for i := range r {
				row := design[3*i : 3*i+3]
				r[i] = math.Expm1(p[0] + p[1]*row[1] + p[2]*row[2] - lnP[i])
				for j := range min(len(jac), 3) {
					jac[3*i+j] = (r[i] + 1) * row[j]
				}
			}
		},
	}
	best := lsq.NewSolver(problem).Minimize(start, lsq.Precise)
	coefficients := func(p []float64) []float64 {
		linear, curved := p[1]/reach, p[2]/(reach*reach)
		return []float64{p[0] - linear + curved*(1+math.Log(middle)), (linear - curved) * middle, -curved}
	}
	equation := thermo.VaporPressure{
		Form: thermo.DIPPR101, Coefficients: append(coefficients(best.P), 0, 2), TMinK: span.Min, TMaxK: span.Max, Source: "fitted to " + vle.Count(len(samples), "measured point"),
	}
	fit.ObjectiveLowest = vle.Some(best.Cost)
	describeVaporPressure(fit, samples, &equation)
	fit.Flag(vle.FlagFewPoints, lsq.Distinct(temperatures) < pointsPerParameter*vaporPressureTerms)
	for i, name := range []string{"A", "B", "C"} {
		fit.Parameters = append(fit.Parameters, vle.Parameter{Name: name, Unit: []string{"", "K", ""}[i], Value: equation.Coefficients[i]})
	}
	return fit
}

// ScoreVaporPressure compares the catalog's equation with a compound's measured points. It returns nil if there are none.
func ScoreVaporPressure(system *vle.System) *vle.Fit {
	samples, equation := vle.Standing(system.Used()...), system.Compounds[0].Psat
	if len(samples) == 0 {
		return nil
	}
	fit := &vle.Fit{NPoints: len(samples), Model: vle.Model{
		Kind: system.Kind, Components: system.Components(), Name: string(equation.Form), ParameterSet: "catalog", Source: equation.Source, Objective: vle.ObjectiveP,
	}}
	fit.Identify()
	describeVaporPressure(fit, samples, equation)
	return fit
}

func describeVaporPressure(fit *vle.Fit, samples []vle.Sample, equation *thermo.VaporPressure) {
	fit.Mixture = &thermo.Mixture{Pure: []thermo.Pure{{Psat: *equation}}}
	squares := 0.0
	for _, s := range slices.SortedStableFunc(slices.Values(samples), func(a, b vle.Sample) int { return cmp.Compare(a.TK.V, b.TK.V) }) {
		p := equation.At(s.TK.V)
		squares += (p/s.PkPa.V - 1) * (p/s.PkPa.V - 1)
		compare(fit, s, &s.X, vle.VarP, s.PkPa.Opt, p)
	}
	summarize(fit, vle.VarP)
	fit.ObjectiveValue = vle.Some(squares)
	fit.Domain = vle.Domain{TK: vle.Span(samples, func(s vle.Sample) float64 { return s.TK.V }), PkPa: vle.Span(samples, func(s vle.Sample) float64 { return s.PkPa.V })}
	flagDomain(fit, len(samples), 0)
	for i := range curveSteps + 1 {
		t := fit.Domain.TK.Min + fit.Domain.TK.Width()*float64(i)/curveSteps
		fit.Curve = append(fit.Curve, vle.CurvePoint{TK: vle.Some(t), PkPa: vle.Some(equation.At(t))})
	}
}
