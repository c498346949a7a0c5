package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/predict"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/outputs"
)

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
	// TK and PkPa together ask for the phases of each compound with CO2. One of them, with the
	// two compounds of a binary, asks for its P-x-y or T-x-y table, on Grid even steps in x1.
	TK, PkPa []float64
	// Format is "table", "csv" or "json".
	Format string

	Catalogs, ParameterSets, Solvent []string

	// At names a table of liquids, each with its compounds and its T or P, whose bubble points are wanted.
	At string
	// ABV is strengths in % vol at 20 °C: of the solvent, beside X2 and W2, or of the binary ethanol + water.
	ABV []float64
}

// Predict writes the volatilities of trace solutes over a boiling solvent, the bubble points of
// liquids, or the phases of compounds with CO2. It returns ErrIncomplete if some liquid has no answer.
func Predict(q Question, w io.Writer) error {
	s, err := defaultSetup()
	if err != nil {
		return err
	}
	if err := s.complete(&Options{Catalogs: q.Catalogs, ParameterSets: q.ParameterSets}); err != nil {
		return err
	}
	if slices.ContainsFunc(slices.Concat(q.TK, q.PkPa), func(v float64) bool { return !(v > 0) }) {
		return usage("the temperature and the pressure must be positive")
	}
	if slices.ContainsFunc(q.ABV, func(v float64) bool { return !(v >= 0 && v <= 100) }) {
		return usage("a strength must lie within 0 and 100 %% vol")
	}
	switch {
	case q.At != "":
		return predictAt(&q, s.library, w)
	case asksForSpirits(&q, s.library):
		return predictSpirits(q, s.library, w)
	case asksForDiagram(&q, s.library):
		return predictDiagram(&q, s.library, w)
	case q.TK != nil:
		return predictTieLines(&q, s.library, w)
	}
	return predictVolatilities(&q, s.library, w)
}

func predictVolatilities(q *Question, l *library.Library, w io.Writer) error {
	models, err := soluteModels(q, l)
	if err != nil {
		return usageError{err}
	}
	compounds := l.Open(nil, nil)
	if stored, err := openStored(q.folder(), l); err == nil {
		compounds = stored // it may know molar masses that the catalog does not
	}
	var all []vle.Prediction
	for i := range models {
		rows, err := predict.Solvents{X2: q.X2, W2: q.W2, ABV: q.ABV, Grid: q.Grid}.Rows(&models[i], compounds)
		if err != nil {
			return usageError{err}
		}
		rows, err = predict.Volatilities(&models[i], rows, q.PkPa)
		if err != nil {
			return err
		}
		all = append(all, rows...)
	}
	return outputs.WritePredictions(w, all, q.Format)
}

func predictTieLines(q *Question, l *library.Library, w io.Writer) error {
	if q.ABV != nil {
		return usage("--abv goes with --pressure for trace solutes, or with one of --temperature and --pressure for ethanol + water")
	}
	if len(q.Compounds) == 0 || len(q.PkPa) == 0 || len(q.TK) == 0 {
		return usage("give two compounds and --temperature for a P-x-y table; a prediction with CO2 needs a compound, --temperature and --pressure")
	}
	models, err := gasModels(q, l)
	if err != nil {
		return usageError{err}
	}
	var all []vle.TieLine
	for i := range models {
		rows, err := predict.TieLines(&models[i], q.TK, q.PkPa)
		if err != nil {
			return err
		}
		all = append(all, rows...)
	}
	return outputs.WriteTieLines(w, all, q.Format)
}

// soluteModels returns the dilute models of a results folder, or of a published set.
func soluteModels(q *Question, l *library.Library) ([]vle.Model, error) {
	if q.Results != "" || q.Set == "" {
		return storedModels(q, l, func(m *vle.Model) bool { return kinds.Of(m.Kind).Trace }, 0)
	}
	set, err := settings.Choose("parameter set", []string{q.Set}, l.SetNames())
	if err != nil {
		return nil, err
	}
	request := settings.Prediction{Set: set[0]}
	for _, name := range q.Compounds {
		request.Compounds = append(request.Compounds, settings.Compound(name))
	}
	for _, name := range l.Rejoin(q.Solvent) {
		request.Solvent = append(request.Solvent, settings.Compound(name))
	}
	if len(request.Solvent) != 0 && len(request.Solvent) != 2 {
		return nil, errors.New("a solvent is two compounds, the lighter first")
	}
	mixtures, err := l.Mixtures(&request)
	if err != nil {
		return nil, err
	}
	models := make([]vle.Model, len(mixtures))
	for i, compounds := range mixtures {
		models[i], err = l.Model(request.Set, compounds)
		if err != nil {
			return nil, err
		}
	}
	return models, nil
}

// gasModels returns the equations of state of a results folder, or the published ones.
func gasModels(q *Question, l *library.Library) ([]vle.Model, error) {
	if slices.Contains(cubic.Names(), cubic.Name(q.Set)) && q.Model == "" {
		q.Model, q.Set = q.Set, ""
	}
	if q.Results != "" || strings.EqualFold(q.Model, string(cubic.PengRobinson)) {
		return storedModels(q, l, func(m *vle.Model) bool { return m.Cubic() != nil }, 1)
	}
	model, errModel := settings.Choose("model", []cubic.Name{cmp.Or(cubic.Name(q.Model), cubic.PSRK)}, cubic.Names())
	set, errSet := settings.Choose("parameter set", []string{cmp.Or(q.Set, catalog.Published)}, []string{catalog.Published, catalog.Revised, catalog.Refitted})
	if err := errors.Join(errModel, errSet); err != nil {
		return nil, err
	}
	var models []vle.Model
	for _, name := range q.Compounds {
		m, err := l.GasModel(name, model[0], set[0])
		if err != nil {
			return nil, err
		}
		models = append(models, m)
	}
	return models, nil
}

func (q *Question) folder() string { return cmp.Or(q.Results, defaultOut) }

func (q *Question) choice() library.Choice {
	return library.Choice{FitID: q.FitID, Model: q.Model, Set: q.Set}
}

// storedModels takes from a results folder the models that suit, and that the question chooses. It names each by the component of that index.
func storedModels(q *Question, l *library.Library, suits func(*vle.Model) bool, namedBy int) ([]vle.Model, error) {
	stored, err := openStored(q.folder(), l)
	if err != nil {
		return nil, err
	}
	chosen := q.choice().Among(stored.Models, suits)
	if len(chosen) == 0 {
		return nil, fmt.Errorf("%s has no such fit", q.folder())
	}
	if q.Compounds == nil {
		return chosen, nil
	}
	var models []vle.Model
	for _, name := range q.Compounds {
		c, err := stored.Resolve(name)
		if err != nil {
			return nil, err
		}
		own := slices.DeleteFunc(slices.Clone(chosen), func(m vle.Model) bool { return m.Components[namedBy].CAS != c.CAS })
		if len(own) == 0 {
			return nil, fmt.Errorf("%s has no such fit of %s", q.folder(), name)
		}
		models = append(models, own...)
	}
	return models, nil
}
