package kinds

import (
	"context"
	"slices"

	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// planDilute requests a fit for each activity model and objective, and then the Henry-type fit if it is wanted.
func planDilute(pool *vle.Pool, method *settings.Method) (requests []Request, problems []vle.Problem) {
	if len(pool.Known.Solvents) == 0 {
		return nil, []vle.Problem{MissingSolvent(pool, thermo.NRTL)}
	}

	// An activity model needs the solute's vapor pressure. The Henry-type model does not, so it takes over.
	models := Of(Dilute).ActivityModels(method)
	wantsHenry := slices.Contains(method.Models, vle.Henry)
	if solute := pool.Compounds[0]; solute.Psat == nil && models != nil {
		models = nil
		wantsHenry = true
		problems = append(problems, pool.Problem(vle.Warning,
			"there is no vapor pressure for %s at these temperatures, so it gets the Henry-type fit and no activity model; see congener compounds",
			solute.Name))
	}

	for _, model := range models {
		if missing := MissingVaporPressures(pool); missing != nil {
			problems = missing
			break
		}
		if pool.Known.Solvent(model).Mixture == nil {
			problems = append(problems, MissingSolvent(pool, model))
			continue
		}
		for _, name := range objective.ForTrace(method.Objectives) {
			requests = append(requests, newRequest(pool, model, name, method))
		}
	}
	if !wantsHenry {
		return requests, problems
	}

	// The Henry-type model is defined in an NRTL solvent.
	solvent := pool.Known.Solvent(thermo.NRTL)
	if solvent.Mixture == nil {
		return requests, append(problems, MissingSolvent(pool, thermo.NRTL))
	}
	henry := Request{Pool: pool, Model: vle.Henry, Objective: vle.ObjectiveLnH, Solvent: solvent, Options: method.Fit}
	return append(requests, henry), problems
}

// fitDilute fits a solute's energies with both components of the request's solvent, or else its Henry-type law.
func fitDilute(ctx context.Context, r Request) *vle.Fit {
	if r.Solvent.Mixture == nil {
		return r.failed(vle.Failf(vle.MissingConstants, "there are no %s parameters for the solvent", r.Model))
	}
	var regression *fit.Regression
	var equation vle.TraceEquation
	var failure *vle.Failure
	if r.Model == vle.Henry {
		regression, equation, failure = henryRegression(&r)
	} else {
		r.settleVapor()
		regression, equation, failure = diluteRegression(ctx, &r)
	}
	if failure != nil {
		return r.failed(failure)
	}

	record := r.record()
	record.Equation = equation
	prepareDilute(regression, equation, regression.Domain())
	f := fit.Solve(ctx, regression, record, r.options())
	if r.OwnKindOnly && f.Failure == nil {
		compareWithBinaries(&r, f)
	}
	return f
}

// diluteRegression returns the regression of a solute's energies, and the equation whose parameters it changes.
func diluteRegression(ctx context.Context, r *Request) (*fit.Regression, vle.TraceEquation, *vle.Failure) {
	liquid, failure := r.liquid()
	if failure != nil {
		return nil, nil, failure
	}
	regression, failure := r.activityRegression(liquid)
	if failure != nil {
		return nil, nil, failure
	}

	// In a joint fit, the solute's binary data with each solvent join the dilute data.
	setup := r.objectiveSetup(regression, liquid)
	if r.IsJoint() && !r.OwnKindOnly && len(regression.Blocks) > 0 {
		var blocks []fit.Block
		blocks, setup.Binaries = binaryBlocks(r, liquid)
		regression.Blocks = append(regression.Blocks, blocks...)
	}
	objective.Named(r.Objective).SetUpTrace(ctx, setup)
	return regression, vle.Activity{Mixture: liquid.Mixture}, nil
}

// prepareDilute makes alpha12 the variable by which a regression is judged, and has its curve drawn along the
// solvent's boiling curve at the domain's typical pressure.
func prepareDilute(regression *fit.Regression, equation vle.TraceEquation, domain vle.Domain) {
	regression.JudgedBy = []vle.Variable{vle.VarAlpha12}

	// The solvent's states do not depend on the solute's parameters, so they are found once.
	// The grid is denser near pure heavy solvent, where volatilities change fastest.
	var grid []thermo.Boiling
	solvent := equation.Solvent()
	for i := range curveSteps + 1 {
		x2 := float64(i*i) / (curveSteps * curveSteps)
		if b, err := solvent.BoilAtPressure(domain.TypicalPkPa, x2); err == nil {
			grid = append(grid, b)
		}
	}
	regression.Draw = func() []vle.CurvePoint {
		curve := make([]vle.CurvePoint, len(grid))
		for i, b := range grid {
			v := equation.Trace(b)
			curve[i] = vle.CurvePoint{
				TK: vle.Some(b.TK), PkPa: vle.Some(b.PkPa),
				X2: vle.Some(b.X2), Y2: vle.Some(b.K2 * b.X2),
				K1: vle.Some(v.K1), Alpha12: vle.Some(v.Alpha12), Alpha13: vle.Some(v.Alpha13),
				Extrapolated: domain.Beyond(b.X2),
			}
		}
		return curve
	}
}

// scoreAlternatives compares each given model of a pool, such as a published set, with the pool's points.
// A pool with no sets stands for a prediction, and gets only the models' curves.
func scoreAlternatives(pool *vle.Pool, method *settings.Method) []*vle.Fit {
	hasUsablePoints := CanComplete(pool) && len(vle.AcceptedPoints(pool.Used()...)) > 0
	if len(pool.Sets) > 0 && !hasUsablePoints {
		return nil
	}

	// The score is by the run's first objective. Restraints only make sense in a fit, so ln-alpha replaces scaled.
	r := Request{Pool: pool, Objective: objective.ForTrace(method.Objectives)[0]}
	if r.restrained() {
		r.Objective = vle.ObjectiveLnAlpha
	}
	var fits []*vle.Fit
	for _, model := range pool.Known.Alternatives {
		fits = append(fits, ScoreDilute(r, model))
	}
	return fits
}

// ScoreDilute compares a given model with the request's points: by the request's objective or, for a Henry-type law,
// by ln H. With no points it only draws the model's curve, at the typical pressure of the model's domain.
func ScoreDilute(r Request, model vle.Model) *vle.Fit {
	record := vle.Fit{Model: model, NPoints: len(vle.AcceptedPoints(r.Sets()...))}
	var regression *fit.Regression
	var failure *vle.Failure
	switch equation := model.Equation.(type) {
	case vle.HenryLaw:
		r.Objective = vle.ObjectiveLnH
		regression, failure = givenHenryRegression(equation, r.Sets())
	case vle.Activity:
		regression, failure = r.activityRegression(fit.NewLiquid(equation.Mixture, r.Pool.Compounds, nil))
	default:
		failure = vle.Failf(vle.NoSolution, "%s is no model of a trace solute", model.Name)
	}

	// The id depends on the objective, and a failure needs an id too.
	if record.NPoints > 0 {
		record.Objective = r.Objective
	}
	record.Identify()
	if failure != nil {
		return record.Failed(failure)
	}

	domain := model.Domain
	if record.NPoints > 0 {
		domain = regression.Domain()
	}
	prepareDilute(regression, model.Equation.(vle.TraceEquation), domain)
	scored := fit.Score(regression, record)
	for i, p := range scored.Parameters {
		scored.Parameters[i].Doubtful = slices.Contains(model.Doubtful, p.Name)
	}
	return scored
}
