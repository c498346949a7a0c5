package kinds

// This file has the steps that all fits of an activity model share, at finite concentration and for a trace solute.

import (
	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// liquid returns the request's activity model as a form to fit. The energies of every pair are free or, with a
// solvent set, only those of component 1 with each component of the solvent.
func (r *Request) liquid() (*fit.Liquid, *vle.Failure) {
	mixture, err := r.startingMixture()
	if err != nil {
		return nil, vle.Failf(vle.MissingConstants, "%v", err)
	}
	mixture.Virial = r.Virial

	compounds := r.Pool.Compounds
	var freePairs []fit.Pair
	for i := range compounds {
		for j := i + 1; j < len(compounds); j++ {
			if i == 0 || r.Solvent.Mixture == nil {
				freePairs = append(freePairs, fit.Pair{I: i, J: j})
			}
		}
	}
	return fit.NewLiquid(mixture, compounds, r.Options.Fixed, freePairs...), nil
}

// startingMixture returns the pool's compounds in the request's model, with all energies zero but the solvent's.
func (r *Request) startingMixture() (*thermo.Mixture, error) {
	model, compounds := thermo.Model(r.Model), r.Pool.Compounds
	if r.Solvent.Mixture == nil {
		return r.Options.Sizes.Mixture(model, compounds...)
	}
	size, err := r.Options.Sizes.Of(model, compounds[0])
	if err != nil {
		return nil, err
	}
	return r.Solvent.Mixture.WithSolute(compounds[0].Pure(), size), nil
}

// activityRegression returns the regression of an activity model, with a block of residuals for each kind among the
// request's sets. The objective has yet to give it starts and restraints; see objectiveSetup.
func (r *Request) activityRegression(liquid *fit.Liquid) (*fit.Regression, *vle.Failure) {
	if liquid.Stable == nil && r.evidence().TwoLiquids {
		liquid.AllowSplit()
	}

	regression := &fit.Regression{Form: liquid}
	var tooFew *vle.Failure
	for _, kind := range all {
		sets := ofKind(r.Sets(), kind)
		if len(sets) == 0 {
			continue
		}
		block, failure := kind.Block(objective.Named(r.Objective), liquid, sets)
		switch {
		case failure != nil && failure.Cause == vle.TooFewPoints:
			tooFew = failure
		case failure != nil:
			return nil, failure
		case len(block.Points) > 0:
			if r.restrained() {
				block.Weight = r.Options.Weight(kind.Name)
			}
			regression.Blocks = append(regression.Blocks, block)
		}
	}

	// Too few points of one kind are no failure as long as another kind has some.
	if tooFew != nil && !hasResiduals(regression) {
		return nil, tooFew
	}
	return regression, nil
}

// hasResiduals reports whether the objective can use any of a regression's points.
func hasResiduals(regression *fit.Regression) bool { return regression.Domain() != vle.Domain{} }

// objectiveSetup returns what the objective needs in order to finish a regression.
func (r *Request) objectiveSetup(regression *fit.Regression, liquid *fit.Liquid) objective.Setup {
	return objective.Setup{
		Regression: regression,
		Liquid:     liquid,
		Options:    r.Options,
		Estimate:   r.Pool.Known.Estimate,
		Evidence:   r.evidence(),
	}
}
