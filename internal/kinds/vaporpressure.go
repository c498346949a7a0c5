package kinds

import (
	"context"
	"math"

	"congener/internal/chart"
	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// VaporPressure is the kind of the saturation pressures of a pure compound.
const VaporPressure vle.Kind = "vapor-pressure"

var vaporPressureTerms = []vle.Parameter{{Name: "A", Decimals: 3}, {Name: "B", Unit: "K", Decimals: 1}, {Name: "C", Decimals: 3}}

func vaporPressure() *Kind {
	return &Kind{
		Name:       VaporPressure,
		Components: 1,
		Lacks:      func(p *vle.Point) Missing { return finiteLacks(p, 1) },
		Misfit:     pureMisfit,
		Series:     Undivided,
		Plan:       planVaporPressure,
		Fit:        fitVaporPressure,
		Score:      scoreCatalog,
		Along:      Abscissa{Label: "T/K", Of: func(r *vle.Residual) vle.Opt { return r.TK }},
		Plots:      vaporPressurePlots,
	}
}

func vaporPressurePlots([]vle.Component) []Plot {
	return []Plot{{
		Name:     "vapor-pressure",
		Caption:  "Vapor pressure against 1/T",
		Band:     vle.BandP,
		X:        chart.Axis{Label: "1000 K/T"},
		Y:        chart.Axis{Label: "P/kPa", Log: true},
		Measured: func(v *vle.Values, _ *vle.Point) []chart.XY { return []chart.XY{{X: 1000 / v.TK.V, Y: v.PkPa.V}} },
		Drawn:    func(c *vle.CurvePoint, p vle.Opt) chart.XY { return chart.XY{X: 1000 / c.TK.V, Y: p.V} },
	}}
}

// planVaporPressure requests one fit. It is optional if the rest of the run will use the catalog's equation anyway.
func planVaporPressure(pool *vle.Pool, method *settings.Method) ([]Request, []vle.Problem) {
	return []Request{{
		Pool:      pool,
		Model:     string(thermo.DIPPR101),
		Objective: vle.ObjectiveP,
		Options:   method.Fit,
		Optional:  !method.PrefersMeasured(pool.Compounds[0]),
	}}, nil
}

// fitVaporPressure fits A, B and C of
//
//	ln(P/Pa) = A + B/T + C ln T
//
// by least squares on the relative deviation. Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857, eq 20.
func fitVaporPressure(ctx context.Context, r Request) *vle.Fit {
	samples := vle.AcceptedPoints(r.Sets()...)
	temperatures := lists.Map(samples, func(s vle.Sample) float64 { return s.TK.V })
	if n := lsq.CountDistinct(temperatures); n <= len(vaporPressureTerms) {
		return r.failed(vle.Failf(vle.TooFewPoints, "too few points: %d temperatures, for %d parameters", n, len(vaporPressureTerms)))
	}
	if lists.All(samples, func(s vle.Sample) bool { return s.PkPa.V == samples[0].PkPa.V }) {
		return r.failed(vle.Failf(vle.TooFewPoints, "too few points: all are at %g kPa, and give no curve", samples[0].PkPa.V))
	}

	// 1/T and ln T are almost collinear, so the search uses another basis. With u = middleK/T − 1, which runs from
	// −reach to reach, the part of ln T that u does not hold is ln(1 + u) − u. Both terms are scaled to a size near 1.
	span := vle.Span(samples, func(s vle.Sample) float64 { return s.TK.V })
	middleK := 2 / (1/span.Min + 1/span.Max)
	reach := span.Width() / (span.Min + span.Max)
	var basis, lnP []float64
	for _, s := range samples {
		u := middleK/s.TK.V - 1
		basis = append(basis, 1, u/reach, (math.Log1p(u)-u)/(reach*reach))
		lnP = append(lnP, math.Log(1000*s.PkPa.V))
	}

	// The linear fit of ln P is close to the fit of the relative deviation, and serves as its start.
	start, err := lsq.Linear(basis, lnP)
	if err != nil {
		return r.failed(vle.Failf(vle.TooFewPoints, "%v", err))
	}

	// The equation is DIPPR 101 without its last term, D T^E.
	equation := thermo.VaporPressure{
		Form:         thermo.DIPPR101,
		Coefficients: []float64{0, 0, 0, 0, 2},
		TMinK:        span.Min,
		TMaxK:        span.Max,
		Source:       "fitted to " + vle.Count(len(samples), "measured point"),
	}
	form := &fit.Series{
		Terms:        vaporPressureTerms,
		Coefficients: equation.Coefficients,
		Start:        start,
		FromBasis: func(p []float64) []float64 {
			linear, curved := p[1]/reach, p[2]/(reach*reach)
			return []float64{p[0] - linear + curved*(1+math.Log(middleK)), (linear - curved) * middleK, -curved}
		},
	}
	record := r.record()
	record.Equation = vle.Saturation{Psat: equation}
	return fit.Solve(ctx, vaporPressureRegression(form, &equation, samples, basis), record, r.options())
}

// scoreCatalog compares the catalog's equation with a compound's measured points.
// A confined equation is not compared, since it was itself made from those points.
func scoreCatalog(pool *vle.Pool, _ *settings.Method) []*vle.Fit {
	samples := vle.AcceptedPoints(pool.Used()...)
	equation := pool.Compounds[0].Psat
	if len(samples) == 0 || equation == nil || equation.Confined {
		return nil
	}
	record := vle.Fit{Model: vle.Model{
		Kind:         pool.Kind,
		Components:   pool.Components(),
		Name:         string(equation.Form),
		ParameterSet: "catalog",
		Source:       equation.Source,
		Objective:    vle.ObjectiveP,
		Equation:     vle.Saturation{Psat: *equation},
	}}
	record.Identify()
	return []*vle.Fit{fit.Score(vaporPressureRegression(&fit.Series{}, equation, samples, nil), record)}
}

// vaporPressureRegression returns the regression with the residuals Pcalc/P − 1. basis holds, point by point, the
// derivatives of ln Pcalc by the form's coordinates; it is nil if the equation is only scored.
func vaporPressureRegression(form *fit.Series, equation *thermo.VaporPressure, samples []vle.Sample, basis []float64) *fit.Regression {
	var block fit.Block
	for _, s := range samples {
		block.Points = append(block.Points, fit.Point{Rows: 1, TK: s.TK.V, PkPa: s.PkPa.V, Setting: [vle.MaxComponents]float64{s.TK.V}})
	}
	block.Residuals.Write = func(r, jac []float64) {
		for i, s := range samples {
			r[i] = equation.At(s.TK.V)/s.PkPa.V - 1
		}
		// The derivative of Pcalc/P is Pcalc/P times that of ln Pcalc.
		for k := range jac {
			jac[k] = (r[k/len(form.Terms)] + 1) * basis[k]
		}
	}
	block.Compare = func(into *fit.Comparison, i int) {
		s := samples[i]
		into.Add(s, &s.X, vle.VarP, s.PkPa.Opt, equation.At(s.TK.V))
	}

	regression := &fit.Regression{Form: form, Blocks: []fit.Block{block}}
	span := regression.Domain().TK
	regression.Draw = func() []vle.CurvePoint {
		curve := make([]vle.CurvePoint, curveSteps+1)
		for i := range curve {
			t := span.Min + span.Width()*float64(i)/curveSteps
			curve[i] = vle.CurvePoint{TK: vle.Some(t), PkPa: vle.Some(equation.At(t))}
		}
		return curve
	}
	return regression
}
