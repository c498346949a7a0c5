package library

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// DefaultPredictionKPa is the pressure of the measurements behind the published sets, and so the default for a prediction.
const DefaultPredictionKPa = 101.3

// isothermEndKPa is the default for the highest pressure of a predicted isotherm with CO2.
// It bounds the curve of a mixture that never becomes one phase.
const isothermEndKPa = 16000

// Predictions returns a pool, with no data, for each curve that the settings ask for.
// A solute that its set cannot predict gets a pool with a problem, which is placed in the named configuration file.
func (l *Library) Predictions(s *settings.Settings, earlier *Fitted, configuration string) ([]*vle.Pool, error) {
	var pools []*vle.Pool
	seenIDs := map[string]bool{}
	for _, request := range s.Predictions {
		if slices.Contains(cubic.Names(), cubic.Name(request.Set)) {
			isotherms, err := l.isotherms(&request, s.EOS)
			if err != nil {
				return nil, err
			}
			pools = append(pools, isotherms...)
			continue
		}
		mixtures, err := l.Mixtures(&request)
		if err != nil {
			return nil, err
		}
		for _, compounds := range mixtures {
			pool := &vle.Pool{Kind: kinds.Dilute, Compounds: earlier.Compounds(compounds)}
			m, err := l.Model(request.Set, pool.Compounds)
			if err != nil {
				problem := vle.Origin{File: configuration}.Problem(vle.Error, "no %s prediction: %v", request.Set, err)
				pool.Known.Problems = []vle.Problem{problem}
				pools = append(pools, pool)
				continue
			}
			m.Domain.TypicalPkPa = cmp.Or(request.PkPa, DefaultPredictionKPa)
			m.Identify()
			// Requests may overlap, and an id must stand for one fit.
			if seenIDs[m.ID] {
				continue
			}
			seenIDs[m.ID] = true
			pool.Known.Alternatives = []vle.Model{m}
			pools = append(pools, pool)
		}
	}
	return pools, nil
}

// isotherms returns a pool for each compound and temperature that a prediction with CO2 names.
func (l *Library) isotherms(request *settings.Prediction, options settings.EOS) ([]*vle.Pool, error) {
	if len(request.Compounds) == 0 || len(request.TK) == 0 || slices.Min(request.TK) <= 0 {
		return nil, fmt.Errorf("a prediction with %s needs compounds and T_K", request.Set)
	}
	var pools []*vle.Pool
	for _, name := range request.Compounds {
		for _, tK := range request.TK {
			pool, err := l.withCarbonDioxide(string(name), cubic.Name(request.Set), options)
			if err != nil {
				return nil, err
			}
			// With no data to follow, the curve is drawn over the model's domain.
			domain := vle.Domain{
				TK:   vle.Interval{Min: tK, Max: tK},
				PkPa: vle.Interval{Max: cmp.Or(request.PkPa, isothermEndKPa)},
			}
			for i := range pool.Known.Alternatives {
				pool.Known.Alternatives[i].Domain = domain
			}
			pools = append(pools, pool)
		}
	}
	return pools, nil
}

// Mixtures lists the mixtures that a prediction asks for, each as solute, light solvent and heavy solvent.
// A request without compounds asks for all the mixtures of its parameter set.
func (l *Library) Mixtures(request *settings.Prediction) ([][]*vle.Compound, error) {
	names := l.namesOfMixtures(request)
	if len(names) == 0 {
		return nil, fmt.Errorf("a prediction with %s needs compounds", request.Set)
	}
	mixtures := make([][]*vle.Compound, len(names))
	for i := range names {
		for _, name := range names[i] {
			c, err := l.Catalog.Resolve(string(name))
			if err != nil {
				return nil, err
			}
			mixtures[i] = append(mixtures[i], c)
		}
	}
	return mixtures, nil
}

// namesOfMixtures returns the names or CAS numbers of the three compounds of each mixture that is asked for.
func (l *Library) namesOfMixtures(request *settings.Prediction) [][]settings.Compound {
	inSet := lists.Filter(l.soluteModels, func(m vle.Model) bool { return m.ParameterSet == request.Set })
	if request.Compounds == nil {
		return lists.Map(inSet, func(m vle.Model) []settings.Compound { return casNumbers(m.Components) })
	}
	var solvent []settings.Compound
	switch {
	case request.Solvent != nil:
		solvent = request.Solvent
	case len(inSet) > 0:
		solvent = casNumbers(inSet[0].Components[1:])
	default: // a predictive model has no solvent of its own
		solvent = []settings.Compound{"ethanol", "water"}
	}
	return lists.Map(request.Compounds, func(solute settings.Compound) []settings.Compound {
		return append([]settings.Compound{solute}, solvent...)
	})
}

func casNumbers(components []vle.Component) []settings.Compound {
	return lists.Map(components, func(c vle.Component) settings.Compound { return settings.Compound(c.CAS) })
}
