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

func planDilute(pool *vle.Pool, method *settings.Method) (requests []Request, problems []vle.Problem) {
	if len(pool.Known.Solvents) == 0 {
		return nil, []vle.Problem{MissingSolvent(pool, thermo.NRTL)}
	}
	hasSolvent := func(model thermo.Model) bool {
		if pool.Known.Solvent(model).Mixture == nil {
			problems = append(problems, MissingSolvent(pool, model))
			return false
		}
		return true
	}
	models, wantsHenry := Of(Dilute).ActivityModels(method), slices.Contains(method.Models, vle.Henry)
	if solute := pool.Compounds[0]; solute.Psat == nil && models != nil {
		models, wantsHenry = nil, true
		problems = append(problems, pool.Problem(vle.Warning,
			"there is no vapor pressure for %s at these temperatures, so it gets the Henry-type fit and no activity model; see congener compounds", solute.Name))
	}
	for _, model := range models {
		if missing := MissingVaporPressures(pool); missing != nil {
			problems = missing
			break
		}
		if hasSolvent(model) {
			for _, o := range objective.ForTrace(method.Objectives) {
				requests = append(requests, newRequest(pool, model, o, method))
			}
		}
	}
	if wantsHenry && hasSolvent(thermo.NRTL) {
		requests = append(requests, Request{Pool: pool, Model: vle.Henry, Objective: vle.ObjectiveLnH, Solvent: pool.Known.Solvent(thermo.NRTL), Options: method.Fit})
	}
	return requests, problems
}

// fitDilute fits a solute's energies with both components of the request's solvent, or else its Henry-type law.
func fitDilute(ctx context.Context, r Request) *vle.Fit {
	if r.Solvent.Mixture == nil {
		return r.failed(vle.Failf(vle.MissingConstants, "there are no %s parameters for the solvent", r.Model))
	}
	var problem *fit.Regression
	var equation vle.TraceEquation
	var failure *vle.Failure
	if r.Model == vle.Henry {
		problem, equation, failure = henryProblem(&r)
	} else {
		r.settleVapor()
		problem, equation, failure = diluteProblem(ctx, &r)
	}
	if failure != nil {
		return r.failed(failure)
	}
	record := r.record()
	record.Equation = equation
	prepareDilute(problem, equation, problem.Domain())
	f := fit.Solve(ctx, problem, record, r.options())
	if r.OwnKindOnly && f.Failure == nil {
		compareWithBinaries(&r, f)
	}
	return f
}

func diluteProblem(ctx context.Context, r *Request) (*fit.Regression, vle.TraceEquation, *vle.Failure) {
	liquid, failure := r.liquid()
	if failure != nil {
		return nil, nil, failure
	}
	problem, failure := r.activityProblem(liquid)
	if failure != nil {
		return nil, nil, failure
	}
	setup := r.setup(problem, liquid)
	if r.IsJoint() && !r.OwnKindOnly && len(problem.Blocks) > 0 {
		var blocks []fit.Block
		blocks, setup.Binaries = binaryBlocks(r, liquid)
		problem.Blocks = append(problem.Blocks, blocks...)
	}
	objective.Named(r.Objective).SetUpTrace(ctx, setup)
	return problem, vle.Activity{Mixture: liquid.Mixture}, nil
}

// prepareDilute has a problem judged by alpha12, and drawn along the solvent's boiling curve at the domain's pressure.
func prepareDilute(problem *fit.Regression, equation vle.TraceEquation, domain vle.Domain) {
	problem.JudgedBy = []vle.Variable{vle.VarAlpha12}
	// The solvent's states do not depend on the solute's parameters, so they are found once.
	// The grid is denser near pure heavy solvent, where volatilities change fastest.
	var grid []thermo.Boiling
	solvent := equation.Solvent()
	for i := range curveSteps + 1 {
		if b, err := solvent.BoilAtPressure(domain.TypicalPkPa, float64(i*i)/(curveSteps*curveSteps)); err == nil {
			grid = append(grid, b)
		}
	}
	problem.Draw = func() []vle.CurvePoint {
		curve := make([]vle.CurvePoint, len(grid))
		for i, b := range grid {
			v := equation.Trace(b)
			curve[i] = vle.CurvePoint{
				TK: vle.Some(b.TK), PkPa: vle.Some(b.PkPa), X2: vle.Some(b.X2), Y2: vle.Some(b.K2 * b.X2),
				K1: vle.Some(v.K1), Alpha12: vle.Some(v.Alpha12), Alpha13: vle.Some(v.Alpha13), Extrapolated: domain.Beyond(b.X2),
			}
		}
		return curve
	}
}

// scoreAlternatives scores by the run's first objective, or by ln-alpha if that has restraints. A pool with no sets only asks for the curves.
func scoreAlternatives(pool *vle.Pool, method *settings.Method) []*vle.Fit {
	if len(pool.Sets) > 0 && (!CanComplete(pool) || len(vle.AcceptedPoints(pool.Used()...)) == 0) {
		return nil
	}
	r := Request{Pool: pool, Objective: objective.ForTrace(method.Objectives)[0]}
	if objective.Named(r.Objective).Restrained {
		r.Objective = vle.ObjectiveLnAlpha
	}
	var fits []*vle.Fit
	for _, model := range pool.Known.Alternatives {
		fits = append(fits, ScoreDilute(r, model))
	}
	return fits
}

// ScoreDilute sets a given model against a pool's points, by the request's objective. With
// no points it only draws the model's curve, at the pressure in its domain.
func ScoreDilute(r Request, model vle.Model) *vle.Fit {
	record := vle.Fit{Model: model, NPoints: len(vle.AcceptedPoints(r.Sets()...))}
	var problem *fit.Regression
	var failure *vle.Failure
	switch equation := model.Equation.(type) {
	case vle.HenryLaw:
		r.Objective = vle.ObjectiveLnH
		problem, failure = givenHenryProblem(equation, r.Sets())
	case vle.Activity:
		problem, failure = r.activityProblem(fit.NewLiquid(equation.Mixture, r.Pool.Compounds, nil))
	default:
		failure = vle.Failf(vle.NoSolution, "%s is no model of a trace solute", model.Name)
	}
	if record.NPoints > 0 {
		record.Objective = r.Objective
	}
	record.Identify()
	if failure != nil {
		return record.Failed(failure)
	}
	domain := model.Domain
	if record.NPoints > 0 {
		domain = problem.Domain()
	}
	prepareDilute(problem, model.Equation.(vle.TraceEquation), domain)
	scored := fit.Score(problem, record)
	for i, p := range scored.Parameters {
		scored.Parameters[i].Doubtful = slices.Contains(model.Doubtful, p.Name)
	}
	return scored
}
