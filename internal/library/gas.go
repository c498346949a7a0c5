package library

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// gasFirst returns a binary pool with CO2, or else the more volatile compound, as component 1.
func gasFirst(pool *vle.Pool) *vle.Pool {
	return pool.Reordered(func(a, b *vle.Compound) int {
		switch {
		case a.CAS == vle.CarbonDioxideCAS:
			return -1
		case b.CAS == vle.CarbonDioxideCAS:
			return 1
		}
		return vle.ByVolatility(a, b)
	})
}

// equationsOfState returns, as the alternatives of a binary, each model with its published group parameters,
// and with each further set of them that differs for this binary.
func (l *Library) equationsOfState(pool *vle.Pool, models []cubic.Name, options settings.EOS) vle.Known {
	sets := []string{catalog.Published, catalog.Revised}
	// A run that refits the groups makes its own set of this name.
	if len(options.Refit) == 0 {
		sets = append(sets, catalog.Refitted)
	}
	var known vle.Known
	for _, model := range models {
		var first *cubic.Binary
		for _, set := range sets {
			equation, cautions, err := l.Catalog.EquationOfState(model, set, options.UsualCO2, pool.Compounds...)
			if err != nil {
				// The further sets lie over the published one, so that they would only repeat its error.
				if set == catalog.Published {
					known.Problems = append(known.Problems, pool.Problem(vle.Error, "no %s prediction: %v", model, err))
				}
				continue
			}
			if first == nil {
				first = equation
			} else if reflect.DeepEqual(equation, first) {
				continue // this set changes no group of this binary
			}
			m := vle.Model{
				Kind:         kinds.Binary,
				Components:   pool.Components(),
				Name:         string(model),
				ParameterSet: set,
				Cautions:     cautions,
				Equation:     vle.EquationOfState{Cubic: equation, Family: pool.Compounds[1].Family},
			}
			m.Flag(vle.FlagSuspect, cautions != nil)
			known.Alternatives = append(known.Alternatives, m)
		}
	}
	return known
}

// withCarbonDioxide returns a pool, with no data, of CO2 and the named compound. Its alternatives are those of one model.
func (l *Library) withCarbonDioxide(name string, model cubic.Name, options settings.EOS) (*vle.Pool, error) {
	gas, err := l.Catalog.Resolve(vle.CarbonDioxideCAS)
	if err != nil {
		return nil, err
	}
	c, err := l.Catalog.Resolve(name)
	if err != nil {
		return nil, err
	}
	if c == gas {
		return nil, errors.New("name the compound that is mixed with CO2")
	}
	pool := &vle.Pool{Kind: kinds.Binary, HighPressure: true, Compounds: []*vle.Compound{gas, c}}
	pool.Known = l.equationsOfState(pool, []cubic.Name{model}, options)
	return pool, nil
}

// GasModel returns an equation of state of CO2 and the named compound, with one set of group parameters.
// A set that is the same as the published one for this binary counts as missing.
func (l *Library) GasModel(name string, model cubic.Name, set string) (vle.Model, error) {
	pool, err := l.withCarbonDioxide(name, model, settings.EOS{})
	if err != nil {
		return vle.Model{}, err
	}
	if problems := pool.Known.Problems; problems != nil {
		return vle.Model{}, errors.New(problems[0].Message)
	}
	i := slices.IndexFunc(pool.Known.Alternatives, func(m vle.Model) bool { return m.ParameterSet == set })
	if i < 0 {
		return vle.Model{}, fmt.Errorf("%s has no %s parameters for %s", model, set, pool.Compounds[1].Name)
	}
	return pool.Known.Alternatives[i], nil
}
