package kinds

import (
	"context"
	"fmt"
	"math"
	"strings"

	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The kinds of vapor-liquid equilibrium at finite concentration.
const (
	Binary  vle.Kind = "binary"
	Ternary vle.Kind = "ternary"
)

// roughStarts is as many starts as a restrained binary has in any case.
const roughStarts = 8

func binary() *Kind {
	kind := finite(Binary, 2)
	kind.PhaseDiagrams = true
	return kind
}

func ternary() *Kind { return finite(Ternary, 3) }

func finite(name vle.Kind, components int) *Kind {
	return &Kind{
		Name: name, Components: components,
		Lacks:             func(p *vle.Point) Gap { return finiteLacks(p, components) },
		MayBeHighPressure: true,
		Rules:             []vle.Rule{vle.RuleOutlier, vle.RulePair},
		CrossChecked:      true,
		TestObjective:     vle.ObjectiveBubble,
		Block:             (*objective.Objective).Finite,
		Plan:              planFinite,
		Fit:               fitFinite,
		Along:             Abscissa{"x₁", func(r *vle.Residual) vle.Opt { return r.X1 }},
	}
}

func finiteLacks(p *vle.Point, components int) Gap {
	var missing []string
	if !p.TK.OK {
		missing = append(missing, "T")
	}
	if !p.PkPa.OK {
		missing = append(missing, "P")
	}
	for i := range components - 1 {
		if !p.X[i].OK {
			missing = append(missing, fmt.Sprint("x", i+1))
		}
	}
	// A dew point is a legitimate row of a table, though a stray one, or one at high pressure, is not fitted.
	if missing != nil && p.TK.OK && p.PkPa.OK && p.Y[0].OK {
		return Gap{Reason: "a dew point: the liquid's composition is not given", Ordinary: true}
	}
	return rowLacks(missing)
}

func rowLacks(missing []string) Gap {
	if missing == nil {
		return Gap{}
	}
	return Gap{Reason: "the row has no " + strings.Join(missing, " and no ")}
}

func planFinite(pool *vle.Pool, method *settings.Method) ([]Request, []vle.Problem) {
	if missing := MissingVaporPressures(pool); missing != nil {
		return nil, missing
	}
	var requests []Request
	for _, model := range Of(pool.Kind).ActivityModels(method) {
		for _, o := range objective.ForFinite(method.Objectives) {
			if r := newRequest(pool, model, o, method); len(r.Pool.Sets) > 0 {
				requests = append(requests, r)
			}
		}
	}
	return requests, nil
}

func fitFinite(ctx context.Context, r Request) *vle.Fit {
	r.settleVapor()
	problem, liquid, failure := finiteProblem(&r)
	if failure != nil {
		return r.failed(failure)
	}
	record := r.record()
	record.Equation = vle.Activity{Mixture: liquid.Mixture}
	f := fit.Solve(ctx, problem, record, r.options())
	if len(r.Pool.Compounds) > 2 && f.Failure == nil {
		f.Domain.X2 = vle.Span(f.Residuals, func(r vle.Residual) float64 { return r.X2.V })
	}
	return f
}

func finiteProblem(r *Request) (*fit.Problem, *fit.Liquid, *vle.Failure) {
	liquid, failure := r.liquid()
	if failure != nil {
		return nil, nil, failure
	}
	problem, failure := r.activityProblem(liquid)
	if failure != nil {
		return nil, nil, failure
	}
	if problem.Domain() == (vle.Domain{}) {
		return nil, nil, vle.Failf(vle.TooFewPoints, "too few points: none has all of T, P, x and y that this objective needs")
	}
	objective.Named(r.Objective).SetUpFinite(r.setup(problem, liquid))
	if r.Rough {
		liquid.From = liquid.From[:min(len(liquid.From), roughStarts)]
	}
	if len(r.Pool.Compounds) == 2 {
		// An excluded set is drawn too, to be seen against the others' fit.
		drawn := r.Pool.Sets
		if r.Only != nil {
			drawn = r.Sets()
		}
		problem.Draw = func() []vle.CurvePoint { return drawBinary(liquid.Mixture, problem.Domain(), drawn) }
	}
	return problem, liquid, nil
}

// curveX1 is node i of a binary curve's grid, which is denser at both ends.
func curveX1(i int) float64 {
	return float64(i*i*(3*curveSteps-2*i)) / (curveSteps * curveSteps * curveSteps)
}

// drawBinary evaluates a mixture at the T or P of each set; a mixed set is drawn at the typical pressure.
func drawBinary(m *thermo.Mixture, domain vle.Domain, sets []*vle.Dataset) []vle.CurvePoint {
	curve := make([]vle.CurvePoint, 0, len(sets)*(curveSteps+1))
	x, k := make([]float64, 2), make([]float64, 2)
	for _, set := range sets {
		t, p := (domain.TK.Min+domain.TK.Max)/2, domain.TypicalPkPa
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
			tK, pKPa := m.Bubble(set.Condition == vle.Isothermal, t, p, x, k)
			if math.IsNaN(tK + pKPa) {
				continue
			}
			t = tK
			curve = append(curve, vle.CurvePoint{
				DatasetID: set.ID, TK: vle.Some(tK), PkPa: vle.Some(pKPa), X1: vle.Some(x[0]), X2: vle.Some(x[1]),
				Y1: vle.Some(k[0] * x[0]), Y2: vle.Some(k[1] * x[1]), K1: vle.Some(k[0]), Alpha12: vle.Some(k[0] / k[1]),
				Extrapolated: domain.Beyond(x[0]),
			})
		}
	}
	return curve
}
