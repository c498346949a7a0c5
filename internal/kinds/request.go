package kinds

import (
	"slices"

	"congener/internal/catalog"
	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Request says which fit of a pool to make.
type Request struct {
	Pool *vle.Pool
	// Only, if not nil, is the one set to fit; otherwise the sets in use are pooled.
	Only *vle.Dataset
	// Model names an activity model, the Henry-type model or a form of vapor pressure.
	Model     string
	Objective vle.Objective
	// Solvent, if it has a mixture, gives the parameters of components 2 and 3, which are then not fitted.
	Solvent vle.Solvent
	Options settings.Fit
	// Virial is the model of the vapor. If it is nil, the vapor is ideal but for the dimers of acids.
	Virial *thermo.Virial
	// IdealAtPressure means that Virial is nil although the pressures or the settings call for it. The fit is flagged.
	IdealAtPressure bool
	// Bare asks for parameters and deviations only, as a consistency test needs them.
	Bare bool
	// Rough searches from a few starts only, which serves a diagnosis.
	Rough bool
	// OwnKindOnly means that the fit leaves out the data that could join the pool's own kind, such as enthalpies.
	OwnKindOnly bool
	// Optional means that nothing depends on the fit, so that too few points for it are no error.
	Optional bool
}

// newRequest returns the request for a pooled fit of an activity model, with the sets, the solvent and the vapor
// that its objective takes.
func newRequest(pool *vle.Pool, model thermo.Model, name vle.Objective, method *settings.Method) Request {
	r := Request{Pool: pool, Model: string(model), Objective: name, Solvent: pool.Known.Solvent(model), Options: method.Fit}
	restrained := r.restrained()

	var wantsVirial bool
	if restrained {
		wantsVirial = method.WantsVirial(highestKPa(pool))
		if r.Solvent.Recommended != nil {
			r.Solvent.Mixture = r.Solvent.Recommended
		}
	} else {
		// The plain objectives reproduce published fits. So they take no sets at high pressure, and keep an ideal
		// vapor unless the settings name both the objective and the virial vapor.
		wantsVirial = method.Vapor == settings.VaporVirial && slices.Contains(method.Objectives, name)
		r.Pool = pool.WithSets(lists.Filter(pool.Sets, func(set *vle.Dataset) bool { return !set.HighPressure }))
	}

	// WithSets makes a copy, so the caller's pool keeps its binaries.
	r.Pool = r.Pool.WithSets(r.excludeUnusable(r.Pool.Sets))
	if !restrained || !method.Dilute.WithBinaries {
		r.Pool.Known.Binaries = nil
	}

	if wantsVirial {
		// Without critical constants the vapor stays ideal, and the fit is flagged.
		r.Virial, _ = catalog.Virial(pool.Compounds, method.Virial.Pairs)
	}
	if r.Virial == nil {
		r.IdealAtPressure = wantsVirial || slices.ContainsFunc(r.Pool.Used(), func(set *vle.Dataset) bool { return set.HighPressure })
	}
	return r
}

// restrained reports whether the request's objective has restraints.
// The Henry-type model and a vapor pressure have objectives of their own, which have none.
func (r *Request) restrained() bool {
	o := objective.Named(r.Objective)
	return o != nil && o.Restrained
}

// Takes reports whether the request's model and objective can use a set.
func (r *Request) Takes(set *vle.Dataset) bool {
	if IsVLE(set) {
		return true
	}
	// Data that are not VLE only join binaries, whose models all have a Formula.
	if Of(set.Kind).NeedsSplit && thermo.Model(r.Model).Formula().Traits().NeverSplits {
		return false
	}
	return r.restrained() && !r.OwnKindOnly
}

// excludeUnusable returns the sets, with each one that the request cannot use marked as excluded.
// Such a set stays in the list, so that the fit is still drawn against it.
func (r *Request) excludeUnusable(sets []*vle.Dataset) []*vle.Dataset {
	sets = slices.Clone(sets)
	for i, set := range sets {
		if !r.Takes(set) {
			sets[i] = set.Excluding("not for this fit")
		}
	}
	return sets
}

// IsJoint reports whether the request is for a pooled, restrained fit in which other data can join the pool's VLE:
// sets of other kinds or, for a trace solute, its binaries with the solvents.
func (r *Request) IsJoint() bool {
	if !r.restrained() || r.Only != nil {
		return false
	}
	sets := r.Sets()
	vleSets := lists.Count(sets, IsVLE)
	hasOtherData := vleSets < len(sets) || len(r.Pool.Known.Binaries) > 0
	return vleSets > 0 && hasOtherData
}

// WithOwnKindOnly returns the request for the same fit with OwnKindOnly set, and the sets of other kinds excluded.
// A trace solute keeps its binaries, so that the fit can be compared with them; OwnKindOnly keeps them out of the cost.
func (r *Request) WithOwnKindOnly() Request {
	own := *r
	own.OwnKindOnly = true
	own.Pool = r.Pool.WithSets(own.excludeUnusable(r.Pool.Sets))
	return own
}

// highestKPa returns the highest pressure of a vapor among the points in use.
// A dilute point without a measured pressure counts with that of the solvent's model.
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

// evidence sums up what the sets to fit have measured, such as two liquids.
func (r *Request) evidence() objective.Evidence {
	return objective.EvidenceOf(r.Sets(), r.Pool.Compounds[0].Component)
}

// drawnSets returns the sets for which curves are drawn. A pooled fit is also drawn for the excluded sets,
// so that they can be seen against it.
func (r *Request) drawnSets() []*vle.Dataset {
	if r.Only != nil {
		return r.Sets()
	}
	return r.Pool.Sets
}

func ofKind(sets []*vle.Dataset, kind *Kind) []*vle.Dataset {
	return lists.Filter(sets, func(set *vle.Dataset) bool { return set.Kind == kind.Name })
}

// Sets returns the sets that the fit is to use.
func (r *Request) Sets() []*vle.Dataset {
	if r.Only != nil {
		return []*vle.Dataset{r.Only}
	}
	return r.Pool.Used()
}

func (r *Request) options() fit.Options {
	return fit.Options{Bare: r.Bare, Bootstrap: r.Options.Bootstrap, Seed: r.Options.Seed}
}

// record starts the record of the fit: its identity, and the flags that do not depend on its outcome.
func (r *Request) record() vle.Fit {
	f := vle.Fit{
		Model: vle.Model{
			Kind:         r.Pool.Kind,
			Components:   r.Pool.Components(),
			Name:         r.Model,
			ParameterSet: r.parameterSet(),
			Objective:    r.Objective,
		},
		Solvent:     r.Solvent.Name,
		Restrained:  r.restrained(),
		OwnKindOnly: r.OwnKindOnly,
	}
	if r.Only != nil {
		f.DatasetID = r.Only.ID
	}
	f.Identify()

	isMixture := len(r.Pool.Compounds) > 1
	f.Flag(vle.FlagIdealVapor, r.IdealAtPressure)
	f.Flag(vle.FlagIdealAcidVapor, isMixture && slices.ContainsFunc(r.Pool.Compounds, isAcidWithoutDimer))
	f.Flag(vle.FlagNeedsReview, slices.ContainsFunc(r.drawnSets(), needsReview))
	return f
}

// parameterSet returns "fitted" or, for a fit of the pool's own kind only, "fitted-vle" or "fitted-dilute".
func (r *Request) parameterSet() string {
	switch {
	case !r.OwnKindOnly:
		return vle.Fitted
	case Of(r.Pool.Kind).Trace:
		return vle.Fitted + "-" + string(r.Pool.Kind)
	default:
		return vle.Fitted + "-vle"
	}
}

// isAcidWithoutDimer reports whether a compound's vapor should dimerize, but is taken as ideal for lack of constants.
func isAcidWithoutDimer(c *vle.Compound) bool {
	return c.Psat != nil && c.IsAcid() && !c.Dimer.Associates()
}

// needsReview reports whether a curator should look at a set, or at any of its points.
func needsReview(set *vle.Dataset) bool {
	return set.NeedsReview() || slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.NeedsReview })
}

// failed returns the record of a fit whose regression could not even be set up.
func (r *Request) failed(failure *vle.Failure) *vle.Fit {
	record := r.record()
	for _, set := range r.Sets() {
		record.NPoints += set.Count(vle.Accepted)
	}
	return record.Failed(failure)
}
