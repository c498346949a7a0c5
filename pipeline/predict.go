package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"congener/internal/settings"
	"congener/internal/vle"
	"congener/outputs"
)

const defaultGrid = 11

// Question says what to predict, and from which parameters.
type Question struct {
	Compounds []string
	// Results is a results folder, and Set a parameter set or a predictive model. With both, Set chooses among the folder's.
	Results, Set string
	// Model and FitID choose another fit of a results folder than the recommended one.
	Model, FitID string
	// X2 and W2 are mole and mass fractions of the light solvent; without either, Grid is a number of even steps in x2.
	X2, W2 []float64
	Grid   int
	// TK asks for the phases of each compound with CO2, at each of the pressures.
	TK, PkPa []float64
	// Format is "table", "csv" or "json".
	Format string

	Catalogs, ParameterSets, Solvent []string
}

// Predict writes the volatilities of trace solutes over a boiling solvent, or the phases of compounds with CO2.
func Predict(q Question, w io.Writer) error {
	p, err := newPlan(&Options{Catalogs: q.Catalogs, ParameterSets: q.ParameterSets, withoutInput: true})
	if err != nil {
		return err
	}
	if q.TK != nil {
		return p.predictTieLines(&q, w)
	}
	if q.Results == "" && q.Set == "" {
		q.Results = defaultOut
	}
	var models []vle.Model
	if q.Results != "" {
		models, err = p.storedModels(&q, func(m *vle.Model) (vle.Component, bool) { return m.Components[0], m.Kind == vle.Dilute })
	} else {
		models, err = p.publishedModels(&q)
	}
	if err != nil {
		return usageError{err}
	}
	var rows []vle.Prediction
	for i := range models {
		compositions, err := p.compositions(&q, &models[i])
		if err != nil {
			return usageError{err}
		}
		pressures := q.PkPa
		if pressures == nil {
			pressures = []float64{cmp.Or(models[i].Domain.TypicalPkPa, papersKPa)}
		}
		for _, pressure := range pressures {
			for _, row := range compositions {
				row.Volatility, err = row.Model.Volatility(pressure, row.X2)
				if err != nil {
					return fmt.Errorf("%s: %w", vle.Names(row.Model.Components), err)
				}
				rows = append(rows, row.WithCautions())
			}
		}
	}
	return outputs.WritePredictions(w, rows, q.Format)
}

func (p *plan) publishedModels(q *Question) ([]vle.Model, error) {
	set, err := settings.Choose("parameter set", []string{q.Set}, p.setNames())
	if err != nil {
		return nil, err
	}
	request := settings.Prediction{Set: set[0]}
	for _, name := range q.Compounds {
		request.Compounds = append(request.Compounds, settings.Compound(name))
	}
	for _, name := range p.rejoin(q.Solvent) {
		request.Solvent = append(request.Solvent, settings.Compound(name))
	}
	if len(request.Solvent) != 0 && len(request.Solvent) != 2 {
		return nil, errors.New("a solvent is two compounds, the lighter first")
	}
	mixtures, err := p.compoundsOf(&request)
	var models []vle.Model
	for _, compounds := range mixtures {
		m, err := p.model(request.Set, compounds)
		if err != nil {
			return nil, err
		}
		models = append(models, m)
	}
	return models, err
}

// storedModels takes from a results folder the recommended model of each solute, or those that the question chooses.
// subject returns the compound by which a model is asked for, and whether the model is of the right kind.
func (p *plan) storedModels(q *Question, subject func(*vle.Model) (vle.Component, bool)) ([]vle.Model, error) {
	stored, err := readModels(q.Results)
	if err != nil {
		return nil, err
	}
	stored = slices.DeleteFunc(stored, func(m vle.Model) bool {
		if _, suits := subject(&m); !suits || q.FitID != "" {
			return !suits || m.ID != q.FitID
		}
		return m.DatasetID != "" || q.Model != "" && !strings.EqualFold(m.Name, q.Model) || q.Set != "" && !strings.EqualFold(m.ParameterSet, q.Set)
	})
	// One model for each system: the recommended, else the first. A fit comes before the sets that it was compared with.
	var chosen []vle.Model
	for _, m := range stored {
		if i := slices.IndexFunc(chosen, func(c vle.Model) bool { return sameCompounds(c.Components, m.Components) }); i < 0 {
			chosen = append(chosen, m)
		} else if m.Recommended {
			chosen[i] = m
		}
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("%s has no such fit", q.Results)
	}
	if q.Compounds == nil {
		return chosen, nil
	}
	var models []vle.Model
	for _, name := range q.Compounds {
		// The folder may know a compound that this catalog does not.
		c, err := p.catalog.Resolve(name)
		own := slices.DeleteFunc(slices.Clone(chosen), func(m vle.Model) bool {
			solute, _ := subject(&m)
			return !strings.EqualFold(solute.Name, name) && solute.CAS != name && (c == nil || solute.CAS != c.CAS)
		})
		models = append(models, own...)
		if len(own) == 0 {
			return nil, cmp.Or(err, fmt.Errorf("%s has no such fit of %s", q.Results, name))
		}
	}
	return models, nil
}

// compositions returns a row for each solvent composition of the question, with x2 and, if the molar masses are known, w2.
func (p *plan) compositions(q *Question, m *vle.Model) ([]vle.Prediction, error) {
	const finestGrid = 100_000
	var mass [2]float64
	for i := range mass {
		if c, err := p.catalog.Resolve(m.Components[1+i].CAS); err == nil {
			mass[i] = c.MolarMassGMol.V
		}
	}
	x2 := slices.Clone(q.X2)
	for _, w := range q.W2 {
		if mass[0]*mass[1] == 0 {
			return nil, fmt.Errorf("mass fractions need the molar masses of %s; give --catalog", vle.Names(m.Components[1:]))
		}
		x2 = append(x2, w/mass[0]/(w/mass[0]+(1-w)/mass[1]))
	}
	if n := cmp.Or(q.Grid, defaultGrid); x2 == nil || q.Grid != 0 {
		if n < 2 || n > finestGrid {
			return nil, fmt.Errorf("a grid has 2 to %d points", finestGrid)
		}
		for i := range n {
			x2 = append(x2, float64(i)/float64(n-1))
		}
	}
	if slices.ContainsFunc(slices.Concat(q.X2, q.W2), func(f float64) bool { return !(f >= 0 && f <= 1) }) || slices.ContainsFunc(q.PkPa, func(p float64) bool { return !(p > 0) }) {
		return nil, errors.New("fractions must lie within 0 and 1, and the pressure be positive")
	}
	rows := make([]vle.Prediction, len(x2))
	for i, x := range x2 {
		rows[i].Model, rows[i].X2 = m, x
		if mass[0]*mass[1] > 0 {
			rows[i].W2 = vle.Some(vle.Tidy(x * mass[0] / (x*mass[0] + (1-x)*mass[1])))
		}
	}
	return rows, nil
}
