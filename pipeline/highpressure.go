package pipeline

import (
	"reflect"
	"slices"

	"congener/internal/catalog"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/stages/regress"
)

// highestKPa is where a predicted isotherm ends, unless the settings say otherwise.
const highestKPa = 16000

// gasFirst puts CO2, or else the lighter component, first.
func gasFirst(system *vle.System) *vle.System {
	place := func(c *vle.Compound) int { return -slices.Index([]string{vle.CarbonDioxideCAS}, c.CAS) }
	return system.Reordered(vle.ByVolatility).Reordered(func(a, b *vle.Compound) int { return place(a) - place(b) })
}

// equationOfState returns a model of a binary, with its cautions.
func (p *plan) equationOfState(model cubic.Name, set string, compounds []*vle.Compound) (vle.Model, error) {
	m := vle.Model{Kind: vle.Binary, Components: (&vle.System{Compounds: compounds}).Components(), Name: string(model), ParameterSet: set, Family: compounds[1].Family}
	var err error
	m.Cubic, m.Cautions, err = p.catalog.EquationOfState(model, set, p.EOS.UsualCO2, compounds...)
	m.Flag(vle.FlagSuspect, m.Cautions != nil)
	return m, err
}

// chooseEquations gives a job each model with its published parameters, and with each other set that differs for this system.
func (p *plan) chooseEquations(j *job, models []cubic.Name) {
	for _, model := range models {
		var first *cubic.Predictive
		for _, set := range []string{catalog.Published, catalog.Revised, catalog.Refitted} {
			m, err := p.equationOfState(model, set, j.System.Compounds)
			if err != nil && set == catalog.Published {
				j.Notes = append(j.Notes, j.System.Problem(vle.Error, "no %s prediction: %v", model, err))
			}
			if err != nil || reflect.DeepEqual(m.Cubic, first) || set == catalog.Refitted && len(p.EOS.Refit) > 0 {
				continue
			}
			j.Rivals = append(j.Rivals, m)
			if first == nil {
				first = m.Cubic
			}
		}
	}
}

func (j *job) highPressure() {
	if j.System.Kind != vle.Binary {
		j.report(j.System.Exclude("at high pressure, only binaries can be modeled"))
		return
	}
	if len(j.System.Sets) > 0 && !j.hasSetsInUse() {
		return
	}
	for _, model := range j.Rivals {
		fit := regress.Flash(j.System, model)
		j.found.Fits = append(j.found.Fits, fit)
		if fit.Failure != "" {
			j.report(j.System.Problem(vle.Error, "no %s prediction: %s", fit.Name, fit.Failure))
		}
		for _, caution := range fit.Cautions {
			j.report(j.System.Problem(vle.Warning, "%s: %s", fit.Name, caution))
		}
	}
	j.excludeIfUnfitted()
}

// predictedIsotherms makes a job, with no data, for each compound and temperature that a prediction with CO2 names.
func (p *plan) predictedIsotherms(model cubic.Name, names []settings.Compound, temperatures []float64, topKPa float64) ([]*job, error) {
	if len(names) == 0 || len(temperatures) == 0 || slices.Min(temperatures) <= 0 {
		return nil, usage("a prediction with %s needs compounds and T_K", model)
	}
	var jobs []*job
	for _, name := range names {
		compounds, err := p.withCarbonDioxide(string(name))
		if err != nil {
			return nil, usageError{err}
		}
		for _, t := range temperatures {
			j := &job{System: &vle.System{Kind: vle.Binary, HighPressure: true, Compounds: compounds}, Method: &p.Method}
			p.chooseEquations(j, []cubic.Name{model})
			for i := range j.Rivals {
				j.Rivals[i].Domain = vle.Domain{TK: vle.Interval{Min: t, Max: t}, PkPa: vle.Interval{Max: topKPa}}
			}
			jobs = append(jobs, j)
		}
	}
	return jobs, nil
}

func (p *plan) withCarbonDioxide(name string) ([]*vle.Compound, error) {
	gas, err := p.catalog.Resolve(vle.CarbonDioxideCAS)
	if err != nil {
		return nil, err
	}
	c, err := p.catalog.Resolve(name)
	if c == gas {
		return nil, usage("name the compound that is mixed with CO2")
	}
	return []*vle.Compound{gas, c}, err
}
