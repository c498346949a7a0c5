package library

import (
	"cmp"
	"slices"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Fitted is what the finished fits of a run offer to later ones. The zero value is empty.
type Fitted struct {
	// measured holds the compounds whose vapor pressure is replaced by a fitted one, by CAS number.
	measured map[string]*vle.Compound
	// mixtures holds the pooled binary and ternary fits.
	mixtures []*vle.Fit
	// binaries holds the curated data that may join the fit of a trace solute.
	binaries []vle.Binary
}

// Add takes in those fits of a system that others can build on.
func (f *Fitted) Add(compounds []*vle.Compound, fits []*vle.Fit, method *settings.Method) {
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
			if !slices.Contains(equation.Pure(), nil) {
				f.mixtures = append(f.mixtures, fit)
			}
		}
	}
}

// AddPool takes in a curated pool, with the fits of its system. A solute's fit has the still's vapor, so sets that need a real one stay out.
func (f *Fitted) AddPool(pool *vle.Pool, fits []*vle.Fit, method *settings.Method) {
	if pool.Kind != kinds.Binary || pool.HighPressure {
		return
	}
	sets := slices.DeleteFunc(pool.Used(), func(set *vle.Dataset) bool {
		return slices.ContainsFunc(set.Points, func(p vle.Point) bool {
			return p.Status == vle.Accepted && p.Stated.Phenomenon.HasVapor() && p.PkPa.V > method.Virial.AboveKPa
		})
	})
	if len(sets) > 0 {
		splits := slices.ContainsFunc(fits, func(fit *vle.Fit) bool { return fit.Recommended && fit.Has(vle.FlagLiquidSplit) })
		f.binaries = append(f.binaries, vle.Binary{Pool: &vle.Pool{Kind: pool.Kind, Compounds: pool.Compounds, Sets: sets}, Splits: splits})
	}
}

// binariesOf returns the data of a trace solute with each component of its solvent.
func (f *Fitted) binariesOf(compounds []*vle.Compound) (binaries []vle.Binary) {
	for _, solvent := range compounds[1:] {
		for _, b := range f.binaries {
			if own := b.Pool.Components(); slices.Contains(own, compounds[0].Component) && slices.Contains(own, solvent.Component) {
				binaries = append(binaries, b)
			}
		}
	}
	return binaries
}

func (f *Fitted) replaceVaporPressure(c vle.Compound, equation thermo.VaporPressure) {
	if f.measured == nil {
		f.measured = map[string]*vle.Compound{}
	}
	equation.Confined = c.Unlisted
	c.Psat = &equation
	f.measured[c.CAS] = &c
}

// Compounds returns the compounds with the vapor pressures that the run uses.
func (f *Fitted) Compounds(compounds []*vle.Compound) []*vle.Compound {
	used := make([]*vle.Compound, len(compounds))
	for i, c := range compounds {
		used[i] = cmp.Or(f.measured[c.CAS], c)
	}
	return used
}

// mixture returns the run's pooled fit of the compounds by one of the papers' objectives, on which those
// objectives build in their turn; if there is no sound one, the recommended fit. It is nil if there is none.
func (f *Fitted) mixture(model thermo.Model, compounds ...*vle.Compound) *thermo.Mixture {
	byPapers := f.find(model, compounds, func(fit *vle.Fit) bool { return !fit.Restrained && fit.Sound() })
	return cmp.Or(byPapers, f.recommended(model, compounds...))
}

// recommended returns the best of the run's pooled fits of the compounds with a model, or nil.
func (f *Fitted) recommended(model thermo.Model, compounds ...*vle.Compound) *thermo.Mixture {
	return f.find(model, compounds, func(fit *vle.Fit) bool { return fit.BestOfModel })
}

// find returns the first fit that suits, with the compounds in the given order.
func (f *Fitted) find(model thermo.Model, compounds []*vle.Compound, suits func(*vle.Fit) bool) *thermo.Mixture {
	for _, fit := range f.mixtures {
		if fit.Name != string(model) || len(fit.Components) != len(compounds) || !suits(fit) {
			continue
		}
		var order []int
		for _, c := range compounds {
			order = append(order, slices.IndexFunc(fit.Components, func(o vle.Component) bool { return o.CAS == c.CAS }))
		}
		if !slices.Contains(order, -1) {
			return fit.Mixture().Select(order...)
		}
	}
	return nil
}

// fromBinaries puts together the fits of the solute with each component of the solvent, as in the set
// NRTL-B of Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857. It returns nil if one is missing,
// or if any holds only with a virial vapor.
func (f *Fitted) fromBinaries(model thermo.Model, compounds []*vle.Compound, solvent *thermo.Mixture) *thermo.Mixture {
	if solvent == nil || solvent.Virial != nil {
		return nil
	}
	var m *thermo.Mixture
	for j := 1; j < len(compounds); j++ {
		pair := f.mixture(model, compounds[0], compounds[j])
		if pair == nil || pair.Virial != nil {
			return nil
		}
		var size thermo.Size
		if pair.Liquid.Sizes != nil {
			// Energies hold only with the sizes that they were fitted with.
			if pair.Liquid.Sizes[1] != solvent.Liquid.Sizes[j-1] {
				return nil
			}
			size = pair.Liquid.Sizes[0]
		}
		if m == nil {
			m = solvent.WithSolute(pair.Pure[0], size)
		}
		m.Liquid.Pairs[0][j], m.Liquid.Pairs[j][0] = pair.Liquid.Pairs[0][1], pair.Liquid.Pairs[1][0]
	}
	return m
}

// WithAlternatives returns a trace solute's pool with the models that these fits make for it, from binary and from ternary data.
func (f *Fitted) WithAlternatives(pool *vle.Pool) *vle.Pool {
	if !kinds.Of(pool.Kind).Trace || len(pool.Sets) == 0 {
		return pool
	}
	other := *pool
	add := func(set string, m *thermo.Mixture) {
		if m != nil {
			other.Known.Alternatives = append(slices.Clip(other.Known.Alternatives), vle.Model{
				Kind: pool.Kind, Components: pool.Components(), Name: string(m.Liquid.Model), ParameterSet: set, Equation: vle.Activity{Mixture: m},
			})
		}
	}
	for _, model := range thermo.Models() {
		add(vle.FromBinaries, f.fromBinaries(model, pool.Compounds, pool.Known.Solvent(model).Mixture))
		add("fitted-ternary", f.mixture(model, pool.Compounds...))
	}
	return &other
}
