package kinds

import (
	"cmp"
	"slices"

	"congener/internal/catalog"
	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// curveSteps is the number of steps in which a fit is drawn.
const curveSteps = 50

// Request says which fit of a pool to make.
type Request struct {
	Pool *vle.Pool
	// Only, if not nil, is the one set to fit; otherwise the sets in use are pooled.
	Only      *vle.Dataset
	Model     string
	Objective vle.Objective
	// Solvent, if it is set, holds the pair of components 2 and 3 fixed.
	Solvent vle.Solvent
	Options settings.Fit
	// Virial, if it is not nil, is the vapor. IdealAtPressure means that the fit needs one, and has none.
	Virial          *thermo.Virial
	IdealAtPressure bool
	// Bare asks for parameters and deviations only, as a consistency test needs them.
	Bare bool
	// Rough searches from a few starts only, which serves a diagnosis.
	Rough bool
	// OwnKindOnly means that the fit leaves out the data that join the pool's own.
	OwnKindOnly bool
	// Optional means that nothing depends on the fit, so that too few points for it are no error.
	Optional bool
}

// newRequest returns the pooled fit of an activity model, with the sets, the solvent and the vapor that its objective takes.
func newRequest(pool *vle.Pool, model thermo.Model, name vle.Objective, method *settings.Method) Request {
	r := Request{Pool: pool, Model: string(model), Objective: name, Solvent: pool.Known.Solvent(model), Options: method.Fit}
	atHighPressure := func(set *vle.Dataset) bool { return set.HighPressure }
	// Unless they are asked for by name, the papers' methods keep the papers' vapor.
	wantsVirial := method.Vapor == settings.VaporVirial && slices.Contains(method.Objectives, name)
	if objective.Named(name).Restrained {
		wantsVirial = method.WantsVirial(highestKPa(pool))
		r.Solvent.Mixture = cmp.Or(r.Solvent.Recommended, r.Solvent.Mixture)
	} else {
		r.Pool = pool.WithSets(slices.DeleteFunc(slices.Clone(pool.Sets), atHighPressure))
	}
	r.Pool = r.Pool.WithSets(r.admitted(r.Pool.Sets))
	if !objective.Named(name).Restrained || !method.Dilute.WithBinaries {
		r.Pool.Known.Binaries = nil
	}
	if wantsVirial {
		r.Virial, _ = catalog.Virial(pool.Compounds, method.Virial.Pairs) // without constants the vapor stays ideal, and the fit is flagged
	}
	r.IdealAtPressure = r.Virial == nil && (wantsVirial || slices.ContainsFunc(r.Pool.Used(), atHighPressure))
	return r
}

// Takes reports whether the request's model and objective can use a set.
func (r *Request) Takes(set *vle.Dataset) bool {
	if IsVLE(set) {
		return true
	}
	if Of(set.Kind).NeedsSplit && thermo.Model(r.Model).Formula().Traits().NeverSplits {
		return false
	}
	return objective.Named(r.Objective).Restrained && !r.OwnKindOnly
}

// admitted excludes the others, which are then still drawn.
func (r *Request) admitted(sets []*vle.Dataset) []*vle.Dataset {
	sets = slices.Clone(sets)
	for i, set := range sets {
		if !r.Takes(set) {
			sets[i] = set.Excluding("not for this fit")
		}
	}
	return sets
}

// IsJoint reports whether the fit has both the pool's own kind of data and others.
func (r *Request) IsJoint() bool {
	own, o := len(OnlyVLE(r.Sets())), objective.Named(r.Objective)
	return o != nil && o.Restrained && r.Only == nil && own > 0 && (own < len(r.Sets()) || len(r.Pool.Known.Binaries) > 0)
}

// Separately returns the same fit of the pool's own kind alone.
func (r *Request) Separately() Request {
	alone := *r
	alone.OwnKindOnly = true
	alone.Pool = r.Pool.WithSets(alone.admitted(r.Pool.Sets))
	return alone
}

func highestKPa(pool *vle.Pool) float64 {
	highest := 0.0
	for _, set := range pool.Used() {
		for i := range set.Points {
			if p := &set.Points[i]; p.Status == vle.Accepted && p.Stated.Phenomenon.HasVapor() {
				highest = max(highest, p.PkPa.Or(p.Solvent.PkPa))
			}
		}
	}
	return highest
}

func (r *Request) setup(problem *fit.Regression, liquid *fit.Liquid) objective.Setup {
	return objective.Setup{Problem: problem, Liquid: liquid, Options: r.Options, Estimate: r.Pool.Known.Estimate, Evidence: r.evidence()}
}

func (r *Request) evidence() objective.Evidence {
	return objective.EvidenceOf(r.Sets(), r.Pool.Compounds[0].Component)
}

// drawn includes an excluded set, to be seen against the others' fit.
func (r *Request) drawn() []*vle.Dataset {
	if r.Only != nil {
		return r.Sets()
	}
	return r.Pool.Sets
}

func ofKind(sets []*vle.Dataset, kind *Kind) []*vle.Dataset {
	return slices.DeleteFunc(slices.Clone(sets), func(set *vle.Dataset) bool { return set.Kind != kind.Name })
}

// Sets returns those that the fit is to use.
func (r *Request) Sets() []*vle.Dataset {
	if r.Only != nil {
		return []*vle.Dataset{r.Only}
	}
	return r.Pool.Used()
}

func (r *Request) options() fit.Options {
	return fit.Options{Bare: r.Bare, Bootstrap: r.Options.Bootstrap, Seed: r.Options.Seed}
}

// record starts the record of the fit, with the flags that do not depend on its outcome.
func (r *Request) record() vle.Fit {
	f := vle.Fit{Solvent: r.Solvent.Name, Model: vle.Model{
		Kind: r.Pool.Kind, Components: r.Pool.Components(), Name: r.Model, ParameterSet: vle.Fitted, Objective: r.Objective,
	}}
	if r.OwnKindOnly {
		f.OwnKindOnly, f.ParameterSet = true, vle.Fitted+"-vle"
		if Of(f.Kind).Trace {
			f.ParameterSet = vle.Fitted + "-" + string(f.Kind)
		}
	}
	reviewed := r.Pool.Sets
	if r.Only != nil {
		f.DatasetID, reviewed = r.Only.ID, r.Sets()
	}
	f.Identify()
	if o := objective.Named(r.Objective); o != nil {
		f.Restrained = o.Restrained
	}
	f.Flag(vle.FlagIdealVapor, r.IdealAtPressure)
	for _, c := range r.Pool.Compounds {
		f.Flag(vle.FlagIdealAcidVapor, len(r.Pool.Compounds) > 1 && c.Psat != nil && c.IsAcid() && !c.Dimer.Associates())
	}
	for _, set := range reviewed {
		f.Flag(vle.FlagNeedsReview, set.NeedsReview() || slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.NeedsReview }))
	}
	return f
}

// failed returns the record of a fit whose problem could not even be set up.
func (r *Request) failed(failure *vle.Failure) *vle.Fit {
	record := r.record()
	for _, set := range r.Sets() {
		record.NPoints += set.Count(vle.Accepted)
	}
	return record.Failed(failure)
}

// liquid returns the form of the request's activity model: every pair free or, with a solvent set, the solute's two.
func (r *Request) liquid() (*fit.Liquid, *vle.Failure) {
	model, compounds := thermo.Model(r.Model), r.Pool.Compounds
	var mixture *thermo.Mixture
	var err error
	if r.Solvent.Mixture == nil {
		mixture, err = r.Options.Sizes.Mixture(model, compounds...)
	} else {
		var size thermo.Size
		size, err = r.Options.Sizes.Of(model, compounds[0])
		mixture = r.Solvent.Mixture.WithSolute(compounds[0].Pure(), size)
	}
	if err != nil {
		return nil, vle.Failf(vle.MissingConstants, "%v", err)
	}
	mixture.Virial = r.Virial
	var pairs []fit.Pair
	for i := range compounds {
		for j := i + 1; j < len(compounds); j++ {
			if i == 0 || r.Solvent.Mixture == nil {
				pairs = append(pairs, fit.Pair{I: i, J: j})
			}
		}
	}
	return fit.NewLiquid(mixture, compounds, r.Options.Fixed, pairs...), nil
}

// activityProblem returns the problem of an activity model, with a block for each kind among the request's sets.
func (r *Request) activityProblem(liquid *fit.Liquid) (*fit.Regression, *vle.Failure) {
	problem := &fit.Regression{Form: liquid}
	if liquid.Stable == nil && r.evidence().TwoLiquids {
		liquid.AllowSplit()
	}
	var tooFew *vle.Failure
	for _, kind := range all {
		sets := ofKind(r.Sets(), kind)
		if len(sets) == 0 {
			continue
		}
		block, failure := kind.Block(objective.Named(r.Objective), liquid, sets)
		switch {
		case failure != nil && failure.Cause == vle.TooFewPoints: // another kind may have enough
			tooFew = failure
		case failure != nil:
			return nil, failure
		case len(block.Points) > 0:
			if objective.Named(r.Objective).Restrained {
				block.Weight = r.Options.Weight(kind.Name)
			}
			problem.Blocks = append(problem.Blocks, block)
		}
	}
	if tooFew != nil && problem.Domain() == (vle.Domain{}) {
		return nil, tooFew
	}
	return problem, nil
}
