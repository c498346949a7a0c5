package library

import (
	"slices"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// fromTernary names the parameter set of a trace solute that is taken from this run's fit of concentrated ternary data.
const fromTernary = "fitted-ternary"

// Fitted is what the finished fits of a run offer to later ones. The zero value is empty.
type Fitted struct {
	// withMeasuredPsat holds the compounds whose vapor pressure is replaced by a fitted one, by CAS number.
	withMeasuredPsat map[string]*vle.Compound
	// activityFits holds the pooled fits of binaries and concentrated ternaries.
	activityFits []*vle.Fit
	// binaries holds the curated data that may join the fit of a trace solute.
	binaries []vle.Binary
	// late holds the compounds of each system that would have offered something, had its fit ended in time.
	late [][]vle.Component
}

// Add takes in those fits of a system that later fits can build on: vapor pressures, and activity models of concentrated data.
func (f *Fitted) Add(compounds []*vle.Compound, fits []*vle.Fit, method *settings.Method) {
	f.noteLateFits(compounds, fits, method)
	for _, fit := range fits {
		if !fit.PooledFit() || kinds.Of(fit.Kind).Trace {
			continue
		}
		switch equation := fit.Equation.(type) {
		case vle.Saturation:
			if method.PrefersMeasured(compounds[0]) {
				f.replaceVaporPressure(*compounds[0], equation.Psat)
			}
		case vle.Activity:
			// A fit of enthalpies or tie lines may lack a vapor pressure, and then gives no bubble point.
			lacksVaporPressure := slices.Contains(equation.Pure(), nil)
			if !lacksVaporPressure {
				f.activityFits = append(f.activityFits, fit)
			}
		}
	}
}

func (f *Fitted) replaceVaporPressure(c vle.Compound, equation thermo.VaporPressure) {
	if f.withMeasuredPsat == nil {
		f.withMeasuredPsat = map[string]*vle.Compound{}
	}
	// Nothing but the input is known of an unlisted compound, so its equation may not be used far from the data.
	equation.Confined = c.Unlisted
	c.Psat = &equation
	f.withMeasuredPsat[c.CAS] = &c
}

// Compounds returns the compounds with the vapor pressures that the run uses.
func (f *Fitted) Compounds(compounds []*vle.Compound) []*vle.Compound {
	return lists.Map(compounds, func(c *vle.Compound) *vle.Compound {
		if measured := f.withMeasuredPsat[c.CAS]; measured != nil {
			return measured
		}
		return c
	})
}

// AddBinaryData keeps the curated data of a binary at low pressure, which may later join the fit of a trace solute.
// The fits are those of the pool's system. Any other pool is ignored.
func (f *Fitted) AddBinaryData(pool *vle.Pool, fits []*vle.Fit, method *settings.Method) {
	if pool.Kind != kinds.Binary || pool.HighPressure {
		return
	}
	// The fit of a trace solute has no virial vapor, so sets that need one stay out.
	sets := lists.Filter(pool.Used(), func(set *vle.Dataset) bool { return !hasVaporAbove(set, method.Virial.AboveKPa) })
	if len(sets) == 0 {
		return
	}
	splits := slices.ContainsFunc(fits, func(fit *vle.Fit) bool { return fit.Recommended && fit.Has(vle.FlagLiquidSplit) })
	f.binaries = append(f.binaries, vle.Binary{
		Pool:   &vle.Pool{Kind: pool.Kind, Compounds: pool.Compounds, Sets: sets},
		Splits: splits,
	})
}

// hasVaporAbove reports whether any accepted point of a set has a vapor at more than that pressure.
func hasVaporAbove(set *vle.Dataset, limitKPa float64) bool {
	return slices.ContainsFunc(set.Points, func(p vle.Point) bool {
		return p.Status == vle.Accepted && p.Stated.Phenomenon.HasVapor() && p.PkPa.V > limitKPa
	})
}

// binariesOf returns the data of a trace solute, which is the first compound, with each component of its solvent.
func (f *Fitted) binariesOf(compounds []*vle.Compound) []vle.Binary {
	var binaries []vle.Binary
	solute := compounds[0]
	for _, solvent := range compounds[1:] {
		for _, binary := range f.binaries {
			pair := binary.Pool.Components()
			if slices.Contains(pair, solute.Component) && slices.Contains(pair, solvent.Component) {
				binaries = append(binaries, binary)
			}
		}
	}
	return binaries
}

// solventSets returns the run's fits of a pair as solvent sets, one for each model that has any.
func (f *Fitted) solventSets(pair [2]*vle.Compound) []solventSet {
	var sets []solventSet
	for _, model := range thermo.Models() {
		if m := f.mixture(model, pair[:]...); m != nil {
			sets = append(sets, solventSet{name: vle.Fitted, compounds: pair, mixture: m, recommended: f.bestOfModel(model, pair[:]...)})
		}
	}
	return sets
}

// mixture returns the run's fit of the compounds with a model, or nil if there is none.
// The papers' objectives, which have no restraints, build on each other. So a sound fit without restraints is taken
// if there is one, and else the model's best fit.
func (f *Fitted) mixture(model thermo.Model, compounds ...*vle.Compound) *thermo.Mixture {
	isUnrestrainedAndSound := func(fit *vle.Fit) bool { return !fit.Restrained && fit.Sound() }
	if m := f.find(model, compounds, isUnrestrainedAndSound); m != nil {
		return m
	}
	return f.bestOfModel(model, compounds...)
}

// bestOfModel returns the best of the run's fits of the compounds with a model, or nil.
func (f *Fitted) bestOfModel(model thermo.Model, compounds ...*vle.Compound) *thermo.Mixture {
	return f.find(model, compounds, func(fit *vle.Fit) bool { return fit.BestOfModel })
}

// find returns the first fit of exactly these compounds that suits, with the compounds in the given order; or nil.
func (f *Fitted) find(model thermo.Model, compounds []*vle.Compound, suits func(*vle.Fit) bool) *thermo.Mixture {
	for _, fit := range f.activityFits {
		if fit.Name == string(model) && describes(&fit.Model, compounds) && suits(fit) {
			order := lists.Map(compounds, func(c *vle.Compound) int { return fit.Index(c.CAS) })
			return fit.Mixture().Select(order...)
		}
	}
	return nil
}

// fromBinaries puts together the fits of the solute with each component of the solvent, as in the set NRTL-B of
// Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857. It returns nil if the solvent or a fit is missing,
// or if their parameters do not hold together.
func (f *Fitted) fromBinaries(model thermo.Model, compounds []*vle.Compound, solvent *thermo.Mixture) *thermo.Mixture {
	// The ternary has no virial vapor, and energies hold only with the vapor that they were fitted with.
	if solvent == nil || solvent.Virial != nil {
		return nil
	}
	var ternary *thermo.Mixture
	for j := 1; j < len(compounds); j++ {
		binary := f.mixture(model, compounds[0], compounds[j])
		if binary == nil || binary.Virial != nil {
			return nil
		}
		var soluteSize thermo.Size
		if sizes := binary.Liquid.Sizes; sizes != nil {
			// Likewise, energies hold only with the sizes that they were fitted with.
			if sizes[1] != solvent.Liquid.Sizes[j-1] {
				return nil
			}
			soluteSize = sizes[0]
		}
		if ternary == nil {
			ternary = solvent.WithSolute(binary.Pure[0], soluteSize)
		}
		ternary.Liquid.Pairs[0][j] = binary.Liquid.Pairs[0][1]
		ternary.Liquid.Pairs[j][0] = binary.Liquid.Pairs[1][0]
	}
	return ternary
}

// WithAlternatives returns a trace solute's pool with the models that follow from the run's fits of its two binaries
// and of its concentrated ternary. Any other pool, or one without data, comes back as it is.
func (f *Fitted) WithAlternatives(pool *vle.Pool) *vle.Pool {
	if !kinds.Of(pool.Kind).Trace || len(pool.Sets) == 0 {
		return pool
	}
	result := *pool
	add := func(set string, m *thermo.Mixture) {
		if m == nil {
			return
		}
		// Clip makes append copy the list, which the given pool shares.
		result.Known.Alternatives = append(slices.Clip(result.Known.Alternatives), vle.Model{
			Kind:         pool.Kind,
			Components:   pool.Components(),
			Name:         string(m.Liquid.Model),
			ParameterSet: set,
			Equation:     vle.Activity{Mixture: m},
		})
	}
	for _, model := range thermo.Models() {
		add(vle.FromBinaries, f.fromBinaries(model, pool.Compounds, pool.Known.Solvent(model).Mixture))
		add(fromTernary, f.mixture(model, pool.Compounds...))
	}
	return &result
}
