package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"congener/internal/catalog"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/outputs"
)

// predictTieLines writes the phases of CO2 and each compound at each T and P.
func (p *plan) predictTieLines(q *Question, w io.Writer) error {
	if len(q.Compounds) == 0 || len(q.PkPa) == 0 || len(q.TK) == 0 || !(slices.Min(slices.Concat(q.TK, q.PkPa)) > 0) {
		return usage("a prediction with CO2 needs a compound, --temperature and --pressure")
	}
	models, err := p.gasModels(q)
	if err != nil {
		return usageError{err}
	}
	var rows []vle.TieLine
	for i := range models {
		for _, t := range q.TK {
			e, err := models[i].Cubic.At(t)
			if err != nil {
				return fmt.Errorf("%s: %w", vle.Names(models[i].Components), err)
			}
			flasher := cubic.NewFlasher(e)
			for _, pressure := range q.PkPa {
				row := vle.TieLine{Model: &models[i], TK: t, PkPa: pressure}
				ties := flasher.TieLines(1000 * pressure)
				if ties == nil {
					rows = append(rows, row)
				}
				for _, tie := range ties {
					row.X1, row.Y1 = vle.Some(tie.X[0]), vle.Some(tie.Y[0])
					rows = append(rows, row)
				}
			}
		}
	}
	return outputs.WriteTieLines(w, rows, q.Format)
}

func (p *plan) gasModels(q *Question) ([]vle.Model, error) {
	if slices.Contains(cubic.Names(), cubic.Name(q.Set)) && q.Model == "" {
		q.Model, q.Set = q.Set, ""
	}
	if q.Results != "" {
		return p.storedModels(q, func(m *vle.Model) (vle.Component, bool) { return m.Components[len(m.Components)-1], m.Cubic != nil })
	}
	model, errModel := settings.Choose("model", []cubic.Name{cmp.Or(cubic.Name(q.Model), cubic.PSRK)}, cubic.Names())
	set, errSet := settings.Choose("parameter set", []string{cmp.Or(q.Set, catalog.Published)}, []string{catalog.Published, catalog.Revised, catalog.Refitted})
	if err := errors.Join(errModel, errSet); err != nil {
		return nil, err
	}
	var models []vle.Model
	for _, name := range q.Compounds {
		compounds, err := p.withCarbonDioxide(name)
		if err != nil {
			return nil, err
		}
		j := &job{System: &vle.System{Compounds: compounds}}
		p.chooseEquations(j, model)
		i := slices.IndexFunc(j.Rivals, func(m vle.Model) bool { return m.ParameterSet == set[0] })
		if j.Notes != nil {
			return nil, errors.New(j.Notes[0].Message)
		} else if i < 0 {
			return nil, fmt.Errorf("%s has no %s parameters for %s", model[0], set[0], compounds[1].Name)
		}
		models = append(models, j.Rivals[i])
	}
	return models, nil
}
