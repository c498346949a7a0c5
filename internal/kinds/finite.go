package kinds

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"congener/internal/fit"
	"congener/internal/lsq"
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

func planFinite(pool *vle.Pool, method *settings.Method) (requests []Request, problems []vle.Problem) {
	if missing := MissingVaporPressures(pool); missing != nil {
		return nil, missing
	}
	models := Of(pool.Kind).ActivityModels(method)
	for _, model := range models {
		for _, o := range finiteObjectives(pool, method) {
			r := newRequest(pool, model, o, method)
			if len(r.Pool.Sets) > 0 {
				requests = append(requests, r)
			}
			if objective.Named(o).Restrained && len(r.Pool.Used()) < len(pool.Used()) {
				problems = append(problems, cannotSplit(r, len(models) > 1))
			}
		}
	}
	return requests, problems
}

// cannotSplit is an error only if it leaves the pool with no fit.
func cannotSplit(r Request, hasOtherModels bool) vle.Problem {
	severity := vle.Error
	if hasOtherModels || len(r.Pool.Used()) > 0 {
		severity = vle.Warning
	}
	return r.Pool.Problem(severity, "%s cannot give two liquids, and is not fitted to the data that have them; use nrtl or uniquac", r.Model)
}

func fitFinite(ctx context.Context, r Request) *vle.Fit {
	r.settleVapor()
	f := solveFinite(ctx, &r, nil)
	// Points between two liquids boil at the three-phase point, which a search with one liquid only approaches.
	if f.Restrained && !r.Bare && f.Has(vle.FlagLiquidSplit) && len(f.Components) == 2 && !r.evidence().TwoLiquids && hasPointInGap(f) {
		if again := solveFinite(ctx, &r, f.Mixture()); again.Has(vle.FlagLiquidSplit) && again.Physical() || ctx.Err() != nil {
			return again
		}
	}
	return f
}

func hasPointInGap(f *vle.Fit) bool {
	stable := thermo.NewStable(f.Mixture())
	return slices.ContainsFunc(f.Residuals, func(r vle.Residual) bool {
		_, split := stable.GapAround(r.TK.V, r.X1.V)
		return r.TK.OK && split && r.Variable != vle.VarHE
	})
}

// solveFinite searches globally or, given a mixture that splits, from there alone and with its two liquids.
func solveFinite(ctx context.Context, r *Request, split *thermo.Mixture) *vle.Fit {
	problem, liquid, failure := finiteProblem(r, split)
	if failure != nil {
		return r.failed(failure)
	}
	record := r.record()
	record.Equation = vle.Activity{Mixture: liquid.Mixture}
	record.Flag(vle.FlagNoVLE, problem.Scant)
	f := fit.Solve(ctx, problem, record, r.options())
	if f.Failure != nil {
		return f
	}
	if len(r.Pool.Compounds) > 2 {
		f.Domain.X2 = vle.Span(f.Residuals, func(r vle.Residual) float64 { return r.X2.V })
	}
	if len(r.Pool.Compounds) == 2 {
		f.Azeotropes = azeotropesOn(liquid, f.Curve)
	}
	for _, kind := range all {
		if sets := ofKind(r.drawn(), kind); len(sets) > 0 && kind.Draw != nil && !r.Bare {
			f.Curve = append(f.Curve, kind.Draw(liquid, sets)...)
		}
	}
	return f
}

func finiteProblem(r *Request, split *thermo.Mixture) (*fit.Regression, *fit.Liquid, *vle.Failure) {
	liquid, failure := r.liquid()
	if failure != nil {
		return nil, nil, failure
	}
	if split != nil {
		liquid.AllowSplit()
	}
	problem, failure := r.activityProblem(liquid)
	if failure != nil {
		return nil, nil, failure
	}
	problem.Scant = !r.evidence().VLE
	if problem.Domain() == (vle.Domain{}) {
		return nil, nil, vle.Failf(vle.TooFewPoints, "too few points: none has all of T, P, x and y that this objective needs")
	}
	objective.Named(r.Objective).SetUpFinite(r.setup(problem, liquid))
	if r.Bare {
		problem.Chosen, problem.Effort = nil, lsq.Ample // tests and diagnoses judge the curve that was fitted, and not its parameters
	}
	if r.Rough {
		liquid.From = liquid.From[:min(len(liquid.From), roughStarts)]
	}
	if split != nil {
		liquid.From = [][]float64{liquid.Values(split)}
	}
	if len(r.Pool.Compounds) == 2 {
		problem.Draw = func() []vle.CurvePoint { return drawBinary(liquid, problem.Domain(), OnlyVLE(r.drawn())) }
	}
	return problem, liquid, nil
}
