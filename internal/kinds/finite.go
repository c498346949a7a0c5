package kinds

import (
	"context"
	"fmt"
	"slices"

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

// roughStarts is the most starts from which a Rough request searches. A restrained binary has that many anyway.
const roughStarts = 8

func binary() *Kind {
	kind := finite(Binary, 2)
	kind.PhaseDiagrams = true
	return kind
}

func ternary() *Kind { return finite(Ternary, 3) }

// finite returns the kind of VLE at finite concentration with so many components.
func finite(name vle.Kind, components int) *Kind {
	return &Kind{
		Name:              name,
		Components:        components,
		Lacks:             func(p *vle.Point) Missing { return finiteLacks(p, components) },
		Misfit:            func(points []*vle.Point) Misfit { return finiteMisfit(points, components) },
		MayBeHighPressure: true,
		Rules:             []vle.Rule{vle.RuleOutlier, vle.RulePair},
		CrossChecked:      true,
		TestObjective:     vle.ObjectiveBubble,
		Block:             (*objective.Objective).Finite,
		Plan:              planFinite,
		Fit:               fitFinite,
		Along:             Abscissa{Label: "x₁", Of: func(r *vle.Residual) vle.Opt { return r.X1 }},
	}
}

// finiteLacks requires T, P and every mole fraction of the liquid but the last. The vapor may be missing.
func finiteLacks(p *vle.Point, components int) Missing {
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

	// Dew points are legitimate rows. The indirect kind takes them, unless they are few or at high pressure.
	if missing != nil && p.TK.OK && p.PkPa.OK && p.Y[0].OK {
		return Missing{Reason: "a dew point: the liquid's composition is not given", Ordinary: true}
	}
	return rowLacks(missing...)
}

// planFinite requests a fit for each activity model and objective.
func planFinite(pool *vle.Pool, method *settings.Method) (requests []Request, problems []vle.Problem) {
	if missing := MissingVaporPressures(pool); missing != nil {
		return nil, missing
	}
	models := Of(pool.Kind).ActivityModels(method)
	for _, model := range models {
		for _, name := range finiteObjectives(pool, method) {
			r := newRequest(pool, model, name, method)
			if len(r.Pool.Sets) > 0 {
				requests = append(requests, r)
			}
			// A restrained objective takes every kind of data. If a set is left out, the model cannot split as it needs.
			if r.restrained() && len(r.Pool.Used()) < len(pool.Used()) {
				problems = append(problems, cannotSplit(r, len(models) > 1))
			}
		}
	}
	return requests, problems
}

// cannotSplit returns the problem that a model is not fitted to data of two liquids.
// It is an error only if that leaves the pool with no fit.
func cannotSplit(r Request, hasOtherModels bool) vle.Problem {
	severity := vle.Error
	if hasOtherModels || len(r.Pool.Used()) > 0 {
		severity = vle.Warning
	}
	return r.Pool.Problem(severity,
		"%s cannot give two liquids, and is not fitted to the data that have them; use nrtl or uniquac", r.Model)
}

// fitFinite fits an activity model to binary or ternary data.
func fitFinite(ctx context.Context, r Request) *vle.Fit {
	r.settleVapor()
	first := solveFinite(ctx, &r, nil)
	if !needsThreePhaseRefit(&r, first) {
		return first
	}

	// Points between two liquids boil at the three-phase point, which a search with one liquid only approaches.
	refit := solveFinite(ctx, &r, first.Mixture())
	stillSplits := refit.Has(vle.FlagLiquidSplit) && refit.Physical()
	// A refit that was cut short is returned as the failure that it is, lest the result depend on the time limit.
	if stillSplits || ctx.Err() != nil {
		return refit
	}
	return first
}

// needsThreePhaseRefit reports whether a restrained fit of a binary was searched as one liquid, and yet came out with
// a miscibility gap that has measured points inside it.
func needsThreePhaseRefit(r *Request, f *vle.Fit) bool {
	if !f.Restrained || r.Bare || len(f.Components) != 2 {
		return false
	}
	return f.Has(vle.FlagLiquidSplit) && !r.evidence().TwoLiquids && hasPointInGap(f)
}

// hasPointInGap reports whether the fit of a binary splits the liquid of any measured point other than an enthalpy.
func hasPointInGap(f *vle.Fit) bool {
	stable := thermo.NewStable(f.Mixture())
	return slices.ContainsFunc(f.Residuals, func(r vle.Residual) bool {
		_, split := stable.GapAround(r.TK.V, r.X1.V)
		return r.TK.OK && split && r.Variable != vle.VarHE
	})
}

// solveFinite makes one fit. If splitStart is nil, the search is global. Otherwise it starts from that mixture alone,
// and lets the liquid separate into two.
func solveFinite(ctx context.Context, r *Request, splitStart *thermo.Mixture) *vle.Fit {
	regression, liquid, failure := finiteRegression(r, splitStart)
	if failure != nil {
		return r.failed(failure)
	}
	record := r.record()
	record.Equation = vle.Activity{Mixture: liquid.Mixture}
	record.Flag(vle.FlagNoVLE, regression.WithoutVLE)
	f := fit.Solve(ctx, regression, record, r.options())
	if f.Failure != nil {
		return f
	}

	// The solver knows only one composition, x1, and nothing of azeotropes.
	if len(r.Pool.Compounds) > 2 {
		f.Domain.X2 = vle.Span(f.Residuals, func(r vle.Residual) float64 { return r.X2.V })
	}
	if len(r.Pool.Compounds) == 2 {
		f.Azeotropes = azeotropesOn(liquid, f.Curve)
	}
	if r.Bare {
		return f
	}

	// The kinds that join the VLE add their own curves.
	for _, kind := range all {
		if sets := ofKind(r.drawnSets(), kind); len(sets) > 0 && kind.Draw != nil {
			f.Curve = append(f.Curve, kind.Draw(liquid, sets)...)
		}
	}
	return f
}

// finiteRegression returns the regression that solveFinite solves, and its form.
func finiteRegression(r *Request, splitStart *thermo.Mixture) (*fit.Regression, *fit.Liquid, *vle.Failure) {
	liquid, failure := r.liquid()
	if failure != nil {
		return nil, nil, failure
	}
	if splitStart != nil {
		liquid.AllowSplit()
	}
	regression, failure := r.activityRegression(liquid)
	if failure != nil {
		return nil, nil, failure
	}
	regression.WithoutVLE = !r.evidence().VLE
	if !hasResiduals(regression) {
		return nil, nil, vle.Failf(vle.TooFewPoints, "too few points: none has all of T, P, x and y that this objective needs")
	}

	// The objective frees further parameters and chooses the starts; the request may then cut the search short.
	objective.Named(r.Objective).SetUpFinite(r.objectiveSetup(regression, liquid))
	if r.Bare {
		// Tests and diagnoses judge the curve that was fitted, and not its parameters.
		regression.OnChosen = nil
		regression.Effort = lsq.Ample
	}
	if r.Rough {
		liquid.StartPoints = liquid.StartPoints[:min(len(liquid.StartPoints), roughStarts)]
	}
	if splitStart != nil {
		liquid.StartPoints = [][]float64{liquid.Values(splitStart)}
	}
	if len(r.Pool.Compounds) == 2 {
		regression.Draw = func() []vle.CurvePoint { return drawBinary(liquid, regression.Domain(), OnlyVLE(r.drawnSets())) }
	}
	return regression, liquid, nil
}
