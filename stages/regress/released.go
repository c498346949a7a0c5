package regress

// This file keeps the names of earlier releases working. The pipeline uses none of them.

import (
	"context"

	"congener/internal/fit"
	"congener/internal/highpressure"
	"congener/internal/kinds"
	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/stages/internal/inplace"
)

// Request says which fit of a system to make.
//
// Deprecated: [Run] plans its own fits.
type Request struct {
	System *vle.System
	// Only, if not nil, is the one set to fit; otherwise the sets in use are pooled.
	Only      *vle.Dataset
	Objective vle.Objective
	Options   settings.Fit
	// Estimate, if not nil, is a prediction of a dilute system, from which the search also starts.
	Estimate *thermo.Mixture
	// Bare asks for parameters and deviations only.
	Bare bool
}

// forKind returns the request in the form that package kinds takes. The kind matters only for a system without sets.
func (r Request) forKind(kind vle.Kind, model string, solvent *thermo.Mixture) kinds.Request {
	pool := inplace.FirstPool(r.System, kind)
	pool.Known.Estimate = r.Estimate
	return kinds.Request{
		Pool:      pool,
		Only:      r.Only,
		Model:     model,
		Objective: r.Objective,
		Solvent:   vle.Solvent{Mixture: solvent},
		Options:   r.Options,
		Bare:      r.Bare,
	}
}

// Dilute fits a trace solute's energies with both components of a solvent, in the solvent's model.
//
// Deprecated: Use [Run], which makes, scores and recommends all the fits of a system.
func Dilute(ctx context.Context, r Request, solvent *thermo.Mixture) *vle.Fit {
	return kinds.Of(kinds.Dilute).Fit(ctx, r.forKind(kinds.Dilute, string(solvent.Liquid.Model), solvent))
}

// Henry fits the Henry-type model in an NRTL solvent.
//
// Deprecated: Use [Run], which makes, scores and recommends all the fits of a system.
func Henry(ctx context.Context, r Request, solvent *thermo.Mixture) *vle.Fit {
	r.Objective = vle.ObjectiveLnH
	return kinds.Of(kinds.Dilute).Fit(ctx, r.forKind(kinds.Dilute, vle.Henry, solvent))
}

// Score sets given parameters against a dilute system's points, by the request's objective.
//
// Deprecated: Use [Run], which makes, scores and recommends all the fits of a system.
func Score(r Request, model vle.Model) *vle.Fit {
	return kinds.ScoreDilute(r.forKind(kinds.Dilute, model.Name, nil), model)
}

// Finite fits an activity model to binary or ternary data. A solvent, if not nil, fixes the pair of components 2 and 3.
//
// Deprecated: Use [Run], which makes, scores and recommends all the fits of a system.
func Finite(ctx context.Context, r Request, model thermo.Model, solvent *thermo.Mixture) *vle.Fit {
	return kinds.Of(kinds.Binary).Fit(ctx, r.forKind(kinds.Binary, string(model), solvent))
}

// VaporPressure fits ln(P/Pa) = A + B/T + C ln T.
//
// Deprecated: Use [Run], which makes, scores and recommends all the fits of a system.
func VaporPressure(ctx context.Context, r Request) *vle.Fit {
	r.Objective = vle.ObjectiveP
	return kinds.Of(kinds.VaporPressure).Fit(ctx, r.forKind(kinds.VaporPressure, string(thermo.DIPPR101), nil))
}

// ScoreVaporPressure compares the catalog's equation with a compound's measured points. It returns nil if there are none.
//
// Deprecated: Use [Run], which makes, scores and recommends all the fits of a system.
func ScoreVaporPressure(system *vle.System) *vle.Fit {
	if fits := kinds.Of(kinds.VaporPressure).Score(inplace.FirstPool(system, kinds.VaporPressure), nil); len(fits) > 0 {
		return fits[0]
	}
	return nil
}

// Recommend marks the recommended one among the pooled fits of a system, and the best fit of each model.
//
// Deprecated: Use [Run], which makes, scores and recommends all the fits of a system.
func Recommend(fits []*vle.Fit) { fit.Recommend(fits) }

// Flash compares an equation of state with a high-pressure system's points.
//
// Deprecated: Use [Run], which makes, scores and recommends all the fits of a system.
func Flash(system *vle.System, model vle.Model) *vle.Fit {
	return highpressure.Compare(inplace.FirstPool(system, kinds.Binary), model)
}

// Families pools the deviations of the equations of state by gas, chemical family, model and parameter set.
//
// Deprecated: Use Run of package conclude.
func Families(fits []*vle.Fit) []vle.FamilyDeviation { return highpressure.Families(fits) }

// RecommendEquations marks one equation of state for each high-pressure system.
//
// Deprecated: Use Run of package conclude.
func RecommendEquations(fits []*vle.Fit) {
	for _, f := range highpressure.Recommended(fits) {
		f.Recommended = true
	}
}

// Member is one system of a family, with its model before the refit. Its first component is the gas.
//
// Deprecated: Use Run of package pipeline with the option Refit.
type Member struct {
	System *vle.System
	Model  *cubic.Binary
}

// GroupProblem is the regression of the two interactions between the gas and one main group, over a family of systems.
//
// Deprecated: Use Run of package pipeline with the option Refit.
type GroupProblem struct {
	Members []Member
	// Group is the id of the main group.
	Group int
	// Terms lists which of A, B and C of each interaction are fitted.
	Terms []settings.Term
}

func (g *GroupProblem) regression() *highpressure.GroupRegression {
	regression := &highpressure.GroupRegression{Group: g.Group, Terms: g.Terms}
	for _, m := range g.Members {
		regression.Members = append(regression.Members, highpressure.Member{Pool: inplace.FirstPool(m.System, kinds.Binary), Model: m.Model})
	}
	return regression
}

// Interactions returns a member's interactions, gas to group and back, after the change p.
func (g *GroupProblem) Interactions(model *cubic.Binary, p []float64) [2]thermo.Interaction {
	return g.regression().Interactions(model, p)
}

// Starts returns the points from which to search.
func (g *GroupProblem) Starts() [][]float64 { return g.regression().Starts() }

// Minimize descends from a start, with the member of that index left out; −1 leaves out none.
func (g *GroupProblem) Minimize(ctx context.Context, start []float64, leftOut int) (lsq.Minimum, error) {
	return g.regression().Minimize(ctx, start, leftOut)
}

// Parameters describes a minimum, with linear intervals and their correlations.
func (g *GroupProblem) Parameters(ctx context.Context, at lsq.Minimum) ([]vle.Parameter, []vle.Correlation) {
	return g.regression().Parameters(ctx, at)
}
