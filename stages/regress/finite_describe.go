package regress

import (
	"context"
	"math"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// boil returns the T and P of the bubble point of x, holding one of them, and writes each y/x into k. They are NaN if there is none.
func boil(m *thermo.Mixture, holdT bool, t, p float64, x, k []float64) (tK, pKPa float64) {
	if holdT {
		return t, m.BubblePressure(t, x, k)
	}
	t, err := m.BubbleTemperature(p, x, k, t)
	if err != nil {
		for i := range k {
			k[i] = math.NaN()
		}
		return math.NaN(), p
	}
	return t, p
}

// solve makes the fit, and describes it.
func (f *finiteProblem) solve(ctx context.Context, r *Request, fit *vle.Fit) error {
	t := f.task()
	chosen, others, err := t.run(ctx, fit)
	if err != nil {
		return err
	}
	s := &solution{fit: fit, problem: t.problem, chosen: chosen, others: others, apply: f.apply, compare: f.compare}
	compositions := map[[vle.MaxComponents]float64]bool{}
	var pressures []float64
	for i := range f.points {
		pt := &f.points[i]
		compositions[pt.x], pressures, s.points = true, append(pressures, pt.p), append(s.points, f.rowsOf(pt))
	}
	fit.Domain = vle.Domain{
		X: vle.Span(f.points, func(p finitePoint) float64 { return p.x[0] }), TK: temperatures(f.points),
		PkPa: vle.Span(f.points, func(p finitePoint) float64 { return p.p }), TypicalPkPa: median(pressures),
	}
	fit.Residuals = make([]vle.Residual, 0, 3*len(f.points))
	s.describe(fit)
	flagDomain(fit, len(compositions), len(f.free))
	if sets := r.System.Sets; f.n == 2 {
		// An excluded set is drawn too, to be seen against the others' fit.
		if r.Only != nil {
			sets = []*vle.Dataset{r.Only}
		}
		s.draw = func() []vle.CurvePoint { return drawBinary(fit, sets) }
	}
	if !r.Bare {
		s.assess(ctx, &r.Options)
	}
	return context.Cause(ctx)
}

func (f *finiteProblem) compare(into *vle.Fit, i int) {
	pt := &f.points[i]
	s, v := pt.sample, &pt.values
	if t, p := boil(f.mixture, s.AtMeasuredT, pt.t, pt.p, pt.x[:f.n], f.k); s.AtMeasuredT {
		compare(into, s, &v.X, vle.VarP, s.PkPa.Opt, p)
	} else {
		compare(into, s, &v.X, vle.VarT, s.TK.Opt, t)
	}
	compare(into, s, &v.X, vle.VarY1, v.Y[0].Opt, f.k[0]*pt.x[0])
	compare(into, s, &v.X, vle.VarY2, v.Y[1].Opt, f.k[1]*pt.x[1])
}

// curveX1 is node i of a binary curve's grid, which is denser at both ends.
func curveX1(i int) float64 {
	return float64(i*i*(3*curveSteps-2*i)) / (curveSteps * curveSteps * curveSteps)
}

// drawBinary evaluates the fit at the T or P of each set; a mixed set is drawn at the fit's typical pressure.
func drawBinary(fit *vle.Fit, sets []*vle.Dataset) []vle.CurvePoint {
	curve := make([]vle.CurvePoint, 0, len(sets)*(curveSteps+1))
	x, k := make([]float64, 2), make([]float64, 2)
	for _, set := range sets {
		t, p := (fit.Domain.TK.Min+fit.Domain.TK.Max)/2, fit.Domain.TypicalPkPa
		switch set.Condition {
		case vle.Isothermal:
			t = set.Held
		case vle.Isobaric:
			p = set.Held
		case vle.Mixed:
		}
		for i := range curveSteps + 1 {
			x[0] = curveX1(i)
			x[1] = 1 - x[0]
			tK, pKPa := boil(fit.Mixture, set.Condition == vle.Isothermal, t, p, x, k)
			if math.IsNaN(tK + pKPa) {
				continue
			}
			t = tK
			curve = append(curve, vle.CurvePoint{
				DatasetID: set.ID, TK: vle.Some(tK), PkPa: vle.Some(pKPa), X1: vle.Some(x[0]), X2: vle.Some(x[1]),
				Y1: vle.Some(k[0] * x[0]), Y2: vle.Some(k[1] * x[1]), K1: vle.Some(k[0]), Alpha12: vle.Some(k[0] / k[1]),
			})
		}
	}
	return curve
}
