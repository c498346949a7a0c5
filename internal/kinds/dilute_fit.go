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

const diluteStartsPerParameter = 20

func planDilute(pool *vle.Pool, method *settings.Method) (requests []Request, problems []vle.Problem) {
	if len(pool.Known.Solvents) == 0 {
		return nil, []vle.Problem{MissingSolvent(pool, thermo.NRTL)}
	}
	plan := func(model string, solventModel thermo.Model, objectives ...vle.Objective) {
		solvent := pool.Known.Solvent(solventModel)
		if solvent.Mixture == nil {
			problems = append(problems, MissingSolvent(pool, solventModel))
			return
		}
		for _, o := range objectives {
			requests = append(requests, Request{Pool: pool, Model: model, Objective: o, Solvent: solvent, Options: method.Fit})
		}
	}
	for _, model := range Of(Dilute).ActivityModels(method) {
		if missing := MissingVaporPressures(pool); missing != nil {
			problems = missing
			break
		}
		plan(string(model), model, objective.ForTrace(method.Objectives)...)
	}
	if slices.Contains(method.Models, vle.Henry) {
		plan(vle.Henry, thermo.NRTL, vle.ObjectiveLnH)
	}
	return requests, problems
}

// fitDilute fits a solute's energies with both components of the request's solvent, or else its Henry-type law.
func fitDilute(ctx context.Context, r Request) *vle.Fit {
	if r.Solvent.Mixture == nil {
		return r.failed(vle.Failf(vle.MissingConstants, "there are no %s parameters for the solvent", r.Model))
	}
	build := diluteProblem
	if r.Model == vle.Henry {
		build = henryProblem
	}
	problem, equation, failure := build(&r)
	if failure != nil {
		return r.failed(failure)
	}
	record := r.record()
	record.Equation = equation
	prepareDilute(problem, equation, problem.Domain().TypicalPkPa)
	return fit.Solve(ctx, problem, record, r.options())
}

func diluteProblem(r *Request) (*fit.Problem, vle.TraceEquation, *vle.Failure) {
	liquid, failure := r.liquid()
	if failure != nil {
		return nil, nil, failure
	}
	liquid.Release(fit.Freedom{Slopes: r.Options.FreeAT})
	liquid.StartsPerParameter = diluteStartsPerParameter
	problem, failure := r.activityProblem(liquid)
	if failure != nil {
		return nil, nil, failure
	}
	if estimate := r.Pool.Known.Estimate; estimate != nil && !r.Bare && len(problem.Blocks) > 0 {
		liquid.MoreStarts = [][]float64{objective.NearestTo(estimate, liquid, problem.Blocks[0].Points)}
	}
	return problem, vle.Activity{Mixture: liquid.Mixture}, nil
}

// prepareDilute has a problem judged by alpha12, and drawn along the solvent's boiling curve at a pressure.
func prepareDilute(problem *fit.Problem, equation vle.TraceEquation, pKPa float64) {
	problem.JudgedBy = []vle.Variable{vle.VarAlpha12}
	// The solvent's states do not depend on the solute's parameters, so they are found once.
	// The grid is denser near pure heavy solvent, where volatilities change fastest.
	var grid []thermo.Boiling
	solvent := equation.Solvent()
	for i := range curveSteps + 1 {
		if b, err := solvent.BoilAtPressure(pKPa, float64(i*i)/(curveSteps*curveSteps)); err == nil {
			grid = append(grid, b)
		}
	}
	problem.Draw = func() []vle.CurvePoint {
		curve := make([]vle.CurvePoint, len(grid))
		for i, b := range grid {
			v := equation.Trace(b)
			curve[i] = vle.CurvePoint{
				TK: vle.Some(b.TK), PkPa: vle.Some(b.PkPa), X2: vle.Some(b.X2), Y2: vle.Some(b.K2 * b.X2),
				K1: vle.Some(v.K1), Alpha12: vle.Some(v.Alpha12), Alpha13: vle.Some(v.Alpha13),
			}
		}
		return curve
	}
}

// scoreAlternatives scores by the run's first objective. A pool with no sets only asks for the curves.
func scoreAlternatives(pool *vle.Pool, method *settings.Method) []*vle.Fit {
	if len(pool.Sets) > 0 && (!CanComplete(pool) || len(vle.AcceptedPoints(pool.Used()...)) == 0) {
		return nil
	}
	var fits []*vle.Fit
	for _, model := range pool.Known.Alternatives {
		fits = append(fits, ScoreDilute(Request{Pool: pool, Objective: objective.ForTrace(method.Objectives)[0]}, model))
	}
	return fits
}

// ScoreDilute sets a given model against a pool's points, by the request's objective. With
// no points it only draws the model's curve, at the pressure in its domain.
func ScoreDilute(r Request, model vle.Model) *vle.Fit {
	record := vle.Fit{Model: model, NPoints: len(vle.AcceptedPoints(r.sets()...))}
	var problem *fit.Problem
	var failure *vle.Failure
	switch equation := model.Equation.(type) {
	case vle.HenryLaw:
		r.Objective = vle.ObjectiveLnH
		problem, failure = givenHenryProblem(equation, r.sets())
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
	pKPa := model.Domain.TypicalPkPa
	if record.NPoints > 0 {
		pKPa = problem.Domain().TypicalPkPa
	}
	prepareDilute(problem, model.Equation.(vle.TraceEquation), pKPa)
	scored := fit.Score(problem, record)
	for i, p := range scored.Parameters {
		scored.Parameters[i].Doubtful = slices.Contains(model.Doubtful, p.Name)
	}
	return scored
}
