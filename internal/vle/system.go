package vle

import (
	"slices"

	"congener/internal/lists"
	"congener/internal/thermo"
)

// System is a group of compounds with all its data sets, of whatever kinds. It is the unit of parallel work and of failure.
type System struct {
	Compounds []*Compound
	Sets      []*Dataset
}

// Pool is those sets of a system that are curated and fitted together. Its compounds are in the order of its models.
type Pool struct {
	// Kind is that of the pool's fits. Sets of other kinds may join them.
	Kind Kind
	// HighPressure means that the sets are for an equation of state.
	HighPressure bool
	Compounds    []*Compound
	Sets         []*Dataset
	// Guests are sets at high pressure that an activity model with the virial vapor can describe too, and so join this
	// pool's fits. They belong to the system's pool at high pressure, which curates them.
	Guests []*Dataset
	Known  Known
}

// Known is what the library and the earlier phases of a run know of a pool.
type Known struct {
	// Solvents holds, for three components, one set for each model that has any, the preferred one first.
	Solvents []Solvent
	// Alternatives are given models, which are compared with the data beside the pool's own fits.
	Alternatives []Model
	// Estimate is a group-contribution prediction; it may be nil.
	Estimate *thermo.Mixture
	// Binaries are the run's curated data of a trace solute with each component of its solvent.
	Binaries []Binary
	// Problems were met while all this was looked up.
	Problems []Problem
}

// Binary is a curated pool of two compounds, from an earlier phase of the run.
type Binary struct {
	Pool *Pool
	// Splits means that the pool's recommended fit has two liquids.
	Splits bool
}

// Solvent is a named parameter set for components 2 and 3. The zero value is none.
type Solvent struct {
	Name    string
	Mixture *thermo.Mixture
	// Recommended, if it is not nil, is a better fit of the same data, which the restrained fits take.
	Recommended *thermo.Mixture
}

// Solvent returns the solvent set for a model, or the zero value if there is none.
func (k *Known) Solvent(model thermo.Model) Solvent {
	for _, s := range k.Solvents {
		if s.Mixture.Liquid.Model == model {
			return s
		}
	}
	return Solvent{}
}

// ComponentsOf returns the names and identifiers of compounds.
func ComponentsOf(compounds []*Compound) []Component {
	return lists.Map(compounds, func(c *Compound) Component { return c.Component })
}

// Components returns the names and identifiers of the pool's compounds.
func (p *Pool) Components() []Component { return ComponentsOf(p.Compounds) }

// Reordered returns the same pool with its compounds listed in another order.
func (p *Pool) Reordered(compare func(a, b *Compound) int) *Pool {
	other := *p
	other.Compounds = slices.SortedStableFunc(slices.Values(p.Compounds), compare)
	return &other
}

// WithSets returns the same pool with other sets.
func (p *Pool) WithSets(sets []*Dataset) *Pool {
	other := *p
	other.Sets = sets
	return &other
}

// Clone returns a copy whose sets and points can be changed freely.
func (p *Pool) Clone() *Pool {
	sets := make([]*Dataset, len(p.Sets))
	for i, set := range p.Sets {
		copied := *set
		copied.Points = slices.Clone(set.Points)
		sets[i] = &copied
	}
	return p.WithSets(sets)
}

// Excluding returns the pool with every set that is still in use left out for a reason.
func (p *Pool) Excluding(reason string) *Pool {
	sets := slices.Clone(p.Sets)
	for i, set := range sets {
		if set.Excluded == "" {
			sets[i] = set.Excluding(reason)
		}
	}
	return p.WithSets(sets)
}

// Pure returns the compounds as the components of a mixture.
func (p *Pool) Pure() []thermo.Pure { return lists.Map(p.Compounds, (*Compound).Pure) }

// Used returns the sets that are not excluded.
func (p *Pool) Used() []*Dataset {
	return lists.Filter(p.Sets, func(d *Dataset) bool { return d.Excluded == "" })
}

// Problem returns a problem of the whole pool, placed at its first set.
func (p *Pool) Problem(severity Severity, format string, args ...any) Problem {
	var origin Origin
	if len(p.Sets) > 0 {
		origin = p.Sets[0].Origin
	}
	problem := origin.Problem(severity, format, args...)
	problem.Message = Names(p.Components()) + ": " + problem.Message
	return problem
}
