package library

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// highestKPa is where a predicted isotherm ends, unless the settings say otherwise.
const highestKPa = 16000

// Predictions returns a pool, with no data, for each curve that the settings ask for. Problems are placed in the named configuration.
func (l *Library) Predictions(s *settings.Settings, earlier *Fitted, configuration string) ([]*vle.Pool, error) {
	var pools []*vle.Pool
	seen := map[string]bool{}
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
				pool.Known.Problems = []vle.Problem{vle.Origin{File: configuration}.Problem(vle.Error, "no %s prediction: %v", request.Set, err)}
				pools = append(pools, pool)
				continue
			}
			m.Domain.TypicalPkPa = cmp.Or(request.PkPa, PapersKPa)
			m.Identify()
			if !seen[m.ID] {
				seen[m.ID] = true
				pool.Known.Alternatives = []vle.Model{m}
				pools = append(pools, pool)
			}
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
		for _, t := range request.TK {
			pool, err := l.withCarbonDioxide(string(name), cubic.Name(request.Set), options)
			if err != nil {
				return nil, err
			}
			for i := range pool.Known.Alternatives {
				pool.Known.Alternatives[i].Domain = vle.Domain{TK: vle.Interval{Min: t, Max: t}, PkPa: vle.Interval{Max: cmp.Or(request.PkPa, highestKPa)}}
			}
			pools = append(pools, pool)
		}
	}
	return pools, nil
}
