package pipeline

import (
	"cmp"
	"errors"
	"slices"

	"congener/internal/published"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

var errNotCovered = errors.New("not in the set")

// earlier is what the finished phases of a run hand on to the later ones.
type earlier struct {
	// measured holds the compounds whose vapor pressure is replaced by a fitted one, by CAS number.
	measured map[string]*vle.Compound
	// pooled holds the binary and ternary fits that a dilute system may build on, the recommended ones first.
	pooled []*vle.Fit
}

// learn takes note of a finished phase's fits.
func (p *plan) learn(system *vle.System, fits []*vle.Fit) {
	for _, fit := range fits {
		c := system.Compounds[0]
		switch {
		case !fit.PooledFit() || fit.Mixture == nil:
		case fit.Kind == vle.VaporPressure && prefersMeasured(&p.Method, c):
			replaced := *c
			replaced.Psat = &fit.Mixture.Pure[0].Psat
			p.measured[c.CAS] = &replaced
		case fit.Recommended:
			p.pooled = slices.Insert(p.pooled, 0, fit)
		default:
			p.pooled = append(p.pooled, fit)
		}
	}
}

func prefersMeasured(method *settings.Method, c *vle.Compound) bool {
	return c.Psat == nil || method.VaporPressure.PreferMeasured || slices.Contains(method.VaporPressure.PreferMeasuredFor, settings.Compound(c.CAS))
}

// fitted returns this run's pooled mixture of the compounds, in their order, or nil.
func (e *earlier) fitted(model thermo.Model, compounds ...*vle.Compound) *thermo.Mixture {
	for _, fit := range e.pooled {
		var order []int
		for _, c := range compounds {
			order = append(order, slices.IndexFunc(fit.Components, func(o vle.Component) bool { return o.CAS == c.CAS }))
		}
		if fit.Name == string(model) && fit.Kind != vle.Dilute && len(fit.Components) == len(order) && !slices.Contains(order, -1) {
			return fit.Mixture.Select(order...)
		}
	}
	return nil
}

// newJob gathers everything that a system's results depend on.
func (p *plan) newJob(system *vle.System) *job {
	system = system.Reordered(func(_, _ *vle.Compound) int { return 0 })
	for i, c := range system.Compounds {
		system.Compounds[i] = cmp.Or(p.measured[c.CAS], c)
	}
	j := &job{System: system, Method: &p.Method}
	if len(system.Compounds) == vle.MaxComponents && !system.HighPressure {
		p.chooseSolvents(j)
	}
	if system.HighPressure && system.Kind == vle.Binary {
		j.System = gasFirst(system)
		p.chooseEquations(j, p.EquationsOfState())
	}
	if system.Kind == vle.Dilute {
		p.chooseRivals(j)
	}
	return j
}

// chooseSolvents gives a job one solvent set for each model: those named in the settings, else
// the first that suits, else the pair that this run has fitted to binary data.
func (p *plan) chooseSolvents(j *job) {
	rank := func(name string) int { return slices.Index(append(slices.Clone(p.UseSolvents), name), name) }
	candidates := slices.Clone(p.solvents)
	solventOnly := j.System.Compounds[1:]
	if j.System.Kind == vle.Dilute || slices.Contains(p.UseSolvents, vle.Fitted) {
		for _, model := range thermo.Models() {
			if m := p.fitted(model, solventOnly...); m != nil {
				candidates = append(candidates, published.Solvent{Name: vle.Fitted, Compounds: [2]*vle.Compound(solventOnly), Mixture: m})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b published.Solvent) int { return rank(a.Name) - rank(b.Name) })
	for _, s := range candidates {
		place := func(c *vle.Compound) int {
			return slices.IndexFunc(s.Compounds[:], func(o *vle.Compound) bool { return o.CAS == c.CAS })
		}
		// In this order the solute comes first, and then the set's two compounds.
		ordered := j.System.Reordered(func(a, b *vle.Compound) int { return place(a) - place(b) })
		if place(ordered.Compounds[1]) != 0 || j.solvent(s.Mixture.Liquid.Model) != nil {
			continue
		}
		if j.System.Kind == vle.Ternary && j.Solvents == nil {
			j.System = ordered
		}
		if ordered.Compounds[0] == j.System.Compounds[0] {
			s.Mixture = s.Mixture.Select(place(j.System.Compounds[1]), place(j.System.Compounds[2]))
			j.Solvents = append(j.Solvents, namedSolvent{s.Name, s.Mixture})
		}
	}
	if slices.Contains(p.UseSolvents, vle.Fitted) && j.System.Kind == vle.Dilute && !slices.ContainsFunc(j.Solvents, func(s namedSolvent) bool { return s.Name == vle.Fitted }) {
		j.Solvents = nil
		j.Notes = append(j.Notes, j.System.Problem(vle.Error, "the solvent is to be fitted, but this run has no fit of binary data for it"))
	}
}

// chooseRivals gives a dilute job the parameter sets to score beside its own fit.
func (p *plan) chooseRivals(j *job) {
	compounds := j.System.Compounds
	if m, err := p.catalog.Predictive(thermo.UNIFACDortmund, compounds...); err == nil {
		j.Estimate = m
	} else if m, err := p.catalog.Predictive(thermo.UNIFAC, compounds...); err == nil {
		j.Estimate = m
	}
	for _, set := range p.setNames() {
		asked := slices.Contains(p.Models, set)
		if !asked && len(p.Compare) > 0 && !slices.Contains(p.Compare, set) {
			continue
		}
		switch m, err := p.model(set, compounds); {
		case err == nil:
			j.Rivals = append(j.Rivals, m)
		case asked:
			j.Notes = append(j.Notes, j.System.Problem(vle.Error, "no %s prediction: %v", set, err))
		case !errors.Is(err, errNotCovered):
			j.Notes = append(j.Notes, j.System.Problem(vle.Info, "no %s prediction: %v", set, err))
		}
	}
	for _, model := range thermo.Models() {
		rival := vle.Model{Kind: vle.Dilute, Components: j.System.Components(), Name: string(model)}
		rival.Mixture, rival.ParameterSet = p.fromBinaries(model, compounds, j.solvent(model)), "fitted-binary"
		if rival.Mixture != nil {
			j.Rivals = append(j.Rivals, rival)
		}
		rival.Mixture, rival.ParameterSet = p.fitted(model, compounds...), "fitted-ternary"
		if rival.Mixture != nil {
			j.Rivals = append(j.Rivals, rival)
		}
	}
}

// fromBinaries puts together this run's fits of the solute with each component of the solvent, as the Review's NRTL-B does. It returns nil if one is missing.
func (e *earlier) fromBinaries(model thermo.Model, compounds []*vle.Compound, solvent *thermo.Mixture) *thermo.Mixture {
	var m *thermo.Mixture
	for j := 1; j < len(compounds) && solvent != nil; j++ {
		pair := e.fitted(model, compounds[0], compounds[j])
		if pair == nil {
			return nil
		}
		var size thermo.Size
		if pair.Liquid.Sizes != nil {
			// Energies hold only with the sizes that they were fitted with.
			size = pair.Liquid.Sizes[0]
			if pair.Liquid.Sizes[1] != solvent.Liquid.Sizes[j-1] {
				return nil
			}
		}
		if m == nil {
			m = solvent.WithSolute(pair.Pure[0], size)
		}
		m.Liquid.Pairs[0][j], m.Liquid.Pairs[j][0] = pair.Liquid.Pairs[0][1], pair.Liquid.Pairs[1][0]
	}
	return m
}

// predictionJobs makes a job, with no data, of each mixture that the settings ask to predict.
func (p *plan) predictionJobs() ([]*job, error) {
	var jobs []*job
	seen := map[string]bool{}
	for _, request := range p.Predictions {
		if model := cubic.Name(request.Set); slices.Contains(cubic.Names(), model) {
			isotherms, err := p.predictedIsotherms(model, request.Compounds, request.TK, cmp.Or(request.PkPa, highestKPa))
			jobs = append(jobs, isotherms...)
			if err != nil {
				return nil, err
			}
			continue
		}
		mixtures, err := p.compoundsOf(&request)
		if err != nil {
			return nil, usageError{err}
		}
		for _, compounds := range mixtures {
			for i, c := range compounds {
				compounds[i] = cmp.Or(p.measured[c.CAS], c)
			}
			j := &job{System: &vle.System{Kind: vle.Dilute, Compounds: compounds}, Method: &p.Method}
			if m, err := p.model(request.Set, compounds); err != nil {
				j.Notes = []vle.Problem{vle.Origin{File: p.configuration}.Problem(vle.Error, "no %s prediction: %v", request.Set, err)}
			} else {
				m.Domain.TypicalPkPa = cmp.Or(request.PkPa, papersKPa)
				m.Identify()
				if seen[m.ID] {
					continue
				}
				j.Rivals, seen[m.ID] = []vle.Model{m}, true
			}
			jobs = append(jobs, j)
		}
	}
	return jobs, nil
}
